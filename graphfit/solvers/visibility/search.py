"""The methods ``auto`` and ``exact``: make a drawing smaller, and raise the bound until they meet.

Both take turns of ``Exhaustion``, which settles most small graphs at once, and ``Shrinking``.
``auto`` takes one turn of each. ``exact`` goes on with ever longer ones.
"""

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from graphfit.checks.boxes.visibility_counting import Counting
from graphfit.models.run import OutOfTimeError, Run
from graphfit.solvers.visibility.plans import Kept, Plan

# Work counts the cells that are looked at; 100 million take about a second. A drawing of 40 nodes
# gains little after half of that.
_WORK_PER_NODE = 2_000_000
_USUAL_WORK = 45_000_000
# A large graph needs this much for each node to gain anything, and gets it up to the limit.
_LEAST_WORK_PER_NODE = 30_000
_AMPLE_WORK_PER_NODE = 200_000
_MOST_WORK = 120_000_000
# A board takes 100 bytes for each cell.
_MOST_CELLS = 1_000_000
# The part of a turn of ``auto`` that goes to exhaustion. Beyond this many nodes it seldom ends.
_EXHAUSTION_SHARE = 0.2
_MOST_NODES_QUICKLY_PROVEN = 30
# Exhaustion takes a board as wide and high as the objective, and orders of nodes in cubic time.
_MOST_NODES_FOR_PROOF = 150
_MOST_VALUE_FOR_PROOF = 500


class Outcome(NamedTuple):
    """The best plan, the proven bound, and whether the deadline ended the search."""

    plan: Plan
    bound: int
    is_cut_short: bool = False


def smaller_plan(
    plan: Plan, kept: Sequence[Kept], counting: Counting, effort: float, run: Run, *, exact: bool
) -> Outcome:
    """A plan that is no larger. ``exact`` ends only with a proof, or if the graph is too large."""
    nodes, bound = len(plan.boxes), counting.bound
    work = max(min(_USUAL_WORK, _WORK_PER_NODE * nodes), min(_MOST_WORK, _AMPLE_WORK_PER_NODE * nodes))
    work = int(effort * work)
    is_too_large = work < _LEAST_WORK_PER_NODE * nodes or plan.size[0] * plan.size[1] > _MOST_CELLS
    if counting.value(*plan.size) == bound or is_too_large:
        return Outcome(plan, bound)
    if run.deadline.expired:
        return Outcome(plan, bound, is_cut_short=True)

    # Loading Numba takes longer than most drawings, so it waits until there is something to gain.
    from graphfit.solvers.visibility.cells.exhaustion import Exhaustion
    from graphfit.solvers.visibility.cells.shrinking import Shrinking

    shrinking, exhaustion = Shrinking(plan, kept, counting, run), None

    def is_open() -> bool:
        return (exhaustion or counting).bound < counting.value(*shrinking.best.size)

    def exhaust(work: float) -> None:
        nonlocal exhaustion
        exhaustion = exhaustion or Exhaustion(plan, kept, counting, run)
        if least := exhaustion.least_below(counting.value(*shrinking.best.size), int(work)):
            shrinking.best = least

    is_cut_short = True
    with suppress(OutOfTimeError):
        if nodes <= _MOST_NODES_QUICKLY_PROVEN and bound <= _MOST_VALUE_FOR_PROOF:
            exhaust(_EXHAUSTION_SHARE * work)
        shrinking.anneal((exhaustion or counting).bound, work)
        while exact and is_open() and nodes <= _MOST_NODES_FOR_PROOF:
            if (exhaustion or counting).bound > _MOST_VALUE_FOR_PROOF:
                break
            exhaust(4 * work)
            shrinking.anneal((exhaustion or counting).bound, work // 2)
            work += work // 2
        is_cut_short = False
    best = shrinking.best
    best = best.turned() if best.size[0] < best.size[1] else best
    return Outcome(best, (exhaustion or counting).bound, is_cut_short)
