// Decides which part of the world the pictures show.
import { MARGIN } from "./stage.js";

/**
 * @typedef {import("./stage.js").View} View
 * @typedef {Pick<View, "zoom" | "centre">} Framing
 */

const MOST_ZOOM = 64;

/** @type {(value: number, low: number, high: number) => number} */
export const clamped = (value, low, high) => Math.min(Math.max(value, low), high);

export class Camera {
  /** @param {import("./film.js").World} world */
  constructor(world) {
    this.world = world;
    /** Of a picture from above, in pixels. */
    this.size = [1, 1];
  }

  /** @type {(low: number[], high: number[]) => number[]} The scales at which each axis just fits. */
  scalesFor = (low, high) =>
    this.size.map((it, axis) => Math.max(it - 2 * MARGIN, 1) / Math.max(high[axis] - low[axis], 1));

  /** @type {(zoom: number) => number} Pixels per metre. */
  scaleAt = (zoom) => zoom * Math.min(...this.scalesFor(this.world.low, this.world.high));

  /** @type {() => Framing} */
  whole = () => ({
    zoom: 1,
    centre: [0, 1].map((axis) => (this.world.low[axis] + this.world.high[axis]) / 2),
  });

  /** @type {() => number} The zoom at which the world covers a picture. */
  fillingZoom = () =>
    Math.max(...this.scalesFor(this.world.low, this.world.high)) / this.scaleAt(1);

  /** @type {(framing: Framing) => Framing} The middle never leaves the world. */
  limited = ({ zoom, centre }) => ({
    zoom,
    centre: centre.map((it, axis) => clamped(it, this.world.low[axis], this.world.high[axis])),
  });

  /** @type {(framing: Framing, pixels: number[]) => Framing} */
  moved = ({ zoom, centre }, [right, down]) => {
    const scale = this.scaleAt(zoom);
    return this.limited({ zoom, centre: [centre[0] - right / scale, centre[1] + down / scale] });
  };

  /** @type {(framing: Framing, factor: number, still: number[]) => Framing} `still` is in pixels from the middle. */
  zoomed = ({ zoom: before, centre }, factor, [right, down]) => {
    const zoom = clamped(before * factor, 1, MOST_ZOOM);
    if (zoom === 1 && factor < 1) return this.whole();
    const shift = 1 / this.scaleAt(before) - 1 / this.scaleAt(zoom);
    return this.limited({ zoom, centre: [centre[0] + right * shift, centre[1] - down * shift] });
  };

  /** @type {(view: View) => number[][]} Where the chosen node, loss or flow is. */
  placesOfChoice = ({ node, packet, flow, time }) => {
    if (packet) return [this.world.placeOf(packet.node, packet.ended)];
    if (node !== null) return [this.world.placeOf(node, time)];
    const ends = flow === null ? [] : this.world.show.flows[flow].slice(1);
    return ends.map((end) => this.world.placeOf(end, time));
  };

  /** @type {(framing: Framing, places: number[][]) => Framing} Zooms out only if it must. */
  centredOn = ({ zoom }, places) => {
    const [low, high] = [Math.min, Math.max].map((pick) =>
      [0, 1].map((axis) => pick(...places.map((place) => place[axis]))),
    );
    const fitting = Math.min(...this.scalesFor(low, high)) / this.scaleAt(1);
    const centre = low.map((it, axis) => (it + high[axis]) / 2);
    return { zoom: places.length > 1 ? clamped(0.9 * fitting, 1, zoom) : zoom, centre };
  };

  /** @type {(view: View) => Framing} Moves only if the choice is out of view. */
  following = (view) => {
    const places = view.follows ? this.placesOfChoice(view) : [];
    const scale = this.scaleAt(view.zoom);
    /** @param {number[]} place */
    const isInView = (place) =>
      this.size.every(
        (it, axis) => Math.abs(place[axis] - view.centre[axis]) * scale <= it / 2 - MARGIN + 1,
      );
    return places.every(isInView) ? view : this.centredOn(view, places);
  };
}
