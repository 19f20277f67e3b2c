"""Checking a fitting, and whatever else its result says.

The checks of bounds and cuts are imported when a result has one, to start quickly.
"""

from collections.abc import Iterator
from typing import cast

from graphfit.checks.checker import BoundAudit, Checker
from graphfit.checks.fitting.crossings import planarity_failures
from graphfit.checks.fitting.door_passages import broken_edges, vertex_failures
from graphfit.checks.fitting.metrics import positions_in, solver_claims, statement_failures
from graphfit.checks.fitting.proofs.kinds import proof_failures, proof_refutation
from graphfit.checks.fitting.proofs.minimality import witness_failures
from graphfit.checks.rup import Refutation
from graphfit.errors import InputError
from graphfit.geometry.predicates import place
from graphfit.models.drawing import Drawing
from graphfit.models.encoding import Json
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.result import Result
from graphfit.models.wording import edge_name


def drawing_failures(result: Result) -> Iterator[str]:
    """Every way in which the drawing is not a fitting; or else, what is falsely said of it."""
    problem, drawing = cast(FitProblem, result.problem), cast(Drawing, result.drawing)
    yield from (
        list(_rule_failures(problem, drawing))
        or list(_objective_failures(result, problem, drawing))
        or statement_failures(result)
    )


def _rule_failures(problem: FitProblem, drawing: Drawing) -> Iterator[str]:
    centres = {node.id: node.centre for node in drawing.nodes}
    for node in drawing.nodes:
        if node.width or node.height:
            yield f"node {node.id!r} at {place(node.centre)} is a box, not a point"
        yield from vertex_failures(problem, node.id, node.centre)
    for edge in drawing.edges:
        if (edge.points[0], edge.points[-1]) != (centres[edge.source], centres[edge.target]):
            yield f"edge {edge_name(edge.source, edge.target)} does not end at its nodes"
        may_bend = (
            problem.bends and problem.region_of[edge.source] != problem.region_of[edge.target]
        )
        if len(edge.points) > 2 and not may_bend:
            yield f"edge {edge_name(edge.source, edge.target)} is not straight"
    broken = list(broken_edges(problem, drawing))
    yield from (f"edge {edge_name(edge.source, edge.target)} {fault}" for edge, fault in broken)
    # With one vertex to a region, straight edges that keep to their regions meet only at ends:
    # two that left a vertex the same way would leave its region at one point, for two others.
    is_simple = len(set(map(frozenset, problem.graph.edges))) == len(drawing.edges)
    if broken or problem.is_clustered or problem.bends or not is_simple:
        yield from planarity_failures(drawing)


def _objective_failures(result: Result, problem: FitProblem, drawing: Drawing) -> Iterator[str]:
    bends, balanced = sum(len(edge.points) - 2 for edge in drawing.edges), _is_balanced(result)
    if result.certificate is not None and (balanced or result.bound is None):
        yield "there is a certificate, but no bound on bends for it to prove"
    if balanced:
        try:
            yield from _balance_failures(result, problem, drawing)
        except (InputError, LookupError, TypeError, ValueError, AttributeError) as error:
            yield f"the cuts are malformed ({type(error).__name__}: {error})"
    elif problem.bends and result.objective not in (None, bends):
        yield f"the drawing has {bends} bends, not {result.objective}"
    elif not problem.bends and result.objective is not None:
        yield "there is an objective, but this problem has none"
    if result.bound is not None and result.bound > cast(float, result.objective):
        yield f"the bound {result.bound} is above the objective {result.objective}"


def _balance_failures(result: Result, problem: FitProblem, drawing: Drawing) -> Iterator[str]:
    from graphfit.checks.fitting.bounds.balance import cut_failures, largest_imbalance

    details = result.details
    yield from cut_failures(problem, drawing, details["cuts"])
    if (largest := largest_imbalance(details["cuts"])) != result.objective:
        yield f"the largest imbalance is {largest}, not {result.objective}"
    everywhere = details.get("all_embeddings", False)
    if everywhere is not False and (everywhere is not True or result.status != "optimal"):
        yield f"the detail 'all_embeddings' cannot be {everywhere!r:.60} with this status"
    if "unbalanced_cuts" in details or "unbalanced_positions" in details:
        plain = positions_in(problem, details["unbalanced_positions"])
        failures = list(_rule_failures(problem, plain)) or cut_failures(
            problem, plain, details["unbalanced_cuts"], balanced=False
        )
        yield from (f"in the unbalanced drawing, {failure}" for failure in failures)


def _is_balanced(result: Result) -> bool:
    return cast(FitProblem, result.problem).balance and "cuts" in result.details


def audit_bound(result: Result) -> BoundAudit:
    """Hold the bound on bends against its certificate, or that on imbalance against all cuts."""
    from graphfit.checks.fitting.bounds.balance import audit_balance
    from graphfit.checks.fitting.bounds.bends import audit_bends

    problem, bound = cast(FitProblem, result.problem), cast(float, result.bound)
    if _is_balanced(result):
        return audit_balance(problem, cast(Drawing, result.drawing), bound)
    return audit_bends(problem, bound, result.certificate, proof_failures)


def certificate_failures(result: Result) -> Iterator[str]:
    """Why the certificate fails to show that the conflict has no fitting on its own."""
    whole, certificate = cast(FitProblem, result.problem), cast(Json, result.certificate)
    strangers = [name for name in result.conflict if name not in whole.map]
    if strangers or not result.conflict:
        yield f"the conflict must name regions of the map, not {strangers!r}"
        return
    conflict = _conflict(result)
    yield from (
        list(proof_failures(conflict, certificate))
        or list(witness_failures(conflict, certificate))
        or statement_failures(result)
    )


def refutation(result: Result) -> Refutation | None:
    """The clauses and the proof behind ``infeasible``, if its certificate has that form."""
    if result.status != "infeasible":
        return None
    return proof_refutation(_conflict(result), cast(Json, result.certificate))


def _conflict(result: Result) -> FitProblem:
    whole = cast(FitProblem, result.problem)
    regions = set(whole.regions_at_fault(result))
    return whole.restricted_to(n for n, region in whole.region_of.items() if region in regions)


CHECKER = Checker(
    drawing_failures,
    certificate_failures,
    statement_failures,
    audit_bound,
    solver_claims,
    refutation,
)
