"""Exact predicates on points whose coordinates are integers, doubles or fractions."""

from fractions import Fraction
from math import fabs
from typing import TypeAlias

Number: TypeAlias = int | float | Fraction
Point: TypeAlias = tuple[Number, Number]
Segment: TypeAlias = tuple[Point, Point]
ExactPoint: TypeAlias = tuple[Fraction, Fraction]

# Three times the rounding error of a 2 by 2 determinant of differences of doubles.
_RELATIVE_ERROR = 1e-15
# Below this, products lose digits and the relative bound does not hold.
_UNDERFLOW = 1e-300


def exact(point: Point) -> ExactPoint:
    """The same point in fractions. Arithmetic that mixes a float in would round."""
    return Fraction(point[0]), Fraction(point[1])


def plainest(value: Number) -> Number:
    """A fraction as a double if one equals it; any other number as it is."""
    if isinstance(value, Fraction) and float(value) == value:
        return float(value)
    return value


def orientation(a: Point, b: Point, c: Point) -> int:
    """1 if ``c`` is left of the line from ``a`` to ``b``, -1 if right of it, 0 if on it.

    Doubles decide if the determinant exceeds its possible rounding error, and fractions otherwise.
    The filter is that of Shewchuk, "Adaptive Precision Floating-Point Arithmetic and Fast Robust
    Geometric Predicates".
    """
    (ax, ay), (bx, by), (cx, cy) = a, b, c
    kind = type(ax)
    if kind is type(ay) is type(bx) is type(by) is type(cx) is type(cy):
        left, right = (bx - ax) * (cy - ay), (by - ay) * (cx - ax)
        if not isinstance(ax, float):
            return (left > right) - (left < right)
        if fabs(left - right) > _RELATIVE_ERROR * (fabs(left) + fabs(right)) + _UNDERFLOW:
            return 1 if left > right else -1
        if ((ax == bx or ay == cy) and (ay == by or ax == cx)) or (bx == cx and by == cy):
            return 0
    (ax, ay), (bx, by), (cx, cy) = exact(a), exact(b), exact(c)
    left, right = (bx - ax) * (cy - ay), (by - ay) * (cx - ax)
    return (left > right) - (left < right)


def bearing(origin: Point, point: Point) -> Fraction:
    """A number from 0 to 4 that grows with the direction's angle, counter-clockwise."""
    (x0, y0), (x1, y1) = exact(origin), exact(point)
    share = (x1 - x0) / (abs(x1 - x0) + abs(y1 - y0))
    return 1 - share if y1 > y0 else 3 + share


def on_segment(point: Point, a: Point, b: Point) -> bool:
    """Does the closed segment from ``a`` to ``b`` hold ``point``?"""
    return min(a, b) <= point <= max(a, b) and orientation(a, b, point) == 0


def segments_meet(a: Point, b: Point, c: Point, d: Point) -> bool:
    """Do the closed segments ``ab`` and ``cd`` share a point?"""
    if max(a, b) < min(c, d) or max(c, d) < min(a, b):
        return False
    return (
        orientation(a, b, c) * orientation(a, b, d) <= 0
        and orientation(c, d, a) * orientation(c, d, b) <= 0
    )


def intersection(a: Point, b: Point, c: Point, d: Point) -> tuple[Point, ...]:
    """What the closed segments ``ab`` and ``cd`` share: nothing, a point, or a segment's ends.

    >>> intersection((0, 0), (4, 0), (3, 0), (9, 0))
    ((3, 0), (4, 0))
    """
    if not segments_meet(a, b, c, d):
        return ()
    (ax, ay), (bx, by), (cx, cy), (dx, dy) = exact(a), exact(b), exact(c), exact(d)
    turn = (bx - ax) * (dy - cy) - (by - ay) * (dx - cx)
    if turn == 0:
        low, high = max(min(a, b), min(c, d)), min(max(a, b), max(c, d))
        return (low,) if low == high else (low, high)
    along = ((cx - ax) * (dy - cy) - (cy - ay) * (dx - cx)) / turn
    return ((ax + along * (bx - ax), ay + along * (by - ay)),)


def place(point: Point) -> str:
    """A point as it reads in a message."""
    return f"({float(point[0]):.10g}, {float(point[1]):.10g})"
