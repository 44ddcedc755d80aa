// A lecture at the projector.

import assert from "node:assert/strict";
import { DOOR, type Tab } from "./browser";
import { pageTest } from "./harness";

const press = (tab: Tab, key: string) => tab.after(() => tab.page.keyboard.press(key));
const isStepping = (tab: Tab) => tab.page.locator("html.lecturing").isVisible();

for (const [width, height] of [
  [1280, 720],
  [1024, 768],
] as const) {
  pageTest(`each step of the shipped lecture can be read whole at ${width} by ${height}`, async (open) => {
    const tab = await open();
    await tab.page.setViewportSize({ width, height });
    await tab.click("Examples");
    await tab.click("Step through lecture.fhml");
    const faults = [];
    let step = 0;
    for (; await isStepping(tab); await press(tab, "PageDown")) {
      const [words, picture] = [await tab.legibility(".slide .line", "#scroller"), await tab.legibility()];
      const buttons = await tab.legibility("#stage .bar button", "#stage");
      step++;
      if (process.env.FHML_SHOTS)
        await tab.page.screenshot({ path: `${process.env.FHML_SHOTS}/${width}-${step}.png` });
      const isFine = [words, picture].every(({ least, hidden }) => least >= 16 && least < 40 && hidden === 0);
      if (!isFine || buttons.hidden > 0) faults.push(JSON.stringify({ step, words, picture, buttons }));
    }
    assert.deepEqual(faults, []);
    assert.ok(step > 50);
  });
}

pageTest("a lecture survives a question, a reload, typing and its own end", async (open) => {
  const tab = await open();
  const script = `${DOOR}\n// Guess.\ncheck door |= <close> true\ndraw game "g.svg" unsolved\nstages door |= nu X. <_> X\nsimulate door`;
  await tab.drop({ "talk.txt": script });
  await tab.sees(/fails/);
  await tab.enter('stop; replay "talk.txt" step');
  assert.ok(await tab.page.locator("html.large").isVisible());

  assert.equal(await press(tab, "ArrowRight"), "Guess.\nfhml> check door |= <close> true\n");
  const posed = await tab.text();
  assert.match(await press(tab, "PageDown"), /^fails/);
  await tab.reload();
  await press(tab, "PageUp");
  assert.equal(await tab.text(), posed);
  assert.match(await tab.click("Next →"), /^fails/);

  await tab.page.keyboard.type("check");
  assert.deepEqual([await tab.prompt.inputValue(), await isStepping(tab)], ["check", true]);
  await tab.enter("automaton door { initial wall }");
  await tab.reload();
  assert.doesNotMatch(await tab.click("continue"), /no file/);
  assert.ok((await tab.page.locator(".window [data-position]").count()) > 0);
  assert.equal(await tab.page.locator(".window .attacker-wins").count(), 0);

  await tab.click("Zoom in");
  assert.match(await press(tab, " "), /stages/);
  await press(tab, "PageDown");
  await tab.page.getByRole("slider").click();
  assert.match(await press(tab, "ArrowRight"), /simulate/);
  assert.match(await tab.click("The rest"), /open --> ajar[^]*replayed/);
  await press(tab, "PageUp");
  assert.deepEqual([await isStepping(tab), (await tab.text()).includes("replayed")], [true, false]);
});
