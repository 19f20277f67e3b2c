"""Moving walls and vertices together, for as little moved area as a local search finds.

This is sequential linear programming with an exact penalty in a trust region; see Nocedal and
Wright, "Numerical Optimization". A wall costs its length times its distance from its *home*, and a
missed door costs the penalty. Such a sum of absolute values is least with few terms, so a wall that
does not help stays exactly at home.

That an edge passes its door is linear in x for fixed y, and the other way round. So where a step in
both has disappointed, a program for one axis alone corrects it without error. Steps can then be
long, though doors are narrow.

A program has only the coordinates that are *free*, and the rows that one step could break. A vertex
is set free when the duals say that it is in the way, so the work follows the conflict and not the
size of the map.
"""

from contextlib import suppress

import numpy as np

from graphfit.geometry.contacts import Floats, Indices
from graphfit.models.run import Deadline, OutOfTimeError
from graphfit.solvers.engines.ilp import small_optimum
from graphfit.solvers.fitting.resizing.rules import Flags, Layout, Rules

# In the unit of area, a vertex pays a trifle for crossing its rectangle. Otherwise it would jump
# about wherever the program does not care.
_VERTEX_COST = 1e-3
# For missing a door by a rectangle's size. It starts low, so that cheap walls give way first.
_PENALTIES = tuple(10.0**power for power in range(8))
# Other edges pay this many times more, or the fault would only be handed on to them.
_OTHERS = 3.0
# In taking moves back, the unit of area is a tenth of all moves, and no edge is worth breaking.
_RETRACTING_UNIT, _RETRACTING_PENALTY = 0.1, 100.0
# The trust region, as a share of each coordinate's size.
_FIRST_RADIUS, _MOST_RADIUS, _LEAST_RADIUS = 0.3, 1.0, 1e-5
# A descent ends when a step promises less than this share of the cost, or after so many steps.
_SETTLED = 0.02
_MOST_STEPS = 15


def mended(
    layout: Layout,
    start: Floats,
    edge: int,
    vertices: Indices,
    clearance: float,
    deadline: Deadline,
) -> Floats | None:
    """Coordinates at which the edge passes too. Only the walls around ``vertices`` have moved."""
    rules = Rules(layout, start, clearance, edge)
    unit = layout.sizes(start)[layout.points[layout.ends[edge]]].prod(axis=1).min()
    free = np.append(layout.points[vertices], layout.sides[vertices])
    descent = _Descent(rules, start, start, free, unit, deadline)
    for penalty in _PENALTIES:
        descent.descend(penalty * np.where(rules.door_edges == edge, 1, _OTHERS))
        if descent.best is not None:
            break
    return descent.best


def retracted(layout: Layout, start: Floats, clearance: float, deadline: Deadline) -> Floats:
    """A fitting's coordinates, with the walls as far back toward the original as they will go."""
    swept, home = layout.walls.swept(start), start.copy()
    home[: len(swept)] = layout.walls.places
    if not swept.any():
        return start
    rules, unit = Rules(layout, start, clearance), _RETRACTING_UNIT * swept.sum()
    descent = _Descent(rules, start, home, np.flatnonzero(swept), unit, deadline)
    descent.best = start
    with suppress(OutOfTimeError):
        descent.descend(np.full(len(rules.door_edges), _RETRACTING_PENALTY))
    return descent.best


class _Descent:
    def __init__(
        self,
        rules: Rules,
        start: Floats,
        home: Floats,
        free: Indices,
        unit_area: float,
        deadline: Deadline,
    ) -> None:
        self._rules, self._at, self._home, self._deadline = rules, start, home, deadline
        self._layout = layout = rules.layout
        numbers, lengths = np.arange(layout.count), layout.walls.lengths
        self._free: Flags = np.isin(numbers, free) & ~layout.is_fixed
        self._may_be_freed: Flags = (numbers >= len(lengths)) & ~layout.is_fixed
        self._prices = _VERTEX_COST / layout.sizes(start)
        self._prices[: len(lengths)] = lengths / unit_area
        self._axis = 0
        self.best: Floats | None = None
        """The cheapest coordinates so far that keep the rules."""

    def descend(self, penalties: Floats) -> None:
        """Take steps until they gain next to nothing. Each row for a door has its penalty."""
        radius, cost = _FIRST_RADIUS, self._cost(self._at, penalties)
        for _ in range(_MOST_STEPS):
            were_free = self._free.sum()
            at, promised = self._step(self._at, self._free, penalties, radius)
            hoped, gained = cost - promised, cost - self._cost(at, penalties)
            is_settled = hoped <= _SETTLED * cost
            for _ in range(2):
                if not is_settled and gained < 3 * hoped / 4:
                    self._axis = 1 - self._axis
                    moving = self._free & (self._layout.axes == self._axis)
                    at = self._step(at, moving, penalties, radius)[0]
                    gained = cost - self._cost(at, penalties)
            is_cheaper = self.best is None or self._price(at) < self._price(self.best)
            if is_cheaper and self._rules.are_kept(at):
                self.best = at
            if gained > 0:
                self._at, cost = at, cost - gained
            if gained < hoped / 4:
                radius /= 3
            elif gained > 3 * hoped / 4:
                radius = min(2 * radius, _MOST_RADIUS)
            if (is_settled and self._free.sum() == were_free) or radius < _LEAST_RADIUS:
                return

    def _price(self, at: Floats) -> float:
        return float((self._prices * np.abs(at - self._home)).sum())

    def _cost(self, at: Floats, penalties: Floats, values: Floats | None = None) -> float:
        values = self._rules.door_values(at) if values is None else values[: len(penalties)]
        return self._price(at) + float((penalties * np.maximum(-values, 0)).sum())

    def _step(
        self, start: Floats, moving: Flags, penalties: Floats, radius: float
    ) -> tuple[Floats, float]:
        """The best coordinates if the rows were linear, and what they would then cost.

        The variables are each coordinate's distances up and down from its home, in units of its
        size, and by how much each door is missed. Vertices that are in the way are set free.
        """
        self._deadline.check()
        free, at = np.flatnonzero(moving), start.copy()
        if not len(free):
            return at, self._cost(at, penalties)
        (values, slopes), sizes = self._rules.at(start), self._layout.sizes(start)[free]
        matrix = slopes[:, free]
        matrix.data *= sizes[matrix.indices]
        reach = radius * (abs(matrix) @ np.ones(len(free)))
        rows = np.flatnonzero((values < reach) & (reach > 0))
        doors = int((rows < len(penalties)).sum())
        matrix, offsets = matrix[rows], (start - self._home)[free] / sizes
        # A linear row that rounding has broken need only get no worse.
        slack = np.concatenate([values[rows[:doors]], np.maximum(values[rows[doors:]], 0)])
        middles, prices = np.concatenate([offsets, -offsets]), self._prices[free] * sizes
        bounds = np.maximum(middles[:, None] + [-radius, radius], 0)
        own = matrix.tocsc()
        starts = own.indptr[:-1], own.nnz + own.indptr[:-1], 2 * own.nnz + np.arange(doors)
        columns = (
            np.concatenate(starts),
            np.concatenate([own.indices, own.indices, np.arange(doors)]),
            np.concatenate([-own.data, own.data, -np.ones(doors)]),
        )
        answer = small_optimum(
            np.concatenate([prices, prices, penalties[rows[:doors]]]),
            columns,
            slack - matrix @ offsets,
            np.concatenate([bounds, np.tile([0, np.inf], (doors, 1))]),
            self._deadline,
        )
        if answer:
            up, down = answer[0][: 2 * len(free)].reshape(2, -1)
            at[free] = self._home[free] + (up - down) * sizes
            duals = np.zeros(len(values))
            duals[rows] = answer[1]
            pulls = np.abs(duals @ slopes)
            self._free |= self._may_be_freed & (pulls > 2 * self._prices)
        return at, self._cost(at, penalties, values + slopes @ (at - start))
