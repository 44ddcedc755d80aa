// Work outlives a reload and a closed tab.

import assert from "node:assert/strict";
import { DOOR, shipped } from "./browser";
import { pageTest } from "./harness";

pageTest("after a reload the session is as it was", async (open) => {
  const tab = await open();
  await tab.enter(
    `${DOOR}\n// A remark.\ncheck door |= <close> true\ncheck door |= [open] false; simulate door; open`,
  );
  const save = async () => (await tab.download(() => tab.click("Save")))[1];
  const [script, log] = [await save(), await tab.text()];
  await tab.reload();
  assert.ok(log.startsWith(await tab.text()) && (await tab.text()).includes("A remark"));
  assert.equal(await tab.text("#prompt-word"), "simulate>");
  assert.equal(await tab.text(".lit-here"), "ajar");
  assert.equal(await save(), script);
  assert.match(await tab.enter("why"), /\[open\] false/);
});

pageTest("a reload stays at the step of a run, until the next statement", async (open) => {
  const tab = await open();
  await tab.pick("payment.fhml", shipped("payment"));
  await tab.enter("why shop |= once");
  await tab.click("Run");
  await tab.page.getByRole("slider").fill("2");
  await tab.idle();
  await tab.reload();
  assert.match(await tab.text("#caption"), /^step 2 of 7/);
  assert.equal(await tab.page.locator('.lit-here[data-row="2"]').count(), 1);
  await tab.enter("why");
  await tab.reload();
  assert.match(await tab.text("#caption"), /^Attacker wins/);
});

pageTest("two tabs keep their own work, and a closed one's comes back", async (open) => {
  const first = await open();
  await first.enter("formula first = true");
  const second = await open();
  await second.enter("formula second = true");
  await first.reload();
  await second.reload();
  assert.match(await first.enter("list"), /^first .*\n$/);
  assert.match(await second.enter("list"), /^second .*\n$/);

  await first.page.close();
  const third = await open();
  assert.match(await third.enter("list"), /^first .*\n$/);
  await third.click("Sessions");
  await Promise.all([third.page.waitForEvent("load"), third.page.getByText("New session").click()]);
  await third.idle();
  assert.doesNotMatch(await third.enter("list"), /first/);
  assert.match(await third.enter("resume"), /first/);
});

const REFUSALS = {
  "not available": `for (const name of ["indexedDB", "localStorage", "sessionStorage"])
    Object.defineProperty(window, name, { get() { throw new DOMException("", "SecurityError"); } });`,
  full: `IDBObjectStore.prototype.put = () => { throw new DOMException("", "QuotaExceededError"); };`,
};
for (const [state, refusal] of Object.entries(REFUSALS)) {
  pageTest(`if storage is ${state}, the page says so and goes on`, async (open, context) => {
    await context.addInitScript(refusal);
    const tab = await open();
    await tab.enter(DOOR);
    assert.match(await tab.enter("check door |= <open> true"), /^holds/);
    assert.ok((await tab.page.getByRole("alert").innerText()).includes(`storage is ${state}`));
  });
}

pageTest(
  "a reload keeps the looks, the prompt, an emptied editor and the end of a long answer",
  async (open) => {
    const tab = await open();
    await tab.editor.fill("gone");
    await tab.page.waitForTimeout(400);
    await tab.editor.fill("");
    await tab.reload();
    assert.equal(await tab.page.locator(".cm-placeholder").count(), 1);
    const rules = Array.from({ length: 700 }, (_, at) => `(${at}, a, ${at + 1})`);
    await tab.pick("long.aut", `des (0, 700, 701)\n${rules.join("\n")}`);
    await tab.enter("show long");
    await tab.click("Large type");
    await tab.click("Close the editor");
    await tab.prompt.fill("check lo");
    await tab.reload();
    assert.match(await tab.text(), /699 -- a --> 700/);
    for (const shown of ["#trimmed", "html.large"])
      assert.ok(await tab.page.locator(shown).isVisible(), shown);
    assert.deepEqual([await tab.editor.isVisible(), await tab.prompt.inputValue()], [false, "check lo"]);
  },
);

pageTest(
  "sessions can be told apart, and one that is open elsewhere says so before it goes",
  async (open) => {
    await (await open()).enter(`${DOOR}; check door |= true`);
    const tab = await open();
    await tab.click("Sessions");
    await tab.page.getByRole("button", { name: /^door .*another tab, last: check door/ }).waitFor();
    await tab.click("Delete");
    await tab.page.getByText("This session is open in another tab").waitFor();
  },
);
