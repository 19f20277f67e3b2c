"""What a file says beyond the attributes of its NetworkX graph.

It travels as one text in ``graph.graph``, so that the graph can be copied, and written by NetworkX.
"""

import json
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, TypeAlias

from graphfit.errors import InputError
from graphfit.models.diagrams.originals import Dialect
from graphfit.models.encoding import key_from_json, key_to_json

if TYPE_CHECKING:
    import networkx as nx

EdgeKey: TypeAlias = tuple[Hashable, Hashable, Hashable]

REMARKS = "graphfit"


@dataclass
class Remark:
    """On a node, edge, group or graph.

    Attributes
    ----------
    drawn
        Its graphics under Graphviz's names, with sizes in points, and its rows of cells.
    read
        Attributes as the reader gave them. One that has changed since then overrides the file.
    written
        Attributes as the file spells them. None is for one that the reader made up.
    group
        The place in the list of groups of the one directly around it.
    """

    drawn: dict[str, Any] = field(default_factory=dict)
    read: dict[str, Any] = field(default_factory=dict)
    written: dict[str, Any] = field(default_factory=dict)
    html: list[str] = field(default_factory=list)
    markup: str = ""
    name: str = ""
    members: list[str] = field(default_factory=list)
    group: int | None = None


@dataclass
class Remarks:
    """On a whole file. ``left_out`` names what it shows and graphfit's pictures do not.

    ``roots`` are those of a file's trees, and ``clockwise`` is its embedding, as pairs of a node
    and its neighbours.
    """

    dialect: Dialect = "plain"
    strict: bool = False
    graph: Remark = field(default_factory=Remark)
    nodes: dict[Hashable, Remark] = field(default_factory=dict)
    edges: dict[EdgeKey, Remark] = field(default_factory=dict)
    groups: list[Remark] = field(default_factory=list)
    subgraphs: list[Remark] = field(default_factory=list)
    left_out: dict[str, None] = field(default_factory=dict)
    roots: list[Any] = field(default_factory=list)
    clockwise: list[list[Any]] = field(default_factory=list)

    def attach(self, graph: "nx.Graph[Any]") -> None:
        """Put them on the graph, unless they say nothing."""
        nodes = [[key_to_json(node), said] for node, said in self.nodes.items() if said != _SILENT]
        edges = [[key_to_json(edge), said] for edge, said in self.edges.items()]
        lists = nodes, edges, self.groups, self.subgraphs, self.left_out, self.roots, self.clockwise
        if any(lists) or self.graph != _SILENT or self.dialect != "plain":
            members = vars(self) | {"nodes": nodes, "edges": edges}
            graph.graph[REMARKS] = json.dumps(members, default=_without_defaults)

    @classmethod
    def of(cls, graph: "nx.Graph[Any]") -> "Remarks":
        """The inverse of ``attach``."""
        if REMARKS not in graph.graph:
            return cls()
        try:
            data = json.loads(graph.graph[REMARKS])
            for name in ("nodes", "edges"):
                data[name] = {key_from_json(key): Remark(**said) for key, said in data[name]}
            for name in ("groups", "subgraphs"):
                data[name] = [Remark(**said) for said in data[name]]
            return cls(**data | {"graph": Remark(**data["graph"])})
        except (TypeError, ValueError, LookupError):
            raise InputError(
                f"the graph's attribute {REMARKS!r} is not as read_graph wrote it; delete it"
            ) from None


_SILENT = Remark()


def _without_defaults(said: Any) -> Any:
    if not isinstance(said, Remark):
        return str(said)
    return {name: value for name, value in vars(said).items() if value or value == 0}


def edge_keys(ends: Iterable[tuple[Hashable, Hashable]], *, directed: bool) -> Iterator[EdgeKey]:
    """Each edge with the key that a multigraph gives it."""
    seen: Counter[Hashable] = Counter()
    for u, v in ends:
        pair = (u, v) if directed else frozenset((u, v))
        yield u, v, seen[pair]
        seen[pair] += 1
