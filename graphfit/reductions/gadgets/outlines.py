"""The outlines of a gadget's regions and states: reading them, and moving them."""

import math
from collections.abc import Callable
from fractions import Fraction
from numbers import Integral, Real
from typing import TypeAlias

import numpy as np
import shapely

from graphfit.errors import InputError, blaming
from graphfit.generators.maps import Rectangle
from graphfit.geometry.areas import Area, Corner, Shape

Outline: TypeAlias = Rectangle | Shape
"""``(x0, y0, x1, y1)``, or a Shapely polygon or multipolygon."""

Motion: TypeAlias = Callable[[float, float], Corner]
"""Where a point goes. Upright rectangles must stay upright."""


def as_area(outline: Outline, what: str) -> Area:
    """The area inside an outline, which errors call ``what``."""
    if isinstance(outline, shapely.Geometry):
        with blaming(what):
            return Area(outline)
    try:
        x0, y0, x1, y1 = outline
        proper = x0 < x1 and y0 < y1 and all(float(v) == v and math.isfinite(v) for v in outline)
    except (TypeError, ValueError, OverflowError):
        proper = False
    if not proper:
        raise InputError(
            f"{what} must be a Shapely polygon, or (x0, y0, x1, y1) with x0 < x1 and y0 < y1 in "
            f"numbers that doubles carry exactly, not {outline!r}"
        )
    with blaming(what):
        return Area(shapely.box(*outline))


def after(motion: Motion, outline: Outline) -> Outline:
    """The outline where a motion takes it, in the form in which it was given."""
    if isinstance(outline, shapely.Geometry):
        return shapely.transform(outline, lambda at: np.array([motion(*p) for p in at.tolist()]))
    (x0, y0), (x1, y1) = motion(*outline[:2]), motion(*outline[2:])
    return min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)


def shift(dx: float, dy: float) -> Motion:
    """A translation. Equal coordinates stay equal, so upright and level doors stay doors."""
    if not all(isinstance(d, Real) and math.isfinite(d) for d in (dx, dy)):
        raise InputError(f"a gadget moves by two finite numbers, not by {dx!r} and {dy!r}")
    return lambda x, y: (_sum(x, dx), _sum(y, dy))


def turn(quarters: int) -> Motion:
    """A counter-clockwise turn about the origin."""
    if not isinstance(quarters, Integral):
        raise InputError(f"a gadget turns by a whole number of quarters, not by {quarters!r}")
    # Subtracting from 0 gives no negative zero.
    return lambda x, y: ((x, y), (0 - y, x), (0 - x, 0 - y), (y, 0 - x))[quarters % 4]


def mirror(x: float, y: float) -> Corner:
    """The reflection in the y-axis."""
    return 0 - x, y


def stretch(old: Rectangle, new: Rectangle) -> Motion:
    """The map that takes one rectangle onto another, side onto side."""

    def along(value: float, axis: int) -> float:
        (a, b), (c, d) = (map(Fraction, map(float, box[axis::2])) for box in (old, new))
        return float(c + (Fraction(float(value)) - a) * (d - c) / (b - a))

    return lambda x, y: (along(x, 0), along(y, 1))


def _sum(value: float, step: float) -> float:
    """Where doubles must round, numbers are added as they are typed: 0.1 and 0.2 give 0.3."""
    if isinstance(value, Integral) and isinstance(step, Integral):
        return int(value) + int(step)
    value, step = float(value), float(step)
    if Fraction(value) + Fraction(step) == value + step:
        return value + step
    return float(Fraction(repr(value)) + Fraction(repr(step)))
