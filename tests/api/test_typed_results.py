"""What a user's type checker and editor are told is true."""

import subprocess
import sys
from pathlib import Path
from typing import get_args, get_type_hints

import networkx as nx
import pytest
from shapely import box

import graphfit

ROOT = Path(__file__).parents[2]
PROGRAM = """
from typing import assert_type

import graphfit

fitting = graphfit.fit_map("map.geojson", bends=True)
assert_type(fitting.problem.map, graphfit.Map)
assert_type(fitting.metrics["bends"], int)
assert_type(fitting.provenance.crs, str | None)
assert_type(graphfit.orthogonal("g.dot").metrics["crossings"], int)
assert_type(graphfit.visibility("g.dot").problem.max_width, int | None)
assert_type(graphfit.tree_in_polygon("t.nwk", "p.wkt").metrics["step"], float)
results: list[graphfit.Result] = [fitting, graphfit.load("result.json")]
if fitting.drawing:
    assert_type(fitting.drawing.edges[0], graphfit.Edge)
fitting.metrics["crossings"]  # type: ignore[typeddict-item]
graphfit.fit_mpa  # type: ignore[attr-defined]
"""


def test_a_users_program_passes_mypy_strict(tmp_path):
    pytest.importorskip("mypy")
    options = "--strict", "--config-file=", "--follow-imports=silent", f"--cache-dir={tmp_path}"
    command = [sys.executable, "-m", "mypy", *options, "-c", PROGRAM]
    run = subprocess.run(command, capture_output=True, text=True, cwd=ROOT)
    assert run.returncode == 0, run.stdout


def clusters():
    regions = graphfit.random_letter_map(2, letters="L", seed=1)
    return regions, graphfit.random_clustered_graph(regions, 8, kind="theorem 3")


@pytest.mark.parametrize(
    ("task", "calls"),
    [
        (
            graphfit.fit_map,
            [
                *(
                    ((graphfit.two_wheel_map(),), {name: True})
                    for name in ("shrink", "bends", "partial", "resize")
                ),
                (clusters(), {"balance": True}),
            ],
        ),
        (graphfit.orthogonal, [((nx.path_graph(3),), {"sizes": "own", "ranks": True})]),
        (graphfit.visibility, [((nx.wheel_graph(5),), {})]),
        (
            graphfit.tree_in_polygon,
            [((nx.star_graph(3), box(0, 0, 4, 4)), {"step": 1, "method": "exact"})],
        ),
    ],
)
def test_results_have_the_declared_problem_and_metrics(task, calls):
    problem, metrics = get_args(task.__annotations__["return"])
    declared, seen = get_type_hints(metrics), set()
    for arguments, options in calls:
        result = task(*arguments, **options)
        assert isinstance(result.problem, problem)
        for name, value in result.metrics.items():
            # To a type checker, an integer is a float too.
            assert isinstance(value, declared[name]) or isinstance(float(value), declared[name])
            seen.add(name)
    assert declared.keys() - seen <= {"resisting_edges"}


def test_provenance_and_network_are_fields_that_survive_a_file(tmp_path):
    regions = graphfit.rectangle_map({"a": (0, 0, 1, 1), "b": (1, 0, 2, 1)}).__geo_interface__
    regions["crs"] = {"type": "name", "properties": {"name": "EPSG:3857"}}
    result = graphfit.fit_map(regions, nx.DiGraph([("a", "b", {"trips": 3})]))
    result.save(tmp_path / "result.json")
    for shown in (result, graphfit.load(tmp_path / "result.json")):
        assert shown.provenance.crs == shown.details["crs"] == "EPSG:3857"
        assert shown.network.arcs == [("a", "b", {"trips": 3})]
