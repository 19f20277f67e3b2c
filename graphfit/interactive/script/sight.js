// Where a vertex may go: the part of its region that each neighbour sees through their door.

/** @import { Fitting, Point } from "./types.js" */
/** @import { Figure } from "./figure.js" */
import { boundsOf, crossings, eachSide, holds, overlap } from "./geometry.js";

// A share of a distance. Two borders that coincide are equally far, up to rounding.
const SAME_DISTANCE = 1e-7;

/** @typedef {{distance: number, side: number[]}} Hit */

/** Areas whose common part is where all of a node's edges fit. @param {Figure} figure @param {Fitting} fitting @param {number} node */
export function sightOf(figure, fitting, node) {
  const own = figure.ground.rings[fitting.regions[node]];
  const areas = [own, ...(fitting.fences[node] ? [fitting.fences[node]] : [])];
  for (const edge of figure.edgesAt[node]) {
    if (figure.loose.has(edge)) continue;
    const [source, target] = figure.ends(edge);
    const path = figure.paths[edge];
    const eye = /** @type {Point} */ (source === node ? path.slice(2, 4) : path.slice(-4, -2));
    const other = source === node ? target : source;
    const theirs = holds(own, eye) ? null : figure.ground.rings[fitting.regions[other]];
    const near = boundsOf([...own, eye]);
    // Edges at the eye block nothing, and those of the node move with it.
    const apart = path.length > 4 ? [node] : [node, other];
    const lines = figure.paths.filter(
      (_, line) =>
        fitting.may_cross &&
        overlap(figure.edgeBounds[line], near) &&
        !figure.loose.has(line) &&
        !figure.ends(line).some((end) => apart.includes(end)),
    );
    areas.push(seenFrom(eye, own, theirs, lines));
  }
  return areas;
}

/**
 * The part of `own` that an eye sees: from within, or from `theirs` through the common border.
 * Between two neighbouring rays to corners, all rays meet the same sides.
 * @param {Point} eye @param {number[][]} own @param {number[][] | null} theirs @param {number[][]} lines
 */
function seenFrom([x, y], own, theirs, lines) {
  /** @param {number[][]} rings */
  const sidesOf = (rings) => {
    /** @type {number[][]} */
    const sides = [];
    eachSide(rings, (ax, ay, bx, by) => sides.push([ax - x, ay - y, bx - x, by - y]));
    return sides;
  };
  const [ownSides, theirSides, lineSides] = [own, theirs ?? [], lines].map(sidesOf);
  const corners = [ownSides, theirSides, lineSides].flat().flatMap(anglesOf);
  // Where an edge passes a door, the two change places along the rays.
  for (const [ax, ay, bx, by] of lineSides) {
    for (const t of crossings([ax + x, ay + y, bx + x, by + y], own)) {
      corners.push(Math.atan2(ay + t * (by - ay), ax + t * (bx - ax)));
    }
  }
  const angles = [...new Set(corners)].sort((a, b) => a - b);
  const [ownHits, theirHits, lineHits] = [ownSides, theirSides, lineSides].map((sides) =>
    hitsByWedge(sides, angles),
  );
  const wedges = angles.map((from, wedge) => {
    const [door, wall] = theirs ? ownHits[wedge] : [null, ownHits[wedge][0]];
    if (!wall) return null;
    const exit = theirHits[wedge][0]?.distance ?? 0;
    if (door && Math.abs(door.distance - exit) > SAME_DISTANCE * exit) return null;
    const [line] = lineHits[wedge];
    const far = line && line.distance < wall.distance ? line : wall;
    if (door && far.distance < door.distance) return null;
    const to = angles[(wedge + 1) % angles.length];
    /** @param {Hit | null} hit @param {number} angle */
    const corner = (hit, angle) => {
      const distance = hit ? reach(hit.side, angle) : 0;
      return [x + distance * Math.cos(angle), y + distance * Math.sin(angle)];
    };
    const [near, end] = [door, far].map((hit) => [corner(hit, from), corner(hit, to)]);
    return [near, end].flat(2).every(Number.isFinite) ? { near, end } : null;
  });
  return joined(wedges);
}

/**
 * One ring for each run of wedges. Painted singly, thin ones would leave seams.
 * @param {({near: number[][], end: number[][]} | null)[]} wedges
 */
function joined(wedges) {
  /** @type {{near: number[][], end: number[][]}[]} */
  const runs = [];
  for (const [index, wedge] of wedges.entries()) {
    if (!wedge) continue;
    if (!wedges[index - 1]) runs.push({ near: [], end: [] });
    runs[runs.length - 1].near.push(...wedge.near);
    runs[runs.length - 1].end.push(...wedge.end);
  }
  return runs.map(({ near, end }) => end.concat(near.reverse()).flat());
}

/** @param {number[]} side */
function anglesOf([ax, ay, bx, by]) {
  return [Math.atan2(ay, ax), Math.atan2(by, bx)];
}

/** How far a ray from the origin runs to a side's line. @param {number[]} side @param {number} angle */
function reach([ax, ay, bx, by], angle) {
  return (ax * by - ay * bx) / (Math.cos(angle) * (by - ay) - Math.sin(angle) * (bx - ax));
}

/** The sides that the ray after each angle meets, nearest first. @param {number[][]} sides @param {number[]} angles */
function hitsByWedge(sides, angles) {
  const wedgeOf = new Map(angles.map((angle, wedge) => [angle, wedge]));
  const hits = angles.map(() => /** @type {Hit[]} */ ([]));
  for (const side of sides) {
    const [low, high] = anglesOf(side).sort((a, b) => a - b);
    const ends = high - low < Math.PI ? [low, high] : [high, low];
    const [first, last] = ends.map((angle) => wedgeOf.get(angle) ?? 0);
    for (let wedge = first; wedge !== last; wedge = (wedge + 1) % angles.length) {
      const next = angles[wedge + 1] ?? angles[0] + 2 * Math.PI;
      hits[wedge].push({ distance: reach(side, (angles[wedge] + next) / 2), side });
    }
  }
  return hits.map((found) => found.sort((a, b) => a.distance - b.distance));
}
