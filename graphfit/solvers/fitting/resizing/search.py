"""Mending each conflict in turn, and then trying to do with less.

A conflict can be mended in several ways, and the descent finds the one nearest to its start. So at
the end the dearest walls are put back one at a time. The exact model then finds a fitting without
that move, or else a conflict, which is mended from another start. The cheaper outcome is kept.
"""

import random
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from graphfit.geometry.contacts import Floats, Indices
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.run import OutOfTimeError, Run
from graphfit.models.wording import counted
from graphfit.solvers.fitting.margins import with_margin
from graphfit.solvers.fitting.resizing.conflicts import Start, nearly_fitted
from graphfit.solvers.fitting.resizing.descent import mended, retracted
from graphfit.solvers.fitting.resizing.rules import Layout
from graphfit.solvers.fitting.resizing.walls import Walls

# A mended edge keeps a share of its door from the ends, and a vertex of its room from the walls,
# since the least move would leave a picture in which everything touches. Where that fails, less is
# asked, and then rings of neighbours around the conflict lend their walls.
_CLEARANCE = 0.02
_CLEARANCES_AND_RINGS = ((_CLEARANCE, 0), (0.003, 0), (0.003, 1), (0.0005, 3))
# Fresh starts if some edge resists all that.
_MOST_STARTS = 4
# A fixed effort for second thoughts, on walls that sweep more than this share of the map.
_MOST_RETRIES, _RETRIES_PER_WALL, _WORTH_A_RETRY = 6, 2, 5e-4


class Search:
    """Looks for the coordinates of a fitting. ``first`` is its first start, once it has one."""

    def __init__(self, problem: FitProblem, run: Run) -> None:
        self.walls = Walls(problem.map)
        self.first: Start | None = None
        self._problem, self._run, self._layout = problem, run, Layout(problem, self.walls)
        self._random = random.Random(run.seed)

    def coordinates(self) -> Floats | None:
        """Those of the walls and then the vertices. ``OutOfTimeError`` only comes before any."""
        for number in range(_MOST_STARTS):
            choose = self._random.choice if number else self._narrowest
            at = self._all_mended(self.walls.places, choose, len(_CLEARANCES_AND_RINGS))
            if at is not None:
                return self._improved(at)
        return None

    def problem_at(self, at: Floats) -> FitProblem:
        """The problem on the map with these walls."""
        if not self.walls.swept(at).any():
            return self._problem
        bare = replace(with_margin(self._problem, 0)[0], map=self.walls.map_at(at))
        return with_margin(bare, self._problem.margin)[0]

    def _narrowest(self, edges: list[int]) -> int:
        return edges[np.diff(self.walls.places[self._layout.doors[edges, -2:]]).argmin()]

    def _all_mended(
        self, places: Floats, choose: Callable[[list[int]], int], rounds: int
    ) -> Floats | None:
        layout, run = self._layout, self._run
        start = nearly_fitted(self.problem_at(places), choose, run)
        self.first = self.first or start
        at = np.concatenate([places, start.points.ravel()])
        for clearance, rings in _CLEARANCES_AND_RINGS[:rounds]:
            for edge in np.flatnonzero(layout.broken(at)).tolist():
                if (broken := layout.broken(at))[edge]:
                    run.report(f"moving walls: {counted(int(broken.sum()), 'edge')} left")
                    vertices = self._around(start.conflicts.get(edge, [edge]), rings)
                    better = mended(layout, at, edge, vertices, clearance, run.deadline)
                    at = at if better is None else better
        return None if layout.broken(at).any() else at

    def _around(self, edges: list[int], rings: int) -> Indices:
        ends = self._layout.ends
        vertices = np.unique(ends[edges])
        for _ in range(rings):
            vertices = np.unique(ends[np.isin(ends, vertices).any(axis=1)])
        return vertices

    def _improved(self, at: Floats) -> Floats:
        walls, deadline = self.walls, self._run.deadline
        at = first = retracted(self._layout, at, _CLEARANCE, deadline)
        tries: Counter[int] = Counter()
        with suppress(OutOfTimeError):
            for _ in range(_MOST_RETRIES):
                swept = walls.swept(at)
                swept[[wall for wall in tries if tries[wall] >= _RETRIES_PER_WALL]] = 0
                if swept.max() < _WORTH_A_RETRY * walls.area:
                    break
                tries[wall := int(swept.argmax())] += 1
                if (places := self._put_back(at, wall)) is None:
                    continue
                other = self._all_mended(places, self._random.choice, 1)
                if other is not None and walls.swept(other).sum() < walls.swept(at).sum():
                    at = other
        return at if at is first else retracted(self._layout, at, _CLEARANCE, deadline)

    def _put_back(self, at: Floats, wall: int) -> Floats | None:
        """The walls with this one where it was, and those that it would crowd."""
        walls, back = self.walls, np.array([wall])
        places = at[: len(walls.places)].copy()
        while len(back):
            places[back] = walls.places[back]
            back = walls.crowded(places)
        return places if self._layout.leaves_room(places) else None
