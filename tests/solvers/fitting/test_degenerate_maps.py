"""Verdicts on maps where everything is in line with everything else."""

from contextlib import suppress
from dataclasses import replace

import networkx as nx
import pytest
from degenerate_maps import degenerate_case
from degenerate_trials import trial
from grid_oracle import GridOracle, TooManyStepsError
from shapely import MultiPolygon, Polygon, box
from sweeps import SWEEP

from graphfit import Drawing, Result, check, fit_map, load, proof_steps
from graphfit.models.drawing import Edge

RIM = [(6, 0), (6, 6), (-6, 6), (-6, 0), (-6, -6), (6, -6)]
SLICES = [Polygon([(0, 0), RIM[k - 1], RIM[k]]) for k in range(6)]
PINCH = {"a": MultiPolygon(SLICES[::2]), "b": MultiPolygon(SLICES[1::2])}
OPPOSITE = {"a": (4, -2), "b": (-4, 2)}
EDGE = nx.Graph([("a", "b")])


pytestmark = pytest.mark.filterwarnings("ignore::graphfit.InputNote")


@pytest.mark.parametrize("first", range(0, 120 * SWEEP, 30))
def test_no_drawing_on_a_finer_grid_beats_a_verdict_or_a_bound(first, tmp_path):
    outcomes = [trial(seed, tmp_path) for seed in range(first, first + 30)]
    assert any(claim == "held" for _, claim in outcomes)


@pytest.mark.parametrize("seed", [6267, 14023, 15639, 15764, 15865, 16692, 16944, 17760])
def test_clusters_whose_areas_or_bends_vanish_in_doubles_get_a_checked_answer(seed, tmp_path):
    assert trial(seed, tmp_path)[0] in ("optimal", "feasible", "unknown")


def test_the_search_on_the_grid_would_refute_a_false_verdict():
    found = []
    for regions, graph, options, grid in map(degenerate_case, range(30)):
        if (result := fit_map(regions, graph, **options, time_limit=2)).drawing:
            oracle = GridOracle(result.problem, grid)
            with suppress(TooManyStepsError):
                found.append(oracle.cheaper_than((result.objective or 0) + 1))
    # A fitting may need points that the grid lacks.
    assert len(found) > 10 and sum(map(bool, found)) > 0.8 * len(found)


@pytest.mark.parametrize("bend", [(), ((0, 0),)])
def test_an_edge_may_not_pass_a_point_around_which_its_regions_alternate(bend):
    problem = replace(fit_map(PINCH, EDGE).problem, bends=True)
    edge = Edge("a", "b", (OPPOSITE["a"], *bend, OPPOSITE["b"]))
    drawing = Drawing(Drawing.straight(OPPOSITE, []).nodes, (edge,))
    assert "alternate around a point" in str(check(Result(problem, "feasible", drawing)))


def test_solvers_and_bounds_agree_on_such_a_point():
    assert fit_map(PINCH, EDGE, pins=OPPOSITE).status == "infeasible"
    assert fit_map(PINCH, EDGE, pins=OPPOSITE, bends=True).status == "infeasible"
    partial = fit_map(PINCH, EDGE, pins=OPPOSITE, partial=True)
    assert partial.objective == partial.bound == 1


def test_an_edge_may_pass_a_corner_in_the_middle_of_its_door():
    regions = {"a": box(0, 0, 2, 2), "b": box(0, 0, 4, 4) - box(0, 0, 2, 2)}
    assert fit_map(regions, pins={"a": (1, 1), "b": (3, 3)}).status == "feasible"


def test_a_vertex_may_lie_between_a_kinked_door_and_its_chord():
    door = [(0, 0), (500, 1), (1000, 0)]
    regions = {
        "a": Polygon([*door, (1000, -400), (0, -400)]),
        "b": Polygon([*door, (1000, 400), (0, 400)]),
        "c": box(1000, 0, 1500, 400),
        "d": box(1000, -400, 1500, 0),
    }
    within = {"a": box(480, 0.3, 520, 0.6), "b": box(5, 350, 15, 360)}
    assert fit_map(regions, within=within).status == "feasible"


def test_ends_confined_to_islands_are_refuted_and_explained(tmp_path):
    islands = {"a": box(0, 5, 1, 6), "b": box(5, 0, 6, 1)}
    mainland = {"a": box(0, 0, 1, 1), "b": box(0, 0, 3, 3) - box(0, 0, 1, 1)}
    result = fit_map({name: mainland[name] | islands[name] for name in "ab"}, within=islands)
    assert result.status == "infeasible" and proof_steps(result)[-1].kind == "conclusion"
    for ending in ("svg", "html", "json"):
        result.save(tmp_path / f"proof.{ending}")
    assert check(load(tmp_path / "proof.json"))


def test_regions_that_are_neighbours_or_not_by_a_hair_are_named():
    apart = fit_map({"a": box(0, 0, 0.3, 1), "b": box(0.1 + 0.2, 0, 1, 1)})
    assert any("nearly touch" in note and "'a' and 'b'" in note for note in apart.notes)
    grazing = fit_map({"a": box(0, 0, 1, 0.1 + 0.2), "b": box(1, 0.3, 2, 1)})
    assert any("rounding error" in note and "'a' and 'b'" in note for note in grazing.notes)
    assert not fit_map({"a": box(0, 0, 1, 1), "b": box(1, 0, 2, 1)}).notes
