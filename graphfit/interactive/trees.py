"""The scene of a tree in a polygon."""

from typing import Any, cast

import numpy as np

from graphfit.geometry.straight_skeleton.skeleton import straight_skeleton
from graphfit.interactive.scene import WebGround, WebPen, WebScene, rings_of, spacing_of
from graphfit.models.drawing import Drawing
from graphfit.models.problems.forests import rooted_trees
from graphfit.models.problems.trees import TreeProblem
from graphfit.models.result import Result
from graphfit.plot.base import style
from graphfit.plot.maps.trees import COLOURS, colour_groups

_MOST_GRID_DOTS = 400
_MOST_NUMBERED = 40
_HUBS = 12


def ground_of(result: Result, **_: Any) -> WebGround:
    """The polygon, which has no name."""
    problem = cast(TreeProblem, result.problem)
    bounds = problem.area.shape.bounds
    aspect = style.aspect_of(bounds, geographic=problem.geographic)
    return WebGround(bounds, aspect, [""], [rings_of(problem.area)], spots=[(0, 0, 0)])


def scene_of(
    result: Result, *, labels: bool = True, subtrees: bool = True, skeleton: bool = False
) -> WebScene:
    """Takes the options of a picture."""
    problem, scene = cast(TreeProblem, result.problem), WebScene.of(result)
    scene.region_pens = [scene.pen(WebPen(style.BORDER, style.FADED))]
    scene.nodes.spacing = problem.step
    if skeleton:
        bones, pen = straight_skeleton(problem.area), WebPen(style.BORDER, dashes=(4, 3))
        arcs = (bones.nodes[[arc.start, arc.end]].ravel().tolist() for arc in bones.arcs)
        scene.shapes += [scene.shape([arc], pen) for arc in arcs]
    if problem.area.shape.area / problem.step <= _MOST_GRID_DOTS * problem.step:
        points = problem.grid.points_inside()
        if points is not None and len(points):
            pen = WebPen(fill=style.BORDER, width=1.4)
            scene.shapes += [
                scene.shape([p], pen) for p in problem.grid.coordinates(points).tolist()
            ]
    if result.drawing is not None:
        _paint_forest(scene, problem, result.drawing, coloured=subtrees)
    if not labels:
        scene.nodes.named = []
    return scene


def _paint_forest(
    scene: WebScene, problem: TreeProblem, drawing: Drawing, *, coloured: bool
) -> None:
    """Edges thicken toward the root, and the names of large subtrees come first."""
    scene.put_graph(problem.graph, drawing)
    nodes, count = scene.nodes, len(problem.graph.nodes)
    trees, sizes = rooted_trees(problem.graph, keep_roots=True), np.ones(count, dtype=int)
    for tree in trees:
        sizes[tree.nodes] = tree.sizes()
    groups = colour_groups(trees, count) if coloured else np.zeros(count, dtype=int)
    colours = np.array([style.INK, *COLOURS])[groups]
    nodes.pens = [scene.pen(WebPen(fill=colour)) for colour in colours.tolist()]
    nodes.spacing = spacing_of(nodes.places, problem.area.shape.bounds)

    sources, targets = np.reshape(np.array(scene.edges.ends, dtype=int), (-1, 2)).T
    lower = np.where(sizes[sources] < sizes[targets], sources, targets)
    growth = min(3.0, 0.7 * np.log10(count)) * (sizes[lower] / sizes.max()) ** 0.35
    widths = (0.75 + (4 * growth).round() / 4).tolist()
    scene.edges.pens = [
        scene.pen(WebPen(colour, width=width))
        for colour, width in zip(colours[lower].tolist(), widths, strict=True)
    ]

    # Among equals, the first names are a sample of the whole tree.
    order = np.lexsort((np.random.default_rng(0).random(count), -sizes))
    ranked = [node for node in order.tolist() if nodes.names[node]]
    # Bare numbers say little, so they make way for words.
    nodes.named = sorted(ranked, key=lambda n: nodes.names[n].isdigit())
    has_words = any(not nodes.names[n].isdigit() for n in nodes.named[:1])
    nodes.hubs = _HUBS if has_words else 0
    nodes.named_from = 0 if has_words or count <= _MOST_NUMBERED else 30
    if problem.graph.directed:
        inner = np.flatnonzero(sizes > 1).tolist()
        nodes.facts = {node: [("subtree", f"{sizes[node]:,} nodes")] for node in inner}
