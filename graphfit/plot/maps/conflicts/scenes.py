"""Choosing the view of a conflict, and the kind of picture that suits its proof."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, cast

import shapely

from graphfit.explaining.steps import Explanation, Step, narrows_rooms
from graphfit.explaining.words import sentence
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.result import Result
from graphfit.plot.base import style
from graphfit.plot.figures import Scene
from graphfit.plot.maps.chart import Chart, fitting_chart
from graphfit.plot.maps.conflicts.margins import DOOR, draw_margin, line_key, patch_key
from graphfit.plot.maps.conflicts.panels import Panels
from graphfit.plot.maps.draw import chart_scene
from graphfit.plot.maps.scene.fitting import AT_FAULT
from graphfit.plot.maps.viewport import view_of
from graphfit.plot.names.draw import within
from graphfit.plot.names.page_growth import Medium

# A share of the conflict's size, so that its surroundings show.
_MARGIN = 0.08
# A close-up loses the map's familiar outline, so it must at least halve the area.
_ZOOM_BELOW = 0.5
# The least width of the view, in heights: the caption and the legend need some.
_NARROWEST = 1
_AT_FAULT: dict[str, Any] = {"color": style.ALERT, "linewidth": 1.6, "linestyle": (0, (3, 1.5))}
_FENCE: dict[str, Any] = {"facecolor": "none", "hatch": "////"}


def conflict_scene(
    result: Result, medium: Medium, explanation: Explanation, **options: Any
) -> Scene:
    """Panels of rooms, or else a chart of the edges at fault, with ``fitting_chart``'s options."""
    steps = explanation.steps
    view = _view(result, steps, whole_map=options.get("whole_map", False))
    if narrows_rooms(steps):
        labels, colours = options.get("labels", True), options.get("colours") or {}
        return Panels(result, steps, _framed(result, view), labels, colours).scene(medium)
    chart = fitting_chart(result, medium, explanation, view=view, **options)
    return _with_reason(result, steps, chart, medium)


def _view(result: Result, steps: Sequence[Step], *, whole_map: bool) -> style.Bounds:
    """The conflict with some of its surroundings, unless that is most of the usual view."""
    regions, usual = cast(FitProblem, result.problem).map, view_of(result, whole_map)
    if whole_map or not steps[-1].box:
        return usual
    points = [point for edge in steps[-1].edges for path in edge.paths for point in path]
    points += [corner for step in steps if step.box for corner in (step.box[:2], step.box[2:])]
    bounds = shapely.linestrings(points).bounds
    aspect = style.aspect_of(bounds, geographic=regions.geographic)
    near = shapely.box(*style.padded(bounds, aspect, _MARGIN))
    near &= shapely.box(*regions.bounds()) | shapely.box(*bounds)
    is_most = near.area > _ZOOM_BELOW * shapely.box(*usual).area
    x0, y0, x1, y1 = (near | shapely.box(*usual) if is_most else near).bounds
    lacking = max(0, _NARROWEST * (y1 - y0) * aspect - (x1 - x0)) / 2
    return x0 - lacking, y0, x1 + lacking, y1


def _framed(result: Result, view: style.Bounds) -> style.Bounds:
    """With room for the outermost lines."""
    geographic = cast(FitProblem, result.problem).map.geographic
    return style.padded(view, style.aspect_of(view, geographic=geographic), 0.008)


def _with_reason(result: Result, steps: Sequence[Step], chart: Chart, medium: Medium) -> Scene:
    problem, view = cast(FitProblem, result.problem), chart.layout.view
    keys = [patch_key("in the conflict", {"facecolor": AT_FAULT.fill})]
    keys += [line_key("edge at fault", _AT_FAULT)] * bool(steps[-1].edges)
    keys += [line_key("door", DOOR)] * bool(steps[-1].doors)
    keys += [patch_key("area given", _FENCE)] * any(n in problem.within for n in steps[-1].nodes)
    caption = sentence(": ".join(step.gist for step in steps[:-3:-1]))
    if (
        chart.scene.graph
        and len(steps) > 1
        and any(node not in problem.pins for node in steps[-1].nodes)
    ):
        caption += " The drawing is only a stand-in."
    labels, faint = (within(own, view)[0] for own in (chart.labels, chart.faint_labels))
    chart = replace(chart, caption=caption, labels=labels, faint_labels=faint)
    return chart_scene(chart, medium, lambda ax: draw_margin(ax, keys, problem.map, view))
