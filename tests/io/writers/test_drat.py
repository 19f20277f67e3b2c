"""Exported proofs, judged by dratify, a DRAT checker from elsewhere."""

import json
from dataclasses import replace
from pathlib import Path

import networkx as nx
import pytest
from dratify import check_proof, parse_dimacs
from fitting_cases import clustered, hook_map
from shapely import box

import graphfit
from graphfit import InputError, InputNote, fit_map, tree_in_polygon, two_wheel_map

SAVED = Path(__file__).parents[2] / "results"
CROSS = {"c": box(1, 1, 2, 2), "e": box(2, 1, 3, 2), "n": box(1, 2, 2, 3), "w": box(0, 1, 1, 2)}
CROSS["s"] = box(1, 0, 2, 1)
PAIR = {"a": box(0, 0, 1, 1), "b": box(1, 0, 2, 1)}


def exact(tree, shape, method="exact"):
    return tree_in_polygon(tree, shape, step=1, method=method)


def with_a_bystander():
    regions = dict(two_wheel_map())
    x0, y0, _, y1 = two_wheel_map().bounds()
    return fit_map(regions | {"bystander": box(x0 - 1, y0, x0, y1)})


REFUTED = {
    "doors by sat": lambda: fit_map(two_wheel_map(), solver="sat"),
    "doors by ilp": lambda: fit_map(two_wheel_map(), solver="ilp"),
    "a shrunk conflict": with_a_bystander,
    "a region that is not convex": lambda: fit_map(hook_map()),
    "door order": lambda: fit_map(CROSS, clustered("e0-c0 c0-w0 n0-c1 c1-s0")),
    "a reduction": lambda: graphfit.reduce_formula([[1], [-1]]).solve(),
    "no tree": lambda: exact(nx.balanced_tree(2, 2), box(0, 0, 9, 2)),
    "no wider points": lambda: exact(nx.path_graph(4), box(0, 0, 6, 4), "auto"),
    "no wider tree": lambda: exact(nx.path_graph(3), box(0, 0, 3, 5) - box(1.25, 1.25, 5, 5)),
}


def exported(result, folder, **options):
    paths = folder / "model.cnf", folder / "proof.drat"
    for path in paths:
        result.save(path, **options)
    return [path.read_text() for path in paths]


def accepted(cnf, proof):
    return check_proof(parse_dimacs(cnf), proof).ok


@pytest.mark.parametrize("case", REFUTED)
def test_the_proof_refutes_the_saved_clauses_also_from_a_file(case, tmp_path):
    result = REFUTED[case]()
    options = {"refuted": True} if result.drawing else {}
    cnf, proof = exported(result, tmp_path, **options)
    assert cnf.startswith("p cnf") and "0" not in cnf.splitlines()
    assert accepted(cnf, proof) and proof.splitlines()[-1] == "0"
    result.save(tmp_path / "result.json")
    assert exported(graphfit.load(tmp_path / "result.json"), tmp_path) == [cnf, proof]


@pytest.mark.parametrize("name", ["fitting-doors", "fitting-door-order", "trees-twins"])
def test_version_1_files_give_proofs(name, tmp_path):
    assert accepted(*exported(graphfit.load(SAVED / f"{name}.json"), tmp_path))


@pytest.mark.parametrize("name", ["fitting-doors", "trees-twins"])
def test_a_damaged_proof_is_refused(name, tmp_path):
    cnf, proof = exported(graphfit.load(SAVED / f"{name}.json"), tmp_path)
    steps = proof.splitlines()
    assert not accepted(cnf, "0\n")
    assert not accepted(cnf, "\n".join([*steps[: len(steps) // 4], "0"]))


def test_an_optimal_trees_model_stays_satisfiable_and_a_note_tells_of_the_other(tmp_path):
    with pytest.warns(InputNote, match="refuted=True"):
        assert not accepted(*exported(REFUTED["no wider tree"](), tmp_path))


def test_the_whole_model_can_still_be_saved(tmp_path):
    result = with_a_bystander()
    assert "bystander" not in result.conflict
    result.save(tmp_path / "m.cnf", refuted=False)
    assert f" {len(result.model.cnf().clauses)}\n" in (tmp_path / "m.cnf").read_text()


def test_a_result_that_fails_its_check_gives_no_clauses(tmp_path):
    result = graphfit.load(SAVED / "trees-twins.json")
    forged = replace(result, certificate=result.certificate | {"proof": [["x"]]})
    for ending in ("cnf", "drat"):
        with pytest.raises(InputError, match="fails its check"):
            forged.save(tmp_path / f"forged.{ending}")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("solve", "words"),
    [
        (lambda: fit_map(PAIR), "the status is feasible"),
        (lambda: fit_map(CROSS, nx.Graph([("e", "w")])), "of the kind 'no-door'"),
        (lambda: graphfit.load(SAVED / "fitting-bends.json"), "its bound has no certificate"),
        (lambda: graphfit.orthogonal(nx.path_graph(2)), "drat"),
    ],
)
def test_a_result_without_a_clausal_proof_says_why(solve, words, tmp_path):
    with pytest.raises(InputError, match=words):
        solve().save(tmp_path / "proof.drat")


def test_the_command_writes_both_or_a_note(cli):
    Path("map.geojson").write_text(json.dumps(two_wheel_map().__geo_interface__))
    assert cli("fit", "map.geojson", "-o", "proof.drat", "-o", "model.cnf").exit_code == 3
    assert accepted(Path("model.cnf").read_text(), Path("proof.drat").read_text())
    run = cli("fit", "map.geojson", "--bends", "-o", "other.drat")
    assert run.exit_code == 0 and "no clausal proof" in run.output
    assert not Path("other.drat").exists()


def test_beside_a_proof_the_command_writes_the_clauses_of_an_optimal_trees_bound(cli):
    Path("t.nwk").write_text("((a,b),(c,d));")
    words = "--method", "exact", "--step", 1, "-o", "model.cnf", "-o", "proof.drat"
    run = cli("tree", "t.nwk", box(0, 0, 6, 5).wkt, *words)
    assert "optimal" in run.output and "note" not in run.output
    assert accepted(Path("model.cnf").read_text(), Path("proof.drat").read_text())
