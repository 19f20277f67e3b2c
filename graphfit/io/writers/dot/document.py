"""Drawings as DOT with every position fixed, for ``neato -n2``."""

import math
import re
from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import replace
from itertools import count, pairwise

from graphfit.io.looks.vocabulary import INHERITED
from graphfit.io.writers.dot import looks, originals
from graphfit.io.writers.dot.syntax import (
    UNSPELLABLE,
    Attributes,
    escaped,
    listing,
    point,
    quoted,
    wrapped_label,
)
from graphfit.io.writers.exports import export_of
from graphfit.models.diagrams.contents import point_diameter
from graphfit.models.diagrams.looks import Group
from graphfit.models.diagrams.originals import NOTHING, Original
from graphfit.models.labels import FONT_POINTS
from graphfit.models.result import Result
from graphfit.plot.boxes.marks import arrows, default_fill, ink_of
from graphfit.plot.boxes.outlines import ARROW_LENGTH, reaching
from graphfit.plot.boxes.page import Page, PageEdge, PageNode, Spot

# The node of a map or a tree has no size, and Graphviz needs one.
_DOT_INCHES = 0.06
_FONT = "Helvetica"
# Graphviz's own gap between two outlines, in points.
_RING_GAP = 4
_RANKDIRS = {"right": "LR", "up": "BT", "left": "RL"}
# Graphviz makes these as wide as high, whatever size they are given.
_REGULAR = ("circle", "doublecircle", "mcircle", "square", "msquare", "point")


def result_dot(result: Result) -> str:
    """Nodes with ``pos`` in points, edges with their whole route, and clusters with ``bb``."""
    return "\n".join([*_Writer(result).lines(), ""])


class _Writer:
    def __init__(self, result: Result) -> None:
        self._export = export = export_of(result)
        self._page, self._diagram = page, diagram = export.page, export.diagram
        self._originals = diagram.originals
        self._is_own = diagram.originals.dialect == "dot"
        self._scale = originals.magnification(export) if self._is_own else (1.0, 1.0)
        self._names = page.names(unfit=f"{UNSPELLABLE}|^%")
        self._name_of = {node.id: name for node, name in zip(page.nodes, self._names, strict=True)}
        self._cluster_names = originals.cluster_names(diagram.originals) if self._is_own else {}
        self._renamed_clusters: dict[object, str] = {
            self._originals.groups[key].name: name for key, name in self._cluster_names.items()
        }
        self._fill = default_fill(page)
        self._looks = list(map(self._node_look, page.nodes, self._names))
        self._drawn = list(map(_as_graphviz_draws, page.nodes, self._looks))

    def lines(self) -> Iterator[str]:
        page, whole = self._page, self._originals.graph
        yield "// Render with: neato -n2 -Tsvg"
        head = ["strict"] * self._originals.strict + ["digraph" if page.directed else "graph"]
        yield " ".join([*head, *[quoted(whole.name)] * bool(whole.name), "{"])
        early = self._graph_attributes()
        late = {name: early.pop(name) for name in INHERITED if name in early}
        if early:
            yield f"  graph {listing(early)};"
        nodes: Attributes = {"fixedsize": True, "fontsize": page.font_size}
        # Graphviz's arrows are 10 points long.
        edges: Attributes = {"arrowsize": ARROW_LENGTH / 10}
        lettering: Attributes = {"fontsize": round(FONT_POINTS * min(self._scale), 1)}
        if not self._is_own:
            nodes |= {"fontname": _FONT, "style": "filled", "color": ink_of(page)}
            edges["color"], lettering["fontname"] = ink_of(page), _FONT
        yield f"  node {listing(nodes)};"
        yield f"  edge {listing(edges | lettering if self._diagram.has_edge_labels else edges)};"
        for name, node, look in zip(self._names, self._drawn, self._looks, strict=True):
            yield f"  {quoted(name)} {listing(look | self._node_geometry(node, look))};"
        yield from self._clusters(lettering)
        by_text = {str(node): name for node, name in self._name_of.items()}
        for subgraph in self._originals.subgraphs:
            members = " ".join(quoted(by_text[m]) for m in subgraph.members if m in by_text)
            name = f"subgraph {quoted(subgraph.name)} " if subgraph.name else ""
            yield f"  {name}{{ graph {listing(originals.as_written(subgraph))}; {members} }}"
        yield from (self._edge(edge, original) for edge, original in self._export.edges)
        # These come last, so that no cluster inherits them.
        if late:
            yield f"  graph {listing(late)};"
        yield "}"

    def _data(self, original: Original) -> Attributes:
        if self._is_own:
            return originals.as_written(original)
        return looks.data_attributes(original, self._originals.dialect)

    def _point(self, *numbers: float) -> str:
        return point(*(number * self._scale[i % 2] for i, number in enumerate(numbers)))

    def _graph_attributes(self) -> Attributes:
        found = self._data(self._originals.graph)
        if self._is_own:
            is_other = str(found.get("charset", "utf8")).lower().replace("-", "") != "utf8"
            return found | ({"charset": "UTF-8"} if is_other else {})
        if self._diagram.title:
            found |= {"label": escaped(self._diagram.title), "fontname": _FONT}
        if self._diagram.background:
            found["bgcolor"] = self._diagram.background
        if self._diagram.flow in _RANKDIRS:
            found["rankdir"] = _RANKDIRS[self._diagram.flow]
        return found

    def _node_look(self, node: PageNode, name: str) -> Attributes:
        original = self._originals.nodes.get(node.id, NOTHING)
        if not node.width:
            return {"shape": "point", **dict.fromkeys(("label", "xlabel"), escaped(node.label))}
        if self._is_own:
            found = originals.node_attributes(self._page, node, original, name)
            if not node.look.rows and min(self._scale) > 1:
                found.setdefault("fontsize", round(self._page.font_size * min(self._scale), 1))
            return found
        found = self._data(original) | looks.node_attributes(self._page, node, self._fill)
        if found["shape"] in ("circle", "doublecircle") and node.width != node.height:
            found |= {"shape": "ellipse", "peripheries": 1 + (found["shape"] != "circle")}
        return found

    def _node_geometry(self, node: PageNode, look: Attributes) -> Attributes:
        found: Attributes = {"pos": self._point(node.x, node.y)}
        if label := node.outer_label:
            found["xlp"] = self._point(label.x, label.y)
        if not node.width:
            return found | {"width": _DOT_INCHES}
        # Graphviz draws further outlines around the size that it is given.
        rings = str(look.get("peripheries", 2 if look["shape"] == "doublecircle" else 1))
        extra = 2 * _RING_GAP * (int(rings) - 1) if re.fullmatch("[1-9]", rings) else 0
        for name, side, scale in zip(("width", "height"), node.box[2:], self._scale, strict=True):
            found[name] = f"{max(side * scale - extra, 1) / 72:.6f}"
        return found | ({"fixedsize": True} if look.get("fixedsize", "shape") != "shape" else {})

    def _clusters(self, lettering: Attributes) -> Iterator[str]:
        """A cluster's attributes come after the clusters in it, which would inherit them."""
        inside: defaultdict[Hashable, list[Group]] = defaultdict(list)
        for inner in self._diagram.groups:
            inside[inner.parent].append(inner)
        frames = {frame.id: frame for frame in self._page.frames}
        taken = set(self._cluster_names.values())
        free = (name for n in count() if (name := f"cluster_{n}") not in taken)
        stack: list[tuple[Group | str, str]] = [(group, "  ") for group in inside[None][::-1]]
        while stack:
            group, indent = stack.pop()
            if isinstance(group, str):
                yield indent + group
                continue
            original, frame = self._originals.groups.get(group.id), frames.get(group.id)
            if original and self._is_own:
                name = self._cluster_names[group.id]
                found = originals.cluster_attributes(original, name)
            else:
                name, title = next(free), frame and frame.label
                found = self._data(original or NOTHING) | looks.group_attributes(group.look)
                shown = title.text if title else group.label
                found |= wrapped_label("label", escaped(group.label), group.label, shown)
            if frame:
                x, y, a, b = frame.x, frame.y, frame.width / 2, frame.height / 2
                found["bb"] = self._point(x - a, y - b, x + a, y + b)
                found |= {"lp": self._point(frame.label.x, frame.label.y)} if frame.label else {}
            yield f"{indent}subgraph {quoted(name)} {{"
            yield from (f"{indent}  {quoted(self._name_of[node])};" for node in group.members)
            stack += [("}", indent), (f"  graph {listing(lettering | found)};", indent)]
            stack += [(inner, (indent + "  ")[:40]) for inner in inside[group.id][::-1]]

    def _edge(self, edge: PageEdge, original: Original) -> str:
        tail, head = self._names[edge.source], self._names[edge.target]
        found = self._data(original)
        if self._is_own:
            found = originals.captions(found, {"T": tail, "H": head})
            renamed = self._renamed_clusters
            found |= {n: renamed[found[n]] for n in ("lhead", "ltail") if found.get(n) in renamed}
        else:
            found |= looks.edge_attributes(self._page, edge)
        places = "lp" if "label" in found else "xlp", "tail_lp", "head_lp"
        for name, label in zip(places, edge.labels, strict=True):
            found |= {name: self._point(label.x, label.y)} if label else {}
        found["pos"] = self._spline(edge)
        link = "->" if self._page.directed else "--"
        return f"  {quoted(tail)} {link} {quoted(head)} {listing(found)};"

    def _spline(self, edge: PageEdge) -> str:
        """Each segment is a cubic with its control points at its ends. An arrow is a gap."""
        points, tips = edge.points, []
        for place, at_frame in zip(edge[:2], edge.at_frames, strict=True):
            is_final = at_frame or not _is_routed(edge, self._page)
            points = points[::-1] if is_final else _reaching(points[::-1], self._drawn[place])
        points = [(x * self._scale[0], y * self._scale[1]) for x, y in points]
        ends = zip("se", arrows(self._page, edge), (0, -1), (1, -2), strict=True)
        for mark, kind, end, inner in ends:
            if kind != "none":
                (x0, y0), (x1, y1) = points[inner], points[end]
                # An arrow takes half of its segment at most.
                share = ARROW_LENGTH / max(math.hypot(x1 - x0, y1 - y0), 2 * ARROW_LENGTH)
                tips.append(f"{mark},{point(x1, y1)}")
                points[end] = x1 + share * (x0 - x1), y1 + share * (y0 - y1)
        controls = [points[0], *(spot for a, b in pairwise(points) for spot in (a, b, b))]
        return " ".join([*tips, *(point(*spot) for spot in controls)])


def _is_routed(edge: PageEdge, page: Page) -> bool:
    """An invisible edge may merely join the middles of its boxes."""
    return not edge.look.invisible or edge.points[0] != page.nodes[edge.source].box[:2]


def _as_graphviz_draws(node: PageNode, look: Attributes) -> PageNode:
    """Its regular shapes are as wide as high, and its circles become ellipses, not bars."""
    shape = str(look["shape"]).lower()
    if shape in _REGULAR or str(look.get("regular")).lower() in ("true", "yes", "1"):
        side = min(node.width, node.height)
        if shape == "point":
            side = min(side, point_diameter(node.look))
        node = node._replace(width=side, height=side)
    if node.look.is_round:
        return node._replace(look=replace(node.look, outline="ellipse"))
    return node


def _reaching(points: list[Spot], node: PageNode) -> list[Spot]:
    """A route carried on to a node, which may be smaller than the box that it ends on."""
    x, y = points[-1]
    is_short = abs(x - node.x) > node.width / 2 + 0.01 or abs(y - node.y) > node.height / 2 + 0.01
    look = node.look
    if is_short and node.width and look.outline in ("box", "plain"):
        look = replace(look, outline="rounded")
    return reaching(points, look, node.box)
