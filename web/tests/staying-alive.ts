// Long work, deep formulas and huge answers.

import assert from "node:assert/strict";
import { DOOR, ENDLESS } from "./browser";
import { pageTest } from "./harness";

pageTest("Stop ends long work, which shows progress, and keeps the session", async (open) => {
  const tab = await open();
  await tab.enter(`${DOOR}; check door |= [open] false; simulate door; open`);
  await tab.type(ENDLESS.join("\n"));
  await tab.page.getByText(/[\d,]+ positions, \d+ s/).waitFor();
  await tab.type("formula meanwhile = true");
  await tab.drop({ "dropped.fla": "true" });
  await tab.page.getByRole("button", { name: "Stop" }).dblclick();
  await tab.sees(/Stopped[^]*meanwhile +true[^]*dropped +true/);
  assert.match(await tab.enter("list"), /door[^]*grow/);
  assert.match(await tab.enter("position"), /state ajar/);
  assert.match(await tab.enter("why"), /\[open\] false/);
});

pageTest("a script that is stopped leaves the log as well as the session", async (open) => {
  const tab = await open();
  await tab.drop({ "slow.fhml": [DOOR, ...ENDLESS].join("\n") });
  await tab.page.getByText(/[\d,]+ positions, \d+ s/).waitFor();
  await tab.click("Stop");
  assert.match(await tab.text(), /^fhml> replay "slow.fhml"\nfhml> check grow.*\nStopped.*taken back/);
  assert.match(await tab.enter("list"), /^Nothing/);
});

pageTest("a reload stops long work and says so, and what waited runs", async (open) => {
  const tab = await open();
  await tab.drop({ "slow.fhml": [DOOR, ...ENDLESS].join("\n") });
  await tab.page.getByText(/[\d,]+ positions, \d+ s/).waitFor();
  await tab.type("formula queued = true");
  await tab.drop({ "z.aut": "des (0, 0, 1)" });
  await tab.page.waitForTimeout(400);
  await tab.reload();
  const log = await tab.text();
  assert.match(log, /check grow.*\nThe reload stopped `replay "slow.fhml"`[^]*queued +true[^]*z +transition/);
  assert.doesNotMatch(log, /door/);
  await tab.reload();
  assert.equal(await tab.text(), log);
  assert.match(await tab.enter('load "z.aut" as again'), /^again +transition/);
});

pageTest("a formula of any depth gets a verdict or a message, and nothing is lost", async (open) => {
  const tab = await open();
  await tab.enter(DOOR);
  for (const depth of [1900, 50_000]) {
    const answer = await tab.enter(`check door |= ${"[_] (".repeat(depth / 2)}true${")".repeat(depth / 2)}`);
    assert.match(answer, /\nholds|error: .*(deep|nest)/);
  }
  assert.match(await tab.enter("list"), /^door/);
});

pageTest("running out of memory is a message, and nothing is lost", async (open, context) => {
  // A module whose memory may not grow past 96 MB stands for a machine that has no more.
  await context.addInitScript(`{
    const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (request) {
      if (request[0] === "start") request[1] = (${String(withMemoryLimit)})(request[1]);
      post.call(this, request);
    };
  }`);
  const tab = await open();
  await tab.enter(DOOR);
  await tab.drop({ "huge.aut": " ".repeat(70e6) });
  await tab.sees(/error: .*more memory/);
  assert.match(await tab.enter(ENDLESS.join("\n")), /error: .*memory/);
  assert.match(await tab.enter("list"), /door[^]*grow/);
});

/** Rewrites the module's memory section, which has one memory with a minimum of two bytes and no maximum. */
function withMemoryLimit(wasm: ArrayBuffer): ArrayBuffer {
  const bytes = new Uint8Array(wasm);
  let at = 8;
  while (bytes[at++] !== 5) {
    let [size, shift, byte] = [0, 0, 128];
    for (; byte >= 128; shift += 7) size |= ((byte = bytes[at++] ?? 0) & 127) << shift;
    at += size;
  }
  const limited = new Uint8Array(bytes.length + 2);
  limited.set(bytes.subarray(0, at));
  limited.set([6, 1, 1, ...bytes.subarray(at + 3, at + 5), 0x80, 0x0c], at);
  limited.set(bytes.subarray(at + 5), at + 7);
  return limited.buffer;
}

pageTest("of a huge answer the start is shown, and the whole can be downloaded", async (open) => {
  const tab = await open();
  const states = 20_000;
  const steps = Array.from({ length: states }, (_, state) => `(${state}, a, ${(state + 1) % states})`);
  await tab.drop({ "ring.aut": `des (0, ${states}, ${states})\n${steps.join("\n")}` });
  await tab.sees(/20,000 states/);
  assert.ok((await tab.enter("show ring")).length < 100_000);
  const [, whole] = await tab.download(() => tab.click("Download all of it"));
  assert.match(whole, /19999 -- a --> 0/);
});
