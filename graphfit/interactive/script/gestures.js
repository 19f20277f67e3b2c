/** @import { Point } from "./types.js" */
/** @import { Viewer } from "./viewer.js" */

// A hand moves a little even in a click.
const CLICK_PIXELS = 4;
// One press of an arrow key pans so far that the eye can still follow.
const KEY_PIXELS = 80;
export const ZOOM_STEP = 1.6;

/** @type {Record<string, Point>} */
const ARROWS = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/** How near a pointer must come to a dot. @param {PointerEvent} event */
function reachOf(event) {
  return event.pointerType === "touch" ? 18 : 9;
}

/** Mouse, pen and fingers. @param {Viewer} viewer @param {boolean} sharesWheel With a page around it. */
export function followPointers(viewer, sharesWheel) {
  const { stage, camera, dragging } = viewer;
  /** @type {Map<number, Point>} */
  const pointers = new Map();
  /** @type {Point | null} Where the press was, while it may still be a click. */
  let pressed = null;
  let grabbed = -1;

  /** @param {MouseEvent} event @returns {Point} */
  const pixelOf = (event) => {
    const { left, top } = stage.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  };

  stage.addEventListener("pointerdown", (event) => {
    if (event.button) return;
    stage.setPointerCapture(event.pointerId);
    stage.focus({ preventScroll: true });
    pointers.set(event.pointerId, pixelOf(event));
    dragging.cancel();
    pressed = pointers.size === 1 ? pixelOf(event) : null;
    grabbed = pressed ? dragging.nodeToGrab(pressed, reachOf(event)) : -1;
  });

  stage.addEventListener("pointermove", (event) => {
    const [now, before] = [pixelOf(event), pointers.get(event.pointerId)];
    if (!before) return viewer.hover(now, reachOf(event));
    if (pressed) {
      if (Math.hypot(now[0] - pressed[0], now[1] - pressed[1]) < CLICK_PIXELS) return;
      pressed = null;
      if (grabbed >= 0) dragging.start(grabbed);
    }
    pointers.set(event.pointerId, now);
    if (grabbed >= 0) return dragging.moveTo(now);
    const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
    if (other) {
      const [was, is] = [before, now].map(([x, y]) => Math.hypot(x - other[0], y - other[1]) || 1);
      camera.zoom(is / was, [(before[0] + other[0]) / 2, (before[1] + other[1]) / 2]);
    }
    camera.pan((now[0] - before[0]) / pointers.size, (now[1] - before[1]) / pointers.size);
    viewer.moved();
  });

  stage.addEventListener("pointerup", (event) => {
    if (!pointers.delete(event.pointerId)) return;
    if (pressed) viewer.click(pressed, reachOf(event));
    dragging.drop();
    [pressed, grabbed] = [null, -1];
  });

  stage.addEventListener("pointercancel", (event) => {
    pointers.delete(event.pointerId);
    dragging.cancel();
    [pressed, grabbed] = [null, -1];
  });

  stage.addEventListener("pointerleave", () => viewer.hover(null, 0));

  stage.addEventListener("dblclick", (event) => {
    camera.zoom(event.shiftKey ? 0.5 : 2, pixelOf(event));
    viewer.moved();
  });

  /** @param {WheelEvent} event */
  const turned = (event) => {
    if (sharesWheel && !event.ctrlKey && !stage.matches(":focus")) return;
    event.preventDefault();
    // A pinch on a touchpad arrives as the wheel with Ctrl, in small steps.
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1) * (event.ctrlKey ? 4 : 1);
    camera.zoom(Math.exp(-Math.min(Math.max(pixels, -240), 240) / 400), pixelOf(event));
    viewer.moved();
  };
  stage.addEventListener("wheel", turned, { passive: false });
}

/** @param {Viewer} viewer @param {HTMLElement} root */
export function followKeys(viewer, root) {
  root.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.target === viewer.search.field && event.key !== "Escape") return;
    const { key } = event;
    if (key in ARROWS) {
      viewer.camera.pan(ARROWS[key][0] * KEY_PIXELS, ARROWS[key][1] * KEY_PIXELS);
      viewer.moved();
    } else if (key === "+" || key === "=") viewer.zoom(ZOOM_STEP);
    else if (key === "-") viewer.zoom(1 / ZOOM_STEP);
    else if (key === "0" || key === "Home") viewer.showAll();
    else if (key === "/") viewer.search.open();
    else if (key === "n" || key === "p") viewer.proof.advance(key === "n" ? 1 : -1);
    else if (key === "Escape") viewer.escape();
    else return;
    event.preventDefault();
    event.stopPropagation();
  });
}
