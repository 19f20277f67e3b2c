"""The editor's widget."""

import json
from collections.abc import Mapping
from typing import Any

import anywidget
import traitlets

from graphfit.api.editing.answers import Answer
from graphfit.api.editing.sketches import Original
from graphfit.errors import InputError
from graphfit.geometry.maps.map import Map
from graphfit.interactive.bundling import bundle, style_sheet
from graphfit.interactive.scene import as_text
from graphfit.models.result import Result
from graphfit.plot.figures import result_scene
from graphfit.reductions.gadgets.gadget import Gadget
from graphfit.reductions.gadgets.outlines import Outline
from graphfit.reductions.gadgets.truth_tables import TruthTable


class Editor(anywidget.AnyWidget):
    """A map or a gadget that is being edited. ``edit`` makes one.

    Attributes
    ----------
    result
        The checked verdict on the present map; None while the board is empty or regions overlap.
        ``observe(callback, "result")`` follows it.
    """

    _esm = bundle("editor/widget.js")
    _css = style_sheet() + style_sheet("editor/editor.css")
    _setting = traitlets.Unicode().tag(sync=True)
    _sketch = traitlets.Unicode().tag(sync=True)
    _answer = traitlets.Unicode().tag(sync=True)
    result = traitlets.Instance(Result, allow_none=True, read_only=True)

    def __init__(self, original: Original, grid: float | None, time_limit: float | None) -> None:
        self._original, self._time_limit = original, time_limit
        self._decided: Answer | None = None
        step = original.grid_step() if grid is None else float(grid)
        setting = {"grid": step, "polygons": original.polygons(), "start": original.sketch()}
        super().__init__(_setting=as_text(setting), _sketch=json.dumps(original.sketch()))
        self._edited()
        self.observe(lambda _change: self._edited(), "_sketch")
        self.on_msg(self._asked_for_more)

    def __repr__(self) -> str:
        return f"<Editor of {len(self.rectangles)} regions>"

    @property
    def rectangles(self) -> dict[str, Outline]:
        """What is on the board by name, as ``Gadget`` takes it, even while regions overlap."""
        return self._original.regions(self._present().sketch)

    @property
    def gadget(self) -> Gadget | None:
        """The regions with the states and claims that they came with; None for an empty board.

        Raises ``InputError`` while regions overlap.
        """
        answer = self._present()
        if answer.gadget is None and answer.fault:
            raise InputError(f"the board holds no map: {answer.fault}")
        return answer.gadget

    @property
    def map(self) -> Map | None:
        """The regions of ``gadget`` as a map."""
        return gadget.map if (gadget := self.gadget) else None

    @property
    def table(self) -> TruthTable | None:
        """The truth table of ``gadget``."""
        return gadget.table() if (gadget := self.gadget) else None

    def _repr_mimebundle_(self, **arguments: Any) -> Any:
        """With a still picture, for readers who have no kernel."""
        data, metadata = super()._repr_mimebundle_(**arguments) or ({}, {})
        if self.result:
            data["image/png"] = result_scene(self.result).for_notebook()
        return data, metadata

    def _present(self) -> Answer:
        """The answer for the present sketch, even if its solve was interrupted."""
        if self._decided is None:
            self._decided = Answer(self._sketch, self._original, self._time_limit)
            self._answer = as_text(self._decided.to_json())
            self.set_trait("result", self._decided.result)
        return self._decided

    def _edited(self) -> None:
        self._decided = None
        try:
            self._present()
        finally:
            if self._decided is None:
                self.set_trait("result", None)

    def _asked_for_more(
        self, _widget: object, request: Mapping[str, Any], _buffers: object
    ) -> None:
        if request["of"] == self._sketch:
            (answer := self._present()).decide_some_cases()
            self._answer = as_text(answer.to_json())
