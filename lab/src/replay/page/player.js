// Builds the page, and follows the clock, the controls and the keys.
import { Camera, clamped } from "./camera.js";
import { Details } from "./details.js";
import { Film, World } from "./film.js";
import { listenTo } from "./gestures.js";
import { addFlows, addLegend, addTimeline } from "./lists.js";
import { add } from "./shapes.js";
import { Stage } from "./stage.js";

/** @typedef {import("./stage.js").View} View */

const SPEEDS = [0.01, 0.1, 0.5, 1, 2, 5, 20, 100];
/** An area that is this much wider than deep is too small to read in half a window. */
const WIDE = 2.2;
const MOST_NODES_WITH_LINKS = 400;
/** On a phone, a network of more nodes than this begins enlarged, by up to this zoom. */
const ON_A_PHONE = { mostNodes: 15, mostZoom: 3 };

/** @param {string} id */
const control = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));

/** @type {import("./film.js").Show} */
const show = JSON.parse(control("data").textContent ?? "");
const [start, end] = show.span;
const world = new World(show);
const nodeCount = world.tracks.length;
const camera = new Camera(world);
/** @type {View} */
const view = {
  ...camera.whole(),
  time: start,
  speed: 1,
  follows: true,
  links: nodeCount <= MOST_NODES_WITH_LINKS,
  floods: true,
  node: null,
  packet: null,
  flow: null,
};
let isStacked = world.high[0] - world.low[0] > WIDE * (world.high[1] - world.low[1]);
/** @type {number | null} When the last frame was drawn, while the replay plays. */
let playedAt = null;
let nextFrame = 0;

const sides = show.sides.map((data) => {
  const film = new Film(data, show);
  const section = add(control("sides"), "section");
  const [heading, pictures, panel] = ["h2", "div", "div"].map((name) => add(section, name));
  heading.textContent = film.label;
  [pictures.className, panel.className] = ["pictures", "panel"];
  const angles = world.hasHeights ? [false, true] : [false];
  const stages = angles.map((isFromSide) => new Stage(pictures, world, film, isFromSide));
  return { film, section, stages, details: new Details(panel, world, film) };
});
const films = sides.map((side) => side.film);
const allLosses = films.flatMap((film) => film.losses).sort((a, b) => a.ended - b.ended);
const flowButtons = addFlows(control("flows"), world, films);

/** @param {Partial<View>} change */
function update(change = {}) {
  Object.assign(view, change);
  view.time = clamped(view.time, start, end);
  Object.assign(view, camera.following(view));
  control("clock").textContent =
    `${view.time.toFixed(view.speed < 0.5 ? 3 : 1)} s of ${show.duration} s`;
  control("time").value = String(view.time);
  for (const { stages, details } of sides) {
    for (const stage of stages) stage.draw(view, camera.scaleAt(view.zoom));
    details.update(view);
  }
}

/** Sets the controls from the view, whatever a browser remembers of them. */
function setControls() {
  control("speed").value = String(view.speed);
  control("links").checked = view.links;
  control("floods").checked = view.floods;
  control("stack").checked = isStacked;
  if (control("node").valueAsNumber !== view.node) control("node").value = String(view.node ?? "");
  control("fault").textContent = "";
  control("previous").disabled = control("next").disabled = lossesInView().length === 0;
  flowButtons.forEach((button, flow) => {
    button.setAttribute("aria-pressed", String(flow === view.flow));
  });
}

/** @param {Partial<View>} change */
function set(change) {
  update(change);
  setControls();
}

/** @type {(choice: Partial<View>, section?: Element) => void} Brings it and its text into view. */
function choose(choice, section = sides[0].section) {
  set({ node: null, packet: null, follows: true, ...choice });
  section.scrollIntoView({ block: "nearest" });
}

function layOut() {
  control("sides").classList.toggle("stacked", isStacked);
  for (const stage of sides.flatMap((side) => side.stages)) stage.measure();
  camera.size = sides[0].stages[0].size;
  update();
}

/** @param {number} now In milliseconds. */
function advance(now) {
  if (playedAt === null) return;
  // A tab that was hidden goes on where it was.
  const elapsed = clamped(now - playedAt, 0, 250) / 1000;
  playedAt = now;
  update({ time: view.time + elapsed * view.speed });
  if (view.time >= end) setPlaying(false);
  else nextFrame = requestAnimationFrame(advance);
}

/** @param {boolean} plays */
function setPlaying(plays) {
  cancelAnimationFrame(nextFrame);
  playedAt = plays ? performance.now() : null;
  control("play").textContent = plays ? "Pause" : "Play";
  // A screen reader should not read the details anew at every frame.
  for (const { details } of sides) details.box.setAttribute("aria-live", plays ? "off" : "polite");
  if (!plays) return;
  update({ time: view.time >= end ? start : view.time, packet: null });
  nextFrame = requestAnimationFrame(advance);
}

/** @param {import("./film.js").Packet | undefined} packet */
function showLoss(packet) {
  if (!packet) return;
  setPlaying(false);
  const side = sides.find(({ film }) => film.losses.includes(packet));
  choose({ time: packet.ended, packet }, side?.section);
}

const lossesInView = () => allLosses.filter((it) => view.flow === null || it.flow === view.flow);

/** @param {1 | -1} step */
function stepLoss(step) {
  const [losses, { packet, time }] = [lossesInView(), view];
  if (packet?.ended === time) showLoss(losses[losses.indexOf(packet) + step]);
  else if (step > 0) showLoss(losses.find((it) => it.ended >= time));
  else showLoss(losses.filter((it) => it.ended <= time).pop());
}

/** @param {number} step */
function stepNode(step) {
  const node = ((view.node ?? (step > 0 ? -1 : 0)) + step + nodeCount) % nodeCount;
  choose({ node, flow: null });
}

function readNode() {
  const { value, valueAsNumber: node, validity } = control("node");
  if (node in world.tracks) return choose({ node, flow: null });
  update({ node: null });
  const fault = `There is no node ${value || "of that number"}; they are 0 to ${nodeCount - 1}.`;
  control("fault").textContent = value || validity.badInput ? fault : "";
}

/** @param {number} step */
function stepSpeed(step) {
  set({ speed: SPEEDS[SPEEDS.indexOf(view.speed) + step] ?? view.speed });
}

/** @param {number} factor Towards the choice, if there is one. */
function zoomBy(factor) {
  const places = camera.placesOfChoice(view);
  const { centre } = places.length ? camera.centredOn(view, places) : view;
  // Following both ends of a flow would zoom out again.
  update({ ...camera.zoomed({ ...view, centre }, factor, [0, 0]), follows: places.length < 2 });
}

/** @type {Record<string, () => void>} */
const KEYS = {
  " ": () => setPlaying(playedAt === null),
  ArrowLeft: () => update({ time: view.time - view.speed }),
  ArrowRight: () => update({ time: view.time + view.speed }),
  "[": () => stepLoss(-1),
  "]": () => stepLoss(1),
  s: () => stepSpeed(-1),
  f: () => stepSpeed(1),
  p: () => stepNode(-1),
  n: () => stepNode(1),
  "+": () => zoomBy(2),
  "-": () => zoomBy(0.5),
  0: () => update(camera.whole()),
  Escape: () => set({ node: null, packet: null, flow: null }),
};

/** @param {KeyboardEvent} event */
function press(event) {
  const [{ key }, target] = [event, /** @type {Element} */ (event.target)];
  const usesSpace = key === " " && target.matches("button, select, [type=checkbox]");
  const usesArrows = key.startsWith("Arrow") && target.matches("select, [type=number]");
  const isTyped = ["0", "-"].includes(key) && target.matches("[type=number]");
  // Some keyboards need AltGr for brackets, which is reported as Ctrl and Alt.
  const isShortcut = event.metaKey || event.ctrlKey !== event.altKey;
  if (!Object.hasOwn(KEYS, key) || usesSpace || usesArrows || isTyped || isShortcut) return;
  event.preventDefault();
  KEYS[key]();
}

/** @param {number} node Its next flow, so that further clicks go through all that it sends. */
function flowFrom(node) {
  const own = [...show.flows.keys()].filter((flow) => show.flows[flow][1] === node);
  const later = view.node === node ? own.find((flow) => flow > (view.flow ?? -1)) : undefined;
  return later ?? own[0];
}

/** @type {(stage: Stage, section: Element) => void} */
function followPointers(stage, section) {
  /** @type {(pixels: number[]) => number[]} A picture from the side moves only sideways. */
  const along = ([x, y]) => [x, stage.isFromSide ? 0 : y];
  listenTo(stage.svg, {
    tap: (at, reach) => {
      const { node, packet, flow } = stage.targetAt(at, reach) ?? {};
      if (packet) showLoss(packet);
      else if (node !== undefined) choose({ node, flow: flowFrom(node) ?? null }, section);
      else choose({ flow: flow ?? null }, section);
    },
    drag: (by) => update({ ...camera.moved(view, along(by)), follows: false }),
    zoom: (factor, at) => {
      const still = along(at.map((it, axis) => it - stage.size[axis] / 2));
      update({ ...camera.zoomed(view, factor, still), follows: false });
    },
  });
}

function connectControls() {
  const keys = { play: " ", previous: "[", next: "]", in: "+", out: "-", whole: "0" };
  for (const [id, key] of Object.entries(keys)) control(id).onclick = KEYS[key];
  flowButtons.forEach((button, flow) => {
    button.onclick = () => choose({ flow: flow === view.flow ? null : flow });
  });
  control("speed").onchange = () => update({ speed: Number(control("speed").value) });
  control("time").oninput = () => update({ time: control("time").valueAsNumber });
  control("links").onchange = () => update({ links: control("links").checked });
  control("floods").onchange = () => update({ floods: control("floods").checked });
  control("node").oninput = readNode;
  control("stack").onchange = () => {
    isStacked = control("stack").checked;
    layOut();
  };
  document.addEventListener("keydown", press);
  // What was clicked gives up the focus, or Space would click it again.
  document.addEventListener("click", ({ detail }) => {
    const focused = document.querySelector("button:focus, [type=checkbox]:focus");
    if (detail > 0 && focused instanceof HTMLElement) focused.blur();
  });
  new ResizeObserver(layOut).observe(control("sides"));
  window.addEventListener("pagehide", () => setPlaying(false));
  window.addEventListener("pageshow", () => set({}));
}

function setUp() {
  document.title = `${show.title}: replay`;
  control("title").textContent = show.title;
  control("place").textContent = show.place;
  for (const note of show.notes) add(control("notes"), "p", note).className = "warning";
  for (const speed of SPEEDS) {
    add(control("speed"), "option", `${speed} ×`).setAttribute("value", String(speed));
  }
  addLegend(control("legend"), world, films);
  for (const { film, stages, section } of sides) {
    const strip = addTimeline(control("timeline"), film, show.span);
    strip.onclick = (event) => {
      const { left, width } = strip.getBoundingClientRect();
      update({ time: start + ((event.clientX - left) / width) * (end - start) });
    };
    for (const stage of stages) followPointers(stage, section);
  }
  Object.assign(control("time"), { min: start, max: end });
  control("node").max = String(nodeCount - 1);
  connectControls();
  layOut();
  const isCrowded = matchMedia("(max-width: 600px)").matches && nodeCount > ON_A_PHONE.mostNodes;
  const zoom = isCrowded ? Math.min(camera.fillingZoom(), ON_A_PHONE.mostZoom) : 1;
  // Nothing happens before the first packet.
  const first = Math.min(...films.map((film) => film.packets[0]?.sent ?? end));
  set({ zoom, time: first < end ? first : start });
}

setUp();
