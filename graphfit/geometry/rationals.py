"""Picking short fractions, which keep exact arithmetic cheap and land on exact ties."""

from fractions import Fraction
from math import asinh, sinh

# Steeper slopes could overflow on their way through doubles.
_SAFE_FOR_DOUBLES = 10**300


def simplest_between(low: Fraction, high: Fraction) -> Fraction:
    """The fraction with the smallest terms from ``low`` to ``high``, ends included.

    >>> simplest_between(Fraction(31, 100), Fraction(35, 100))
    Fraction(1, 3)
    """
    if low <= 0 <= high:
        return Fraction(0)
    sign = 1 if low > 0 else -1
    (a, b), (c, d) = (x.as_integer_ratio() for x in ((low, high) if sign > 0 else (-high, -low)))
    # Follow the continued fraction that the two ends share, until an integer lies between them.
    p0, q0, p1, q1 = 0, 1, 1, 0
    while (ceiling := -(-a // b)) * d > c:
        term = ceiling - 1
        p0, q0, p1, q1 = p1, q1, term * p1 + p0, term * q1 + q0
        a, b, c, d = d, c - term * d, b, a - term * b
    return Fraction(sign * (ceiling * p1 + p0), ceiling * q1 + q0)


def middle_slope(low: Fraction, high: Fraction) -> Fraction:
    """A short fraction near the middle, on a scale that is logarithmic for steep slopes.

    It comes from about the middle third, so each split shrinks the range by a fixed share and still
    has short fractions to choose from. On a narrow range the scale does not matter, and doubles
    would be too coarse.
    """
    if max(-low, high) < _SAFE_FOR_DOUBLES and asinh(high) - asinh(low) > 0.1:
        start, span = asinh(low), asinh(high) - asinh(low)
        return simplest_between(*(Fraction(sinh(start + span * at)) for at in (0.35, 0.65)))
    third = (high - low) / 3
    return simplest_between(low + third, high - third)
