import random
import re

import pytest
import shapely
from shapely import Polygon, affinity, box

from graphfit.errors import InputError, InputNote
from graphfit.geometry.maps.map import Map
from graphfit.io.maps import as_map


def rectangles(rng, count):
    pieces = [(0.0, 0.0, 100.0, 100.0)]
    while len(pieces) < count:
        x0, y0, x1, y1 = pieces.pop(0)
        share = rng.uniform(0.2, 0.8)
        if x1 - x0 > y1 - y0:
            cut = x0 + share * (x1 - x0)
            pieces += [(x0, y0, cut, y1), (cut, y0, x1, y1)]
        else:
            cut = y0 + share * (y1 - y0)
            pieces += [(x0, y0, x1, cut), (x0, cut, x1, y1)]
    return [box(*piece) for piece in pieces]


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
    exact = rectangles(rng, 30)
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
    exact = rectangles(random.Random(1), 60)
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
