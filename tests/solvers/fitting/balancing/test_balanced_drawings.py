"""Balancing keeps the drawing, spreads it, and does not hide it."""

import networkx as nx
import numpy as np
import pytest
from balance_cases import NESTED, flexible_graph
from matplotlib.figure import Figure
from shapely import box

from graphfit import fit_map
from graphfit.models.run import OutOfTimeError
from graphfit.solvers.fitting.balancing import balanced, plans

REGIONS = {"L": box(0, 0, 8, 3) | box(0, 0, 3, 8), "r": box(8, 0, 14, 3)}


def grids(side):
    graph = nx.Graph()
    for region in REGIONS:
        edges = [((region, *u), (region, *v)) for u, v in nx.grid_2d_graph(side, side).edges]
        graph.add_edges_from(edges)
    graph.add_edges_from((("L", side - 1, i), ("r", 0, i)) for i in range(side))
    nx.set_node_attributes(graph, {node: node[0] for node in graph}, "region")
    return graph


@pytest.mark.parametrize(
    ("owner", "stage"), [(plans.Planner, "as_embedded"), (balanced, "_drawn_to_plan")]
)
def test_the_plain_drawing_stays_when_time_ends(monkeypatch, owner, stage):
    def out_of_time(*_arguments):
        raise OutOfTimeError

    monkeypatch.setattr(owner, stage, out_of_time)
    result = fit_map(REGIONS, grids(6), balance=True)
    assert (result.status, result.notes) == ("feasible", ["nothing was balanced: time ran out"])
    assert result.drawing == fit_map(REGIONS, grids(6)).drawing


@pytest.mark.parametrize("side", [12, 22])
def test_the_cluster_beside_the_l_fills_its_region(side):
    result = fit_map(REGIONS, grids(side), balance=True)
    assert result.status == "optimal"
    points = np.array([point for node, point in result.pos.items() if node[0] == "r"])
    assert (np.ptp(points, axis=0) > (4, 2)).all()
    assert result.metrics["vertex_distance"] > 0.3 / side


def test_no_tag_hides_a_vertex_and_no_name_reaches_the_next_panel():
    result = fit_map(NESTED, flexible_graph(NESTED, 20, 1), balance=True)
    figure = Figure(figsize=(11, 5))
    named, other = result.plot(figure.add_subplot()).child_axes
    figure.draw_without_rendering()
    dots = named.transData.transform(list(result.pos.values()))
    tags = [text.get_bbox_patch() for text in named.texts if text.get_bbox_patch()]
    assert tags
    assert not any(tag.get_window_extent().count_contains(dots) for tag in tags)
    assert not any(text.get_window_extent().overlaps(other.bbox) for text in named.texts)
