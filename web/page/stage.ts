// The panel beside the log: the pictures, the formula, and the buttons that step through a run or the stages.

import { byId, marked, onClick, part } from "./dom";
import type { Room, Scene, View } from "./protocol";
import { tabNote } from "./storage";
import { Viewport } from "./viewport";

interface Wish {
  frame?: number;
  /** A statement has changed what there is to see. */
  isNews?: boolean;
}

const VIEWS: View[] = ["model", "why", "game", "strategy"];
/** In pixels, for a desk and for the back of a hall. A little is added for rounding. */
const LEAST_TEXT = { usual: 11.1, large: 16.1 };
/** A picture is laid out again once its room has shrunk, or has grown: by this factor, if it is all in view. */
const GROWTH = 1.2;
/** As a multiple of the least text. */
const TITLE_HEIGHT = 2.1;
const RESIZING_PAUSE = 150;

const leastText = () => LEAST_TEXT[document.documentElement.classList.contains("large") ? "large" : "usual"];

export interface StageUses {
  fetch(view: View, frame: number | undefined, room: Room): Promise<Scene | undefined>;
  /** The view may have changed the page's layout. */
  rearranged(): void;
  changed(): void;
}

export class Stage {
  /** The view that the user chose, until a statement calls for another. */
  private chosen = VIEWS.find((view) => view === tabNote("view")) ?? "model";
  private view = this.chosen;
  /** What is on the screen, and the room that it was laid out for. */
  private shown?: { view: View; frame: number; room: Room };
  private scenes = 0;
  private readonly viewports: Viewport[] = [];
  private readonly slider = byId("frame", HTMLInputElement);
  private readonly tabs = [...part("views").querySelectorAll("button")];
  /** What to show next, while something else is still being drawn. */
  private wanted?: Wish;
  private isDrawing = false;

  constructor(
    private readonly work: { frame?: number },
    private readonly uses: StageUses,
  ) {
    for (const tab of this.tabs) {
      tab.onclick = () => {
        this.choose(tab.value as View);
        this.keep(undefined);
        void this.draw({});
      };
    }
    const each = (id: string, work: (viewport: Viewport) => void) =>
      onClick(id, () => this.viewports.forEach(work));
    each("zoom-in", (viewport) => viewport.zoom(1.25));
    each("zoom-out", (viewport) => viewport.zoom(0.8));
    each("zoom-fit", (viewport) => viewport.fit());
    each("picture-download", (viewport) => viewport.download());
    onClick("frame-back", () => this.turn(-1));
    onClick("frame-on", () => this.turn(1));
    this.slider.oninput = () => this.turn(0);
    let timer: number | undefined;
    const resized = () => {
      clearTimeout(timer);
      timer = window.setTimeout(() => this.isDrawing || this.refit(), RESIZING_PAUSE);
    };
    new ResizeObserver(resized).observe(part("figures"));
    part("large").addEventListener("click", resized);
  }

  /** Catches up with the session, whose picture has changed `scenes` times. */
  follow(scenes: number): void {
    if (scenes === this.scenes) return;
    // The first is the picture that a reload has brought back.
    if (this.scenes > 0) this.keep(undefined);
    this.scenes = scenes;
    void this.draw({ isNews: true, frame: this.work.frame });
  }

  private keep(frame: number | undefined): void {
    if (frame !== this.work.frame) this.uses.changed();
    this.work.frame = frame;
  }

  private get room(): Room {
    const { clientWidth, clientHeight } = part("figures");
    // The core leaves room for a title, which a lecture's wide pictures go without.
    const title = part("figures").matches(".lecturing .wide *") ? TITLE_HEIGHT * leastText() : 0;
    // A stage that is hidden gets some picture, and a better one when it is shown.
    return { width: clientWidth || 600, height: (clientHeight || 400) + title, leastText: leastText() };
  }

  private refit(): void {
    if (!this.shown || this.viewports.length === 0) return;
    const [now, then] = [this.room, this.shown.room];
    const ratios = [now.width / then.width, now.height / then.height];
    const most = part("figures").querySelector(".partial:not([hidden])") ? 1.01 : GROWTH;
    const isApt = now.leastText === then.leastText && ratios.every((ratio) => ratio > 0.99 && ratio < most);
    if (!isApt) void this.draw({ frame: this.shown.frame });
  }

  private async draw(wish: Wish): Promise<void> {
    this.wanted = { ...wish, isNews: wish.isNews ?? this.wanted?.isNews };
    if (this.isDrawing) return;
    this.isDrawing = true;
    for (let next, refits = 0; (next = this.take());) {
      const [view, room] = [this.view, this.room];
      const scene = await this.uses.fetch(view, next.frame, room);
      // What was stopped once would only be stopped again.
      if (!scene) {
        this.choose("model");
        continue;
      }
      // A statement that is not about a query ends the user's wish to see its game.
      if (next.isNews && scene.wanted === "model") this.choose("model");
      else if (next.isNews) this.select(scene.wanted ?? this.chosen);
      if (view !== this.view) this.wanted ??= { frame: next.frame };
      else {
        this.show(scene, room);
        // The formula and the caption have now taken their part of the room.
        if (!this.wanted && refits++ < 2) this.refit();
      }
    }
    this.isDrawing = false;
  }

  private take() {
    const { wanted } = this;
    this.wanted = undefined;
    return wanted;
  }

  private choose(view: View): void {
    tabNote("view", view);
    this.select((this.chosen = view));
  }

  private select(view: View): void {
    this.view = view;
    this.tabs.forEach((tab) => (tab.ariaPressed = String(tab.value === view)));
    part("panes").classList.toggle("wide", view !== "model");
    this.uses.rearranged();
  }

  private turn(frames: number): void {
    this.slider.valueAsNumber += frames;
    this.keep(this.slider.valueAsNumber);
    void this.draw({ frame: this.slider.valueAsNumber });
  }

  private show({ pictures, columns, formula, caption, frame, frames }: Scene, room: Room): void {
    const isSameView = this.shown?.view === this.view;
    this.shown = { view: this.view, frame, room };
    this.viewports.splice(pictures.length).forEach(({ figure }) => figure.remove());
    part("primer").hidden = pictures.length + caption.length > 0;
    part("figures").style.setProperty("--columns", String(columns));
    part("formula").replaceChildren(...formula.map(marked));
    part("caption").replaceChildren(...caption.map(marked));
    part("frames").hidden = frames < 2;
    if (!this.wanted) [this.slider.max, this.slider.value] = [String(frames - 1), String(frame)];
    while (this.viewports.length < pictures.length) this.viewports.push(new Viewport(leastText));
    part("figures").append(
      ...this.viewports.map(({ figure }) => figure).filter(({ isConnected }) => !isConnected),
    );
    pictures.forEach((picture, index) => this.viewports[index]?.show(picture, isSameView));
    const mark = part("formula").querySelector<HTMLElement>(".as-mark");
    if (mark) part("formula").scrollTop = mark.offsetTop - mark.offsetHeight / 2;
  }
}
