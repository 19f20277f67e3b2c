"""Colours and widths where several edges share a line, or a loop dwarfs the rest."""

import networkx as nx
import numpy as np
import pytest
from matplotlib import pyplot
from matplotlib.collections import LineCollection
from shapely import box
from svg_pages import overlapping, read_sheet

import graphfit

ROW = {name: box(x, 0, x + 1, 1) for x, name in enumerate("ABCD")}


def fitted(*rows):
    graph = nx.MultiDiGraph([(u, v, {"v": value}) for (u, v), value in rows])
    return graphfit.fit_map(ROW, graph, partial=True)


def strokes(result, **options):
    """The width, colour and height of each, from left to right; and the legend's texts."""
    ax = result.plot(labels=False, **options)
    pyplot.close(ax.figure)
    found = [
        (path[:, 0].min().round(), width, tuple(colour), path[0, 1])
        for lines in ax.collections
        if isinstance(lines, LineCollection)
        for path, width, colour in zip(
            lines.get_segments(), lines.get_linewidth(), lines.get_color(), strict=True
        )
    ]
    return [stroke[1:] for stroke in sorted(found)], [text.get_text() for text in ax.texts]


def test_two_lines_of_one_voltage_have_its_colour():
    result = fitted(("AB", 220000), ("AB", 220000), ("BC", 380000), ("CD", 220000))
    drawn, legend = strokes(result, edge_colour="v")
    colours = [colour for _, colour, _ in drawn]
    assert len(colours) == 3 and len(set(colours)) == 2
    assert legend == ["v", "220,000", "380,000"]


def test_two_routes_run_side_by_side():
    drawn, legend = strokes(fitted(("AB", 1), ("AB", 10), ("BC", 2), ("CD", 1)), edge_colour="v")
    assert len(drawn) == 4 and len({colour for _, colour, _ in drawn}) == 3
    assert len({round(height, 3) for _, _, height in drawn}) >= 3
    assert legend == ["v", "1", "2", "10"]


def test_each_direction_has_its_own_width_and_keeps_to_the_right():
    result = fitted(("AB", 900), ("BA", 90))
    (back, out), _ = strokes(result, edge_width="v", arrows=True)
    assert out[0] / back[0] == pytest.approx(10) and out[2] < back[2]
    (_,), legend = strokes(result, edge_width="v")
    assert legend == ["v, summed", "990"]


def test_a_loop_does_not_set_the_scale():
    drawn, legend = strokes(fitted(("AA", 90000), ("BC", 900), ("CD", 300)), edge_width="v")
    widths = np.sort([width for width, _, _ in drawn])
    assert widths / widths[0] == pytest.approx([1, 3, 3]) and widths[-1] > 1
    assert "v; loops are off the scale" in legend


@pytest.mark.parametrize("width", [None, "4cm"])
def test_long_figures_under_a_ramp_stay_apart(tmp_path, width):
    result = fitted(("AB", 2_200_000_000), ("BC", 380_000_000), ("CD", 220_000_000))
    result.save(tmp_path / "p.svg", edge_colour="v", page_width=width)
    texts = read_sheet(tmp_path / "p.svg").texts
    largest = "2.2e9" if width else "2,200,000,000"
    assert largest in [text.text for text in texts] and not overlapping(texts)
