"""TopoJSON, KML, and the names of regions."""

import json
import zipfile

import networkx as nx
import pytest
from map_reading import as_map
from shapely import box

from graphfit import InputError, InputNote, fit_map, load, read_map, read_polygon

ARCS = [[[1, 0], [1, 1]], [[1, 1], [0, 1], [0, 0], [1, 0]], [[1, 0], [2, 0], [2, 1], [1, 1]]]
STEPS = [[[1, 0], [0, 1]], [[1, 1], [-1, 0], [0, -1], [1, 0]], [[1, 0], [1, 0], [0, 1], [-1, 0]]]
LEFT = {"type": "Polygon", "id": "a", "arcs": [[0, 1]]}
RIGHT = {"type": "MultiPolygon", "id": "b", "arcs": [[[2.0, -1]]]}
BOTH = {"type": "Polygon", "id": "both", "arcs": [[1, 2]]}


def topology(*geometries, arcs=ARCS, objects=(), **members):
    parts = {"type": "GeometryCollection", "geometries": geometries}
    objects = {**dict(objects), "parts": parts}
    return json.dumps({"type": "Topology", "objects": objects, "arcs": arcs, **members})


def test_topojson_plain_and_quantised(file):
    plain = read_map(file("m.json", topology(LEFT, RIGHT)))
    assert plain["a"].equals(box(0, 0, 1, 1)) and plain["b"].equals(box(1, 0, 2, 1))
    transform = {"scale": [0.5, 2], "translate": [10, 20]}
    scaled = read_map(file("m.topojson", topology(LEFT, RIGHT, arcs=STEPS, transform=transform)))
    assert scaled["b"].equals(box(10.5, 20, 11, 22))
    assert scaled.major_borders() == [("a", "b")]


def test_the_object_with_most_polygons_is_the_default(file, refusal):
    towns = {"type": "GeometryCollection", "geometries": [{"type": "Point"}] * 3}
    path = file("m.json", topology(LEFT, RIGHT, objects={"towns": towns, "nation": BOTH}))
    with pytest.warns(InputNote, match="layer 'parts'.*--layer"):
        assert list(read_map(path)) == ["a", "b"]
    assert read_polygon(path, layer="nation").equals(box(0, 0, 2, 1))
    assert len(fit_map(path, layer="nation").pos) == 1
    assert "the layers are" in refusal(read_map, path, layer="lakes")


def test_topojson_without_geometry_is_noted(file):
    path = file("m.json", topology(LEFT, {"type": None}, {"type": "LineString", "arcs": [0]}))
    with pytest.warns(InputNote, match=r"no geometry \(1\), linestring \(1\)"):
        assert list(read_map(path)) == ["a"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (topology(LEFT | {"arcs": [[0, 3]]}), "feature 1: there is no arc 3"),
        (topology(LEFT | {"arcs": [[0, 1.5]]}), "no arc 1.5"),
        (topology(LEFT | {"arcs": [0, 1]}), "list of arcs"),
        (topology(LEFT, arcs=[ARCS[0], []]), "arc 1"),
        (topology(LEFT, arcs=[ARCS[0], [[1, None]]]), "not a number"),
        (topology(LEFT, transform={"scale": [1, 1]}), "translate"),
        (topology(7), "TopoJSON geometries"),
        ('{"type": "Topology"}', "objects"),
        ("<kml><Placemark><Polygon>", "cut off"),
        ("<graphml/>", "expected <kml>"),
    ],
    ids=range(10),
)
def test_refusals(file, refusal, text, cause):
    assert cause in refusal(read_map, file("m.txt", text))


def ring(kind, shape):
    corners = "\n".join(f"{x}, {y},0" for x, y in shape.exterior.coords)
    return f"<{kind}><LinearRing><coordinates>{corners}</coordinates></LinearRing></{kind}>"


def folder(name, code, *rings):
    data = f'<ExtendedData><Data name="code"><value>{code}</value></Data></ExtendedData>'
    polygon = f"<MultiGeometry><Polygon>{''.join(rings)}</Polygon></MultiGeometry>"
    mark = f"<Placemark><name>{name}</name>{data}{polygon}</Placemark>"
    return f"<Folder><name>in {code}</name>{mark}</Folder>"


def test_kml_and_kmz(file, tmp_path, refusal):
    host, enclave = box(0, 0, 3, 3), box(1, 1, 2, 2)
    first = folder(
        "R &amp; D", "07", ring("innerBoundaryIs", enclave), ring("outerBoundaryIs", host)
    )
    second = folder("Zürich", "08", ring("outerBoundaryIs", enclave))
    text = f'<kml xmlns="http://www.opengis.net/kml/2.2"><Document>{first}{second}</Document></kml>'
    with zipfile.ZipFile(tmp_path / "m.kmz", "w") as archive:
        archive.writestr("doc.kml", text)
    for path in (file("m.kml", text), tmp_path / "m.kmz"):
        found = read_map(path)
        assert (found.major_borders(), found.geographic) == ([("R & D", "Zürich")], True)
        assert found["R & D"].equals(host - enclave)
        assert list(read_map(path, name_field="code", layer="in 08")) == ["08"]
    assert "longitude,latitude" in refusal(read_map, file("m.kml", text.replace("3.0,", "x,")))
    assert "damaged" in refusal(read_map, file("m.kmz", "no archive"))


def row(*properties, ids=(None,) * 3):
    return [
        {"type": "Feature", "id": key, "properties": given, "geometry": box(x, 0, x + 1, 1)}
        for x, (key, given) in enumerate(zip(ids, properties, strict=True))
    ]


CLAYS = {"name": "Clay"}, {"name": "Lee"}, {"name": "Clay"}


@pytest.mark.parametrize(
    ("features", "keys", "labels"),
    [
        (row(*CLAYS), [0, 1, 2], "Clay Lee Clay"),
        (row(*CLAYS, ids=("01", "02", "03")), ["01", "02", "03"], "Clay Lee Clay"),
        (row(*CLAYS, ids=(5, 5, 6)), [0, 1, 2], "Clay Lee Clay"),
        (row(*(p | {"ID": 7 + n} for n, p in enumerate(CLAYS))), [7, 8, 9], "Clay Lee Clay"),
        (row({"name": "Clay"}, {"name": " "}, {}), [0, 1, 2], "Clay 1 2"),
        (row({}, {}, {}, ids="aab"), [0, 1, 2], "a a b"),
        (row(*({"code": n * 2, "nom": n} for n in "xyz")), [0, 1, 2], "x y z"),
        (row(*({"NAME_0": "Land", "NAME_1": n} for n in "xyz"), ids="abc"), list("abc"), "x y z"),
        (row(*({"colour": n} for n in "xyz")), [0, 1, 2], "0 1 2"),
    ],
    ids=range(9),
)
def test_keys_tell_regions_apart_and_labels_keep_their_names(tmp_path, features, keys, labels):
    with pytest.warns(InputNote, match="numbered from 0|by their ids"):
        result = fit_map(features)
    result.save(tmp_path / "r.json")
    for problem in (result.problem, load(tmp_path / "r.json").problem):
        assert list(problem.map) == keys
        assert " ".join(map(problem.graph.label, keys)) == labels
        assert " ".join(map(problem.map.label, keys)) == labels


def test_a_label_finds_its_region_unless_it_repeats(file):
    with pytest.warns(InputNote):
        regions = as_map(row(*CLAYS))
    assert fit_map(regions, nx.Graph([("Lee", 2)])).problem.region_of == {"Lee": 1, 2: 2}
    with pytest.raises(InputError, match=r"2 regions have that name.*0, 2"):
        fit_map(regions, nx.Graph([("Lee", "Clay")]))
    assert [text.get_text() for text in regions.plot().texts] == ["Clay", "Lee", "Clay"]


def test_a_polygon_with_a_repeated_name_is_picked_by_its_key(file, refusal):
    features = [f | {"geometry": f["geometry"].wkt} for f in row(*CLAYS, ids="abc")]
    path = file("m.json", json.dumps(features))
    assert "by its key: 'a', 'c'" in refusal(read_polygon, path, feature="Clay")
    assert read_polygon(path, feature="c").equals(box(2, 0, 3, 1))
    assert read_polygon(path, feature="lee").equals(box(1, 0, 2, 1))
