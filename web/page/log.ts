// The log of statements and answers. It is drawn a little at a time, so that no answer can freeze the page.

import { part } from "./dom";
import { drawEntry, type Entry } from "./entry";

const MOST_LINES = 12_000;
const MOST_LINES_AT_ONCE = 400;
const MOST_LINES_KEPT = 600;
/** In pixels. A lecture's step is shrunk to fit, but no further than this. */
const LEAST_LECTURE_TYPE = 16;

export class Log {
  private readonly view = part("log");
  private readonly scroller = part("scroller");
  private readonly entries: Entry[] = [];
  private readonly drawn = new Map<Entry, HTMLElement>();
  private lineCount = 0;
  private isDue = false;
  /** The log scrolls to its end, but not so far that this is lost from sight. */
  private anchor?: Entry;
  private isFollowing = true;
  private slide?: number;
  private hasSettled = false;

  constructor(run: (statement: string, topic?: string | null) => void) {
    this.view.addEventListener("click", ({ target, detail }) => {
      const pressed = (target as Element).closest("button");
      const statement = pressed?.dataset.statement;
      // The second click of a double one would land on the next menu.
      if (statement === undefined || detail > 1) return;
      if (statement.startsWith("move ")) enableMoves(this.view, false);
      const index = this.entries.findIndex((entry) => this.drawn.get(entry)?.contains(pressed));
      run(statement, this.entries.slice(0, index + 1).findLast(({ topic }) => topic)?.topic);
    });
    for (const event of ["wheel", "touchmove", "pointerdown"]) {
      this.scroller.addEventListener(event, () => (this.isFollowing = false), { passive: true });
    }
    new ResizeObserver(() => this.scroll()).observe(this.scroller);
  }

  /** How many characters fit on a line. */
  get columns(): number {
    // In a lecture the log is wide only over a game, and the next answer will not be.
    const { classList } = part("panes");
    const [ruler, isWide] = [part("ruler"), classList.contains("wide")];
    classList.remove("wide");
    const columns = (this.view.clientWidth * ruler.textContent.length) / ruler.offsetWidth;
    classList.toggle("wide", isWide);
    return Math.floor(columns) - 2;
  }

  get last(): Entry | undefined {
    return this.entries.at(-1);
  }

  add(entry: Entry): void {
    if (entry.lines.length === 0 && !entry.isTurn) return;
    if (entry.kind !== "answer") [this.anchor, this.isFollowing] = [entry, true];
    this.entries.push(entry);
    this.lineCount += entry.lines.length;
    if (this.lineCount > MOST_LINES) this.trim();
    this.drawSoon();
  }

  /** The entries after `entry`. */
  since(entry: Entry | undefined): Entry[] {
    return this.entries.slice(entry ? this.entries.lastIndexOf(entry) + 1 : 0);
  }

  /** The entries at the end that belong to a lecture's statement `slide`, or to a later one. */
  slidesFrom(slide: number): Entry[] {
    return this.since(this.entries.findLast((entry) => (entry.slide ?? -1) < slide));
  }

  takeBack(entries: Entry[]): void {
    const unwanted = new Set(entries);
    this.entries.splice(0, Infinity, ...this.entries.filter((entry) => !unwanted.has(entry)));
    this.remove(entries);
    [this.anchor, this.isFollowing] = [this.entries.findLast(({ kind }) => kind !== "answer"), true];
    this.drawSoon();
  }

  /** Only the latest menu can be clicked, and `slide` is brought into view whole if a lecture waits there. */
  settle(slide: number | undefined): void {
    this.slide = slide;
    this.isFollowing ||= slide !== undefined;
    this.hasSettled = true;
    this.draw();
  }

  /** The last lines but the `untrue` ones, to be shown again after a reload, and whether they are all. */
  recent(untrue: Entry[]): { log: Entry[]; isLogCut: boolean } {
    const [log, unwanted] = [[] as Entry[], new Set(untrue)];
    let room = MOST_LINES_KEPT;
    for (const entry of this.entries.filter((entry) => !unwanted.has(entry)).reverse()) {
      if (room <= 0) break;
      log.unshift({ ...entry, lines: entry.lines.slice(-room), whole: undefined });
      room -= entry.lines.length;
    }
    return { log, isLogCut: this.lineCount > MOST_LINES_KEPT || !part("trimmed").hidden };
  }

  private trim(): void {
    let [count, lines] = [0, 0];
    while (lines < MOST_LINES / 10) lines += this.entries[count++]?.lines.length ?? Infinity;
    this.remove(this.entries.splice(0, count));
    part("trimmed").hidden = false;
  }

  private remove(entries: Entry[]): void {
    for (const entry of entries) {
      this.lineCount -= entry.lines.length;
      this.drawn.get(entry)?.remove();
      this.drawn.delete(entry);
    }
  }

  private drawSoon(): void {
    if (this.isDue) return;
    this.isDue = true;
    this.view.dataset.drawing = "";
    setTimeout(() => this.draw());
  }

  private draw(): void {
    this.isDue = false;
    let lines = 0;
    for (const entry of this.entries.slice(this.drawn.size)) {
      if (lines > MOST_LINES_AT_ONCE) {
        this.drawSoon();
        break;
      }
      if (entry.isTurn) enableMoves(this.view, false);
      this.drawn.set(entry, this.view.appendChild(drawEntry(entry)));
      lines += entry.lines.length;
    }
    const isBehind = this.drawn.size < this.entries.length;
    this.view.toggleAttribute("data-drawing", isBehind);
    if (this.hasSettled && !isBehind) {
      const turn = this.entries.findLastIndex(({ isTurn }) => isTurn);
      this.entries.slice(Math.max(turn, 0)).forEach((later) => enableMoves(this.drawn.get(later), true));
      this.hasSettled = false;
    }
    this.scroll();
  }

  /** Makes the type small enough for all of the lecture's step to be seen. Says whether there is such a step. */
  private fitSlide(): boolean {
    this.view.style.fontSize = "";
    this.view.querySelectorAll(".slide").forEach((earlier) => earlier.classList.remove("slide"));
    const shown = this.slidesFrom(this.slide ?? Infinity).flatMap((entry) => this.drawn.get(entry) ?? []);
    shown.forEach((entry) => entry.classList.add("slide"));
    const [first] = shown;
    if (!first) return false;
    const height = () => this.view.offsetTop + this.view.offsetHeight - first.offsetTop + 8;
    const panes = part("panes");
    const room = panes.classList.contains("wide") ? panes.clientHeight / 8 : this.scroller.clientHeight;
    let size = parseFloat(getComputedStyle(this.view).fontSize);
    while (height() > room && size > LEAST_LECTURE_TYPE) {
      this.view.style.fontSize = `${String((size = Math.max(size - 1, LEAST_LECTURE_TYPE)))}px`;
    }
    panes.style.setProperty("--slide-height", `${String(height())}px`);
    if (this.isFollowing) this.scroller.scrollTop = first.offsetTop;
    return true;
  }

  scroll(): void {
    if (this.fitSlide() || !this.isFollowing || !this.anchor) return;
    const top = this.drawn.get(this.anchor)?.offsetTop ?? Infinity;
    // A menu is at the end of its answer, and is what the user needs next.
    this.scroller.scrollTop = Math.min(this.last?.isTurn ? Infinity : top - 8, this.scroller.scrollHeight);
  }
}

/** A number in an earlier menu would now mean another move. */
function enableMoves(within: HTMLElement | undefined, isEnabled: boolean): void {
  const moves = `button[data-statement^="move "]:${isEnabled ? "disabled" : "enabled"}`;
  within?.querySelectorAll<HTMLButtonElement>(moves).forEach((move) => (move.disabled = !isEnabled));
}
