"""Open convex polygons cut by lines, in homogeneous integers.

A corner is always the meet of two given lines, so its numbers stay small however many cuts are
made, and nothing is ever rounded.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from math import gcd, lcm
from typing import TypeAlias

from graphfit.geometry.areas import convex_hull, sides_of
from graphfit.geometry.predicates import Point, plainest

Line: TypeAlias = tuple[int, int, int]
"""``(a, b, c)`` stands for the open half-plane ``a x + b y + c > 0``."""
Spot: TypeAlias = tuple[int, int, int]
"""``(x, y, w)`` with ``w > 0`` stands for the point ``(x / w, y / w)``."""


def spot_of(point: Point) -> Spot:
    """A point in homogeneous integers."""
    (x, x_scale), (y, y_scale) = point[0].as_integer_ratio(), point[1].as_integer_ratio()
    if x_scale == y_scale:
        return x, y, x_scale
    w = lcm(x_scale, y_scale)
    return x * (w // x_scale), y * (w // y_scale), w


def point_of(spot: Spot) -> Point:
    """The same point in doubles, or in fractions if doubles cannot carry it."""
    x, y, w = spot
    if spot_of(rounded := (x / w, y / w)) == spot:
        return rounded
    return plainest(Fraction(x, w)), plainest(Fraction(y, w))


def left_of(start: Spot, end: Spot) -> Line:
    """The half-plane to the left of a directed line."""
    (x0, y0, w0), (x1, y1, w1) = start, end
    a, b, c = y0 * w1 - w0 * y1, w0 * x1 - x0 * w1, x0 * y1 - y0 * x1
    divisor = gcd(a, b, c)
    return a // divisor, b // divisor, c // divisor


def value_at(line: Line, spot: Spot) -> int:
    """Positive if the spot is in the half-plane."""
    return line[0] * spot[0] + line[1] * spot[1] + line[2] * spot[2]


class Cell:
    """A non-empty open convex polygon, or a single point.

    Side ``i`` runs from corner ``i`` to the next, along ``lines[i]``. ``tags[i]`` is the number
    that was given with the cut that made it, and 0 for a side of the first polygon.
    """

    __slots__ = ("corners", "lines", "tags")

    def __init__(self, corners: list[Spot], lines: list[Line], tags: list[int]) -> None:
        self.corners, self.lines, self.tags = corners, lines, tags

    @classmethod
    def of(cls, corners: Sequence[Point]) -> "Cell":
        """The cell with these corners, counter-clockwise and no three in line; or of one point."""
        spots = [spot_of(corner) for corner in corners]
        lines = [left_of(a, b) for a, b in sides_of(spots)] if len(spots) > 1 else []
        return cls(spots, lines, [0] * len(lines))

    def holds(self, spot: Spot) -> bool:
        """Is the spot in the cell?"""
        x, y, w = spot
        if not self.lines:
            own_x, own_y, own_w = self.corners[0]
            return x * own_w == own_x * w and y * own_w == own_y * w
        return min([a * x + b * y + c * w for a, b, c in self.lines]) > 0

    def cut(self, line: Line, tag: int = 0) -> "Cell | None":
        """The part of the cell in a half-plane, or None if there is none."""
        a, b, c = line
        corners, lines, tags = self.corners, self.lines, self.tags
        values = [a * x + b * y + c * w for x, y, w in corners]
        if (lowest := min(values)) >= 0:
            return self if any(values) else None
        # Counting on from a corner that is lost, those that survive come in one run.
        count = len(values)
        first = (lost := values.index(lowest)) + 1
        values *= 2
        while values[first] <= 0:
            first += 1
            if first >= lost + count:
                return None
        stop = first + 1
        while values[stop] > 0:
            stop += 1
        sides = [*(lines * 2)[first - 1 : stop], line]
        return Cell(
            [_meet(line, sides[0]), *(corners * 2)[first:stop], _meet(sides[-2], line)],
            sides,
            [*(tags * 2)[first - 1 : stop], tag],
        )

    def blocking_sides(self, line: Line) -> list[int]:
        """At most two sides that alone keep the cell out of a half-plane that it misses.

        They are the sides at the corner nearest to the half-plane, as in the optimum of a linear
        program. One that is parallel to the line suffices alone.
        """
        if not self.lines:
            return []
        values = [(value_at(line, corner), corner[2]) for corner in self.corners]
        best = 0
        for number, (value, w) in enumerate(values):
            if value * values[best][1] > values[best][0] * w:
                best = number
        sides = [(best - 1) % len(values), best]
        for side in sides:
            if self.lines[side][0] * line[1] == self.lines[side][1] * line[0]:
                return [side]
        return sides

    def centre(self) -> Spot:
        """A point well inside: the mean of the corners, rounded no more than the cell allows."""
        corners, count = self.corners, len(self.corners)
        if count == 1:
            return corners[0]
        sum_x = sum_y = 0.0
        for x, y, w in corners:
            sum_x, sum_y = sum_x + x / w, sum_y + y / w
        spot, bits = spot_of((sum_x / count, sum_y / count)), 64
        # The exact mean is inside an open convex cell, so enough bits always end this.
        while not self.holds(spot):
            spot = (
                sum((x << bits) // w for x, _, w in corners) // count,
                sum((y << bits) // w for _, y, w in corners) // count,
                1 << bits,
            )
            bits *= 2
        return spot

    def share_of(self, whole: "Cell") -> float:
        """Roughly what share of another cell's area this one has; 1 if that is a point."""
        return self._area() / total if (total := whole._area()) else 1.0

    def _area(self) -> float:
        (x0, y0), *others = self.outline()
        return sum((a - x0) * (d - y0) - (b - y0) * (c - x0) for (a, b), (c, d) in pairwise(others))

    def outline(self) -> list[tuple[float, float]]:
        """The corners, rounded to doubles."""
        return [(x / w, y / w) for x, y, w in self.corners]


def kernel_point(polygon: Sequence[Point]) -> Point | None:
    """A point that sees all of a counter-clockwise polygon, if there is one.

    Such points form the kernel, which is the meet of the half-planes left of all sides.
    """
    hull = convex_hull(polygon)
    kernel = Cell.of(hull) if len(hull) > 2 and len(set(polygon)) == len(polygon) else None
    for start, end in sides_of([spot_of(corner) for corner in polygon]):
        kernel = kernel and kernel.cut(left_of(start, end))
    return point_of(kernel.centre()) if kernel else None


def _meet(first: Line, second: Line) -> Spot:
    """Where two consecutive sides meet; they turn left, so ``w`` comes out positive."""
    (a0, b0, c0), (a1, b1, c1) = first, second
    return b0 * c1 - c0 * b1, c0 * a1 - a0 * c1, a0 * b1 - b0 * a1
