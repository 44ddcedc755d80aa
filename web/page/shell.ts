// Joins the session to the parts of the page that show it and drive it.

import { Dock } from "./dock";
import { download, onClick, part } from "./dom";
import { Editor } from "./editor";
import type { Halt } from "./engine";
import type { Language } from "./language";
import { Lecture } from "./lecture";
import { echo, entryOf, Log, note } from "./log";
import { setLargeType } from "./looks";
import { Prompt } from "./prompt";
import type { Action, Problem, Reply } from "./protocol";
import { type Options, Session } from "./session";
import { Stage } from "./stage";
import type { Store } from "./storage";

/** While a paste runs or the editor is typed in, work is stored at most once in this many milliseconds. */
const KEEPING_PAUSE = 300;

export class Shell {
  readonly log = new Log((statement) => void this.enter(statement));
  readonly session: Session;
  readonly prompt: Prompt;
  private readonly dock = new Dock((statement) => void this.enter(statement));
  private readonly editor: Editor;
  private readonly stage: Stage;
  private readonly lecture: Lecture;
  private keeping?: number;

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
      changed: () => this.keepSoon(),
    }));
    const complete = (typed: string) => session.ask("complete", typed);
    this.prompt = new Prompt(language, {
      enter: (text) => void this.enter(text),
      complete,
      interrupt: () => session.stop(),
    });
    this.editor = new Editor(session.work.draft, language, {
      run: (text) => this.runDraft(text),
      problems: (text) => session.ask("problems", text),
      complete,
      changed: () => this.keepSoon(),
      leave: () => this.prompt.focus(),
    });
    this.editor.isOpen =
      session.work.draft !== "" || matchMedia("(min-height: 44em) and (orientation: landscape)").matches;
    this.stage = new Stage((view, frame) => session.ask("scene", view, frame));
    this.lecture = new Lecture(session, this.log, this.prompt, (step, options) =>
      this.act({ kind: "step", step }, options),
    );
    session.work.log.forEach((entry) => this.log.add(entry));
    this.listen();
    void session.settled().then(() => this.catchUp());
  }

  /** Runs `text` as if it had been typed. */
  enter(text: string, options: Options = {}): Promise<void> {
    const before = () => {
      this.lecture.interrupt();
      this.log.add(echo(this.session.status.prompt, text, (shown) => this.language.highlight(shown)));
    };
    return this.act({ kind: "enter", text }, { ...options, before });
  }

  /** Runs a script, and shows its comments and each of its statements. */
  perform(name: string, text: string, options: Options = {}): Promise<void> {
    return this.act({ kind: "script", name, text }, { ...options, before: () => this.lecture.interrupt() });
  }

  /** Makes room for a lecture. */
  dressForLecture(): void {
    setLargeType(true);
    this.editor.isOpen = false;
  }

  private listen(): void {
    onClick("stop", () => this.session.stop());
    document.addEventListener("keydown", ({ key, defaultPrevented }) => {
      if (key === "Escape" && !defaultPrevented && !part("busy").hidden) this.session.stop();
    });
    addEventListener("pagehide", () => this.keep());
  }

  private async act(action: Action, options: Options): Promise<void> {
    await this.session.act(action, options);
    this.keep();
    this.catchUp();
  }

  /** Shows the session as it now stands. */
  private catchUp(): void {
    const { status, isBusy } = this.session;
    const [wasStepping, isStepping] = [!part("lecture").hidden, status.stepping !== null];
    this.prompt.word = status.prompt;
    this.dock.show(status);
    if (isStepping && !wasStepping) {
      this.dressForLecture();
      part("lecture-next").focus();
    } else if (!isStepping && (wasStepping || this.hasLostFocus())) this.prompt.focus();
    if (!isBusy) this.stage.refresh();
  }

  /** A button of the log or the dock may be gone, or out of date, once it has been pressed. */
  private hasLostFocus(): boolean {
    const focused = document.activeElement;
    return focused === document.body || focused?.matches("#log .run, #welcome button") === true;
  }

  private show(reply: Reply): void {
    this.log.add(entryOf(reply));
    if (reply.toEdit !== null) this.editor.edit(reply.toEdit);
  }

  private async runDraft(text: string): Promise<Problem[]> {
    const problems: Problem[] = [];
    const reply = (reply: Reply) => {
      problems.push(...reply.problems);
      this.show(reply);
    };
    await this.perform("<editor>", text, { reply });
    return problems;
  }

  private explain({ reason }: Halt): void {
    this.lecture.interrupt();
    if (reason === undefined) this.log.add(note(["plain", "Stopped. The session is as it was before."]));
    else this.log.add(note(["error", "error: "], ["plain", `${reason}. The session is as it was before.`]));
  }

  private offerJournal(journal: string): void {
    part("alarm-text").textContent =
      "The session could not be brought back, so this one is empty. It is still listed under Sessions.";
    part("alarm").hidden = part("alarm-download").hidden = false;
    onClick("alarm-download", () => download("session.fhml", journal));
  }

  private keepSoon(): void {
    this.keeping ??= window.setTimeout(() => this.keep(), KEEPING_PAUSE);
  }

  /** Stores the session, if it has changed. A visit that defines nothing leaves nothing behind. */
  private keep(): void {
    if (this.keeping === undefined) return;
    clearTimeout(this.keeping);
    this.keeping = undefined;
    const { work } = this.session;
    Object.assign(work, {
      title: this.stage.title || work.title,
      log: this.log.recent(),
      draft: this.editor.text,
    });
    if (work.journal !== "" || work.draft !== "" || work.isInLesson || work.lecture || this.store.found) {
      this.store.keep(work);
    }
  }
}
