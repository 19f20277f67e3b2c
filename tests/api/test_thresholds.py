from dataclasses import replace

import pytest

import graphfit
from graphfit import Gadget, InputError, check, fit_map, threshold, two_wheel_map, wheel_gadget


def corridor(length, fits=None):
    """From the far corners of the rooms, the two beams meet just if the length is under 4.8."""
    end = length - 2
    deep = {"first": {"in": (0, 7, 2, 8)}, "second": {"out": (end, -6, length, -5)}}
    return Gadget(
        {"way": (0, 0, length, 2), "in": (0, 2, 2, 8), "out": (end, -6, length, 0)},
        {port: {"deep": areas} for port, areas in deep.items()},
        fits,
    )


@pytest.mark.parametrize("fits", [None, True, False])
def test_a_gadgets_bracket_holds_the_value_from_geometry(fits):
    found = threshold(lambda length: corridor(length, fits), 3, 9, tolerance=1e-4)
    assert found.low < 4.8 <= found.high <= found.low + 1e-4 and not found.notes
    if fits is None:
        assert (found.below["deep", "deep"], found.above["deep", "deep"]) == (True, False)
        assert "deep, deep has no fitting" in repr(found)
    else:
        assert (found.below.ok, found.above.ok) == (fits, not fits)


def test_maps_and_results_have_a_checked_verdict_on_each_side():
    found = threshold(two_wheel_map, 2, 6)
    assert 0 < found.high - found.low <= 0.004 and check(found.below) and check(found.above)
    assert (found.below.status, found.above.status) == ("feasible", "infeasible")
    assert found.above.problem.map == two_wheel_map(found.high)
    again = threshold(lambda t: fit_map(two_wheel_map(-t)), -6, -2)
    assert (-again.high, -again.low) == (found.low, found.high)


def test_integers_stay_integers():
    def family(arm):
        return graphfit.Parts(graphfit.Dimensions(arm=arm)).wheel()

    found = threshold(family, 4, 20, tolerance=1)
    assert found.high - found.low == 1 and not family(found.low).verify() and found.above


def undecided_where(condition):
    def family(arm):
        return fit_map(two_wheel_map(arm), time_limit=0 if condition(arm) else None)

    return family


def test_an_undecided_member_is_passed_over_and_never_counts_as_a_verdict():
    exact = threshold(two_wheel_map, 2, 6, 0.01)
    around = threshold(undecided_where(lambda arm: arm in (3, 4)), 2, 6, 0.01)
    assert around.low < exact.high and exact.low < around.high <= around.low + 0.01
    wide = threshold(undecided_where(lambda arm: 3 < arm < 3.5), 2, 6, 0.01)
    assert 2.99 < wide.low <= 3 and 3.5 <= wide.high < 3.51 and "not decided" in wide.notes[0]
    assert (wide.below.status, wide.above.status) == ("feasible", "infeasible")


def test_when_time_runs_out_the_bracket_so_far_comes_with_a_note():
    found = threshold(undecided_where(lambda arm: False), 2, 6, time_limit=0)
    assert (found.low, found.high) == (2, 6) and "time ran out" in repr(found)
    assert graphfit.two_state_ratio(time_limit=0) == (1, 8)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((wheel_gadget, 4, 5), r"the same at 4.0 and at 5.0 \(proven\)"),
        ((wheel_gadget, 5, 2), "low < high"),
        ((wheel_gadget, 2, 5, 0), "tolerance"),
        ((wheel_gadget, 1, 5), "at 1.0: a wheel's arms"),
        ((wheel_gadget(), 2, 5), "must be a function"),
        ((undecided_where(lambda arm: arm == 6), 2, 6), "at 6.0 was not decided"),
    ],
)
def test_mistakes_are_named(arguments, words):
    with pytest.raises(InputError, match=words):
        threshold(*arguments)


def test_a_forged_result_is_not_taken_for_a_verdict():
    with pytest.raises(InputError, match="fails its check"):
        threshold(lambda arm: replace(fit_map(two_wheel_map(arm)), certificate=None), 2, 6)
