// The session as the page sees it: one job at a time for the worker, and a new worker if that one is lost.

import { examples, pageWith } from "./documents";
import { download } from "./dom";
import { Engine, Halt } from "./engine";
import { preferences } from "./preferences";
import type { Action, Calls, Files, News, Questions, Reply, Status, Surroundings } from "./protocol";
import type { Store } from "./storage";
import { emptyWork, type Errand, type Work } from "./work";

/** The milliseconds that a statement gets when a first attempt to bring the session back was stopped. */
const HURRY = 500;
/** A second Stop within this many milliseconds is the same wish, pressed twice. */
const STOP_PAUSE = 1000;
/** The names of what is remembered for all sessions. */
const REMEMBERED = "remembered";

export interface Watcher {
  /** How many characters fit on a line. */
  columns(): number;
  reply(reply: Reply): void;
  /** Work has begun, or has got this far, or has ended (`undefined`). */
  progress(doing: string | undefined, positions?: number): void;
  /** The worker is lost, and the session is about to be brought back. */
  halted(halt: Halt): void;
  /** The session could not be brought back from this journal. */
  lost(journal: string): void;
  /** The journal now has all that the replies so far have told of. */
  journalled(): void;
}

export interface Options {
  /** Called when the action's turn has come, and when it is done, before any other begins. */
  before?: () => void;
  after?: () => void;
  /** Takes the replies in the watcher's place. */
  reply?: (reply: Reply) => void;
  /** The user did not ask for this, so it must download nothing. */
  isUnasked?: boolean;
}

export class Session {
  status: Status = { prompt: "fhml", offers: [], lecture: null, isNewScene: false, title: "", latest: "" };
  /** Counts the times that the picture may have changed. */
  scenes = 0;
  readonly work: Work;
  readonly files: Files;
  private engine?: Engine;
  private jobs: Promise<unknown> = Promise.resolve();
  private waitingJobs = 0;
  /** Counts the times that the worker was lost. */
  private halts = 0;
  private stopped = -Infinity;
  private doing = "";
  private options: Options = {};

  constructor(
    private readonly wasm: ArrayBuffer,
    private readonly store: Store,
    private readonly watcher: Watcher,
  ) {
    this.work = store.found?.work ?? emptyWork();
    this.files = store.found?.files ?? new Map<string, never>();
    void this.job("Starting", false, () => this.revive());
  }

  get isBusy(): boolean {
    return this.waitingJobs > 0;
  }

  /** Resolves once the action is done, and says whether it got to its end. */
  async act(action: Action, options: Options = {}): Promise<boolean> {
    const errand = { action, isUnasked: options.isUnasked, hasBegun: false };
    const work = async (engine: Engine) => {
      errand.hasBegun = true;
      options.before?.();
      this.options = options;
      this.take(await engine.call("act", action, this.watcher.columns(), remembered()));
      options.after?.();
      return true;
    };
    // A key of a lecture would only start again what has just been stopped.
    const isDone = await (action.kind === "step"
      ? this.job("Working", true, work)
      : this.errand("Working", errand, work));
    return isDone === true;
  }

  /** Asks something that changes nothing. */
  ask<Name extends keyof Questions>(name: Name, ...values: Parameters<Calls[Name]>) {
    return this.job(name === "scene" ? "Drawing" : "Working", true, (engine) => engine.call(name, ...values));
  }

  /** They arrive in their turn, so a statement that waits still reads the file that it was meant for. */
  addFiles(files: Files): void {
    void this.errand("Reading", { files }, (engine) => {
      this.keepFiles(files);
      return engine.call("addFiles", files);
    });
  }

  stop(): void {
    if (!this.isBusy || performance.now() - this.stopped < STOP_PAUSE) return;
    this.stopped = performance.now();
    this.engine?.halt();
  }

  /** Resolves once the jobs so far are done. */
  async settled(): Promise<void> {
    await this.jobs;
  }

  /** A job that is stored with the session until it is done, so that a reload does not lose it. */
  private errand<T>(doing: string, errand: Errand, work: (engine: Engine) => Promise<T>) {
    const { errands } = this.work;
    errands.push(errand);
    return this.job(doing, false, (engine) => work(engine).finally(() => errands.shift()));
  }

  /** A job that `isPerishable` is dropped if the worker is lost while it waits. */
  private job<T>(doing: string, isPerishable: boolean, work: (engine: Engine) => Promise<T>) {
    const halts = this.halts;
    const run = async (): Promise<T | undefined> => {
      try {
        this.watcher.progress((this.doing = doing));
        if (isPerishable && halts !== this.halts) return undefined;
        return await work((this.engine ??= this.newEngine()));
      } catch (error) {
        this.halts++;
        this.watcher.halted(error instanceof Halt ? error : new Halt(String(error)));
        this.engine?.halt();
        this.engine = undefined;
        await this.revive();
        return undefined;
      } finally {
        this.options = {};
        if (--this.waitingJobs === 0) this.watcher.progress(undefined);
      }
    };
    if (this.waitingJobs++ === 0) this.watcher.progress(doing);
    return (this.jobs = this.jobs.then(run, run));
  }

  private newEngine(): Engine {
    return new Engine((news) => this.hear(news));
  }

  private take(status: Status): void {
    this.status = status;
    if (status.isNewScene) this.scenes++;
  }

  /** Brings the session back: whole if it can, then without what is slow, and at worst not at all. */
  private async revive(): Promise<void> {
    const { journal, detour } = this.work;
    if (journal !== "") this.watcher.progress((this.doing = "Bringing the session back"));
    const isWhole = await this.restore(detour?.journal ?? journal, Infinity, detour?.actions);
    this.work.detour = undefined;
    if (isWhole || (await this.restore(journal, HURRY))) return;
    await this.store.branch();
    this.watcher.lost(journal);
    await this.restore("", Infinity);
  }

  private async restore(journal: string, patience: number, actions: Action[] = []): Promise<boolean> {
    const engine = (this.engine ??= this.newEngine());
    try {
      [this.options, this.work.journal] = [{}, journal];
      await engine.call("start", this.wasm, await this.surroundings());
      this.take(await engine.call("restore", journal, patience));
      this.options = { reply: () => undefined, isUnasked: true };
      for (const action of actions) this.take(await engine.call("act", action, 80, remembered()));
      return true;
    } catch {
      engine.halt();
      this.engine = undefined;
      return false;
    }
  }

  private async surroundings(): Promise<Surroundings> {
    const heading = (await this.store.headings()).find(
      ({ id, title }) => id !== this.store.id && title !== "",
    );
    const earlier = heading && (await this.store.work(heading.id).catch(() => undefined));
    return {
      files: this.files,
      examples: new Map([...examples].map(([name, text]) => [name, new TextEncoder().encode(text)])),
      page: new Blob([pageWith(null)]),
      paths: this.work.paths,
      earlier: heading && earlier ? [earlier.journal, (Date.now() - heading.time) / 1000] : null,
    };
  }

  private keepFiles(files: Files): void {
    files.forEach((bytes, name) => {
      // The latest file comes last.
      this.files.delete(name);
      this.files.set(name, bytes);
      this.work.paths.delete(name);
    });
    this.store.keepFiles(this.files);
  }

  private hear(news: News): void {
    switch (news.kind) {
      case "reply":
        return this.options.reply ? this.options.reply(news.reply) : this.watcher.reply(news.reply);
      case "progress":
        return this.watcher.progress(this.doing, news.positions);
      case "journal":
        this.work.journal = news.isWhole ? news.text : this.work.journal + news.text;
        return this.watcher.journalled();
      case "remembered":
        preferences.set(news.name, news.text);
        return preferences.set(REMEMBERED, JSON.stringify([...remembered().set(news.name, "").keys()]));
      case "read":
        return void this.work.paths.set(news.name, news.path);
      case "wrote":
        this.keepFiles(new Map([[news.name, news.bytes]]));
        if (!this.options.isUnasked) download(news.name, news.bytes);
    }
  }
}

/** It is read anew for each action, since another tab may have added to it. */
function remembered(): Map<string, string> {
  return new Map(preferences.list(REMEMBERED).map((name) => [name, preferences.get(name) ?? ""]));
}
