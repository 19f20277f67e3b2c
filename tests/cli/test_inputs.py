"""Standard input, compression, files of many graphs, and where the time goes."""

import bz2
import csv
import gzip
import json
import lzma
import subprocess
import sys
import threading
from pathlib import Path

import pytest
from click.testing import CliRunner
from reader_samples import SAMPLES, sample

import graphfit
from graphfit.cli import overruns
from graphfit.cli.main import main
from graphfit.io.text import limits

SQUARE = "POLYGON((0 0,9 0,9 9,0 9,0 0))"
MAP = json.dumps(graphfit.wheel_map().__geo_interface__).encode()
RESULT = (Path(__file__).parents[1] / "results" / "trees.json").read_bytes()
COMMANDS = [
    (["ortho", "-"], sample("a.gexf")),
    (["ortho", "-", "--keep-embedding"], sample("a.pc")),
    (["ortho", "edges.txt", "--nodes", "-"], sample("nodes.csv")),
    (["visibility", "-"], sample("a.edges")),
    (["fit", "-"], MAP),
    (["tree", "-", SQUARE, "--method", "exact"], b"(a,b);"),
    (["tree", "edges.txt", "-", "--method", "exact"], SQUARE.encode()),
    (["reduce", "-"], sample("a.cnf")),
    (["check", "-"], RESULT),
]


def answer(run):
    assert run.exit_code == 0, run.output
    return run.stdout.splitlines()[0].removeprefix("standard input").removeprefix("plain")


@pytest.mark.parametrize(("words", "content"), COMMANDS, ids=[" ".join(w) for w, _ in COMMANDS])
def test_standard_input_and_compression_give_what_the_file_does(words, content, cli):
    Path("edges.txt").write_text("a b\n")
    Path("plain").write_bytes(content)
    expected = answer(cli(*("plain" if word == "-" else word for word in words)))
    for pack in (bytes, gzip.compress, lzma.compress, bz2.compress):
        assert answer(CliRunner().invoke(main, words, input=pack(content))) == expected


@pytest.mark.parametrize(("ending", "packing"), [(".xz", lzma), (".bz2", bz2)])
def test_the_ending_before_that_of_the_compression_counts(ending, packing, tmp_path):
    path = tmp_path / f"w.gal{ending}"
    path.write_bytes(content := packing.compress(sample("a.gal")))
    assert list(graphfit.read_graph(path).edges) == [("1", "2"), ("2", "3")]
    path.write_bytes(content[:-9])
    with pytest.raises(graphfit.InputError, match="file is damaged or cut off"):
        graphfit.read_graph(path)


@pytest.mark.parametrize("name", ["m.gpkg", "m.shp.zip"])
def test_a_binary_map_on_standard_input(name, tmp_path):
    geopandas = pytest.importorskip("geopandas")
    geopandas.GeoSeries.from_wkt([SQUARE], crs=3857).to_file(tmp_path / name)
    run = CliRunner().invoke(main, "fit -", input=(tmp_path / name).read_bytes())
    assert run.output.startswith("feasible")


def test_standard_input_is_named_and_is_one_file():
    assert "error: standard input: the file is empty" in CliRunner().invoke(main, "ortho -").output
    assert "only one file" in CliRunner().invoke(main, "fit - -").output


def test_batch_prints_and_writes_a_row_for_each_graph(cli):
    Path("all.g6").write_text("Bw\nB\nC~\n")
    run = cli("batch", "ortho", "all.g6", "--workers", 1, "-o", "t.csv")
    rows = list(csv.DictReader(Path("t.csv").read_text().splitlines()))
    expected = [["all.g6#1", "optimal"], ["all.g6#2", "error"], ["all.g6#3", "optimal"]]
    assert [[row["name"], row["status"]] for row in rows] == expected and run.exit_code == 2
    assert [line.split()[:2] for line in run.stdout.splitlines()[1:4]] == expected
    assert [row["objective"] for row in rows] == ["1", "", "4"] and "line 2" in rows[1]["message"]


def test_batch_answers_while_its_pipe_is_still_open():
    words = [sys.executable, "-m", "graphfit", "batch", "ortho", "-", "--workers", "1"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen(words, **pipes) as batch:
        # A command that waited for the end of its input would otherwise hang the test.
        (guard := threading.Timer(120, batch.kill)).start()
        batch.stdin.write("Bw\nC~\n")
        batch.stdin.flush()
        lines = [batch.stdout.readline() for _ in range(3)]
        guard.cancel()
        assert lines[2].startswith("standard input#2")
        assert batch.communicate("A_\n")[0].endswith("3 in all: 3 optimal\n")


def test_batch_hands_standard_input_to_its_workers():
    assert "1 feasible" in CliRunner().invoke(main, "batch fit - --workers 1", input=MAP).stdout


def test_a_size_far_beyond_the_time_limit_is_refused_before_it_is_built(cli):
    Path("g.mtx").write_text("%%MatrixMarket matrix coordinate real general\n2000000 2000000 0\n")
    Path("g.net").write_text("*Vertices 2000000\n")
    Path("g.s6").write_text(":~~??FgQ?\n")
    for name in ("g.mtx", "g.net", "g.s6"):
        run = cli("ortho", name, "--time-limit", 3)
        assert run.exit_code == 2 and "2,000,000 nodes or more, this takes far longer" in run.output
        with pytest.raises(graphfit.InputError, match="far longer than the time limit"):
            graphfit.visibility(name, time_limit=3)


def test_reading_stops_when_it_is_late_and_the_advice_works(cli, monkeypatch):
    monkeypatch.setattr(limits, "_GRACE", 0)
    monkeypatch.setattr(limits, "_FEW", 1)
    Path("f.cnf").write_text(SAMPLES["a.cnf"])
    assert "allow more with --time-limit" in cli("reduce", "f.cnf", "--time-limit", 0).output
    assert cli("reduce", "f.cnf", "--time-limit", "inf").exit_code == 0


@pytest.mark.parametrize(
    ("words", "step"),
    [(["reduce", "f.cnf"], "building the map"), (["ortho", "g", "-o", "g.svg"], "writing g.svg")],
)
def test_a_late_command_names_its_steps(words, step, cli, monkeypatch):
    Path("f.cnf").write_text(SAMPLES["a.cnf"])
    Path("g").write_text("a b\n")
    assert "past the time limit" not in cli(*words, "--time-limit", "inf").output
    monkeypatch.setattr(overruns, "_SLACK", 0)
    monkeypatch.setattr(overruns, "_LEAST_SHARE", 0)
    note = cli(*words, "--time-limit", 0).stderr.splitlines()[-1]
    assert "past the time limit of 0 s" in note and step in note and "reading" in note
