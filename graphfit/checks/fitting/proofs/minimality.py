"""Checking that a conflict is minimal: without any one of its vertices, the rest has a fitting.

Each witness names the vertex that is left out, and moves some others from where the witnesses
before it had them. So only the vertices that move or come back, and their edges, are tested anew.
With one vertex to a region, straight edges that keep to their regions cannot meet.
"""

from collections.abc import Hashable, Iterator

from graphfit.checks.fitting.door_passages import broken_edges, vertex_failures
from graphfit.errors import InputError
from graphfit.geometry.predicates import Point
from graphfit.models.drawing import Drawing, Edge
from graphfit.models.encoding import Json, point_from_json
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.wording import edge_name


def witness_failures(conflict: FitProblem, certificate: Json) -> Iterator[str]:
    """Why the certificate's ``witnesses``, if it has any, do not show the conflict minimal."""
    if "witnesses" not in certificate:
        return
    graph, witnesses = conflict.graph, certificate["witnesses"]
    absent = [graph.node_for(witness["without"]) for witness in witnesses]
    if conflict.is_clustered or len(absent) != len(graph.nodes) or {*absent} != {*graph.nodes}:
        raise InputError("it needs one vertex in each region, and one witness without each")
    at: dict[Hashable, Point] = {}
    segments: dict[Edge, Hashable] = {}
    for number, (without, witness) in enumerate(zip(absent, witnesses, strict=True)):
        moves = {graph.node_for(node): point_from_json(point) for node, point in witness["moves"]}
        at |= moves
        if len(at) - (without in at) < len(graph.nodes) - 1 or any(
            n not in conflict.region_of for n in moves
        ):
            raise InputError(f"the witness without {without!r} must place just the other vertices")
        for node, point in moves.items():
            yield from (_in(without, fault) for fault in vertex_failures(conflict, node, point))
        for u in (*moves, *absent[max(number - 1, 0) : number]):
            for v in conflict.neighbours[u]:
                if without not in (u, v) and Edge(v, u, (at[v], at[u])) not in segments:
                    segments.setdefault(Edge(u, v, (at[u], at[v])), without)
    for edge, fault in broken_edges(conflict, Drawing((), tuple(segments))):
        yield _in(segments[edge], f"edge {edge_name(edge.source, edge.target)} {fault}")


def _in(without: Hashable, fault: str) -> str:
    return f"in the witness without {without!r}, {fault}"
