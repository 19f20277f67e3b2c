"""Doors: the borders of positive length that two regions share."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from graphfit.geometry.areas import Area, Corner
from graphfit.geometry.contacts import SegmentIndex, sure_sides
from graphfit.geometry.predicates import orientation


class DoorPiece(NamedTuple):
    """A straight piece of a border, with the part and side of the region to its left and right."""

    start: Corner
    end: Corner
    left_part: int
    right_part: int
    left_side: int
    right_side: int

    def reversed(self) -> "DoorPiece":
        """The same piece as the other region sees it."""
        return DoorPiece(
            self.end, self.start, self.right_part, self.left_part, self.right_side, self.left_side
        )


def find_doors(areas: Sequence[Area]) -> dict[tuple[int, int], list[DoorPiece]]:
    """The pieces that each pair ``(i, j)`` shares, with ``i`` on their left; both orders."""
    index = SegmentIndex(np.concatenate([area.sides for area in areas]))
    sides = index.segments
    owner = np.repeat(range(len(areas)), [len(area.sides) for area in areas])
    part = np.concatenate([area.part_of_side for area in areas]).tolist()
    side = [number for area in areas for number in range(len(area.sides))]
    corners = [((ax, ay), (bx, by)) for (ax, ay), (bx, by) in sides.tolist()]
    doors: dict[tuple[int, int], list[DoorPiece]] = defaultdict(list)
    for rows, columns in index.contact_batches(sides):
        wanted = owner[rows] < owner[columns]
        for end in (0, 1):
            wanted &= sure_sides(sides[rows], sides[columns, end]) == 0
        for row, column in zip(rows[wanted].tolist(), columns[wanted].tolist(), strict=True):
            shared = _shared_piece(*corners[row], *corners[column])
            if shared:
                piece = DoorPiece(*shared, part[row], part[column], side[row], side[column])
                left, right = int(owner[row]), int(owner[column])
                doors[left, right].append(piece)
                doors[right, left].append(piece.reversed())
    return dict(sorted(doors.items()))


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
    if (a, b) == (d, c):
        return a, b
    low, high = max(min(a, b), min(c, d)), min(max(a, b), max(c, d))
    if low >= high or orientation(a, b, c) or orientation(a, b, d):
        return None
    return (low, high) if a < b else (high, low)
