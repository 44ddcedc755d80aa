// The toolbar and its dialogs: examples, stored sessions and help.

import { examples } from "./documents";
import { button, byId, confirmed, element, onClick, part } from "./dom";
import { EXAMPLES } from "./folder";
import { exercisesIn, openSheet } from "./handed";
import type { Shell } from "./shell";
import { type Heading, openSessions } from "./storage";

const WELCOME = "welcome.fhml";

const dialog = (name: string) => byId(`${name}-dialog`, HTMLDialogElement);

export function startMenus(shell: Shell): void {
  for (const each of document.querySelectorAll("dialog")) {
    each.querySelector(".close")?.addEventListener("click", () => each.close());
    each.addEventListener("click", ({ target }) => target === each && each.close());
  }
  for (const runner of document.querySelectorAll<HTMLElement>("[data-runs]")) {
    runner.onclick = ({ detail }) => {
      if (detail > 1) return;
      runner.closest("dialog")?.close();
      shell.prompt.focus();
      void shell.enter(runner.dataset.runs ?? "");
    };
  }
  const welcome = examples.get(WELCOME) ?? "";
  onClick("welcome-example", async () => (await mayRun(shell, welcome)) && shell.perform(WELCOME, welcome));
  part("examples-list").append(...Array.from(examples, ([name, text]) => example(shell, name, text)));
  for (const id of ["examples", "welcome-examples"]) onClick(id, () => dialog("examples").showModal());
  onClick("sessions", () => listSessions(shell));
  onClick("sessions-new", () => shell.store.switchTo());
  onClick("about", () => dialog("about").showModal());
}

/** An example asks before it replaces a definition of the user's own. */
async function mayRun({ session }: Shell, script: string): Promise<boolean> {
  const replaced = await session.ask("replaced", script);
  const own = replaced?.filter(([, text]) => ![...examples.values()].some((it) => it.includes(text))) ?? [];
  const names = own.map(([name]) => name).join(", ");
  return own.length === 0
    ? replaced !== undefined
    : confirmed(`This example would replace your own ${names}.`, "Replace");
}

/** A shipped session, under the first line of its opening comment. */
function example(shell: Shell, name: string, text: string): HTMLElement {
  const replay = async (isStepped: boolean) => {
    dialog("examples").close();
    if (!(await mayRun(shell, text))) return;
    shell.prompt.focus();
    if (isStepped) shell.dressForLecture();
    const file = shell.session.files.has(name) ? EXAMPLES + name : name;
    if (exercisesIn(text).length > 0 && !isStepped) await openSheet(shell, file);
    else await shell.enter(`replay ${shell.language.quoted(file)}${isStepped ? " step" : ""}`);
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

async function listSessions(shell: Shell): Promise<void> {
  const [headings, open] = await Promise.all([shell.store.headings(), openSessions()]);
  const rows = headings.map((heading) => storedSession(shell, heading, open.includes(heading.id)));
  part("sessions-list").replaceChildren(...rows);
  dialog("sessions").showModal();
}

function storedSession({ store }: Shell, { id, page, title, latest, time }: Heading, isOpen: boolean) {
  const when = new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "medium" });
  const details = [
    when,
    id === store.id ? "open here" : isOpen && "open in another tab",
    page !== store.page && "from another page or link",
    latest && `last: ${latest}`,
  ];
  const labels = [
    element("strong", "", title || "no definitions"),
    element("span", "", details.filter(Boolean).join(", ")),
  ];
  const choice = button("choice", () => store.switchTo(id), ...labels);
  choice.disabled = id === store.id;
  const row = element("li", "", choice);
  const forget = async () => {
    const warning = (await openSessions()).includes(id)
      ? "This session is open in another tab, which will store it again if you go on there. "
      : "";
    if (!(await confirmed(`${warning}Delete the session of ${when} for good?`, "Delete for good"))) return;
    store.forget(id);
    row.remove();
  };
  if (id !== store.id) row.append(button("", forget, "Delete"));
  return row;
}
