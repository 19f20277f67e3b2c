"""Seeded mutations of each format: the outcome is a result, or an error that names the file."""

import io
import json
import random
import re
import warnings
import zipfile

import pytest
import shapely
from shapely import box
from sweeps import SWEEP

from graphfit import InputError, read_graph, read_map

SHAPES = {"a": box(0, 0, 4, 6) - box(1, 1, 2, 2), "b": box(4, 0, 10, 3) | box(11, 0, 12, 1.5)}
TILES = [{"name": n, "x": x, "y": 0, "dx": 2.5, "dy": 3} for n, x in (("a", 0), ("b", 2.5))]
RING = "<LinearRing><coordinates>{0},0,0 {1},0,0 {1},2,0 {0},0,0</coordinates></LinearRing>".format
MARK = (
    '<Placemark id="p{0}"><name>n{0}</name><ExtendedData><Data name="k"><value>1</value></Data>'
    "</ExtendedData><Polygon><outerBoundaryIs>{1}</outerBoundaryIs></Polygon></Placemark>"
).format
KML = f"<kml><Folder><name>f</name>{MARK(1, RING(0, 2))}{MARK(2, RING(2, 4))}</Folder></kml>"
LINKING = "<kml><NetworkLink><name>l</name><Link><href>in/a.kml</href></Link></NetworkLink></kml>"


def collection(*pairs):
    features = [
        {"type": "Feature", "id": n, "properties": own, "geometry": shapely.geometry.mapping(shape)}
        for n, (own, shape) in enumerate(pairs)
    ]
    crs = {"type": "name", "properties": {"name": "EPSG:3857"}}
    return json.dumps({"type": "FeatureCollection", "crs": crs, "features": features})


def table(header, cell):
    return header + "".join(f"\n{name},{cell(shape)}" for name, shape in SHAPES.items()) + "\n"


def archive(**members):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as packed:
        for name, text in members.items():
            packed.writestr(zipfile.ZipInfo(name), text)
    return content.getvalue()


GEOJSON = collection(*(({"name": {"en": n}, "level": 1}, s) for n, s in SHAPES.items()))
TOPOLOGY = {
    "type": "Topology",
    "transform": {"scale": [0.5, 2], "translate": [1, 1]},
    "arcs": [[[1, 0], [0, 1]], [[1, 1], [-1, 0], [1, -1]], [[1, 0], [1, 0], [-1, 1]]],
    "objects": {
        "o": {
            "type": "GeometryCollection",
            "geometries": [
                {"type": "Polygon", "arcs": [[0, 1]], "id": "a"},
                {"type": "MultiPolygon", "arcs": [[[2, -1]]], "id": "b"},
                {"type": "LineString", "arcs": [0]},
            ],
        }
    },
}
CORNERS = [
    (name, *corner)
    for name, x in (("a", 0), ("b", 2))
    for corner in box(x, 0, x + 2, 1.5).exterior.coords
]
MAPS = {
    "m.geojson": GEOJSON,
    "m.geojsonl": "\n".join(map(json.dumps, json.loads(GEOJSON)["features"])),
    "m.topojson": json.dumps(TOPOLOGY),
    "m.kml": KML,
    "m.kmz": archive(**{"doc.kml": LINKING, "in/a.kml": KML}),
    "m.zip": archive(**{"m.geojson": GEOJSON}),
    "tiles.json": json.dumps(TILES),
    "nested.json": json.dumps(TILES[0] | {"dx": 5, "data": {"name": "top"}, "children": TILES}),
    "named.json": '{"a": [0, 0, 1, 1], "b": [[1, 0], [2, 0], [1, 1]]}',
    "rows.json": "[[0, 0, 1, 1], [1, 0, 2, 1], [2, 0, 3, 2]]",
    "points.json": json.dumps([{"x": x, "y": x * x, "z": 1} for x in range(4)]),
    "records.json": json.dumps([{"name": n, "geom": s.wkt} for n, s in SHAPES.items()]),
    "m.wkt": "".join(f"{name} SRID=4326;{shape.wkt}\n" for name, shape in SHAPES.items()),
    "wkt.csv": table("name,wkt", lambda shape: f'"{shape.wkt}"'),
    "wkb.csv": table("name,geom", lambda shape: shape.wkb_hex),
    "tiles.csv": "name,x,y,width,height\na,0,0,4,6\nb,4,0,6,2.5\n",
    "r.csv": "id,long,lat,order,piece\n"
    + "".join(f"{name},{x},{y},{n},1\n" for n, (name, x, y) in enumerate(CORNERS)),
    "county.csv": "county;x;y\n" + "".join(f"{name};{x};{y}\n" for name, x, y in CORNERS),
    "m.txt": "0 0\n4 0\n4 2.5\n0 3\n",
}
LINE = shapely.LineString([(0, 0), (1, 1.5), (2, 0)])
NETWORKS = {
    "matrix.csv": ",a,b,c,Total\na,0,1.5,2,3.5\nb,1,0,,1\nc,3,-,4,7\nTotal,4,1.5,6,11.5\n",
    "square.csv": "a,b,c\n0,1,2\n1,0,0\n3,1,0\n",
    "oblong.csv": ",c,d\na,1,2\nb,3,4\n",
    "trips.csv": "from_id,from_lon,from_lat,to_id,to_lon,to_lat\na,1,2,b,3.5,4\nb,3.5,4,c,5,6\n",
    "weights.csv": "focal,neighbor,weight\n0,1,1.0\n1,0,1.0\n2,2,0.0\n",
    "lines.geojson": collection(({"u": 1, "v": 2}, LINE), ({"name": "p"}, shapely.Point(2, 0))),
    "lines.csv": f'road,wkt\na,"{LINE.wkt}"\nb,"LINESTRING (1 1.5, 1 4)"\n',
}

TOKEN = re.compile(rb'"[^"\n]*"|-?[\d.]+|\w+|\[[^\[\]]*\]|\{[^{}]*\}|<[^<>]*>|.', re.DOTALL)
ODD = b'null true [] {} [[]] [null] "" "x" -1 0 7 1e308 -1e999 1e-320 NaN NA 9007199254740993'
ODD = [*ODD.split(), b"", b"\n", b",", b'"', b"(", b")", b"\xff", b"9" * 400, b'{"a":[1]}']


def mutated(content, rng):
    """One to three slips: a token is replaced, a stretch doubled or cut, or a byte changed."""
    for _ in range(rng.choice((1, 1, 2, 3))):
        spans = [token.span() for token in TOKEN.finditer(content)] or [(0, 0)]
        values = [(a, b) for a, b in spans if b - a > 1 or content[a:b].isalnum()] or spans
        (start, end), other = rng.choice(rng.choice((spans, values, values))), rng.choice(values)
        match rng.randrange(10):
            case 0:
                content = content[:start]
            case 1:
                content = content[:start] + bytes([rng.randrange(256)]) + content[start + 1 :]
            case 2:
                content = content[: other[1]] + content[start:]
            case 3 | 4:
                content = content[:start] + content[slice(*other)] + content[end:]
            case _:
                content = content[:start] + rng.choice(ODD) + content[end:]
    return content


@pytest.mark.parametrize("name", [*MAPS, *NETWORKS])
def test_a_mutated_file_is_read_or_refused(name, file):
    read, content = (read_map, MAPS[name]) if name in MAPS else (read_graph, NETWORKS[name])
    rng, refused = random.Random(name), 0
    with warnings.catch_warnings(action="ignore"):
        sample = (path := file(name, content)).read_bytes()
        assert len(read(path)) > 0
        for _ in range(40 * SWEEP):
            path.write_bytes(content := mutated(sample, rng))
            options = {"dissolve": True} if name in MAPS and rng.random() < 0.2 else {}
            try:
                assert len(read(path, **options)) > 0
            except InputError as error:
                refused += 1
                assert re.match(rf"{re.escape(str(path))}: \S.{{9}}", str(error), re.S), content
            except Exception as error:
                error.add_note(repr(content))
                raise
    assert refused
