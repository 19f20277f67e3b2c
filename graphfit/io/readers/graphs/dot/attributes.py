"""DOT's attributes: labels become their text, and a remark keeps how they were written."""

import re

from graphfit.io.looks.dot_labels import TEXTS, UNWRAPPED, is_record, read_label, read_record
from graphfit.io.looks.fields import grid_text
from graphfit.io.looks.remarks import Remark
from graphfit.io.looks.yed import LeftOut, shown_rows
from graphfit.io.readers.graphs.dot.tokens import Html
from graphfit.io.readers.graphs.draft import Attributes

# Those that are read as numbers, in other units than an attribute set in Python has.
_NUMBERS = ("width", "height", "weight")
_MARKED = re.compile(r"[\\&<\n{}|]")


def has_escapes(name: str) -> bool:
    """May Graphviz show this name otherwise than it is written?"""
    return "\\" in name or "&" in name


def interpret(attributes: Attributes, names: dict[str, str], left_out: LeftOut) -> Remark:
    """Change the attributes in place. ``names`` are the values of escapes such as ``\\N``."""
    said = Remark()
    for name in ("tailport", "headport"):
        if port := attributes.pop(f"_{name}", None):
            said.written[name], said.read[name] = port, attributes.get(name)
    for name in TEXTS:
        if UNWRAPPED + name in attributes:
            _unwrap(attributes, name, names)
    for name, raw in attributes.items():
        value, is_html = str(raw), isinstance(raw, Html)
        is_marked = name in TEXTS and bool(is_html or _MARKED.search(raw))
        if is_marked:
            markup = read_label(raw, names, html=is_html)
            value = grid_text(markup.rows)
            left_out |= dict.fromkeys(markup.left_out)
            said.drawn |= markup.drawn
        if is_html or is_marked or name in _NUMBERS:
            said.written[name], said.read[name] = str(raw), value
        said.html += [name] * is_html
        attributes[name] = value
    return said


def interpret_node(
    attributes: Attributes, names: dict[str, str], left_out: LeftOut, *, upright: bool
) -> Remark:
    """As ``interpret``, with the rows of a record or table, and the position."""
    said = interpret(attributes, names, left_out)
    raw, is_html = said.written.get("label"), "label" in said.html
    if raw == r"\N":
        del attributes["label"], said.read["label"]
    elif raw is not None:
        if is_record(attributes.get("shape")):
            markup = read_record(raw, names, html=is_html, upright=upright)
        else:
            markup = read_label(raw, names, html=is_html)
        left_out |= dict.fromkeys(markup.left_out)
        said.drawn |= shown_rows(markup.rows)
        attributes["label"] = said.read["label"] = said.drawn["label"]
    if "label" not in attributes and attributes.get("shape") == "point" and "xlabel" in attributes:
        attributes["label"] = said.read["label"] = attributes["xlabel"]
        said.written.setdefault("label", None)
    if "label" not in attributes and has_escapes(names["N"]):
        said.drawn |= shown_rows(read_label(r"\N", names, html=False).rows)
        attributes["label"] = said.read["label"] = said.drawn["label"]
        said.written.setdefault("label", None)
    position = attributes.get("pos", "").rstrip("! ").split(",")
    if len(position) in (2, 3):
        attributes["x"], attributes["y"] = position[:2]
    return said


def spelled(name: str, attributes: Attributes, names: dict[str, str], left_out: LeftOut) -> Remark:
    """The remark on a graph or subgraph, which alone holds its attributes."""
    shown = dict(attributes)
    said = interpret(shown, names, left_out)
    drawn = said.drawn | ({"label": shown["label"]} if "label" in shown else {})
    return Remark(drawn, written=shown | said.written, html=said.html, name=str(name))


def _unwrap(attributes: Attributes, name: str, names: dict[str, str]) -> None:
    """Undo graphfit's own wrapping, unless the words were edited since."""
    whole = attributes.pop(UNWRAPPED + name)
    if name in attributes:
        texts = (read_label(t, names, html=isinstance(t, Html)) for t in (whole, attributes[name]))
        if len({"".join(grid_text(text.rows).split()) for text in texts}) == 1:
            attributes[name] = whole
