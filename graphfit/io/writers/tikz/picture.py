"""A ``tikzpicture`` of any size within TeX's limits on lengths, input lines and memory."""

from collections.abc import Iterable, Iterator

from graphfit.errors import InputError
from graphfit.io.writers.tikz.text import DEFINITIONS
from graphfit.models.labels import FONT_POINTS, LINE_POINTS
from graphfit.plot.base.style import BORDER, FADED, INK, TINTS
from graphfit.plot.boxes.page import Spot, decimal

FONT = rf"\fontsize{{{FONT_POINTS}}}{{{LINE_POINTS}}}\selectfont"
# The usual width of a line, in points.
LINE_WIDTH = 0.6
# TeX's point is a little smaller than that of PDF and SVG.
_POINTS_PER_INCH = 72.27
# TeX's lengths end at 16,383 points, and a PDF page at 14,400.
_LARGEST_SIDE = 14_000
# All parts of a large picture get one bounding box, with room for what sticks out of the page.
_MARGIN = 20
# TeX limits the length of an input line, and holds a whole picture in its memory.
_POINTS_PER_LINE = 8
_LETTERS_PER_PART = 200_000
_NAMES = {INK: "ink", TINTS[0]: "box", FADED: "land", BORDER: "border"}
# pdfTeX has a fixed memory. A part that is written to the file at once takes none of it.
_FLUSH = (
    r"\def\graphfitflush{\ifnum0\ifdefined\pdfxform\the\pdfoutput\fi>0",
    r"  \immediate\pdfxform resources{\the\pdfpageresources}0",
    r"  \rlap{\pdfrefxform\pdflastxform}\else\rlap{\box0}\fi}",
)


class TikzPicture:
    """Fill ``styles`` and ``commands``, and then take the ``lines``. ``corner`` is the lower left.

    Attributes
    ----------
    shrink
        The factor that brings the page within TeX's lengths. ``at``, ``path`` and ``length``
        apply it; the ``scale`` of a node must.
    width
        If it is given, the page is scaled to so many inches, and is exactly the picture's box.
    """

    def __init__(self, size: Spot, width: float | None = None, corner: Spot = (0, 0)) -> None:
        self.size, self.width, self._corner = size, width, corner
        self.shrink = _LARGEST_SIDE / max(*size, _LARGEST_SIDE)
        if width is not None:
            self.shrink = width * _POINTS_PER_INCH / size[0]
            if max(size) * self.shrink > _LARGEST_SIDE:
                raise InputError("at this page width the picture is too large for TeX; write .svg")
        self.pen = LINE_WIDTH
        """The usual width of a line, before ``shrink``."""
        self.styles: dict[str, str] = {}
        self.commands: list[str] = []
        self.definitions = list(DEFINITIONS)
        self._colours: dict[str, str] = {}

    def at(self, x: float, y: float) -> str:
        """A place on the page."""
        x, y = x - self._corner[0], y - self._corner[1]
        return f"({decimal(x * self.shrink)},{decimal(y * self.shrink)})"

    def length(self, points: float) -> str:
        """A length with its unit."""
        return f"{decimal(points * self.shrink)}pt"

    def path(self, points: Iterable[Spot]) -> str:
        """A polyline, over several input lines if it is long."""
        return " -- ".join(
            "\n    " * (index % _POINTS_PER_LINE == _POINTS_PER_LINE - 1) + self.at(*point)
            for index, point in enumerate(points)
        )

    def colour(self, code: str) -> str:
        """The name of the colour ``#rrggbb``, which the picture then defines."""
        return self._colours.setdefault(code, f"graphfit-{_NAMES.get(code, code[1:])}")

    def lines(self) -> Iterator[str]:
        """The source, to be set in horizontal mode."""
        options = [f"x=1pt, y=1pt, line width={self.length(self.pen)}"]
        options += [f"{name}/.style={{{style}}}" for name, style in self.styles.items()]
        settings = ",\n    ".join(options)
        definitions = [
            rf"\definecolor{{{name}}}{{HTML}}{{{code[1:].upper()}}}"
            for code, name in self._colours.items()
        ]
        definitions += self.definitions
        parts = list(self._parts())
        margin = _MARGIN if self.width is None else 0
        width, height = (side * self.shrink + margin for side in self.size)
        bounds = f"({-margin},{-margin}) rectangle ({decimal(width)},{decimal(height)})"
        if len(parts) == 1:
            definitions += [rf"\useasboundingbox {bounds};"] * (self.width is not None)
            yield rf"\begin{{tikzpicture}}[{settings}]"
            yield from (f"  {line}" for line in (*definitions, *self.commands))
            yield r"\end{tikzpicture}%"
            return
        yield r"\leavevmode\hbox{\nullfont % so spaces take no room"
        yield from (*definitions, *_FLUSH, rf"\tikzset{{graphfit/.style={{{settings}}}}}")
        yield r"\selectfont"
        for part in parts:
            yield rf"\setbox0\hbox{{\begin{{tikzpicture}}[graphfit] \useasboundingbox {bounds};"
            yield from (f"  {command}" for command in part)
            yield r"\end{tikzpicture}}\graphfitflush"
        yield rf"\kern{decimal(width + margin)}pt}}%"

    def _parts(self) -> Iterator[list[str]]:
        start = letters = 0
        for index, command in enumerate(self.commands):
            if letters > _LETTERS_PER_PART:
                yield self.commands[start:index]
                start, letters = index, 0
            letters += len(command)
        yield self.commands[start:]
