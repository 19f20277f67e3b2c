"""The assignment that a formula's map shows."""

import json
import shutil
import subprocess
from dataclasses import replace
from pathlib import Path

import pytest

from graphfit import InputError, check, load, reduce_formula
from graphfit.plot.maps.scene.regions import gadget_map

ONE_SOLUTION = "p cnf 3 3\n1 0\n-1 -2 0\n2 3 0\n"
SAID = "x1 = true, x2 = false, x3 = true"


@pytest.mark.parametrize("flags", [(), ("--show-fitting",)])
def test_the_terminal_and_every_output_say_the_assignment(cli, flags):
    Path("f.cnf").write_text(ONE_SOLUTION)
    names = "m.svg", "m.html", "m.tex", "m.tikz", "m.json"
    run = cli("reduce", "f.cnf", *flags, *(word for name in names for word in ("-o", name)))
    assert run.exit_code == 0 and f"satisfied by {SAID}" in run.output
    for name in names:
        assert SAID in Path(name).read_text().replace("{,}{}", ","), name
    assert load("m.json").details["assignment"] == {"x1": True, "x2": False, "x3": True}
    assert check("m.json") and json.loads(Path("m.json").read_text())["version"] == 1


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="no TeX")
def test_there_is_tikz_without_an_assignment_too(cli):
    Path("f.cnf").write_text("p cnf 1 2\n1 0\n-1 0\n")
    run = cli("reduce", "f.cnf", "--show-fitting", "-o", "m.tex")
    assert "no satisfying assignment" in run.output and "it has the bare map" in run.output
    subprocess.run(["pdflatex", "-halt-on-error", "m.tex"], check=True, capture_output=True)
    Path("f.cnf").write_text(ONE_SOLUTION)
    run = cli("reduce", "f.cnf", "--no-assignment", "-o", "m.svg")
    assert "x1 =" not in run.output + Path("m.svg").read_text()


def test_just_the_true_literals_and_their_connectors_are_bright():
    reduction = reduce_formula([[1, -2, 3]])
    scene = gadget_map(reduction.map, reduction.fit([-1, -2, 3]).details)
    bright = dict(scene.region_keys)["true literal"]
    lit = {name for name, look in zip(reduction.map, scene.regions, strict=True) if look == bright}
    blueprint = reduction._blueprint
    inputs = [(w, chain) for w, chain in blueprint.clauses[0].inputs if w.literal in (-2, 3)]
    assert lit == {n for w, chain in inputs for n in (w.part("hub"), *(c.name for c in chain))}
    with pytest.raises(InputError, match="leaves clause 1 false"):
        reduction.plot(assignment=[-1, 2, -3])


def test_the_check_reads_the_assignment_off_the_wheels():
    result = reduce_formula([[1, -2], [2, -3], [-1, 3]]).fit([1, 2, 3])
    for wrong in ({"x1": False, "x2": True, "x3": True}, {"x1": True, "x2": True}, [1, 2, 3]):
        report = check(replace(result, details=result.details | {"assignment": wrong}))
        assert not report and "assignment" in report.failures[0]
