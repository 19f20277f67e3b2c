/** @import { Bounds } from "../types.js" */
/** @import { Answer, Region, Setting, Sketch } from "./types.js" */
import { element } from "../dom.js";
import { Board } from "./board.js";
import { Cases } from "./cases.js";
import { Fields } from "./fields.js";
import { Pointer } from "./pointer.js";
import { tidy } from "./snapping.js";
import { Toolbar } from "./toolbar.js";

/** @type {Record<string, [number, number]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] };

/** The sketch with its history, and the answer if that is for this very sketch. */
export class Editor {
  /** @type {Sketch | null} What a drag would make of the sketch. */
  preview = null;
  /** @type {Answer | null} */
  latest = null;
  /** @type {string[]} */
  past = [];
  /** @type {string[]} */
  future = [];
  selected = -1;
  /** The row of the table that the board shows, or -1 for the whole map. */
  row = -1;
  hasAsked = false;

  /**
   * @param {HTMLElement} root @param {Setting} setting @param {string} text
   * @param {{edited: (text: string) => void, askForMore: (text: string) => void}} kernel
   */
  constructor(root, setting, text, kernel) {
    Object.assign(root, { editor: this });
    this.setting = setting;
    this.kernel = kernel;
    this.grid = setting.grid;
    this.text = text;
    /** @type {Sketch} */
    this.sketch = JSON.parse(text);
    this.toolbar = new Toolbar(root, this);
    const middle = element("div", "middle", root);
    this.board = new Board(middle, this);
    this.cases = new Cases(middle, this);
    this.fields = new Fields(root, this);
    this.pointer = new Pointer(this);
    this.board.stage.addEventListener("keydown", (event) => this.pressed(event));
  }

  get shown() {
    return this.preview ?? this.sketch;
  }

  get answer() {
    return !this.preview && this.latest?.of === this.text ? this.latest : null;
  }

  /** The verdict that is shown: on the case that is chosen, or else on the whole map. */
  get verdict() {
    return this.row >= 0 && this.answer?.marks ? this.answer.rows[this.row] : this.answer;
  }

  /** @param {Region} region */
  ringsOf({ source }) {
    return source === null ? undefined : this.setting.polygons[source];
  }

  /** @param {Answer} answer */
  receive(answer) {
    this.latest = answer;
    this.hasAsked = false;
    this.paint();
  }

  /** @param {Sketch} sketch */
  commit(sketch) {
    this.preview = null;
    if (JSON.stringify(sketch) === JSON.stringify(this.sketch)) return this.paint();
    this.adopt(JSON.stringify(sketch));
    this.kernel.edited(this.text);
  }

  /** Take a sketch as the next step of the history. @param {string} text */
  adopt(text) {
    if (text === this.text) return;
    this.past.push(this.text);
    this.future = [];
    this.load(text);
  }

  /** Undo, or redo. @param {string[]} from @param {string[]} to */
  travel(from, to) {
    const text = from.pop();
    if (text === undefined) return;
    to.push(this.text);
    this.load(text);
    this.kernel.edited(text);
  }

  /** @param {string} text */
  load(text) {
    const [name, count] = [this.sketch[this.selected]?.name, this.sketch.length];
    this.pointer.forget();
    this.text = text;
    this.sketch = JSON.parse(text);
    // Regions keep their numbers unless one comes or goes, and then they keep their names.
    if (count !== this.sketch.length) {
      this.selected = this.sketch.findIndex((region) => region.name === name);
    }
    this.paint();
  }

  /** @param {number} number */
  select(number) {
    this.selected = number;
    this.paint();
  }

  /** @param {Bounds} box @param {string} [name] @returns {Sketch} */
  withNew(box, name) {
    const taken = new Set(this.sketch.map((region) => region.name));
    let number = this.sketch.length + 1;
    while (taken.has(`r${number}`)) number++;
    return [...this.sketch, { name: name || `r${number}`, box, source: null }];
  }

  remove() {
    this.commit(this.sketch.filter((_, number) => number !== this.selected));
  }

  /** @param {KeyboardEvent} event */
  pressed(event) {
    const key = event.ctrlKey || event.metaKey ? `^${event.key.toLowerCase()}` : event.key;
    const region = this.sketch[this.selected];
    if (key === "Escape") {
      this.selected = this.preview ? this.selected : -1;
      this.pointer.forget();
      this.paint();
    } else if (key === "^y" || (key === "^z" && event.shiftKey))
      this.travel(this.future, this.past);
    else if (key === "^z") this.travel(this.past, this.future);
    else if (key === "Delete" || key === "Backspace") this.remove();
    else if (key in ARROWS && region) {
      const step = this.grid || this.setting.grid || 1;
      const by = ARROWS[key].map((sign) => sign * step);
      const box = region.box.map((at, side) => (by[side % 2] ? tidy(at + by[side % 2], step) : at));
      this.commit(this.sketch.with(this.selected, { ...region, box: /** @type {Bounds} */ (box) }));
    } else return;
    event.preventDefault();
    event.stopPropagation();
  }

  paint() {
    this.toolbar.paint();
    this.cases.paint();
    this.fields.paint();
    this.board.paint();
    // The table comes a few cases at a time, so that an edit never waits for all of them.
    if (this.answer?.waiting.length && !this.hasAsked) {
      this.hasAsked = true;
      this.kernel.askForMore(this.text);
    }
  }
}
