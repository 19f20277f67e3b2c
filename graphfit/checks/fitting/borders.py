"""The doors that proofs speak of, found in the polygons with none of the solvers' code."""

from collections.abc import Hashable, Iterable
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from graphfit.geometry.areas import Area, Corner
from graphfit.geometry.contacts import SegmentIndex
from graphfit.geometry.predicates import ExactPoint, exact, orientation
from graphfit.models.problems.fitting import FitProblem

# Up to this many pairs of sides, trying them all is quicker than asking an index.
_MOST_PAIRS_TRIED = 400


class Piece(NamedTuple):
    """What a side of one region, which is on its left, shares with a side of another."""

    start: Corner
    end: Corner
    left_side: int
    right_side: int


class Borders:
    """The common borders of a problem's regions, each worked out when it is first needed."""

    def __init__(self, problem: FitProblem) -> None:
        self._problem, self._areas = problem, problem.map.areas
        self._shared: dict[tuple[int, int], list[Piece]] = {}
        self._indexes: dict[int, SegmentIndex] = {}

    def door(self, source: Hashable, target: Hashable) -> list[Piece]:
        """The border between two nodes' regions, with that of ``source`` on its left."""
        return self._between(self._problem.region_of[source], self._problem.region_of[target])

    def span(self, source: Hashable, target: Hashable) -> tuple[ExactPoint, ExactPoint] | None:
        """A segment that a straight edge through the door crosses from its left, at no end."""
        if not (pieces := self.door(source, target)):
            return None
        a, b = pieces[0].start, pieces[0].end
        corners = [corner for piece in pieces for corner in (piece.start, piece.end)]
        if any(orientation(a, b, corner) for corner in corners[2:]):
            return None
        # Along one line, the order of coordinates is the order on the line.
        if any((piece.start < piece.end) != (a < b) for piece in pieces):
            return None
        corners.sort(reverse=b < a)
        return exact(corners[0]), exact(corners[-1])

    def joined_parts(self, source: Hashable, target: Hashable) -> set[tuple[int, int]]:
        """The pairs of parts of their regions between which an edge could be fitted."""
        left, right = self._problem.area_of(source), self._problem.area_of(target)
        if self._problem.region_of[source] == self._problem.region_of[target]:
            return {(part, part) for part in range(len(left.rings))}
        return {
            (int(left.part_of_side[piece.left_side]), int(right.part_of_side[piece.right_side]))
            for piece in self.door(source, target)
        }

    def reachable_parts(self, node: Hashable) -> list[int]:
        """The parts of a node's region from which each of its edges has a door to leave by."""
        parts = set(range(len(self._problem.area_of(node).rings)))
        for other in self._problem.neighbours[node]:
            parts &= {part for part, _ in self.joined_parts(node, other)}
        return sorted(parts)

    def forced_order(self, region: int, others: Iterable[int]) -> list[int] | None:
        """These neighbours as a walk around the region meets them.

        None unless each door is one unbroken line, which both its regions then see in opposite
        orders, and all are on one ring.
        """
        area, doors = self._areas[region], {other: self._between(region, other) for other in others}
        if len({ring_of(area, piece.left_side) for door in doors.values() for piece in door}) > 1:
            return None
        for door in doors.values():
            # On a simple ring, each unbroken run has one start that no piece leads to.
            if len({piece.start for piece in door} - {piece.end for piece in door}) > 1:
                return None
        return sorted(doors, key=lambda other: _place_on_border(area, doors[other][0]))

    def _between(self, left: int, right: int) -> list[Piece]:
        if (left, right) not in self._shared:
            self._shared[left, right] = pieces = []
            for own, other in self._near_sides(left, right) if left != right else ():
                (a, b), (c, d) = self._areas[left].side(own), self._areas[right].side(other)
                low, high = max(min(a, b), min(c, d)), min(max(a, b), max(c, d))
                if low < high and orientation(a, b, c) == orientation(a, b, d) == 0:
                    start, end = (low, high) if a < b else (high, low)
                    pieces.append(Piece(start, end, own, other))
        return self._shared[left, right]

    def _near_sides(self, left: int, right: int) -> Iterable[tuple[int, int]]:
        own, other = self._areas[left].sides, self._areas[right].sides
        if len(own) * len(other) <= _MOST_PAIRS_TRIED:
            return product(range(len(own)), range(len(other)))
        (x0, y0, x1, y1), (u0, v0, u1, v1) = (self._areas[r].shape.bounds for r in (left, right))
        if x1 < u0 or u1 < x0 or y1 < v0 or v1 < y0:
            return ()
        if right not in self._indexes:
            self._indexes[right] = SegmentIndex(other)
        return self._indexes[right].contacts(own)


def ring_of(area: Area, side: int) -> tuple[int, int]:
    """The part and the ring that a side lies on. Ring 0 is the outer one."""
    for part, rings in enumerate(area.rings):
        for number, ring in enumerate(rings):
            side -= len(ring) - 1
            if side < 0:
                return part, number
    raise IndexError(side)


def _place_on_border(area: Area, piece: Piece) -> tuple[int, Fraction]:
    """Sorts pieces in the order of a walk along the rings, with the area on its left."""
    (ax, ay), (x, y) = exact(area.side(piece.left_side)[0]), exact(piece.start)
    return piece.left_side, abs(x - ax) + abs(y - ay)
