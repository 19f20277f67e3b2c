"""Pictures, the files for other programs, and the command."""

import json
import shutil
import subprocess
from xml.etree import ElementTree

import networkx as nx
import pytest
from matplotlib.figure import Figure
from shapely import box

import graphfit
from graphfit.errors import NothingToWriteError
from graphfit.plot.boxes.page import page_of

LABELS = [
    "<b>&amp; R&D &",
    'a "b" \'c`',
    "$x^$ {_#~",
    "back\\N\\",
    "50% é ß λ",
    "--,,[1]",
    "two\nlines",
]
YED = {"y": "http://www.yworks.com/xml/graphml"}


def needs(program):
    return pytest.mark.skipif(not shutil.which(program), reason=f"{program} is not installed")


@pytest.fixture(scope="module")
def boxes():
    graph = nx.MultiDiGraph([(LABELS[0], label) for label in LABELS] + [LABELS[2:4]] * 2)
    return graphfit.orthogonal(graph)


@pytest.fixture(scope="module")
def dots():
    regions = {name: box(i / 1e3, 45, (i + 1) / 1e3, 45.001) for i, name in enumerate(LABELS)}
    return graphfit.fit_map(regions)


@pytest.fixture(params=["boxes", "dots"])
def result(request):
    return request.getfixturevalue(request.param)


@pytest.mark.parametrize("label", ["7", "WWWW mmm", "Illinois", "ÆŒ@%", "a\nb\nc", "ЖЩЮ (x, y)"])
def test_labels_fit_their_boxes(label):
    result = graphfit.orthogonal(nx.Graph([(label, "")]))
    ax = result.plot(Figure().subplots())
    text, node = ax.texts[0], page_of(result).nodes[0]
    extent = text.get_window_extent().transformed(ax.transData.inverted())
    assert text.get_text() == label
    assert node.x - node.width / 2 < extent.x0 < extent.x1 < node.x + node.width / 2
    assert node.y - node.height / 2 < extent.y0 < extent.y1 < node.y + node.height / 2


def test_only_directed_graphs_get_arrowheads():
    for kind, layers in ((nx.Graph, 2), (nx.DiGraph, 3)):
        result = graphfit.orthogonal(kind([(0, 1)]))
        assert len(result.plot(Figure().subplots()).collections) == layers


def test_graphml_holds_labels_boxes_and_bends(result, tmp_path):
    result.save(tmp_path / "out.graphml")
    graph, page = nx.read_graphml(tmp_path / "out.graphml"), page_of(result)
    assert [label for _, label in graph.nodes(data="label")] == [n.label for n in page.nodes]
    assert [x for _, x in graph.nodes(data="drawing_x")] == [x for x, _ in result.pos.values()]
    assert (len(graph.edges), graph.is_directed()) == (len(page.edges), page.directed)

    tree, centres = ElementTree.parse(tmp_path / "out.graphml"), []
    for element in tree.iterfind(".//y:Geometry", YED):
        x, y, w, h = (float(element.get(key)) for key in ("x", "y", "width", "height"))
        centres.append(complex(x + w / 2, y + h / 2))
    for edge, path in zip(page.edges, tree.iterfind(".//y:Path", YED), strict=True):
        spots = [
            centres[edge.source] + complex(float(path.get("sx")), float(path.get("sy"))),
            *(complex(float(point.get("x")), float(point.get("y"))) for point in path),
            centres[edge.target] + complex(float(path.get("tx")), float(path.get("ty"))),
        ]
        wanted = [complex(x, page.size[1] - y) for x, y in edge.points]
        assert spots == pytest.approx(wanted, abs=0.01)


@needs("neato")
def test_neato_keeps_the_layout_and_the_text(result, tmp_path):
    result.save(tmp_path / "out.dot")
    drawn = json.loads(subprocess.check_output(["neato", "-n2", "-Tjson", tmp_path / "out.dot"]))
    page = page_of(result)
    spots = [complex(*map(float, node["pos"].split(","))) for node in drawn["objects"]]
    wanted = [
        complex(node.x, node.y) + spots[0] - complex(*page.nodes[0][2:4]) for node in page.nodes
    ]
    assert spots == pytest.approx(wanted, abs=0.05)
    texts = [[op["text"] for op in node["_ldraw_"] if "text" in op] for node in drawn["objects"]]
    assert ["\n".join(lines) for lines in texts] == [node.label for node in page.nodes]
    curves = [op["points"] for edge in drawn["edges"] for op in edge["_draw_"] if "points" in op]
    assert sorted(map(len, curves)) == sorted(3 * len(edge.points) - 2 for edge in page.edges)


@needs("pdflatex")
@needs("pdftotext")
def test_pdflatex_sets_labels_as_text(result, tmp_path):
    result.save(tmp_path / "out.tex")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "out.tex"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    text = subprocess.check_output(["pdftotext", "out.pdf", "-"], cwd=tmp_path).decode()
    for piece in ("<b>&amp;", '"b"', "$x^$", "back\\N\\", "50%", "--,,[1]"):
        assert piece in text


def test_tikz_has_the_map_underneath(dots, tmp_path):
    dots.save(tmp_path / "out.tikz")
    text = (tmp_path / "out.tikz").read_text(encoding="utf-8")
    assert text.count(r"\path[region") == len(LABELS)
    assert r"\documentclass" not in text


def test_keys_with_the_same_text_stay_apart(tmp_path):
    graphfit.orthogonal(nx.Graph([(1, "1")])).save(tmp_path / "out.graphml")
    assert len(nx.read_graphml(tmp_path / "out.graphml")) == 2


@pytest.mark.parametrize("edges", [[(0, 0)], [(0, 1)] * 3])
def test_without_a_drawing_there_is_a_picture_but_no_layout_file(edges, tmp_path):
    result = graphfit.orthogonal(nx.MultiGraph(edges), max_bends=1)
    result.save(tmp_path / "out.svg")
    assert "infeasible" in (tmp_path / "out.svg").read_text()
    for ending in ("graphml", "dot", "tex", "tikz"):
        with pytest.raises(NothingToWriteError):
            result.save(tmp_path / f"out.{ending}")


def test_the_command(cli, tmp_path):
    nx.write_graphml(nx.complete_graph(4), tmp_path / "k4.graphml")
    done = cli("ortho", "k4.graphml", "--max-bends", 1, "-o", "k4.json", "-o", "k4.svg")
    assert (done.exit_code, "bound:" in done.output) == (0, True)
    assert cli("check", "k4.json").exit_code == 0
    assert cli("ortho", "k4.graphml", "--max-bends", 0).exit_code == 3
    assert cli("ortho", "k4.graphml", "--model", "tamassia", "--max-bends", 1).exit_code == 3
    refused = cli("ortho", "k4.graphml", "--keep-embedding")
    assert (refused.exit_code, "k4.graphml: there is no embedding" in refused.output) == (2, True)
    assert cli("ortho", "k4.graphml", "-o", "k4.graphml").exit_code == 2
