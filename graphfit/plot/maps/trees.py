"""Pictures of trees in polygons."""

from functools import partial
from typing import Any, cast

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgba_array

from graphfit.geometry.contacts import Floats, Indices
from graphfit.geometry.straight_skeleton.skeleton import straight_skeleton
from graphfit.models.drawing import Drawing
from graphfit.models.problems.forests import RootedTree, rooted_trees
from graphfit.models.problems.trees import TreeProblem
from graphfit.models.result import Result
from graphfit.plot.base import style
from graphfit.plot.base.collections import add_dots, add_lines
from graphfit.plot.figures import Scene
from graphfit.plot.maps.chart import Chart
from graphfit.plot.maps.insets import plain_layout
from graphfit.plot.names.label import Label, font_size
from graphfit.plot.names.page_growth import Medium

# Paul Tol's "muted" colours without the palest, which stay apart for colour-blind readers.
COLOURS = ("#332288", "#cc6677", "#117733", "#0077bb", "#882255", "#999933", "#44aa99", "#aa4499")
_MOST_GRID_DOTS = 400


def scene(result: Result, medium: Medium, **options: Any) -> Scene:
    """The picture of a tree in its polygon. ``options`` are those of ``chart_of``."""
    return chart_of(result, **options).scene(medium)


def chart_of(
    result: Result, *, labels: bool = True, subtrees: bool = True, skeleton: bool = False
) -> Chart:
    """``subtrees`` gives each large subtree a colour; ``skeleton`` adds the straight skeleton."""
    problem = cast(TreeProblem, result.problem)
    shape, graph = problem.area.shape, problem.graph
    layout = plain_layout(shape.bounds, geographic=problem.geographic)
    inches = min(18, 5.5 + 0.1 * len(graph.nodes) ** 0.5)
    size = style.size_for(shape.bounds, inches, aspect=layout.aspect)
    forest = Forest(problem, result.drawing, coloured=subtrees) if result.drawing else None
    names = forest.labels() if forest and labels else []
    caption = "" if forest else f"{result.status}: {result.message}"
    underlay = partial(_draw_aids, problem=problem, skeleton=skeleton)
    return Chart(layout, size, [shape], [style.FADED], names, forest, underlay, caption)


def _draw_aids(ax: Axes, problem: TreeProblem, *, skeleton: bool) -> None:
    """The skeleton, and the points of a coarse grid."""
    if skeleton:
        bones = straight_skeleton(problem.area)
        arcs = [bones.nodes[[arc.start, arc.end]] for arc in bones.arcs]
        lines = LineCollection(arcs, colors=style.BORDER, linewidths=0.5, linestyles="dashed")
        ax.add_collection(lines, autolim=False)
    if problem.area.shape.area / problem.step <= _MOST_GRID_DOTS * problem.step:
        points = problem.grid.points_inside()
        if points is not None and len(points):
            xs, ys = problem.grid.coordinates(points).T
            ax.scatter(xs, ys, 5, color=style.BORDER, linewidths=0, zorder=2)


class Forest:
    """The marks of trees, whose edges thicken toward the root."""

    def __init__(self, problem: TreeProblem, drawing: Drawing, *, coloured: bool) -> None:
        self._problem, graph, pos = problem, problem.graph, drawing.pos
        count, trees = len(graph.nodes), rooted_trees(graph, keep_roots=True)
        self._sizes = np.ones(count)
        for tree in trees:
            self._sizes[tree.nodes] = tree.sizes()
        self._roots = [tree.nodes[0] for tree in trees if len(tree.nodes) > 1 and graph.directed]
        groups = colour_groups(trees, count) if coloured else np.zeros(count, dtype=np.intp)
        self._colours = to_rgba_array([style.INK, *COLOURS])[groups]
        self.points: Floats = np.reshape([pos[node] for node in graph.nodes], (-1, 2))
        self.faint = np.zeros(count, dtype=bool)
        self.lines = [np.array(edge.points, dtype=float) for edge in drawing.edges]
        number = {node: position for position, node in enumerate(graph.nodes)}
        ends = [number[node] for edge in drawing.edges for node in (edge.source, edge.target)]
        sources, targets = np.reshape(np.array(ends, dtype=np.intp), (-1, 2)).T
        self._lower = np.where(self._sizes[targets] < self._sizes[sources], targets, sources)

    def labels(self) -> list[Label]:
        """The names, those of large subtrees first."""
        graph, points = self._problem.graph, self.points.tolist()
        order = np.argsort(-self._sizes, kind="stable").tolist()
        named = [(text, points[n]) for n in order if (text := graph.label(graph.nodes[n]))]
        size = min(8, font_size(len(named)))
        return [Label(text, (x, y), None, False, size) for text, (x, y) in named]

    def usual_widths(self, scale: Floats) -> tuple[float, float]:
        """One width for dots and one for lines, where a unit has ``scale`` points."""
        lines, dots = self._widths(scale)
        return float(np.median(dots)), float(lines.mean()) if len(lines) else 0.6

    def plain_colours(self) -> tuple[Floats, Floats]:
        """Of each line and of each dot."""
        return self._colours[self._lower], self._colours

    def unfitted_mask(self) -> Any:
        """A tree has no unfitted line."""
        return np.zeros(len(self.lines), dtype=bool)

    def _widths(self, scale: Floats) -> tuple[Floats, Floats]:
        """Of the lines and of the dots, by the distance between nodes on the page."""
        count = len(self.points)
        spacing = (self._problem.area.shape.area * abs(scale.prod()) / count) ** 0.5
        thinnest, dot = min(0.9, 0.13 * spacing**0.55), min(5.5, 0.4 * spacing**0.75)
        shares = self._sizes[self._lower] / self._sizes.max()
        # Among many names, large dots only take their room.
        dots = np.full(count, min(dot, max(2.8, 40 / count**0.4)))
        dots[self._roots] = max(1.6 * dots[0], 4.0 / max(len(self._roots), 1) ** 0.5)
        return thinnest + min(1.8, 0.5 * np.log10(count)) * shares**0.35, dots

    def draw(self, ax: Axes, boldness: float = 1) -> Floats:
        """Draw the lines and dots, and say how wide each dot is, in points."""
        widths, dots = (boldness * each for each in self._widths(style.page_units(ax)[0]))
        look = {"capstyle": "round", "joinstyle": "round", "zorder": 3}
        add_lines(ax, self.lines, widths, self._colours[self._lower], **look)
        add_dots(ax, self.points, dots, self._colours, zorder=4)
        return dots


def colour_groups(trees: list[RootedTree], count: int) -> Indices:
    """A colour for each node, 0 for a root's own. A subtree's colour covers that of those above."""
    groups, used = np.zeros(count, dtype=np.intp), 0
    for tree in trees:
        sizes, uncoloured = tree.sizes(), [1] * len(tree.nodes)
        # A branch of the root that is not too large keeps one colour: it often means something.
        branch = list(range(len(tree.nodes)))
        for node, parent in enumerate(tree.parents):
            branch[node] = branch[parent] if parent else node
        starts = {0} if len(trees) > 1 else set()
        for node in range(len(tree.nodes) - 1, 0, -1):
            is_branch = branch[node] == node and 40 * uncoloured[node] >= count
            is_large = 3 * sizes[branch[node]] > count and 8 * uncoloured[node] >= count
            if sizes[node] > 2 and 3 * sizes[0] > 2 * count and (is_branch or is_large):
                starts.add(node)
            else:
                uncoloured[tree.parents[node]] += uncoloured[node]
        colours = [0] * len(tree.nodes)
        for node, parent in enumerate(tree.parents):
            colours[node] = colours[parent]
            while node in starts and colours[node] == (colours[parent] if node else 0):
                colours[node], used = 1 + used % len(COLOURS), used + 1
        groups[tree.nodes] = colours
    return groups
