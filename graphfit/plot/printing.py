"""Drawing on a figure of an exact width, whose height follows from what is drawn."""

import textwrap
import warnings
from collections.abc import Callable

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

from graphfit.errors import give_note
from graphfit.plot.base.style import measuring_renderer
from graphfit.plot.page_width import SIDE_POINTS

_SIDE = SIDE_POINTS / 72
# Text keeps its size, so the drawing gives way to what sticks out; at most so often, and so far.
_ATTEMPTS, _LEAST_SHARE = 4, 0.5


def draw_to_width(
    figure: Figure,
    width: float,
    height_at: Callable[[float], float],
    draw: Callable[[Axes], object],
) -> Axes:
    """Fill an empty figure. ``height_at`` is the drawing's height at a width, both in inches."""
    inner = width - 2 * _SIDE
    for _ in range(_ATTEMPTS):
        figure.clear()
        figure.set_size_inches(width, height_at(inner))
        ax = figure.add_axes(((1 - inner / width) / 2, 0, inner / width, 1))
        with warnings.catch_warnings(record=True, action="always") as notes:
            draw(ax)
            covered = _covered(ax)
        if covered.width <= width:
            break
        inner = max(inner - (covered.width - width) - 2 * _SIDE, _LEAST_SHARE * width)
    else:
        give_note("some text is wider than the page, and is cut; choose a larger page width")
    for told in notes:
        if not str(told.message).startswith("Glyph "):  # Pictures have one note of their own.
            warnings.warn_explicit(told.message, told.category, told.filename, told.lineno)
    # A user's settings may ask for a layout of Matplotlib's, which would crop the page.
    with mpl.rc_context({"figure.autolayout": False, "figure.constrained_layout.use": False}):
        figure.set_layout_engine(None)
    drawn = ax.get_position().transformed(figure.transFigure - figure.dpi_scale_trans)
    shift = max(0, -covered.x0) - max(0, covered.x1 - width), _SIDE - covered.y0
    height = covered.height + 2 * _SIDE
    figure.set_size_inches(width, height)
    left, bottom, across, up = drawn.translated(*shift).bounds
    ax.set_position((left / width, bottom / height, across / width, up / height))
    return ax


def _covered(ax: Axes) -> Bbox:
    """In inches."""
    ax.apply_aspect()
    renderer = measuring_renderer(ax.figure.dpi)
    for panel in ax.child_axes:
        room = ax.bbox.width / len(ax.child_axes)
        for text in panel.texts:  # Headings of panels must not run into each other.
            needed = text.get_window_extent(renderer).width
            if text.get_transform() is panel.transAxes and needed > room:
                words = text.get_text()
                text.set_text(textwrap.fill(words, max(1, int(0.9 * len(words) * room / needed))))
    covered: Bbox = ax.figure.get_tightbbox(renderer)
    return covered
