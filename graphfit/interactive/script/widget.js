// The start of the widget, as anywidget loads it.

/** @import { Model } from "./notebook.js" */
import { widgetRoot } from "./notebook.js";
import { Viewer } from "./viewer.js";

/** @param {{model: Model, el: HTMLElement}} widget */
function render({ model, el }) {
  const root = widgetRoot(el);
  const scene = () => JSON.parse(model.get("_scene"));
  const ground = JSON.parse(model.get("_ground"));
  const viewer = new Viewer(root, ground, scene(), (request) => model.send(request), true);
  const answered = () => viewer.show(scene());
  model.on("change:_scene", answered);
  return () => {
    model.off("change:_scene", answered);
    viewer.observer.disconnect();
  };
}

export default { render };
