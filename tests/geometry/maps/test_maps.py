import random
from fractions import Fraction
from itertools import combinations

import pytest
import shapely
from shapely import Polygon, box

from graphfit import InputError, Map, random_map, us_states
from graphfit.geometry.areas import Area
from graphfit.geometry.cells import Cell, left_of, point_of, spot_of
from graphfit.geometry.predicates import orientation
from graphfit.geometry.rationals import simplest_between


@pytest.mark.parametrize("regions", [random_map(60, seed=5), us_states()], ids=["boxes", "states"])
def test_doors_are_the_borders_that_shapely_finds(regions):
    for i, j in combinations(range(len(regions)), 2):
        pieces = regions.doors.get((i, j), [])
        length = sum(shapely.LineString(piece[:2]).length for piece in pieces)
        assert length == pytest.approx(
            regions.areas[i].shape.intersection(regions.areas[j].shape).length
        )


def test_random_maps_tile_the_square():
    regions = random_map(80, seed=1)
    assert len(regions) == 80 and shapely.union_all(list(regions.values())).equals(box(0, 0, 1, 1))


def test_holding_agrees_with_shapely_on_and_off_borders():
    shape = Polygon([(0, 0), (8, 0), (8, 8), (4, 5), (0, 8)], [[(2, 1), (6, 1), (4, 3)]])
    area = Map({"a": shape}).areas[0]
    for point in ((x / 2, y / 2) for x in range(-1, 18) for y in range(-1, 18)):
        assert area.holds(point) == shape.contains(shapely.Point(point))


def test_orientation_is_exact_where_doubles_are_not():
    for i in range(40):
        for j in range(40):
            point = 0.5 + i * 2**-53, 0.5 + j * 2**-53
            assert orientation(point, (12.0, 12.0), (24.0, 24.0)) == (j > i) - (j < i)


def test_cells_agree_with_shapely():
    rng = random.Random(1)
    for _ in range(100):
        cell, shape = Cell.of([(0, 0), (6, 0), (6, 6), (0, 6)]), box(0, 0, 6, 6)
        while cell:
            assert Polygon(cell.outline()).area == pytest.approx(shape.area)
            assert shape.contains(shapely.Point(point_of(cell.centre())))
            (x, y), dx, dy = (
                (rng.randint(0, 6), rng.randint(0, 6)),
                rng.randint(-3, 3),
                rng.choice((-1, 2)),
            )
            cell = cell.cut(left_of(spot_of((x, y)), spot_of((x + dx, y + dy))))
            far = [(-dx, -dy), (dx, dy), (-dy, dx)]
            shape = shape.intersection(Polygon([(x + 99 * a, y + 99 * b) for a, b in far]))
        assert shape.area < 1e-9


def test_the_simplest_fraction_is_the_one_that_enumeration_finds():
    fractions = sorted({Fraction(p, q) for q in range(1, 7) for p in range(-9, 10)})
    for low, high in combinations(fractions, 2):
        inside = [f for f in fractions if low <= f <= high]
        assert simplest_between(low, high) == min(inside, key=lambda f: (f.denominator, abs(f)))


@pytest.mark.parametrize(
    ("regions", "words"),
    [
        ({"a": box(0, 0, 2, 2), "b": box(2 - 1e-12, 0, 3, 2)}, "'a' and 'b' overlap near"),
        ({"a": box(0, 0, 9, 9), "b": box(1, 1, 2, 2)}, r"overlap near \(1.5, 1.5\)"),
        ({"a": Polygon([(0, 0), (2, 2), (2, 0), (0, 2)])}, r"'a'.*self-intersection at \(1, 1\)"),
        ({"a": box(0, 0, float("inf"), 1)}, "not a finite number"),
        ({"a": Polygon()}, "empty"),
        ({7: box(0, 0, 1, 1), "7": box(1, 0, 2, 1)}, "two regions are named"),
        ({}, "no regions"),
    ],
)
def test_bad_maps_are_named_with_their_place(regions, words):
    with pytest.raises(InputError, match=words):
        Map(regions)


def test_a_name_matches_however_its_accent_is_composed():
    regions = Map({"Le\u00f3n": box(0, 0, 1, 1)})
    assert regions["Leo\u0301n"].equals(box(0, 0, 1, 1))


def test_empty_holes_and_repeated_corners_are_dropped_but_close_corners_are_not():
    hollow = shapely.from_wkt("POLYGON ((0 0, 1e-200 0, 1 0, 1 0, 1 1, 0 0), EMPTY)")
    regions = Map({"a": hollow, "b": shapely.box(1, 0, 2, 1)})
    assert regions.areas[0].parts == ((((0, 0), (1e-200, 0), (1, 0), (1, 1)),),)
    assert list(regions.dual().edges) == [("a", "b")]


def test_areas_made_together_are_those_made_one_by_one():
    plain = [box(0, 0, 1, 2), box(0, 0, 1, 2, ccw=False), Polygon([(0, 0), (3, 1), (1, 1), (0, 4)])]
    bow_tie, repeated = [(0, 0), (1, 1), (1, 0), (0, 1)], [(0, 0), (1, 0), (1, 0), (0, 1)]
    odd = [Polygon(bow_tie), Polygon(repeated), box(0, 0, 3, 3) - box(1, 1, 2, 2), Polygon(), "a"]
    areas = Area.of_plain([*odd, *plain])
    assert areas[: len(odd)] == [None] * len(odd)
    for area, alone in zip(areas[len(odd) :], map(Area, plain), strict=True):
        assert area.parts == alone.parts and area.sides.tolist() == alone.sides.tolist()
