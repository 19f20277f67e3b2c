"""Is there a drawing within a given objective? Backtracking over all drawings tells.

One search covers all grids, since it fixes the first node and lets the bounding box grow. The cells
that are owned, and those that later nodes need, must fit into the largest grid that holds this box
and is within the objective. Sparse graphs leave few cells to spare, so most branches end early.

The work depends much on the order of the nodes, and an order that is quick with few spare cells
tends to be quick with more. So orders compete on the same question with fewer cells.
"""

import math
import random

import numpy as np

from graphfit.checks.boxes.visibility_counting import Counting
from graphfit.models.run import Deadline, Run
from graphfit.solvers.engines.flow import Integers
from graphfit.solvers.visibility.cells.backtracking import (
    EXHAUSTED,
    FOUND,
    OVERFLOWED,
    backtrack,
    new_search,
    plan_steps,
)
from graphfit.solvers.visibility.cells.board import UNIT, WORK, WORK_PER_SLICE, Graph, plan_on
from graphfit.solvers.visibility.cells.moves import EXTENT
from graphfit.solvers.visibility.cells.orders import random_order, varied
from graphfit.solvers.visibility.plans import Plan

# What it takes to make an order and a board, for each node.
_SETUP_WORK = 2_000
# A search gets this much before orders first compete, and then as much again as it has had.
_FIRST_WORK = 200_000
# Competing takes this share of the work, on a question so easy that this many orders get a try.
_COMPETING_SHARE = 1 / 3
_RIVALS = 12
# Most rivals are variations of the best order, and this share is new, to leave a poor start.
_NEW_RIVALS = 0.3
# A search starts over only for an order that takes at most this share of the work.
_WORTH_RESTARTING = 0.6


class _Attempt:
    """One search for a drawing within an allowance, which can be continued."""

    def __init__(self, graph: Graph, order: list[int], allowance: Integers, seed: int) -> None:
        # From the middle, the widest allowed grid fits in every direction.
        side = 2 * len(allowance) - 3
        self.board, self.order = graph.empty_board((side, side), seed), order
        self.allowance, self.work, self.depth = allowance, 0, 1
        self._search = new_search(self.board, allowance, graph.symmetries)
        steps = self._search.steps
        self._last = plan_steps(self.board, steps, np.array(order), len(order), np.argsort(order))
        steps[1, EXTENT:] = side // 2

    def go_on(self, work: int, deadline: Deadline) -> None:
        stop = self.work + work
        while self.depth > 0 and self.work <= stop:
            deadline.check()
            limit = min(stop + 1, self.work + WORK_PER_SLICE)
            self.depth = backtrack(self.board, self._search, self._last, self.depth, limit)
            self.work = int(self.board.counters[WORK])


class Exhaustion:
    """Raises ``bound`` value by value until it meets a drawing, which is then the least."""

    def __init__(self, graph: Graph, counting: Counting, run: Run) -> None:
        self.bound, self._counting, self._run = counting.bound, counting, run
        self._graph, self._rng, self._work = graph, random.Random(run.seed), 0
        self._order: list[int] = []
        self._main: _Attempt | None = None

    def least_below(self, value: int, work: int) -> Plan | None:
        """The least drawing, if it is below the value and this much more work finds it.

        Raises ``OutOfTimeError``.
        """
        stop = self._work + work
        while self.bound < value and self._work < stop:
            self._order = self._order or random_order(self._graph.neighbours, self._rng)
            main = self._main or self._attempt(self._order, self._allowance(), 0)
            self._go_on(main, min(stop - self._work, max(_FIRST_WORK, main.work)))
            self._main, spare = None, min(stop - self._work, int(main.work * _COMPETING_SHARE))
            if main.depth == FOUND:
                return plan_on(main.board)
            if main.depth == EXHAUSTED:
                self.bound = self._counting.value_after(self.bound)
                self._run.report(f"the least is between {self.bound} and {value}")
            elif main.depth == OVERFLOWED:
                self._order = []
            elif not self._finds_better_order(main, spare):
                self._main = main
        return None

    def _allowance(self) -> Integers:
        """By width and height, the price of the largest grid within the bound that holds them."""
        grids = sorted(self._counting.grids_within(self.bound), key=math.prod)
        table = np.zeros((max(grids)[0] + 2,) * 2, np.int64)
        for width, height in grids:
            table[: width + 1, : height + 1] = UNIT * width * height
        return table

    def _finds_better_order(self, main: _Attempt, work: int) -> bool:
        stop, neighbours = self._work + work, self._graph.neighbours
        # The hardest of the easier problems that the order settles in a rival's time.
        easy, present = main.allowance, 0
        for cells in range(main.allowance.max() // UNIT - len(neighbours) + 1, 0, -1):
            trial = self._attempt(main.order, main.allowance - UNIT * cells, work // _RIVALS)
            if trial.depth != EXHAUSTED:
                break
            easy, present = trial.allowance, trial.work
        record = self._attempt(self._order, easy, present).work
        while self._work < stop:
            if self._rng.random() < _NEW_RIVALS:
                order = random_order(neighbours, self._rng)
            else:
                order = varied(self._order, neighbours, self._rng)
            rival = self._attempt(order, easy, record)
            if rival.depth == EXHAUSTED and rival.work < record:
                self._order, record = order, rival.work
        return record < _WORTH_RESTARTING * present

    def _attempt(self, order: list[int], allowance: Integers, work: int) -> _Attempt:
        attempt = _Attempt(self._graph, order, allowance, self._rng.getrandbits(31))
        self._work += _SETUP_WORK * len(order) + len(attempt.board.prices)
        self._go_on(attempt, work)
        return attempt

    def _go_on(self, attempt: _Attempt, work: int) -> None:
        before = attempt.work
        attempt.go_on(work, self._run.deadline)
        self._work += attempt.work - before
