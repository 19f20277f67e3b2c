"""Annealing a drawing into one smaller grid after another.

Each round picks a grid that would beat the best drawing, and makes cells dearer the farther they
lie outside it. Rebuilding a few nodes at a time cannot shift a large part as a whole, so compaction
does that between rounds.
"""

import random
from collections.abc import Sequence

import numpy as np

from graphfit.checks.boxes.visibility_counting import Counting
from graphfit.geometry.plane_graphs.plane import Pair
from graphfit.models.run import Run
from graphfit.solvers.engines.flow import Integers
from graphfit.solvers.visibility.cells.backtracking import new_search
from graphfit.solvers.visibility.cells.board import (
    UNIT,
    WORK,
    WORK_PER_SLICE,
    Graph,
    lay,
    plan_on,
)
from graphfit.solvers.visibility.cells.rebuilding import anneal
from graphfit.solvers.visibility.coordinates import compacted
from graphfit.solvers.visibility.plans import Plan

# A step may waste about one cell. A cell costs two more for each line that it lies outside the
# grid, so that leaving the grid is seldom worth it.
_HEAT = 0.8 * UNIT
_PRICE_OUTSIDE = 2 * UNIT
# Lines around the drawing, the wall included. The free one lets a part move past another.
_MARGIN = 2
# Work for each node: enough to rebuild it some ten times before another grid is tried, and a few
# times to shorten the edges at the end.
_ROUND_WORK = 20_000
_POLISHING_WORK = 5_000
# What Python's part takes, counted as work. Compaction waits until it is a small share of that.
_SETUP_WORK = 30_000
_COMPACTION_WORK, _COMPACTION_WORK_PER_NODE = 300_000, 3_000
_LEAST_WORK_BETWEEN_COMPACTIONS = 2_000_000
# The next grid is one of this many that are closest in shape. Noise, in cells, varies the choice.
_NEAREST_GRIDS = 5
_GRID_NOISE = 2
# A hanging tree of up to this many nodes would pin its parent, so it is rebuilt with it.
_MOST_CARRIED = 6


class Shrinking:
    """Walks from drawing to drawing, and keeps the ``best``.

    It aims at no grid whose long side is more than ``slimness`` times the short one.
    """

    def __init__(
        self, plan: Plan, graph: Graph, counting: Counting, slimness: float, run: Run
    ) -> None:
        self.best = self._present = plan
        self._slimness = slimness
        self._graph, self._counting, self._run = graph, counting, run
        self._rng, self._work = random.Random(run.seed), 0
        self._carrier = _carriers(graph.neighbours)

    def anneal(self, bound: int, work: int) -> None:
        """Improve on ``best`` until it meets the bound. Raises ``OutOfTimeError``."""
        value, nodes = self._counting.value, len(self.best.boxes)
        stop, compacted_at = self._work + work, self._work
        compaction_work = _COMPACTION_WORK + _COMPACTION_WORK_PER_NODE * nodes
        while self._work < stop and (record := value(*self.best.size)) > bound:
            # Far above the bound, a round can gain more than one line.
            excess = max(0, value(*self._present.size) - 2 * bound)
            grids = self._counting.grids_within(max(bound, record - 1 - excess // 8))
            if not (grids := [grid for grid in grids if max(grid) <= self._slimness * min(grid)]):
                return
            grid, corner = self._target(grids)
            round_work = min(stop - self._work, _ROUND_WORK * nodes)
            self._present = self._round(self._present, grid, corner, _HEAT, round_work)
            if self._work - compacted_at > _LEAST_WORK_BETWEEN_COMPACTIONS + compaction_work:
                self._present = compacted(self._present, self._run.deadline)
                compacted_at = self._work = self._work + compaction_work
            if value(*self._present.size) < record:
                self.best = self._present
                self._run.report(f"shrunk to {self.best.size[0]} by {self.best.size[1]}")

    def polish(self) -> None:
        """Shorten the edges and boxes of ``best`` within its grid. Raises ``OutOfTimeError``."""
        work = _POLISHING_WORK * len(self.best.boxes)
        self.best = self._round(self.best, self.best.size, (0, 0), 0.0, work)

    def _round(self, plan: Plan, grid: Pair, corner: Pair, heat: float, work: int) -> Plan:
        """Anneal until the drawing lies in the grid; or without heat, to save cells within it."""
        margin, nodes = _MARGIN if heat else 1, len(plan.boxes)
        low = np.minimum(corner, 0) - margin
        high = np.maximum(plan.size, np.add(corner, grid)) + margin
        x, y = (np.arange(low[axis], high[axis]) - corner[axis] for axis in (0, 1))
        board = self._graph.empty_board((len(x), len(y)), self._rng.getrandbits(31))
        dx, dy = np.abs(x - x.clip(0, grid[0] - 1)), np.abs(y - y.clip(0, grid[1] - 1))
        board.prices[:] += _PRICE_OUTSIDE * (dx + dy[:, None]).ravel()
        lay(board, plan, (-low[0], -low[1]))
        search = new_search(board, np.zeros((1, 1), np.int64), 0)
        order, turn, is_done = np.zeros(nodes, np.int64), np.full(nodes, -1), False
        while not is_done:
            self._run.deadline.check()
            limit = min(work, int(board.counters[WORK]) + WORK_PER_SLICE)
            is_inside = anneal(board, search, self._carrier, order, turn, heat, limit)
            is_done = is_inside or limit == work
        self._work += int(board.counters[WORK]) + _SETUP_WORK + len(board.prices)
        return plan_on(board)

    def _target(self, grids: list[Pair]) -> tuple[Pair, Pair]:
        """One of the grids and its lower left cell, which leave little outside."""
        (width, height), boxes, rng = self._present.size, self._present.boxes, self._rng
        grids.sort(key=lambda grid: abs(grid[0] - width) + abs(grid[1] - height))
        options = []
        for w, h in 2 * grids[:_NEAREST_GRIDS]:
            x, y = (rng.randint(min(0, d), max(0, d)) for d in (width - w, height - h))
            outside = np.maximum((x, y) - boxes[:, :2], boxes[:, 2:] - (x + w - 1, y + h - 1))
            strain = outside.clip(0).sum() - w * h / 2 + rng.gauss(0, _GRID_NOISE)
            options.append((strain, (w, h), (x, y)))
        return min(options)[1:]


def _carriers(neighbours: Sequence[Sequence[int]]) -> Integers:
    """For each node of a small tree that hangs off the graph, its parent. Others have -1."""
    left = [set(others) for others in neighbours]
    carrier, load = np.full(len(left), -1), [1] * len(left)
    leaves = [node for node, others in enumerate(left) if len(others) == 1]
    for leaf in leaves:
        if left[leaf] and load[leaf] <= _MOST_CARRIED:
            carrier[leaf] = parent = left[leaf].pop()
            left[parent].remove(leaf)
            load[parent] += load[leaf]
            if len(left[parent]) == 1:
                leaves.append(parent)
    return carrier
