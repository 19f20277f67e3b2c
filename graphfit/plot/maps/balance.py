"""The cuts of a balanced drawing, beside those of the unbalanced choice."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from graphfit.explaining.steps import Explanation
from graphfit.geometry.contacts import Floats
from graphfit.models.drawing import Drawing
from graphfit.models.encoding import Json
from graphfit.models.result import Result
from graphfit.plot.base import style
from graphfit.plot.figures import Scene
from graphfit.plot.maps.chart import fitting_chart
from graphfit.plot.maps.draw import chart_scene
from graphfit.plot.maps.scene.overlays import CUT, cut_paths
from graphfit.plot.names.page_growth import Medium

_TAG = {
    "boxstyle": "round,pad=0.2",
    "facecolor": "white",
    "edgecolor": CUT.colour,
    "linewidth": 0.6,
}
# In points: half a tag's width and height, with a dot's radius; and how far it may be from its cut.
_TAG_REACH = np.array([13.5, 8.5])
_ASIDES = (0, 6, -6, 12, -12, 18, -18)


def balance_scene(result: Result, medium: Medium, *, labels: bool = True, **options: Any) -> Scene:
    """One panel for each choice of cuts. The first has the names."""
    graph, details, choices = result.problem.graph, result.details, {"balanced": result}
    if "unbalanced_cuts" in details:
        points = dict(zip(graph.nodes, map(tuple, details["unbalanced_positions"]), strict=True))
        choices["unbalanced"] = replace(
            result,
            drawing=Drawing.straight(points, graph.edges),
            details=details | {"cuts": details["unbalanced_cuts"]},
        )
    options["whole_map"] = True

    def panel(title: str, choice: Result) -> Scene:
        is_named = labels and choice is result
        chart = fitting_chart(choice, medium, Explanation(), labels=is_named, **options)
        width, height = (side / len(choices) ** 0.5 for side in chart.size)
        chart = replace(chart, size=(width, height))
        has_neighbour = is_named and len(choices) > 1
        annotate = partial(_annotate, title=title, result=choice, has_neighbour=has_neighbour)
        return chart_scene(chart, medium, annotate)

    panels = [panel(*choice) for choice in choices.items()]

    def draw(ax: Axes) -> None:
        ax.set_axis_off()
        for number, scene in enumerate(panels):
            scene.draw(ax.inset_axes((number / len(panels), 0, 1 / len(panels), 1)))

    width, height = panels[0].size
    return Scene((width * len(panels), height), draw, panels[0].dpi)


def _annotate(ax: Axes, title: str, result: Result, *, has_neighbour: bool) -> None:
    """The largest imbalance above the panel, and with several cuts, that of each by it."""
    cuts, crowded = result.details["cuts"], []
    worst = max(cuts, key=lambda cut: (cut["imbalance"] is None, cut["imbalance"] or 0))
    heading = f"{title}: largest imbalance {_figure(worst)}"
    style.write(ax, 0.5, 1.01, heading, transform=ax.transAxes, va="bottom", size=10)
    scale = style.page_units(ax)[0]
    taken = np.array([*(result.pos or {}).values()]) * scale
    for cut, path in zip(cuts, cut_paths(result), strict=True) if len(cuts) > 1 else ():
        spot = _free_spot(np.array([path[0], path[-1]]) * scale, taken)
        if spot is None:
            crowded.append(f"{cut['region']}: {_figure(cut)}")
        else:
            x, y = spot / scale
            style.write(ax, x, y, _figure(cut), fontsize=7, bbox=_TAG)
            taken = np.vstack([taken, spot + _TAG_REACH * [(-0.7, -0.5), (0.7, 0.5)]])
    if crowded:
        style.caption(ax, f"imbalance in {', '.join(crowded)}")
    if has_neighbour:
        # Names keep clear of lines that are not clipped, so none is hidden by the next panel.
        look: dict[str, Any] = {"transform": ax.transAxes, "clip_on": False, "linestyle": "none"}
        ax.add_artist(Line2D([1, 2], [0, 1], **look))


def _free_spot(ends: Floats, taken: Floats) -> Floats | None:
    """Where a tag hides no dot, as near as can be to the middle of a cut. All is in points."""
    length = float(np.hypot(*(ends[1] - ends[0])))
    along = (ends[1] - ends[0]) / length
    steps = np.arange(0, length / 2 + 2 * _TAG_REACH[0], 2.0)
    grid = np.array([(way * step, aside) for step in steps for way in (1, -1) for aside in _ASIDES])
    grid = grid[np.argsort(np.abs(grid) @ (1, 3), kind="stable")]
    spots = ends.mean(axis=0) + grid @ [along, along[::-1] * (-1, 1)]
    return next((s for s in spots if (np.abs(taken - s) > _TAG_REACH).any(axis=1).all()), None)


def _figure(cut: Json) -> str:
    return "∞" if cut["imbalance"] is None else f"{cut['imbalance']:.2f}"
