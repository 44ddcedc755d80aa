// Joins the session to the parts of the page that show it and drive it.

import { Dock } from "./dock";
import { alarm, download, onClick, part } from "./dom";
import { Editor } from "./editor";
import type { Halt } from "./engine";
import { echo, type Entry, entryOf, note } from "./entry";
import type { Language } from "./language";
import { steerLecture } from "./lecture";
import { Log } from "./log";
import { setLargeType } from "./looks";
import { Prompt } from "./prompt";
import type { Action, Piece, Problem, Reply, Step } from "./protocol";
import { type Options, Session } from "./session";
import { SheetView } from "./sheet";
import { Stage } from "./stage";
import type { Store } from "./storage";
import type { Errand } from "./work";

/** While a paste runs or the editor is typed in, work is stored at most once in this many milliseconds. */
const KEEPING_PAUSE = 300;
/** The name of the editor's text as a script. */
const DRAFT = "<editor>";

export class Shell {
  readonly log = new Log((statement, topic) => void this.choose(statement, topic));
  readonly session: Session;
  readonly prompt: Prompt;
  readonly editor: Editor;
  readonly sheet: SheetView;
  private readonly dock = new Dock((statement) => void this.enter(statement));
  private readonly stage: Stage;
  /** The log's last entry that is true even if the worker is lost. */
  private certain?: Entry;
  private keeping?: number;
  private isKept: boolean;
  private hasCaughtUp = false;

  constructor(
    wasm: ArrayBuffer,
    readonly store: Store,
    readonly language: Language,
  ) {
    const session = (this.session = new Session(wasm, store, {
      columns: () => this.log.columns,
      reply: (reply) => this.show(reply),
      progress: (doing, positions) => this.dock.progress(doing, positions),
      halted: (halt) => this.explain(halt),
      lost: (journal) => this.offerJournal(journal),
      journalled: () => {
        this.certain &&= this.log.last;
        this.keepSoon();
      },
    }));
    const { work } = session;
    const [complete, changed] = [(typed: string) => session.ask("complete", typed), () => this.keepSoon()];
    this.prompt = new Prompt(work.typed, language, {
      enter: (text) => void this.enter(text),
      complete,
      interrupt: () => session.stop(),
      changed,
    });
    this.editor = new Editor(work, language, {
      run: (text) => this.runDraft(text),
      problems: (text) => session.ask("problems", text),
      complete,
      changed,
      leave: () => this.prompt.focus(),
    });
    this.stage = new Stage(work, {
      fetch: (view, frame, room) => session.ask("scene", view, frame, room),
      rearranged: () => this.log.scroll(),
      changed,
    });
    this.sheet = new SheetView(work, this.editor, {
      read: (file) => session.ask("sheet", file),
      enter: (text) => this.enter(text),
      changed,
    });
    this.isKept = store.found !== undefined;
    part("trimmed").hidden = !work.isLogCut;
    work.log.forEach((entry) => this.log.add(entry));
    this.listen();
    void session.settled().then(() => this.catchUp());
    work.errands.splice(0).forEach((errand) => this.takeUp(errand));
  }

  /** Runs `text` as if it had been typed. */
  async enter(text: string, options: Options = {}): Promise<boolean> {
    if (text === "clear" && !(await this.isStep(text))) return this.clear();
    const before = () =>
      this.log.add(echo(this.session.status.prompt, text, (shown) => this.language.highlight(shown)));
    return this.act({ kind: "enter", text }, { ...options, before });
  }

  /** Runs a script, and shows its comments and each of its statements. */
  perform(name: string, text: string, options: Options = {}): Promise<boolean> {
    return this.act({ kind: "script", name, text }, options);
  }

  /** Makes room for a lecture. */
  dressForLecture(): void {
    setLargeType(true);
    this.editor.isOpen = false;
    this.sheet.close();
  }

  private listen(): void {
    onClick("stop", () => this.session.stop());
    document.addEventListener("keydown", ({ key, defaultPrevented }) => {
      if (key === "Escape" && !defaultPrevented && !part("busy").hidden) this.session.stop();
    });
    addEventListener("pagehide", () => this.keep());
    document.addEventListener("visibilitychange", () => this.keep());
    steerLecture(this.session, this.prompt, (step) => void this.step(step));
  }

  /** A reload is taken as Stop is: what had begun is given up, and what waited runs. */
  private takeUp(errand: Errand): void {
    this.keepSoon();
    if ("files" in errand) return this.session.addFiles(errand.files);
    const { action, isUnasked, hasBegun } = errand;
    if (hasBegun) {
      const text = action.kind === "enter" ? action.text : "";
      const what = text === "" ? "a script" : `\`${text.replace(/^([^]{200})[^]+/, "$1 …")}\``;
      this.log.add(
        note(["plain", `The reload stopped ${what}. What had not finished is not in the session.`]),
      );
    } else if (action.kind === "enter") void this.enter(action.text, { isUnasked });
    else void this.act(action, { isUnasked });
  }

  /** Whether the model that is being played or simulated has a step called `word`. */
  private async isStep(word: string): Promise<boolean> {
    if (this.session.status.prompt === "fhml") return false;
    const [, tags] = (await this.session.ask("complete", `move ${word}`)) ?? [0, []];
    return tags.some((tag) => tag.replace(/[ (]+$/, "") === word);
  }

  /** Runs the statement of a button in the log, which is about `topic`. */
  private async choose(statement: string, topic?: string | null): Promise<void> {
    const meant = topic ? await this.session.ask("meant", statement, topic) : { text: statement };
    if (meant && "refusal" in meant) this.log.add(note(...meant.refusal));
    else if (meant) await this.enter(meant.text);
  }

  /** Going back shows an earlier step again, in the place that it had. */
  private step(step: Step): Promise<boolean> {
    if (step !== "back") return this.act({ kind: "step", step }, {});
    const replies: Reply[] = [];
    const after = () => {
      this.log.takeBack(this.log.slidesFrom(this.session.status.lecture?.slide ?? Infinity));
      this.certain = this.log.last;
      replies.forEach((reply) => this.show(reply));
    };
    return this.act({ kind: "step", step }, { reply: (reply) => replies.push(reply), after });
  }

  private async act(action: Action, options: Options): Promise<boolean> {
    let start: Entry | undefined;
    const before = () => {
      options.before?.();
      this.certain = start = this.log.last ?? note();
      this.keepSoon();
    };
    const after = () => {
      options.after?.();
      const { lecture } = this.session.status;
      const added = this.log.since(options.after ? this.certain : start);
      if (lecture && (lecture.keys !== null || action.kind === "step")) {
        added.forEach((entry) => (entry.slide = lecture.slide));
      }
      this.certain = undefined;
    };
    this.keepSoon();
    const isDone = await this.session.act(action, { ...options, before, after });
    this.keepSoon();
    this.keep();
    this.catchUp();
    if (action.kind !== "script" || action.name !== DRAFT) void this.editor.reconsider();
    return isDone;
  }

  /** Shows the session as it now stands. */
  private catchUp(): void {
    const { status, scenes } = this.session;
    const { classList } = document.documentElement;
    const slide = status.lecture?.keys ? status.lecture.slide : undefined;
    const [wasStepping, isStepping] = [classList.contains("lecturing"), slide !== undefined];
    this.prompt.word = status.prompt;
    this.dock.show(status);
    classList.toggle("lecturing", isStepping);
    if (isStepping && !wasStepping) {
      // After a reload, the page is as the lecturer left it.
      if (this.hasCaughtUp) this.dressForLecture();
      part("lecture-next").focus();
    } else if (!isStepping && (wasStepping || this.hasLostFocus())) this.prompt.focus();
    this.hasCaughtUp = true;
    this.log.settle(slide);
    this.stage.follow(scenes);
    void this.sheet.refresh();
  }

  /** A button of the log or the dock may be gone, or out of date, once it has been pressed. */
  private hasLostFocus(): boolean {
    const focused = document.activeElement;
    return focused === document.body || focused?.matches("#log .run, #welcome button") === true;
  }

  private show(reply: Reply): void {
    this.log.add(entryOf(reply));
    if (reply.toEdit === null) return;
    if (reply.unrepaired === null) this.editor.edit(reply.toEdit);
    else if (!this.editor.repair(reply.unrepaired, reply.toEdit)) {
      const remark = "The editor's text was left alone, since you have changed that part of it.";
      this.log.add(note(["plain", `${remark} Running it would undo the repair.`]));
    }
  }

  private clear(): true {
    this.log.takeBack(this.log.since(undefined));
    const menu: Piece[] = [
      ["command", "`position`", "position"],
      ["plain", " shows the moves again."],
    ];
    const isWalking = this.session.status.prompt !== "fhml";
    this.log.add(
      note(["plain", "The log is cleared. The session is as it was. "], ...(isWalking ? menu : [])),
    );
    this.keepSoon();
    return true;
  }

  private async runDraft(text: string) {
    const replies: Reply[] = [];
    const reply = (reply: Reply) => {
      replies.push(reply);
      this.show(reply);
    };
    const isDone = await this.perform(DRAFT, text, { reply });
    const problems: Problem[] = replies.flatMap(({ problems }) => problems);
    return { problems, isWhole: isDone && !replies.some(({ isError }) => isError) };
  }

  /** A script that is stopped is taken back whole, so its answers leave the log too. */
  private get untrueIfStopped(): Entry[] {
    const doubtful = this.certain ? this.log.since(this.certain) : [];
    return doubtful.filter((entry) => !entry.isError && (entry !== this.log.last || entry.kind === "answer"));
  }

  private explain({ reason }: Halt): void {
    const untrue = this.untrueIfStopped;
    this.log.takeBack(untrue);
    this.certain = undefined;
    const script = untrue.length > 0 ? ": all that the script had done is taken back" : "";
    const state = `The session is as it was before${script}.`;
    if (reason === undefined) this.log.add(note(["plain", `Stopped. ${state}`]));
    else this.log.add(note(["error", "error: "], ["plain", `${reason}. ${state}`]));
  }

  private offerJournal(journal: string): void {
    alarm("The session could not be brought back, so this one is empty. It is still listed under Sessions.");
    part("alarm-download").hidden = false;
    onClick("alarm-download", () => download("session.fhml", journal));
  }

  private keepSoon(): void {
    this.keeping ??= window.setTimeout(() => this.keep(), KEEPING_PAUSE);
  }

  /** Stores the session, if it has changed. A visit that does nothing leaves nothing behind. */
  private keep(): void {
    if (this.keeping === undefined) return;
    clearTimeout(this.keeping);
    this.keeping = undefined;
    const { work, status } = this.session;
    Object.assign(work, this.log.recent(this.untrueIfStopped), {
      title: work.sheet === undefined ? status.title || work.title : this.sheet.title || work.title,
      latest: status.latest || work.latest,
      draft: this.editor.text,
      isDraftSettled: this.editor.isSettled,
      typed: this.prompt.text,
    });
    this.isKept ||= work.journal + work.draft + work.typed !== "";
    this.isKept ||= work.errands.some((errand) => "action" in errand && errand.hasBegun && !errand.isUnasked);
    if (this.isKept) this.store.keep(work);
  }
}
