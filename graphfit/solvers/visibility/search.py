"""The methods ``auto`` and ``exact``: make a drawing smaller, and raise the bound until they meet.

Both take turns of ``Exhaustion``, which settles most small graphs at once, and ``Shrinking``.
``auto`` takes one turn of each. ``exact`` goes on with ever longer ones, and adds
``GridQuestions``. Turns are measured in work, so the result does not depend on the machine.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from graphfit.checks.boxes.visibility_counting import Counting
from graphfit.models.run import OutOfTimeError, Run
from graphfit.solvers.visibility.grid_questions import GridQuestions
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
# Beyond this many nodes exhaustion seldom ends, and time is better spent on annealing.
_MOST_NODES_QUICKLY_PROVEN = 30
# Exhaustion takes a board as wide and high as the objective, and orders of nodes in cubic time.
_MOST_NODES_FOR_PROOF = 150
_MOST_VALUE_FOR_PROOF = 500
# The default's annealing makes a drawing at most this much slimmer. A strip would save a few cells,
# and fit no page.
_SLIMMING = 4
# Where CP-SAT takes turns it is the likelier to win, so it gets most of the time.
_WORK_PER_SECOND_OF_CP_SAT = 4_000_000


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
    usual = min(_USUAL_WORK, _WORK_PER_NODE * nodes)
    work = int(effort * max(usual, min(_MOST_WORK, _AMPLE_WORK_PER_NODE * nodes)))
    is_too_large = work < _LEAST_WORK_PER_NODE * nodes or plan.size[0] * plan.size[1] > _MOST_CELLS
    if counting.value(*plan.size) == bound or is_too_large:
        return Outcome(plan, bound)
    if run.deadline.expired:
        return Outcome(plan, bound, is_cut_short=True)

    # Loading Numba takes longer than most drawings, so it waits until there is something to gain.
    from graphfit.solvers.visibility.cells.board import Graph
    from graphfit.solvers.visibility.cells.exhaustion import Exhaustion
    from graphfit.solvers.visibility.cells.machine_code import prepare
    from graphfit.solvers.visibility.cells.shrinking import Shrinking

    prepare(run)
    graph, is_small = Graph(plan, kept), nodes <= _MOST_NODES_QUICKLY_PROVEN
    slimness = math.inf if exact else _SLIMMING * max(plan.size) / min(plan.size)
    shrinking = Shrinking(plan, graph, counting, slimness, run)
    exhaustion, questions = Exhaustion(graph, counting, run), GridQuestions(kept, counting, run)

    def is_provable() -> bool:
        return nodes <= _MOST_NODES_FOR_PROOF and exhaustion.bound <= _MOST_VALUE_FOR_PROOF

    def is_open() -> bool:
        return exhaustion.bound < counting.value(*shrinking.best.size)

    def take_turns(proving: int, annealing: int) -> None:
        before = shrinking.best
        if is_provable():
            shrinking.best = exhaustion.least_below(counting.value(*before.size), proving) or before
        shrinking.anneal(exhaustion.bound, annealing)
        if shrinking.best is not before:
            shrinking.polish()

    def ask_cp_sat(seconds: float) -> None:
        while smaller := questions.smaller(shrinking.best, seconds):
            shrinking.best = smaller
            shrinking.polish()
        if not questions.open_grids(shrinking.best):
            exhaustion.bound = counting.value(*shrinking.best.size)

    is_cut_short = False
    try:
        take_turns(work // 5 if is_small else 0, work)
        while exact and is_open() and is_provable():
            if questions.suit(shrinking.best):
                ask_cp_sat(work / _WORK_PER_SECOND_OF_CP_SAT)
            take_turns(4 * work, work // 2 if is_small else 4 * work)
            work += work // 2
    except OutOfTimeError:
        is_cut_short = True
    best = shrinking.best
    # Pages and screens are wider than they are high.
    best = best.turned() if best.size[0] < best.size[1] else best
    return Outcome(best, exhaustion.bound, is_cut_short)
