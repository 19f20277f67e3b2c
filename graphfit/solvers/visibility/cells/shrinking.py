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
from graphfit.solvers.engines.compiling import compiling
from graphfit.solvers.engines.flow import Integers
from graphfit.solvers.visibility.cells.backtracking import new_search
from graphfit.solvers.visibility.cells.board import UNIT, WORK, WORK_PER_SLICE, Board, Graph, lay, plan_on
from graphfit.solvers.visibility.cells.rebuilding import anneal
from graphfit.solvers.visibility.coordinates import compacted
from graphfit.solvers.visibility.plans import Kept, Plan

T = dict(stray=25, size=10, per=600, heat=0.8, pen=2, round=20000, margin=2, carry=6, temp=2, restart=0, polish=5000, comp=1)


class Shrinking:
    """Walks from drawing to drawing, and keeps the ``best``."""

    def __init__(self, plan: Plan, kept: Sequence[Kept], counting: Counting, run: Run) -> None:
        self.best = self._present = self._first = plan
        self._graph, self._counting, self._run = Graph(plan, kept), counting, run
        self._rng, self._work = random.Random(run.seed), 0
        self._carrier = _carriers(self._graph.neighbours)

    def anneal(self, bound: int, work: int) -> None:
        """Improve on ``best`` until it meets the bound. Raises ``OutOfTimeError``."""
        value, nodes = self._counting.value, len(self.best.boxes)
        start, stop = self.best, self._work + work
        if value(*start.size) == bound:
            return
        if not self._work:
            with compiling("the annealer for visibility drawings", self._run):
                self._round(start, start.size, (0, 0), 0, 0, 1)
        compacted_at = self._work
        idle = 0
        while self._work < stop and (record := value(*self.best.size)) > bound:
            excess = max(0, value(*self._present.size) - 2 * bound)
            grid, corner = self._target(max(bound, record - 1 - excess // 8))
            round_work = min(stop - self._work, T["round"] * nodes)
            self._present = self._round(self._present, grid, corner, T["heat"], round_work, T["margin"])
            if self._work - compacted_at > T["comp"] * (10_000 * nodes + 2_000_000):
                self._present = compacted(self._present, self._run.deadline)
                self._work += 300_000 + 12_000 * nodes
                compacted_at = self._work
            idle += 1
            if value(*self._present.size) < record:
                self.best, idle = self._present, 0
                self._run.report(f"shrunk to {self.best.size[0]} by {self.best.size[1]}")
            if idle == T["restart"] > 0:
                self._present, idle = self._first, 0
        if self.best is not start:
            self.best = self._round(self.best, self.best.size, (0, 0), 0, T["polish"] * nodes, 1)

    def _round(self, plan: Plan, grid: Pair, corner: Pair, heat: float, work: int, margin: int) -> Plan:
        """Anneal until the drawing lies in the grid; or without heat, to save cells within it."""
        low = [min(0, at) - margin for at in corner]
        high = [max(size, at + length) + margin for size, at, length in zip(plan.size, corner, grid, strict=True)]
        x, y = (np.arange(a, b) - at for a, b, at in zip(low, high, corner, strict=True))
        board = self._graph.empty_board((len(x), len(y)), self._rng.getrandbits(31))
        dx, dy = (np.abs(at - at.clip(0, length - 1)) for at, length in zip((x, y), grid, strict=True))
        board.prices[:] += int(T["pen"] * UNIT) * (dx + dy[:, None]).ravel()
        lay(board, plan, (-low[0], -low[1]))
        search, nodes = new_search(board, np.zeros((1, 1), np.int64), 0), len(plan.boxes)
        tune = np.array([T["stray"], T["size"], T["per"]])
        order, turn = np.zeros(nodes, np.int64), np.full(nodes, -1)
        while True:
            self._run.deadline.check()
            limit = min(work, int(board.counters[WORK]) + WORK_PER_SLICE)
            if anneal(board, search, self._carrier, order, turn, float(heat * UNIT), limit, tune) or limit == work:
                break
        self._work += int(board.counters[WORK]) + 30_000 + len(board.prices)
        return plan_on(board)

    def _target(self, most: int) -> tuple[Pair, Pair]:
        """A large grid within the value and its lower left cell, which leave little outside."""
        (width, height), boxes = self._present.size, self._present.boxes
        counting, rng = self._counting, self._rng
        grids = [(counting.widest(most, h), h) for h in range(1, min(most, 2 * max(width, height)) + 1)]
        grids = [(w, h) for w, h in grids if counting.allows(w, h) and counting.value(w, h + 1) > most]
        grids.sort(key=lambda grid: abs(grid[0] - width) + abs(grid[1] - height))
        options = []
        for w, h in 2 * grids[:5]:
            x, y = (rng.randint(min(0, d), max(0, d)) for d in (width - w, height - h))
            outside = np.maximum((x, y) - boxes[:, :2], boxes[:, 2:] - (x + w - 1, y + h - 1))
            options.append((outside.clip(0).sum() - w * h / 2 + rng.gauss(0, T["temp"]), (w, h), (x, y)))
        return min(options)[1:]


def _carriers(neighbours: Sequence[Sequence[int]]) -> Integers:
    """For each node of a small tree that hangs off the graph, its parent. Others have -1."""
    left = [set(others) for others in neighbours]
    carrier, load = np.full(len(left), -1), [1] * len(left)
    leaves = [node for node, others in enumerate(left) if len(others) == 1]
    for leaf in leaves:
        if left[leaf] and load[leaf] <= T["carry"]:
            carrier[leaf] = parent = left[leaf].pop()
            left[parent].remove(leaf)
            load[parent] += load[leaf]
            if len(left[parent]) == 1:
                leaves.append(parent)
    return carrier
