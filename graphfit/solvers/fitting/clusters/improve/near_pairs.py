"""Which points and segments of a sketch are near enough to push each other away.

A *triple* is a point and the two ends of a segment. In a face that is a triangle or a convex
quadrangle, the triples at its angles are all that can close. Only the segments of other faces, and
those between regions, are looked up in a tree. A pair that is missed does no harm, since every step
is tested for faults.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import shapely
from scipy.spatial import KDTree

from graphfit.geometry.areas import Area
from graphfit.geometry.contacts import Floats, Indices
from graphfit.solvers.fitting.clusters.core.sketch import Flags, Sketch

# A point keeps its nearest segment in each of these directions, which bounds the size of the
# system.
_SECTORS = 6
# A share of the spacing. A border has vertices on one side only, so it pushes from less far.
_BORDER_REACH = 0.75


class Gaps(NamedTuple):
    """For points and segments: the offset from the segment's nearest point, and where that is."""

    offsets: Floats
    lengths: Floats
    shares: Floats


def gaps(places: Floats, triples: Indices) -> Gaps:
    """The gap of each triple, which is a point and the two ends of a segment."""
    flat = np.ascontiguousarray(places).view(np.complex128).ravel()
    start = flat[triples[:, 1]]
    along, offset = flat[triples[:, 2]] - start, flat[triples[:, 0]] - start
    shares = np.clip((offset / np.where(along == 0, np.inf, along)).real, 0, 1)
    offset -= shares * along
    return Gaps(offset.view(np.float64).reshape(-1, 2), np.abs(offset), shares)


class NearPairs:
    """Finds the triples that matter. Places are a sketch's points, then the corners of rooms.

    A point's room is its region, unless ``rooms`` gives it a smaller one.
    """

    def __init__(self, sketch: Sketch, rooms: Mapping[int, Area], spacing: Floats) -> None:
        regions, count = sketch.borders.map, len(sketch.points)
        self._sketch, self._spacing = sketch, spacing
        smaller = {area: len(regions) + i for i, area in enumerate(dict.fromkeys(rooms.values()))}
        areas = [*regions.areas, *smaller]
        self._room = sketch.region.copy()
        self._room[list(rooms)] = [smaller[area] for area in rooms.values()]
        self._room_shapes = np.array([area.shape for area in areas], dtype=object)
        shapely.prepare(self._room_shapes)
        sides = np.concatenate([area.sides for area in areas])
        self.corners: Floats = sides.reshape(-1, 2)
        self._side_ends = count + np.arange(2 * len(sides)).reshape(-1, 2)
        self._side_room = np.repeat(range(len(areas)), [len(area.sides) for area in areas])
        self._side_tree = shapely.STRtree(shapely.linestrings(sides))
        self._corner_tree = shapely.STRtree(shapely.points(sides[:, 0]))

        within_door = {}
        for (region, other), pieces in regions.doors.items():
            for corner in {piece.start for piece in pieces} & {piece.end for piece in pieces}:
                within_door[region, *corner] = other
        keys = zip(self._side_room.tolist(), *sides[:, 0].T.tolist(), strict=True)
        self._door_around = np.array([within_door.get(key, -1) for key in keys])
        ends = sketch.region[sketch.segments]
        convex = np.array([area.is_convex for area in regions.areas])
        self._between: Flags = ends[:, 0] != ends[:, 1]
        self._cornered = np.flatnonzero(self._between | ~convex[ends[:, 0]])

    def strays(self, points: Floats) -> Flags:
        """The points that have left their rooms."""
        inside: Flags = shapely.contains_xy(self._room_shapes[self._room], *points.T)
        return ~inside

    def triples(self, points: Floats, moving: Flags) -> tuple[Indices, Floats]:
        """Each near point and segment, and the distance from which they are content."""
        places, segments = np.concatenate([points, self.corners]), self._sketch.segments
        proper = segments[segments[:, 0] != segments[:, 1]]
        beside, exposed = _around_corners(points, proper)
        exposed = (
            np.append(exposed, np.ones(len(segments) - len(proper), dtype=bool)) | self._between
        )
        awake = np.isin(self._sketch.region[segments], self._sketch.region[moving]).any(axis=1)
        exposed &= awake
        among = np.concatenate(
            [beside, proper[:, [0, 1, 1]], self._across_faces(points, segments[exposed])]
        )
        walls = self._to_sides(places, np.unique(segments[exposed]))
        corners = self._to_corners(places, self._cornered[exposed[self._cornered]])
        reaches = (
            self._spacing[among].min(axis=1),
            _BORDER_REACH * self._spacing[walls[:, 0]],
            _BORDER_REACH * self._spacing[corners[:, 1:]].min(axis=1),
        )
        triples = np.concatenate([among, walls, corners])
        live = np.append(moving, np.zeros(len(self.corners), dtype=bool))[triples].any(axis=1)
        return triples[live], np.concatenate(reaches)[live]

    def _across_faces(self, points: Floats, segments: Indices) -> Indices:
        vertices = np.unique(segments)
        if not len(vertices):
            return np.zeros((0, 3), dtype=int)
        # In a cluster that is still a dot, everything is within reach; the nearest are enough.
        crowded = KDTree(points[vertices]).query(points[vertices], [min(5, len(vertices))])[0][:, 0]
        radius = np.minimum(self._spacing[vertices], 1.5 * crowded)
        tree = shapely.STRtree(shapely.linestrings(points[segments]))
        rows, columns = tree.query(_boxes(points[vertices, None], radius))
        triples = np.column_stack([vertices[rows], segments[columns]])
        return _nearest_each_way(points, triples[(triples[:, 1:] != triples[:, :1]).all(axis=1)])

    def _to_sides(self, places: Floats, vertices: Indices) -> Indices:
        boxes = _boxes(places[vertices, None], _BORDER_REACH * self._spacing[vertices])
        rows, columns = self._side_tree.query(boxes)
        own = self._room[vertices[rows]] == self._side_room[columns]
        triples = np.column_stack([vertices[rows[own]], self._side_ends[columns[own]]])
        return _nearest_each_way(places, triples)

    def _to_corners(self, places: Floats, numbers: Indices) -> Indices:
        segments = self._sketch.segments[numbers]
        boxes = _boxes(places[segments], self._spacing[segments].min(axis=1) / 2)
        rows, columns = self._corner_tree.query(boxes)
        regions = self._sketch.region[segments[rows]]
        walled = (regions == self._side_room[columns, None]).any(axis=1)
        walled &= (regions != self._door_around[columns, None]).all(axis=1)
        rows, columns = rows[walled], columns[walled]
        triples = np.column_stack([self._side_ends[columns, 0], segments[rows]])
        gap, along = gaps(places, triples), places[triples[:, 2]] - places[triples[:, 1]]
        on_left = along[:, 0] * gap.offsets[:, 1] > along[:, 1] * gap.offsets[:, 0]
        alongside = (gap.shares > 0) & (gap.shares < 1)
        buckets = 4 * rows + 2 * on_left + (gap.shares > 0.5)
        return triples[alongside][_least_of_each(buckets[alongside], gap.lengths[alongside])]


def _around_corners(points: Floats, segments: Indices) -> tuple[Indices, Flags]:
    """The triples at each angle, and the segments on a face that those do not wholly cover."""
    tail, head = segments.ravel(), segments[:, ::-1].ravel()
    steps = points[head] - points[tail]
    order = np.lexsort((np.arctan2(steps[:, 1], steps[:, 0]), tail))
    first, stop = (np.searchsorted(tail[order], tail[order], side) for side in ("left", "right"))
    following = np.arange(1, len(order) + 1)
    after = np.empty_like(order)
    after[order] = order[np.where(following < stop, following, first)]
    darts = np.arange(len(tail))
    sharp = steps[:, 0] * steps[after, 1] > steps[:, 1] * steps[after, 0]
    onward = after[darts ^ 1]
    second = onward[onward]
    convex = sharp[darts ^ 1] & sharp[onward ^ 1]
    in_triangle = (onward[second] == darts) & convex
    in_quadrangle = (second[second] == darts) & convex & convex[second]
    # In a triangle each vertex faces one side, which one of its two angles already gives.
    both_ways = sharp & ~in_triangle[darts ^ 1]
    triples = np.concatenate(
        [
            np.column_stack([head, tail, head[after]])[sharp],
            np.column_stack([head[after], tail, head])[both_ways],
        ]
    )
    return triples, ~(in_triangle | in_quadrangle).reshape(-1, 2).all(axis=1)


def _nearest_each_way(places: Floats, triples: Indices) -> Indices:
    gap = gaps(places, triples)
    # The offset is a little over a half, so that horizontal gaps do not lie on the rim of a sector.
    turns = np.arctan2(gap.offsets[:, 1], gap.offsets[:, 0]) / (2 * np.pi) + 0.52
    buckets = _SECTORS * triples[:, 0] + (turns * _SECTORS).astype(int) % _SECTORS
    return triples[_least_of_each(buckets, gap.lengths)]


def _least_of_each(buckets: Indices, values: Floats) -> Indices:
    """For each bucket, the index of one entry with its least value."""
    least = np.full(buckets.max(initial=0) + 1, np.inf)
    np.minimum.at(least, buckets, values)
    winners = np.flatnonzero(values == least[buckets])
    return winners[np.unique(buckets[winners], return_index=True)[1]]


def _boxes(groups: Floats, margins: Floats) -> np.ndarray:
    low, high = groups.min(axis=1) - margins[:, None], groups.max(axis=1) + margins[:, None]
    return np.asarray(shapely.box(*low.T, *high.T))
