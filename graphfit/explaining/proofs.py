"""The steps for a result of any task."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import cast

from graphfit.checks.fitting.proofs.kinds import proof_failures
from graphfit.errors import InputError
from graphfit.explaining.pacing import MOST_SINGLE, in_chains
from graphfit.explaining.pieces import Effort, OutOfEffortError
from graphfit.explaining.replay import replay, shortened
from graphfit.explaining.search import find_moves
from graphfit.explaining.shapes import box_around, doors_of, regions_of
from graphfit.explaining.sight import Sight
from graphfit.explaining.stand_ins import stand_in
from graphfit.explaining.steps import Step
from graphfit.explaining.telling import NO_FITTING, SEEING, Teller
from graphfit.explaining.words import RULE, joined, limits_of, quoted, region_name
from graphfit.models.drawing import Drawing
from graphfit.models.encoding import Json, key_to_json
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.result import Result
from graphfit.models.run import DEFAULT_TIME_LIMIT, Deadline
from graphfit.models.wording import counted

# Effort, in pieces handled, for finding a proof and for shortening it. With more, longer proofs are
# told, but a picture waits longer for one that ends in a summary anyway.
_SEARCHING = 120_000
_SHORTENING = 30_000
# A loaded certificate may hold anything, and its picture must still say that it proves nothing.
_MALFORMED = InputError, LookupError, TypeError, ValueError, AttributeError, ArithmeticError


def proof_steps(result: Result) -> list[Step]:
    """Why an ``infeasible`` result has no drawing, step by step. Any other result has no steps.

    Where a proof is too long to follow, a step of the kind ``summary`` says what is left out.

    Parameters
    ----------
    result
        The answer of any task, fresh or loaded.

    Returns
    -------
    list of Step
        The first says what is given, and the last gives the verdict.

    Examples
    --------
    >>> import graphfit
    >>> steps = proof_steps(graphfit.fit_map(graphfit.two_wheel_map()))
    >>> len(steps), steps[1].text
    (14, 'Suppose that “bridge” is in the left half of its region.')
    """
    deadline = Deadline(DEFAULT_TIME_LIMIT)
    problem = cast(FitProblem, result.problem)  # No other task asks for a stand-in.
    return steps_of(result, lambda: stand_in(problem, result.network, deadline))


def steps_of(result: Result, drawn_anyway: Callable[[], Drawing | None]) -> list[Step]:
    """The same. ``drawn_anyway`` is asked for a stand-in only if the steps show edges at fault."""
    if result.status != "infeasible":
        return []
    if isinstance(result.problem, FitProblem):
        return _fitting_steps(result, result.problem, drawn_anyway)
    from graphfit.explaining.other_tasks import other_steps

    try:
        return other_steps(result)
    except _MALFORMED:
        return [_unproven("it is malformed")]


def _fitting_steps(
    result: Result, whole: FitProblem, drawn_anyway: Callable[[], Drawing | None]
) -> list[Step]:
    certificate = cast(Json, result.certificate)
    try:
        regions = set(whole.regions_at_fault(result))
        problem = whole.restricted_to(n for n, r in whole.region_of.items() if r in regions)
        kind = certificate["kind"]
        if kind in ("doors", "barriers", "orientations") and (edges := _stranding(problem)):
            # A vertex has no room to begin with, so sight has nothing to start from.
            kind, certificate = "parts", {"kind": "parts", "edges": edges}
        # Steps through straight doors are worked out afresh. All others rest on the certificate.
        if kind == "doors" and not problem.bends and (steps := _by_sight(problem, certificate)):
            return steps
        if failure := next(proof_failures(problem, certificate), None):
            return [_unproven(failure)]
    except _MALFORMED:
        return [_unproven("it is malformed")]
    has_only_doors = kind == "orientations" and all(
        lemma["rule"] != "apart" for lemma in certificate["lemmas"]
    )
    if (kind == "barriers" or has_only_doors) and (steps := _by_sight(problem, certificate)):
        return steps
    if kind in ("doors", "barriers"):
        return _summary(problem, certificate, result.details)
    from graphfit.explaining.obstructions import Obstructions  # This imports solvers.

    return Obstructions(whole, certificate, drawn_anyway).tell()


def _stranding(problem: FitProblem) -> list[object]:
    """The edges of a vertex whose pin or area keeps it from the parts that have all its doors."""
    from graphfit.solvers.fitting.part_model import possible_parts

    for node, others in problem.neighbours.items():
        if others and possible_parts(problem, node).isdisjoint(problem.host_parts(node)):
            return [[key_to_json(other), key_to_json(node)] for other in others]
    return []


def _by_sight(problem: FitProblem, certificate: Json) -> list[Step] | None:
    effort = Effort(_SEARCHING)
    with suppress(OutOfEffortError):
        sight = Sight(problem, certificate, effort)
        moves = find_moves(sight)
        effort.left = float("inf")
        if moves and (events := replay(sight, moves)):
            effort.left = _SHORTENING
            events = shortened(sight, events)
            effort.left = float("inf")
            if len(events) > MOST_SINGLE:
                events = replay(sight, in_chains(events)) or events
            return Teller(sight).tell(events)
    return None


def _summary(problem: FitProblem, certificate: Json, details: Json) -> list[Step]:
    facts = certificate.get("splits") or certificate.get("barriers", ())
    edges = [problem.graph.edge_for(fact["edge"]) for fact in facts]
    nodes, regions = problem.graph.nodes, sorted(set(problem.region_of.values()))
    text = f"{RULE} These {len(nodes):,} vertices cannot all do that.{limits_of(problem, nodes)}"
    scene = Step(
        "given",
        text,
        nodes=nodes,
        regions=regions_of(problem, nodes),
        doors=doors_of(problem, edges),
        box=box_around(problem, nodes),
    )
    names = joined(region_name(problem, region) for region in regions)
    gist = f"the vertices of {counted(len(regions), 'region')} cannot all see their neighbours"
    roles = details.get("roles", ())
    if clauses := [problem.map.names[r] for r in regions if roles and roles[r] == "clause"]:
        names = f"the gadgets of the clause{'s' * (len(clauses) > 1)} "
        names += f"{joined((quoted(str(name)) for name in clauses), 8)}, and their variables"
    text = (
        f"The proof is too long to follow here, so its steps are left out. It has "
        f"{counted(len(certificate['lemmas']), 'lemma')} about {names}. Each says that some "
        "demands leave a vertex no room, and every case meets one of them."
    )
    verdict = f"{SEEING} But wherever they lie, {gist}. So {NO_FITTING}."
    return [
        scene,
        replace(scene, kind="summary", text=text, gist=gist),
        replace(scene, kind="conclusion", text=verdict, gist=NO_FITTING),
    ]


def _unproven(failure: str) -> Step:
    gist = f"the certificate proves nothing: {failure}"
    return Step("summary", f"There are no steps to show, as {gist}.", gist=gist)
