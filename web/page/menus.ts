// The toolbar and its dialogs: examples, sharing, stored sessions and help.

import shipped from "embedded:sessions";
import { linkTo, pageWith } from "./documents";
import { button, byId, download, element, onClick, part } from "./dom";
import { openSheet } from "./opening";
import type { Shell } from "./shell";
import type { Heading } from "./storage";

const WELCOME = "welcome.fhml";
/** Some mail and chat programs cut a link that is longer. */
const LONGEST_SAFE_LINK = 8000;

const dialog = (name: string) => byId(`${name}-dialog`, HTMLDialogElement);

export function startMenus(shell: Shell): void {
  for (const each of document.querySelectorAll("dialog")) {
    each.querySelector(".close")?.addEventListener("click", () => each.close());
    each.addEventListener("click", ({ target }) => target === each && each.close());
  }
  for (const runner of document.querySelectorAll<HTMLElement>("[data-runs]")) {
    runner.onclick = () => {
      runner.closest("dialog")?.close();
      shell.prompt.focus();
      void shell.enter(runner.dataset.runs ?? "");
    };
  }
  const welcome = shipped.find(([name]) => name === WELCOME)?.[1] ?? "";
  onClick("welcome-example", () => shell.perform(WELCOME, welcome));
  part("examples-list").append(...shipped.map(([name, text]) => example(shell, name, text)));
  for (const id of ["examples", "welcome-examples"]) onClick(id, () => dialog("examples").showModal());
  onClick("share", () => share(shell));
  onClick("sessions", () => listSessions(shell));
  onClick("sessions-new", () => shell.store.switchTo());
  onClick("about", () => dialog("about").showModal());
}

/** A shipped session, under the first line of its opening comment. */
function example(shell: Shell, name: string, text: string): HTMLElement {
  const replay = (isStepped: boolean) => {
    dialog("examples").close();
    shell.prompt.focus();
    if (isStepped) shell.dressForLecture();
    const file = shell.language.quoted(name);
    if (name.startsWith("sheet") && !isStepped) openSheet(shell, file);
    else void shell.enter(`replay ${file}${isStepped ? " step" : ""}`);
  };
  const heading = element("strong", "", name.replace(/\.fhml$/, ""));
  const summary = element("span", "", /^\/\/ *(.*)/.exec(text)?.[1] ?? "");
  const stepper = button("", () => replay(true), "Step");
  stepper.ariaLabel = `Step through ${name}`;
  return element(
    "li",
    "",
    button("choice", () => replay(name.startsWith("lecture")), heading, summary),
    stepper,
  );
}

async function share(shell: Shell): Promise<void> {
  const script = await shell.session.ask("script");
  if (script === undefined) return;
  const [field, remark] = [byId("share-link", HTMLInputElement), part("share-remark")];
  field.value = await linkTo(script);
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
  onClick("share-page", () =>
    download("session.html", pageWith({ kind: "session", title: "shared", script })),
  );
  dialog("share").showModal();
}

async function listSessions(shell: Shell): Promise<void> {
  const headings = await shell.store.headings();
  part("sessions-list").replaceChildren(...headings.map((heading) => storedSession(shell, heading)));
  dialog("sessions").showModal();
}

function storedSession({ store }: Shell, { id, page, title, time }: Heading): HTMLElement {
  const when = new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
  const where = id === store.id ? ", open here" : page === store.page ? "" : ", from another page or link";
  const labels = [element("strong", "", title || "untitled"), element("span", "", when + where)];
  const choice = button("choice", () => store.switchTo(id), ...labels);
  choice.disabled = id === store.id;
  const row = element("li", "", choice);
  const forget = () => {
    if (!confirm(`Delete the session of ${when} for good?`)) return;
    store.forget(id);
    row.remove();
  };
  if (id !== store.id) row.append(button("", forget, "Delete"));
  return row;
}
