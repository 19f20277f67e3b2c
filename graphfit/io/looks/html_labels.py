"""The HTML-like labels of Graphviz and yEd as rows of cells."""

import re
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from graphfit.io.looks.fields import OWN_PORTS, Grid, below, beside, named
from graphfit.io.text.limits import require_within
from graphfit.io.text.values import markup_text
from graphfit.models.diagrams.looks import Cell

_TAG = re.compile(r"<(/?)(\w+)([^<>]*)>")
_COMMENT = re.compile(r"<!--.*?(?:-->|\Z)", re.DOTALL)
_ATTRIBUTE = re.compile(r"""(?<![\w-])([\w-]++)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"'/]+))""")
_UNSHOWN = {
    "img": "images",
    "i": "italics",
    "em": "italics",
    **dict.fromkeys(("u", "o", "s"), "underlining"),
    **dict.fromkeys(("sub", "sup"), "subscripts and superscripts"),
}


class Markup(NamedTuple):
    """``drawn`` is what the label says of its whole node, under Graphviz's names."""

    rows: Grid
    drawn: dict[str, Any]
    left_out: list[str]


@dataclass
class _Part:
    """An open table, row or cell, or the whole label."""

    tag: str
    given: dict[str, str]
    fill: str | None = None
    parts: list[tuple[Grid, dict[str, str]]] = field(default_factory=list)
    pieces: list[str] = field(default_factory=list)
    weights: set[bool] = field(default_factory=set)
    align: str = ""
    # For a table: the first column of each cell above that reaches further down, with its columns
    # and the rows that are left of it.
    covered: dict[int, tuple[int, int]] = field(default_factory=dict)
    cells: int = 0


def tag_attributes(text: str) -> dict[str, str]:
    """The attributes in a tag, with their names in lower case."""
    return {name.lower(): "".join(value) for name, *value in _ATTRIBUTE.findall(text)}


def read_markup(markup: str) -> Markup:
    """Tables may nest, and tags need not be closed.

    A stack holds the open tables, rows and cells. A part that closes becomes a grid: a row sets its
    parts beside each other, and the others below each other. So a nested table is flattened into
    the rows of the outer one.
    """
    stack = [_Part("td", {})]
    left_out: dict[str, None] = {}
    drawn: dict[str, Any] = {}
    fonts: list[str | None] = [None]
    colours: set[str | None] = set()
    bold = 0
    pieces = _TAG.split(_COMMENT.sub("", markup))
    tags = [("", "", ""), *zip(pieces[1::4], pieces[2::4], pieces[3::4], strict=True)]
    for (closing, name, rest), text in zip(tags, pieces[::4], strict=True):
        name, given = name.lower(), tag_attributes(rest)
        if name in ("table", "tr", "td", "th"):
            if name == "table" and len(stack) == 1 and "port" in given:
                drawn[OWN_PORTS] = [given.pop("port").casefold()]
            _enter_or_leave(stack, name, given, closing=bool(closing))
        elif name in ("b", "strong"):
            bold = max(0, bold + (-1 if closing else 1))
        elif name == "font" and closing:
            del fonts[max(1, len(fonts) - 1) :]
        elif name == "font":
            fonts.append(given.get("color", fonts[-1]))
            left_out |= dict.fromkeys(["fonts"] if given.keys() - {"color"} else [])
        elif name in _UNSHOWN:
            left_out[_UNSHOWN[name]] = None
        elif name:
            stack[-1].pieces.append(f"<{closing}{name}>")
            stack[-1].align = stack[-1].align or given.get("align", "")
        stack[-1].pieces.append(text)
        if text.strip():
            stack[-1].weights.add(bold > 0)
            colours.add(fonts[-1])
    while len(stack) > 1:
        _close(stack)
    if len(colours) > 1:
        left_out["several colours in one label"] = None
    elif colours - {None}:
        drawn["fontcolor"] = colours.pop()
    return Markup(_grid(stack[0]), drawn, list(left_out))


def _enter_or_leave(stack: list[_Part], name: str, given: dict[str, str], *, closing: bool) -> None:
    tag = "td" if name == "th" else name
    inside = {"td": ("td",), "tr": ("tr", "td"), "table": ("tr", "td") if closing else ()}[tag]
    while len(stack) > 1 and stack[-1].tag in inside:
        _close(stack)
    if closing and tag == "table" and len(stack) > 1:
        _close(stack)
    elif not closing:
        require_within(len(stack), "levels of nesting")
        part = _Part(tag, given | {"head": name}, given.get("bgcolor") or stack[-1].fill)
        stack.append(part)


def _close(stack: list[_Part]) -> None:
    part = stack.pop()
    if part.tag == "tr":
        _make_way(part, stack[-1].covered)
        stack[-1].cells += len(part.parts)
        require_within(stack[-1].cells, "cells in a label")
    stack[-1].parts.append((_grid(part), part.given))


def _make_way(row: _Part, covered: dict[int, tuple[int, int]]) -> None:
    """Put a blank cell below each that spans several rows."""
    cells, row.parts, column = row.parts[::-1], [], 0
    while cells or column in covered:
        if column in covered:
            across, down = covered.pop(column)
            row.parts.append(([[Cell("", fill=row.fill, joined=True)]], {}))
        else:
            row.parts.append(cells.pop())
            across, down = (_span(row.parts[-1][1].get(n, "")) for n in ("colspan", "rowspan"))
        if down > 1:
            covered[column] = across, down - 1
        column += across


def _span(text: str) -> int:
    return int(text) if re.fullmatch("[1-9][0-9]{0,5}", text) else 1


def _grid(part: _Part) -> Grid:
    inner = [grid for grid, _ in part.parts]
    text = markup_text("".join(part.pieces))
    if text or (part.tag == "td" and not inner):
        align: Any = (part.align or part.given.get("balign") or part.given.get("align", "")).lower()
        is_bold = part.weights == {True} or part.given.get("head") == "th"
        cell = Cell(text, align if align in ("left", "right") else "center", is_bold, part.fill)
        inner.insert(0, [[cell]])
    return named(beside(inner) if part.tag == "tr" else below(inner), part.given.get("port", ""))
