// What stands above the prompt: the statements on offer, the progress of long work, and a lecture's buttons.

import { button, part } from "./dom";
import type { Status } from "./protocol";

/** Shorter work than this many milliseconds shows no progress. */
const MOMENT = 250;

/** The buttons that do not just say their statement. */
const LABELS: Record<string, string | undefined> = {
  stop: "leave",
  tutorial: "next page",
  exercise: "exercises",
};
/** These are meant to be clicked in quick succession. Any other's second click may land on its successor. */
const REPEATED = ["undo", "redo", "auto"];

export class Dock {
  private work?: { started: number; timer: number };
  private doing = "";
  private positions = 0;

  constructor(private readonly run: (statement: string) => void) {}

  show({ lecture, offers }: Status): void {
    const stepping = lecture?.keys ?? null;
    part("lecture").hidden = lecture === null;
    part("lecture-keys").textContent = stepping;
    for (const step of ["next", "rest", "leave"]) part(`lecture-${step}`).hidden = stepping === null;
    const row = part("offers");
    // A button that stays is kept, and keeps the focus.
    const old = new Map([...row.querySelectorAll("button")].map((offer) => [offer.title, offer]));
    const shown = stepping === null ? offers : [];
    old.forEach((offer, statement) => shown.includes(statement) || offer.remove());
    shown.forEach((statement, index) => {
      if (old.has(statement)) return;
      const run = ({ detail }: MouseEvent) =>
        (detail < 2 || REPEATED.includes(statement)) && this.run(statement);
      const offer = button("", run, LABELS[statement] ?? statement);
      offer.title = statement;
      row.insertBefore(offer, row.children[index] ?? null);
    });
  }

  progress(doing: string | undefined, positions = 0): void {
    [this.doing, this.positions] = [doing ?? "", positions];
    part("log").ariaBusy = String(doing !== undefined);
    if (doing !== undefined) {
      this.work ??= { started: performance.now(), timer: window.setInterval(() => this.tick(), MOMENT) };
      return;
    }
    clearInterval(this.work?.timer);
    this.work = undefined;
    part("busy").hidden = true;
  }

  private tick(): void {
    const seconds = Math.floor((performance.now() - (this.work?.started ?? 0)) / 1000);
    const positions = this.positions > 0 ? `${this.positions.toLocaleString("en")} positions, ` : "";
    part("busy-text").textContent = `${this.doing}… ${positions}${String(seconds)} s`;
    part("busy").hidden = false;
  }
}
