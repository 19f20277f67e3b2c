"""The page of a fitting: its scene, the order of its names, and the rules for dragging."""

from typing import Any, cast

import numpy as np

from graphfit.explaining.steps import Explanation
from graphfit.interactive.maps import map_ground, paint_scene
from graphfit.interactive.networks import describe_network
from graphfit.interactive.scene import WebGround, WebScene, rings_of, spacing_of
from graphfit.models.encoding import Json
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.result import Result
from graphfit.plot.base import style
from graphfit.plot.maps.scene.fitting import fitting_scene
from graphfit.plot.maps.scene.marks import GraphMarks, Layer
from graphfit.plot.maps.viewport import view_of

# So many hubs of a network are named even in a crowd, to find one's way by.
_HUBS = 15
# A share of the conflict's size, so that its surroundings show.
_AROUND_CONFLICT = 0.08


def ground_of(result: Result, *, whole_map: bool = False, **_: Any) -> WebGround:
    """The map."""
    regions = cast(FitProblem, result.problem).map
    return map_ground(regions, view_of(result, whole_map), result.details.get("roles", ()))


def scene_of(
    result: Result,
    explanation: Explanation,
    *,
    labels: bool = True,
    whole_map: bool = False,
    **options: Any,
) -> WebScene:
    """Takes the options of a picture."""
    problem, page = cast(FitProblem, result.problem), WebScene.of(result)
    scene = fitting_scene(result, explanation, interactive=True, **options)
    paint_scene(page, scene)
    places: list[float] = []
    if (graph := scene.graph) and (drawing := result.drawing or explanation.drawing):
        page.put_graph(problem.graph, drawing)
        describe_network(page, problem, result.network, drawing)
        counts = np.bincount(graph.ends.ravel(), minlength=len(graph.points))
        places = graph.points[(counts > 0) | ~graph.faint].ravel().tolist()
        page.nodes.named = _names_by_rank(result, graph, counts.tolist())
        page.nodes.hubs = _HUBS if result.network.positions else 0
        page.fitting = _rules(result, graph, is_stand_in=drawing is explanation.stand_in)
    if not scene.gadget_width:
        page.nodes.spacing = spacing_of(places, problem.map.bounds())
    if result.status == "infeasible" and (conflict := problem.regions_at_fault(result)):
        page.focus = style.padded(problem.map.bounds(conflict), 1, _AROUND_CONFLICT)
    if not labels:
        page.nodes.named_from, page.texts = 1e300, []
    return page


def _names_by_rank(result: Result, marks: GraphMarks, degrees: list[int]) -> list[int]:
    """Background last, or never among gadgets; a network's hubs first; then by region's size."""
    problem, faint = cast(FitProblem, result.problem), marks.faint.tolist()
    is_network = bool(result.network.positions) or problem.is_clustered
    areas, graph = [area.shape.area for area in problem.map.areas], problem.graph
    ranks = [
        (faint[number], -degrees[number] * is_network, -areas[problem.region_of[node]], number)
        for number, node in enumerate(graph.nodes)
        if graph.label(node) and not (faint[number] and "roles" in result.details)
    ]
    return [rank[-1] for rank in sorted(ranks)]


def _rules(result: Result, marks: GraphMarks, *, is_stand_in: bool) -> Json:
    """What the script needs to judge edges. It is the type ``Fitting`` of ``script/types.js``."""
    problem = cast(FitProblem, result.problem)
    number = {node: index for index, node in enumerate(problem.graph.nodes)}
    judged = [Layer.PLAIN] if is_stand_in else [Layer.PLAIN, Layer.BACKGROUND]
    return {
        "regions": [problem.region_of[node] for node in number],
        "fences": {number[node]: rings_of(area) for node, area in problem.within.items()},
        "loose": np.flatnonzero(np.isin(marks.layers, (Layer.UNFITTED, Layer.AT_FAULT))).tolist(),
        "suspects": []
        if result.drawing
        else np.flatnonzero(np.isin(marks.layers, judged)).tolist(),
        "pinned": [number[node] for node in problem.pins],
        "clustered": problem.is_clustered,
        "may_cross": problem.is_clustered or problem.bends,
        "variables": {},
    }
