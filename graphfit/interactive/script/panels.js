/** @import { Facts, Item, Pen, Point } from "./types.js" */
/** @import { Viewer } from "./viewer.js" */
import { button, counted, element, factList } from "./dom.js";
import { described } from "./picking.js";

const GUIDE = "This is a guide in floating point, not the exact check.";
// The card stays clear of the pointer, and short enough for the window.
const CARD_GAP = 14;
const MOST_FACTS = 24;

/** @type {Facts} */
const HELP = [
  ["Pan", "drag, or the arrow keys"],
  ["Zoom", "wheel, pinch, double click, + and -; 0 shows all"],
  ["Find", "/"],
  ["Keep a highlight", "click or tap; Escape lets go"],
  ["Steps of a proof", "n and p"],
];

/** The words around the picture: the verdict, the legend, what can be done, and the card. */
export class Panels {
  /** @param {Viewer} viewer @param {HTMLElement} header @param {HTMLElement} root */
  constructor(viewer, header, root) {
    this.viewer = viewer;
    const details = element("details", "verdict", header);
    this.summary = element("summary", "", details);
    this.about = element("div", "about", details);
    const footer = element("footer", "", root);
    this.legend = element("div", "legend", footer);
    const row = element("div", "row", footer);
    this.hint = element("p", "hint", row);
    this.hint.role = "status";
    this.actions = element("div", "actions", row);
    this.card = element("div", "card", viewer.stage);
    this.card.role = "tooltip";
    this.card.hidden = true;
  }

  verdict() {
    const { status, message, notes, figures } = this.viewer.figure.scene;
    this.summary.replaceChildren();
    element("b", "status", this.summary, status).dataset.status = status;
    element("span", "message", this.summary, message);
    this.about.replaceChildren();
    for (const text of [message, ...notes]) element("p", "", this.about, text);
    factList(this.about, figures);
    factList(this.about, HELP);
  }

  /** The legend and the buttons, for what is shown and selected. */
  offer() {
    const { viewer, actions } = this;
    const { scene, step } = viewer.figure;
    this.legend.replaceChildren();
    for (const [text, pen] of step < 0 ? scene.legend : scene.step_legend) {
      swatch(element("span", "", this.legend), text, scene.pens[pen]);
    }
    // A button that goes away would take the focus, and the keys, with it.
    if (actions.matches(":focus-within")) viewer.stage.focus({ preventScroll: true });
    actions.replaceChildren();
    this.guide();
    if (step >= 0) return;
    const { fitting } = scene;
    const { kind, index = -1 } = viewer.selected ?? {};
    if (fitting && viewer.solver) {
      const region = kind === "node" ? fitting.regions[index] : kind === "region" ? index : -1;
      const variable = fitting.variables[region];
      if (variable) button(actions, `Flip x${variable}`, () => viewer.ask({ flip: variable }));
      if (kind === "node" && fitting.pinned.includes(index)) {
        button(actions, "Unpin", () => viewer.ask({ unpin: index }));
      }
      if (fitting.pinned.length)
        button(actions, "Remove all pins", () => viewer.ask({ unpin: null }));
    } else if (viewer.isAltered) {
      button(actions, "Put vertices back", () => viewer.show(scene));
    }
    if (scene.steps.length) {
      const start = button(actions, "Step through the proof", () => viewer.proof.show(0));
      start.className = "graphfit-main";
    }
  }

  /** Say what dragging does, or what it has done. */
  guide() {
    const { figure, dragging, solver, isWaiting, isAltered } = this.viewer;
    const { fitting } = figure.scene;
    const broken = counted(figure.broken.size, "red edge does", "red edges do");
    let text = figure.broken.size ? `${broken} not fit.` : "No edge has turned red.";
    if (dragging.held) text += " Any place where the vertex sees all its neighbours is green.";
    else if (!isAltered) {
      const wheels = Object.keys(fitting?.variables ?? {}).length
        ? " Click a wheel to flip it."
        : "";
      const effect = solver ? " to pin it, and the solver answers." : ".";
      text = `Drag a vertex${effect}${wheels} Edges turn red as they miss their door.`;
    }
    if (figure.trails.size) text = `The orange vertices moved. ${text}`;
    if (!isAltered && !dragging.held) text = figure.scene.remark || text;
    text = isWaiting ? "Solving…" : `${text} ${GUIDE}`;
    if (!fitting || figure.step >= 0) text = "";
    if (this.hint.textContent !== text) this.hint.textContent = text;
  }

  /** @param {Item | null} item @param {Point} pixel */
  describe(item, [left, top]) {
    const { card } = this;
    const { figure, camera } = this.viewer;
    card.hidden = !item || left < 0 || top < 0 || left > camera.width || top > camera.height;
    if (!item || card.hidden) return;
    const { title, facts } = described(figure, item);
    card.replaceChildren();
    element("b", "", card, title);
    factList(card, facts.slice(0, MOST_FACTS));
    if (facts.length > MOST_FACTS)
      element("small", "", card, `and ${facts.length - MOST_FACTS} more`);
    /** @param {number} at @param {number} size @param {number} room */
    const beside = (at, size, room) =>
      Math.max(at + CARD_GAP + size < room ? at + CARD_GAP : at - CARD_GAP - size, 0);
    const x = beside(left, card.offsetWidth, camera.width);
    const y = beside(top, card.offsetHeight, camera.height);
    card.style.transform = `translate(${Math.round(x)}px, ${Math.round(y)}px)`;
  }
}

/** @param {HTMLElement} parent @param {string} text @param {Pen} pen */
function swatch(parent, text, { stroke, fill, dashes }) {
  if (stroke || fill) {
    const { style } = element("i", fill ? "area" : "line", parent);
    style.background = fill ?? "";
    style.borderColor = stroke ?? "transparent";
    style.borderStyle = dashes.length ? "dashed" : "solid";
  }
  element("bdi", "", parent, text);
}
