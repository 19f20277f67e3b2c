import math
from dataclasses import replace
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
import shapely
from scipy.spatial.distance import pdist
from shapely import box
from tree_oracles import crossings

from graphfit import Drawing, Result, check
from graphfit.checks.trees.grid_crossings import crossing_pairs
from graphfit.geometry.areas import Area
from graphfit.geometry.grids import Grid
from graphfit.models.drawing import Edge, Node
from graphfit.models.graph import GraphData
from graphfit.models.problems.trees import TreeProblem
from graphfit.models.tree_metrics import Strokes, inverse_square_sum, measure

ROOM = Area(box(0, 0, 10, 10) - box(6, 6, 8, 8))
PLACES = {"a": (1, 1), "b": (5, 1), "c": (5, 4), "d": (1, 4), "lone": (9, 9)}


def result_of(method="auto", bends=(), **moved):
    """The path a - b - c - d and a lone node; ``bends`` belong to the last edge."""
    places = PLACES | moved
    edges = [
        Edge(u, v, (places[u], *(bends if v == "d" else ()), places[v]))
        for u, v in ("ab", "bc", "cd")
    ]
    graph = GraphData(tuple(places), tuple((edge.source, edge.target) for edge in edges))
    drawing = Drawing(tuple(Node(node, *place) for node, place in places.items()), tuple(edges))
    return Result(TreeProblem(graph, ROOM, 1, method), "feasible", drawing)


def test_a_right_drawing_passes():
    assert check(result_of())
    assert check(result_of(bends=[(3, 5)]))


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"d": (1.5, 4)}, "off the grid"),
        ({"d": (1 + Fraction(1, 10**30), 4)}, "not on a grid point"),
        ({"bends": [(3, 4.5)]}, "bend of edge 'c' - 'd' at (3, 4.5) is off the grid"),
        ({"d": (0, 4)}, "not strictly inside"),
        ({"lone": (7, 7)}, "not strictly inside"),
        ({"lone": (1e90, 7)}, "not strictly inside"),
        ({"lone": (1, 1)}, "shares its point"),
        ({"lone": (3, 1)}, "node 'lone' meets edge 'a' - 'b'"),
        ({"a": (4, 1), "d": (3, 1), "c": (5, 1), "b": (4, 4)}, "meets"),
        ({"d": (3, 1)}, "edge 'a' - 'b' meets edge 'c' - 'd'"),
        ({"d": (5, 2)}, "edge 'b' - 'c' meets edge 'c' - 'd'"),
        ({"bends": [(2, 6), (4, 6), (3, 3)]}, "meets itself"),
        ({"bends": [(3, 5), (3, 5)]}, "repeats a point"),
        ({"d": (7, 9)}, "border"),
        ({"c": (7, 5), "d": (5, 7)}, "border"),
        ({"method": "exact", "bends": [(3, 5)]}, "not one straight line"),
    ],
)
def test_each_fault_is_named(changes, reason):
    assert reason in str(check(result_of(**changes)))


def test_an_edge_must_reach_its_nodes():
    result = result_of()
    short = (*result.drawing.edges[:2], Edge("c", "d", ((5, 4), (2, 4))))
    assert "does not run" in str(
        check(replace(result, drawing=replace(result.drawing, edges=short)))
    )


def test_the_papers_methods_may_cross_but_must_say_so():
    result = result_of("skeleton", a=(1, 3), d=(2, 1))
    assert check(replace(result, metrics={"crossings": 1}))
    assert "crossings is 1, not 0" in str(check(replace(result, metrics={"crossings": 0})))
    assert not check(result)


def test_figures_must_be_true():
    result = result_of()
    assert check(replace(result, status="optimal", objective=3, bound=3))
    assert not check(replace(result, status="optimal", objective=4, bound=4))
    assert not check(replace(result, objective=3, bound=2))
    assert not check(replace(result, metrics={"total_edge_length": 10.0}))


def test_metrics_of_a_known_drawing():
    result = result_of(bends=[(3, 2), (2, 3)])
    metrics = measure(Strokes.of(result.drawing), result.problem.grid, 0)
    lengths = np.array([4, 3, 4 * math.sqrt(2)])
    assert metrics == pytest.approx(
        {
            "step": 1,
            "crossings": 0,
            "bends": 1,
            "bent_edges": 1,
            "inverse_square_sum": 2 / 16 + 2 / 9 + 2 / 25 + 1 / 128 + 1 / 80 + 1 / 41 + 1 / 89,
            "smallest_distance": 3,
            "total_edge_length": lengths.sum(),
            "mean_edge_length": lengths.mean(),
            "edge_length_spread": lengths.std() / lengths.mean(),
            "smallest_angle": 45,
        }
    )


@pytest.mark.parametrize("seed", range(20))
def test_crossings_agree_with_shapely_on_a_crowded_grid(seed):
    cells = np.random.default_rng(seed).permutation(25)[:12].tolist()
    tree = nx.random_labeled_tree(12, seed=seed)
    drawing = Drawing.straight({node: divmod(cells[node], 5) for node in tree}, tree.edges)
    strokes = Strokes.of(drawing)
    assert len(crossing_pairs(strokes, strokes.points.astype(np.int64))) == crossings(drawing)


@pytest.mark.parametrize("stretch", [1, 1000])
def test_the_quick_sum_is_within_a_thousandth(stretch):
    points = np.mgrid[:75, :70].reshape(2, -1).T + np.random.default_rng(0).random((5250, 2)) / 2
    points[:, 0] *= stretch
    assert inverse_square_sum(points) == pytest.approx((pdist(points) ** -2).sum(), rel=1e-3)


def test_a_point_that_only_rounding_puts_inside_is_not_inside():
    triangle = shapely.Polygon([(0, 0), (1, 0), (0, 1)])
    assert shapely.contains_xy(triangle, 0.3, 0.7)
    points = Grid(Area(triangle), 0.1).points_inside()
    assert (len(points), points.sum(axis=1).max()) == (36, 9)
