// What lights up, and what can be clicked.

import assert from "node:assert/strict";
import type { Tab } from "./browser";
import { DOOR, pageTest } from "./harness";

const lit = (tab: Tab) =>
  Promise.all([".lit-here", ".lit-label", "#formula .as-mark"].map((it) => tab.text(it)));

pageTest("a play goes by clicks, each of them a statement, and lights up", async (open) => {
  const tab = await open();
  const moves = tab.log.locator('button[data-statement^="move "]:enabled');
  await tab.enter(
    "automaton bar { initial idle; idle -- coin --> good; idle -- coin --> bad; good -- tea --> idle }",
  );
  await tab.enter("play defender bar |= <coin> (<tea> true || <coin> true)");
  assert.deepEqual(await lit(tab), ["idle", "", "<coin> (<tea> true || <coin> true)"]);
  assert.match(await tab.click("hint"), /^defender> hint\n.*good/);

  assert.match(await tab.after(() => moves.filter({ hasText: "bad" }).click()), /^defender> move 2\n/);
  assert.deepEqual(await lit(tab), ["bad", "coin", "<tea> true || <coin> true"]);
  assert.equal(await moves.filter({ hasText: "good" }).count(), 0, "the earlier menu is out of date");

  await tab.click("undo");
  await tab.after(() => moves.filter({ hasText: "good" }).click());
  assert.match(await tab.after(() => moves.filter({ hasText: "tea" }).click()), /You win/);
  const [, script] = await tab.download(() => tab.click("Save"));
  assert.match(script, /hint\nmove coin --> bad\nundo\nmove coin --> good\n[^]*defender wins/);
});

pageTest("a counterexample can be stepped through on the picture", async (open) => {
  const tab = await open();
  await tab.enter(DOOR);
  await tab.enter("why door |= [open] [close] false");
  assert.deepEqual(await lit(tab), ["shut", "close", "false"]);
  await tab.click("Earlier");
  await tab.click("Earlier");
  assert.deepEqual(await lit(tab), ["ajar", "open", "[open] [close] false"]);
  assert.equal(await tab.text("#caption"), "step 1 of 2  open → ajar");
});

pageTest("a proof's branches fold", async (open) => {
  const tab = await open();
  await tab.enter(DOOR);
  await tab.enter("check door |= <open> <close> true && [close] false; proof");
  const shown = tab.page.locator(".tree .line:visible");
  const whole = await shown.count();
  await tab.click("Fold claim 2");
  assert.equal(await shown.count(), whole - 2);
  await tab.click("Fold claim 2");
  assert.equal(await shown.count(), whole);
});

pageTest("the game and the strategy are shown, and a picture pans and zooms", async (open) => {
  const tab = await open();
  await tab.enter(`${DOOR}; check door |= nu X. <_> X`);
  for (const view of ["Game", "Strategy"]) {
    assert.equal(await tab.click(view), "");
    assert.ok((await tab.page.locator(".window .node.defender-wins").count()) > 0);
  }
  const place = async () => (await tab.page.locator(".window svg").boundingBox()) ?? assert.fail();
  const fitted = await place();
  await tab.click("Zoom in");
  const zoomed = await place();
  assert.ok(zoomed.width > fitted.width);
  await tab.page.locator(".window").press("ArrowLeft");
  assert.ok((await place()).x > zoomed.x);
  await tab.click("Fit");
  assert.deepEqual(await place(), fitted);
});

pageTest("of the rules on one edge, only the one that was taken lights up", async (open) => {
  const tab = await open();
  await tab.enter("automaton m { initial q; q -- tea --> q; q -- coffee --> q }; simulate m; coffee");
  assert.deepEqual(await lit(tab), ["q", "coffee", ""]);
});

pageTest("two models stand side by side and light up", async (open) => {
  const tab = await open();
  const both = (selector: string) => tab.page.locator(selector).allTextContents();
  await tab.enter(`${DOOR}; automaton trap { initial set; set -- open --> sprung }`);
  await tab.enter("why door ~ trap");
  assert.deepEqual(await both("figcaption"), ["door", "trap"]);
  assert.deepEqual([await both(".lit-here"), await both(".lit-label")], [["shut", "sprung"], ["close"]]);
  await tab.enter("play attacker");
  assert.deepEqual(await both(".lit-here"), ["shut", "set"]);
  await tab.enter("move 1");
  assert.deepEqual(
    [await both(".lit-here"), await both(".lit-label")],
    [
      ["ajar", "sprung"],
      ["open", "open"],
    ],
  );
});

pageTest("the stages of a fixpoint can be stepped through on the picture", async (open) => {
  const tab = await open();
  await tab.enter(
    "automaton m { initial a; a -- go --> b; b -- go --> c; a -- stay --> d; d -- stay --> d }",
  );
  await tab.enter("stages m |= mu X. [_] false || <go> X");
  const stages = [];
  for (let stage = 0; stage <= 4; stage++) {
    stages.push([[...(await tab.text(".lit-in"))].sort().join(""), await tab.text(".lit-changed")]);
    await tab.click("Later");
  }
  assert.deepEqual(stages, [
    ["", ""],
    ["c", "c"],
    ["bc", "b"],
    ["abc", "a"],
    ["abc", ""],
  ]);
  assert.match(await tab.text("#caption"), /^X⁴ .*stable/);
});
