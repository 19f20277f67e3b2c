"""Where vertices can lie: one part of its region for each, such that neighbours share a door.

An edge stays in one part of each of its regions. The search and the routers commit to one part for
each vertex, so that they work in one polygon. A proof must cover every part, so the barrier model
keeps its own ``RegionMeshes``.
"""

from collections.abc import Hashable
from functools import cached_property
from itertools import product

import shapely

from graphfit.errors import InputError
from graphfit.geometry.areas import Area, Shape
from graphfit.geometry.cells import Cell, point_of
from graphfit.geometry.maps.doors import DoorPiece
from graphfit.geometry.maps.linework import polygons_in
from graphfit.geometry.maps.trapezoids import exact_inner_point
from graphfit.geometry.maps.triangulation import triangulate
from graphfit.geometry.predicates import Point
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.run import Deadline
from graphfit.solvers.engines.sat import SatEngine
from graphfit.solvers.fitting.part_model import PartModel, joined_parts, possible_parts


class NoRoomError(Exception):
    """No choice of parts suits all the edges. The message says so."""


class Rooms:
    """A *room* is the part chosen for a vertex. Vertices and edges are numbered in graph order."""

    def __init__(
        self, problem: FitProblem, deadline: Deadline, points: list[Point] | None = None
    ) -> None:
        """With ``points``, the vertices start there, in the parts that hold those.

        Otherwise the parts are chosen, by SAT if the largest do not suit each other. That raises
        ``NoRoomError`` if there is no choice, and ``OutOfTimeError`` at the deadline.
        """
        self.problem, self.nodes = problem, problem.graph.nodes
        self.number = {node: vertex for vertex, node in enumerate(self.nodes)}
        self.edges, self.edges_at = problem.graph.numbered_edges(), problem.graph.edges_at()
        if points is None:
            self.parts = self._choose_parts(deadline)
        else:
            self.starts = points
            self.parts = [self.area(v).part_holding(point) or 0 for v, point in enumerate(points)]

    def area(self, vertex: int) -> Area:
        """The whole region of a vertex."""
        return self.problem.area_of(self.nodes[vertex])

    def polygon(self, vertex: int) -> Shape:
        """The room of a vertex."""
        return self.area(vertex).polygons[self.parts[vertex]]

    def door(self, u: int, v: int) -> list[DoorPiece]:
        """The border between two rooms, with the first on its left."""
        left, right = self.parts[u], self.parts[v]
        pieces = self.problem.door(self.nodes[u], self.nodes[v])
        return [p for p in pieces if p.left_part == left and p.right_part == right]

    def neighbours(self, vertex: int) -> list[int]:
        """The other ends of a vertex's edges."""
        return [sum(self.edges[edge]) - vertex for edge in self.edges_at[vertex]]

    def holds(self, vertex: int, point: Point) -> bool:
        """Is the point strictly inside the vertex's room?"""
        return self.area(vertex).part_holding(point) == self.parts[vertex]

    def admits(self, vertex: int, point: Point) -> bool:
        """Is the point strictly inside the vertex's room, and the area that it is confined to?"""
        return admits(self.problem, self.nodes[vertex], self.parts[vertex], point)

    @cached_property
    def starts(self) -> list[Point]:
        """A point where each vertex may lie. It is a fraction where no double was found."""
        return [self._start(vertex, node) for vertex, node in enumerate(self.nodes)]

    def _start(self, vertex: int, node: Hashable) -> Point:
        if node in self.problem.pins:
            return self.problem.pins[node]
        room = room_in(self.problem, node, self.parts[vertex])
        for x, y in shapely.get_coordinates(room.representative_point()).tolist():
            if self.admits(vertex, (x, y)):
                return x, y
        return exact_point_in(self.problem, node, self.parts[vertex])

    def _choose_parts(self, deadline: Deadline) -> list[int]:
        """Each vertex in turn gets its largest part that leaves the others a choice."""
        problem = self.problem
        offers = [_allowed_parts(problem, node) for node in self.nodes]
        links = {(u, v): joined_parts(problem, self.nodes[u], self.nodes[v]) for u, v in self.edges}
        if all(offers) and all((offers[u][0], offers[v][0]) in links[u, v] for u, v in links):
            return [parts[0] for parts in offers]

        model = PartModel(problem, problem.graph.edges)
        with SatEngine(model.clauses()) as engine:
            if not all(offers) or not engine.solve(deadline):
                raise NoRoomError("no choice of the regions' parts gives every edge a door")
            chosen = [parts[0] for parts in offers]
            for vertex, (node, parts) in enumerate(zip(self.nodes, offers, strict=True)):
                if len(parts) > 1 and node in model.offers:
                    variables = ((part, [model.variable[node, part]]) for part in parts)
                    chosen[vertex], unit = next(
                        v for v in variables if engine.solve(deadline, v[1])
                    )
                    engine.add(unit)
        return chosen


def room_in(problem: FitProblem, node: Hashable, part: int) -> Shape:
    """The largest polygon of a part in which a node may move; all, if rounding leaves none."""
    room = problem.area_of(node).polygons[part]
    if node in problem.within:
        room = max(polygons_in(room & problem.within[node].shape), key=shapely.area, default=room)
    return room


def admits(problem: FitProblem, node: Hashable, part: int, point: Point) -> bool:
    """Is the point strictly inside this part, and the area that the node is confined to?"""
    inside = problem.area_of(node).part_holding(point) == part
    return inside and (node not in problem.within or problem.within[node].holds(point))


def exact_point_in(problem: FitProblem, node: Hashable, part: int) -> Point:
    """A point of this part and of the node's area, however thinly they overlap."""
    area, fence = problem.area_of(node), problem.within.get(node)
    point = exact_inner_point(area.parts[part])
    if not fence or fence.holds(point):
        return point
    theirs = [Cell.of(t) for own in range(len(fence.polygons)) for t in triangulate(fence, own)]
    for triangle, other in product(triangulate(area, part), theirs):
        cell: Cell | None = Cell.of(triangle)
        for line in other.lines:
            cell = cell and cell.cut(line)
        if cell:
            return point_of(cell.centre())
    raise InputError("an area that a node is confined to only touches its region")


def _allowed_parts(problem: FitProblem, node: Hashable) -> list[int]:
    if len(problem.area_of(node).polygons) == 1:
        return [0]
    return sorted(possible_parts(problem, node).intersection(problem.host_parts(node)))


def room_of(problem: FitProblem, node: Hashable) -> Shape:
    """Where a node may lie: in its region's largest part, if that borders on all its neighbours."""
    area, hosts = problem.area_of(node), problem.host_parts(node)
    choices = [hosts[:1]] if hosts[:1] == [0] else []
    for parts in (*choices, hosts, range(len(area.parts))):
        room = shapely.MultiPolygon([area.polygons[part] for part in parts])
        if node in problem.within:
            pieces = polygons_in(room & problem.within[node].shape)
            room = shapely.MultiPolygon([piece for piece in pieces if piece.area > 0])
        if not room.is_empty:
            return room
    return area.shape
