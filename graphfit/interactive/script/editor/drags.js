// What a drag does, by where it starts. Sides are numbered as in a box: left, bottom, right, top.

/** @import { Bounds, Point } from "../types.js" */
/** @import { Editor } from "./editor.js" */
/** @import { Sketch } from "./types.js" */
import { Snapper } from "./snapping.js";

/**
 * @typedef {object} Drag
 * @property {string} cursor
 * @property {number} region What a click selects.
 * @property {Point[]} [wall] Its ends.
 * @property {(to: Point, free: boolean) => Sketch} to
 */

// In pixels.
const GRIP = 6;
const HANDLES = [[0], [1], [2], [3], [0, 1], [2, 1], [0, 3], [2, 3]];

/** The points by which a box is resized, with their sides. @param {Bounds} box */
export function handlesOf(box) {
  return HANDLES.map((sides) => {
    const along = (/** @type {number} */ axis) => {
      const side = sides.find((own) => own % 2 === axis);
      return side === undefined ? (box[axis] + box[axis + 2]) / 2 : box[side];
    };
    return { sides, at: /** @type {Point} */ ([along(0), along(1)]) };
  });
}

/** @param {Editor} editor @param {Point} from @returns {Drag} */
export function dragFrom(editor, from) {
  const region = editor.board.regionAt(from);
  return (
    resizing(editor, from) ??
    wallMoving(editor, from, region) ??
    (region >= 0 ? moving(editor, from, region) : drawing(editor, from))
  );
}

/** A small box must keep an inside to be moved by. @param {Editor} editor @param {Bounds} box @param {number} axis */
function reach(editor, box, axis) {
  return Math.min(GRIP / editor.board.camera.scale, (box[axis + 2] - box[axis]) / 4);
}

/** @param {Editor} editor @param {Point} from @returns {Drag | undefined} */
function resizing(editor, from) {
  const region = editor.selected;
  const chosen = editor.sketch[region];
  if (!chosen || editor.ringsOf(chosen)) return;
  const { sides } =
    handlesOf(chosen.box).findLast(({ at }) =>
      at.every((value, axis) => Math.abs(value - from[axis]) <= reach(editor, chosen.box, axis)),
    ) ?? {};
  if (!sides) return;
  const slant = sides[1] - sides[0] === 1 ? "nesw" : "nwse";
  return {
    cursor: `${sides.length > 1 ? slant : ["ew", "ns"][sides[0] % 2]}-resize`,
    region,
    to: (to, free) =>
      sides.reduce(
        (sketch, side) => withSidesMoved(editor, sketch, [[region, side]], from, to, free),
        editor.sketch,
      ),
  };
}

/** @param {Editor} editor @param {Point} from @param {number} region @returns {Drag | undefined} */
function wallMoving(editor, from, region) {
  const { sketch } = editor;
  const sides = sketch.flatMap((own, number) =>
    editor.ringsOf(own) ? [] : [0, 1, 2, 3].map((side) => [number, side]),
  );
  const distance = (/** @type {number[]} */ [number, side]) =>
    Math.abs(sketch[number].box[side] - from[side % 2]);
  const [nearest] = sides
    .filter(([number, side]) => {
      const [low, high] = spanOf(sketch, [number, side]);
      const along = from[1 - (side % 2)];
      const isNear = distance([number, side]) <= reach(editor, sketch[number].box, side % 2);
      return isNear && low <= along && along <= high;
    })
    .sort((a, b) => distance(a) - distance(b));
  if (!nearest) return;
  // A wall is all sides on one line that are tied to each other by doors, so none can stay behind.
  const axis = nearest[1] % 2;
  const at = sketch[nearest[0]].box[nearest[1]];
  const onLine = sides.filter(([n, side]) => side % 2 === axis && sketch[n].box[side] === at);
  const wall = new Set([nearest]);
  for (const member of wall) {
    const [low, high] = spanOf(sketch, member);
    for (const other of onLine) {
      const [start, end] = spanOf(sketch, other);
      if (start < high && low < end) wall.add(other);
    }
  }
  const spans = [...wall].flatMap((member) => spanOf(sketch, member));
  return {
    cursor: ["col-resize", "row-resize"][axis],
    region: region >= 0 ? region : nearest[0],
    wall: [Math.min(...spans), Math.max(...spans)].map((end) => (axis ? [end, at] : [at, end])),
    to: (to, free) => withSidesMoved(editor, sketch, [...wall], from, to, free),
  };
}

/** @param {Sketch} sketch @param {number[]} member A region and one of its sides. */
function spanOf(sketch, [number, side]) {
  const { box } = sketch[number];
  return side % 2 ? [box[0], box[2]] : [box[1], box[3]];
}

/**
 * Sides on one line go to one new coordinate, as far as every box keeps some width.
 * @param {Editor} editor @param {Sketch} sketch @param {number[][]} members
 * @param {Point} from @param {Point} to @param {boolean} free
 */
function withSidesMoved(editor, sketch, members, from, to, free) {
  const axis = members[0][1] % 2;
  const old = sketch[members[0][0]].box[members[0][1]];
  const opposite = members.map(([number, side]) => sketch[number].box[side ^ 2]);
  const low = Math.max(...opposite.filter((at) => at < old));
  const high = Math.min(...opposite.filter((at) => at > old));
  const moves = (/** @type {number} */ region, /** @type {number} */ side) =>
    members.some(([number, own]) => number === region && own === side);
  const wanted = old + to[axis] - from[axis];
  const at = new Snapper(editor, axis, moves).between(old, wanted, low, high, free);
  return sketch.map((region, number) => {
    const box = region.box.map((value, side) => (moves(number, side) ? at : value));
    return { ...region, box: /** @type {Bounds} */ (box) };
  });
}

/** @param {Editor} editor @param {Point} from @param {number} region @returns {Drag} */
function moving(editor, from, region) {
  const chosen = editor.sketch[region];
  return {
    cursor: "move",
    region,
    to(to, free) {
      const [[x0, x1], [y0, y1]] = [0, 1].map((axis) =>
        new Snapper(editor, axis, (number) => number === region).shifted(
          chosen.box,
          to[axis] - from[axis],
          free,
        ),
      );
      return editor.sketch.with(region, { ...chosen, box: [x0, y0, x1, y1] });
    },
  };
}

/** @param {Editor} editor @param {Point} from @returns {Drag} */
function drawing(editor, from) {
  return {
    cursor: "crosshair",
    region: -1,
    to(to, free) {
      const [[x0, x1], [y0, y1]] = [0, 1].map((axis) => {
        const snapper = new Snapper(editor, axis, () => false);
        return [from, to].map((point) => snapper.snap(point[axis], free)).sort((a, b) => a - b);
      });
      return x0 < x1 && y0 < y1 ? editor.withNew([x0, y0, x1, y1]) : editor.sketch;
    },
  };
}
