"""Among the embeddings and shapes with no more bends, one that is small with the real sizes."""

import random
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from graphfit.models.problems.orthogonal import OrthogonalProblem
from graphfit.models.run import Deadline, OutOfTimeError, Run
from graphfit.solvers.orthogonal.embedding.local_search import loops_are_empty, neighbour
from graphfit.solvers.orthogonal.embedding.planarisation import Component
from graphfit.solvers.orthogonal.grid.coarse_grid import GridDrawing
from graphfit.solvers.orthogonal.grid.parts import Part
from graphfit.solvers.orthogonal.grid.symmetries import flowing_turns
from graphfit.solvers.orthogonal.groups.islands import Island
from graphfit.solvers.orthogonal.minimise.shape_variants import draw_on_grid, variant_network
from graphfit.solvers.orthogonal.shape.flow_network import BendNetwork, Solution, TieBreakCosts
from graphfit.solvers.orthogonal.shape.kandinsky_rounding import (
    ShapePreferences,
    random_preferences,
    shape_variant,
)
from graphfit.solvers.orthogonal.sized.layout import SizedLayout
from graphfit.solvers.orthogonal.sized.needs import label_needs
from graphfit.solvers.orthogonal.sized.plan import BoxNeed

# A layout costs far more than a flow, so the budget counts layouts, and the darts in all of them.
_DARTS_LAID_OUT = 20_000
_MOST_LAYOUTS = 250
# Many steps repeat a shape. This ends the search on a graph that has few.
_TRIES_PER_LAYOUT = 6
# The first tries are independent of each other. With no more layouts than this, there is no search.
_FRESH_STARTS = 4
# The two kinds of step are equally likely.
_CHANCE_OF_ANOTHER_EMBEDDING = 0.5
# As a share of the cost. With more the search wanders, and with less it stays at its start.
_FIRST_TOLERANCE = 0.06
# A step changes one more vertex for this many darts, since a larger graph gets fewer steps.
_DARTS_PER_MUTATION = 40


class Trial(NamedTuple):
    """A shape, what led to it, and how it lies."""

    network: BendNetwork
    solution: Solution
    preferences: ShapePreferences
    grid: GridDrawing
    cost: float


class ShapeSearch:
    """A local search by threshold accepting, which judges each shape by a rough layout.

    A step either changes the embedding, or draws new tie-break costs at a few vertices. One flow
    then gives a shape, which is dropped if it has more bends or was seen before. Otherwise it is
    taken if its cost exceeds the current one by at most a tolerance, which falls to zero. The
    embedding stays if it is kept, or has frames or late bends.
    """

    def __init__(
        self,
        problem: OrthogonalProblem,
        piece: Component | Island,
        boxes: Sequence[BoxNeed],
        run: Run,
    ) -> None:
        self._problem, self._edges, self._run = problem, len(piece.edge_numbers), run
        self._boxes = [boxes[node] for node in piece.nodes]
        groups = piece.groups if isinstance(piece, Island) else ()
        self._labels = list(label_needs(problem, Part((), piece.edge_numbers, (), groups)))
        self._rng, self._dice = np.random.default_rng(run.seed), random.Random(run.seed)
        self._seen: set[bytes] = set()

    def best(self, network: BendNetwork, solution: Solution, effort: float) -> Trial | None:
        """The best shape found, unless the graph is too large or time too short to search."""
        darts = len(network.tail)
        layouts = int(effort * min(_MOST_LAYOUTS, 3 * darts, _DARTS_LAID_OUT / darts))
        network, best, current = variant_network(network, solution), None, None
        may_embed = type(network) is BendNetwork and not self._problem.embedding
        with suppress(OutOfTimeError):
            for attempt in range(_TRIES_PER_LAYOUT * layouts if layouts > _FRESH_STARTS else 0):
                progress = max(len(self._seen), attempt / _TRIES_PER_LAYOUT) / layouts
                if progress >= 1:
                    break
                if current is None or attempt < _FRESH_STARTS:
                    trial = self._tried(network, solution, random_preferences(network, self._rng))
                elif may_embed and self._dice.random() < _CHANCE_OF_ANOTHER_EMBEDDING:
                    trial = self._embedded_anew(current)
                else:
                    trial = self._tried(current.network, current.solution, self._mutated(current))
                allowed = 1 + _FIRST_TOLERANCE * (1 - progress)
                if trial and (current is None or trial.cost <= allowed * current.cost):
                    current = trial
                    best = trial if best is None or trial.cost < best.cost else best
        return best

    def _embedded_anew(self, current: Trial) -> Trial | None:
        planarised = neighbour(current.network.planarised, self._dice)
        if not loops_are_empty(planarised.plane):
            return None
        return self._tried(
            BendNetwork(planarised, current.network.rules), current.solution, current.preferences
        )

    def _mutated(self, current: Trial) -> ShapePreferences:
        tail, fresh = current.network.tail, random_preferences(current.network, self._rng)
        here = np.isin(
            tail, tail[self._rng.integers(len(tail), size=1 + len(tail) // _DARTS_PER_MUTATION)]
        )
        # With a wider range than at the start, a path may turn a corner.
        fresh = fresh._replace(
            tie_breaks=fresh.tie_breaks._replace(straight=self._rng.integers(0, 4, len(tail)))
        )
        pairs = zip(fresh.tie_breaks, current.preferences.tie_breaks, strict=True)
        tie_breaks = TieBreakCosts(*(np.where(here, new, old) for new, old in pairs))
        return ShapePreferences(tie_breaks, np.where(here, fresh.sides, current.preferences.sides))

    def _tried(
        self, network: BendNetwork, old: Solution, preferences: ShapePreferences
    ) -> Trial | None:
        deadline = self._run.deadline
        shape = shape_variant(network, old, preferences, self._rng, deadline)
        if shape is None or (key := np.array([network.after, *shape]).tobytes()) in self._seen:
            return None
        self._seen.add(key)
        grid = draw_on_grid(network, shape, deadline, passes=2)
        return grid and Trial(
            network, shape, preferences, grid, self._cost(grid.with_frames(self._edges), deadline)
        )

    def _cost(self, grid: GridDrawing, deadline: Deadline) -> float:
        flow = self._problem.flow
        turns = flowing_turns(grid, flow, may_mirror=not self._problem.embedding)
        layouts = (
            SizedLayout.rough(turn.apply(grid), self._boxes, self._labels, deadline)
            for turn in (turns[:1] if flow else turns)
        )
        return min(layout.cost(flow) for layout in layouts)
