// The log of statements and answers. It is drawn a little at a time, so that no answer can freeze the page.

import { button, download, element, marked, part } from "./dom";
import type { Line, Piece, Reply } from "./protocol";

export interface Entry {
  /** A `note` is the page's own remark. */
  kind: "statement" | "answer" | "note";
  lines: Line[];
  isTurn?: boolean;
  whole?: Blob;
}

const MOST_LINES = 12_000;
const MOST_LINES_AT_ONCE = 400;
const MOST_LINES_KEPT = 600;
const MOST_LINES_ECHOED = 40;
const MOST_CHARACTERS_ECHOED = 4000;

export function entryOf({ isCue, lines, isTurn, whole }: Reply): Entry {
  // A rule stands above each statement, in the place of an empty line.
  if (isCue) return { kind: "statement", lines: lines.slice(lines[0]?.pieces.length === 0 ? 1 : 0), whole };
  return { kind: "answer", lines, isTurn, whole };
}

export function note(...pieces: Piece[]): Entry {
  return { kind: "note", lines: [{ pieces }] };
}

/** `text` after its prompt, or the start of a long one. */
export function echo(prompt: string, text: string, highlight: (text: string) => Piece[]): Entry {
  const shown = text.slice(0, MOST_CHARACTERS_ECHOED).split("\n", MOST_LINES_ECHOED).join("\n");
  const pieces: Piece[] = [["strong", `${prompt}> `], ...highlight(shown)];
  if (shown.length < text.length) pieces.push(["faint", " …"]);
  return { kind: "statement", lines: [{ pieces }] };
}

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

  constructor(run: (statement: string) => void) {
    this.view.addEventListener("click", ({ target }) => {
      const statement = (target as Element).closest("button")?.dataset.statement;
      if (statement !== undefined) run(statement);
    });
    for (const event of ["wheel", "touchmove", "pointerdown"]) {
      this.scroller.addEventListener(event, () => (this.isFollowing = false), { passive: true });
    }
    new ResizeObserver(() => this.scroll()).observe(this.scroller);
  }

  /** How many characters fit on a line. */
  get columns(): number {
    const ruler = part("ruler");
    return Math.floor((this.view.clientWidth * ruler.textContent.length) / ruler.offsetWidth) - 2;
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

  /** Takes back all that came after `entry`. */
  rewind(entry: Entry | undefined): void {
    while (this.last && this.last !== entry) this.remove(this.entries.splice(-1));
    [this.anchor, this.isFollowing] = [this.entries.findLast(({ kind }) => kind !== "answer"), true];
    const turn = this.entries.findLastIndex(({ isTurn }) => isTurn);
    this.entries.slice(Math.max(turn, 0)).forEach((later) => enableMoves(this.drawn.get(later), true));
    this.scroll();
  }

  /** The latest entries, to be shown again after a reload. */
  recent(): Entry[] {
    let lines = 0;
    const start = this.entries.findLastIndex((entry) => (lines += entry.lines.length) > MOST_LINES_KEPT);
    return this.entries.slice(start + 1).map((entry) => ({ ...entry, whole: undefined }));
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
    this.view.toggleAttribute("data-drawing", this.drawn.size < this.entries.length);
    this.scroll();
  }

  private scroll(): void {
    if (!this.isFollowing || !this.anchor) return;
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

function drawEntry({ kind, lines, whole }: Entry): HTMLElement {
  const rows = lines.map(({ pieces }) => element("div", "line", ...drawPieces(pieces), "\n"));
  const entry = element("div", `entry ${kind}`, ...rows);
  if (lines.some(({ branch }) => branch)) makeFoldable(entry, lines, rows);
  if (whole) {
    const save = button("run", () => download("answer.txt", whole), "Download all of it");
    entry.append(element("div", "line as-faint", "The rest of this answer is too long to show. ", save));
  }
  return entry;
}

/** Neighbours that stand for the same statement become one button. */
function drawPieces(pieces: Piece[]): (Node | string)[] {
  const nodes: (Node | string)[] = [];
  let open: HTMLButtonElement | undefined;
  for (const [index, piece] of pieces.entries()) {
    // The padding between two cells of one move belongs to it.
    const isPadding = piece[1].trim() === "" && pieces[index + 1]?.[2] === open?.dataset.statement;
    const statement: string | undefined = isPadding ? open?.dataset.statement : piece[2];
    if (statement === undefined) open = undefined;
    else if (statement !== open?.dataset.statement) {
      open = element("button", "run");
      open.dataset.statement = open.title = statement;
      nodes.push(open);
    }
    if (open) open.append(marked(piece));
    else nodes.push(marked(piece));
  }
  return nodes;
}

function makeFoldable(entry: HTMLElement, lines: Line[], rows: HTMLElement[]): void {
  const parents = new Map(lines.flatMap(({ branch }) => (branch ? [branch] : [])));
  const [unmarked, folded] = [new Set(parents.values()), new Set<number | null>()];
  const isHidden = (node: number): boolean => {
    const parent = parents.get(node) ?? null;
    return parent !== null && parent !== node && (folded.has(parent) || isHidden(parent));
  };
  const toggle = (node: number, handle: HTMLElement) => {
    if (!folded.delete(node)) folded.add(node);
    handle.ariaExpanded = String(!folded.has(node));
    rows.forEach((row, index) => (row.hidden = isHidden(lines[index]?.branch?.[0] ?? -1)));
  };
  entry.classList.add("tree");
  lines.forEach(({ branch }, index) => {
    if (!branch || !unmarked.delete(branch[0])) return;
    const handle = button("fold", () => toggle(branch[0], handle));
    [handle.ariaLabel, handle.ariaExpanded] = [`Fold claim ${String(branch[0])}`, "true"];
    rows[index]?.prepend(handle);
  });
}
