"""A way from one vertex to another that always exists, in exact arithmetic.

The edges that are drawn at a vertex cut its room into pieces, and each piece still touches the
vertex. So there is a way to every point of every door, wherever the vertices are.

A sweep cuts both rooms into trapezoids, along their borders and the drawn edges. Breadth-first
search from each vertex reaches the door, and the way runs through the middles of the trapezoids and
of the openings between them. Trapezoids are convex, so no step meets anything.
"""

from collections import deque
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from typing import NamedTuple, TypeAlias

from graphfit.geometry.maps.doors import DoorPiece
from graphfit.geometry.maps.trapezoids import (
    Frame,
    Opening,
    Rational,
    Trapezoid,
    Trapezoids,
)
from graphfit.geometry.predicates import Point, Segment, bearing

Waypoint: TypeAlias = Callable[[], Point]
"""Most points of a corridor are never looked at, and fractions are dear."""

_Reach: TypeAlias = dict[Trapezoid, tuple[int, Trapezoid | None, Opening | None]]
"""For each trapezoid that can be reached: in how many steps, from where, and through what."""


class End(NamedTuple):
    """A vertex in its room."""

    point: Point
    sides: Sequence[Segment]
    first_side: int
    """The number that the region gives to the first of ``sides``."""
    obstacles: Sequence[Segment]
    """What is drawn in the room already, cut off at its border."""
    after: Point | None = None
    """If given, the way leaves next after the obstacle to this point, counter-clockwise."""


def corridor(
    source: End, target: End, door: Sequence[DoorPiece], variant: int
) -> tuple[list[Waypoint], list[Waypoint]] | None:
    """The bends of a way in each of the two rooms. Only ``after`` can rule all ways out."""
    ends = source, target
    segments = (segment for end in ends for segment in (*end.sides, *end.obstacles))
    frame = Frame([source.point, target.point, *(point for s in segments for point in s)], variant)
    cells = [Trapezoids(frame, end.sides, end.obstacles, end.point) for end in ends]
    near, far = (_reach(frame, own, end) for own, end in zip(cells, ends, strict=True))

    crossings = []
    for piece in door:
        for first in cells[0].along[piece.left_side - source.first_side]:
            for second in cells[1].along[piece.right_side - target.first_side]:
                left, right = max(first.left, second.left), min(first.right, second.right)
                if left < right and first in near and second in far:
                    steps = near[first][0] + far[second][0]
                    crossings.append((steps, left, right, first, second))
    if not crossings:
        return None
    # A few more steps are worth a much wider place to cross.
    widest = max(right - left for _, left, right, _, _ in crossings)
    _, left, right, first, second = min(
        crossings, key=lambda c: c[0] - 8 * float((c[2] - c[1]) / widest) ** 0.25
    )
    x = Fraction(left + right, 2)
    return _way_back(frame, near, first, x)[::-1], _way_back(frame, far, second, x)


def _reach(frame: Frame, cells: Trapezoids, end: End) -> _Reach:
    starts = cells.at_origin
    if end.after is not None:
        origin = frame.places[end.point]
        mark = bearing(origin, frame.places[end.after])
        starts = [min(starts, key=lambda cell: (bearing(origin, cell.middle) - mark) % 4)]
    reach: _Reach = dict.fromkeys(starts, (0, None, None))
    waiting = deque(starts)
    while waiting:
        cell = waiting.popleft()
        for other, opening in cell.beside:
            if other not in reach:
                reach[other] = reach[cell][0] + 1, cell, opening
                waiting.append(other)
    return reach


def _way_back(frame: Frame, reach: _Reach, cell: Trapezoid, x: Rational) -> list[Waypoint]:
    """From beside the door at ``x`` to the trapezoid at the vertex."""

    def middle(of: Trapezoid | Opening) -> Point:
        return frame.point(of.middle)

    way: list[Waypoint] = [partial(frame.point, cell.at(x))]
    _, before, opening = reach[cell]
    while before and opening:
        way += [partial(middle, opening), partial(middle, before)]
        _, before, opening = reach[before]
    return way
