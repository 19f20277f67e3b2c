"""The vector formats of GDAL, GeoParquet, and files that are no maps."""

import io
import json
import shutil
import warnings
import zipfile

import geopandas
import pytest
from PIL import Image
from shapely import box

from graphfit import InputNote, read_map

FRAME = geopandas.GeoDataFrame(
    {"name": ["Zürich", "007"]}, geometry=[box(0, 0, 10, 10), box(10, 0, 30, 10)], crs="EPSG:2056"
)


def areas(regions):
    return {name: round(shape.area) for name, shape in regions.items()}


def written(path, frame=FRAME, **options):
    with warnings.catch_warnings(action="ignore"):
        frame.to_file(path, **options)
    return path


@pytest.mark.parametrize(
    ("name", "driver"),
    [
        ("m.fgb", "FlatGeobuf"),
        ("m.gml", "GML"),
        ("m.xml", "GML"),
        ("m.sqlite", "SQLite"),
        ("m.gdb", "OpenFileGDB"),
        ("m.tab", "MapInfo File"),
        ("m.mif", "MapInfo File"),
        ("m.gmt", "OGR_GMT"),
        ("m.jml", "JML"),
        ("m.json", "JSONFG"),
    ],
)
def test_what_gdal_writes_is_read_and_nothing_is_left_beside_it(tmp_path, name, driver):
    path = written(tmp_path / name, driver=driver)
    for schema in tmp_path.glob("*.xsd"):
        schema.unlink()
    before = set(tmp_path.iterdir())
    regions = read_map(path)
    assert areas(regions) == {"Zürich": 100, "007": 200}
    assert set(tmp_path.iterdir()) == before


@pytest.mark.parametrize("name", ["m.gdb", "m.gpkg", "m.geojson"])
def test_any_map_may_be_zipped(tmp_path, name):
    (folder := tmp_path / "data").mkdir()
    written(folder / name)
    regions = read_map(shutil.make_archive(tmp_path / "m", "zip", folder))
    assert areas(regions) == {"Zürich": 100, "007": 200}
    assert "2056" in regions.provenance.crs


def test_the_closed_lines_of_a_cad_drawing_are_rooms(tmp_path):
    path = written(tmp_path / "m.dxf", FRAME.exterior, driver="DXF")
    with pytest.warns(InputNote) as notes:
        assert list(areas(read_map(path)).values()) == [100, 200]
    assert "2 closed lines" in str(notes[0].message)


def test_esri_json(file):
    features = [
        {"attributes": {"name": name}, "geometry": {"rings": [shape.exterior.coords[::-1]]}}
        for name, shape in zip(FRAME.name, FRAME.geometry, strict=True)
    ]
    fields = [{"name": "name", "type": "esriFieldTypeString"}]
    data = {"geometryType": "esriGeometryPolygon", "fields": fields, "features": features}
    assert areas(read_map(file("m.json", json.dumps(data)))) == {"Zürich": 100, "007": 200}


@pytest.mark.parametrize(
    ("writer", "options"),
    [("to_parquet", {}), ("to_parquet", {"geometry_encoding": "geoarrow"}), ("to_feather", {})],
)
def test_geoparquet(tmp_path, refusal, writer, options):
    pytest.importorskip("pyarrow")
    getattr(FRAME, writer)(path := tmp_path / "m.data", **options)
    regions = read_map(path)
    assert (areas(regions), regions.provenance.crs) == ({"Zürich": 100, "007": 200}, "EPSG:2056")
    path.write_bytes(path.read_bytes()[:200])
    assert "cannot be read" in refusal(read_map, path)


def picture(kind):
    Image.new("L", (4, 4)).save(content := io.BytesIO(), kind)
    return content.getvalue()


def workbook():
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr("xl/workbook.xml", "<workbook/>")
    return content.getvalue()


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("m.svg", '<?xml version="1.0"?>\n<!-- plan -->\n<svg width="4"/>', ("SVG", "GeoJSON")),
        ("m.png", picture("png"), ("PNG", "GeoJSON")),
        ("m.tif", picture("tiff"), ("TIFF", "GeoJSON")),
        ("m.xlsx", workbook(), ("Excel", "CSV")),
        ("m.dwg", b"AC1032\0\0\0\0", ("DWG", "DXF")),
        ("m.vrt", "<OGRVRTDataSource/>", ("never fetched", "GeoPackage")),
        ("m.dxf", "<OGRVRTDataSource/>", ("never fetched", "GeoPackage")),
    ],
    ids=range(7),
)
def test_other_files_are_named_with_what_to_make_of_them(file, refusal, name, content, words):
    message = refusal(read_map, file(name, content))
    assert all(word in message for word in words)
