"""Unusual but plausible inputs, through the public functions and the command."""

import json
import warnings
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from shapely import Point, Polygon, box

import graphfit

pytestmark = pytest.mark.filterwarnings("ignore::graphfit.InputNote")

ROW = {name: box(x, 0, x + 1, 1) for x, name in enumerate("ABC")}


def test_a_polygon_given_as_long_text_is_no_file_name(cli):
    Path("g.txt").write_text("a b\n")
    assert cli("tree", "g.txt", Point(0, 0).buffer(9, quad_segs=4).wkt).exit_code == 0


def test_areas_must_be_given_by_node():
    with pytest.raises(graphfit.InputError, match="within must be"):
        graphfit.fit_map(ROW, within=[ROW["A"]])


def test_a_font_size_in_single_quotes_is_exported(tmp_path):
    table = "<font point-size='12'><table><tr><td>x</td></tr></table></font>"
    (tmp_path / "a.dot").write_text(f"graph {{ a [label=<{table}>] }}")
    graphfit.orthogonal(tmp_path / "a.dot").save(tmp_path / "b.dot")
    assert table in (tmp_path / "b.dot").read_text()


def test_a_group_without_a_name_is_read(tmp_path):
    (tmp_path / "a.gml").write_text('graph [ node [ id "" isGroup 1 ] node [ id 1 ] ]')
    assert len(graphfit.read_graph(tmp_path / "a.gml")) == 1


def test_parameters_after_a_spaced_time_interval_are_kept(tmp_path):
    (tmp_path / "a.net").write_text('*Vertices 1\n1 "a" [1-2, 4] ic Red\n')
    ((_, values),) = graphfit.read_graph(tmp_path / "a.net").nodes(data=True)
    assert values["time"] == "[1-2,4]" and "fillcolor" in values


def test_feature_ids_survive_a_property_named_id_and_numbers_stay_numbers(tmp_path):
    pyogrio = pytest.importorskip("pyogrio")
    properties = {"name": "A", "id": "own", "people": np.int64(5)}
    feature = {"type": "Feature", "id": "key", "properties": properties}
    features = [feature | {"geometry": ROW["A"].__geo_interface__}]
    regions = graphfit.fit_map({"type": "FeatureCollection", "features": features}).problem.map
    regions.save(tmp_path / "a.geojson")
    saved = json.loads((tmp_path / "a.geojson").read_text())["features"][0]
    assert saved["properties"]["people"] == 5
    with warnings.catch_warnings(action="ignore"):
        regions.save(tmp_path / "a.gpkg")
        table = pyogrio.read_dataframe(tmp_path / "a.gpkg")
    assert (table["id"][0], table["id_"][0]) == ("own", saved["id"])


def test_a_conflict_that_has_no_stand_in_is_drawn(tmp_path):
    graph = nx.Graph([("a", "c"), ("a", "b")])
    nx.set_node_attributes(graph, {"a": "A", "b": "A", "c": "C"}, "region")
    result = graphfit.fit_map(ROW, graph, pins={"a": (0.5, 0.5), "b": (0.5, 0.5)})
    result.save(tmp_path / "a.svg")
    assert result.status == "infeasible" and "stand-in" not in (tmp_path / "a.svg").read_text()


def test_a_partial_fitting_finds_room_in_a_hair_thin_area():
    thin = Polygon([(0.5, 0.5), (0.5 + 2**-53, 0.5), (0.5, 0.5 + 2**-53)])
    assert graphfit.fit_map(ROW, within={"A": thin}, partial=True).objective == 0


def test_a_construction_that_cannot_be_used_is_named():
    corner = ROW["A"] - box(0.5, 0.5, 1, 1)
    result = graphfit.fit_map(ROW, within={"A": corner}, bends=True, bend_method="two")
    assert "two-bend construction needs convex areas" in result.notes[-1]
