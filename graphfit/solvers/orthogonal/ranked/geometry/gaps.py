"""Variables with gaps between them, of which some must hold and others have a price."""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np

from graphfit.geometry.plane_graphs.plane import Pair
from graphfit.models.run import Deadline, OutOfTimeError
from graphfit.solvers.engines.flow import Integers
from graphfit.solvers.orthogonal.grid.compaction import least_values
from graphfit.solvers.orthogonal.sized.compaction import centred_best

# Two variables, the gap that they should keep, and the price of each point that it lacks.
Wish: TypeAlias = tuple[int, int, int, int]


def pull(one: int, other: int, offset: int, price: int) -> list[Wish]:
    """The wishes that ``other`` lie just ``offset`` beyond ``one``."""
    return [(one, other, offset, price), (other, one, -offset, price)]


class Gaps:
    """The last two variables are the sides of the drawing. One that is in no gap stays at 0."""

    def __init__(self, count: int) -> None:
        self.low, self.high, self.wishes = count - 2, count - 1, list[Wish]()
        self._gaps: dict[Pair, int] = {}
        self._weights = np.zeros(count, np.int64)
        self._leaders, self._offsets = np.arange(count), np.zeros(count, np.int64)

    def keep(self, low: int, high: int, gap: int) -> None:
        """``high - low >= gap``."""
        if self._gaps.get((low, high), gap) <= gap:
            self._gaps[low, high] = gap

    def fix(self, leader: int, variable: int, offset: int) -> None:
        """Two variables become one, which halves the time of the flow."""
        self._leaders[variable], self._offsets[variable] = leader, offset

    def price(self, low: int, high: int, price: int) -> None:
        """Each point from ``low`` to ``high`` costs this much."""
        self._weights[[low, high]] += -price, price

    def solved(self, wishes: Sequence[Wish], start: list[int], deadline: Deadline) -> list[int]:
        """The cheapest values, with these further wishes. Out of time, any that keep the gaps."""
        gaps = self._merged(np.array([(*pair, gap) for pair, gap in self._gaps.items()], np.int64))
        soft = self._merged(np.array([*wishes, *self.wishes], np.int64).reshape(-1, 4))
        used = np.unique(gaps[:, :2])
        for rows in (gaps, soft):
            rows[:, :2] = np.searchsorted(used, rows[:, :2])
        weights = np.bincount(self._leaders, self._weights, len(self._weights)).astype(np.int64)
        values, old = 0 * weights, np.array([*start, 0, max(start)], np.int64)
        try:
            values[used[:-2]] = centred_best(weights[used], gaps, old[used], deadline, soft)
        except OutOfTimeError:
            values[used] = least_values(gaps, len(used), deadline.after(None))
        found: list[int] = (values[self._leaders] + self._offsets)[:-2].tolist()
        return found

    def _merged(self, rows: Integers) -> Integers:
        rows[:, 2] += self._offsets[rows[:, 0]] - self._offsets[rows[:, 1]]
        rows[:, :2] = self._leaders[rows[:, :2]]
        apart: Integers = rows[rows[:, 0] != rows[:, 1]]
        return apart
