"""A drawing in the making: arrays of doubles, with a fast and cautious test of validity.

Where doubles cannot tell, the test reports a fault. So it may refuse a very tight fitting, and the
exact check still judges what it accepts.
"""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely
from numpy.typing import NDArray

from graphfit.geometry.contacts import Floats, Indices, SegmentIndex, segment_array, sure_sides
from graphfit.geometry.maps.map import Map
from graphfit.geometry.predicates import Point
from graphfit.models.drawing import Drawing, Edge, Node
from graphfit.solvers.fitting.clusters.core.clustered_graph import Clusters

Flags = NDArray[np.bool_]

# The boxes of nested cycles nearly all overlap, so asking for all pairs at once could fill memory.
_QUERY_BATCH = 512


class BorderIndex:
    """A map's sides and doors in one index."""

    def __init__(self, regions: Map) -> None:
        self.map = regions
        sides = [area.sides for area in regions.areas]
        owners = [(number, number) for number in range(len(regions))]
        for door, pieces in regions.doors.items():
            if door[0] < door[1]:
                sides.append(segment_array([(piece.start, piece.end) for piece in pieces]))
                owners.append(door)
        self._index = SegmentIndex(np.concatenate(sides))
        self._owners = np.repeat(owners, list(map(len, sides)), axis=0)
        self.shapes = np.array([area.shape for area in regions.areas], dtype=object)
        shapely.prepare(self.shapes)

    def wrongly_crossed(self, segments: Floats, regions: Indices) -> Flags:
        """For segments with ends in these regions: may it meet borders but for its door, once?"""
        low, high = regions.min(axis=1), regions.max(axis=1)
        counts = np.zeros((3, len(segments)), dtype=int)
        for rows, columns in self._index.contact_batches(segments):
            owners = self._owners[columns]
            for kind, wanted in enumerate(((low, low), (high, high), (low, high))):
                hit = (owners[:, 0] == wanted[0][rows]) & (owners[:, 1] == wanted[1][rows])
                np.add.at(counts[kind], rows[hit], 1)
        wrong: Flags = (counts != (low != high)).any(axis=0)
        return wrong


@dataclass(frozen=True)
class Sketch:
    """Straight segments between points. The graph's vertices come first; the rest are bends."""

    borders: BorderIndex
    points: Floats
    region: Indices
    paths: Sequence[Sequence[int]]
    """The points along each edge."""

    @classmethod
    def straight(cls, clusters: Clusters, points: Floats) -> "Sketch":
        """The graph with its vertices at these points."""
        return cls(BorderIndex(clusters.map), points, np.array(clusters.region), clusters.edges)

    @classmethod
    def of(cls, clusters: Clusters, drawing: Drawing) -> "Sketch":
        """A drawing whose nodes and edges are in graph order."""
        points: list[Point] = [node.centre for node in drawing.nodes]
        region, paths = list(clusters.region), []
        for (u, v), edge in zip(clusters.edges, drawing.edges, strict=True):
            bends, first_area = edge.points[1:-1], clusters.map.areas[region[u]]
            paths.append([u, *range(len(points), len(points) + len(bends)), v])
            points += bends
            region += [region[u if first_area.holds(bend) else v] for bend in bends]
        array = np.array(points, dtype=float).reshape(-1, 2)
        return cls(BorderIndex(clusters.map), array, np.array(region, dtype=int), paths)

    @cached_property
    def segments(self) -> Indices:
        """The ends of all segments, edge by edge; then each lone point, as both ends of one."""
        pairs = np.array([pair for path in self.paths for pair in pairwise(path)], dtype=int)
        lone = np.setdiff1d(np.arange(len(self.points)), pairs)
        return np.concatenate([pairs.reshape(-1, 2), np.column_stack([lone, lone])])

    @property
    def bends(self) -> int:
        """The number of bends."""
        return sum(len(path) - 2 for path in self.paths)

    def faults(self, points: Floats, segments: Indices, suspects: Flags | None = None) -> Flags:
        """Which segments may break a rule; only ``suspects`` and what they meet are judged."""
        lines = points[segments]
        asked = np.arange(len(segments)) if suspects is None else np.flatnonzero(suspects)
        faulty = np.zeros(len(segments), dtype=bool)
        ends = segments[asked]
        strayed = np.zeros(len(points), dtype=bool)
        used = np.unique(ends)
        strayed[used] = ~shapely.contains_xy(
            self.borders.shapes[self.region[used]], *points[used].T
        )
        faulty[asked] = strayed[ends].any(axis=1)
        faulty[asked] |= self.borders.wrongly_crossed(lines[asked], self.region[ends])

        shapes = shapely.linestrings(lines)
        tree = shapely.STRtree(shapes)
        for batch in np.array_split(asked, len(asked) // _QUERY_BATCH + 1):
            rows, columns = tree.query(shapes[batch])
            rows = batch[rows]
            once = rows < columns if suspects is None else (rows < columns) | ~suspects[columns]
            rows, columns = rows[once], columns[once]
            met = _may_meet(points, segments[rows], segments[columns])
            faulty[rows[met]] = faulty[columns[met]] = True
        return faulty

    def is_valid(self) -> bool:
        """Is this surely a fitting?"""
        return (
            bool(np.isfinite(self.points).all())
            and not self.faults(self.points, self.segments).any()
        )

    def drawing(self, clusters: Clusters) -> Drawing:
        """The finished drawing, with pins exactly as they were given."""
        points: list[Point] = [(x, y) for x, y in self.points.tolist()]
        for node, pin in clusters.problem.pins.items():
            points[clusters.number[node]] = pin
        nodes: Sequence[Hashable] = clusters.nodes
        return Drawing(
            tuple(Node(node, *points[vertex]) for vertex, node in enumerate(nodes)),
            tuple(Edge(nodes[p[0]], nodes[p[-1]], tuple(points[v] for v in p)) for p in self.paths),
        )


def _may_meet(points: Floats, first: Indices, second: Indices) -> Flags:
    """May two segments share more than a common end?"""
    common = (first[:, :, None] == second[:, None, :]).any(axis=2)
    joined = common.any(axis=1)
    met = np.zeros(len(first), dtype=bool)
    undecided = np.flatnonzero(~joined)
    for one, other in ((first, second), (second, first)):
        line, ends = points[one[undecided]], points[other[undecided]]
        undecided = undecided[sure_sides(line, ends[:, 0]) * sure_sides(line, ends[:, 1]) <= 0]
    met[undecided] = True

    joint = np.where(common[joined, 0], first[joined, 0], first[joined, 1])
    a, b = (points[pair[joined].sum(axis=1) - joint] - points[joint] for pair in (first, second))
    turn, along = a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0], (a * b).sum(axis=1)
    # Segments with a common end overlap only if they leave it the same way, up to rounding.
    met[joined] = np.abs(turn) <= 1e-14 * along
    return met
