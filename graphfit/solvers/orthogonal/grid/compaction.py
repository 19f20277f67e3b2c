"""Compaction: integer coordinates for a shape, with small area first and then short edges.

Each straight line of the drawing has one variable, its x or its y, and each constraint is a gap:
``high - low >= gap``. If every face is a rectangle, positive lengths are enough for a drawing
without overlaps. So cutting the faces into rectangles, and taking longest paths, gives a first
drawing.

Those cuts are arbitrary, and waste room. So each axis in turn is solved again while the other stays
fixed, keeping apart only the bodies that see each other along it. Nothing can then pass through
anything else, so the shape is kept, and the old values are a solution, so a pass by flow never does
harm. The least total length under gaps is the dual of a min-cost flow. The result is a local
optimum.
"""

from array import array
from bisect import bisect_left, bisect_right
from collections import deque
from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from graphfit.models.run import Deadline, OutOfTimeError
from graphfit.solvers.engines.flow import FlowNetwork, Integers, min_cost_flow

# A turn (1 left, -1 right), the heading before it, and the lines before and after it.
Corner: TypeAlias = tuple[int, int, int, int]
# For each axis, pairs of variables, flat, of which the second must exceed the first.
Separations: TypeAlias = tuple[list[int], list[int]]

# Beyond these a flow takes many seconds, for the same area and edges under a tenth shorter.
_MOST_LINES_FOR_FLOW = 12_000
_LONGEST_FOR_FLOW = 900


class Axis(NamedTuple):
    """The variables of one axis.

    Attributes
    ----------
    weights
        What a unit of each variable adds to the total length.
    gaps
        Rows (low, high, gap) that always hold: ``high - low >= gap``.
    bodies
        Rows (low, high, start, end, inset) for what takes up room. The first two are variables
        of this axis and the next two of the other, where the body stops ``inset`` short of both.
    """

    weights: Integers
    gaps: Integers
    bodies: Integers


def rows_of(flat: Iterable[int], width: int) -> Integers:
    """A flat list as an array with ``width`` columns."""
    return np.fromiter(flat, np.int64).reshape(-1, width)


def cut_into_rectangles(corners: list[Corner], separations: Separations) -> None:
    """Add what keeps one face from overlapping itself. It lies on the left of its corners.

    This is Tamassia's refinement. Each cut removes one reflex corner, and adds no variable, only
    two separations. The face is walked with a stack, and around again while reflex corners remain.
    """

    def separate(behind: int, ahead: int, heading: int) -> None:
        separations[heading & 1].extend((ahead, behind) if heading & 2 else (behind, ahead))

    waiting, kept = deque(corners), deque[Corner]()
    reflex = sum(corner[0] < 0 for corner in corners)
    while waiting or (reflex and kept[0][0] > 0):
        kept.append(waiting.popleft() if waiting else kept.popleft())
        # A right turn and two left turns enclose a rectangle once the first line is extended.
        while len(kept) > 2 and kept[-3][0] < 0 < kept[-2][0] == kept[-1][0]:
            _, _, bottom, far = kept.pop()
            kept.pop()
            _, heading, top, near = kept.pop()
            separate(bottom, top, heading + 1)
            separate(near, far, heading)
            kept.append((1, heading, top, far))
            reflex -= 1
    # Left over is a rectangle, or the outer face, whose right turns extend to infinity.
    rest = list(kept)
    for index, (turn, heading, _, ahead) in enumerate(rest):
        if turn > 0:
            separate(rest[index - 1][2], ahead, heading)


def first_drawing(axes: Sequence[Axis], separations: Separations) -> list[Integers]:
    """The values of both axes for the faces cut into rectangles."""
    return [
        _by_longest_paths(a, _with_gaps(a, pairs))
        for a, pairs in zip(axes, separations, strict=True)
    ]


def compact(
    axes: Sequence[Axis], start: list[Integers], deadline: Deadline, *, passes: int, by_flow: bool
) -> list[Integers]:
    """The values after up to ``passes`` improvements, or as many as time allows."""
    values, idle = start[:], 0
    try:
        for turn in range(passes):
            deadline.check()
            this, axis = turn & 1, axes[turn & 1]
            old, across = values[this], values[1 - this]
            gaps = _with_gaps(axis, visible_pairs(axis.bodies, old, across))
            # A unit of this axis costs as much area as the other axis is long.
            weight = int(across.max()) + 1
            if by_flow and len(old) <= _MOST_LINES_FOR_FLOW and old.max() <= _LONGEST_FOR_FLOW:
                new = minimise_length(axis, gaps, old, weight, deadline)
            else:
                new = _by_longest_paths(axis, gaps)
            gain = (old - new) @ axis.weights + weight * (old.max() - new.max())
            values[this], idle = new, 0 if gain > 0 else idle + 1
            if idle == 2:
                break
    except OutOfTimeError:
        pass
    return values


def _with_gaps(axis: Axis, pairs: list[int]) -> Integers:
    apart = rows_of(pairs, 2)
    return np.concatenate((axis.gaps, np.column_stack((apart, np.ones(len(apart), np.int64)))))


def visible_pairs(bodies: Integers, along: Integers, across: Integers) -> list[int]:
    """The pairs of variables whose bodies see each other along the axis.

    A sweep along the axis keeps the skyline of the bodies passed. Each new body sees the part of it
    that it covers.
    """
    low, high, start, end, inset = bodies[np.argsort(along[bodies[:, 0]], kind="stable")].T
    spans = (across[start] + inset).tolist(), (across[end] + 1 - inset).tolist()
    # The skyline so far: from steps[i] to steps[i + 1] the last body ends at owners[i].
    steps, owners, pairs = [-1, int(across.max()) + 2], [-1, -1], list[int]()
    for near, far, first, stop in zip(low.tolist(), high.tolist(), *spans, strict=True):
        if first < stop:
            i, j = bisect_right(steps, first) - 1, bisect_left(steps, stop)
            for owner in owners[i:j]:
                if owner >= 0:
                    pairs += owner, near
            i += steps[i] < first
            if steps[j] == stop:
                steps[i:j], owners[i:j] = (first,), (far,)
            else:
                steps[i:j], owners[i:j] = (first, stop), (far, owners[j - 1])
    return pairs


def _by_longest_paths(axis: Axis, gaps: Integers) -> Integers:
    """Longest paths, in linear time; then whatever would rather be higher moves up."""
    size = len(axis.weights)
    low, high, gap = gaps[np.argsort(gaps[:, 0], kind="stable")].T
    entering = np.bincount(high, minlength=size)
    order, value = np.flatnonzero(entering == 0).tolist(), array("q", [0]) * size
    # Lists of Python integers would miss the cache twice at each of these random accesses.
    columns = np.searchsorted(low, np.arange(size + 1)), entering, high, gap
    starts, blockers, heads, lengths = (array("q", column.tolist()) for column in columns)
    for variable in order:
        base = value[variable]
        for arc in range(starts[variable], starts[variable + 1]):
            head = heads[arc]
            if value[head] < base + lengths[arc]:
                value[head] = base + lengths[arc]
            blockers[head] -= 1
            if not blockers[head]:
                order.append(head)
    rises = (axis.weights < 0).tolist()
    for variable in reversed(order):
        if rises[variable]:
            arcs = range(starts[variable], starts[variable + 1])
            value[variable] = min([value[heads[arc]] - lengths[arc] for arc in arcs])
    values = np.array(value)
    values -= values.min()
    return values


def minimise_length(
    axis: Axis, gaps: Integers, old: Integers, extent_weight: int, deadline: Deadline
) -> Integers:
    """The values with the least weighted sum, to which the extent adds.

    Two more variables lie before and after all others, so that the extent is one more length. All
    gaps must be 0 or 1.
    """
    size = len(axis.weights)
    firsts = np.flatnonzero(np.bincount(gaps[:, 1], minlength=size) == 0)
    lasts = np.flatnonzero(np.bincount(gaps[:, 0], minlength=size) == 0)
    low = np.concatenate((gaps[:, 0], np.full(len(firsts), size), lasts))
    high = np.concatenate((gaps[:, 1], firsts, np.full(len(lasts), size + 1)))
    gap = np.concatenate((gaps[:, 2], np.zeros(len(firsts) + len(lasts), np.int64)))
    _, distinct = np.unique((low * (size + 2) + high) * 2 + gap, return_index=True)
    gaps = np.column_stack((low, high, gap))[distinct]
    weights = np.append(axis.weights, (-extent_weight, extent_weight))
    tight = tight_gaps(weights, gaps, np.append(old, [0, int(old.max())]), deadline)
    values = least_values(tight, size + 2, deadline)[:size]
    least: Integers = values - values.min()
    return least


def tight_gaps(
    weights: Integers,
    gaps: Integers,
    old: Integers,
    deadline: Deadline,
    wishes: Integers | None = None,
) -> Integers:
    """The gaps that exactly the best values keep. ``old`` had better keep those that are given.

    The least weighted sum is the dual of a flow, and the gaps that carry flow must be tight.
    ``wishes`` are rows (low, high, gap, price) that may be missed, at that price for each unit. The
    price is the capacity of such an arc, and only one that is full may be missed.
    """
    wishes = np.zeros((0, 4), np.int64) if wishes is None else wishes
    plenty = np.full(len(gaps), np.abs(weights).sum() + wishes[:, 3].sum())
    gaps, plenty = np.concatenate((gaps, wishes[:, :3])), np.append(plenty, wishes[:, 3])
    low, high, gap = gaps.T
    # Measuring costs from the old values keeps them non-negative, which solves faster.
    slack = old[high] - old[low] - gap
    flows = min_cost_flow(FlowNetwork(low, high, plenty, slack, -weights), deadline)
    assert flows is not None, "lengths cannot be negative, so the dual has a flow"
    is_kept = (flows < plenty) | (np.arange(len(gaps)) < len(gaps) - len(wishes))
    return np.concatenate((gaps[is_kept], np.column_stack((high, low, -gap))[flows > 0]))


def least_values(gaps: Integers, size: int, deadline: Deadline) -> Integers:
    """The least values from 0 up that keep the gaps.

    These are longest paths, by Bellman and Ford's rounds, since tight gaps form cycles.
    ``_by_longest_paths`` is quicker where there are none.
    """
    own = np.arange(size)
    rows = np.concatenate((gaps, np.column_stack((own, own, 0 * own))))
    tails, heads, lengths = rows[np.argsort(rows[:, 1], kind="stable")].T.copy()
    starts, values = np.searchsorted(heads, own), 0 * own
    while ((raised := np.maximum.reduceat(values[tails] + lengths, starts)) != values).any():
        values = raised
        deadline.check()
    return values
