"""A table with its best drawing so far, worked on in Python or in machine code."""

import math
from collections.abc import Sequence
from statistics import median_low
from typing import Any

import numpy as np

from graphfit.geometry.plane_graphs.plane import PlaneGraph
from graphfit.models.run import Deadline, Run
from graphfit.solvers.orthogonal.embedding.crossings import moves
from graphfit.solvers.orthogonal.embedding.crossings import table as t
from graphfit.solvers.orthogonal.embedding.crossings.core import Core
from graphfit.solvers.orthogonal.embedding.crossings.crossing_orders import CrossingOrders

# Python does this much work in the time that it takes to load Numba.
_WORK_WORTH_LOADING, _SECONDS_TO_LOAD = 800_000, 0.5
# A process that keeps drawing small graphs loads it in the end.
_MOST_WORK_IN_PYTHON = 4 * _WORK_WORTH_LOADING
# The work between two looks at the clock, by whether it is compiled.
_WORK_PER_CALL = {False: 20_000, True: 1_000_000}


class Annealer:
    """A core being drawn. Compiling changes nothing but the speed."""

    _work_in_python, _is_loaded = 0, False

    def __init__(self, core: Core, order: Sequence[int], plane: PlaneGraph, seed: int) -> None:
        """Edges are drawn in this order. ``plane`` embeds the first, which must span the core."""
        edges, weights = [core.edges[e] for e in order], [core.weights[e] for e in order]
        self._order = order
        self._size, self._directed_edges, self.is_compiled = plane.size, 2 * len(edges), False
        tails, darts = np.ravel(edges), len(plane.tail)
        table = np.zeros((t.ROWS, 2 * self._directed_edges + t.ROWS), np.int64)
        table[t.FIRST] = t.NONE
        rows: dict[int, Any] = {
            t.AFTER: plane.after,
            t.BEFORE: plane.before,
            t.FACE: [plane.faces[face][0] for face in plane.face_of],
            t.OWNER: range(darts),
            t.FIRST: range(darts),
            t.TAIL: tails,
            t.WEIGHT: np.repeat(weights, 2),
            t.LEAVING: np.argsort(tails, kind="stable"),
            t.OFFSET: [0, *np.cumsum(np.bincount(tails))],
        }
        for row, values in rows.items():
            table[row, : len(values)] = values
        table[t.COUNTS, [t.USED, t.SPARE]] = darts, t.NONE
        state = 1 + seed % (t.MODULUS - 1)
        table[t.SEARCH, [t.VERTICES, t.EDGES, t.RANDOM]] = plane.size, len(edges), state
        # What a usual crossing costs, as where every edge comes with its reverse.
        table[t.SEARCH, t.STEP] = median_low(weights) ** 2
        self._table: t.Table = table.tolist()
        self._saved: t.Table = table[: t.DRAWING_ROWS].tolist()
        self._advance = moves.advance

    @property
    def work(self) -> int:
        """The steps taken so far, each about one dart visited."""
        return int(self._table[t.SEARCH][t.WORK])

    @property
    def least(self) -> int:
        """The cost of the best drawing: the product of the weights, summed over its crossings."""
        return int(self._table[t.SEARCH][t.LEAST])

    @property
    def is_complete(self) -> bool:
        """Is every edge drawn?"""
        return bool(2 * self._table[t.SEARCH][t.DRAWN] == self._directed_edges)

    def expect(self, needed: float, wanted: float, run: Run) -> None:
        """Change to machine code if that pays for the work ahead, of which some is optional."""
        if run.deadline.remaining > _SECONDS_TO_LOAD:
            needed += math.inf if Annealer._work_in_python > _MOST_WORK_IN_PYTHON else wanted
        if not self.is_compiled and (Annealer._is_loaded or needed > _WORK_WORTH_LOADING):
            from graphfit.solvers.orthogonal.embedding.crossings import machine_code

            machine_code.prepare(run)
            self._table, self._saved = np.array(self._table), np.array(self._saved)
            self._advance = machine_code.advance
            Annealer._is_loaded = self.is_compiled = True

    def draw_some_edges(self) -> None:
        """Draw missing edges for a moment."""
        while not self._call(0, self.work + _WORK_PER_CALL[self.is_compiled]):
            self._lengthen(len(self._table[0]) * 3 // 2)

    def anneal(self, heat: int, work: float, deadline: Deadline) -> None:
        """Move vertices for this much work, once every edge is drawn. See ``moves.advance``."""
        if not self._table[t.SEARCH][t.CEILING]:
            # The cost may rise by an eighth and some crossings. A fixed ceiling bounds the table,
            # in which each crossing takes four darts, so that no move has to be undone.
            leeway = min(20 * int(self._table[t.SEARCH][t.STEP]), self.least + 20)
            ceiling = self._table[t.SEARCH][t.CEILING] = self.least + self.least // 8 + leeway
            self._lengthen(self._directed_edges + 4 * ceiling)
        until = self.work + int(work)
        while self.work < until and not deadline.expired:
            self._call(heat, min(until, self.work + _WORK_PER_CALL[self.is_compiled]))

    def _call(self, heat: int, until: int) -> bool:
        started = self.work
        fits = self._advance(self._table, self._saved, heat, until)
        Annealer._work_in_python += 0 if self.is_compiled else self.work - started
        return fits

    def _lengthen(self, length: int) -> None:
        more = max(0, length - len(self._table[0]))
        if self.is_compiled:
            self._table, self._saved = (
                np.pad(rows, ((0, 0), (0, more))) for rows in (self._table, self._saved)
            )
        else:
            for row in (*self._table, *self._saved):
                row += [0] * more

    def drawing(self) -> CrossingOrders:
        """The latest of the cheapest drawings."""
        rows = self._saved if self._table[t.SEARCH][t.IS_SAVED] else self._table
        after, owner, first = (np.asarray(rows[r]).tolist() for r in (t.AFTER, t.OWNER, t.FIRST))
        rotations: list[list[int]] = [[] for _ in range(self._size)]
        for directed_edge in range(self._directed_edges):
            around, dart = rotations[self._table[t.TAIL][directed_edge]], first[directed_edge]
            while not around or dart != first[directed_edge]:
                around.append(2 * self._order[owner[dart] >> 1] + (owner[dart] & 1))
                dart = after[dart]
        port_of: dict[int, int] = {}
        ports: list[list[int]] = [[] for _ in self._order]
        for place, edge in enumerate(self._order):
            arriving = first[2 * place] ^ 1
            while arriving != first[2 * place + 1]:
                if arriving not in port_of:
                    for _ in range(4):
                        port_of[arriving], arriving = len(port_of), after[arriving]
                ports[edge].append(port_of[arriving])
                arriving = after[after[arriving]] ^ 1
        return CrossingOrders(rotations, ports)
