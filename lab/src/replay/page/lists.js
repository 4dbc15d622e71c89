// The parts of the page that are built once: the flows, the legend and the timelines.
import { grouped, LINK } from "./film.js";
import {
  add,
  addShape,
  arrow,
  circle,
  cross,
  diamond,
  gauge,
  line,
  member,
  square,
  struck,
  zigzag,
} from "./shapes.js";
import { HUES, RREQ } from "./stage.js";

/**
 * @typedef {import("./film.js").Film} Film
 * @typedef {import("./film.js").World} World
 */

const TIMELINE_BINS = 600;

/** @type {(parent: Element, layer: string, path: string) => void} In 32 by 20 pixels. */
function addSample(parent, layer, path) {
  const picture = addShape(parent, "svg", { width: "32", height: "20", "aria-hidden": "true" });
  addShape(picture, "path", { class: layer, d: path });
}

/** @type {(parent: Element, world: World, films: Film[]) => HTMLElement[]} A button for each flow. */
export function addFlows(parent, { show, nameOf }, films) {
  const delivery = films.map((film) => film.label).join(" and ");
  add(parent, "p", show.flows.length ? `Flows, with the delivery of ${delivery}` : "No flows");
  const classes = grouped([...show.flows.keys()], (flow) => show.flows[flow][0]);
  return [...classes].flatMap(([kind, flows]) => {
    if (show.classes.length > 1) add(parent, "h3", show.classes[kind]);
    return flows.map((flow) => {
      const [, source, destination] = show.flows[flow];
      const button = add(parent, "button");
      addSample(button, `routes hue${flow % HUES}`, arrow([1, 10], [31, 10]));
      const shares = films.map(({ counts }) => {
        const [sent, delivered] = counts[flow];
        return sent ? `${Math.floor((100 * delivered) / sent)} %` : "–";
      });
      const words = add(button, "span", `${nameOf(source)} → ${nameOf(destination)}: `);
      add(words, "small", shares.join(", "));
      return button;
    });
  });
}

/** @type {(list: Element, world: World, films: Film[]) => void} Only the marks that the run has. */
export function addLegend(list, { show, hasGroups, links }, films) {
  /** @type {import("./shapes.js").Point[]} */
  const [left, at, right] = [1, 16, 31].map((x) => [x, 10]);
  /** @param {(film: Film) => unknown} test */
  const any = (test) => films.some(test);
  const hasFlows = show.flows.length > 0;
  const hasLosses = any((it) => it.losses.length);
  const hasVerdicts = any((it) => it.verdicts.length);
  const hasFloods = any((it) => it.control.some((event) => event[2] === RREQ));
  const hasQueues = any((it) => it.queues.size);
  const goesOff = any((it) => [...it.switches.values()].flat().some((e) => e[0] > 0 && !e[2]));
  const hasOneWay = links.flat().some((change) => change[3] === LINK.oneWay);
  const step = Number(show.linkStep.toFixed(1));
  /** @type {[unknown, string, string, string][]} Whether it occurs, its layer, a sample and its meaning. */
  const marks = [
    [hasFlows, "sources", member(0, at), "filled: source"],
    [hasFlows, "destinations", circle(at, 9), "in a ring: destination"],
    [show.buildings.length, "buildings", square(at, 8), "building"],
    [
      true,
      "links",
      line(left, right),
      show.range === null ? `link, checked every ${step} s` : "link",
    ],
    [hasOneWay, "one-way", arrow(left, right), "one-way link"],
    [show.range !== null, "reach", circle(at, 9), "range of the chosen node"],
    [hasFlows, "routes hue0", arrow(left, right), "a flow's route"],
    [hasLosses, "failing hue0", line(left, right), "way of a lost packet"],
    [hasFlows, "journey", line([5, 10], [27, 10]), "journey of the packet in the text"],
    [hasFlows, "packets", circle(at, 2.5), "packet under way"],
    [hasFloods, "floods", circle(at, 8), "route request (RREQ)"],
    [any((it) => it.breaks.length), "breaks", zigzag(left, right), "link failure"],
    [hasQueues, "waiting", gauge([28, 10], 4), "queue"],
    [hasLosses, "losses", cross(at, 5), "lost packet"],
    [hasLosses, "past", cross(at, 2), "packet lost earlier"],
    [goesOff, "dead", struck(at), "node that is off"],
    [show.attack.nodes.length, "attackers", diamond(at, 8), "attacker"],
    [hasVerdicts, "suspects", square(at, 9), "distrusted"],
    [hasVerdicts, "judges", diamond(at, 9), "distrusts the chosen node"],
  ];
  const groups = (hasGroups ? show.groups : ["node"]).map((it, n) => ["nodes", member(n, at), it]);
  const present = marks.filter(([occurs]) => occurs).map(([, ...entry]) => entry);
  for (const [layer, sample, meaning] of [...groups, ...present]) {
    const entry = add(list, "li");
    addSample(entry, layer, sample);
    entry.append(meaning);
  }
}

/** @type {(parent: Element, film: Film, span: number[]) => HTMLElement} Its marks are losses, taller where there are more. */
export function addTimeline(parent, film, [start, end]) {
  const strip = add(parent, "div");
  strip.className = "strip";
  /** @param {import("./film.js").Packet} packet */
  const binOf = ({ ended }) => Math.round(((ended - start) / (end - start)) * TIMELINE_BINS);
  const bins = [...grouped(film.losses, binOf)];
  const marks = bins.map(([bin, losses]) => `M${bin} 10v${-4 - Math.log2(losses.length)}`);
  const box = { viewBox: `0 0 ${TIMELINE_BINS} 10`, preserveAspectRatio: "none" };
  addShape(addShape(strip, "svg", box), "path", { d: marks.join("") });
  add(strip, "span", `Losses of ${film.label}`);
  return strip;
}
