"""The same idea has the same argument in every task."""

import json
from inspect import signature
from pathlib import Path

import networkx as nx
import pytest
import shapely

import graphfit
from graphfit import InputError, InputNote
from graphfit.tasks import TASKS

NAMES = ["Тверь", "Псков"]
ROOMS = {NAMES[0]: (0, 0, 4, 4), NAMES[1]: (4, 0, 8, 4)}


@pytest.fixture
def edges(tmp_path):
    path = tmp_path / "edges.csv"
    path.write_text(f"source,target\n{','.join(NAMES)}\n", encoding="cp1251")
    return path


def map_file(folder, crs=None):
    content = graphfit.rectangle_map(ROOMS).__geo_interface__
    content |= {"crs": {"type": "name", "properties": {"name": crs}}} if crs else {}
    (folder / "map.geojson").write_text(json.dumps(content, ensure_ascii=False), encoding="utf-8")
    return folder / "map.geojson"


@pytest.mark.parametrize("task", TASKS, ids=lambda task: task.name)
def test_every_task_takes_the_common_arguments(task):
    parameters = signature(task.function()).parameters
    assert {"method", "encoding", "time_limit", "seed", "progress"} <= parameters.keys()
    assert task.problem_type().task == task.name


def test_every_task_reads_a_file_in_the_named_encoding_beside_one_in_utf_8(edges, tmp_path):
    regions = map_file(tmp_path)
    results = [
        graphfit.fit_map(regions, edges, encoding="cp1251"),
        graphfit.orthogonal(edges, encoding="cp1251"),
        graphfit.visibility(edges, encoding="cp1251"),
        graphfit.tree_in_polygon(edges, regions, feature=NAMES[0], encoding="cp1251", step=1),
    ]
    assert all(list(result.pos) == NAMES for result in results)
    assert graphfit.diagnose(regions, edges, encoding="cp1251").planar
    (tmp_path / "f.cnf").write_text(f"c {NAMES[0]}\np cnf 1 1\n1 0\n", encoding="cp1251")
    assert graphfit.reduce_formula(tmp_path / "f.cnf", encoding="cp1251").formula.variables == 1


def test_an_encoding_without_a_file_is_refused():
    with pytest.raises(InputError, match="no path is given"):
        graphfit.orthogonal(nx.path_graph(2), encoding="cp1251")


def test_solver_is_another_name_for_method(cli):
    regions = graphfit.wheel_map()
    assert graphfit.fit_map(regions, method="ilp") == graphfit.fit_map(regions, solver="ilp")
    with pytest.raises(InputError, match="another name"):
        graphfit.fit_map(regions, method="sat", solver="ilp")
    path = map_file(Path())
    assert all("solver: ilp" in cli("fit", path, f, "ilp").stdout for f in ("--method", "--solver"))


@pytest.mark.parametrize(
    ("crs", "code"),
    [
        ("EPSG:2263", 2263),
        ("urn:ogc:def:crs:EPSG::3857", 3857),
        ("urn:ogc:def:crs:OGC:1.3:CRS84", 4326),
    ],
)
def test_a_polygon_keeps_its_coordinate_system(tmp_path, crs, code):
    polygon = graphfit.read_polygon(map_file(tmp_path, crs), feature=NAMES[0])
    result = graphfit.tree_in_polygon(nx.path_graph(2), polygon, step=1, method="exact")
    assert shapely.get_srid(polygon) == code and result.provenance.crs == f"EPSG:{code}"
    assert result.problem.geographic == (code == 4326)


def test_a_system_that_a_polygon_cannot_carry_gets_a_note(tmp_path):
    path = map_file(tmp_path, "ESRI:102003")
    with pytest.warns(InputNote, match="give tree_in_polygon the path"):
        graphfit.read_polygon(path, feature=NAMES[0])
    result = graphfit.tree_in_polygon(nx.path_graph(2), path, feature=NAMES[0], step=1)
    assert result.provenance.crs == "ESRI:102003"
