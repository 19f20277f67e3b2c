import random
from fractions import Fraction

import networkx as nx
import pytest
import shapely
from fitting_cases import small_convex_map, transformed
from shapely import box
from sweeps import share

from benchmarks.z3_peer import z3_verdict
from graphfit import InputError, check, fit_map, random_map, two_wheel_map, wheel_map

SOLVERS = ("sat", "ilp")


def runs_of_true(flags):
    return sum(now and not before for before, now in zip([False, *flags], flags, strict=False))


@pytest.mark.parametrize(("arm", "ranges"), [(2, 1), (4, 2), (5, 2), (8, 2)])
def test_an_arm_of_a_thin_wheel_has_two_separate_ranges(arm, ranges):
    slices = [box(arm * k / 16, arm, arm * (k + 1) / 16, arm + 1) for k in range(16)]
    statuses = [fit_map(wheel_map(arm), within={"top": area}).status for area in slices]
    assert "unknown" not in statuses
    assert runs_of_true([status == "feasible" for status in statuses]) == ranges


@pytest.mark.parametrize("arm", [4, 5, 8])
@pytest.mark.parametrize("bridge", [4, 10, 40])
def test_two_wheels_have_no_fitting(arm, bridge):
    result = fit_map(two_wheel_map(arm, bridge))
    assert result.status == "infeasible"
    assert result.drawing is None and result.pos is None
    assert "bridge" in result.conflict and "A hub" not in result.conflict


def test_sat_ilp_and_z3_agree():
    seen = set()
    maps = [small_convex_map(seed) for seed in range(12)]
    maps += [random_map(7, wheels=0.5, seed=seed) for seed in range(6)]
    for regions in maps:
        verdict = fit_map(regions, solver="sat").status
        assert fit_map(regions, solver="ilp").status == verdict != "unknown"
        peer = z3_verdict(list(regions.values()), 0.5)
        assert peer in (verdict, "unknown")
        seen |= {("ours", verdict), ("z3", peer)}
    assert {("ours", "feasible"), ("ours", "infeasible"), ("z3", "feasible")} <= seen


@pytest.mark.parametrize("solver", SOLVERS)
def test_confined_chains_agree_with_z3_on_both_verdicts(solver):
    """Three confined vertices are few enough for Z3 to refute as well."""
    regions = {"a": box(0, 0, 8, 8), "b": box(8, 3, 16, 5), "c": box(16, 0, 24, 8)}
    seen = set()
    for seed in range(16):
        rng = random.Random(seed)
        corners = {"a": (rng.randrange(7), rng.randrange(7)), "c": (rng.randrange(17, 23), 6)}
        within = {name: box(x, y, x + 1, y + 1) for name, (x, y) in corners.items()}
        verdict = fit_map(regions, within=within, solver=solver).status
        rooms = [within.get(name, shape) for name, shape in regions.items()]
        assert z3_verdict(list(regions.values()), 5, rooms) == verdict
        seen.add(verdict)
    assert seen == {"feasible", "infeasible"}


@pytest.mark.parametrize(
    "matrix",
    [
        (-1, 0, 0, 1, 0, 0),
        (0, -1, 1, 0, 7, -3),
        (3, -4, 4, 3, 0, 0),
        (2**-40, 0, 0, 2**-40, 0, 0),
        (1e30, 0, 0, 1e30, 0, 0),
        (1, 0, 0, 1, 2**40, -(2**40)),
        (0.8660254037844387, -0.5, 0.5, 0.8660254037844387, 0.1, 0.2),
    ],
    ids=["mirror", "quarter", "3-4-5", "tiny", "huge", "far", "30 degrees"],
)
def test_a_verdict_survives_moving_the_map(matrix):
    for regions in [
        *map(small_convex_map, share(range(6), 2)),
        random_map(25, seed=2),
        two_wheel_map(),
    ]:
        before, after = fit_map(regions), fit_map(transformed(regions, matrix))
        assert after.status == before.status
        assert after.problem.graph.edges == before.problem.graph.edges


def test_a_conflict_is_infeasible_alone_and_minimal():
    regions = random_map(100, wheels=0, seed=1)
    result = fit_map(regions)
    assert result.status == "infeasible" and result.metrics["conflict_minimal"]
    conflict = {name: regions[name] for name in result.conflict}
    assert fit_map(conflict).status == "infeasible"
    for name in conflict:
        assert fit_map({k: v for k, v in conflict.items() if k != name}).status == "feasible"
    unshrunk = fit_map(regions, shrink=False)
    assert set(unshrunk.conflict) >= set(conflict) and not unshrunk.metrics["conflict_minimal"]


def test_a_subgraph_of_the_dual_can_fit_where_the_dual_cannot():
    graph = two_wheel_map().dual()
    graph.remove_edge("A top", "A left")
    assert fit_map(two_wheel_map(), graph).status == "feasible"


def test_pins_decide_at_the_exact_threshold():
    regions = {"a": box(0, 0, 1, 1), "b": box(1, 0, 2, 3)}
    a, tiny = (Fraction(2, 3), Fraction(2, 3)), Fraction(1, 10**30)
    grazing = Fraction(4, 3)
    assert fit_map(regions, pins={"a": a, "b": (grazing, grazing)}).status == "infeasible"
    result = fit_map(regions, pins={"a": a, "b": (grazing, grazing - tiny)})
    assert result.drawing.nodes[1].centre == (grazing, grazing - tiny)


def test_a_fitting_that_no_doubles_carry_is_written_in_fractions(tmp_path):
    regions = {"a": box(0, 0, 1, 1), "b": box(1, 0, 1 + 2**-52, 1)}
    result = fit_map(regions)
    result.save(tmp_path / "r.json")
    assert isinstance(result.to_json()["drawing"]["nodes"][1]["x"], str)
    assert check(tmp_path / "r.json")


def test_vertices_of_a_grid_end_at_the_centres():
    regions = {(x, y): box(x, y, x + 1, y + 1) for x in range(3) for y in range(3)}
    result = fit_map(regions, pins={(0, 0): (0.5, 0.5)})
    assert len(result.drawing.edges) == 12
    assert result.metrics["clearance"] == pytest.approx(0.5, abs=0.01)


def test_clearance_is_raised_and_reported():
    result = fit_map(wheel_map(4))
    regions = result.problem.map
    to_borders = [regions[n].boundary.distance(shapely.Point(p)) for n, p in result.pos.items()]
    assert result.metrics["vertex_clearance"] == pytest.approx(min(to_borders))
    assert min(to_borders) > 0.1 and result.metrics["edge_clearance"] > 0.02


def test_an_edge_without_a_door_is_named():
    regions = {"a": box(0, 0, 1, 1), "b": box(1, 1, 2, 2)}
    result = fit_map(regions, nx.Graph([("a", "b")]))
    assert (result.status, result.conflict) == ("infeasible", ["a", "b"])
    assert "'a' - 'b'" in result.message and "only at a point" in result.message


def test_keys_are_kept_and_inputs_unchanged():
    graph = nx.MultiDiGraph([((0, 1), 5), (5, (0, 1))])
    nx.set_node_attributes(graph, {(0, 1): "7", 5: 8}, "region")
    before = nx.node_link_data(graph, edges="edges")
    result = fit_map({7: box(0, 0, 1, 1), "8": box(1, 0, 2, 1), 9: box(2, 0, 3, 1)}, graph)
    assert list(result.pos) == [(0, 1), 5] and "merges 1 edge" in result.notes[0]
    assert nx.node_link_data(graph, edges="edges") == before


@pytest.mark.parametrize("graph", [nx.Graph(), nx.empty_graph(["hub"])])
def test_graphs_without_edges_fit(graph, tmp_path):
    result = fit_map(wheel_map(), graph)
    assert result.status == "feasible" and len(result.pos) == len(graph)
    result.save(tmp_path / "picture.svg")


@pytest.mark.parametrize("solver", SOLVERS)
def test_no_time_gives_unknown_never_a_verdict(solver):
    result = fit_map(two_wheel_map(), solver=solver, time_limit=0)
    assert result.status == "unknown" and "time ran out" in result.message


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"pins": {"hub": (0, 0)}}, "not strictly inside its region 'hub'"),
        ({"pins": {"hub": (float("nan"), 2)}}, "two finite numbers"),
        ({"pins": {"nave": (2, 2)}}, "no such node"),
        ({"within": {"hub": box(9, 9, 10, 10)}}, "outside its region"),
        ({"within": {"hub": box(1, 1, 2, 2)}, "pins": {"hub": (3, 3)}}, "outside the area"),
        ({"graph": nx.Graph([("hub", "hub")])}, "self-loop"),
        ({"graph": nx.Graph([("hub", "nave")])}, "'nave' has no attribute 'region'"),
        ({"solver": "guess"}, "unknown method"),
        ({"time_limit": -1}, "time limit"),
        ({"seed": 1.5}, "seed"),
    ],
)
def test_bad_arguments_are_explained(options, words):
    with pytest.raises(InputError, match=words):
        fit_map(wheel_map(), **options)
