"""Writing text straight into Matplotlib's SVG and PDF streams.

Matplotlib lays out each line anew and repeats its style, which for thousands of names takes longer
than solving. The shortcuts need parts of its renderers that it does not promise to keep, and no
other module touches those. Each says what it has drawn. If a part is missing or has changed, it
draws nothing, and ``text_backends`` takes the public way.
"""

from contextlib import suppress
from itertools import groupby
from typing import Any

import matplotlib as mpl
from matplotlib.colors import to_hex
from matplotlib.font_manager import FontProperties

from graphfit.geometry.contacts import Floats
from graphfit.plot.base.text_style import TextStyle

# What a renderer of another kind raises, or one whose insides have changed.
_UNSUPPORTED = (AttributeError, ImportError, LookupError, TypeError)
_ANCHORS = {"left": "start", "center": "middle", "right": "end"}


def write_svg(renderer: Any, style: TextStyle, lines: list[str], anchors: Floats) -> bool:
    """Write all lines in one group that holds their style, unless text is to become paths."""
    if mpl.rcParams["svg.fonttype"] != "none":
        return False
    with suppress(*_UNSUPPORTED):
        start, element, end = renderer.writer.start, renderer.writer.element, renderer.writer.end
        height = renderer.get_canvas_width_height()[1]
        start("g", style=_css(style))
        try:
            for line, (x, y) in zip(lines, anchors.tolist(), strict=True):
                spaces = {"xml:space": "preserve"} if "  " in line or line[0] == " " else {}
                element("text", line, spaces, x=f"{x:.3f}", y=f"{height - y:.3f}")
        finally:
            end("g")
        return True
    return False


def write_pdf(
    renderer: Any, pen: Any, style: TextStyle, lines: list[str], starts: Floats
) -> list[bool]:
    """Write lines without kerning in one text object, and return which of them were written.

    Matplotlib draws each distinct letter once, with its output held back. That makes it embed the
    glyph, and shows the font and the code that it gave the letter, of which the lines are made.
    """
    with suppress(*_UNSUPPORTED):
        write = renderer.file.write
        renderer.check_gc(pen, pen.get_rgb())
        # An empty text goes first: if the output cannot be held back, it leaves no mark.
        if _held_back(renderer, pen, style.font, ""):
            codes = {x: _code(renderer, pen, style.font, x) for x in sorted(set("".join(lines)))}
            parts, is_written, current = [b"BT"], [], None
            for line, (x, y) in zip(lines, starts.tolist(), strict=True):
                letters = [code for letter in line if (code := codes[letter])]
                is_written.append(len(letters) == len(line))
                if not is_written[-1]:
                    continue
                parts.append(b"1 0 0 1 %.3f %.3f Tm" % (x, y))
                for font, stretch in groupby(letters, key=lambda code: code[0]):
                    if font != current:
                        parts.append(b"%s %f Tf" % (current := font, style.size))
                    parts.append(b"<%s> Tj" % b"".join([digits for _, digits in stretch]))
            write(b"\n".join([*parts, b"ET\n"]))
            return is_written
    return [False] * len(lines)


def write_tiny_pdf(
    renderer: Any, pen: Any, style: TextStyle, line: str, anchor: tuple[float, float], before: float
) -> bool:
    """Scale down a line that is set at 1 point, and then starts ``before`` its anchor."""
    try:
        write = renderer.file.write
        # A change of colour inside the saved state would be undone behind Matplotlib's back.
        renderer.check_gc(pen, pen.get_rgb())
        write(b"q %f 0 0 %f %f %f cm\n" % (style.size, style.size, *anchor))
    except _UNSUPPORTED:
        return False
    renderer.draw_text(pen, -before, 0, line, style.font, 0)
    write(b"Q\n")
    return True


def _css(style: TextStyle) -> str:
    settings: Any = mpl.rcParams
    names = []
    for name in style.font.get_family():
        is_generic = f"font.{name}" in settings
        names += [*map(repr, settings[f"font.{name}"]), name] if is_generic else [repr(name)]
    return (
        f"font-size: {style.size:.4g}px; font-family: {', '.join(names)}; "
        f"font-weight: {style.font.get_weight()}; fill: {to_hex(style.colour)}; "
        f"text-anchor: {_ANCHORS[style.align]}"
    )


def _held_back(renderer: Any, pen: Any, font: FontProperties, text: str) -> list[tuple[Any, ...]]:
    """The PDF operations that would draw a text, each with its operator last."""
    calls: list[tuple[Any, ...]] = []
    renderer.file.output = lambda *call: calls.append(call)
    try:
        renderer.draw_text(pen, 0, 0, text, font, 0)
    finally:
        del renderer.file.output
    return calls


def _code(renderer: Any, pen: Any, font: FontProperties, letter: str) -> tuple[bytes, bytes] | None:
    """The font's name and the letter's code in hexadecimal, if it is drawn as one plain glyph."""
    from matplotlib.backends.backend_pdf import Op

    calls = _held_back(renderer, pen, font, letter)
    names = [call[-3] for call in calls if call[-1] is Op.selectfont]
    shown = [item for call in calls if call[-1] is Op.showkern for item in call[-2]]
    if len(names) != 1 or len(shown) != 1 or not isinstance(shown[0], bytes):
        return None
    return names[0].pdfRepr(), shown[0].hex().encode()
