"""The page of a tree in a polygon: its scene, and the order of its names."""

from typing import Any, cast

import numpy as np

from graphfit.explaining.steps import Explanation
from graphfit.geometry.contacts import Indices
from graphfit.interactive.maps import paint_scene
from graphfit.interactive.scene import Nodes, WebGround, WebScene, rings_of, spacing_of
from graphfit.models.problems.trees import TreeProblem
from graphfit.models.result import Result
from graphfit.plot.base import style
from graphfit.plot.maps.scene.trees import tree_scene

# Bare numbers say little. Beyond so many, they show only when nodes are this many pixels apart.
_MOST_NUMBERED, _NUMBERED_FROM = 40, 30
# The roots of so many large subtrees are named even in a crowd, to find one's way by.
_HUBS = 12


def ground_of(result: Result, **_: Any) -> WebGround:
    """The polygon, which has no name."""
    problem = cast(TreeProblem, result.problem)
    bounds = problem.area.shape.bounds
    aspect = style.aspect_of(bounds, geographic=problem.geographic)
    return WebGround(bounds, aspect, [""], [rings_of(problem.area)], spots=[(0, 0, 0)])


def scene_of(
    result: Result, _explanation: Explanation, *, labels: bool = True, **options: Any
) -> WebScene:
    """Takes the options of a picture."""
    problem, page = cast(TreeProblem, result.problem), WebScene.of(result)
    scene, nodes = tree_scene(result, **options), page.nodes
    paint_scene(page, scene)
    nodes.spacing = problem.step
    if result.drawing and scene.graph and scene.graph.tree:
        sizes = scene.graph.tree.subtree_sizes
        page.put_graph(problem.graph, result.drawing)
        nodes.spacing = spacing_of(nodes.places, problem.area.shape.bounds)
        if len(roots := scene.graph.tree.roots) == 1 and any(nodes.names):
            nodes.names[roots[0]] = nodes.names[roots[0]] or "root"
        if labels:
            _rank_names(nodes, sizes)
        if problem.graph.directed:
            inner = np.flatnonzero(sizes > 1).tolist()
            nodes.facts = {node: [("subtree", f"{sizes[node]:,} nodes")] for node in inner}
    return page


def _rank_names(nodes: Nodes, sizes: Indices) -> None:
    """Words before numbers, and large subtrees first. Equals are shuffled, to sample the tree."""
    order = np.lexsort((np.random.default_rng(0).random(len(sizes)), -sizes))
    ranked = [node for node in order.tolist() if nodes.names[node]]
    nodes.named = sorted(ranked, key=lambda n: nodes.names[n].isdigit())
    has_words = any(not nodes.names[n].isdigit() for n in nodes.named[:1])
    nodes.hubs = _HUBS if has_words else 0
    nodes.named_from = 0 if has_words or len(sizes) <= _MOST_NUMBERED else _NUMBERED_FROM
