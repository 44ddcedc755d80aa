// The editor for models and scripts. CodeMirror edits; the core colours, completes and finds the errors.

import {
  acceptCompletion,
  autocompletion,
  type CompletionContext,
  startCompletion,
} from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { type Diagnostic, linter, lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState, RangeSetBuilder } from "@codemirror/state";
import { Decoration, EditorView, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { onClick, part } from "./dom";
import type { Language } from "./language";
import type { Problem } from "./protocol";

const PLACEHOLDER = `// Write models and scripts here. Ctrl-Enter runs them.
automaton door {
  initial shut
  shut -- open(any k) --> ajar(k)
}`;

/** A longer text is not looked through for errors until it is run. */
const LONGEST_EXAMINED = 200_000;

export interface EditorUses {
  /** Gives the errors and warnings that running `text` met. */
  run(text: string): Promise<Problem[]>;
  problems(text: string): Promise<Problem[] | undefined>;
  complete(typed: string): Promise<[number, string[]] | undefined>;
  changed(): void;
  leave(): void;
}

export class Editor {
  private readonly view: EditorView;
  /** The text that was run last, with what that found. */
  private ran?: { text: string; problems: Problem[] };

  constructor(
    text: string,
    language: Language,
    private readonly uses: EditorUses,
  ) {
    const extensions = [
      lineNumbers(),
      lintGutter(),
      history(),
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
        { key: "Tab", run: (view) => acceptCompletion(view) || (isAfterWord(view) && startCompletion(view)) },
        ...defaultKeymap,
        ...historyKeymap,
        ...searchKeymap,
        ...lintKeymap,
        { key: "Escape", run: () => (uses.leave(), true) },
      ]),
    ];
    this.view = new EditorView({ doc: text, extensions, parent: part("editor-text") });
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

  get isOpen(): boolean {
    return !part("editor").hidden;
  }

  set isOpen(isOpen: boolean) {
    part("editor").hidden = !isOpen;
    part("editor-toggle").ariaPressed = String(isOpen);
  }

  /** Puts `text` in the editor. What is there and has not run without an error stays, above it. */
  edit(text: string): void {
    const old = this.text;
    const hasRun = this.ran?.text === old && !this.ran.problems.some(({ isError }) => isError);
    const kept = hasRun || old.trim() === "" ? "" : `${old.trimEnd()}\n\n`;
    const found = old.indexOf(text);
    if (found < 0) {
      const changes = { from: 0, to: old.length, insert: `${kept}${text}\n` };
      this.view.dispatch({ changes, annotations: isolateHistory.of("full") });
      if (kept === "") this.ran = { text: this.text, problems: [] };
    }
    this.isOpen = true;
    this.view.dispatch({ selection: { anchor: found < 0 ? kept.length : found }, scrollIntoView: true });
    this.view.focus();
  }

  private async run(): Promise<void> {
    const text = this.text;
    if (text.trim() === "") return;
    const problems = await this.uses.run(text);
    this.ran = { text, problems };
    if (this.text !== text) return;
    this.view.dispatch(setDiagnostics(this.view.state, problems.map(diagnostic)));
    const error = problems.find(({ isError }) => isError);
    if (error) this.view.dispatch({ selection: { anchor: error.from }, scrollIntoView: true });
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

/** Elsewhere Tab moves the focus on. */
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
