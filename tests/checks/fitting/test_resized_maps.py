"""Forged resizings fail the check."""

from dataclasses import replace

import pytest
from shapely import box

from graphfit import InputError, Map, Result, check, fit_map, two_wheel_map

NEW = {"a": box(0, 0, 4, 4), "b": box(4, 0, 8, 4), "c": box(0, 4, 5, 8), "d": box(5, 4, 8, 8)}


def failures(original, **metrics):
    result = fit_map(NEW)
    problem = replace(result.problem, original=Map(NEW | original))
    forged = replace(result, problem=problem, metrics=metrics)
    return " ".join(check(Result.from_json(forged.to_json())).failures)


def lower_wall_at(x):
    return {"a": box(0, 0, x, 4), "b": box(x, 0, 8, 4)}


def test_a_true_resizing_passes_up_to_half_of_a_door():
    assert failures(lower_wall_at(3), moved_area=1 / 16) == ""


@pytest.mark.parametrize(
    ("original", "fault"),
    [
        (lower_wall_at(2.999), "'b' and 'c' has less than half"),
        (lower_wall_at(5), "'b' and 'c' have a door that the original map lacks"),
        (lower_wall_at(6), "'a' and 'd' have lost their door"),
        ({"d": box(5, 4, 8, 8 + 1e-12)}, "the outline differs"),
        ({"a": box(0, 0, 4, 4) - box(1, 1, 2, 2)}, "'a' of the original map is not a rectangle"),
        ({"a": NEW["b"], "b": NEW["a"]}, "have lost their door"),
    ],
)
def test_a_false_original_fails(original, fault):
    assert fault in failures(original)


def test_a_false_area_fails():
    assert "'moved_area' is 0.0625" in failures(lower_wall_at(3), moved_area=0.06)
    assert not check(replace(fit_map(NEW), metrics={"moved_area": 0.0}))


def test_no_verdict_but_a_fitting_is_about_resizing():
    for result in (fit_map(two_wheel_map()), fit_map(two_wheel_map(), bends=True)):
        assert not check(replace(result, problem=replace(result.problem, original=two_wheel_map())))


def test_an_older_version_cannot_hold_it():
    with pytest.raises(InputError, match="holds version 3"):
        Result.from_json(fit_map(NEW, resize=True).to_json() | {"version": 2})
