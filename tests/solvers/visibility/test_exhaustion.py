"""The counting bound and the exhaustive search, on which `optimal` rests, against other models."""

import random
from dataclasses import replace
from itertools import product

import networkx as nx
import pytest
from cell_oracles import cell_model_beats, cell_model_fits, planted_plan
from graph_families import delaunay, delaunay_points, planar_atlas
from sweeps import SWEEP, share

import graphfit
from graphfit.checks.boxes.visibility_counting import Counting
from graphfit.models.graph import GraphData
from graphfit.models.problems.visibility import VisibilityProblem
from graphfit.models.run import Run
from graphfit.solvers.visibility.cells import exhaustion
from graphfit.solvers.visibility.cells.board import Graph
from graphfit.solvers.visibility.cells.shrinking import Shrinking
from graphfit.solvers.visibility.coordinates import embedding_of

OBJECTIVES = "area", "width+height"


def assert_least(graph, **options):
    result = graphfit.visibility(graph, method="exact", **options)
    assert result.status == "optimal"
    assert not cell_model_beats(result.problem, result.objective), (graph.edges, options)


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_the_cell_model_beats_no_optimum_of_a_small_graph(objective):
    for graph in share([g for g in planar_atlas() if 0 < len(g) <= 6][::-1], 7):
        assert_least(graph, objective=objective)


def test_nor_with_kept_embeddings_parallel_edges_and_components():
    for seed in range(20 * SWEEP):
        rng, size = random.Random(seed), 4 + seed % 4
        graph, edges = nx.empty_graph(size, nx.MultiGraph), list(delaunay(size, seed).edges)
        edges = rng.sample(edges, rng.randint(2, min(len(edges), size + 1)))
        graph.add_edges_from(edges + rng.choices(edges, k=rng.choice((0, 0, 1, 2))))
        pos = dict(enumerate(delaunay_points(size, seed))) if seed % 3 else None
        assert_least(graph, objective=rng.choice(OBJECTIVES), pos=pos)


def test_cp_sat_alone_settles_parallel_edges_as_exhaustion_does(monkeypatch):
    graph = nx.MultiGraph([*nx.complete_graph(4).edges, (0, 1), (2, 3), (4, 0)])
    for pos in (None, {0: (0, 0), 1: (6, 0), 2: (3, 6), 3: (3, 2), 4: (2, 1)}):
        expected = graphfit.visibility(graph, method="exact", pos=pos)
        with monkeypatch.context() as patch:
            patch.setattr(exhaustion.Exhaustion, "least_below", lambda *_: None)
            patch.setattr(Shrinking, "anneal", lambda *_: None)
            result = graphfit.visibility(graph, method="exact", pos=pos)
        assert (result.status, result.objective) == ("optimal", expected.objective)
        assert pos or result.objective < graphfit.visibility(graph, method="flow").objective


def any_order(neighbours, rng):
    """Nothing but a neighbour among the earlier nodes, where there can be one."""
    order, waiting = [], rng.sample(range(len(neighbours)), len(neighbours))
    while waiting:
        order.append(next((v for v in waiting if set(neighbours[v]) & set(order)), waiting[0]))
        waiting.remove(order[-1])
    return order


def test_no_order_of_the_nodes_misses_a_planted_drawing(monkeypatch):
    """Annealing could hide a drawing that is pruned by mistake, so exhaustion runs alone."""
    tight = 0
    for seed in range(320 * SWEEP):
        plan, objective = planted_plan(seed, 20), OBJECTIVES[seed % 5 == 0]
        graph = nx.empty_graph(len(plan.boxes), nx.MultiGraph)
        graph.add_edges_from(plan.ends.tolist())
        if len(graph) < 2:
            continue
        problem = VisibilityProblem(GraphData.of(graph), "exact", objective)
        counting, value = Counting.of(problem), problem.value(*plan.size)
        assert counting.allows(*plan.size)
        is_kept = seed % 2 and nx.is_connected(graph)
        kept = [(embedding_of(plan), list(range(len(plan.ends))))] if is_kept else []
        found = set()
        for trial in range(4):
            with monkeypatch.context() as patch:
                if trial > 1:
                    patch.setattr(exhaustion, "random_order", any_order)
                search = exhaustion.Exhaustion(Graph(plan, kept), counting, Run(seed=trial))
                least = search.least_below(value + 1, 10**12)
            assert least and problem.value(*least.size) == search.bound, seed
            found.add(search.bound)
        assert len(found) == 1, seed
        tight += found == {value}
    assert tight > 30


def test_counting_refuses_no_grid_that_has_a_drawing():
    refused = 0
    for graph in share([g for g in planar_atlas() if g.edges][::5], 12):
        counting = Counting.of(VisibilityProblem(GraphData.of(graph)))
        for size in product(range(2, 9), (1, 2, 3)):
            if len(graph) <= size[0] * size[1] and not counting.allows(*size):
                assert not cell_model_fits(len(graph), list(graph.edges), size)
                refused += 1
    assert refused > 20


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_a_forged_bound_is_refused(objective):
    result = graphfit.visibility(nx.complete_bipartite_graph(2, 6), objective=objective)
    report = graphfit.check(result)
    assert result.status == "feasible" and report.bound_verified
    assert result.bound > result.problem.counting_bound
    for bound in range(result.bound + 1, result.objective + 1):
        status = "optimal" if bound == result.objective else "feasible"
        assert "proves no more" in str(graphfit.check(replace(result, bound=bound, status=status)))


def test_a_bound_of_exact_is_verified_only_as_far_as_counting_goes():
    counted, searched = (
        graphfit.check(graphfit.visibility(graph, method="exact"))
        for graph in (nx.cycle_graph(5), nx.octahedral_graph())
    )
    assert counted.bound_verified and searched.ok and not searched.bound_verified


def test_cells_are_not_counted_where_edges_may_bend():
    result = graphfit.visibility(nx.wheel_graph(7), method="uniform", max_width=1)
    assert not graphfit.check(replace(result, bound=Counting.of(result.problem).bound))
