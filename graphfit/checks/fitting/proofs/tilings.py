"""Triangles that a certificate says tile an area, and that are verified to."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, TypeAlias

from graphfit.errors import InputError
from graphfit.geometry.areas import Area, Corner, sides_of
from graphfit.geometry.predicates import Point, exact, on_segment, orientation

HalfPlane: TypeAlias = tuple[int, int, int]
"""``(a, b, c)`` stands for ``a x + b y + c > 0``."""


class Sided:
    """Points, and their exact sides of lines."""

    def __init__(self, points: Sequence[Point]) -> None:
        ratios = ((x.as_integer_ratio(), y.as_integer_ratio()) for x, y in map(exact, points))
        self._points = [
            (x * y_scale, y * x_scale, x_scale * y_scale) for (x, x_scale), (y, y_scale) in ratios
        ]
        self._values: dict[HalfPlane, list[int]] = {}

    def signs(self, line: HalfPlane) -> list[int]:
        """1 for each point inside, 0 on the line, and -1 outside."""
        if line not in self._values:
            a, b, c = line
            values = (a * x + b * y + c * w for x, y, w in self._points)
            self._values[line] = [(value > 0) - (value < 0) for value in values]
        return self._values[line]


class Tiling:
    """Triangles that all turn left, and whose edges cancel but for the sides of some parts.

    Their winding numbers then add up to that of the parts, so they cover each point of those once.
    """

    def __init__(self, area: Area, parts: Sequence[int], triangles: Any) -> None:
        starts: list[Corner] = [(x, y) for x, y in area.sides[:, 0].tolist()]
        if any(type(n) is not int or n < 0 for triangle in triangles for n in triangle):
            raise InputError("a triangle must name three corners by their numbers")
        self.outlines = [(starts[a], starts[b], starts[c]) for a, b, c in triangles]
        if any(orientation(*outline) <= 0 for outline in self.outlines):
            raise InputError("a triangle does not turn left")
        number = {corner: index for index, corner in enumerate(starts)}
        self.corners = Sided(starts)
        self.triangles = [tuple(number[corner] for corner in outline) for outline in self.outlines]
        owner = {
            edge: t for t, triangle in enumerate(self.triangles) for edge in sides_of(triangle)
        }
        if len(owner) < 3 * len(self.triangles):
            raise InputError("two triangles overlap")

        self.across: list[list[tuple[int, int, int]]] = [[] for _ in self.triangles]
        """For each triangle, those beside it, with the ends of the diagonal between."""
        rim = defaultdict(set)
        for (a, b), triangle in owner.items():
            if (b, a) in owner:
                self.across[triangle].append((owner[b, a], a, b))
            else:
                rim[a].add(b)
        self.along: dict[int, list[tuple[Corner, Corner, int]]] = defaultdict(list)
        """For each side of the area, the triangles on it with their stretches of it."""
        wanted = set(parts)
        for side, part in enumerate(area.part_of_side.tolist()):
            at, end = area.side(side)
            while part in wanted and at != end:
                onward = [b for b in rim[number[at]] if on_segment(starts[b], at, end)]
                if not onward:
                    raise InputError("the triangles do not cover a side of their region")
                rim[number[at]].remove(onward[0])
                self.along[side].append((at, starts[onward[0]], owner[number[at], onward[0]]))
                at = starts[onward[0]]
        if any(rim.values()):
            raise InputError("the triangles reach beyond their region")

    def holding(self, point: Point) -> int | None:
        """The first triangle that has the point inside or on its rim."""
        holders = (
            number
            for number, outline in enumerate(self.outlines)
            if all(orientation(a, b, point) >= 0 for a, b in sides_of(outline))
        )
        return next(holders, None)
