// What lights up, and what can be clicked.

import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { DOOR, ROOT, shipped, type Tab } from "./browser";
import { pageTest } from "./harness";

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

pageTest("the zoom stays from stage to stage, and the picture follows the statements", async (open) => {
  const tab = await open();
  const steps = Array.from({ length: 9 }, (_, at) => `q${at} -- a --> q${at + 1}`).join("; ");
  await tab.enter(`automaton m { initial q0; ${steps} }; check m |= mu X. [a] X`);
  await tab.click("Game");
  await tab.enter("stages");
  assert.equal(await tab.text('#views [aria-pressed="true"]'), "Model");
  for (let times = 0; times < 5; times++) await tab.click("Zoom in");
  const { least } = await tab.legibility();
  for (let stage = 0; stage < 8; stage++) {
    await tab.click("Later");
    assert.deepEqual(await tab.legibility(".lit-changed text"), { least, hidden: 0 });
  }
});

pageTest("the panes can be resized, and a picture filled to the window and downloaded", async (open) => {
  const tab = await open();
  const width = async () => (await tab.page.locator(".window").boundingBox())?.width ?? assert.fail();
  await tab.enter(DOOR);
  await tab.page.getByRole("separator", { name: "Size of the picture" }).hover();
  await tab.page.mouse.down();
  await tab.page.mouse.move(380, 300);
  await tab.page.mouse.up();
  assert.ok(Math.abs((await width()) - 900) < 15);
  await tab.click("Fill the window");
  assert.equal(await width(), 1280);
  const [name, svg] = await tab.download(() => tab.click("Download the picture"));
  assert.deepEqual([name, /^<svg[^]*ajar/.test(svg)], ["door.svg", true]);
});

pageTest("on a phone the picture can be read, and a move is fit for a finger", async (open) => {
  const tab = await open();
  await tab.page.setViewportSize({ width: 390, height: 720 });
  await tab.click("Close the editor");
  await tab.click(/Welcome example/);
  await tab.click("why");
  const { least, hidden } = await tab.legibility();
  assert.deepEqual([least >= 11, hidden], [true, 0]);
  await tab.click("play attacker");
  const move = await tab.log.locator('[data-statement="move 1"]').first().boundingBox();
  assert.ok(move && Math.min(move.width, move.height) >= 44);
});

pageTest(
  "on a touch screen no label is squeezed, and no notice covers the picture",
  async (open) => {
    const tab = await open();
    await tab.pick("requests.fhml", shipped("requests"));
    await tab.enter("why eager |= once");
    const squeezed = await tab.page
      .locator("nav button, #offers button")
      .evaluateAll((buttons) => buttons.filter((it) => it.scrollWidth > it.clientWidth).length);
    assert.equal(squeezed, 0);
    assert.equal((await tab.legibility(".bar button:visible", "#stage")).hidden, 0);
    await tab.click("Run");
    const box = async (selector: string) => (await tab.page.locator(selector).boundingBox()) ?? assert.fail();
    const [notice, window] = [await box(".partial"), await box(".window")];
    assert.ok(notice.y + notice.height <= window.y);
  },
  { viewport: { width: 390, height: 720 }, isMobile: true, hasTouch: true },
);

pageTest("at 1024 by 768 the picture's buttons and every agent's state are in view", async (open) => {
  const tab = await open();
  await tab.page.setViewportSize({ width: 1024, height: 768 });
  await tab.pick("requests.fhml", shipped("requests"));
  await tab.enter("simulate eager; move 1; move 1");
  assert.equal(await tab.text(".lit-here"), "asking(n)full(m)open");
  const { least, hidden } = await tab.legibility();
  assert.deepEqual([least >= 11, hidden], [true, 0]);
  assert.equal((await tab.legibility("#stage .bar button", "#stage")).hidden, 0);
});

// These models are kept beside the project.
const PUBLIC = join(ROOT, "../shared/public");
if (existsSync(PUBLIC)) {
  pageTest("other tools' models can be read at Fit, alone and side by side", async (open) => {
    const tab = await open();
    const paths = readdirSync(PUBLIC, { recursive: true, encoding: "utf8" }).filter((it) =>
      /\.(aut|xml|pi)$/.test(it),
    );
    let earlier;
    for (const [index, path] of paths
      .sort()
      .filter((_, index) => index % 8 === 0)
      .entries()) {
      const name = `m${index}`;
      const shown = await tab.after(() =>
        tab.pick(name + path.slice(path.lastIndexOf(".")), readFileSync(join(PUBLIC, path), "utf8")),
      );
      if (shown.includes("error:")) continue;
      for (const statement of [
        `simulate ${name}; auto 3`,
        `stop; set max-positions 5000; play ${name} ~ ${earlier ?? name}`,
      ]) {
        await tab.enter(statement);
        const [{ least, hidden }, lit] = [
          await tab.legibility(),
          await tab.legibility(".lit-here text:first-of-type"),
        ];
        assert.ok(least >= 11 && least < 40, `${path}: ${least} px`);
        assert.ok(hidden === 0 || (await tab.page.locator(".partial:visible").count()) > 0, path);
        assert.equal(lit.hidden, 0, path);
      }
      earlier = name;
    }
  });
}
