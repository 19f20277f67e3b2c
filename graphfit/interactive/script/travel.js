/** @import { Point } from "./types.js" */
/** @import { Figure } from "./figure.js" */
import { eased } from "./geometry.js";

// One vertex's trip, and the delay for each edge from the first: slow enough to see the cause.
const MILLISECONDS = 420;
const MILLISECONDS_PER_EDGE = 170;
// In milliseconds. A long chain goes faster, so that the answer is not waited for.
const LATEST_START = 3000;

/** Takes vertices to where the solver put them, each after the one that made it move. */
export class Travel {
  /** @type {{node: number, from: Point, to: Point, start: number}[]} */
  trips = [];

  /** @param {Figure} figure With the new places. @param {Figure} before */
  constructor(figure, before) {
    this.figure = figure;
    if (figure.places.length !== before.places.length) return;
    const moved = [...figure.scene.nodes.names.keys()].filter((node) =>
      figure.place(node).some((value, axis) => value !== before.place(node)[axis]),
    );
    const waves = wavesThrough(figure, new Set(moved));
    const latest = [...waves.values()].reduce((a, b) => Math.max(a, b), 1);
    const pace = Math.min(MILLISECONDS_PER_EDGE, LATEST_START / latest);
    for (const node of moved) {
      const start = performance.now() + pace * (waves.get(node) ?? latest);
      this.trips.push({ node, from: before.place(node), to: figure.place(node), start });
      figure.trails.set(node, before.place(node));
      figure.lifted.add(node);
      const region = figure.scene.fitting?.regions[node] ?? 0;
      const [was, is] = [before, figure].map(({ scene }) => scene.pens[scene.region_pens[region]]);
      if (was.fill !== is.fill && !before.scene.focus) figure.lagging.set(region, was);
    }
  }

  /** Put all where they are at a time, and say whether any is still on its way. @param {number} now */
  advance(now) {
    for (const { node, from, to, start } of this.trips) {
      const share = eased((now - start) / MILLISECONDS);
      if (share > 0) this.figure.lagging.delete(this.figure.scene.fitting?.regions[node] ?? 0);
      /** @param {number} axis */
      const between = (axis) => from[axis] + share * (to[axis] - from[axis]);
      this.figure.move(node, share < 1 ? [between(0), between(1)] : to);
    }
    return this.trips.some(({ start }) => now < start + MILLISECONDS);
  }
}

/**
 * How many edges each moved node is from the newest pin. Background nodes pass nothing on.
 * @param {Figure} figure @param {Set<number>} moved
 */
function wavesThrough(figure, moved) {
  const newest = figure.scene.fitting?.pinned.at(-1);
  const waves = new Map(newest === undefined ? [] : [[newest, 0]]);
  for (const [node, wave] of waves) {
    if (wave && figure.isBackground(node)) continue;
    for (const other of figure.neighbours(node)) {
      if (moved.has(other) && !waves.has(other)) waves.set(other, wave + 1);
    }
  }
  return waves;
}
