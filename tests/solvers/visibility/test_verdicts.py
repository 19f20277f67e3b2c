"""No drawing that `check` accepts beats a bound, or exists where a certificate passes."""

import random
from dataclasses import replace
from itertools import product

import networkx as nx
import pytest
from box_oracles import accepts, shuffled, visibility_drawings
from graph_families import delaunay_points, multigraph, sparse_planar
from sweeps import SWEEP

import graphfit

# Straight edges between these points never cross.
POINTS = {0: (0, 0), 1: (6, 0), 2: (3, 6), 3: (3, 2)}


def tiny(seed):
    rng = random.Random(seed)
    size = rng.randint(2, 4)
    graph = nx.empty_graph(size, nx.MultiDiGraph)
    graph.add_edges_from(rng.sample(range(size), 2) for _ in range(rng.randint(1, 5)))
    places = rng.sample(list(POINTS.values()), size)
    return graph, dict(enumerate(places)) if seed % 3 else None


def is_reached(problem, value):
    """Does `check` accept a drawing on a grid with exactly this objective?"""
    for width, height in product(range(1, value + 1), repeat=2):
        if width >= height and problem.value(width, height) == value:
            for drawing in visibility_drawings(problem.graph, width, height):
                if accepts(problem, drawing, value):
                    return True
    return False


@pytest.mark.parametrize("seed", range(24 * SWEEP))
def test_the_exact_method_equals_enumeration_under_any_names(seed):
    graph, pos = tiny(seed)
    options = {"method": "exact", "objective": ("area", "width+height")[seed % 2]}
    result = graphfit.visibility(graph, pos=pos, **options)
    fewest = next(value for value in range(1, 99) if is_reached(result.problem, value))
    assert (result.status, result.objective) == ("optimal", fewest)

    other, other_pos = shuffled(graph, pos, random.Random(seed))
    assert graphfit.visibility(other, pos=other_pos, **options).bound == fewest
    for method in ("auto", "flow", "uniform", "local", "one", "canonical"):
        rough = graphfit.visibility(graph, pos=pos, **options | {"method": method})
        assert rough.bound <= fewest <= rough.objective
        assert graphfit.check(rough).bound_verified


def test_parallel_edges_leave_a_kept_embedding_its_optimum():
    graph = nx.MultiGraph([(0, 1)] * 3 + [(0, 2)])
    result = graphfit.visibility(graph, method="exact", pos=POINTS)
    assert (result.status, result.objective) == ("optimal", 8)


def test_with_a_maximum_width_loops_are_drawn():
    for seed in range(12 * SWEEP):
        rng, graph = random.Random(seed), nx.MultiGraph(sparse_planar(12, seed))
        graph.add_edges_from(rng.sample(list(graph.edges()), seed % 3))
        graph.add_edges_from((v, v) for v in rng.choices(range(13), k=1 + seed % 7))
        pos = dict(enumerate(delaunay_points(12, seed))) | {12: (9, 9)}
        result = graphfit.visibility(graph, method="uniform", max_width=1 + seed % 4, pos=pos)
        assert len(result.drawing.edges) == len(graph.edges)

        refuted = graphfit.visibility(graph, method="uniform", pos=pos)
        assert refuted.certificate["kind"] == "loop"
        assert "no obstacle" in str(graphfit.check(replace(refuted, problem=result.problem)))


def test_a_graph_is_refuted_exactly_if_it_is_not_planar_under_any_names():
    for seed in range(10 * SWEEP):
        graph = multigraph(7, 16 + seed % 14, seed)
        for named in (graph, shuffled(graph, None, random.Random(seed))[0]):
            if not nx.is_planar(graph) or seed % 3 == 0:
                result = graphfit.visibility(named, method="uniform", max_width=2)
                assert (result.status == "infeasible") != nx.is_planar(graph)
