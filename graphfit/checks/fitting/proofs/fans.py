"""That two turning half-planes and a fixed one never have a point in common.

If positive multiples of three half-planes add up to a constant that is not positive, no point is in
all three. For normals *a*, *b* and *c*, the multiples are the cross products of the other two, and
the constant is the determinant. With lines that are linear in *t*, each of these has degree two at
most, so its sign for all *t* from 0 to 1 follows from three coefficients.
"""

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from graphfit.geometry.predicates import Segment, exact

_Form: TypeAlias = tuple[Fraction, Fraction, Fraction]
"""``a x + b y + c``, which is positive left of a line."""


class Fan(NamedTuple):
    """The half-planes ``(1 - t) first + t weight last``, left of two directed lines."""

    first: Segment
    last: Segment
    weight: Fraction


def leave_no_room(one: Fan, other: Fan, wall: Segment) -> bool:
    """Is there, for every *t*, no point in both half-planes that is not right of the wall?"""
    fixed = _form(wall)
    (a, b), (c, d) = ((_form(fan.first), _form(fan.last, fan.weight)) for fan in (one, other))
    sign = 1 if _turn(c, fixed) > 0 else -1

    def always(value: Callable[[_Form, _Form], Fraction]) -> bool:
        first, middle, last = value(a, c), value(a, d) + value(b, c), value(b, d)
        return min(first, last) >= 0 and (middle >= 0 or middle**2 <= 4 * first * last)

    def constant(p: _Form, q: _Form) -> Fraction:
        return p[2] * _turn(q, fixed) + q[2] * _turn(fixed, p) + fixed[2] * _turn(p, q)

    return (
        all(sign * _turn(*pair) > 0 for pair in ((c, fixed), (d, fixed), (fixed, a), (fixed, b)))
        and always(lambda p, q: sign * _turn(p, q))
        and always(lambda p, q: -sign * constant(p, q))
    )


def _form(line: Segment, weight: Fraction = Fraction(1)) -> _Form:
    (x0, y0), (x1, y1) = map(exact, line)
    return weight * (y0 - y1), weight * (x1 - x0), weight * (x0 * y1 - y0 * x1)


def _turn(p: _Form, q: _Form) -> Fraction:
    return p[0] * q[1] - p[1] * q[0]
