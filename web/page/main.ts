// Starts the page. It holds no logic of fhml's own: every word of an answer comes from the core.

import { type Handed, handedDocument, pageKey, unpacked } from "./documents";
import { onClick, part } from "./dom";
import { Language } from "./language";
import { note } from "./log";
import { startLooks } from "./looks";
import { startMenus } from "./menus";
import { acceptFiles, openHanded } from "./opening";
import { Shell } from "./shell";
import { Store } from "./storage";

function alarm(text: string): void {
  part("alarm-text").textContent = text;
  part("alarm").hidden = false;
}

async function readHanded(): Promise<Handed | undefined> {
  try {
    return await handedDocument();
  } catch {
    alarm("The session that came with this link or page is damaged. Was the link cut short?");
    return undefined;
  }
}

async function start(): Promise<void> {
  const handed = await readHanded();
  const opening = Store.open(pageKey(handed));
  const wasm = await unpacked(part("fhml-core").textContent);
  const [store, language] = await Promise.all([opening, Language.start(wasm)]);
  const shell = new Shell(wasm, store, language);
  startMenus(shell);
  acceptFiles(shell);
  part("welcome").hidden = handed !== undefined;
  if (handed?.kind === "sheet") document.title = `${handed.title} · fhml`;
  if (handed && !store.found) {
    if ((await store.headings()).length > 0) {
      shell.log.add(
        note(["plain", "This opens as a session of its own. Your other work is under Sessions."]),
      );
    }
    openHanded(shell, handed);
  }
  shell.prompt.focus();
}

startLooks();
onClick("alarm-close", () => (part("alarm").hidden = true));
addEventListener("hashchange", () => location.reload());
start().catch((error: unknown) => alarm(`fhml cannot start in this browser: ${String(error)}`));
