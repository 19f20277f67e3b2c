/** @import { Bounds } from "../types.js" */
/** @import { Editor } from "./editor.js" */
import { button, element } from "../dom.js";

const HELP =
  "Drag on the grid to draw, a rectangle to move it, a wall to move both its sides, or a handle " +
  "to resize. Alt does not snap, and Shift pans.";

/** Under the board: the name and the coordinates to type, the grid's step, and any notes. */
export class Fields {
  /** What the fields were last filled with, so that an answer does not disturb typing. */
  filled = "";
  complaint = "";

  /** @param {HTMLElement} parent @param {Editor} editor */
  constructor(parent, editor) {
    this.editor = editor;
    const footer = element("footer", "", parent);
    const row = element("div", "fields", footer);
    const field = (/** @type {string} */ text) =>
      element("input", "", element("label", "", row, text));
    this.name = field("name");
    this.sides = ["x0", "y0", "x1", "y1"].map(field);
    this.add = button(row, "Add", () => this.apply());
    this.remove = button(row, "Delete", () => editor.remove());
    for (const input of [this.name, ...this.sides]) {
      input.addEventListener("change", () => editor.sketch[editor.selected] && this.apply());
      input.addEventListener("keydown", (event) => event.key === "Enter" && this.apply());
    }
    const grid = field("grid");
    grid.value = String(editor.grid);
    grid.addEventListener("change", () => {
      const step = numberIn(grid);
      this.complaint = step >= 0 ? "" : "The grid needs a step from 0 on; 0 turns it off.";
      editor.grid = step >= 0 ? step : editor.grid;
      grid.value = String(editor.grid);
      editor.paint();
    });
    this.hint = element("p", "hint", footer);
    this.hint.role = "status";
  }

  /** Change the selected region, or with none selected add one. */
  apply() {
    const { editor } = this;
    const { sketch, selected } = editor;
    const name = this.name.value.trim().normalize();
    const box = /** @type {Bounds} */ (this.sides.map(numberIn));
    const old = sketch[selected];
    if (!(box[0] < box[2] && box[1] < box[3])) {
      this.complaint = "Not applied: a rectangle needs four numbers, with x0 < x1 and y0 < y1.";
    } else if (sketch.some((own) => own !== old && own.name.normalize() === name)) {
      this.complaint = `Not applied: another region is called “${name}”.`;
    } else {
      this.complaint = "";
      const kept = !name || name === old?.name.trim().normalize() ? old?.name : name;
      editor.commit(
        old ? sketch.with(selected, { ...old, name: kept, box }) : editor.withNew(box, name),
      );
      editor.selected = old ? selected : sketch.length;
    }
    editor.paint();
  }

  paint() {
    const { shown, selected, answer } = this.editor;
    const region = shown[selected];
    if (this.filled !== String(JSON.stringify(region))) {
      this.filled = String(JSON.stringify(region));
      this.complaint = "";
      fill(this.name, region?.name);
      this.sides.forEach((input, side) => {
        fill(input, region?.box[side]);
        input.readOnly = Boolean(region && this.editor.ringsOf(region));
      });
    }
    this.add.hidden = Boolean(region);
    this.remove.hidden = !region;
    const notes = answer?.notes.map((note) => `Note: ${note}.`).join(" ");
    this.hint.textContent = this.hint.title = this.complaint || notes || HELP;
    this.hint.classList.toggle("graphfit-alert", Boolean(this.complaint || notes));
  }
}

/** A decimal comma and a fraction such as 7/2 count too. @param {HTMLInputElement} input */
function numberIn(input) {
  const parts = input.value.replace("−", "-").split("/");
  const [above, below = 1] = parts.map((part) => Number(part.replace(",", ".").trim() || "none"));
  return parts.length <= 2 && Number.isFinite(above / below) ? above / below : Number.NaN;
}

/**
 * Assigning even the same text would undo the selection that the Tab key has just made.
 * @param {HTMLInputElement} input @param {string | number} [value]
 */
function fill(input, value = "") {
  if (input.value !== String(value)) input.value = String(value);
}
