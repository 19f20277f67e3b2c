"""An embedding that the user wants kept, in terms of the graph's own node keys."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from functools import cmp_to_key

from graphfit.errors import InputError
from graphfit.geometry.plane_graphs.plane import PlaneGraph, components
from graphfit.geometry.predicates import Point, orientation, place
from graphfit.models.encoding import Json, key_from_json, key_to_json
from graphfit.models.graph import GraphData


@dataclass(frozen=True, repr=False)
class Embedding:
    """The cyclic orders and outer faces of a graph without its loops and repeated edges.

    Attributes
    ----------
    around
        Each node's neighbours, counterclockwise.
    outer
        For each component that has an edge, a step (u, v) with the outer face on its left.

    Examples
    --------
    >>> import graphfit, networkx
    >>> pos = {0: (0, 0), 1: (1, 0), 2: (0, 1), 3: (-1, -1)}
    >>> graphfit.orthogonal(networkx.star_graph(3), pos=pos).problem.embedding.around[0]
    (1, 2, 3)
    """

    around: dict[Hashable, tuple[Hashable, ...]]
    outer: tuple[tuple[Hashable, Hashable], ...]

    def __repr__(self) -> str:
        return f"<Embedding of {len(self.around)} nodes>"

    @classmethod
    def of_orders(
        cls,
        graph: GraphData,
        around: Mapping[Hashable, Sequence[Hashable]],
        outer: Sequence[tuple[Hashable, Hashable]] = (),
    ) -> "Embedding":
        """Components that have no step in ``outer`` get their longest face outside."""
        orders = {node: tuple(around.get(node, ())) for node in graph.nodes}
        _require_neighbours(graph, orders)
        plane, nodes = cls(orders, ()).plane(), graph.nodes
        steps = {nodes[v]: i for i, p in enumerate(components(plane.size, plane.edges)) for v in p}
        chosen = {steps[u]: (u, v) for u, v in outer}
        for face in sorted(plane.faces, key=len, reverse=True):
            u, v = nodes[plane.tail[face[0]]], nodes[plane.tail[face[0] ^ 1]]
            chosen.setdefault(steps[u], (u, v))
        return cls(orders, tuple(chosen.values()))

    @classmethod
    def of_positions(cls, graph: GraphData, positions: Mapping[Hashable, Point]) -> "Embedding":
        """The embedding of the straight-line drawing, with y pointing up."""
        around = {
            node: _counterclockwise(node, others, positions)
            for node, others in neighbours(graph).items()
        }
        plane, outer = cls(around, ()).plane(), []
        for part in components(plane.size, plane.edges):
            leftmost = min((graph.nodes[v] for v in part), key=positions.__getitem__)
            if around[leftmost]:
                outer.append((leftmost, around[leftmost][-1]))
        return cls(around, tuple(outer))

    def plane(self) -> PlaneGraph:
        """The rotations on node numbers. Its ``outer`` has no meaning."""
        number = {node: index for index, node in enumerate(self.around)}
        return PlaneGraph.from_neighbours([[number[v] for v in vs] for vs in self.around.values()])

    def require_planar_for(self, graph: GraphData) -> None:
        """Refuse an embedding of another graph, or one that no drawing has."""
        _require_neighbours(graph, self.around)
        plane = self.plane()
        if not plane.is_planar():
            raise InputError("the embedding is not planar: no drawing without crossings has it")
        parts = [part for part in components(plane.size, plane.edges) if len(part) > 1]
        part_of = {graph.nodes[v]: index for index, part in enumerate(parts) for v in part}
        named = sorted(part_of[u] if v in self.around.get(u, ()) else -1 for u, v in self.outer)
        if named != list(range(len(parts))):
            raise InputError("the embedding must name one edge of each component's outer face")

    def to_json(self) -> Json:
        """The embedding as a result file holds it; ``around`` is in the order of the nodes."""
        return {
            "around": [key_to_json(others) for others in self.around.values()],
            "outer": key_to_json(self.outer),
        }

    @classmethod
    def from_json(cls, graph: GraphData, data: Json) -> "Embedding":
        """The inverse of ``to_json``."""
        orders = [tuple(map(key_from_json, others)) for others in data["around"]]
        outer = tuple((key_from_json(u), key_from_json(v)) for u, v in data["outer"])
        return cls(dict(zip(graph.nodes, orders, strict=True)), outer)


def neighbours(graph: GraphData) -> dict[Hashable, list[Hashable]]:
    """Each node's other neighbours, once each, in the order of the edges."""
    found: dict[Hashable, dict[Hashable, None]] = {node: {} for node in graph.nodes}
    for u, v in graph.edges:
        if u != v:
            found[u][v] = found[v][u] = None
    return {node: list(others) for node, others in found.items()}


def _require_neighbours(graph: GraphData, around: Mapping[Hashable, Sequence[Hashable]]) -> None:
    if tuple(around) != graph.nodes:
        raise InputError("the embedding does not list the graph's nodes")
    for node, others in neighbours(graph).items():
        if len(around[node]) != len(others) or set(around[node]) != set(others):
            raise InputError(
                f"node {node!r} has the neighbours {others!r:.80} in the graph, "
                f"but {list(around[node])!r:.80} in the embedding"
            )


def _counterclockwise(
    node: Hashable, others: list[Hashable], positions: Mapping[Hashable, Point]
) -> tuple[Hashable, ...]:
    """The neighbours by direction, starting just after straight down."""
    centre = positions[node]

    def compare(a: Hashable, b: Hashable) -> int:
        halves = (positions[a] < centre) - (positions[b] < centre)
        order = halves or -orientation(centre, positions[a], positions[b])
        if order == 0:
            raise InputError(
                f"the edges from {node!r} to {a!r} and to {b!r} overlap, "
                "so the positions give them no order"
            )
        return order

    for other in others:
        if positions[other] == centre:
            raise InputError(f"the neighbours {node!r} and {other!r} are both at {place(centre)}")
    return tuple(sorted(others, key=cmp_to_key(compare)))
