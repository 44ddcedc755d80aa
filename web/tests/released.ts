// What version 1 of the page stored, linked and saved still opens. `frozen/` has what it wrote, and must not change.
// Of a saved page it has only the part that differs from one to the next.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ADDRESS, FILE, type Tab } from "./browser";
import { type Open, pageTest, published } from "./harness";

const frozen = (name: string) => readFileSync(join(import.meta.dirname, "frozen", name), "utf8").trim();

function holding(document: string): string {
  const page = readFileSync(FILE, "utf8");
  return published(
    "old.html",
    page.replace(/<script [^>]*"fhml-document">null<\/script>/, () => frozen(document)),
  );
}

/** In a dump, `PAGE` is the page's path, and maps and bytes are objects. */
const STORE = `async (dump) => {
  const revive = (_, it) => (it?.map instanceof Array ? new Map(it.map) : it?.bytes ? new TextEncoder().encode(it.bytes) : it);
  const { localStorage: preferences, ...stores } = JSON.parse(dump.replaceAll("PAGE", location.pathname), revive);
  Object.assign(localStorage, preferences);
  const request = indexedDB.open("fhml", 1);
  request.onupgradeneeded = () => {
    for (const [name, records] of Object.entries(stores)) {
      const store = request.result.createObjectStore(name);
      for (const [id, record] of Object.entries(records)) store.put(record, id);
    }
  };
  await new Promise((resolve) => (request.onsuccess = resolve));
}`;

async function reopened(
  open: Open,
  dump: string,
  page = () => published("old.html", readFileSync(FILE, "utf8")),
) {
  const blank = await open(published("old.html", '<div id="log" aria-busy="false"></div>'));
  await blank.page.evaluate(`(${STORE})(${JSON.stringify(frozen(`storage-1-${dump}.json`))})`);
  return open(page());
}

const isInDoor = async (tab: Tab) => assert.match(await tab.enter("position; list"), /state ajar[^]*clock/);

pageTest("version 1's link and saved page open", async (open) => {
  for (const address of [ADDRESS + frozen("link-1.txt"), holding("saved-page-1.txt")]) {
    const tab = await open(address);
    await tab.sees(/no differences/);
    await isInDoor(tab);
  }
});

pageTest("version 1's play comes back with its log, its file and its editor", async (open) => {
  const tab = await reopened(open, "play");
  assert.match(await tab.text(), /load "clock.aut"/);
  assert.equal(await tab.editor.textContent(), "formula unfinished = <open>");
  await isInDoor(tab);
  assert.match(await tab.enter('load "clock.aut" as again'), /^again/);
});

pageTest("version 1's lesson goes on with its next page", async (open) => {
  const tab = await reopened(open, "lesson");
  await tab.reload();
  assert.match(await tab.enter(""), /Lesson 5.*page 2/);
});

pageTest("version 1's lesson waits for its task", async (open) => {
  assert.match(await (await reopened(open, "task")).enter("play attacker; auto 9"), /Attacker wins by/);
});

pageTest("version 1's lecture goes on at its step", async (open) => {
  const tab = await reopened(open, "lecture");
  assert.match(await tab.click("Next →"), /^holds/);
  await tab.reload();
  assert.match(await tab.text("#lecture-keys"), /^4 of /);
});

pageTest("version 1's handout has the answer that was given", async (open) => {
  const tab = await reopened(open, "sheet", () => holding("handout-1.txt"));
  assert.match(await tab.text(".question"), /^guess0.5 pointssolved/);
});
