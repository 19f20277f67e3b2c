"""The places that names could take, and what each costs, judged by the drawing alone."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely

from graphfit.geometry.contacts import Floats, Indices

# The directions tried around a point. More find more gaps, and the time grows in step.
_DIRECTIONS = 16
# Turning each ring by a multiple of the golden ratio keeps the rings from lining up.
_GOLDEN = 0.618
# The labels, and the pairs of a label and an obstacle, that are priced in one array. Larger
# arrays would leave the cache.
_CHUNK, _PAIRS = 256, 4000
# With more dots than this in reach, no place would be free.
_MOST_RIVALS = 400
# Among more segments than this, no place is clear.
_MOST_SEGMENTS = 300
# In points: by how much another dot must be farther from a name than its own, and how near a name
# may come to any dot.
_CLEARLY_FARTHER = 1.0
_CLEARANCE = 0.6
# The cost of a point of distance from the dot, of lying across an edge, of leaving the region, and
# of being near another dot. Each fault outweighs the distances that are tried without a leader, so
# a name rather moves than has one.
_PER_GAP, _CROSSED, _AWAY, _AMBIGUOUS = 1.3, 12.0, 14.0, 9.0


class Ground(NamedTuple):
    """What is drawn already. A point ``p`` of the data lies at ``p * scale + offset``."""

    scale: Floats
    offset: Floats
    dots: Floats
    """In the data's coordinates, like ``segments``."""
    radii: Floats
    segments: Floats
    reserved: Sequence[Sequence[float]] = ()
    """Boxes that no name may enter."""


class Choices(NamedTuple):
    """A row for each label, and a column for each place. An infinite cost forbids it."""

    centres: Floats
    tips: Floats
    costs: Floats
    crossed: Any


class Candidates:
    """Places around the labels' points, in 16 directions at any distances.

    A place's cost depends on the dots, edges and regions, but not on other names. So all places are
    priced at once in arrays, and only the test against other names is left to the greedy loop.
    """

    def __init__(self, ground: Ground, points: Floats, centred: Any, homes: Any) -> None:
        from scipy.spatial import KDTree  # SciPy is slow to import.

        self._ground, self._centred, self._homes = ground, centred, homes
        self.anchors = points * ground.scale + ground.offset
        # The middle of a region is kept free like a dot, since a leader may have to end there.
        dots = np.vstack([ground.dots, points[centred]])
        number = {dot: index for index, dot in enumerate(map(tuple, ground.dots.tolist()))}
        self._own = np.array([number.get(point, -1) for point in map(tuple, points.tolist())])
        self._own[centred] = np.arange(len(ground.dots), len(dots))
        self._dots = dots * ground.scale + ground.offset
        self._radii = np.append(ground.radii, np.zeros(centred.sum() + 1))
        self._dot_tree = shapely.STRtree(shapely.points(self._dots))
        self._dot_counter = KDTree(self._dots)
        self._segments = ground.segments * ground.scale + ground.offset
        self._line_tree = shapely.STRtree(shapely.linestrings(self._segments))
        self._home_radii = np.nan_to_num(
            np.sqrt(shapely.area(homes) * abs(ground.scale.prod()) / 4)
        )
        shapely.prepare(homes)

    def around(
        self, labels: Indices, halves: Floats, gaps: Sequence[float], *, with_leader: bool
    ) -> Choices:
        """Places at these distances from the dots, which get a leader if ``with_leader``."""
        chunks = [slice(start, start + _CHUNK) for start in range(0, len(labels), _CHUNK)]
        parts = [self._around(labels[part], halves[part], gaps, with_leader) for part in chunks]
        return Choices(*map(np.concatenate, zip(*parts, strict=True)))

    def in_homes(self, centres: Floats) -> Any:
        """For each place, whether its middle is in the region of any label."""
        spots = (centres.reshape(-1, 2) - self._ground.offset) / self._ground.scale
        rows = shapely.STRtree(shapely.points(spots)).query(self._homes, "contains")[1]
        return np.isin(np.arange(len(spots)), rows).reshape(centres.shape[:2])

    def _around(
        self, labels: Indices, halves: Floats, rings: Sequence[float], with_leader: bool
    ) -> Choices:
        """Coordinates are from each label's point."""
        gaps = np.repeat(rings, _DIRECTIONS)
        # Each ring of leaders has directions of its own, to find the lanes between dots.
        turns = (np.arange(len(gaps)) + with_leader * gaps * _GOLDEN) * 2 * np.pi / _DIRECTIONS
        directions = np.c_[np.cos(turns), np.sin(turns)]
        tips = directions * (gaps + self._radii[self._own[labels], None])[..., None]
        # A box touches its tip with a side, or towards the diagonals with a corner.
        centres = tips + halves[:, None] * np.clip(1.5 * directions, -1, 1)
        costs = np.tile(_PER_GAP * gaps, (len(labels), 1))
        inside = self._centred[labels] & (not with_leader)
        if inside.any():
            reach = np.maximum(self._home_radii[labels[inside]], 3 * halves[inside, 1])
            centres[inside] = directions * (gaps / gaps.max() * reach[:, None])[..., None]
            centres[inside, 0], costs[inside, 0] = 0, -_CROSSED / 2
        costs += self._dot_costs(labels, centres, tips, halves, with_leader)
        crossed = self._crossings(labels, centres, halves, np.isfinite(costs).any(axis=1))
        # The first edge under a name harms it most, and beyond three nothing is left to lose.
        costs += _CROSSED * np.log2(1 + np.minimum(crossed, 3))
        anchors = self.anchors[labels, None]
        costs += self._region_costs(labels, centres + anchors, halves, np.isfinite(costs), inside)
        return Choices(centres + anchors, tips + anchors, costs, crossed > 0)

    def _dot_costs(
        self, labels: Indices, centres: Floats, tips: Floats, halves: Floats, with_leader: bool
    ) -> Floats:
        """No place covers a dot. Without a leader, its box and its middle are nearest its own."""
        lengths = np.hypot(*centres.T).T
        # A dot farther than this from a place neither bars it nor makes it unclear.
        margins = halves[:, None] + 2 * np.hypot(*tips.T).T[..., None] * (not with_leader) + 7
        if not with_leader:
            margins = np.maximum(margins, lengths[..., None] + 1)
        reach, anchors = (np.abs(centres) + margins).max(axis=1), self.anchors[labels]
        in_reach = self._dot_counter.query_ball_point(
            anchors, reach.mean(axis=1), return_length=True
        )
        costs = np.zeros(centres.shape[:2])
        costs[in_reach > _MOST_RIVALS] = np.inf
        rows, dots = self._near(self._dot_tree, anchors, reach, in_reach <= _MOST_RIVALS)
        others = dots != self._own[labels[rows]]
        for row, dot, firsts in _chunks(rows[others], dots[others]):
            at, radius = (self._dots[dot] - anchors[row])[:, None], self._radii[dot, None]
            apart = _from_box(at - centres[row], halves[row, None])
            barred = apart < radius + _CLEARANCE
            is_vertex = (dot < len(self._ground.dots))[:, None]
            if with_leader:
                # The name at the end of a leader should not seem to belong to a dot nearby.
                unclear = is_vertex * np.clip((radius + 9 - apart) / 2, 0, 4)
                # A dot that touches the label's own cannot be avoided.
                is_clear = _length(at) > radius + self._radii[self._own[labels[row]], None]
                share = np.clip((at * tips[row]).sum(axis=2) / _length(tips[row]) ** 2, 0, 1)
                passing = _length(at - share[..., None] * tips[row])
                barred |= is_vertex & is_clear & (passing < radius + _CLEARANCE / 2)
            else:
                is_rival = is_vertex & ~self._centred[labels[row], None]
                own = _from_box(centres, halves[:, None])[row]
                barred |= is_rival & (apart < own + _CLEARLY_FARTHER)
                barred |= is_rival & (_length(at - centres[row]) < lengths[row] + 0.5)
                unclear = is_vertex & (apart < 2 * own + 2)
            found = np.where(barred, np.inf, _AMBIGUOUS * unclear)
            costs[row[firsts]] += np.maximum.reduceat(found, firsts)
        return costs

    def _crossings(self, labels: Indices, centres: Floats, halves: Floats, asked: Any) -> Any:
        """How many segments pass through each place: ``occupancy._enters`` for whole arrays."""
        reach, anchors = np.abs(centres).max(axis=1) + halves, self.anchors[labels]
        counts = np.zeros(centres.shape[:2], dtype=np.intp)
        rows, segments = self._near(self._line_tree, anchors, reach, asked)
        is_dense = np.bincount(rows, minlength=len(labels)) > _MOST_SEGMENTS
        counts[is_dense] = 1
        for row, found, firsts in _chunks(rows[~is_dense[rows]], segments[~is_dense[rows]]):
            ends = (self._segments[found] - anchors[row, None]).astype(np.float32)
            (mx, my), (dx, dy) = (((ends[:, 1] + s * ends[:, 0]) / 2).T[..., None] for s in (1, -1))
            hx, hy = halves[row].astype(np.float32).T[..., None]
            x, y = (m - centres[..., i].astype(np.float32)[row] for i, m in enumerate((mx, my)))
            meets = (abs(x) < hx + abs(dx)) & (abs(y) < hy + abs(dy))
            meets &= abs(x * dy - y * dx) < hx * abs(dy) + hy * abs(dx)
            counts[row[firsts]] += np.add.reduceat(meets, firsts, dtype=np.intp)
        return counts

    def _region_costs(
        self, labels: Indices, centres: Floats, halves: Floats, asked: Any, bound: Any
    ) -> Floats:
        """A name is best inside its region. If ``bound``, its middle must be."""
        costs, homes = np.zeros(asked.shape), self._homes[labels]
        rows, columns = np.nonzero(asked & shapely.is_geometry(homes)[:, None])
        # The middle of a name is tested and, unless names are many, both its ends.
        shifts = (0, -0.8, 0.8) if len(self._homes) < 2000 else (0,)
        for shift in shifts:
            probes = centres[rows, columns] + halves[rows] * (shift, 0)
            x, y = ((probes - self._ground.offset) / self._ground.scale).T
            price = np.where(bound[rows] & (shift == 0), np.inf, _AWAY / len(shifts))
            costs[rows, columns] += np.where(shapely.contains_xy(homes[rows], x, y), 0, price)
        return costs

    @staticmethod
    def _near(tree: Any, anchors: Floats, reach: Floats, asked: Any) -> tuple[Indices, Indices]:
        boxes = shapely.box(*(anchors - reach)[asked].T, *(anchors + reach)[asked].T)
        rows, found = tree.query(boxes)
        return np.flatnonzero(asked)[rows], found


def _chunks(rows: Indices, found: Indices) -> Iterator[tuple[Indices, Indices, Indices]]:
    """Sorted pairs in portions that stay in the cache, with the start of each row's run."""
    for start in range(0, len(rows), _PAIRS):
        row = rows[start : start + _PAIRS]
        yield row, found[start : start + _PAIRS], np.flatnonzero(np.diff(row, prepend=-1))


def _length(vectors: Floats) -> Floats:
    lengths: Floats = np.sqrt(vectors[..., 0] ** 2 + vectors[..., 1] ** 2)
    return lengths


def _from_box(offsets: Floats, halves: Floats) -> Floats:
    return _length(np.maximum(np.abs(offsets) - halves, 0))
