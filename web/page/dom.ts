// Small helpers for the document. Text only ever enters it as text nodes, never as markup.

import type { Piece } from "./protocol";

const TAKES_KEYS = 'textarea, input:not([type="range"]), select, dialog, .cm-editor';

export function byId<T extends HTMLElement>(id: string, kind: new () => T): T {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no ${kind.name} called ${id}`);
  return found;
}

export const part = (id: string) => byId(id, HTMLElement);

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

export function button(
  className: string,
  onClick: (event: MouseEvent) => unknown,
  ...children: (Node | string)[]
) {
  const made = element("button", className, ...children);
  made.type = "button";
  made.onclick = onClick;
  return made;
}

export function onClick(id: string, handler: () => unknown): void {
  part(id).onclick = handler;
}

export function marked([meaning, text]: Piece): Node | string {
  return meaning === "plain" ? text : element("span", `as-${meaning}`, text);
}

export function download(name: string, contents: BlobPart): void {
  const link = element("a", "");
  link.href = URL.createObjectURL(new Blob([contents], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** Whether keys that are pressed at `target` are meant for its text. */
export function isTyping(target: EventTarget | null): boolean {
  return target instanceof Element && target.closest(TAKES_KEYS) !== null;
}

export function alarm(text: string): void {
  part("alarm-text").textContent = text;
  part("alarm").hidden = false;
}

/** Asks before something that loses work, and says whether the user chose `deed`. */
export function confirmed(question: string, deed: string): Promise<boolean> {
  const dialog = byId("confirm-dialog", HTMLDialogElement);
  [part("confirm-question").textContent, part("confirm-deed").textContent] = [question, deed];
  return new Promise((resolve) => {
    onClick("confirm-deed", () => {
      resolve(true);
      dialog.close();
    });
    dialog.onclose = () => resolve(false);
    dialog.showModal();
  });
}
