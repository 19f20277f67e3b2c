"""Where vertices lie before any edge is looked at.

A vertex without a usable position takes, among random points of its room, the one farthest from the
border and from the vertices placed so far.
"""

from collections import defaultdict
from collections.abc import Hashable, Mapping

import numpy as np
import shapely

from graphfit.errors import InputError
from graphfit.geometry.areas import Shape
from graphfit.geometry.contacts import Floats
from graphfit.geometry.predicates import Point
from graphfit.models.problems.fitting import FitProblem
from graphfit.solvers.fitting.rooms import admits, exact_point_in, room_in

# More samples space the vertices more evenly, and each vertex placed is measured against all.
_SAMPLES_PER_VERTEX = 12


def scattered(room: Shape, count: int, rng: np.random.Generator) -> Floats:
    """Random points inside a polygon, however thin it is."""
    triangles = shapely.get_parts(shapely.constrained_delaunay_triangles(room))
    areas = shapely.area(triangles)
    if not areas.sum() > 0:
        return np.zeros((0, 2))
    corners = shapely.get_coordinates(triangles).reshape(-1, 4, 2)[:, :3]
    chosen = corners[rng.choice(len(areas), count, p=areas / areas.sum())]
    points: Floats = np.einsum("ij,ijk->ik", rng.dirichlet((1, 1, 1), count), chosen)
    return points


def first_places(
    problem: FitProblem,
    parts: Mapping[Hashable, int],
    near: Mapping[Hashable, Point],
    rng: np.random.Generator,
) -> dict[Hashable, Point]:
    """Distinct points: pins, then the positions ``near``, and then the roomiest that are left."""
    at: dict[Hashable, Point] = {}
    owners: dict[Point, Hashable] = {}
    for node, pin in problem.pins.items():
        if owners.setdefault(pin, node) != node:
            raise InputError(f"nodes {owners[pin]!r} and {node!r} are pinned at the same point")
        at[node] = pin
    waiting: dict[Hashable, list[Hashable]] = defaultdict(list)
    company: dict[int, list[Point]] = defaultdict(list)
    for node in problem.graph.nodes:
        point = None if node in at else near.get(node)
        if point and point not in owners and admits(problem, node, parts[node], point):
            at[node], owners[point] = point, node
        if node in at:
            company[problem.region_of[node]].append(at[node])
        else:
            waiting[problem.region_of[node], parts[node], problem.within.get(node)].append(node)
    for nodes in waiting.values():
        others, part = company[problem.region_of[nodes[0]]], parts[nodes[0]]
        room = room_in(problem, nodes[0], part)
        points = shapely.get_coordinates(shapely.maximum_inscribed_circle(room))[:1]
        if len(nodes) > 1 or others:
            points = scattered(room, 60 + _SAMPLES_PER_VERTEX * len(nodes), rng)
        space = 2 * shapely.distance(room.boundary, shapely.points(points))
        for other in others:
            space = np.minimum(space, np.hypot(*(points - np.array(other, dtype=float)).T))
        for node in nodes:
            at[node] = _roomiest(problem, node, part, points[np.argsort(-space)[:20]], owners)
            space = np.minimum(space, np.hypot(*(points - np.array(at[node], dtype=float)).T))
            owners[at[node]] = node
            others.append(at[node])
    return {node: at[node] for node in problem.graph.nodes}


def _roomiest(
    problem: FitProblem, node: Hashable, part: int, points: Floats, taken: Mapping[Point, Hashable]
) -> Point:
    for x, y in points.tolist():
        if (x, y) not in taken and admits(problem, node, part, (x, y)):
            return x, y
    point = exact_point_in(problem, node, part)
    if point in taken or not admits(problem, node, part, point):
        raise InputError(f"the area in which node {node!r} must lie is too thin to hold it")
    return point
