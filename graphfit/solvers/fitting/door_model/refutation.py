"""From an unsatisfiable door model to a small conflict and its certificate.

A certificate for the whole model is written first, so that the deadline cannot cost the verdict.
Then each vertex is left out in turn. If the others are still refuted, the conflict shrinks to their
core; otherwise their fitting is kept as a *witness*. A fitting stays one when vertices are removed,
so one pass leaves a minimal conflict, and the witnesses let the check verify that.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple, TypeAlias, cast

from graphfit.geometry.cells import Cell, point_of
from graphfit.geometry.predicates import Point
from graphfit.models.encoding import Json, key_to_json, point_to_json
from graphfit.models.formal.door_model import CycleStep, DoorModel, Lemma
from graphfit.models.run import Deadline, OutOfTimeError, Run
from graphfit.solvers.engines.sat import SatEngine
from graphfit.solvers.fitting.bounds.conflicts import Conflict
from graphfit.solvers.fitting.certifying import rup_proof, unsatisfiable_core
from graphfit.solvers.fitting.door_model.backends import SatChooser
from graphfit.solvers.fitting.door_model.decide import positions_of
from graphfit.solvers.fitting.door_model.refinement import Refinement

# A subset whose only near-fittings touch a border may refine for ever; it is then left in.
_ROUNDS_PER_SUBSET = 3000
# An estimate, by which shrinking stops early enough for the check to end within the limit.
_CHECK_SECONDS_PER_LEMMA = 0.0005

Positions: TypeAlias = Mapping[Hashable, Point]
Fittings: TypeAlias = dict[Hashable, Positions]
"""For some nodes of a conflict, a fitting of at least all the others."""


@dataclass(frozen=True)
class CertifiedConflict:
    """Nodes that have no fitting on their own, and the proof."""

    nodes: list[Hashable]
    certificate: Json

    def with_witnesses(self, fittings: Fittings) -> "CertifiedConflict":
        """With a fitting of the others for each node, if there is one for all of them.

        Consecutive fittings differ in few points, so each lists only what moves.
        """
        if not fittings.keys() >= {*self.nodes}:
            return self
        at: dict[Hashable, Point] = {}
        witnesses = []
        for without in filter({*self.nodes}.__contains__, fittings):
            fitting = fittings[without]
            moves = {n: fitting[n] for n in self.nodes if n != without and at.get(n) != fitting[n]}
            at |= moves
            written = [[key_to_json(node), point_to_json(point)] for node, point in moves.items()]
            witnesses.append({"without": key_to_json(without), "moves": written})
        return CertifiedConflict(self.nodes, self.certificate | {"witnesses": witnesses})


class _Core(NamedTuple):
    """A model whose lemmas about these nodes are unsatisfiable."""

    model: DoorModel
    nodes: list[Hashable]


_Attempt = Callable[[list[Hashable]], _Core | Positions | None]
"""Refutes a set of nodes, or places them, or gives None if it cannot tell."""


def refute(model: DoorModel, run: Run, *, shrink: bool = True) -> CertifiedConflict:
    """Certify a model that SAT found unsatisfiable, and shrink the conflict as time allows."""
    run.report("no fitting; writing the certificate")
    started = run.deadline.elapsed
    first = _certify(_Core(model, list(model.nodes)), run.deadline)
    if not shrink:
        return first
    finishing = 2 * (run.deadline.elapsed - started)
    finishing += _CHECK_SECONDS_PER_LEMMA * len(first.certificate["lemmas"])
    shrinking = Run(run.sparing(finishing).deadline, run.seed)
    core, fittings = _shrink(_Core(model, first.nodes), shrinking, run.report)
    try:
        certificate = first if core.nodes == first.nodes else _certify(core, run.deadline)
    except OutOfTimeError:
        return first
    # Only on convex regions is a solution of the model a fitting.
    part = model.problem.restricted_to(certificate.nodes)
    is_exact = part.is_convex and not part.is_clustered
    return certificate.with_witnesses(fittings) if is_exact else certificate


def edge_conflicts(
    model: DoorModel, cores: Iterable[Collection[int]], deadline: Deadline
) -> list[Conflict]:
    """Certify sets of edges whose lemmas are unsatisfiable in an exact model, as time allows."""
    lemmas_at = defaultdict(list)
    for lemma in dict.fromkeys(model.lemmas):
        edges = {pencil.edge for pencil in model.pencils_in(lemma)}
        lemmas_at[min(edges)].append((lemma, edges))
    conflicts = []
    with suppress(OutOfTimeError):
        for core in map(set, cores):
            own = [lemma for e in sorted(core) for lemma, edges in lemmas_at[e] if edges <= core]
            lemmas = _needed_lemmas(model, own, deadline)
            edges = {pencil.edge for lemma in lemmas for pencil in model.pencils_in(lemma)}
            pairs = [model.problem.graph.edges[edge] for edge in sorted(edges)]
            conflicts.append(Conflict(pairs, _certificate(model, lemmas, deadline)))
    return conflicts


def _shrink(core: _Core, run: Run, report: Callable[[str], None]) -> tuple[_Core, Fittings]:
    """Try leaving out each node in turn."""
    needed: Fittings = {}
    with SatEngine() as engine:
        attempt = _in_one_model(core, engine, run) if core.model.is_exact else None
        for node in list(core.nodes):
            if node not in core.nodes:
                continue
            report(f"shrinking the conflict: {len(core.nodes)} vertices, {len(needed)} needed")
            others = [other for other in core.nodes if other != node]
            try:
                outcome = attempt(others) if attempt else _in_new_model(core.model, others, run)
            except OutOfTimeError:
                return core, {}
            if isinstance(outcome, _Core):
                core = outcome
            elif outcome is not None:
                needed[node] = outcome
    return core, needed


def _in_one_model(core: _Core, engine: SatEngine, run: Run) -> _Attempt:
    """Attempts that share their lemmas, learnt clauses and positions."""
    model = core.model
    number = {node: vertex for vertex, node in enumerate(model.nodes)}
    chooser = SatChooser(model, engine, guarding="vertices")
    refinement = Refinement(model, [number[node] for node in core.nodes])

    as_point = cache(point_of)

    def attempt(nodes: list[Hashable]) -> _Core | Positions | None:
        vertices = [number[node] for node in nodes]
        chooser.restrict(vertices)
        refinement.restrict(vertices)
        answer = refinement.decide(chooser, run, _ROUNDS_PER_SUBSET)
        if answer is False:
            return _Core(model, [model.nodes[vertex] for vertex in sorted(chooser.core())])
        spots = refinement.spots
        return {model.nodes[v]: as_point(spots[v]) for v in vertices} if answer else None

    return attempt


def _in_new_model(whole: DoorModel, nodes: list[Hashable], run: Run) -> _Core | Positions | None:
    """In a relaxation a domain depends on the vertex's edges, so lemmas do not carry over."""
    model = DoorModel(whole.problem.restricted_to(nodes))
    refinement = Refinement(model)
    with SatEngine() as engine:
        answer = refinement.decide(SatChooser(model, engine), run, _ROUNDS_PER_SUBSET)
    if answer is False:
        return _Core(model, nodes)
    return positions_of(model, refinement.spots) if answer else None


def _certify(core: _Core, deadline: Deadline) -> CertifiedConflict:
    model, problem, nodes = core.model, core.model.problem, set(core.nodes)

    def concerned(lemma: Lemma) -> set[Hashable]:
        ends = (end for pencil in model.pencils_in(lemma) for end in (pencil.u, pencil.v))
        return {model.nodes[vertex] for vertex in (lemma.vertex, *ends)}

    own = [lemma for lemma in dict.fromkeys(model.lemmas) if concerned(lemma) <= nodes]
    lemmas = _needed_lemmas(model, own, deadline)
    used = {node for lemma in lemmas for node in concerned(lemma)}
    for node in {model.nodes[vertex] for lemma in lemmas for vertex in lemma.vertices}:
        if not problem.area_of(node).is_convex:  # Its neighbours' doors shaped its domain.
            used.update(problem.neighbours[node])
    certificate = _certificate(model, lemmas, deadline)
    return CertifiedConflict([node for node in model.nodes if node in used], certificate)


def _certificate(model: DoorModel, lemmas: Sequence[Lemma], deadline: Deadline) -> Json:
    renamed, order = _renumbered(model, lemmas)
    clauses = [*order, *([renamed[x] for x in lemma.clause] for lemma in lemmas)]
    proof = rup_proof(clauses, deadline)

    def key(vertex: int) -> Any:
        return key_to_json(model.nodes[vertex])

    def written(step: CycleStep) -> Json:
        corners, pencil = cast(Cell, model.domains[step.vertex]).corners, step.pencil
        side = corners[step.side], corners[(step.side + 1) % len(corners)]
        return {
            "node": key(step.vertex),
            "wall": [point_to_json(point_of(corner)) for corner in side],
            "edge": [key(pencil.u), key(pencil.v)],
            "end": pencil.end,
            "slopes": list(map(str, step.slopes)),
            "weight": str(step.weight),
        }

    splits = (model.split(literal) for literal in renamed if literal > 0)
    return {
        "kind": "doors",
        "splits": [
            {"edge": [key(pencil.u), key(pencil.v)], "end": pencil.end, "slope": str(slope)}
            for pencil, slope, _ in splits
        ],
        "lemmas": [
            {"node": key(vertex), "choices": [renamed[literal] for literal in choices]}
            | ({"cycle": list(map(written, cycle))} if cycle else {})
            for vertex, choices, cycle in lemmas
        ],
        "proof": proof,
    }


def _needed_lemmas(model: DoorModel, lemmas: Sequence[Lemma], deadline: Deadline) -> list[Lemma]:
    """An unsatisfiable core of the lemmas."""
    renamed, order = _renumbered(model, lemmas)
    groups = [[[renamed[literal] for literal in lemma.clause]] for lemma in lemmas]
    return [lemmas[k] for k in unsatisfiable_core(groups, len(renamed) // 2, deadline, order)]


def _renumbered(
    model: DoorModel, lemmas: Sequence[Lemma]
) -> tuple[dict[int, int], list[list[int]]]:
    """New literals from 1 for the splits of these lemmas, and the order clauses in them."""
    variables = sorted({abs(literal) for lemma in lemmas for literal in lemma.choices})
    renamed = {sign * old: sign * new for new, old in enumerate(variables, 1) for sign in (1, -1)}
    return renamed, [[renamed[x] for x in clause] for clause in model.order_clauses(variables)]
