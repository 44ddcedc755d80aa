// Measures the built page against the installed program: `npm run bench`, after `web/build`.
// The figures are wall times, so run it on a quiet machine.

import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Browser } from "playwright-core";
import { ADDRESS, FILE, launch, ROOT, Tab } from "../tests/browser";

const RUNS = 7;
/** The milliseconds that a person takes to find a file to drop, at the least. */
const FIRST_GLANCE = 1500;
const WORKLOADS = [
  ["stack", "1000"],
  ["queue", "100"],
] as const;

const cargo = (...words: string[]) => execFileSync("cargo", words, { cwd: ROOT, stdio: "inherit" });
const seconds = (milliseconds: number) => `${(milliseconds / 1000).toFixed(2)} s`;

async function median(measure: () => Promise<number> | number): Promise<number> {
  const times = [];
  for (let run = 0; run < RUNS; run++) times.push(await measure());
  return times.sort((first, second) => first - second)[RUNS >> 1] ?? NaN;
}

/** In a new profile, so that nothing is cached. */
async function inProfile(browser: Browser, measure: (tab: Tab) => Promise<number>): Promise<number> {
  const context = await browser.newContext();
  // Notes when the page becomes busy, when it is idle with its log drawn, and when the log has a verdict.
  await context.addInitScript(`new MutationObserver(() => {
    const isIdle = document.querySelector('#log[aria-busy="false"]:not([data-drawing])') !== null;
    if (isIdle !== window.wasIdle) performance.mark(isIdle ? "idle" : "busy");
    window.wasIdle = isIdle;
  }).observe(document, { subtree: true, attributeFilter: ["aria-busy", "data-drawing"] });
  new MutationObserver(() => {
    if (document.querySelector("#log .as-defender, #log .as-attacker")) performance.mark("verdict");
  }).observe(document, { subtree: true, childList: true })`);
  try {
    return await measure(await Tab.open(context, ADDRESS));
  } finally {
    await context.close();
  }
}

function marks({ page }: Tab, name: "busy" | "idle" | "verdict"): Promise<number[]> {
  return page.evaluate((name) => performance.getEntriesByName(name).map((mark) => mark.startTime), name);
}

/** From dropping the script until its verdict is in the log. */
async function inPage(tab: Tab, script: string): Promise<number> {
  await tab.page.waitForTimeout(FIRST_GLANCE);
  await tab.page.evaluate(() => performance.clearMarks());
  await tab.drop({ "workload.fhml": script });
  await tab.sees(/no differences/);
  const [[started], [shown]] = [await marks(tab, "busy"), await marks(tab, "verdict")];
  return (shown ?? NaN) - (started ?? NaN);
}

function natively(program: string, file: string): number {
  const started = performance.now();
  execFileSync(program, [file]);
  return performance.now() - started;
}

/** The program, and a folder with FAMILY-SIZE.fhml for each workload. They are built unless they are given. */
function prepare(scratch: string): [string, string] {
  const [program, folder] = process.argv.slice(2);
  if (program && folder) return [program, folder];
  for (const workload of WORKLOADS) cargo("bench", "--quiet", "--", "--write", ...workload, scratch);
  cargo("build", "--quiet", "--release");
  return [join(ROOT, "target/release/fhml"), scratch];
}

const scratch = mkdtempSync(join(tmpdir(), "fhml-bench-"));
const [program, folder] = prepare(scratch);
const browser = await launch();
const row = (...cells: string[]) => console.log(`| ${cells.join(" | ")} |`);
try {
  row("measure", "page", "native", "target");
  row("---", "---", "---", "---");
  const ready = await median(() =>
    inProfile(browser, async (tab) => (await marks(tab, "idle")).at(-1) ?? NaN),
  );
  row("ready for the first statement", seconds(ready), "", "1 s");
  for (const [family, size] of WORKLOADS) {
    const file = join(folder, `${family}-${size}.fhml`);
    const native = await median(() => natively(program, file));
    const page = await median(() => inProfile(browser, (tab) => inPage(tab, readFileSync(file, "utf8"))));
    row(
      `${family} ${size}`,
      `${seconds(page)}, ${(page / native).toFixed(1)} times`,
      seconds(native),
      "3 times",
    );
  }
  row("the file", `${(statSync(FILE).size / 1e6).toFixed(1)} MB`, "", "6 MB");
} finally {
  await browser.close();
  rmSync(scratch, { recursive: true });
}
