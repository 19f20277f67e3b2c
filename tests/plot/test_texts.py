"""The artist for many texts draws what Matplotlib's own would, and keeps it text."""

import io
import shutil
import subprocess
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.figure import Figure
from matplotlib.image import imread

from graphfit.plot.base import text_artist
from graphfit.plot.base.text_artist import add_texts
from graphfit.plot.base.text_runs import TextRun
from graphfit.plot.figures import figure_bytes

NAMES = ["<b>&amp;", "$x^$ (a\\", "Жук é", "e\u0301clair", "two\nlines"]
LINES = "\n".join(NAMES).split("\n")


@pytest.fixture(params=["kerned", "quick"], autouse=True)
def way(request, monkeypatch):
    if request.param == "quick":
        monkeypatch.setattr(text_artist, "_MOST_KERNED_LETTERS", 0)


def figure_with(runs):
    figure = Figure(figsize=(3, 2), dpi=100)
    ax = figure.add_axes((0, 0, 1, 1))
    ax.set_axis_off()
    return figure, add_texts(ax, runs)


def names(size=10):
    return [TextRun(name, 0.5, 0.9 - 0.18 * row, size) for row, name in enumerate(NAMES)]


def test_svg_has_each_line_once_as_text():
    tree = ElementTree.fromstring(figure_bytes(figure_with(names())[0], "svg"))
    assert [element.text for element in tree.iterfind(".//{*}text")] == LINES


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="pdftotext is not installed")
@pytest.mark.parametrize("size", [10, 0.4])
def test_pdf_has_each_line_as_text_of_the_right_size(size):
    figure, artist = figure_with(names(size))
    found = subprocess.check_output(
        ["pdftotext", "-bbox", "-", "-"], input=figure_bytes(figure, "pdf")
    )
    words = {word.text: word for word in ElementTree.fromstring(found).iterfind(".//{*}word")}
    assert set(words) >= {"<b>&amp;", "$x^$", "(a\\", "Жук", "two", "lines"}
    left, _, right, _ = artist.extents()[0] * 72 / figure.dpi
    spans = [(float(w.get("xMin")), float(w.get("xMax"))) for w in words.values()]
    assert spans[0][1] - spans[0][0] == pytest.approx(right - left, rel=0.03)
    assert sum(spans[0]) == pytest.approx(sum(spans[-1]), abs=0.1 * size)


@pytest.mark.parametrize("align", ["left", "center", "right"])
@pytest.mark.parametrize("bold", [False, True])
def test_png_ink_is_where_the_extent_says(align, bold):
    figure, artist = figure_with([TextRun("Hemp 07g", 0.5, 0.5, 14, "#ff0000", align, bold)])
    figure.savefig(content := io.BytesIO(), format="png")
    pixels = imread(io.BytesIO(content.getvalue()))[::-1]
    ys, xs = np.nonzero(pixels[..., 1] < 0.5)
    assert pixels[..., 0].min() == 1
    box = artist.get_window_extent()
    assert [xs.min(), ys.min(), xs.max(), ys.max()] == pytest.approx(box.extents, abs=3.5)
    assert {"left": box.x0, "center": (box.x0 + box.x1) / 2, "right": box.x1}[align] == 150
