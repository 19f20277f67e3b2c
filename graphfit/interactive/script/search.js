/** @import { Item } from "./types.js" */
/** @import { Figure } from "./figure.js" */
import { counted, element } from "./dom.js";

// A longer list would cover the picture, and another letter narrows it sooner.
const MOST_LISTED = 8;

/** Case, accents and the underscores of Newick do not matter. @param {string} text */
function folded(text) {
  const bare = text.normalize("NFKD").replace(/[\u0300-\u036f]/g, "");
  return bare.toLowerCase().replace(/[\s_]+/g, " ");
}

/** @typedef {Item & {name: string, key: string, foldedName: string, foldedKey: string}} Entry */

/** A field that lists the names with some text in them, and hands over the one chosen. */
export class Search {
  /** @type {Entry[] | null} */
  entries = null;
  /** @type {Entry[]} */
  listed = [];
  current = 0;

  /** @param {HTMLElement} parent @param {() => Figure} figure @param {(item: Item) => void} choose */
  constructor(parent, figure, choose) {
    const box = element("div", "search", parent);
    this.figure = figure;
    this.choose = choose;
    this.field = element("input", "", box);
    this.list = element("div", "matches", box);
    Object.assign(this.field, { type: "search", role: "combobox", spellcheck: false });
    Object.assign(this.field, { placeholder: "Find a name", ariaLabel: "Find a name" });
    this.list.role = "listbox";
    this.close();
    this.field.addEventListener("input", () => this.update());
    this.field.addEventListener("focus", () => this.update());
    this.field.addEventListener("blur", () => this.close());
    this.field.addEventListener("keydown", (event) => this.pressed(event));
    // The field must keep the focus, or the list would close before the click.
    this.list.addEventListener("mousedown", (event) => event.preventDefault());
  }

  /** @returns {Entry[]} */
  index() {
    const { ground, scene, represented } = this.figure();
    /** @param {Item["kind"]} kind @param {number} index @param {string} name */
    const entry = (kind, index, name, key = "") => {
      return { kind, index, name, key, foldedName: folded(name), foldedKey: key && folded(key) };
    };
    const regions = ground.names.map((name, index) => entry("region", index, name));
    return [
      ...scene.nodes.names.map((name, i) => entry("node", i, name, scene.nodes.keys[i])),
      ...regions.filter(({ index }) => !represented.has(index)),
    ];
  }

  update() {
    const wanted = folded(this.field.value).trim();
    if (!wanted) return this.close();
    this.entries ??= this.index();
    /** @type {Entry[][]} Whole names, then beginnings, then the rest. */
    const ranks = [[], [], []];
    for (const entry of this.entries) {
      const { foldedName, foldedKey } = entry;
      if (foldedName === wanted || foldedKey === wanted) ranks[0].push(entry);
      else if (foldedName.startsWith(wanted)) ranks[1].push(entry);
      else if (foldedName.includes(wanted) || foldedKey.startsWith(wanted)) ranks[2].push(entry);
    }
    const found = ranks.flat();
    this.listed = found.slice(0, Math.min(Math.max(MOST_LISTED, ranks[0].length), 100));
    this.list.replaceChildren();
    for (const entry of this.listed) {
      const option = element("div", "", this.list);
      option.role = "option";
      element("bdi", "", option, entry.name.split("\n")[0]);
      element("small", "", option, entry.kind === "region" ? "region" : entry.key);
      option.addEventListener("click", () => this.take(entry));
    }
    const more = found.length - this.listed.length;
    if (more) element("small", "", this.list, counted(more, "more name", "more names"));
    if (!found.length) element("small", "", this.list, "No name has this in it");
    this.list.hidden = false;
    this.field.ariaExpanded = "true";
    this.mark(0);
  }

  /** @param {number} place */
  mark(place) {
    this.current = (place + this.listed.length) % this.listed.length;
    for (const index of this.listed.keys()) {
      this.list.children[index].ariaSelected = String(index === this.current);
    }
    this.list.children[this.current]?.scrollIntoView({ block: "nearest" });
  }

  /** @param {KeyboardEvent} event */
  pressed(event) {
    if (event.isComposing || !this.listed.length) return;
    if (event.key === "Enter") this.take(this.listed[this.current]);
    else if (event.key === "ArrowDown") this.mark(this.current + 1);
    else if (event.key === "ArrowUp") this.mark(this.current - 1);
    else return;
    event.preventDefault();
  }

  /** @param {Entry} entry */
  take({ kind, index }) {
    this.close();
    this.choose({ kind, index });
  }

  open() {
    this.field.focus();
    this.field.select();
  }

  close() {
    this.listed = [];
    this.list.hidden = true;
    this.field.ariaExpanded = "false";
  }
}
