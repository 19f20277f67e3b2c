// What the widgets share.

import { element } from "./dom.js";

/**
 * @typedef {object} Model
 * @property {(name: string) => string} get
 * @property {(name: string, value: string) => void} set
 * @property {() => void} save_changes
 * @property {(event: string, listener: () => void) => void} on
 * @property {(event: string, listener: () => void) => void} off
 * @property {(message: object) => void} send
 */

/** In it, the keys are ours and not the notebook's, and names are not mathematics. @param {HTMLElement} cell */
export function widgetRoot(cell) {
  const root = element("div", "widget", cell);
  root.classList.add("tex2jax_ignore", "mathjax_ignore");
  // Jupyter's shortcuts match whatever has the focus, before they look at what lies around it.
  root.addEventListener("focusin", ({ target }) => {
    if (target instanceof HTMLElement) target.dataset.lmSuppressShortcuts = "true";
  });
  root.dataset.lmSuppressShortcuts = "true";
  return root;
}
