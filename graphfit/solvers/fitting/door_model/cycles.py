"""Lemmas about a cycle of regions, which end the splitting where near-fittings only touch.

Around a cycle, each vertex that is kept to one side of a line pushes the next to one side of
another. If the last line is always beyond the first, there is no fitting; but each split shows that
for one line only. Where the two lines meet in a limit, no number of splits is enough. Round
coordinates make that common: a wheel with arms of 7 by 2 has such a limit.

So the argument is made for a whole range of slopes at once. A *fan* is the lines between two slopes
of a pencil, as ``(1 - t) first + t last``. Where a fan meets a side of a room, the lines from the
next door end to those points are again a fan. What must hold at each vertex is then of degree two
in ``t``, and is decided exactly.
"""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from math import gcd
from typing import NamedTuple

from graphfit.geometry.cells import Cell, Line, Spot, value_at
from graphfit.models.formal.door_model import CycleStep, DoorModel, Lemma, Pencil

# The doors of a cycle that holds the search up have all been split often, and are few.
_FEWEST_SPLITS = 5
_MOST_PATHS = 100


class _Fan(NamedTuple):
    """``ends`` has the rise and the positive run of its first and its last line."""

    pencil: Pencil
    ends: tuple[tuple[int, int], ...]

    @property
    def lines(self) -> list[Line]:
        return [self.pencil.line(*end) for end in self.ends]

    def step(self, vertex: int, side: int) -> CycleStep:
        (rise, run), (last_rise, last_run) = self.ends
        slopes = Fraction(rise, run), Fraction(last_rise, last_run)
        return CycleStep(vertex, side, self.pencil, slopes, Fraction(last_run, run))


def cycle_lemma(
    model: DoorModel, pencils_at: Mapping[int, Sequence[Pencil]], low: int, high: int
) -> Lemma | None:
    """That an edge cannot pass between these two splits of one pencil, if a cycle shows it."""
    pencil = model.split(low).pencil
    home = _Fan(pencil, tuple(model.split(x).slope.as_integer_ratio() for x in (low, high)))
    paths: list[tuple[int, _Fan, tuple[CycleStep, ...]]] = [
        (end, home, ()) for end in (pencil.u, pencil.v)
    ]
    for number, (vertex, fan, steps) in enumerate(paths):
        if number == _MOST_PATHS:
            break
        domain, visited = model.domains[vertex], {step.vertex for step in steps}
        for side, wall in _sides_met(domain, fan) if domain else ():
            if steps and vertex == pencil.other(steps[0].vertex):
                if _leave_no_room(fan, home, wall):
                    cycle = (*steps, home.step(vertex, side))
                    return Lemma(cycle[0].vertex, (low, -high), cycle)
                continue
            for onward in pencils_at[vertex]:
                is_new = onward.edge != fan.pencil.edge and onward.other(vertex) not in visited
                if is_new and len(onward.slopes) >= _FEWEST_SPLITS:
                    pushed = _pushed(fan, wall, onward)
                    if pushed and _leave_no_room(fan, pushed, wall):
                        path = (*steps, pushed.step(vertex, side))
                        paths.append((onward.other(vertex), pushed, path))
    return None


def _sides_met(domain: Cell, fan: _Fan) -> Iterator[tuple[int, Line]]:
    """Those that the line in the middle of the fan meets."""
    values = [sum(value_at(line, corner) for line in fan.lines) for corner in domain.corners]
    for side, wall in enumerate(domain.lines):
        if values[side] * values[(side + 1) % len(values)] <= 0:
            yield side, wall


def _pushed(fan: _Fan, wall: Line, onward: Pencil) -> _Fan | None:
    """The lines of another pencil to where the fan meets a wall; None if one is along its door."""
    ends = [
        (value_at(onward.along, point), value_at(onward.across, point))
        for point in (_cross(line, wall) for line in fan.lines)
    ]
    if ends[0][1] * ends[1][1] <= 0:
        return None
    divisor = gcd(*ends[0], *ends[1]) * (1 if ends[0][1] > 0 else -1)
    return _Fan(onward, tuple((rise // divisor, run // divisor) for rise, run in ends))


def _leave_no_room(one: _Fan, other: _Fan, wall: Line) -> bool:
    """For every ``t``, do the two half-planes and the wall's have no point in common?

    By Farkas's lemma, that is so if some positive multiples of them add up to a constant that is
    not positive. The multiples are the cross products of their normals.
    """
    (a, b), (c, d) = one.lines, other.lines
    sign = 1 if _cross(c, wall)[2] > 0 else -1
    factors = [sign * _cross(*pair)[2] for pair in ((c, wall), (d, wall), (wall, a), (wall, b))]
    meets = [_cross(p, q) for p in (a, b) for q in (c, d)]
    return (
        min(factors) > 0
        and _never_negative(*(sign * meet[2] for meet in meets))
        and _never_negative(*(-sign * value_at(wall, meet) for meet in meets))
    )


def _never_negative(first: int, mixed: int, other_mixed: int, last: int) -> bool:
    """For a form in two fans, from its values on their first and last lines."""
    middle = mixed + other_mixed
    return first >= 0 and last >= 0 and (middle >= 0 or middle * middle <= 4 * first * last)


def _cross(p: Line, q: Line) -> Spot:
    return p[1] * q[2] - p[2] * q[1], p[2] * q[0] - p[0] * q[2], p[0] * q[1] - p[1] * q[0]
