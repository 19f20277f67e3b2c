"""GML, as NetworkX, yEd, OGDF and igraph write it."""

import re
from collections.abc import Hashable
from dataclasses import dataclass, field

from graphfit.errors import InputError, blaming
from graphfit.io.limits import require_within
from graphfit.io.messages import cut_off, error_at, shown
from graphfit.io.readers.graphs.draft import Attributes, Draft, pick_graph
from graphfit.io.readers.values import coordinate, editor_label, typed, without_entities

_TOKEN = (
    r'\s+|#[^\n]*|(?P<mark>[\[\]])|"(?P<string>%s)"(?=[\s\]]|\Z)|(?P<word>[^\s\[\]"]+)|(?P<bad>")'
)
# By the standard a backslash is a plain character; OGDF and Gephi escape quotes with it.
_STANDARD = re.compile(_TOKEN % r'[^"]*+')
_ESCAPING = re.compile(_TOKEN % r'(?:[^"\\]++|\\.)*+', re.DOTALL)
_KEY = re.compile(r"[^\W\d][\w.-]*")


@dataclass(slots=True)
class _Block:
    """What stands between a pair of brackets. Keys are in lower case."""

    key: str
    line: int
    values: dict[str, str] = field(default_factory=dict)
    attributes: Attributes = field(default_factory=dict)
    blocks: list["_Block"] = field(default_factory=list)
    vertices: list[str] = field(default_factory=list)

    def named(self, key: str) -> list["_Block"]:
        return [block for block in self.blocks if block.key == key]

    def add(self, key: str, value: str, *, quoted: bool) -> None:
        lowered = key.lower()
        if lowered == "vertex":
            self.vertices.append(value)
        elif lowered in ("id", "source", "target") and lowered in self.values:
            raise InputError(f"line {self.line}: the {self.key} has more than one {lowered}")
        self.values[lowered] = value
        if lowered in ("label", "region"):
            self.attributes[lowered] = editor_label(value)
        elif lowered not in ("id", "source", "target", "gid", "isgroup"):
            kind = "" if quoted else "int" if value.lstrip("+-").isdecimal() else "double"
            self.attributes[key] = typed(value, kind)


def parse_gml(text: str, pick: int | str | None) -> Draft:
    """One graph of a GML text."""
    try:
        top = _parse(text, _STANDARD)
    except InputError:
        if '\\"' not in text:
            raise
        top = _parse(text, _ESCAPING)
    graphs = top.named("graph")
    names = [graph.values.get("name") or graph.values.get("label") for graph in graphs]
    graph = graphs[pick_graph(names, pick)]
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
    _add_clusters(draft, top.named("rootcluster") + graph.named("rootcluster"), keys)
    return draft


def _add_nodes(draft: Draft, nodes: list[_Block], *, y_points_down: bool) -> dict[str, Hashable]:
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
    for node in nodes:
        if (parent := node.values.get("gid", "")) in keys:
            draft.parents[keys[node.values["id"]]] = keys[parent]
            draft.groups[keys[parent]] = draft.nodes[keys[parent]].get("label") or parent
    return keys


def _add_clusters(draft: Draft, roots: list[_Block], keys: dict[str, Hashable]) -> None:
    stack = [cluster for root in roots for cluster in root.named("cluster")]
    while stack:
        cluster = stack.pop()
        stack += cluster.named("cluster")
        group = ("cluster", len(draft.groups))
        draft.groups[group] = cluster.attributes.get("label") or cluster.values.get("id", "")
        for vertex in cluster.vertices:
            key = keys.get(vertex, keys.get(vertex.removeprefix("v")))
            if key is None:
                raise InputError(f"line {cluster.line}: no node has the id {shown(vertex)}")
            draft.parents[key] = group


def _parse(text: str, tokens: re.Pattern[str]) -> _Block:
    stack = [_Block("file", 1)]
    key: str | None = None
    line, counted_to = 1, 0
    for token in tokens.finditer(text):
        kind = token.lastgroup
        if kind is None:
            continue
        if kind == "bad":
            raise error_at(text, token.start(), "this string is not closed; is the file cut off?")
        if key is None:
            if token[0] == "]" and len(stack) > 1:
                stack.pop()
            elif kind == "word" and _KEY.fullmatch(token[0]):
                key = token[0]
            else:
                raise error_at(text, token.start(), f"expected a GML key, not {shown(token[0])}")
            continue
        if token[0] == "]":
            raise error_at(text, token.start(), f"the key {shown(key)} has no value")
        if token[0] == "[":
            require_within(len(stack), "levels of nesting")
            line, counted_to = line + text.count("\n", counted_to, token.start()), token.start()
            block = _Block(key.lower(), line)
            stack[-1].blocks.append(block)
            stack.append(block)
        else:
            value = re.sub(r'\\(["\\])', r"\1", token[kind]) if tokens is _ESCAPING else token[kind]
            stack[-1].add(key, without_entities(value), quoted=kind == "string")
        key = None
    if len(stack) > 1:
        raise cut_off(text, f"the {stack[-1].key} that starts on line {stack[-1].line}")
    if key is not None:
        raise cut_off(text, f"the entry {shown(key)}")
    return stack[0]
