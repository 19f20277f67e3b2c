"""The notebook's widget."""

from collections.abc import Hashable, Mapping
from typing import Any

import anywidget
import traitlets

from graphfit.api.exploring.pinning import Pinning
from graphfit.errors import GraphfitError, InputError
from graphfit.geometry.predicates import Point
from graphfit.interactive.bundling import bundle, style_sheet
from graphfit.interactive.document import ground_of, scene_of
from graphfit.interactive.scene import as_text
from graphfit.models.problems.fitting import FitProblem, as_point
from graphfit.models.result import Result
from graphfit.models.run import Deadline
from graphfit.plot.figures import result_scene
from graphfit.reductions.construct.switches import Switches
from graphfit.tasks import task_of

# A still picture of more nodes would keep the cell waiting, and could not be read at that size.
_MOST_NODES_IN_A_STILL = 2000


class Explorer(anywidget.AnyWidget):
    """A result to explore. In a fitting, a vertex that is dropped is pinned there.

    Parameters
    ----------
    result
        What is shown at first.
    switches
        For the map of a formula, its wheels.
    time_limit
        Seconds for each answer of the solver, and for a stand-in; or None for no limit.
    **options
        Those of a picture.

    Attributes
    ----------
    result
        The checked answer for the present pins. ``observe(callback, "result")`` follows it.
    """

    _esm = bundle("widget.js")
    _css = style_sheet()
    _ground = traitlets.Unicode().tag(sync=True)
    _scene = traitlets.Unicode().tag(sync=True)
    result = traitlets.Instance(Result, read_only=True)

    def __init__(
        self,
        result: Result,
        switches: Switches | None = None,
        *,
        time_limit: float | None = 20,
        **options: Any,
    ) -> None:
        Deadline(time_limit)  # A bad limit is refused here, and not at the first drop.
        self._options, self._answers, self._time_limit = options, 0, time_limit
        is_fitting = isinstance(result.problem, FitProblem)
        self._pinning = Pinning(result, switches, time_limit) if is_fitting else None
        ground = as_text(vars(ground_of(result, **options)))
        super().__init__(_ground=ground, _scene=self._scene_text(result))
        self.set_trait("result", result)
        self.on_msg(self._requested)

    def __repr__(self) -> str:
        return f"<Explorer of {self.result!r}>"

    @property
    def pins(self) -> dict[Hashable, Point]:
        """Where each pinned vertex is, as ``fit_map`` takes it. Assigning to it solves again."""
        return dict(self._pinning.problem.pins) if self._pinning else {}

    @pins.setter
    def pins(self, pins: Mapping[Any, Any]) -> None:
        points = {node: as_point(pin, f"the pin of node {node!r}") for node, pin in pins.items()}
        result = self._fitting().answer(points)
        self._scene = self._scene_text(result)
        self.set_trait("result", result)

    @property
    def assignment(self) -> dict[int, bool]:
        """For the map of a formula: what the wheels say in the last fitting."""
        return self._pinning.values if self._pinning else {}

    def pin(self, node: Hashable, point: Any) -> Result:
        """Pin a vertex as if it had been dropped there, and return the answer."""
        self.pins = {n: at for n, at in self.pins.items() if n != node} | {node: point}
        return self.result

    def unpin(self, *nodes: Hashable) -> Result:
        """Remove the pins of these vertices, or all pins, and return the answer."""
        if strangers := [node for node in nodes if node not in self.pins]:
            raise InputError(f"node {strangers[0]!r} is not pinned")
        self.pins = {n: at for n, at in self.pins.items() if nodes and n not in nodes}
        return self.result

    def flip(self, variable: int) -> Result:
        """Turn a variable's wheels by a pin, in place of any that they had; return the answer."""
        pinning = self._fitting()
        if (switches := pinning.switches) is None:
            raise InputError("only the map of a formula has wheels; use reduction.explore()")
        owner = switches.variable_of
        node, point = switches.pin(variable, not pinning.values.get(variable))
        if self.pins.get(node) == point:  # The last flip met a conflict, so this one turns back.
            node, point = switches.pin(variable, bool(pinning.values.get(variable)))
        others = {n: at for n, at in self.pins.items() if owner.get(str(n)) != variable}
        self.pins = others | {node: point}
        return self.result

    def _repr_mimebundle_(self, **arguments: Any) -> Any:
        """With a still picture, for readers who have no kernel."""
        data, metadata = super()._repr_mimebundle_(**arguments) or ({}, {})
        if len(self.result.problem.graph.nodes) <= _MOST_NODES_IN_A_STILL:
            data["image/png"] = result_scene(self.result, **self._options).for_notebook()
        return data, metadata

    def _fitting(self) -> Pinning:
        if self._pinning is None:
            raise InputError("only the vertices of a fitting can be pinned")
        return self._pinning

    def _requested(self, _widget: object, request: Mapping[str, Any], _buffers: object) -> None:
        nodes, answers, refusal = self.result.problem.graph.nodes, self._answers, "an error"
        try:
            if "pin" in request:
                self.pin(nodes[request["pin"]], request["at"])
            elif "flip" in request:
                self.flip(request["flip"])
            else:
                self.unpin(*([] if request["unpin"] is None else [nodes[request["unpin"]]]))
        except GraphfitError as error:
            refusal = str(error)
        finally:
            # The view waits for an answer, and would never show an exception.
            if self._answers == answers:
                self._scene = self._scene_text(self.result, f"Nothing changed: {refusal}.")

    def _scene_text(self, result: Result, remark: str = "") -> str:
        pinning = self._pinning
        attempt = pinning.attempt if pinning and not result.drawing else None
        explanation = task_of(result).explanation(
            result, Deadline(self._time_limit), interactive=True, attempt=attempt
        )
        scene = scene_of(result, explanation, **self._options)
        if pinning and (switches := pinning.switches) and scene.fitting:
            owners = switches.variable_of.items()
            scene.fitting["variables"] = {switches.map.number(n): v for n, v in owners}
        scene.remark = remark
        self._answers += 1
        # The number makes even an answer that changes nothing reach the view.
        return as_text(scene.to_json() | {"number": self._answers})
