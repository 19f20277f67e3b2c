import networkx as nx
import pytest
import shapely
from fitting_cases import hook_map
from shapely import MultiPolygon, Polygon, box

from graphfit import Map, fit_map, two_wheel_map, us_states


@pytest.fixture(scope="module")
def states():
    return fit_map(us_states())


def assert_shapely_agrees(result):
    regions = result.problem.map
    for edge in result.drawing.edges:
        line, a, b = shapely.LineString(edge.points), regions[edge.source], regions[edge.target]
        assert a.union(b).contains_properly(line)
        assert line.intersection(a.boundary).geom_type == "Point"


def test_the_states_fit_and_the_left_out_border_is_named(states):
    assert len(states.drawing.edges) == 104
    assert_shapely_agrees(states)
    assert "'Michigan' - 'Wisconsin'" in states.notes[-1]
    assert ("Arizona", "Colorado") not in states.problem.graph.edges


@pytest.mark.parametrize(("name", "edges"), [("us48", 104), ("columbus", 100)])
def test_real_maps_fit(data, name, edges):
    result = fit_map(data / "maps" / f"{name}.geojson")
    assert len(result.drawing.edges) == edges
    assert_shapely_agrees(result)


def test_an_enclave_and_its_ring():
    ring = Polygon(box(0, 0, 9, 9).exterior, [box(3, 3, 6, 6).exterior])
    result = fit_map({"ring": ring, "enclave": box(3, 3, 6, 6), "east": box(9, 0, 12, 9)})
    assert len(result.drawing.edges) == 2
    assert_shapely_agrees(result)


def test_a_given_edge_draws_a_vertex_to_a_smaller_part():
    regions = {"two": MultiPolygon([box(0, 0, 5, 5), box(8, 0, 9, 1)]), "b": box(9, 0, 10, 1)}
    assert not fit_map(regions).drawing.edges
    assert 8 < fit_map(regions, nx.Graph([("two", "b")])).pos["two"][0] < 9


def test_no_part_borders_on_both_neighbours():
    parts = MultiPolygon([box(1, 0, 2, 1), box(8, 0, 9, 1)])
    regions = {"a": box(0, 0, 1, 1), "two": parts, "b": box(9, 0, 10, 1)}
    result = fit_map(regions, nx.path_graph(["a", "two", "b"]))
    assert (result.status, result.conflict) == ("infeasible", ["a", "two", "b"])


def test_the_relaxation_refutes_non_convex_maps():
    assert fit_map(hook_map()).conflict == ["u", "west", "east"]
    regions = dict(two_wheel_map())
    regions["bridge"] = regions["bridge"].difference(box(9, 2, 10, 2.5))
    result = fit_map(regions)
    assert result.status == "infeasible" and len(result.conflict) == 9


def test_what_the_relaxation_misses_is_refuted_by_barriers():
    regions = hook_map() | {"west": box(0, 9, 1, 10), "east": box(4, 9, 5, 10)}
    result = fit_map(regions)
    assert (result.status, result.certificate["kind"]) == ("infeasible", "barriers")
    assert len(result.conflict) == 3 and result.metrics["conflict_minimal"]


def test_without_time_the_status_is_unknown_and_names_an_edge():
    regions = hook_map() | {"west": box(0, 9, 1, 10), "east": box(4, 9, 5, 10)}
    result = fit_map(regions, time_limit=0)
    assert result.status == "unknown" and result.drawing is None
    assert result.details["resisting_edges"] in ([["u", "west"]], [["u", "east"]])


def test_pins_and_areas_hold_on_non_convex_regions():
    ell = Polygon([(0, 0), (6, 0), (6, 2), (2, 2), (2, 6), (0, 6)])
    regions = Map({"ell": ell, "corner": box(2, 2, 6, 6)})
    notch = Polygon([(2, 2), (6, 2), (6, 3), (3, 3), (3, 6), (2, 6)])
    result = fit_map(regions, pins={"ell": (1, 5)}, within={"corner": notch})
    assert result.pos["ell"] == (1, 5) and notch.contains(shapely.Point(result.pos["corner"]))


def test_the_same_seed_gives_the_same_result():
    regions = {name: us_states()[name] for name in ("Maryland", "Virginia", "West Virginia")}
    assert fit_map(regions, seed=3) == fit_map(regions, seed=3) != fit_map(regions, seed=4)
