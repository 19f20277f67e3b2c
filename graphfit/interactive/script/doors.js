// The rules of a fitting, in floating point. They guide the hand, and prove nothing.

/** @import { Fitting, Point } from "./types.js" */
/** @import { Figure } from "./figure.js" */
import { crossings, holds, nearestOn, overlap } from "./geometry.js";

// A share of a segment. Two borders that coincide are crossed at the same place, up to rounding.
const SAME_PLACE = 1e-7;

/** Does an edge stay in its regions, and pass their border once? @param {Figure} figure @param {Fitting} fitting @param {number} edge */
function passesDoor(figure, fitting, edge) {
  const [from, to] = figure.ends(edge).map((node) => fitting.regions[node]);
  const leaving = crossings(figure.paths[edge], figure.ground.rings[from]);
  if (from === to) return !leaving.length;
  const entering = crossings(figure.paths[edge], figure.ground.rings[to]);
  const isOnce = leaving.length === 1 && entering.length === 1;
  return isOnce && Math.abs(leaving[0] - entering[0]) < SAME_PLACE;
}

/** Does it cross another edge that is meant to fit? @param {Figure} figure @param {number} edge */
function crossesEdge(figure, edge) {
  const { paths, edgeBounds } = figure;
  const ends = figure.ends(edge);
  return paths.some((path, other) => {
    if (other === edge || !overlap(edgeBounds[edge], edgeBounds[other])) return false;
    if (figure.loose.has(other)) return false;
    const [u, v] = ends.map((end) => figure.ends(other).includes(end));
    const [first, last] = [u ? SAME_PLACE : 0, paths[edge].length / 2 - 1 - (v ? SAME_PLACE : 0)];
    return crossings(paths[edge], [path]).some((at) => first < at && at < last);
  });
}

/** Judge these edges, and those that were broken. @param {Figure} figure @param {Fitting} fitting @param {number[]} edges */
export function judge(figure, fitting, edges) {
  for (const edge of new Set([...edges, ...figure.broken])) {
    if (figure.loose.has(edge)) continue;
    const fits =
      passesDoor(figure, fitting, edge) && !(fitting.may_cross && crossesEdge(figure, edge));
    if (fits) figure.broken.delete(edge);
    else figure.broken.add(edge);
  }
}

/**
 * The point itself, or one just inside the nearest border; null if there is none to be found.
 * @param {number[][][]} areas @param {Point} point @param {number} aspect @param {number} inset
 * @returns {Point | null}
 */
export function keptInside(areas, point, aspect, inset) {
  /** @param {Point} at */
  const depth = (at) =>
    Math.min(...areas.map((a) => (holds(a, at) ? nearestOn(a, at, aspect).distance : 0)));
  if (depth(point) > inset / 4) return point;
  let best = { point: /** @type {Point | null} */ (null), depth: 0 };
  for (const area of areas) {
    const [x, y] = nearestOn(area, point, aspect).point;
    for (let turn = 0; turn < 8; turn++) {
      const angle = (turn * Math.PI) / 4;
      /** @type {Point} */
      const tried = [x + inset * Math.cos(angle), y + (inset * Math.sin(angle)) / aspect];
      const found = depth(tried);
      if (found > best.depth) best = { point: tried, depth: found };
    }
  }
  return best.point;
}
