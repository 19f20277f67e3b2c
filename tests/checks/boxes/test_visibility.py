from dataclasses import replace

import networkx as nx
import pytest
import shapely
from box_cases import written
from graph_families import sparse_planar

import graphfit
from graphfit.models.labels import label_box
from graphfit.models.problems.visibility import VisibilityProblem
from graphfit.plot.boxes.page import page_of

BOXES = {"a": (0, 1, 1, 2), "b": (2, 1, 3, 2), "c": (1, 0, 2, 1), "d": (1, 2, 3, 3)}
AB = ("a", "b", (1, 1.5), (2, 1.5))
BD = ("b", "d", (2.5, 2), (2.5, 2))
AD = ("a", "d", (0.5, 2), (0.5, 2.5), (1, 2.5))


def verdict(edges, boxes=BOXES, area=9, **options):
    graph, drawing = written(boxes, edges)
    problem = VisibilityProblem(graph, **options)
    return str(graphfit.check(graphfit.Result(problem, "feasible", drawing, area, 4)))


def test_touching_boxes_have_an_edge_of_length_zero():
    assert verdict([AB, BD]).startswith("passed")
    assert verdict([AB, AD], method="uniform", max_width=2).startswith("passed")


@pytest.mark.parametrize(
    ("edges", "options", "fault"),
    [
        ([AB, ("c", "d", (1.5, 1), (1.5, 2))], {}, "1 crossing"),
        ([BD, BD], {}, "overlaps"),
        ([AD], {}, "1 bend"),
        ([("a", "c", (1, 1), (1, 1))], {}, "does not end on a side"),
        ([("a", "b", (1, 1.5), (1, 1.5))], {}, "does not end on a side"),
        ([("a", "b", (1, 2), (2, 2))], {"boxes": {"a": (0, 0, 1, 3), "b": (2, 0, 3, 3)}}, "half"),
        ([AB], {"boxes": BOXES | {"c": (1, 0, 2, 2)}}, "runs into the box of 'c'"),
        ([], {"boxes": BOXES | {"c": (0, 0, 2, 2)}}, "overlap"),
        ([], {"boxes": BOXES | {"c": (0.5, 0, 2, 1)}}, "not integers"),
        ([AB], {"method": "one"}, "vertical edges only"),
        ([], {"method": "uniform", "direction": "vertical"}, "one width"),
        ([], {"method": "uniform", "max_width": 1}, "more than 1"),
        ([], {"method": "canonical", "boxes": BOXES | {"c": (8, 0, 9, 1)}}, "exceeds twice"),
        ([], {"area": 8}, "objective is given as 8"),
    ],
)
def test_faults_are_named(edges, options, fault):
    assert fault in verdict(edges, **options)


def test_false_certificates_are_noticed():
    result = graphfit.visibility(nx.petersen_graph())
    edges = result.certificate["edges"]
    for change in (
        {"edges": edges[1:]},
        {"edges": [*edges, [0, 0]], "kind": "loop"},
        {"edges": [], "kind": None},
        {"kind": "K5"},
        {"kind": "loop"},
    ):
        assert not graphfit.check(replace(result, certificate=result.certificate | change))


@pytest.mark.parametrize("options", [{}, {"method": "uniform", "max_width": 1}])
def test_on_the_page_every_edge_shows_and_every_label_fits(options):
    graph = sparse_planar(20, 1)
    graph.nodes[3]["label"] = "a rather long label\non two lines"
    page = page_of(graphfit.visibility(graph, **options))
    boxes = []
    for _, label, x, y, width, height, *_ in page.nodes:
        assert width >= label_box(label)[0] and height >= label_box(label)[1]
        boxes.append(shapely.box(x - width / 2, y - height / 2, x + width / 2, y + height / 2))
    lines = [shapely.LineString(edge.points) for edge in page.edges]
    assert shapely.MultiPolygon(boxes).is_valid and shapely.MultiLineString(lines).is_simple
    for edge, line in zip(page.edges, lines, strict=True):
        assert line.length >= 10
        met = {index for index, box in enumerate(boxes) if box.intersects(line)}
        assert met == {edge.source, edge.target}
        assert all(boxes[index].touches(line) for index in met)


def test_the_command(cli, tmp_path):
    nx.write_graphml(nx.wheel_graph(6), tmp_path / "wheel.graphml")
    nx.write_graphml(nx.complete_graph(5), tmp_path / "k5.graphml")
    outputs = [word for end in ("json", "svg", "tikz", "dot") for word in ("-o", f"out.{end}")]
    done = cli("visibility", "wheel.graphml", "--method", "uniform", "--max-width", 2, *outputs)
    assert done.exit_code == 0
    assert all(word in done.output for word in ("area", "balance", "zero angles", "edge length"))
    assert cli("check", "out.json").exit_code == 0
    refused = cli("visibility", "k5.graphml", *outputs)
    assert (refused.exit_code, "K5" in refused.output) == (3, True)
    assert cli("check", "out.json").exit_code == 0
    assert cli("visibility", "wheel.graphml", "--max-width", 2).exit_code == 2
