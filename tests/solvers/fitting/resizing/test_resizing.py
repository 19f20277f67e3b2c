"""Resized maps, held against their originals with Shapely."""

import json
import random

import networkx as nx
import pytest
import shapely
from click.testing import CliRunner
from shapely import box

from graphfit import InputError, check, fit_map, random_map, read_map, two_wheel_map, wheel_map
from graphfit.api.exploring.pinning import Pinning
from graphfit.cli.main import main
from graphfit.models.run import OutOfTimeError
from graphfit.plot.maps.scene.overlays import overlays_of
from graphfit.solvers.fitting.resizing import descent, search


def doors(regions):
    lengths = {(a, b): (regions[a] & regions[b]).length for a in regions for b in regions if a < b}
    return {pair: length for pair, length in lengths.items() if length}


def assert_resized(old, result):
    new, outline = result.problem.regions, shapely.union_all(list(old.values()))
    assert result.status == "feasible"
    assert shapely.union_all(list(new.values())).equals(outline)
    before, after = doors(old), doors(new)
    assert before.keys() == after.keys()
    assert all(after[pair] >= before[pair] / 2 for pair in before)
    moved = sum((old[name] - new[name]).area for name in old) / outline.area
    assert result.metrics["moved_area"] == pytest.approx(moved, abs=1e-9)
    assert check(type(result).from_json(result.to_json()))


@pytest.fixture(scope="module")
def resized():
    return fit_map(two_wheel_map(), resize=True)


@pytest.mark.parametrize("seed", [13, 18])
def test_a_random_map_fits_after_a_small_move(seed):
    regions = random_map(100, seed=seed)
    result = fit_map(regions, resize=True)
    assert_resized(regions, result)
    assert 0 < result.metrics["moved_area"] < 0.02


def test_a_map_that_fits_is_unchanged():
    result = fit_map(wheel_map(), resize=True)
    assert (result.problem.regions, result.metrics["moved_area"]) == (wheel_map(), 0)
    assert result.drawing == fit_map(wheel_map()).drawing
    assert not overlays_of(result, ())


def test_walls_far_from_the_conflict_stay_exactly():
    far = {
        name: shapely.transform(shape, lambda points: points * 5 + (21, 0))
        for name, shape in random_map(20, seed=1).items()
    }
    regions = dict(two_wheel_map()) | far | {"link": box(20, 0, 21, 5)}
    result = fit_map(regions, resize=True)
    assert_resized(regions, result)
    assert result.metrics["moved_area"] > 0
    assert all(result.problem.regions[name].bounds == far[name].bounds for name in far)


def test_holes_crossings_pins_areas_and_margins():
    moved = 0
    for seed in range(12):
        rng = random.Random(seed)
        # On a coarse grid, four rectangles often meet in a point.
        boxes = {
            n: box(*(round(24 * v) for v in s.bounds)) for n, s in random_map(24, seed=seed).items()
        }
        names = [name for name, shape in boxes.items() if shape.area]
        gone, pinned, fenced = rng.sample(names, 3)
        regions = {name: boxes[name] for name in names if name != gone}
        pin, fence = boxes[pinned].centroid.coords[0], boxes[fenced].centroid.buffer(0.4).envelope
        margin = rng.choice([0, 0.5])
        result = fit_map(
            regions, resize=True, pins={pinned: pin}, within={fenced: fence}, margin=margin
        )
        assert_resized(regions, result)
        assert result.pos[pinned] == pin
        assert shapely.contains_xy(fence, *result.pos[fenced])
        for name in regions.keys() - {pinned, fenced}:
            (x0, y0, x1, y1), (x, y) = result.problem.regions[name].bounds, result.pos[name]
            assert min(x - x0, x1 - x, y - y0, y1 - y) > margin * min(x1 - x0, y1 - y0) / 2
        moved += result.metrics["moved_area"] > 0
    assert moved >= 4


def test_the_same_seed_gives_the_same_file(resized):
    assert fit_map(two_wheel_map(), resize=True).to_json() == resized.to_json()
    assert resized.to_json()["version"] == 3


def test_a_given_graph_needs_only_its_own_edges():
    graph = two_wheel_map().dual()
    graph.remove_edges_from(list(graph.edges("bridge")))
    assert fit_map(two_wheel_map(), graph, resize=True).metrics["moved_area"] == 0
    graph.add_edge("A hub", "B hub")
    result = fit_map(two_wheel_map(), graph, resize=True)
    assert (result.status, result.certificate["kind"]) == ("infeasible", "no-door")
    assert "leave out --resize and use --partial" in result.message


def test_other_maps_are_told_of_bends():
    ell, pair = box(0, 0, 2, 2) - box(1, 1, 2, 2), nx.path_graph(2)
    nx.set_node_attributes(pair, "hub", "region")
    for arguments in (
        {"map": {"ell": ell, "rest": box(1, 1, 2, 2)}},
        {"map": wheel_map(), "graph": pair},
        {"map": wheel_map(), "within": {"hub": box(1, 1, 3, 3) - box(2, 2, 3, 3)}},
    ):
        with pytest.raises(InputError, match="--bends"):
            fit_map(**arguments, resize=True)
        assert fit_map(**arguments, bends=True).drawing
    with pytest.raises(InputError, match="--partial"):
        fit_map(wheel_map(), resize=True, partial=True)


def out_of_time(*_arguments):
    raise OutOfTimeError


def test_a_failure_claims_nothing(monkeypatch):
    # No wall of a row of squares can bring an edge between these pins into a door on the outline.
    stuck = {"a": box(0, 0, 1, 9), "b": box(1, 8, 2, 9)}
    results = [fit_map(stuck, resize=True, pins={"a": (0.9, 1), "b": (1.9, 8.1)})]
    results.append(fit_map(two_wheel_map(), resize=True, time_limit=0))
    monkeypatch.setattr(search, "mended", out_of_time)
    results.append(fit_map(two_wheel_map(), resize=True))
    for result in results:
        assert (result.status, result.problem.original) == ("unknown", None)
        assert "leave out --resize and use --bends" in result.message
    assert results[-1].problem.regions == two_wheel_map()


def test_time_that_ends_while_improving_keeps_the_fitting(monkeypatch):
    def late(layout, start, clearance, deadline):
        return descent.retracted(layout, start, clearance, deadline.after(0))

    monkeypatch.setattr(search, "retracted", late)
    monkeypatch.setattr(search.Search, "_put_back", out_of_time)
    assert_resized(two_wheel_map(), fit_map(two_wheel_map(), resize=True))


def test_the_command_writes_the_new_map_and_shows_the_old_walls(tmp_path, resized):
    given, new, tex, page = (tmp_path / n for n in ("a.geojson", "b.geojson", "c.tex", "d.html"))
    given.write_text(json.dumps(two_wheel_map().__geo_interface__))
    words = ["fit", given, "--resize", "--save-map", new, "-o", tex, "-o", page]
    assert CliRunner().invoke(main, list(map(str, words))).exit_code == 0
    assert read_map(new) == resized.problem.regions
    assert fit_map(new).status == "feasible"
    (walls,) = overlays_of(resized, ())
    old, now = (
        shapely.union_all([shape.boundary for shape in regions.values()])
        for regions in (two_wheel_map(), resized.problem.regions)
    )
    assert shapely.union_all(walls.shapes).equals(old - now)
    assert "old wall" in tex.read_text()
    assert walls.colour in page.read_text()


def test_pinning_keeps_the_new_walls(resized):
    pinning = Pinning(resized, None, None)
    refuted = pinning.answer({"A top": (0.1, 4.9), "A right": (4.9, 1.1)})
    assert (refuted.status, refuted.problem.original) == ("infeasible", None)
    again = pinning.answer({})
    assert again.problem.original == two_wheel_map()
    assert again.metrics["moved_area"] == resized.metrics["moved_area"]
