// Builds the page, and follows the clock, the mouse and the keys.
import { add, Details } from "./details.js";
import { Film, World } from "./film.js";
import { addShape, legend, Stage } from "./stage.js";

const SPEEDS = [0.01, 0.1, 0.5, 1, 2, 5, 20, 100];
const TIMELINE_BINS = 600;
/** An area that is this much wider than deep is too small to read in half a window. */
const WIDE = 2.2;
const MOST_NODES_WITH_LINKS = 400;

/** @param {string} id */
const control = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));

/** @type {import("./film.js").Show} */
const show = JSON.parse(control("data").textContent ?? "");
const [start, end] = show.span;
const world = new World(show);
const middle = () => world.low.map((low, axis) => (low + world.high[axis]) / 2);
/** @type {import("./stage.js").View} */
const view = {
  time: start,
  speed: 1,
  zoom: 1,
  centre: middle(),
  links: world.tracks.length <= MOST_NODES_WITH_LINKS,
  floods: true,
  node: null,
  packet: null,
};
/** @type {number | null} When the last frame was drawn, while the replay plays. */
let playedAt = null;
let nextFrame = 0;

const sides = show.sides.map((data) => {
  const film = new Film(data, show);
  const section = add(control("sides"), "section");
  const heading = add(section, "div");
  heading.className = "heading";
  /** @type {(1 | 2)[]} */
  const axes = world.hasHeights ? [1, 2] : [1];
  const stages = axes.map((axis) => new Stage(section, world, film, axis));
  const box = add(section, "div");
  box.className = "details";
  return { film, stages, box, details: new Details(heading, box, world, film) };
});
const allLosses = sides.flatMap((side) => side.film.losses).sort((a, b) => a.ended - b.ended);

/** @param {Partial<import("./stage.js").View>} change */
function update(change = {}) {
  Object.assign(view, change);
  view.time = Math.min(Math.max(view.time, start), end);
  control("clock").textContent = `${view.time.toFixed(view.speed < 0.5 ? 3 : 1)} s of ${end} s`;
  control("time").value = String(view.time);
  if ("speed" in change) control("speed").value = String(view.speed);
  if ("node" in change) control("node").value = String(view.node ?? "");
  for (const { stages, details } of sides) {
    for (const stage of stages) stage.draw(view);
    details.update(view);
  }
}

function layOut() {
  const isStacked = control("stack").checked;
  control("sides").classList.toggle("stacked", isStacked);
  const room = Math.max(window.innerHeight - 260, 400) / (isStacked ? sides.length : 1);
  for (const { stages } of sides) {
    stages[0].fit(stages[1] ? 0.72 * room : room);
    stages[1]?.fit(0.28 * room);
  }
  update();
}

/** @param {number} now In milliseconds. */
function advance(now) {
  if (playedAt === null) return;
  // A tab that was hidden goes on where it was.
  const elapsed = Math.min(Math.max(now - playedAt, 0), 250) / 1000;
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
  for (const { box } of sides) box.setAttribute("aria-live", plays ? "off" : "polite");
  if (!plays) return;
  update({ time: view.time >= end ? start : view.time, packet: null });
  nextFrame = requestAnimationFrame(advance);
}

/** @param {import("./film.js").Packet | undefined} packet */
function showLoss(packet) {
  if (!packet) return;
  setPlaying(false);
  update({ time: packet.ended, packet, node: null });
}

/** @param {1 | -1} step */
function stepLoss(step) {
  const isAtChosen = view.packet?.ended === view.time;
  const earlier = allLosses.filter((packet) => packet.ended < view.time).length;
  const place = view.packet && isAtChosen ? allLosses.indexOf(view.packet) + step : earlier;
  showLoss(allLosses[isAtChosen || step > 0 ? place : place - 1]);
}

/** @param {number} step */
function stepNode(step) {
  const count = world.tracks.length;
  update({ node: ((view.node ?? (step > 0 ? -1 : 0)) + step + count) % count, packet: null });
}

/** @param {number} step */
function stepSpeed(step) {
  update({ speed: SPEEDS[SPEEDS.indexOf(view.speed) + step] ?? view.speed });
}

/** @param {number} factor */
function zoomBy(factor) {
  const zoom = Math.min(Math.max(view.zoom * factor, 1), 64);
  const node = view.packet?.node ?? view.node;
  const focus = node === null ? view.centre : world.placeOf(node, view.time);
  update({ zoom, centre: zoom === 1 ? middle() : focus });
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
  Escape: () => update({ node: null, packet: null }),
};

/** @param {KeyboardEvent} event */
function press(event) {
  const target = /** @type {Element} */ (event.target);
  const usesSpace = event.key === " " && target.matches("button, select, [type=checkbox]");
  const usesArrows = event.key.startsWith("Arrow") && target.matches("select, [type=number]");
  // Some keyboards need AltGr for brackets, which is reported as Ctrl and Alt.
  const isShortcut = event.metaKey || event.ctrlKey !== event.altKey;
  if (!Object.hasOwn(KEYS, event.key) || usesSpace || usesArrows || isShortcut) return;
  event.preventDefault();
  KEYS[event.key]();
}

/** @param {Stage} stage */
function followMouse(stage) {
  let dragged = 0;
  stage.svg.addEventListener("pointerdown", () => {
    dragged = 0;
  });
  stage.svg.addEventListener("pointermove", (event) => {
    dragged += event.buttons ? Math.hypot(event.movementX, event.movementY) : 0;
    if (!event.buttons || dragged < 5) return;
    view.centre[0] -= event.movementX / (stage.wholeScale * view.zoom);
    view.centre[stage.upAxis] += event.movementY / (stage.wholeScale * view.zoom);
    update();
  });
  stage.svg.addEventListener("click", (event) => {
    if (dragged >= 5) return;
    const { left, top } = stage.svg.getBoundingClientRect();
    const target = stage.targetAt([event.clientX - left, event.clientY - top]);
    if (target?.packet) showLoss(target.packet);
    else update({ node: target?.node ?? null, packet: null });
  });
}

/** @param {Film} film Its losses are marks, which are taller where there are more. */
function addTimeline(film) {
  const strip = add(control("timeline"), "div");
  strip.className = "strip";
  const counts = new Map();
  for (const { ended } of film.losses) {
    const bin = Math.round(((ended - start) / (end - start)) * TIMELINE_BINS);
    counts.set(bin, (counts.get(bin) ?? 0) + 1);
  }
  const marks = [...counts].map(([bin, count]) => `M${bin} 10v${-4 - Math.log2(count)}`);
  const box = { viewBox: `0 0 ${TIMELINE_BINS} 10`, preserveAspectRatio: "none" };
  addShape(addShape(strip, "svg", box), "path", { d: marks.join("") });
  add(strip, "span", `Losses of ${film.label}`);
  strip.addEventListener("click", (event) => {
    const { left, width } = strip.getBoundingClientRect();
    update({ time: start + ((event.clientX - left) / width) * (end - start) });
  });
}

function setUp() {
  document.title = `${show.title}: replay`;
  control("title").textContent = show.title;
  control("place").textContent = show.place;
  for (const note of show.notes) add(control("notes"), "p", note).className = "warning";
  for (const speed of SPEEDS) {
    add(control("speed"), "option", `${speed} ×`).setAttribute("value", String(speed));
  }
  for (const [layer, sample, meaning] of legend(world)) {
    const entry = add(control("legend"), "li");
    const picture = addShape(entry, "svg", { width: "32", height: "20", "aria-hidden": "true" });
    addShape(picture, "path", { class: layer, d: sample });
    entry.append(meaning);
  }
  for (const { film, stages } of sides) {
    addTimeline(film);
    stages.forEach(followMouse);
  }
  Object.assign(control("time"), { min: start, max: end });
  control("node").max = String(world.tracks.length - 1);
  control("links").checked = view.links;
  const [across, deep] = world.low.map((low, axis) => world.high[axis] - low);
  control("stack").checked = across > WIDE * deep || window.innerWidth < 700;
  control("previous").disabled = control("next").disabled = allLosses.length === 0;

  control("play").onclick = KEYS[" "];
  control("previous").onclick = KEYS["["];
  control("next").onclick = KEYS["]"];
  control("speed").onchange = () => update({ speed: Number(control("speed").value) });
  control("time").oninput = () => update({ time: control("time").valueAsNumber });
  control("links").onchange = () => update({ links: control("links").checked });
  control("floods").onchange = () => update({ floods: control("floods").checked });
  control("stack").onchange = layOut;
  control("node").oninput = () => {
    const node = control("node").valueAsNumber;
    update({ node: node in world.tracks ? node : null, packet: null });
  };
  document.addEventListener("keydown", press);
  window.addEventListener("resize", layOut);
  layOut();
  // Nothing happens before the first packet.
  const first = Math.min(...sides.map(({ film }) => film.packets[0]?.sent ?? end));
  update({ speed: view.speed, time: first < end ? first : start });
}

setUp();
