// The start of the editor, as anywidget loads it.

import { element } from "../dom.js";
import { Editor } from "./editor.js";

/**
 * @typedef {object} Model
 * @property {(name: string) => string} get
 * @property {(name: string, value: string) => void} set
 * @property {() => void} save_changes
 * @property {(event: string, listener: () => void) => void} on
 * @property {(event: string, listener: () => void) => void} off
 * @property {(message: object) => void} send
 */

/** @param {{model: Model, el: HTMLElement}} widget */
function render({ model, el }) {
  const root = element("div", "widget", el);
  // The keys are ours and not the notebook's, and names are not mathematics.
  root.dataset.lmSuppressShortcuts = "true";
  root.classList.add("graphfit", "graphfit-editor", "tex2jax_ignore", "mathjax_ignore");
  const editor = new Editor(root, JSON.parse(model.get("_setting")), model.get("_sketch"), {
    // While the kernel is busy the widget holds changes back, so only the last one is solved.
    edited(text) {
      model.set("_sketch", text);
      model.save_changes();
    },
    askForMore: (of) => model.send({ of }),
  });
  const answered = () => editor.receive(JSON.parse(model.get("_answer")));
  const editedElsewhere = () => editor.adopt(model.get("_sketch"));
  model.on("change:_answer", answered);
  model.on("change:_sketch", editedElsewhere);
  answered();
  return () => {
    model.off("change:_answer", answered);
    model.off("change:_sketch", editedElsewhere);
    editor.board.observer.disconnect();
  };
}

export default { render };
