"""Gadgets and vertex ranges on regions and states of any shape."""

import random
from fractions import Fraction

import pytest
import shapely
from fitting_cases import hook_map, transformed
from shapely import Polygon, box

from graphfit import Gadget, InputError, check, fit_map, vertex_ranges, wheel_gadget
from graphfit.geometry.areas import Area
from graphfit.reductions.gadgets.confinements import Confinement

ELBOW = {
    "L": Polygon([(0, 0), (6, 0), (6, 2), (2, 2), (2, 6), (0, 6)]),
    "east": box(6, 0, 9, 4),
    "north": box(0, 6, 4, 9),
}
TEE = {
    "T": box(0, 4, 9, 5) | box(4, 0, 5, 4),
    "west": box(-3, 1, 0, 8),
    "east": box(9, 1, 12, 8),
    "south": box(1, -3, 8, 0),
}
SQUARE = {"a": (0, 0, 1, 1)}


@pytest.mark.parametrize("matrix", [(1, 0, 0, 1, 0, 0), (3, -4, 4, 3, 1, 0), (-1, 0, 0, 0.5, 0, 0)])
def test_an_elbow_passes_a_signal_however_it_is_turned(matrix):
    ahead = transformed({"east": box(6, 0, 9, 2), "north": box(0, 6, 2, 9)}, matrix)
    aside = transformed({"east": box(6, 3.5, 9, 4), "north": box(3.5, 6, 4, 9)}, matrix)
    states = {n: {"ahead": {n: ahead[n]}, "aside": {n: aside[n]}} for n in ahead}
    verification = Gadget(transformed(ELBOW, matrix), states, lambda *s: "ahead" in s).verify()
    assert [claim.fits for claim in verification.claims] == [True, True, True, False]
    assert all(check(result) for claim in verification.claims for result in claim.results)


def test_exhaustive_states_of_any_shape():
    def verified(*areas):
        states = {"T": {k: {"T": area} for k, area in enumerate(areas)}}
        return Gadget(TEE, states, fits={}, exhaustive=["T"]).verify()

    middle = box(3, 4, 6, 5) | box(4, 3, 5, 4)
    assert verified(middle).claims[0].result.status == "infeasible"
    above = Polygon([(3, 5), (3, 3), (6, 5)])
    assert verified(above, Polygon([(3, 3), (6, 3), (6, 5)]))
    [failure] = verified(above, (3, 3, 4.25, 5)).failures
    spot = shapely.Point(failure.result.pos["T"])
    assert check(failure.result) and not above.intersects(spot) and spot.x > 4.25


def test_states_that_only_touch_along_a_slanted_line_share_no_fitting():
    lower, upper = Polygon([(0, 0), (3, 0), (3, 1)]), Polygon([(0, 0), (3, 1), (0, 1)])
    states = {"p": {"low": {"a": lower}}, "q": {"high": {"a": upper}}}
    assert Gadget(SQUARE, states, fits=False).verify()
    states = {"p": {"low": {"a": lower}, "high": {"a": upper}}}
    assert Gadget(SQUARE, states, exhaustive=["p"]).verify()


def test_a_gap_thinner_than_rounding_is_not_overlooked():
    # The double nearest to 1/3 is below it, so a sliver lies between the two states.
    lower, upper = Polygon([(0, 0), (1, 0), (1, 1 / 3)]), Polygon([(0, 0), (3, 1), (0, 3)])
    states = {"p": {"low": {"a": lower}, "high": {"a": upper}}}
    [failure] = Gadget(SQUARE, states, exhaustive=["p"]).verify().failures
    x, y = map(Fraction, failure.result.drawing.nodes[0].centre)
    assert x * Fraction(1 / 3) < y < x / 3


@pytest.mark.parametrize("seed", range(10))
def test_a_cover_has_every_point_also_beside_rounded_corners(seed):
    rng = random.Random(seed)
    region = Area(box(0, 0, 1, 1))
    first, second = (
        Area(Polygon([(rng.random(), 0), (1, rng.random()), (0, 0.5 + rng.random() / 2)]))
        for _ in range(2)
    )
    meetings = shapely.get_coordinates(first.shape.boundary & second.shape.boundary).tolist()
    points = [
        tuple(Fraction(v) + Fraction(rng.randint(-99, 99), 10**18) for v in corner)
        for corner in meetings * 40
    ]
    kept = 0
    for place in (Confinement(region, [first, second]), Confinement(region, [first], [second])):
        cover, inside = place.cover(), list(filter(place.holds, points))
        assert all(map(cover.holds, inside)) and place.holds(place.sample())
        assert cover.shape.area == pytest.approx(place.core().shape.area, abs=1e-6)
        kept += len(inside)
    assert kept


def test_rectangles_may_be_given_as_polygons_and_only_they_take_fillers():
    wheel = wheel_gadget()
    shapes = Gadget(dict(wheel.map), wheel.states, exhaustive=wheel.exhaustive)
    assert shapes.with_fillers().map == wheel.with_fillers().map
    with pytest.raises(InputError, match="'L' is not one"):
        Gadget(ELBOW).with_fillers()


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (({"a": Polygon([(0, 0), (1, 1), (1, 0), (0, 1)])},), "region 'a'.*not valid"),
        (({"a": shapely.Point(0, 0)},), "expected a polygon"),
        ((ELBOW | {"x": box(1, 1, 3, 3)},), "overlap"),
        ((ELBOW, {"p": {"s": {"L": box(2, 2, 6, 6)}}}), "not in a region of that name"),
        ((ELBOW, {"p": {"s": {"L": Polygon()}}}), "state 's' of port 'p'.*empty"),
    ],
)
def test_bad_polygons_are_refused(arguments, words):
    with pytest.raises(InputError, match=words):
        Gadget(*arguments)


RING = {
    "ring": box(0, 0, 6, 6) - box(2, 2, 4, 4),
    "core": box(2, 2, 3, 4),
    "pair": box(6, 0, 8, 3) | box(9, 0, 10, 1),
}


@pytest.mark.parametrize(
    ("regions", "node", "within"),
    [
        (ELBOW, "L", {"east": Polygon([(6, 1), (9, 3), (9, 4), (7, 2), (6, 4)])}),
        (transformed(TEE, (3, -4, 4, 3, 0, 0)), "west", {}),
        (RING, "ring", {"ring": Polygon([(0, 0), (7, 1), (1, 7)])}),
        (RING, "pair", {}),
    ],
)
def test_ranges_on_any_polygons_agree_with_pinning(regions, node, within):
    ranges = vertex_ranges(regions, nodes=[node], within=within, depth=6)
    reached, possible = ranges.reached[node], ranges.possible[node]
    assert 0.3 * possible.area < reached.area <= possible.area < regions[node].area
    rng, room = random.Random(0), regions[node] & within.get(node, regions[node])
    x0, y0, x1, y1 = room.bounds
    points = (shapely.Point(rng.uniform(x0, x1), rng.uniform(y0, y1)) for _ in range(50))
    for point in filter(room.contains, points):
        fits = fit_map(regions, pins={node: point}, within=within, shrink=False).status
        assert reached.contains(point) <= (fits == "feasible") <= possible.contains(point)


def test_a_map_without_a_fitting_has_empty_ranges(tmp_path):
    ranges = vertex_ranges(hook_map())
    assert all(shape.is_empty for shape in (*ranges.possible.values(), *ranges.reached.values()))
    ranges.save(tmp_path / "ranges.svg")
