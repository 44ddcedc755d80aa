// Drives the built page, opened from the disk, in the Chromium that is on the PATH.

import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { type BrowserContext, chromium, type Download, type Page } from "playwright-core";

export const ROOT = join(import.meta.dirname, "../..");
export const FILE = join(ROOT, "target/web/fhml.html");
export const ADDRESS = pathToFileURL(FILE).href;

export const shipped = (name: string) => readFileSync(join(ROOT, `sessions/${name}.fhml`), "utf8");

export const DOOR = "automaton door { initial shut; shut -- open --> ajar; ajar -- close --> shut }";
/** It has no end of states, so a check of it goes on until it is stopped. */
export const ENDLESS = [
  "set max-process-states 1000000000",
  "process grow { P = $a. (c<a>. a(x). 0 | tau. P); initial P }",
  "check grow |= [_*] <_> true",
];

export function launch() {
  const folders = process.env.PATH?.split(delimiter) ?? [];
  const names = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"];
  const executablePath = names
    .flatMap((name) => folders.map((folder) => join(folder, name)))
    .find(existsSync);
  assert.ok(executablePath, "there is no Chromium on the PATH");
  return chromium.launch({ executablePath });
}

export class Tab {
  readonly prompt;
  readonly log;
  readonly editor;
  /** Uncaught errors, breaches of the content security policy, alerts, and requests for anything but the page. */
  readonly faults: string[] = [];
  readonly downloads: Download[] = [];

  private constructor(readonly page: Page) {
    this.prompt = page.getByRole("textbox", { name: "Command" });
    this.editor = page.getByRole("textbox", { name: "Editor" });
    this.log = page.getByRole("log");
    page.on("pageerror", (error) => this.faults.push(String(error)));
    page.on("console", (message) => message.type() === "error" && this.faults.push(message.text()));
    page.on(
      "request",
      (request) => /^(file|blob|data):/.test(request.url()) || this.faults.push(request.url()),
    );
    page.on("dialog", (dialog) => {
      this.faults.push(dialog.message());
      void dialog.dismiss();
    });
    page.on("download", (download) => this.downloads.push(download));
  }

  static async open(context: BrowserContext, address = ADDRESS): Promise<Tab> {
    const tab = new Tab(await context.newPage());
    await tab.page.goto(address);
    await tab.idle();
    return tab;
  }

  async idle(): Promise<void> {
    await this.page.locator('#log[aria-busy="false"]:not([data-drawing])').waitFor({ state: "attached" });
  }

  async reload(): Promise<void> {
    await this.page.reload();
    await this.idle();
  }

  async text(selector = "#log"): Promise<string> {
    return (await this.page.locator(selector).allTextContents()).join("");
  }

  /** Waits until the log matches. */
  async sees(pattern: RegExp): Promise<void> {
    await this.log.filter({ hasText: pattern }).waitFor();
    await this.idle();
  }

  /** What the log gains by `action`. */
  async after(action: () => Promise<unknown>): Promise<string> {
    const before = await this.text();
    await action();
    await this.idle();
    const now = await this.text();
    return now.startsWith(before) ? now.slice(before.length) : now;
  }

  async type(statement: string): Promise<void> {
    await this.prompt.fill(statement);
    await this.prompt.press("Enter");
  }

  /** The answer to `statement`, without the statement itself. */
  async enter(statement: string): Promise<string> {
    const shown = await this.after(() => this.type(statement));
    const start = shown.indexOf(`> ${statement}\n`);
    return start < 0 ? shown : shown.slice(start + statement.length + 3);
  }

  click(name: string | RegExp): Promise<string> {
    return this.after(() => this.page.getByRole("button", { name, exact: true }).last().click());
  }

  /** The name and the text of the file that `action` downloads. */
  async download(action: () => Promise<unknown>): Promise<[string, string]> {
    const [download] = await Promise.all([this.page.waitForEvent("download"), action()]);
    return [download.suggestedFilename(), readFileSync(await download.path(), "utf8")];
  }

  /** The least size in pixels of the texts that `selector` finds, and how many are not wholly within their `frame`. */
  legibility(selector = ".window text", frame = ".window") {
    return this.page.locator(selector).evaluateAll((texts, frame) => {
      let [least, hidden] = [Infinity, 0];
      for (const text of texts) {
        const scale = text instanceof SVGTextElement ? (text.getScreenCTM()?.a ?? 0) : 1;
        least = Math.min(least, scale * parseFloat(getComputedStyle(text).fontSize));
        const [own, room] = [text.getBoundingClientRect(), text.closest(frame)?.getBoundingClientRect()];
        const overflows = !(text instanceof SVGElement) && text.scrollWidth > text.clientWidth + 1;
        const margins = room && [
          own.left - room.left,
          room.right - own.right,
          own.top - room.top,
          room.bottom - own.bottom,
        ];
        if (overflows || !margins || Math.min(...margins) < -1) hidden++;
      }
      return { least, hidden };
    }, frame);
  }

  async pick(name: string, text: string): Promise<void> {
    const entries = await this.log.locator(".entry").count();
    await this.page.setInputFiles("#picker", { name, mimeType: "", buffer: Buffer.from(text) });
    await this.log.locator(".entry").nth(entries).waitFor({ state: "attached" });
    await this.idle();
  }

  async drop(...groups: Record<string, string>[]): Promise<void> {
    const dataTransfer = await this.page.evaluateHandle(
      (entries) => {
        const transfer = new DataTransfer();
        for (const [name, text] of entries) transfer.items.add(new File([text], name));
        return transfer;
      },
      groups.flatMap((files) => Object.entries(files)),
    );
    await this.page.dispatchEvent("#scroller", "drop", { dataTransfer });
  }
}
