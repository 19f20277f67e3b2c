"""Doors: the borders of positive length that two regions share."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from graphfit.geometry.areas import Area, Corner
from graphfit.geometry.contacts import (
    Floats,
    Indices,
    SegmentIndex,
    segment_array,
    sure_sides,
    twins,
)
from graphfit.geometry.predicates import orientation


class DoorPiece(NamedTuple):
    """A straight piece of a border, with the part and side of the region to its left and right."""

    start: Corner
    end: Corner
    left_part: int
    right_part: int
    left_side: int
    right_side: int


def find_doors(areas: Sequence[Area]) -> dict[tuple[int, int], list[DoorPiece]]:
    """The pieces that each pair ``(i, j)`` shares, with ``i`` on their left; both orders.

    The areas must not overlap.
    """
    sides = np.concatenate([area.sides for area in areas])
    counts = np.array([len(area.sides) for area in areas])
    owner = np.repeat(np.arange(len(areas)), counts)
    part = np.concatenate([area.part_of_side for area in areas])
    side = np.arange(len(sides)) - (np.cumsum(counts) - counts)[owner]

    twin = twins(sides)
    whole = np.flatnonzero(twin > np.arange(len(sides)))
    rows, columns, shared = _partly_shared(sides, owner, np.flatnonzero(twin < 0))
    lower, higher = np.append(whole, rows), np.append(twin[whole], columns)
    shared = np.concatenate([sides[whole], shared])
    left, right = np.append(lower, higher), np.append(higher, lower)
    order = np.lexsort((np.tile(higher, 2), np.tile(lower, 2), owner[right], owner[left]))
    left, right, shared = (
        left[order],
        right[order],
        np.concatenate([shared, shared[:, ::-1]])[order],
    )

    starts, ends = (zip(*shared[:, end].T.tolist(), strict=True) for end in (0, 1))
    numbers = (column[which].tolist() for column in (part, side) for which in (left, right))
    pieces = list(map(DoorPiece._make, zip(starts, ends, *numbers, strict=True)))
    pairs, firsts = np.unique(owner[left] * len(areas) + owner[right], return_index=True)
    runs = pairwise([*firsts.tolist(), len(pieces)])
    return {
        divmod(pair, len(areas)): pieces[first:stop]
        for pair, (first, stop) in zip(pairs.tolist(), runs, strict=True)
    }


def _partly_shared(
    sides: Floats, owner: Indices, single: Indices
) -> tuple[Indices, Indices, Floats]:
    """The pairs among these sides that overlap, the lower region first, and what they share."""
    index = SegmentIndex(sides[single])
    pairs, pieces = [], []
    for rows, columns in index.contact_batches(index.segments):
        rows, columns = single[rows], single[columns]
        wanted = owner[rows] < owner[columns]
        rows, columns = rows[wanted], columns[wanted]
        for end in (0, 1):
            wanted = sure_sides(sides[rows], sides[columns, end]) == 0
            rows, columns = rows[wanted], columns[wanted]
        ends = np.hstack([sides[rows], sides[columns]]).tolist()
        for row, column, corners in zip(rows.tolist(), columns.tolist(), ends, strict=True):
            if shared := _shared_piece(*map(tuple, corners)):
                pairs.append((row, column))
                pieces.append(shared)
    rows, columns = np.array(pairs, dtype=np.intp).reshape(-1, 2).T
    return rows, columns, segment_array(pieces)


def straight_door(pieces: Sequence[DoorPiece]) -> tuple[Corner, Corner] | None:
    """The outermost ends of pieces that all run one way along one line; otherwise None."""
    if not pieces:
        return None
    a, b = pieces[0].start, pieces[0].end
    for start, end, *_ in pieces[1:]:
        if (start < end) != (a < b) or orientation(a, b, start) or orientation(a, b, end):
            return None
    ends = [corner for piece in pieces for corner in (piece.start, piece.end)]
    return (min(ends), max(ends)) if a < b else (max(ends), min(ends))


def _shared_piece(a: Corner, b: Corner, c: Corner, d: Corner) -> tuple[Corner, Corner] | None:
    low, high = max(min(a, b), min(c, d)), min(max(a, b), max(c, d))
    if low >= high or orientation(a, b, c) or orientation(a, b, d):
        return None
    return (low, high) if a < b else (high, low)
