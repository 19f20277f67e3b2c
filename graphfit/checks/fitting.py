"""Checking a fitting, or a proof that there is none."""

from collections.abc import Iterator
from typing import cast

from graphfit.checks import obstructions
from graphfit.checks.balance import balance_failures
from graphfit.checks.bend_bounds import audit_bends
from graphfit.checks.bounds import BoundAudit
from graphfit.checks.crossings import planarity_failures
from graphfit.checks.door_proofs import door_proof_failures
from graphfit.checks.passages import broken_edges
from graphfit.geometry.predicates import place
from graphfit.models.drawing import Drawing
from graphfit.models.encoding import Json
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.result import Result
from graphfit.models.wording import edge_name

_PROOFS = {
    "doors": door_proof_failures,
    "no-door": obstructions.no_door_failures,
    "no-part": obstructions.no_part_failures,
    "non-planar": obstructions.non_planar_failures,
    "enclosed": obstructions.enclosed_failures,
    "door-order": obstructions.door_order_failures,
}


def drawing_failures(result: Result) -> Iterator[str]:
    """Every way in which the result's drawing is not a fitting."""
    problem, drawing = cast(FitProblem, result.problem), cast(Drawing, result.drawing)
    centres = {node.id: node.centre for node in drawing.nodes}
    for node in drawing.nodes:
        where = f"node {node.id!r} at {place(node.centre)}"
        if node.width or node.height:
            yield f"{where} is a box, not a point"
        if not problem.area_of(node.id).holds(node.centre):
            yield f"{where} is not strictly inside region {problem.region_name(node.id)!r}"
        if problem.pins.get(node.id, node.centre) != node.centre:
            yield f"{where} is not at its pin {place(problem.pins[node.id])}"
        if node.id in problem.within and not problem.within[node.id].holds(node.centre):
            yield f"{where} is outside the area that it is confined to"
    for edge in drawing.edges:
        name = edge_name(edge.source, edge.target)
        if (edge.points[0], edge.points[-1]) != (centres[edge.source], centres[edge.target]):
            yield f"edge {name} does not end at its nodes"
        may_bend = (
            problem.bends and problem.region_of[edge.source] != problem.region_of[edge.target]
        )
        if len(edge.points) > 2 and not may_bend:
            yield f"edge {name} is not straight"
    for edge, fault in broken_edges(problem, drawing):
        yield f"edge {edge_name(edge.source, edge.target)} {fault}"
    yield from planarity_failures(drawing)
    yield from _objective_failures(result, problem, drawing)


def _objective_failures(result: Result, problem: FitProblem, drawing: Drawing) -> Iterator[str]:
    bends = sum(len(edge.points) - 2 for edge in drawing.edges)
    if problem.balance and "cuts" in result.details:
        try:
            yield from balance_failures(problem, drawing, result.details["cuts"], result.objective)
        except (LookupError, TypeError, ValueError) as error:
            yield f"the cuts are malformed ({type(error).__name__}: {error})"
    elif problem.bends and result.objective not in (None, bends):
        yield f"the drawing has {bends} bends, not {result.objective}"
    elif not problem.bends and result.status == "optimal":
        yield "the status is optimal, but this problem has no objective"


def audit_bound(result: Result) -> BoundAudit:
    """Hold the bound on bends against its certificate."""
    problem, bound = cast(FitProblem, result.problem), cast(float, result.bound)
    if problem.balance and "cuts" in result.details:
        return BoundAudit()
    return audit_bends(problem, bound, result.certificate, proof_failures)


def certificate_failures(result: Result) -> Iterator[str]:
    """Why the certificate fails to show that the conflict has no fitting on its own."""
    whole, certificate = cast(FitProblem, result.problem), cast(Json, result.certificate)
    strangers = [name for name in result.conflict if name not in whole.map]
    if strangers or not result.conflict:
        yield f"the conflict must name regions of the map, not {strangers!r}"
        return
    regions = set(whole.regions_at_fault(result))
    problem = whole.restricted_to(n for n, region in whole.region_of.items() if region in regions)
    yield from proof_failures(problem, certificate)


def proof_failures(problem: FitProblem, certificate: Json) -> Iterator[str]:
    """Why a certificate of any kind fails to show that the problem has no fitting."""
    kind = certificate["kind"]
    if kind not in _PROOFS:
        yield f"the certificate is of an unknown kind, {kind!r}"
    elif kind == "doors" and problem.bends:
        yield "the certificate is about straight edges, but the problem lets them bend"
    else:
        yield from _PROOFS[kind](problem, certificate)
