// The worker, where the session lives. It cannot hear the page while it works, so Stop ends it whole.

import glue, { type Shell, type World } from "embedded:glue";
import { Folder } from "./folder";
import type { Action, Calls, Message, Reply, Request, Status, Surroundings } from "./protocol";
import { warmUp } from "./warm-up";

/** In milliseconds. The page's first requests come sooner, and go first. */
const WARM_UP_DELAY = 100;

const core = glue();
let shell: Shell;
let folder: Folder;
let earlier: Surroundings["earlier"];
let remembered = new Map<string, string>();

function tell(message: Message): void {
  postMessage(message);
}

const world: World = {
  names: () => folder.names(),
  find: (path) => folder.find(path),
  size: (path) => folder.size(path),
  namesake: (path) => folder.namesake(path),
  read: (path) => folder.read(path),
  write: (path, bytes) => folder.write(path, bytes),
  recall: (name) => remembered.get(name),
  remember(name, text) {
    remembered.set(name, text);
    tell({ kind: "remembered", name, text });
  },
  journal: (text, isWhole) => tell({ kind: "journal", text, isWhole }),
  earlierJournal: () => earlier?.[0],
  earlierAge: () => earlier?.[1] ?? 0,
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

/** Does `work` in a session of its own, which shows and keeps nothing. */
function aside(work: (shell: Shell) => void, write: World["write"] = () => undefined): void {
  const ignore = () => undefined;
  const other = new core.Shell({ ...world, write, reply: ignore, journal: ignore, progress: ignore });
  work(other);
  other.free();
}

function answers(journal: string): string {
  let text = "";
  const submit = (other: Shell) => {
    other.restore(journal, Infinity);
    other.enter("submit");
  };
  aside(submit, (_, bytes) => (text = new TextDecoder().decode(bytes)));
  return text;
}

const status = () => JSON.parse(shell.status()) as Status;

const calls: { [Name in keyof Calls]: (...values: Parameters<Calls[Name]>) => unknown } = {
  async start(wasm, surroundings) {
    [folder, earlier] = [new Folder(surroundings, tell), surroundings.earlier];
    await core({ module_or_path: wasm });
    shell = new core.Shell(world);
    setTimeout(() => aside(warmUp), WARM_UP_DELAY);
  },
  addFiles: (files) => folder.add(files),
  restore(journal, patience) {
    shell.restore(journal, patience);
    return status();
  },
  act(action, columns, shared) {
    remembered = shared;
    shell.setWidth(columns);
    act(action);
    return status();
  },
  scene: (view, frame, { width, height, leastText }): unknown =>
    JSON.parse(shell.scene(view, frame, width, height, leastText)),
  complete: (typed): unknown => JSON.parse(shell.complete(typed)),
  problems: (text): unknown => JSON.parse(shell.problems(text)),
  script: () => shell.script(),
  meant: (statement, topic): unknown => JSON.parse(shell.meant(statement, topic)),
  sheet: (file): unknown => JSON.parse(shell.sheet(file)),
  replaced: (script): unknown => JSON.parse(shell.replaced(script)),
  answers,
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
