"""Cutting a polygon with obstacles into trapezoids, by a sweep in exact arithmetic.

Trapezoids are convex, so a path through their middles is free however thin the polygon is.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import count
from typing import NamedTuple, TypeAlias

from graphfit.geometry.areas import Part, sides_of
from graphfit.geometry.predicates import Number, Point, Segment, plainest

Rational: TypeAlias = int | Fraction
Place: TypeAlias = tuple[Rational, Rational]
"""A point in a ``Frame``."""

# A strong shear keeps the trapezoids between upright sides wide. With large numbers that have no
# common factor, two corners seldom get the same x.
_LEAST_LEAN = 400_009
_STRETCH = 1_000_003
# Exact middles on a grid would line up with corners, to within rounding.
_ABOUT_HALF = Fraction(491, 1009)


class Frame:
    """Coordinates in which the doubles among some points are integers, and no two share an x.

    Each ``variant`` has a shear of its own, so points found in one do not line up in the next.
    """

    def __init__(self, points: Iterable[Point], variant: int = 0) -> None:
        # A step of an irregular share of the range spreads the variants over it.
        self._lean = _LEAST_LEAN + (1 + variant) * 218_025 % _LEAST_LEAN
        distinct = set(points)
        doubles = (value for point in distinct for value in point if isinstance(value, float))
        self._scale = max((value.as_integer_ratio()[1] for value in doubles), default=1)
        scaled = {point: (self._scaled(point[0]), self._scaled(point[1])) for point in distinct}
        for stretch in count(_STRETCH):
            self._stretch = stretch
            self.places: dict[Point, Place] = {
                point: (stretch * x + self._lean * y, y) for point, (x, y) in scaled.items()
            }
            if len({x for x, _ in self.places.values()}) == len(distinct):
                break

    def point(self, place: Place) -> Point:
        """The point at a place."""
        x, y = Fraction(place[0] - self._lean * place[1], self._stretch), Fraction(place[1])
        return plainest(x / self._scale), plainest(y / self._scale)

    def _scaled(self, value: Number) -> Rational:
        top, bottom = value.as_integer_ratio()
        whole, rest = divmod(top * self._scale, bottom)
        return Fraction(top * self._scale, bottom) if rest else whole


class _Line(NamedTuple):
    """A side or an obstacle, from left to right. ``side`` is -1 for an obstacle."""

    left: Place
    right: Place
    inside_above: bool
    side: int

    def height(self, x: Rational) -> Fraction:
        (x0, y0), (x1, y1) = self.left, self.right
        return y0 + Fraction((x - x0) * (y1 - y0), x1 - x0)

    def excess(self, place: Place) -> Rational:
        """Positive if the line is above the place, and 0 if it runs through it."""
        (x0, y0), (x1, y1) = self.left, self.right
        return (y1 - y0) * (place[0] - x0) - (x1 - x0) * (place[1] - y0)


class Opening(NamedTuple):
    """The upright side between two trapezoids, from a corner to the line above or below it."""

    corner: Place
    line: _Line

    @property
    def middle(self) -> Place:
        """A point of the opening."""
        x, y = self.corner
        return x, y + (self.line.height(x) - y) * _ABOUT_HALF


@dataclass(eq=False, slots=True)
class Trapezoid:
    """The free space between two lines, from ``left`` to ``right``."""

    floor: _Line
    ceiling: _Line
    left: Rational
    right: Rational
    beside: list[tuple["Trapezoid", Opening]] = field(default_factory=list)

    def at(self, x: Rational) -> Place:
        """The point about halfway up."""
        low = self.floor.height(x)
        return x, low + (self.ceiling.height(x) - low) * _ABOUT_HALF

    @property
    def middle(self) -> Place:
        """A point strictly inside."""
        return self.at(self.left + (self.right - self.left) * _ABOUT_HALF)


class Trapezoids:
    """The inside of ``sides``, which have it on their left, cut up around ``obstacles``.

    Segments may touch but not cross. ``frame`` must know their ends, and ``origin``. An upright
    line sweeps from left to right, and holds the segments that it crosses in order. No two corners
    share an x, so each ends the trapezoids that touch it and begins new ones. At most two pairs of
    them are neighbours: those above the corner, and those below it.

    Attributes
    ----------
    along
        The trapezoids on each side, by its position in ``sides``.
    at_origin
        The trapezoids that touch the point ``origin``.
    """

    def __init__(
        self, frame: Frame, sides: Sequence[Segment], obstacles: Sequence[Segment], origin: Point
    ) -> None:
        self.along: dict[int, list[Trapezoid]] = defaultdict(list)
        self.at_origin: list[Trapezoid] = []
        starting: dict[Place, list[_Line]] = {frame.places[origin]: []}
        for number, (start, end) in enumerate([*sides, *obstacles]):
            a, b, is_side = frame.places[start], frame.places[end], number < len(sides)
            line = _Line(min(a, b), max(a, b), a < b or not is_side, number if is_side else -1)
            starting.setdefault(line.left, []).append(line)
            starting.setdefault(line.right, [])
        # The lines that the sweep crosses, upward, and what is open below each and above the last.
        self._lines: list[_Line] = []
        self._open: list[Trapezoid | None] = [None]
        for corner in sorted(starting):
            touching = self._pass(corner, starting[corner])
            if corner == frame.places[origin]:
                self.at_origin = [cell for cell in touching if cell]

    def _pass(self, corner: Place, starting: list[_Line]) -> list[Trapezoid | None]:
        """Close the trapezoids that end at a corner, open those that begin, and give both."""
        lines = self._lines
        low = high = bisect_left(lines, True, key=lambda line: line.excess(corner) >= 0)
        while high < len(lines) and lines[high].excess(corner) == 0:
            high += 1
        onward = starting + [line for line in lines[low:high] if line.right != corner]
        if len(onward) > 1:
            onward.sort(key=lambda line: line.height(corner[0] + 1))
        lines[low:high] = onward
        closed = self._open[low : high + 1]
        opened = [self._opened(gap, corner[0]) for gap in range(low, low + len(onward) + 1)]
        self._open[low : high + 1] = opened
        for cell in filter(None, closed):
            cell.right = corner[0]
        for end in (0, -1):
            before, after = closed[end], opened[end]
            if before and after:
                opening = Opening(corner, before.ceiling if end else before.floor)
                before.beside.append((after, opening))
                after.beside.append((before, opening))
        return closed + opened

    def _opened(self, gap: int, x: Rational) -> Trapezoid | None:
        if gap == 0 or not self._lines[gap - 1].inside_above:
            return None
        cell = Trapezoid(self._lines[gap - 1], self._lines[gap], x, x)
        self.along[cell.floor.side].append(cell)
        self.along[cell.ceiling.side].append(cell)
        return cell


def exact_inner_point(part: Part) -> Point:
    """A point strictly inside a polygon, even if that holds no double."""
    frame = Frame(corner for ring in part for corner in ring)
    cells = Trapezoids(frame, [side for ring in part for side in sides_of(ring)], [], part[0][0])
    return frame.point(cells.at_origin[0].middle)
