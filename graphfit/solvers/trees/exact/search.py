"""Straight-line drawings with the largest smallest distance between nodes, by SAT.

The clauses against crossings are by far the most, so they are added lazily: each answer is tested,
and the segments that cross in it get theirs. A refutation from some of the clauses holds for all.
Each distance is switched on by an assumption, so one incremental engine keeps what it has learnt.
"""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import combinations

import numpy as np

from graphfit.geometry.grids import Integers
from graphfit.models.formal import Clause
from graphfit.models.formal.tree_placement import Placement
from graphfit.models.problems.trees import TreeProblem
from graphfit.models.run import Deadline, OutOfTimeError, Run
from graphfit.solvers.engines.minisat import PromptSatEngine
from graphfit.solvers.trees.exact.canonical_numbering import renumbered
from graphfit.solvers.trees.exact.dispersion import dispersion_bound

# Efforts are counted in slices of the engine's work, so that they do not depend on the machine.
UNLIMITED = 10**9
# A distance that takes longer is put off, since a smaller one may still improve the drawing.
_QUICK_TRY = 8
# Squared lengths, in smallest distances, that edges are first held to.
_SHORT_EDGES = (5, 16)


@dataclass
class Finding:
    """What the search knows. Distances are squared, and in steps.

    Attributes
    ----------
    places, distance
        The point of each node in the best drawing found, and its smallest distance.
    straight_bound, any_bound
        Limits on that distance for straight-line drawings, and for drawings of any kind.
    refuted
        Whether there is no straight-line drawing.
    uncrossed
        The segments whose clauses against crossings the refutation, or ``straight_bound``, needs.
    """

    places: list[int] | None = None
    distance: int = 0
    straight_bound: int = 0
    any_bound: int = 0
    refuted: bool = False
    uncrossed: list[int] = field(default_factory=list)

    def bound_for(self, problem: TreeProblem) -> int:
        """The bound that holds for all drawings that the problem allows."""
        return self.any_bound if problem.allows_bends else self.straight_bound


def search(problem: TreeProblem, points: Integers, run: Run, effort: int = UNLIMITED) -> Finding:
    """Search until the best drawing is proven best, or the time or the effort is spent."""
    canonical, numbers = renumbered(problem)
    finding, model = Finding(), Placement(canonical, points)
    with PromptSatEngine() as engine, suppress(OutOfTimeError):
        run.report("looking for a straight-line drawing")
        state = _Search(model, engine, run.deadline, effort)
        answer = state.find(0, UNLIMITED)
        if answer is False:
            finding.refuted, finding.uncrossed = True, list(state.uncrossed)
        elif answer:
            finding.places = state.places
        if len(state.places) > 1:
            finding.distance = state.smallest_distance()
            finding.straight_bound = finding.any_bound = int(state.squared.max())
            _spread(state, finding, run)
            run.report("shortening the edges")
            _shorten(state, finding)
    if finding.places:
        finding.places = [finding.places[number] for number in numbers]
    return finding


def _spread(state: "_Search", finding: Finding, run: Run) -> None:
    """Raise the smallest distance: by quick tries of bisection, then by one value at a time."""
    bound = dispersion_bound(state.squared, len(state.model.at), run.deadline)
    finding.straight_bound = finding.any_bound = bound
    distances = np.unique(state.squared).tolist()
    hopeful, first = bound, True
    while finding.distance < finding.straight_bound and state.effort > 0:
        run.report(f"nodes {finding.distance**0.5:.3g} steps apart, at most {bound**0.5:.3g}")
        low, high = distances.index(finding.distance) + 1, distances.index(hopeful)
        wanted = max(low, high if first else (low + high + 1) // 2)
        answer = state.find(distances[wanted], _QUICK_TRY if low <= high else UNLIMITED)
        first = False
        if answer and state.places:
            finding.places, finding.distance = state.places, state.smallest_distance()
        else:
            hopeful = distances[wanted - 1]
            if answer is False:
                finding.straight_bound = bound = hopeful
                finding.uncrossed = list(state.uncrossed)


def _shorten(state: "_Search", finding: Finding) -> None:
    """Among drawings as well spread, prefer short edges. This is for looks, and proves nothing."""
    model = state.model
    state.effort = 2 * _QUICK_TRY
    state.add([[state.apart(finding.distance)]])
    while finding.places and model.edges:
        longest = max(state.squared[finding.places[u], finding.places[v]] for u, v in model.edges)
        state.add([[state.short(longest - 1)]])
        if not state.attempt([], _QUICK_TRY):
            return
        finding.places, finding.distance = state.places, state.smallest_distance()


class _Search:
    """The formula in an engine, with the clauses against crossings added as they prove needed."""

    def __init__(
        self, model: Placement, engine: PromptSatEngine, deadline: Deadline, effort: int
    ) -> None:
        self.model, self.effort = model, effort
        self._engine, self._deadline = engine, deadline
        self.squared: Integers = ((model.points[:, None] - model.points) ** 2).sum(axis=2)
        self.places: list[int] = []
        self.uncrossed: dict[int, None] = {}
        self._switches: dict[tuple[str, int], int] = {}
        self._variables = model.taken[-1] + len(model.used)
        self.add(model.clauses())

    def add(self, clauses: Iterable[Clause]) -> None:
        self._engine.add_all(clauses, self._deadline)

    def apart(self, distance: int) -> int:
        """A literal that keeps all nodes at least this far apart."""
        return self._switch(("apart", distance), self.model.apart(distance))

    def short(self, length: int) -> int:
        """A literal that keeps all edges at most this long."""
        longer = np.flatnonzero(self.squared[tuple(self.model.segments.T)] > length).tolist()
        return self._switch(("short", length), ([-self.model.used[s]] for s in longer))

    def _switch(self, name: tuple[str, int], clauses: Iterable[Clause]) -> int:
        if name not in self._switches:
            self._switches[name] = switch = self._variables + len(self._switches) + 1
            self.add([-switch, *clause] for clause in clauses)
        return self._switches[name]

    def smallest_distance(self) -> int:
        return int(min(self.squared[p, q] for p, q in combinations(self.places, 2)))

    def find(self, distance: int, slices: int) -> bool | None:
        """Is there a drawing with nodes this far apart? None if this many slices did not tell.

        Short edges seldom cross, so a drawing is much easier to find among them.
        """
        apart = [self.apart(distance)] if distance else []
        for factor in _SHORT_EDGES:
            length = factor * max(distance, 2)
            if length < self.squared.max() and self.attempt([*apart, self.short(length)], 2):
                return True
        return self.attempt(apart, slices)

    def attempt(self, assumptions: Sequence[int], slices: int) -> bool | None:
        """Is there a drawing? None if this many slices, or the effort left, did not tell."""
        model = self.model
        while slices > 0 and self.effort > 0:
            self._deadline.check()
            answer = self._engine.briefly(assumptions)
            if answer is None:
                slices, self.effort = slices - 1, self.effort - 1
                continue
            if not answer:
                return False
            values = self._engine.model()
            places = [next(p for p, x in enumerate(row) if values[x - 1] > 0) for row in model.at]
            drawn = [model.sees[places[u]][places[v]] for u, v in model.edges]
            crossed = [
                segment
                for segment in drawn
                if segment not in self.uncrossed and np.isin(drawn, model.crossed_by(segment)).any()
            ]
            if not crossed:
                self.places = places
                return True
            for segment in crossed:
                self.uncrossed[segment] = None
                self.add(model.no_crossing(segment))
        return None
