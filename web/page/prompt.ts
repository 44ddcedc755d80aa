// The prompt: a plain text area over a coloured copy of its text, with history and completion.

import { button, byId, marked, part } from "./dom";
import type { Language } from "./language";
import { preferences } from "./preferences";

const MOST_HISTORY = 300;
const LONGEST_STORED = 4000;
const MOST_COMPLETIONS = 60;

export interface PromptUses {
  enter(text: string): void;
  complete(typed: string): Promise<[number, string[]] | undefined>;
  /** Ctrl-C was pressed with nothing to copy. */
  interrupt(): void;
  changed(): void;
}

export class Prompt {
  private readonly input = byId("command", HTMLTextAreaElement);
  private readonly completions = part("completions");
  private readonly history = preferences.list("history");
  /** Where the arrows have got to in the history, and what was typed before they left. */
  private recalled?: { index: number; draft: string };

  /** What Esc or Ctrl-C last cleared away. */
  private discarded = "";

  constructor(
    text: string,
    private readonly language: Language,
    private readonly uses: PromptUses,
  ) {
    this.input.addEventListener("keydown", (event) => {
      if (!event.isComposing && this.press(event)) event.preventDefault();
    });
    this.input.addEventListener("input", () => {
      this.recalled = undefined;
      this.replace(this.input.value);
    });
    this.input.disabled = false;
    this.input.value = text;
    this.redraw();
  }

  get text(): string {
    return this.input.value;
  }

  set word(word: string) {
    part("prompt-word").textContent = `${word}>`;
    part("prompt-word").className = `as-${word}`;
  }

  /** Whether `target` is the prompt, with nothing in it. */
  isIdleAt(target: EventTarget | null): boolean {
    return target === this.input && this.input.value === "";
  }

  /** Takes the focus, and with it the key that is being pressed. */
  takeKey(): void {
    this.input.focus();
  }

  /** On a touch screen, focus would bring up the keyboard over what the user wants to see. */
  focus(): void {
    if (!matchMedia("(pointer: coarse)").matches) this.input.focus();
  }

  /** Says whether the key has been dealt with. */
  private press({ key, shiftKey, ctrlKey, altKey, metaKey }: KeyboardEvent): boolean {
    const { value, selectionStart, selectionEnd } = this.input;
    if (key === "c" && ctrlKey && selectionStart === selectionEnd) {
      this.uses.interrupt();
      return this.discard();
    }
    if (key === "z" && (ctrlKey || metaKey) && value === "" && this.discarded !== "")
      return this.replace(this.discarded);
    if (shiftKey || altKey || ((ctrlKey || metaKey) && key !== "Enter")) return false;
    switch (key) {
      case "Enter":
        return (ctrlKey || metaKey || !this.language.wantsMore(value)) && this.submit();
      case "Tab":
        // In an empty prompt Tab moves on, so that the keyboard is never trapped here.
        if (value !== "") void this.complete();
        return value !== "";
      case "ArrowUp":
        return !value.slice(0, selectionStart).includes("\n") && this.recall(-1);
      case "ArrowDown":
        return !value.slice(selectionEnd).includes("\n") && this.recall(1);
      case "Escape":
        return value !== "" && (this.completions.hasChildNodes() ? this.replace(value) : this.discard());
      default:
        return false;
    }
  }

  private submit(): true {
    const text = this.input.value.trimEnd();
    this.remember(text);
    this.discarded = "";
    this.uses.enter(text);
    return this.replace("");
  }

  /** Undo brings the text back, and so does the history if it has several lines. */
  private discard(): true {
    const { value } = this.input;
    if (value.includes("\n")) this.remember(value.trimEnd());
    this.discarded = value || this.discarded;
    return this.replace("");
  }

  private remember(text: string): void {
    this.recalled = undefined;
    if (text === "" || text === this.history.at(-1)) return;
    this.history.push(text);
    if (text.length > LONGEST_STORED) return;
    preferences.set("history", JSON.stringify([...preferences.list("history"), text].slice(-MOST_HISTORY)));
  }

  private recall(direction: number): boolean {
    const { index, draft } = this.recalled ?? { index: this.history.length, draft: this.input.value };
    const wanted = index + direction;
    if (wanted < 0 || wanted > this.history.length) return false;
    this.recalled = { index: wanted, draft };
    return this.replace(this.history[wanted] ?? draft);
  }

  private async complete(): Promise<void> {
    const { value, selectionStart: cursor } = this.input;
    const [start, words] = (await this.uses.complete(value.slice(0, cursor))) ?? [0, []];
    if (this.input.value !== value || words.length === 0) return;
    const accept = (word: string) => {
      this.input.setRangeText(word, start, this.input.selectionStart, "end");
      this.input.focus();
      this.replace(this.input.value);
    };
    const common = words.reduce(commonStart);
    if (words.length === 1 || common.length > cursor - start) accept(common);
    if (words.length === 1) return;
    const choices = words
      .slice(0, MOST_COMPLETIONS)
      .map((word) => button("", () => accept(word), word.trim()));
    this.completions.replaceChildren(...choices, words.length > MOST_COMPLETIONS ? "…" : "");
  }

  private replace(text: string): true {
    if (this.input.value !== text) this.input.value = text;
    this.redraw();
    this.uses.changed();
    return true;
  }

  private redraw(): void {
    const { value } = this.input;
    const coloured = document.createDocumentFragment();
    this.language.highlight(value).forEach((piece) => coloured.append(marked(piece)));
    // The line end makes an empty last line count.
    part("coloured").replaceChildren(coloured, "\n");
    this.completions.replaceChildren();
    const missing = value.includes("\n") ? this.language.missing(value) : undefined;
    part("missing").textContent = missing === undefined ? "" : `${missing}; go on, or give up with Esc`;
  }
}

function commonStart(first: string, second: string): string {
  let length = 0;
  for (const character of first) {
    if (!second.startsWith(character, length)) break;
    length += character.length;
  }
  return first.slice(0, length);
}
