"""The cuts of a balanced drawing, beside those of the unbalanced choice."""

from collections.abc import Callable

from matplotlib.axes import Axes

from graphfit.models.drawing import Drawing
from graphfit.models.encoding import Json, key_from_json
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.result import Result
from graphfit.plot import style

_CUT = "#d9480f"
_TAG = {"boxstyle": "round,pad=0.2", "facecolor": "white", "edgecolor": _CUT, "linewidth": 0.6}


def draw_balance(
    ax: Axes, result: Result, problem: FitProblem, paint: Callable[[Axes, Drawing], None]
) -> None:
    """One panel for each choice of cuts. ``paint`` draws the map with a drawing on it."""
    panels = [("balanced", result.drawing, result.details["cuts"])]
    if "unbalanced_cuts" in result.details:
        points = map(tuple, result.details["unbalanced_positions"])
        plain = Drawing.straight(
            dict(zip(problem.graph.nodes, points, strict=True)), problem.graph.edges
        )
        panels.append(("unbalanced", plain, result.details["unbalanced_cuts"]))
    ax.set_axis_off()
    for number, (title, drawing, cuts) in enumerate(panels):
        panel = ax.inset_axes((number / len(panels), 0, 1 / len(panels), 1))
        if drawing is not None:
            paint(panel, drawing)
            _draw_cuts(panel, drawing, cuts)
        worst = max(cuts, key=lambda cut: (cut["imbalance"] is None, cut["imbalance"] or 0))
        panel.set_title(
            f"{title}: largest imbalance {_figure(worst)}", fontsize=10, color=style.INK
        )


def _draw_cuts(ax: Axes, drawing: Drawing, cuts: list[Json]) -> None:
    pos = drawing.pos
    for cut in cuts:
        xs, ys = zip(
            *(pos[key_from_json(step)] for step in cut["path"] if step is not None), strict=True
        )
        ax.plot(xs, ys, color=_CUT, linewidth=1.6, marker="o", markersize=2.5, zorder=4.5)
        middle = (xs[0] + xs[-1]) / 2, (ys[0] + ys[-1]) / 2
        style.write(ax, *middle, _figure(cut), fontsize=7, bbox=_TAG)


def _figure(cut: Json) -> str:
    return "∞" if cut["imbalance"] is None else f"{cut['imbalance']:.2f}"
