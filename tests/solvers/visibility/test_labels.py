"""Edge labels and looks in visibility drawings."""

import json
import random
from dataclasses import replace

import networkx as nx
import pytest
import shapely
from graph_families import sparse_planar

import graphfit
from graphfit.models.diagrams.contents import caption, content_size
from graphfit.models.drawing import Frame
from graphfit.plot.boxes.page import page_of

OPTIONS = [
    {},
    {"method": "one"},
    {"method": "canonical"},
    {"method": "uniform", "direction": "vertical"},
    {"method": "uniform", "max_width": 1},
]
TEXTS = ["", "", "1", "0..*", "a\nb\nc", "a label that is long enough to be wrapped"]
SHAPES = ["box", "ellipse", "circle", "point", "diamond"]
TRIALS = 3


def decorated(seed, *, loops=False):
    rng = random.Random(seed)
    graph = nx.MultiDiGraph(list(sparse_planar(rng.randint(4, 14), seed).edges))
    graph.add_edges_from(rng.choices(list(graph.edges()), k=2))
    graph.add_edges_from((node, node) for node in rng.choices(list(graph), k=3 * loops))
    for *_, attributes in graph.edges(data=True):
        attributes.update({key: rng.choice(TEXTS) for key in ("label", "headlabel", "taillabel")})
    for _, attributes in graph.nodes(data=True) if seed % 3 else ():
        attributes.update(label=rng.choice(TEXTS), shape=rng.choice(SHAPES))
    return graph


def rectangle(item):
    a, b = item.width / 2, item.height / 2
    return shapely.box(item.x - a, item.y - b, item.x + a, item.y + b)


@pytest.mark.parametrize("options", OPTIONS)
def test_on_the_page_labels_are_beside_their_edge_and_clear_of_all_else(options):
    for seed in range(TRIALS):
        result = graphfit.visibility(decorated(seed, loops="max_width" in options), **options)
        page = page_of(result)
        boxes, lines = list(map(rectangle, page.nodes)), []
        for node in page.nodes:
            width, height = content_size(node.label, node.look, wrap=page.wrap)
            assert node.width >= width and node.height >= height
        for edge in page.edges:
            lines.append(shapely.LineString(edge.points))
            met = {index for index, box in enumerate(boxes) if box.intersects(lines[-1])}
            assert met == {edge.source, edge.target}
        assert shapely.MultiLineString(lines).is_simple and shapely.MultiPolygon(boxes).is_valid
        placed = []
        for edge, line in zip(page.edges, lines, strict=True):
            shown = [label and label[:1] + label[3:5] for label in edge.labels]
            assert shown == [caption(text) if text else None for text in edge.look.texts]
            row = [rectangle(edge.labels[role]) for role in (1, 0, 2) if edge.labels[role]]
            for label in row:
                others = [*boxes, *placed, *(other for other in lines if other is not line)]
                assert 0 < label.distance(line) < 3.1 < shapely.distance(label, others).min()
                placed.append(label)
            along = [line.project(label.centroid) for label in row]
            assert len(edge.points) > 2 or along == sorted(along)
        assert shapely.box(0, 0, *page.size).covers(shapely.MultiPolygon(placed))


def test_labels_leave_the_grid_as_it_is():
    graph = decorated(1)
    bare = nx.MultiDiGraph()
    bare.add_nodes_from(graph)
    bare.add_edges_from(graph.edges())
    for method, versions in (("auto", (3, 3)), ("flow", (1, 2))):
        plain, dressed = (graphfit.visibility(given, method=method) for given in (bare, graph))
        assert (plain.drawing.nodes, plain.metrics) == (dressed.drawing.nodes, dressed.metrics)
        assert (plain.to_json()["version"], dressed.to_json()["version"]) == versions


@pytest.fixture(scope="module")
def triangle():
    graph = nx.DiGraph([("a", "b"), ("b", "c"), ("c", "a")])
    graph.edges["a", "b"].update(label="yes", headlabel="head", taillabel="tail")
    return graphfit.visibility(graph)


def test_every_output_has_the_labels(triangle, tmp_path):
    for ending in ("svg", "tikz", "dot", "graphml", "html", "json"):
        triangle.save(path := tmp_path / f"out.{ending}")
        assert all(word in path.read_text() for word in ("yes", "head", "tail"))
    label = json.loads(path.read_text())["drawing"]["edges"][0]["label"]
    assert list(label) == ["text", "x", "y", "width", "height"]
    assert graphfit.load(path).drawing == triangle.drawing and graphfit.check(path)


def test_a_drawing_that_lies_elsewhere_has_the_same_page(triangle):
    data = json.loads(json.dumps(triangle.to_json()))
    for item in data["drawing"]["nodes"]:
        item["x"] -= 7
    for edge in data["drawing"]["edges"]:
        edge["points"] = [[x - 7, y] for x, y in edge["points"]]
        for role in edge.keys() & {"label", "source_label", "target_label"}:
            edge[role]["x"] -= 7
    moved = graphfit.Result.from_json(data)
    assert graphfit.check(moved) and page_of(moved) == page_of(triangle)


def test_the_check_refuses_false_labels(triangle):
    first, second, third = triangle.drawing.edges
    label = first.label

    def failures(*edges, groups=()):
        drawing = replace(triangle.drawing, edges=edges, groups=groups)
        return str(graphfit.check(replace(triangle, drawing=drawing)))

    for change, fault in (
        ({"text": "no"}, "reads 'no'"),
        ({"x": label.x + 5}, "not at its place"),
        ({"x": label.x - 0.5, "y": label.y - 0.5}, "half of a cell's side"),
        ({"width": 0.5, "height": 0.5}, "half of a cell's side"),
        ({"x": float("nan")}, "half of a cell's side"),
    ):
        assert fault in failures(replace(first, label=replace(label, **change)), second, third)
    assert "is missing" in failures(replace(first, target_label=None), second, third)
    assert "not in the problem" in failures(first, replace(second, label=label), third)
    assert "mixed up" in failures(second, first, third)
    assert "no frames" in failures(first, second, third, groups=(Frame("g", 0, 0, 9, 9),))


def test_an_end_label_must_be_at_its_own_end():
    graph = nx.MultiDiGraph(nx.icosahedral_graph().edges)
    nx.set_edge_attributes(graph, "1", "taillabel")
    nx.set_edge_attributes(graph, "1", "headlabel")
    result = graphfit.visibility(graph, method="one")
    edges = tuple(replace(edge, source_label=edge.target_label) for edge in result.drawing.edges)
    report = graphfit.check(replace(result, drawing=replace(result.drawing, edges=edges)))
    assert "the source label" in str(report)


def test_groups_get_one_note():
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, {0: "left", 1: "left", 2: "right"}, "region")
    result = graphfit.visibility(graph)
    assert ["not framed" in note for note in result.notes] == [True]
    assert not result.drawing.groups
