"""Searching for a fitting on regions of any shape: local moves, then SAT over candidate points.

Only finitely many points are ever ruled out, so a failure here proves nothing.
"""

from collections import Counter
from collections.abc import Mapping

import numpy as np

from graphfit.geometry.contacts import Floats
from graphfit.models.formal import Cnf
from graphfit.models.run import OutOfTimeError, Run
from graphfit.solvers.engines.clauses import Engine
from graphfit.solvers.engines.maxsat import fewest_true
from graphfit.solvers.fitting.search.placement import Placement

_FRUITLESS_ROUNDS = 4
_MOVES_PER_BROKEN_EDGE = 30
_CANDIDATES_PER_MOVE = 160
_MOST_FREE_VERTICES = 40


def search(placement: Placement, engine: Engine, run: Run) -> bool:
    """Leave the placement with as few broken edges as could be found; False if time ran out."""
    best = _Best(placement)
    try:
        fruitless = 0
        while placement.broken and fruitless < _FRUITLESS_ROUNDS:
            before = best.count
            _local_moves(placement, best, run)
            best.restore()
            handled: set[int] = set()
            for edge in sorted(placement.broken):
                if edge in placement.broken and not handled.issuperset(placement.edges[edge]):
                    run.report(f"{len(placement.broken)} edges resist; choosing among candidates")
                    free = _around(placement, edge, radius=1 + (fruitless + 1) // 2)
                    handled.update(free)
                    _choose_candidates(placement, free, 60 * (fruitless + 2), engine, run)
                    best.note()
            fruitless = 0 if best.count < before else fruitless + 1
    except OutOfTimeError:
        return False
    finally:
        best.restore()
    return True


class _Best:
    """The points with the fewest broken edges so far."""

    def __init__(self, placement: Placement) -> None:
        self._placement = placement
        self._points, self.count = placement.points.copy(), len(placement.broken)

    def note(self) -> None:
        if len(self._placement.broken) <= self.count:
            self._points, self.count = self._placement.points.copy(), len(self._placement.broken)

    def restore(self) -> None:
        moved = np.flatnonzero((self._points != self._placement.points).any(axis=1))
        self._placement.move({vertex: self._points[vertex] for vertex in moved.tolist()})


def _local_moves(placement: Placement, best: _Best, run: Run) -> None:
    """Move an end of a broken edge to its best candidate. Edges that stay broken gain weight."""
    weights: Counter[int] = Counter()
    rng, idle = placement.rng, 0
    while placement.broken and idle < _MOVES_PER_BROKEN_EDGE * best.count:
        run.deadline.check()
        run.report(f"{len(placement.broken)} edges miss their door; moving vertices")
        edge = sorted(placement.broken)[rng.integers(len(placement.broken))]
        vertex = placement.edges[edge][rng.integers(2)]
        candidates = placement.candidates(vertex, _CANDIDATES_PER_MOVE)
        worth = np.array([1 + weights[incident] for incident in placement.edges_at[vertex]])
        scores = worth @ placement.passing(vertex, candidates) + rng.random(len(candidates))
        placement.move({vertex: candidates[scores.argmax()]})
        weights[edge] += edge in placement.broken
        idle = 0 if len(placement.broken) < best.count else idle + 1
        best.note()


def _around(placement: Placement, edge: int, radius: int) -> list[int]:
    """The vertices nearest to an edge in the graph."""
    found = dict.fromkeys(placement.edges[edge])
    for _ in range(radius):
        ring = [
            placement.other_end(e, vertex) for vertex in found for e in placement.edges_at[vertex]
        ]
        found |= dict.fromkeys(ring)
    return list(found)[:_MOST_FREE_VERTICES]


def _choose_candidates(
    placement: Placement, free: list[int], count: int, engine: Engine, run: Run
) -> None:
    """Move the free vertices together, to the candidates that break the fewest edges."""
    pools = {vertex: placement.candidates(vertex, count) for vertex in free}
    edges = sorted({edge for vertex in free for edge in placement.edges_at[vertex]})
    cnf, first, excuses = _candidate_model(placement, pools, edges, run)
    broken = len(placement.broken.intersection(edges))
    true = fewest_true(cnf, excuses, below=broken, engine=engine, run=run)
    if true is not None:
        placement.move(
            {
                vertex: next(point for k, point in enumerate(pool) if first[vertex] + k in true)
                for vertex, pool in pools.items()
            }
        )


def _candidate_model(
    placement: Placement, pools: Mapping[int, Floats], edges: list[int], run: Run
) -> tuple[Cnf, dict[int, int], list[int]]:
    """The clauses, each vertex's first variable, and per edge a variable that lets it break."""
    cnf = Cnf()
    first = {vertex: cnf.exactly_one("position", len(pool))[0] for vertex, pool in pools.items()}
    excuses = list(cnf.new_variables(len(edges)))
    support = cnf.families["support"] = []
    for edge, excuse in zip(edges, excuses, strict=True):
        run.deadline.check()
        u, v = placement.edges[edge]
        sources, targets = (pools.get(end, placement.points[[end]]) for end in (u, v))
        passing = placement.passages[edge].passes(sources, targets)
        for end, other, rows in ((u, v, passing), (v, u, passing.T)):
            for index, row in enumerate(rows if end in pools else ()):
                if other in pools:
                    partners = (np.flatnonzero(row) + first[other]).tolist()
                    support.append([excuse, -first[end] - index, *partners])
                elif not row[0]:
                    support.append([excuse, -first[end] - index])
    return cnf, first, excuses
