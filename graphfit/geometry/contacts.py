"""Finding the few pairs of segments that may meet, so that exact tests run only on those."""

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import TypeAlias

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray

from graphfit.geometry.predicates import Point

Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.intp]
Segments: TypeAlias = ArrayLike | Sequence[Sequence[Point]]

_EPSILON = float(np.finfo(np.float64).eps)
# Bounds the pairs in memory at once, and lets a caller stop at the first contact.
_QUERY_BATCH = 1024


def segment_array(segments: Segments) -> Floats:
    """Segments as an array of shape (n, 2, 2), each coordinate the nearest double."""
    if isinstance(segments, list):  # NumPy is slow to find the shape of nested tuples.
        segments = list(chain.from_iterable(chain.from_iterable(segments)))
    return np.asarray(segments, dtype=np.float64).reshape(-1, 2, 2)


def sure_sides(lines: Floats, points: Floats) -> Floats:
    """For each line and point: 1 if surely left, -1 if surely right, 0 if too close to call.

    The error bound allows for coordinates that were themselves rounded from fractions.
    """
    x, y = lines[:, 0, 0], lines[:, 0, 1]
    dx, dy, px, py = lines[:, 1, 0] - x, lines[:, 1, 1] - y, points[:, 0] - x, points[:, 1] - y
    turn, spread = dx * py - dy * px, np.abs(dx) + np.abs(dy) + np.abs(px) + np.abs(py)
    # Too large a bound costs only an exact test, so it is generous. 1e-300 covers underflow.
    rounding = 8 * _EPSILON * (np.abs(x) + np.abs(y) + spread)
    sides: Floats = np.sign(turn) * (np.abs(turn) > rounding * (spread + rounding) + 1e-300)
    return sides


def may_meet(first: Floats, second: Floats) -> Indices:
    """The positions at which neither segment surely lies to one side of the other."""
    near = np.flatnonzero(sure_sides(first, second[:, 0]) * sure_sides(first, second[:, 1]) <= 0)
    first, second = first[near], second[near]
    kept: Indices = near[sure_sides(second, first[:, 0]) * sure_sides(second, first[:, 1]) <= 0]
    return kept


def twins(segments: Floats) -> Indices:
    """For each segment, one that has the same ends the other way round, or -1."""
    forward = (segments[:, 0, 0] < segments[:, 1, 0]) | (
        (segments[:, 0, 0] == segments[:, 1, 0]) & (segments[:, 0, 1] < segments[:, 1, 1])
    )
    ends = np.where(forward[:, None, None], segments, segments[:, ::-1]).reshape(-1, 4)
    order = np.lexsort(ends.T)
    ends, forward = ends[order], forward[order]
    # A pair counts only if no third segment has those ends.
    same = np.concatenate([[False], (ends[1:] == ends[:-1]).all(axis=1), [False]])
    paired = np.flatnonzero(same[1:-1] & ~same[:-2] & ~same[2:] & (forward[1:] != forward[:-1]))
    twin = np.full(len(segments), -1)
    twin[order[paired]], twin[order[paired + 1]] = order[paired + 1], order[paired]
    return twin


class SegmentIndex:
    """A spatial index whose answers include every pair that truly meets."""

    def __init__(self, segments: Segments) -> None:
        self.segments = segment_array(segments)
        self._tree = shapely.STRtree(shapely.linestrings(self.segments))

    def contact_batches(self, queries: Segments) -> Iterator[tuple[Indices, Indices]]:
        """Arrays of query numbers and of the indexed segments that they may meet."""
        asked = segment_array(queries)
        for start in range(0, len(asked), _QUERY_BATCH):
            batch = asked[start : start + _QUERY_BATCH]
            rows, columns = self._tree.query(shapely.linestrings(batch))
            near = may_meet(batch[rows], self.segments[columns])
            rows, columns = rows[near], columns[near]
            order = np.lexsort((columns, rows))
            yield rows[order] + start, columns[order]

    def contacts(self, queries: Segments) -> Iterator[tuple[int, int]]:
        """Pairs (query number, indexed segment) that may meet, in ascending order."""
        for rows, columns in self.contact_batches(queries):
            yield from zip(rows.tolist(), columns.tolist(), strict=True)
