/** @import { Editor } from "./editor.js" */
import { element } from "../dom.js";

/** A gadget's truth table, beside the board. A click on a row shows that case. */
export class Cases {
  /** What was last painted. Rows that stay can keep the focus and take a click. */
  painted = "";

  /** @param {HTMLElement} parent @param {Editor} editor */
  constructor(parent, editor) {
    this.editor = editor;
    this.panel = element("aside", "cases", parent);
    this.table = element("table", "", this.panel);
    this.table.ariaLabel = "Truth table";
    this.ports = /** @type {string[]} */ ([]);
    this.texts = /** @type {string[][]} */ ([]);
  }

  paint() {
    const { answer, latest } = this.editor;
    // The cases stay while a map is solved or invalid, so the board keeps its size. Verdicts go.
    if (latest?.marks) {
      this.ports = latest.ports;
      this.texts = [...latest.rows.map((row) => row.texts), ...latest.waiting];
    }
    this.panel.hidden = !this.ports.length;
    if (this.painted !== JSON.stringify([this.ports, this.texts])) this.build();
    [...this.table.tBodies[0].rows].forEach((line, number) => {
      const row = answer?.rows[number];
      const cell = line.cells[line.cells.length - 1];
      cell.textContent = row
        ? row.found + (row.is_false ? " ✗" : "")
        : answer?.marks === null
          ? ""
          : "…";
      cell.title = row?.is_false ? "The gadget claims the opposite" : "";
      cell.dataset.found = row?.found ?? "";
      line.ariaSelected = String(number === this.editor.row);
    });
  }

  build() {
    const { editor } = this;
    this.painted = JSON.stringify([this.ports, this.texts]);
    editor.row = -1;
    this.table.replaceChildren();
    const head = element("tr", "", element("thead", "", this.table));
    for (const text of [...this.ports, "Verdict"]) element("th", "", head, text);
    const body = element("tbody", "", this.table);
    this.texts.forEach((texts, number) => {
      const line = element("tr", "", body);
      for (const text of [...texts, ""]) element("td", "", line, text);
      const toggle = () => {
        editor.row = editor.row === number ? -1 : number;
        editor.paint();
      };
      line.tabIndex = 0;
      line.addEventListener("click", toggle);
      line.addEventListener("keydown", (event) => event.key === "Enter" && toggle());
    });
  }
}
