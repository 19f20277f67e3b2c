"""Figures and picture files for a result of any task."""

import io
import warnings
from collections.abc import Callable
from typing import Any, NamedTuple

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

from graphfit.errors import InputError
from graphfit.models.collector import collector_paused
from graphfit.models.result import Result
from graphfit.plot.base.fonts import one_note, pdf_font_type
from graphfit.plot.base.style import measuring_renderer
from graphfit.plot.names.page_growth import Medium
from graphfit.plot.page_width import inches_of, tallest
from graphfit.plot.printing import draw_to_width
from graphfit.tasks import task_of

# Text stays selectable, and the same result gives the same bytes.
_FILE_SETTINGS: Any = {"svg.fonttype": "none", "svg.hashsalt": "graphfit"}
_METADATA: dict[str, dict[str, Any]] = {
    "svg": {"Date": None, "Creator": "graphfit"},
    "pdf": {"CreationDate": None, "Creator": "graphfit"},
    "png": {"Software": "graphfit"},
}
# Fine enough for the smallest names in print, and a screen's resolution for a preview.
_FILE_DPI = 200
_NOTEBOOK_DPI = 96
# Journals ask for the second. A poster is coarser, to stay within so many pixels.
_PRINT_DPI, _PRINT_PIXELS = (100, 300), 60e6
# A PDF page ends at 200 inches.
_PDF_INCHES = 199
# Matplotlib's own margin around a tight picture.
_MARGIN_INCHES = 0.1
# A larger PNG is compressed only lightly, which trades its size for time.
_MANY_PIXELS = 6e6


class Scene(NamedTuple):
    """Something to draw, and the size in inches that suits it.

    ``height_at`` is its height on a page of a given width, if that is not simply in proportion.
    """

    size: tuple[float, float]
    draw: Callable[[Axes], object]
    dpi: float = _FILE_DPI
    height_at: Callable[[float], float] | None = None

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw on ``ax``, or on a new pyplot figure."""
        if ax is None:
            from matplotlib import pyplot

            ax = pyplot.figure(figsize=self.size).add_axes((0.02, 0.02, 0.96, 0.96))
        with one_note():
            self.draw(ax)
        return ax

    def content(self, kind: str, dpi: float | None = None) -> bytes:
        """The content of an ``svg``, ``png`` or ``pdf`` file, made without pyplot."""
        shrink = min(1, _PDF_INCHES / max(self.size)) if kind == "pdf" else 1
        figure = Figure(figsize=(shrink * self.size[0], shrink * self.size[1]))
        with one_note(wanted=kind != "svg"):  # The viewer's fonts draw the text of an SVG.
            self.draw(figure.add_axes((0, 0, 1, 1)))
            return figure_bytes(figure, kind, dpi or self.dpi)

    def draw_to_width(self, figure: Figure, width: float) -> Axes:
        """Fill an empty figure, which becomes so many inches wide."""

        def in_proportion(inner: float) -> float:
            return min(inner * self.size[1] / self.size[0], tallest(width))

        return draw_to_width(figure, width, self.height_at or in_proportion, self.draw)

    def for_notebook(self) -> bytes:
        """A PNG of screen size."""
        return self.content("png", _NOTEBOOK_DPI)


class Picture(NamedTuple):
    """A scene that is laid out anew for each medium, or else for a ``page_width``."""

    scene_for: Callable[[Medium], Scene]
    page_width: str | None = None

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw on ``ax``, or on a new pyplot figure."""
        if self.page_width is None:
            return self.scene_for("axes").plot(ax)
        if ax is not None:
            raise InputError("page_width sizes a new figure, so give no axes with it")
        from matplotlib import pyplot

        width, scene = inches_of(self.page_width), self.scene_for("print")
        with one_note():
            return scene.draw_to_width(pyplot.figure(), width)

    def content(self, kind: str) -> bytes:
        """The content of an ``svg``, ``png`` or ``pdf`` file."""
        if self.page_width is None:
            return self.scene_for("png" if kind == "png" else "vector").content(kind)
        width, figure = inches_of(self.page_width), Figure()
        with one_note(wanted=kind != "svg"):
            self.scene_for("print").draw_to_width(figure, width)
            dpi = _printed_dpi(*figure.get_size_inches()) if kind == "png" else _PRINT_DPI[1]
            return _saved(figure, kind, dpi, figure.bbox_inches.frozen)

    def for_notebook(self) -> bytes:
        """A PNG of screen size."""
        return self.scene_for("screen").for_notebook()


def _printed_dpi(width: float, height: float) -> float:
    """It makes the width a whole number of pixels, so that the file states that exactly."""
    dpi = min(_PRINT_DPI[1], (_PRINT_PIXELS / (width * height)) ** 0.5)
    if dpi < _PRINT_DPI[0]:
        raise InputError("a PNG of this page width would be too large; write .pdf or .svg")
    return float((round(width * dpi) + 1e-6) / width)


def result_scene(
    result: Result, *, page_width: str | None = None, label_field: str | None = None, **options: Any
) -> Picture:
    """The picture of a result."""
    task = task_of(result)
    named = task.labelled(result, label_field)
    return Picture(lambda medium: task.scene(named, medium, **options), page_width)


def figure_bytes(figure: Figure, kind: str, dpi: float = _FILE_DPI) -> bytes:
    """A figure as the content of an ``svg``, ``png`` or ``pdf`` file, cut to what it shows."""

    def covered() -> Bbox:
        # To find the page itself, Matplotlib would draw everything twice.
        for ax in figure.axes:
            ax.apply_aspect()
        return figure.get_tightbbox(measuring_renderer(figure.dpi)).padded(_MARGIN_INCHES)

    return _saved(figure, kind, dpi, covered)


def _saved(figure: Figure, kind: str, dpi: float, page_of: Callable[[], Bbox]) -> bytes:
    content = io.BytesIO()
    settings = _FILE_SETTINGS | {"pdf.fonttype": pdf_font_type()}
    with mpl.rc_context(settings), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from|Matplotlib currently does not")
        page = page_of()
        options: dict[str, Any] = {"dpi": dpi, "metadata": _METADATA[kind]}
        if kind == "png" and page.width * page.height * dpi**2 > _MANY_PIXELS:
            options["pil_kwargs"] = {"compress_level": 1}
        is_laid_out = figure.get_layout_engine() is None
        figure.savefig(
            content, format=kind, bbox_inches=page if is_laid_out else "tight", **options
        )
    return content.getvalue()


def result_svg(result: Result, **options: Any) -> bytes:
    """The picture as SVG."""
    return _content(result, "svg", options)


def result_png(result: Result, **options: Any) -> bytes:
    """The picture as PNG."""
    return _content(result, "png", options)


def result_pdf(result: Result, **options: Any) -> bytes:
    """The picture as PDF."""
    return _content(result, "pdf", options)


def _content(result: Result, kind: str, options: dict[str, Any]) -> bytes:
    with collector_paused(len(result.problem.graph.edges)):
        return result_scene(result, **options).content(kind)
