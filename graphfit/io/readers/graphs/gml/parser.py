"""GML, as NetworkX, yEd, OGDF and igraph write it."""

from collections.abc import Hashable
from functools import partial

from graphfit.errors import InputError, blaming
from graphfit.io.looks.gml_graphics import edge_graphics, node_graphics
from graphfit.io.looks.remarks import Remark
from graphfit.io.readers.graphs.choosing import FileGraph
from graphfit.io.readers.graphs.draft import Attributes, Draft
from graphfit.io.readers.graphs.gml.blocks import Block, Value, parse_blocks
from graphfit.io.readers.graphs.gml.networkx_dialect import is_from_networkx, networkx_draft
from graphfit.io.text.messages import shown
from graphfit.io.text.values import coordinate, editor_label, typed, without_entities

_IDENTIFYING = {"node": ("id",), "edge": ("source", "target")}


class _Element:
    """A block's content. A key of GML's own may be in any case, unless it is also in lower case."""

    def __init__(self, block: Block) -> None:
        self.line, self._block = block.line, block
        given = [entry for entry in block.entries if isinstance(entry, Value)]
        keys, kind = {entry.key for entry in given}, block.key.lower()
        self.values: dict[str, str] = {}
        self.attributes: Attributes = {}
        self.vertices: list[str] = []
        for key, written, quoted in given:
            text = without_entities(written)
            name = key if key.lower() in keys else key.lower()
            if name in _IDENTIFYING.get(kind, ()) and name in self.values:
                raise InputError(f"line {self.line}: the {kind} has more than one {name}")
            self.values[name] = text
            if name == "vertex":
                self.vertices.append(text)
            if name in ("label", "region"):
                self.attributes[name] = editor_label(text)
            elif name not in ("id", "isgroup", *_IDENTIFYING.get(kind, ())):
                sort = "" if quoted else "int" if text.lstrip("+-").isdecimal() else "double"
                self.attributes[key] = typed(text, sort)

    def named(self, key: str) -> list["_Element"]:
        blocks = (entry for entry in self._block.entries if isinstance(entry, Block))
        return [_Element(block) for block in blocks if block.key.lower() == key]

    def graphics(self) -> tuple[list[dict[str, str]], list[dict[str, str]]]:
        """The blocks that describe its shape or line, and those that describe its labels."""
        shapes, labels = self.named("graphics"), self.named("labelgraphics")
        return [block.values for block in shapes], [block.values for block in labels]


def parse_gml(text: str) -> list[FileGraph]:
    """The graphs of a GML text."""
    file = parse_blocks(text)
    top = _Element(file)
    graphs = top.named("graph")
    names = [graph.values.get("name") or graph.values.get("label") for graph in graphs]
    if graphs and is_from_networkx(text, file):
        assert isinstance(file.entries[0], Block)
        return [FileGraph(names[0], partial(networkx_draft, file.entries[0]))]
    return [FileGraph(n, partial(_draft, top, g)) for n, g in zip(names, graphs, strict=True)]


def _draft(top: _Element, graph: _Element) -> Draft:
    # OGDF puts "directed" and its clusters outside the graph.
    draft = Draft(directed=(top.values | graph.values).get("directed", "0") in ("1", "true"))
    from_yed = top.values.get("creator", "").startswith("yFiles")
    keys = _add_nodes(draft, graph.named("node"), y_points_down=from_yed)
    for edge in graph.named("edge"):
        ends = [edge.values.get("source"), edge.values.get("target")]
        for end in ends:
            if end is not None and end not in keys:
                raise InputError(f"line {edge.line}: no node has the edge's id {shown(end)}")
        found = [None if end is None else keys[end] for end in ends]
        draft.connect_declared(found, edge.attributes, f"line {edge.line}")
        left_out = draft.remarks.left_out
        draft.draw_edge(edge_graphics(*edge.graphics(), left_out, from_yed=from_yed))
    if title := graph.attributes.get("label"):
        draft.remarks.graph.written["name"] = title
    _add_clusters(draft, top.named("rootcluster") + graph.named("rootcluster"), keys)
    return draft


def _add_nodes(draft: Draft, nodes: list[_Element], *, y_points_down: bool) -> dict[str, Hashable]:
    """Add the nodes, and return the key that each id got."""
    for node in nodes:
        for look in node.named("labelgraphics"):
            if "text" in look.values:
                node.attributes.setdefault("label", editor_label(look.values["text"]))
        for look in node.named("graphics"):
            node.attributes |= {axis: look.values[axis] for axis in "xy" if axis in look.values}
            if y_points_down and "y" in look.values:
                with blaming(f"line {look.line}"):
                    node.attributes["y"] = -coordinate(look.values["y"])
    # Ids are mere numbers in GML. Writers put a node's name in its label.
    labels = {node.attributes.get("label") for node in nodes} - {None, ""}
    keys: dict[str, Hashable] = {}
    for node in nodes:
        identifier = node.values.get("id")
        if identifier is None:
            raise InputError(f"line {node.line}: the node has no id")
        if identifier in keys:
            raise InputError(f"line {node.line}: two nodes have the id {shown(identifier)}")
        keys[identifier] = node.attributes["label"] if len(labels) == len(nodes) else identifier
        draft.mention(keys[identifier]).update(node.attributes)
    groups = {node.values["id"] for node in nodes if node.values.get("isgroup") in ("1", "true")}
    for node in nodes:
        if (parent := node.values.get("gid", "")) in groups:
            member = keys[node.values["id"]]
            draft.nodes[member] = {k: v for k, v in node.attributes.items() if k.lower() != "gid"}
            draft.parents[member] = keys[parent]
            draft.groups[keys[parent]] = draft.nodes[keys[parent]].get("label") or parent
    for node in nodes:
        drawn = node_graphics(*node.graphics(), draft.remarks.left_out)
        draft.draw_node(keys[node.values["id"]], drawn)
    return keys


def _add_clusters(draft: Draft, roots: list[_Element], keys: dict[str, Hashable]) -> None:
    stack: list[tuple[_Element, Hashable]] = [
        (cluster, None) for root in roots for cluster in root.named("cluster")
    ]
    while stack:
        cluster, outer = stack.pop()
        group = ("cluster", len(draft.groups))
        stack += [(inner, group) for inner in cluster.named("cluster")]
        if outer is not None:
            draft.parents[group] = outer
        drawn = node_graphics(*cluster.graphics(), draft.remarks.left_out)
        draft.group_remarks[group] = Remark(drawn)
        draft.groups[group] = cluster.attributes.get("label") or cluster.values.get("id", "")
        for vertex in cluster.vertices:
            key = keys.get(vertex, keys.get(vertex.removeprefix("v")))
            if key is None:
                raise InputError(f"line {cluster.line}: no node has the id {shown(vertex)}")
            draft.parents[key] = group
