"""What Graphviz shows for a label: escapes, and the fields of records."""

import re
from collections import Counter
from typing import Any

from graphfit.io.looks.fields import Grid, below, beside, named
from graphfit.io.looks.html_labels import Markup, read_markup
from graphfit.io.text.limits import require_within
from graphfit.io.text.values import without_entities
from graphfit.models.diagrams.looks import Cell

TEXTS = ("label", "xlabel", "headlabel", "taillabel")
# Beside a label that graphfit has wrapped, the attribute with this prefix holds it as it was.
UNWRAPPED = "unwrapped_"

_ALIGNS: dict[str, Any] = {"n": "center", "l": "left", "r": "right"}
# Stands for an escaped space while the others are trimmed. It is no character of any text.
_HARD_SPACE = "\ufdd0"
_RECORD_TOKEN = re.compile(r"\\.|<[^<>]*>|[{}|]|[^\\<{}|]+|.", re.DOTALL)


def is_record(shape: Any) -> bool:
    """Does a node of this shape have fields?"""
    return isinstance(shape, str) and shape.lower() in ("record", "mrecord")


def with_names(label: str, names: dict[str, str]) -> str:
    """Graphviz puts names in first, so the escapes in a name take effect too."""
    return re.sub(r"\\(.)", lambda match: names.get(match[1], match[0]), label)


def escaped_cell(label: str, names: dict[str, str]) -> Cell:
    """``names`` are the values of escapes such as ``\\N``. Most lines settle the alignment."""
    label = with_names(label, names)
    text = re.sub(r"\\(.)", lambda match: "\n" if match[1] in _ALIGNS else match[1], label)
    ends = Counter(letter for letter in re.findall(r"\\(.)", label) if letter in _ALIGNS)
    align = _ALIGNS[max(ends, key=ends.__getitem__, default="n")]
    return Cell(without_entities(text.removesuffix("\n")), align)


def read_label(label: str, names: dict[str, str], *, html: bool) -> Markup:
    """Any label but a record's."""
    if not html:
        return Markup([[escaped_cell(label, names)]], {}, [])
    quoted = {k: v.replace("&", "&amp;").replace("<", "&lt;") for k, v in names.items()}
    return read_markup(with_names(label, quoted))


def read_record(label: str, names: dict[str, str], *, html: bool, upright: bool) -> Markup:
    """Fields lie side by side, unless the record is ``upright``. Each pair of braces turns them."""
    if html and re.search(r"(?i)<table\b", label):
        return read_label(label, names, html=True)
    levels: list[list[Grid]] = [[]]
    pieces: list[str] = []
    left_out: list[str] = []
    closed, port = False, ""

    def end_field() -> None:
        nonlocal port
        text = "".join(pieces)
        if not closed or text.strip():
            field = read_label(text, names, html=html)
            left_out.extend(field.left_out)
            levels[-1].append(named([list(map(_trimmed, row)) for row in field.rows], port))
        pieces.clear()
        port = ""

    def end_level() -> Grid:
        end_field()
        if len(levels) % 2 == upright:
            return below(levels.pop())
        return beside(levels.pop())

    for token in _RECORD_TOKEN.findall(label):
        if token == "{":
            require_within(len(levels), "levels of nesting")
            levels.append([])
            closed = False
        elif token == "}" and len(levels) > 1:
            grid = end_level()
            levels[-1].append(grid)
            closed = True
        elif token == "|":
            end_field()
            closed = False
        elif re.fullmatch(r"\\[{}|<> ]", token):
            pieces.append(token[1].replace(" ", _HARD_SPACE))
        elif html or not re.fullmatch("<.*>", token, re.DOTALL):
            pieces.append(token if html else re.sub(r"\s+", " ", token))
        else:
            port = token[1:-1].strip()
    while len(levels) > 1:
        grid = end_level()
        levels[-1].append(grid)
        closed = True
    return Markup(end_level(), {}, left_out)


def _trimmed(cell: Cell) -> Cell:
    lines = (
        line.strip(" ").replace(_HARD_SPACE, " ").rstrip(" ") for line in cell.text.split("\n")
    )
    return cell._replace(text="\n".join(lines).strip("\n"))
