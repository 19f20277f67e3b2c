import struct
import sys
import zipfile

import numpy as np
import pytest
from map_reading import as_area, as_map
from shapely import MultiPolygon, Point, box

from graphfit.errors import InputNote
from graphfit.io.maps import read_map, read_polygon

NAMES = ["Zürich", "007"]
SHAPES = [box(8, 47, 9, 48), box(9, 47, 10, 48)]


@pytest.fixture
def frame():
    geopandas = pytest.importorskip("geopandas")
    pytest.importorskip("pyogrio")
    return geopandas.GeoDataFrame({"NAME": NAMES, "code": [7.0, 8.0]}, geometry=SHAPES, crs=4326)


def test_without_the_extra_the_message_names_it(file, refusal, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyogrio", None)
    assert "extra gis" in refusal(read_map, file("m.gpkg", b"SQLite format 3\x00"))


@pytest.mark.parametrize("name", ["m.shp", "m.gpkg", "m.zip"])
def test_other_content_never_reaches_gdal(file, refusal, name):
    message = refusal(read_map, file(name, "<OGRVRTDataSource/>"))
    assert "this is not" in message or "damaged" in message


def test_frames_and_series(frame):
    before = frame.copy()
    assert (list(as_map(frame)), as_map(frame).geographic) == (NAMES, True)
    assert list(map(str, as_map(frame, name_field="code"))) == ["7", "8"]
    assert list(as_map(frame.geometry)) == [0, 1]
    assert list(as_map(frame.set_index("NAME").geometry)) == NAMES
    assert list(as_map(frame.set_index("NAME").geometry.astype(object))) == NAMES
    assert not as_map(frame.set_crs(3857, allow_override=True)).geographic
    assert as_area(frame, feature="007").shape.equals(SHAPES[1])
    assert as_area(frame.iloc[1:]).shape.equals(SHAPES[1])
    assert frame.equals(before)


@pytest.mark.parametrize("name", ["m.shp", "m.gpkg"])
def test_files_and_their_truncations(frame, tmp_path, refusal, name):
    path = tmp_path / name
    frame.to_file(path)
    found = read_map(path)
    assert (list(found.dual().edges), found.geographic) == ([tuple(NAMES)], True)
    assert read_polygon(path, feature="007").equals(SHAPES[1])
    path.write_bytes(path.read_bytes()[: path.stat().st_size * 2 // 3])
    refusal(read_map, path)


def test_zipped_shapefile_with_undeclared_utf8(frame, tmp_path):
    frame.to_file(tmp_path / "m.shp")
    with zipfile.ZipFile(tmp_path / "m.zip", "w") as archive:
        for ending in ("shp", "shx", "dbf", "prj"):
            archive.write(tmp_path / f"m.{ending}", f"folder/m.{ending}")
    assert list(read_map(tmp_path / "m.zip")) == NAMES


def test_shapefile_in_a_code_page(frame, tmp_path):
    frame.assign(NAME=["Київ", "Львів"]).to_file(tmp_path / "m.shp", encoding="cp1251")
    (tmp_path / "m.cpg").unlink()
    with pytest.warns(InputNote, match="--map-encoding"):
        read_map(tmp_path / "m.shp")
    assert list(read_map(tmp_path / "m.shp", encoding="cp1251")) == ["Київ", "Львів"]


def test_layers(frame, tmp_path, refusal):
    path = tmp_path / "m.gpkg"
    frame.set_geometry([Point(0, 0), Point(1, 1)], crs=4326).to_file(path, layer="towns")
    frame.to_file(path, layer="cantons")
    frame.iloc[:1].to_file(path, layer="one")
    with pytest.warns(InputNote, match="layer 'cantons'.*--layer"):
        assert len(read_map(path)) == 2
    assert len(read_map(path, layer="one")) == 1
    assert "the layers are" in refusal(read_map, path, layer="lakes")


def test_a_layer_of_mixed_polygons_is_preferred_to_points(frame, tmp_path):
    path = tmp_path / "m.gpkg"
    frame.set_geometry([Point(0, 0), Point(1, 1)], crs=4326).to_file(path, layer="towns")
    mixed = frame.set_geometry([SHAPES[0], MultiPolygon(SHAPES[1:])], crs=4326)
    mixed.to_file(path, layer="cantons", promote_to_multi=False)
    with pytest.warns(InputNote, match="layer 'cantons'"):
        assert list(read_map(path)) == NAMES


@pytest.mark.parametrize("name", ["new!m.gpkg", "new!m.shp", "a;b.gpkg", "now!/m.shp"])
def test_signs_in_a_path_are_not_syntax(frame, tmp_path, monkeypatch, name):
    monkeypatch.chdir(tmp_path)
    path = tmp_path / name
    frame.to_file(f"right{path.suffix}")
    frame.iloc[:1].to_file(f"m{path.suffix}")
    path.parent.mkdir(exist_ok=True)
    for part in list(tmp_path.glob("right.*")):
        part.rename(path.with_suffix(part.suffix))
    assert list(read_map(path)) == NAMES


def test_a_geopackage_is_refused_before_solving_without_the_extra(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyogrio", None)
    assert "extra gis" in cli("fit", "absent.geojson", "-o", "r.gpkg").stderr


@pytest.mark.parametrize("wrapping", [b"", struct.pack("<BII", 1, 6, 1)], ids=["one", "multi"])
def test_a_ring_of_one_corner_does_not_cost_its_region(tmp_path, wrapping):
    pyogrio = pytest.importorskip("pyogrio")
    outline = SHAPES[0].wkb[9:]
    blob = wrapping + struct.pack("<BII", 1, 3, 2) + outline + struct.pack("<Idd", 1, 8.5, 47.5)
    blobs, path = np.array([blob, SHAPES[1].wkb], dtype=object), str(tmp_path / "m.gpkg")
    names = [np.array(NAMES, dtype=object)]
    pyogrio.raw.write(path, blobs, names, ["name"], geometry_type="Unknown", crs="EPSG:4326")
    with pytest.warns(InputNote, match="mended"):
        assert read_map(path)[NAMES[0]].equals(SHAPES[0])
