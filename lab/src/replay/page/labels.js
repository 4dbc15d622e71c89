// The words in a picture. Those that would run into earlier ones are left out.
import { addShape } from "./shapes.js";

const LETTER_WIDTH = 6.6;
const LINE_HEIGHT = 11;
/** Two numbers that are closer than this read as one. */
const LABEL_GAP = 6;

export class Labels {
  /** @param {Element} svg */
  constructor(svg) {
    this.group = addShape(svg, "g");
    /** @type {number[][]} Left, right and baseline. */
    this.taken = [];
    this.width = 0;
  }

  /** @param {number} width Of the picture. */
  begin(width) {
    [this.taken, this.width] = [[], width];
  }

  /**
   * Writes `text` with its start at `at`. The elements are used again.
   * @type {(at: import("./shapes.js").Point, text: string, style?: string) => void}
   */
  write = ([x, y], text, style = "") => {
    const label = this.group.children[this.taken.length] ?? addShape(this.group, "text");
    this.taken.push([x, x + LETTER_WIDTH * text.length, y]);
    label.setAttribute("x", x.toFixed(1));
    label.setAttribute("y", y.toFixed(1));
    if (label.textContent !== text) label.textContent = text;
    if (label.getAttribute("class") !== style) label.setAttribute("class", style);
  };

  /**
   * Writes `text` to the right of `at`, or else to its left. A key text is never left out.
   * @type {(at: import("./shapes.js").Point, text: string, style?: string) => void}
   */
  beside = ([x, y], text, style = "") => {
    const width = LETTER_WIDTH * text.length;
    const inside = [x + 7, x - 7 - width].filter((it) => it >= 0 && it + width <= this.width);
    /** @param {number} start */
    const isFree = (start) =>
      this.taken.every(
        ([left, right, base]) =>
          Math.abs(base - y) >= LINE_HEIGHT ||
          right + LABEL_GAP <= start ||
          start + width + LABEL_GAP <= left,
      );
    const start = inside.find(isFree) ?? (style === "key" ? (inside[0] ?? x + 7) : undefined);
    if (start !== undefined) this.write([start, y], text, style);
  };

  end() {
    while (this.group.children.length > this.taken.length) this.group.lastChild?.remove();
  }
}
