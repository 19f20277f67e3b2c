"""The looks and groups of one graph."""

from collections.abc import Container, Hashable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from graphfit.errors import InputError
from graphfit.models.diagrams.looks import EdgeLook, Flow, Group, NodeLook
from graphfit.models.diagrams.members import changed_members, from_members
from graphfit.models.diagrams.originals import Original, Originals
from graphfit.models.encoding import Json, key_from_json, key_to_json
from graphfit.models.graph import GraphData

_Item = TypeVar("_Item")

_PLAIN_NODE, _PLAIN_EDGE = NodeLook(), EdgeLook()


@dataclass(frozen=True)
class Diagram:
    """The looks and groups of a graph. Only what differs from a plain drawing is listed.

    Attributes
    ----------
    nodes
        The look of each node, by its key.
    edges
        The look of each edge, by its place in the problem's graph.
    groups
        Each after its parent. A node is a member of at most one, and each holds a node at
        some depth.
    flow
        The way that directed edges should mostly point.
    title
        The label of the whole graph.
    originals
        The input's own attributes, for the outputs that can hold them.
    background
        The colour of the page, if it is not white.

    Examples
    --------
    >>> import networkx as nx
    >>> from graphfit import orthogonal
    >>> graph = nx.path_graph(2)
    >>> graph.nodes[0]["shape"] = "ellipse"
    >>> diagram = orthogonal(graph).problem.diagram
    >>> diagram.node(0).outline, diagram.node(1).outline
    ('ellipse', 'box')
    """

    nodes: Mapping[Hashable, NodeLook] = field(default_factory=dict)
    edges: Mapping[int, EdgeLook] = field(default_factory=dict)
    groups: tuple[Group, ...] = ()
    flow: Flow = "down"
    title: str = ""
    originals: Originals = field(default_factory=Originals)
    background: str | None = None

    def __repr__(self) -> str:
        return f"<Diagram of {len(self.nodes) + len(self.edges)} looks, {len(self.groups)} groups>"

    def node(self, node: Hashable) -> NodeLook:
        """The look of the node with this key."""
        return self.nodes.get(node, _PLAIN_NODE)

    def edge(self, index: int) -> EdgeLook:
        """The look of the edge at this place in the problem's graph."""
        return self.edges.get(index, _PLAIN_EDGE)

    @property
    def has_edge_labels(self) -> bool:
        """Does any text need room beside an edge?"""
        return any(any(look.texts) for look in self.edges.values())

    @property
    def has_outer_labels(self) -> bool:
        """Does any text need room beside a box?"""
        return any(look.outer_label for look in self.nodes.values())

    @property
    def file_version(self) -> int:
        """A reader of version 1 skips the originals, and its picture lacks nothing for it."""
        cells = (cell for look in self.nodes.values() for row in look.rows for cell in row)
        seconds = ({e.second_source_arrow, e.second_target_arrow} for e in self.edges.values())
        has_newer = any(c.joined for c in cells) or any(kinds != {"none"} for kinds in seconds)
        if has_newer or self.background or self.has_outer_labels:
            return 3
        return 1 if replace(self, originals=Originals()) == Diagram() else 2

    def to_json(self) -> Json:
        """The members for a problem in a result file. A plain graph has none."""
        members = _listed(self) | changed_members(self, "flow", "title", "background")
        if self.groups:
            members["groups"] = [_group_to_json(group) for group in self.groups]
        kept = self.originals
        whole = changed_members(kept, "dialect", "graph", "strict", "subgraphs")
        if originals := _listed(kept) | whole:
            members["originals"] = originals
        return {"diagram": members} if members else {}

    @classmethod
    def from_json(cls, graph: GraphData, problem: Json) -> "Diagram":
        """Read ``problem`` as a result file has it. Refuses what is no diagram of ``graph``."""
        if "diagram" not in problem:
            return cls()
        data = {**problem["diagram"]}
        nodes, edges = set(graph.nodes), range(len(graph.edges))
        groups = tuple(_group_from_json(group) for group in data.pop("groups", ()))
        _require_nesting(groups, nodes)
        kept = {**data.pop("originals", {})}
        owners: dict[str, Container[Any]] = {"nodes": nodes, "edges": edges}
        owners["groups"] = {group.id for group in groups}
        items = {name: _unlisted(kept, name, Original, keys) for name, keys in owners.items()}
        return from_members(
            cls,
            data,
            nodes=_unlisted(data, "nodes", NodeLook, nodes),
            edges=_unlisted(data, "edges", EdgeLook, edges),
            groups=groups,
            originals=from_members(Originals, kept, **items),
        )


def _listed(holder: Diagram | Originals) -> Json:
    tables = {name: getattr(holder, name) for name in ("nodes", "edges", "groups")}
    return {
        name: [[key_to_json(key), changed_members(item)] for key, item in table.items()]
        for name, table in tables.items()
        if table and isinstance(table, Mapping)
    }


def _unlisted(data: Json, name: str, kind: type[_Item], keys: Container[Any]) -> dict[Any, _Item]:
    """Take a table out of ``data``."""
    table = {}
    for written, members in data.pop(name, ()):
        key = key_from_json(written)
        if key not in keys or (name == "edges" and type(key) is not int):
            raise InputError(f"the diagram describes {key!r:.60}, which is none of the {name}")
        if key in table:
            raise InputError(f"the diagram describes {key!r:.60} twice among the {name}")
        table[key] = from_members(kind, members)
    return table


def _group_to_json(group: Group) -> Json:
    members = {"id": key_to_json(group.id), "label": group.label}
    members["members"] = key_to_json(group.members)
    if group.parent is not None:
        members["parent"] = key_to_json(group.parent)
    return members | changed_members(group, "look")


def _group_from_json(written: Json) -> Group:
    data = {**written}
    if not isinstance(data["members"], list):
        raise InputError("the members of a group must be a list")
    keys = {n: key_from_json(data.pop(n)) for n in ("id", "members", "parent") if n in data}
    return from_members(Group, data, **keys)


def _require_nesting(groups: tuple[Group, ...], nodes: set[Hashable]) -> None:
    seen: set[Hashable] = set()
    free = set(nodes)
    for group in groups:
        if group.id in seen:
            raise InputError(f"two groups have the id {group.id!r:.60}")
        if group.parent is not None and group.parent not in seen:
            raise InputError(f"the group {group.id!r:.60} does not come after its parent")
        seen.add(group.id)
        for node in group.members:
            if node not in free:
                fault = "is in a group twice" if node in nodes else "is in a group, but is no node"
                raise InputError(f"{node!r:.60} {fault}")
            free.remove(node)
    parents = {group.parent for group in groups}
    for group in groups:
        if not group.members and group.id not in parents:
            raise InputError(f"the group {group.id!r:.60} is empty")
