"""Every method on every kind of graph."""

import copy
from itertools import product

import networkx as nx
import pytest
from graph_families import (
    delaunay,
    delaunay_points,
    multigraph,
    planar_atlas,
    sparse_planar,
    triangulation,
)
from sweeps import share

import graphfit
from graphfit import InputError
from graphfit.geometry.plane_graphs.planarity import embed
from graphfit.geometry.plane_graphs.plane import PlaneGraph
from graphfit.models.run import Deadline
from graphfit.solvers.visibility.angles import fewest_zero_angles

METHODS = ["flow", "uniform", "local", "one", "canonical"]


@pytest.mark.parametrize("method", METHODS)
def test_the_atlas_and_triangulations_are_drawn(method):
    graphs = share(planar_atlas(), 13) + [triangulation(10 + 7 * seed, seed) for seed in range(4)]
    for index, graph in enumerate(graphs):
        # Most keep an embedding, which is quicker than searching, and more for the check to verify.
        source = nx.check_planarity(graph)[1] if index % 25 else graph
        # A result exists only once it has passed the check.
        metrics = graphfit.visibility(source, method=method).metrics
        assert metrics["horizontal_edges"] + metrics["vertical_edges"] == len(graph.edges)
        assert metrics["bends"] == 0
        if method in ("one", "local", "uniform"):
            assert metrics["tallest_box"] <= 1
        if method == "canonical":
            assert metrics["width"] + metrics["height"] <= 2 * len(graph)


@pytest.mark.parametrize("method", METHODS)
def test_parallel_edges_and_kept_embeddings(method):
    for seed in range(10):
        graph = multigraph(2 + seed % 3, 2 + seed, seed, loops=False)
        assert graphfit.check(graphfit.visibility(graph, method=method))
        graph = nx.MultiGraph(sparse_planar(15, seed))
        graph.add_edges_from(list(graph.edges())[:seed] * 2)
        graph.remove_node(0)
        result = graphfit.visibility(
            graph, method=method, pos=dict(enumerate(delaunay_points(15, seed)))
        )
        assert result.problem.embedding and len(result.drawing.edges) == len(graph.edges)


def test_saving_bends_gives_horizontal_edges_and_less_area():
    graph = sparse_planar(80, 0)
    one, local = (graphfit.visibility(graph, method=m).metrics for m in ("one", "local"))
    assert one["horizontal_edges"] == 0 < local["horizontal_edges"]
    assert local["area"] < one["area"]


def fewest_by_enumeration(plane):
    choices = [
        [angles for angles in product(range(5), repeat=len(darts)) if sum(angles) == 4]
        for darts in plane.rotations
    ]
    darts = [dart for rotation in plane.rotations for dart in rotation]
    wanted = [2 * len(f) + (4 if plane.outer in f else -4) for f in plane.faces]
    counts = []
    for choice in product(*choices):
        angle = dict(zip(darts, sum(choice, ()), strict=True))
        if all(sum(map(angle.get, f)) == w for f, w in zip(plane.faces, wanted, strict=True)):
            counts.append(list(angle.values()).count(0))
    return min(counts)


@pytest.mark.parametrize(
    "graph",
    [nx.cycle_graph(3), nx.diamond_graph(), nx.complete_graph(4), nx.MultiGraph([(0, 1)] * 3)],
)
def test_the_flow_has_the_fewest_zero_angles(graph):
    plane = embed(len(graph), list(graph.edges())).with_longest_face_outside()
    assert (fewest_zero_angles(plane, Deadline()) == 0).sum() == fewest_by_enumeration(plane)


def test_the_drawing_has_the_zero_angles_of_the_flow():
    graph = triangulation(30, 1)
    result = graphfit.visibility(nx.check_planarity(graph)[1], method="flow")
    kept = result.problem.embedding
    plane = PlaneGraph.from_neighbours(list(kept.around.values()), kept.outer[0])
    assert result.metrics["zero_angles"] == (fewest_zero_angles(plane, Deadline()) == 0).sum()


def test_the_direction_is_given_or_chosen():
    def drawn(direction):
        result = graphfit.visibility(embedding, method="uniform", direction=direction)
        size = sum(node.width * node.height for node in result.drawing.nodes)
        return result.metrics | {"box-size": size}

    for seed in range(3):
        embedding = nx.check_planarity(sparse_planar(20, seed))[1]
        both = drawn("horizontal"), drawn("vertical")
        assert both[0]["tallest_box"] == both[1]["widest_box"] == 1
        for criterion, best in (("area", min), ("balance", max), ("box-size", min)):
            assert drawn(criterion)[criterion] == best(metrics[criterion] for metrics in both)


def test_a_maximum_width_is_paid_for_with_bends():
    doubled = nx.MultiGraph(delaunay(12, 1))
    doubled.add_edges_from(list(doubled.edges())[::2])
    for graph in (delaunay(25, 0), nx.star_graph(12), doubled):
        embedding = nx.check_planarity(nx.Graph(graph))[1]
        options = {"method": "uniform", "embedding": embedding}
        runs = [graphfit.visibility(graph, max_width=w, **options).metrics for w in (1, 2, 4, 99)]
        assert [m["widest_box"] for m in runs[:2]] == [1, 2]
        bends = [metrics["bends"] for metrics in runs]
        assert bends == sorted(bends, reverse=True)
        assert bends[0] > bends[-1] == 0


def test_non_planar_graphs_get_a_kuratowski_subgraph():
    large = delaunay(400, 0)
    large.add_edge(0, 1)
    graphs = [g for g in nx.graph_atlas_g() if not nx.is_planar(g)][::8]
    for graph in [
        *graphs,
        nx.circulant_graph(301, [1, 2]),
        large,
        multigraph(20, 70, 1, loops=False),
    ]:
        result = graphfit.visibility(graph)
        assert result.status == "infeasible"
        assert "graphfit ortho" in result.message
        assert not nx.is_planar(nx.Graph(result.certificate["edges"]))


def test_a_loop_is_named():
    result = graphfit.visibility(nx.Graph([("a", "b"), ("b", "b")]))
    assert (result.status, result.conflict) == ("infeasible", ["b"])
    assert "self-loop at 'b'" in result.message and "graphfit ortho" in result.message


@pytest.mark.parametrize("method", ["auto", "flow", "local", "canonical"])
def test_a_long_path_needs_no_recursion(method):
    assert graphfit.visibility(nx.path_graph(2_000), method=method).drawing


def test_a_stand_in_for_the_flow_is_announced():
    result = graphfit.visibility(delaunay(9, 0), time_limit=0)
    assert result.status == "unknown" or "canonical method stood in" in result.notes[0]


@pytest.mark.parametrize(
    "options",
    [
        {"method": "other"},
        {"objective": "perimeter"},
        {"max_width": 3},
        {"direction": "balance"},
        {"method": "uniform", "max_width": 0},
        {"method": "uniform", "max_width": 2, "direction": "vertical"},
    ],
)
def test_bad_options_are_refused(options):
    with pytest.raises(InputError):
        graphfit.visibility(nx.path_graph(3), **options)


def test_results_round_trip_and_inputs_stay(tmp_path):
    graph = nx.relabel_nodes(nx.DiGraph(nx.wheel_graph(6)), {0: ("hub", 0), 1: "a"})
    before = copy.deepcopy(graph)
    results = [graphfit.visibility(graph, method="uniform", max_width=1)]
    results += [graphfit.visibility(g) for g in (graph, nx.Graph(), nx.petersen_graph())]
    for result in results:
        result.save(tmp_path / "result.json")
        assert graphfit.load(tmp_path / "result.json") == result
        assert graphfit.check(tmp_path / "result.json")
    assert graphfit.visibility(graph) == results[1]
    assert nx.utils.graphs_equal(graph, before)
