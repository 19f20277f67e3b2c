"""How far apart some points of a set can all be, whatever joins them.

Points that are all at least a distance apart are an independent set in the graph of closer pairs.
So the bound comes from a bisection over the distances, with a search for such a set at each.
"""

from collections.abc import Iterator

import numpy as np

from graphfit.geometry.grids import Integers, Mask
from graphfit.models.run import Deadline

# A search that takes longer counts as having found a choice. That only weakens the bound.
_STEPS_PER_DISTANCE = 30_000


def dispersion_bound(squared: Integers, count: int, deadline: Deadline) -> int:
    """A proven upper limit on the smallest squared distance among ``count`` of the points.

    ``squared`` is the matrix of squared distances. The limit is the true optimum unless the search
    for some distance was too long.
    """
    distances = np.unique(squared[squared > 0]).tolist()
    low, high = 0, len(distances) - 1
    while low < high:
        middle = (low + high + 1) // 2
        if _cannot_disperse(squared < distances[middle], count, deadline):
            high = middle - 1
        else:
            low = middle
    return int(distances[high])


def _cannot_disperse(too_close: Mask, count: int, deadline: Deadline) -> bool:
    """Branch and bound for an independent set. Sets of points are the bits of integers."""
    clashes = [sum(1 << q for q in np.flatnonzero(row).tolist()) for row in too_close]
    stack = [_branches((1 << len(clashes)) - 1, count, clashes)]
    for _ in range(_STEPS_PER_DISTANCE):
        deadline.check()
        if not stack:
            return True
        free = next(stack[-1], None)
        if free is None:
            stack.pop()
        elif len(stack) == count:
            return False
        else:
            stack.append(_branches(free, count - len(stack), clashes))
    return False


def _branches(free: int, needed: int, clashes: list[int]) -> Iterator[int]:
    """What stays free after each choice of a point that is worth trying.

    A clique of clashing points gives one point at most, so one must lie outside any
    ``needed - 1`` cliques.
    """
    rest = free
    for _ in range(needed - 1):
        joinable = rest
        while joinable:
            bit = joinable & -joinable
            rest ^= bit
            joinable &= clashes[bit.bit_length() - 1] ^ bit
    while rest:
        point = rest.bit_length() - 1
        yield free & ~clashes[point]
        rest ^= 1 << point
        free ^= 1 << point
