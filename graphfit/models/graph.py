"""A problem's own copy of the graph that it was given."""

from collections import Counter
from collections.abc import Hashable
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeAlias

from graphfit.errors import InputError
from graphfit.models.encoding import (
    Json,
    key_from_json,
    key_to_json,
    keys_by_written_key,
)

if TYPE_CHECKING:
    import networkx as nx

Link: TypeAlias = tuple[Hashable, Hashable]
"""An edge, by its two ends."""


@dataclass(frozen=True)
class GraphData:
    """Nodes and edges in the caller's order, with parallel edges and self-loops kept.

    Attributes
    ----------
    nodes, edges
        The keys, and each edge as the keys of its ends.
    directed
        Whether an edge points from its first end to its second.
    labels
        The text of each node that has one besides its key.

    Examples
    --------
    >>> import networkx
    >>> GraphData.of(networkx.path_graph("abc")).edges
    (('a', 'b'), ('b', 'c'))
    """

    nodes: tuple[Hashable, ...]
    edges: tuple[tuple[Hashable, Hashable], ...]
    directed: bool = False
    labels: dict[Hashable, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        known = set(self.nodes)
        if len(known) < len(self.nodes):
            raise InputError("the graph lists a node twice")
        for u, v in self.edges:
            if u not in known or v not in known:
                raise InputError(f"the edge {u!r} - {v!r} ends at a node that the graph lacks")

    def __repr__(self) -> str:
        return f"<GraphData of {len(self.nodes)} nodes and {len(self.edges)} edges>"

    @classmethod
    def of(cls, graph: "nx.Graph[Any]") -> "GraphData":
        """Copy a NetworkX graph. A node's attribute ``label`` is its text in pictures."""
        import networkx as nx

        if not isinstance(graph, nx.Graph):
            raise InputError(f"expected a NetworkX graph, not {type(graph).__name__}")
        labels = {n: str(a["label"]) for n, a in graph.nodes.items() if a.get("label") is not None}
        return cls(tuple(graph), tuple(graph.edges()), graph.is_directed(), labels)

    def label(self, node: Hashable) -> str:
        """The text that pictures show for a node."""
        return self.labels.get(node, str(node))

    def node_for(self, entry: Any) -> Hashable:
        """The node that a certificate or a detail names. A stranger keeps its written key."""
        key = key_from_json(entry)
        return self._nodes_by_written_key.get(key, key)

    def edge_for(self, entry: Any) -> Link:
        """``node_for`` both of a pair."""
        u, v = map(self.node_for, entry)
        return u, v

    def pairs_for(self, entries: Any) -> list[frozenset[Hashable]]:
        """Edges as a result lists them, each as the set of its ends, which must be nodes."""
        own = self._nodes_by_written_key
        return [frozenset((own[key_from_json(u)], own[key_from_json(v)])) for u, v in entries]

    @cached_property
    def _nodes_by_written_key(self) -> dict[Hashable, Hashable]:
        return keys_by_written_key(self.nodes, "node")

    def numbered_edges(self) -> list[tuple[int, int]]:
        """The ends of each edge by their places among the nodes."""
        number = {node: vertex for vertex, node in enumerate(self.nodes)}
        return [(number[u], number[v]) for u, v in self.edges]

    def edges_at(self) -> list[list[int]]:
        """The places of the edges at each node."""
        found: list[list[int]] = [[] for _ in self.nodes]
        for edge, ends in enumerate(self.numbered_edges()):
            for end in ends:
                found[end].append(edge)
        return found

    def to_json(self) -> Json:
        """The graph as a result file holds it."""
        nodes = [
            {"id": key_to_json(node)}
            # The text of a key such as (0, None) is not that of the key that is read back.
            | ({"label": self.label(node)} if node in self.labels or str(node) != str(key) else {})
            for key, node in self._nodes_by_written_key.items()
        ]
        edges = [[key_to_json(u), key_to_json(v)] for u, v in self.edges]
        return {"directed": self.directed, "nodes": nodes, "edges": edges}

    @classmethod
    def from_json(cls, data: Json) -> "GraphData":
        """The inverse of ``to_json``."""
        return cls(
            tuple(key_from_json(node["id"]) for node in data["nodes"]),
            tuple((key_from_json(u), key_from_json(v)) for u, v in data["edges"]),
            bool(data["directed"]),
            {key_from_json(n["id"]): str(n["label"]) for n in data["nodes"] if "label" in n},
        )


def degrees(graph: GraphData) -> Counter[Hashable]:
    """The number of edge ends at each node."""
    return Counter(end for edge in graph.edges for end in edge)
