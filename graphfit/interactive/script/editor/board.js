/** @import { Bounds, Point } from "../types.js" */
/** @import { Editor } from "./editor.js" */
/** @import { Marks, Region } from "./types.js" */
import { Camera } from "../camera.js";
import { element } from "../dom.js";
import { handlesOf } from "./drags.js";

// In pixels: the least distance of the grid's lines, a letter's mean width, and a name's height.
const FINEST_GRID = 7;
const LETTER = 6.2;
const LINE = 14;
// A share of the map's size, which leaves room to draw around it.
const ROOM = 0.12;
// In steps of the grid.
const EMPTY_BOARD = [24, 16];

/** The drawing board. It is painted anew on each change, which is quick for some hundred regions. */
export class Board {
  /** @param {HTMLElement} parent @param {Editor} editor */
  constructor(parent, editor) {
    this.editor = editor;
    this.stage = element("div", "stage", parent);
    Object.assign(this.stage, { tabIndex: 0, role: "application", ariaLabel: "Drawing board" });
    this.svg = this.stage.appendChild(
      document.createElementNS("http://www.w3.org/2000/svg", "svg"),
    );
    this.camera = new Camera(this.extent(), 1);
    this.observer = new ResizeObserver(() => {
      const isFirst = !this.camera.width;
      Object.assign(this.camera, {
        width: this.stage.clientWidth,
        height: this.stage.clientHeight,
      });
      isFirst ? this.showAll() : this.paint();
    });
    this.observer.observe(this.stage);
  }

  /** @returns {Bounds} */
  extent() {
    const { sketch, grid } = this.editor;
    if (!sketch.length) return [0, 0, EMPTY_BOARD[0] * (grid || 1), EMPTY_BOARD[1] * (grid || 1)];
    const [x0, y0, x1, y1] = [0, 1, 2, 3].map((side) =>
      Math[side < 2 ? "min" : "max"](...sketch.map(({ box }) => box[side])),
    );
    const [across, up] = [ROOM * (x1 - x0), ROOM * (y1 - y0)];
    return [x0 - across, y0 - up, x1 + across, y1 + up];
  }

  showAll() {
    this.camera.home = this.extent();
    this.camera.frame(this.camera.home);
    this.paint();
  }

  /** @param {Region} region @returns {Point[][]} */
  outline(region) {
    const rings = this.editor.ringsOf(region);
    if (!rings) return [cornersOf(region.box)];
    const [x0, y0] = this.editor.setting.start[region.source ?? 0].box;
    const [right, up] = [region.box[0] - x0, region.box[1] - y0];
    return rings.map((ring) => ring.map(([x, y]) => [x + right, y + up]));
  }

  /** The one on top, or -1. @param {Point} point */
  regionAt([x, y]) {
    return this.editor.sketch.findLastIndex((region) => {
      let isInside = false;
      for (const ring of this.outline(region)) {
        ring.forEach(([ax, ay], corner) => {
          const [bx, by] = ring[(corner + 1) % ring.length];
          if (ay > y !== by > y && x < ax + ((y - ay) * (bx - ax)) / (by - ay))
            isInside = !isInside;
        });
      }
      return isInside;
    });
  }

  paint() {
    const { shown, verdict, selected, pointer } = this.editor;
    const marks = verdict?.marks;
    this.svg.replaceChildren();
    if (!this.camera.width) return;
    this.paintGrid();
    shown.forEach((region, number) => {
      const kind = marks?.conflict.includes(number) ? "region conflict" : "region";
      this.path(kind, this.outline(region), true);
    });
    this.paintOverlaps();
    if (marks) this.paintMarks(marks);
    for (const region of shown) this.paintName(region);
    if (pointer.wall) this.path("wall", [pointer.wall], false);
    const chosen = shown[selected];
    if (!chosen) return;
    this.path("selection", this.outline(chosen), true);
    for (const { at } of this.editor.ringsOf(chosen) ? [] : handlesOf(chosen.box)) {
      const [x, y] = this.pixelOf(at);
      this.add("rect", "handle", { x: x - 3.5, y: y - 3.5, width: 7, height: 7 });
    }
  }

  paintGrid() {
    const { camera } = this;
    let step = this.editor.grid;
    if (!step) return;
    while (step * camera.scale < FINEST_GRID) step *= 10;
    const [x0, y0, x1, y1] = camera.bounds(0);
    const lines = (/** @type {number} */ low, /** @type {number} */ high) =>
      Array.from({ length: (high - low) / step + 1 }, (_, k) => (Math.ceil(low / step) + k) * step);
    const upright = (/** @type {number} */ x) => cornersOf([x, y0, x, y1]).slice(1, 3);
    const level = (/** @type {number} */ y) => cornersOf([x0, y, x1, y]).slice(0, 2);
    this.path("grid", [...lines(x0, x1).map(upright), ...lines(y0, y1).map(level)], false);
    this.path("axes", [upright(0), level(0)], false);
  }

  /** These show while dragging, before the kernel refuses them. */
  paintOverlaps() {
    const boxes = this.editor.shown
      .filter((own) => !this.editor.ringsOf(own))
      .map(({ box }) => box);
    boxes.forEach((box, number) => {
      for (const other of boxes.slice(0, number)) {
        const [x0, y0, x1, y1] = box.map((at, side) =>
          Math[side < 2 ? "max" : "min"](at, other[side]),
        );
        if (x0 < x1 && y0 < y1) this.path("overlap", [cornersOf([x0, y0, x1, y1])], true);
      }
    });
  }

  /** @param {Marks} marks */
  paintMarks(marks) {
    for (const rings of marks.areas) this.path(marks.is_left ? "left" : "confined", rings, true);
    if (marks.lines.length) this.path("edges", marks.lines, false);
    for (const [cx, cy] of marks.dots.map((dot) => this.pixelOf(dot))) {
      this.add("circle", "vertex", { cx, cy, r: 3.5 });
    }
  }

  /** In the upper left corner, away from the vertex; upward if only that fits. @param {Region} region */
  paintName({ name, box }) {
    const [[left, bottom], [right, top]] = [this.pixelOf(box), this.pixelOf(box.slice(2))];
    const [width, height, length] = [right - left, bottom - top, LETTER * name.length + 6];
    const isLevel = width >= length && height >= LINE;
    if (!isLevel && (height < length || width < LINE)) return;
    const transform = isLevel
      ? `translate(${left + 3} ${top + 11})`
      : `translate(${left + 11} ${bottom - 3}) rotate(-90)`;
    this.add("text", "name", { transform }).textContent = name;
  }

  /** @param {number[]} point */
  pixelOf([x, y]) {
    return [this.camera.left(x), this.camera.top(y)];
  }

  /** @param {string} kind @param {Point[][]} lines @param {boolean} closed */
  path(kind, lines, closed) {
    const parts = lines.map((line) => `M${line.map((point) => this.pixelOf(point)).join("L")}`);
    this.add("path", kind, { d: parts.map((part) => (closed ? `${part}Z` : part)).join("") });
  }

  /** @param {string} tag @param {string} kind @param {Record<string, string | number>} attributes */
  add(tag, kind, attributes) {
    const made = this.svg.appendChild(document.createElementNS(this.svg.namespaceURI, tag));
    made.setAttribute("class", kind.replace(/\S+/g, "graphfit-$&"));
    for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
    return made;
  }
}

/** @param {Bounds} box @returns {Point[]} */
function cornersOf([x0, y0, x1, y1]) {
  return [
    [x0, y0],
    [x1, y0],
    [x1, y1],
    [x0, y1],
  ];
}
