"""Are the bends as few as claimed?"""

import math
import random
from itertools import permutations, product

import networkx as nx
import pytest
from graph_families import delaunay, delaunay_points, planar_atlas, sparse_planar, triangulation
from sweeps import share

import graphfit
from graphfit.geometry.plane_graphs.planarity import embed
from graphfit.geometry.plane_graphs.plane import PlaneGraph
from graphfit.models.run import Deadline, Run
from graphfit.solvers.orthogonal.embedding.local_search import initial_embedding
from graphfit.solvers.orthogonal.embedding.planarisation import Planarisation
from graphfit.solvers.orthogonal.shape.flow_network import BendNetwork, Rules, Solution
from graphfit.solvers.orthogonal.shape.integer_model import Outcome, solve_integer_model
from graphfit.solvers.orthogonal.shape.one_bend import save_bends, staircase_shape


def network_of(graph, rules):
    plane = embed(len(graph), list(graph.edges)).with_longest_face_outside()
    return BendNetwork(Planarisation.of(plane), rules)


def by_integer_model(network):
    return solve_integer_model(network, Outcome(None, 0), Run(), math.inf)


def positions(size, seed):
    return dict(enumerate(delaunay_points(size, seed).tolist()))


def test_the_planar_graphs_of_the_atlas_are_drawn():
    for graph in share(planar_atlas(), 5):
        result = graphfit.orthogonal(graph, effort=0)
        assert graphfit.check(result)
        assert result.metrics["crossings"] == 0
        assert result.bound <= result.objective


def test_theorem_1_gives_one_bend_per_edge_and_keeps_the_embedding():
    for graph in planar_atlas()[::4] + [triangulation(40, seed) for seed in range(4)]:
        result = graphfit.orthogonal(nx.check_planarity(graph)[1], method="linear")
        assert result.details["embedding"] == "given"
        assert result.metrics["most_bends_on_an_edge"] <= 1


def test_bend_saving_straightens_edges_and_leaves_a_valid_shape():
    network = network_of(sparse_planar(40, 1), Rules(True, 1))
    shape, heading = staircase_shape(network.planarised.plane)
    assert shape.bends == len(heading) // 2
    save_bends(shape, heading)
    assert shape.bends < 0.8 * len(heading) // 2
    assert network.is_valid(Solution.of(shape))
    assert Solution.of(shape).bends == shape.bends


@pytest.mark.parametrize("cap", [None, 0, 1, 2])
def test_flow_and_integer_model_agree_up_to_degree_4(cap):
    graphs = [sparse_planar(14, seed, most_degree=4) for seed in range(10)]
    graphs += [nx.octahedral_graph(), nx.complete_graph(4), nx.cycle_graph(5)]
    for graph in (g for g in graphs if max(d for _, d in g.degree) <= 4):
        network = network_of(graph, Rules(False, cap))
        flow = network.solve(Deadline(), caps=network.loosest_caps(), soft=False)
        exact = by_integer_model(network)
        assert (flow is None) == (exact.solution is None)
        assert flow is None or flow.bends == exact.solution.bends == exact.bound


@pytest.mark.parametrize("cap", [None, 1])
def test_the_kandinsky_flow_is_a_lower_bound_and_exact_when_valid(cap):
    agreed = 0
    for graph in [sparse_planar(16, s) for s in range(8)] + [triangulation(9, s) for s in range(6)]:
        network = network_of(graph, Rules(True, cap))
        flow = network.solve(Deadline(), caps=network.loosest_caps(), soft=False)
        exact = by_integer_model(network)
        assert flow.bends <= exact.bound == exact.solution.bends
        if network.is_valid(flow):
            assert flow.bends == exact.bound
            agreed += 1
    assert agreed


def test_theorem_2_flow_alone_is_not_always_exact():
    embedding = nx.check_planarity(triangulation(25, 7))[1]
    flow = graphfit.orthogonal(embedding, max_bends=1, method="flow", effort=0)
    exact = graphfit.orthogonal(embedding, max_bends=1, method="exact", effort=0)
    assert (flow.status, exact.status) == ("feasible", "optimal")
    assert flow.bound < exact.objective <= flow.objective


def test_bends_equal_tsmpy_on_the_same_embedding():
    tsm = pytest.importorskip("tsmpy.tsm.tsm")
    graphs = [(sparse_planar(25, seed, most_degree=4), positions(25, seed)) for seed in range(25)]
    graphs = [(graph, pos) for graph, pos in graphs if max(d for _, d in graph.degree) <= 4]
    assert len(graphs) > 15
    for graph, pos in graphs:
        drawn, _ = tsm.ortho_layout(graph, pos, uselp=False)
        result = graphfit.orthogonal(graph, pos=pos, effort=0)
        assert (result.status, result.objective) == ("optimal", sum(map(tsm.is_bendnode, drawn)))


def fewest_over_all_embeddings(graph, rules):
    orders = [[(a, *rest) for rest in permutations(others)] for a, *others in graph.adj.values()]
    planes = [p for p in map(PlaneGraph.from_neighbours, product(*orders)) if p.is_planar()]
    choices = [PlaneGraph(p.size, p.tail, p.after, face[0]) for p in planes for face in p.faces]
    return min(
        BendNetwork(Planarisation.of(plane), rules).solve(Deadline()).bends for plane in choices
    )


def test_the_search_finds_the_best_embedding_of_small_graphs():
    graphs = [g for g in planar_atlas() if len(g) == 7 and 8 <= len(g.edges) <= 9]
    graphs = [g for g in graphs if nx.is_connected(g) and max(d for _, d in g.degree) == 4][::5]
    first = sum(graphfit.orthogonal(graph, effort=0).objective for graph in graphs)
    best = [fewest_over_all_embeddings(graph, Rules(False)) for graph in graphs]
    assert [graphfit.orthogonal(graph, effort=2).objective for graph in graphs] == best
    assert sum(best) < first


def test_known_minima():
    octahedron = nx.octahedral_graph()
    assert graphfit.orthogonal(octahedron).objective == 12
    assert graphfit.orthogonal(octahedron, model="kandinsky").objective < 12
    assert graphfit.orthogonal(nx.star_graph(9)).objective == 5
    grid = graphfit.orthogonal(nx.grid_2d_graph(4, 6))
    assert (grid.objective, grid.metrics["area"], grid.metrics["edge_length"]) == (0, 24, 38)


def test_a_cap_that_tamassia_cannot_meet_moves_to_kandinsky():
    result = graphfit.orthogonal(nx.complete_graph(4), max_bends=1)
    assert (result.status, result.details["model"]) == ("optimal", "kandinsky")
    assert "Kandinsky model with at most 1 bend per edge" in result.message


def test_one_bend_drawings_of_larger_graphs_need_no_integer_model():
    result = graphfit.orthogonal(delaunay(150, 3), max_bends=1, method="flow", effort=0)
    assert result.metrics["most_bends_on_an_edge"] == 1
    assert result.objective <= 1.05 * result.bound


@pytest.mark.parametrize(
    ("graph", "cap", "kind"),
    [
        (nx.MultiGraph([(0, 0)]), 2, "loop"),
        (nx.DiGraph([(0, 1), (1, 0)]), 0, "parallel"),
        (nx.MultiGraph([(0, 1)] * 3), 1, "parallel"),
        (nx.star_graph(5), 0, "degree"),
        (nx.complete_graph(3), 0, "triangle"),
    ],
)
def test_local_obstacles_are_proofs_and_are_sharp(graph, cap, kind):
    result = graphfit.orthogonal(graph, max_bends=cap)
    assert (result.status, result.certificate["kind"]) == ("infeasible", kind)
    assert graphfit.orthogonal(graph, max_bends=cap + 1).status == "optimal"


def test_a_kept_embedding_is_refuted_exactly_when_the_integer_model_has_no_solution():
    refuted = 0
    for graph in [g for g in planar_atlas()[20::6] if max(d for _, d in g.degree) <= 4]:
        embedding = nx.check_planarity(graph)[1]
        result = graphfit.orthogonal(embedding, model="tamassia", max_bends=1, effort=0)
        assert result.status in ("optimal", "infeasible")
        if result.status == "infeasible" and nx.is_connected(graph):
            kept = result.problem.embedding
            plane = PlaneGraph.from_neighbours(list(kept.around.values()), kept.outer[0])
            assert not by_integer_model(
                BendNetwork(Planarisation.of(plane), Rules(False, 1))
            ).solution
            refuted += 1
    assert refuted


def test_failing_on_searched_embeddings_is_no_proof():
    result = graphfit.orthogonal(nx.complete_bipartite_graph(2, 3), max_bends=0, effort=0)
    assert result.status == "unknown"


def test_blocks_start_side_by_side():
    wheels = nx.disjoint_union(nx.wheel_graph(9), nx.wheel_graph(9))
    wheels.add_edge(1, 10)
    for seed in range(5):
        graph = nx.Graph(random.Random(seed).sample(list(wheels.edges), len(wheels.edges)))
        plane = initial_embedding(Planarisation.of(embed(len(graph), list(graph.edges)))).plane
        assert plane.is_planar()
        assert len(plane.faces[plane.outer_face]) == 8 + 8 + 2
