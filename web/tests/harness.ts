// One browser for all the tests, and a profile of its own for each.

import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import type { BrowserContext, BrowserContextOptions } from "playwright-core";
import { ADDRESS, launch, Tab } from "./browser";

const browser = await launch();
after(() => browser.close());

const folder = mkdtempSync(join(tmpdir(), "fhml-page-"));
after(() => rmSync(folder, { recursive: true }));

/** The address of a file with this text. */
export function published(name: string, text: string): string {
  writeFileSync(join(folder, name), text);
  return pathToFileURL(join(folder, name)).href;
}

export type Open = (address?: string) => Promise<Tab>;

/** A test in which no tab may throw, break its policy, raise an alert or touch the network. */
export function pageTest(
  name: string,
  body: (open: Open, context: BrowserContext) => Promise<void>,
  device: BrowserContextOptions = {},
): void {
  test(name, async () => {
    const context = await browser.newContext({ viewport: { width: 1280, height: 800 }, ...device });
    context.setDefaultTimeout(Number(process.env.FHML_PATIENCE ?? 120_000));
    const tabs: Tab[] = [];
    try {
      await body(async (address = ADDRESS) => {
        const tab = await Tab.open(context, address);
        tabs.push(tab);
        return tab;
      }, context);
      assert.deepEqual(
        tabs.flatMap((tab) => tab.faults),
        [],
      );
    } finally {
      await context.close();
    }
  });
}
