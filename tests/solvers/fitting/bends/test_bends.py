import json
from dataclasses import replace
from itertools import combinations
from pathlib import Path

import networkx as nx
import pytest
from fitting_cases import clustered, hook_map
from shapely import Polygon, box

from graphfit import InputError, check, fit_map, random_clustered_graph, two_wheel_map, wheel_map


def test_the_fewest_bends_agree_with_dropping_every_set_of_edges():
    regions = two_wheel_map()
    pins = {"A top": (2.5, 4.5), "B top": (17.5, 4.5)}
    result = fit_map(regions, pins=pins, bends=True)
    assert result.status == "optimal" and result.objective == result.bound == 3
    for dropped in combinations(regions.dual().edges, 2):
        rest = nx.restricted_view(regions.dual(), [], dropped)
        assert fit_map(regions, rest, pins=pins, shrink=False).status == "infeasible"


def test_no_bend_is_used_where_none_is_needed():
    result = fit_map(wheel_map(), bends=True)
    assert (result.status, result.objective) == ("optimal", 0)


@pytest.mark.parametrize(("method", "count"), [("one", 1), ("two", 2)])
@pytest.mark.parametrize("kind", [None, "sparse", "lemma 3"])
def test_the_papers_constructions_bend_each_edge_between_regions(method, count, kind):
    regions = two_wheel_map()
    result = fit_map(
        regions, kind and random_clustered_graph(regions, 5, kind=kind), bend_method=method
    )
    region = result.problem.region_of
    for edge in result.drawing.edges:
        assert len(edge.points) - 2 == count * (region[edge.source] != region[edge.target])


def test_the_papers_constructions_need_convex_regions():
    with pytest.raises(InputError, match="'u' is not"):
        fit_map(hook_map(), bend_method="one")


def test_a_route_winds_through_a_spiral():
    inner = [
        (0, 0),
        (9, 0),
        (9, 9),
        (2, 9),
        (2, 4),
        (5, 4),
        (5, 5),
        (3, 5),
        (3, 8),
        (8, 8),
        (8, 1),
        (0, 1),
    ]
    regions = {"s": Polygon(inner), "a": box(-1, 0, 0, 1), "b": box(5, 4, 6, 5)}
    result = fit_map(regions, bends=True)
    assert (result.status, result.objective) == ("optimal", 3) and check(result).bound_verified


def test_clusters_bend_where_the_door_model_says_they_must():
    graph = two_wheel_map().dual()
    graph.add_nodes_from(["x", "y"], region="bridge")
    graph.add_edges_from([("x", "bridge"), ("x", "y"), ("y", "bridge")])
    result = fit_map(two_wheel_map(), graph, bends=True)
    assert (result.status, result.objective) == ("optimal", 1)


def test_straightening_finds_a_fitting_that_the_cluster_graph_lacks():
    regions = hook_map() | {"west": box(0, 9, 1, 10), "east": box(4, 9, 5, 10)}
    regions = {name[0]: shape for name, shape in regions.items()}
    result = fit_map(regions, clustered("w0-u0 u0-u1 u1-u2 u2-e0"), solver="construct")
    assert (result.status, result.solver) == ("feasible", "straightening")


def test_the_check_counts_bends_and_refuses_a_straight_line_certificate():
    result = fit_map(two_wheel_map(), bends=True)
    assert "has 1 bends, not 0" in str(check(replace(result, objective=0, bound=0)))
    assert "not straight" in str(
        check(replace(result, problem=replace(result.problem, bends=False)))
    )
    assert not check(replace(fit_map(two_wheel_map()), problem=result.problem))


def test_the_command_points_to_bends_and_then_draws(cli):
    Path("map.geojson").write_text(json.dumps(two_wheel_map().__geo_interface__))
    assert "--bends" in cli("fit", "map.geojson").stdout
    run = cli("fit", "map.geojson", "--bends", "-o", "r.json")
    assert run.exit_code == 0 and "with 1 bend" in run.stdout and check("r.json")
