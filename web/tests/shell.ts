// The prompt, the editor and the verdicts.

import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { FILE, ROOT } from "./browser";
import { DOOR, pageTest } from "./harness";

pageTest("two clicks lead from the welcome to a counterexample", async (open) => {
  const tab = await open();
  assert.match(await tab.click(/Welcome example/), /fails/);
  assert.match(await tab.click("why"), /ticket\('a\)[^]*ticket\('b\)[^]*ticket\('a\)/);
});

pageTest("the page is one small file that forbids the network and has its notices", async (open) => {
  const { page } = await open();
  assert.ok(statSync(FILE).size < 6e6);
  const policy = await page.locator("meta[http-equiv]").getAttribute("content");
  assert.match(policy ?? "", /^default-src 'none'; connect-src 'none'/);
  const notices = (await page.locator("#about-dialog pre").textContent()) ?? "";
  for (const name of ["@codemirror/view", "lalrpop-util", "dejavu"]) assert.ok(notices.includes(name), name);
});

pageTest("an error has its place underlined", async (open) => {
  assert.match(
    await (await open()).enter("check nothing |= true"),
    /check nothing \|= true\n +\| {7}\^{7}\n/,
  );
});

pageTest("the prompt completes, continues and recalls", async (open) => {
  const tab = await open();
  const completed = async (typed: string, wanted: string) => {
    await tab.prompt.fill(typed);
    await tab.prompt.press("Tab");
    await tab.idle();
    assert.equal(await tab.prompt.inputValue(), wanted);
  };
  await tab.enter(DOOR);
  await completed("che", "check ");
  await completed("check door |= ⟨open⟩ \\mu", "check door |= ⟨open⟩ μ");

  await tab.type("check door |=");
  assert.match(await tab.text("#missing"), /go on/);
  await tab.prompt.pressSequentially("<open> true");
  assert.match(await tab.after(() => tab.prompt.press("Enter")), /holds/);

  await tab.reload();
  await tab.prompt.press("ArrowUp");
  assert.equal(await tab.prompt.inputValue(), "check door |=\n<open> true");
  await tab.prompt.press("Escape");
  await tab.prompt.press("Tab");
  assert.ok(await tab.prompt.evaluate((prompt) => prompt !== document.activeElement));
});

pageTest("edit opens the editor, which shows errors in place and keeps its text", async (open) => {
  const tab = await open();
  const editor = tab.page.getByRole("textbox", { name: "Editor" });
  await tab.enter(DOOR);
  await tab.enter("edit door");
  assert.equal(await editor.textContent(), DOOR);

  await editor.fill("formula f = ⟨open⟩ nowhere");
  assert.equal(await tab.page.locator(".cm-lintRange-error").textContent(), "nowhere");
  await editor.fill("check window |= true");
  assert.match(await tab.click("Run the text"), /no model `window`/);
  assert.equal(await tab.page.locator(".cm-lintRange-error").textContent(), "window");

  await tab.enter("edit door");
  await tab.reload();
  assert.equal(await editor.textContent(), `check window |= true${DOOR}`);
});

// These cases are kept beside the project. Those that load no other file can run here.
const cases = join(ROOT, "../shared/cases");
const names = existsSync(cases) ? readdirSync(cases, { recursive: true, encoding: "utf8" }) : [];
for (const name of names.filter((name) => name.endsWith(".fhml"))) {
  const script = readFileSync(join(cases, name), "utf8");
  if (/^load /m.test(script)) continue;
  pageTest(`the verdicts of ${name} are right`, async (open) => {
    const tab = await open();
    await tab.drop({ "cases.fhml": script });
    await tab.sees(/replayed \d|error:/);
    assert.match((await tab.text()).slice(-300), /replayed .*: no differences/);
  });
}
