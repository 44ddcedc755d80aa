// Steering a stepped replay, with keys, a clicker or buttons.

import { isTyping, onClick } from "./dom";
import { type Entry, entryOf, type Log } from "./log";
import type { Prompt } from "./prompt";
import type { Reply, Step } from "./protocol";
import type { Options, Session } from "./session";

const KEYS: Record<string, Step | undefined> = {
  ArrowRight: "next",
  ArrowDown: "next",
  PageDown: "next",
  Enter: "next",
  " ": "next",
  ArrowLeft: "back",
  ArrowUp: "back",
  PageUp: "back",
  Backspace: "back",
  Escape: "leave",
};
/** In the prompt these start a statement. */
const LETTERS: Record<string, Step | undefined> = { b: "back", c: "rest", q: "leave" };

export class Lecture {
  /** Where the log ended before each step, so that going back takes the step off the screen. */
  private marks: (Entry | undefined)[] = [];

  constructor(
    private readonly session: Session,
    private readonly log: Log,
    prompt: Prompt,
    private readonly take: (step: Step, options: Options) => Promise<void>,
  ) {
    for (const step of ["back", "next", "rest", "leave"] as const) {
      onClick(`lecture-${step}`, () => this.step(step));
    }
    const onKey = (event: KeyboardEvent) => {
      const step = session.status.stepping === null ? undefined : askedBy(event, prompt);
      if (!step || (step === "leave" && session.isBusy && event.key === "Escape")) return;
      event.preventDefault();
      event.stopPropagation();
      void this.step(step);
    };
    document.addEventListener("keydown", onKey, { capture: true });
  }

  /** What is in the log now stays there. */
  interrupt(): void {
    this.marks = [];
  }

  private async step(step: Step): Promise<void> {
    let isRewound = false;
    const reply = (reply: Reply) => {
      if (step === "back" && !isRewound && this.marks.length > 0) {
        this.log.rewind(this.marks.pop());
        isRewound = true;
      }
      if (!isRewound || reply.isError) this.log.add(entryOf(reply));
    };
    const before = () => step === "next" && this.marks.push(this.log.last);
    await this.take(step, { before, reply });
  }
}

function askedBy({ key, target, ctrlKey, altKey, metaKey }: KeyboardEvent, prompt: Prompt): Step | undefined {
  if (ctrlKey || altKey || metaKey) return undefined;
  if (isTyping(target)) return prompt.isIdleAt(target) ? KEYS[key] : undefined;
  const pressesButton = target instanceof HTMLButtonElement && (key === "Enter" || key === " ");
  return pressesButton ? undefined : (KEYS[key] ?? LETTERS[key]);
}
