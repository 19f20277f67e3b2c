"""Many lines of one style at once, on any of Matplotlib's renderers.

This module uses only the public methods of a renderer, and can draw everything with them. It first
offers the lines of an SVG or a PDF to ``text_shortcuts``, which is quicker but may decline.
"""

import re
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.path import Path
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Affine2D, IdentityTransform

from graphfit.geometry.contacts import Floats
from graphfit.plot.base import text_shortcuts
from graphfit.plot.base.text_style import SMALLEST_FONT, TextStyle

# Latin, Greek, Cyrillic, Chinese, Japanese and Korean letters keep their shape in any company.
_UNSHAPED = re.compile(
    "[ -\xac\xae-\u02ff\u0370-\u0482\u048a-\u052f\u1e00-\u1fff\u2010-\u2027\u2190-\u22ff"
    "\u3000-\u3029\u3041-\u3096\u30a0-\u30ff\u4e00-\u9fff\uac00-\ud7a3\uff01-\uff60]*"
)
# Letters start at quarters of a pixel. Whole pixels would space them unevenly, and finer steps
# would rasterise each letter more often.
_PLACES_PER_PIXEL = 4


def typeset(
    renderer: Any, style: TextStyle, lines: list[str], anchors: Floats, *, kern: bool
) -> None:
    """Draw lines with their baselines at ``anchors``, in pixels. Kerning them is slow."""
    if text_shortcuts.write_svg(renderer, style, lines, anchors):
        return
    pen = renderer.new_gc()
    pen.set_foreground(style.colour)
    pen.set_linewidth(0)
    pen.set_snap(False)
    is_raster, is_drawn = isinstance(renderer, RendererAgg), np.zeros(len(lines), dtype=bool)
    chosen = [] if kern else [i for i, line in enumerate(lines) if _UNSHAPED.fullmatch(line)]
    if chosen:
        plain, starts = [lines[index] for index in chosen], anchors[chosen]
        em = renderer.points_to_pixels(style.size)
        starts[:, 0] -= style.before * em * style.widths(plain)
        if is_raster:
            _stamp(renderer, pen, style, plain, starts)
            is_drawn[chosen] = True
        else:
            is_drawn[chosen] = text_shortcuts.write_pdf(renderer, pen, style, plain, starts)
    for index in np.flatnonzero(~is_drawn):
        x, y = anchors[index].tolist()
        if is_raster:  # Hinting would make small text wider than its room.
            _draw_outlines(renderer, pen, style, lines[index], x, round(y))
        else:
            _draw_line(renderer, pen, style, lines[index], x, y)
    pen.restore()


def _draw_outlines(
    renderer: Any, pen: Any, style: TextStyle, line: str, x: float, y: float
) -> None:
    em, points = renderer.points_to_pixels(style.size), style.font.get_size_in_points()
    width = text_to_path.get_text_width_height_descent(line, style.font, False)[0] / points
    corners, codes = text_to_path.get_text_path(style.font, line)
    if len(corners):
        place = Affine2D().scale(em / text_to_path.FONT_SCALE)
        place.translate(x - style.before * em * width, y)
        renderer.draw_path(pen, Path(corners, codes), place, pen.get_rgb())


def _draw_line(renderer: Any, pen: Any, style: TextStyle, line: str, x: float, y: float) -> None:
    """As text. Below Matplotlib's smallest size, as outlines under a text that is not painted."""
    before = style.before * renderer.get_text_width_height_descent(line, style.font, False)[0]
    is_tiny = style.size < SMALLEST_FONT
    if is_tiny:
        if text_shortcuts.write_tiny_pdf(renderer, pen, style, line, (x, y), before):
            return
        _draw_outlines(renderer, pen, style, line, x, y)
        pen = renderer.new_gc()
        pen.set_alpha(0)
    if renderer.flipy():
        y = renderer.get_canvas_width_height()[1] - y
    renderer.draw_text(pen, x - before, y, line, style.font, 0)
    if is_tiny:
        pen.restore()


def _stamp(renderer: Any, pen: Any, style: TextStyle, lines: list[str], starts: Floats) -> None:
    """Rasterise each letter once for each fraction of a pixel, and copy it to all its places."""
    em = renderer.points_to_pixels(style.size)
    letters, which = np.unique(list("".join(lines)), return_inverse=True)
    advances = em * style.widths(letters.tolist())[which]
    counts = np.array([len(line) for line in lines])
    before = np.cumsum(advances) - advances
    x = before + np.repeat(starts[:, 0] - before[np.cumsum(counts) - counts], counts)
    pixels, fractions = np.divmod(np.rint(x * _PLACES_PER_PIXEL).astype(int), _PLACES_PER_PIXEL)
    places = np.c_[pixels, np.repeat(np.rint(starts[:, 1]), counts)]
    kinds = which * _PLACES_PER_PIXEL + fractions
    order = np.argsort(kinds, kind="stable")
    glyphs = [text_to_path.get_text_path(style.font, letter) for letter in letters.tolist()]
    for group in np.split(order, np.flatnonzero(np.diff(kinds[order])) + 1):
        letter, fraction = divmod(kinds[group[0]], _PLACES_PER_PIXEL)
        if len(glyphs[letter][0]):
            shift = Affine2D().scale(em / text_to_path.FONT_SCALE)
            shift.translate(fraction / _PLACES_PER_PIXEL, 0)
            glyph, at = Path(*glyphs[letter]), Path(places[group])
            renderer.draw_markers(pen, glyph, shift, at, IdentityTransform(), pen.get_rgb())
