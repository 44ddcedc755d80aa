// A short tour in the other two engines: a verdict, a play, a picked file, Stop, a reload and a download.

import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { ADDRESS, DOOR, ENDLESS } from "./browser";
import { type Driver, eventually, firefox, webKit } from "./drivers";

const ENTER = "\ue007";

function user(driver: Driver) {
  const run = (script: string) => driver.send("ExecuteScript", { script, args: [] });
  const find = async (value: string) => {
    const found = await eventually(value, () => driver.send("FindElement", { using: "css selector", value }));
    return String(Object.values(found)[0]);
  };
  const text = async (selector: string) =>
    String(await run(`return document.querySelector('${selector}').textContent`));
  const idle = () => find('#log[aria-busy="false"]:not([data-drawing])');
  const keys = async (selector: string, text: string) =>
    driver.send("ElementSendKeys", { id: await find(selector), text });
  return {
    run,
    text,
    idle,
    keys,
    click: async (selector: string) => driver.send("ElementClick", { id: await find(selector) }),
    async sees(pattern: RegExp, selector = "#log") {
      await eventually(String(pattern), async () => pattern.test(await text(selector)));
    },
    /** All but the last key is pasted, since a driver types slowly. */
    async enter(statement: string) {
      await idle();
      await run(`document.querySelector("#command").value = ${JSON.stringify(statement)}`);
      await keys("#command", ENTER);
    },
  };
}

for (const [name, launch] of Object.entries({ Firefox: firefox, WebKitGTK: webKit })) {
  test(`a tour in ${name}`, async () => {
    const home = mkdtempSync(join(tmpdir(), "fhml-tour-"));
    const driver = await launch(home);
    try {
      const tab = user(driver);
      await driver.send("Navigate", { url: ADDRESS });
      await tab.enter(`${DOOR}; check door |= <open> (false || <close> true)`);
      await tab.sees(/holds/);

      writeFileSync(join(home, "clock.aut"), "des (0, 1, 1)\n(0, tick, 0)\n");
      await tab.run('document.querySelector("#picker").hidden = false');
      await tab.keys("#picker", join(home, "clock.aut"));
      await tab.sees(/clock +transition system/);

      await tab.idle();
      await tab.click('#offers [title="play defender"]');
      await tab.sees(/defender>/, "#prompt-word");
      await tab.enter(ENDLESS.join("; "));
      await tab.sees(/positions/, "#busy-text");
      await tab.click("#stop");
      await tab.sees(/Stopped/);

      await tab.enter("position");
      await tab.sees(/position\n[^]*close/);
      await tab.idle();
      await driver.send("Refresh");
      await tab.idle();
      await tab.sees(/ajar/, ".lit-here");
      await tab.click('#log [data-statement="move 2"]:enabled');
      await tab.sees(/You win/);

      await tab.idle();
      await tab.click("[data-runs^=save]");
      const saved = await eventually("the download", () => readFileSync(join(home, "session.fhml"), "utf8"));
      assert.match(saved, /automaton clock[^]*defender wins/);
      assert.equal(await tab.text("#alarm-text"), "");
    } finally {
      await driver.close();
      rmSync(home, { recursive: true, maxRetries: 5 });
    }
  });
}
