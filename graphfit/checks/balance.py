"""Checking that a drawing lies around its cuts as its result says."""

import math
from collections.abc import Hashable, Iterator
from fractions import Fraction
from typing import Any

import networkx as nx

from graphfit.geometry.areas import twice_signed_area
from graphfit.geometry.maps.rims import Rim
from graphfit.geometry.predicates import Point, exact, orientation
from graphfit.models.drawing import Drawing
from graphfit.models.encoding import Json, key_from_json
from graphfit.models.formal.minmax import imbalance
from graphfit.models.problems.fitting import FitProblem

_OFF_THE_LINE = Fraction(1, 10**6)


def balance_failures(
    problem: FitProblem, drawing: Drawing, cuts: list[Json], objective: float | None
) -> Iterator[str]:
    """Recount the vertices and faces on both sides of every cut from the coordinates."""
    at = {node.id: node.centre for node in drawing.nodes}
    clusters: dict[int, nx.Graph[Any]] = {
        region: nx.Graph() for region in problem.region_of.values()
    }
    for u, v in problem.graph.edges:
        if problem.region_of[u] == problem.region_of[v]:
            clusters[problem.region_of[u]].add_edge(u, v)
    rims = {region: Rim(problem.map.areas[region]) for region in clusters}
    by_region = {problem.map.number(key_from_json(cut["region"])): cut for cut in cuts}
    diagonals = {region: rim.diagonal for region, rim in rims.items() if rim.diagonal}
    if by_region.keys() != diagonals.keys():
        yield "there must be one cut for each L-shape that holds a cluster"
        return
    largest = 0.0
    for region, cut in by_region.items():
        name, rim = problem.map.names[region], rims[region]
        path = [key_from_json(step) for step in cut["path"] if step is not None]
        start, end = at[path[0]], at[path[-1]]
        if not all(_on_line(start, end, at[node]) for node in path):
            yield f"the cut of {name!r} is not straight"
        left, right = (_count(clusters[region], path, at, side) for side in (1, -1))
        if (left, right) != (cut["left"], cut["right"]):
            yield f"the cut of {name!r} divides vertices and faces {left} to {right}, not as stated"
        first, second = diagonals[region]
        left_area, right_area = (
            twice_signed_area([*map(exact, rim.left_of(a, b))])
            for a, b in ((first, second), (second, first))
        )
        largest = max(largest, float(imbalance(left_area, right_area, left, right)))
    if largest != (math.inf if objective is None else objective):
        yield f"the largest imbalance is {largest}, not {objective}"


def _on_line(start: Point, end: Point, point: Point) -> bool:
    (ax, ay), (bx, by), (x, y) = exact(start), exact(end), exact(point)
    turn = (bx - ax) * (y - ay) - (by - ay) * (x - ax)
    return abs(turn) <= _OFF_THE_LINE * ((bx - ax) ** 2 + (by - ay) ** 2)


def _count(
    cluster: "nx.Graph[Any]", path: list[Hashable], at: dict[Hashable, Point], side: int
) -> int:
    """The vertices on one side, and by Euler's formula the faces that lie wholly there."""
    own = [
        n
        for n in cluster
        if n not in path and orientation(at[path[0]], at[path[-1]], at[n]) == side
    ]
    half = cluster.subgraph([*own, *path])
    return len(own) + half.number_of_edges() - len(half) + nx.number_connected_components(half)
