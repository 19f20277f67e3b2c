import re
import shutil
import subprocess
import warnings
from collections import Counter
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
import shapely
from matplotlib.figure import Figure
from shapely import box
from svg_pages import how_named, on_sheet, overlapping, read_sheet

import graphfit
from graphfit import InputNote, fit_map
from graphfit.models.drawing import Drawing
from graphfit.plot.base import collections
from graphfit.plot.base.style import without_advice
from graphfit.plot.names import page_growth

pytestmark = pytest.mark.filterwarnings("error::graphfit.InputNote")


def names(count, rng):
    return [f"{'Wimberley-on-Sea'[: rng.integers(1, 17)]}{n}" for n in range(count)]


def scattered(points, labels):
    """A path through these points, in one region. Pictures do not check a result."""
    graph = nx.empty_graph(labels)
    nx.set_node_attributes(graph, "Land", "region")
    result = fit_map({"Land": box(0, 0, 1, 1)}, graph.subgraph(labels[:1]))
    data = replace(
        result.problem.graph, nodes=tuple(labels), edges=tuple(nx.utils.pairwise(labels[:9]))
    )
    problem = replace(result.problem, graph=data, region_of=dict.fromkeys(labels, 0))
    positions = dict(zip(labels, map(tuple, points.tolist()), strict=True))
    return replace(result, problem=problem, drawing=Drawing.straight(positions, data.edges))


def crowded(seed, spread, count=70):
    rng = np.random.default_rng(seed)
    points = np.vstack([rng.random((count, 2)), 0.5 + spread * rng.normal(size=(25, 2))])
    return scattered(points, names(len(points), rng))


def ways_in(result, path):
    result.save(path)
    sheet = read_sheet(path)
    spots = dict(zip(result.pos, on_sheet(sheet, list(result.pos.values())), strict=True))
    return Counter(how_named(sheet, spots).values())


def test_every_name_is_told_apart_however_crowded(tmp_path):
    ways = [ways_in(crowded(n, s), tmp_path / "r.svg") for n, s in enumerate((0.05, 0.008, 1e-7))]
    assert ways[0]["near"] == 0 and ways[0]["beside"] > 70
    assert set(sum(ways, Counter())) == {"beside", "leader", "number", "near"}


def test_many_marks_that_share_paths_are_all_drawn(tmp_path, monkeypatch):
    monkeypatch.setattr(collections, "_FEW", 5)
    monkeypatch.setattr(collections, "_MOST_MARKERS", 5)
    assert ways_in(crowded(4, 0.01), tmp_path / "r.svg")["leader"] > 0
    assert len(read_sheet(tmp_path / "r.svg").dots) == 95


def test_the_page_grows_only_for_names(tmp_path):
    result = fit_map(
        {
            f"The rather long name of the cell {x} {y}": box(x, y, x + 1, y + 1)
            for x, y in np.ndindex(10, 10)
        }
    )
    assert ways_in(result, tmp_path / "named.svg").total() == 100
    result.save(tmp_path / "bare.svg", labels=False)
    named, bare = read_sheet(tmp_path / "named.svg"), read_sheet(tmp_path / "bare.svg")
    assert not bare.texts and named.size[0] > 1.1 * bare.size[0]


def test_a_tree_shows_numbers_as_names_too(tmp_path):
    tree = nx.relabel_nodes(nx.balanced_tree(2, 5), str)
    result = graphfit.tree_in_polygon(tree, box(0, 0, 4, 3), method="skeleton")
    assert ways_in(result, tmp_path / "r.svg").total() == 63


def test_a_png_tells_once_what_it_leaves_out_and_its_advice_works(tmp_path, monkeypatch):
    monkeypatch.setattr(page_growth, "_PNG_SQUARE_INCHES", 1)
    result = crowded(1, 0.004, count=150)
    with pytest.warns(InputNote, match=r"leaves out \d+ of 176 names.*\.svg or \.pdf") as notes:
        result.save(tmp_path / "r.png")
    assert len(notes) == 1
    result.save(tmp_path / "r.pdf")
    if shutil.which("pdftotext"):
        words = subprocess.check_output(["pdftotext", "-raw", tmp_path / "r.pdf", "-"], text=True)
        assert set(words.split()) >= set(result.pos)


def test_own_axes_count_the_names_that_they_lack():
    ax = Figure(figsize=(2, 2)).add_subplot()
    with pytest.warns(InputNote) as notes:
        crowded(2, 0.01).plot(ax)
    assert [re.search(r"out (\d+) of 96", str(n.message))[1] for n in notes] == [
        str(96 - len(ax.texts))
    ]


def test_unused_nodes_of_a_network_are_named_in_vector_files(tmp_path):
    graph = nx.Graph([("n0", "n1")])
    for n, (x, y) in enumerate(np.random.default_rng(0).random((30, 2)).tolist()):
        graph.add_node(f"n{n}", x=2 * x, y=y)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        result = fit_map(
            {"W": box(0, 0, 1, 1), "E": box(1, 0, 2, 1)}, graph, partial=True, pins=True
        )
    assert ways_in(result, tmp_path / "r.svg").total() == 30
    assert {"W", "E"} <= {text.text for text in read_sheet(tmp_path / "r.svg").texts}
    with pytest.warns(InputNote, match="leaves out 28 of 32"):
        result.save(tmp_path / "r.png")


def test_far_islands_go_into_insets_unless_the_whole_map_is_asked_for(tmp_path):
    regions = {f"r{x}{y}": box(x, y, x + 1, y + 1) for x in range(5) for y in range(4)}
    regions |= {"far": box(-60, -30, -59.8, -29.8), "farther": box(-59.8, -30, -59.6, -29.8)}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        result = fit_map(regions)
    shares = []
    for whole_map in (False, True):
        result.save(tmp_path / "r.svg", whole_map=whole_map)
        sheet = read_sheet(tmp_path / "r.svg")
        texts = {text.text: text.box for text in sheet.texts}
        assert set(texts) >= set(regions) and not overlapping(sheet.texts)
        assert (
            len(sheet.dots) == 22
            and (any(re.match(" scale [2-5] : 1", text) for text in texts)) != whole_map
        )
        shares.append(texts["r00"].distance(texts["r40"]) / sheet.size[0])
    assert shares[0] > 0.6 > 0.1 > shares[1]
    # On axes, data must stay where the user can draw over it.
    assert result.plot(Figure().add_subplot(), labels=False).get_xlim()[0] < -60


@pytest.mark.parametrize("advice", [
    "to let edges bend, use --bends (in Python, bends=True)",
    "`graphfit ortho` (in Python, `orthogonal`) draws any graph",
    "a finer grid, or the bends of the method auto, may allow one; a step of 0.5 works",
])  # fmt: skip
def test_advice_is_cut_from_a_message_and_names_are_not(advice):
    facts = "time ran out; the best attempt breaks 1 edge: 'a; b' - '--c'"
    assert without_advice(f"{facts}; {advice}") == facts


def test_the_picture_of_an_attempt_has_no_advice(tmp_path):
    result = fit_map(graphfit.two_wheel_map(), time_limit=1e-9)
    assert result.status == "unknown" and "--bends" in result.message
    result.save(tmp_path / "r.svg")
    text = (tmp_path / "r.svg").read_text()
    assert "unknown: " in text and "bend" not in text


@pytest.mark.skipif(not (shutil.which("pdflatex") and shutil.which("pdftotext")), reason="no TeX")
def test_tikz_names_do_not_collide(tmp_path):
    result = crowded(3, 0.01, count=30)
    result.save(tmp_path / "r.tex")
    assert r"\path[leader]" in (tmp_path / "r.tex").read_text()
    subprocess.run(
        ["pdflatex", "-halt-on-error", "r.tex"], cwd=tmp_path, check=True, capture_output=True
    )
    found = subprocess.check_output(
        ["pdftotext", "-raw", "-bbox", "r.pdf", "-"], cwd=tmp_path, text=True
    )
    words = re.findall(r'<word xMin="(.+)" yMin="(.+)" xMax="(.+)" yMax="(.+)">(.+)</word>', found)
    assert {word[4] for word in words} >= set(result.pos)
    boxes = [box(*map(float, word[:4])) for word in words]
    assert shapely.STRtree(boxes).query(boxes, "intersects").shape[1] == len(boxes)


def test_neighbours_differ_in_tint_in_tikz(tmp_path):
    result = fit_map(graphfit.random_map(20, seed=3))
    result.save(tmp_path / "r.tikz")
    regions = result.problem.map
    fills = re.findall(r"\\path\[region.*fill=(\S+)\]", (tmp_path / "r.tikz").read_text())
    assert len(fills) == len(regions) and all(fills[a] != fills[b] for a, b in regions.doors)


def test_tikz_takes_no_labels(cli, tmp_path):
    graphfit.Map({"west": box(0, 0, 1, 1), "east": box(1, 0, 2, 1)}).save(tmp_path / "m.geojson")
    for option, is_named in (("--labels", True), ("--no-labels", False)):
        assert cli("fit", "m.geojson", option, "-o", "r.tikz").exit_code == 0
        assert ("{east}" in (tmp_path / "r.tikz").read_text()) == is_named
