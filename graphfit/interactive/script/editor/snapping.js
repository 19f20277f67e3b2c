/** @import { Bounds } from "../types.js" */
/** @import { Editor } from "./editor.js" */

// In pixels: how far a wall attracts, and how far a side may stray and still stay where it was.
const PULL = 7;
const STEADY = 4;

/**
 * A sum without its rounding error, as one would have typed it.
 * @param {number} value @param {number} size That of the lengths that were added.
 */
export function tidy(value, size) {
  return Math.abs(value) < 1e-12 * size ? 0 : Number(value.toPrecision(13));
}

/** Where sides go along one axis: onto the very coordinate of a wall, or else onto the grid. */
export class Snapper {
  /** @param {Editor} editor @param {number} axis @param {(region: number, side: number) => boolean} moves */
  constructor(editor, axis, moves) {
    this.editor = editor;
    this.axis = axis;
    this.walls = editor.sketch.flatMap((region, number) => {
      const sides = [axis, axis + 2].filter((side) => !moves(number, side));
      const corners = sides.length ? editor.board.outline(region).flat() : [];
      return editor.ringsOf(region)
        ? corners.map((corner) => corner[axis])
        : sides.map((side) => region.box[side]);
    });
  }

  get pixel() {
    return 1 / this.editor.board.camera.scale;
  }

  /** @param {number} value @param {number} reach @returns {number | undefined} */
  wallNear(value, reach) {
    const near = this.walls.filter((wall) => Math.abs(wall - value) <= reach);
    return near.sort((a, b) => Math.abs(a - value) - Math.abs(b - value))[0];
  }

  /** Without a grid, a coordinate has just the digits that a pixel tells. @param {boolean} free */
  step(free) {
    return (!free && this.editor.grid) || 10 ** Math.floor(Math.log10(this.pixel));
  }

  /** @param {number} value @param {boolean} free */
  snap(value, free) {
    const step = this.step(free);
    const wall = free ? undefined : this.wallNear(value, PULL * this.pixel);
    return wall ?? tidy(Math.round(value / step) * step, step);
  }

  /**
   * A side that was at `old`, and must stay strictly between `low` and `high`.
   * @param {number} old @param {number} value @param {number} low @param {number} high @param {boolean} free
   */
  between(old, value, low, high, free) {
    if (Math.abs(value - old) < STEADY * this.pixel) return old;
    const step = this.step(free);
    let at = this.snap(value, free);
    if (at <= low) at = tidy((Math.floor(low / step + 1e-9) + 1) * step, step);
    else if (at >= high) at = tidy((Math.ceil(high / step - 1e-9) - 1) * step, step);
    return low < at && at < high ? at : old;
  }

  /** Both sides of a box that moves. @param {Bounds} box @param {number} by @param {boolean} free */
  shifted(box, by, free) {
    const [low, high] = [box[this.axis], box[this.axis + 2]];
    if (Math.abs(by) < STEADY * this.pixel) return [low, high];
    const [first, second] = [low + by, high + by].map((at) => {
      const wall = free ? undefined : this.wallNear(at, PULL * this.pixel);
      return wall === undefined ? Number.POSITIVE_INFINITY : Math.abs(wall - at);
    });
    // The other side follows. Where it meets a wall too, rounding must not leave a gap.
    const size = high - low;
    const follow = (/** @type {number} */ at) => this.wallNear(at, 1e-9 * size) ?? tidy(at, size);
    const at = this.snap((second < first ? high : low) + by, free);
    return second < first ? [follow(at - size), at] : [at, follow(at + size)];
  }
}
