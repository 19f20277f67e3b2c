"""Many lines of one style at once, in the quickest way that each of Matplotlib's renderers has."""

import re
from itertools import groupby
from typing import Any, NamedTuple

import matplotlib as mpl
import numpy as np
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.colors import to_hex
from matplotlib.font_manager import FontProperties, findfont, get_font
from matplotlib.path import Path
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Affine2D, IdentityTransform

from graphfit.geometry.contacts import Floats
from graphfit.plot.base import fonts
from graphfit.plot.base.text_runs import Align

# The share of a line that lies before its anchor.
BEFORE = {"left": 0.0, "center": 0.5, "right": 1.0}
# Latin, Greek, Cyrillic, Chinese, Japanese and Korean letters keep their shape in any company.
_UNSHAPED = re.compile(
    "[ -\xac\xae-\u02ff\u0370-\u0482\u048a-\u052f\u1e00-\u1fff\u2010-\u2027\u2190-\u22ff"
    "\u3000-\u3029\u3041-\u3096\u30a0-\u30ff\u4e00-\u9fff\uac00-\ud7a3\uff01-\uff60]*"
)
_PLACES_PER_PIXEL = 4
_ANCHORS = {"left": "start", "center": "middle", "right": "end"}


class Style(NamedTuple):
    """``size`` is in points. That of ``font`` is the same, but Matplotlib keeps it above 1."""

    font: FontProperties
    size: float
    colour: str
    align: Align


def widths(lines: list[str], font: FontProperties) -> Floats:
    """How wide each line is in ems, without kerning."""
    if font.get_weight() != "bold":
        return np.array(fonts.widths(lines))
    letters = sorted(set("".join(lines)))
    advances = dict(zip(letters, fonts.widths(letters), strict=True))
    face = get_font(findfont(font))
    face.set_size(100, 72)
    for letter in letters:
        if face.get_char_index(ord(letter)):
            advances[letter] = face.load_char(ord(letter)).linearHoriAdvance / 65536 / 100
    return np.array([sum(map(advances.__getitem__, line)) for line in lines])


def typeset(renderer: Any, style: Style, lines: list[str], anchors: Floats, *, kern: bool) -> None:
    """Draw lines with their baselines at ``anchors``, in pixels. Kerning them is slow."""
    if hasattr(renderer, "writer") and mpl.rcParams["svg.fonttype"] == "none":
        _write_svg(renderer, style, lines, anchors)
        return
    pen = renderer.new_gc()
    pen.set_foreground(style.colour)
    pen.set_linewidth(0)
    pen.set_snap(False)
    is_left = np.ones(len(lines), dtype=bool)
    chosen = [] if kern else [i for i, line in enumerate(lines) if _UNSHAPED.fullmatch(line)]
    if chosen:
        plain, starts = [lines[index] for index in chosen], anchors[chosen]
        em = renderer.points_to_pixels(style.size)
        starts[:, 0] -= BEFORE[style.align] * em * widths(plain, style.font)
        if isinstance(renderer, RendererAgg):
            _stamp(renderer, pen, style, plain, starts)
            is_left[chosen] = False
        elif _is_pdf(renderer):
            is_left[chosen] = _write_pdf(renderer, pen, style, plain, starts)
    draw = _fill_line if isinstance(renderer, RendererAgg) else _draw_line
    for index in np.flatnonzero(is_left):
        draw(renderer, pen, style, lines[index], *anchors[index].tolist())
    pen.restore()


def _is_pdf(renderer: Any) -> bool:
    return hasattr(renderer, "check_gc")


def _fill_line(renderer: Any, pen: Any, style: Style, line: str, x: float, y: float) -> None:
    """As outlines: hinting would make small text wider than its room."""
    em, points = renderer.points_to_pixels(style.size), style.font.get_size_in_points()
    width = text_to_path.get_text_width_height_descent(line, style.font, False)[0] / points
    corners, codes = text_to_path.get_text_path(style.font, line)
    if len(corners):
        place = Affine2D().scale(em / text_to_path.FONT_SCALE)
        place.translate(x - BEFORE[style.align] * em * width, round(y))
        renderer.draw_path(pen, Path(corners, codes), place, pen.get_rgb())


def _draw_line(renderer: Any, pen: Any, style: Style, line: str, x: float, y: float) -> None:
    width = renderer.get_text_width_height_descent(line, style.font, False)[0]
    before = BEFORE[style.align] * width
    if style.size < 1 and _is_pdf(renderer):
        renderer.check_gc(pen, pen.get_rgb())
        renderer.file.write(b"q %f 0 0 %f %f %f cm\n" % (style.size, style.size, x, y))
        renderer.draw_text(pen, -before, 0, line, style.font, 0)
        renderer.file.write(b"Q\n")
        return
    if renderer.flipy():
        y = renderer.get_canvas_width_height()[1] - y
    renderer.draw_text(pen, x - before, y, line, style.font, 0)


def _write_svg(renderer: Any, style: Style, lines: list[str], anchors: Floats) -> None:
    """One group holds the style, where Matplotlib would repeat it for every line."""
    settings: Any = mpl.rcParams
    names = []
    for name in style.font.get_family():
        is_generic = f"font.{name}" in settings
        names += [*map(repr, settings[f"font.{name}"]), name] if is_generic else [repr(name)]
    css = (
        f"font-size: {style.size:.4g}px; font-family: {', '.join(names)}; "
        f"font-weight: {style.font.get_weight()}; fill: {to_hex(style.colour)}; "
        f"text-anchor: {_ANCHORS[style.align]}"
    )
    renderer.writer.start("g", style=css)
    for line, (x, y) in zip(lines, anchors.tolist(), strict=True):
        spaces = {"xml:space": "preserve"} if "  " in line or line[0] == " " else {}
        renderer.writer.element("text", line, spaces, x=f"{x:.3f}", y=f"{renderer.height - y:.3f}")
    renderer.writer.end("g")


def _write_pdf(
    renderer: Any, pen: Any, style: Style, lines: list[str], starts: Floats
) -> list[bool]:
    """Reuse the code that Matplotlib gives each letter. Returns which lines are still to draw."""
    renderer.check_gc(pen, pen.get_rgb())
    codes = {x: _pdf_code(renderer, pen, style.font, x) for x in sorted(set("".join(lines)))}
    parts, is_left, current = [b"BT"], [], None
    for line, (x, y) in zip(lines, starts.tolist(), strict=True):
        letters = [code for letter in line if (code := codes[letter])]
        is_left.append(len(letters) < len(line))
        if is_left[-1]:
            continue
        parts.append(b"1 0 0 1 %.3f %.3f Tm" % (x, y))
        for font, stretch in groupby(letters, key=lambda code: code[0]):
            if font != current:
                parts.append(b"%s %f Tf" % (current := font, style.size))
            parts.append(b"<%s> Tj" % b"".join([digits for _, digits in stretch]))
    renderer.file.write(b"\n".join([*parts, b"ET\n"]))
    return is_left


def _pdf_code(
    renderer: Any, pen: Any, font: FontProperties, letter: str
) -> tuple[bytes, bytes] | None:
    """The font's name and the letter's code, overheard from Matplotlib, which embeds the glyph."""
    from matplotlib.backends.backend_pdf import Op

    calls: list[tuple[Any, ...]] = []
    renderer.file.output = lambda *call: calls.append(call)
    try:
        renderer.draw_text(pen, 0, 0, letter, font, 0)
    finally:
        del renderer.file.output
    names = [call[-3] for call in calls if call[-1] is Op.selectfont]
    shown = [item for call in calls if call[-1] is Op.showkern for item in call[-2]]
    if len(names) != 1 or len(shown) != 1 or not isinstance(shown[0], bytes):
        return None
    return names[0].pdfRepr(), shown[0].hex().encode()


def _stamp(renderer: Any, pen: Any, style: Style, lines: list[str], starts: Floats) -> None:
    """Rasterise each letter once for each fraction of a pixel, and copy it to all its places."""
    em = renderer.points_to_pixels(style.size)
    letters, which = np.unique(list("".join(lines)), return_inverse=True)
    advances = em * widths(letters.tolist(), style.font)[which]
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
