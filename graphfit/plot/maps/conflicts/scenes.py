"""Choosing the view of a conflict, and the kind of picture that suits its proof."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, cast

import shapely
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from graphfit.explaining import Step, proof_steps
from graphfit.explaining.words import sentence
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.result import Result
from graphfit.plot.base import style
from graphfit.plot.figures import Scene
from graphfit.plot.maps.chart import Chart
from graphfit.plot.maps.conflicts.margins import DOOR, draw_margin, line_key, patch_key
from graphfit.plot.maps.conflicts.panels import Panels
from graphfit.plot.maps.viewport import view_of
from graphfit.plot.names.draw import within
from graphfit.plot.names.page_growth import Medium

_MARGIN = 0.08
_ZOOM_BELOW = 0.5
_NARROWEST = 1
_AT_FAULT: dict[str, Any] = {"color": style.ALERT, "linewidth": 1.6, "linestyle": (0, (3, 1.5))}
_FENCE: dict[str, Any] = {"facecolor": "none", "hatch": "////"}


def conflict_scene(
    result: Result, medium: Medium, chart_of: Callable[..., Chart], **options: Any
) -> Scene:
    """``options`` are those of ``chart_of``, which draws the graph where edges are at fault."""
    steps = proof_steps(result)
    view = _view(result, steps, whole_map=options.get("whole_map", False))
    has_rooms = all(step.rooms for step in steps if step.kind == "contradiction")
    if steps[0].box and not steps[0].edges and has_rooms:
        chart_options = {"labels": options["labels"], "colours": options.get("colours") or {}}
        return Panels(result, steps, _framed(result, view), **chart_options).scene(medium)
    alerts = {frozenset(edge[:2]) for edge in steps[-1].edges}
    chart = chart_of(result, view=view, alerts=alerts, **options)
    return _with_reason(result, steps, chart).scene(medium)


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
    # The caption and the legend need some width.
    lacking = max(0, _NARROWEST * (y1 - y0) * aspect - (x1 - x0)) / 2
    return x0 - lacking, y0, x1 + lacking, y1


def _framed(result: Result, view: style.Bounds) -> style.Bounds:
    """With room for the outermost lines."""
    geographic = cast(FitProblem, result.problem).map.geographic
    return style.padded(view, style.aspect_of(view, geographic=geographic), 0.008)


def _with_reason(result: Result, steps: Sequence[Step], chart: Chart) -> Chart:
    problem, view = cast(FitProblem, result.problem), chart.layout.view
    doors = [path for door in steps[-1].doors for path in door.paths]
    keys = [patch_key("in the conflict", {"facecolor": style.ALERT_TINT})]
    keys += [line_key("edge at fault", _AT_FAULT)] * bool(steps[-1].edges)
    keys += [line_key("door", DOOR)] * bool(doors)
    keys += [patch_key("area given", _FENCE)] * any(n in problem.within for n in steps[-1].nodes)

    def underlay(ax: Axes) -> None:
        if chart.underlay:
            chart.underlay(ax)
        if doors:
            ax.add_collection(LineCollection(doors, zorder=2.1, **DOOR), autolim=False)
        draw_margin(ax, keys, problem.map, view)

    caption = sentence(": ".join(step.gist for step in steps[:-3:-1]))
    if chart.graph and len(steps) > 1 and any(node not in problem.pins for node in steps[-1].nodes):
        caption += " The drawing is only a stand-in."
    labels, faint = (within(own, view)[0] for own in (chart.labels, chart.faint_labels))
    return replace(chart, underlay=underlay, caption=caption, labels=labels, faint_labels=faint)
