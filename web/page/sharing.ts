// The Share dialog: a link, a saved page, or a page for students.

import { type Handed, linkTo, pageWith } from "./documents";
import { byId, download, onClick, part } from "./dom";
import { exercisesIn } from "./handed";
import type { Shell } from "./shell";

/** Some mail and chat programs cut a link that is longer. */
const LONGEST_SAFE_LINK = 8000;

const hasSolutions = (script: string) =>
  exercisesIn(script).length > 0 && /(^|[{;])\s*(solution|sealed)\b/m.test(script);

export function startSharing(shell: Shell): void {
  onClick("share", () => share(shell));
}

async function share(shell: Shell): Promise<void> {
  const script = await shell.session.ask("script");
  if (script === undefined) return;
  const handed: Handed = { kind: "session", title: "shared", script, draft: shell.editor.text || undefined };
  const dialog = byId("share-dialog", HTMLDialogElement);
  const [field, remark] = [byId("share-link", HTMLInputElement), part("share-remark")];
  field.value = await linkTo(handed);
  if (location.protocol === "file:") {
    remark.textContent =
      "This page is on your own disk, so the link works only here. For others, save a page.";
  } else if (field.value.length > LONGEST_SAFE_LINK) {
    remark.textContent = "This link is long, and some programs would cut it. A saved page is safer.";
  } else remark.textContent = "";
  onClick("share-copy", async () => {
    field.select();
    try {
      await navigator.clipboard.writeText(field.value);
      remark.textContent = "Copied.";
    } catch {
      remark.textContent = "The browser does not let the page copy. The link is selected: press Ctrl-C.";
    }
  });
  onClick("share-page", () => download("session.html", pageWith(handed)));
  const texts = [script, shell.editor.text];
  part("share-solutions").hidden = !texts.some(hasSolutions);
  part("share-sheet").hidden = texts.every((text) => exercisesIn(text).length === 0);
  onClick("share-handout", () => {
    dialog.close();
    handOut(shell, script);
  });
  dialog.showModal();
}

/** The sheet is the editor's text, the one that is open, the latest file with exercises, or else the session. */
function handOut(shell: Shell, script: string): void {
  const { session, editor, language } = shell;
  const isSheet = (text: string) => exercisesIn(text).length > 0 && !text.startsWith("// fhml ");
  const opened = [...session.files].findLast(
    ([name, bytes]) => name.endsWith(".fhml") && isSheet(new TextDecoder().decode(bytes)),
  );
  let file = isSheet(editor.text) ? undefined : (session.work.sheet ?? opened?.[0]);
  if (file === undefined) {
    file = "exercises.fhml";
    session.addFiles(
      new Map([[file, new TextEncoder().encode(isSheet(editor.text) ? editor.text : script)]]),
    );
  }
  const page = `${file.replace(/^.*\/|\.fhml$/g, "")}.html`;
  void shell.enter(`handout ${language.quoted(file)} ${language.quoted(page)}`);
}
