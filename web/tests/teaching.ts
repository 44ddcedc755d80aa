// A lesson, and a sheet from its handing out to its handing in.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, type Tab } from "./browser";
import { pageTest, published } from "./harness";

const MIXED = readFileSync(join(ROOT, "sessions/mixed-sheet.fhml"), "utf8");
const SHEET = `// Week 3: doors.\n//\n// Due on Friday.\n${MIXED.slice(MIXED.indexOf("\nautomaton"))}
// Mind the second step.
exercise stuck "The door can get stuck in one step." { solution <unlock> [_] false; holds on door }\n`;

const question = (tab: Tab, name: string) => tab.page.getByRole("article", { name: `Exercise ${name}` });
const press = (tab: Tab, name: string, button: string) =>
  tab.after(() => question(tab, name).getByRole("button", { name: button }).click());
const states = (tab: Tab) => tab.page.locator(".question .state").allTextContents();

async function handOut(lecturer: Tab, sheet: string): Promise<string> {
  await lecturer.after(() => lecturer.pick("week3.fhml", sheet));
  await lecturer.click("Share");
  assert.ok(await lecturer.page.getByText("has the solutions").isVisible());
  const [name, page] = await lecturer.download(() => lecturer.click(/page for students/));
  assert.equal(name, "week3.html");
  assert.doesNotMatch(page, /solution (\\u003c|\[|forall)/);
  return published(name, page);
}

pageTest("a lesson goes to its end, across a reload", async (open) => {
  const tab = await open();
  assert.match(await tab.click("Tutorial"), /Lesson 1.*page 1/);
  await tab.reload();
  assert.match(await tab.enter(""), /page 2/);
  await tab.reload();
  assert.match(await tab.click("`why`"), /Press Enter/);
  assert.match(await tab.click("next page"), /page 3/);
  assert.doesNotMatch(await tab.enter("answer <coin> true"), /lesson 2/i);
  assert.match(await tab.enter("<coin> true && [coin] (<tea> true && <coffee> true)"), /lesson 2/i);
});

pageTest("a lesson that one tab has finished stays so in an older one", async (open) => {
  const older = await open();
  await older.click("Tutorial");
  const newer = await open();
  await newer.page.evaluate(() => localStorage.setItem("fhml.tutorial.json", '{"version":1,"finished":[3]}'));
  await older.click("Tutorial");
  assert.match(await newer.enter("tutorial list"), /3 +done/);
});

pageTest("a sheet is made in the page, done without the prompt, and corrected without loss", async (open) => {
  const lecturer = await open();
  const tab = await open(await handOut(lecturer, SHEET));
  assert.equal(await tab.text("#sheet-title"), "Week 3: doors");
  assert.equal((await tab.legibility("#sheet-title, #sheet .text:first-child", "#sheet-paper")).hidden, 0);
  assert.match(await tab.text("#sheet"), /Due on Friday[^]*2 points[^]*Mind the second step/);
  assert.doesNotMatch(await tab.text("main"), /stuck_1/);

  await press(tab, "guess", "It holds");
  assert.equal((await states(tab))[0], "not right yet");
  await press(tab, "guess", "It fails");
  for (const state of ["open", "jammed"]) await question(tab, "where").getByLabel(state).check();
  await press(tab, "where", "Check");
  await press(tab, "duel", "Play");
  for (const move of [/'a/, /jammed/]) {
    await tab.after(() =>
      tab.log.locator('[data-statement^="move "]:enabled').filter({ hasText: move }).first().click(),
    );
  }
  await press(tab, "mend", "Edit the model");
  await tab.editor.fill("automaton door { initial a; a -- unlock(any k) --> b(k); b(k) -- lock(k) --> a }");
  await press(tab, "mend", "Check");
  await press(tab, "where", "Details");
  assert.equal(await tab.text("figcaption:visible"), "door, as the sheet has it");
  await question(tab, "stuck").getByRole("textbox").fill("<unlock> [_] false");
  await tab.reload();
  await press(tab, "stuck", "Check");
  assert.deepEqual(await states(tab), Array(5).fill("solved"));
  const [, answers] = await tab.download(() => tab.click("Hand in"));
  assert.equal(answers.match(/^answer /gm)?.length, 5);

  await tab.page.close();
  const again = await open(await handOut(lecturer, SHEET.replace("Friday", "Monday")));
  await again.sees(/carried over/);
  assert.match(await again.text("#sheet"), /Monday/);
  assert.deepEqual(await states(again), Array(5).fill("solved"));
  await again.click("Sessions");
  assert.equal(await again.page.getByRole("button", { name: /^Week 3: doors/ }).count(), 2);
});
