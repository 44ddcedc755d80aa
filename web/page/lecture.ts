// Steering a stepped replay, with keys, a clicker or buttons.

import { isTyping, onClick, part } from "./dom";
import type { Prompt } from "./prompt";
import type { Step } from "./protocol";
import type { Session } from "./session";

/** A clicker sends these, and they step wherever the focus is. */
const CLICKER: Record<string, Step | undefined> = { PageDown: "next", PageUp: "back" };
const KEYS: Record<string, Step | undefined> = {
  ArrowRight: "next",
  ArrowDown: "next",
  Enter: "next",
  " ": "next",
  ArrowLeft: "back",
  ArrowUp: "back",
  Backspace: "back",
  Escape: "leave",
};
/** These lead back into a lecture that has been left, or has ended. */
const RETURNING = ["ArrowLeft", "PageUp"];

export function steerLecture(session: Session, prompt: Prompt, take: (step: Step) => void): void {
  for (const step of ["back", "next", "rest", "leave"] as const) onClick(`lecture-${step}`, () => take(step));
  // Space and Enter must go on stepping, and not press again what was last clicked.
  part("stage").addEventListener("click", ({ detail }) => {
    if (detail > 0 && session.status.lecture?.keys) part("lecture-next").focus();
  });
  const onKey = (event: KeyboardEvent) => {
    const [{ lecture }, { key, target }] = [session.status, event];
    if (!lecture || event.ctrlKey || event.altKey || event.metaKey) return;
    if (key === "Escape" && (session.isBusy || part("stage").matches(".filled"))) return;
    const step = askedBy(event, prompt);
    if (step && (lecture.keys !== null || (RETURNING.includes(key) && prompt.isIdleAt(target)))) {
      event.preventDefault();
      event.stopPropagation();
      take(step);
    } else if (lecture.keys !== null && /^\p{L}$/u.test(key) && !isTyping(target)) prompt.takeKey();
  };
  document.addEventListener("keydown", onKey, { capture: true });
}

function askedBy({ key, target }: KeyboardEvent, prompt: Prompt): Step | undefined {
  if (target instanceof Element && target.closest("dialog")) return undefined;
  if (isTyping(target)) return CLICKER[key] ?? (prompt.isIdleAt(target) ? KEYS[key] : undefined);
  const pressesButton = target instanceof HTMLButtonElement && (key === "Enter" || key === " ");
  return pressesButton ? undefined : (CLICKER[key] ?? KEYS[key] ?? (key === "q" ? "leave" : undefined));
}
