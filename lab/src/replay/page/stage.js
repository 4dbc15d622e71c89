// Draws one moment of one run. Every kind of mark has a shape of its own, so none needs colour.
import { between, countUntil, endOf, grouped, LINK } from "./film.js";
import { Labels } from "./labels.js";
import {
  addShape,
  arrow,
  circle,
  cross,
  diamond,
  distanceToLine,
  gauge,
  line,
  member,
  outline,
  square,
  struck,
  zigzag,
} from "./shapes.js";

/**
 * @typedef {import("./film.js").Film} Film
 * @typedef {import("./film.js").World} World
 * @typedef {import("./film.js").Packet} Packet
 * @typedef {import("./film.js").Place} Place
 * @typedef {import("./shapes.js").Point} Point
 * @typedef {{node?: number, packet?: Packet, flow?: number}} Target What a click chooses.
 * @typedef {object} View What the viewer has chosen.
 * @property {number} time
 * @property {number} speed
 * @property {number} zoom
 * @property {number[]} centre In metres.
 * @property {boolean} follows Whether the pictures move to keep the choice in view.
 * @property {boolean} links
 * @property {boolean} floods
 * @property {number | null} node
 * @property {Packet | null} packet
 * @property {number | null} flow
 * @typedef {View & {places: Place[], points: Point[], project: (at: number[]) => Point}} Moment
 */

export const MARGIN = 22;
/** Flows take turns at this many colours. */
export const HUES = 6;
export const RREQ = 0;
/** How many seconds of the viewer's time a mark lasts. */
const LINGER = { flood: 0.6, break: 1.5, loss: 3 };
const MOST_NUMBERED_NODES = 150;
/** The nodes of a group of up to this many always show their names. */
const SMALL_GROUP = 8;
const MOST_NAMED_NODES = 25;
const MOST_PAST_LOSSES = 300;

/** The classes of the paths, from the lowest to the topmost. */
const LAYERS = [
  "links",
  "one-way",
  "reach",
  "others",
  "journey",
  "floods",
  ...["routes", "failing"].flatMap((it) => Array.from({ length: HUES }, (_, n) => `${it} hue${n}`)),
  "breaks",
  "judges",
  "past",
  "destinations",
  "nodes",
  "sources",
  "dead",
  "attackers",
  "suspects",
  "queues",
  "waiting",
  "packets",
  "losses",
  "chosen",
  "scale",
];

/** @param {number} most The largest of 1, 2, 5, 10, 20 and so on that is no more than this. */
function roundLength(most) {
  const power = 10 ** Math.floor(Math.log10(most));
  return Number((power * ([5, 2].find((factor) => factor * power <= most) ?? 1)).toPrecision(1));
}

/** @type {(building: import("./film.js").Show["buildings"][0]) => Point[]} From the side. */
function elevation({ corners_m, height_m }) {
  const [left, right] = [Math.min, Math.max].map((pick) => pick(...corners_m.map(([x]) => x)));
  return [
    [left, 0],
    [right, 0],
    [right, height_m],
    [left, height_m],
  ];
}

/** A view from above, or from the side. */
export class Stage {
  /**
   * @param {Element} parent
   * @param {World} world
   * @param {Film} film
   * @param {boolean} isFromSide
   */
  constructor(parent, world, film, isFromSide) {
    const name = `${film.label}, seen from ${isFromSide ? "the side" : "above"}`;
    const style = isFromSide ? "stage side" : "stage";
    this.svg = addShape(parent, "svg", { class: style, role: "img", "aria-label": name });
    // There may be thousands, so they are drawn once, in metres, and then only moved.
    const outlines = world.show.buildings.map(isFromSide ? elevation : (it) => it.corners_m);
    const d = outlines.map(outline).join("");
    this.buildings = addShape(this.svg, "path", { class: "buildings", d });
    this.paths = LAYERS.map((layer) => addShape(this.svg, "path", { class: layer }));
    this.labels = new Labels(this.svg);
    this.world = world;
    this.film = film;
    this.isFromSide = isFromSide;
    this.size = [0, 0];
    /** @type {(Target & {at: Point, to?: Point})[]} */
    this.targets = [];
    /** @type {Map<string, string[]>} */
    this.marks = new Map();
  }

  measure() {
    const { width, height } = this.svg.getBoundingClientRect();
    this.size = [width, height];
  }

  /** @type {(point: Point, reach: number) => Target | undefined} A route only if nothing else is near. */
  targetAt = (point, reach) => {
    /** @param {{at: Point, to?: Point}} target */
    const distance = ({ at, to }) => distanceToLine(point, at, to ?? at);
    const near = this.targets.filter((it) => distance(it) < (it.to ? reach / 2 : reach));
    /** @param {{at: Point, to?: Point}} target */
    const rank = (target) => distance(target) + (target.to ? reach : 0);
    return near.sort((a, b) => rank(a) - rank(b))[0];
  };

  /** @type {(layer: string, path: string) => void} */
  mark = (layer, path) => {
    this.marks.get(layer)?.push(path);
  };

  /** @type {(point: Point) => boolean} */
  shows = (point) => point.every((it, axis) => -MARGIN < it && it < this.size[axis] + MARGIN);

  /** @type {(view: View, scale: number) => void} The scale is in pixels per metre. */
  draw = (view, scale) => {
    const { world, size } = this;
    // From the side, the heights always fill the picture.
    const rise = (size[1] - 1.4 * MARGIN) / (world.high[2] - world.low[2]);
    /** @type {Moment["project"]} */
    const project = ([x, y, z]) => [
      size[0] / 2 + (x - view.centre[0]) * scale,
      this.isFromSide
        ? size[1] - 0.6 * MARGIN - (z - world.low[2]) * rise
        : size[1] / 2 - (y - view.centre[1]) * scale,
    ];
    const places = world.tracks.map((_, node) => world.placeOf(node, view.time));
    const moment = { ...view, places, points: places.map(project), project };
    this.marks = new Map(LAYERS.map((layer) => [layer, []]));
    this.targets = [];
    this.labels.begin(size[0]);

    const upwards = this.isFromSide ? rise : scale;
    const transform = `translate(${project([0, 0, 0])}) scale(${scale} ${-upwards})`;
    if (this.buildings.getAttribute("transform") !== transform) {
      this.buildings.setAttribute("transform", transform);
    }
    if (this.isFromSide) this.drawHeights(moment);
    else this.drawGround(moment, scale);
    if (view.links) this.drawLinks(moment);
    this.drawSignalling(moment);
    this.drawFlows(moment);
    this.drawLosses(moment);
    this.drawNodes(moment);
    this.nameNodes(moment);

    LAYERS.forEach((layer, index) => {
      this.paths[index].setAttribute("d", this.marks.get(layer)?.join("") ?? "");
    });
    this.labels.end();
  };

  /** @type {(moment: Moment) => void} */
  drawHeights = ({ project }) => {
    const [low, high] = [this.world.low[2], this.world.high[2]];
    const step = roundLength(((high - low) * 50) / Math.max(this.size[1], 50));
    this.mark("scale", `M1 0V${this.size[1]}`);
    for (let tick = Math.ceil(low / step); tick * step <= high; tick++) {
      const y = project([0, 0, tick * step])[1];
      this.mark("scale", line([1, y], [6, y]));
      this.labels.write([8, y + 3], `${Number((tick * step).toPrecision(6))} m`, "height");
    }
  };

  /** @type {(moment: Moment, scale: number) => void} */
  drawGround = ({ points, node, time }, scale) => {
    const { range } = this.world.show;
    if (range !== null && node !== null && this.film.isOn(node, time)) {
      this.mark("reach", circle(points[node], range * scale));
    }
    const isRange = range !== null && range * scale < this.size[0] / 2;
    const metres = isRange ? range : roundLength(this.size[0] / 4 / scale);
    this.mark("scale", `M6 ${this.size[1] - 8}v4h${metres * scale}v-4`);
    const words = isRange ? `range ${Math.round(metres)} m` : `${metres} m`;
    this.labels.write([10, this.size[1] - 7], words);
  };

  /** @type {(moment: Moment) => void} */
  drawLinks = ({ time, places, points }) => {
    const isOn = places.map((_, node) => this.film.isOn(node, time));
    for (const [a, b, kind] of this.world.linksAt(time, places)) {
      if (!isOn[a] || !isOn[b]) continue;
      if (kind === LINK.oneWay) this.mark("one-way", arrow(points[a], points[b]));
      else this.mark("links", line(points[a], points[b]));
    }
  };

  /** @type {(moment: Moment) => void} */
  drawSignalling = ({ time, speed, floods, points, node: chosen }) => {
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
    const verdicts = film.distrust(time);
    for (const suspect of new Set(verdicts.map((verdict) => verdict[2]))) {
      this.mark("suspects", square(points[suspect], 9));
    }
    for (const [, judge, suspect] of verdicts.filter((verdict) => verdict[2] === chosen)) {
      this.mark("judges", diamond(points[judge], 11) + line(points[judge], points[suspect]));
    }
  };

  /** @type {(moment: Moment) => void} */
  drawFlows = ({ time, points, packet: chosen, flow: followed }) => {
    const { film } = this;
    for (const { hops, cause, flow } of film.lastOfFlows(time)) {
      for (const { from, to } of hops) {
        const [a, b] = [points[from], points[to]];
        this.targets.push({ at: a, to: b, flow });
        if (followed !== null && flow !== followed) this.mark("others", line(a, b));
        else if (cause < 0) this.mark(`routes hue${flow % HUES}`, arrow(a, b));
        else this.mark(`failing hue${flow % HUES}`, line(a, b));
      }
    }
    const holders = film
      .underWay(time)
      .filter((packet) => followed === null || packet.flow === followed)
      .map(({ hops, source }) => hops.filter((hop) => hop.time <= time).pop()?.to ?? source);
    for (const node of new Set(holders)) {
      if (film.isOn(node, time)) this.mark("packets", circle(points[node], 2.5));
    }
    const delivered = followed === null ? undefined : film.deliveredOf(followed, time);
    const told = chosen && film.losses.includes(chosen) ? chosen : delivered;
    if (!told || told.sent > time) return;
    this.mark("journey", circle(points[told.source], 5));
    for (const { from, to } of told.hops) this.mark("journey", line(points[from], points[to]));
  };

  /** @type {(moment: Moment) => void} */
  drawNodes = ({ time, points, node: chosen, flow }) => {
    const { film, world } = this;
    const shown = flow === null ? film.lastOfFlows(time).map((it) => it.flow) : [flow];
    const [sources, destinations] = [1, 2].map(
      (end) => new Set(shown.map((it) => world.show.flows[it][end])),
    );
    for (const [node, at] of points.entries()) {
      if (node === chosen) this.mark("chosen", circle(at, 15));
      if (!this.shows(at) || !film.hasEntered(node, time)) continue;
      this.targets.push({ at, node });
      if (!film.isOn(node, time)) {
        this.mark("dead", struck(at));
        continue;
      }
      const shape = member(world.show.nodeGroups[node], at);
      if (world.attacks(node, time)) this.mark("attackers", diamond(at, 8));
      else this.mark(sources.has(node) ? "sources" : "nodes", shape);
      if (destinations.has(node)) this.mark("destinations", circle(at, 9));
      const quarters = film.queueOf(node, time);
      if (quarters > 0) {
        this.mark("queues", gauge(at, 4));
        this.mark("waiting", gauge(at, quarters));
      }
      if (quarters === 4) this.labels.write([at[0] - 22, at[1] - 11], "full", "alarm");
    }
  };

  /** @type {(moment: Moment) => void} Those that matter come first, and so find room. */
  nameNodes = ({ time, zoom, places, points, node: chosen, flow }) => {
    const { film, world } = this;
    const [, source, destination] = flow === null ? [] : world.show.flows[flow];
    /** @param {number} node */
    const isKey = (node) =>
      [chosen, source, destination].includes(node) ||
      (world.hasGroups && world.members.get(world.show.nodeGroups[node])?.length === 1);
    /** @param {number} node */
    const isOfFew = (node) =>
      world.hasGroups &&
      (world.members.get(world.show.nodeGroups[node])?.length ?? 0) <= SMALL_GROUP;
    const present = [...points.keys()].filter((node) => film.isOn(node, time) || node === chosen);
    const room = (this.size[0] * this.size[1]) / 200_000;
    const areNamed = !this.isFromSide && present.length <= MOST_NAMED_NODES * room * zoom ** 2;
    const areNumbered = present.length <= MOST_NUMBERED_NODES * zoom ** 2;
    /** @param {number} node */
    const rank = (node) => (isKey(node) ? 0 : isOfFew(node) ? 1 : 2);
    for (const node of present.sort((a, b) => rank(a) - rank(b))) {
      if (!this.shows(points[node]) || (rank(node) === 2 && !areNumbered)) continue;
      const isNamed = areNamed || rank(node) < 2;
      const part = node === source ? "source " : node === destination ? "destination " : "";
      const hasHeight = world.hasHeights && !this.isFromSide && isNamed;
      const height = hasHeight ? ` ↑${Math.round(places[node][2])} m` : "";
      const text = part + (isNamed ? world.nameOf(node) : node) + height;
      this.labels.beside([points[node][0], points[node][1] - 6], text, isKey(node) ? "key" : "");
    }
  };

  /** @type {(moment: Moment) => void} */
  drawLosses = ({ time, speed, packet: chosen, flow, project }) => {
    const losses = this.film.losses.filter((packet) => flow === null || packet.flow === flow);
    /** @type {(packet: Packet) => Point} A little below the node, so that both can be clicked. */
    const siteOf = (packet) => {
      const [x, y] = project(this.world.placeOf(packet.node, packet.ended));
      return [x, y + 12];
    };
    const [first, last] = [time - LINGER.loss * speed, time].map((it) =>
      countUntil(losses, it, endOf),
    );
    for (const packet of losses.slice(Math.max(first - MOST_PAST_LOSSES, 0), first)) {
      this.mark("past", cross(siteOf(packet), 2));
      this.targets.push({ at: siteOf(packet), packet });
    }
    /** @type {Map<number, number>} */
    const lines = new Map();
    const recent = grouped(losses.slice(first, last), (it) => `${it.node} ${it.cause}`);
    for (const group of recent.values()) {
      const packet = group.find((it) => it === chosen) ?? group[group.length - 1];
      const [x, top] = siteOf(packet);
      const row = lines.get(packet.node) ?? 0;
      lines.set(packet.node, row + 1);
      const y = top + 13 * row;
      this.mark("losses", cross([x, y], 5));
      this.targets.unshift({ at: [x, y], packet });
      const times = group.length > 1 ? ` ×${group.length}` : "";
      const words = this.world.show.causes[packet.cause][1] + times;
      if (!this.isFromSide) this.labels.beside([x + 2, y + 4], words, "alarm");
    }
  };
}
