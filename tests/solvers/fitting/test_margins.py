"""Vertices keep their margin, as measured with Shapely."""

import random

import networkx as nx
import pytest
import shapely
from shapely import box

import graphfit
from graphfit import InputError, Result, check, fit_map, two_wheel_map, wheel_map
from graphfit.api.exploring.pinning import Pinning
from graphfit.geometry.shrinking import largest_circle, shrunk
from graphfit.plot.maps.scene.overlays import overlays_of

CORRIDOR = {"hall": box(0, 4, 40, 6)} | {i: box(4 * i, 6, 4 * i + 4, 10) for i in range(10)}
DUMBBELL = box(0, 0, 4, 4) | box(4, 1.8, 8, 2.2) | box(8, 0.5, 11, 3.5)


def least_margin(result, but=()):
    shares = []
    for node in result.pos.keys() - set(but):
        point = shapely.Point(result.pos[node])
        part = next(p for p in result.problem.area_of(node).polygons if p.contains(point))
        radius = shapely.maximum_inscribed_circle(part, 1e-3).length
        shares.append(part.boundary.distance(point) / radius)
    return min(shares)


@pytest.mark.parametrize("option", ["bends", "partial"])
def test_a_corridor_is_not_jammed(option):
    assert least_margin(fit_map(CORRIDOR, **{option: True})) < 0.3
    result = fit_map(CORRIDOR, margin=0.5, **{option: True})
    assert least_margin(result) >= 0.5
    loaded = Result.from_json(result.to_json())
    assert check(loaded)
    assert not overlays_of(loaded, ())
    assert result.to_json()["version"] < 3


def test_a_refutation_names_the_margin_if_it_may_rest_on_it():
    result = fit_map(CORRIDOR, margin=0.5)
    assert result.status == "infeasible"
    assert result.message.startswith("with a margin of 0.5, no straight-line")
    text = " ".join(step.text for step in graphfit.proof_steps(result))
    assert "margin of 0.5" in text
    assert "given" not in text
    assert "margin" not in fit_map(CORRIDOR, nx.Graph([(0, 5)]), margin=0.5).message


def test_pins_and_areas_go_before_the_margin():
    areas = {"top": box(0, 4, 2, 5), "left": box(0, 0, 0.2, 4)}
    result = fit_map(wheel_map(4), bends=True, margin=0.5, pins={"hub": (1.1, 2)}, within=areas)
    assert result.pos["hub"] == (1.1, 2)
    assert all(shapely.contains_xy(area, *result.pos[node]) for node, area in areas.items())
    assert least_margin(result, but=["hub", "left"]) >= 0.5
    assert [note.split(": ")[-1] for note in result.notes] == ["'hub'", "'left'"]
    (fences,) = overlays_of(Result.from_json(result.to_json()), ())
    assert sorted(shape.bounds for shape in fences.shapes) == sorted(
        a.bounds for a in areas.values()
    )


def test_a_split_region_and_a_small_part_can_be_used():
    regions = {"bell": DUMBBELL, "two": box(11, 1, 12, 3) | box(20, 0, 30, 10)}
    result = fit_map(regions, nx.Graph([("bell", "two")]), margin=0.6)
    assert len(result.problem.within["bell"].polygons) == 2
    assert result.pos["two"][0] < 12
    assert least_margin(result) >= 0.6


@pytest.mark.parametrize("kind", ["lemma 3", "lemma 4"])
def test_clusters_keep_it_but_make_room_for_a_pin(kind):
    graph = graphfit.random_clustered_graph(two_wheel_map(), 8, kind=kind)
    assert least_margin(fit_map(two_wheel_map(), graph, margin=0.3)) >= 0.3
    node = next(node for node, region in graph.nodes(data="region") if region == "A hub")
    result = fit_map(two_wheel_map(), graph, margin=0.3, bends=True, pins={node: (1.2, 2.5)})
    assert least_margin(result, but=[n for n in graph if n.startswith("A hub")]) >= 0.3
    assert least_margin(result) >= 0.1
    assert result.notes[-1].endswith("leaves room for it: 'A hub'")


def test_a_vertex_can_be_dropped_within_the_margin_and_leaves_it_again():
    pinning = Pinning(fit_map(wheel_map(2), bends=True, margin=0.5), None, None)
    assert pinning.answer({"hub": (1.1, 1.5)}).pos["hub"] == (1.1, 1.5)
    assert least_margin(pinning.answer({})) >= 0.5


@pytest.mark.parametrize("seed", range(12))
def test_shrinking_keeps_the_depth_and_little_more(seed):
    rng = random.Random(seed)
    points = shapely.MultiPoint([(rng.random(), rng.random()) for _ in range(25)])
    polygon = shapely.concave_hull(points, rng.choice([0.2, 1]))
    centre, radius = largest_circle(polygon)
    depth = rng.choice([0.1, 0.5, 0.9]) * radius
    inner = shrunk(polygon, depth, centre)
    assert polygon.contains(inner)
    assert polygon.boundary.distance(inner) >= depth
    assert inner.covers(polygon.buffer(-1.08 * depth))


@pytest.mark.parametrize("margin", [1, -0.1, float("nan"), True, "0.5"])
def test_a_margin_out_of_range_is_refused(margin):
    with pytest.raises(InputError, match="from 0 to below 1"):
        fit_map(wheel_map(), margin=margin)
