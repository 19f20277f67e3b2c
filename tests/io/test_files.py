import codecs
import gzip
import json
import os
import random
from pathlib import Path

import networkx as nx
import pytest
from shapely import box

from graphfit import load
from graphfit.errors import InputError, InputNote
from graphfit.geometry.maps.map import Map
from graphfit.io.formulas import read_formula
from graphfit.io.graphs import read_graph
from graphfit.io.maps import read_map
from graphfit.io.results import result_json
from graphfit.io.text import json as json_text
from graphfit.io.text.files import require_writable, write_atomically
from graphfit.io.text.limits import LIMITS
from graphfit.models.drawing import Drawing
from graphfit.models.graph import GraphData
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.result import Result

TABLE = "source,target\nZürich,Genève\n"
EDGES = [("Zürich", "Genève")]


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
def test_unicode_needs_no_option(file, encoding, end):
    assert list(read_graph(file("g.csv", TABLE.replace("\n", end).encode(encoding))).edges) == EDGES


def test_a_guessed_code_page_is_noted_and_a_named_one_is_not(file):
    with pytest.warns(InputNote, match="Windows-1252.*'Zürich' on line 2.*--encoding") as notes:
        assert list(read_graph(file("g.csv", TABLE.encode("cp1252"))).edges) == EDGES
    assert notes[0].filename == __file__
    path = file("g.csv", "source,target\n Київ,Львів\n".encode("cp1251"))
    assert list(read_graph(path, encoding="cp1251")) == ["Київ", "Львів"]


def test_gzip_and_odd_endings(file):
    assert list(read_graph(file("g.CSV.gz", gzip.compress(TABLE.encode()))).edges) == EDGES
    assert list(read_graph(file("g.CSV ", TABLE)).edges) == EDGES


@pytest.mark.parametrize("read", [read_graph, read_map, read_formula, load])
@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (codecs.BOM_UTF8 + b" \r\n", "empty"),
        (b"PK\x03\x04 a sheet", "spreadsheet"),
        (bytes(range(128)), "not a text file"),
        ("Ťapákovci,b\n".encode("cp1250"), "name the encoding"),
        (TABLE.encode("utf-16")[:-1], "cut off"),
        (gzip.compress(TABLE.encode(), mtime=0)[:-9], "cut off"),
    ],
)
def test_what_is_not_text_is_refused(file, refusal, read, content, cause):
    assert cause in refusal(read, file("input", content))


def test_missing_files_folders_and_unknown_encodings(file, refusal, tmp_path):
    assert "cannot be read" in refusal(read_graph, tmp_path / "absent.dot")
    assert "cannot be read" in refusal(read_map, tmp_path)
    assert "not a known text" in refusal(read_graph, file("g.csv", TABLE), encoding="klingon")


def test_size_is_refused_before_reading_and_while_unpacking(file, refusal, monkeypatch):
    path = file("huge.csv", "")
    os.truncate(path, LIMITS["bytes"] + 1)
    assert "500,000,000 bytes" in refusal(read_graph, path)
    monkeypatch.setitem(LIMITS, "bytes", 1000)
    assert "1,000 bytes" in refusal(read_graph, file("g.gz", gzip.compress(b"a b\n" * 1000)))


def _random_json(rng, depth):
    kind = rng.randrange(3) if depth else 0
    if kind == 0:
        return rng.choice([None, True, 0, -1.5e3, "", 'a"]}\\', "é"])
    items = [_random_json(rng, depth - 1) for _ in range(rng.randrange(4))]
    return items if kind == 1 else {f"k{i}": item for i, item in enumerate(items)}


def test_the_deep_json_parser_agrees_with_the_standard_one(monkeypatch):
    monkeypatch.setitem(LIMITS, "levels of nesting", -1)
    rng, outcomes = random.Random(1), set()
    for _ in range(3000):
        text = json.dumps(_random_json(rng, 4), indent=rng.choice([None, 1]))
        if rng.random() < 0.6:
            at = rng.randrange(len(text))
            text = text[:at] + rng.choice(["", *',:[]{}" ']) + text[at + rng.randrange(2) :]
        try:
            expected = json.loads(text, object_pairs_hook=json_text._members)
        except ValueError:
            outcomes.add("refused")
            with pytest.raises(InputError):
                json_text.parse_json(text, deep=True)
        else:
            outcomes.add("read")
            assert json_text.parse_json(text, deep=True) == expected
    assert outcomes == {"read", "refused"}


def test_output_paths_are_checked(tmp_path):
    (tmp_path / "loop").symlink_to("loop")
    for name in (".", "absent/a.svg", "new/", "loop", "x" * 300):
        with pytest.raises(InputError):
            require_writable(f"{tmp_path}/{name}")
    require_writable(tmp_path / "a.svg")
    assert [path.name for path in tmp_path.iterdir()] == ["loop"]


@pytest.mark.parametrize(
    ("failure", "raised"),
    [(OSError(28, "No space"), InputError), (KeyboardInterrupt(), KeyboardInterrupt)],
)
def test_a_failed_write_leaves_the_old_file(file, monkeypatch, failure, raised):
    def fail(_descriptor):
        raise failure

    path = file("out.svg", "old")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(raised):
        write_atomically(path, b"new")
    assert path.read_text() == "old"
    assert list(path.parent.iterdir()) == [path]


def test_writing_keeps_links_and_permissions(file, tmp_path):
    path, link = file("out.svg", "old"), tmp_path / "link.svg"
    path.chmod(0o600)
    link.symlink_to(path)
    write_atomically(link, b"new")
    assert (path.read_text(), path.stat().st_mode & 0o777, link.is_symlink()) == (
        "new",
        0o600,
        True,
    )


@pytest.fixture
def result():
    graph = nx.Graph([(7, "007")])
    regions = Map({"a": box(0, 0, 1, 1), "b": box(1, 0, 2, 1)})
    problem = FitProblem(regions, GraphData.of(graph), {7: 0, "007": 1})
    drawing = Drawing.straight({7: (0.5, 0.5), "007": (1.5, 0.5)}, graph.edges)
    return Result(problem, "feasible", drawing)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_result_round_trips(file, result, encoding):
    assert load(file("r.json", result_json(result).encode(encoding))) == result


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"version": 1', '"version": 4', "graphfit-result version 4"),
        ('"graphfit-result"', '"other"', "not a result file"),
        ('"x": 0.5', '"x": NaN', "finite number"),
        ('"objective": null', '"objective": NaN', "finite number"),
        ('"objective": null', '"objective": "few"', "objective"),
        ('"regions"', '"areas"', "lacks the member 'regions'"),
        ('"edges": [[7, "007"]]', '"edges": 3', "damaged"),
        ('"solver": ""', '"status": "optimal"', "two members named 'status'"),
        ('"details": {}', '"details": ' + "[" * 5000 + "]" * 5000, "levels of nesting"),
        ("\n}\n", "", "cut off"),
    ],
    ids=lambda text: text[:20],
)
def test_a_bad_result_file_is_refused(file, refusal, result, old, new, cause):
    assert cause in refusal(load, file("r.json", result_json(result).replace(old, new)))


def test_the_manual_states_every_limit():
    manual = (Path(__file__).parents[2] / "docs" / "formats.md").read_text(encoding="utf-8").lower()
    for things, limit in LIMITS.items():
        assert f"| {things.lower()} | {limit:,} |" in manual
