"""Saving gadgets, and the check that a referee runs on the file."""

import json
import random
import re
import shutil
import subprocess
import warnings
from dataclasses import replace
from pathlib import Path

import pytest
import shapely
from shapely import MultiPolygon, Polygon

import graphfit
from graphfit import Area, Gadget, InputError, InputNote, Parts, check, load, wheel_gadget
from graphfit.checks.gadgets.overlay import overlay_faces

WHEEL = Parts().wheel()
COPY = Gadget.joined(
    WHEEL, Parts().bridge(), WHEEL.prefixed("far ").moved(18, 0), fits=lambda a, b: a == b
)


@pytest.fixture
def saved(tmp_path):
    def save(gadget, change=lambda data: None):
        path = tmp_path / "gadget.json"
        with warnings.catch_warnings(action="ignore", category=InputNote):
            gadget.save(path)
        change(data := json.loads(path.read_text()))
        path.write_text(json.dumps(data))
        return path

    return save


def test_the_command_checks_a_file_without_a_solver(cli, monkeypatch):
    COPY.save("copy.json")
    monkeypatch.delattr("graphfit.reductions.gadgets.cases.fit_single")
    run = cli("check", "copy.json")
    assert run.exit_code == 0 and "the gadget's 6 claims are proven" in run.output


def test_a_gadget_loads_whole_with_any_shapes_and_names(saved):
    regions = {
        ("L", 1): Polygon([(0, 0), (6, 0), (6, 2), (2, 2), (2, 6), (0, 6)]),
        "öst": MultiPolygon([shapely.box(20, 0, 21, 1), shapely.box(6, 0, 9, 4)]),
        7: (0, 6, 0.1 + 0.2, 9),
    }
    states = {"p": {(0, 1): {"öst": Polygon([(6, 0), (9, 0), (6, 1)])}, False: {7: (0, 6, 1, 7)}}}
    gadget = Gadget(regions, states, lambda p: True if p else None, name="</odd>")
    again = load(path := saved(gadget))
    assert (again.map, again.ports, again.name) == (gadget.map, gadget.ports, gadget.name)
    assert again.claims == {((0, 1),): True} and check(path) and check(again)
    assert load(saved(COPY)) == replace(COPY, fits=COPY.claims)
    assert "claims nothing" in repr(check(saved(Gadget(regions, states, None))))


def test_the_reductions_lemmas_pass(saved):
    for gadget in {g.name: g for g in graphfit.lemma_gadgets()}.values():
        assert check(saved(gadget))


def random_gadget(rng):
    """States of one or two vertices, in boxes and triangles that overlap or stick out."""
    regions = wheel_gadget(rng.choice([2.5, 4, 5])).rectangles

    def outline(name):
        x0, y0, x1, y1 = regions[name]
        x, y = x0 + (x1 - x0) * rng.choice([0.25, 0.6]), y0 + (y1 - y0) * rng.choice([0.3, 0.5])
        triangle = Polygon([(x0 - 1, y0), (x1, y0), (x, y1)])
        return rng.choice([(x0, y0, x, y1), (x, y0, x1, y1), (x0, y, x1, y1 + 1), triangle])

    def state():
        return {n: outline(n) for n in rng.sample(["top", "left", "bottom"], rng.randint(1, 2))}

    states = {port: {n: state() for n in range(rng.randint(2, 3))} for port in "pq"}
    return Gadget(regions, states, None, exhaustive=["p"])


@pytest.mark.parametrize("seed", range(6))
def test_the_check_agrees_with_verify_and_needs_the_evidence(seed, saved):
    gadget = random_gadget(random.Random(seed))
    gadget = replace(gadget, fits=gadget.table())
    assert check(saved(gadget)).ok == gadget.verify().ok
    gadget = replace(gadget, exhaustive=())
    path = saved(gadget)
    assert check(path)
    data = json.loads(path.read_text())
    for number, claim in enumerate(data["claims"]):
        claim["fits"] ^= True
        path.write_text(json.dumps(data))
        assert len(check(path).failures) == 1, number
        claim["fits"] ^= True


def widen(data):
    data["ports"][0]["states"][0]["areas"][0]["outline"][0] = 4


def narrow(data):
    data["ports"][0]["states"][0]["areas"][0]["outline"][0] += 2**-40


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda d: d["claims"][0].update(fits=False), "no fitting, but fitting 1 is one"),
        (lambda d: d["claims"][1].update(fits=True), "to fit, but it is refuted"),
        (lambda d: d["fittings"].pop(), "wheel=False, far wheel=False is claimed to fit.*no proof"),
        (lambda d: d["refutations"].pop(), "far wheel in none of its states.*no proof"),
        (widen, "wheel=True, far wheel=False is claimed to have no fitting.*no proof"),
        (narrow, "wheel in none of its states.*no proof"),
        (lambda d: d["refutations"][0].update(within=[]), "refutation 1: "),
        (lambda d: d["refutations"][0].update(certificate={}), "refutation 1: .*malformed"),
        (lambda d: d["fittings"][0].__setitem__(0, [3, 9]), "fitting 1: edge"),
        (lambda d: d["regions"][6].update(outline=[10, 5, 17, 8]), "refutation 1: "),
    ],
)
def test_a_forged_file_fails(change, words, saved):
    assert re.search(words, "\n".join(check(saved(COPY, change)).failures))


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda d: d.update(version=2), "upgrade graphfit"),
        (lambda d: d.pop("ports"), "lacks the member 'ports'"),
        (lambda d: d["claims"].append({**d["claims"][0], "fits": False}), "listed twice"),
        (lambda d: d["claims"][0].update(states=[True]), "not one state for each"),
        (lambda d: d["claims"][0].update(fits="no"), "true or false"),
        (lambda d: d.update(exhaustive=["nave"]), "no port 'nave'"),
        (lambda d: d["regions"][0].update(region="roof"), "no region 'top'"),
        (lambda d: d["regions"][0].update(outline=[0, 0, 9, 9]), "overlap"),
        (lambda d: d["regions"][0].update(outline=[9, 0, 0, 9]), "x0 < x1"),
        (lambda d: d["fittings"][0].pop(), "damaged"),
    ],
)
def test_a_damaged_file_is_refused_with_its_cause(change, words, saved):
    path = saved(COPY, change)
    for read in (check, load):
        with pytest.raises(InputError, match=f"gadget.json: .*{words}"):
            read(path)


def test_a_gadget_that_is_not_proven_is_saved_with_a_note(cli):
    with pytest.warns(InputNote, match="none of its states fits"):
        wheel_gadget(2.5).save("false.json")
    with pytest.warns(InputNote, match="not decided"):
        COPY.save("late.json", time_limit=0)
    assert cli("check", "false.json").exit_code == cli("check", "late.json").exit_code == 1
    load("late.json").save("late.json")
    assert cli("check", "late.json").exit_code == 0


@pytest.mark.parametrize("seed", range(10))
def test_the_overlay_has_the_faces_that_shapely_finds(seed):
    rng = random.Random(seed)
    corners = ([(rng.randint(0, 6), rng.randint(0, 6)) for _ in range(4)] for _ in range(5))
    shapes = [hull for c in corners if (hull := shapely.MultiPoint(c).convex_hull).area]
    shapes.append(shapely.box(0, 0, 6, 6) - shapely.box(1, 2, 3, 4))
    cells = shapely.polygonize(shapely.get_parts(shapely.union_all(shapely.boundary(shapes))))
    inner = [cell.point_on_surface() for cell in cells.geoms if cell.area > 1e-9]
    faces = {sum(s.contains(point) << k for k, s in enumerate(shapes)) for point in inner}
    assert overlay_faces(list(map(Area, shapes))) == faces | {0}


@pytest.mark.skipif(not all(map(shutil.which, ("pdflatex", "pdftotext"))), reason="no TeX")
def test_tables_compile_with_a_figure_for_each_case(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    odd = replace(wheel_gadget(2.5).prefixed(r"#1 & \x "), name="50% [true]")
    verification = graphfit.Verification.joined([COPY.verify(), odd.verify()])
    verification.save("whole.tex")
    COPY.table().save("part.tikz")
    Path("own.tex").write_text(
        r"\documentclass{article}\usepackage{longtable,tikz}\begin{document}"
        r"\input{part.tikz}\input{part.tikz}\end{document}"
    )
    texts = {}
    for name in ("whole", "own"):
        subprocess.run(["pdflatex", "-halt-on-error", name], check=True, capture_output=True)
        texts[name] = subprocess.check_output(["pdftotext", f"{name}.pdf", "-"], text=True)
    # One more for each gadget has the names of its regions.
    assert Path("whole.tex").read_text().count(r"\begin{tikzpicture}") == 9 + 2
    assert "50% [true]: FALSE" in texts["whole"] and r"#1 & \x" in texts["whole"]
    assert texts["own"].count("no fitting\n") == 4
    with pytest.raises(InputError, match=r"use one of \.tex, \.tikz"):
        verification.save("table.svg")
