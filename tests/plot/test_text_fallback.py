"""Without the private parts of Matplotlib's renderers, pictures are the same and text is text."""

import io
import re
import shutil
import subprocess
from types import SimpleNamespace
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.backend_bases import RendererBase
from matplotlib.figure import Figure
from matplotlib.image import imread

from graphfit.plot.base import fonts, text_artist, text_backends
from graphfit.plot.base.text_backends import typeset
from graphfit.plot.base.text_runs import TextRun
from graphfit.plot.figures import figure_bytes

LINES = ["<b>&amp;", "$x^$", "Жук", "Hemp"]
needs_poppler = pytest.mark.skipif(not shutil.which("pdftoppm"), reason="Poppler is not installed")


class Public:
    """A renderer with only the documented methods, and whatever ``parts`` it is given."""

    def __init__(self, renderer, **parts):
        names = (name for name in dir(RendererBase) if not name.startswith("_"))
        vars(self).update({name: getattr(renderer, name) for name in names}, **parts)


def with_another_writer(renderer):
    writer = renderer.writer
    parts = SimpleNamespace(start=writer.start, end=writer.end, element=lambda tag: None)
    return Public(renderer, writer=parts)


def with_another_stream(renderer):
    """Its text does not go through ``file.output``."""
    file = SimpleNamespace(write=renderer.file.write)
    return Public(renderer, file=file, check_gc=renderer.check_gc)


@pytest.fixture(params=[0, 2000], ids=["quick", "kerned"])
def picture(request, monkeypatch):
    monkeypatch.setattr(text_artist, "_MOST_KERNED_LETTERS", request.param)

    def content(kind, change=lambda renderer: renderer, size=12):
        monkeypatch.setattr(
            text_artist, "typeset", lambda real, *a, **k: typeset(change(real), *a, **k)
        )
        figure = Figure(figsize=(size / 6, size / 6))
        ax = figure.add_axes((0, 0, 1, 1))
        ax.set_axis_off()
        aligns = ["left", "center", "right", "center"]
        runs = [
            TextRun(line, 0.5, 0.8 - 0.2 * row, size, "#ff0000", aligns[row], row == 3)
            for row, line in enumerate(LINES)
        ]
        text_artist.add_texts(ax, runs)
        return figure_bytes(figure, kind)

    return content


def ink_boxes(png):
    """The bounds of each line of red ink, in pixels. There is no other ink."""
    pixels = imread(io.BytesIO(png))
    assert pixels[..., 0].min() > 0.99
    ys, xs = np.nonzero(pixels[..., 1] < 0.6)
    cuts = np.flatnonzero(np.diff(ys) > 8) + 1
    lines = zip(np.split(xs, cuts), np.split(ys, cuts), strict=True)
    return np.array([(x.min(), y.min(), x.max(), y.max()) for x, y in lines])


@pytest.mark.parametrize("change", [Public, with_another_writer])
def test_svg_has_each_line_once_as_text_at_its_place(picture, change):
    usual, plain = (
        list(ElementTree.fromstring(svg).iterfind(".//{*}text"))
        for svg in (picture("svg"), picture("svg", change))
    )
    assert [text.text for text in plain] == [text.text for text in usual] == LINES
    starts = np.array([re.findall(r"[\d.]+", text.get("transform"))[:2] for text in plain], float)
    anchors = np.array([(text.get("x"), text.get("y")) for text in usual], float)
    widths = 12 * np.array(fonts.widths(LINES[:3]))
    assert starts[:, 1] == pytest.approx(anchors[:, 1], abs=0.01)
    assert starts[:3, 0] + widths * (0, 0.5, 1) == pytest.approx(anchors[:3, 0], abs=0.5)
    assert all("#ff0000" in text.get("style") for text in plain)


@needs_poppler
@pytest.mark.parametrize("size", [12, 0.6])
@pytest.mark.parametrize("change", [Public, with_another_stream])
def test_pdf_looks_the_same_and_has_each_line_once_as_text(picture, change, size):
    usual, plain = picture("pdf", size=size), picture("pdf", change, size)
    text = subprocess.check_output(["pdftotext", "-raw", "-", "-"], input=plain).decode()
    assert text.split() == LINES
    raster = ["pdftoppm", "-png", "-r", str(2400 / size), "-"]
    expected, found = (ink_boxes(subprocess.check_output(raster, input=x)) for x in (usual, plain))
    assert len(found) == len(LINES)
    assert found == pytest.approx(expected, abs=3)


def test_png_looks_the_same(picture):
    expected, found = ink_boxes(picture("png")), ink_boxes(picture("png", Public))
    assert len(found) == len(LINES)
    assert found == pytest.approx(expected, abs=3)


@needs_poppler
def test_the_shortcuts_work_with_the_installed_matplotlib(picture, monkeypatch):
    """The fallback would hide it if they did not, and large pictures would be slow."""
    monkeypatch.setattr(text_artist, "_MOST_KERNED_LETTERS", 0)
    monkeypatch.setattr(text_backends, "_draw_line", lambda *_: pytest.fail("the slow way"))
    assert "Жук" in picture("svg").decode()
    assert "Жук" in subprocess.check_output(["pdftotext", "-", "-"], input=picture("pdf")).decode()
