/** @import { Context } from "./types.js" */
/** @import { Camera } from "./camera.js" */
import { element } from "./dom.js";
import { eased } from "./geometry.js";

// About half of a frame at 60 Hz, which leaves the browser the rest.
const MILLISECONDS_PER_FRAME = 8;
// An earlier picture that is enlarged more than this is only a blur.
const MOST_STRETCH = 64;
// Long enough to see where the view goes, and short enough not to be waited for.
const GLIDE_MILLISECONDS = 350;

/** A canvas, and the view that it was painted for. */
class Sheet {
  /** @param {HTMLElement} stage @param {Camera} camera @param {boolean} timed */
  constructor(stage, camera, timed) {
    this.canvas = element("canvas", "", stage);
    const options = { willReadFrequently: timed };
    this.context = /** @type {Context} */ (this.canvas.getContext("2d", options));
    this.camera = camera;
  }

  /** @param {Camera} camera */
  clear(camera) {
    const { canvas, context } = this;
    const [width, height] = [camera.width, camera.height].map((side) =>
      Math.round(side * devicePixelRatio),
    );
    if (canvas.width !== width || canvas.height !== height) {
      Object.assign(canvas, { width, height });
      Object.assign(canvas.style, { width: `${camera.width}px`, height: `${camera.height}px` });
    }
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    context.clearRect(0, 0, camera.width, camera.height);
    this.camera = camera.copy();
  }

  /** Shift and stretch the picture to where it belongs in another view. @param {Camera} camera */
  follow(camera) {
    const [x, y] = this.camera.pointAt([0, 0]);
    const stretch = camera.scale / this.camera.scale;
    const shift = `translate(${camera.left(x)}px, ${camera.top(y)}px) scale(${stretch})`;
    this.canvas.style.transform = camera.equals(this.camera) ? "" : shift;
    this.canvas.hidden = stretch > MOST_STRETCH;
  }
}

/**
 * Keeps frames short however large the picture is. The still picture is painted out of sight, a
 * slice in each frame, while the last one is stretched to the view. An overlay has what changes.
 */
export class Screen {
  /** @type {Iterator<unknown> | null} */
  job = null;
  isStale = true;
  isRequested = false;
  hasOverview = false;
  /** @type {{camera: Camera, time: number} | null} */
  start = null;

  /**
   * @param {HTMLElement} stage @param {Camera} camera
   * @param {(context: Context, camera: Camera) => Iterator<unknown>} paintStill
   * @param {(context: Context, camera: Camera) => boolean} paintOverlay Says whether it wants another frame.
   */
  constructor(stage, camera, paintStill, paintOverlay) {
    this.stage = stage;
    this.camera = camera;
    this.paintStill = paintStill;
    this.paintOverlay = paintOverlay;
    this.overview = new Sheet(stage, camera, true);
    this.shown = new Sheet(stage, camera, true);
    this.next = new Sheet(stage, camera, true);
    this.overlay = new Sheet(stage, camera, false);
    this.overlay.canvas.className = "graphfit-overlay";
    for (const sheet of [this.overview, this.shown, this.next]) sheet.canvas.hidden = true;
  }

  /** The still picture has changed. */
  repaint() {
    this.job = null;
    this.isStale = true;
    this.refresh();
  }

  /** The view or the overlay has changed. */
  refresh() {
    this.stage.ariaBusy = "true";
    if (!this.isRequested) requestAnimationFrame(() => this.frame());
    this.isRequested = true;
  }

  /** Show the camera's next jump as a movement, so that the eye can follow. */
  glide() {
    if (!this.hasOverview || matchMedia("(prefers-reduced-motion)").matches) return;
    this.start = { camera: this.overlay.camera, time: performance.now() };
  }

  frame() {
    const share = this.start ? (performance.now() - this.start.time) / GLIDE_MILLISECONDS : 1;
    if (share >= 1) this.start = null;
    const camera = this.start ? this.camera.from(this.start.camera, eased(share)) : this.camera;
    this.isRequested = false;
    if (!camera.width || !camera.height) return;
    this.overlay.clear(camera);
    const isMoving = this.paintOverlay(this.overlay.context, camera) || this.start !== null;
    if (!this.job && (this.isStale || !camera.equals(this.shown.camera))) {
      this.isStale = false;
      this.next.clear(camera);
      this.job = this.paintStill(this.next.context, this.next.camera);
    }
    if (this.job) this.work(this.job);
    const isCurrent = camera.equals(this.shown.camera);
    if (this.hasOverview) {
      this.shown.follow(camera);
      this.overview.follow(camera);
      this.overview.canvas.hidden ||= isCurrent;
    }
    if (this.job || isMoving || !isCurrent) this.refresh();
    else if (!this.isRequested) this.stage.ariaBusy = "false";
  }

  /** @param {Iterator<unknown>} job */
  work(job) {
    const end = performance.now() + MILLISECONDS_PER_FRAME;
    while (!job.next().done) {
      // A canvas puts off its work until a pixel is needed, which would escape the clock.
      this.next.context.getImageData(0, 0, 1, 1);
      if (performance.now() > end) return;
    }
    this.job = null;
    [this.shown, this.next] = [this.next, this.shown];
    this.next.canvas.hidden = true;
    if (!this.hasOverview) {
      // The first picture fills in around later ones while the user zooms out.
      const { camera, canvas } = this.shown;
      this.overview.clear(camera);
      this.overview.context.drawImage(canvas, 0, 0, camera.width, camera.height);
      this.hasOverview = true;
    }
  }
}
