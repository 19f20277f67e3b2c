"""Partial fittings: their objective against brute force, and what the check makes of them."""

import json
import random
from dataclasses import replace
from itertools import combinations

import networkx as nx
import pytest
import shapely
from shapely import LineString, MultiPolygon, Point, box
from sweeps import SWEEP

import graphfit
from graphfit import InputError, check, fit_map
from graphfit.models.drawing import Edge

ROW = {name: box(x, 0, x + 1, 1) for x, name in enumerate("ABC")}
GRID = {name: box(n % 2, n // 2, n % 2 + 1, n // 2 + 1) for n, name in enumerate("abcd")}
# The small part of "two" borders on "west", and the large one on "east".
SPLIT = {
    "west": box(0, 0, 1, 1),
    "two": MultiPolygon([box(1, 0, 2, 1), box(3, 0, 5, 2)]),
    "east": box(5, 0, 6, 2),
}


def unfitted(result):
    return {frozenset(edge) for edge in result.details["unfitted_edges"]}


def line(result, *ends):
    return LineString(
        next(e.points for e in result.drawing.edges if {e.source, e.target} == {*ends})
    )


def inside(graph, region="A"):
    nx.set_node_attributes(graph, region, "region")
    return graph


def test_a_far_edge_is_a_short_curve_clear_of_the_vertex_between():
    result = fit_map(ROW, nx.cycle_graph("ABC"), partial=True)
    assert (result.status, result.objective, unfitted(result)) == ("optimal", 1, {frozenset("AC")})
    curve = line(result, "A", "C")
    assert curve.distance(Point(result.pos["B"])) > 0.15
    assert curve.length < 1.15 * Point(result.pos["A"]).distance(Point(result.pos["C"]))
    assert check(result).bound_verified


def test_regions_that_meet_in_a_point_are_joined_through_it():
    result = fit_map(GRID, nx.complete_graph("abcd"), partial=True, pins={"a": (0.2, 0.7)})
    assert unfitted(result) == {frozenset("ad"), frozenset("bc")}
    for u, v in ("ad", "bc"):
        assert (1, 1) in line(result, u, v).coords
        assert (GRID[u] | GRID[v]).covers(line(result, u, v))


@pytest.mark.parametrize(
    ("graph", "least"),
    [(nx.complete_graph(5), 1), (nx.complete_graph(7), 6), (nx.complete_bipartite_graph(3, 4), 2)],
)
def test_a_cluster_loses_just_its_skewness(graph, least):
    result = fit_map(ROW, inside(graph), partial=True)
    assert (result.status, result.objective) == ("optimal", least)


def test_self_loops_are_unfitted_and_refused_without_the_option():
    graph = nx.Graph([("A", "A"), ("A", "B")])
    result = fit_map(ROW, graph, partial=True)
    assert (result.status, result.details["unfitted_edges"]) == ("optimal", [["A", "A"]])
    assert ROW["A"].contains(loop := shapely.Polygon(line(result, "A").coords)) and loop.area > 0.01
    with pytest.raises(InputError, match=r"self-loop.*--partial"):
        fit_map(ROW, graph)


def test_bends_fit_what_straight_edges_cannot():
    straight = fit_map(graphfit.two_wheel_map(), partial=True)
    bent = fit_map(graphfit.two_wheel_map(), partial=True, bends=True)
    assert (straight.status, straight.objective) == ("optimal", 1)
    assert (bent.status, bent.objective, bent.metrics["bends"]) == ("optimal", 0, 1)
    # The proof about straight edges must not pass where they may bend.
    assert not check(replace(straight, problem=replace(straight.problem, bends=True)))


def test_a_bend_leads_around_a_pinned_edge():
    graph = nx.Graph([("p", "q"), ("r", "s")])
    places = {"p": (0.2, 0.5), "q": (1.5, 0.5), "r": (0.6, 0.3), "s": (0.6, 0.7)}
    for node, (x, y) in places.items():
        graph.add_node(node, x=x, y=y)
    results = [fit_map(ROW, graph, partial=True, pins=True, bends=bends) for bends in (False, True)]
    assert [(r.status, r.objective) for r in results] == [("optimal", 1), ("optimal", 0)]
    assert results[1].pos == places


def test_the_dual_keeps_to_the_largest_parts_and_a_given_graph_need_not():
    dual = fit_map(SPLIT, partial=True)
    assert (dual.status, unfitted(dual)) == ("optimal", {frozenset(("west", "two"))})
    assert fit_map(SPLIT, nx.Graph([("west", "two")]), partial=True).objective == 0
    both = fit_map(SPLIT, nx.path_graph(["west", "two", "east"]), partial=True, bends=True)
    assert (both.status, both.objective) == ("optimal", 1)
    free = replace(dual, problem=replace(dual.problem, within={}))
    assert "nothing rules out" in str(check(free))


def random_network(rng, regions, nodes, edges):
    graph = nx.gnm_random_graph(nodes, edges, seed=rng.randrange(10**6))
    x0, y0, x1, y1 = shapely.total_bounds(list(regions.values()))
    # Points of a coarse grid are often in line.
    spots = [
        (x0 + i / 4, y0 + j / 4)
        for i in range(int(4 * (x1 - x0)))
        for j in range(int(4 * (y1 - y0)))
    ]
    spots = [p for p in spots if any(shape.contains(Point(p)) for shape in regions.values())]
    for node, (x, y) in zip(graph, rng.sample(spots, nodes), strict=True):
        home = next(name for name, shape in regions.items() if shape.contains(Point(x, y)))
        graph.add_node(node, x=x, y=y, region=home)
    return graph


def most_that_fit(regions, graph):
    """By Shapely alone, over all subsets of the edges."""
    at = {node: Point(a["x"], a["y"]) for node, a in graph.nodes.items()}
    lines = {}
    for u, v in graph.edges:
        first, second = (regions[graph.nodes[end]["region"]] for end in (u, v))
        segment = LineString([at[u], at[v]])
        clear = not any(segment.intersects(at[n]) for n in graph if n not in (u, v))
        if clear and shapely.contains_properly(first | second, segment):
            lines[u, v] = segment
    apart = nx.empty_graph(lines)
    apart.add_edges_from(p for p in combinations(lines, 2) if not lines[p[0]].crosses(lines[p[1]]))
    return max(map(len, nx.find_cliques(apart)), default=0)


@pytest.mark.parametrize("seed", range(12 * SWEEP))
def test_pinned_networks_match_brute_force(seed):
    rng = random.Random(seed)
    regions = (GRID, SPLIT, {"A": box(0, 0, 3, 3)})[seed % 3]
    graph = random_network(rng, regions, 11, rng.randint(10, 40))
    result = fit_map(regions, graph, partial=True, pins=True, seed=seed)
    assert result.bound <= result.objective == len(graph.edges) - most_that_fit(regions, graph)


@pytest.mark.parametrize("seed", range(6 * SWEEP))
def test_no_drawing_beats_the_bound_of_a_freer_problem(seed):
    rng = random.Random(seed)
    regions = (GRID, SPLIT)[seed % 2]
    graph = random_network(rng, regions, rng.randint(4, 8), rng.randint(4, 14))
    some = {n: (a["x"], a["y"]) for n, a in graph.nodes.items() if rng.random() < 0.5}
    freer = [{"pins": True}, {"pins": some}, {"pins": some, "bends": True}, {"bends": True}]
    results = [fit_map(regions, graph, partial=True, seed=seed, **limits) for limits in freer]
    for tight, loose in combinations(results, 2):
        assert loose.bound <= min(tight.objective, loose.objective)


@pytest.mark.parametrize("pins", [True, None])
def test_no_time_still_gives_a_drawing(pins):
    graph = random_network(random.Random(1), GRID, 20, 60)
    result = fit_map(GRID, graph, partial=True, pins=pins, bends=True, time_limit=0)
    assert len(result.drawing.edges) == 60 and result.metrics["fitted_edges"] > 0


def test_only_a_partial_fitting_needs_version_2(tmp_path):
    graph = nx.Graph([("A", "B", {"weight": 2})])
    assert fit_map(ROW, graph).to_json()["version"] == 1
    graph.add_edge("A", "C")
    result = fit_map(ROW, graph, partial=True)
    result.save(tmp_path / "r.json")
    assert graphfit.load(tmp_path / "r.json") == result == fit_map(ROW, graph, partial=True)
    data = json.loads((tmp_path / "r.json").read_text())
    assert data["version"] == 2
    with pytest.raises(InputError, match="holds version 2"):
        graphfit.Result.from_json(data | {"version": 1})


def test_the_check_refuses_false_statements():
    result = fit_map(
        ROW,
        nx.cycle_graph("ABC"),
        partial=True,
        pins={"A": (0.5, 0.5), "B": (1.5, 0.5), "C": (2.5, 0.5)},
    )
    proof, far = result.certificate, [["A", "C"]]
    edges = [
        e if len(e.points) == 2 else Edge(e.source, e.target, e.points[::24])
        for e in result.drawing.edges
    ]
    more = {
        "details": {"unfitted_edges": [*far, ["A", "B"]]},
        "objective": 2,
        "bound": 2,
        "metrics": {},
    }
    crossing = {"edges": [["A", "B"], ["B", "C"]], "proof": {"kind": "crossing"}}
    tree = [[{"weights": [[0, 1]]}]]
    for cause, change in {
        "is not straight": {"details": {"unfitted_edges": []}},
        "listed twice": {"details": {"unfitted_edges": far * 2}},
        "must list pairs": {"details": {}},
        "runs through node 'B'": {"drawing": replace(result.drawing, edges=tuple(edges))},
        "has 1 unfitted edges, not 0": {"objective": 0, "bound": 0},
        "'fitted_edges' is 2": {"metrics": {"fitted_edges": 3}},
        "always exists": {
            "status": "unknown",
            "drawing": None,
            "objective": None,
            "bound": None,
            "certificate": None,
        },
        "proves a bound of 0, not 1": more,
        "nothing rules out": more | {"certificate": proof | {"edges": [*far, ["A", "B"]]}},
        "'C' twice": more | {"certificate": proof | {"edges": far * 2}},
        "need not meet": more | {"certificate": proof | {"sheaves": [crossing["edges"]]}},
        "not two straight": more
        | {"certificate": proof | {"conflicts": [crossing], "trees": tree}},
    }.items():
        assert cause in str(check(replace(result, **change)))


def test_without_the_option_the_verdict_stays_and_the_picture_has_the_network():
    result = fit_map(ROW, nx.MultiDiGraph(["AB", "BA", "BC", "AC"]))
    assert result.status == "infeasible" and "--partial" in result.message
    drawn = [c for c in result.plot().collections if type(c).__name__ == "LineCollection"]
    assert [len(lines.get_segments()) for lines in drawn] == [2, 1]
    assert drawn[1].get_color()[0][0] > 0.7


def test_virginia_loses_only_corners_and_minor_parts(data):
    folder = data / "published"
    result = fit_map(
        folder / "virginia.shp", folder / "virginia_queen.gal", partial=True, bends=True
    )
    assert (result.status, result.objective) == ("optimal", 6)
    for ends in unfitted(result):
        first, second = (result.problem.area_of(end).polygons[0] for end in ends)
        assert first.intersection(second).length == 0
