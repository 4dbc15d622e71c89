// Turns what a mouse or fingers do on a picture into taps, drags and zooms.

/**
 * @typedef {import("./shapes.js").Point} Point
 * @typedef {object} Gestures Points are in pixels from the picture's top left corner.
 * @property {(at: Point, reach: number) => void} tap
 * @property {(by: Point) => void} drag
 * @property {(factor: number, at: Point) => void} zoom
 */

/** A pointer that has moved less than this many pixels has tapped. */
const LEAST_DRAG = 6;
const REACH = { mouse: 14, finger: 22 };
/** A wheel that scrolls this many pixels doubles the zoom. */
const PIXELS_PER_DOUBLING = 240;
const PIXELS_PER_LINE = 32;

/** @type {(element: SVGElement, gestures: Gestures) => void} */
export function listenTo(element, { tap, drag, zoom }) {
  /** @type {Map<number, Point>} Where each pointer that is down last had an effect. */
  const pointers = new Map();
  let isTap = false;
  /** @type {(event: MouseEvent) => Point} */
  const pointOf = (event) => {
    const { left, top } = element.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  };
  /** @type {(a: Point, b: Point) => number} */
  const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

  element.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    pointers.set(event.pointerId, pointOf(event));
    isTap = pointers.size === 1;
    element.setPointerCapture(event.pointerId);
  });
  element.addEventListener("pointermove", (event) => {
    const [from, to] = [pointers.get(event.pointerId), pointOf(event)];
    if (!from || (isTap && apart(from, to) < LEAST_DRAG)) return;
    isTap = false;
    pointers.set(event.pointerId, to);
    const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
    if (other) zoom(apart(to, other) / (apart(from, other) || 1), other);
    else drag([to[0] - from[0], to[1] - from[1]]);
  });
  element.addEventListener("pointerup", (event) => {
    const reach = event.pointerType === "touch" ? REACH.finger : REACH.mouse;
    if (pointers.delete(event.pointerId) && isTap) tap(pointOf(event), reach);
  });
  element.addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));
  /** @param {WheelEvent} event */
  const turn = (event) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === 0 ? 1 : PIXELS_PER_LINE);
    zoom(2 ** (-pixels / PIXELS_PER_DOUBLING), pointOf(event));
  };
  element.addEventListener("wheel", turn, { passive: false });
}
