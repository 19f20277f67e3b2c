// Names keep their size on the screen, so zooming in makes room for more of them.

/** @import { Bounds, Point } from "./types.js" */
/** @import { Brush } from "./brush.js" */
/** @import { Figure } from "./figure.js" */
import { FONT, INK } from "./brush.js";
import { holds } from "./geometry.js";

// In pixels: the grid on which taken room is counted, and a name. A finer grid is slower.
const CELL = 4;
const HEIGHT = 13;
// Longer names, or more of them, would hide the picture. The card has a name in full.
const MOST_LETTERS = 40;
const MOST_LABELS = 500;
// The distance between nodes, in pixels, from which background nodes are named too.
const BACKGROUND_FROM = 60;
const DIRECTIONS = [0, 4, 6, 2, 7, 5, 1, 3].map((eighths) => (eighths * Math.PI) / 4);

/** Counts what covers each small square of the screen. */
class Coverage {
  /** @param {number} width @param {number} height */
  constructor(width, height) {
    this.columns = Math.ceil(width / CELL);
    this.rows = Math.ceil(height / CELL);
    this.counts = new Uint32Array(this.columns * this.rows);
  }

  /** How much lies in a rectangle, which then gets `more`. @param {Bounds} bounds */
  count([x0, y0, x1, y1], more = 0) {
    const last = Math.min(x1 / CELL, this.columns - 1);
    let total = 0;
    for (let row = Math.max(Math.floor(y0 / CELL), 0); row <= y1 / CELL; row++) {
      if (row >= this.rows) break;
      for (let column = Math.max(Math.floor(x0 / CELL), 0); column <= last; column++) {
        total += this.counts[row * this.columns + column];
        this.counts[row * this.columns + column] += more;
      }
    }
    return total;
  }
}

/** @param {Point} centre @param {number} across @param {number} down @returns {Bounds} */
function around([x, y], across, down) {
  return [x - across, y - down, x + across, y + down];
}

/** A name on one short line. @param {string} name */
export function shortened(name) {
  const letters = [...name.replace(/\s+/g, " ")];
  return letters.slice(0, MOST_LETTERS).join("") + (letters.length > MOST_LETTERS ? "…" : "");
}

/** Places names clear of each other, and clear of the dots that they do not belong to. */
export class Labeller {
  /** @param {Brush} brush @param {Figure} figure */
  constructor(brush, figure) {
    this.brush = brush;
    this.figure = figure;
    this.labels = new Coverage(brush.camera.width, brush.camera.height);
    this.dots = new Coverage(brush.camera.width, brush.camera.height);
    this.written = 0;
    brush.context.font = `12px ${FONT}`;
  }

  /** @param {Point} point @returns {Point | null} Null if it is off the screen. */
  pixel([x, y]) {
    const { camera } = this.brush;
    const [left, top] = [camera.left(x), camera.top(y)];
    return left >= 0 && top >= 0 && left < camera.width && top < camera.height ? [left, top] : null;
  }

  /** @param {string} text @param {Point} centre @param {number} width @param {string} colour @param {number} dots How many may lie near it. */
  tryWriting(text, centre, width, colour, dots) {
    const box = around(centre, width / 2 + 1, HEIGHT / 2);
    const { camera } = this.brush;
    if (box[0] < 0 || box[1] < 0 || box[2] > camera.width || box[3] > camera.height) return false;
    if (this.labels.count(box)) return false;
    if (this.dots.count(around(centre, width / 2 + 5, HEIGHT / 2 + 4)) > dots) return false;
    this.labels.count(box, 1);
    this.brush.write(text, centre, colour);
    this.written++;
    return true;
  }

  /** Name a node, in its own region and clear of its edges if that can be. @param {number} node @param {boolean} inCrowd */
  nameNode(node, inCrowd) {
    const { figure, brush } = this;
    const pixel = this.pixel(figure.place(node));
    if (!pixel || (!inCrowd && this.dots.count(around(pixel, 7, 7)) > 1)) return false;
    const text = shortened(figure.scene.nodes.names[node]);
    const { width } = brush.context.measureText(text);
    const gap = brush.radius * figure.scene.pens[figure.scene.nodes.pens[node]].width + 4;
    const angles = figure.neighbours(node).map((other) => {
      const [x, y] = figure.place(other);
      return Math.atan2(brush.camera.top(y) - pixel[1], brush.camera.left(x) - pixel[0]);
    });
    const { fitting } = figure.scene;
    const home = fitting && !fitting.clustered ? figure.ground.rings[fitting.regions[node]] : [];
    const sides = DIRECTIONS.map((direction) => {
      const [dx, dy] = [Math.cos(direction), Math.sin(direction)];
      /** @type {Point} */
      const centre = [
        pixel[0] + dx * gap + (Math.round(dx) * width) / 2,
        pixel[1] + dy * gap + (Math.round(dy) * HEIGHT) / 2,
      ];
      const crowding = angles.reduce((most, a) => Math.max(most, Math.cos(a - direction)), 0.5);
      return { centre, cost: crowding - Number(holds(home, brush.camera.pointAt(centre))) };
    });
    this.dots.count(around(pixel, 0, 0), -1);
    const isNamed = sides
      .sort((a, b) => a.cost - b.cost)
      .some(({ centre }) => this.tryWriting(text, centre, width, INK, inCrowd ? Infinity : 0));
    this.dots.count(around(pixel, 0, 0), 1);
    return isNamed;
  }

  /** @param {Point} point @param {string} name */
  nameDot(point, name) {
    const pixel = this.pixel(point);
    if (!pixel) return;
    const text = shortened(name);
    const { width } = this.brush.context.measureText(text);
    [-1, 1].some((side) =>
      this.tryWriting(text, [pixel[0], pixel[1] + side * (HEIGHT + 2)], width, INK, 0),
    );
    this.labels.count(around(pixel, 4, 4), 1);
  }

  /** @param {number} region @param {boolean} always Even if the region looks too small for it. */
  nameRegion(region, always) {
    const [x, y, size] = this.figure.ground.spots[region];
    const [pixel, room] = [this.pixel([x, y]), always ? Infinity : size * this.brush.camera.scale];
    if (!pixel || room < 2 * HEIGHT) return;
    const text = shortened(this.figure.ground.names[region]);
    const { width } = this.brush.context.measureText(text);
    if (width > 1.3 * room) return;
    for (const down of [0, 1.5 * HEIGHT, -1.5 * HEIGHT]) {
      if (this.tryWriting(text, [pixel[0], pixel[1] + down], width, always ? INK : "#5b6470", 0)) {
        return;
      }
    }
  }
}

/** @param {Brush} brush @param {Figure} figure */
export function* paintLabels(brush, figure) {
  const { nodes, steps } = figure.scene;
  const labeller = new Labeller(brush, figure);
  for (const [x, y, name] of steps[figure.step]?.dots ?? []) labeller.nameDot([x, y], name);
  const named = new Set(steps[figure.step]?.regions);
  for (const region of named) labeller.nameRegion(region, true);
  if (brush.spacing < nodes.named_from) return;
  /** @param {number} node */
  const counts = (node) => brush.spacing > BACKGROUND_FROM || !figure.isBackground(node);
  if (figure.showsGraph && nodes.named.length) {
    for (let node = 0; node < nodes.names.length; node++) {
      const pixel = labeller.pixel(figure.place(node));
      if (pixel && counts(node)) labeller.dots.count(around(pixel, 0, 0), 1);
      if (node % 5000 === 0) yield;
    }
    let inView = 0;
    for (const [rank, node] of nodes.named.entries()) {
      if (labeller.written >= MOST_LABELS) break;
      if (rank % 2000 === 0) yield;
      if (!labeller.pixel(figure.place(node)) || figure.lifted.has(node) || !counts(node)) continue;
      const isHub = inView++ < nodes.hubs;
      if (!labeller.nameNode(node, false) && isHub && labeller.nameNode(node, true)) {
        brush.dot(figure.place(node), Math.max(brush.radius, 2.5), "white", INK);
      }
      if (inView % 100 === 0) yield;
    }
  }
  for (const region of figure.ground.spots.keys()) {
    if (named.has(region) || (figure.showsGraph && figure.represented.has(region))) continue;
    labeller.nameRegion(region, false);
    if (region % 500 === 0) yield;
  }
}
