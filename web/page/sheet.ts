// An exercise sheet as a form. Each of its buttons types a statement, and the log has the answer.

import { button, element, marked, onClick, part } from "./dom";
import type { Editor } from "./editor";
import type { Question, Sheet } from "./protocol";
import type { Work } from "./work";

const STATES = { open: "not answered", right: "solved", wrong: "not right yet" };

export interface SheetUses {
  read(file: string): Promise<Sheet | undefined>;
  enter(text: string): Promise<unknown>;
  changed(): void;
}

export class SheetView {
  title = "";
  /** What the elements were made from, but for what answering changes. */
  private outline = "";
  private updates: ((questions: Question[]) => void)[] = [];

  constructor(
    private readonly work: Work,
    private readonly editor: Editor,
    private readonly uses: SheetUses,
  ) {
    part("sheet").hidden = work.sheet === undefined;
    onClick("sheet-submit", () => this.enter("submit"));
    onClick("sheet-close", () => this.close());
  }

  /** Shows the sheet in `file`, once that has been loaded. */
  open(file: string): void {
    [this.work.sheet, part("sheet").hidden, this.editor.isOpen] = [file, false, false];
    part("sheet-paper").scrollTop = 0;
  }

  close(): void {
    if (this.work.sheet === undefined) return;
    [this.work.sheet, part("sheet").hidden] = [undefined, true];
    this.uses.changed();
  }

  async refresh(): Promise<void> {
    const file = this.work.sheet;
    const sheet = file === undefined ? undefined : await this.uses.read(file);
    if (file === undefined || !sheet) return;
    const questions = sheet.parts.filter((it) => it.kind === "question");
    const outline = JSON.stringify([
      file,
      sheet.parts.map((it) => (it.kind === "question" ? [it.name, it.text] : it)),
    ]);
    if (outline !== this.outline) {
      [this.outline, this.updates] = [outline, []];
      part("sheet-title").textContent = this.title = sheet.title ?? file.replace(/^.*\/|\.fhml$/g, "");
      part("sheet-parts").replaceChildren(...sheet.parts.map((it) => this.draw(it)));
      this.uses.changed();
    }
    this.updates.forEach((update) => update(questions));
    const count = (state: Question["state"]) => questions.filter((it) => it.state === state).length;
    part("sheet-progress").textContent = `${String(count("right"))} of ${String(questions.length)} solved`;
  }

  /** On a narrow screen the log is under the sheet. */
  private async enter(text: string): Promise<void> {
    await this.uses.enter(text);
    part(this.editor.isOpen && text.startsWith("edit ") ? "editor" : "shell").scrollIntoView({
      block: "nearest",
    });
  }

  private draw(it: Sheet["parts"][number]): HTMLElement {
    if (it.kind === "question") return this.card(it);
    if (it.kind === "text")
      return element("p", "text", ...it.lines.flatMap(({ pieces }) => [...pieces.map(marked), "\n"]));
    const show = () => {
      this.editor.isOpen = false;
      return this.enter(`show ${it.name}`);
    };
    return button("definition", show, "Show ", element("code", "", it.name));
  }

  private card(first: Question): HTMLElement {
    let question = first;
    const { name, text, points, queries, hasHints } = first;
    const state = element("span", "state");
    const form = element("form", "", ...this.answering(first));
    form.onsubmit = (event) => {
      event.preventDefault();
      void this.answer(question, new FormData(form, event.submitter).getAll("answer") as string[]);
    };
    if (hasHints)
      form.append(
        button("", () => this.enter(question.isCurrent ? "hint" : `exercise ${name}; hint`), "Hint"),
      );
    const details = () => {
      // The editor would hide the picture.
      if (first.task !== "model") this.editor.isOpen = false;
      return this.enter(`exercise ${name}`);
    };
    form.append(button("", details, "Details"));
    const card = element(
      "article",
      "question",
      element("h3", "", element("strong", "", name), element("span", "points", points), state),
      element("p", "", ...text.map(marked)),
      ...queries.map((query) => element("p", "", element("code", "", query))),
      form,
    );
    card.ariaLabel = `Exercise ${name}`;
    this.updates.push((questions) => {
      const earlier = question;
      question = questions.find((it) => it.name === name) ?? question;
      [state.textContent, state.className] = [STATES[question.state], `state ${question.state}`];
      card.classList.toggle("current", question.isCurrent);
      if (earlier === question || earlier.given !== question.given) this.showGiven(form, question);
      const list = form.querySelector("select");
      if (list) listModels(list, question);
    });
    return card;
  }

  /** The controls that give an answer. Those that hold a part of it are called `answer`. */
  private answering({ name, task, choices, toRepair }: Question): HTMLElement[] {
    const submit = (label: string, value?: string) =>
      Object.assign(
        element("button", value === "holds" || value === "fails" ? "" : "primary", label),
        value && { name: "answer", value },
      );
    const input = (type: string, value: string) =>
      Object.assign(element("input", ""), { type, value, name: "answer" });
    switch (task) {
      case "verdict":
        return [submit("It holds", "holds"), submit("It fails", "fails")];
      case "game":
        return [submit("Play", "play")];
      case "states":
        return [
          ...choices.map((state) =>
            element("label", "", input("checkbox", state), element("code", "", state)),
          ),
          submit("Check"),
        ];
      case "model": {
        const edit = () => (toRepair === null ? this.editor.add("") : this.enter(`edit ${toRepair}`));
        const list = Object.assign(element("select", ""), {
          name: "answer",
          ariaLabel: `Your model for ${name}`,
        });
        return [
          button("", edit, toRepair === null ? "Write a model" : "Edit the model"),
          list,
          submit("Check"),
        ];
      }
      case "formula": {
        const field = input("text", this.work.fields.get(name) ?? "");
        Object.assign(field, {
          ariaLabel: `Your formula for ${name}`,
          placeholder: "your formula",
          required: true,
        });
        Object.assign(field, { spellcheck: false, autocapitalize: "off", autocomplete: "off" });
        field.oninput = () => {
          this.work.fields.set(name, field.value);
          this.uses.changed();
        };
        return [field, submit("Check")];
      }
    }
  }

  /** An answer that was given at the prompt, or before a reload, shows in the form too. */
  private showGiven(form: HTMLFormElement, { name, given }: Question): void {
    const listed = given?.slice(1, -1).split(", ") ?? [];
    for (const control of form.querySelectorAll<HTMLInputElement>("[name=answer]")) {
      if (control.type === "checkbox") control.checked = listed.includes(control.value);
      else if (control.type === "text" && !this.work.fields.has(name)) control.value = given ?? "";
      else if (control.matches("button:not(.primary)")) control.ariaPressed = String(control.value === given);
    }
  }

  private async answer({ name, task }: Question, values: string[]): Promise<void> {
    // The student means the model as it stands in the editor.
    if (task === "model" && !this.editor.isSettled && !(await this.editor.run())) return;
    if (task !== "model") this.editor.isOpen = false;
    await this.enter(`answer ${name}: ${task === "states" ? `{${values.join(", ")}}` : values.join("")}`);
  }
}

/** The choice stays, unless a new model has come, which is most likely the answer. */
function listModels(list: HTMLSelectElement, { choices, given, toRepair }: Question): void {
  const known = [...list.options].map(({ value }) => value);
  const added = known.length > 0 ? choices.findLast((model) => !known.includes(model)) : (given ?? toRepair);
  const chosen = added ?? list.value;
  list.replaceChildren(...choices.map((model) => new Option(model, model, false, model === chosen)));
}
