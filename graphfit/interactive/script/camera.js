/** @import { Bounds, Point } from "./types.js" */

// In pixels, so that names at the edge of the map have room.
const MARGIN = 24;
// The whole picture's extent: doubles still resolve it, and it cannot shrink out of sight.
const MOST_PIXELS = 1e8;
const FEWEST_PIXELS = 60;

/** Which part of the plane is on the screen. `scale` is pixels per unit of x. */
export class Camera {
  x = 0;
  y = 0;
  scale = 1;
  width = 0;
  height = 0;

  /** @param {Bounds} home @param {number} aspect */
  constructor(home, aspect) {
    this.home = home;
    this.aspect = aspect;
  }

  copy() {
    return Object.assign(new Camera(this.home, this.aspect), this);
  }

  /** @param {Camera} other */
  equals(other) {
    const sameSize = this.width === other.width && this.height === other.height;
    return sameSize && this.x === other.x && this.y === other.y && this.scale === other.scale;
  }

  /** @param {number} x */
  left(x) {
    return (x - this.x) * this.scale + this.width / 2;
  }

  /** @param {number} y */
  top(y) {
    return (this.y - y) * this.scale * this.aspect + this.height / 2;
  }

  /** @param {Point} pixel @returns {Point} */
  pointAt([left, top]) {
    return [
      this.x + (left - this.width / 2) / this.scale,
      this.y - (top - this.height / 2) / (this.scale * this.aspect),
    ];
  }

  /** What lies within some pixels of the screen. @param {number} pixels @returns {Bounds} */
  bounds(pixels) {
    return [
      ...this.pointAt([-pixels, this.height + pixels]),
      ...this.pointAt([this.width + pixels, -pixels]),
    ];
  }

  /** @param {number} right @param {number} down */
  pan(right, down) {
    this.x -= right / this.scale;
    this.y += down / (this.scale * this.aspect);
  }

  /** Zoom, and keep what is at the pixel there. @param {number} factor @param {Point} [pixel] */
  zoom(factor, pixel = [this.width / 2, this.height / 2]) {
    const [x, y] = this.pointAt(pixel);
    const [x0, y0, x1, y1] = this.home;
    const extent = Math.max(x1 - x0, (y1 - y0) * this.aspect) || 1;
    const pixels = Math.min(Math.max(this.scale * factor * extent, FEWEST_PIXELS), MOST_PIXELS);
    this.scale = pixels / extent;
    this.pan(pixel[0] - this.left(x), pixel[1] - this.top(y));
  }

  /** The view some way from another one to this. @param {Camera} start @param {number} share */
  from(start, share) {
    const [x, y] = [start.x + share * (this.x - start.x), start.y + share * (this.y - start.y)];
    const scale = 1 / ((1 - share) / start.scale + share / this.scale);
    return Object.assign(this.copy(), { x, y, scale });
  }

  /** Show all of `bounds`. @param {Bounds} bounds @param {number} [most] The largest scale. */
  frame([x0, y0, x1, y1], most = Number.POSITIVE_INFINITY) {
    const across = Math.max(this.width - 2 * MARGIN, 1) / (x1 - x0);
    const down = Math.max(this.height - 2 * MARGIN, 1) / ((y1 - y0) * this.aspect);
    const scale = Math.min(across, down, most);
    this.x = (x0 + x1) / 2;
    this.y = (y0 + y1) / 2;
    this.scale = Number.isFinite(scale) ? scale : 1;
  }
}
