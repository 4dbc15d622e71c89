// What happened in a run, and the answers to questions about any moment of it.
// ../show.rs writes the data.

/**
 * @typedef {[number, number, number]} Place Metres along x, y and z.
 * @typedef {number[]} Happening Its time in seconds, its node, and what `Film` in Rust lists.
 * @typedef {{time: number, from: number, to: number}} Hop
 * @typedef {object} Packet
 * @property {number} flow A place in `Show.flows`.
 * @property {number} sent
 * @property {number} source
 * @property {number} destination
 * @property {number} ended
 * @property {number} node Where it ended.
 * @property {number} cause A place in `Show.causes`, or -1 if it was delivered.
 * @property {Hop[]} hops
 * @property {Hop[]} failures The frames that a MAC gave up on.
 * @typedef {"packets" | "control" | "breaks" | "queues" | "switches" | "routes" | "verdicts"} List
 * @typedef {[number, number][]} Counts Each flow's sent and delivered packets in the whole run.
 * @typedef {{label: string, counts: Counts} & Record<List, number[]>} SideData
 * @typedef {object} Show
 * @property {string} title
 * @property {string} place
 * @property {string[]} notes
 * @property {number} ticksPerSecond
 * @property {[number, number]} span
 * @property {number} duration Of the whole run.
 * @property {number | null} range If every link is a disc of this radius.
 * @property {number[]} links If not: time, two nodes, and a `LINK`, whenever that changes.
 * @property {number} linkStep The seconds between the times of `links`.
 * @property {{corners_m: [number, number][], height_m: number}[]} buildings
 * @property {[string, string, string][]} causes The column of runs.csv, its name and its meaning.
 * @property {string[]} classes
 * @property {[number, number, number][]} flows A place in `classes`, source and destination.
 * @property {{kind: string, nodes: number[], span: [number, number]}} attack
 * @property {number[][]} tracks
 * @property {string[]} groups
 * @property {number[]} nodeGroups For each node, a place in `groups`.
 * @property {string[]} nodeNames Empty for a node that has only its number.
 * @property {SideData[]} sides
 */

/** A flow's last packet stands for its route for this many seconds. */
const ROUTE_MEMORY = 3;
/** A one-way link leads from its first node to its second. */
export const LINK = { none: 0, oneWay: 1, twoWay: 2 };

/**
 * How many of the sorted items have happened by `time`.
 * @template T
 * @param {T[]} items
 * @param {number} time
 * @param {(item: T) => number} timeOf
 */
export function countUntil(items, time, timeOf) {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (timeOf(items[middle]) <= time) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** @param {Happening} event */
const timeOfEvent = (event) => event[0];
/** @param {Packet} packet */
export const endOf = (packet) => packet.ended;

/** @type {(events: Happening[], from: number, until: number) => Happening[]} */
export const between = (events, from, until) =>
  events.slice(countUntil(events, from, timeOfEvent), countUntil(events, until, timeOfEvent));

/** @type {(events: Happening[] | undefined, time: number) => Happening | undefined} */
const latest = (events, time) => events?.[countUntil(events, time, timeOfEvent) - 1];

/**
 * @template T, K
 * @param {T[]} items
 * @param {(item: T) => K} keyOf
 */
export function grouped(items, keyOf) {
  /** @type {Map<K, T[]>} */
  const groups = new Map();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return groups;
}

/** @type {(numbers: number[], width: number, show: Show) => Happening[]} */
function readEvents(numbers, width, show) {
  let ticks = 0;
  return Array.from({ length: numbers.length / width }, (_, index) => {
    const event = numbers.slice(width * index, width * (index + 1));
    ticks += event[0];
    event[0] = ticks / show.ticksPerSecond;
    return event;
  });
}

/** The movement, which is the same for every protocol. */
export class World {
  /** @param {Show} show */
  constructor(show) {
    this.show = show;
    this.tracks = show.tracks.map((numbers) =>
      Array.from({ length: numbers.length / 4 }, (_, index) => {
        const [ticks, ...place] = numbers.slice(4 * index, 4 * index + 4);
        return [ticks / show.ticksPerSecond, ...place.map((decimetres) => decimetres / 10)];
      }),
    );
    const turns = this.tracks.flat();
    /** @type {(pick: (a: number, b: number) => number) => number[]} */
    const corner = (pick) =>
      [1, 2, 3].map((axis) => turns.reduce((most, turn) => pick(most, turn[axis]), turns[0][axis]));
    this.low = corner(Math.min);
    this.high = corner(Math.max);
    this.hasHeights = this.high[2] > this.low[2];
    for (const { height_m } of show.buildings) {
      [this.low[2], this.high[2]] = [Math.min(this.low[2], 0), Math.max(this.high[2], height_m)];
    }
    this.hasGroups = show.groups.length > 1;
    this.members = grouped([...show.nodeGroups.keys()], (node) => show.nodeGroups[node]);
    /** @param {Happening} event */
    const pairOf = ([, a, b]) => `${Math.min(a, b)} ${Math.max(a, b)}`;
    this.links = [...grouped(readEvents(show.links, 4, show), pairOf).values()];
  }

  /** @type {(time: number, places: Place[]) => number[][]} Each with two nodes and a `LINK`. */
  linksAt = (time, places) => {
    const { range } = this.show;
    const links = [];
    for (const changes of this.links) {
      const change = latest(changes, time);
      if (change && change[3] !== LINK.none) links.push(change.slice(1));
    }
    for (let a = 0; range !== null && a < places.length; a++) {
      const [x, y, z] = places[a];
      for (let b = 0; b < a; b++) {
        const to = places[b];
        const isNear = (x - to[0]) ** 2 + (y - to[1]) ** 2 + (z - to[2]) ** 2 <= range ** 2;
        if (isNear) links.push([a, b, LINK.twoWay]);
      }
    }
    return links;
  };

  /** @type {(node: number) => string} Such as `7`, `7 (veh12, cars)` or `3 (drones.3)`. */
  nameOf = (node) => {
    const { groups, nodeGroups, nodeNames } = this.show;
    const [name, group] = [nodeNames[node], this.hasGroups ? groups[nodeGroups[node]] : ""];
    const tellsGroup = name === group || name.startsWith(`${group}.`);
    const words = [name, tellsGroup ? "" : group].filter((word) => word);
    return words.length ? `${node} (${words.join(", ")})` : `${node}`;
  };

  /** @type {(node: number, time: number) => Place} */
  placeOf = (node, time) => {
    const track = this.tracks[node];
    const next = Math.min(Math.max(countUntil(track, time, timeOfEvent), 1), track.length - 1);
    const [a, b] = [track[next - 1], track[next]];
    const share = b[0] > a[0] ? Math.min(Math.max((time - a[0]) / (b[0] - a[0]), 0), 1) : 1;
    /** @param {number} axis */
    const along = (axis) => a[axis] + share * (b[axis] - a[axis]);
    return [along(1), along(2), along(3)];
  };

  /** @type {(node: number, time: number) => boolean} */
  attacks = (node, time) => {
    const { nodes, span } = this.show.attack;
    return span[0] <= time && time < span[1] && nodes.includes(node);
  };
}

/** @type {(numbers: number[], show: Show) => Packet[]} */
function readPackets(numbers, { ticksPerSecond, flows }) {
  const packets = [];
  let at = 0;
  /** @param {number} count */
  const take = (count) => {
    at += count;
    return numbers.slice(at - count, at);
  };
  while (at < numbers.length) {
    const [start, flow, life, node, cause] = take(5);
    const [, source, destination] = flows[flow];
    const hop = () => {
      const [ticks, from, to] = take(3);
      return { time: (start + ticks) / ticksPerSecond, from, to };
    };
    const [hops, failures] = [0, 1].map(() => Array.from({ length: take(1)[0] }, hop));
    const [sent, ended] = [start, start + life].map((ticks) => ticks / ticksPerSecond);
    packets.push({ flow, sent, source, destination, ended, node, cause, hops, failures });
  }
  return packets;
}

/** One protocol's run. */
export class Film {
  /**
   * @param {SideData} data
   * @param {Show} show
   */
  constructor(data, show) {
    /** @type {(numbers: number[], width: number) => Happening[]} */
    const events = (numbers, width) => readEvents(numbers, width, show);
    /** @param {Happening[]} all */
    const byNode = (all) => grouped(all, (event) => event[1]);
    this.label = data.label;
    this.control = events(data.control, 3);
    this.breaks = events(data.breaks, 3);
    this.verdicts = events(data.verdicts, 4);
    this.queues = byNode(events(data.queues, 3));
    this.switches = byNode(events(data.switches, 3));
    this.routes = byNode(events(data.routes, 5));
    this.packets = readPackets(data.packets, show);
    this.longestLife = this.packets.reduce((most, p) => Math.max(most, p.ended - p.sent), 0);
    const ended = this.packets.filter((packet) => packet.ended <= show.span[1]);
    ended.sort((a, b) => a.ended - b.ended);
    this.losses = ended.filter((packet) => packet.cause >= 0);
    this.flows = grouped(ended, (packet) => packet.flow);
    this.counts = data.counts;
  }

  /** @type {(node: number, time: number) => boolean} */
  isOn = (node, time) => latest(this.switches.get(node), time)?.[2] !== 0;

  /** @type {(node: number, time: number) => boolean} Whether it has been on at all. */
  hasEntered = (node, time) => {
    const past = between(this.switches.get(node) ?? [], -1, time);
    return past.length === 0 || past[0][0] > 0 || past.some((event) => event[2] === 1);
  };

  /** @type {(flow: number, time: number) => Packet | undefined} The latest, or else the first. */
  deliveredOf = (flow, time) => {
    const delivered = this.flows.get(flow)?.filter((packet) => packet.cause < 0) ?? [];
    return delivered[Math.max(countUntil(delivered, time, endOf) - 1, 0)];
  };

  /** @type {(node: number, time: number) => number} How full it is, in quarters. */
  queueOf = (node, time) => latest(this.queues.get(node), time)?.[2] ?? 0;

  /** @type {(time: number) => Packet[]} The last packet of each flow that is under way. */
  lastOfFlows = (time) =>
    [...this.flows.values()]
      .map((flow) => flow[countUntil(flow, time, endOf) - 1])
      .filter((packet) => packet && time - packet.ended < ROUTE_MEMORY);

  /** @type {(time: number, lookBack?: number) => Packet[]} */
  underWay = (time, lookBack = 0) => {
    /** @param {number} until */
    const sentBy = (until) => countUntil(this.packets, until, (packet) => packet.sent);
    const recent = this.packets.slice(sentBy(time - this.longestLife - lookBack), sentBy(time));
    return recent.filter((packet) => packet.ended > time - lookBack);
  };

  /** @type {(time: number) => Happening[]} The verdicts that stand, each against a suspect. */
  distrust = (time) => {
    const pairs = grouped(between(this.verdicts, -1, time), (event) => `${event[1]}>${event[2]}`);
    return [...pairs.values()].map((all) => all[all.length - 1]).filter((event) => !event[3]);
  };

  /**
   * A node's routes: from its table, or else from the packets that it has lately passed on.
   * @type {(node: number, time: number) => {to: number, via: number, hops?: number}[]}
   */
  routesOf = (node, time) => {
    const table = new Map();
    for (const [, , to, via, hops] of between(this.routes.get(node) ?? [], -1, time)) {
      table.set(to, { to, via, hops });
    }
    for (const packet of this.routes.size === 0 ? this.underWay(time, ROUTE_MEMORY) : []) {
      const hop = packet.hops.filter((it) => it.from === node && it.time <= time).pop();
      if (hop) table.set(packet.destination, { to: packet.destination, via: hop.to });
    }
    return [...table.values()].filter((route) => route.via >= 0).sort((a, b) => a.to - b.to);
  };
}
