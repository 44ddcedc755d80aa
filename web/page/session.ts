// The session as the page sees it: one job at a time for the worker, and a new worker if that one is lost.

import shipped from "embedded:sessions";
import { download } from "./dom";
import { Engine, Halt } from "./engine";
import { preferences } from "./preferences";
import type { Action, Calls, Files, News, Reply, Status, Surroundings } from "./protocol";
import type { Store, Work } from "./storage";

/** The milliseconds that a statement gets when a first attempt to bring the session back was stopped. */
const HURRY = 500;
/** What is remembered for all sessions, beside the one that it happened in. */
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
  /** There is something new to keep. */
  changed(): void;
}

export interface Options {
  /** Called when the action's turn has come. */
  before?: () => void;
  /** Takes the replies in the watcher's place. */
  reply?: (reply: Reply) => void;
  /** The user did not ask for this, so it must download nothing. */
  isUnasked?: boolean;
}

export class Session {
  status: Status = { prompt: "fhml", stepping: null, offers: [], isInLesson: false };
  readonly work: Work;
  private readonly files: Files;
  private engine?: Engine;
  private jobs: Promise<unknown> = Promise.resolve();
  private waitingJobs = 0;
  /** Counts the times that the worker was lost, which also drops the jobs that were waiting. */
  private halts = 0;
  private doing = "";
  private options: Options = {};

  constructor(
    private readonly wasm: ArrayBuffer,
    private readonly store: Store,
    private readonly watcher: Watcher,
  ) {
    const remembered = new Map(
      preferences.list(REMEMBERED).map((name) => [name, preferences.get(name) ?? ""]),
    );
    this.work = store.found?.work ?? {
      title: "",
      journal: "",
      isInLesson: false,
      remembered,
      log: [],
      draft: "",
    };
    this.files = store.found?.files ?? new Map<string, never>();
    void this.job("Starting", () => this.revive());
  }

  get isBusy(): boolean {
    return this.waitingJobs > 0;
  }

  /** Resolves once the action is done, or was given up. */
  async act(action: Action, options: Options = {}): Promise<void> {
    await this.job("Working", async (engine) => {
      const { journal, lecture } = this.work;
      options.before?.();
      this.options = options;
      this.status = await engine.call("act", action, this.watcher.columns());
      const start = lecture ?? { journal, actions: [] };
      const isInLecture = this.status.stepping !== null || this.status.offers.includes("continue");
      this.work.lecture = isInLecture ? { ...start, actions: [...start.actions, action] } : undefined;
      this.work.isInLesson = this.status.isInLesson;
      this.watcher.changed();
    });
  }

  /** Asks something that changes nothing. */
  ask<Name extends "scene" | "complete" | "problems" | "script">(
    name: Name,
    ...values: Parameters<Calls[Name]>
  ) {
    return this.job(name === "scene" ? "Drawing" : "Working", (engine) => engine.call(name, ...values));
  }

  addFiles(files: Files): void {
    files.forEach((bytes, name) => this.files.set(name, bytes));
    this.store.keepFiles(this.files);
    void this.job("Reading", (engine) => engine.call("addFiles", files));
  }

  stop(): void {
    if (this.isBusy) this.engine?.halt();
  }

  /** Resolves once the jobs so far are done. */
  async settled(): Promise<void> {
    await this.jobs;
  }

  private job<T>(doing: string, work: (engine: Engine) => Promise<T>): Promise<T | undefined> {
    const halts = this.halts;
    const run = async () => {
      try {
        this.watcher.progress((this.doing = doing));
        return halts === this.halts ? await work((this.engine ??= this.newEngine())) : undefined;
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

  /** Brings the session back: whole if it can, then without what is slow, and at worst not at all. */
  private async revive(): Promise<void> {
    const { journal, lecture } = this.work;
    if (journal !== "") this.watcher.progress((this.doing = "Bringing the session back"));
    if (await this.restore(lecture?.journal ?? journal, Infinity, lecture?.actions ?? [])) return;
    this.work.lecture = undefined;
    if (await this.restore(journal, HURRY, [])) return;
    await this.store.branch();
    this.work.journal = "";
    this.watcher.lost(journal);
    await this.restore("", Infinity, []);
  }

  private async restore(journal: string, patience: number, actions: Action[]): Promise<boolean> {
    const engine = (this.engine ??= this.newEngine());
    try {
      this.options = {};
      await engine.call("start", this.wasm, await this.surroundings());
      this.status = await engine.call("restore", journal, patience);
      this.options = { reply: () => undefined, isUnasked: true };
      for (const action of actions) this.status = await engine.call("act", action, 80);
      if (this.work.isInLesson && !this.status.isInLesson) {
        this.status = await engine.call("act", { kind: "enter", text: "tutorial" }, 80);
      }
      return true;
    } catch {
      engine.halt();
      this.engine = undefined;
      return false;
    }
  }

  private async surroundings(): Promise<Surroundings> {
    const examples = shipped.map(([name, text]) => [name, new TextEncoder().encode(text)] as const);
    const heading = (await this.store.headings()).find(({ id }) => id !== this.store.id);
    const earlier = heading && (await this.store.work(heading.id).catch(() => undefined));
    return {
      files: new Map([...examples, ...this.files]),
      remembered: this.work.remembered,
      earlier: heading && earlier ? [earlier.journal, (Date.now() - heading.time) / 1000] : null,
    };
  }

  private hear(news: News): void {
    switch (news.kind) {
      case "reply":
        return this.options.reply ? this.options.reply(news.reply) : this.watcher.reply(news.reply);
      case "progress":
        return this.watcher.progress(this.doing, news.positions);
      case "journal":
        this.work.journal = news.isWhole ? news.text : this.work.journal + news.text;
        return this.watcher.changed();
      case "remembered":
        this.work.remembered.set(news.name, news.text);
        preferences.set(news.name, news.text);
        return preferences.set(REMEMBERED, JSON.stringify([...this.work.remembered.keys()]));
      case "wrote":
        this.store.keepFiles(this.files.set(news.name, news.bytes));
        if (!this.options.isUnasked && !news.isBackup) download(news.name, news.bytes);
    }
  }
}
