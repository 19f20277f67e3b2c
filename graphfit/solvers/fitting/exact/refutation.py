"""From an unsatisfiable door model to a small conflict and its certificate."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Literal, NamedTuple

from graphfit.models.encoding import Json, key_to_json
from graphfit.models.formal.door_model import DoorModel, Lemma
from graphfit.models.run import Deadline, OutOfTimeError, Run
from graphfit.solvers.engines.sat import SatEngine
from graphfit.solvers.fitting.exact.choosers import SatChooser
from graphfit.solvers.fitting.exact.refinement import Refinement

# A subset whose only near-fittings touch a border may refine for ever; it is then left in.
_ROUNDS_PER_SUBSET = 3000
_CHECK_SECONDS_PER_LEMMA = 0.0005


@dataclass(frozen=True)
class Refutation:
    """Nodes that have no fitting on their own, and the proof."""

    nodes: list[Hashable]
    certificate: Json
    minimal: bool = False


class _Core(NamedTuple):
    """A model whose lemmas about these nodes are unsatisfiable."""

    model: DoorModel
    nodes: list[Hashable]


_Attempt = Callable[[list[Hashable]], _Core | Literal[True] | None]
"""Refutes a set of nodes, or says True if they can be placed, or None if it cannot tell."""


def refute(model: DoorModel, run: Run, *, shrink: bool = True) -> Refutation:
    """Certify a model that SAT found unsatisfiable, and shrink the conflict as time allows."""
    run.report("no fitting; writing the certificate")
    started = run.deadline.elapsed
    first = _certify(_Core(model, list(model.nodes)), run.deadline)
    if not shrink:
        return first
    finishing = 2 * (run.deadline.elapsed - started)
    finishing += _CHECK_SECONDS_PER_LEMMA * len(first.certificate["lemmas"])
    shrinking = Run(run.sparing(finishing).deadline, run.seed)
    core, minimal = _shrink(_Core(model, first.nodes), shrinking, run.report)
    try:
        certificate = first if core.nodes == first.nodes else _certify(core, run.deadline)
    except OutOfTimeError:
        return first
    return Refutation(certificate.nodes, certificate.certificate, minimal)


def _shrink(core: _Core, run: Run, report: Callable[[str], None]) -> tuple[_Core, bool]:
    """Try leaving out each node in turn."""
    needed: set[Hashable] = set()
    undecided: set[Hashable] = set()
    with SatEngine() as engine:
        attempt = _in_one_model(core.model, engine, run) if core.model.is_exact else None
        for node in list(core.nodes):
            if node not in core.nodes:
                continue
            report(f"shrinking the conflict: {len(core.nodes)} vertices, {len(needed)} needed")
            others = [other for other in core.nodes if other != node]
            try:
                outcome = attempt(others) if attempt else _in_new_model(core.model, others, run)
            except OutOfTimeError:
                return core, False
            if isinstance(outcome, _Core):
                core = outcome
            else:
                (needed if outcome else undecided).add(node)
    exact = DoorModel(core.model.problem.restricted_to(core.nodes)).is_exact
    return core, exact and undecided.isdisjoint(core.nodes)


def _in_one_model(model: DoorModel, engine: SatEngine, run: Run) -> _Attempt:
    """Attempts that share their lemmas, learnt clauses and positions."""
    chooser, refinement = SatChooser(model, engine, guarding="vertices"), Refinement(model)
    number = {node: vertex for vertex, node in enumerate(model.nodes)}

    def attempt(nodes: list[Hashable]) -> _Core | Literal[True] | None:
        vertices = [number[node] for node in nodes]
        chooser.restrict(vertices)
        refinement.restrict(vertices)
        answer = refinement.decide(chooser, run, _ROUNDS_PER_SUBSET)
        if answer is False:
            return _Core(model, [model.nodes[vertex] for vertex in sorted(chooser.core())])
        return answer

    return attempt


def _in_new_model(
    whole: DoorModel, nodes: list[Hashable], run: Run
) -> _Core | Literal[True] | None:
    """In a relaxation a domain depends on the vertex's edges, so lemmas do not carry over."""
    model = DoorModel(whole.problem.restricted_to(nodes))
    with SatEngine() as engine:
        answer = Refinement(model).decide(SatChooser(model, engine), run, _ROUNDS_PER_SUBSET)
    return _Core(model, nodes) if answer is False else answer


def _certify(core: _Core, deadline: Deadline) -> Refutation:
    model, problem = core.model, core.model.problem
    lemmas = _needed_lemmas(core, deadline)
    variables = sorted({abs(literal) for lemma in lemmas for literal in lemma.choices})
    renamed = {sign * old: sign * new for new, old in enumerate(variables, 1) for sign in (1, -1)}
    clauses = [*model.order_clauses(variables), *(lemma.clause for lemma in lemmas)]
    with SatEngine(([renamed[x] for x in c] for c in clauses), with_proof=True) as engine:
        engine.solve(deadline)
        proof = engine.proof()

    splits = [model.split(variable) for variable in variables]
    used = {model.nodes[lemma.vertex] for lemma in lemmas}
    used |= {model.nodes[end] for split in splits for end in (split.pencil.u, split.pencil.v)}
    for node in {model.nodes[lemma.vertex] for lemma in lemmas}:
        if not problem.area_of(node).is_convex:  # Its neighbours' doors shaped its domain.
            used.update(problem.neighbours[node])
    keys = [key_to_json(node) for node in model.nodes]
    certificate = {
        "kind": "doors",
        "splits": [
            {"edge": [keys[pencil.u], keys[pencil.v]], "end": pencil.end, "slope": str(slope)}
            for pencil, slope, _ in splits
        ],
        "lemmas": [
            {"node": keys[vertex], "choices": [renamed[literal] for literal in choices]}
            for vertex, choices in lemmas
        ],
        "proof": proof,
    }
    return Refutation([node for node in model.nodes if node in used], certificate)


def _needed_lemmas(core: _Core, deadline: Deadline) -> list[Lemma]:
    """An unsatisfiable core of the lemmas, found by giving each a guard."""
    model, nodes = core.model, set(core.nodes)

    def concerns_core(lemma: Lemma) -> bool:
        others = (model.split(literal).pencil.other(lemma.vertex) for literal in lemma.choices)
        return all(model.nodes[vertex] in nodes for vertex in (lemma.vertex, *others))

    lemmas = filter(concerns_core, dict.fromkeys(model.lemmas))
    guarded = dict(enumerate(lemmas, start=len(model.splits) + 1))
    with SatEngine(model.order_clauses(range(1, len(model.splits) + 1))) as engine:
        for guard, lemma in guarded.items():
            engine.add([*lemma.clause, -guard])
        engine.solve(deadline, list(guarded))
        return [guarded[guard] for guard in sorted(engine.core())]
