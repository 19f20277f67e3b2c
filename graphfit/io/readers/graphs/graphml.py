"""GraphML, with the graphics and groups of yEd."""

from functools import partial
from typing import NamedTuple

from graphfit.errors import InputError, blaming
from graphfit.io.looks import yed
from graphfit.io.looks.fields import ROWS
from graphfit.io.looks.remarks import REMARKS, Remark
from graphfit.io.readers.graphs.choosing import FileGraph
from graphfit.io.readers.graphs.draft import Attributes, Draft
from graphfit.io.text.messages import note
from graphfit.io.text.values import coordinate, editor_label, folded, typed
from graphfit.io.text.xml import Element, markup_of, parse_xml, xml_bytes

_ITEMS = ("node", "edge", "hyperedge", "locator")


class _Key(NamedTuple):
    name: str
    kind: str = "string"


class _Keys:
    """The attributes that a file declares."""

    def __init__(self, root: Element) -> None:
        self._keys: dict[str, _Key] = {}
        self._defaults: dict[str, Attributes] = {"node": {}, "edge": {}, "graph": {}}
        for element in root.named("key"):
            given, identifier = element.attributes, element.required("id")
            name = given.get("attr.name", identifier)
            kind = "" if folded(name) in ("label", "region") else given.get("attr.type", "")
            self._keys[identifier] = _Key(name, kind)
            for default in element.named("default"):
                for tag, defaults in self._defaults.items():
                    scopes = (tag,) if tag == "graph" else (tag, "all")
                    if given.get("for", "all") in scopes and default.text.strip():
                        defaults[name] = typed(default.text, kind)

    def values(self, owner: Element) -> Attributes:
        """The attributes of a node, an edge or a graph."""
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


def parse_graphml(text: str) -> list[FileGraph]:
    """The graphs of a GraphML text."""
    root = parse_xml(text, "graphml")
    draft = partial(_draft, text, root, _Keys(root))
    return [FileGraph(g.attributes.get("id"), partial(draft, g)) for g in root.named("graph")]


def _draft(text: str, root: Element, keys: _Keys, graph: Element) -> Draft:
    draft = Draft(directed=_edge_default(graph, inherited=False))
    is_from_yed = any(yed.realizer(element) for element in graph.walk())
    document = xml_bytes(text) if is_from_yed else b""
    own = {name: value for name, value in keys.values(graph).items() if name != REMARKS}
    draft.remarks.graph = Remark({"label": own["label"]} if "label" in own else {}, written=own)
    if is_from_yed:
        draft.remarks.dialect = "yed"
        others = [other for other in root.named("graph") if other is not graph]
        left = sorted([*others, *graph.named(*_ITEMS)], key=lambda element: element.start)
        draft.remarks.graph.markup = markup_of(root, document, left)
    edges: list[tuple[Element, bool]] = []
    stack: list[tuple[Element, str | None, bool]] = [(graph, None, False)]
    while stack:
        element, group, directed = stack.pop()
        if element.tag == "graph":
            directed = _edge_default(element, inherited=directed)
        elif element.tag == "edge":
            word = element.attributes.get("directed", "").lower()
            edges.append((element, word in ("true", "1") if word else directed))
        elif element.tag == "node":
            group = _add_node(draft, element, keys.values(element), group)
            _draw_node(draft, element, document)
        elif element.tag == "hyperedge":
            raise InputError(f"{element.place}: a hyperedge cannot be drawn; use plain edges")
        else:
            note(f"{element.place}: a graph kept in another file (<locator>) was not read")
        inside = element.named("graph", *_ITEMS)
        stack += [(child, group, directed) for child in reversed(inside)]
    draft.direct({directed for _, directed in edges})
    for edge, directed in edges:
        ends = edge.required("source"), edge.required("target")
        draft.connect_declared(ends, keys.values(edge), edge.place)
        drawn = {"dir": "none"} if draft.directed and not directed else {}
        if look := yed.realizer(edge):
            drawn = yed.edge_graphics(look, draft.remarks.left_out)
            whole = str(draft.edges[-1][2].get("label", ""))
            if "".join(whole.split()) == "".join(drawn["label"].split()):
                drawn["label"] = whole
        draft.draw_edge(drawn, markup_of(edge, document) if document else "")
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


def _draw_node(draft: Draft, element: Element, document: bytes) -> None:
    node, left_out = element.required("id"), draft.remarks.left_out
    values, drawn = draft.nodes[node], {}
    if look := yed.realizer(element):
        drawn = yed.node_graphics(look, left_out)
        if element.attributes.get("yfiles.foldertype") == "folder" and node in draft.groups:
            left_out["that groups are closed"] = None
        # A label that is a property of the node comes first, as it does for maps and trees.
        shown = _graphics(look).get("label")
        if drawn.get("label") and values.get("label") not in (None, shown) and ROWS not in drawn:
            drawn["label"] = values["label"]
    elif all(type(values.get(part)) is int for part in "rgb"):  # Gephi
        drawn = {"fillcolor": "rgb({r},{g},{b})".format(**values)}
    for size in (inner for data in element.named("data") for inner in data.named("rectd")):
        drawn |= {name: size.attributes.get(name) for name in ("width", "height")}
        left_out["the styles of yEd Live"] = None
    inside = [item for graph in element.named("graph") for item in graph.named(*_ITEMS)]
    draft.draw_node(node, drawn, markup_of(element, document, inside) if document else "")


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
