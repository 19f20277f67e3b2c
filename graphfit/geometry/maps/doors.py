"""Doors: the borders of positive length that two regions share."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import pairwise, starmap
from typing import NamedTuple

import numpy as np

from graphfit.geometry.areas import Area, Corner
from graphfit.geometry.contacts import Floats, Indices, SegmentIndex, sure_sides, twins
from graphfit.geometry.maps.linework import as_complex
from graphfit.geometry.predicates import orientation


class DoorPiece(NamedTuple):
    """A straight piece of a border, with the part and side of the region to its left and right."""

    start: Corner
    end: Corner
    left_part: int
    right_part: int
    left_side: int
    right_side: int


class Borders(NamedTuple):
    """All sides, region by region in ring order, cut where a door begins or ends."""

    sides: Floats
    first: Indices
    """Where each region's sides begin, and where the last one's end."""
    part: Indices
    across: Indices
    """The region on the other side, or -1."""
    across_part: Indices


class Doors(Mapping[tuple[int, int], list[DoorPiece]]):
    """The pieces that each pair ``(i, j)`` of regions shares, with ``i`` on their left.

    Both regions have their inside on the left, so they run along a common border in opposite ways.
    Most such sides have the same two ends, and sorting finds them. The rest are filtered by an
    index and tested exactly for lying on one line. Every piece ends at given corners, so nothing is
    rounded.
    """

    def __init__(self, areas: Sequence[Area]) -> None:
        """The areas must not overlap."""
        self._sides = sides = np.concatenate([area.sides for area in areas])
        counts = np.array([len(area.sides) for area in areas])
        self._owner = owner = np.repeat(np.arange(len(areas)), counts)
        self._part = part = np.concatenate([area.part_of_side for area in areas])
        side = np.arange(len(sides)) - (np.cumsum(counts) - counts)[owner]

        twin = twins(sides)
        whole = np.flatnonzero(twin > np.arange(len(sides)))
        rows, columns, shared = _partly_shared(sides, owner, np.flatnonzero(twin < 0))
        lower, higher = np.append(whole, rows), np.append(twin[whole], columns)
        shared = np.concatenate([sides[whole], shared])
        left, right = np.append(lower, higher), np.append(higher, lower)
        pairs = owner[left] * len(areas) + owner[right]
        order = np.lexsort((np.tile(higher, 2), np.tile(lower, 2), pairs))
        self._left, self._right = left, right = left[order], right[order]
        self._shared = np.concatenate([shared, shared[:, ::-1]])[order]
        self._numbers = np.column_stack([part[left], part[right], side[left], side[right]])

        pairs, firsts = np.unique(pairs[order], return_index=True)
        runs = pairwise([*firsts.tolist(), len(left)])
        keys = (divmod(pair, len(areas)) for pair in pairs.tolist())
        self._runs = dict(zip(keys, starmap(slice, runs), strict=True))
        self._pieces: dict[tuple[int, int], list[DoorPiece]] = {}

    def __getitem__(self, pair: tuple[int, int]) -> list[DoorPiece]:
        # A real map has too many pieces to make an object of each unasked.
        if pair not in self._pieces:
            run = self._runs[pair]
            rows = zip(self._shared[run].tolist(), self._numbers[run].tolist(), strict=True)
            self._pieces[pair] = [DoorPiece(tuple(a), tuple(b), *rest) for (a, b), rest in rows]
        return self._pieces[pair]

    def __contains__(self, pair: object) -> bool:
        return pair in self._runs

    def __iter__(self) -> Iterator[tuple[int, int]]:
        return iter(self._runs)

    def __len__(self) -> int:
        return len(self._runs)

    def shorter_than(self, limit: float) -> list[tuple[int, int, float]]:
        """The pairs of neighbours whose whole door is that short, each with its length."""
        lengths = np.hypot(*(self._shared[:, 1] - self._shared[:, 0]).T)
        short = np.flatnonzero(lengths < limit)
        pairs = np.unique(self._owner[[self._left[short], self._right[short]]], axis=1).T.tolist()
        doors = ((i, j, float(lengths[self._runs[i, j]].sum())) for i, j in pairs if i < j)
        return [door for door in doors if door[2] < limit]

    @cached_property
    def joined_parts(self) -> dict[tuple[int, int], set[tuple[int, int]]]:
        """For each pair of neighbours, the pairs of their parts that share a border."""
        rows = np.column_stack(
            [self._owner[self._left], self._owner[self._right], self._numbers[:, :2]]
        )
        joined: dict[tuple[int, int], set[tuple[int, int]]] = {pair: set() for pair in self}
        for i, j, left, right in rows[np.diff(rows, axis=0, prepend=-1).any(axis=1)].tolist():
            joined[i, j].add((left, right))
        return joined

    @cached_property
    def borders(self) -> Borders:
        """The sides with what lies across them."""
        sides, count = self._sides, len(self._sides)
        steps = sides[:, 1] - sides[:, 0]
        axis = (steps[:, 0] == 0).astype(np.intp)
        sign = np.sign(steps[np.arange(count), axis])
        # A side is cut at its start and at its pieces' ends. Of equal cuts, the last counts.
        side = np.concatenate([np.arange(count), self._left, self._left])
        cuts = np.concatenate([sides[:, 0], self._shared[:, 1], self._shared[:, 0]])
        beyond = np.append(np.full(count + len(self._left), -1), self._right)
        order = np.lexsort((sign[side] * cuts[np.arange(len(side)), axis[side]], side))
        side, cuts, beyond = side[order], cuts[order], beyond[order]
        ends = np.where(
            (side == np.append(side[1:], -1))[:, None], np.roll(cuts, -1, 0), sides[side, 1]
        )
        kept = (cuts != ends).any(axis=1)
        side, beyond = side[kept], beyond[kept]
        return Borders(
            np.stack([cuts[kept], ends[kept]], axis=1),
            np.searchsorted(self._owner[side], np.arange(self._owner[-1] + 2)),
            self._part[side],
            np.where(beyond < 0, -1, self._owner[beyond]),
            np.where(beyond < 0, -1, self._part[beyond]),
        )


def _partly_shared(
    sides: Floats, owner: Indices, single: Indices
) -> tuple[Indices, Indices, Floats]:
    """The pairs among these sides that overlap, the lower region first, and what they share."""
    index = SegmentIndex(sides[single])
    # Complex numbers are ordered by x and then y, which along one line is the order on the line.
    ends = as_complex(sides)
    lows, highs = ends.min(axis=1), ends.max(axis=1)
    found = [np.zeros((2, 0), dtype=np.intp)]
    for rows, columns in index.contact_batches(index.segments):
        rows, columns = single[rows], single[columns]
        wanted = (owner[rows] < owner[columns]) & (lows[rows] < highs[columns])
        wanted &= lows[columns] < highs[rows]
        rows, columns = rows[wanted], columns[wanted]
        for end in (0, 1):
            wanted = sure_sides(sides[rows], sides[columns, end]) == 0
            rows, columns = rows[wanted], columns[wanted]
        corners = np.hstack([sides[rows], sides[columns]])
        in_line = (np.ptp(corners, axis=1) == 0).any(axis=1)
        for pair in np.flatnonzero(~in_line).tolist():
            a, b, c, d = corners[pair].tolist()
            in_line[pair] = orientation(a, b, c) == orientation(a, b, d) == 0
        found.append(np.array([rows[in_line], columns[in_line]]))
    rows, columns = np.hstack(found)
    low, high = np.maximum(lows[rows], lows[columns]), np.minimum(highs[rows], highs[columns])
    shared = np.where(ends[rows, 0] == lows[rows], [low, high], [high, low]).T
    return rows, columns, np.stack([shared.real, shared.imag], axis=-1)


def straight_door(pieces: Sequence[DoorPiece]) -> tuple[Corner, Corner] | None:
    """The outermost ends of pieces that all run one way along one line; otherwise None."""
    if not pieces:
        return None
    a, b = pieces[0].start, pieces[0].end
    if len(pieces) == 1:
        return a, b
    for start, end, *_ in pieces[1:]:
        if (start < end) != (a < b) or orientation(a, b, start) or orientation(a, b, end):
            return None
    ends = [corner for piece in pieces for corner in (piece.start, piece.end)]
    return (min(ends), max(ends)) if a < b else (max(ends), min(ends))
