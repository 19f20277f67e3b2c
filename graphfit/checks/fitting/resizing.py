"""Holding a resized map against its original, in exact arithmetic.

Both maps consist of rectangles that do not overlap, so all follows from their coordinates. The area
that a rectangle covers is a signed sum of the quadrants at its four corners, and such sums are
unique. So two maps have one outline just if their signed corners cancel.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import TypeAlias, cast

from graphfit.geometry.areas import Area, Corner
from graphfit.geometry.predicates import place
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.result import Result

_Span: TypeAlias = tuple[float, float]
_Box: TypeAlias = tuple[_Span, _Span]
_Doors: TypeAlias = dict[tuple[int, int, int], Fraction]
"""Lengths, by the axis that a door lies across and the regions before and after it."""

# The share of its length that each door keeps.
_KEPT = Fraction(1, 2)


def resizing_failures(result: Result) -> Iterator[str]:
    """How the map is no resizing of the original."""
    problem = cast(FitProblem, result.problem)
    assert problem.original is not None
    names = problem.map.names
    if result.status != "feasible" or problem.bends or problem.balance:
        yield "a resized map must come with a straight-line fitting, and the status feasible"
    if problem.original.names != names:
        yield "the original map has other regions"
        return
    for kind, areas in (("original", problem.original.areas), ("resized", problem.map.areas)):
        for name, area in zip(names, areas, strict=True):
            if not _is_rectangle(area):
                yield f"region {name!r} of the {kind} map is not a rectangle"
                return
    old, new = (list(map(_box, areas)) for areas in (problem.original.areas, problem.map.areas))
    corners = _signed_corners(old)
    corners.subtract(_signed_corners(new))
    if changed := [corner for corner, count in corners.items() if count]:
        yield f"the outline differs from the original's at {place(min(changed))}"
    before, after = _doors(old), _doors(new)
    for door in sorted(before.keys() | after.keys()):
        pair = f"{names[door[1]]!r} and {names[door[2]]!r}"
        if door not in before:
            yield f"{pair} have a door that the original map lacks"
        elif door not in after:
            yield f"{pair} have lost their door"
        elif after[door] < _KEPT * before[door]:
            yield f"the door between {pair} has less than half of its length left"


def moved_area(problem: FitProblem) -> float:
    """The share of the original's area that is now in another region."""
    assert problem.original is not None
    whole = kept = Fraction(0)
    for old, new in zip(
        map(_box, problem.original.areas), map(_box, problem.map.areas), strict=True
    ):
        whole += _shared(old[0], old[0]) * _shared(old[1], old[1])
        kept += _shared(old[0], new[0]) * _shared(old[1], new[1])
    return float(1 - kept / whole)


def _box(area: Area) -> _Box:
    xs, ys = area.sides[:, 0].T.tolist()
    return (min(xs), max(xs)), (min(ys), max(ys))


def _is_rectangle(area: Area) -> bool:
    """A valid polygon fills its box if every side lies along that."""
    xs, ys = _box(area)
    return all(
        (ax == bx and ax in xs) or (ay == by and ay in ys)
        for (ax, ay), (bx, by) in area.sides.tolist()
    )


def _shared(one: _Span, other: _Span) -> Fraction:
    low, high = max(one[0], other[0]), min(one[1], other[1])
    return Fraction(high) - Fraction(low) if low < high else Fraction(0)


def _signed_corners(boxes: Sequence[_Box]) -> Counter[Corner]:
    corners: Counter[Corner] = Counter()
    for (x0, x1), (y0, y1) in boxes:
        corners.update([(x0, y0), (x1, y1)])
        corners.subtract([(x0, y1), (x1, y0)])
    return corners


def _doors(boxes: Sequence[_Box]) -> _Doors:
    """Along each line, the sides that end there are merged with those that start there."""
    doors: _Doors = {}
    for axis in (0, 1):
        lines: dict[float, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
        spans = [box[1 - axis] for box in boxes]
        for region in sorted(range(len(boxes)), key=spans.__getitem__):
            start, end = boxes[region][axis]
            lines[end][0].append(region)
            lines[start][1].append(region)
        for before, after in lines.values():
            while before and after:
                one, other = spans[before[-1]], spans[after[-1]]
                if length := _shared(one, other):
                    doors[axis, before[-1], after[-1]] = length
                (before if one[0] >= other[0] else after).pop()
    return doors
