"""What the proofs about fittings take for granted of a map, worked out apart from the solvers."""

from collections.abc import Hashable, Iterable
from fractions import Fraction

from graphfit.geometry.areas import Area
from graphfit.geometry.contacts import SegmentIndex
from graphfit.geometry.maps.doors import DoorPiece
from graphfit.geometry.maps.map import Map
from graphfit.geometry.predicates import ExactPoint, exact, intersection, orientation
from graphfit.models.problems.fitting import FitProblem


def share_a_border(first: Area, second: Area) -> bool:
    """Do two sides, one of each, have more than a point in common?"""
    pairs = SegmentIndex(second.sides).contacts(first.sides)
    return any(len(intersection(*first.side(i), *second.side(j))) > 1 for i, j in pairs)


def reachable_parts(problem: FitProblem, node: Hashable) -> list[int]:
    """The parts of a node's region from which each of its edges has a door to leave by."""
    home = problem.region_of[node]
    doors = [
        problem.door(node, n) for n in problem.neighbours[node] if problem.region_of[n] != home
    ]
    parts = range(len(problem.area_of(node).rings))
    return [p for p in parts if all(any(piece.left_part == p for piece in d) for d in doors)]


def door_span(pieces: list[DoorPiece]) -> tuple[ExactPoint, ExactPoint] | None:
    """A segment that any straight edge through the door crosses from its left, between its ends."""
    if not pieces:
        return None
    a, b = pieces[0].start, pieces[0].end
    corners = [corner for piece in pieces for corner in (piece.start, piece.end)]
    if any(orientation(a, b, corner) for corner in corners):
        return None
    # Along one line, the order of coordinates is the order on the line.
    if any((piece.start < piece.end) != (a < b) for piece in pieces):
        return None
    corners.sort(reverse=b < a)
    return exact(corners[0]), exact(corners[-1])


def ring_of(area: Area, side: int) -> tuple[int, int]:
    """The part and the ring that a side lies on. Ring 0 is the outer one."""
    for part, rings in enumerate(area.rings):
        for number, ring in enumerate(rings):
            side -= len(ring) - 1
            if side < 0:
                return part, number
    raise IndexError(side)


def place_on_border(area: Area, piece: DoorPiece) -> tuple[int, Fraction]:
    """Sorts pieces in the order of a walk along the rings, with the area on its left."""
    (ax, ay), (x, y) = exact(area.side(piece.left_side)[0]), exact(piece.start)
    return piece.left_side, abs(x - ax) + abs(y - ay)


def forced_order(regions: Map, region: int, others: Iterable[int]) -> list[int] | None:
    """These neighbours as a walk around the region meets them.

    None unless each door is one unbroken line, which both its regions then see in opposite
    orders, and all are on one ring.
    """
    area, doors = regions.areas[region], {other: regions.doors[region, other] for other in others}
    if len({ring_of(area, piece.left_side) for door in doors.values() for piece in door}) > 1:
        return None
    for door in doors.values():
        # On a simple ring, each unbroken run has one start that no piece leads to.
        if len({piece.start for piece in door} - {piece.end for piece in door}) > 1:
            return None
    return sorted(doors, key=lambda other: place_on_border(area, doors[other][0]))
