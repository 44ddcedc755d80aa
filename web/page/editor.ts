// The editor for models and scripts. CodeMirror edits; the core colours, completes and finds the errors.

import {
  acceptCompletion,
  autocompletion,
  type CompletionContext,
  startCompletion,
} from "@codemirror/autocomplete";
import {
  defaultKeymap,
  history,
  historyKeymap,
  indentLess,
  indentMore,
  isolateHistory,
} from "@codemirror/commands";
import {
  type Diagnostic,
  diagnosticCount,
  linter,
  lintGutter,
  lintKeymap,
  setDiagnostics,
} from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { type ChangeSpec, EditorState, RangeSetBuilder, StateEffect, StateField } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  keymap,
  lineNumbers,
  placeholder,
} from "@codemirror/view";
import { onClick, part } from "./dom";
import type { Language } from "./language";
import type { Problem } from "./protocol";
import { difference, patched } from "./repair";
import { tabNote } from "./storage";

const PLACEHOLDER = "Write models and scripts here. Ctrl-Enter runs them.";

/** A longer text is not looked through for errors until it is run. */
const LONGEST_EXAMINED = 200_000;

/** The start of a definition, with its kind and its name. */
const HEAD = /(?<=^[ \t]*)(fra|automaton|process|system|formula|sort)[ \t]+("[^"\n]*"|[\p{L}\p{N}_']+)/gmu;

/** The lines that a repair has changed are marked until the text changes again. */
const markLines = StateEffect.define<DecorationSet>();
const markedLines = StateField.define({
  create: () => Decoration.none,
  update: (marks, { docChanged, effects }) =>
    effects.find((it) => it.is(markLines))?.value ?? (docChanged ? Decoration.none : marks),
  provide: (field) => EditorView.decorations.from(field),
});

export interface EditorUses {
  /** Gives the errors and warnings that running `text` met, and whether it got to its end. */
  run(text: string): Promise<{ problems: Problem[]; isWhole: boolean }>;
  problems(text: string): Promise<Problem[] | undefined>;
  complete(typed: string): Promise<[number, string[]] | undefined>;
  changed(): void;
  leave(): void;
}

export class Editor {
  private readonly view: EditorView;
  /** The text that was run last, with what that found. */
  private ran?: { text: string; problems: Problem[] };
  /** The text as it last ran without an error, or was opened. Until it changes, it has nothing that the session lacks. */
  private settled?: string;

  constructor(
    { draft: text, isDraftSettled }: { draft: string; isDraftSettled: boolean },
    private readonly language: Language,
    private readonly uses: EditorUses,
  ) {
    const extensions = [
      lineNumbers(),
      lintGutter(),
      history(),
      markedLines,
      placeholder(PLACEHOLDER),
      EditorState.languageData.of(() => [{ commentTokens: { line: "//" } }]),
      EditorView.decorations.compute(["doc"], ({ doc }) => colours(language, doc.toString())),
      EditorView.contentAttributes.of({ "aria-label": "Editor" }),
      EditorView.updateListener.of(({ docChanged }) => docChanged && uses.changed()),
      linter(() => this.examine(), { delay: 400 }),
      autocompletion({
        override: [(context) => this.complete(context)],
        activateOnTyping: false,
        icons: false,
      }),
      keymap.of([
        { key: "Mod-Enter", run: () => (void this.run(), true) },
        {
          key: "Tab",
          run: (view) =>
            acceptCompletion(view) || (isAfterWord(view) ? startCompletion(view) : indentMore(view)),
          shift: indentLess,
        },
        ...defaultKeymap,
        ...historyKeymap,
        ...searchKeymap,
        ...lintKeymap,
        { key: "Escape", run: () => (uses.leave(), true) },
      ]),
    ];
    this.view = new EditorView({ doc: text, extensions, parent: part("editor-text") });
    this.settled = isDraftSettled ? text : undefined;
    const hasRoom = matchMedia("(min-height: 44em) and (orientation: landscape)").matches;
    this.isOpen = (tabNote("editor") ?? String(text !== "" || hasRoom)) === "true";
    onClick("editor-run", () => this.run());
    onClick("editor-close", () => {
      this.isOpen = false;
      uses.leave();
    });
    onClick("editor-toggle", () => {
      this.isOpen = !this.isOpen;
      if (this.isOpen) this.view.focus();
    });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  get isSettled(): boolean {
    return this.settled === this.text;
  }

  get isOpen(): boolean {
    return !part("editor").hidden;
  }

  set isOpen(isOpen: boolean) {
    part("editor").hidden = !isOpen;
    part("editor-toggle").ariaPressed = tabNote("editor", String(isOpen)) ?? String(isOpen);
  }

  /** Shows the definition `text`. Nothing is lost: what the user has made of it since stays, and is shown instead. */
  edit(text: string): void {
    const [old, wasSettled] = [this.text, this.isSettled || this.text.trim() === ""];
    const own = this.definitionLike(text);
    const gap = old.trim() === "" ? "" : "\n\n";
    const end = old.trimEnd().length;
    if (!own) this.change({ from: end, to: old.length, insert: `${gap}${text}\n` });
    else if (wasSettled && !old.startsWith(text, own.from)) this.change({ ...own, insert: text });
    if (wasSettled) this.settled = this.text;
    this.isOpen = true;
    const anchor = own?.from ?? end + gap.length;
    this.view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: "start" }) });
    this.view.focus();
  }

  /** Changes the definition `before` into `after`, and marks the place. Says whether the user's text allowed that. */
  repair(before: string, after: string): boolean {
    const [old, wasSettled] = [this.text, this.isSettled];
    const own = this.definitionLike(after);
    // A block of several definitions has no name to be found by.
    const { from, to } = own ?? { from: 0, to: after.search(HEAD) === 0 ? 0 : old.length };
    const insert = patched(old.slice(from, to), before, after, this.language);
    if (insert !== undefined && !(own && wasSettled && !old.startsWith(before, from))) {
      this.change({ from, to, insert });
      if (wasSettled) this.settled = this.text;
      this.markChange(from, old.slice(from, to), insert);
      return true;
    }
    this.edit(after);
    const start = this.view.state.selection.main.anchor;
    const isRepaired = this.text.startsWith(after, start);
    if (isRepaired) this.markChange(start, before, after);
    return isRepaired;
  }

  /** Adds text that the session does not have. */
  add(text: string): void {
    this.change({ from: this.view.state.doc.length, insert: text });
    this.isOpen = true;
  }

  /** The session has changed, and may now have what the text lacked. */
  async reconsider(): Promise<void> {
    if (diagnosticCount(this.view.state) === 0) return;
    this.ran = undefined;
    const [text, diagnostics] = [this.text, await this.examine()];
    if (this.text === text) this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }

  /** Says whether the text ran without an error. */
  async run(): Promise<boolean> {
    const text = this.text;
    if (text.trim() === "") return true;
    const { problems, isWhole } = await this.uses.run(text);
    this.ran = { text, problems };
    if (isWhole) this.settled = text;
    this.uses.changed();
    if (this.text === text) {
      this.view.dispatch(setDiagnostics(this.view.state, problems.map(diagnostic)));
      const error = problems.find(({ isError }) => isError);
      if (error) this.view.dispatch({ selection: { anchor: error.from }, scrollIntoView: true });
    }
    return isWhole;
  }

  private change(changes: ChangeSpec): void {
    this.view.dispatch({ changes, annotations: isolateHistory.of("full") });
  }

  /** Goes to where `after`, which stands at `start`, differs from `before`. */
  private markChange(start: number, before: string, after: string): void {
    const [{ doc }, { first, added }] = [this.view.state, difference(before, after)];
    const line = (index: number) =>
      doc.line(Math.min(doc.lineAt(start).number + first + index, doc.lines)).from;
    const marks = added.map((_, index) => Decoration.line({ class: "repaired" }).range(line(index)));
    if (marks.length === 0) marks.push(Decoration.line({ class: "repaired gone" }).range(line(0)));
    const effects = [
      markLines.of(Decoration.set(marks)),
      EditorView.scrollIntoView(line(0), { y: "center" }),
    ];
    this.isOpen = true;
    this.view.dispatch({ selection: { anchor: line(0) }, effects });
    this.view.focus();
  }

  /** The editor's last definition of the name that `text` defines, up to the end of the line that completes it. */
  private definitionLike(text: string): { from: number; to: number } | undefined {
    const whole = this.text;
    const [wanted] = [...text.matchAll(HEAD)].map(defined);
    const head = [...whole.matchAll(HEAD)].findLast((head) => defined(head) === wanted);
    if (!head) return undefined;
    for (let to = head.index; (to = whole.indexOf("\n", to + 1)) >= 0;) {
      const isContinued = /^\s*(&&|\|\||=>|[∧∨⇒])/.test(whole.slice(to));
      if (!isContinued && this.language.missing(whole.slice(head.index, to)) === undefined)
        return { from: head.index, to };
    }
    return { from: head.index, to: whole.length };
  }

  private async examine(): Promise<Diagnostic[]> {
    const text = this.text;
    if (text.trim() === "" || text.length > LONGEST_EXAMINED) return [];
    const problems = await this.uses.problems(text);
    return (this.ran?.text === text ? this.ran.problems : (problems ?? [])).map(diagnostic);
  }

  private async complete({ state, pos }: CompletionContext) {
    const [from, words] = (await this.uses.complete(state.sliceDoc(0, pos))) ?? [0, []];
    return { from, options: words.map((word) => ({ label: word.trim(), apply: word })), filter: false };
  }
}

/** All kinds of model share their names. */
function defined([, kind, name]: RegExpMatchArray): string {
  return `${kind === "formula" || kind === "sort" ? kind : "model"} ${name ?? ""}`;
}

function isAfterWord({ state }: EditorView): boolean {
  const { head } = state.selection.main;
  return /[\p{L}\p{N}_'"\\]/u.test(state.sliceDoc(Math.max(head - 1, 0), head));
}

function diagnostic({ from, to, isError, message }: Problem): Diagnostic {
  return { from, to, severity: isError ? "error" : "warning", message };
}

function colours(language: Language, text: string) {
  const marks = new RangeSetBuilder<Decoration>();
  let offset = 0;
  for (const [meaning, piece] of language.highlight(text)) {
    if (meaning !== "code" && piece.trim() !== "") {
      marks.add(offset, offset + piece.length, Decoration.mark({ class: `as-${meaning}` }));
    }
    offset += piece.length;
  }
  return marks.finish();
}
