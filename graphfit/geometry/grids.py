"""The square grid of a given step, and which of its points and segments lie inside an area.

A grid point is a pair of integers. It stands for that many steps from the origin, and is written
as the nearest doubles. Where the two differ, as with a step of 0.1, both must be inside.
"""

import math
from fractions import Fraction
from numbers import Real
from typing import Any, TypeAlias, cast

import numpy as np
import shapely
from numpy.typing import NDArray

from graphfit.errors import InputError
from graphfit.geometry.areas import LARGEST_COORDINATE, Area
from graphfit.geometry.contacts import Floats, Indices, SegmentIndex
from graphfit.geometry.predicates import ExactPoint, segments_meet

Integers: TypeAlias = NDArray[np.int64]
Mask: TypeAlias = NDArray[np.bool_]

# Well below the smallest extent of an area, and its square is still a double.
_SMALLEST_STEP = 1e-120
# Products of two differences of grid points then stay exact, even in doubles.
MOST_STEPS_ACROSS = 2**26
# Listing tests each point of the bounding box, which costs time and memory.
MOST_LISTED_POINTS = 500_000
# While steps across times steps from the origin stay below this, rounding to doubles cannot move
# a grid point onto or over a line through two others.
_SAFE_PRODUCT = 2**49


class Grid:
    """The multiples of ``step`` in and around an area.

    >>> Grid(Area(shapely.box(0, 0, 0.4, 0.2)), 0.1).points_inside().tolist()
    [[1, 1], [2, 1], [3, 1]]
    """

    def __init__(self, area: Area, step: Any) -> None:
        if isinstance(step, bool) or not (
            isinstance(step, Real) and _SMALLEST_STEP < cast(float, step) <= LARGEST_COORDINATE
        ):
            raise InputError(f"the step must be a positive number, not {step!r:.60}")
        self.area: Area = area
        self.step: float = float(step)
        self.spacing: Fraction = _simplest_fraction(self.step)
        x0, y0, x1, y1 = (Fraction(bound) / self.spacing for bound in area.shape.bounds)
        self.low = math.floor(x0), math.floor(y0)
        self.high = math.ceil(x1), math.ceil(y1)
        self._require_within_limits()

    def _require_within_limits(self) -> None:
        across = max(self.high[0] - self.low[0], self.high[1] - self.low[1])
        if across > MOST_STEPS_ACROSS:
            raise InputError(
                f"a step of {self.step:g} is too fine: the polygon may be at most "
                f"{MOST_STEPS_ACROSS:,} steps across"
            )
        farthest = max(map(abs, (*self.low, *self.high)))
        numerator = self.spacing.numerator
        odd_factor = numerator // (numerator & -numerator)
        # If the step is a binary fraction and its multiples are short, doubles carry them exactly.
        unrounded = self.spacing.denominator.bit_count() == 1 and farthest * odd_factor < 2**51
        if not unrounded and across * farthest > _SAFE_PRODUCT:
            raise InputError(
                f"a step of {self.step:g} is too fine for doubles this far from the origin; "
                "take a larger step, or move the polygon closer to the origin"
            )

    def coordinates(self, points: Integers) -> Floats:
        """Grid points as they are written: the doubles nearest to them."""
        values, where = np.unique(points.ravel(), return_inverse=True)
        numerator, denominator = self.spacing.as_integer_ratio()
        doubles = np.array([value * numerator / denominator for value in values.tolist()])
        return doubles[where].reshape(points.shape)

    def nearest(self, coordinates: Floats) -> Integers:
        """The nearest grid points within the area's bounding box."""
        steps = np.clip(np.rint(coordinates / self.step), self.low, self.high)
        return np.asarray(steps, dtype=np.int64)

    def points_inside(self) -> Integers | None:
        """All grid points strictly inside, or None if the bounding box has too many to list."""
        (x0, y0), (x1, y1) = self.low, self.high
        if (x1 - x0 + 1) * (y1 - y0 + 1) > MOST_LISTED_POINTS:
            return None
        points = np.mgrid[x0 : x1 + 1, y0 : y1 + 1].reshape(2, -1).T.astype(np.int64)
        return points[self.holds(points)]

    def holds(self, points: Integers) -> Mask:
        """Which of these grid points are strictly inside?"""
        written = self.coordinates(points)
        shape = shapely.MultiPolygon(self.area.polygons)
        border = shape.boundary
        shapely.prepare([shape, border])
        inside: Mask = shapely.contains_xy(shape, written[:, 0], written[:, 1])
        # Doubles settle every point but those within a few roundings of the border.
        margin = 1e-14 * max(map(abs, shape.bounds))
        for number in np.flatnonzero(shapely.dwithin(border, shapely.points(written), margin)):
            inside[number] = self.area.holds(tuple(written[number].tolist())) and self.area.holds(
                self._exact(points[number])
            )
        return inside

    def parts_of(self, points: Integers) -> Indices:
        """The part of the area that holds each of these points, which must be inside."""
        written = shapely.points(self.coordinates(points))
        parts, held = shapely.STRtree(written).query(self.area.polygons, predicate="intersects")
        numbers = np.zeros(len(points), dtype=np.intp)
        numbers[held] = parts
        return numbers

    def meets_border(self, segments: Integers) -> Mask:
        """Which of these segments between grid points, of shape (n, 2, 2), touch the border?"""
        written = self.coordinates(segments)
        meets = np.zeros(len(segments), dtype=np.bool_)
        for number, side in SegmentIndex(self.area.sides).contacts(written):
            if not meets[number]:
                start, end = map(tuple, written[number].tolist())
                exact_start, exact_end = map(self._exact, segments[number])
                corners = self.area.side(side)
                meets[number] = segments_meet(start, end, *corners) or segments_meet(
                    exact_start, exact_end, *corners
                )
        return meets

    def _exact(self, point: Integers) -> ExactPoint:
        return int(point[0]) * self.spacing, int(point[1]) * self.spacing


def turns(a: Integers, b: Integers, c: Integers) -> Integers:
    """For arrays of grid points: 1 where ``c`` is left of ``ab``, -1 where right, 0 where on it."""
    along, offset = b - a, c - a
    return np.asarray(np.sign(along[..., 0] * offset[..., 1] - along[..., 1] * offset[..., 0]))


def grid_segments_meet(first: Integers, second: Integers) -> Mask:
    """For arrays of closed segments between grid points, which pairs share a point?"""
    a, b, c, d = first[..., 0, :], first[..., 1, :], second[..., 0, :], second[..., 1, :]
    boxes = (np.minimum(a, b) <= np.maximum(c, d)) & (np.minimum(c, d) <= np.maximum(a, b))
    straddle = (turns(a, b, c) * turns(a, b, d) <= 0) & (turns(c, d, a) * turns(c, d, b) <= 0)
    return np.asarray(boxes[..., 0] & boxes[..., 1] & straddle)


def _simplest_fraction(step: float) -> Fraction:
    """What a double was meant to be: 1/10 for 0.1, and 1/3 for a third."""
    readings = Fraction(step), Fraction(repr(step)), Fraction(step).limit_denominator(1000)
    return min((r for r in readings if float(r) == step), key=lambda r: r.denominator)
