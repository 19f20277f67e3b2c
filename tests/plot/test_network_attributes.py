"""Attributes and directions in pictures and in files."""

import json

import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
import pytest
from matplotlib.collections import LineCollection, PathCollection, PolyCollection
from shapely import box

import graphfit
from graphfit import InputError, fit_map

ROW = {name: box(x, 0, x + 1, 1) for x, name in enumerate("ABC")}
FLOWS = (
    "from,to,tons,kind,code\nA,B,10,rail,007\nB,A,30,rail,008\nB,C,20,$road$,009\nC,A,5,air,010\n"
)


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


@pytest.fixture
def files(tmp_path):
    graphfit.Map(ROW).save(tmp_path / "row.geojson")
    (tmp_path / "flows.csv").write_text(FLOWS)
    return "fit", "row.geojson", "flows.csv", "--partial"


def marks(ax, kind):
    return [collection for collection in ax.collections if type(collection) is kind]


def test_every_given_edge_reaches_the_geojson_also_from_a_saved_result(cli, files, tmp_path):
    assert cli(*files, "-o", "r.json", "-o", "r.geojson").exit_code == 0
    graphfit.load("r.json").save("again.geojson")
    text = (tmp_path / "r.geojson").read_text()
    assert text == (tmp_path / "again.geojson").read_text()
    edges = {f["properties"]["tons"]: f for f in json.loads(text)["features"][:4]}
    own = {"kind": "edge", "source": "C", "target": "A", "fitted": False}
    assert edges[5]["properties"] == own | {"tons": 5, "kind_": "air", "code": "010"}
    assert edges[10]["geometry"]["coordinates"] == edges[30]["geometry"]["coordinates"][::-1]


def test_a_decimal_comma_is_read_only_where_it_cannot_mark_thousands():
    graph = nx.Graph([("A", "B", {"a": "1,5", "b": "1,500"}), ("B", "C", {"a": "2", "b": "2"})])
    assert fit_map(ROW, graph).details["network"]["edges"][0][2] == {"a": 1.5, "b": "1,500"}


def test_marks_follow_attributes_with_a_legend(files, tmp_path):
    result = fit_map(ROW, tmp_path / "flows.csv", partial=True)
    ax = result.plot(edge_width="tons", edge_color="kind", node_size="degree", arrows=True)
    unfitted, fitted = marks(ax, LineCollection)
    widths = np.array([*unfitted.get_linewidths(), *fitted.get_linewidths()])
    assert widths / widths[0] == pytest.approx([1, 2, 4, 6])
    assert len({tuple(c[:3]) for lines in (unfitted, fitted) for c in lines.get_colors()}) == 3
    assert len(marks(ax, PolyCollection)[0].get_paths()) == 4
    assert {"tons", "$road$", "unfitted (1)", "degree"} <= {t.get_text() for t in ax.texts}


def test_dots_have_areas_and_colours_by_value():
    graph = nx.path_graph("ABC")
    nx.set_node_attributes(graph, {"A": np.int64(100), "B": 25, "C": float("nan")}, "people")
    ax = fit_map(ROW, graph).plot(node_size="people", node_colour="people")
    (dots,) = marks(ax, PathCollection)
    assert dots.get_sizes()[0] == pytest.approx(4 * dots.get_sizes()[1])
    assert len({tuple(colour) for colour in dots.get_facecolors()}) == 3


def test_an_attribute_that_cannot_be_shown_is_refused_before_solving(cli, files):
    for option, cause in (
        (["--edge-width", "ton"], "no edge has the attribute 'ton'; they have 'tons'"),
        (["--edge-width", "kind"], "needs numbers"),
        (["--arrows", "--undirected"], "has no arrows"),
    ):
        outcome = cli(*files, *option, "-o", "r.svg")
        assert (
            outcome.exit_code == 2 and cause in outcome.output and "optimal" not in outcome.output
        )
    with pytest.raises(InputError, match="no node has the attribute"):
        fit_map(ROW).plot(node_size="people")


@pytest.mark.parametrize("ending", ["tikz", "dot", "graphml"])
def test_unfitted_edges_are_dashed_in_files_for_other_programs(cli, files, tmp_path, ending):
    cli(*files, "-o", f"r.{ending}")
    assert (tmp_path / f"r.{ending}").read_text().count("dashed") == 1


def test_marks_shrink_where_vertices_are_crowded_on_the_page():
    def dot_area(regions):
        return marks(fit_map(regions).plot(labels=False), PathCollection)[0].get_sizes().max()

    grid = [box(x, y, x + 1, y + 1) for x in range(4) for y in range(4)]
    assert dot_area([*grid, box(150, 0, 151, 1)]) < dot_area(grid) / 4
