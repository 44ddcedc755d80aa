// The panel beside the log: the pictures, the formula, and the buttons that step through a run or the stages.

import { byId, marked, onClick, part } from "./dom";
import type { Scene, View } from "./protocol";
import { Viewport } from "./viewport";

interface Wish {
  frame?: number;
  /** A statement has run since the last picture. */
  isNews?: boolean;
}

export class Stage {
  private view: View = "model";
  /** The view that the user chose. After a `draw`, its view is shown instead. */
  private chosen: View = "model";
  private readonly viewports: Viewport[] = [];
  private readonly slider = byId("frame", HTMLInputElement);
  private readonly tabs = [...part("views").querySelectorAll("button")];
  /** What to show next, while something else is still being drawn. */
  private wanted?: Wish;
  private isDrawing = false;

  constructor(private readonly fetch: (view: View, frame?: number) => Promise<Scene | undefined>) {
    for (const tab of this.tabs) {
      tab.onclick = () => {
        this.select((this.chosen = tab.value as View));
        void this.draw({});
      };
    }
    onClick("zoom-in", () => this.viewports.forEach((viewport) => viewport.zoom(1.25)));
    onClick("zoom-out", () => this.viewports.forEach((viewport) => viewport.zoom(0.8)));
    onClick("zoom-fit", () => this.viewports.forEach((viewport) => viewport.fit()));
    onClick("frame-back", () => this.turn(-1));
    onClick("frame-on", () => this.turn(1));
    this.slider.oninput = () => this.turn(0);
  }

  /** What the pictures are of. */
  get title(): string {
    return [...part("figures").querySelectorAll("figcaption")]
      .map(({ textContent }) => textContent)
      .join(", ");
  }

  /** Catches up with the session. */
  refresh(): void {
    void this.draw({ isNews: true });
  }

  private async draw(wish: Wish): Promise<void> {
    this.wanted = wish;
    if (this.isDrawing) return;
    this.isDrawing = true;
    for (let next; (next = this.take());) {
      const scene = await this.fetch(this.view, next.frame);
      const view = next.isNews ? (scene?.drawn ?? this.chosen) : this.view;
      // What was stopped once would only be stopped again.
      if (!scene) this.select((this.chosen = "model"));
      else if (view === this.view) this.show(scene);
      else {
        this.select(view);
        this.wanted ??= {};
      }
    }
    this.isDrawing = false;
  }

  private take() {
    const { wanted } = this;
    this.wanted = undefined;
    return wanted;
  }

  private select(view: View): void {
    this.view = view;
    this.tabs.forEach((tab) => (tab.ariaPressed = String(tab.value === view)));
  }

  private turn(frames: number): void {
    this.slider.valueAsNumber += frames;
    void this.draw({ frame: this.slider.valueAsNumber });
  }

  private show({ pictures, formula, caption, frame, frames }: Scene): void {
    this.viewports.splice(pictures.length).forEach(({ figure }) => figure.remove());
    part("primer").hidden = pictures.length + caption.length > 0;
    part("formula").replaceChildren(...formula.map(marked));
    part("caption").replaceChildren(...caption.map(marked));
    part("frames").hidden = frames < 2;
    if (!this.wanted) [this.slider.max, this.slider.value] = [String(frames - 1), String(frame)];
    pictures.forEach((picture, index) => {
      const viewport = (this.viewports[index] ??= new Viewport());
      if (!viewport.figure.isConnected) part("figures").append(viewport.figure);
      viewport.show(picture);
    });
    const mark = part("formula").querySelector<HTMLElement>(".as-mark");
    if (mark) part("formula").scrollTop = mark.offsetTop - mark.offsetHeight / 2;
  }
}
