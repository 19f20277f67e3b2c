// The start of the editor, as anywidget loads it.

/** @import { Model } from "../notebook.js" */
import { widgetRoot } from "../notebook.js";
import { Editor } from "./editor.js";

/** @param {{model: Model, el: HTMLElement}} widget */
function render({ model, el }) {
  const root = widgetRoot(el);
  root.classList.add("graphfit", "graphfit-editor");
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
