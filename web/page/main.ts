// Starts the page. It holds no logic of fhml's own: every word of an answer comes from the core.

import { type Handed, handedDocument, pageKey, unpacked } from "./documents";
import { alarm, onClick, part } from "./dom";
import { earlierWork, openHanded } from "./handed";
import { Language } from "./language";
import { startLooks } from "./looks";
import { startMenus } from "./menus";
import { acceptFiles } from "./opening";
import { startPanes } from "./panes";
import { startSharing } from "./sharing";
import { Shell } from "./shell";
import { Store } from "./storage";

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
  const earlier = handed && !store.found ? await earlierWork(store, handed) : undefined;
  const shell = new Shell(wasm, store, language);
  startMenus(shell);
  startSharing(shell);
  acceptFiles(shell);
  part("welcome").hidden = handed !== undefined;
  part("sheet-close").hidden = handed?.kind === "sheet";
  if (handed?.kind === "sheet") document.title = `${handed.title} · fhml`;
  if (handed && !store.found) void openHanded(shell, handed, earlier);
  else if (handed?.kind === "sheet" && shell.session.work.sheet === undefined)
    shell.sheet.open(`${handed.title}.fhml`);
  shell.prompt.focus();
}

startLooks();
startPanes();
onClick("alarm-close", () => (part("alarm").hidden = true));
addEventListener("hashchange", () => location.reload());
start().catch((error: unknown) => alarm(`fhml cannot start in this browser: ${String(error)}`));
