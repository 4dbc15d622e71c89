// The shapes of the marks, as SVG paths.

/** @typedef {[number, number]} Point Pixels. */

const SVG = "http://www.w3.org/2000/svg";

/** @param {Point} point */
const xy = ([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`;
/** @type {(a: Point, b: Point) => string} */
export const line = (a, b) => `M${xy(a)}L${xy(b)}`;
/** @type {(at: Point, r: number) => string} */
export const circle = (at, r) =>
  `M${xy(at)}m${-r} 0a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;
/** @type {(at: Point, r: number) => string} */
export const square = (at, r) => `M${xy(at)}m${-r} ${-r}h${2 * r}v${2 * r}h${-2 * r}z`;
/** @type {(at: Point, r: number) => string} */
export const diamond = (at, r) => `M${xy(at)}m0 ${-r}l${r} ${r}l${-r} ${r}l${-r} ${-r}z`;
/** @type {(at: Point, r: number) => string} */
export const cross = (at, r) =>
  `M${xy(at)}m${-r} ${-r}l${2 * r} ${2 * r}m${-2 * r} 0l${2 * r} ${-2 * r}`;
/** @type {(at: Point) => string} */
export const struck = (at) => `${circle(at, 4)}M${xy(at)}m-7 7l14 -14`;
/** @type {(at: Point, quarters: number) => string} A gauge left of a node. */
export const gauge = (at, quarters) => `M${xy(at)}m-14 8h5v${-4 * quarters}h-5z`;

/** @type {(radii: number[], turn?: number) => (at: Point, r: number) => string} Corners from the top. */
const polygon =
  (radii, turn = 0) =>
  ([x, y], r) => {
    const corners = radii.map((radius, index) => {
      const angle = 2 * Math.PI * (turn + index / radii.length);
      return xy([x + r * radius * Math.sin(angle), y - r * radius * Math.cos(angle)]);
    });
    return `M${corners.join("L")}z`;
  };
/** @type {(points: number) => (at: Point, r: number) => string} */
const star = (points) => polygon(Array.from({ length: 2 * points }, (_, n) => (n % 2 ? 0.8 : 1.9)));
/** @type {(turn: number) => (at: Point, r: number) => string} */
const triangle = (turn) => polygon([1.6, 1.6, 1.6], turn);
const GROUP_SHAPES = [
  circle,
  triangle(0),
  square,
  star(5),
  triangle(0.5),
  star(4),
  triangle(0.25),
  triangle(0.75),
];
/** @type {(group: number, at: Point) => string} */
export const member = (group, at) => GROUP_SHAPES[group % GROUP_SHAPES.length](at, 4.5);

/** @type {(a: Point, b: Point, share: number, aside?: number) => Point} */
function along(a, b, share, aside = 0) {
  const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
  const offset = aside / (Math.hypot(dx, dy) || 1);
  return [a[0] + share * dx - offset * dy, a[1] + share * dy + offset * dx];
}

/** @type {(a: Point, b: Point) => string} */
export function arrow(a, b) {
  const back = 0.55 - 6 / (Math.hypot(b[0] - a[0], b[1] - a[1]) || 1);
  const head = [along(a, b, back, 3.5), along(a, b, 0.55), along(a, b, back, -3.5)];
  return `${line(a, b)}M${head.map(xy).join("L")}`;
}

/** @type {(a: Point, b: Point) => string} */
export function zigzag(a, b) {
  const turns = 2 * Math.ceil(Math.min(Math.hypot(b[0] - a[0], b[1] - a[1]), 900) / 14) + 2;
  const points = Array.from({ length: turns }, (_, n) => along(a, b, n / turns, n % 2 ? 3 : -3));
  return `M${[a, ...points.slice(1), b].map(xy).join("L")}`;
}

/** @type {(corners: Point[]) => string} */
export const outline = (corners) => `M${corners.map(xy).join("L")}z`;

/** @type {(point: Point, a: Point, b: Point) => number} */
export function distanceToLine([x, y], a, b) {
  const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
  const share = ((x - a[0]) * dx + (y - a[1]) * dy) / (dx ** 2 + dy ** 2 || 1);
  const nearest = along(a, b, Math.min(Math.max(share, 0), 1));
  return Math.hypot(x - nearest[0], y - nearest[1]);
}

/** @type {(parent: Element, name: string, attributes?: Record<string, string>) => SVGElement} */
export function addShape(parent, name, attributes = {}) {
  const shape = document.createElementNS(SVG, name);
  for (const [key, value] of Object.entries(attributes)) shape.setAttribute(key, value);
  return parent.appendChild(shape);
}

/** @type {(parent: Element, name: string, text?: string) => HTMLElement} Text is never markup. */
export function add(parent, name, text = "") {
  const element = parent.appendChild(document.createElement(name));
  element.textContent = text;
  return element;
}
