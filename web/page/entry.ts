// One statement, answer or note of the log, as data and as elements.

import { button, download, element, marked } from "./dom";
import type { Line, Piece, Reply } from "./protocol";

export interface Entry {
  /** A `note` is the page's own remark. */
  kind: "statement" | "answer" | "note";
  lines: Line[];
  isTurn?: boolean;
  isError?: boolean;
  /** The query that its buttons are about. */
  topic?: string | null;
  /** The number of the lecture's statement that it belongs to. */
  slide?: number;
  whole?: Blob;
  json?: string | null;
}

const MOST_LINES_ECHOED = 40;
const MOST_CHARACTERS_ECHOED = 4000;

export function entryOf({ isCue, lines, isTurn, isError, topic, whole, json }: Reply): Entry {
  // A rule stands above each statement, in the place of an empty line.
  if (isCue) return { kind: "statement", lines: lines.slice(lines[0]?.pieces.length === 0 ? 1 : 0), whole };
  return { kind: "answer", lines, isTurn, isError, topic, whole, json };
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

export function drawEntry({ kind, lines, whole, json }: Entry): HTMLElement {
  const rows = lines.map(({ pieces }) => element("div", "line", ...drawPieces(pieces), "\n"));
  // An underline means nothing unless it stays under its text.
  rows.forEach((row, index) => {
    if (/^[ |]*\^+( |\n)/.test(row.textContent))
      [rows[index - 1], row].forEach((it) => it?.classList.add("rigid"));
  });
  const entry = element("div", `entry ${kind}`, ...rows);
  if (lines.some(({ branch }) => branch)) makeFoldable(entry, lines, rows);
  for (const offer of json ? entry.querySelectorAll(".as-json") : []) {
    offer.replaceWith(button("run", () => download("answer.json", json ?? ""), offer.textContent));
  }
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
