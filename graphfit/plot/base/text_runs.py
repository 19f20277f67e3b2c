"""The lines of text in a box or beside an edge, each at its place."""

import math
from typing import Literal, NamedTuple, TypeAlias

from graphfit.models.diagrams.contents import TRIM, shown_label, table_of
from graphfit.models.diagrams.looks import NodeLook
from graphfit.models.diagrams.ports import cell_shares
from graphfit.models.labels import FONT_POINTS, LINE_POINTS, PADDING, label_box
from graphfit.plot.base.style import INK, printable

Align: TypeAlias = Literal["center", "left", "right"]
Rectangle: TypeAlias = tuple[float, float, float, float]
"""A centre, a width and a height, unless it is called ``bounds``."""

# How far the baseline lies below the middle of a line, in ems.
BASELINE = 0.33
# The width of a space in ems, by which an indent moves its line.
_SPACE = 0.32
_WHITE = "#ffffff"
# Far below what is recommended for reading, so that an author's colour is replaced only where it
# would all but vanish.
_LEAST_CONTRAST = 2.0


class TextRun(NamedTuple):
    """One line of text. ``y`` is its middle, and ``align`` says which part of it is at ``x``."""

    text: str
    x: float
    y: float
    size: float = FONT_POINTS
    colour: str = INK
    align: Align = "center"
    bold: bool = False


class PageCell(NamedTuple):
    """A field of a record or table, as left, bottom, right and top."""

    bounds: Rectangle
    fill: str | None


def runs(text: str, style: TextRun) -> list[TextRun]:
    """The lines of ``text`` that are not blank, as a block whose middle is where ``style`` is."""
    lines = printable(text).split("\n")
    step = style.size * LINE_POINTS / FONT_POINTS
    top = style.y + step * (len(lines) - 1) / 2
    found = []
    for index, line in enumerate(lines):
        # TeX and browsers would swallow an indent.
        shown = line.lstrip(" ") if style.align == "left" else line
        indent = (len(line) - len(shown)) * _SPACE * style.size
        if shown.strip():
            found.append(TextRun(shown, style.x + indent, top - step * index, *style[3:]))
    return found


def box_contents(
    label: str, look: NodeLook, box: Rectangle, ground: str, size: float, *, wrap: bool
) -> tuple[list[TextRun], list[PageCell]]:
    """The text and cells of a box, given as centre, width and height, on the colour ``ground``."""
    if look.invisible or look.outline == "point":
        return [], []
    x, y, width, height = box
    scale, table = size / FONT_POINTS, table_of(look, wrap=wrap) if any(look.rows) else None
    text = "" if table else shown_label(label, look, wrap=wrap)
    if look.outline == "triangle" and not table:
        y -= (height - scale * (label_box(text)[1] - 6)) / 2
    elif look.outline in ("cylinder", "folder"):
        y -= TRIM / 2
    if table is None:
        return runs(text, TextRun("", x, y, size, legible(look.text_colour, ground))), []
    texts, cells = [], []
    for (row, place), (xs, ys) in cell_shares(look, wrap=wrap).items():
        cell = table.rows[row][place]
        left, right = (x + width * float(share) for share in xs)
        bottom, top = (y + height * float(share) for share in ys)
        at = {"left": left + PADDING, "center": (left + right) / 2, "right": right - PADDING}
        fill = None if cell.fill == "none" else cell.fill
        colour = legible(look.text_colour, fill or ground)
        style = TextRun("", at[cell.align], (top + bottom) / 2, size, colour, cell.align, cell.bold)
        texts += runs(cell.text, style)
        cells.append(PageCell((left, bottom, right, top), fill))
    return texts, cells


def legible(wanted: str | None, ground: str) -> str:
    """The colour asked for if it can be read on ``ground``, else dark or white ink."""
    # Where every channel is light, dark ink wins without any arithmetic.
    if wanted is None and min(ground[1:6:2]) >= "a":
        return INK
    if wanted and wanted != "none" and _contrast(wanted, ground) >= _LEAST_CONTRAST:
        return wanted
    return max(INK, _WHITE, key=lambda ink: _contrast(ink, ground))


def _contrast(one: str, other: str) -> float:
    """The ratio of the Web Content Accessibility Guidelines, with a plain gamma of 2.2."""
    darker, lighter = sorted(_luminance(colour) + 0.05 for colour in (one, other))
    return lighter / darker


def _luminance(colour: str) -> float:
    red, green, blue = (math.pow(int(colour[i : i + 2], 16) / 255, 2.2) for i in (1, 3, 5))
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue
