// Files that are dropped or picked.

import { byId, onClick, part } from "./dom";
import { note } from "./entry";
import { isHandout, openSheet } from "./handed";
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
  const files = await read(shell, chosen);
  shell.session.addFiles(files);
  if (isStepped) shell.dressForLecture();
  const [names, step] = [[...files.keys()], isStepped ? " step" : ""];
  const scripts = isStepped
    ? names.slice(0, 1).map((first) => names.find(isScript) ?? first)
    : names.filter(isScript);
  for (const name of scripts) {
    const start = new TextDecoder().decode(files.get(name)?.subarray(0, 100));
    if (isHandout(start) && !isStepped) void openSheet(shell, name);
    else void shell.enter(`replay ${shell.language.quoted(name)}${step}`);
  }
  if (scripts.length === 0) names.forEach((name) => void shell.enter(`load ${shell.language.quoted(name)}`));
}

/** Of two files with one name, the second gets another. A file that takes the place of an earlier one says so. */
async function read({ log, session }: Shell, chosen: File[]): Promise<Files> {
  const files: Files = new Map();
  for (const file of chosen) {
    const buffer = file.size > MOST_BYTES ? undefined : await file.arrayBuffer().catch(() => undefined);
    if (!buffer) {
      const fault =
        file.size > MOST_BYTES ? "is too large to read" : "cannot be read; if it is a folder, drop its files";
      log.add(note(["error", "error: "], ["plain", `\`${file.name}\` ${fault}`]));
      continue;
    }
    let name = file.name;
    for (let number = 2; files.has(name); number++)
      name = file.name.replace(/(\.[^.]*)?$/, `_${String(number)}$1`);
    const [bytes, earlier] = [new Uint8Array(buffer), session.files.get(name)];
    if (name !== file.name) {
      log.add(note(["plain", `Two files are called \`${file.name}\`. The later one is \`${name}\` here.`]));
    }
    if (
      earlier &&
      (earlier.length !== bytes.length || earlier.some((byte, index) => byte !== bytes[index]))
    ) {
      log.add(note(["plain", `\`${name}\` replaces the earlier file of that name.`]));
    }
    files.set(name, bytes);
  }
  return files;
}
