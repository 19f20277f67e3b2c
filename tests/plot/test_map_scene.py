"""Matplotlib, TikZ and the page show the same scene of a map, and none of them calls a solver."""

import json
import re
import shutil
import subprocess
import sys
from itertools import combinations
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from conflict_cases import queens
from matplotlib.collections import LineCollection
from matplotlib.colors import to_hex, to_rgb
from matplotlib.figure import Figure
from matplotlib.image import imread
from shapely import box

import graphfit
from graphfit.interactive.document import result_html
from graphfit.io.writers.tikz.document import result_tex, result_tikz
from graphfit.models.run import Deadline
from graphfit.solvers.fitting.partial import curves
from graphfit.tasks import FITTING

SAVED = Path(__file__).parents[1] / "results"
PAIR = {"a": box(0, 0, 4, 4), "b": box(4, 0, 8, 4)}
UNFITTED = "#c2571a"


def axes(result, **options):
    return result.plot(Figure(figsize=(8, 6)).add_subplot(), labels=False, **options)


def page(result, **options):
    return json.loads(re.search('id="data">(.*?)</script>', result_html(result, **options))[1])[
        "scene"
    ]


def commands(source, style):
    return re.findall(rf"\\path\[{style}[],].*?;", source, re.DOTALL)


def lines_of(ax):
    return [drawn for drawn in ax.collections if isinstance(drawn, LineCollection)]


def network(count):
    """A complete graph, pinned in a corner of a large map with no two nodes in adjacent cells."""
    cells = {f"{x} {y}": box(x, y, x + 1, y + 1) for x in range(16) for y in range(16)}
    graph = nx.Graph()
    for node in range(count):
        graph.add_node(
            node, x=node % 5 * 2 + 0.3 + node / 100, y=node // 5 * 2 + 0.2 + node**2 / 999
        )
    graph.add_edges_from((u, v, {"load": u + v}) for u, v in combinations(range(count), 2))
    return graphfit.fit_map(cells, graph, partial=True, pins=True)


@pytest.fixture(scope="module")
def busy():
    return network(22)


@pytest.fixture(scope="module")
def fenced():
    return graphfit.fit_map(PAIR, within={"a": box(1, 1, 3, 3)})


@pytest.fixture(scope="module")
def tree():
    return graphfit.tree_in_polygon(nx.path_graph(3), box(0, 0, 8, 4), step=1, method="exact")


@pytest.mark.parametrize("options", [{}, {"edge_width": "load"}])
def test_unfitted_edges_fade_alike(busy, options):
    (lines,) = lines_of(axes(busy, **options))
    opacity = lines.get_colors()[0][3]
    assert to_hex(lines.get_colors()[0]) == UNFITTED and 0.5 < opacity < 0.8
    look = re.search(r"unfitted/\.style=\{(.*)\}", result_tikz(busy, labels=False, **options))[1]
    assert float(re.search(r"opacity=([\d.]+)", look)[1]) == pytest.approx(opacity, abs=0.01)
    scene = page(busy, **options)
    pens = [scene["pens"][pen] for pen in scene["edges"]["pens"]]
    assert {pen["stroke"] for pen in pens} == {f"{UNFITTED}{round(255 * opacity):02x}"}
    dashed = lines.get_linestyle()[0][1] is not None, "dashed" in look, bool(pens[0]["dashes"])
    assert set(dashed) == {not options}


def test_an_attribute_has_the_same_colours_and_a_legend_everywhere():
    result, options = network(4), {"edge_colour": "load", "node_size": "degree"}
    colours = {to_hex(c) for lines in lines_of(axes(result, **options)) for c in lines.get_colors()}
    scene, source = page(result, **options), result_tikz(result, **options)
    assert len(colours) == 5
    assert {scene["pens"][pen]["stroke"][:7] for pen in scene["edges"]["pens"]} == colours
    assert all(f"draw=graphfit-{colour[1:]}" in source for colour in colours)
    assert r"\textbf{load}" in source and "unfitted (6)" in source
    assert {"edge colour: load", "unfitted (6)"} <= {text for text, _ in scene["legend"]}


def test_a_fence_is_in_every_output(fenced):
    assert sum(bool(drawn.get_hatch()) for drawn in axes(fenced).collections) == 1
    source = result_tikz(fenced)
    assert len(commands(source, "fence")) == len(commands(source, "hatching")) == 1
    (shape,) = page(fenced)["shapes"]
    assert set(shape["rings"][0]) == {1, 3}


@pytest.mark.parametrize("skeleton", [False, True])
def test_the_skeleton_and_the_grid_are_in_every_output(tree, skeleton):
    arcs, points = 5 * skeleton, 7 * 3
    ax, source = axes(tree, skeleton=skeleton), result_tikz(tree, skeleton=skeleton)
    assert sum(len(lines.get_segments()) for lines in lines_of(ax)) == arcs + 2
    assert points in [len(drawn.get_offsets()) for drawn in ax.collections]
    assert [len(commands(source, style)) for style in ("skeleton", "grid point")] == [arcs, points]
    lengths = [len(shape["rings"][0]) for shape in page(tree, skeleton=skeleton)["shapes"]]
    assert lengths == [4] * arcs + [2] * points


def test_cuts_and_the_roles_of_gadgets_reach_tikz():
    balanced = graphfit.load(SAVED / "fitting-balance.json")
    assert len(commands(result_tikz(balanced), "cut")) == len(balanced.details["cuts"]) > 0
    gadgets = graphfit.reduce_formula([[1, -2]]).solve()
    scene, source = page(gadgets), result_tikz(gadgets)
    fills = {scene["pens"][pen]["fill"][1:] for pen in scene["region_pens"]}
    assert set(re.findall(r"\\path\[region.*fill=graphfit-(\w+)\]", source)) == fills
    assert "{C1}" in source


def test_tikz_is_cropped_to_the_network():
    source = result_tikz(network(4), labels=False)
    assert 0 < len(commands(source, "region")) < 40


@pytest.mark.skipif(not all(map(shutil.which, ("pdflatex", "pdftoppm"))), reason="no TeX")
def test_tikz_compiles_and_paints_what_it_is_given(fenced, tree, tmp_path):
    def painted(result, **options):
        (tmp_path / "r.tex").write_text(result_tex(result, labels=False, **options))
        for command in ("pdflatex -halt-on-error r.tex", "pdftoppm -png -singlefile -r 60 r.pdf r"):
            subprocess.run(command.split(), cwd=tmp_path, check=True, capture_output=True)
        return imread(tmp_path / "r.png")[..., :3]

    picture = painted(fenced, colours={"a": "yellow", "b": (0, 0, 1, 0.5)})
    height, width, _ = picture.shape

    def share_of(colour, x, y):
        patch = picture[int(y * height) :, int(x * width) :][:12, :12]
        return np.isclose(patch, colour, atol=0.02).all(axis=2).mean()

    assert share_of(to_rgb("yellow"), 0.06, 0.1) == share_of((0.5, 0.5, 1), 0.9, 0.1) == 1
    assert share_of(to_rgb("yellow"), 0.17, 0.32) < 0.9
    assert painted(tree, skeleton=True).sum() < painted(tree).sum()
    assert painted(network(4), edge_colour="load", edge_width="load").std() > 0


def test_a_stand_in_heeds_the_deadline_and_a_hurried_one_is_not_kept(monkeypatch):
    result, expired, with_curves = queens(), [], curves.with_curves

    def noting(problem, fitted, run):
        expired.append(run.deadline.expired)
        return with_curves(problem, fitted, run)

    monkeypatch.setattr(curves, "with_curves", noting)
    hurried = FITTING.explanation(result, Deadline(0))
    paths = {edge.points for edge in hurried.stand_in.edges}
    assert len(paths) == len(result.problem.graph.edges)
    assert {link.paths[0] for link in hurried.steps[-1].edges} <= paths
    assert FITTING.explanation(result).stand_in is FITTING.explanation(result).stand_in
    assert expired == [True, False]


def test_the_outputs_of_a_drawing_load_no_solver(tmp_path):
    code = (
        f"import sys, graphfit; result = graphfit.load({str(SAVED / 'fitting.json')!r}); "
        "[result.save(f'{sys.argv[1]}/r.{ending}') for ending in ('svg', 'tikz', 'html')]; "
        "print(*(name for name in sys.modules if name.startswith('graphfit.solvers')))"
    )
    assert subprocess.check_output([sys.executable, "-c", code, tmp_path], text=True).split() == []
