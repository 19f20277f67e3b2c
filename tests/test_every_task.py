"""What all tasks promise alike."""

import json
import pickle
import re
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import highspy
import networkx as nx
import pytest
from fitting_cases import clustered
from pysat.formula import CNF
from pysat.solvers import Minisat22
from shapely import box

import graphfit
from graphfit.cli.main import main

ROOT = Path(graphfit.__file__).parents[1]
NAMES = ["<b>&", "$x^$", 'a"\\%é']
ROW = {name: box(i, 0, i + 1, 1) for i, name in enumerate(NAMES)}
SOLVES = {
    "fitting": lambda: graphfit.fit_map(ROW),
    "orthogonal": lambda: graphfit.orthogonal(nx.path_graph(NAMES)),
    "visibility": lambda: graphfit.visibility(nx.path_graph(NAMES)),
    "trees": lambda: graphfit.tree_in_polygon(
        nx.path_graph(NAMES), box(0, 0, 4, 4), step=1, method="exact"
    ),
}
SAVED = sorted((ROOT / "tests" / "results").glob("*.json"))


@pytest.mark.parametrize("task", SOLVES)
def test_a_result_repeats_round_trips_and_keeps_its_names_in_every_output(task, tmp_path):
    result = SOLVES[task]()
    assert result == SOLVES[task]() == pickle.loads(pickle.dumps(result))
    for ending in ("json", "svg", "graphml", "dot", "tikz"):
        result.save(tmp_path / f"r.{ending}")
    assert graphfit.load(tmp_path / "r.json") == result
    assert {e.text for e in ElementTree.parse(tmp_path / "r.svg").iter()} >= set(NAMES)
    for ending in ("graphml", "dot"):
        graph = graphfit.read_graph(tmp_path / f"r.{ending}")
        assert [data.get("xlabel") or data["label"] for data in graph.nodes.values()][:2] == NAMES[
            :2
        ]
    assert r"\$x\textasciicircum{}\$" in (tmp_path / "r.tikz").read_text()
    assert "<table" in result.problem._repr_html_() and "Family" in repr(result.model)


@pytest.mark.parametrize(
    "path", [*SAVED, ROOT / "docs" / "fat-counterexample.json"], ids=lambda p: p.stem
)
def test_version_1_files_load_check_and_draw(path):
    result = graphfit.load(path)
    assert graphfit.check(result) and result._repr_png_()


@pytest.mark.parametrize("path", sorted(SAVED[0].parent.glob("version-2/*")), ids=lambda p: p.stem)
def test_version_2_files_load_whole_check_and_draw(path):
    result = graphfit.load(path)
    assert graphfit.check(result) and result._repr_png_()
    assert json.loads(json.dumps(result.to_json())) == json.loads(path.read_text())


def test_there_is_a_version_1_file_of_every_task():
    assert {graphfit.load(path).problem.task for path in SAVED} == SOLVES.keys()


def optimum(result, folder):
    result.save(folder / "model.lp")
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(folder / "model.lp"))
    highs.run()
    assert highs.getModelStatus().name == "kOptimal"
    return highs.getObjectiveValue()


def test_the_default_visibility_program_is_the_flow_for_the_embedding_drawn(tmp_path):
    embedding = nx.check_planarity(nx.wheel_graph(9))[1]
    fewest = set()
    for face in ((1, 2), (2, 1)):
        auto = graphfit.visibility(embedding, outer_face=face)
        flow = graphfit.visibility(embedding, outer_face=face, method="flow")
        assert optimum(auto, tmp_path) == pytest.approx(flow.metrics["zero_angles"])
        fewest.add(flow.metrics["zero_angles"])
    assert len(fewest) == 2


def test_exported_programs_have_the_results_optimum(tmp_path):
    graph = nx.disjoint_union(nx.wheel_graph(7), nx.complete_graph(4))
    bends = graphfit.orthogonal(graph)
    assert bends.status == "optimal" and optimum(bends, tmp_path) == pytest.approx(bends.objective)
    for method in ("auto", "flow"):
        angles = graphfit.visibility(graph, method=method)
        assert optimum(angles, tmp_path) == pytest.approx(angles.metrics["zero_angles"])
    assert optimum(graphfit.visibility(nx.cycle_graph(3), method="exact"), tmp_path) == 0
    regions = graphfit.random_letter_map(2, letters="L", seed=1)
    cuts = graphfit.fit_map(
        regions, graphfit.random_clustered_graph(regions, 20, kind="theorem 3"), balance=True
    )
    assert optimum(cuts, tmp_path) == pytest.approx(cuts.objective, abs=1e-4)


def test_exported_clauses_have_the_results_verdict(tmp_path):
    cross = {
        "c": box(1, 1, 2, 2),
        "e": box(2, 1, 3, 2),
        "n": box(1, 2, 2, 3),
        "w": box(0, 1, 1, 2),
        "s": box(1, 0, 2, 1),
    }
    results = [
        graphfit.tree_in_polygon(tree, box(0, 0, 6, 2), step=1, method="exact")
        for tree in (nx.path_graph(4), nx.star_graph(3))
    ]
    results.append(graphfit.fit_map(cross, clustered("e0-c0 c0-w0 n0-c1 c1-s0")))
    for result, drawn in zip(results, (True, False, False), strict=True):
        result.save(tmp_path / "model.cnf")
        with Minisat22() as peer:
            for clause in CNF(from_file=str(tmp_path / "model.cnf")).clauses:
                peer.add_clause(clause)
            assert peer.solve() == drawn == bool(result.drawing)


@pytest.mark.parametrize(
    ("text", "nodes", "edges"),
    [("digraph { a -> b }", 2, 1), ("graph { a -- a; a -- b; a -- b; c }", 3, 3)],
)
def test_small_dot_files_draw(cli, text, nodes, edges):
    Path("g.dot").write_text(text)
    assert cli("ortho", "g.dot", "-o", "r.json", "-o", "r.svg").exit_code == 0
    drawing = graphfit.load("r.json").drawing
    assert (len(drawing.nodes), len(drawing.edges)) == (nodes, edges)


def test_a_path_deeper_than_the_recursion_limit_draws_from_newick(cli):
    depth = 3 * sys.getrecursionlimit()
    Path("path.nwk").write_text("(" * depth + "a" + ")" * depth + ";")
    run = cli("tree", "path.nwk", "POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0))", "-o", "r.json")
    assert run.exit_code == 0 and len(graphfit.load("r.json").pos) == depth + 1


def test_importing_and_help_load_no_engine():
    script = (
        "import sys, graphfit; from graphfit.cli.main import main;"
        "main(['fit', '--help'], standalone_mode=False); print(*sys.modules)"
    )
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, cwd=ROOT)
    loaded = set(run.stdout.split())
    assert "click" in loaded
    assert not loaded & {"numpy", "networkx", "shapely", "matplotlib", "pysat", "ortools", "numba"}


@pytest.mark.parametrize("name", main.commands)
def test_every_command_has_an_example(cli, name):
    assert re.search(rf"Examples?:\s+graphfit {name}", cli(name, "--help").stdout)
