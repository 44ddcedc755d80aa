// A lesson and a lecture.

import assert from "node:assert/strict";
import { DOOR, pageTest } from "./harness";

pageTest("a lesson goes to its end, across a reload", async (open) => {
  const tab = await open();
  assert.match(await tab.click("Tutorial"), /Lesson 1.*page 1/);
  assert.match(await tab.enter(""), /page 2/);
  await tab.reload();
  assert.match(await tab.enter("why"), /Press Enter/);
  assert.match(await tab.click("next page"), /page 3/);
  assert.doesNotMatch(await tab.enter("answer <coin> true"), /lesson 2/i);
  assert.match(await tab.enter("answer <coin> true && [coin] (<tea> true && <coffee> true)"), /lesson 2/i);
});

pageTest("a lecture is steered by keys and buttons, and survives a question and a reload", async (open) => {
  const tab = await open();
  const press = (key: string) => tab.after(() => tab.page.keyboard.press(key));
  const script = `${DOOR}\n// Guess.\ncheck door |= <close> true\ndraw game "g.svg" unsolved\nsimulate door`;
  await tab.drop({ "talk.txt": script });
  await tab.sees(/fails/);
  await tab.enter('stop; replay "talk.txt" step');
  assert.ok(await tab.page.locator("html.large").isVisible());

  assert.equal(await press("ArrowRight"), "Guess.\nfhml> check door |= <close> true\n");
  const posed = await tab.text();
  assert.match(await press("PageDown"), /^fails/);
  await press("PageUp");
  assert.equal(await tab.text(), posed);
  assert.match(await tab.click("Next →"), /^fails/);

  await press("q");
  await tab.enter("automaton door { initial wall }");
  await tab.reload();
  assert.match(await tab.click("continue"), /draw game/);
  assert.ok((await tab.page.locator(".window [data-position]").count()) > 0);
  assert.equal(await tab.page.locator(".window .attacker-wins").count(), 0);
  assert.match(await tab.click("The rest"), /open --> ajar/);
});
