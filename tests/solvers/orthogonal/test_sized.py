import json
import random
from dataclasses import replace
from itertools import combinations, pairwise

import networkx as nx
import pytest
import shapely

import graphfit
from graphfit.models.drawing import Label
from graphfit.models.labels import label_box
from graphfit.solvers.orthogonal.sized import compaction


def random_diagram(seed, most=10):
    rng, size = random.Random(seed), random.Random(seed).randint(1, most)
    graph = nx.MultiDiGraph() if seed % 2 else nx.MultiGraph()
    for node in range(size):
        shape = rng.choice(["box", "circle", "ellipse"])
        graph.add_node(node, width=rng.randint(5, 150), height=rng.randint(5, 90), shape=shape)
    for _ in range(rng.randint(0, int(2.4 * size))):
        chances = {"label": 0.6, "headlabel": 0.2, "taillabel": 0.2}
        texts = {name: "x" * rng.randint(1, 14) for name, p in chances.items() if rng.random() < p}
        graph.add_edge(rng.randrange(size), rng.randrange(size), **texts)
    return graph


def rectangle(item):
    x, y, width, height = item.x, item.y, item.width / 2, item.height / 2
    return shapely.box(x - width, y - height, x + width, y + height)


def assert_readable(graph, drawing):
    """Shapely is the second opinion on what the check accepted."""
    lines = [shapely.LineString(edge.points) for edge in drawing.edges]
    boxes = [rectangle(node) for node in drawing.nodes]
    labels = [(i, rectangle(t)) for i, edge in enumerate(drawing.edges) for t in edge.labels if t]
    assert len(labels) == sum(len(values) for *_, values in graph.edges(data=True))
    assert all(a.distance(b) >= 6 for a, b in combinations(boxes + [t for _, t in labels], 2))
    for own, label in labels:
        others = [label.distance(line) for i, line in enumerate(lines) if i != own]
        assert 0 < label.distance(lines[own]) < min(others, default=7)


@pytest.mark.parametrize("seed", range(24))
def test_boxes_keep_their_sizes_and_labels_stay_clear(seed):
    graph = random_diagram(seed)
    result = graphfit.orthogonal(
        graph, ranks=False, effort=0.1, time_limit=0 if seed % 6 == 5 else None
    )
    assert_readable(graph, result.drawing)
    for node in result.drawing.nodes:
        assert node.width >= graph.nodes[node.id]["width"]
        assert node.height >= graph.nodes[node.id]["height"]


@pytest.mark.parametrize("seed", range(6))
def test_equal_boxes_get_edge_labels_too(seed):
    graph = random_diagram(seed)
    result = graphfit.orthogonal(graph, ranks=False, sizes="equal", effort=0.1)
    assert_readable(graph, result.drawing)
    assert len({(node.width, node.height) for node in result.drawing.nodes}) == 1
    assert any("widths and heights are not used" in note for note in result.notes)


def test_large_drawings_are_compacted_without_flows(monkeypatch):
    monkeypatch.setattr(compaction, "_MOST_VARIABLES_FOR_FLOW", 0)
    for graph in map(random_diagram, range(4)):
        assert_readable(graph, graphfit.orthogonal(graph, effort=0).drawing)


@pytest.mark.parametrize("graph", [nx.wheel_graph(7), nx.complete_graph(6), nx.cubical_graph()])
def test_sizes_and_labels_add_no_bend_and_no_crossing(graph):
    plain, graph = graphfit.orthogonal(graph, effort=0.2), graph.copy()
    nx.set_node_attributes(graph, {node: 30 + 25 * node for node in graph}, "width")
    nx.set_edge_attributes(graph, "on error", "label")
    sized = graphfit.orthogonal(graph, effort=0.2)
    assert sized.objective <= plain.objective
    assert sized.metrics["crossings"] == plain.metrics["crossings"]
    assert_readable(graph, sized.drawing)


def test_one_long_label_does_not_set_the_size_of_the_others():
    graph = nx.star_graph(3)
    graph.nodes[0]["label"] = text = "a long sentence, " * 6
    hub, *leaves = graphfit.orthogonal(graph).drawing.nodes
    assert hub.width < label_box(text)[0] / 2
    assert {(leaf.width, leaf.height) for leaf in leaves} == {(22, 22)}
    assert graphfit.orthogonal(graph, sizes="equal").drawing.nodes[1].width == label_box(text)[0]


def test_alike_labels_keep_equal_boxes_and_version_1():
    graph = nx.grid_2d_graph(3, 4)
    automatic = graphfit.orthogonal(graph).to_json()
    assert automatic == graphfit.orthogonal(graph, sizes="equal").to_json()
    assert graphfit.orthogonal(graph).problem.file_version == 1


@pytest.mark.parametrize("sizes", ["equal", "own"])
@pytest.mark.parametrize(
    ("rankdir", "step"), [("TB", (0, -1)), ("LR", (1, 0)), ("BT", (0, 1)), ("RL", (-1, 0))]
)
def test_a_chain_flows_as_rankdir_says(tmp_path, sizes, rankdir, step):
    path = tmp_path / "chain.dot"
    path.write_text(f"digraph {{ rankdir={rankdir}; a -> b -> c; x -> y }}")
    pos = graphfit.orthogonal(path, sizes=sizes).pos
    for u, v in ("ab", "bc", "xy"):
        assert tuple((q > p) - (q < p) for p, q in zip(pos[u], pos[v], strict=True)) == step


@pytest.mark.parametrize("seed", range(6))
def test_no_other_turn_flows_better_and_a_kept_embedding_is_not_mirrored(seed):
    rng, wheel = random.Random(seed), nx.wheel_graph(6)
    graph = nx.DiGraph(edge[:: rng.choice((1, -1))] for edge in wheel.edges)
    for options in ({}, {"pos": nx.planar_layout(wheel)}, {"sizes": "own", "effort": 0.1}):
        result = graphfit.orthogonal(graph, **options)
        pos = result.pos
        right, up = (
            sum((pos[v][a] > pos[u][a]) - (pos[v][a] < pos[u][a]) for u, v in graph.edges)
            for a in (0, 1)
        )
        assert -up >= abs(right)
        assert graphfit.check(result)


@pytest.mark.parametrize("seed", range(5))
def test_loops_enclose_no_node(seed):
    graph = nx.MultiDiGraph([(0, 0)] * 3 + [(0, 1), (0, 1), (1, 0), (1, 1), (1, 2)])
    drawing = graphfit.orthogonal(graph, seed=seed).drawing
    for edge in drawing.edges:
        if edge.source == edge.target:
            hull = shapely.MultiPoint(edge.points).envelope
            assert not any(
                hull.intersects(rectangle(n)) for n in drawing.nodes if n.id != edge.source
            )


def test_a_loop_on_a_large_box_is_small():
    graph = nx.DiGraph([(0, 0), (0, 1)])
    graph.nodes[0].update(width=300, height=200)
    assert shapely.LineString(graphfit.orthogonal(graph).drawing.edges[0].points).length < 100


@pytest.fixture(scope="module")
def labelled():
    graph = nx.DiGraph()
    graph.add_node("a", width=90, height=50)
    graph.add_edge("a", "b", label="yes", taillabel="1", headlabel="n")
    graph.add_edge("b", "c", label="no")
    return graphfit.orthogonal(graph, ranks=False)


def test_a_saved_diagram_needs_version_2_or_its_bound_3_and_checks(labelled, tmp_path):
    labelled.save(tmp_path / "a.json")
    data = json.loads((tmp_path / "a.json").read_text())
    assert (labelled.problem.file_version, data["version"]) == (2, 3)
    assert data["drawing"]["edges"][0]["label"].keys() == {"text", "x", "y", "width", "height"}
    assert graphfit.load(tmp_path / "a.json") == labelled
    assert graphfit.check(tmp_path / "a.json").bound_verified


def failures_with(result, **changes):
    first, *rest = result.drawing.edges
    drawing = replace(result.drawing, edges=(replace(first, **changes), *rest))
    return " ".join(graphfit.check(replace(result, drawing=drawing)).failures)


def test_the_check_refuses_wrong_labels(labelled):
    edge = labelled.drawing.edges[0]
    label, ((x, _), _) = edge.label, next(pairwise(edge.points))
    on_other = replace(label, x=edge.source_label.x, y=edge.source_label.y)
    swapped = {
        "source_label": replace(edge.source_label, y=edge.target_label.y),
        "target_label": replace(edge.target_label, y=edge.source_label.y),
    }
    for words, changes in {
        "is missing": {"label": None},
        "reads 'no'": {"label": replace(label, text="no")},
        "is smaller than": {"label": replace(label, width=2)},
        "is not beside its edge": {"label": replace(label, x=label.x + 80)},
        "touches edge": {"label": replace(label, x=x)},
        "touches the source label": {"label": on_other},
        "touches the box": {"label": replace(label, y=edge.points[0][1])},
        "off the grid": {"label": replace(label, x=float("nan"))},
        "no nearer to the source": swapped,
    }.items():
        assert words in failures_with(labelled, **changes)
    plain = graphfit.orthogonal(nx.path_graph(2))
    assert "is not in the problem" in failures_with(plain, label=Label("x", 0, 0, 8, 12))


def test_the_check_refuses_a_box_below_its_given_size(labelled):
    first, *rest = labelled.drawing.nodes
    drawing = replace(labelled.drawing, nodes=(replace(first, width=88), *rest))
    assert "smaller than 90 by 50" in " ".join(
        graphfit.check(replace(labelled, drawing=drawing)).failures
    )
