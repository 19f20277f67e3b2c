import random
from pathlib import Path

import pytest
import shapely

from graphfit import (
    Dimensions,
    Gadget,
    InputError,
    Map,
    check,
    fit_map,
    lemma_gadgets,
    random_map,
    two_state_ratio,
    vertex_ranges,
    wheel_gadget,
    wheel_map,
)
from graphfit.reductions.construct.fillers import Tiling, fillers_around

ROOMS = {"a": (0, 0, 1, 4), "b": (1, 0, 9, 1)}


def test_the_command_proves_every_lemma_and_the_formulas_own_map(cli):
    Path("f.cnf").write_text("p cnf 2 2\n1 2 0\n-1 0\n")
    run = cli("reduce", "f.cnf", "--verify")
    rows = [line for line in run.stdout.splitlines() if line.endswith("proven")]
    assert run.exit_code == 0 and len(rows) == 23
    assert "clause below, filled" in rows[-2] and "satisfiable formula" in rows[-1]
    assert rows[-2].split()[-4:-1] == ["24", "21", "3"]


@pytest.mark.parametrize(
    ("change", "name"),
    [
        ({"arm": 5}, "clockwise wheel"),
        ({"clause_height": 2}, "clause above"),
        ({"port": 2}, "clause below"),
        ({"arm": 13, "thickness": 4, "clause_width": 10}, "bridge x to x"),
    ],
)
def test_a_wrong_dimension_fails_with_a_checked_counterexample(change, name):
    gadgets = [gadget for gadget in lemma_gadgets(Dimensions(**change)) if gadget.name == name]
    failures = [claim for gadget in gadgets for claim in gadget.verify().failures]
    assert failures and all(check(claim.result) for claim in failures)
    assert failures[0].result._repr_png_()


def test_the_command_exits_1_and_draws_a_false_claim(cli, monkeypatch):
    monkeypatch.setattr(
        "graphfit.reductions.verify.lemmas.lemma_gadgets", lambda sizes: lemma_gadgets(sizes)[:1]
    )
    Path("f.cnf").write_text("p cnf 1 1\n1 0\n")
    run = cli("reduce", "f.cnf", "--dimension", "arm=5", "--certificates", "proofs")
    assert run.exit_code == 1 and "none of its states fits, but should not fit" in run.stdout
    assert Path("proofs/claim-003.svg").exists() and check("proofs/claim-001-1.json")


def test_a_wheel_becomes_two_state_at_ratio_three():
    low, high = two_state_ratio(steps=8)
    assert low <= 3 < high < low + 0.01


def test_no_time_proves_nothing():
    verification = wheel_gadget().verify(time_limit=0)
    assert not verification and not verification.failures and "undecided" in str(verification)


def test_names_stay_text_in_the_notebook_table():
    html = Gadget(ROOMS, fits=False, name="<b>&").verify()._repr_html_()
    assert "&lt;b&gt;&amp;" in html and "<b>" not in html and "FALSE" in html


def test_states_that_contradict_each_other_have_no_fitting():
    states = {"p": {"low": {"a": (0, 0, 1, 1)}}, "q": {"high": {"a": (0, 3, 1, 4)}}}
    assert Gadget(ROOMS, states, fits=False).verify()


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (({"a": (0, 0, 0, 1)},), "x0 < x1"),
        (({"a": (0, 0, 2, 2), "b": (1, 1, 3, 3)},), "overlap"),
        ((ROOMS, {"p": {"s": {"c": (0, 0, 1, 1)}}}), "not in a rectangle of that name"),
        ((ROOMS, {"p": {"s": {"a": (0, 0, 1, 1)}}}, {"t": True}), "not one state for each"),
        ((ROOMS, {}, {}), "claims nothing"),
        ((ROOMS, {}, True, ["p"]), "'p' is not one"),
    ],
)
def test_bad_gadgets_are_explained(arguments, words):
    with pytest.raises(InputError, match=words):
        Gadget(*arguments)


@pytest.mark.parametrize("seed", range(8))
def test_any_fitting_of_any_rectangles_extends_to_their_fillers(seed):
    rng = random.Random(seed)
    shapes = dict(rng.sample(list(random_map(16, seed=seed).items()), 6))
    boxes = [shape.bounds for shape in shapes.values()]
    fillers = fillers_around(boxes, (0, 0, 1, 1))
    assert not list(Tiling(boxes + fillers, 6).faults())
    filled = Map(shapes | {n: shapely.box(*box) for n, box in enumerate(fillers)})
    assert sum(shapely.area(list(filled.values()))) == pytest.approx(1)
    assert fit_map(filled, pins=fit_map(shapes).pos).status == "feasible"


def test_a_filler_that_bridges_two_gadgets_is_a_fault():
    assert list(Tiling([(0, 0, 1, 5), (9, 0, 10, 5), (1, 2, 9, 3)], 2).faults()) == [2]


def test_vertex_ranges_agree_with_pinning(tmp_path):
    ranges = vertex_ranges(wheel_map(4), nodes=["top"], depth=8)
    reached, possible = ranges.reached["top"], ranges.possible["top"]
    assert len(possible.geoms) == 2 and reached.area > 0.7 * possible.area
    rng = random.Random(0)
    for _ in range(60):
        point = shapely.Point(4 * rng.random(), 4 + rng.random())
        fits = fit_map(wheel_map(4), pins={"top": point}).status == "feasible"
        assert reached.contains(point) <= fits <= possible.contains(point)
    ranges.save(tmp_path / "ranges.svg")
    assert "can lie here" in (tmp_path / "ranges.svg").read_text()


HIGH_AND_FAR = {
    "room": {"high": {"a": (0, 3, 1, 4)}, "low": {"a": (0, 0, 1, 1)}},
    "hall": {"far": {"b": (8, 0, 9, 1)}},
}


@pytest.mark.parametrize(
    "fits",
    [
        lambda hall, room: room == "low",
        lambda first, second: first == "low",
        lambda other, room: (room, other) == ("low", "far"),
        lambda *, hall, room: room == "low",
        lambda **states: states["room"] == "low",
        lambda *states: states[0] == "low",
    ],
)
def test_a_truth_table_gets_each_state_by_its_ports_name_or_else_in_order(fits):
    assert Gadget(ROOMS, states=HIGH_AND_FAR, fits=fits).verify()


def test_a_truth_table_that_ignores_a_port_is_refused():
    with pytest.raises(InputError, match="no parameter for the port 'hall'"):
        Gadget(ROOMS, states=HIGH_AND_FAR, fits=lambda room: True).verify()


def test_a_door_lost_to_rounding_is_named_beside_the_verdict():
    verification = Gadget({"a": (0, 0, 0.3, 4), "b": (0.1 + 0.2, 0, 9, 1)}, fits=True).verify()
    assert "'a' and 'b'" in str(verification) and "nearly touch" in verification._repr_html_()
