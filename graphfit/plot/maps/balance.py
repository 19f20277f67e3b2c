"""The cuts of a balanced drawing, beside those of the unbalanced choice."""

from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from graphfit.explaining.steps import Explanation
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
        return chart_scene(chart, medium, lambda ax: _write_imbalances(ax, title, choice))

    panels = [panel(*choice) for choice in choices.items()]

    def draw(ax: Axes) -> None:
        ax.set_axis_off()
        for number, scene in enumerate(panels):
            scene.draw(ax.inset_axes((number / len(panels), 0, 1 / len(panels), 1)))

    width, height = panels[0].size
    return Scene((width * len(panels), height), draw, panels[0].dpi)


def _write_imbalances(ax: Axes, title: str, result: Result) -> None:
    """That of each cut on it, and the largest above the panel."""
    cuts = result.details["cuts"]
    for cut, path in zip(cuts, cut_paths(result), strict=False):
        x, y = np.add(path[0], path[-1]) / 2
        style.write(ax, x, y, _figure(cut), fontsize=7, bbox=_TAG)
    worst = max(cuts, key=lambda cut: (cut["imbalance"] is None, cut["imbalance"] or 0))
    heading = f"{title}: largest imbalance {_figure(worst)}"
    style.write(ax, 0.5, 1.01, heading, transform=ax.transAxes, va="bottom", size=10)


def _figure(cut: Json) -> str:
    return "∞" if cut["imbalance"] is None else f"{cut['imbalance']:.2f}"
