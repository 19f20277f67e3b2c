"""Each generator makes what its docstring says, and the same again from the same seed."""

import math
from collections import Counter

import networkx as nx
import pytest
import shapely

import graphfit
from graphfit import InputError
from graphfit.generators.maps import aspect_ratio

SEEDS = range(4)


def sides(shape):
    x0, y0, x1, y1 = shape.bounds
    return x1 - x0, y1 - y0


def assert_tiles(regions, width, height):
    shapes = list(regions.values())
    assert shapely.union_all(shapes).equals(shapely.box(0, 0, width, height))
    assert sum(shapely.area(shapes)) == pytest.approx(width * height)


def reflex_corners(shape):
    """A rectilinear polygon has four more convex corners than reflex ones."""
    return (len(shape.simplify(0).exterior.coords) - 5) // 2


@pytest.mark.parametrize("arm", [1.5, 4])
def test_a_wheel_has_four_arms_wound_around_a_square(arm):
    wheel = graphfit.wheel_map(arm)
    assert_tiles(wheel, arm + 1, arm + 1)
    assert sides(wheel["hub"]) == (arm - 1, arm - 1)
    assert [sorted(sides(wheel[name])) for name in wheel if name != "hub"] == [[1, arm]] * 4
    assert nx.is_isomorphic(wheel.dual(), nx.wheel_graph(5))


def test_two_wheels_are_joined_at_mid_height_and_fit_only_with_thick_arms():
    regions = graphfit.two_wheel_map(4, 7)
    assert regions["bridge"].bounds == (5, 2, 12, 3)
    assert set(regions.dual()["bridge"]) == {"A right", "B left"}
    assert graphfit.fit_map(regions).status == "infeasible"
    assert graphfit.fit_map(graphfit.two_wheel_map(2)).status == "feasible"


def test_a_rectangle_map_takes_a_dictionary_or_pairs():
    boxes = {"b": (0, 0, 1, 2), "a": (1, 0, 3, 1)}
    for given in (boxes, iter(boxes.items())):
        regions = graphfit.rectangle_map(given)
        assert [(name, shape.bounds) for name, shape in regions.items()] == list(boxes.items())


@pytest.mark.parametrize("count", [1, 2, 5, 23])
@pytest.mark.parametrize("wheels", [0, 0.3, 1])
@pytest.mark.parametrize("max_aspect", [2.5, math.inf])
def test_a_random_map_tiles_the_unit_square_with_rectangles(count, wheels, max_aspect):
    regions = graphfit.random_map(count, wheels=wheels, max_aspect=max_aspect, seed=count)
    assert list(regions) == [f"r{number}" for number in range(count)]
    assert_tiles(regions, 1, 1)
    for shape in regions.values():
        assert shape.equals(shape.envelope) and aspect_ratio(shape.bounds) <= max_aspect


def test_the_least_aspect_ratio_is_reached_without_a_wheel():
    regions = graphfit.random_map(4, max_aspect=2)
    assert len(regions) == 4
    assert_tiles(regions, 1, 1)
    assert max(aspect_ratio(shape.bounds) for shape in regions.values()) <= 2


@pytest.mark.parametrize("seed", SEEDS)
def test_the_share_of_wheels_and_the_range_of_cuts(seed):
    wheel, cut = (graphfit.random_map(5, wheels=share, seed=seed) for share in (1, 0))
    assert nx.is_isomorphic(wheel.dual(), nx.wheel_graph(5))
    cuts = {x for shape in cut.values() for x in enumerate(shape.bounds[:2]) if x[1]}
    assert any(
        not any(s.bounds[axis] < at < s.bounds[axis + 2] for s in cut.values()) for axis, at in cuts
    )
    assert all(0.1 <= s.area <= 0.9 for s in graphfit.random_map(2, seed=seed).values())


@pytest.mark.parametrize(("letter", "reflex"), [("L", 1), ("T", 2), ("Z", 2)])
def test_a_letter_map_has_its_letter_in_every_tile(letter, reflex):
    regions = graphfit.random_letter_map(4, 3, letters=letter, seed=1)
    assert_tiles(regions, 48, 36)
    tiles = {}
    for shape in regions.values():
        x0, y0, x1, y1 = shape.bounds
        assert (x0 // 12, y0 // 12) == ((x1 - 1) // 12, (y1 - 1) // 12)
        tiles.setdefault((x0 // 12, y0 // 12), []).append(shape)
    assert len(tiles) == 12
    for first, *notches in tiles.values():
        assert reflex_corners(first) == reflex
        assert max(map(reflex_corners, notches)) <= (letter == "L")
        if letter != "L":  # The notches of a T lie side by side, and those of a Z do not.
            one, other = (notch.bounds for notch in notches)
            assert (one[::2] == other[::2] or one[1::2] == other[1::2]) == (letter == "T")


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("kind", ["lemma 3", "lemma 4", "theorem 3", "sparse"])
def test_a_clustered_graph_meets_the_conditions_of_its_kind(kind, seed):
    regions = graphfit.random_map(6, wheels=seed % 2, seed=seed)
    if kind == "theorem 3":
        regions = graphfit.random_letter_map(2, seed=seed)
    graph = graphfit.random_clustered_graph(regions, (3, 14), kind=kind, seed=seed)
    region_of = dict(graph.nodes(data="region"))
    sizes = Counter(region_of.values())
    assert set(sizes) == set(regions) and min(sizes.values()) >= 3
    diagnosis = graphfit.diagnose(regions, graph)
    assert diagnosis.planar and diagnosis.compatible and diagnosis.door_order
    if kind == "sparse":
        doors = Counter(frozenset((region_of[u], region_of[v])) for u, v in graph.edges)
        assert {count for ends, count in doors.items() if len(ends) == 2} <= {1, 2}
    else:
        assert diagnosis.theorems[kind] is None


@pytest.mark.parametrize("kind", ["lemma 3", "lemma 4", "sparse"])
def test_a_cluster_has_its_size_unless_its_doors_need_more(kind):
    def sizes(size):
        graph = graphfit.random_clustered_graph(graphfit.wheel_map(), size, kind=kind)
        return Counter(region for _, region in graph.nodes(data="region"))

    assert set(sizes(20).values()) == {20}
    assert all(20 <= size <= 25 for size in sizes((20, 25)).values())
    assert max(sizes(1).values()) > 1


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("widths", [(1,), (2,), (3,), (1, 2, 3)])
def test_a_random_formula_is_planar_with_clauses_of_the_given_widths(widths, seed):
    formula = graphfit.random_planar_formula(12, 20, widths=widths, seed=seed)
    assert len(formula) == 20 and len(formula[0]) in widths
    graph = nx.Graph()
    for number, clause in enumerate(formula):
        variables = set(map(abs, clause))
        assert 1 <= len(variables) == len(clause) <= max(widths)
        assert variables <= set(range(1, 13))
        graph.add_edges_from((f"C{number}", variable) for variable in variables)
    assert nx.is_planar(graph)
    assert {literal > 0 for clause in formula for literal in clause} == {True, False}


def test_clauses_are_shorter_where_no_more_variables_fit():
    formula = graphfit.random_planar_formula(3, 4, widths=(3,))
    assert list(map(len, formula)) == [3, 3, 2, 2]


@pytest.mark.parametrize("layers", [1, 2, 5])
def test_nested_rings_are_planar_and_start_with_a_face(layers):
    triangles, squares = graphfit.nested_triangles(layers), graphfit.nested_squares(layers)
    assert triangles.number_of_edges() == 3 * len(triangles) - 6
    assert nx.node_connectivity(squares) == (4 if layers > 1 else 2)
    for graph, size in ((triangles, 3), (squares, 4)):
        assert len(graph) == size * layers
        assert nx.utils.edges_equal(graph.subgraph(range(size)).edges, nx.cycle_graph(size).edges)
        graph.add_edges_from(("outside", node) for node in range(size))
        assert nx.is_planar(graph)


@pytest.mark.parametrize(
    "make",
    [
        lambda seed: [s.wkt for s in graphfit.random_map(9, seed=seed).values()],
        lambda seed: [s.wkt for s in graphfit.random_letter_map(3, seed=seed).values()],
        lambda seed: list(graphfit.random_clustered_graph(graphfit.wheel_map(), seed=seed).edges),
        lambda seed: graphfit.random_planar_formula(6, 6, seed=seed),
    ],
)
def test_the_seed_fixes_the_outcome(make):
    assert make(1) == make(1) != make(2)


@pytest.mark.parametrize(
    "make",
    [
        lambda: graphfit.wheel_map(1),
        lambda: graphfit.two_wheel_map(4, 0),
        lambda: graphfit.random_map(0),
        lambda: graphfit.random_map(3, wheels=1.5),
        lambda: graphfit.random_map(3, max_aspect=1.9),
        lambda: graphfit.random_letter_map(1, letters="X"),
        lambda: graphfit.random_clustered_graph(graphfit.wheel_map(), (5, 4)),
        lambda: graphfit.random_clustered_graph(graphfit.wheel_map(), kind="lemma 5"),
        lambda: graphfit.random_planar_formula(3, 3, widths=(4,)),
        lambda: graphfit.nested_squares(0),
    ],
)
def test_arguments_out_of_range_are_refused(make):
    with pytest.raises(InputError):
        make()
