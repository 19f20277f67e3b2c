"""Turning what was found into a result that says exactly that."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np
import shapely

from graphfit.checks.report import verified
from graphfit.models.drawing import Drawing, Edge
from graphfit.models.encoding import Json
from graphfit.models.problems.orthogonal import (
    OrthogonalProblem,
    backward_edges,
    counted_bends,
    extent_metrics,
    grid_metrics,
    is_simple,
)
from graphfit.models.result import Result
from graphfit.models.run import Deadline, OutOfTimeError
from graphfit.models.wording import counted
from graphfit.solvers.orthogonal.all_embeddings.overall import OverallBound
from graphfit.solvers.orthogonal.diagonal_fallback import Diagonal, allows_diagonal
from graphfit.solvers.orthogonal.embedding.planarisation import Component
from graphfit.solvers.orthogonal.groups.islands import Grouped
from graphfit.solvers.orthogonal.infeasibility import (
    Obstacle,
    embedding_obstacle,
)
from graphfit.solvers.orthogonal.minimise.fewest_bends import (
    ShapeResult,
)
from graphfit.solvers.orthogonal.minimise.late_bends import allows_late_bends
from graphfit.solvers.orthogonal.schedule import Schedule
from graphfit.solvers.orthogonal.shape.dual_potentials import certificate
from graphfit.solvers.orthogonal.sized.assembling import assemble_sized

_SEARCH = "--all-embeddings (all_embeddings=True in Python)"


def result_with_metrics(
    problem: OrthogonalProblem,
    drawing: Drawing,
    model: str,
    bound: int,
    crossings: int,
    is_overall: bool,
) -> Result:
    """The result for a drawing, not yet checked. ``is_overall``: the bound knows no embedding."""
    metrics = _metrics(problem, drawing, crossings)
    total = metrics["bends"]
    return Result(
        problem,
        "optimal" if total == bound else "feasible",
        drawing,
        objective=total,
        bound=bound,
        metrics=metrics,
        message=_message(problem, model, total, bound, crossings, is_overall),
        details={"model": model, "embedding": "given" if problem.embedding else "chosen"}
        | ({"all_embeddings": True} if is_overall else {}),
    )


def ranked_result(problem: OrthogonalProblem, drawing: Drawing) -> Result:
    """The result for a drawing in ranks, not yet checked. Only 0 bends are known to be least."""
    drawing = replace(drawing, edges=tuple(drawing.edges[edge] for edge in problem.routed_edges))
    steps = [step for edge in drawing.edges for step in pairwise(edge.points)]
    segments = shapely.linestrings(np.array(steps, float).reshape(-1, 2, 2))
    crossings = shapely.STRtree(segments).query(segments, "crosses").shape[1] // 2
    metrics = _metrics(problem, drawing, crossings)
    metrics["backward_edges"] = back = backward_edges(problem, drawing)
    bends = metrics["bends"]
    message = counted(bends, "bend") + f" and {counted(crossings, 'crossing')} in ranks"
    message += f", with {counted(back, 'edge')} against the flow" * bool(back)
    message += "; no bound on the bends is known" * bool(bends)
    result = Result(problem, "feasible" if bends else "optimal", drawing, bends, 0, metrics=metrics)
    result = replace(result, solver="flow", message=message, details={"model": "ranks"})
    return with_invisible(problem, result)


def with_invisible(problem: OrthogonalProblem, result: Result) -> Result:
    """For a result of the routed edges. Each other edge joins the middles of its boxes."""
    if (drawing := result.drawing) is not None:
        routed = dict(zip(problem.routed_edges, drawing.edges, strict=True))
        middles = {node.id: node.centre for node in drawing.nodes}
        edges = (
            routed.get(number) or Edge(u, v, (middles[u], middles[v]))
            for number, (u, v) in enumerate(problem.graph.edges)
        )
        drawing = replace(drawing, edges=tuple(edges))
    return replace(result, problem=problem, drawing=drawing)


def _metrics(problem: OrthogonalProblem, drawing: Drawing, crossings: int) -> dict[str, Any]:
    bends = [len(edge.points) - 2 for edge in drawing.edges]
    counts = {"bends": sum(bends), "most_bends_on_an_edge": max(bends, default=0)}
    extent = extent_metrics(drawing) if problem.is_sized else {}
    return counts | {"crossings": crossings} | grid_metrics(drawing) | extent


def diagonal_fallback(problem: OrthogonalProblem, reason: str) -> Result | None:
    """The last resort, where there are more crossings than there is time to route."""
    if not allows_diagonal(problem):
        return None
    diagonal = Diagonal(Grouped.of(problem))
    drawing = assemble_sized(problem, [diagonal.part], 0, Deadline(0)).drawing
    bound = counted_bends(problem.graph)
    result = result_with_metrics(problem, drawing, "kandinsky", bound, diagonal.crossings, True)
    note = f"the nodes are simply lined up, whatever that crosses, since {reason}"
    return verified(replace(result, solver="linear", notes=[note]))


def for_any_sizes(shaped: ShapeResult) -> ShapeResult:
    """At crossings, the integer model's bound needs equal boxes; the potentials do not."""
    return (
        shaped._replace(bound=shaped.proof.bound) if allows_late_bends(shaped.network) else shaped
    )


def potentials_certificate(
    problem: OrthogonalProblem,
    components: Sequence[Component],
    shapes: Sequence[ShapeResult],
    mirrored: Sequence[int],
) -> Json | None:
    """The potentials, if they prove the whole bound."""
    if not shapes or any(shaped.proof.bound != shaped.bound for shaped in shapes):
        return None
    # They are for one place of each loop and repeated edge, but a kept embedding allows any.
    if problem.embedding and not is_simple(problem.graph):
        return None
    return certificate(
        [(part, s.proof) for part, s in zip(components, shapes, strict=True)], mirrored
    )


def _message(
    problem: OrthogonalProblem, model: str, bends: int, bound: int, crossings: int, is_overall: bool
) -> str:
    found = counted(bends, "bend") + (f" and {counted(crossings, 'crossing')}" if crossings else "")
    embedding = "the given embedding" if problem.embedding else "the chosen embedding"
    scope = f"{embedding}{', crossings' if crossings else ''} and outer face"
    scope = ("any embedding" if is_overall else scope) + f" in the {model.title()} model"
    if problem.max_bends is not None:
        scope += f" with at most {counted(problem.max_bends, 'bend')} per edge"
    if problem.framed:
        scope += ", even without frames" if bends == bound else ", frames aside"
    if not (is_overall or problem.embedding or problem.framed or crossings):
        scope += f"; another embedding may need fewer, which {_SEARCH} decides"
    if bends == bound:
        return f"{found}; no fewer bends are possible for {scope}"
    return f"{found}; the lower bound is {counted(bound, 'bend')} for {scope}"


def without_drawing(
    problem: OrthogonalProblem, schedule: Schedule, overall: OverallBound
) -> Result:
    """For a cap that no shape met. Raises ``OutOfTimeError`` if time was the cause."""
    if obstacle := embedding_obstacle(problem):
        return refuted(problem, obstacle)
    if refutation := overall.refutation():
        reason = f"no embedding of the edges among {len(refutation[0]):,} nodes allows that"
        return refuted(problem, Obstacle(*refutation, reason))
    if schedule.run.deadline.expired or problem.max_bends is None:
        raise OutOfTimeError
    if found := diagonal_fallback(
        problem, "nothing else met the cap on bends; a higher one may help"
    ):
        return found
    message = f"found no drawing with at most {counted(problem.max_bends, 'bend')} per edge"
    if not problem.embedding:
        message += "; an embedding that was not tried may have one"
        message += f", which {_SEARCH} decides, given time" * (not overall.may_cross)
    return verified(Result(problem, "unknown", message=message))


def refuted(problem: OrthogonalProblem, obstacle: Obstacle) -> Result:
    """The checked result for an obstacle."""
    cap = counted(problem.max_bends or 0, "bend")
    return verified(
        Result(
            problem,
            "infeasible",
            conflict=obstacle.nodes,
            certificate=obstacle.certificate,
            solver="counting",
            message=f"no drawing has at most {cap} per edge: {obstacle.reason}",
        )
    )
