/** @import { Bounds, Facts, Item, Point } from "./types.js" */
/** @import { Camera } from "./camera.js" */
/** @import { Figure } from "./figure.js" */
import { holds, nearestOn, overlap } from "./geometry.js";

// An edge is too thin to hit exactly.
const EDGE_PIXELS = 4;
// A longer label is a table or a text, whose first line is its title.
const MOST_LINES = 3;

/** The node within some pixels, or -1. @param {Figure} figure @param {Camera} camera @param {Point} pixel @param {number} pixels */
export function nodeAt({ places, scene, showsGraph }, camera, pixel, pixels) {
  const [x, y] = camera.pointAt(pixel);
  const { boxes } = scene.nodes;
  let [best, least] = [-1, (pixels / camera.scale) ** 2];
  for (let i = 0; showsGraph && i < places.length; i += 2) {
    let dx = Math.abs(places[i] - x);
    let dy = Math.abs(places[i + 1] - y) * camera.aspect;
    if (boxes.length) {
      dx = Math.max(dx - boxes[i] / 2, 0);
      dy = Math.max(dy - boxes[i + 1] / 2, 0);
    }
    if (dx * dx + dy * dy < least) [best, least] = [i / 2, dx * dx + dy * dy];
  }
  return best;
}

/** @param {Figure} figure @param {Camera} camera @param {Point} pixel @param {number} pixels @returns {Item | null} */
export function itemAt(figure, camera, pixel, pixels) {
  const node = nodeAt(figure, camera, pixel, figure.scene.nodes.boxes.length ? 2 : pixels);
  if (node >= 0) return { kind: "node", index: node };
  const [x, y] = camera.pointAt(pixel);
  let [edge, least] = [-1, EDGE_PIXELS / camera.scale];
  /** @type {Bounds} */
  const near = [x - least, y - least, x + least, y + least];
  for (let index = 0; figure.showsGraph && index < figure.paths.length; index++) {
    if (!overlap(figure.edgeBounds[index], near)) continue;
    const { distance } = nearestOn([figure.paths[index]], [x, y], camera.aspect);
    if (distance < least) [edge, least] = [index, distance];
  }
  if (edge >= 0) return { kind: "edge", index: edge };
  const { names, rings } = figure.ground;
  // Frames come after those around them.
  const region = figure.regionBounds.findLastIndex(
    (bounds, index) => overlap(bounds, near) && holds(rings[index], [x, y]),
  );
  return region >= 0 && names[region] ? { kind: "region", index: region } : null;
}

/** @param {Figure} figure @param {Item} item @returns {{title: string, facts: Facts}} */
export function described(figure, { kind, index }) {
  const { ground, scene } = figure;
  const { nodes, edges, fitting } = scene;
  if (kind === "region") return { title: ground.names[index], facts: ground.facts[index] ?? [] };
  if (kind === "edge") {
    const names = figure
      .ends(index)
      .map((node) => nodes.names[node].split("\n")[0] || nodes.keys[node]);
    return { title: names.join(edges.directed ? " → " : " – "), facts: edges.facts[index] ?? [] };
  }
  // The rest of a record is in its box.
  const lines = nodes.names[index].split("\n");
  const title = lines.length > MOST_LINES ? lines[0] : nodes.names[index];
  const region = fitting ? ground.names[fitting.regions[index]] : title;
  /** @type {[string, string | undefined][]} */
  const facts = [
    ["key", nodes.keys[index]],
    ["region", region === title ? undefined : region],
    ...(nodes.facts[index] ?? []),
    ["edges", String(figure.edgesAt[index].length)],
    ["pinned", fitting?.pinned.includes(index) ? "yes" : undefined],
  ];
  return { title, facts: /** @type {Facts} */ (facts.filter(([, value]) => value !== undefined)) };
}
