"""Pictures of a printed width, and the names that they show."""

import json
import re
import shutil
import subprocess
import warnings
from functools import cache
from importlib.resources import files

import networkx as nx
import pytest
from click.testing import CliRunner
from matplotlib import pyplot
from PIL import Image
from shapely import Polygon, box
from svg_pages import overlapping, read_sheet

import graphfit
from graphfit import InputError, InputNote
from graphfit.cli.main import main

POINTS = 72 * 8.5 / 2.54


def grid(side):
    return {
        f"District {x} by {y}": box(x, y, x + 1, y + 1) for x in range(side) for y in range(side)
    }


def balanced():
    graph = nx.Graph([*nx.cycle_graph("abc").edges, ("a", "d")])
    nx.set_node_attributes(graph, {"a": "L", "b": "L", "c": "L", "d": "R"}, "region")
    ell = Polygon([(0, 0), (8, 0), (8, 3), (3, 3), (3, 8), (0, 8)])
    return graphfit.fit_map({"L": ell, "R": box(3, 3, 8, 8)}, graph, balance=True)


SUBJECTS = {
    "fitting": lambda: graphfit.fit_map(grid(7)),
    "conflict": lambda: graphfit.fit_map(graphfit.two_wheel_map()),
    "balance": balanced,
    "tree": lambda: graphfit.tree_in_polygon(
        nx.path_graph(3), box(0, 0, 3, 4), step=1, method="exact"
    ),
    "boxes": lambda: graphfit.orthogonal(nx.Graph(graphfit.Map(grid(5)).dual().edges), effort=0),
    "visibility": lambda: graphfit.visibility(nx.path_graph(3)),
    "not planar": lambda: graphfit.visibility(nx.complete_graph(5)),
    "reduction": lambda: graphfit.reduce_formula([[1, -2, 3], [-1, 2]]),
}


@cache
def subject(name):
    return SUBJECTS[name]()


def sizes_in(path):
    return [
        float(size) for size in re.findall(r"font(?:-size)?: (?:\d+ )?([\d.]+)px", path.read_text())
    ]


@pytest.mark.parametrize("name", SUBJECTS)
def test_every_picture_is_exactly_that_wide_with_legible_text_inside(name, tmp_path):
    with warnings.catch_warnings(action="error", category=InputNote):
        subject(name).save(path := tmp_path / "p.svg", page_width="8.5cm")
    assert float(re.search(r'width="([\d.]+)pt"', path.read_text())[1]) == pytest.approx(POINTS)
    assert min(sizes_in(path)) >= 6
    sheet = read_sheet(path)
    assert all(box(0, 0, *sheet.size).covers(text.box) for text in sheet.texts)


@pytest.mark.parametrize(("name", "count"), [("fitting", 7), ("boxes", 5)])
def test_names_without_room_go_into_a_key(name, count, tmp_path):
    subject(name).save(path := tmp_path / "p.svg", page_width="85mm")
    texts = read_sheet(path).texts
    words = [text.text for text in texts]
    assert set(grid(count)) <= set(words) and words.count("1") == 2
    assert not overlapping(texts)


@pytest.mark.parametrize("ending", ["svg", "tikz"])
@pytest.mark.parametrize("name", ["fitting", "boxes"])
def test_names_that_cannot_be_legible_are_left_out_with_a_note(name, ending, tmp_path):
    with pytest.warns(InputNote, match="leaves out .* names, which would not be legible"):
        subject(name).save(path := tmp_path / f"p.{ending}", page_width="3cm")
    assert "District" not in path.read_text()


def test_long_names_and_legends_are_wrapped(tmp_path):
    long = "The Most Serene Republic of the Upper and the Lower Valley of the River"
    graph = nx.Graph([(long, "b", {"operator": long})])
    result = graphfit.fit_map({long: box(0, 0, 1, 1), "b": box(1, 0, 2, 1)}, graph)
    result.save(path := tmp_path / "p.svg", page_width="5cm", edge_colour="operator")
    sheet = read_sheet(path)
    assert " ".join(text.text for text in sheet.texts).count(long) == 2
    assert all(box(0, 0, *sheet.size).covers(text.box) for text in sheet.texts)


def test_png_pdf_and_figures_have_that_width_too(tmp_path):
    result = subject("tree")
    for name in ("p.png", "p.pdf", "again.pdf"):
        result.save(tmp_path / name, page_width="8,5 CM")
    with Image.open(tmp_path / "p.png") as image:
        assert 72 * image.width / image.info["dpi"][0] == pytest.approx(POINTS, abs=0.02)
        assert round(image.info["dpi"][0]) == 300
    content = (tmp_path / "p.pdf").read_bytes()
    assert float(re.search(rb"/MediaBox \[ 0 0 (\S+)", content)[1]) == pytest.approx(POINTS)
    assert content == (tmp_path / "again.pdf").read_bytes()
    ax = result.plot(page_width="3in")
    assert ax.figure.get_figwidth() == 3 and len(ax.texts) == 3
    with pytest.raises(InputError, match="no axes"):
        result.plot(ax, page_width="3in")
    pyplot.close(ax.figure)


@pytest.mark.skipif(not (shutil.which("pdflatex") and shutil.which("pdfinfo")), reason="needs TeX")
@pytest.mark.parametrize("name", ["fitting", "boxes"])
def test_latex_makes_a_page_of_that_width(name, tmp_path):
    subject(name).save(tmp_path / "p.tex", page_width="8.5cm")
    subprocess.run(["pdflatex", "-interaction=batchmode", "p.tex"], cwd=tmp_path, check=True)
    told = subprocess.check_output(["pdfinfo", tmp_path / "p.pdf"], text=True)
    assert float(re.search(r"Page size: +(\S+)", told)[1]) == pytest.approx(POINTS, abs=0.02)


@pytest.mark.parametrize("width", ["17", "17px", "-3cm", "1mm", "9000cm", 17])
def test_a_bad_width_is_refused(width, tmp_path):
    with pytest.raises(InputError, match="page width"):
        subject("tree").save(tmp_path / "p.svg", page_width=width)


@pytest.mark.parametrize("command", ["fit", "ortho", "visibility", "tree"])
def test_each_command_takes_a_width_and_a_field(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    nodes = [{"id": "a", "stop": "Mill"}, {"id": "b", "stop": "Quay"}]
    (tmp_path / "g.json").write_text(json.dumps({"nodes": nodes, "links": [["a", "b"]]}))
    (tmp_path / "m.json").write_text('{"a": [0, 0, 3, 3], "b": [3, 0, 6, 3]}')
    of_tree = ["g.json", "m.json", "--where", "id=a", "--step", "1", "--method", "exact"]
    inputs = {"fit": ["m.json", "g.json"], "tree": of_tree}.get(command, ["g.json"])
    flags = [
        command,
        *inputs,
        "-o",
        "p.svg",
        "-o",
        "p.html",
        "--page-width",
        "200pt",
        "--label-field",
    ]
    assert CliRunner().invoke(main, [*flags, "stop"]).exit_code == 0
    sheet = read_sheet(tmp_path / "p.svg")
    assert sheet.size[0] == 200 and {text.text for text in sheet.texts} == {"Mill", "Quay"}
    refused = CliRunner().invoke(main, [*flags, "town"])
    assert refused.exit_code == 2 and "they have 'stop'" in refused.output


def test_a_saved_fitting_shows_any_property_of_its_regions(tmp_path):
    rooms = [
        {"name": n, "code": f"K{x}", "x": x, "y": 0, "w": 1, "h": 1} for x, n in enumerate("ab")
    ]
    graphfit.fit_map(rooms).save(tmp_path / "r.json")
    result = graphfit.load(tmp_path / "r.json")
    for ending in ("svg", "tikz", "html"):
        result.save(tmp_path / f"p.{ending}", label_field="code")
        assert "K1" in (tmp_path / f"p.{ending}").read_text()
    assert {text.text for text in read_sheet(tmp_path / "p.svg").texts} == {"K0", "K1"}
    with pytest.raises(InputError, match="give label_field to visibility"):
        subject("visibility").save(tmp_path / "p.svg", label_field="code")


def test_printed_names_leave_most_edges_uncovered(tmp_path):
    result = graphfit.fit_map(graphfit.read_map(files("graphfit.data") / "us_states.geojson"))
    result.save(path := tmp_path / "p.tikz", page_width="17cm")
    assert path.read_text().count("path[backing]") <= 10
    result.save(path := tmp_path / "p.svg", page_width="17cm")
    texts = read_sheet(path).texts
    assert set(result.problem.map) <= {text.text for text in texts} and not overlapping(texts)


def test_the_command_gives_tikz_the_styles_too(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "m.json").write_text('{"a": [0, 0, 3, 3], "b": [3, 0, 6, 3]}')
    (tmp_path / "e.csv").write_text("source,target,tons\na,b,7\n")
    CliRunner().invoke(main, ["fit", "m.json", "e.csv", "--edge-width", "tons", "-o", "p.tikz"])
    assert "tons" in (tmp_path / "p.tikz").read_text()
