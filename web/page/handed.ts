// Opens what came with the page or its link: a session to replay, or a sheet to answer.

import type { Handed } from "./documents";
import { entryOf, note } from "./entry";
import type { Reply } from "./protocol";
import type { Shell } from "./shell";
import type { Store } from "./storage";
import type { Work } from "./work";

export const isHandout = (text: string) => text.startsWith("// fhml handout");

export function exercisesIn(script: string): string[] {
  return Array.from(
    script.matchAll(/^[ \t]*exercise[ \t]+("[^"\n]*"|[^\s"]+)\s*"/gm),
    ([, name]) => name ?? "",
  );
}

/** What the browser already has when `handed` is first opened. */
export interface EarlierWork {
  isAny: boolean;
  /** The latest work on another edition of the same sheet: one with its name or address, and an exercise of it. */
  onSheet?: Work;
}

export async function earlierWork(store: Store, { kind, title, script }: Handed): Promise<EarlierWork> {
  const [headings, wanted] = [await store.headings(), exercisesIn(script)];
  for (const { id, page } of kind === "sheet" ? headings.filter(({ page }) => page.includes("#")) : []) {
    const [[name, bytes] = []] = await store.files(id).catch(() => []);
    const text = new TextDecoder().decode(bytes);
    const isSame = name === `${title}.fhml` || page.startsWith(`${location.pathname}#`);
    if (isSame && isHandout(text) && exercisesIn(text).some((it) => wanted.includes(it))) {
      return { isAny: true, onSheet: await store.work(id) };
    }
  }
  return { isAny: headings.length > 0 };
}

export async function openHanded(shell: Shell, handed: Handed, earlier?: EarlierWork): Promise<void> {
  const name = `${handed.title}.fhml`;
  if (earlier?.isAny && !earlier.onSheet) {
    shell.log.add(note(["plain", "This opens as a session of its own. Your other work is under Sessions."]));
  }
  shell.session.addFiles(new Map([[name, new TextEncoder().encode(handed.script)]]));
  if (handed.draft) shell.editor.add(handed.draft);
  if (handed.kind === "sheet") await openSheet(shell, name, earlier?.onSheet);
  else await shell.enter(`replay ${shell.language.quoted(name)}`, { isUnasked: true });
}

/** The sheet itself shows its definitions, so the log does not. */
export async function openSheet(shell: Shell, file: string, earlier?: Work): Promise<void> {
  const reply = (reply: Reply) => reply.isDefinition || shell.log.add(entryOf(reply));
  shell.sheet.open(file);
  await shell.enter(`load ${shell.language.quoted(file)}`, { isUnasked: true, reply });
  if (earlier) await carryOver(shell, earlier);
  await shell.enter("exercise");
}

/** Gives the earlier answers again, so that each is marked by the sheet as it is now. */
async function carryOver(shell: Shell, { journal, draft, fields }: Work): Promise<void> {
  fields.forEach((text, name) => shell.session.work.fields.set(name, text));
  if (draft !== "") shell.editor.add(draft);
  const text = await shell.session.ask("answers", journal);
  if (!text) return;
  const reply = (reply: Reply) => reply.isError && shell.log.add(entryOf(reply));
  await shell.session.act({ kind: "enter", text }, { isUnasked: true, reply });
  if (shell.session.status.prompt !== "fhml")
    await shell.session.act({ kind: "enter", text: "stop" }, { reply });
  const remark =
    "This sheet has changed since you last had it open. Your answers are carried over, and marked again.";
  shell.log.add(note(["plain", `${remark} The earlier session is under Sessions.`]));
}
