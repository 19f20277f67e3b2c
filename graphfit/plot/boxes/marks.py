"""What is painted for a page of boxes. Frames lie lowest, then edges, then boxes, then all text."""

import math
from collections.abc import Iterator
from typing import Literal, NamedTuple

from graphfit.models.diagrams.contents import content_size
from graphfit.models.diagrams.looks import Arrow, NodeLook, Pen
from graphfit.models.labels import FONT_POINTS
from graphfit.plot.base.style import BORDER, INK, TINTS
from graphfit.plot.base.text_runs import PageCell, Rectangle, TextRun, box_contents, legible, runs
from graphfit.plot.boxes.outlines import (
    ARROW_LENGTH,
    Spot,
    arrowhead,
    chord,
    head_depth,
    inner_lines,
    outline,
)
from graphfit.plot.boxes.page import MARGIN, Page, PageEdge, PageFrame, PageLabel, PageNode
from graphfit.plot.boxes.routes import routes

PAPER = "#ffffff"
# On and off, in line widths.
DASHES = {"solid": (), "dashed": (4.5, 3.0), "dotted": (1.2, 2.0)}
# In usual line widths. Rules are lighter than outlines, and a wider pen would cover the next edge.
_RULE_WIDTH = 0.6
_WIDEST_PEN = 8
# A box without an outline gets a dotted one if it exceeds its text by more points than this.
_MOST_SLACK = 30
# The gap between the two parts of an arrowhead, in lengths of a head.
_BETWEEN_HEADS = 0.1


class Shape(NamedTuple):
    """A polygon, or a polyline if ``form`` is ``line``. None is no paint.

    ``width`` multiplies the usual width of a line. A ``rectangle`` or an ``ellipse`` is a polygon
    too, and outputs that have such a thing may draw it in the bounds of the points.
    """

    points: list[Spot]
    form: Literal["line", "polygon", "rectangle", "ellipse"]
    fill: str | None = None
    stroke: str | None = None
    width: float = 1.0
    dashes: str = "solid"


class Marks(NamedTuple):
    """The shapes of one item in the order of painting, and its text. Empty if it is invisible."""

    shapes: list[Shape]
    texts: list[TextRun]


class PageMarks(NamedTuple):
    """The marks of each frame, edge and node, in the order of the page's lists.

    The page's own background and title come first among the frames.
    """

    frames: list[Marks]
    edges: list[Marks]
    nodes: list[Marks]

    @property
    def shapes(self) -> list[Shape]:
        """All shapes, in the order of painting."""
        return [shape for layer in self for item in layer for shape in item.shapes]

    @property
    def texts(self) -> list[TextRun]:
        """All lines of text."""
        return [run for layer in self for item in layer for run in item.texts]


def marks(page: Page) -> PageMarks:
    """Everything that a page of boxes shows."""
    fill = default_fill(page)
    return PageMarks(
        [*_background_marks(page), *(_frame_marks(page, frame) for frame in page.frames)],
        [_edge_marks(page, *pair) for pair in zip(page.edges, routes(page), strict=True)],
        [_node_marks(page, node, fill) for node in page.nodes],
    )


def default_fill(page: Page) -> str:
    """For boxes without a fill. Among the author's colours, a tint would seem to mean something."""
    if page.background:
        return page.background
    looks = [node.look for node in page.nodes] + [frame.look for frame in page.frames]
    return PAPER if any(_paint(look.fill, None) for look in looks) else TINTS[0]


def ink_of(page: Page) -> str:
    """For lines without a colour, which must show on the background."""
    return legible(None, page.background or PAPER)


def fill_of(look: NodeLook, usual: str) -> str:
    """The fill of a node in every output, which may be ``none``."""
    if look.outline == "point":
        usual = _paint(look.pen.colour, None) or INK
    return look.fill or ("none" if look.is_bare else usual)


def arrows(page: Page, edge: PageEdge) -> tuple[Arrow, Arrow]:
    """The heads at the source and at the target."""
    usual: Arrow = "normal" if page.directed else "none"
    return edge.look.source_arrow, edge.look.target_arrow or usual


def _paint(colour: str | None, default: str | None) -> str | None:
    return None if colour == "none" else colour or default


def _stroked(points: list[Spot], pen: Pen, colour: str | None) -> Shape:
    stroke = _paint(pen.colour, colour) if pen.width > 0 else None
    return Shape(points, "line", None, stroke, min(pen.width, _WIDEST_PEN), pen.dashes)


def _background_marks(page: Page) -> list[Marks]:
    width, height = page.size
    whole = outline(NodeLook(), (width / 2, height / 2, width + 2 * MARGIN, height + 2 * MARGIN))
    shapes = [Shape(whole, "rectangle", page.background)] if page.background else []
    return [Marks(shapes, _label_runs(page, page.title, None))] if shapes or page.title else []


def _ground(page: Page, x: float, y: float) -> str:
    """The colour of the innermost filled frame at a place, or else of the page."""
    for frame in reversed(page.frames):
        is_inside = abs(x - frame.x) < frame.width / 2 and abs(y - frame.y) < frame.height / 2
        if is_inside and not frame.look.invisible and (fill := _paint(frame.look.fill, None)):
            return fill
    return page.background or PAPER


def _label_runs(page: Page, label: PageLabel | None, colour: str | None) -> list[TextRun]:
    if label is None:
        return []
    colour = legible(colour, _ground(page, label.x, label.y))
    x = label.x + {"left": -1, "center": 0, "right": 1}[label.align] * (label.width / 2 - 1)
    return runs(label.text, TextRun("", x, label.y, colour=colour, align=label.align))


def _outlined(look: NodeLook, box: Rectangle, fill: str | None, colour: str | None) -> Shape:
    ring, line = outline(look, box), _stroked([], look.pen, colour)
    if look.outline in ("box", "plain"):
        return Shape(ring, "rectangle", fill, *line[3:])
    is_oval = look.outline in ("ellipse", "point") or (look.is_round and box[2] == box[3])
    return Shape(ring, "ellipse" if is_oval else "polygon", fill, *line[3:])


def _frame_marks(page: Page, frame: PageFrame) -> Marks:
    look = frame.look
    if look.invisible:
        return Marks([], [])
    # Any other outline would cut through the members.
    form = NodeLook("rounded" if look.outline == "rounded" else "box", pen=look.pen)
    colour = None if look.outline == "plain" else BORDER
    shape = _outlined(form, frame.box, _paint(look.fill, None), colour)
    return Marks([shape], _label_runs(page, frame.label, look.text_colour))


def _edge_marks(page: Page, edge: PageEdge, route: list[Spot]) -> Marks:
    look = edge.look
    if look.invisible:
        return Marks([], [])
    labels = filter(None, edge.labels)
    texts = [run for label in labels for run in _label_runs(page, label, look.text_colour)]
    line = _stroked(route, look.pen, ink_of(page))
    if line.stroke is None:
        return Marks([], texts)
    points, heads, kinds = line.points, [], arrows(page, edge)
    seconds = look.second_source_arrow, look.second_target_arrow
    for first, second, end, inner in zip(kinds, seconds, (0, -1), (1, -2), strict=True):
        if first == "none" or points[inner] == points[end]:
            continue
        (x0, y0), (x1, y1) = points[inner], points[end]
        room = math.hypot(x1 - x0, y1 - y0)
        shared = len(points) == 2 and end == 0 and kinds[1] != "none"
        behind = head_depth(first) + _BETWEEN_HEADS
        # A head grows more slowly than its pen. It shrinks, by half at most, to leave some of a
        # short segment, or of its half of one that has two heads.
        length = ARROW_LENGTH * max(1.0, line.width) ** 0.4
        needed = (1.3 if second == "none" else behind + head_depth(second) + 0.3) * (1 + shared)
        length = min(length, max(room / needed, ARROW_LENGTH / 2))
        for kind, back in ((first, 0.0), (second, behind * length / room)):
            tip = x1 + back * (x0 - x1), y1 + back * (y0 - y1)
            if head := arrowhead(kind, (tip[0] + x0 - x1, tip[1] + y0 - y1), tip, length):
                fill = line.stroke if head.filled else page.background or PAPER
                stroke = None if head.filled and kind != "crow" else line.stroke
                heads.append(Shape(head.points, "polygon", fill, stroke, min(line.width, 1.5)))
                if not back:
                    share = min(1.0, head.length / room)
                    points[end] = x1 + share * (x0 - x1), y1 + share * (y0 - y1)
    return Marks([line, *heads], texts)


def _node_marks(page: Page, node: PageNode, usual_fill: str) -> Marks:
    look, box = node.look, node.box
    if look.invisible:
        return Marks([], [])
    fill = _paint(fill_of(look, usual_fill), None)
    ink = ink_of(page)
    if look.outline == "point" and fill == INK:
        fill = ink
    body = _outlined(look, box, fill, ink)
    if look.is_bare:
        body = body._replace(stroke=None)
    ground = _ground(page, node.x, node.y)
    if {fill, body.stroke} <= {None, ground} and _is_stretched(page, node):
        body = body._replace(stroke=BORDER, width=_RULE_WIDTH, dashes="dotted")
    ground = fill or ground
    texts, cells = box_contents(node.label, look, box, ground, page.font_size, wrap=page.wrap)
    shapes = [body] if fill or body.stroke else []
    if cells:
        rule = Shape([], "line", None, body.stroke or BORDER, _RULE_WIDTH)
        shapes = [body._replace(stroke=None)] if fill else []
        shapes += _cell_shapes(cells, body.points, rule)
        shapes += [body._replace(fill=None)] if body.stroke else []
    if body.stroke:
        shapes += [_stroked(line, look.pen, ink) for line in inner_lines(look, box)]
    return Marks(shapes, texts + _label_runs(page, node.outer_label, look.text_colour))


def _is_stretched(page: Page, node: PageNode) -> bool:
    """Without any outline, would its edges end far from its text?"""
    width, height = content_size(node.label, node.look, wrap=page.wrap)
    scale = page.font_size / FONT_POINTS
    return (
        node.width > max(width * scale, node.look.width or 0) + _MOST_SLACK
        or node.height > max(height * scale, node.look.height or 0) + _MOST_SLACK
    )


def _cell_shapes(cells: list[PageCell], ring: list[Spot], rule: Shape) -> Iterator[Shape]:
    """The fills, cut to the outline, and then the rules between the cells."""
    for (left, bottom, right, top), fill in cells:
        if fill:
            corners = [(min(max(x, left), right), min(max(y, bottom), top)) for x, y in ring]
            yield Shape(list(dict.fromkeys(corners)), "polygon", fill)
    first_left, _, _, first_top = cells[0].bounds
    last_right = max(cell.bounds[2] for cell in cells)
    tops: dict[float, list[list[float]]] = {}
    for (left, _, right, top), _ in cells:
        if top < first_top:
            stretches = tops.setdefault(top, [])
            if stretches and stretches[-1][1] == left:
                stretches[-1][1] = right
            else:
                stretches.append([left, right])
    for top, stretches in tops.items():
        low, high = chord(ring, top)
        for left, right in stretches:
            xs = low if left == first_left else left, high if right == last_right else right
            yield rule._replace(points=[(x, top) for x in xs])
    for (left, bottom, _, top), _ in cells:
        if left > first_left:
            yield rule._replace(points=[(left, bottom), (left, top)])
