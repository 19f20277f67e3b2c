"""Maps whose near-fittings only touch, and the lemmas about cycles that decide them."""

import copy
import random
from dataclasses import replace
from fractions import Fraction

import pytest
from fitting_cases import transformed
from shapely import box

import graphfit
from benchmarks.z3_peer import z3_verdict
from graphfit import check, fit_map, rectangle_map, wheel_map
from graphfit.checks.fitting.proofs.fans import Fan, leave_no_room
from graphfit.geometry.areas import clip_left_of_all, twice_signed_area
from graphfit.solvers.fitting.door_model import cycles, refinement


def wheels(arms, bridges):
    """Wheels whose arms are 2 thick, each with a bridge ``(low, high, length)`` on its right."""
    boxes, x = {}, 0
    for k, (arm, (low, high, length)) in enumerate(zip(arms, bridges, strict=True)):
        for name, shape in wheel_map(arm / 2).items():
            x0, y0, x1, y1 = shape.bounds
            boxes[f"{name} {k}"] = x + 2 * x0, 2 * y0, x + 2 * x1, 2 * y1
        boxes[f"bridge {k}"] = x + arm + 2, low, (x := x + arm + 2 + length), high
    return rectangle_map(boxes)


def random_wheels(seed):
    rng = random.Random(seed)
    arms = [rng.choice([6, 7, 7, 7, 8, 10]) for _ in range(rng.randint(2, 3))]
    lows = [rng.randint(2, 5) for _ in arms]
    return wheels(arms, [(low, low + rng.randint(1, 2), rng.randint(2, 12)) for low in lows])


def at_the_limit(height=6):
    """The second wheel lets its left vertex come as near to a height of 6 as it likes."""
    return wheels([8, 7], [(5, height, 12), (1, 4, 6)])


def cycles_in(result):
    return [lemma for lemma in result.certificate["lemmas"] if "cycle" in lemma]


@pytest.mark.parametrize("solver", ["sat", "ilp"])
def test_a_map_at_its_very_threshold_is_refuted(solver, tmp_path):
    result = fit_map(at_the_limit(), solver=solver, time_limit=None)
    assert result.status == "infeasible" and result.metrics["conflict_minimal"]
    assert cycles_in(result) and result.to_json()["version"] == 3
    result.save(tmp_path / "result.json")
    loaded = graphfit.load(tmp_path / "result.json")
    assert check(loaded) and graphfit.proof_steps(loaded)[-1].kind == "conclusion"
    assert fit_map(at_the_limit(6 + 2**-30)).status == "feasible"


@pytest.mark.parametrize("option", ["bends", "partial"])
def test_its_bounds_are_proven_too(option):
    result = fit_map(at_the_limit(), **{option: True})
    assert result.status == "optimal" and result.objective == 1 and check(result).bound_verified
    assert result.to_json()["version"] == 3


@pytest.mark.parametrize(("arm", "left", "right"), [(3.5, 1.5, 3), (3.5, 1.49, 3), (3, 1.9, 2.1)])
def test_z3_agrees_on_whether_a_limit_is_reached(arm, left, right):
    regions = {name: shape for name, shape in wheel_map(arm).items() if name != "hub"}
    fence = box(left, arm, right, arm + 1)
    rooms = [fence if name == "top" else shape for name, shape in regions.items()]
    verdict = z3_verdict(list(regions.values()), 60, rooms)
    assert fit_map(regions, within={"top": fence}).status == verdict != "unknown"


def test_the_certificate_fails_on_a_map_that_just_fits():
    result = fit_map(at_the_limit())
    for corner in (0, 1, 2, 3):
        boxes = {name: list(shape.bounds) for name, shape in at_the_limit().items()}
        name = ("left 1", "bottom 1", "right 1", "top 1")[corner]
        boxes[name][corner] += 2**-20 * (1 if corner > 1 else -1)
        boxes["bridge 0"][2], boxes["bridge 1"][0] = boxes["left 1"][0], boxes["right 1"][2]
        wider = fit_map(boxes)
        assert wider.status == "feasible" and not check(replace(result, problem=wider.problem))


@pytest.mark.parametrize(
    ("forge", "words"),
    [
        (lambda lemma: lemma["choices"].reverse(), "not the two slopes"),
        (lambda lemma: lemma["choices"].__setitem__(0, 1), "not the two slopes"),
        (lambda lemma: lemma["cycle"].pop(1), "no edge is given"),
        (lambda lemma: lemma["cycle"][0].update(weight="-1"), "not positive"),
        (lambda lemma: lemma["cycle"][0].update(weight="3"), "leave room"),
        (lambda lemma: lemma["cycle"][1]["slopes"].reverse(), "leave room"),
        (lambda lemma: lemma["cycle"][1]["wall"].reverse(), "beyond its wall"),
        (lambda lemma: lemma.update(cycle=[]), "malformed"),
    ],
)
def test_a_forged_cycle_is_refused(forge, words):
    result = copy.deepcopy(fit_map(at_the_limit(), shrink=False))
    forge(cycles_in(result)[0])
    assert words in check(result).failures[0]


def test_wheels_on_a_grid_are_decided_alike_however_eagerly_cycles_are_sought(monkeypatch):
    maps = [random_wheels(seed) for seed in range(40)]
    maps += [transformed(regions, (2, 1, -1, 2, 0, 0)) for regions in maps[:10]]
    usual = [fit_map(regions).status for regions in maps]
    monkeypatch.setattr(refinement, "_SPLITS_PER_CYCLE_SEARCH", 1)
    monkeypatch.setattr(cycles, "_FEWEST_SPLITS", 0)
    assert [fit_map(regions).status for regions in maps] == usual
    assert {*usual} == {"feasible", "infeasible"}


def test_fans_that_are_accepted_leave_no_room_when_they_are_clipped():
    rng, accepted = random.Random(0), 0
    square = [(Fraction(x), Fraction(y)) for x, y in ((-99, -99), (99, -99), (99, 99), (-99, 99))]

    def point():
        return Fraction(rng.randint(-4, 4)), Fraction(rng.randint(-4, 4))

    def line(fan, t):
        (apex, p), (_, q) = fan.first, fan.last
        toward = ((1 - t) * (p[k] - apex[k]) + t * fan.weight * (q[k] - apex[k]) for k in (0, 1))
        return apex, tuple(own + step for own, step in zip(apex, toward, strict=True))

    for _ in range(4000):
        apexes, wall = (point(), point()), (point(), point())
        fans = [Fan((a, point()), (a, point()), Fraction(rng.randint(1, 6), 3)) for a in apexes]
        if leave_no_room(*fans, wall):
            accepted += 1
            for t in (Fraction(k, 16) for k in range(17)):
                rest = clip_left_of_all(square, [wall, *(line(fan, t) for fan in fans)])
                assert not twice_signed_area(rest)
    assert accepted > 20
