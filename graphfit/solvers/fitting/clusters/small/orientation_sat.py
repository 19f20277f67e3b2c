"""Small instances: SAT says how all triples of points turn, and continuous repair draws that.

If no orientations keep the lemmas, that is a proof. Orientations that resist drawing prove
nothing; they are only avoided from then on.

The identities among determinants are added only when a model breaks them. Even signs that keep them
all may have no drawing, so the method is not complete. After a failure, corners of the stuck
vertices' regions become *marks*: fixed points of the model, whose lines bring lengths into it. The
clauses that avoid failed orientations are guarded, and are dropped before anything is refuted.
"""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from math import comb

import numpy as np

from graphfit.geometry.cells import Cell, point_of
from graphfit.geometry.contacts import Floats
from graphfit.geometry.predicates import Point
from graphfit.models.encoding import Json, key_to_json, point_to_json
from graphfit.models.formal import ClauseModel, Cnf
from graphfit.models.formal.orientation_model import Lemma, OrientationModel, Signs, door_ends
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.result import Result
from graphfit.models.run import Deadline, OutOfTimeError, Run
from graphfit.models.wording import counted, listed
from graphfit.solvers.engines.sat import SatEngine
from graphfit.solvers.fitting import outcomes
from graphfit.solvers.fitting.certifying import rup_proof
from graphfit.solvers.fitting.clusters.core.clustered_graph import Clusters
from graphfit.solvers.fitting.clusters.core.sketch import Sketch
from graphfit.solvers.fitting.clusters.small.orientation_repair import Untangler

METHOD = "orientations"

# There is an identity for each five points, and every model is tested against them all.
_MOST_VERTICES = 20
_MOST_POINTS = 40
# Orientations to try to draw, before the grid takes over.
_TRIES = 100
# The model sees only the hulls of other regions, so there the grid soon takes over.
_TRIES_UNLESS_CONVEX = 8
# A first model breaks a great many identities. Adding all swamps SAT; adding few takes more rounds.
_LEMMAS_PER_ROUND = 2000
# Each mark enlarges the model for good, so only the nearest are added.
_MARKS_PER_TRY = 2
# Shrinking only shortens the proof, so a point whose removal is hard to decide stays in.
_SLICES_PER_SUBSET = 5


def suits_orientations(problem: FitProblem) -> bool:
    """Is the problem small enough? The model grows with the fifth power of its points."""
    count = len(problem.graph.nodes)
    return count <= _MOST_VERTICES and count + len(door_ends(problem)) <= _MOST_POINTS


class OrientationSearch:
    """One search, which keeps its lemmas for the certificate."""

    def __init__(self, clusters: Clusters, seed: int) -> None:
        self._clusters, self._rng = clusters, np.random.default_rng(seed)
        self._model = OrientationModel(clusters.problem)
        self._lemmas: list[Lemma] = []
        self.is_refuted = False

    def run(self, run: Run) -> Sketch | None:
        """A fitting, if one is found. Raises ``OutOfTimeError`` at the deadline."""
        run.report("choosing how the triples of vertices and door ends turn")
        deadline = run.deadline
        with SatEngine() as engine:
            self._add(list(self._model.first_lemmas()), engine, deadline)
            avoiding = comb(_MOST_POINTS, 3) + 1
            for _ in range(_TRIES if self._clusters.problem.is_convex else _TRIES_UNLESS_CONVEX):
                while (found := self._consistent(engine, avoiding, deadline)) is None:
                    if not engine.solve(deadline):
                        self.is_refuted = True
                        return None
                    engine.add([-avoiding])
                    avoiding += 1
                signs, cells = found
                start = [self._rng.dirichlet([1] * len(c.corners)) @ c.outline() for c in cells]
                points, tight = Untangler(self._model).untangled(start, signs, deadline)
                sketch = Sketch.straight(self._clusters, points)
                if sketch.is_valid() and self._keeps_areas(points):
                    return sketch
                engine.add([-avoiding, *(-literal for literal in self._model.literals(tight))])
                self._add(self._refined(points, set(tight.ravel().tolist())), engine, deadline)
                variables = np.arange(1, self._model.variables + 1)
                engine.prefer((self._rng.choice((-1, 1), len(variables)) * variables).tolist())
        return None

    def refutation(self, run: Run, *, shrink: bool, bends_help: bool) -> Result:
        """The result once ``is_refuted``. It advises bends if they are known to help."""
        run.report("no fitting; writing the certificate")
        lemmas = _needed(self._model, self._lemmas, run, shrink=shrink)
        used = sorted({point for lemma in lemmas for point in lemma.points})
        model = self._model.on_points(used)
        lemmas = [Lemma(rule, tuple(map(used.index, points))) for rule, points in lemmas]
        certificate = _certificate(model, lemmas, rup_proof(_clauses(model, lemmas), run.deadline))
        result = _refuted(self._clusters.problem, model, certificate)
        message = result.message + outcomes.BENDS_HINT * bends_help
        return replace(result, message=message, model=ClauseModel(partial(_cnf, model, lemmas)))

    def _consistent(
        self, engine: SatEngine, avoiding: int, deadline: Deadline
    ) -> tuple[Signs, list[Cell]] | None:
        """Orientations that break no lemma, and the cell that they give each free vertex."""
        model = self._model
        while engine.solve(deadline, [avoiding]):
            signs = model.signs(engine.model())
            cells = [model.cell(vertex, signs) for vertex in model.free]
            broken = [cell for cell in cells if isinstance(cell, Lemma)]
            broken += model.broken_identities(signs, _LEMMAS_PER_ROUND, self._rng)
            if not broken:
                return signs, [cell for cell in cells if isinstance(cell, Cell)]
            self._add(broken, engine, deadline)
        return None

    def _keeps_areas(self, points: Floats) -> bool:
        number, within = self._clusters.number, self._clusters.problem.within
        return all(
            area.holds(tuple(points[number[node]].tolist())) for node, area in within.items()
        )

    def _add(self, lemmas: list[Lemma], engine: SatEngine, deadline: Deadline) -> None:
        self._lemmas += lemmas
        engine.add_all(_clauses(self._model, lemmas), deadline)

    def _refined(self, points: Floats, stuck: set[int]) -> list[Lemma]:
        """Mark the corners of rooms that stuck vertices press into, so that lengths count too."""
        model = self._model
        distances: dict[Point, float] = {}
        for vertex in sorted(stuck.intersection(model.free)):
            room = model.rooms[vertex]
            offsets = (room.outline() - points[vertex]) / np.ptp(room.outline(), axis=0)
            for corner, distance in zip(room.corners, np.hypot(*offsets.T), strict=True):
                place = point_of(corner)
                if place not in model.places:
                    distances[place] = min(distance, distances.get(place, distance))
        count = min(_MARKS_PER_TRY, _MOST_POINTS - len(model.places))
        if not (marks := sorted(distances, key=distances.__getitem__)[:count]):
            return []
        self._model = OrientationModel(model.problem, [*model.marks, *marks])
        return list(self._model.room_lemmas(first=len(model.places)))


def _clauses(model: OrientationModel, lemmas: Iterable[Lemma]) -> Iterable[list[int]]:
    return (clause for lemma in lemmas for clause in model.clauses(lemma))


def _needed(
    model: OrientationModel, lemmas: Sequence[Lemma], run: Run, *, shrink: bool
) -> list[Lemma]:
    """An unsatisfiable core of the lemmas; on fewer points, as far as that comes quickly."""
    guarded = dict(enumerate(lemmas, start=model.variables + 1))
    with SatEngine() as engine:
        clauses = ([*c, -guard] for guard, lemma in guarded.items() for c in model.clauses(lemma))
        engine.add_all(clauses, run.deadline)
        engine.solve(run.deadline, list(guarded))
        core, deadline = sorted(engine.core()), run.deadline.share(0.4)
        with suppress(OutOfTimeError):
            for point in range(len(model.places)) if shrink else ():
                rest = [guard for guard in core if point not in guarded[guard].points]
                if rest != core and (
                    engine.attempt(deadline, rest, slices=_SLICES_PER_SUBSET) is False
                ):
                    core = sorted(engine.core())
    return [guarded[guard] for guard in core]


def _certificate(model: OrientationModel, lemmas: Sequence[Lemma], proof: list[list[int]]) -> Json:
    return {
        "kind": "orientations",
        "nodes": [key_to_json(node) for node in model.nodes],
        "marks": [point_to_json(place) for place in model.marks],
        "lemmas": [{"rule": rule, "points": list(points)} for rule, points in lemmas],
        "proof": proof,
    }


def _refuted(problem: FitProblem, model: OrientationModel, certificate: Json) -> Result:
    names = list(dict.fromkeys(map(problem.region_name, model.nodes)))
    message = (
        f"no straight-line fitting exists for {listed([repr(n) for n in model.nodes], 12)}; the "
        f"conflict is {counted(len(names), 'region')}: {listed([repr(n) for n in names], 12)}"
    )
    metrics = {
        "conflict_regions": len(names),
        "conflict_minimal": False,
        "lemmas": len(certificate["lemmas"]),
        "proof_steps": len(certificate["proof"]),
    }
    return outcomes.disproved(problem, model.nodes, certificate, message, METHOD, metrics)


def _cnf(model: OrientationModel, lemmas: Sequence[Lemma]) -> Cnf:
    cnf = Cnf(model.variables)
    for lemma in lemmas:
        cnf.families.setdefault(lemma.rule, []).extend(model.clauses(lemma))
    return cnf
