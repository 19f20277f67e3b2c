import math
import random
import re

import pytest
import shapely
from damaged_maps import rectangles
from map_reading import as_map
from shapely import Polygon, affinity, box

from graphfit.errors import InputError, InputNote
from graphfit.geometry.areas import Area
from graphfit.geometry.maps.junctions import join_junctions
from graphfit.geometry.maps.map import Map

# A clean map must be read without a word, so a test has to expect each note.
pytestmark = pytest.mark.filterwarnings("error::graphfit.errors.InputNote")

SPIKY = {"far": [(5, 5), (6, 5), (7, 5), (6, 5), (6, 6)]}


def polygons(rings):
    return [Polygon(ring) for ring in rings]


def advised(message):
    value = re.search(r"--snap (\S+)", str(message))[1]
    return value if value == "auto" else float(value)


@pytest.mark.parametrize(
    "right",
    [
        box(0.1 + 0.2, 0, 1, 1),
        box(0.300001, 0, 1, 1),
        box(0.3005, 0.4, 1, 2),
        Polygon([(0.3, 0), (1, 0), (1, 1), (0.3, 1), (0.3001, 0.5)]),
        Polygon([(0.3, 0), (1, 0), (1, 1), (0.3, 1), (0.3, 0.6), (0.3001, 0.5), (0.3, 0.4)]),
    ],
    ids=["rounding", "strip", "offset", "lens", "split door"],
)
@pytest.mark.parametrize("angle", [0, 30])
def test_a_tiny_gap_is_noted_and_the_advice_mends_it(right, angle):
    if angle and right.bounds[0] == 0.1 + 0.2:
        right = affinity.translate(right, 1e-15)
    shapes = [affinity.rotate(s, angle, origin=(0, 0)) for s in (box(0, 0, 0.3, 1), right)]
    with pytest.warns(InputNote) as notes:
        as_map(shapes)
    assert "tiny gap" in str(notes[-1].message)
    with pytest.warns(InputNote, match="snapping moved"):
        mended = as_map(shapes, snap=advised(notes[-1].message))
    union = shapely.union_all(list(mended.values()))
    assert list(mended.dual().edges) == [(0, 1)]
    assert (union.geom_type, len(union.interiors)) == ("Polygon", 0)


@pytest.mark.parametrize("seed", range(6))
def test_snapping_a_shaken_map_restores_its_borders(seed):
    rng = random.Random(seed)
    exact = polygons(rectangles(rng, 30))
    shaken = [
        Polygon([(x + rng.uniform(-1e-5, 1e-5), y + rng.uniform(-1e-5, 1e-5)) for x, y in ring])
        for ring in (shape.exterior.coords[:-1] for shape in exact)
    ]
    with pytest.raises(InputError, match=r"overlap.*--snap") as caught:
        as_map(shaken, strict=True)
    with pytest.warns(InputNote, match="mended the map"):
        mended = as_map(shaken, strict=True, snap=advised(caught.value))
    assert set(mended.doors) == set(as_map(exact).doors)
    assert max(shapely.hausdorff_distance(exact, list(mended.values()))) < 1e-4


@pytest.mark.parametrize(
    "shapes",
    [
        [box(0, 0, 1, 1), box(1, 0, 1 + 1e-9, 1), box(1 + 1e-9, 0, 2, 1)],
        [
            box(0, 0, 9999, 9999),
            *(box(x, 0, x + 1, 9999) for x in (9999, 10000)),
            box(10001, 0, 20000, 9999),
        ],
        [box(0, 0, 1, 1), box(1, 1 - 1e-9, 2, 2)],
        [box(0, 0, 1, 1), box(1, 1, 2, 2), box(-1, 0, 0, 1)],
        [box(0, 0, 1, 1), box(1.1, 0, 2, 1), box(-1, 0, 0, 1)],
        [Polygon([(0, 0), (9, 3), (0, 9)]), Polygon([(0, 0), (3, -5), (3, 1)])],
    ],
    ids=["thin", "two thin", "short border", "corner", "wide gap", "slanted T"],
)
def test_an_exact_map_gives_no_note(shapes):
    assert as_map(shapes) == Map(enumerate(shapes))


def test_a_rotated_map_only_notes_its_joined_corners():
    exact = polygons(rectangles(random.Random(1), 60))
    with pytest.warns(InputNote, match="joined .* corners") as notes:
        turned = as_map([affinity.rotate(shape, 20, origin=(0, 0)) for shape in exact])
    assert (len(notes), set(turned.doors)) == (1, set(as_map(exact).doors))


def test_snapping_an_exact_map_says_that_nothing_moved():
    with pytest.warns(InputNote, match="moved no border"):
        as_map(rectangles(random.Random(1), 9), snap=1e-6)


@pytest.mark.parametrize(
    ("shapes", "snap", "cause"),
    [
        ([box(0, 0, 2, 1), box(1.75, 0, 3, 1)], 0.01, r"width of 0\.2[45].*more than the snap"),
        *(([box(0, 0, 1, 1)], snap, "distance above 0") for snap in (0, -1, True, float("nan"))),
    ],
)
def test_snapping_does_no_harm(shapes, snap, cause):
    with pytest.raises(InputError, match=cause):
        as_map(shapes, snap=snap, strict=True)


def borders(regions):
    return {frozenset(pair) for pair in regions.major_borders()}


@pytest.mark.parametrize("scale", [1e-6, 1, 1e7])
def test_where_no_regions_touch_the_advice_gives_the_doors_of_a_plan(scale):
    rooms = [box(x, y, x + 3.85, y + 3.85) for x in (0, 4, 8) for y in (0, 4)]
    rooms += [box(0, 8, 11.85, 9), box(40, 0, 41, 1)]
    rooms = [affinity.scale(room, scale, scale, origin=(0, 0)) for room in rooms]
    with pytest.warns(InputNote, match="no regions touch") as notes:
        assert not as_map(rooms).doors
    with pytest.warns(InputNote, match="gained 10 borders"):
        plan = as_map(rooms, snap=advised(notes[0].message))
    walls = [(0, 1), (2, 3), (4, 5), (0, 2), (2, 4), (1, 3), (3, 5), (1, 6), (3, 6), (5, 6)]
    assert borders(plan) == set(map(frozenset, walls))


@pytest.mark.parametrize("other", [box(1, 1, 2, 2), box(9, 0, 10, 1)], ids=["corner", "far"])
def test_no_snap_is_advised_where_none_would_help(other):
    with pytest.warns(InputNote, match="no regions touch") as notes:
        as_map([box(0, 0, 1, 1), other])
    assert "--snap" not in str(notes[0].message)


@pytest.mark.parametrize("snap", [0.01, 2, 1000])
def test_no_distance_removes_a_region_or_an_exact_border(snap):
    exact = {
        "a": box(0, 0, 10, 10),
        "b": box(10, 0, 20, 9.999),
        "c": box(10, 9.999, 20, 20),
        "thin": box(-0.001, 0, 0, 10),
        "d": box(-10, 0, -0.001, 10),
        "islet": box(3, -0.3, 3.1, -0.2),
    }
    with pytest.warns(InputNote, match="gained"):
        mended = as_map(exact | {"e": box(19.3, 0, 30, 8)}, snap=snap)
    assert borders(mended) >= borders(Map(exact)) | {frozenset("be")}
    assert all(mended[name].area > shape.area / 2 for name, shape in exact.items())
    assert mended.mending["borders_lost"] == []


@pytest.mark.parametrize(
    "water",
    [
        box(49, -1, 51, 101),
        box(49, 10, 51, 90),
        Polygon([(20, -1), (49.95, 50), (20, 101), (80, 101), (50.05, 50), (80, -1)]),
    ],
    ids=["river", "lake", "strait"],
)
def test_water_stays_water(water):
    shores = {"west": box(0, 0, 50, 100) - water, "east": box(50, 0, 100, 100) - water}
    with pytest.warns(InputNote, match="mended"):
        mended = as_map(shores | {"far": box(-50, 0, 1e-6, 100)})
    assert mended["east"].equals(shores["east"])
    assert mended["west"].area == pytest.approx(shores["west"].area)
    assert borders(mended) == borders(Map(shores)) | {frozenset(("west", "far"))}


@pytest.mark.parametrize(
    ("small", "kept"),
    [(box(8, 0, 12, 4), (16, 92, 8, 100)), (box(1, 1, 3, 3), (4, 96, 4, 96))],
    ids=["half", "inside"],
)
def test_a_large_overlap_is_the_users_to_settle(small, kept):
    shapes = {"big": box(0, 0, 10, 10), "small": small}
    with pytest.raises(InputError, match=r"'small' and 'big' overlap.*--overlaps"):
        as_map(shapes, snap="auto")
    with pytest.raises(InputError, match=r"without --strict.*--overlaps smaller"):
        as_map(shapes, strict=True)
    with pytest.warns(InputNote, match="mended"):
        maps = [as_map(shapes, overlaps=keeper) for keeper in ("smaller", "larger")]
    assert tuple(regions[name].area for regions in maps for name in ("small", "big")) == kept


def test_a_quarter_is_not_yet_ambiguous():
    with pytest.warns(InputNote, match="mended"):
        mended = as_map([box(0, 0, 10, 10), box(9, 0, 13, 4)])
    assert mended[0].area + mended[1].area == 112


def test_regions_that_are_the_same_share_their_area():
    with pytest.warns(InputNote, match="no region vanishes"):
        mended = as_map([box(0, 0, 8, 1)] * 3, overlaps="larger")
    assert sorted(shape.area for shape in mended.values()) == [2, 2, 4]


def test_an_exclave_without_a_hole_for_it_stays():
    state = shapely.MultiPolygon([box(10, 0, 20, 10), box(4, 4, 5, 5)])
    with pytest.warns(InputNote, match="mended"):
        mended = as_map({"host": box(0, 0, 10, 10), "state": state})
    assert (mended["host"].area, mended["state"].area) == (99, 101)


@pytest.mark.parametrize(
    "ring", [[(1, 0.4), (1, 0.6)], [(1, 0.5)], [(0.9, 0.1), (1.0, 0.4), (1.1, 0.7), (0.9, 0.1)]]
)
def test_a_region_without_area_gets_a_small_one(ring):
    with pytest.warns(InputNote, match="small area to 'town'"):
        mended = as_map({"a": box(0, 0, 1, 1), "b": box(1, 0, 2, 1), "town": ring} | SPIKY)
    assert 1e-4 < mended["town"].area < 0.01
    assert borders(mended) == set(map(frozenset, [("a", "b"), ("a", "town"), ("b", "town")]))


def test_a_valid_map_is_not_spoilt_by_joining_its_corners():
    # Both sides of a needle pass within rounding of the neighbour's corner.
    tip = 1, 1 / 3
    needle = Polygon([(0, 0), (3, 1), (3, 2), (2.9, 2), (2.9, 1), (1.5, math.nextafter(0.5, 1))])
    shapes = {"needle": needle, "wedge": Polygon([tip, (1, -1), (2, -1)])}
    with pytest.raises(InputError, match="not valid"):
        join_junctions([Area(shape) for shape in shapes.values()])
    assert all(Map(shapes)[name].equals(shape) for name, shape in shapes.items())


@pytest.mark.parametrize("options", [{"snap": "yes"}, {"overlaps": "first"}])
def test_unknown_options_are_refused(options):
    with pytest.raises(InputError, match=f"--{next(iter(options))}"):
        as_map(Map({"a": box(0, 0, 1, 1)}), **options)


@pytest.mark.parametrize("hole", ["EMPTY", "(0.5 0.5)", "(0.5 0.5,0.5 0.5)", "(0.5 0.5,0.6 0.6)"])
def test_a_hole_in_wkt_may_be_next_to_nothing(hole):
    with pytest.warns(InputNote, match="mended"):
        mended = as_map([f"POLYGON ((0 0, 1.001 0, 1 1, 0 1, 0 0), {hole})", box(1, 0, 2, 1)])
    assert (mended.major_borders(), len(mended[0].interiors)) == ([(0, 1)], 0)
