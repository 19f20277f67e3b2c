"""Pictures of box drawings: their looks, their size, and that no name is lost."""

import io
import re
import warnings
from xml.etree import ElementTree

import networkx as nx
import pytest
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.image import imread

import graphfit
from graphfit.errors import InputNote
from graphfit.plot.boxes import draw
from graphfit.plot.figures import result_pdf, result_png, result_svg

DRESSED = """digraph {
  subgraph cluster_outer { label=Outer; style=filled; fillcolor="#ffeeaa";
    subgraph cluster_inner { label=Inner; style=filled; fillcolor="#aaeeff";
      a [shape=ellipse, style=filled, fillcolor="#000080"]; }
    b [shape=record, label="{Name|id}"]; }
  ghost [style=invis];
  a -> b [label=yes, headlabel=head, color="#ff0000", style=dashed, penwidth=3];
  b -> ghost [style=invis, label=secret];
}"""


@pytest.fixture(scope="module")
def dressed(tmp_path_factory):
    (path := tmp_path_factory.mktemp("boxes") / "dressed.dot").write_text(DRESSED)
    return graphfit.orthogonal(path)


@pytest.fixture(scope="module")
def long_row():
    """Some 1,400 inches of boxes."""
    graph = nx.path_graph(50)
    nx.set_node_attributes(graph, 2000, "width")
    nx.set_node_attributes(graph, {node: f"n{node}" for node in graph}, "label")
    return graphfit.visibility(graph, method="flow")


def svg_texts(content):
    """Each text with its size in points."""
    return [
        (text.text, float(re.search(r"font-size: ([\d.]+)px", group.get("style"))[1]))
        for group in ElementTree.fromstring(content).iterfind(".//{*}g[@style]")
        for text in group.iterfind("{*}text")
    ]


def test_every_visible_text_has_ten_points(dressed):
    texts = svg_texts(result_svg(dressed))
    assert sorted(texts) == [(t, 10) for t in ("Inner", "Name", "Outer", "a", "head", "id", "yes")]
    assert not svg_texts(result_svg(dressed, labels=False))


@pytest.mark.parametrize("few", [1000, 0])
def test_all_colours_show_whether_or_not_shapes_share_paths(dressed, few, monkeypatch):
    monkeypatch.setattr(draw, "_FEW_SHAPES", few)
    pixels = imread(io.BytesIO(result_png(dressed)))[..., :3]
    for colour in ("#ffeeaa", "#aaeeff", "#000080", "#ff0000"):
        assert (abs(pixels - to_rgb(colour)).max(axis=2) < 0.01).sum() > 100
    assert b"stroke-dasharray" in result_svg(dressed)


def test_on_the_callers_axes_texts_can_be_restyled(dressed):
    texts = {text.get_text(): text for text in dressed.plot(Figure().subplots()).texts}
    assert set(texts) == {"Inner", "Name", "Outer", "a", "head", "id", "yes"}
    assert texts["a"].get_color() == "#ffffff"


def test_svg_grows_and_pdf_stops_at_200_inches(long_row):
    with warnings.catch_warnings():
        warnings.simplefilter("error", InputNote)
        svg, pdf = result_svg(long_row), result_pdf(long_row)
    assert sorted(svg_texts(svg)) == sorted((f"n{node}", 10) for node in range(50))
    sides = re.search(rb"/MediaBox \[ 0 0 (\S+) (\S+) \]", pdf).groups()
    assert 14_000 < max(map(float, sides)) <= 14_400 and b"/Font" in pdf


def test_a_png_that_leaves_names_out_says_so_once(long_row):
    with pytest.warns(InputNote, match="leaves out 50 names") as notes:
        result_png(long_row)
    assert len(notes) == 1
    with warnings.catch_warnings():
        warnings.simplefilter("error", InputNote)
        result_png(long_row, labels=False)


def test_the_picture_of_a_refutation_gives_no_advice():
    result = graphfit.visibility(nx.complete_graph(5))
    picture = result_svg(result).decode()
    assert "graphfit ortho" in result.message
    assert "not planar" in picture and "ortho" not in picture
