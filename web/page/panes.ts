// The sizes of the panes: the handles between them, and the picture that fills the window.

import { onClick, part } from "./dom";
import { tabNote } from "./storage";

/** In percent of a pane's parent. */
const [LEAST, MOST, KEY_STEP] = [15, 85, 4];
const ARROWS: Record<string, number | undefined> = {
  ArrowLeft: -1,
  ArrowUp: -1,
  ArrowRight: 1,
  ArrowDown: 1,
};

export function startPanes(): void {
  makeSizable("side");
  makeSizable("editor");
  const fill = (isFilled: boolean) => {
    part("stage").classList.toggle("filled", isFilled);
    part("fill").ariaPressed = String(isFilled);
  };
  onClick("fill", () => fill(!part("stage").matches(".filled")));
  document.addEventListener("keydown", ({ key }) => key === "Escape" && fill(false));
}

/** The style sheet says which edge the handle lies on, and takes the size from the property of the pane's name. */
function makeSizable(name: string): void {
  const [pane, handle] = [part(name), part(`${name}-handle`)];
  const resize = (percent: number) => {
    const size = String(Math.round(Math.min(Math.max(percent, LEAST), MOST)));
    part("panes").style.setProperty(`--${name}`, `${size}%`);
    handle.ariaValueNow = tabNote(`${name}-size`, size) ?? size;
  };
  /** Moves the handle to where `place` says, given where it is and how long the parent is. */
  const move = (place: (isAcross: boolean, now: number, whole: number) => number) => {
    const [own, grip] = [pane.getBoundingClientRect(), handle.getBoundingClientRect()];
    const parent = (pane.parentElement ?? pane).getBoundingClientRect();
    const isAcross = grip.width < grip.height;
    const [start, end, near, whole] = isAcross
      ? [own.left, own.right, grip.left, parent.width]
      : [own.top, own.bottom, grip.top, parent.height];
    const [edge, far] = Math.abs(near - start) < Math.abs(near - end) ? [start, end] : [end, start];
    resize((100 * (place(isAcross, edge, whole) - far) * Math.sign(edge - far)) / whole);
  };
  handle.onpointerdown = (event) => {
    event.preventDefault();
    handle.setPointerCapture(event.pointerId);
  };
  handle.onpointermove = ({ pointerId, clientX, clientY }) => {
    if (handle.hasPointerCapture(pointerId)) move((isAcross) => (isAcross ? clientX : clientY));
  };
  handle.onkeydown = ({ key }) => {
    const direction = ARROWS[key];
    if (direction) move((_, now, whole) => now + (direction * KEY_STEP * whole) / 100);
  };
  const kept = tabNote(`${name}-size`);
  if (kept !== undefined) resize(Number(kept));
}
