import copy
import json
import math
import random
from fractions import Fraction

import numpy as np
import pytest
import shapely
from map_reading import as_area, as_map, as_outline
from shapely import affinity, box

from graphfit.errors import InputError, InputNote
from graphfit.geometry.areas import Area
from graphfit.geometry.maps.map import Map
from graphfit.io.maps import looks_geographic, read_map, read_polygon
from graphfit.io.text.limits import LIMITS

LEFT, RIGHT = box(0, 0, 1.5, 1), box(1.5, 0, 3, 1)
CLEAN = Map({"007": LEFT, "NA": RIGHT})
CORNERS = [[0, 0], [1.5, 0], [1.5, 1], [0, 1]]
FRAME = box(0, 0, 9, 9) - box(1, 1, 2, 2)


def feature(geometry, **properties):
    if isinstance(geometry, list):
        geometry = {"type": "Polygon", "coordinates": geometry}
    geometry = getattr(geometry, "__geo_interface__", geometry)
    return {"type": "Feature", "properties": properties, "geometry": geometry}


def collection(*features, **members):
    return json.dumps({"type": "FeatureCollection", "features": features, **members})


def with_left(geometry):
    return collection(feature(geometry, name="007"), feature(RIGHT, name="NA"))


@pytest.mark.parametrize(
    "text",
    [
        with_left([CORNERS]),
        with_left([CORNERS[::-1]]),
        with_left([[corner for corner in CORNERS for _ in range(2)]]),
        with_left([[[0, 0, 5], [1.5, 0, None], [1.5, 1], [0, 1, 2, 3]]]),
        with_left([[CORNERS]]),
        with_left(shapely.GeometryCollection([LEFT])),
        collection(feature(LEFT, NAME="007"), feature(RIGHT, **{"Name ": "NA"})),
        f"{json.dumps(feature(LEFT, name='007'))}\n{json.dumps(feature(RIGHT, name='NA'))}\n",
        json.dumps({"007": CORNERS, "NA": RIGHT.wkt}),
        f"007\tpolygon z ((0 0 1, 1.5 0 1,\n 1.5 1 1, 0 1 1))\n\nNA\t{RIGHT.wkt}",
        f"{LEFT.wkt};007\n{RIGHT.wkt};NA\n",
        f'WKT,Name\n"{LEFT.wkt}",007\n"{RIGHT.wkt}",NA\n',
        "name;X;Y\n007;0;0\n007;1,5;0\n007;1,5;1\n007;0;1\nNA;1,5;0\nNA;3;0\nNA;3;1\nNA;1,5;1\n",
    ],
    ids=range(13),
)
def test_ordinary_spellings_give_the_same_map(file, text):
    found = read_map(file("map.txt", text))
    assert list(found) == list(CLEAN)
    assert all(found[name].equals(CLEAN[name]) for name in CLEAN)
    assert list(found.dual().edges) == [("007", "NA")]


@pytest.mark.parametrize(
    "text",
    [
        "0 0\n1.5 0\n\n1.5 1\n0 1\n",
        "0,0\n1.5, 0\n1.5,1\n0,1\n0,0\n",
        "# corners\n0;0\n1,5;0\n1,5;1\n0;1",
        "0 0\n1,5 0\n1,5 1\n0 1",
        "0,0 1.5,0 1.5,1 0,1\n",
        "Y\tid\tX\n0\ta\t0\n0\tb\t1.5\n1\tc\t1.5\n1\td\t0\n",
        "(0, 0),\n(1.5, 0),\n(1.5, 1),\n(0, 1)\n",
        "[(0, 0), (1.5, 0), (1.5, 1), (0, 1),]",
        json.dumps(CORNERS, indent=1),
        json.dumps([{"x": x, "y": y} for x, y in CORNERS]),
        json.dumps(feature(LEFT)),
        json.dumps(LEFT.__geo_interface__),
        f"SRID=3857;{LEFT.wkt}",
    ],
    ids=range(13),
)
def test_ordinary_spellings_give_the_same_polygon(file, text):
    assert read_polygon(file("polygon (1).txt", text)).equals(LEFT)


@pytest.mark.parametrize(
    ("text", "said", "shape"),
    [
        ("My plot\n0 0\n1.5 0\n1.5 1\n0 1\n", "above the first corner", LEFT),
        ("0 0\n1 0\n1.5 0\n\n1.5 1\n1 1\n0 1\n", "empty lines", LEFT),
        ("0 0 7\n1.5 0 7\n1.5 1 7\n0 1 7\n", "x, y and z", LEFT),
        ("1 0 0\n2 1.5 0\n3 1.5 1\n4 0 1\n", "names of the corners", LEFT),
        ("0 0\n9 0\n9 9\n0 9\n0 0\n1 1\n2 1\n2 2\n1 2\n", "hole", FRAME),
        (
            json.dumps([list(r.coords) for r in shapely.get_rings(FRAME)[::-1]]),
            "by position",
            FRAME,
        ),
        (collection(feature(shapely.Point(0, 0)), feature(None), feature(LEFT)), "point", LEFT),
    ],
    ids=range(7),
)
def test_what_is_interpreted_is_noted(file, text, said, shape):
    with pytest.warns(InputNote, match=said):
        assert read_polygon(file("p.txt", text)).equals(shape)


def test_random_polygons_round_trip(file):
    rng = random.Random(1)
    for _ in range(40):
        shape = affinity.scale(land(rng), *[10.0 ** rng.randint(-8, 8)] * 2, origin=(0, 0))
        rows = [(repr(x), repr(y)) for x, y in shape.exterior.coords]
        texts = [
            shapely.to_geojson(shape),
            f"POLYGON(({','.join(map(' '.join, rows))}))",
            "\n".join(map(rng.choice(" ,;\t").join, rows)),
            "\n".join(map(";".join, rows)).replace(".", ","),
        ]
        assert all(Area(read_polygon(file("p", text))) == Area(shape) for text in texts)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (with_left([[[0, 0], [1, math.nan], [1, 1]]]), "feature 1 ('007'): the coordinate nan"),
        (with_left([[[0, 0], [1, math.inf], [1, 1]]]), "not a finite number"),
        (with_left([[[0, 0], [1, None], [1, 1]]]), "None is not a number"),
        (with_left([[[0, 0], [2**53 + 1, 0], [1, 1]]]), "no double can carry"),
        (with_left(LEFT)[:-9], "cut off"),
        (collection(feature(shapely.Point(0, 0))), "no polygon, only: point"),
        (collection(), "no polygon"),
        (f'{{"a": "{LEFT.wkt}", "a": "{RIGHT.wkt}"}}', "two members named 'a'"),
        ('{"nodes": [], "links": []}', "right order"),
        ("POLYGON ((0 0, 9007199254740993 0, 1 1))", "no double can carry"),
        ("POLYGON ((0 0, 1 NaN, 1 1))", "finite"),
        ("POLYGON ((0 0, 1 0, 1 1", "cut off"),
        (f"{LEFT.wkt}\nPOLY", "line 2"),
        ("POLYGON ((0 0, 1 x, 1 1))", "not valid WKT"),
        ("GEOMETRYCOLLECTION (" * 9999, "nesting"),
        ("[" * 9999, "nesting"),
        ("0 0\n1 0\n1 nan\n", "line 3"),
        ("0 o\n1 0\n1 1\n0 1\n", "line 1"),
        ("0 0\n1 0\n1 1\n0", "line 4"),
    ],
    ids=range(19),
)
def test_refusals(file, refusal, text, cause):
    assert cause in refusal(read_map, file("map.txt", text))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (with_left([[[0, 0], [1, 1], [0, 0]]]), "region '007': the polygon is not valid: too few"),
        (with_left([[[0, 0], [1, 1], [1, 0], [0, 1]]]), "region '007': the polygon is not valid"),
        (with_left(box(0, 0, 1.6, 1)), "regions '007' and 'NA' overlap"),
        (collection(feature(LEFT, name=7), feature(RIGHT, name="7")), "two regions are named"),
        (collection(feature(LEFT, name="a"), feature(RIGHT)), "feature 2 has no 'name'"),
        ("0 0\n2 2\n2 0\n0 2\n", "not valid"),
    ],
    ids=range(6),
)
def test_what_only_a_strict_reader_refuses(file, refusal, text, cause):
    path = file("map.txt", text)
    assert cause in refusal(read_map, path, strict=True)
    with pytest.warns(InputNote):
        assert len(read_map(path)) == max(1, text.count('"Feature"'))


@pytest.mark.parametrize("things", ["corners", "regions"])
def test_limits(file, refusal, monkeypatch, things):
    monkeypatch.setitem(LIMITS, things, {"corners": 7, "regions": 1}[things])
    assert f"{things}, which is the limit" in refusal(read_map, file("m.json", with_left(LEFT)))


def test_name_fields(file, refusal):
    text = collection(feature(LEFT, code=7), feature(RIGHT, code=1.25)).replace("1.25", "1.10")
    path = file("m.geojson", text)
    assert list(read_map(path, name_field="code")) == [7, "1.10"]
    with pytest.warns(InputNote, match="numbered from 0.*'code'.*--name-field"):
        assert list(read_map(path)) == [0, 1]
    assert "have 'code'" in refusal(read_map, path, name_field="state")


def test_picking_a_feature(file, refusal):
    path = file("m.geojson", collection(feature(LEFT, name="Texas"), feature(RIGHT, name=7)))
    assert read_polygon(path, feature="texas").equals(LEFT)
    assert read_polygon(path, feature="7").equals(RIGHT)
    assert as_area(CLEAN, feature="NA") == Area(RIGHT)
    assert "--feature" in refusal(read_polygon, path)
    assert "did you mean 'Texas'" in refusal(read_polygon, path, feature="Texs")


def test_python_objects_keep_their_keys_and_are_not_changed():
    source = {(0, 1): CORNERS, 2.5: RIGHT.__geo_interface__, "type": "POLYGON ((5 5, 6 5, 6 6))"}
    before = copy.deepcopy(source)
    assert list(as_map(source)) == list(before)
    assert source == before
    assert list(as_map([np.array(CORNERS), RIGHT])) == [0, 1]
    assert as_map([("007", Area(LEFT)), ("NA", RIGHT)]) == CLEAN
    assert as_map(CLEAN) is CLEAN
    assert as_map(CLEAN.__geo_interface__) == CLEAN
    assert as_map(CLEAN, geographic=True).geographic
    assert not CLEAN.geographic
    for polygon in (LEFT, LEFT.wkt, LEFT.exterior, CORNERS, np.array(CORNERS), Area(LEFT)):
        assert as_area(polygon).shape.equals(LEFT)


@pytest.mark.parametrize(
    "x", [2**53 + 1, np.int64(2**53 + 1), 10**400, Fraction(1, 3), True], ids=range(5)
)
def test_coordinates_are_not_rounded(x):
    with pytest.raises(InputError, match="coordinate"):
        as_area([(0, 0), (x, 0), (0, 1)])
    assert as_area([(0, 0), (2**60, 0), (0, 1)]).shape.bounds[2] == 2**60


@pytest.mark.parametrize("source", [None, 3, [1, 2], {"a": 3}, [[]], b"x", {"a": (0, 0, 1)}])
def test_what_is_no_map_is_refused(source):
    with pytest.raises(InputError):
        as_map(source)


def land(rng, x=-100, y=40):
    radii = [rng.uniform(2, 3) for _ in range(60)]
    turn = math.tau / len(radii)
    corners = [
        (x + r * math.cos(i * turn), y + r * math.sin(i * turn)) for i, r in enumerate(radii)
    ]
    return shapely.Polygon(corners)


def test_only_land_looks_geographic():
    rng = random.Random(1)
    assert as_outline(land(rng)).geographic
    assert not as_outline(land(rng), geographic=False).geographic
    boxes = [box(x, y, x + rng.random(), y + rng.random()) for x in range(9) for y in range(40, 49)]
    sites = shapely.MultiPoint([(rng.uniform(20, 30), rng.uniform(40, 50)) for _ in range(50)])
    abstract = [
        boxes,
        [affinity.rotate(shape, 17, origin=(0, 40)) for shape in boxes],
        list(shapely.voronoi_polygons(sites).geoms),
        [shapely.Point(50, 50).buffer(9) - shapely.Point(55, 50).buffer(7)],
        [land(rng, 3, 3)],
        [land(rng, 500, 40)],
    ]
    assert [looks_geographic(map(Area, shapes)) for shapes in abstract] == [False] * 6


@pytest.mark.parametrize(
    ("name", "expected"),
    [("urn:ogc:def:crs:OGC:1.3:CRS84", True), ("EPSG:4269", True), ("EPSG::3857", False)],
)
def test_a_declared_system_decides(file, name, expected):
    shape = LEFT if expected else land(random.Random(1))
    path = file("m.json", collection(feature(shape), crs={"properties": {"name": name}}))
    assert read_map(path).geographic == as_outline(path).geographic == expected
    assert read_map(path, geographic=not expected).geographic != expected
