"""Pictures of trees in polygons."""

from typing import cast

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgba_array

from graphfit.geometry.contacts import Indices
from graphfit.geometry.straight_skeleton.skeleton import straight_skeleton
from graphfit.models.drawing import Drawing
from graphfit.models.problems.forests import RootedTree, numbered_edges, rooted_trees
from graphfit.models.problems.trees import TreeProblem
from graphfit.models.result import Result
from graphfit.plot import style
from graphfit.plot.labels import Label, place_labels

# Paul Tol's "muted" colours without the palest, which stay apart for colour-blind readers.
_COLOURS = ("#332288", "#cc6677", "#117733", "#0077bb", "#882255", "#999933", "#44aa99", "#aa4499")
_MOST_LABELLED = 300
_MOST_WITH_LEADERS = 40
_MOST_GRID_DOTS = 400
_POINTS_PER_INCH = 72
_SQUARE_INCHES_PER_LETTER = 0.09


def figure_size(result: Result) -> tuple[float, float]:
    """Larger for more nodes and longer names, up to a poster."""
    problem = cast(TreeProblem, result.problem)
    bounds = problem.area.shape.bounds
    aspect = style.aspect_of(bounds, geographic=problem.geographic)
    width, height = style.size_for(bounds, 1, aspect=aspect)
    letters = sum(len(problem.graph.label(problem.graph.nodes[n])) for n in _named(problem))
    for_names = (_SQUARE_INCHES_PER_LETTER * letters / (width * height)) ** 0.5
    inches = min(18, max(5.5 + 0.1 * len(problem.graph.nodes) ** 0.5, for_names))
    return width * inches, height * inches


def draw(
    result: Result, ax: Axes, *, labels: bool = True, subtrees: bool = True, skeleton: bool = False
) -> None:
    """Draw the polygon and the tree, whose edges thicken toward the root.

    ``subtrees`` gives each large subtree a colour, and ``skeleton`` adds the straight skeleton.
    """
    problem = cast(TreeProblem, result.problem)
    bounds = problem.area.shape.bounds
    style.fill_areas(ax, [problem.area], [style.FADED], linewidth=0.8)
    style.frame(ax, bounds, aspect=style.aspect_of(bounds, geographic=problem.geographic))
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
    if result.drawing is None:
        style.caption(ax, f"{result.status}: {result.message}")
        return
    _draw_forest(ax, problem, result.drawing, coloured=subtrees)
    if labels:
        _write_names(ax, problem, result.drawing)


def _draw_forest(ax: Axes, problem: TreeProblem, drawing: Drawing, *, coloured: bool) -> None:
    graph = problem.graph
    count = len(graph.nodes)
    trees = rooted_trees(graph, keep_roots=True)
    sizes = np.ones(count)
    for tree in trees:
        sizes[tree.nodes] = tree.sizes()
    groups = _groups(trees, count) if coloured else np.zeros(count, dtype=np.intp)
    colours = to_rgba_array([style.INK, *_COLOURS])[groups]

    # Marks are sized by the distance between nodes on the page.
    (x0, y0), (x1, y1) = ax.transData.transform([(0, 0), (1, 1)]) / ax.figure.dpi * _POINTS_PER_INCH
    area = problem.area.shape.area * abs((x1 - x0) * (y1 - y0))
    spacing = (area / count) ** 0.5
    thinnest, dot = min(0.9, 0.13 * spacing**0.55), min(5.5, 0.4 * spacing**0.75)

    number = {node: position for position, node in enumerate(graph.nodes)}
    lower = np.array(
        [min(number[e.source], number[e.target], key=sizes.__getitem__) for e in drawing.edges],
        dtype=np.intp,
    )
    widths = thinnest + min(1.8, 0.5 * np.log10(count)) * (sizes[lower] / sizes.max()) ** 0.35
    ways = [np.array(edge.points, dtype=float) for edge in drawing.edges]
    edges = LineCollection(ways, colors=colours[lower], linewidths=widths.tolist(), zorder=3)
    edges.set(capstyle="round", joinstyle="round")
    ax.add_collection(edges, autolim=False)

    pos = drawing.pos
    xs, ys = np.array([pos[node] for node in graph.nodes]).T
    dots = np.full(count, dot)
    if graph.directed:
        roots = [tree.nodes[0] for tree in trees if len(tree.nodes) > 1]
        dots[roots] = max(1.6 * dot, 4.0 / max(len(roots), 1) ** 0.5)
    ax.scatter(xs, ys, dots**2, color=colours, linewidths=0, zorder=4)


def _groups(trees: list[RootedTree], count: int) -> Indices:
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
                colours[node], used = 1 + used % len(_COLOURS), used + 1
        groups[tree.nodes] = colours
    return groups


def _named(problem: TreeProblem) -> list[int]:
    """The nodes to name. Bare numbers say little, so only a small tree shows them."""
    graph = problem.graph
    named = [
        number
        for number, node in enumerate(graph.nodes)
        if graph.label(node)
        and (len(graph.nodes) <= _MOST_WITH_LEADERS or not graph.label(node).isdigit())
    ]
    return named if len(graph.nodes) <= _MOST_LABELLED else []


def _write_names(ax: Axes, problem: TreeProblem, drawing: Drawing) -> None:
    graph, pos = problem.graph, drawing.pos
    degrees = np.bincount(np.ravel(numbered_edges(graph)).astype(int), minlength=len(graph.nodes))
    nodes = [graph.nodes[n] for n in sorted(_named(problem), key=lambda n: -degrees[n])]
    if nodes:
        # A name may well reach over the border.
        outline = problem.area.shape.envelope
        page = outline.buffer(outline.length / 20)
        few = len(nodes) <= _MOST_WITH_LEADERS
        place_labels(
            ax,
            [Label(graph.label(node), pos[node], page) for node in nodes],
            dots=list(pos.values()),
            lines=[[(float(x), float(y)) for x, y in edge.points] for edge in drawing.edges],
            size=8 if few else 6,
            leaders=few,
        )
