// One browser for all the tests, and a profile of its own for each.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import type { BrowserContext } from "playwright-core";
import { ADDRESS, launch, Tab } from "./browser";

const browser = await launch();
after(() => browser.close());

export const DOOR = "automaton door { initial shut; shut -- open --> ajar; ajar -- close --> shut }";
/** It has no end of states, so a check of it goes on until it is stopped. */
export const ENDLESS = [
  "set max-process-states 1000000000",
  "process grow { P = $a. (c<a>. a(x). 0 | tau. P); initial P }",
  "check grow |= [_*] <_> true",
];

export type Open = (address?: string) => Promise<Tab>;

/** A test in which no tab may throw, break its policy, raise an alert or touch the network. */
export function pageTest(name: string, body: (open: Open, context: BrowserContext) => Promise<void>): void {
  test(name, async () => {
    const context = await browser.newContext({ viewport: { width: 1280, height: 800 } });
    context.setDefaultTimeout(120_000);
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
