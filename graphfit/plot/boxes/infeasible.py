"""The picture of the reason why a graph has no drawing with boxes."""

from typing import Any

import networkx as nx
import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import FancyArrowPatch

from graphfit.models.result import Result
from graphfit.plot.base import style
from graphfit.plot.figures import Scene

# More boxes would cover each other in this small picture, so only the verdict is shown.
_MOST_NODES_AT_FAULT = 60


def infeasible_scene(result: Result, *, labels: bool) -> Scene:
    """The nodes and edges at fault, over the verdict."""
    count = len(result.conflict) * (len(result.conflict) <= _MOST_NODES_AT_FAULT)
    # The nodes lie within 1 of the origin. Fewer than three need less height.
    bottom, top = {0: (0, 0.03), 1: (-0.2, 0.6), 2: (-0.6, 0.6)}.get(count, (-1.3, 1.3))

    def draw(ax: Axes) -> None:
        style.frame(ax, (-1.3, bottom, 1.3, top))
        style.caption(ax, f"{result.status}: {result.message}")
        if count:
            _draw_conflict(result, ax, labels=labels)

    return Scene((4.5, max(0.5, (top - bottom) * 4 / 2.6)), draw)


def _draw_conflict(result: Result, ax: Axes, *, labels: bool) -> None:
    graph, at_fault = result.problem.graph, set(result.conflict)
    edges = [(u, v) for u, v in graph.edges if u in at_fault and v in at_fault]
    if "edges" in (certificate := result.certificate or {}):
        edges = list(map(graph.edge_for, certificate["edges"]))
    part: nx.Graph[Any] = nx.empty_graph(result.conflict)
    part.add_edges_from((u, v) for u, v in edges if u != v)
    pos: Any = nx.kamada_kawai_layout(part) if len(part) > 6 else nx.circular_layout(part)
    repeats: dict[frozenset[Any], int] = {}
    for u, v in edges:
        count = repeats[frozenset((u, v))] = repeats.get(frozenset((u, v)), 0) + 1
        if u == v:
            turn = np.linspace(0, 2 * np.pi, 60)
            radius = 0.15 + 0.05 * min(count, 8)
            ax.plot(radius * np.sin(turn), radius * (1 - np.cos(turn)), color=style.ALERT)
            continue
        # Parallel edges bow to alternate sides, each pair farther than the last.
        arc = f"arc3,rad={0.2 * (count // 2) * (-1) ** count}"
        ends = sorted((tuple(pos[u]), tuple(pos[v])))
        ax.add_patch(FancyArrowPatch(*ends, arrowstyle="-", connectionstyle=arc, color=style.ALERT))
    box = {"boxstyle": "square", "facecolor": style.ALERT_TINT, "edgecolor": style.ALERT}
    for node, (x, y) in pos.items():
        style.write(ax, x, y, graph.label(node) if labels else " ", fontsize=8, bbox=box)
