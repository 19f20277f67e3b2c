"""Verdicts and bounds against tiny drawings that know nothing but ``check``."""

import random
from dataclasses import replace
from itertools import combinations, permutations, product

import networkx as nx
import pytest
from balance_cases import shuffled
from fitting_cases import clustered, small_convex_map
from shapely import box, unary_union

from graphfit import Drawing, Map, Result, check, fit_map, two_wheel_map
from graphfit.api.fit_problem import fitting_problem
from graphfit.checks.fitting.borders import Borders
from graphfit.errors import CheckError
from graphfit.models.drawing import Edge
from graphfit.models.formal.order_model import OrderModel
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.run import Run
from graphfit.solvers.fitting.clusters.core.clustered_graph import Clusters
from graphfit.solvers.fitting.clusters.diagnosis.examination import Examination

SIDE = 4


def random_cells(rng, names="abcd"):
    """Cells dealt out at random, which gives holes, several parts and doors in many stretches."""
    cells = list(product(range(SIDE), repeat=2))
    owner = dict(zip(rng.sample(cells, len(names)), names, strict=True))
    for x, y in rng.sample(cells, len(cells)) * 2:
        near = [owner[c] for c in ((x - 1, y), (x + 1, y), (x, y - 1), (x, y + 1)) if c in owner]
        if near:
            owner.setdefault((x, y), rng.choice(near if rng.random() < 0.9 else names))
    boxes = {n: [box(x, y, x + 1, y + 1) for (x, y), o in owner.items() if o == n] for n in names}
    return Map({name: unary_union(own) for name, own in boxes.items()}), owner


def is_fitting(problem, at, bends=None):
    drawing = Drawing.straight(at, problem.graph.edges)
    edges = [
        Edge(
            e.source,
            e.target,
            (e.points[0], *(bends or {}).get((e.source, e.target), ()), e.points[1]),
        )
        for e in drawing.edges
    ]
    return check(Result(problem, "feasible", replace(drawing, edges=tuple(edges)))).ok


def drawings(problem, points):
    """Every straight fitting on these points, by placing one vertex after another."""
    nodes, stack = problem.graph.nodes, [{}]
    while stack:
        at = stack.pop()
        if len(at) == len(nodes):
            yield at
            continue
        part = problem.restricted_to(nodes[: len(at) + 1])
        tries = (at | {nodes[len(at)]: point} for point in points[nodes[len(at)]])
        stack += [placed for placed in tries if is_fitting(part, placed)]


def some_point(rng, x, y):
    """Eighths of a cell, so that edges often just touch a corner."""
    return x + rng.randint(1, 7) / 8, y + rng.randint(1, 7) / 8


def confined_instance(rng):
    """Each vertex is pinned or confined to one cell, and has a few points to try."""
    regions, owner = random_cells(rng)
    cells = {name: rng.choice([c for c in owner if owner[c] == name]) for name in regions}
    points = {name: [some_point(rng, *cell) for _ in range(3)] for name, cell in cells.items()}
    pins = {name: points[name][0] for name in regions if rng.random() < 0.5}
    within = {n: box(x, y, x + 1, y + 1) for n, (x, y) in cells.items() if n not in pins}
    graph = nx.empty_graph(regions)
    graph.add_edges_from(pair for pair in combinations(regions, 2) if rng.random() < 0.35)
    return regions, graph, {"pins": pins, "within": within}, points


@pytest.mark.parametrize("solver", ["sat", "ilp"])
def test_no_refuted_instance_has_a_drawing(solver, instances=12):
    rng, seen = random.Random(solver), set()
    for _ in range(instances):
        regions, graph, limits, points = confined_instance(rng)
        problem = fitting_problem(regions, graph, **limits)
        drawn = next(drawings(problem, points), None) is not None
        result = fit_map(regions, graph, solver=solver, time_limit=5, **limits)
        assert not (drawn and result.status == "infeasible")
        seen |= {result.status, drawn}
    assert seen >= {"feasible", "infeasible", True, False}


def planted(rng, bends):
    """A drawing grown edge by edge for as long as the check allows, with clusters in pieces."""
    regions, owner = random_cells(rng)
    at, graph, routes = {}, nx.Graph(), {}
    for number, cell in enumerate(rng.sample(sorted(owner), 9)):
        at[number] = some_point(rng, *cell)
        graph.add_node(number, region=owner[cell])
    problem = replace(fitting_problem(regions, graph), bends=bends)
    for edge in rng.sample(list(combinations(at, 2)), 36):
        wider = replace(problem, graph=replace(problem.graph, edges=(*problem.graph.edges, edge)))
        for route in ((), (some_point(rng, *rng.choice(sorted(owner))),))[: 1 + bends]:
            if is_fitting(wider, at, routes | {edge: route}):
                problem, routes[edge] = wider, route
                break
    graph.add_edges_from(routes)
    return problem, graph, at, sum(map(len, routes.values()))


@pytest.mark.parametrize("bends", [False, True])
def test_no_proof_and_no_bound_rules_out_a_planted_drawing(bends, instances=4):
    rng = random.Random(bends)
    for _ in range(instances):
        problem, graph, at, used = planted(rng, bends)
        assert Examination(Clusters(problem), Run()).obstruction is None
        result = fit_map(problem.map, graph, pins=at, bends=bends, time_limit=5)
        assert result.status != "infeasible" and (result.bound or 0) <= used


def test_the_fewest_bends_between_pins_are_the_edges_that_cannot_be_straight():
    regions, rng, counts = two_wheel_map(), random.Random(0), set()
    for _ in range(4):
        pins = {}
        for name, shape in regions.items():
            x0, y0, x1, y1 = shape.bounds
            pins[name] = (
                x0 + (x1 - x0) * rng.randint(1, 7) / 8,
                y0 + (y1 - y0) * rng.randint(1, 7) / 8,
            )
        result = fit_map(regions, pins=pins, bends=True)
        alone = [result.problem.restricted_to(edge) for edge in result.problem.graph.edges]
        blocked = sum(not is_fitting(p, p.pins) for p in alone)
        assert (result.status, result.bound) == ("optimal", blocked)
        counts.add(blocked)
    assert len(counts) > 1


def test_the_doors_of_a_map_are_the_borders_that_the_check_finds():
    rng = random.Random(0)
    for _ in range(20):
        regions = random_cells(rng)[0]
        problem = FitProblem.of_dual(regions)
        for u, v in permutations(regions, 2):
            found = Borders(problem).door(u, v)
            assert sorted(found) == sorted((*p[:2], *p[4:]) for p in problem.door(u, v))


CROSS = {
    "c": box(1, 1, 4, 4),
    "e": box(4, 1, 5, 4),
    "n": box(1, 4, 4, 5),
    "w": box(0, 1, 1, 4),
    "s": box(1, 0, 4, 1),
}
HOLE = box(2, 2, 3, 3)
WAYS_OUT = {
    "hole": {"c": CROSS["c"] - HOLE, "n": HOLE},
    "two stretches": {"w": CROSS["w"] | box(4, 1, 5, 2), "e": box(4, 2, 5, 4)},
    "two parts": {
        "c": CROSS["c"] | box(0, 5, 2, 6),
        "n": box(1, 4, 4, 5) | box(6, 1, 7, 2),
        "s": box(0, 4, 1, 5),
    },
}


@pytest.mark.parametrize("change", WAYS_OUT.values(), ids=WAYS_OUT)
def test_a_door_order_proof_holds_only_where_the_order_is_forced(change):
    graph = clustered("e0-c0 c0-w0 n0-c1 c1-s0")
    refuted = fit_map(CROSS, graph)
    problem = fitting_problem(CROSS | change, graph)
    assert Borders(refuted.problem).forced_order(0, [1, 2, 3, 4])
    assert "no fixed order" in str(check(replace(refuted, problem=problem)))


def test_the_check_notices_a_fault_in_the_solvers_order_model(monkeypatch):
    graph = clustered("e0-c0 c0-n0 w0-c1 c1-s0")
    assert fit_map(CROSS, graph).status == "feasible"
    monkeypatch.setattr(OrderModel, "no_alternation", lambda *_: iter([[]]))
    monkeypatch.setattr(
        "graphfit.solvers.fitting.clusters.diagnosis.door_orders._alternates", lambda *_: True
    )
    with pytest.raises(CheckError):
        fit_map(CROSS, graph)


def test_verdicts_and_fewest_bends_depend_on_no_order_or_name():
    seen = set()
    for seed in range(6):
        regions = Map(small_convex_map(seed))
        twins = [(regions, regions.dual()), shuffled(regions, regions.dual(), seed)]
        answers = [(fit_map(*t).status, fit_map(*t, bends=True).bound) for t in twins]
        assert answers[0] == answers[1]
        seen.add(answers[0])
    assert {("feasible", 0), ("infeasible", 1)} <= seen


def test_obstructions_depend_on_no_order_or_name(instances=30):
    rng, seen = random.Random(1), set()
    for seed in range(instances):
        regions = random_cells(rng)[0]
        pairs = [*regions.dual().edges, *((name, name) for name in regions)] * 3
        words = [f"{a}{rng.randrange(3)}-{b}{rng.randrange(3)}" for a, b in pairs]
        graph = clustered(" ".join(w for w in words if w[:2] != w[3:] and rng.random() < 0.8))
        problems = [fitting_problem(*t) for t in ((regions, graph), shuffled(regions, graph, seed))]
        found = [Examination(Clusters(problem), Run()).obstruction for problem in problems]
        assert (found[0] is None) == (found[1] is None)
        assert all(check(result) for result in found if result)
        seen.add(found[0] and found[0].certificate["kind"])
    assert seen >= {None, "door-order", "non-planar"}


def test_a_conflict_of_clusters_is_not_called_minimal_on_their_door_ends_alone():
    graph = two_wheel_map().dual()
    graph.add_nodes_from(["x"], region="bridge")
    graph.add_edge("x", "bridge")
    result = fit_map(two_wheel_map(), graph)
    assert result.status == "infeasible" and not result.metrics["conflict_minimal"]


def test_a_door_in_two_stretches_hides_no_crossing_among_the_others():
    regions = CROSS | {"n": box(1, 4, 2, 5), "x": box(2, 4, 3, 5) | box(3, 0, 4, 1)}
    regions["s"] = box(1, 0, 3, 1)
    graph = clustered("e0-c0 c0-w0 n0-c1 c1-s0 c0-x0 c1-x1")
    for seed in range(6):
        assert fit_map(*shuffled(regions, graph, seed)).certificate["kind"] == "door-order"
