"""Is there a drawing within a given objective? Backtracking over all drawings tells.

One search covers all grids, since it fixes the first node and lets the bounding box grow. The cells
that are owned, and those that later nodes need, must fit into the largest grid that holds this box
and is within the objective. Sparse graphs leave few cells to spare, so most branches end early.

The work depends much on the order of the nodes, and an order that is quick with few spare cells
tends to be quick with more. So orders compete on the same question with fewer cells.
"""

import random
from collections.abc import Sequence

import numpy as np

from graphfit.checks.boxes.visibility_counting import Counting
from graphfit.models.run import Deadline, Run
from graphfit.solvers.engines.compiling import compiling
from graphfit.solvers.engines.flow import Integers
from graphfit.solvers.visibility.cells.backtracking import (
    EXHAUSTED,
    FOUND,
    OVERFLOWED,
    backtrack,
    new_search,
    plan_steps,
)
from graphfit.solvers.visibility.cells.board import UNIT, WORK, WORK_PER_SLICE, Board, Graph, plan_on
from graphfit.solvers.visibility.cells.moves import EXTENT
from graphfit.solvers.visibility.cells.orders import random_order, varied
from graphfit.solvers.visibility.plans import Kept, Plan

# What it takes to make an order and a board, for each node.
_SETUP_WORK = 2_000
# A search gets this much before orders first compete, and then as much again as it has had.
_FIRST_WORK = 200_000
# Competing takes this share of the work, on a question so easy that about this many orders get a try.
_COMPETING_SHARE = 1 / 3
_RIVALS = 12
# A search starts over only for an order that takes at most this share of the work.
_WORTH_RESTARTING = 0.6


class _Attempt:
    """One search for a drawing within an allowance, which can be continued."""

    def __init__(self, board: Board, order: list[int], allowance: Integers) -> None:
        self.board, self.order, self.work, self.depth = board, order, 0, 1
        self._search = new_search(board, allowance, 1 if board.faces else 2)
        steps = self._search.steps
        self._last = plan_steps(board, steps, np.array(order), len(order), np.argsort(order))
        steps[1, EXTENT:] = board.width // 2

    def go_on(self, work: int, deadline: Deadline) -> None:
        stop = self.work + work
        while self.depth > 0 and self.work <= stop:
            deadline.check()
            limit = min(stop + 1, self.work + WORK_PER_SLICE)
            self.depth = backtrack(self.board, self._search, self._last, self.depth, limit)
            self.work = int(self.board.counters[WORK])


class Exhaustion:
    """Raises ``bound`` value by value until it meets a drawing, which is then the least."""

    def __init__(self, plan: Plan, kept: Sequence[Kept], counting: Counting, run: Run) -> None:
        self.bound, self._counting, self._run = counting.bound, counting, run
        self._graph, self._rng = Graph(plan, kept), random.Random(run.seed)
        self._work, self._order = 0, random_order(self._graph.neighbours, self._rng)
        self._allowance = _allowance(counting, self.bound)
        with compiling("the search for visibility drawings", run):
            self._main = self._attempt(self._order, self._allowance, 0)

    def least_below(self, value: int, work: int) -> Plan | None:
        """The least drawing, if it is below the value and this much more work finds it.

        Raises ``OutOfTimeError``.
        """
        stop = self._work + work
        while self.bound < value and self._work < stop:
            main = self._main
            self._go_on(main, min(stop - self._work, max(_FIRST_WORK, main.work)))
            if main.depth == FOUND:
                return plan_on(main.board)
            if main.depth == EXHAUSTED:
                self.bound = self._counting.value_after(self.bound)
                self._allowance = _allowance(self._counting, self.bound)
                self._run.report(f"the least is between {self.bound} and {value}")
            elif main.depth == OVERFLOWED:
                self._order = random_order(self._graph.neighbours, self._rng)
            elif not self._finds_better_order(min(stop - self._work, int(main.work * _COMPETING_SHARE))):
                continue
            self._main = self._attempt(self._order, self._allowance, 0)
        return None

    def _finds_better_order(self, work: int) -> bool:
        stop, neighbours = self._work + work, self._graph.neighbours
        # The hardest of the easier problems that the order settles in a rival's time.
        fewer = self._allowance.max() // UNIT - len(neighbours) + 1
        easy, present = self._allowance, 0
        for cells in range(fewer, 0, -1):
            trial = self._attempt(self._main.order, self._allowance - UNIT * cells, work // _RIVALS)
            if trial.depth != EXHAUSTED:
                break
            easy, present = self._allowance - UNIT * cells, trial.work
        record = self._attempt(self._order, easy, present).work
        while self._work < stop:
            is_new = self._rng.random() < 0.3
            order = (
                random_order(neighbours, self._rng)
                if is_new
                else varied(self._order, neighbours, self._rng)
            )
            rival = self._attempt(order, easy, record)
            if rival.depth == EXHAUSTED and rival.work < record:
                self._order, record = order, rival.work
        return record < _WORTH_RESTARTING * present

    def _attempt(self, order: list[int], allowance: Integers, work: int) -> _Attempt:
        side = 2 * len(allowance) - 3
        board = self._graph.empty_board((side, side), self._rng.getrandbits(31))
        attempt = _Attempt(board, order, allowance)
        self._work += _SETUP_WORK * len(order) + side * side
        self._go_on(attempt, work)
        return attempt

    def _go_on(self, attempt: _Attempt, work: int) -> None:
        before = attempt.work
        attempt.go_on(work, self._run.deadline)
        self._work += attempt.work - before


def _allowance(counting: Counting, value: int) -> Integers:
    """By width and height, the price of the largest grid within the value that is no smaller."""
    grids = [(counting.widest(value, height), height) for height in range(1, value + 1)]
    grids = sorted((grid for grid in grids if counting.allows(*grid)), key=np.prod)
    table = np.zeros((max(grids)[0] + 2,) * 2, np.int64)
    for width, height in grids:
        table[: width + 1, : height + 1] = UNIT * width * height
    return table
