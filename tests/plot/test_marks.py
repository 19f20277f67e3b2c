"""Outlines hold their text, edges reach them, and heads point the right way."""

import random
from itertools import combinations
from typing import get_args

import pytest
from shapely import LineString, Point, Polygon, box

from graphfit.models.diagrams.contents import content_size
from graphfit.models.diagrams.looks import Arrow, Cell, EdgeLook, NodeLook, Outline, Pen
from graphfit.models.labels import line_width
from graphfit.plot.base.style import INK
from graphfit.plot.boxes.marks import PAPER, marks
from graphfit.plot.boxes.outlines import outline
from graphfit.plot.boxes.page import Page, PageEdge, PageFrame, PageLabel, PageNode
from graphfit.plot.boxes.routes import routes

ROWS = ((Cell("Title", bold=True, fill="#000080"),), (Cell("id", "left"), Cell("a\nb", "right")))


def page_with(nodes, edges=(), frames=(), directed=True):
    return Page(list(nodes), list(edges), directed, [], (500, 500), frames, wrap=True)


def pair(look, **edge):
    nodes = [PageNode(name, name, x, 0, 40, 20, look) for name, x in (("a", 0), ("b", 100))]
    return page_with(nodes, [PageEdge(0, 1, [(20, 7), (80, 7)], look=EdgeLook(**edge))])


def extent(run):
    width = line_width(run.text) / 10 * (1.15 if run.bold else 1)
    left = run.x - width * {"left": 0, "center": 0.5, "right": 1}[run.align]
    return box(left, run.y - 5.5, left + width, run.y + 5.5)


@pytest.mark.parametrize("kind", sorted(set(get_args(Outline)) - {"point"}))
def test_text_lies_inside_its_outline_in_any_box_that_is_large_enough(kind):
    rng = random.Random(kind)
    for trial in range(40):
        label = " ".join("x" * rng.randint(1, 9) for _ in range(rng.choice([1, 1, 2, 5, 20])))
        look = NodeLook(kind, rows=ROWS if trial % 8 == 0 else ())
        size = [n + rng.choice([0, 0, 16, 200]) for n in content_size(label, look, wrap=True)]
        node = PageNode(0, label, 7, 9, *size, look)
        ring, texts = Polygon(outline(look, node.box)), marks(page_with([node])).texts
        assert ring.is_valid and texts
        assert ring.bounds == pytest.approx(
            (7 - size[0] / 2, 9 - size[1] / 2, 7 + size[0] / 2, 9 + size[1] / 2)
        )
        assert all(ring.contains(extent(run)) for run in texts), (label, size)


@pytest.mark.parametrize("kind", get_args(Outline))
def test_an_edge_beside_the_middle_goes_on_to_the_outline(kind):
    page = pair(NodeLook(kind))
    (points,) = routes(page)
    for node, end in zip(page.nodes, (points[0], points[-1]), strict=True):
        ring = Polygon(outline(node.look, node.box))
        assert ring.exterior.distance(Point(end)) < 1e-9
        assert not LineString(points).intersects(ring.buffer(-0.01))
    assert kind == "point" or [y for _, y in points] == [7, 7]


@pytest.mark.parametrize("kind", ["ellipse", "circle", "diamond", "triangle", "point"])
def test_edges_do_not_cross_in_the_corners_of_a_box(kind):
    nodes = [PageNode(0, "", 0, 0, 60, 60, NodeLook(kind)), PageNode(1, "", 500, 500, 9, 9)]
    lines = [[(x, 60), (x, 30)] for x in (0, 8, 16, 24, 28)]
    lines += [[(60, y), (30, y)] for y in (3, 18, 26)]
    found = routes(page_with(nodes, [PageEdge(1, 0, line) for line in lines]))
    ring = Polygon(outline(nodes[0].look, nodes[0].box)).exterior
    assert all(ring.distance(Point(line[-1])) < 1e-9 for line in found)
    assert not any(a.crosses(b) for a, b in combinations(map(LineString, found), 2))
    assert len(found[0]) == 2


@pytest.mark.parametrize("kind", sorted(set(get_args(Arrow)) - {"none"}))
def test_a_head_lies_at_its_own_end_and_joins_the_line(kind):
    for ends, tip in (((kind, "none"), 20), (("none", kind), 80)):
        line, head = marks(pair(NodeLook(), source_arrow=ends[0], target_arrow=ends[1])).shapes[:2]
        assert all(abs(x - tip) < 10 and 19.99 < x < 80.01 for x, _ in head.points)
        assert Polygon(head.points).convex_hull.distance(LineString(line.points)) < 1e-9
        assert (head.fill == PAPER) == (kind in ("empty", "odiamond", "odot"))


def test_invisible_items_leave_no_mark():
    assert marks(pair(NodeLook(invisible=True), invisible=True)).shapes == []
    assert marks(pair(NodeLook(invisible=True), invisible=True)).texts == []


def test_pens_are_kept():
    line, head = marks(pair(NodeLook(), pen=Pen("#ff0000", "dashed", 2))).edges[0].shapes
    assert (line.stroke, line.dashes, line.width, head.fill) == ("#ff0000", "dashed", 2, "#ff0000")


def test_text_is_legible_on_any_ground():
    looks = [
        NodeLook(fill="#101010"),
        NodeLook(fill="#101010", text_colour="#000000"),
        NodeLook(fill="#101010", text_colour="#ffff00"),
        NodeLook("plain"),
        NodeLook(fill="#ffff00"),
    ]
    frame = PageFrame("g", 0, 0, 99, 99, NodeLook(fill="#000040"), PageLabel("g", 0, 40, 9, 12))
    page = page_with([PageNode(0, "a", 0, 0, 20, 20, look) for look in looks], frames=[frame])
    assert [run.colour for run in marks(page).texts] == [PAPER] * 3 + ["#ffff00", PAPER, INK]


def test_cells_have_rules_between_them_and_their_own_alignment():
    drawn = marks(page_with([PageNode(0, "raw", 0, 0, 100, 44, NodeLook(rows=ROWS))]))
    assert [run.text for run in drawn.texts] == ["Title", "id", "a", "b"]
    assert [(run.x, run.colour) for run in drawn.texts[:3]] == [(0, PAPER), (-46, INK), (46, INK)]
    across, upright = (shape.points for shape in drawn.shapes if shape.form == "line")
    assert across == [(-50, 6), (50, 6)] and [y for _, y in upright] == [-22, 6]


def test_a_long_line_of_a_list_goes_on_with_an_indent():
    look = NodeLook(rows=((Cell("first(" + "argument, " * 7 + ")\nsecond()", "left"),),))
    node = PageNode(0, "", 0, 0, *content_size("", look, wrap=True), look)
    first, more, second = marks(page_with([node])).texts
    assert first.x == second.x < more.x and more.text.startswith("argument")


@pytest.mark.parametrize(("width", "outlines"), [(22, 0), (200, 1)])
def test_a_bare_text_gets_an_outline_only_if_its_edges_would_end_in_the_void(width, outlines):
    page = page_with([PageNode(0, "a", 0, 0, width, 22, NodeLook("plain"))])
    assert len(marks(page).shapes) == outlines
