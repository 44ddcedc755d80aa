// The worker, where the session lives. It cannot hear the page while it works, so Stop ends it whole.

import glue, { type Shell, type World } from "embedded:glue";
import type { Action, Calls, Message, Reply, Request, Status, Surroundings } from "./protocol";
import { warmUp } from "./warm-up";

/** In milliseconds. The page's first requests come sooner, and go first. */
const WARM_UP_DELAY = 100;

const core = glue();
let shell: Shell;
let surroundings: Surroundings;

function tell(message: Message): void {
  postMessage(message);
}

const world: World = {
  names: () => [...surroundings.files.keys()],
  size: (name) => surroundings.files.get(name)?.length,
  read: (name) => surroundings.files.get(name),
  write(name, bytes) {
    const original = /^(.*)\.bak\d*$/.exec(name)?.[1];
    tell({
      kind: "wrote",
      name,
      bytes,
      isBackup: original !== undefined && surroundings.files.has(original),
    });
    surroundings.files.set(name, bytes);
  },
  recall: (name) => surroundings.remembered.get(name),
  remember(name, text) {
    surroundings.remembered.set(name, text);
    tell({ kind: "remembered", name, text });
  },
  journal: (text, isWhole) => tell({ kind: "journal", text, isWhole }),
  earlierJournal: () => surroundings.earlier?.[0],
  earlierAge: () => surroundings.earlier?.[1] ?? 0,
  now: () => performance.now(),
  progress: (positions) => tell({ kind: "progress", positions }),
  reply(json, whole) {
    const reply = JSON.parse(json) as Reply;
    if (whole !== undefined) reply.whole = new Blob([whole], { type: "text/plain" });
    tell({ kind: "reply", reply });
  },
};

function act(action: Action): void {
  if (action.kind === "enter") shell.enter(action.text);
  else if (action.kind === "script") shell.enterScript(action.name, action.text);
  else shell.step(action.step);
}

const status = () => JSON.parse(shell.status()) as Status;

const calls: { [Name in keyof Calls]: (...values: Parameters<Calls[Name]>) => unknown } = {
  async start(wasm, given) {
    surroundings = given;
    await core({ module_or_path: wasm });
    shell = new core.Shell(world);
    setTimeout(() => warmUp((silent) => new core.Shell(silent), world), WARM_UP_DELAY);
  },
  addFiles: (files) => files.forEach((bytes, name) => surroundings.files.set(name, bytes)),
  restore(journal, patience) {
    shell.restore(journal, patience);
    return status();
  },
  act(action, columns) {
    shell.setWidth(columns);
    act(action);
    return status();
  },
  scene: (view, frame): unknown => JSON.parse(shell.scene(view, frame)),
  complete: (typed): unknown => JSON.parse(shell.complete(typed)),
  problems: (text): unknown => JSON.parse(shell.problems(text)),
  script: () => shell.script(),
};

function lastPanic(): string | undefined {
  try {
    return core.lastPanic();
  } catch {
    // A core that has overrun its stack cannot be asked.
    return undefined;
  }
}

/** Rust traps without a panic only when it cannot allocate. Its own stack ends at address 0, out of bounds. */
function reason(error: unknown): string {
  const [text, panic] = [String(error), lastPanic()];
  if (/call stack|recursion|out.of.bounds/i.test(text))
    return "this nests too deeply for the browser's stack";
  if (panic !== undefined && !panic.includes("capacity overflow")) return `fhml has a bug: ${panic}`;
  if (/unreachable|memory|alloc/i.test(text)) return "this needs more memory than the browser allows";
  return text;
}

onmessage = async ({ data: [name, ...values] }: MessageEvent<Request>) => {
  try {
    tell({ kind: "done", value: await (calls[name] as (...values: unknown[]) => unknown)(...values) });
  } catch (error) {
    tell({ kind: "crashed", reason: reason(error) });
  }
};
