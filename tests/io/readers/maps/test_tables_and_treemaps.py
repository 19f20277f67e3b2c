"""Maps as treemap tools, R and databases write them."""

import json

import pandas as pd
import pytest
import shapely
from map_reading import as_map
from shapely import box

from graphfit import InputError, InputNote, read_map

TILES = {"a": (0, 0, 4, 6), "b": (4, 0, 10, 3), "c": (4, 3, 7, 6), "d": (7, 3, 10, 6)}


def bounds(regions):
    return {name: shape.bounds for name, shape in regions.items()}


def records(fields):
    has_sizes = fields[2] in ("dx", "Width", "w")
    return [
        {"name": name}
        | dict(zip(fields, (a, b, c - a * has_sizes, d - b * has_sizes), strict=True))
        for name, (a, b, c, d) in TILES.items()
    ]


@pytest.mark.parametrize(
    "fields",
    ["x y dx dy", "x0 y0 x1 y1", "X Y Width Height", "x0 y0 w h", "xmin ymin xmax ymax"],
)
def test_rectangles_are_read_in_every_form(file, fields):
    rows = records(fields.split())
    table = pd.DataFrame(rows)
    by_name = {row["name"]: {k: v for k, v in row.items() if k != "name"} for row in rows}
    for source in (
        file("m.json", json.dumps(rows)),
        file("wrapped.json", json.dumps({"title": "shares", "rects": rows})),
        file("named.json", json.dumps(by_name)),
        file("m.csv", table.to_csv(sep=";")),
        table,
    ):
        assert bounds(as_map(source)) == TILES


def test_a_list_of_four_numbers_is_a_rectangle_unless_it_is_a_corner():
    assert list(bounds(as_map([list(tile) for tile in TILES.values()])).values()) == [
        *TILES.values()
    ]
    for height in (0, 100):
        ring = [[x, y, height, 50] for x, y in ((0, 0), (2, 0), (2, 2), (0, 2))]
        assert bounds(as_map(ring)) == {0: (0, 0, 2, 2)}
    with pytest.raises(InputError, match="may be x, y, width and height"):
        as_map([[0, 0, 2, 2], [2, 0, 2, 2], [0, 2, 2, 2], [2, 2, 2, 2]])
    with pytest.raises(InputError, match=r"feature 3: .* x0 < x1"):
        as_map([[0, 0, 2, 2], [2, 0, 4, 2], [4, 2, 0, 4]])


def test_a_sum_that_misses_by_rounding_still_makes_a_border():
    assert 0.1 + 0.2 != 0.3 and 0.3 + 0.6 != 0.9
    sides = ((0.1, 0.2), (0.3, 0.6), (0.9, 0.1))
    regions = as_map([{"x": x, "y": 0, "dx": dx, "dy": 1} for x, dx in sides])
    assert list(regions.dual().edges) == [(0, 1), (1, 2)]
    assert regions.mending is None


def test_a_hierarchy_gives_its_leaves_or_a_level(file):
    def node(name, *sides, children=()):
        own = dict(zip(("x0", "y0", "x1", "y1"), sides, strict=True))
        return {"data": {"name": name}, **own, "children": list(children)}

    a, b, c, d = (node(name, *sides) for name, sides in TILES.items())
    root = node("all", 0, 0, 10, 6, children=[a, node("east", 4, 0, 10, 6, children=[b, c, d])])
    path = file("m.json", json.dumps(root))
    with pytest.warns(InputNote, match="--where depth=1"):
        assert bounds(read_map(path)) == TILES
    assert list(read_map(path, where={"depth": 1})) == ["a", "east"]
    assert list(read_map(path, where={"parent": "east"})) == ["b", "c", "d"]


def test_corners_that_repeat_their_polygons_size_stay_corners(file):
    rows = "".join(f"a,{x},{y},2,2\n" for x, y in ((0, 0), (2, 0), (0, 2)))
    assert read_map(file("m.csv", "name,x,y,width,height\n" + rows))["a"].area == 2


RINGS = [
    ("ash", 1, box(0, 0, 2, 2)),
    ("birch", 1, box(2, 0, 6, 4)),
    ("birch", 2, box(3, 1, 4, 2)),
    ("birch", 3, box(7, 0, 8, 1)),
]


@pytest.mark.parametrize("closed", [True, False])
@pytest.mark.parametrize(
    "header", ["long,lat,order,piece,id", "X,Y,vertex_index,vertex_part,fid", "X,Y,order,L1,L2"]
)
def test_a_table_of_corners_has_a_region_for_each_id(file, header, closed):
    corners = [
        (x, y, piece, name)
        for name, piece, ring in RINGS
        for x, y in ring.exterior.coords[: 4 + closed]
    ]
    rows = [f"{x},{y},{n},{piece},{name}\n" for n, (x, y, piece, name) in enumerate(corners)]
    regions = read_map(file("m.csv", header + "\n" + "".join(rows[::2] + rows[1::2])))
    assert {name: shape.area for name, shape in regions.items()} == {"ash": 4, "birch": 16}
    assert len(regions["birch"].geoms) == 2


def test_ids_of_corners_make_no_regions(file):
    regions = read_map(file("m.csv", "id,x,y\n1,0,0\n2,2,0\n3,2,2\n4,0,2\n1,0,0\n"))
    assert bounds(regions) == {0: (0, 0, 2, 2)}


def test_a_floor_is_chosen_before_corners_become_rooms(file):
    rows = [
        f"hall,{level},{x},{y}\n"
        for level in (1, 2)
        for x, y in box(0, 0, level, 1).exterior.coords
    ]
    path = file("m.csv", "name,floor,x,y\n" + "".join(rows))
    assert bounds(read_map(path, where={"floor": 2})) == {"hall": (0, 0, 2, 1)}


SPELLINGS = {
    "wkb": lambda shape: shape.wkb_hex,
    "big endian": lambda shape: shapely.to_wkb(shape, hex=True, byte_order=0),
    "bytea": lambda shape: "\\x" + shape.wkb_hex.lower(),
    "heights": lambda shape: shapely.to_wkb(shapely.force_3d(shape), hex=True, flavor="iso"),
    "geojson": shapely.to_geojson,
    "wkt": lambda shape: shape.wkt,
}


@pytest.mark.parametrize("column", ["geom", "st_asbinary"])
@pytest.mark.parametrize("spelt", SPELLINGS.values(), ids=SPELLINGS)
def test_a_database_exports_geometries_in_any_column(file, column, spelt):
    rows = [{"gid": 7, "name": name, column: spelt(box(*tile))} for name, tile in TILES.items()]
    assert bounds(read_map(file("m.csv", pd.DataFrame(rows).to_csv(index=False)))) == TILES


def test_extended_wkb_has_its_system_with_or_without_a_header(file, refusal):
    def extended(tile, srid=2056):
        return shapely.to_wkb(shapely.set_srid(box(*tile), srid), hex=True, include_srid=True)

    copied = "".join(f"{name}\t{extended(tile)}\n" for name, tile in TILES.items())
    printed = " name | geom\n------+-----\n" + copied.replace("\t", " | ") + "(4 rows)\n"
    for text in (copied, printed):
        regions = read_map(file("m.txt", text))
        assert (bounds(regions), regions.provenance.crs) == (TILES, "EPSG:2056")
    mixed = file("m.txt", f"{copied}e\t{extended((0, 6, 1, 7), 4326)}\n")
    assert "line 5: the SRID is 4326" in refusal(read_map, mixed)
    assert "line 4: not valid WKB" in refusal(read_map, file("m.txt", copied[:-9]))


def corner_rows(pattern, *, closed):
    corners = {name: box(*sides).exterior.coords[not closed :] for name, sides in TILES.items()}
    return "".join(pattern.format(name, x, y) + "\n" for name in TILES for x, y in corners[name])


@pytest.mark.parametrize("closed", [True, False])
@pytest.mark.parametrize("header", ["county,x,y", "ORIG_FID,POINT_X,POINT_Y", "Room,X (m),Y (m)"])
def test_corners_are_grouped_by_a_column_of_any_name(file, header, closed):
    path = file("m.csv", f"{header}\n{corner_rows('{},{},{}', closed=closed)}")
    with pytest.warns(InputNote, match=f"the column '{header.split(',')[0]}' was read as the"):
        assert bounds(read_map(path)) == TILES


def test_the_named_sides_of_one_outline_are_no_regions(file):
    path = file("m.csv", "side,x,y\ns,0,0\ns,1,-1\ns,2,0\nn,2,2\nn,1,3\nn,0,2\n")
    with pytest.warns(InputNote, match="corners of one outline, without 'side'"):
        assert [shape.area for shape in read_map(path).values()] == [6]


def test_a_row_of_na_ends_a_ring(file):
    with pytest.warns(InputNote, match="2 rings"):
        regions = read_map(file("m.csv", "x,y\n0,0\n2,0\n2,2\nNA,NA\n2,0\n4,0\n2,2\n"))
    assert [shape.area for shape in regions.values()] == [2, 2]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("name,x,y,r\na,0,0,1\nb,4,0,2\nc,4,3,1\n", "have a size, 'r'"),
        (json.dumps([{"x": x, "y": x * x, "dx": 1} for x in range(3)]), "have a size, 'dx'"),
        ("name,lon,lat\nMill,0,0\nQuay,2,2\nFort,2,0\nPark,0,2\n", "seem to be places"),
        ("region,x,y\na,0,0\nb,2,2\nb,2,0\nc,0,2\n", "seem to be places"),
        (
            "county,x,y\na,0,NaN\na,1,0\na,1,1\nb,1,0\nb,2,0\nb,1,1\n",
            "line 2: the coordinate 'NaN'",
        ),
        ("source,target\n1,2\n2,3\n3,1\n", "a graph, not a map"),
        ('name,geometry\na,"list(c(0, 1, 1, 0, 0, 1))"\n', "sf::st_write"),
    ],
)
def test_other_tables_never_become_a_polygon(file, refusal, text, cause):
    assert cause in refusal(read_map, file("m.txt", text))


@pytest.mark.parametrize("field", ["geometry", "WKT", "the_geom", "points"])
def test_records_keep_their_names_beside_any_geometry(file, field):
    forms = {
        "geometry": shapely.geometry.mapping,
        "WKT": shapely.to_wkt,
        "the_geom": lambda shape: shape.wkb_hex,
        "points": lambda shape: shape.exterior.coords[:],
    }
    rows = [{"name": name, field: forms[field](box(*sides))} for name, sides in TILES.items()]
    assert bounds(read_map(file("m.json", json.dumps(rows)))) == TILES


def test_a_plan_may_have_units_depths_and_totals(file):
    text = "Name;X [m];Y [m];Width (m);Depth (m)\na;0;0;4;6\nb;4;0;6;2,5\nTotal;4;0;10;8,5\n"
    with pytest.warns(InputNote, match="row of totals"):
        assert bounds(read_map(file("m.csv", text))) == {"a": (0, 0, 4, 6), "b": (4, 0, 10, 2.5)}
