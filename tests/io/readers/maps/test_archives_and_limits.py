"""Links within a KMZ archive, and maps that are refused before they fill the time or the memory."""

import gzip
import json
import lzma
import shutil
import zipfile

import geopandas
import pytest
import shapely
from shapely import box

import graphfit
from graphfit import InputError, InputNote, read_map
from graphfit.io import mending_notes
from graphfit.io.readers.maps import corner_tables, kml, map_texts
from graphfit.io.text.limits import LIMITS


def mark(name, x):
    ring = f"<LinearRing><coordinates>{x},0 {x + 1},0 {x + 1},1 {x},1</coordinates></LinearRing>"
    polygon = f"<Polygon><outerBoundaryIs>{ring}</outerBoundaryIs></Polygon>"
    return f"<Placemark><name>{name}</name>{polygon}</Placemark>"


def link(href):
    return f"<NetworkLink><name>{href[-5]}</name><Link><href>{href}</href></Link></NetworkLink>"


def kmz(path, members):
    with zipfile.ZipFile(path, "w") as archive:
        for name, body in members.items():
            archive.writestr(name, f"<kml><Document>{body}</Document></kml>")
    return path


@pytest.mark.parametrize("name", ["m.kmz", "m.zip", "download"])
def test_links_within_an_archive_are_followed_once(tmp_path, name):
    members = {
        "doc.kml": link("layers/my%20a.kml") + link(".\\Layers\\b.kml"),
        "layers/my a.kml": mark("A", 0) + link("../doc.kml") + link("c.kml"),
        "layers/b.kml": mark("B", 2) + link("b.kml"),
        "layers/c.kml": mark("C", 1),
    }
    assert list(read_map(path := kmz(tmp_path / name, members))) == ["A", "C", "B"]
    assert list(read_map(path, layer="b")) == ["B"]


def test_a_file_beside_the_archive_is_never_read(tmp_path, refusal):
    (beside := tmp_path / "b.kml").write_text(f"<kml>{mark('B', 1)}</kml>")
    links = link("../b.kml") + link("b.kml") + link(str(beside))
    with pytest.warns(InputNote, match="skipped 3 network links"):
        assert list(read_map(kmz(tmp_path / "m.kmz", {"doc.kml": mark("A", 0) + links}))) == ["A"]
    assert "only 3 network links" in refusal(read_map, kmz(tmp_path / "m.kmz", {"doc.kml": links}))


@pytest.mark.parametrize(
    ("text", "things", "module", "parser"),
    [
        (f"<kml>{mark('A', 0).replace('0,0 ', '0,0 ' * 50)}</kml>", "corners", kml, "_ring"),
        (f"<kml>{mark('A', 0) * 21}</kml>", "regions", kml, "parse_xml"),
        (json.dumps([[1, 2]] * 50), "corners", map_texts, "parse_json"),
        (json.dumps([{"type": "Feature"}] * 21), "regions", map_texts, "parse_json"),
        (f"POLYGON (({'1 2, ' * 50}1 2))", "corners", map_texts, "geometry_layer"),
        ("x,y\n" + "1,2\n" * 21, "corners", corner_tables, "find_table"),
    ],
)
def test_a_text_past_a_limit_is_not_parsed(
    file, refusal, monkeypatch, text, things, module, parser
):
    monkeypatch.setitem(LIMITS, things, 20)
    monkeypatch.setattr(module, parser, None)
    assert f"more than 20 {things}" in refusal(read_map, file("m.txt", text))


def test_a_pile_of_regions_is_refused_without_overlaying_all_pairs(file, refusal, monkeypatch):
    arc = [[i, i % 2] for i in range(2000)] + [[1999, 50], [0, 50], [0, 0]]
    copies = {"type": "GeometryCollection", "geometries": [{"type": "Polygon", "arcs": [[0]]}] * 99}
    path = file("m.json", json.dumps({"type": "Topology", "objects": {"o": copies}, "arcs": [arc]}))
    monkeypatch.setattr(mending_notes, "Map", None)
    for options in ({}, {"overlaps": "smaller"}):
        assert "at least 99 regions overlap" in refusal(read_map, path, **options)


def test_the_floors_of_a_tower_are_named_and_the_advice_works():
    rooms = [
        {"name": f"{floor}.{x}", "floor": floor, "geometry": shapely.to_wkt(box(x, 0, x + 1, 1))}
        for floor in range(40)
        for x in range(20)
    ]
    with pytest.raises(InputError, match=r"at least 40 regions overlap.*--where floor=0"):
        graphfit.fit_map(rooms)
    assert len(graphfit.fit_map(rooms, where={"floor": "0"}).problem.map) == 20


@pytest.mark.parametrize("name", ["folder", "download"])
def test_a_shapefile_is_found_in_a_folder_and_in_an_archive_without_an_ending(tmp_path, name):
    frame = geopandas.GeoDataFrame({"name": ["A"]}, geometry=[box(0, 0, 1, 1)], crs=3857)
    frame.to_file(tmp_path / "folder", driver="ESRI Shapefile")
    shutil.move(
        shutil.make_archive(tmp_path / "m", "zip", tmp_path / "folder"), tmp_path / "download"
    )
    assert list(read_map(tmp_path / name)) == ["A"]


@pytest.mark.parametrize(("name", "packing"), [("m.gml.gz", gzip), ("m.fgb.xz", lzma)])
def test_a_compressed_file_of_gdal_is_read(tmp_path, name, packing):
    frame = geopandas.GeoDataFrame({"name": ["A"]}, geometry=[box(0, 0, 1, 1)], crs=3857)
    frame.to_file(plain := tmp_path / name[:5])
    (tmp_path / name).write_bytes(packing.compress(plain.read_bytes()))
    assert list(read_map(tmp_path / name)) == ["A"]
