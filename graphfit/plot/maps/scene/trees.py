"""The scene of a tree in a polygon."""

from typing import cast

import numpy as np
import shapely
from matplotlib.colors import to_rgba_array

from graphfit.geometry.contacts import Indices
from graphfit.geometry.straight_skeleton.skeleton import straight_skeleton
from graphfit.models.drawing import Drawing
from graphfit.models.encoding import key_from_json, written_key
from graphfit.models.graph import GraphData
from graphfit.models.problems.forests import RootedTree, rooted_trees, stated_roots
from graphfit.models.problems.trees import TreeProblem
from graphfit.models.result import Result
from graphfit.plot.base import style
from graphfit.plot.maps.scene.marks import (
    GraphMarks,
    Layer,
    MapScene,
    Overlay,
    RegionStyle,
    TreeShape,
    graph_geometry,
)

# Paul Tol's "muted" colours without the palest, which stay apart for colour-blind readers.
_COLOURS = ("#332288", "#cc6677", "#117733", "#0077bb", "#882255", "#999933", "#44aa99", "#aa4499")
_SKELETON = Overlay("skeleton", (), style.BORDER, 0.5, dashes=(1.85, 0.8))
_GRID = Overlay("grid point", (), style.BORDER, 5**0.5)
# It makes a ring of a root's dot, which is twice as wide.
_ROOT_CENTRE = Overlay("root centre", (), "#ffffff", 4.0, above_graph=True)
# The roots of a larger forest are too small for that.
_MOST_RINGS = 4
# A clade of so few nodes is taken in at a glance, and is never divided.
_SMALL_CLADE = 7
# A grid with more points than this hardly limits the drawing, and would only speckle it.
_MOST_GRID_DOTS = 400


def tree_scene(result: Result, *, subtrees: bool = True, skeleton: bool = False) -> MapScene:
    """``subtrees`` gives each large subtree a colour; ``skeleton`` adds the straight skeleton."""
    problem, overlays = cast(TreeProblem, result.problem), []
    if skeleton:
        found = straight_skeleton(problem.area)
        arcs = [shapely.LineString(found.nodes[[arc.start, arc.end]]) for arc in found.arcs]
        overlays.append(_SKELETON._replace(shapes=arcs))
    if problem.area.shape.area / problem.step <= _MOST_GRID_DOTS * problem.step:
        points = problem.grid.points_inside()
        if points is not None and len(points):
            dots = shapely.points(problem.grid.coordinates(points))
            overlays.append(_GRID._replace(shapes=list(dots)))
    graph = None
    if result.drawing:
        roots = stated_roots(problem.graph, _named_roots(result))
        graph = _forest(problem.graph, result.drawing, roots, coloured=subtrees)
        if 0 < len(roots) <= _MOST_RINGS:
            centres = list(shapely.points(graph.points[sorted(roots)]))
            width = _ROOT_CENTRE.width / len(roots) ** 0.5
            overlays.append(_ROOT_CENTRE._replace(shapes=centres, width=width))
    return MapScene([problem.area.shape], [RegionStyle(style.FADED)], graph, overlays)


def _named_roots(result: Result) -> set[int]:
    named = result.details.get("roots")
    keys = set(map(key_from_json, named)) if isinstance(named, list) else set()
    nodes = result.problem.graph.nodes if keys else ()
    return {place for place, node in enumerate(nodes) if written_key(node) in keys}


def _forest(graph: GraphData, drawing: Drawing, roots: set[int], *, coloured: bool) -> GraphMarks:
    """An edge has the colour of the subtree that it leads to."""
    count, trees = len(graph.nodes), rooted_trees(graph, roots)
    sizes = np.ones(count, dtype=np.intp)
    for tree in trees:
        sizes[tree.nodes] = tree.sizes()
    groups = np.zeros(count, dtype=np.intp)
    if coloured and trees[0].nodes[0] in roots and 3 * len(trees[0].nodes) > 2 * count:
        groups[trees[0].nodes] = _clade_colours(trees[0])
    elif coloured:
        groups = _colour_groups(trees, count)
    colours = to_rgba_array([style.INK, *_COLOURS])[groups]
    points, ends, lines = graph_geometry(graph, drawing)
    sources, targets = ends.T
    lower = np.where(sizes[targets] < sizes[sources], targets, sources)
    return GraphMarks(
        points,
        ends,
        lines,
        colours[lower],
        colours,
        layers=np.full(len(lines), Layer.PLAIN),
        dashed=np.zeros(len(lines), dtype=bool),
        heads=np.zeros(len(lines), dtype=np.intp),
        faint=np.zeros(count, dtype=bool),
        tree=TreeShape(sizes, lower, sorted(roots)),
    )


def _clade_colours(tree: RootedTree) -> list[int]:
    """Each colour is one whole clade: a node with all that descends from it. The rest has 0.

    The clades are at first the root's children. The largest gives way to its own children while it
    has over a quarter of the nodes and those of any size do not outnumber the colours. Over half
    it gives way in any case, unless that leaves only specks. The largest clades get the colours.
    """
    sizes, count = tree.sizes(), len(tree.nodes)
    children: list[list[int]] = [[] for _ in sizes]
    for node, parent in enumerate(tree.parents):
        if node and sizes[node] > 1 and 40 * sizes[node] >= count:
            children[parent].append(node)
    clades, whole = children[0], list[int]()
    while clades:
        largest = max(clades, key=sizes.__getitem__)
        clades.remove(largest)
        parts = children[largest]
        has_room = len(whole) + len(clades) + len(parts) <= len(_COLOURS)
        is_large = sizes[largest] > max(count / 4 if has_room else count / 2, _SMALL_CLADE)
        if is_large and 2 * sum(sizes[part] for part in parts) > sizes[largest]:
            clades += parts
        else:
            whole.append(largest)
    colours = [0] * count
    for colour, node in enumerate(whole[: len(_COLOURS)], 1):
        colours[node] = colour
    for node, parent in enumerate(tree.parents):
        colours[node] = colours[node] or colours[parent]
    return colours


def _colour_groups(trees: list[RootedTree], count: int) -> Indices:
    """A colour for each node, 0 for a root's own. A subtree's colour covers that of those above.

    Each tree of a forest has its own. A tree with over two thirds of all nodes is divided, from the
    leaves up. A branch of its root gets a colour if it has a fortieth of the nodes, since such a
    branch often means something. Only in a branch with over a third of them does each further
    eighth get another, so that the eight colours roughly suffice.
    """
    groups, used = np.zeros(count, dtype=np.intp), 0
    for tree in trees:
        sizes, uncoloured = tree.sizes(), [1] * len(tree.nodes)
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
