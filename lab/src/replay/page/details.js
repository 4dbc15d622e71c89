// The words beside the pictures: the losses by cause, a node's routes and a packet's journey.
import { countUntil, endOf, grouped } from "./film.js";

/** @type {(parent: Element, name: string, text?: string) => HTMLElement} Text is never markup. */
export function add(parent, name, text = "") {
  const element = parent.appendChild(document.createElement(name));
  element.textContent = text;
  return element;
}

const QUEUES = ["under a quarter", "about a quarter", "about half", "nearly", "completely"];

/** One protocol's heading and details. */
export class Details {
  /**
   * @param {Element} heading
   * @param {Element} box
   * @param {import("./film.js").World} world
   * @param {import("./film.js").Film} film
   */
  constructor(heading, box, world, film) {
    add(heading, "h2", film.label);
    const line = add(heading, "p", film.losses.length ? "Lost: " : "No packet is lost.");
    line.className = "causes";
    const causes = [...grouped(film.losses, (packet) => packet.cause)].sort((a, b) => a[0] - b[0]);
    this.counters = causes.map(([cause, losses], index) => {
      const [column, words] = world.show.causes[cause];
      const entry = add(line, "span", `${index ? "; " : ""}${words}: `);
      entry.dataset.column = column;
      const counter = add(entry, "b");
      entry.append(` so far, ${losses.length} in all`);
      return { counter, losses };
    });
    this.box = box;
    this.world = world;
    this.film = film;
    this.shown = "";
  }

  /** @param {import("./stage.js").View} view */
  update({ time, node, packet }) {
    for (const { counter, losses } of this.counters) {
      counter.textContent = String(countUntil(losses, time, endOf));
    }
    /** @type {string[]} */
    let lines = [];
    if (packet && this.film.losses.includes(packet)) lines = this.journey(packet);
    else if (node !== null) lines = this.state(node, time);
    if (lines.join("\n") === this.shown) return;
    this.shown = lines.join("\n");
    this.box.replaceChildren();
    if (lines.length === 0) return;
    add(this.box, "p", lines[0]);
    const list = add(this.box, "ul");
    for (const line of lines.slice(1)) add(list, "li", line);
  }

  /** @type {(packet: import("./film.js").Packet) => string[]} */
  journey = (packet) => {
    /** @param {number} time */
    const at = (time) => `${time.toFixed(3)} s`;
    const { nameOf } = this.world;
    const [column, words] = this.world.show.causes[packet.cause];
    return [
      `A packet from node ${nameOf(packet.source)} to node ${nameOf(packet.destination)}:`,
      `${at(packet.sent)}: sent by node ${nameOf(packet.source)}`,
      ...packet.hops.map(
        ({ time, from, to }) => `${at(time)}: from node ${nameOf(from)} to node ${nameOf(to)}`,
      ),
      `${at(packet.ended)}: lost at node ${nameOf(packet.node)}. ${words} (${column})`,
    ];
  };

  /** @type {(node: number, time: number) => string[]} */
  state = (node, time) => {
    const { film, world } = this;
    const { nameOf } = world;
    const [x, y, z] = world.placeOf(node, time).map(Math.round);
    const facts = [
      `Node ${nameOf(node)} is at (${x}, ${y}) m${world.hasHeights ? `, ${z} m high` : ""}.`,
    ];
    if (!film.isOn(node, time)) facts.push("It is off.");
    if (world.attacks(node, time)) facts.push(`It is an attacker (${world.show.attack.kind}).`);
    facts.push(`Its queue is ${QUEUES[film.queueOf(node, time)]} full.`);
    const verdicts = film.distrust(time);
    const suspects = verdicts.filter((it) => it[1] === node).map((it) => it[2]);
    const judges = verdicts.filter((it) => it[2] === node).length;
    if (suspects.length) facts.push(`It distrusts ${suspects.map(nameOf).join(", ")}.`);
    if (judges) facts.push(`Nodes that distrust it: ${judges}.`);
    const routes = film.routesOf(node, time).map(({ to, via, hops }) => {
      const length = hops ? `, ${hops} ${hops === 1 ? "hop" : "hops"}` : "";
      return `to node ${nameOf(to)} through node ${nameOf(via)}${length}`;
    });
    const [some, none] = film.routes.size
      ? ["Its routes to the flows' destinations:", "It has no route to a flow's destination."]
      : ["Where it has lately sent packets:", "It has sent no packet lately."];
    return [[...facts, routes.length ? some : none].join(" "), ...routes];
  };
}
