"""Drawings as GraphML with the markup that yEd reads: boxes, groups, labels, ports and bends."""

from collections.abc import Hashable
from xml.etree.ElementTree import Element, indent, tostring

from graphfit.errors import InputError
from graphfit.io.looks.dot_labels import TEXTS
from graphfit.io.looks.yed import LeftOut
from graphfit.io.text.limits import LIMITS
from graphfit.io.text.messages import note
from graphfit.io.writers.exports import export_of
from graphfit.io.writers.graphml import geometry, graphics
from graphfit.io.writers.graphml.markup import Keys, add, clean, named, parsed
from graphfit.models.diagrams.looks import Group
from graphfit.models.diagrams.originals import NOTHING, Original
from graphfit.models.result import Result
from graphfit.plot.base.text_runs import Rectangle
from graphfit.plot.boxes.marks import default_fill
from graphfit.plot.boxes.page import PageEdge, PageNode, Spot

_EMPTY = """\
<graphml xmlns="http://graphml.graphdrawing.org/xmlns"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://graphml.graphdrawing.org/xmlns \
http://www.yworks.com/xml/schema/graphml/1.1/ygraphml.xsd"><graph id="G"/></graphml>"""
_YWORKS = "http://www.yworks.com/xml/graphml"
# In points: the box for a node that has no size, and the margin of a group that has no frame.
_DOT_SIZE = 6
_GROUP_MARGIN = 4
# A group takes two levels of XML, and its graphics a few more.
_DEEPEST = LIMITS["levels of nesting"] // 2 - 6


def result_graphml(result: Result) -> str:
    """The geometry is in points with y pointing down; ``drawing_x`` and ``drawing_y`` are not."""
    root = _Writer(result).document()
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, "unicode")}\n'


class _Writer:
    def __init__(self, result: Result) -> None:
        self._export, self._pos = export_of(result), result.pos or {}
        self._page, self._diagram = page, diagram = self._export.page, self._export.diagram
        self._originals, self._top = diagram.originals, page.size[1]
        self._root = parsed(diagram.originals.graph.markup or _EMPTY, "graphml")
        self._root.attrib.setdefault("xmlns:y", _YWORKS)
        self._keys, self._fill = Keys(self._root), default_fill(page)
        self._names = page.names(unfit=r"^$|\n")
        self._taken = set(self._names)
        self._lost: LeftOut = {}
        self._groups = {group.id: group for group in diagram.groups}
        self._boxes = self._group_boxes()
        self._inside: dict[Hashable, Element] = {}
        # In yEd an edge may end at a group. In the drawing, a node stands in for that.
        self._stand_ins = {
            node: group.id
            for group in diagram.groups
            for node in group.members
            if (own := self._originals.groups.get(group.id, NOTHING)).markup and own.name == node
        }

    def document(self) -> Element:
        if len(graphs := named(self._root, "graph")) != 1:
            raise InputError("the GraphML that the result kept does not hold one graph")
        graph = self._inside[None] = graphs[0]
        graph.set("edgedefault", "directed" if self._page.directed else "undirected")
        title = {"label": self._diagram.title} if self._diagram.title else {}
        self._keys.fill(graph, self._data(self._originals.graph) | title)
        group_of = {node: group.id for group in self._groups.values() for node in group.members}
        for name, node in zip(self._names, self._page.nodes, strict=True):
            holder = self._holder(group_of.get(node.id))
            if node.id not in self._stand_ins:
                holder.append(self._node(name, node))
        lines = [self._edge(edge, original) for edge, original in self._export.edges]
        self._taken |= {line.get("id", "") for line in lines}
        for index, (line, (_, original)) in enumerate(zip(lines, self._export.edges, strict=True)):
            if not original.markup:
                line.attrib = {"id": self._free(f"e{index}")} | line.attrib
        graph.extend(lines)
        if self._lost:
            note(f"the GraphML lacks {', '.join(self._lost)}")
        _indent(self._root)
        return self._root

    def _data(self, original: Original) -> dict[str, object]:
        """Labels and sizes as DOT spells them would only contradict the graphics."""
        skipped = (*TEXTS, "width", "height") if self._originals.dialect == "dot" else ()
        return {name: value for name, value in original.attributes.items() if name not in skipped}

    def _element(self, tag: str, original: Original) -> Element:
        return parsed(original.markup, tag) if original.markup else Element(self._keys.prefix + tag)

    def _free(self, name: str) -> str:
        while name in self._taken:
            name += "'"
        self._taken.add(name)
        return name

    def _node(self, name: str, node: PageNode) -> Element:
        original = self._originals.nodes.get(node.id, NOTHING)
        element, values = self._element("node", original), self._data(original)
        element.set("id", name)
        if not original.markup:
            values = {"label": node.label} | values
        if not original.markup or self._keys.declares("node", "drawing_x"):
            values |= dict(zip(("drawing_x", "drawing_y"), self._pos[node.id], strict=True))
        self._keys.fill(element, values)
        if geometry.realizer(element) is None:
            data = self._keys.graphics(element)
            graphics.draw_node(data, self._page, node, self._fill, self._lost)
        look = geometry.realizer(element)
        assert look is not None
        size = node.width or _DOT_SIZE, node.height or _DOT_SIZE
        geometry.place_box(look, (node.x, node.y, *size), self._top)
        return element

    def _holder(self, key: Hashable) -> Element:
        """The graph inside a group, which is added with those around it at its first member."""
        chain = []
        while key is not None:
            chain.append(self._groups[key])
            key = chain[-1].parent
        if len(chain) > _DEEPEST:
            raise InputError(f"groups nest more than {_DEEPEST} deep, which GraphML cannot take")
        for group in reversed(chain):
            if group.id not in self._inside:
                self._inside[group.parent].append(self._group(group))
        return self._inside[chain[0].id if chain else None]

    def _group(self, group: Group) -> Element:
        original = self._originals.groups.get(group.id, NOTHING)
        element = self._element("node", original)
        if self._stand_ins.get(original.name) == group.id:
            ids = [node.id for node in self._page.nodes]
            name = self._names[ids.index(original.name)]
        else:
            name = self._free(original.name if original.markup else clean(str(group.id)))
        element.attrib |= {"id": name, "yfiles.foldertype": "group"}
        label = {} if original.markup else {"label": group.label}
        self._keys.fill(element, label | self._data(original))
        if geometry.realizer(element) is None:
            graphics.draw_group(self._keys.graphics(element), group.look, group.label)
        look = geometry.realizer(element)
        assert look is not None
        geometry.place_frame(look, self._boxes[group.id], self._top)
        if not named(element, "graph"):
            way = self._inside[None].attrib["edgedefault"]
            add(element, f"{self._keys.prefix}graph", id=f"{name}:", edgedefault=way)
        self._inside[group.id] = named(element, "graph")[0]
        return element

    def _group_boxes(self) -> dict[Hashable, Rectangle]:
        """A group without a frame gets the rectangle around its members, as yEd would give it."""
        boxes: dict[Hashable, Rectangle] = {frame.id: frame.box for frame in self._page.frames}
        nodes = {node.id: node.box for node in self._page.nodes}
        inner: dict[Hashable, list[Rectangle]] = {}
        for group in reversed(self._diagram.groups):
            parts = [nodes[node] for node in group.members] + inner.get(group.id, [])
            (x0, x1), (y0, y1) = (
                (min(b[i] - b[i + 2] / 2 for b in parts), max(b[i] + b[i + 2] / 2 for b in parts))
                for i in (0, 1)
            )
            size = x1 - x0 + 2 * _GROUP_MARGIN, y1 - y0 + 2 * _GROUP_MARGIN
            box = boxes.setdefault(group.id, ((x0 + x1) / 2, (y0 + y1) / 2, *size))
            inner.setdefault(group.parent, []).append(box)
        return boxes

    def _edge(self, edge: PageEdge, original: Original) -> Element:
        element, values = self._element("edge", original), self._data(original)
        element.attrib |= {"source": self._names[edge.source], "target": self._names[edge.target]}
        if not original.markup and edge.look.label:
            values = {"label": edge.look.label} | values
        self._keys.fill(element, values)
        if geometry.realizer(element) is None:
            graphics.draw_edge(self._keys.graphics(element), self._page, edge, self._lost)
        look = geometry.realizer(element)
        assert look is not None
        roles = geometry.label_roles(look) if named(look, "edgelabel") else []
        points, centres = edge.points, []
        for node in (self._page.nodes[edge.source], self._page.nodes[edge.target]):
            points, box = points[::-1], node.box
            if node.id in self._stand_ins:
                box = self._boxes[self._stand_ins[node.id]]
                points = _up_to(points, box)
            centres.append(box[:2])
        geometry.place_line(look, points, (centres[0], centres[1]), self._top)
        if geometry.place_labels(look, roles, edge.labels, points[0]):
            self._lost["the line breaks of long edge labels, whose text is kept as it was"] = None
        return element


def _up_to(points: list[Spot], box: Rectangle) -> list[Spot]:
    """A route as far as it stays outside a rectangle. One that starts inside stays whole."""
    x, y, a, b = box[0], box[1], box[2] / 2, box[3] / 2
    first = next(
        (i for i, p in enumerate(points) if abs(p[0] - x) <= a and abs(p[1] - y) <= b), None
    )
    if not first:
        return points
    px, py = points[first - 1]
    return [*points[:first], (min(max(px, x - a), x + a), min(max(py, y - b), y + b))]


def _indent(root: Element) -> None:
    """Inside a label, white space is text."""
    labels = [e for e in root.iter() if e.tag.endswith("Label") and len(e)]
    before = [(inner, inner.text, [c.tail for c in inner]) for e in labels for inner in e.iter()]
    indent(root)
    for element, text, tails in before:
        element.text = text
        for child, tail in zip(element, tails, strict=True):
            child.tail = tail
