/** @import { Point } from "./types.js" */
/** @import { Viewer } from "./viewer.js" */
import { judge, keptInside } from "./doors.js";
import { nodeAt } from "./picking.js";
import { sightOf } from "./sight.js";

// The distance between nodes, in pixels, from which a press can single one out.
const DRAG_FROM = 12;
// A vertex stays so far inside its region, as one on the border would be in neither.
const INSET_PIXELS = 2;

/** Moves one vertex of a fitting within its region, and has the guide judge its edges. */
export class Dragging {
  /** @type {{node: number, from: Point} | null} */
  held = null;

  /** @param {Viewer} viewer */
  constructor(viewer) {
    this.viewer = viewer;
  }

  /** The vertex that a press would take, or -1. @param {Point} pixel @param {number} pixels */
  nodeToGrab(pixel, pixels) {
    const { figure, camera } = this.viewer;
    const spacing = figure.scene.nodes.spacing * camera.scale;
    // Where dots are everywhere, a press must still be able to pan.
    if (!figure.scene.fitting || spacing < DRAG_FROM) return -1;
    return nodeAt(figure, camera, pixel, Math.min(pixels, spacing / 3));
  }

  /** @param {number} node */
  start(node) {
    const { viewer } = this;
    const { figure } = viewer;
    if (!figure.scene.fitting) return;
    viewer.endTravel();
    this.held = { node, from: figure.place(node) };
    figure.trails.clear();
    figure.lifted.add(node);
    figure.sight = sightOf(figure, figure.scene.fitting, node);
    viewer.hover(null, 0);
    viewer.select(null);
    viewer.screen.repaint();
  }

  /** @param {Point} pixel */
  moveTo(pixel) {
    const { figure, camera } = this.viewer;
    const { fitting } = figure.scene;
    if (!this.held || !fitting) return;
    const { node } = this.held;
    const areas = [figure.ground.rings[fitting.regions[node]], fitting.fences[node]];
    const inset = INSET_PIXELS / camera.scale;
    const point = keptInside(areas.filter(Boolean), camera.pointAt(pixel), camera.aspect, inset);
    if (point) this.put(node, point);
  }

  /** @param {number} node @param {Point} point */
  put(node, point) {
    const { figure, screen, panels } = this.viewer;
    if (!figure.scene.fitting) return;
    const others = [...figure.broken].filter((edge) => !figure.ends(edge).includes(node));
    figure.move(node, point);
    judge(figure, figure.scene.fitting, figure.edgesAt[node]);
    // An edge that is whole again goes back into the still picture.
    if (others.every((edge) => figure.broken.has(edge))) screen.refresh();
    else screen.repaint();
    panels.guide();
  }

  drop() {
    const node = this.release();
    if (node >= 0) this.viewer.dropped(node);
  }

  cancel() {
    if (this.held) this.put(this.held.node, this.held.from);
    this.release();
  }

  release() {
    if (!this.held) return -1;
    const { figure, screen, panels } = this.viewer;
    const { node } = this.held;
    this.held = null;
    figure.lifted.clear();
    figure.sight = [];
    screen.repaint();
    panels.guide();
    return node;
  }
}
