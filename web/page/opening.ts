// Files that are dropped, picked or handed out with the page.

import type { Handed } from "./documents";
import { byId, onClick, part } from "./dom";
import { note } from "./log";
import type { Files } from "./protocol";
import type { Shell } from "./shell";

/** The core refuses far smaller files with its own words; this only spares the tab from holding one. */
const MOST_BYTES = 256 << 20;

const isScript = (name: string) => /\.fhml$/i.test(name);

export function acceptFiles(shell: Shell): void {
  const picker = byId("picker", HTMLInputElement);
  let isStepped = false;
  const pick = (steps: boolean) => {
    isStepped = steps;
    picker.click();
  };
  onClick("open", () => pick(false));
  onClick("open-lecture", () => {
    byId("examples-dialog", HTMLDialogElement).close();
    pick(true);
  });
  picker.onchange = () => {
    void openFiles(shell, [...(picker.files ?? [])], isStepped);
    [picker.value, isStepped] = ["", false];
  };

  const hasFiles = (event: DragEvent) => event.dataTransfer?.types.includes("Files") === true;
  const onDragOver = (event: DragEvent) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    part("dropping").hidden = false;
  };
  const onDrop = (event: DragEvent) => {
    part("dropping").hidden = true;
    if (!hasFiles(event)) return;
    // The editor would otherwise take the file as text.
    event.preventDefault();
    event.stopPropagation();
    void openFiles(shell, [...(event.dataTransfer?.files ?? [])], false);
  };
  addEventListener("dragover", onDragOver, { capture: true });
  addEventListener("dragleave", ({ relatedTarget }) => relatedTarget ?? (part("dropping").hidden = true));
  addEventListener("drop", onDrop, { capture: true });
}

/** Scripts are replayed, and load what came with them. Without a script, each file is loaded. */
async function openFiles(shell: Shell, chosen: File[], isStepped: boolean): Promise<void> {
  const files: Files = new Map();
  for (const file of chosen) {
    const bytes = file.size > MOST_BYTES ? undefined : await file.arrayBuffer().catch(() => undefined);
    const fault =
      file.size > MOST_BYTES ? "is too large to read" : "cannot be read; if it is a folder, drop its files";
    if (bytes) files.set(file.name, new Uint8Array(bytes));
    else shell.log.add(note(["error", "error: "], ["plain", `\`${file.name}\` ${fault}`]));
  }
  shell.session.addFiles(files);
  if (isStepped) shell.dressForLecture();
  const [names, step] = [[...files.keys()], isStepped ? " step" : ""];
  const scripts = isStepped
    ? names.slice(0, 1).map((first) => names.find(isScript) ?? first)
    : names.filter(isScript);
  for (const name of scripts) void shell.enter(`replay ${shell.language.quoted(name)}${step}`);
  if (scripts.length === 0) names.forEach((name) => void shell.enter(`load ${shell.language.quoted(name)}`));
}

export function openHanded(shell: Shell, { kind, title, script }: Handed): void {
  const name = `${title}.fhml`;
  shell.session.addFiles(new Map([[name, new TextEncoder().encode(script)]]));
  const file = shell.language.quoted(name);
  if (kind === "sheet") {
    shell.log.add({ kind: "note", lines: preface(script).map((line) => ({ pieces: [["plain", line]] })) });
    openSheet(shell, file);
  } else void shell.enter(`replay ${file}`, { isUnasked: true });
}

/** The comments that a handout starts with, under its heading. `load` would not show them. */
function preface(script: string): string[] {
  const lines = script.split("\n").slice(1);
  const end = lines.findIndex((line) => line !== "" && !line.startsWith("//"));
  // Those straight above the first statement are about that.
  return lines.slice(0, Math.max(lines.lastIndexOf("", end), 0)).map((line) => line.replace(/^\/\/ ?/, ""));
}

export function openSheet(shell: Shell, file: string): void {
  for (const statement of [`load ${file}`, "exercise"]) void shell.enter(statement, { isUnasked: true });
}
