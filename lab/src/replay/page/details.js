// The words beside the pictures: the losses by cause, and what is known of the viewer's choice.
import { countUntil, endOf, grouped } from "./film.js";
import { add } from "./shapes.js";

/** @typedef {string[]} Passage A paragraph, and then the items of a list. */

const QUEUES = ["under a quarter", "about a quarter", "about half", "nearly", "completely"];

/** @type {(count: number, noun: string) => string} */
const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** One protocol's text. */
export class Details {
  /**
   * @param {Element} panel
   * @param {import("./film.js").World} world
   * @param {import("./film.js").Film} film
   */
  constructor(panel, world, film) {
    this.panel = panel;
    this.box = add(panel, "div");
    this.box.className = "details";
    const { span, duration, causes } = world.show;
    const isPart = span[0] > 0 || span[1] < duration;
    const part = isPart ? ` from ${span[0]} to ${span[1]} s` : "";
    const line = add(panel, "p", film.losses.length ? `Lost${part}:` : `No packet is lost${part}.`);
    line.className = "losses";
    const inRun = film.counts.reduce((sum, [sent, delivered]) => sum + sent - delivered, 0);
    if (isPart) line.prepend(`The whole run lost ${counted(inRun, "packet")}. `);
    const list = add(panel, "ul");
    list.className = "causes";
    const byCause = [...grouped(film.losses, (packet) => packet.cause)].sort((a, b) => a[0] - b[0]);
    this.counters = byCause.map(([cause, losses]) => {
      const [column, name, meaning] = causes[cause];
      const entry = add(list, "li", `${name}: `);
      entry.dataset.column = column;
      const counter = add(entry, "b");
      entry.append(` so far, ${losses.length} in all. `);
      add(entry, "small", meaning);
      return { counter, losses };
    });
    this.world = world;
    this.film = film;
    this.shown = "";
    this.choice = /** @type {unknown[]} */ ([]);
  }

  /** @param {import("./stage.js").View} view */
  update({ time, node, packet, flow }) {
    for (const { counter, losses } of this.counters) {
      counter.textContent = String(countUntil(losses, time, endOf));
    }
    /** @type {Passage[]} */
    const passages = [];
    if (packet && this.film.losses.includes(packet)) passages.push(this.journey(packet));
    else {
      if (flow !== null) passages.push(...this.flow(flow, time));
      if (node !== null) passages.push(this.state(node, time));
    }
    if ([node, packet, flow].some((it, place) => it !== this.choice[place])) {
      this.choice = [node, packet, flow];
      this.panel.scrollTop = 0;
    }
    if (passages.join("\n") === this.shown) return;
    this.shown = passages.join("\n");
    this.box.replaceChildren();
    for (const [paragraph, ...items] of passages) {
      add(this.box, "p", paragraph);
      const list = add(this.box, "ul");
      for (const item of items) add(list, "li", item);
    }
  }

  /** @type {(flow: number, time: number) => Passage[]} */
  flow = (flow, time) => {
    const { nameOf, show } = this.world;
    const [kind, source, destination] = show.flows[flow];
    const [sent, delivered] = this.film.counts[flow];
    const name = show.classes.length > 1 ? `${show.classes[kind]} flow` : "flow";
    const text =
      `The ${name} from node ${nameOf(source)} to node ${nameOf(destination)} delivers ` +
      `${delivered} of ${counted(sent, "packet")} in the whole run.`;
    const packet = this.film.deliveredOf(flow, time);
    if (!packet) return [[`${text} None is delivered in this replay.`]];
    const which = packet.ended > time ? "first" : "latest";
    return [[`${text} Its ${which} delivered packet:`, ...this.journey(packet).slice(1)]];
  };

  /** @type {(packet: import("./film.js").Packet) => Passage} */
  journey = (packet) => {
    const { nameOf, show } = this.world;
    const steps = [
      ...packet.hops.map(({ time, from, to }) => ({
        time,
        text: `from node ${nameOf(from)} to node ${nameOf(to)}`,
      })),
      ...packet.failures
        .filter(({ time }) => time <= packet.ended)
        .map(({ time, from, to }) => ({
          time,
          text: `node ${nameOf(from)} gets no answer from node ${nameOf(to)}, and gives up`,
        })),
    ].sort((a, b) => a.time - b.time);
    const [column, name, meaning] = show.causes[packet.cause] ?? [];
    const end = column
      ? `lost at node ${nameOf(packet.node)}. ${name} (${column}): ${meaning}`
      : `delivered, after ${(1000 * (packet.ended - packet.sent)).toFixed(1)} ms`;
    return [
      `A packet from node ${nameOf(packet.source)} to node ${nameOf(packet.destination)}:`,
      ...[
        { time: packet.sent, text: `sent by node ${nameOf(packet.source)}` },
        ...steps,
        { time: packet.ended, text: end },
      ].map(({ time, text }) => `${time.toFixed(3)} s: ${text}`),
    ];
  };

  /** @type {(node: number, time: number) => Passage} */
  state = (node, time) => {
    const { film, world } = this;
    const { nameOf } = world;
    if (!film.hasEntered(node, time)) return [`Node ${nameOf(node)} has not entered yet.`];
    if (!film.isOn(node, time)) return [`Node ${nameOf(node)} is off.`];
    const [x, y, z] = world.placeOf(node, time).map(Math.round);
    const facts = [
      `Node ${nameOf(node)} is at (${x}, ${y}) m${world.hasHeights ? `, ${z} m high` : ""}.`,
    ];
    if (world.attacks(node, time)) facts.push(`It is an attacker (${world.show.attack.kind}).`);
    const verdicts = film.distrust(time);
    /** @param {number[]} nodes */
    const listed = (nodes) =>
      `node${nodes.length > 1 ? "s" : ""} ${nodes
        .sort((a, b) => a - b)
        .map(nameOf)
        .join(", ")}`;
    const suspects = verdicts.filter((it) => it[1] === node).map((it) => it[2]);
    const judges = verdicts.filter((it) => it[2] === node).map((it) => it[1]);
    if (judges.length) facts.push(`It is distrusted by ${listed(judges)}.`);
    if (suspects.length) facts.push(`It distrusts ${listed(suspects)}.`);
    facts.push(`Its queue is ${QUEUES[film.queueOf(node, time)]} full.`);
    const routes = film.routesOf(node, time).map(({ to, via, hops }) => {
      const length = hops ? `, ${counted(hops, "hop")}` : "";
      return `to node ${nameOf(to)} through node ${nameOf(via)}${length}`;
    });
    const [some, none] = film.routes.size
      ? ["Its routes to the flows' destinations:", "It has no route to a flow's destination."]
      : ["Where it has lately sent packets:", "It has sent no packet lately."];
    return [[...facts, routes.length ? some : none].join(" "), ...routes];
  };
}
