"""The check of frames, on a drawing that is broken in one way at a time."""

import random
from dataclasses import replace

import networkx as nx
import pytest
import shapely
from grouped_cases import drawn, framed, group

import graphfit
from graphfit.checks.boxes.frames import frame_failures
from graphfit.models.diagrams.contents import caption
from graphfit.models.diagrams.looks import NodeLook
from graphfit.models.drawing import Drawing, Edge, Frame, Label, Node

GRAPH = nx.Graph([("a", "b"), ("b", "c")])
GRAPH.add_node("d")
GROUPS = [group("outer", ["b"]), group("inner", ["a"], "outer", ""), group("side", ["d"], None, "")]
TEXT, WIDTH, HEIGHT = caption("outer")
TITLE = Label(TEXT, 100, 40, WIDTH, HEIGHT)
NODES = [Node(name, x, y, 20, 20) for name, x, y in [("a", 0, 0), ("b", 100, 0), ("c", 200, 0)]]
NODES.append(Node("d", 300, 0, 20, 20))
EDGES = Edge("a", "b", ((10, 0), (90, 0))), Edge("b", "c", ((110, 0), (190, 0)))


def frame(name, left, bottom, right, top, label=None):
    return Frame(name, (left + right) / 2, (bottom + top) / 2, right - left, top - bottom, label)


OUTER = frame("outer", -60, -60, 150, 60, TITLE)
INNER, SIDE = frame("inner", -40, -40, 40, 40), frame("side", 270, -30, 330, 30)


def faults(*frames, edges=EDGES, groups=GROUPS):
    drawing = Drawing(tuple(NODES), tuple(edges), frames)
    return "\n".join(frame_failures(framed(GRAPH, groups), drawing))


def test_a_good_drawing_passes():
    assert not faults(OUTER, INNER, SIDE)


@pytest.mark.parametrize(
    ("frames", "fault"),
    [
        ((OUTER, INNER), "'side' has 0 frames"),
        ((OUTER, INNER, SIDE, SIDE), "'side' has 2 frames"),
        ((OUTER, INNER, SIDE, frame("x", 400, 0, 410, 10)), "not a group"),
        ((OUTER, INNER, replace(SIDE, x=300.5)), "not integers"),
        ((OUTER, INNER, replace(SIDE, x=float("nan"))), "not integers"),
        ((OUTER, INNER, replace(SIDE, width=float("inf"))), "not integers"),
        ((OUTER, INNER, replace(SIDE, width=-60)), "is empty"),
        ((OUTER, INNER, frame("side", 290, -30, 330, 30)), "'d' is not strictly inside"),
        ((OUTER, INNER, frame("side", 400, -30, 430, 30)), "'d' is not strictly inside"),
        ((OUTER, INNER, frame("side", 210, -30, 330, 30)), "overlaps the box of 'c'"),
        ((OUTER, INNER, frame("side", -90, -90, 330, 90)), "overlaps the frame of 'side'"),
        ((OUTER, frame("inner", -60, -40, 40, 40), SIDE), "'inner' is not strictly inside"),
        ((OUTER, frame("inner", -40, -20, 120, 20), SIDE), "overlaps the box of 'b'"),
        ((frame("outer", -60, -60, 220, 60, TITLE), INNER, SIDE), "overlaps the box of 'c'"),
        ((OUTER, INNER, replace(SIDE, label=TITLE)), "is not in the problem"),
    ],
)
def test_broken_frames(frames, fault):
    assert fault in faults(*frames)


@pytest.mark.parametrize(
    ("title", "fault"),
    [
        (None, "is missing"),
        (replace(TITLE, text="other"), "reads 'other'"),
        (replace(TITLE, width=WIDTH - 2), "is smaller"),
        (replace(TITLE, x=float("nan")), "off the grid"),
        (replace(TITLE, y=100), "not strictly inside"),
        (replace(TITLE, y=60 - HEIGHT / 2), "not strictly inside"),
        (replace(TITLE, x=0, y=25), "'inner' touches or overlaps the title"),
    ],
)
def test_broken_titles(title, fault):
    assert fault in faults(replace(OUTER, label=title), INNER, SIDE)


def test_an_invisible_group_has_no_title():
    groups = [replace(GROUPS[0], look=NodeLook(invisible=True)), *GROUPS[1:]]
    assert not faults(replace(OUTER, label=None), INNER, SIDE, groups=groups)
    assert "not in the problem" in faults(OUTER, INNER, SIDE, groups=groups)


@pytest.mark.parametrize(
    ("points", "fault"),
    [
        (((0, -10), (0, -70), (100, -70), (100, -10)), "crosses the frame of 'outer' 2 times"),
        (((0, -10), (0, -60), (100, -60), (100, -10)), "runs along the frame of 'outer'"),
        (((0, -10), (0, -40), (100, -40), (100, -10)), "runs along the frame of 'inner'"),
        (
            ((0, -10), (0, -50), (20, -50), (20, -30), (100, -30), (100, -10)),
            "crosses the frame of 'inner' 3 times",
        ),
    ],
)
def test_straying_edges(points, fault):
    assert fault in faults(OUTER, INNER, SIDE, edges=(Edge("a", "b", points), EDGES[1]))


def test_a_label_keeps_clear_of_frames():
    labelled = replace(EDGES[1], label=Label("x", 155, 8, 10, 10))
    assert "touches the frame of 'outer'" in faults(OUTER, INNER, SIDE, edges=(EDGES[0], labelled))


def keeps_the_rules(frames):
    """The rules for untitled frames, word for word."""
    holds = {"outer": {"a", "b", "inner"}, "inner": {"a"}, "side": {"d"}}
    shapes = {
        i.id: shapely.box(
            i.x - i.width / 2, i.y - i.height / 2, i.x + i.width / 2, i.y + i.height / 2
        )
        for i in (*NODES, *frames)
    }
    for name, inside in holds.items():
        for other, shape in shapes.items():
            if other in inside:
                if not shapes[name].contains_properly(shape):
                    return False
            elif (
                other != name
                and name not in holds.get(other, ())
                and shapes[name].intersects(shape)
            ):
                return False
        for edge in EDGES:
            common = shapely.LineString(edge.points).intersection(shapes[name].exterior)
            must = (edge.source in inside) != (edge.target in inside)
            if not (common.geom_type == "Point" if must else common.is_empty):
                return False
    return True


def test_the_check_agrees_with_plain_geometry():
    rng, verdicts = random.Random(0), []
    groups = [replace(each, label="") for each in GROUPS]
    for _ in range(200):
        frames = [replace(OUTER, label=None), INNER, SIDE]
        index = rng.randrange(3)
        old = frames[index]
        dx, dy, wider, higher = (10 * rng.randint(-2, 2) for _ in range(4))
        frames[index] = Frame(
            old.id, old.x + dx, old.y + dy, old.width + 2 * abs(wider), old.height + 2 * higher
        )
        verdicts.append(keeps_the_rules(frames))
        assert verdicts[-1] == (not faults(*frames, groups=groups))
    assert 20 < sum(verdicts) < 180


def test_check_looks_at_frames():
    result = drawn(GRAPH, GROUPS, effort=0)
    without = replace(result, drawing=replace(result.drawing, groups=result.drawing.groups[:2]))
    assert graphfit.check(result) and "has 0 frames" in str(graphfit.check(without))
