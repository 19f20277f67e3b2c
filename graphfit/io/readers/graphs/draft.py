"""A graph as a reader collects it, and its conversion to NetworkX."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeAlias

import networkx as nx

from graphfit.errors import InputError, blaming
from graphfit.io.looks.backdrops import backdrops
from graphfit.io.looks.items import usual_name
from graphfit.io.looks.remarks import Remark, Remarks, edge_keys
from graphfit.io.text.json import WrittenFloat
from graphfit.io.text.limits import require_within
from graphfit.io.text.messages import listed, note, shown
from graphfit.io.text.values import coordinate, find_field, folded, plain_number
from graphfit.models.encoding import key_to_json

Attributes: TypeAlias = dict[str, Any]

_OWN_FIELDS = ("label", "region", "x", "y")
_AT_ENDS = ("dir", "arrowhead", "arrowtail", "headlabel", "taillabel")


@dataclass
class Draft:
    """Nodes and edges in file order.

    Attributes
    ----------
    parents
        The group that each node or group is directly in.
    groups
        The name of each group.
    attributes
        Those of the graph itself.
    remarks, edge_remarks, group_remarks
        What only diagrams use. An edge is known by its place in ``edges``.
    """

    directed: bool = False
    nodes: dict[Hashable, Attributes] = field(default_factory=dict)
    edges: list[tuple[Hashable, Hashable, Attributes]] = field(default_factory=list)
    parents: dict[Hashable, Hashable] = field(default_factory=dict)
    groups: dict[Hashable, str] = field(default_factory=dict)
    attributes: Attributes = field(default_factory=dict)
    remarks: Remarks = field(default_factory=Remarks)
    edge_remarks: dict[int, Remark] = field(default_factory=dict)
    group_remarks: dict[Hashable, Remark] = field(default_factory=dict)

    def mention(self, node: Hashable) -> Attributes:
        """The attributes of a node, which is added if it is new."""
        if node not in self.nodes:
            self.nodes[node] = {}
            require_within(len(self.nodes), "nodes")
        return self.nodes[node]

    def declare(self, node: Hashable, attributes: Attributes, place: str) -> None:
        """Add a node that must be new."""
        if node in self.nodes:
            raise InputError(f"{place}: two nodes have the id {shown(node)}")
        self.mention(node).update(attributes)

    def connect(self, source: Hashable, target: Hashable, attributes: Attributes) -> None:
        """Add an edge, and its ends if they are new."""
        self.mention(source)
        self.mention(target)
        self.edges.append((source, target, attributes))
        require_within(len(self.edges), "edges")

    def connect_declared(self, ends: Sequence[Any], attributes: Attributes, place: str) -> None:
        """Add an edge whose ends must be nodes already."""
        for end, role in zip(ends, ("source", "target"), strict=True):
            if end is None:
                raise InputError(f"{place}: the edge has no {role}")
            if end not in self.nodes:
                raise InputError(f"{place}: the edge's {role} {shown(end)} is not among the nodes")
        self.connect(ends[0], ends[1], attributes)

    def draw_node(self, node: Hashable, drawn: Attributes, markup: str = "") -> None:
        """Keep a node's graphics, once it has its attributes."""
        if drawn or markup:
            self.remarks.nodes[node] = Remark(drawn, dict(self.nodes[node]), markup=markup)

    def draw_edge(self, drawn: Attributes, markup: str = "", place: int = -1) -> None:
        """Keep the graphics of an edge, by default the last."""
        if drawn or markup:
            read = dict(self.edges[place][2])
            self.edge_remarks[place % len(self.edges)] = Remark(drawn, read, markup=markup)

    def direct(self, directions: set[bool]) -> None:
        """Settle the direction of a graph whose edges each have their own."""
        if len(directions) > 1:
            note("some edges are directed and some are not; all were read as directed")
        if directions:
            self.directed = True in directions

    def finish(self, region_field: str = "region", *, framing: bool = False) -> "nx.Graph[Any]":
        """The graph, of the simplest NetworkX class that holds it.

        ``region_field`` names the attribute that holds regions. With ``framing``, groups are frames
        to the caller, and dissolving them needs no note.
        """
        if self.remarks.nodes and (framing or self.remarks.dialect == "yed"):
            self._group_by_backdrops()
        self._require_shallow_groups()
        self._remark_on_groups()
        self._dissolve_groups(framing)
        if not self.nodes:
            raise InputError("the graph has no nodes")
        names = dict.fromkeys(name for values in self.nodes.values() for name in values)
        if region_field != "region" and find_field(names, region_field) is None:
            known = f"; they have {listed(names)}" if names else ""
            raise InputError(f"no node has the attribute {shown(region_field)}{known}")
        sources = {own: region_field if own == "region" else own for own in _OWN_FIELDS}
        spellings = {
            own: sorted((n for n in names if folded(n) == folded(source)), key=source.__ne__)
            for own, source in sources.items()
        }
        graph: nx.Graph[Any] = nx.DiGraph() if self.directed else nx.Graph()
        graph.graph.update(self.attributes)
        unplaced: list[Hashable] = []
        for node, attributes in self.nodes.items():
            graph.add_node(node)
            if attributes:
                graph.nodes[node].update(self._standard(node, attributes, spellings, unplaced))
        if unplaced:
            note(f"nodes whose x and y are not both numbers have no position: {listed(unplaced)}")
        self._assign_regions(graph, region_field)
        graph = self._with_edges(graph)
        self._remark_on_edges()
        self.remarks.attach(graph)
        return graph

    def _with_edges(self, graph: "nx.Graph[Any]") -> "nx.Graph[Any]":
        """The graph, or from the first repeated edge on, a multigraph in its place."""
        for u, v, attributes in self.edges:
            if graph.has_edge(u, v):
                graph.clear_edges()
                graph = nx.MultiDiGraph(graph) if self.directed else nx.MultiGraph(graph)
                graph.add_edges_from((u, v, _weighted(_plain(given))) for u, v, given in self.edges)
                break
            graph.add_edge(u, v)
            if attributes:
                graph.edges[u, v].update(_weighted(_plain(attributes)))
        return graph

    def _require_shallow_groups(self) -> None:
        """A file that names each group's parent is flat, however deep its groups nest."""
        depths: dict[Hashable, int] = {}
        for start in self.groups:
            chain: dict[Hashable, None] = {}
            group: Hashable = start
            while group is not None and group not in depths and group not in chain:
                chain[group], group = None, self.parents.get(group)
            for depth, inner in enumerate(reversed(chain), depths.get(group, 0) + 1):
                require_within(depth, "levels of nesting")
                depths[inner] = depth

    def _group_by_backdrops(self) -> None:
        """A shape without edges behind other nodes of its own group is a group too."""
        loose = self.nodes.keys() - self.groups.keys() - {n for e in self.edges for n in e[:2]}
        found = backdrops(self.nodes, self.remarks.nodes, loose)
        found = {n: b for n, b in found.items() if self.parents.get(n) == self.parents.get(b)}
        self.parents |= found
        names = {shape: str(self.nodes[shape].get("label") or "") for shape in found.values()}
        self.groups |= names
        if names:
            shapes = listed([name or shape for shape, name in names.items()])
            note(f"shapes that lie behind other nodes were read as groups: {shapes}")

    def _remark_on_groups(self) -> None:
        number = {group: index for index, group in enumerate(self.groups)}
        for group, name in self.groups.items():
            said = self.group_remarks.get(group) or self.remarks.nodes.pop(group, Remark())
            if group in self.nodes:
                written = {k: v for k, v in _plain(self.nodes[group]).items() if k != "label"}
                said = replace(said, written=written, name=str(group))
            outer = number.get(self.parents.get(group))
            self.remarks.groups.append(replace(said, read={"region": name}, group=outer))

    def _assign_regions(self, graph: "nx.Graph[Any]", region_field: str) -> None:
        """A group without a name passes on that of the group around it."""
        number = {group: index for index, group in enumerate(self.groups)}
        if number and region_field not in ("region", "cluster"):
            number, self.remarks.groups = {}, []
            self.remarks.left_out[f"the file's groups, in favour of {shown(region_field)}"] = None
        for node, given in graph.nodes.items() if self.groups else ():
            named = self.parents.get(node)
            seen = set()
            while named is not None and not self.groups[named]:
                seen.add(named)
                named = None if (outer := self.parents.get(named)) in seen else outer
            said = self.remarks.nodes.setdefault(node, Remark())
            if "region" not in given or region_field == "cluster":
                said.written.setdefault("region", None)
            if named is not None and region_field == "region":
                given.setdefault("region", self.groups[named])
            said.group = number.get(node if node in self.groups else self.parents.get(node))
            if said.group is None:
                said.written.pop("region", None)
            else:
                said.read["region"] = given.get("region")

    def _remark_on_edges(self) -> None:
        """Where the order of an edge's ends matters, a remark keeps it from NetworkX's swaps."""
        if not self.directed:
            is_plain = self.remarks.dialect == "plain"
            for place, (_, _, given) in enumerate(self.edges):
                if not is_plain or (given and any(usual_name(name) in _AT_ENDS for name in given)):
                    self.edge_remarks.setdefault(place, Remark())
        if said := self.edge_remarks:
            keys = edge_keys((edge[:2] for edge in self.edges), directed=self.directed)
            self.remarks.edges = {key: said[i] for i, key in enumerate(keys) if i in said}

    def _dissolve_groups(self, framing: bool) -> None:
        """A group is a region and not a node, unless an edge ends at it."""
        groups = [group for group in self.groups if group in self.nodes]
        ends = {end for u, v, _ in self.edges for end in (u, v)} if groups else set()
        kept = [self.groups[group] for group in groups if group in ends]
        dissolved = [group for group in groups if group not in ends]
        for group in dissolved:
            del self.nodes[group]
        if dissolved and not framing:
            names = listed([self.groups[group] for group in dissolved])
            note(f"groups name the region of their members, and are not nodes: {names}")
        if kept:
            note(f"groups at which an edge ends were kept as nodes too: {listed(kept)}")

    @staticmethod
    def _standard(
        node: Hashable, given: Attributes, spellings: dict[str, list[str]], unplaced: list[Hashable]
    ) -> Attributes:
        """A node's attributes, with graphfit's own four under their usual names."""
        attributes = {k: v for k, v in _plain(given).items() if k not in _OWN_FIELDS}
        position: Attributes = {}
        for own, names in spellings.items():
            values = (given[name] for name in names if given.get(name) is not None)
            value = next((value for value in values if value != "" or own == "label"), None)
            if value is None:
                continue
            if isinstance(value, list | dict):
                raise InputError(f"node {shown(node)}: its {own} is {shown(value)}, not one value")
            written = value.text if isinstance(value, WrittenFloat) else value
            if own in ("label", "region"):
                attributes[own] = str(written) if own == "label" else written
            elif plain_number(str(value)) is None:
                position[own] = None
            else:
                with blaming(f"node {shown(node)}"):
                    position[own] = coordinate(written)
        if len(position) == 2 and None not in position.values():
            return attributes | position
        if position:
            unplaced.append(node)
        return attributes


def _plain(attributes: Mapping[str, Any]) -> Attributes:
    return {k: float(v) if isinstance(v, WrittenFloat) else v for k, v in attributes.items()}


def _weighted(attributes: Attributes) -> Attributes:
    """NetworkX's algorithms take ``weight`` for a number."""
    weight = attributes.get("weight")
    number = plain_number(weight) if isinstance(weight, str) else None
    return attributes | {"weight": float(number)} if number else attributes


def tree_draft(
    names: Sequence[Hashable],
    parents: Sequence[int | None],
    attributes: Mapping[int, Attributes],
) -> Draft:
    """A tree whose nodes are known by position, so that a name may be empty or repeat."""
    draft = Draft()
    reserved = {str(name) for name in names}
    seen = {""}
    keys: list[Hashable] = []
    for number, (name, parent) in enumerate(zip(names, parents, strict=True)):
        key, text = name, str(name)
        if text in seen:
            key = f"{text}#{number}"
            while key in reserved:
                key = f"{key}'"
            reserved.add(key)
        seen.add(text)
        keys.append(key)
        draft.mention(key).update({"label": text} | attributes.get(number, {}))
        if parent is None:
            draft.remarks.roots.append(key_to_json(key))
        else:
            draft.edges.append((keys[parent], key, {}))
    return draft
