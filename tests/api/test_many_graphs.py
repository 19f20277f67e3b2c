"""Surveys of files that hold several graphs."""

from concurrent.futures import Executor, Future, ThreadPoolExecutor

import networkx as nx
import pytest
from reader_samples import K4
from shapely import box

from graphfit import orthogonal, solve_many
from graphfit.api import survey_jobs


class Counting(Executor):
    calls = 0

    def submit(self, function, *arguments):
        self.calls += 1
        future = Future()
        future.set_result(function(*arguments))
        return future


def graphml(*graphs):
    return "<graphml>{}</graphml>".format("".join(f"<graph>{nodes}</graph>" for nodes in graphs))


@pytest.mark.parametrize(
    ("content", "sizes"),
    [
        (b"A_\n:Bd\n&DI?AO?\n", [2, 3, 5]),
        (b">>planar_code<<" + K4 + b"\x01\x00", [4, 1]),
        (b"3 bc,ca,ab\n2 b,a\n", [3, 2]),
        (b"graph { a } digraph { a -> b }", [1, 2]),
        (b"(a,b);\n(a,(b,c));", [3, 5]),
        (b'[{"nodes": [1], "links": []}, {"nodes": [1, 2], "links": []}]', [1, 2]),
        (graphml('<node id="a"/>', '<node id="a"/><node id="b"/>').encode(), [1, 2]),
    ],
)
def test_each_graph_of_a_file_has_a_row(content, sizes, tmp_path):
    (path := tmp_path / "many").write_bytes(content)
    survey = solve_many("ortho", [path], executor=Counting())
    assert [row["name"] for row in survey] == [f"{path}#{n + 1}" for n in range(len(sizes))]
    assert [len(survey.result(row["name"]).drawing.nodes) for row in survey] == sizes


def test_trees_on_a_polygon_and_graphs_on_a_map(tmp_path):
    (trees := tmp_path / "t.nwk").write_text("(a,b)r;\n((a,(b)#H1),#H1);\n(a,b)s")
    given = {"t": (trees, box(0, 0, 4, 4))}
    survey = solve_many("tree", given, executor=Counting(), method="exact", encoding="cp1251")
    assert "not a tree" in survey.rows[1]["message"] and "semicolon" in survey.rows[2]["notes"]
    assert survey.result("t#3").details["roots"] == ["s"]
    (graphs := tmp_path / "g.dot").write_text("graph { a -- b; c } graph { a -- c; b }")
    strip = {name: box(x, 0, x + 1, 1) for x, name in enumerate("abc")}
    survey = solve_many("fit", {"g": (strip, graphs)}, executor=Counting())
    assert [row["status"] for row in survey] == ["feasible", "infeasible"]


def test_a_file_that_breaks_off_ends_with_an_error_row(tmp_path):
    (path := tmp_path / "g.pc").write_bytes(K4 + K4[:5])
    survey = solve_many("ortho", [path], executor=Counting())
    assert survey.counts == {"optimal": 1, "error": 1} and "cut off" in survey.rows[1]["message"]


def test_a_rerun_solves_only_the_new_graphs_and_embeddings(tmp_path):
    def solved(text):
        (path := tmp_path / "g.txt").write_text(text)
        executor = Counting()
        survey = solve_many(
            "ortho", [path], executor=executor, folder=tmp_path, keep_embedding=True
        )
        assert survey.counts == {"optimal": text.count("\n")}
        return executor.calls

    star, mirrored, triangle = "4 bcd,a,a,a\n", "4 bdc,a,a,a\n", "3 bc,ca,ab\n"
    assert solved(star + triangle) == 2 and solved(star + triangle) == 0
    assert solved(star + triangle + star) == 1 and solved(mirrored + triangle + star) == 1


def test_instances_are_taken_as_they_are_needed_and_rows_come_in_order(monkeypatch):
    monkeypatch.setattr(survey_jobs, "_MOST_SUBMITTED", 2)
    rows, ahead = [], []

    def paths():
        for size in range(1, 9):
            ahead.append(size - len(rows))
            yield nx.path_graph(size)

    with ThreadPoolExecutor(1) as threads:
        survey = solve_many(orthogonal, paths(), executor=threads, on_row=rows.append)
    assert rows == survey.rows and [row["name"] for row in rows] == list("01234567")
    assert max(ahead) <= 2
