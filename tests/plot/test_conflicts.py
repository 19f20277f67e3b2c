"""The picture of a conflict."""

import re
from dataclasses import replace
from html import unescape

import networkx as nx
import numpy as np
import pytest
from conflict_cases import conflict, wheel
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from shapely import box

from graphfit import Step, fit_map
from graphfit.explaining import proofs
from graphfit.plot.figures import result_svg
from graphfit.plot.maps.conflicts.cases import cases_of

COLOURS = {"left": "#86cf9a", "out": "#fbdcd7", "before": "#f0a05a", "needed": "#ffd84d"}


def drawn(result, size=(7, 5), **options):
    ax = FigureCanvasAgg(Figure(figsize=size)).figure.add_subplot()
    assert result.plot(ax, **options) is ax
    return ax


def colours_at(ax, points):
    ax.figure.canvas.draw()
    pixels = np.asarray(ax.figure.canvas.buffer_rgba())[::-1]
    return [to_hex(pixels[int(y), int(x), :3] / 255) for x, y in ax.transData.transform(points)]


def words(ax):
    return " ".join(" ".join(text.get_text() for text in ax.texts).split())


def keys(ax):
    return {text.get_text() for text in ax.get_legend().get_texts()}


@pytest.fixture(scope="module")
def far_corner():
    regions = {(x, y): box(x, y, x + 5, y + 5) for x in range(0, 40, 5) for y in range(0, 40, 5)}
    del regions[0, 0]
    regions = {f"r{x}-{y}": shape for (x, y), shape in regions.items()} | wheel()
    graph = nx.cycle_graph(["A top", "A right", "A bottom", "A left"])
    return fit_map(regions, graph, pins={"A right": (4.5, 2.5)})


def test_each_case_has_a_panel_and_the_first_is_in_map_coordinates():
    ax = drawn(conflict("wheels"), labels=False)
    assert ax.figure.axes == [ax] and not ax.child_axes
    assert "(a) If “bridge” is in the left half" in words(ax)
    assert "(b) If “bridge” is in the right half" in words(ax)
    assert {"ruled out", "room left", "no room", "supposed", "door, in order of use"} <= keys(ax)
    points = [(7, 2.5), (10.8, 2.5), (19.6, 4.75), (19.82, 1.2)]
    assert colours_at(ax, points) == list(COLOURS.values())


def test_a_small_conflict_is_zoomed_to_and_located(far_corner):
    ax = drawn(far_corner)
    assert ax.get_xlim()[1] < 7 and ax.get_ylim()[1] < 7
    [locator] = ax.child_axes
    assert locator.get_xlim() == pytest.approx((0, 40), abs=0.1)
    assert "pin" in keys(ax)
    whole = drawn(far_corner, whole_map=True)
    assert whole.get_xlim()[1] >= 40 and not whole.child_axes


def test_a_missing_door_is_zoomed_to(far_corner):
    result = fit_map(far_corner.problem.map, nx.Graph([("r30-30", "r35-35")]))
    ax = drawn(result)
    assert ax.get_xlim()[0] > 25 and len(ax.child_axes) == 1
    assert "meet only in a point" in words(ax) and "edge at fault" in keys(ax)


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("two pins", "cannot see"),
        ("hook", "“u” cannot see both"),
        ("formula", "these cases cover all positions"),
        ("queens", "nor have 7 more edges"),
        ("islands", "no one part"),
        ("twisted", "two paths cross"),
        ("swapped", "avoid each other"),
    ],
)
def test_a_caption_gives_the_reason_and_no_advice(name, reason):
    svg = result_svg(conflict(name)).decode()
    text = unescape(" ".join(re.findall(r">([^<>]+)</text>", svg)))
    assert "There is no fitting" in text and reason in text
    assert "--" not in text and "Python" not in text


def test_names_can_be_hidden_and_regions_coloured():
    assert "A hub" in words(drawn(conflict("pinned")))
    ax = drawn(conflict("pinned"), labels=False, colours={"A hub": "#123456"})
    assert "A hub" not in words(ax)
    assert colours_at(ax, [(2.5, 2.5)]) == ["#123456"]


def test_panels_fit_on_tiny_axes():
    assert "(b)" in words(drawn(conflict("wheels"), size=(1, 0.6), labels=False))


def test_a_proof_without_steps_is_not_passed_off_as_shown(monkeypatch):
    monkeypatch.setattr(proofs, "_SEARCHING", 10)
    ax = drawn(conflict("wheels"))
    assert "The proof is not shown" in words(ax) and keys(ax) == {"in the conflict", "door"}
    assert "proves nothing" in words(drawn(replace(conflict("hook"), certificate={"kind": "x"})))


def test_a_case_holds_the_steps_that_are_in_force():
    kinds = "given follows suppose suppose contradiction conclusion contradiction conclusion"
    kinds += " follows contradiction conclusion"
    steps = [Step(kind, str(number)) for number, kind in enumerate(kinds.split())]
    held = ["".join(step.text for step in case.steps) for case in cases_of(steps)]
    assert held == ["1234", "1256", "1789"]
