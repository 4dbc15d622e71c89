// Draws one moment of one run. Every kind of mark has a shape of its own, so none needs colour.
import { between, countUntil, endOf, grouped } from "./film.js";

/**
 * @typedef {import("./film.js").Film} Film
 * @typedef {import("./film.js").World} World
 * @typedef {import("./film.js").Packet} Packet
 * @typedef {[number, number]} Point Pixels.
 * @typedef {object} View What the viewer has chosen.
 * @property {number} time
 * @property {number} speed
 * @property {number} zoom
 * @property {number[]} centre In metres.
 * @property {boolean} links
 * @property {boolean} floods
 * @property {number | null} node
 * @property {Packet | null} packet
 */

const SVG = "http://www.w3.org/2000/svg";
const MARGIN = 22;
/** How many seconds of the viewer's time a mark lasts. */
const LINGER = { flood: 0.6, break: 1.5, loss: 3 };
const MOST_NUMBERED_NODES = 150;
/** The nodes of a group of up to this many always show their names. */
const SMALL_GROUP = 8;
const MOST_NAMED_NODES = 25;
const MOST_PAST_LOSSES = 300;
const REACH_OF_CLICK = 14;
const RREQ = 0;

/** @param {Point} point */
const xy = ([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`;
/** @type {(a: Point, b: Point) => string} */
const line = (a, b) => `M${xy(a)}L${xy(b)}`;
/** @type {(at: Point, r: number) => string} */
const circle = (at, r) =>
  `M${xy(at)}m${-r} 0a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;
/** @type {(at: Point, r: number) => string} */
const square = (at, r) => `M${xy(at)}m${-r} ${-r}h${2 * r}v${2 * r}h${-2 * r}z`;
/** @type {(at: Point, r: number) => string} */
const diamond = (at, r) => `M${xy(at)}m0 ${-r}l${r} ${r}l${-r} ${r}l${-r} ${-r}z`;
/** @type {(at: Point, r: number) => string} */
const cross = (at, r) => `M${xy(at)}m${-r} ${-r}l${2 * r} ${2 * r}m${-2 * r} 0l${2 * r} ${-2 * r}`;
/** @type {(at: Point) => string} */
const struck = (at) => `${circle(at, 4)}M${xy(at)}m-7 7l14 -14`;
/** @type {(at: Point, quarters: number) => string} A gauge left of a node. */
const gauge = (at, quarters) => `M${xy(at)}m-14 8h5v${-4 * quarters}h-5z`;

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
const member = (group, at) => GROUP_SHAPES[group % GROUP_SHAPES.length](at, 4.5);

/** @type {(a: Point, b: Point, share: number, aside?: number) => Point} */
function along(a, b, share, aside = 0) {
  const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
  const offset = aside / (Math.hypot(dx, dy) || 1);
  return [a[0] + share * dx - offset * dy, a[1] + share * dy + offset * dx];
}

/** @type {(a: Point, b: Point) => string} */
function arrow(a, b) {
  const back = 0.55 - 6 / (Math.hypot(b[0] - a[0], b[1] - a[1]) || 1);
  const head = [along(a, b, back, 3.5), along(a, b, 0.55), along(a, b, back, -3.5)];
  return `${line(a, b)}M${head.map(xy).join("L")}`;
}

/** @type {(a: Point, b: Point) => string} */
function zigzag(a, b) {
  const turns = 2 * Math.ceil(Math.min(Math.hypot(b[0] - a[0], b[1] - a[1]), 900) / 14) + 2;
  const points = Array.from({ length: turns }, (_, n) => along(a, b, n / turns, n % 2 ? 3 : -3));
  return `M${[a, ...points.slice(1), b].map(xy).join("L")}`;
}

const LAYERS = /** @type {const} */ ([
  "links",
  "journey",
  "floods",
  "routes",
  "failing",
  "breaks",
  "past",
  "nodes",
  "ends",
  "dead",
  "attackers",
  "suspects",
  "queues",
  "waiting",
  "packets",
  "losses",
  "chosen",
  "scale",
]);
/** @typedef {(typeof LAYERS)[number]} Layer */

/** @typedef {[Layer, string, string]} Entry The layer, a sample in 32 by 20 pixels, and its meaning. */

/** @type {Entry[]} */
const MARKS = [
  ["links", line([1, 10], [31, 10]), "link"],
  ["routes", arrow([1, 10], [31, 10]), "a flow's route"],
  ["failing", line([1, 10], [31, 10]), "way of a lost packet"],
  ["packets", circle([16, 10], 2.5), "packet under way"],
  ["floods", circle([16, 10], 8), "route request (RREQ)"],
  ["breaks", zigzag([1, 10], [31, 10]), "link failure"],
  ["waiting", gauge([28, 10], 4), "queue"],
  ["losses", cross([16, 10], 5), "lost packet"],
  ["dead", struck([16, 10]), "node that is off"],
  ["attackers", diamond([16, 10], 8), "attacker"],
  ["suspects", square([16, 10], 9), "distrusted"],
];

/** @type {(world: World) => Entry[]} With groups, a node has its group's shape. */
export function legend({ hasGroups, show }) {
  /** @type {Point} */
  const at = [16, 10];
  if (!hasGroups) {
    return [["nodes", circle(at, 4), "node"], ["ends", square(at, 4.5), "end of a flow"], ...MARKS];
  }
  /** @type {Entry[]} */
  const groups = show.groups.map((name, group) => ["nodes", member(group, at), name]);
  return [...groups, ["ends", member(0, at), "filled: end of a flow"], ...MARKS];
}

/** @type {(parent: Element, name: string, attributes?: Record<string, string>) => SVGElement} */
export function addShape(parent, name, attributes = {}) {
  const shape = document.createElementNS(SVG, name);
  for (const [key, value] of Object.entries(attributes)) shape.setAttribute(key, value);
  return parent.appendChild(shape);
}

/** A view from above, or from the side. */
export class Stage {
  /**
   * @param {Element} parent
   * @param {World} world
   * @param {Film} film
   * @param {1 | 2} upAxis
   */
  constructor(parent, world, film, upAxis) {
    const name = `${film.label}, seen from ${upAxis === 1 ? "above" : "the side"}`;
    this.svg = addShape(parent, "svg", { class: "stage", role: "img", "aria-label": name });
    this.paths = LAYERS.map((layer) => addShape(this.svg, "path", { class: layer }));
    this.words = addShape(this.svg, "g");
    this.world = world;
    this.film = film;
    this.upAxis = upAxis;
    this.size = [0, 0];
    this.wholeScale = 1;
    /** @type {{at: Point, node?: number, packet?: Packet}[]} */
    this.targets = [];
    /** @type {Map<Layer, string[]>} */
    this.marks = new Map();
    this.wordCount = 0;
  }

  /** @param {number} tallest In pixels. */
  fit(tallest) {
    const { low, high } = this.world;
    const [across, up] = [0, this.upAxis].map((axis) => Math.max(high[axis] - low[axis], 1));
    const width = this.svg.getBoundingClientRect().width;
    this.wholeScale = Math.min((width - 2 * MARGIN) / across, (tallest - 2 * MARGIN) / up);
    this.size = [width, Math.max(up * this.wholeScale + 2 * MARGIN, 100)];
    this.svg.style.height = `${this.size[1]}px`;
  }

  /** @param {Point} point */
  targetAt([x, y]) {
    /** @param {{at: Point}} target */
    const distance = ({ at }) => Math.hypot(at[0] - x, at[1] - y);
    const near = this.targets.filter((target) => distance(target) < REACH_OF_CLICK);
    return near.sort((a, b) => distance(a) - distance(b))[0];
  }

  /** @type {(layer: Layer, path: string) => void} */
  mark = (layer, path) => {
    this.marks.get(layer)?.push(path);
  };

  /** @type {(at: Point, text: string, style?: string) => void} The elements are used again. */
  write = ([x, y], text, style = "") => {
    const label = this.words.children[this.wordCount++] ?? addShape(this.words, "text");
    const isAtRightEdge = x + 7 * text.length > this.size[0] && style !== "";
    label.setAttribute("x", (isAtRightEdge ? x - 16 : x).toFixed(1));
    label.setAttribute("y", y.toFixed(1));
    label.setAttribute("text-anchor", isAtRightEdge ? "end" : "start");
    if (label.textContent !== text) label.textContent = text;
    if (label.getAttribute("class") !== style) label.setAttribute("class", style);
  };

  /** @param {View} view */
  draw(view) {
    const scale = this.wholeScale * view.zoom;
    /** @type {(place: number[]) => Point} */
    const project = (place) => [
      this.size[0] / 2 + (place[0] - view.centre[0]) * scale,
      this.size[1] / 2 - (place[this.upAxis] - view.centre[this.upAxis]) * scale,
    ];
    const places = this.world.tracks.map((_, node) => this.world.placeOf(node, view.time));
    const points = places.map(project);
    this.marks = new Map(LAYERS.map((layer) => [layer, []]));
    [this.targets, this.wordCount] = [[], 0];

    if (view.links) this.drawLinks(view, places, points);
    this.drawTraffic(view, points);
    this.drawNodes(view, places, points);
    this.drawLosses(view, project);
    const { range } = this.world.show;
    const ruler = `M6 ${this.size[1] - 8}v4h${range * scale}v-4`;
    this.mark("scale", ruler);
    const side = this.upAxis === 2 ? "; seen from the side" : "";
    this.write([10, this.size[1] - 7], `range ${range} m${side}`);

    LAYERS.forEach((layer, index) => {
      this.paths[index].setAttribute("d", this.marks.get(layer)?.join("") ?? "");
    });
    while (this.words.children.length > this.wordCount) this.words.lastChild?.remove();
  }

  /** @type {(view: View, places: number[][], points: Point[]) => void} */
  drawLinks = (view, places, points) => {
    const reach = this.world.show.range ** 2;
    const on = [...places.keys()].filter((node) => this.film.isOn(node, view.time));
    on.forEach((a, index) => {
      const [x, y, z] = places[a];
      for (let other = 0; other < index; other++) {
        const b = places[on[other]];
        if ((x - b[0]) ** 2 + (y - b[1]) ** 2 + (z - b[2]) ** 2 <= reach) {
          this.mark("links", line(points[a], points[on[other]]));
        }
      }
    });
  };

  /** @type {(view: View, points: Point[]) => void} */
  drawTraffic = ({ time, speed, floods, packet: chosen }, points) => {
    const { film } = this;
    const linger = LINGER.flood * speed;
    const requests = floods ? between(film.control, time - linger, time) : [];
    const senders = new Map(requests.filter((it) => it[2] === RREQ).map((it) => [it[1], it[0]]));
    for (const [node, sent] of senders) {
      this.mark("floods", circle(points[node], Math.round(9 + (14 * (time - sent)) / linger)));
    }
    for (const [, from, to] of between(film.breaks, time - LINGER.break * speed, time)) {
      this.mark("breaks", zigzag(points[from], points[to]));
    }
    for (const { hops, cause } of film.lastOfFlows(time)) {
      for (const { from, to } of hops) {
        if (cause < 0) this.mark("routes", arrow(points[from], points[to]));
        else this.mark("failing", line(points[from], points[to]));
      }
    }
    const holders = film
      .underWay(time)
      .map(({ hops, source }) => hops.filter((hop) => hop.time <= time).pop()?.to ?? source);
    for (const node of new Set(holders)) this.mark("packets", circle(points[node], 2.5));
    if (chosen && film.losses.includes(chosen)) {
      this.mark("journey", circle(points[chosen.source], 5));
      for (const { from, to } of chosen.hops) this.mark("journey", arrow(points[from], points[to]));
    }
  };

  /** @type {(view: View, places: number[][], points: Point[]) => void} */
  drawNodes = ({ time, zoom, node: chosen }, places, points) => {
    const { film, world } = this;
    const ends = new Set(film.lastOfFlows(time).flatMap((it) => [it.source, it.destination]));
    const suspects = new Set(film.distrust(time).map((verdict) => verdict[2]));
    const areNumbered = points.length <= MOST_NUMBERED_NODES * zoom ** 2;
    const areNamed = points.length <= MOST_NAMED_NODES * zoom ** 2;
    points.forEach((at, node) => {
      if (at.some((pixel, axis) => pixel < -MARGIN || pixel > this.size[axis] + MARGIN)) return;
      this.targets.push({ at, node });
      const group = world.show.nodeGroups[node];
      if (!film.isOn(node, time)) this.mark("dead", struck(at));
      else if (world.attacks(node, time)) this.mark("attackers", diamond(at, 8));
      else if (world.hasGroups) this.mark(ends.has(node) ? "ends" : "nodes", member(group, at));
      else if (ends.has(node)) this.mark("ends", square(at, 4.5));
      else this.mark("nodes", circle(at, 4));
      if (suspects.has(node)) this.mark("suspects", square(at, 9));
      const quarters = film.queueOf(node, time);
      if (quarters > 0) {
        this.mark("queues", gauge(at, 4));
        this.mark("waiting", gauge(at, quarters));
      }
      if (quarters === 4) this.write([at[0] - 22, at[1] - 11], "full", "alarm");
      if (node === chosen) this.mark("chosen", circle(at, 15));
      const hasHeight = world.hasHeights && this.upAxis === 1;
      const height = hasHeight ? ` ↑${Math.round(places[node][2])} m` : "";
      const isOfFew = world.hasGroups && (world.members.get(group)?.length ?? 0) <= SMALL_GROUP;
      const isNamed = areNamed || isOfFew || node === chosen;
      const name = isNamed ? world.nameOf(node) : `${node}`;
      const style = name === `${node}` ? "" : "name";
      if (areNumbered || isNamed) this.write([at[0] + 6, at[1] - 5], name + height, style);
    });
  };

  /** @type {(view: View, project: (place: number[]) => Point) => void} */
  drawLosses = ({ time, speed, packet: chosen }, project) => {
    const { losses } = this.film;
    /** @type {(packet: Packet) => Point} A little below the node, so that both can be clicked. */
    const siteOf = (packet) => {
      const [x, y] = project(this.world.placeOf(packet.node, packet.ended));
      return [x, y + 12];
    };
    const [first, last] = [time - LINGER.loss * speed, time].map((t) =>
      countUntil(losses, t, endOf),
    );
    for (const packet of losses.slice(Math.max(first - MOST_PAST_LOSSES, 0), first)) {
      this.mark("past", cross(siteOf(packet), 2));
      this.targets.push({ at: siteOf(packet), packet });
    }
    /** @type {Map<number, number>} */
    const lines = new Map();
    for (const group of grouped(
      losses.slice(first, last),
      (p) => `${p.node} ${p.cause}`,
    ).values()) {
      const packet = group.find((it) => it === chosen) ?? group[group.length - 1];
      const [x, y] = siteOf(packet);
      const row = lines.get(packet.node) ?? 0;
      lines.set(packet.node, row + 1);
      this.mark("losses", cross([x, y + 13 * row], 5));
      this.targets.unshift({ at: [x, y + 13 * row], packet });
      const times = group.length > 1 ? ` ×${group.length}` : "";
      const words = this.world.show.causes[packet.cause][1] + times;
      this.write([x + 9, y + 4 + 13 * row], words, "alarm");
    }
  };
}
