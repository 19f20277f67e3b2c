"""GraphML, with the labels, positions and groups of yEd."""

from typing import NamedTuple

from graphfit.errors import InputError, blaming
from graphfit.io.messages import note
from graphfit.io.readers.graphs.draft import Attributes, Draft, pick_graph
from graphfit.io.readers.values import coordinate, editor_label, folded, typed
from graphfit.io.readers.xml_text import Element, parse_xml


class _Key(NamedTuple):
    name: str
    kind: str = "string"


class _Keys:
    """The attributes that a file declares."""

    def __init__(self, root: Element) -> None:
        self._keys: dict[str, _Key] = {}
        self._defaults: dict[str, Attributes] = {"node": {}, "edge": {}}
        for element in root.named("key"):
            given, identifier = element.attributes, element.required("id")
            name = given.get("attr.name", identifier)
            kind = "" if folded(name) in ("label", "region") else given.get("attr.type", "")
            self._keys[identifier] = _Key(name, kind)
            for default in element.named("default"):
                for tag, defaults in self._defaults.items():
                    if given.get("for", "all") in (tag, "all") and default.text.strip():
                        defaults[name] = typed(default.text, kind)

    def values(self, owner: Element) -> Attributes:
        """The attributes of a node or an edge."""
        values = dict(self._defaults[owner.tag])
        drawn: Attributes = {}
        for data in owner.named("data"):
            identifier = data.required("key")
            key = self._keys.get(identifier, _Key(identifier))
            if data.children:
                drawn = _graphics(data) | drawn
            elif data.text or key.name == "label":
                values[key.name] = typed(data.text, key.kind)
        return drawn | values


def parse_graphml(text: str, pick: int | str | None) -> Draft:
    """One graph of a GraphML text."""
    root = parse_xml(text, "graphml")
    graphs = root.named("graph")
    graph = graphs[pick_graph([graph.attributes.get("id") for graph in graphs], pick)]
    keys = _Keys(root)
    draft = Draft(directed=_edge_default(graph, inherited=False))
    edges: list[tuple[Element, bool]] = []
    stack: list[tuple[Element, str | None, bool]] = [(graph, None, False)]
    while stack:
        element, group, directed = stack.pop()
        if element.tag == "graph":
            directed = _edge_default(element, inherited=directed)
        elif element.tag == "edge":
            own = element.attributes.get("directed", "").lower()
            edges.append((element, own in ("true", "1") if own else directed))
        elif element.tag == "node":
            group = _add_node(draft, element, keys.values(element), group)
        elif element.tag == "hyperedge":
            raise InputError(f"{element.place}: a hyperedge cannot be drawn; use plain edges")
        else:
            note(f"{element.place}: a graph kept in another file (<locator>) was not read")
        inside = element.named("graph", "node", "edge", "hyperedge", "locator")
        stack += [(child, group, directed) for child in reversed(inside)]
    for edge, _ in edges:
        ends = edge.required("source"), edge.required("target")
        draft.connect_declared(ends, keys.values(edge), edge.place)
    draft.direct({directed for _, directed in edges})
    return draft


def _edge_default(graph: Element, *, inherited: bool) -> bool:
    given = graph.attributes.get("edgedefault")
    return inherited if given is None else given.strip().lower() == "directed"


def _add_node(draft: Draft, element: Element, values: Attributes, group: str | None) -> str:
    node = element.required("id")
    draft.declare(node, values, element.place)
    if group is not None:
        draft.parents[node] = group
    if any(inner.named("node") for inner in element.named("graph")):
        draft.groups[node] = str(values.get("region") or values.get("label") or node)
    return node


def _graphics(data: Element) -> Attributes:
    """The first label and the centre in yEd's markup. A group's open look comes first."""
    found: Attributes = {}
    for element in data.walk():
        given = element.attributes
        if element.tag in ("nodelabel", "edgelabel", "label.text", "label"):
            label = element.text.strip() or given.get("text", "")
            if not found.get("label"):
                found["label"] = editor_label(label)
        elif element.tag in ("geometry", "rectd") and "x" not in found:
            with blaming(element.place):
                # yEd's y points down.
                for axis, size, sign in (("x", "width", 1), ("y", "height", -1)):
                    if axis in given:
                        half = coordinate(given.get(size, 0)) / 2
                        found[axis] = sign * (coordinate(given[axis]) + half)
    return found
