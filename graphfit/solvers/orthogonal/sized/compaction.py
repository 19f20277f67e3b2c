"""Compacting bodies of any size, one axis at a time, keeping apart those that see each other.

The method and the flow are those of ``grid.compaction``. Here a gap is a distance in points between
the margins of two bodies, and may be negative, so the gaps can form cycles.
"""

import heapq
from collections.abc import Sequence

import numpy as np

from graphfit.models.run import Deadline, OutOfTimeError
from graphfit.solvers.engines.flow import Integers
from graphfit.solvers.orthogonal.grid.compaction import (
    least_values,
    rows_of,
    tight_gaps,
    visible_pairs,
)
from graphfit.solvers.orthogonal.sized.bodies import LENGTH_WEIGHT, SizedAxis

# Beyond these the flow is slow, so a pass minimises the extent alone, and ignores edge lengths.
_MOST_VARIABLES_FOR_FLOW, _MOST_LINES_FOR_FLOW = 4_000, 900
# A strip this wide across the whole drawing costs as much as a point of each edge's length.
_POINTS_PER_ROW = 30


def spans(axis: SizedAxis, values: Integers) -> tuple[Integers, Integers]:
    """The low and the high side of each body, margins included."""
    low, low_offset, high, high_offset = axis.sides.T
    return values[low] + low_offset, values[high] + high_offset


def compact_sized(
    axes: Sequence[SizedAxis], start: list[Integers], first: int, passes: int, deadline: Deadline
) -> list[Integers]:
    """Every pass leaves a valid drawing. Once time is up, only the first two are still made."""
    values, idle = start[:], 0
    for turn in range(passes):
        if idle == 2 or (turn > 1 and deadline.expired):
            break
        this = first + turn & 1
        new = compact_axis(
            axes[this], values[this], spans(axes[1 - this], values[1 - this]), deadline
        )
        idle = idle + 1 if np.array_equal(new, values[this]) else 0
        values[this] = new
    return values


def compact_axis(
    axis: SizedAxis, old: Integers, across: tuple[Integers, Integers], deadline: Deadline
) -> Integers:
    """One pass. ``across`` has the low and the high side of each body on the other axis."""
    size, (low, high) = len(old), spans(axis, old)
    gaps = _gaps(axis, low, across)
    old = np.append(old, [low.min(), high.max()])
    try:
        is_small = size <= _MOST_VARIABLES_FOR_FLOW and axis.lines <= _MOST_LINES_FOR_FLOW
        if is_small and not deadline.expired:
            extent = LENGTH_WEIGHT * int(across[1].max() - across[0].min()) // _POINTS_PER_ROW + 1
            return centred_best(np.append(axis.weights, (-extent, extent)), gaps, old, deadline)
    except OutOfTimeError:
        pass
    return _between(
        _lowest_by_dijkstra(gaps, old, size),
        _lowest_by_dijkstra(gaps[:, [1, 0, 2]], -old, size + 1),
    )


def centred_best(
    weights: Integers,
    gaps: Integers,
    old: Integers,
    deadline: Deadline,
    wishes: Integers | None = None,
) -> Integers:
    """Halfway between the lowest and the highest best solution, which centres what has slack.

    The last two variables are the sides of the drawing, and are not returned.
    """
    gaps = tight_gaps(weights, gaps, old, deadline, wishes)
    return _between(*(least_values(g, len(old), deadline) for g in (gaps, gaps[:, [1, 0, 2]])))


def _between(lowest: Integers, depths: Integers) -> Integers:
    middle: Integers = (lowest - lowest[-2] + depths[-2] - depths) // 2
    return middle[:-2]


def _gaps(axis: SizedAxis, low: Integers, across: tuple[Integers, Integers]) -> Integers:
    """Rows (low, high, gap). The two variables after the last stand for the drawing's sides."""
    count, size, own = len(low), len(axis.weights), axis.blocks
    rows = np.column_stack((own, own, own, own + count, 0 * own))
    reach = np.concatenate((across[0], across[1] - 1))
    pairs = rows_of(visible_pairs(rows, low, reach - reach.min()), 2)
    behind, ahead, sides = axis.sides[pairs[:, 0]], axis.sides[pairs[:, 1]], axis.sides[own]
    gaps = np.concatenate(
        (
            np.column_stack((behind[:, 2], ahead[:, 0], behind[:, 3] - ahead[:, 1])),
            np.column_stack((0 * own + size, sides[:, 0], -sides[:, 1])),
            np.column_stack((sides[:, 2], 0 * own + size + 1, sides[:, 3])),
            axis.gaps,
        )
    )
    gaps = gaps[gaps[:, 0] != gaps[:, 1]]
    gaps = gaps[np.argsort(-gaps[:, 2], kind="stable")]
    _, widest = np.unique(gaps[:, 0] * (size + 2) + gaps[:, 1], return_index=True)
    distinct: Integers = gaps[widest]
    return distinct


def _lowest_by_dijkstra(gaps: Integers, old: Integers, origin: int) -> Integers:
    """Everything as low as it goes, without the many rounds of ``least_values`` on a deep drawing.

    A variable can drop by the least total slack on a path from the ``origin``. A valid start has no
    negative slack, so Dijkstra's algorithm will do. SciPy's is not used, since this runs when time
    is up, and importing it is slow.
    """
    low, high, gap = gaps[np.argsort(gaps[:, 0], kind="stable")].T
    starts = np.searchsorted(low, np.arange(len(old) + 1)).tolist()
    heads, slacks = high.tolist(), (old[high] - old[low] - gap).tolist()
    drops, waiting = [-1] * len(old), [(0, origin)]
    while waiting:
        drop, variable = heapq.heappop(waiting)
        if drops[variable] < 0:
            drops[variable] = drop
            for arc in range(starts[variable], starts[variable + 1]):
                if drops[heads[arc]] < 0:
                    heapq.heappush(waiting, (drop + slacks[arc], heads[arc]))
    return np.asarray(old - drops, np.int64)
