"""Moving and joining gadgets, and asking for their tables."""

import random
from fractions import Fraction

import pytest
import shapely
from shapely import Polygon, affinity

from graphfit import (
    Dimensions,
    Gadget,
    InputError,
    InputNote,
    Parts,
    fit_map,
    lemma_gadgets,
    wheel_gadget,
)

ELBOW = Gadget(
    {
        "L": Polygon([(0, 0), (6, 0), (6, 2), (2, 2), (2, 6), (0, 6)]),
        "east": (6, 0, 9, 4),
        "north": (0, 6, 4, 9),
    },
    states={
        "east": {"ahead": {"east": (6, 0, 9, 2)}, "aside": {"east": (6, 3.5, 9, 4)}},
        "north": {
            "ahead": {"north": (0, 6, 2, 9)},
            "aside": {"north": Polygon([(3.5, 9), (4, 6), (4, 9)])},
        },
    },
    fits=lambda north, east: "ahead" in (east, north),
)
WHEEL, FAR = Parts().wheel(), Parts().wheel().prefixed("far ").moved(18, 0)


def areas_of(gadget):
    states = (areas for port in gadget.ports.values() for areas in port.values())
    return [*gadget.map.values(), *(area.shape for areas in states for area in areas.values())]


@pytest.mark.parametrize("seed", range(4))
def test_copies_lie_where_shapely_puts_them_and_keep_their_claims(seed):
    rng = random.Random(seed)
    dx, dy, quarters = rng.randint(-80, 80) / 8, rng.randint(-9, 9), seed - 2
    copy = ELBOW.moved(dx, dy).turned(quarters).mirrored().prefixed("p.")
    for old, new in zip(areas_of(ELBOW), areas_of(copy), strict=True):
        turned = affinity.rotate(affinity.translate(old, dx, dy), 90 * quarters, origin=(0, 0))
        assert new.equals(affinity.scale(turned, -1, 1, origin=(0, 0)))
    assert list(copy.map) == ["p.L", "p.east", "p.north"]
    assert list(copy.states) == ["p.east", "p.north"]
    assert copy.verify() and copy.claims == ELBOW.claims == copy.table()


def test_a_copy_stays_exhaustive_and_moves_by_numbers_as_they_are_typed():
    assert len(WHEEL.prefixed("a ").turned(3).verify().claims) == 3
    assert not wheel_gadget(2.5).mirrored().prefixed("a ").verify()
    room = Gadget({"room": (0, 0, 0.1, 1)})
    assert room.moved(0.2, Fraction(1, 2)).rectangles == {"room": (0.2, 0.5, 0.3, 1.5)}


@pytest.mark.parametrize(
    ("action", "words"),
    [
        (lambda: WHEEL.turned(0.5), "whole number of quarters"),
        (lambda: WHEEL.moved(float("nan"), 0), "two finite numbers"),
        (lambda: Gadget.joined(), "takes gadgets"),
        (lambda: Gadget.joined([WHEEL, FAR]), r"joined\(\*list\)"),
        (lambda: Gadget.joined(WHEEL, WHEEL), "joined twice.*prefixed"),
        (lambda: Gadget.joined(WHEEL, WHEEL.moved(18, 0)), "regions named 'top'.*prefixed"),
        (lambda: Gadget.joined(WHEEL, FAR.moved(-9, 0)), "'top' and 'far left' overlap"),
        (lambda: Gadget.joined(WHEEL, FAR, hide=["fra wheel"]), r"\['wheel', 'far wheel'\]"),
        (lambda: Gadget.joined(WHEEL, Gadget({"a": (20, 0, 21, 1)}, {"wheel": {0: {}}})), "port"),
        (lambda: Gadget.joined(WHEEL, Parts().bridge(), hide="wheel").verify(), "claims nothing"),
        (lambda: Parts().connector(0), "y0 < y1"),
    ],
)
def test_mistakes_are_named(action, words):
    with pytest.raises(InputError, match=words):
        action()


def test_parts_that_nearly_touch_are_named():
    with pytest.warns(InputNote, match="nearly touch.*'lower bridge' and 'far left'"):
        apart = Gadget.joined(WHEEL, Parts().bridge(), FAR.moved(1e-4, 0))
    table = apart.table()
    assert all(table.values()) and "nearly touch" in repr(table)


@pytest.mark.parametrize("sizes", [Dimensions(), Dimensions(arm=12, bridge=9)])
def test_the_bare_parts_make_the_reductions_own_gadgets(sizes):
    parts, lemma = Parts(sizes), {g.name: g for g in lemma_gadgets(sizes)}["bridge x to x"]
    far = parts.wheel().prefixed("far ").moved(sizes.side + sizes.bridge, 0)
    copy = Gadget.joined(parts.wheel(), parts.bridge(), far, fits=lambda a, b: a == b)
    assert {*copy.map.values()} == {*lemma.map.values()} and copy.verify()
    assert parts.clause().verify()
    fed = Gadget.joined(parts.wheel(), parts.clause(), hide=["input 2"], fits=lambda *x: any(x))
    assert list(fed.states) == ["wheel", "input 1", "input 3"] and fed.verify()


def test_without_fits_only_what_follows_from_the_parts_is_claimed():
    other = ELBOW.prefixed("b ")
    apart = Gadget.joined(ELBOW, other.moved(20, 0))
    assert apart.claims == apart.table() and sum(apart.claims.values()) == 9
    touching = Gadget.joined(ELBOW, other.moved(9, 0))
    assert list(touching.claims.values()) == [False] * 7 and touching.verify()
    assert Gadget.joined(ELBOW, other.moved(20, 0), hide=["b east"]).claims == {
        ("aside", "aside", state): False for state in ("ahead", "aside")
    }


def test_gadgets_are_glued_along_what_they_share():
    up = Gadget.joined(WHEEL, Parts().connector())
    across = Gadget.joined(WHEEL, Parts().bridge(), FAR)
    table = Gadget.joined(up, across, hide=["wheel"]).table()
    assert [case for case, fits in table.items() if not fits] == [(True, False)]


@pytest.mark.parametrize("seed", range(5))
def test_a_table_agrees_with_fit_map_and_can_be_claimed(seed):
    rng = random.Random(seed)
    regions = wheel_gadget(rng.choice([3.5, 4, 6])).rectangles
    states = {}
    for name in rng.sample(sorted(regions), 3):
        x0, y0, x1, y1 = regions[name]
        x, y = (x0 + x1) / 2, (y0 + y1) / 2
        states[name] = {0: {name: (x0, y0, x, y)}, 1: {name: (x, y, x1, y1)}}
    table = Gadget(regions, states).table()
    assert len(table) == 8
    for case, fits in table.items():
        within = {n: shapely.box(*states[n][s][n]) for n, s in zip(states, case, strict=True)}
        assert fit_map(regions, within=within).status == table.result(case).status
        assert fits is (table.result(*case).status == "feasible")
    assert Gadget(regions, states, fits=table).verify()


def test_a_table_tells_undecided_and_empty_cases_and_keeps_text_as_text():
    late = WHEEL.table(time_limit=0)
    assert late == {(True,): None, (False,): None} and late[True] is None
    assert "undecided" in repr(late)
    halves = {"<i>": {"a": (0, 0, 1, 1)}, "$y$": {"a": (1, 0, 2, 1)}}
    table = Gadget({"a": (0, 0, 2, 1)}, {"p": halves, "q": halves}, fits=None).table()
    assert list(table.values()) == [True, False, False, True]
    assert table.result("<i>", "$y$") is None
    html = table._repr_html_()
    assert html.count("<img") == 4 and "&lt;i&gt;" in html and "<i>" not in html
    assert Gadget({"a": (0, 0, 2, 1)}).table() == {(): True}
