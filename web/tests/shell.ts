// The prompt, the editor and the verdicts.

import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { DOOR, FILE, ROOT, shipped } from "./browser";
import { pageTest } from "./harness";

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
  const { editor } = tab;
  await tab.enter(DOOR);
  await tab.enter("edit door");
  assert.equal(await editor.textContent(), DOOR);

  await editor.fill("formula f = ⟨open⟩ nowhere");
  assert.equal(await tab.page.locator(".cm-lintRange-error").textContent(), "nowhere");
  await editor.fill("check window |= true");
  assert.match(await tab.click("Run the text"), /no model `window`/);
  assert.equal(await tab.page.locator(".cm-lintRange-error").textContent(), "window");

  await tab.enter("automaton window { initial shut }");
  await tab.page.locator(".cm-lintRange-error").waitFor({ state: "detached" });

  await tab.click("Run the text");
  await tab.enter("edit door");
  await tab.reload();
  assert.equal(await editor.textContent(), `check window |= true${DOOR}`);
});

pageTest("an underline goes when an example brings what was missing", async (open) => {
  const tab = await open();
  await tab.editor.fill("check desk |= true");
  await tab.click("Run the text");
  assert.equal(await tab.text(".cm-lintRange-error"), "desk");
  await tab.click(/Welcome example/);
  await tab.page.locator(".cm-lintRange-error").waitFor({ state: "detached" });
});

pageTest("edit goes to the user's own text, unless the session has a later one", async (open) => {
  const tab = await open();
  const changed = DOOR.replace("close", "slam");
  await tab.enter(DOOR);
  await tab.editor.fill(`// Mine.\n${changed}`);
  await tab.enter("edit door");
  await tab.page.keyboard.press("Tab");
  assert.equal(await tab.editor.textContent(), `// Mine.  ${changed}`);
  await tab.click("Run the text");
  await tab.enter(`${DOOR}; edit door`);
  assert.equal(await tab.editor.textContent(), `// Mine.  ${DOOR}`);
});

pageTest("a repair is made and marked in the editor, or said not to be", async (open) => {
  const tab = await open();
  const repaired = async (script: string, query: string, change: (text: string) => string) => {
    await tab.editor.fill(script);
    await tab.click("Run the text");
    await tab.enter(`repair ${query}`);
    await tab.editor.fill(change(script));
    const answer = await tab.enter("repair 1");
    const marks = await tab.page.locator(".repaired").count();
    return { answer, marks, text: (await tab.page.locator(".cm-line").allTextContents()).join("\n") };
  };
  const shop = shipped("payment").replace(/\nassert[^]*/, "");
  const plain = await repaired(shop, "shop |= once", (text) => text);
  assert.deepEqual([plain.text === shop, plain.marks], [false, 1]);

  const noted = (text: string) => text.replace("initial idle", "initial idle // Mine.\n// Also mine.");
  const merged = await repaired(shop, "shop |= once", noted);
  assert.deepEqual([merged.text, merged.marks], [noted(plain.text), 1]);

  const renamed = (text: string) => text.replaceAll("(id)", "(n)");
  const refused = await repaired(shop, "shop |= once", renamed);
  assert.deepEqual([refused.text, refused.marks], [renamed(shop), 0]);
  assert.match(refused.answer, /editor's text was left alone/);

  const block = await repaired("ccs {\n  V = coin.tea.V;\n}", "V |= [coin] [tea] false", (text) =>
    text.replace(";", "; // Mine."),
  );
  assert.match(block.text, /^ccs {\n {2}V = (?!coin.tea.V;).*; \/\/ Mine.\n}$/);
});

pageTest("clear clears the log in a simulation, unless it is a step of the model", async (open) => {
  const tab = await open();
  await tab.enter(`${DOOR}; simulate door`);
  assert.match(await tab.enter("clear"), /^The log is cleared/);
  assert.match(await tab.click("`position`"), /open --> ajar/);
  await tab.enter("automaton slate { initial full; full -- clear --> blank }; simulate slate");
  assert.match(await tab.enter("clear"), /state blank/);
});

pageTest("undo brings back what Esc or Ctrl-C has cleared", async (open) => {
  const { prompt } = await open();
  await prompt.fill("automaton m {\n  initial q");
  for (const key of ["Escape", "Control+c"]) {
    await prompt.press(key);
    assert.equal(await prompt.inputValue(), "");
    await prompt.press("Control+z");
    assert.equal(await prompt.inputValue(), "automaton m {\n  initial q");
  }
});

pageTest("a button means what stands beside it, and a double click is one", async (open) => {
  const tab = await open();
  await tab.enter(`${DOOR}; check door |= [open] false; check door |= [close] false`);
  await tab.reload();
  assert.match(await tab.after(() => tab.log.getByRole("button", { name: "why" }).first().click()), /open/);
  await tab.enter("simulate door");
  await tab.after(() => tab.log.locator('[data-statement="move 1"]').last().dblclick({ delay: 120 }));
  assert.equal((await tab.text()).match(/> move/g)?.length, 1);
});

pageTest("what an answer leaves out is offered as a file, and clear clears the log", async (open) => {
  const tab = await open();
  const steps = Array.from({ length: 60 }, (_, at) => `q${at} -- a --> q${at + 1}`).join("; ");
  const shown = await tab.enter(`automaton m { initial q0; ${steps} }; stages m |= mu X. [a] X`);
  assert.doesNotMatch(shown, /--json/);
  assert.match((await tab.download(() => tab.click("this file")))[1], /"q30"/);
  assert.match(await tab.enter("clear"), /^The log is cleared/);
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
