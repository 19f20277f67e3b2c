import asyncio
import csv
import json
import os
import shutil
import sqlite3
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

import networkx as nx
import pytest
from shapely import box

from graphfit import InputError, InputNote, check, fit_map, solve_many, two_wheel_map, wheel_map

MAPS = {"wheel": wheel_map(), "two wheels": two_wheel_map(), "<b>/..": "absent.geojson"}
STATUSES = ["feasible", "infeasible", "error"]


def statuses(survey):
    return [row["status"] for row in survey]


def test_a_dying_process_costs_only_its_own_instance():
    def task(regions, **options):
        return fit_map(regions, **options) if regions else os._exit(9)

    survey = solve_many(task, {"dies": None, **MAPS}, workers=1)
    assert statuses(survey) == ["error", *STATUSES]
    assert survey.result("wheel") == fit_map(wheel_map()) and check(survey.result("two wheels"))
    assert "absent.geojson: cannot be read" in str(survey) and "<b>" not in survey._repr_html_()


def test_a_rerun_solves_only_what_is_missing_changed_or_was_cut_short(tmp_path):
    calls = []

    def task(regions, **options):
        calls.append(regions)
        return fit_map(regions, **options)

    def run(maps, **options):
        calls.clear()
        with ThreadPoolExecutor(1) as threads:
            return solve_many(task, maps, executor=threads, folder=tmp_path, **options)

    assert statuses(run(MAPS, time_limit=0)) == ["unknown", "unknown", "error"]
    first = run(MAPS)
    assert statuses(first) == STATUSES and len(calls) == 3
    again = run(MAPS, time_limit=600)
    assert again == first and calls == ["absent.geojson"] and check(again.result("wheel"))

    with (tmp_path / "survey.jsonl").open("a") as journal:
        journal.write('\n{"key": "cut of')
    next(tmp_path.glob("two-wheels*.json")).unlink()
    assert statuses(run(MAPS | {"wheel": two_wheel_map(5)})) == ["infeasible", *STATUSES[1:]]
    assert len(calls) == 3
    assert statuses(run(MAPS, bends=True))[:2] == ["optimal", "optimal"]


class Inline(Executor):
    def submit(self, function, *arguments):
        future = Future()
        future.set_result(function(*arguments))
        return future


class Cancelling(Executor):
    def submit(self, *_):
        future = Future()
        future.cancel()
        return future


EXITS = [SystemExit(0), GeneratorExit(), asyncio.CancelledError(), KeyboardInterrupt()]


def raising(error, **options):
    if error:
        raise error
    return fit_map({"a": box(0, 0, 1, 1)}, **options)


@pytest.mark.parametrize("kind", [ThreadPoolExecutor, None])
def test_nothing_that_a_task_raises_in_a_worker_ends_the_survey(kind):
    def task(error, **options):
        if error:
            raise error
        return fit_map({"a": box(0, 0, 1, 1)}, **options)

    where = {"executor": kind()} if kind else {"workers": 1}
    survey = solve_many(task, [*EXITS, None], **where)
    assert statuses(survey) == ["error"] * 4 + ["feasible"]
    assert [row["message"] for row in survey][:2] == ["SystemExit: 0", "GeneratorExit"]


def test_ctrl_c_in_the_callers_thread_ends_the_survey_and_keeps_what_is_done(tmp_path):
    survey = solve_many(raising, [*EXITS[:3], None], executor=Inline())
    assert statuses(survey) == ["error"] * 3 + ["feasible"]
    with pytest.raises(KeyboardInterrupt):
        solve_many(raising, [None, KeyboardInterrupt()], executor=Inline(), folder=tmp_path)
    resumed = solve_many(raising, [None, None], executor=Cancelling(), folder=tmp_path)
    assert statuses(resumed) == ["feasible", "error"]


def test_a_rerun_sees_a_change_in_any_part_of_a_shapefile(tmp_path):
    geopandas = pytest.importorskip("geopandas")
    squares, path = [box(i, 0, i + 1, 1) for i in range(3)], tmp_path / "m.shp"

    def status(executor):
        instance = {"m": (path, nx.Graph([("a", "b")]))}
        return statuses(solve_many("fit", instance, executor=executor, folder=tmp_path / "out"))[0]

    for names, expected in (("acb", "infeasible"), ("abc", "feasible")):
        geopandas.GeoDataFrame({"name": list(names)}, geometry=squares, crs=3857).to_file(path)
        assert status(Inline()) == status(Cancelling()) == expected
    (tmp_path / "m.svg").write_text("not a part")
    (tmp_path / "m.prj").rename(tmp_path / "m.PRJ")
    assert status(Cancelling()) == "feasible"
    for ending in ("PRJ", "cpg", "shx", "dbf"):
        part = tmp_path / f"m.{ending}"
        content = part.read_bytes()
        part.write_bytes(content + b" ")
        assert status(Cancelling()) == "error"
        part.write_bytes(content)


@dataclass
class Sources:
    table: Path


def test_a_rerun_sees_changes_in_what_options_name(tmp_path):
    def task(regions, source, **options):
        return fit_map(regions, **options)

    def solved_again(source):
        def run(executor):
            maps = [{"a": box(0, 0, 1, 1)}]
            return solve_many(task, maps, executor=executor, folder=tmp_path, source=source)

        missing = statuses(run(Cancelling())) == ["error"]
        run(Inline())
        return missing

    table = tmp_path / "nodes.csv"
    for source in (table, str(table), [table], {table}, Sources(table)):
        table.write_text("before")
        assert solved_again(source) and not solved_again(source)
        table.write_text("after")
        assert solved_again(source)
    with closing(sqlite3.connect(tmp_path / "m.gpkg")) as database:
        database.executescript("pragma journal_mode=wal; create table t (x)")
        assert solved_again(tmp_path / "m.gpkg") and not solved_again(tmp_path / "m.gpkg")
        database.executescript("insert into t values (1)")
        assert solved_again(tmp_path / "m.gpkg")


def test_a_version_1_journal_resumes(tmp_path):
    folder = shutil.copytree(Path(__file__).parents[1] / "results" / "survey", tmp_path / "survey")
    instances = {"file": folder / "triangle.txt", "graph": nx.path_graph(3)}
    survey = solve_many("ortho", instances, executor=Cancelling(), folder=folder, max_bends=2)
    assert statuses(survey) == ["optimal", "optimal"] and check(survey.result("file"))


def test_the_command_on_a_dask_cluster_on_loopback(cli):
    distributed = pytest.importorskip("distributed")
    Path("=a.geojson").write_text(json.dumps(two_wheel_map().__geo_interface__))
    Path("b.geojson").write_text("{")
    with distributed.LocalCluster(
        n_workers=1,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        processes=False,
        protocol="tcp",
    ) as cluster:
        words = "--set", "bends=true", "--dask", cluster.scheduler_address, "-o", "table.csv"
        run = cli("batch", "fit", "=a.geojson", "b.geojson", *words)
        with distributed.Client(cluster) as client:
            survey = solve_many(raising, [*EXITS, None], executor=client.get_executor(pure=False))
    assert statuses(survey) == ["error"] * 4 + ["feasible"]
    assert run.exit_code == 2 and "2 in all: 1 optimal, 1 error" in run.stdout
    with Path("table.csv").open(newline="") as table:
        assert [(r["name"], r["bends"]) for r in csv.DictReader(table)] == [
            ("'=a.geojson", "1"),
            ("b.geojson", ""),
        ]


@pytest.mark.parametrize(
    ("arguments", "options", "words"),
    [
        (("draw", []), {}, "unknown task"),
        (("fit", "map.geojson"), {}, "must be a list"),
        (("fit", ["a", "a"]), {}, "two instances are named 'a'"),
        (("fit", []), {"bend": True}, "does not take these options"),
        (("fit", []), {"workers": 0}, "at least 1"),
    ],
)
def test_mistakes_are_refused_before_anything_runs(arguments, options, words):
    with pytest.raises(InputError, match=words):
        solve_many(*arguments, **options)


@pytest.mark.parametrize("damage", ["verdict", "journal", "swap", "cut"])
def test_a_rerun_checks_what_it_recalls_and_solves_it_again_if_that_fails(tmp_path, damage):
    maps = {"wheel": wheel_map(), "wider": wheel_map(7)}
    with ThreadPoolExecutor(1) as threads:
        first = solve_many("fit", maps, executor=threads, folder=tmp_path)
        (own,), (other,) = (list(tmp_path.glob(f"{name}-*.json")) for name in maps)
        journal, saved = tmp_path / "survey.jsonl", json.loads(own.read_text())
        saved["drawing"]["nodes"][0]["x"] = -9
        if damage == "journal":
            journal.write_text(journal.read_text().replace('"feasible"', '"infeasible"', 1))
        else:
            texts = {"verdict": json.dumps(saved), "swap": other.read_text(), "cut": '{"for'}
            own.write_text(texts[damage])
        with pytest.warns(InputNote, match="'wheel' fails its check"):
            again = solve_many("fit", maps, executor=threads, folder=tmp_path)
    assert statuses(again) == statuses(first) and again.result("wheel") == first.result("wheel")
