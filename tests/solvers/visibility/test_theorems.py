"""The exact solver, and Theorems 3 to 6 held against it."""

from itertools import combinations_with_replacement, product

import networkx as nx
import pytest
from cell_oracles import cell_model_fits
from graph_families import four_connected_triangulations, planar_atlas, triangulation
from sweeps import share

import graphfit
from graphfit.generators.nested import nested_rings, nested_squares, nested_triangles
from graphfit.geometry.plane_graphs.plane import PlaneGraph

HEURISTICS = ["auto", "flow", "uniform", "local", "one", "canonical"]


def half_perimeter(graph, method, outer_face=None):
    source = graph if outer_face is None else nx.check_planarity(graph)[1]
    result = graphfit.visibility(
        source, method=method, objective="width+height", outer_face=outer_face
    )
    assert method != "exact" or result.status == "optimal"
    return result.objective


def fits(graph, size, outer_face=None):
    edges, kept = list(graph.edges()), []
    if outer_face:
        given = nx.check_planarity(graph)[1]
        embedding = graphfit.visibility(
            given, method="one", outer_face=outer_face
        ).problem.embedding
        plane = PlaneGraph.from_neighbours(list(embedding.around.values()), embedding.outer[0])
        edges, kept = plane.edges, [(plane, list(range(len(edges))))]
    return cell_model_fits(len(graph), edges, size, kept)


def drawable_by_enumeration(graph, width, height):
    """Without crossings, each free cell carries at most one edge."""
    spans = (combinations_with_replacement(range(length), 2) for length in (width, height))
    boxes = [set(product(range(a, b + 1), range(c, d + 1))) for (a, b), (c, d) in product(*spans)]

    def sights(first, second, taken):
        for (x, y), (dx, dy) in product(first, ((1, 0), (0, 1), (-1, 0), (0, -1))):
            between, cell = set(), (x + dx, y + dy)
            while cell not in taken and 0 <= cell[0] < width and 0 <= cell[1] < height:
                between.add(cell)
                cell = cell[0] + dx, cell[1] + dy
            if cell in second:
                yield between

    def extend(placed, taken):
        if len(placed) < len(graph):
            return any(extend([*placed, b], taken | b) for b in boxes if not b & taken)
        routes = product(*(sights(placed[u], placed[v], taken) for u, v in graph.edges))
        return any(sum(map(len, route)) == len(set().union(*route)) for route in routes)

    return extend([], set())


def test_the_cell_model_agrees_with_enumeration():
    verdicts = set()
    for graph in (g for g in planar_atlas()[2:53:3] if g.edges):
        for size in ((2, 2), (4, 1), (3, 2), *[(4, 2)] * (len(graph) < 5)):
            verdict = drawable_by_enumeration(graph, *size)
            assert fits(graph, size) == verdict
            verdicts.add(verdict)
    assert verdicts == {True, False}


def test_no_method_beats_exact():
    doubled = nx.MultiGraph([(0, 1), (0, 1), (1, 2), (1, 2), (1, 2), (0, 2)])
    for graph in [*planar_atlas()[:20], *share(planar_atlas()[20::70], 3), doubled]:
        exact = graphfit.visibility(graph, method="exact")
        assert exact.status == "optimal"
        assert all(
            graphfit.visibility(graph, method=m).objective >= exact.bound for m in HEURISTICS
        )


def test_exact_keeps_an_embedding_which_may_cost_area():
    graph = nx.cycle_graph(4)
    graph.add_edge(0, 4)
    square = {0: (0, 0), 1: (2, 0), 2: (2, 2), 3: (0, 2)}
    runs = [
        graphfit.visibility(graph, method="exact", pos=square | {4: (at, at)}) for at in (-1, 1)
    ]
    assert [(result.status, result.objective) for result in runs] == [
        ("optimal", 6),
        ("optimal", 9),
    ]


def test_without_a_proof_exact_is_only_feasible():
    result = graphfit.visibility(triangulation(12, 0), method="exact", time_limit=0.2)
    assert result.status in ("feasible", "unknown")
    assert result.status == "unknown" or (result.bound < result.objective and result.notes)


def test_theorem_3_holds_with_two_to_spare():
    for size, seed in product((4, 5, 9, 30, 100), range(6)):
        assert half_perimeter(triangulation(size, seed), "canonical") <= 2 * size - 2
    assert half_perimeter(nx.complete_graph(4), "exact") == 2 * 4 - 2


def test_theorem_4_grows_by_one_unit_per_vertex():
    graphs = [g for size in (6, 9, 14, 22) for g in four_connected_triangulations(size, 30)]
    for graph in [*graphs, nested_squares(5), nx.icosahedral_graph()]:
        assert half_perimeter(graph, "canonical") <= len(graph) + 2
    assert half_perimeter(nx.octahedral_graph(), "exact") == 6 + 2
    assert not fits(nx.octahedral_graph(), (7, 3))


def test_theorem_4_cannot_halve_both_sides():
    """The n - 2 paths between the tips of a double pyramid all cross one grid line."""
    graph = nx.cycle_graph(6)
    graph.add_edges_from(product((6, 7), range(6)))
    assert nx.node_connectivity(graph) == 4
    assert fits(graph, (6, 4))
    assert not fits(graph, (5, 5))


def test_theorem_5_bounds_each_side_for_the_given_outer_face():
    assert not fits(nested_triangles(2), (8, 3), outer_face=[0, 1, 2])
    assert half_perimeter(nested_triangles(2), "exact", [0, 1, 2]) == 9


def triangulated_gaps():
    """Every way to triangulate the gap between two triangles, up to turning the inner one."""
    for steps, start in [("ABABAB", 0), *product(("AABABB", "AABBAB"), range(3))]:
        yield [((start + steps[:i].count("A")) % 3, steps[:i].count("B") % 3) for i in range(6)]


@pytest.mark.parametrize("links", list(triangulated_gaps()))
def test_theorem_5_does_not_reach_five_thirds(links):
    graph = nested_rings(3, 12, links)
    assert len(graph.edges) == 3 * len(graph) - 6
    assert 4 * 12 <= half_perimeter(graph, "flow", [0, 1, 2]) <= 1.5 * len(graph) + 1


def test_theorem_6_is_met_exactly_for_the_given_outer_face():
    assert not fits(nested_squares(2), (8, 3), outer_face=[0, 1, 2, 3])
    assert half_perimeter(nested_squares(6), "flow", [0, 1, 2, 3]) == 24


def test_theorems_5_and_6_fail_when_the_outer_face_is_free():
    for graph, layers in ((nested_triangles(12), 12), (nested_squares(12), 12)):
        given, middle = nx.check_planarity(graph)[1], len(graph) // 2
        face = [middle, next(node for node in graph[middle] if node < middle)]
        metrics = graphfit.visibility(given, method="flow", outer_face=face).metrics
        assert min(metrics["width"], metrics["height"]) < 2 * layers
