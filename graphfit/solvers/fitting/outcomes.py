"""Turning what a method found into a result."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace

from graphfit.checks.fitting.attempts import attempt_faults
from graphfit.geometry.predicates import Point
from graphfit.models.drawing import Drawing
from graphfit.models.encoding import Json, key_to_json
from graphfit.models.fitting_metrics import measure_clearance, measure_separation
from graphfit.models.graph import Link
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.result import Result
from graphfit.models.run import Deadline
from graphfit.models.wording import counted, edge_name, listed
from graphfit.solvers.fitting.bounds.conflicts import Conflict, bend_bound
from graphfit.solvers.fitting.certifying import edges_to_json
from graphfit.solvers.fitting.door_model.refutation import CertifiedConflict

BENDS_HINT = "; to let edges bend, use --bends (in Python, bends=True)"


def fitted(
    problem: FitProblem,
    drawing: Drawing,
    solver: str,
    conflicts: Sequence[Conflict] = (),
    deadline: Deadline | None = None,
) -> Result:
    """The result for a drawing. The bound on bends is what the conflicts prove by the deadline."""
    message = (
        f"fitted {counted(len(drawing.nodes), 'vertex', 'vertices')} and "
        f"{counted(len(drawing.edges), 'edge')} on {counted(len(problem.map), 'region')}"
    )
    metrics = measure_clearance(problem, drawing)
    if problem.is_clustered:
        metrics |= measure_separation(drawing)
    result = Result(problem, "feasible", drawing, metrics=metrics, solver=solver, message=message)
    if not problem.bends:
        return result
    bends = [len(edge.points) - 2 for edge in drawing.edges]
    bound, certificate = bend_bound(conflicts, deadline or Deadline())
    return replace(
        result,
        status="optimal" if sum(bends) == bound else "feasible",
        objective=sum(bends),
        bound=bound,
        certificate=certificate,
        metrics={"bends": sum(bends), "bent_edges": sum(map(bool, bends)), **metrics},
        message=f"{message}, with {counted(sum(bends), 'bend')}",
    )


def border_obstruction(problem: FitProblem) -> Result | None:
    """The result if the borders that some edge or vertex needs do not exist."""
    region = problem.region_of
    edges = [
        (u, v)
        for u, v in problem.graph.edges
        if region[u] != region[v] and (region[u], region[v]) not in problem.map.doors
    ]
    if edges:
        return _doorless(problem, edges)
    for node in problem.graph.nodes:
        if len(problem.area_of(node).polygons) > 1 and not problem.host_parts(node):
            message = (
                f"no one part of region {problem.region_name(node)!r} borders on the regions of "
                f"all the neighbours of {node!r}"
            )
            certificate = {"kind": "no-part", "node": key_to_json(node)}
            return disproved(
                problem, [node, *problem.neighbours[node]], certificate, message, "diagnosis"
            )
    return None


def _doorless(problem: FitProblem, edges: Sequence[Link]) -> Result:
    u, v = edges[0]
    touching = problem.area_of(u).shape.intersects(problem.area_of(v).shape)
    message = (
        f"edge {edge_name(u, v)} joins regions {problem.region_name(u)!r} and "
        f"{problem.region_name(v)!r}, which have no common border"
    )
    if touching:
        message += " (they meet only at a point)"
    if len(edges) > 1:
        message += f"; likewise {listed([edge_name(*edge) for edge in edges[1:]])}"
    certificate = {"kind": "no-door", "edge": [key_to_json(u), key_to_json(v)]}
    return disproved(problem, (u, v), certificate, message, solver="diagnosis")


def refuted(problem: FitProblem, refutation: CertifiedConflict, solver: str) -> Result:
    """The result for an unsatisfiable door or barrier model."""
    names = list(dict.fromkeys(map(problem.region_name, refutation.nodes)))
    message = f"no straight-line fitting exists; the conflict is {counted(len(names), 'region')}"
    message += f": {listed([repr(name) for name in names], 12)}{BENDS_HINT}"
    certificate = refutation.certificate
    regions = {problem.region_of[node] for node in refutation.nodes}
    members = [node for node, region in problem.region_of.items() if region in regions]
    if len(members) > len(names):  # No witness places the rest of the clusters.
        certificate = {name: value for name, value in certificate.items() if name != "witnesses"}
    metrics = {
        "conflict_regions": len(names),
        "conflict_minimal": "witnesses" in certificate,
        **({"splits": len(certificate["splits"])} if "splits" in certificate else {}),
        "lemmas": len(certificate["lemmas"]),
        "proof_steps": len(certificate["proof"]),
    }
    return disproved(problem, refutation.nodes, certificate, message, solver, metrics)


def disproved(
    problem: FitProblem,
    nodes: Iterable[Hashable],
    certificate: Json,
    message: str,
    solver: str,
    metrics: Json | None = None,
) -> Result:
    """The result for any proof that these nodes have no fitting."""
    return Result(
        problem,
        "infeasible",
        conflict=[problem.map.names[r] for r in sorted({problem.region_of[n] for n in nodes})],
        certificate=certificate,
        metrics=metrics or {},
        solver=solver,
        message=message,
    )


def undecided(
    problem: FitProblem,
    reason: str,
    solver: str,
    positions: Mapping[Hashable, Point] | None = None,
    resisting: Sequence[Link] = (),
) -> Result:
    """The result without a verdict, with the best attempt and the edges that it breaks."""
    message = f"{reason}, so a fitting was neither found nor ruled out"
    attempt, metrics = {}, {}
    if positions and resisting:
        at = {n: (float(positions[n][0]), float(positions[n][1])) for n in problem.graph.nodes}
        if resisting := _at_fault(problem, at, resisting):
            names = listed([edge_name(*edge) for edge in resisting])
            message += f"; the best attempt breaks {counted(len(resisting), 'edge')}: {names}"
            attempt["attempt"] = [list(point) for point in at.values()]
            metrics["resisting_edges"] = len(resisting)
    details = {"resisting_edges": edges_to_json(resisting), **attempt}
    message += "" if problem.bends else BENDS_HINT
    return Result(
        problem, "unknown", metrics=metrics, solver=solver, message=message, details=details
    )


def _at_fault(
    problem: FitProblem, at: Mapping[Hashable, Point], suspects: Sequence[Link]
) -> list[Link]:
    """An edge or two for each fault of the attempt as it is written; suspects where possible."""
    suspected = set(map(frozenset, suspects))
    blamed: set[Link] = set()
    for fault in attempt_faults(problem, at):
        blamed.update([edge for edge in fault if frozenset(edge) in suspected] or fault)
    return [edge for edge in problem.graph.edges if edge in blamed]
