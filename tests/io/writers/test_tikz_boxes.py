"""TikZ of box drawings, compiled with nothing but LaTeX and TikZ."""

import re
import shutil
import subprocess
import warnings

import networkx as nx
import pytest

import graphfit
from graphfit.errors import InputNote
from graphfit.io.writers.tikz import picture
from graphfit.io.writers.tikz.document import result_tex, result_tikz
from graphfit.plot.boxes.page import page_of

needs_tex = pytest.mark.skipif(
    not all(map(shutil.which, ("pdflatex", "pdftotext"))), reason="pdflatex is not installed"
)


def compiled(source, folder):
    """The words of the one page, and its size."""
    (folder / "out.tex").write_text(source, encoding="utf-8")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "out.tex"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    found = subprocess.check_output(["pdftotext", "-bbox", "out.pdf", "-"], cwd=folder).decode()
    (size,) = re.findall(r'<page width="(\S+)" height="(\S+)"', found)
    return re.findall(r">(.*)</word>", found), [float(side) for side in size]


@pytest.fixture(scope="module")
def dressed():
    graph = nx.DiGraph()
    graph.add_node("a_1", shape="ellipse", style="filled", fillcolor="#000080", region="Group")
    graph.add_node("b", shape="cylinder", region="Group")
    graph.add_node("ghost", style="invis", region="Group")
    graph.add_edge("a_1", "b", label="yes", color="#ff0000", style="dashed", arrowhead="odiamond")
    return graphfit.orthogonal(graph)


def test_looks_are_kept(dressed):
    with warnings.catch_warnings():
        warnings.simplefilter("error", InputNote)
        source = result_tikz(dressed)
    assert re.search(r"\\path\[box, fill=graphfit-000080\] \S+ ellipse", source)
    assert r"\path[link, draw=graphfit-ff0000, dash pattern" in source
    assert r"\path[head, draw=graphfit-ff0000, fill=graphfit-ffffff]" in source
    assert source.index(r"\path[frame") < source.index(r"\path[link") < source.index(r"\path[box")
    assert "text=graphfit-ffffff" in source and "ghost" not in source


@needs_tex
def test_the_page_is_the_picture(dressed, tmp_path):
    source = result_tex(dressed)
    words, size = compiled(source, tmp_path)
    assert sorted(words) == ["Group", "a_1", "b", "yes"]
    assert size == pytest.approx([side + 8 for side in page_of(dressed).size], abs=1)
    assert r"\documentclass{article}" in source


@needs_tex
def test_a_huge_picture_is_shrunk_and_set_in_parts(tmp_path, monkeypatch):
    monkeypatch.setattr(picture, "_LETTERS_PER_PART", 300)
    graph = nx.path_graph(12)
    nx.set_node_attributes(graph, 3000, "width")
    source = result_tex(graphfit.visibility(graph))
    words, size = compiled(source, tmp_path)
    assert source.count(r"\begin{tikzpicture}") > 3
    assert sorted(words) == sorted(map(str, graph)) and 13_900 < max(size) <= 14_400


@needs_tex
def test_letters_that_pdflatex_lacks_get_one_note_and_stop_nothing(tmp_path):
    result = graphfit.orthogonal(nx.Graph([("Жук", "café ≤ λ")]))
    with pytest.warns(InputNote, match="pdflatex lacks 3 letters.*lualatex") as notes:
        source = result_tex(result)
    assert len(notes) == 1 and r"\newfontfamily\graphfitfonta{DejaVu Sans}" in source
    assert "[0416]" in "".join(compiled(source, tmp_path)[0])
