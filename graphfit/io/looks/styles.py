"""Attributes with Graphviz's names as looks."""

import math
import re
from collections.abc import Mapping
from itertools import pairwise
from numbers import Real
from typing import Any

from graphfit.io.looks.colours import colour_of, colours_in
from graphfit.io.looks.fields import ROWS
from graphfit.io.looks.vocabulary import DRAWN_ALIKE, OUTLINES, arrows_of
from graphfit.io.text.messages import shown
from graphfit.io.text.values import plain_number
from graphfit.models.diagrams.looks import (
    LARGEST_SIZE,
    WIDEST_PEN,
    Arrow,
    Cell,
    Dashes,
    EdgeLook,
    NodeLook,
    Outline,
    Pen,
)

Given = Mapping[str, Any]

_STYLES = {"solid", "dashed", "dotted", "bold", "invis", "invisible", "filled", "rounded"}
_GRADED = {"radial", "striped", "wedged"}
_LINE_STYLES = {"-": "solid", "--": "dashed", ":": "dotted", "-.": "dashed", "dashdot": "dashed"}
_POLYGONS = {3: "triangle", 4: "box", 6: "hexagon", 8: "octagon"}
# Graphviz's fill where a style asks for one and no colour is given.
_GREY = "#d3d3d3"
_NO_ARROWS: tuple[Arrow, Arrow] = "none", "none"


class Styles:
    """Turns attributes into looks, and collects what it cannot use.

    Attributes
    ----------
    refused
        Values that mean nothing, such as a negative width.
    left_out
        What means something, but no picture shows.
    """

    def __init__(self) -> None:
        self.refused: dict[str, None] = {}
        self.left_out: dict[str, None] = {}

    def node(self, given: Given, *, dot: bool = False) -> NodeLook:
        """In DOT only a style fills a node."""
        style = self._style(given)
        outline, pen = self._outline(given, style), self._pen(given, style)
        rows = self.rows(given)
        is_one_cell = sum(map(len, rows)) == 1
        if outline == "plain" and not rows and any(given.get(n) for n in ("image", "shapefile")):
            outline = "box"  # Its edges would point at nothing.
        if self.number(given, "peripheries", 100) == 0 or (outline == "plain" and is_one_cell):
            pen = Pen("none")
        fill = None
        if style & {"filled", *_GRADED} or outline == "point":
            fill = self.colour(given, "fillcolor") or self.colour(given, "color")
            fill = fill or (None if outline == "point" else _GREY)
        elif not dot:
            fill = self.colour(given, "fillcolor")
        width, height = (self.size(given, name, 1) for name in ("width", "height"))
        text_colour = self.colour(given, "fontcolor")
        return NodeLook(outline, fill, pen, text_colour, rows, width, height, _is_hidden(style))

    def group(self, given: Given, *, dot: bool = False) -> NodeLook:
        """The look of a cluster."""
        style = self._style(given)
        pen = self._pen(given, style, "pencolor" if given.get("pencolor") else "color")
        if self.number(given, "peripheries", 100) == 0:
            pen = Pen("none")
        fill = self.colour(given, "bgcolor" if dot else "fillcolor")
        if style & {"filled", *_GRADED}:
            fill = self.colour(given, "fillcolor") or self.colour(given, "color") or fill or _GREY
        is_rounded = "rounded" in style or OUTLINES.get(_word(given, "shape")) == "rounded"
        outline: Outline = "rounded" if is_rounded else "box"
        text_colour = self.colour(given, "fontcolor")
        return NodeLook(outline, fill, pen, text_colour, invisible=_is_hidden(style))

    def edge(self, given: Given, *, directed: bool, dot: bool = False) -> EdgeLook:
        """In DOT only ``dir`` says which ends have arrows. Elsewhere naming an arrow is enough."""
        style, way = self._style(given), _word(given, "dir")
        if way not in ("", "forward", "back", "both", "none"):
            self.refuse(given, "dir")
            way = ""
        at_tail = way in ("back", "both") or not (way or dot or not _word(given, "arrowtail"))
        at_head = way in ("forward", "both") if way else directed
        at_head |= not (way or dot or not _word(given, "arrowhead"))
        head, second_head = self._arrows(given, "arrowhead") if at_head else _NO_ARROWS
        tail, second_tail = self._arrows(given, "arrowtail") if at_tail else _NO_ARROWS
        return EdgeLook(
            "\n".join(filter(None, (text_of(given.get(name)) for name in ("label", "xlabel")))),
            text_of(given.get("taillabel")),
            text_of(given.get("headlabel")),
            tail,
            None if head == ("normal" if directed else "none") else head,
            self._pen(given, style),
            self.colour(given, "fontcolor") or self.colour(given, "labelfontcolor"),
            _is_hidden(style),
            second_tail,
            second_head,
        )

    def colour(self, given: Given, name: str) -> str | None:
        """The colour, or the first of a list."""
        value = given.get(name)
        if _is_blank(value):
            return None
        scheme = _word(given, "colorscheme")
        if (found := colour_of(value, scheme)) is None and isinstance(value, str):
            colours = [colour_of(part, scheme) for part in colours_in(value)]
            found = colours[0] if colours else None
            if found and len(set(colours) - {"none"}) > 1:
                self.left_out["all but the first of several colours"] = None
        if found is None:
            self.refuse(given, name)
        return found

    def size(self, given: Given, name: str, unit: float) -> float | None:
        """A width or height in points, of which ``unit`` make one of its own units."""
        number = self.number(given, name, LARGEST_SIZE / unit)
        return None if number is None else round(number * unit, 3)

    def rows(self, given: Given) -> tuple[tuple[Cell, ...], ...]:
        """The rows that a reader found in a label."""
        scheme = {"colorscheme": given.get("colorscheme")}
        rows = [[Cell(*cell) for cell in row] for row in given.get(ROWS) or () if row]
        if any(len(a) != len(b) and any(c.joined for c in b) for a, b in pairwise(rows)):
            self.left_out["the merging of cells across rows that differ in their columns"] = None
        return tuple(
            tuple(
                c._replace(fill=self.colour(scheme | {"bgcolor": c.fill}, "bgcolor"), port="")
                for c in row
            )
            for row in rows
        )

    def refuse(self, given: Given, name: str) -> None:
        """Keep a value for the note."""
        self.refused[f"{name}={shown(given[name])}"] = None

    def number(self, given: Given, name: str, most: float) -> float | None:
        """A number from 0 to ``most``. Any other value is refused."""
        value = given.get(name)
        if _is_blank(value):
            return None
        if isinstance(value, str) and (text := plain_number(re.sub("p[tx]$", "", value))):
            value = float(text)
        if isinstance(value, Real) and not isinstance(value, bool):
            number: Any = value
            if 0 <= number <= most:
                return float(number)
        self.refuse(given, name)
        return None

    def _style(self, given: Given) -> set[str]:
        text = _word(given, "style")
        words = set(re.findall(r"[^\s,()]+(?:\s*\([^()]*\))?", _LINE_STYLES.get(text, text)))
        for word in sorted(words - _STYLES):
            if word in (*_GRADED, "diagonals", "tapered"):
                self.left_out[f"style={word}"] = None
            elif not word.startswith("setlinewidth"):
                self.refuse(given, "style")
        return words

    def _pen(self, given: Given, style: set[str], colour: str = "color") -> Pen:
        width = self.number(given, "penwidth", WIDEST_PEN)
        if width is None and (old := re.search(r"setlinewidth\s*\((.*?)\)", _word(given, "style"))):
            width = self.number({"setlinewidth": old[1]}, "setlinewidth", WIDEST_PEN)
        if width is None:
            width = 2.0 if "bold" in style else 1.0
        dashes: Dashes = "dashed" if "dashed" in style else "solid"
        dashes = "dotted" if "dotted" in style else dashes
        return Pen(self.colour(given, colour), dashes, width) if width else Pen("none")

    def _outline(self, given: Given, style: set[str]) -> Outline:
        shape = _word(given, "shape") or "box"
        if shape == "polygon":
            sides = int(self.number(given, "sides", 1000) or 4)
            if sides not in _POLYGONS:
                self.left_out[f"sides={sides}"] = None
            shape = _POLYGONS.get(sides, "hexagon" if 4 < sides < 8 else "ellipse")
            if sides == 4 and _word(given, "skew").strip("0."):
                shape = "parallelogram"
            elif sides == 4 and _word(given, "distortion").strip("0."):
                shape = "trapezium"
        if shape not in OUTLINES and shape not in DRAWN_ALIKE:
            self.refuse(given, "shape")
        elif shape in DRAWN_ALIKE:
            self.left_out[f"shape={given['shape']} (drawn as {DRAWN_ALIKE[shape]})"] = None
        outline = OUTLINES.get(shape) or DRAWN_ALIKE.get(shape, "box")
        lines = self.number(given, "peripheries", 100) or 1
        if lines > 1 and (outline in ("circle", "ellipse") or not _word(given, "shape")):
            outline = "doublecircle"
        if lines > (2 if outline == "doublecircle" else 1):
            self.left_out["peripheries"] = None
        return "rounded" if outline == "box" and "rounded" in style else outline

    def _arrows(self, given: Given, name: str) -> tuple[Arrow, Arrow]:
        word = _word(given, name) or "normal"
        arrows, exact = arrows_of(word)
        if not arrows:
            self.refuse(given, name)
        elif not exact:
            self.left_out[f"the arrow {word} (drawn as {''.join(arrows)})"] = None
        return arrows[0] if arrows else "normal", arrows[1] if arrows[1:] else "none"


def text_of(value: Any) -> str:
    """A label as text. Blanks alone, and the NaN of an empty cell, are no label."""
    return "" if _is_blank(value) else str(value)


def _is_blank(value: Any) -> bool:
    if isinstance(value, str):
        return not value.strip()
    return value is None or (isinstance(value, float) and math.isnan(value))


def _word(given: Given, name: str) -> str:
    return text_of(given.get(name)).strip().lower()


def _is_hidden(style: set[str]) -> bool:
    return not style.isdisjoint(("invis", "invisible"))
