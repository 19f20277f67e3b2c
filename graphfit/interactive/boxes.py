"""The scene of a drawing whose nodes are boxes, or of the reason why there is none."""

import cmath
import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import networkx as nx

from graphfit.explaining.steps import Explanation
from graphfit.interactive.scene import (
    Facts,
    Line,
    WebGround,
    WebPen,
    WebScene,
    closed,
    facts_of,
    flat,
    spacing_of,
)
from graphfit.models.diagrams.diagram import Diagram
from graphfit.models.diagrams.originals import NOTHING, Original
from graphfit.models.drawing import Drawing, Edge
from graphfit.models.graph import GraphData
from graphfit.models.result import Result
from graphfit.plot.base import style
from graphfit.plot.base.text_runs import Rectangle
from graphfit.plot.boxes.marks import DASHES, Shape, marks
from graphfit.plot.boxes.page import Page, PageEdge, page_of

# At this spacing, the script draws a line one point wide when a point is a pixel.
_SPACING = 20
# NetworkX's layouts stay within 1 of the origin, and loops and names need a margin.
_OBSTACLE_VIEW = -1.4, -1.4, 1.4, 1.4
# A spring layout takes more than quadratic time, so more nodes than this go on a circle.
_MOST_SPRUNG = 200
# Attributes that the picture shows already, which would crowd the data out of a card.
_LOOKS = {
    *("label", "headlabel", "taillabel", "shape", "style", "color", "fillcolor", "fill"),
    *("fontname", "fontsize", "fontcolor", "penwidth", "peripheries", "margin", "fixedsize"),
    *("arrowhead", "arrowtail", "arrowsize", "dir", "pos", "lp", "headport", "tailport"),
}


def ground_of(result: Result, **_: Any) -> WebGround:
    """The frames of groups."""
    if result.drawing is None:
        return WebGround(_OBSTACLE_VIEW)
    page = page_of(result)
    frames = [frame for frame in page.frames if not frame.look.invisible]
    return WebGround(
        (0, 0, *page.size),
        names=[frame.label.text if frame.label else str(frame.id) for frame in frames],
        rings=[[_ring(frame.box)] for frame in frames],
        spots=[(frame.x, frame.y, 0) for frame in frames],
    )


def scene_of(result: Result, _explanation: Explanation, *, labels: bool = True) -> WebScene:
    """Takes the options of a picture."""
    scene = WebScene.of(result)
    if result.drawing is None:
        _paint_obstacle(scene, result)
    else:
        _paint_page(scene, page_of(result), getattr(result.problem, "diagram", Diagram()))
    if not labels:
        scene.texts, scene.nodes.named = [], []
    return scene


def _paint_page(scene: WebScene, page: Page, diagram: Diagram) -> None:
    """The marks are those of a picture. Nodes and edges are there to be found and highlighted."""
    painted, unseen = marks(page), scene.pen(WebPen())
    scene.shapes = [scene.shape([_line(shape)], _pen(shape)) for shape in painted.shapes]
    scene.texts = [run._asdict() for run in painted.texts]
    scene.region_pens = [unseen for frame in page.frames if not frame.look.invisible]

    shown = [index for index, node in enumerate(page.nodes) if not node.look.invisible]
    lines = [index for index, edge in enumerate(page.edges) if not edge.look.invisible]
    # An edge that shows needs both its ends, whether they show or not.
    ends = [end for index in lines for end in page.edges[index][:2]]
    number = {old: new for new, old in enumerate(dict.fromkeys(shown + ends))}
    boxes = [page.nodes[index] for index in number]
    nodes, edges = scene.nodes, scene.edges
    scene.name_nodes((box.id, box.label) for box in boxes)
    nodes.places = flat((box.x, box.y) for box in boxes)
    nodes.boxes = flat((box.width, box.height) for box in boxes)
    nodes.pens, nodes.spacing = [unseen] * len(boxes), _SPACING
    groups = {
        node: group.label or str(group.id) for group in diagram.groups for node in group.members
    }
    for index, box in enumerate(boxes):
        data = _data(diagram.originals.nodes.get(box.id, NOTHING), [box.label])
        if facts := facts_of({"group": groups.get(box.id)}) + data:
            nodes.facts[index] = facts
    edges.ends, edges.pens = [number[end] for end in ends], [unseen] * len(lines)
    edges.directed = page.directed
    for index, line in enumerate(lines):
        edges.paths[index] = flat(page.edges[line].points)
        if facts := _edge_facts(page.edges[line], line, diagram):
            edges.facts[index] = facts


def _edge_facts(edge: PageEdge, index: int, diagram: Diagram) -> Facts:
    names = "label", "at the source", "at the target"
    texts = {name: text for name, text in zip(names, edge.look.texts, strict=True) if text}
    return facts_of(texts) + _data(diagram.originals.edges.get(index, NOTHING), texts.values())


def _data(original: Original, shown: Iterable[str]) -> Facts:
    """The attributes that the picture does not show already."""
    known = set(shown)
    return [
        (name, text)
        for name, text in facts_of(original.attributes)
        if name.lower() not in _LOOKS and text and text not in known
    ]


def _line(shape: Shape) -> Line:
    line = flat(shape.points) if shape.form == "line" else closed(shape.points)
    return [round(value, 3) for value in line]


def _pen(shape: Shape) -> WebPen:
    dashes = tuple(length * max(shape.width, 1.3) for length in DASHES[shape.dashes])
    return WebPen(shape.stroke, shape.fill, shape.width, dashes)


def _ring(box: Rectangle) -> Line:
    x, y, width, height = box
    signs = (-1, -1), (1, -1), (1, 1), (-1, 1)
    return closed([(x + i * width / 2, y + j * height / 2) for i, j in signs])


def _paint_obstacle(scene: WebScene, result: Result) -> None:
    """The nodes at fault as dots, with the edges that the certificate is about."""
    graph, at_fault = result.problem.graph, set(result.conflict)
    links = [edge for edge in graph.edges if at_fault.issuperset(edge)]
    if "edges" in (certificate := result.certificate or {}):
        links = list(map(graph.edge_for, certificate["edges"]))
    part: nx.Graph[Any] = nx.empty_graph(result.conflict)
    part.add_edges_from((u, v) for u, v in links if u != v)
    layout = nx.kamada_kawai_layout if 6 < len(part) <= _MOST_SPRUNG else nx.circular_layout
    pos = {node: (float(x), float(y)) for node, (x, y) in layout(part).items()}
    repeats, curves = Counter[frozenset[Any]](), []
    for u, v in links:
        repeats[frozenset((u, v))] += 1
        curves.append(Edge(u, v, _curve(pos[u], pos[v], repeats[frozenset((u, v))])))
    drawing = replace(Drawing.straight(pos, []), edges=tuple(curves))
    scene.put_graph(GraphData(tuple(part), (), labels=graph.labels), drawing)
    scene.nodes.pens = [scene.pen(WebPen(fill=style.INK))] * len(part)
    scene.nodes.named, scene.nodes.hubs = list(range(len(part))), len(part)
    scene.nodes.spacing = spacing_of(scene.nodes.places, _OBSTACLE_VIEW)
    scene.edges.pens = [scene.pen(WebPen(style.ALERT))] * len(curves)
    if curves:
        scene.legend.append(("these edges alone have no drawing", scene.edges.pens[0]))


def _curve(
    start: tuple[float, float], end: tuple[float, float], count: int
) -> tuple[tuple[float, float], ...]:
    """The way of the ``count``-th edge between two points, or of a loop."""
    a, b, shares = complex(*start), complex(*end), [step / 24 for step in range(25)]
    if a == b:
        radius = 0.08 + 0.03 * count
        points = [a + 1j * radius * (1 - cmath.exp(math.tau * 1j * t)) for t in shares]
    else:
        bulge = 0.4j * (count // 2) * (-1) ** count * (1 if start < end else -1)
        points = [a + (b - a) * (t + bulge * t * (1 - t)) for t in shares]
    return tuple((point.real, point.imag) for point in points)
