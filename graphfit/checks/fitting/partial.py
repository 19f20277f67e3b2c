"""Checking a partial fitting: the fitted edges by the full rules, and the others by their own."""

from collections.abc import Iterator
from dataclasses import replace
from typing import cast

from graphfit.checks.checker import BoundAudit, Checker
from graphfit.checks.fitting import drawing as whole
from graphfit.checks.fitting.bounds.unfitted import audit_unfitted
from graphfit.checks.fitting.crossings import vertices_met
from graphfit.checks.fitting.metrics import solver_claims
from graphfit.models.drawing import Drawing
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.result import Result
from graphfit.models.wording import edge_name


def drawing_failures(result: Result) -> Iterator[str]:
    """Every way in which the drawing is not a partial fitting, or is falsely described."""
    problem, drawing = cast(FitProblem, result.problem), cast(Drawing, result.drawing)
    try:
        listed = problem.graph.pairs_for(result.details["unfitted_edges"])
    except (LookupError, TypeError, ValueError):
        yield "the detail 'unfitted_edges' must list pairs of the graph's nodes"
        return
    unfitted, lines = set(listed), set(map(frozenset, problem.graph.edges))
    if len(lines) < len(problem.graph.edges):
        yield "the graph has an edge twice"
    if len(unfitted) < len(listed):
        yield "an edge is listed twice as unfitted"
    if not unfitted <= lines:
        yield "a pair that is listed as unfitted is not an edge"
    if loops := [u for u, v in problem.graph.edges if u == v and frozenset([u]) not in unfitted]:
        yield f"the self-loop at {loops[0]!r} is not listed as unfitted"
        return
    fitted = tuple(e for e in drawing.edges if frozenset((e.source, e.target)) not in unfitted)
    others = tuple(e for e in drawing.edges if frozenset((e.source, e.target)) in unfitted)
    counts = {"fitted_edges": len(fitted), "unfitted_edges": len(others)}
    yield from whole.drawing_failures(
        Result(
            problem.with_edges((edge.source, edge.target) for edge in fitted),
            "feasible",
            replace(drawing, edges=fitted),
            metrics={k: v for k, v in result.metrics.items() if k not in counts},
            details={k: v for k, v in result.details.items() if k != "unfitted_edges"},
        )
    )
    yield from _unfitted_failures(replace(drawing, edges=others))
    for name, count in counts.items():
        if type(stated := result.metrics.get(name, count)) is not int or stated != count:
            yield f"the metric {name!r} is {count}, not {stated!r:.60}"
    if result.objective not in (None, len(others)):
        yield f"the drawing has {len(others)} unfitted edges, not {result.objective}"
    if result.bound is None and result.certificate is not None:
        yield "there is a certificate, but no bound for it to prove"
    if result.bound is not None and result.bound > len(others):
        yield f"the bound {result.bound} is above the objective {len(others)}"


def _unfitted_failures(drawing: Drawing) -> Iterator[str]:
    centres = {node.id: node.centre for node in drawing.nodes}
    for edge in drawing.edges:
        name = edge_name(edge.source, edge.target)
        if (edge.points[0], edge.points[-1]) != (centres[edge.source], centres[edge.target]):
            yield f"edge {name} does not end at its nodes"
        if edge.source == edge.target and len(set(edge.points)) < 3:
            yield f"the self-loop {name} encloses nothing"
    for edge, node in vertices_met(drawing):
        yield f"edge {edge_name(edge.source, edge.target)} runs through node {node.id!r}"


def audit_bound(result: Result) -> BoundAudit:
    """Hold the bound on unfitted edges against its certificate."""
    problem = cast(FitProblem, result.problem)
    return audit_unfitted(problem, cast(float, result.bound), result.certificate)


def certificate_failures(result: Result) -> Iterator[str]:
    """No certificate can show that there is no partial fitting."""
    yield f"a partial fitting always exists, so the status cannot be {result.status}"


CHECKER = Checker(
    drawing_failures, certificate_failures, certificate_failures, audit_bound, solver_claims
)
