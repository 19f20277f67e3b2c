/** @import { Editor } from "./editor.js" */
import { button, element } from "../dom.js";

const ZOOM_STEP = 1.5;

/** The verdict, and the buttons above the board. */
export class Toolbar {
  /** @param {HTMLElement} parent @param {Editor} editor */
  constructor(parent, editor) {
    this.editor = editor;
    const header = element("header", "", parent);
    this.verdict = element("p", "verdict", header);
    this.verdict.ariaLive = "polite";
    this.status = element("b", "status", this.verdict);
    this.message = element("span", "", this.verdict);
    const actions = element("div", "actions", header);
    const zoom = (/** @type {number} */ factor) => {
      editor.board.camera.zoom(factor);
      editor.board.paint();
    };
    this.undo = button(actions, "Undo", () => editor.travel(editor.past, editor.future));
    this.redo = button(actions, "Redo", () => editor.travel(editor.future, editor.past));
    button(actions, "+", () => zoom(ZOOM_STEP), "Zoom in");
    button(actions, "−", () => zoom(1 / ZOOM_STEP), "Zoom out");
    button(actions, "All", () => editor.board.showAll(), "Show all");
  }

  paint() {
    const { verdict, preview, past, future } = this.editor;
    const status = verdict?.status ?? (preview ? "editing" : "solving");
    this.status.textContent = this.status.dataset.status = status;
    this.message.textContent = this.verdict.title = verdict?.message ?? "";
    this.undo.ariaDisabled = String(!past.length);
    this.redo.ariaDisabled = String(!future.length);
  }
}
