from dataclasses import replace
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
import shapely
from shapely import box
from tree_oracles import assert_inside_on_grid, best_squared_distance, crossings
from tree_shapes import polyomino

import graphfit
from graphfit import InputError, tree_in_polygon
from graphfit.models.run import Deadline
from graphfit.solvers.trees.exact.dispersion import dispersion_bound


def around(*points):
    """A polygon that holds just these integer points, and little room between them."""
    return shapely.affinity.translate(polyomino(points), -0.5, -0.5).buffer(
        -0.1, join_style="mitre"
    )


SHAPES = {
    "row": box(0, 0, 8, 2),
    "two rows": box(0, 0, 5, 3),
    "L": around((1, 1), (2, 1), (3, 1), (4, 1), (1, 2), (1, 3), (1, 4)),
    "ring": box(0, 0, 4, 4) - box(1.6, 1.6, 2.4, 2.4),
    "triangle": shapely.Polygon([(0, 0), (5, 0), (0, 5)]),
    "two parts": shapely.MultiPolygon([box(0, 0, 3, 3), box(4, 0, 8, 2)]),
}
FORESTS = [
    *nx.nonisomorphic_trees(4),
    *nx.nonisomorphic_trees(6),
    nx.disjoint_union(nx.path_graph(3), nx.path_graph(3)),
    nx.disjoint_union(nx.star_graph(3), nx.empty_graph(2)),
]


@pytest.mark.parametrize("name", SHAPES)
def test_verdicts_agree_with_brute_force(name):
    for forest in FORESTS:
        result = tree_in_polygon(forest, SHAPES[name], step=1, method="exact")
        best = best_squared_distance(forest, SHAPES[name])
        if best is None:
            assert result.status == "infeasible"
        else:
            assert (result.status, round(result.objective**2)) == ("optimal", best)
            assert crossings(result.drawing) == 0
            assert_inside_on_grid(result, SHAPES[name])


@pytest.mark.parametrize("seed", range(5))
def test_the_dispersion_bound_is_the_best_choice_of_points(seed):
    points = np.unique(np.random.default_rng(seed).integers(0, 9, (13, 2)), axis=0)
    squared = ((points[:, None] - points) ** 2).sum(axis=2)
    for count in (2, 4, 7):
        choices = combinations(range(len(points)), count)
        best = max(min(squared[pair] for pair in combinations(c, 2)) for c in choices)
        assert dispersion_bound(squared, count, Deadline()) == best


@pytest.fixture(scope="module")
def refuted():
    """In an X whose middle is no grid point, two edges fit only if they cross."""
    cross = shapely.MultiLineString([[(1, 1), (2, 2)], [(1, 2), (2, 1)]]).buffer(0.2)
    return tree_in_polygon(nx.Graph([(0, 1), (2, 3)]), cross, step=1, method="exact")


def test_a_refutation_survives_a_file(refuted, tmp_path):
    assert refuted.status == "infeasible"
    assert "straight-line" in refuted.message
    refuted.save(tmp_path / "result.json")
    assert graphfit.load(tmp_path / "result.json") == refuted
    assert graphfit.check(tmp_path / "result.json")


def test_a_refutation_proves_nothing_else(refuted):
    problem, certificate = refuted.problem, refuted.certificate
    for forged in (
        replace(refuted, certificate=certificate | {"uncrossed": [], "proof": [[]]}),
        replace(refuted, certificate=certificate | {"uncrossed": []}),
        replace(refuted, certificate=certificate | {"uncrossed": [[0, 99]]}),
        replace(refuted, certificate={"kind": "too-few-points", "points": 4}),
        replace(refuted, certificate={"kind": "trust me"}),
        replace(refuted, problem=replace(problem, method="auto")),
        replace(refuted, problem=replace(problem, step=0.25)),
    ):
        assert not graphfit.check(forged)


def test_auto_does_not_call_a_grid_infeasible_that_only_lacks_straight_lines():
    result = tree_in_polygon(nx.star_graph(3), SHAPES["row"], step=1)
    assert result.status == "unknown"
    assert result.details == {"working_step": 0.5}


def test_auto_is_optimal_only_if_bends_could_not_do_better():
    assert tree_in_polygon(nx.path_graph(4), box(0, 0, 5, 5), step=1).status == "optimal"
    # The two far ends of the L are out of each other's sight.
    result = tree_in_polygon(nx.path_graph(2), SHAPES["L"], step=1)
    assert (result.status, result.solver) == ("feasible", "exact")
    assert (result.objective, result.bound) == (3, pytest.approx(18**0.5))


def test_the_default_step_is_coarse_but_enough():
    result = tree_in_polygon(nx.balanced_tree(2, 2), SHAPES["ring"], method="exact")
    assert result.status == "optimal"
    assert_inside_on_grid(result, SHAPES["ring"])


def test_no_time_gives_no_verdict():
    result = tree_in_polygon(nx.star_graph(3), SHAPES["row"], step=1, method="exact", time_limit=0)
    assert result.status == "unknown"


@pytest.mark.parametrize(("nodes", "step"), [(51, 10), (5, 5), (5, 0.001)])
def test_large_cases_are_refused(nodes, step):
    with pytest.raises(InputError, match="at most"):
        tree_in_polygon(nx.path_graph(nodes), box(0, 0, 100, 100), step=step, method="exact")
