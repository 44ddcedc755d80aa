// One picture, which can be panned and zoomed with a mouse, fingers or keys.

import { download, element } from "./dom";
import type { Picture } from "./protocol";

/** A small picture is enlarged to fit, but its text no further than this much beyond the page's. */
const MOST_FIT = 1.45;
const PICTURE_FONT_SIZE = 14;
const MARGIN = 4;
/** What a reader looks for first. */
const LIT = [".lit-here", ".lit-changed", ".current", ".entry", ".node"];
const KEY_STEP = 40;
const ARROWS: Record<string, [number, number] | undefined> = {
  ArrowLeft: [1, 0],
  ArrowRight: [-1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

export class Viewport {
  private readonly title = element("figcaption", "");
  private readonly window = element("div", "window");
  private readonly notice = element("div", "partial", "Only a part is in view. Drag to see the rest.");
  readonly figure = element("figure", "", this.title, this.notice, this.window);
  private picture?: Picture;
  private svg?: SVGSVGElement;
  private place = { x: 0, y: 0, scale: 1 };
  /** The user has not moved the picture, so it follows the size of its window. */
  private isFitted = true;
  private readonly pointers = new Map<number, { x: number; y: number }>();

  /** `leastText` gives the size in pixels under which Fit makes no text. */
  constructor(private readonly leastText: () => number) {
    const { window } = this;
    [window.tabIndex, window.role] = [0, "img"];
    window.onpointerdown = (event) => {
      window.setPointerCapture(event.pointerId);
      this.pointers.set(event.pointerId, this.point(event));
    };
    window.onpointermove = (event) => this.drag(event);
    window.onpointerup = window.onpointercancel = ({ pointerId }) => this.pointers.delete(pointerId);
    window.ondblclick = () => this.fit();
    window.onkeydown = (event) => this.press(event);
    const onWheel = (event: WheelEvent) => {
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode === 0 ? 1 : 30);
      this.zoom(Math.exp(-pixels / (event.ctrlKey ? 100 : 600)), this.point(event));
    };
    window.addEventListener("wheel", onWheel, { passive: false });
    new ResizeObserver(() => this.isFitted && this.fit()).observe(window);
  }

  /** The user's zoom stays for as long as the pictures are of the same thing. */
  show(picture: Picture, isSameView: boolean): void {
    const { title, svg, lights } = picture;
    const root = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
    const keepsZoom = !this.isFitted && isSameView && title === this.picture?.title;
    [this.picture, this.svg] = [picture, root instanceof SVGSVGElement ? root : undefined];
    this.title.textContent = title;
    this.window.ariaLabel = `Picture of ${title}`;
    this.window.replaceChildren(this.svg ?? "");
    for (const [selector, light] of lights) {
      root.querySelectorAll(selector).forEach((found) => found.classList.add(`lit-${light}`));
    }
    if (!keepsZoom) return this.fit();
    this.pan(0, 0);
    this.reveal();
  }

  download(): void {
    const name = this.picture?.title
      .replace(/[^\p{L}\p{N}_]+/gu, "-")
      .slice(0, 40)
      .replace(/^-|-$/g, "");
    if (this.picture) download(`${name === "" ? "picture" : String(name)}.svg`, this.picture.svg);
  }

  /** Shows the whole if it can be read, and else the part around what is lit. */
  fit(): void {
    const { clientWidth, clientHeight } = this.window;
    if (!this.svg || clientWidth === 0) return;
    const [width, height] = [this.svg.width.baseVal.value, this.svg.height.baseVal.value];
    const most = (MOST_FIT * parseFloat(getComputedStyle(this.window).fontSize)) / PICTURE_FONT_SIZE;
    const whole = Math.min((clientWidth - 2 * MARGIN) / width, (clientHeight - 2 * MARGIN) / height, most);
    const scale = Math.max(whole, this.leastText() / PICTURE_FONT_SIZE);
    const spare = { x: clientWidth - scale * width, y: clientHeight - scale * height };
    this.place = { x: Math.max(spare.x / 2, 0), y: Math.max(spare.y / 2, 0), scale };
    this.pan(0, 0);
    this.reveal();
    const within = (offset: number, room: number) =>
      room < 0 ? Math.min(Math.max(offset, room), 0) : room / 2;
    this.pan(within(this.place.x, spare.x) - this.place.x, within(this.place.y, spare.y) - this.place.y);
    this.isFitted = true;
    this.notice.hidden = Math.min(spare.x, spare.y) > -2 * MARGIN;
  }

  zoom(wanted: number, about = { x: this.window.clientWidth / 2, y: this.window.clientHeight / 2 }): void {
    const { x, y, scale } = this.place;
    const factor = Math.min(Math.max(scale * wanted, 0.02), 12) / scale;
    this.place.scale *= factor;
    this.pan((about.x - x) * (1 - factor), (about.y - y) * (1 - factor));
  }

  private pan(right: number, down: number): void {
    const { x, y, scale } = (this.place = { ...this.place, x: this.place.x + right, y: this.place.y + down });
    if (this.svg) this.svg.style.transform = new DOMMatrix([scale, 0, 0, scale, x, y]).toString();
    [this.isFitted, this.notice.hidden] = [false, true];
  }

  /** Brings what is lit to the middle, if it is out of sight. */
  private reveal(): void {
    const shape = LIT.map((selector) => this.svg?.querySelector(selector)).find(Boolean);
    if (!shape) return;
    const [inner, outer] = [shape.getBoundingClientRect(), this.window.getBoundingClientRect()];
    const isSeen =
      inner.left >= outer.left &&
      inner.right <= outer.right &&
      inner.top >= outer.top &&
      inner.bottom <= outer.bottom;
    if (isSeen) return;
    this.pan(
      (outer.left + outer.right - inner.left - inner.right) / 2,
      (outer.top + outer.bottom - inner.top - inner.bottom) / 2,
    );
  }

  private point({ clientX, clientY }: MouseEvent) {
    const { left, top } = this.window.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  }

  /** One pointer pans. Of two, the one that moves zooms about the other. */
  private drag(event: PointerEvent): void {
    const [from, to] = [this.pointers.get(event.pointerId), this.point(event)];
    if (!from) return;
    const other = [...this.pointers.values()].find((point) => point !== from);
    this.pointers.set(event.pointerId, to);
    if (!other) return this.pan(to.x - from.x, to.y - from.y);
    const distance = ({ x, y }: typeof to) => Math.max(Math.hypot(x - other.x, y - other.y), 1);
    this.zoom(distance(to) / distance(from), other);
  }

  private press(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const arrow = ARROWS[event.key];
    if (arrow) this.pan(arrow[0] * KEY_STEP, arrow[1] * KEY_STEP);
    else if (event.key === "+" || event.key === "=") this.zoom(1.25);
    else if (event.key === "-") this.zoom(0.8);
    else if (event.key === "0") this.fit();
    else return;
    event.preventDefault();
  }
}
