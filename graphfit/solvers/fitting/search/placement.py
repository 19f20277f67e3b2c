"""Positions on a map of any shapes, with the edges that they break and new points to try."""

from collections.abc import Hashable, Mapping

import numpy as np
import shapely
from numpy.typing import NDArray

from graphfit.geometry.areas import Shape
from graphfit.geometry.contacts import Floats
from graphfit.geometry.predicates import Point
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.run import Run
from graphfit.solvers.fitting.search.sight import Passage


class Placement:
    """One point per vertex. Vertices and edges are numbered in graph order."""

    def __init__(self, problem: FitProblem, start: Mapping[Hashable, Point], run: Run) -> None:
        self.problem = problem
        self.nodes = problem.graph.nodes
        self.rng = np.random.default_rng(run.seed)
        number = {node: vertex for vertex, node in enumerate(self.nodes)}
        self.edges = [(number[u], number[v]) for u, v in problem.graph.edges]
        self.passages = [
            Passage(problem.map, problem.region_of[u], problem.region_of[v])
            for u, v in problem.graph.edges
        ]
        self.edges_at: list[list[int]] = [[] for _ in self.nodes]
        for edge, ends in enumerate(self.edges):
            for end in ends:
                self.edges_at[end].append(edge)
        self.pinned = {number[node] for node in problem.pins}
        self.rooms = [room_of(problem, node) for node in self.nodes]
        shapely.prepare(self.rooms)
        self._triangles: dict[int, tuple[Floats, Floats]] = {}
        self.points: Floats = np.array(
            [self._start(vertex, start.get(node)) for vertex, node in enumerate(self.nodes)]
        )
        self.broken: set[int] = set()
        for edge in range(len(self.edges)):
            run.deadline.check()
            self._judge(edge)

    def positions(self) -> dict[Hashable, Point]:
        """The points by node, with pins exactly as they were given."""
        points = zip(self.nodes, self.points.tolist(), strict=True)
        return {node: self.problem.pins.get(node, (x, y)) for node, (x, y) in points}

    def other_end(self, edge: int, vertex: int) -> int:
        """The end of an edge that is not ``vertex``."""
        return sum(self.edges[edge]) - vertex

    def move(self, moves: Mapping[int, Floats]) -> None:
        """Put vertices at new points."""
        for vertex, point in moves.items():
            self.points[vertex] = point
        for edge in {edge for vertex in moves for edge in self.edges_at[vertex]}:
            self._judge(edge)

    def passing(self, vertex: int, candidates: Floats) -> NDArray[np.bool_]:
        """A row per edge of the vertex: would it pass its door from each candidate?"""
        rows = [
            self.passages[edge].passes(self.points[[self.other_end(edge, vertex)]], candidates)[0]
            for edge in self.edges_at[vertex]
        ]
        return np.array(rows, dtype=bool).reshape(-1, len(candidates))

    def candidates(self, vertex: int, count: int) -> Floats:
        """The vertex's own point, then up to ``count`` more: anywhere, nearby, and by its doors."""
        if vertex in self.pinned:
            return self.points[[vertex]]
        quarter, edges = count // 4, self.edges_at[vertex]
        batches = [self.anywhere(vertex, quarter), self.nearby(vertex, quarter)]
        for edge in edges:
            batches.append(self._by_door(vertex, edge, max(2, 2 * quarter // len(edges))))
        return self.admitted(vertex, np.concatenate(batches))

    def admitted(self, vertex: int, points: Floats) -> Floats:
        """The vertex's own point, then those of ``points`` where it may lie."""
        inside = shapely.contains_xy(self.rooms[vertex], points[:, 0], points[:, 1])
        return np.concatenate([self.points[[vertex]], points[inside]])

    def anywhere(self, vertex: int, count: int) -> Floats:
        """Points spread evenly over the vertex's room, however thin it is."""
        if vertex not in self._triangles:
            pieces = shapely.get_parts(shapely.constrained_delaunay_triangles(self.rooms[vertex]))
            corners = shapely.get_coordinates(pieces).reshape(-1, 4, 2)[:, :3]
            self._triangles[vertex] = corners, shapely.area(pieces) / shapely.area(pieces).sum()
        corners, shares = self._triangles[vertex]
        chosen = corners[self.rng.choice(len(corners), count, p=shares)]
        points: Floats = (self.rng.dirichlet((1, 1, 1), count)[:, :, None] * chosen).sum(axis=1)
        return points

    def nearby(self, vertex: int, count: int, finest: float = 1e-3) -> Floats:
        """Points around the vertex, at distances from ``finest`` to half of its room's size."""
        x0, y0, x1, y1 = self.rooms[vertex].bounds
        steps = self.rng.normal(size=(count, 2)) * (x1 - x0, y1 - y0)
        points: Floats = self.points[vertex] + steps * self._scales(count, finest, 0.5)
        return points

    def _by_door(self, vertex: int, edge: int, count: int) -> Floats:
        """Points just inside a door, which see much, and on the neighbour's lines through it."""
        door = self.passages[edge].door
        lengths = np.hypot(*(door[:, 1] - door[:, 0]).T)
        pieces = door[self.rng.choice(len(door), count, p=lengths / lengths.sum())]
        along = pieces[:, 1] - pieces[:, 0]
        on_door = pieces[:, 0] + along * self.rng.random((count, 1))
        inward = along[:, ::-1] * ((-1, 1) if vertex == self.edges[edge][0] else (1, -1))
        onward = on_door - self.points[self.other_end(edge, vertex)]
        ways = np.where(np.arange(count)[:, None] % 3 == 0, inward, onward)
        ways /= np.maximum(np.hypot(*ways.T), 1e-300)[:, None]
        size = self.rooms[vertex].length / 4
        points: Floats = on_door + ways * size * self._scales(count, 2e-3, 1)
        return points

    def _scales(self, count: int, low: float, high: float) -> Floats:
        return np.exp(self.rng.uniform(np.log(low), np.log(high), (count, 1)))

    def _judge(self, edge: int) -> None:
        u, v = self.edges[edge]
        if self.passages[edge].passes(self.points[[u]], self.points[[v]])[0, 0]:
            self.broken.discard(edge)
        else:
            self.broken.add(edge)

    def _start(self, vertex: int, point: Point | None) -> tuple[float, float]:
        point = self.problem.pins.get(self.nodes[vertex], point)
        room = self.rooms[vertex]
        if point is not None:
            x, y = float(point[0]), float(point[1])
            if vertex in self.pinned or shapely.contains_xy(room, x, y):
                return x, y
        inner = max(shapely.get_parts(room), key=shapely.area).representative_point()
        return inner.x, inner.y


def room_of(problem: FitProblem, node: Hashable) -> Shape:
    """Where a node may lie: in its region's largest part, if that borders on all its neighbours."""
    area, hosts = problem.area_of(node), problem.host_parts(node)
    choices = [hosts[:1]] if hosts[:1] == [0] else []
    for parts in (*choices, hosts, range(len(area.parts))):
        room = shapely.MultiPolygon([area.polygons[part] for part in parts])
        if node in problem.within:
            pieces = shapely.get_parts(room.intersection(problem.within[node].shape))
            room = shapely.MultiPolygon([piece for piece in pieces if piece.area > 0])
        if not room.is_empty:
            return room
    return area.shape
