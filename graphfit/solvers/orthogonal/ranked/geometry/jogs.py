"""The order, from the top down, of the horizontal segments between two levels.

Two jogs that run the same way avoid a crossing only if the one that starts further that way lies
higher. And a jog that starts where another ends must lie above it, or their vertical segments would
overlap. These demands can form a cycle, a *knot*, in which one jog is split in two.

A knot may cost crossings, but the two legs of one edge, *twins*, must not cross. If they might,
both are split, and their parts run side by side.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from graphfit.geometry.plane_graphs.plane import Pair
from graphfit.solvers.orthogonal.sized import spacing

Track: TypeAlias = tuple[int, int, int]

# Two lines that are nearer than this read as one.
_NEAREST = 4


class Stack(NamedTuple):
    """``tracks`` are the jogs from the top down, each with the x at which it starts and ends.

    A jog that was split is listed twice. ``knots`` has the pairs of jogs whose demand was not met:
    the first starts about where the second ends.
    """

    tracks: list[Track]
    knots: list[Pair]


def stacked(jogs: Sequence[Pair], lines: Sequence[int], twins: Sequence[Pair] = ()) -> Stack:
    """``jogs`` have their upper and their lower x, and ``lines`` are the x that pass straight."""
    bent = [number for number, (start, stop) in enumerate(jogs) if start != stop]
    above: dict[int, set[int]] = {number: set() for number in bent}
    for way in (1, -1):
        alike = [n for n in bent if (jogs[n][1] - jogs[n][0]) * way > 0]
        _chain(sorted(alike, key=lambda n: -way * jogs[n][0]), jogs, way, above)
    by_start = sorted(bent, key=lambda number: jogs[number][0])
    starts, meeting = [jogs[number][0] for number in by_start], dict[Pair, int]()
    for number in bent:
        stop = jogs[number][1]
        near = bisect_right(starts, stop - spacing.LANE), bisect_left(starts, stop + spacing.LANE)
        for other in by_start[near[0] : near[1]]:
            if other != number:
                above[number].add(other)
                meeting[other, number] = abs(jogs[other][0] - stop)
    order, knots = _sorted(above, meeting)
    split = dict.fromkeys(a for a, b in knots if meeting[a, b] < _NEAREST)
    taken = sorted({x for jog in jogs for x in jog} | set(lines))
    place = {number: at for at, number in enumerate(order)}
    tangled = [
        pair
        for pair in twins
        if any(n in split for n in pair)
        or _cross(*(jogs[n] for n in sorted(pair, key=lambda n: place.get(n, -1))))
    ]
    paired = {number for pair in tangled for number in pair}
    tops, bottoms = [], []
    singles: list[Sequence[int]] = [[number] for number in split if number not in paired]
    for own in (*singles, *tangled):
        ends = [x for number in own for x in jogs[number]]
        middles = sorted(_free_between(taken, min(ends), max(ends)) for _ in own)
        parts = list(zip(sorted(own, key=jogs.__getitem__), middles, strict=True))
        tops += _side_by_side([(number, jogs[number][0], middle) for number, middle in parts])
        bottoms += _side_by_side([(number, middle, jogs[number][1]) for number, middle in parts])
    whole = [(n, *jogs[n]) for n in order if n not in paired and n not in split]
    return Stack([*tops, *whole, *bottoms], knots)


def _cross(upper: Pair, lower: Pair) -> bool:
    """Does a vertical segment of one jog meet the horizontal one of the other?"""
    return min(upper) <= lower[0] <= max(upper) or min(lower) <= upper[1] <= max(lower)


def _side_by_side(tracks: list[Track]) -> list[Track]:
    """Tracks that are given from left to right, in an order in which they do not cross."""
    return tracks[::-1] if tracks[0][1] < tracks[0][2] else tracks


def _chain(own: list[int], jogs: Sequence[Pair], way: int, above: dict[int, set[int]]) -> None:
    """Each jog lies below those before it that it overlaps, and from then on stands for them."""
    lowest: list[int] = []
    for number in own:
        while lowest and way * (jogs[number][1] - jogs[lowest[-1]][0]) > -spacing.LANE:
            above[number].add(lowest.pop())
        lowest.append(number)


def _sorted(above: dict[int, set[int]], meeting: dict[Pair, int]) -> tuple[list[int], list[Pair]]:
    """A depth-first order. A cycle is cut where two lines are furthest apart."""
    order: dict[int, None] = {}
    knots = []
    for root in above:
        path = {} if root in order else {root: None}
        while path:
            number = next(reversed(path))
            waiting = min((other for other in above[number] if other not in order), default=None)
            if waiting is None:
                order[path.popitem()[0]] = None
            elif waiting not in path:
                path[waiting] = None
            else:
                cycle = list(path)[list(path).index(waiting) :]
                demands = [(b, a) for a, b in pairwise([*cycle, waiting]) if (b, a) in meeting]
                upper, lower = max(demands, key=meeting.__getitem__)
                above[lower].remove(upper)
                knots.append((upper, lower))
                while next(reversed(path)) != lower:
                    path.popitem()
    return list(order), knots


def _free_between(taken: list[int], low: int, high: int) -> int:
    """The middle of the widest gap from ``low`` to ``high``, which is taken from then on."""
    first, last = bisect_left(taken, low), bisect_left(taken, high)
    at = max(range(first, last), key=lambda at: taken[at + 1] - taken[at])
    while taken[at + 1] - taken[at] < 2:
        at += 1
        taken += [taken[-1] + 2 * spacing.LANE] * (at + 1 == len(taken))
    taken.insert(at + 1, (taken[at] + taken[at + 1]) // 2)
    return taken[at + 1]
