"""Why a segment fails: a convex window around it, inside which no way joins its ends.

A bottleneck search over the triangles finds the way from end to end that strays least from the
segment. The corner at which it strays most is the *obstacle*. A half-plane through that corner
holds the segment and shuts this way; if another way passes on the other side, a second half-plane
shuts that. The search runs in doubles and only proposes windows. The model floods each one exactly,
and keeps it only if it does part the ends.
"""

import heapq
import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from graphfit.geometry.cells import Cell, Line, Spot, left_of, value_at
from graphfit.geometry.rationals import middle_slope, simplest_between
from graphfit.solvers.fitting.barrier_model.meshes import Mesh, Passage, Window, opposite

# Slopes are measured from an axis within 45 degrees of the segment. Steeper ones are cut off here,
# which keeps them finite and their fractions short.
_STEEPEST = Fraction(64)
# The corners looked at for a tangent, and the tangents kept. Each one kept costs a flood or two.
_NEAREST = 12
_TANGENTS = 2


class End(NamedTuple):
    """An end of a segment, and the triangle that holds it."""

    spot: Spot
    mesh: Mesh
    triangle: int


class Obstacle(NamedTuple):
    """A corner that the segment would have to pass on the other side. ``side`` 1 is its left."""

    corner: Spot
    side: int


def passes(passage: Passage, start: End, end: End) -> bool:
    """Does the segment stay inside, pass the door at most once, and miss all corners?"""
    a, b, c = left_of(start.spot, end.spot) if start.spot != end.spot else (0, 0, 0)
    mesh, triangle = start.mesh, start.triangle
    while mesh is not end.mesh or triangle != end.triangle:
        for gate in passage.gates(mesh, triangle):
            (x0, y0, w0), (x1, y1, w1) = gate.left, gate.right
            if a * x0 + b * y0 + c * w0 > 0 > a * x1 + b * y1 + c * w1:
                mesh, triangle = gate.mesh, gate.triangle
                break
        else:
            return False
    return True


def obstacle(
    passage: Passage, start: End, end: End, beside: Obstacle | None = None
) -> Obstacle | None:
    """The corner at which a strip around the segment, as it widens, first holds a way.

    With ``beside``, the strip stops short of that corner and widens only on its other side.
    """
    a, b, c = left_of(start.spot, end.spot)
    size = max(abs(a), abs(b))

    def offset(spot: Spot) -> float:
        return (a * spot[0] + b * spot[1] + c * spot[2]) / (size * spot[2])

    shut = offset(beside.corner) if beside else 0.0
    waiting: list[tuple[float, int, Mesh, int, Obstacle | None]] = [
        (-math.inf, 0, start.mesh, start.triangle, None)
    ]
    seen = {(start.mesh, start.triangle)}
    count = 0
    while waiting:
        width, _, mesh, triangle, worst = heapq.heappop(waiting)
        if mesh is end.mesh and triangle == end.triangle:
            return worst
        seen.add((mesh, triangle))
        for gate in passage.gates(mesh, triangle):
            if (gate.mesh, gate.triangle) in seen:
                continue
            left, right = offset(gate.left), offset(gate.right)
            low, high = (left, right) if left < right else (right, left)
            if beside and (low >= shut if beside.side > 0 else high <= shut):
                continue
            side = -beside.side if beside else 1 if low + high > 0 else -1
            needed, count = low if side > 0 else -high, count - 1
            if needed > width:
                corner = gate.left if left == side * needed else gate.right
                heapq.heappush(waiting, (needed, count, *gate[:2], Obstacle(corner, side)))
            else:
                heapq.heappush(waiting, (width, count, *gate[:2], worst))
    return None


def windows(
    passage: Passage, start: End, end: End, cells: Sequence[Cell | None], *, tangents: bool
) -> Iterator[Window]:
    """Windows that hold the segment and may part its ends, the most telling first.

    ``cells`` are where each end is known to lie, if that is known closely. With ``tangents``, lines
    that the segment crosses are tried too.
    """
    first = obstacle(passage, start, end)
    if first is None:
        yield Window()
        return
    if value_at(left_of(start.spot, end.spot), first.corner) == 0:
        return
    turned, level = _turned(first, start, end, cells), _level(first, start, end)
    crossed = _tangents(passage, first, start, end) if tangents else []
    yield from (Window((), line) for line in crossed)
    yield Window((turned,))
    yield Window((level,))
    others: list[tuple[Line, ...]] = [(), (), ()]
    if second := obstacle(passage, start, end, first):
        if value_at(left_of(start.spot, end.spot), second.corner) * second.side <= 0:
            return
        others = [(_turned(second, start, end, cells),), (_level(second, start, end),)]
        others.append((_level(second, start, end, halfway=True),))
        yield from (Window(others[0], line) for line in crossed)
    yield Window((turned, *others[0]))
    yield Window((level, *others[1]))
    # Rounding may have taken the wrong one of two corners that are nearly as far out.
    yield Window((_level(first, start, end, halfway=True), *others[2]))


def _tangents(passage: Passage, first: Obstacle, start: End, end: End) -> list[Line]:
    """Lines through the corner and another, nearest to the segment's direction, that it crosses.

    Between two corners that must be passed on different sides, no finite number of plain windows
    reaches such a line.
    """
    meshes = passage.first, passage.second
    corners = np.concatenate([mesh.spots.rounded for mesh in meshes]).view(complex).ravel()
    p, q, c = (complex(x / w, y / w) for x, y, w in (start.spot, end.spot, first.corner))
    ways = (corners - c) / (q - p)
    with np.errstate(all="ignore"):
        turns = np.abs(ways.imag / ways.real)
    along = ((corners - p) / (q - p)).real
    lines: dict[Line, None] = {}
    for k in np.argsort(np.where((along > 0) & (along < 1), turns, np.inf))[:_NEAREST].tolist():
        size = len(meshes[0].corners)
        other = meshes[0].spots.exact[k] if k < size else meshes[1].spots.exact[k - size]
        if other != first.corner:
            line = left_of(first.corner, other)
            before, after = value_at(line, start.spot), value_at(line, end.spot)
            if before > 0 > after or before < 0 < after:
                lines[line if before > 0 else opposite(line)] = None
    return list(lines)[:_TANGENTS]


def _level(corner: Obstacle, start: End, end: End, *, halfway: bool = False) -> Line:
    """The segment's side of the parallel through a corner."""
    a, b, c = (-corner.side * value for value in left_of(start.spot, end.spot))
    x, y, w = corner.corner
    if halfway:
        return _reduced(2 * a * w, 2 * b * w, c * w - a * x - b * y)
    return _reduced(a * w, b * w, -a * x - b * y)


def _turned(obstacle: Obstacle, start: End, end: End, cells: Sequence[Cell | None]) -> Line:
    """The segment's side of a simple line through a corner, tangent to an end's cell if it can be.

    Such a tangent is a deduction, and only it closes a case whose near-fittings just touch.
    """
    (x, y, w), side = obstacle
    a, b, _ = left_of(start.spot, end.spot)
    ax, ay = start.mesh.axis
    ux, uy = max(((ax, ay), (-ay, ax), (-ax, -ay), (ay, -ax)), key=lambda u: u[0] * b - u[1] * a)

    def slope(spot: Spot, sign: int) -> Fraction:
        """Of the direction from the corner to a spot, or the reverse. It rises toward ``side``."""
        dx, dy = sign * (spot[0] * w - x * spot[2]), sign * (spot[1] * w - y * spot[2])
        run, rise = dx * ux + dy * uy, side * (dy * ux - dx * uy)
        if _STEEPEST * run > abs(rise):
            return Fraction(rise, run)
        return _STEEPEST if rise > 0 else -_STEEPEST if rise else -sign * _STEEPEST

    low, high = slope(end.spot, 1), slope(start.spot, -1)
    chosen = middle_slope(low, high) if low < high else low
    before, after = cells
    least = min(slope(spot, -1) for spot in before.corners) if before else -_STEEPEST
    most = max(slope(spot, 1) for spot in after.corners) if after else _STEEPEST
    # A line within a sixteenth of the gap from the tangent is nearly as strong, in smaller numbers.
    if low < most <= least < high:
        chosen = middle_slope(most, least)
    elif low < least < high:
        chosen = simplest_between(least - (least - low) / 16, least)
    elif low < most < high:
        chosen = simplest_between(most, most + (high - most) / 16)
    rise, run = chosen.as_integer_ratio()
    dx, dy = ux * run - side * uy * rise, uy * run + side * ux * rise
    return _reduced(side * dy * w, -side * dx * w, side * (dx * y - dy * x))


def _reduced(a: int, b: int, c: int) -> Line:
    divisor = math.gcd(a, b, c)
    return a // divisor, b // divisor, c // divisor
