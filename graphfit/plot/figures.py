"""Figures and picture files for a result of any task."""

import io
import warnings
from collections.abc import Callable
from typing import Any, NamedTuple

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from graphfit.models.collector import collector_paused
from graphfit.models.result import Result
from graphfit.plot.base.fonts import one_note, pdf_font_type
from graphfit.plot.base.style import measuring_renderer
from graphfit.plot.names.page_growth import Medium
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
# A PDF page ends at 200 inches.
_PDF_INCHES = 199
# Matplotlib's own margin around a tight picture.
_MARGIN_INCHES = 0.1
# A larger PNG is compressed only lightly, which trades its size for time.
_MANY_PIXELS = 6e6


class Scene(NamedTuple):
    """Something to draw, and the size in inches that suits it."""

    size: tuple[float, float]
    draw: Callable[[Axes], object]
    dpi: float = _FILE_DPI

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

    def for_notebook(self) -> bytes:
        """A PNG of screen size."""
        return self.content("png", _NOTEBOOK_DPI)


class Picture(NamedTuple):
    """A scene that is laid out anew for each medium."""

    scene_for: Callable[[Medium], Scene]

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw on ``ax``, or on a new pyplot figure."""
        return self.scene_for("axes").plot(ax)

    def content(self, kind: str) -> bytes:
        """The content of an ``svg``, ``png`` or ``pdf`` file."""
        return self.scene_for("png" if kind == "png" else "vector").content(kind)

    def for_notebook(self) -> bytes:
        """A PNG of screen size."""
        return self.scene_for("screen").for_notebook()


def result_scene(result: Result, **options: Any) -> Picture:
    """The picture of a result."""
    return Picture(lambda medium: task_of(result).scene(result, medium, **options))


def figure_bytes(figure: Figure, kind: str, dpi: float = _FILE_DPI) -> bytes:
    """A figure as the content of an ``svg``, ``png`` or ``pdf`` file."""
    content = io.BytesIO()
    settings = _FILE_SETTINGS | {"pdf.fonttype": pdf_font_type()}
    with mpl.rc_context(settings), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from|Matplotlib currently does not")
        # To find the page itself, Matplotlib would draw everything twice.
        for ax in figure.axes:
            ax.apply_aspect()
        covered = figure.get_tightbbox(measuring_renderer(figure.dpi)).padded(_MARGIN_INCHES)
        options: dict[str, Any] = {"dpi": dpi, "metadata": _METADATA[kind]}
        if kind == "png" and covered.width * covered.height * dpi**2 > _MANY_PIXELS:
            options["pil_kwargs"] = {"compress_level": 1}
        is_laid_out = figure.get_layout_engine() is None
        figure.savefig(
            content, format=kind, bbox_inches=covered if is_laid_out else "tight", **options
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
