"""Results for graphs that have no 2-visibility drawing, with advice on what draws them."""

from collections.abc import Hashable, Sequence
from contextlib import suppress

from graphfit.checks.report import verified
from graphfit.geometry.plane_graphs.kuratowski import (
    kuratowski_edges,
    subdivision_kind,
    subdivision_name,
)
from graphfit.geometry.plane_graphs.planarity import embed
from graphfit.models.encoding import key_to_json
from graphfit.models.graph import GraphData
from graphfit.models.problems.visibility import VisibilityProblem
from graphfit.models.result import Result
from graphfit.models.run import OutOfTimeError
from graphfit.solvers.orthogonal.embedding.planarisation import split
from graphfit.solvers.orthogonal.schedule import Schedule

_POINTER = "`graphfit ortho` (in Python, `orthogonal`) draws any graph"
_LOOP_POINTER = (
    '`--method uniform --max-width 3` (in Python, `method="uniform", max_width=3`) draws it with '
    "bends"
)


def with_loop(
    problem: VisibilityProblem, loop: tuple[Hashable, Hashable], rest: GraphData, schedule: Schedule
) -> Result:
    """The refutation. It advises a maximum width only if the rest is known to be planar."""
    reason = f"the self-loop at {loop[0]!r} cannot be a straight segment"
    with suppress(OutOfTimeError):
        parts = (part for part in split(rest, None) if part.edges)
        if all(embed(len(part.nodes), part.edges, schedule.limit.check) for part in parts):
            unless = " if no direction is given" * (problem.direction == "vertical")
            reason += f"; {_LOOP_POINTER}{unless}"
    return _refuted(problem, "loop", [loop], reason)


def non_planar(
    problem: VisibilityProblem, links: list[tuple[Hashable, Hashable]], schedule: Schedule
) -> Result:
    """The refutation by a Kuratowski subgraph of these edges, or ``unknown`` if time runs out."""
    schedule.run.report("looking for a Kuratowski subgraph")
    try:
        edges = kuratowski_edges(links, schedule.limit.check)
    except OutOfTimeError:
        message = f"the graph is not planar, but time ran out before a proof; {_POINTER}"
        return verified(Result(problem, "unknown", message=message))
    reason = f"the graph is not planar: it holds {subdivision_name(edges)}"
    return _refuted(problem, subdivision_kind(edges), edges, reason)


def _refuted(
    problem: VisibilityProblem, kind: str, edges: Sequence[tuple[Hashable, Hashable]], reason: str
) -> Result:
    return verified(
        Result(
            problem,
            "infeasible",
            conflict=list(dict.fromkeys(end for edge in edges for end in edge)),
            certificate={"kind": kind, "edges": [key_to_json(edge) for edge in edges]},
            solver="planarity",
            message=f"{reason}; {_POINTER}",
        )
    )
