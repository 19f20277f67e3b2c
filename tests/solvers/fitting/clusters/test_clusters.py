import copy
import random
from dataclasses import replace
from itertools import pairwise, permutations, product

import networkx as nx
import numpy as np
import pytest
import shapely
from fitting_cases import clustered
from shapely import Polygon, box
from sweeps import share

from benchmarks.clusters import THEOREMS, class_instance, grid_instance
from graphfit import (
    Map,
    check,
    diagnose,
    fit_map,
    load,
    random_clustered_graph,
    random_letter_map,
    two_wheel_map,
    us_states,
    wheel_map,
)
from graphfit.geometry.maps.stretches import door_order

CROSS = {
    "c": box(1, 1, 2, 2),
    "e": box(2, 1, 3, 2),
    "n": box(1, 2, 2, 3),
    "w": box(0, 1, 1, 2),
    "s": box(1, 0, 2, 1),
}
PAIR = {"a": box(0, 0, 4, 4), "b": box(4, 1, 8, 3)}


@pytest.mark.parametrize("kind", THEOREMS)
@pytest.mark.parametrize("seed", share(range(8), 3))
def test_every_instance_of_a_theorems_class_is_constructed(kind, seed):
    result = fit_map(*class_instance(kind, seed), solver="construct")
    assert result.details["diagnosis"]["theorems"][kind] is None
    assert result.status == "feasible"
    assert result.solver in THEOREMS


@pytest.mark.parametrize("letter", "LTZ")
def test_theorem_3_holds_when_turned_and_mirrored(letter):
    regions = random_letter_map(1, letters=letter, seed=1)
    for swap, x, y in share([*product((False, True), (1, -1), (1, -1))], 3):
        matrix = (0, x, y, 0, 0, 0) if swap else (x, 0, 0, y, 0, 0)
        turned = Map({n: shapely.affinity.affine_transform(s, matrix) for n, s in regions.items()})
        graph = random_clustered_graph(turned, 50, kind="theorem 3")
        assert fit_map(turned, graph, solver="construct").solver in ("theorem 3", "lemma 3")


def test_lemma_3_fits_where_single_vertices_cannot():
    regions = two_wheel_map()
    assert fit_map(regions, random_clustered_graph(regions, 8, kind="lemma 3")).solver == "lemma 3"


@pytest.mark.parametrize("ring", [3, 4])
@pytest.mark.parametrize("exits", ["eee", "en"], ids=["lemma 3", "lemma 4"])
def test_deep_nesting_does_not_collapse(ring, exits):
    depth = 60
    graph = nx.Graph()
    for level, step in product(range(depth), range(ring)):
        graph.add_edge((level, step), (level, (step + 1) % ring))
        if level:
            graph.add_edges_from([((level, step), (level - 1, (step + k) % ring)) for k in (0, 1)])
    nx.set_node_attributes(graph, "c", "region")
    graph.add_edges_from(((0, 0), name) for name in exits)
    graph.add_edges_from([((0, 1), exits[-1]), ((0, 2), exits[-1])])
    result = fit_map(CROSS, graph)
    assert result.status == "feasible" and result.metrics["vertex_edge_distance"] > 1e-6


def test_edges_that_wrap_right_around_a_cluster():
    graph = clustered(
        "a0-a1 a1-a2 a2-a0 b0-b1 b1-b2 b2-b3 b3-b4 b4-b0 b5-b0 b5-b1 b5-b2 b5-b3 b5-b4"
    )
    graph.add_edges_from([("a0", "b0"), ("a1", "b1"), ("a2", "b2"), ("a0", "b3")])
    assert fit_map(PAIR, graph, solver="construct").solver == "lemma 3"


def test_a_zigzag_cycle_is_constructed():
    regions = {k: box(2 * k, k % 2, 2 * k + 3, k % 2 + 1) for k in range(9)}
    regions |= {"end": box(19, 0, 20, 4), "top": box(0, 3, 19, 4), "start": box(0, 1, 1, 3)}
    result = fit_map(regions, solver="construct")
    assert result.solver == "lemma 4" and len(result.drawing.edges) == 12
    assert fit_map(wheel_map(), solver="construct").status == "unknown"


def test_ordinary_clusters_spread_through_real_regions(tmp_path):
    states = us_states()
    regions = Map(
        {n: states[n] for n in ("Idaho", "Montana", "Wyoming", "Utah", "Nevada", "Oregon")}
    )
    result = fit_map(regions, random_clustered_graph(regions, (5, 30), seed=1))
    for name, shape in regions.items():
        points = [p for node, p in result.pos.items() if node.startswith(name)]
        assert shapely.MultiPoint(points).convex_hull.area > 0.1 * shape.area
    at = np.array(list(result.pos.values()))
    gaps = np.hypot(*(at[:, None] - at).T) + 1e9 * np.eye(len(at))
    assert result.metrics["vertex_distance"] == pytest.approx(gaps.min())
    to_edges = (
        shapely.LineString(edge.points).distance(shapely.Point(point))
        for edge in result.drawing.edges
        for node, point in result.pos.items()
        if node not in (edge.source, edge.target)
    )
    assert result.metrics["vertex_edge_distance"] == pytest.approx(min(to_edges))
    result.save(tmp_path / "r.json")
    assert load(tmp_path / "r.json") == result


@pytest.mark.parametrize("solver", ["sat", "ilp", "auto"])
def test_small_instances_with_disconnected_clusters_are_solved(solver):
    for seed in range(3):
        result = fit_map(*grid_instance(seed, 10), solver=solver)
        assert result.status == "feasible" and (
            solver == "auto" or result.solver == f"grid, {solver}"
        )


def test_pins_and_areas_hold_inside_clusters():
    graph = clustered("a0-a1 a1-a2 a2-a0 a0-b0 a1-b0")
    for pins in ({"a2": (1, 1)}, {"a2": (1, 1), "a0": (3, 3)}):
        result = fit_map(PAIR, graph, pins=pins, within={"b0": box(6, 1, 8, 2)})
        assert result.pos["a2"] == (1, 1) and result.pos["b0"][0] > 6


@pytest.mark.parametrize("solver", ["sat", "ilp"])
def test_an_exhausted_grid_is_unknown(solver):
    pins, within = {"a0": (1, 1), "a1": (3, 3), "a2": (1, 3)}, {"a3": box(2.9, 0.9, 3.1, 1.1)}
    result = fit_map(PAIR, clustered("a0-a1 a2-a3"), pins=pins, within=within, solver=solver)
    assert result.status == "unknown" and "grids of positions were ruled out" in result.message
    assert len(result.details["resisting_edges"]) == 2


def test_the_door_model_refutes_clustered_graphs():
    graph = two_wheel_map().dual()
    graph.add_node("extra", region="bridge")
    graph.add_edge("extra", "bridge")
    result = fit_map(two_wheel_map(), graph)
    assert result.status == "infeasible" and result.certificate["kind"] == "doors"
    assert "--bends" in result.message


K5 = "a0-a1 a0-a2 a0-b0 a0-b1 a1-a2 a1-b0 a1-b1 a2-b0 a2-b1 b0-b1"
WHEEL_WITH_HUB_OUT = "c0-c1 c1-c2 c2-c0 c3-c0 c3-c1 c3-c2 c0-e0 c1-n0 c2-w0 c3-s0"
CROSSED_PATHS = "e0-c0 c0-w0 n0-c1 c1-s0 c0-c1"


@pytest.mark.parametrize(
    ("regions", "edges", "kind", "facts"),
    [
        (PAIR, K5, "non-planar", (False, False, True, False)),
        (CROSS, WHEEL_WITH_HUB_OUT, "enclosed", (True, False, True, False)),
        (CROSS, CROSSED_PATHS, "door-order", (True, True, True, False)),
        (CROSS, "e0-w0 e0-e1", "no-door", (True, True, False, False)),
    ],
)
def test_obstructions_are_proven_even_with_bends(regions, edges, kind, facts):
    graph = clustered(edges)
    result = fit_map(regions, graph, bends=True)
    assert (result.status, result.certificate["kind"]) == ("infeasible", kind)
    found = diagnose(regions, graph)
    assert (found.planar, found.c_planar, found.compatible, found.door_order) == facts
    assert result._repr_png_()
    for member in {"edges", "lemmas"} & result.certificate.keys():
        certificate = copy.deepcopy(result.certificate)
        certificate[member].pop()
        assert not check(replace(result, certificate=certificate))


def test_a_cluster_may_enclose_an_enclave():
    ring = Polygon(box(0, 0, 9, 9).exterior, [box(4, 4, 5, 5).exterior])
    regions = {
        "c": ring,
        "s": box(4, 4, 5, 5),
        "e": box(9, 0, 10, 9),
        "n": box(0, 9, 9, 10),
        "w": box(-1, 0, 0, 9),
    }
    assert fit_map(regions, clustered(WHEEL_WITH_HUB_OUT)).status == "feasible"


def embeddable_by_brute_force(regions, graph):
    region = {node: regions.number(graph.nodes[node]["region"]) for node in graph}
    bundles = {}
    for u, v in graph.edges:
        if region[u] != region[v]:
            bundles.setdefault(tuple(sorted((region[u], region[v]))), []).append((u, v))

    def is_planar(home, orders):
        others = [sum(door) - home for door in orders if home in door]
        rim = [
            edge
            for other in door_order(regions, home, others)
            for edge in orders[min(home, other), max(home, other)][:: 1 if home < other else -1]
        ]
        disc = graph.subgraph(node for node in graph if region[node] == home).copy()
        disc.add_edges_from((edge, end) for edge in rim for end in edge if region[end] == home)
        disc.add_edges_from([*pairwise(rim + rim[:1]), *(("apex", edge) for edge in rim)])
        return nx.is_planar(disc)

    choices = product(*map(permutations, bundles.values()))
    orders = (dict(zip(bundles, choice, strict=True)) for choice in choices)
    return any(all(is_planar(home, order) for home in set(region.values())) for order in orders)


def test_embeddability_agrees_with_trying_every_order():
    regions = Map(
        {"a": box(0, 0, 2, 1), "b": box(0, 1, 1, 2), "c": box(1, 1, 2, 2), "d": box(0, 2, 2, 3)}
    )
    rng, kinds = random.Random(0), set()
    for _ in range(70):
        words = [
            f"{r}{i}-{r}{j}"
            for r in "abcd"
            for i in range(4)
            for j in range(i)
            if rng.random() < 0.55
        ]
        for r, s in ("ab", "ac", "bc", "bd", "cd"):
            words += [
                f"{r}{rng.randrange(4)}-{s}{rng.randrange(4)}"
                for _ in range(rng.choice((1, 1, 2, 3)))
            ]
        graph = clustered(" ".join(words))
        expected = embeddable_by_brute_force(regions, graph)
        assert diagnose(regions, graph).door_order == expected
        if not expected:
            kinds.add(fit_map(regions, graph).certificate["kind"])
        kinds.add(expected)
    assert kinds >= {True, False, "door-order", "non-planar"}


@pytest.mark.parametrize(
    ("edges", "theorem", "words"),
    [
        ("c0-c1 c0-e0 c0-n0", "lemma 3", "'c0' has edges to both"),
        ("c0-c1 c1-c2 c0-e0", "lemma 4", "'c1' is a cut vertex of the cluster in 'c'"),
        ("c0-e0 c1-n0", "lemma 4", "the cluster in 'c' is not connected"),
        ("c0-c1 c0-e0", "theorem 3", "only one edge joins 'c' and 'e'"),
        ("c0-c1 c1-c2 c2-c3 c3-c0 c0-c2 c0-e0 c1-e1 e0-e1 c2-w0 c3-w1 w0-w1", "theorem 3", "chord"),
    ],
)
def test_what_breaks_a_theorem_is_named(edges, theorem, words):
    assert words in diagnose(CROSS, clustered(edges)).theorems[theorem]
