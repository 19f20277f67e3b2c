"""What results say of their map, and where their files lie in a GIS."""

import json
import math
from pathlib import Path

import networkx as nx
import pytest
import shapely
from map_reading import as_map, as_outline
from shapely import MultiPolygon, Polygon, box

from graphfit import InputError, InputNote, check, fit_map, load, read_map, read_polygon
from graphfit import tree_in_polygon as tree_in

FAULTY = {"a": box(0, 0, 4.001, 4), "b": box(4, 0, 8, 4), "c": box(0, 4, 3, 8)}
BOW_TIE = "POLYGON ((0 0, 20 20, 20 0, 0 20, 0 0))"
SPLIT = {"west": box(176, -18, 180, -16), "east": box(-180, -18, -178, -16)}


def write(name, shapes, **members):
    features = [
        {"type": "Feature", "properties": {"name": n, "code": 7}, "geometry": s.__geo_interface__}
        for n, s in shapes.items()
    ]
    Path(name).write_text(
        json.dumps({"type": "FeatureCollection", "features": features, **members})
    )
    return name


def geometries(path):
    features = json.loads(Path(path).read_text())["features"]
    return [shapely.geometry.shape(feature["geometry"]) for feature in features]


def test_the_command_reports_the_mending_and_saves_the_map(cli):
    run = cli("fit", write("m.geojson", FAULTY), "-o", "r.json", "--save-map", "new.geojson")
    assert (run.exit_code, run.stderr.count("note:")) == (0, 1)
    assert "feasible: on the mended map, fitted" in run.stdout
    result = load("r.json")
    assert check(result)
    mending = result.details["mending"]
    assert mending == result.problem.map.mending
    assert (mending["borders_gained"], mending["borders_lost"]) == ([["a", "b"]], [])
    changed = [name for name, shape in FAULTY.items() if not shape.equals(result.problem.map[name])]
    assert [change["region"] for change in mending["changes"]] == changed
    assert max(change["distance"] for change in mending["changes"]) == pytest.approx(0.001)
    assert read_map("new.geojson", strict=True) == result.problem.map
    assert json.loads(Path("new.geojson").read_text())["features"][0]["properties"]["code"] == 7
    assert "mended" in fit_map(result.problem.map).message


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--strict"], "overlap"),
        (["--snap", "wide"], "neither auto nor a distance"),
        (["--save-map", "m.geojson"], "is an input"),
        (["--save-map", "x.svg"], ".geojson, .gpkg"),
        (["--save-map", "x.geojson", "-o", "x.geojson"], "both"),
    ],
)
def test_refusals_of_the_command(cli, words, cause):
    run = cli("fit", write("m.geojson", FAULTY), *words)
    assert (run.exit_code, cause in run.stderr) == (2, True)


def test_batch_passes_the_options_on(cli):
    write("m.geojson", {"a": box(0, 0, 4, 4), "b": box(2, 0, 5, 4)})
    assert cli("batch", "fit", "m.geojson", "--overlaps", "larger", "-o", "t.json").exit_code == 0
    assert "mended map" in json.loads(Path("t.json").read_text())[0]["message"]
    assert cli("batch", "ortho", "m.geojson", "--strict").exit_code == 2


def test_a_valid_map_leaves_no_trace_in_its_result():
    result = fit_map({"a": box(0, 0, 1, 1), "b": box(1, 0, 2, 1)})
    assert "mended" not in result.message
    assert not {"mending", "crs", "region_labels", "longitudes_from"} & set(result.details)


def test_the_polygon_of_a_tree_is_mended_too(file):
    with pytest.raises(InputError, match=r"self-intersection.*--strict"):
        tree_in(nx.path_graph(3), BOW_TIE, strict=True)
    with pytest.warns(InputNote, match="mended the polygon"):
        result = tree_in(nx.path_graph(3), BOW_TIE, step=2, method="exact")
        assert read_polygon(file("p.wkt", BOW_TIE)).area == result.problem.area.shape.area == 200
    assert result.message.startswith("on the mended polygon")
    assert result.details["mending"]["changes"][0]["causes"] == ["self-intersection"]
    with pytest.raises(InputError, match="no area"):
        tree_in(nx.path_graph(3), "POLYGON ((0 0, 1 1, 2 2, 0 0))")


def test_a_polygon_from_a_mended_map_reports_only_its_own_changes():
    with pytest.warns(InputNote):
        regions = as_map(FAULTY)
        outlines = [as_outline(FAULTY, feature=name, snap="auto") for name in FAULTY]
    outlines += [as_outline(regions, feature=name) for name in FAULTY]
    changed = [not shape.equals(regions[name]) for name, shape in FAULTY.items()]
    assert [bool(outline.provenance.mending) for outline in outlines] == changed * 2
    assert sorted(set(changed)) == [False, True]


def test_a_map_cut_at_180_degrees_is_solved_whole_and_written_back(tmp_path):
    with pytest.warns(InputNote, match="cuts off 1 border.*--geographic|no regions touch"):
        assert not as_map(SPLIT).doors
    with pytest.warns(InputNote, match="antimeridian"):
        result = fit_map(SPLIT, geographic=True, pins={"east": (-179, -17)})
    assert (result.problem.map.bounds(), result.pos["east"]) == ((176, -18, 182, -16), (181, -17))
    result.save(tmp_path / "r.json")
    load(tmp_path / "r.json").save(tmp_path / "r.geojson")
    edge, west, east = geometries(tmp_path / "r.geojson")
    assert SPLIT["west"].contains(west) and east == shapely.Point(-179, -17)
    assert len(edge.geoms) == 2 and MultiPolygon(SPLIT.values()).covers(edge)
    result.problem.map.save(tmp_path / "m.geojson")
    assert shapely.equals(geometries(tmp_path / "m.geojson"), list(SPLIT.values())).all()


def test_a_ring_that_jumps_the_meridian_takes_the_short_way():
    shapes = {"w": box(177, 0, 179, 1), "x": box(179, 0, -179, 1), "e": box(-179, 0, -177, 1)}
    with pytest.warns(InputNote, match="antimeridian"):
        regions = as_map(shapes)
    assert (regions.major_borders(), regions["x"].area) == ([("w", "x"), ("x", "e")], 2)
    assert regions.mending is None


@pytest.mark.parametrize("ring", [box(179, 0, -178, 1), box(-178, 0, 179, 1)], ids=["west", "east"])
def test_a_lone_ring_across_the_meridian_stays_whole(ring):
    with pytest.warns(InputNote, match="moved by 360"):
        shape = as_outline(ring, geographic=True).area.shape
    assert (shape.geom_type, shape.area) == ("Polygon", 3)


@pytest.mark.parametrize("geographic", [None, True])
def test_a_long_side_that_is_meant_stays(geographic):
    for shapes in (
        [box(-100, 0, 100, 10), box(-100, 10, 0, 20)],
        [box(-180, -90, 180, -80), box(-180, -80, -170, 0), box(170, -80, 175, 0)],
    ):
        assert shapely.equals(list(as_map(shapes, geographic=geographic).values()), shapes).all()


def test_the_halves_of_a_region_merge_and_a_tree_fills_them(tmp_path):
    halves = MultiPolygon(SPLIT.values())
    with pytest.warns(InputNote, match="antimeridian"):
        result = tree_in(nx.path_graph(3), halves, geographic=True, step=1, method="exact")
    assert result.problem.area.shape.equals(box(176, -18, 182, -16))
    result.save(tmp_path / "r.geojson")
    assert halves.covers(shapely.GeometryCollection(geometries(tmp_path / "r.geojson")))


def test_a_map_around_the_globe_is_only_cut():
    coast = [(x, -70 + 5 * math.sin(x / 20)) for x in range(-175, 180, 10)]
    shapes = {
        "cap": Polygon(coast),
        "across": box(170, 0, -170, 10),
        "beside": box(-170, 0, -160, 10),
    }
    with pytest.warns(InputNote, match="cut there"):
        regions = as_map(shapes, geographic=True)
    assert regions["across"].equals(box(170, 0, 180, 10) | box(-180, 0, -170, 10))
    assert regions["cap"].area == pytest.approx(360 * 20, rel=0.01)
    assert regions["cap"].geom_type == "Polygon" and regions.mending is None


@pytest.mark.parametrize("ending", ["geojson", "gpkg"])
@pytest.mark.parametrize("system", ["EPSG:27700", "+proj=laea +lat_0=50 +lon_0=9 +ellps=GRS80"])
def test_outputs_lie_over_a_projected_input(cli, ending, system):
    geopandas = pytest.importorskip("geopandas")
    shapes = [box(530_000, 180_000, 531_000, 181_000), box(531_000, 180_000, 532_000, 181_000)]
    given = geopandas.GeoDataFrame(
        {"name": ["a", "b"], "FID": [1.5, None]}, geometry=shapes, crs=system
    )
    given.rename(columns={"FID": "share"}).to_file("m.gpkg")
    fit_map("m.gpkg").save("r.json")
    load("r.json").save(f"fit.{ending}")
    as_map(given).save(f"map.{ending}")
    tree_in(nx.path_graph(2), given, feature="a", step=250, method="exact").save(f"tree.{ending}")
    for name in ("fit", "map", "tree"):
        for layer in geopandas.list_layers(f"{name}.{ending}").name:
            drawn = geopandas.read_file(f"{name}.{ending}", layer=layer).to_crs(system)
            assert len(drawn) and drawn.within(given.union_all().buffer(1e-3)).all()
    before = Path(f"fit.{ending}").read_bytes()
    fit_map("m.gpkg").save(f"fit.{ending}")
    assert Path(f"fit.{ending}").read_bytes() == before


def test_only_a_name_is_passed_on_as_a_system(cli):
    for name, kept in (("urn:ogc:def:crs:EPSG::27700", True), ("systems/mine.prj", False)):
        crs = {"type": "name", "properties": {"name": name}}
        fit_map(write("m.geojson", {"a": box(0, 0, 1, 1)}, crs=crs)).save("r.geojson")
        assert json.loads(Path("r.geojson").read_text()).get("crs") == (crs if kept else None)
