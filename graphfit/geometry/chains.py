"""An index over sides in ring order, for asking what lies near a segment in just one region."""

from itertools import count

import numpy as np

from graphfit.geometry.contacts import Floats, Indices

# Boxes in each box: more mean fewer rounds of NumPy calls, but more tests in each round.
_FAN = 6
# Segments that descend together, which bounds the memory.
_BATCH = 4096


class ChainIndex:
    """Boxes around runs of consecutive sides, and around runs of those.

    A long segment passes few such boxes, though its own box may hold most of a border.
    """

    def __init__(self, sides: Floats) -> None:
        low, high = np.minimum(sides[:, 0], sides[:, 1]), np.maximum(sides[:, 0], sides[:, 1])
        # Some dozens of roundings of the largest coordinate, so that no box is missed.
        self._rounding = 1e-14 * max(-low.min(), high.max())
        self._levels = [(low, high)]
        while len(low) > 1:
            runs = np.arange(0, len(low), _FAN)
            low, high = np.minimum.reduceat(low, runs), np.maximum.reduceat(high, runs)
            self._levels.append((low, high))

    def near(
        self, segments: Floats, first: Indices, stop: Indices, reach: float = 0.0
    ) -> tuple[Indices, Indices]:
        """Pairs of a segment and a side from its ``first`` to its ``stop``, in ascending order.

        They include all that are at most ``reach`` apart.
        """
        batches = np.array_split(np.arange(len(segments)), len(segments) // _BATCH + 1)
        rows, sides = zip(
            *(self._descend(rows, segments, first, stop, reach) for rows in batches), strict=True
        )
        return np.concatenate(rows), np.concatenate(sides)

    def _descend(
        self, rows: Indices, segments: Floats, first: Indices, stop: Indices, reach: float
    ) -> tuple[Indices, Indices]:
        # Boxes that are larger than the longest run would rule out nothing.
        """The pairs for some of the segments, from the large boxes down to single sides.

        Each level keeps the pairs of a segment and a box that no separating axis parts: neither x,
        nor y, nor the segment's normal.
        """
        longest = (stop[rows] - first[rows]).max(initial=1)
        top = next(level for level in count() if _FAN ** (level + 1) >= longest)
        lowest, highest = np.zeros_like(rows), np.full_like(rows, len(self._levels[top][0]))
        for level in range(top, -1, -1):
            begin = np.maximum(lowest, first[rows] // _FAN**level)
            counts = np.minimum(highest, (stop[rows] - 1) // _FAN**level + 1) - begin
            rows = np.repeat(rows, counts)
            boxes = np.arange(len(rows)) + np.repeat(begin - np.cumsum(counts) + counts, counts)
            low, high = (corners[boxes] for corners in self._levels[level])
            start, end = segments[rows, 0], segments[rows, 1]
            dx, dy = (end - start).T / 2
            x, y = ((low + high) - (start + end)).T / 2
            width, height = (high - low).T / 2 + (reach + self._rounding)
            run, rise = np.abs(dx), np.abs(dy)
            slack = self._rounding * (width + height + run + rise)
            near = (np.abs(x) <= width + run) & (np.abs(y) <= height + rise)
            near &= np.abs(dx * y - dy * x) <= run * height + rise * width + slack
            rows, boxes = rows[near], boxes[near]
            lowest, highest = boxes * _FAN, boxes * _FAN + _FAN
        return rows, boxes
