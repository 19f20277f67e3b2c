"""The cuts of a balanced drawing, beside those of the unbalanced choice."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from matplotlib.axes import Axes

from graphfit.models.drawing import Drawing
from graphfit.models.encoding import Json
from graphfit.models.graph import GraphData
from graphfit.models.result import Result
from graphfit.plot.base import style
from graphfit.plot.figures import Scene
from graphfit.plot.maps.chart import Chart
from graphfit.plot.names.page_growth import Medium

_CUT = "#d9480f"
_TAG = {"boxstyle": "round,pad=0.2", "facecolor": "white", "edgecolor": _CUT, "linewidth": 0.6}


def balance_scene(
    result: Result, medium: Medium, chart_of: Callable[..., Chart], *, labels: bool, **options: Any
) -> Scene:
    """One panel for each choice of cuts. The first has the names."""
    graph, details = result.problem.graph, result.details
    choices = [("balanced", result.drawing, details["cuts"])]
    if "unbalanced_cuts" in details:
        points = dict(zip(graph.nodes, map(tuple, details["unbalanced_positions"]), strict=True))
        plain = Drawing.straight(points, graph.edges)
        choices.append(("unbalanced", plain, details["unbalanced_cuts"]))
    options["whole_map"] = True

    def panel(title: str, drawing: Drawing | None, cuts: list[Json]) -> Scene:
        is_named = labels and title == "balanced"
        chart = chart_of(replace(result, drawing=drawing), labels=is_named, **options)
        worst = max(cuts, key=lambda cut: (cut["imbalance"] is None, cut["imbalance"] or 0))

        def underlay(ax: Axes) -> None:
            if chart.underlay:
                chart.underlay(ax)
            if drawing:
                _draw_cuts(ax, graph, drawing, cuts)
            heading = f"{title}: largest imbalance {_figure(worst)}"
            style.write(ax, 0.5, 1.01, heading, transform=ax.transAxes, va="bottom", size=10)

        width, height = (side / len(choices) ** 0.5 for side in chart.size)
        return replace(chart, size=(width, height), underlay=underlay).scene(medium)

    panels = [panel(*choice) for choice in choices]

    def draw(ax: Axes) -> None:
        ax.set_axis_off()
        for number, scene in enumerate(panels):
            scene.draw(ax.inset_axes((number / len(panels), 0, 1 / len(panels), 1)))

    width, height = panels[0].size
    return Scene((width * len(panels), height), draw, panels[0].dpi)


def _draw_cuts(ax: Axes, graph: GraphData, drawing: Drawing, cuts: list[Json]) -> None:
    pos = drawing.pos
    for cut in cuts:
        xs, ys = zip(
            *(pos[graph.node_for(step)] for step in cut["path"] if step is not None), strict=True
        )
        ax.plot(xs, ys, color=_CUT, linewidth=1.6, marker="o", markersize=2.5, zorder=4.5)
        middle = (xs[0] + xs[-1]) / 2, (ys[0] + ys[-1]) / 2
        style.write(ax, *middle, _figure(cut), fontsize=7, bbox=_TAG)


def _figure(cut: Json) -> str:
    return "∞" if cut["imbalance"] is None else f"{cut['imbalance']:.2f}"
