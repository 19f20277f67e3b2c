"""Vertices and fitted edges in doubles, with quick tests of where more could go.

Nothing here is exact: what it accepts is held against the check's own rules afterwards.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import pairwise

import numpy as np
import shapely
from numpy.typing import NDArray

from graphfit.geometry.areas import Shape
from graphfit.geometry.contacts import Floats, segment_array
from graphfit.geometry.predicates import Point
from graphfit.models.drawing import Drawing, Edge, Node
from graphfit.models.graph import Link
from graphfit.models.problems.fitting import FitProblem
from graphfit.solvers.fitting.partial.places import scattered
from graphfit.solvers.fitting.rooms import room_in

Flags = NDArray[np.bool_]
Paths = dict[Link, tuple[Point, ...]]

# Random points kept for each room, from which all moves draw. Fewer leave narrow places unsampled.
_POOL = 400


class PartialState:
    """``at`` places every node, and ``paths`` holds the fitted edges among ``edges``."""

    def __init__(
        self,
        problem: FitProblem,
        edges: Sequence[Link],
        at: Mapping[Hashable, Point],
        paths: Paths,
        rng: np.random.Generator,
    ) -> None:
        self.problem, self.edges, self.rng = problem, edges, rng
        self.at, self.paths = dict(at), dict(paths)
        self.edges_at: dict[Hashable, list[Link]] = defaultdict(list)
        self.edges_in: dict[int, list[Link]] = defaultdict(list)
        self.members: dict[int, list[Hashable]] = defaultdict(list)
        for edge in edges:
            for end in edge:
                self.edges_at[end].append(edge)
            for region in {problem.region_of[end] for end in edge}:
                self.edges_in[region].append(edge)
        # Nodes without any edge may be thousands, and are no reason to keep an edge away.
        for node, neighbours in problem.neighbours.items():
            if neighbours:
                self.members[problem.region_of[node]].append(node)
        self._barriers: dict[tuple[int, int], tuple[Shape, Floats]] = {}
        self._pools: dict[Hashable, tuple[Shape, Floats, Floats]] = {}

    def pool(self, node: Hashable) -> tuple[Shape, Floats, Floats]:
        """A node's room, random points in it, and how far each is from its border."""
        part = self.problem.area_of(node).part_holding(self.at[node]) or 0
        key = self.problem.region_of[node], part, self.problem.within.get(node)
        if key not in self._pools:
            room = room_in(self.problem, node, part)
            points = scattered(room, _POOL, self.rng)
            self._pools[key] = room, points, shapely.distance(room.boundary, shapely.points(points))
        return self._pools[key]

    def obstacles(self, regions: Iterable[int], without: Hashable = None) -> Floats:
        """The segments of the fitted edges in these regions, but for those at one node."""
        edges = dict.fromkeys(edge for region in regions for edge in self.edges_in[region])
        paths = (self.paths[e] for e in edges if e in self.paths and without not in e)
        return segment_array([step for path in paths for step in pairwise(path)])

    def vertices(self, regions: Iterable[int], without: Sequence[Hashable]) -> Floats:
        """The positions of the nodes with edges in these regions."""
        nodes = (n for region in regions for n in self.members[region] if n not in without)
        return np.array([self.at[node] for node in nodes], dtype=float).reshape(-1, 2)

    def keeps_within(self, edge: Link, segments: Floats, doors: int | Flags) -> Flags:
        """Which segments meet no wall of an edge's regions, and its door just this often?"""
        a, b = sorted(self.problem.region_of[end] for end in edge)
        if (a, b) not in self._barriers:
            borders = self.problem.map.doors.borders
            own, other = (np.arange(*borders.first[r : r + 2]) for r in (a, b))
            is_door = borders.across[own] == b
            walls = np.union1d(own[~is_door], other[borders.across[other] != a])
            lines = shapely.multilinestrings(borders.sides[walls]) if len(walls) else None
            shapely.prepare(lines)
            self._barriers[a, b] = lines, borders.sides[own[is_door]]
        lines, door = self._barriers[a, b]
        clear: Flags = ~shapely.intersects(lines, shapely.linestrings(segments))
        wanted = np.broadcast_to(doors, len(segments))[clear]
        clear[clear] = crossings(segments[clear], door).sum(axis=1) == wanted
        return clear


def drawing_of(at: Mapping[Hashable, Point], paths: Paths) -> Drawing:
    """The drawing with these vertices and just these edges."""
    nodes = tuple(Node(node, *point) for node, point in at.items())
    return Drawing(nodes, tuple(Edge(*edge, path) for edge, path in paths.items()))


def spokes(points: Floats, centre: Point) -> Floats:
    """The segments from each point to one centre."""
    return np.stack([points, np.broadcast_to(np.array(centre, dtype=float), points.shape)], axis=1)


def crossings(first: Floats, second: Floats) -> Flags:
    """For each segment of the first and of the second kind: do they cross properly?"""
    (ax, ay), (bx, by) = first.transpose(1, 2, 0)[..., None]
    (cx, cy), (dx, dy) = second.transpose(1, 2, 0)
    ux, uy = bx - ax, by - ay
    found: Flags = (ux * (cy - ay) > uy * (cx - ax)) != (ux * (dy - ay) > uy * (dx - ax))
    rows, columns = np.nonzero(found)
    (ax, ay), (bx, by) = first[rows].transpose(1, 2, 0)
    (cx, cy), (dx, dy) = second[columns].transpose(1, 2, 0)

    def side(x: Floats, y: Floats, x0: Floats, y0: Floats, x1: Floats, y1: Floats) -> Floats:
        return np.sign((x1 - x0) * (y - y0) - (y1 - y0) * (x - x0))

    found[rows, columns] = (side(ax, ay, cx, cy, dx, dy) * side(bx, by, cx, cy, dx, dy) < 0) & (
        side(cx, cy, ax, ay, bx, by) * side(dx, dy, ax, ay, bx, by) < 0
    )
    return found


def distances(points: Floats, segments: Floats) -> Floats:
    """The distance from each point to each segment."""
    along, offset = segments[:, 1] - segments[:, 0], points[:, None] - segments[:, 0]
    squared = np.maximum((along**2).sum(axis=1), 1e-300)
    shares = np.clip((offset * along).sum(axis=2) / squared, 0, 1)
    rest = offset - shares[..., None] * along
    lengths: Floats = np.hypot(rest[..., 0], rest[..., 1])
    return lengths
