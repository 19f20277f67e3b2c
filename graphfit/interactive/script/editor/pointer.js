/** @import { Point } from "../types.js" */
/** @import { Drag } from "./drags.js" */
/** @import { Editor } from "./editor.js" */
import { dragFrom } from "./drags.js";

// In pixels. A press that moves less is a click.
const CLICK = 3;
// One notch of a wheel, which is about 100 pixels, zooms by a fifth.
const ZOOM_PER_PIXEL = 0.002;

/** The mouse or a finger on the board. */
export class Pointer {
  /** @type {{id: number, pixel: Point, drag: Drag | null} | null} Without a drag, it pans. */
  held = null;
  /** @type {Point[] | undefined} The wall that a press would take. */
  wall;

  /** @param {Editor} editor */
  constructor(editor) {
    this.editor = editor;
    this.board = editor.board;
    const { stage } = this.board;
    stage.addEventListener("pointerdown", (event) => this.press(event));
    stage.addEventListener("pointermove", (event) => this.move(event));
    stage.addEventListener("pointerup", (event) => this.release(event));
    for (const ending of ["pointercancel", "pointerleave"]) {
      stage.addEventListener(ending, () => {
        this.forget();
        editor.paint();
      });
    }
    stage.addEventListener("wheel", (event) => this.zoom(event), { passive: false });
  }

  /** End a drag with no change. */
  forget() {
    this.held = null;
    this.wall = undefined;
    this.editor.preview = null;
  }

  /** @param {MouseEvent} event @returns {Point} */
  pixelOf(event) {
    const { left, top } = this.board.stage.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  }

  /** @param {PointerEvent} event */
  press(event) {
    if (this.held || event.button > 1) return;
    event.preventDefault();
    // This takes the focus from the fields, so what was typed there counts before the drag does.
    this.board.stage.focus({ preventScroll: true });
    this.board.stage.setPointerCapture(event.pointerId);
    const pixel = this.pixelOf(event);
    const pans = event.shiftKey || event.button === 1;
    const drag = pans ? null : dragFrom(this.editor, this.board.camera.pointAt(pixel));
    this.held = { id: event.pointerId, pixel, drag };
  }

  /** @param {PointerEvent} event */
  move(event) {
    const { held, editor, board } = this;
    const pixel = this.pixelOf(event);
    if (!held) {
      const drag = dragFrom(editor, board.camera.pointAt(pixel));
      board.stage.style.cursor = event.shiftKey ? "grab" : drag.cursor;
      if (String(drag.wall) === String(this.wall)) return;
      this.wall = drag.wall;
      board.paint();
    } else if (held.id === event.pointerId) {
      const [right, down] = [pixel[0] - held.pixel[0], pixel[1] - held.pixel[1]];
      if (!held.drag) {
        board.camera.pan(right, down);
        held.pixel = pixel;
      } else if (editor.preview || Math.hypot(right, down) >= CLICK) {
        editor.preview = held.drag.to(board.camera.pointAt(pixel), event.altKey);
        if (editor.preview.length > editor.sketch.length) editor.selected = editor.sketch.length;
        else if (!held.drag.wall) editor.selected = held.drag.region;
      }
      this.wall = undefined;
      editor.paint();
    }
  }

  /** @param {PointerEvent} event */
  release(event) {
    const { held, editor } = this;
    if (held?.id !== event.pointerId) return;
    const { preview, selected } = editor;
    this.forget();
    if (preview) editor.commit(preview);
    if (held.drag) editor.select(preview ? selected : held.drag.region);
  }

  /** The wheel scrolls the notebook until the board is clicked. @param {WheelEvent} event */
  zoom(event) {
    if (!this.board.stage.matches(":focus") || this.held) return;
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
    this.board.camera.zoom(Math.exp(-ZOOM_PER_PIXEL * pixels), this.pixelOf(event));
    this.board.paint();
  }
}
