// Files in and out, links, and text that pretends to be markup.

import assert from "node:assert/strict";
import { ADDRESS, DOOR, type Tab } from "./browser";
import { pageTest, published } from "./harness";

const CLOCK = "des (0, 1, 1)\n(0, tick, 0)\n";
const HOSTILE = "</script><!--<script><img src=x onerror=alert(1)>]]>&lt;$&";

/** The addresses of the session as a link and as a saved page. */
async function shared(tab: Tab): Promise<string[]> {
  await tab.click("Share");
  const [, page] = await tab.download(() => tab.click("Save as a page"));
  const link = await tab.page.getByRole("textbox", { name: "Link" }).inputValue();
  await tab.page.keyboard.press("Escape");
  return [link, published("shared.html", page)];
}

pageTest("a dropped or picked file is loaded, and a script finds what came with it", async (open) => {
  const tab = await open();
  await tab.drop({ "clock.aut": CLOCK });
  await tab.sees(/load "clock.aut"\s+clock +transition system/);
  await tab.pick("f.fla", "<tick> true");
  assert.match(await tab.enter("check clock |= f"), /^holds/);
  await tab.drop({ "a.fhml": 'load "../models/b.aut" as b; assert b |= <tick> true', "b.aut": CLOCK });
  await tab.sees(/no differences/);
  await tab.reload();
  assert.match(await tab.enter('load "b.aut" as again'), /^again +transition system/);
});

pageTest("a file that tests one process against another gives both", async (open) => {
  const tab = await open();
  const shown = await tab.after(() =>
    tab.pick("pair", "P(a) = a<a>.P(a)\nQ(a) = a(x).Q(a)\nTEST P(a) WITH Q(a)\n"),
  );
  assert.match(shown, /pair +process[^]*pair_2 +process/);
});

pageTest("save, draw and export download", async (open) => {
  const tab = await open();
  await tab.enter(`${DOOR}; check door |= <open> true`);
  const files = [
    ["save", "s.fhml", /check door \|= <open> true\n\/\/= holds/],
    ["draw door", "d.svg", /^<svg/],
    ["export game", "g.pg", /^parity /],
  ] as const;
  for (const [command, name, contents] of files) {
    const [downloaded, text] = await tab.download(() => tab.enter(`${command} "${name}"`));
    assert.equal(downloaded, name);
    assert.match(text, contents);
  }
});

pageTest("a link and a saved page open beside the reader's work, and download nothing", async (open) => {
  const author = await open();
  await author.enter(DOOR);
  await author.download(() => author.enter('draw door "d.svg"'));
  await author.enter("simulate door; move open");
  await author.editor.fill("formula half =");
  const addresses = await shared(author);
  await author.enter("stop; forget door; formula mine = true");
  await author.page.close();
  for (const address of addresses) {
    const reader = await open(address);
    await reader.sees(/no differences/);
    assert.match(await reader.enter("position"), /state ajar/);
    assert.equal(await reader.editor.textContent(), "formula half =");
    assert.deepEqual(reader.downloads, []);
    await reader.page.close();
  }
  assert.match(await (await open()).enter("list"), /^mine .*\n$/);
});

pageTest("a damaged link is said to be so", async (open) => {
  const tab = await open(`${ADDRESS}#session=eJxLy`);
  assert.match(await tab.text("#alarm"), /damaged/);
  assert.match(await tab.enter(DOOR), /^door/);
});

pageTest("text stays text", async (open) => {
  const tab = await open();
  const script = `// ${HOSTILE}\nautomaton "${HOSTILE}" { initial q; q -- "${HOSTILE}" --> q }\nsimulate "${HOSTILE}"`;
  await tab.drop({ '<img src=x onerror=alert(1)>".fhml': script });
  await tab.sees(/no differences/);
  for (const address of [undefined, ...(await shared(tab))]) {
    const shown = address === undefined ? tab : await open(address);
    await shown.sees(/no differences/);
    assert.ok((await shown.text()).includes(`automaton "${HOSTILE}"`));
    assert.equal(await shown.text("figcaption"), HOSTILE);
    assert.match(await shown.text(".window .edge"), /<\/script>/);
    await shown.click("Sessions");
    assert.equal(await shown.page.locator("img[src], main script, dialog script").count(), 0);
  }
});

pageTest("files of one name are never taken for each other", async (open) => {
  const tab = await open();
  await tab.drop({ "model.aut": CLOCK }, { "model.aut": CLOCK.replace("tick", "tock") });
  await tab.sees(/model_2 +transition/);
  assert.match(await tab.enter("check model ~ model_2"), /^fails/);
  await tab.enter('load "a/model.aut" as a');
  await tab.reload();
  assert.match(await tab.enter('load "b/model.aut" as b'), /^error: .*without their\s+folders/);
  assert.match(
    await tab.after(() => tab.pick("model.aut", "des (0, 0, 1)")),
    /replaces the earlier file[^]*earlier model/,
  );
  assert.match(await tab.enter('load "b/model.aut" as b; check a ~ b'), /fails/);

  await tab.pick("lecture.fhml", "formula mine = true");
  await tab.click("Examples");
  assert.match(await tab.click("Step through lecture.fhml"), /fra forgetful/);
});

pageTest("an example asks before it replaces a definition of the user's own", async (open) => {
  const tab = await open();
  await tab.enter("automaton desk { initial mine }");
  await tab.click(/Welcome example/);
  assert.equal(await tab.click("Cancel"), "");
  await tab.click(/Welcome example/);
  await tab.click("Replace");
  await tab.sees(/fails/);
  assert.match(await tab.click("`play attacker`"), /attacker/i);
  assert.equal(await tab.text("#prompt-word"), "attacker>");
});
