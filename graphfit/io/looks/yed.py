"""The graphics of yEd under Graphviz's names."""

import re
from collections.abc import Mapping
from typing import Any

from graphfit.io.looks.fields import (
    OWN_PORTS,
    ROWS,
    Grid,
    below,
    flush_left,
    grid_text,
    is_mere_text,
)
from graphfit.io.looks.html_labels import read_markup
from graphfit.io.text.values import plain_number
from graphfit.io.text.xml import Element
from graphfit.models.diagrams.looks import Cell

Drawn = dict[str, Any]
LeftOut = dict[str, None]

HIDDEN_LABELS = "the labels that the file hides"
ARROWS = {
    "none": "none",
    "standard": "normal",
    "delta": "normal",
    "short": "normal",
    "white_delta": "empty",
    "white_delta_bar": "emptytee",
    "plain": "vee",
    "concave": "curve",
    "convex": "icurve",
    "diamond": "diamond",
    "white_diamond": "odiamond",
    "circle": "dot",
    "transparent_circle": "odot",
    "white_circle": "odot",
    "t_shape": "tee",
    "dash": "tee",
    "skewed_dash": "tee",
    "cross": "teetee",
    "crows_foot_one": "tee",
    "crows_foot_many": "crow",
    "crows_foot_optional": "odot",
    "crows_foot_one_mandatory": "teetee",
    "crows_foot_many_mandatory": "crowtee",
    "crows_foot_one_optional": "teeodot",
    "crows_foot_many_optional": "crowodot",
}
_SHAPES = {
    "rectangle3d": "box3d",
    "trapezoid2": "invtrapezium",
    "triangle2": "invtriangle",
    "parallelogram2": "parallelogram",
    "fatarrow": "rarrow",
    "fatarrow2": "larrow",
    **dict.fromkeys(("star5", "star6", "star8"), "star"),
}
# By the last word of a node's configuration, or its tag.
_KINDS = {
    **dict.fromkeys(("process", "big_entity", "small_entity", "umlclassnode", "shapenode"), "box"),
    **dict.fromkeys(("terminator", "activity", "groupnode"), "rounded"),
    **dict.fromkeys(("bevelnode", "bevelnode2", "bevelnode3", "bevelnodewithshadow"), "rounded"),
    **dict.fromkeys(("shinyplatenode", "shinyplatenode2", "shinyplatenode3"), "rounded"),
    **dict.fromkeys(("decision", "relationship", "gateway"), "diamond"),
    **dict.fromkeys(("start1", "attribute"), "ellipse"),
    **dict.fromkeys(("start2", "onpagereference", "event"), "circle"),
    **dict.fromkeys(("database", "directdata"), "cylinder"),
    **dict.fromkeys(("umlnotenode", "document"), "note"),
    "data": "parallelogram",
    "preparation": "hexagon",
    "manualoperation": "invtrapezium",
}
_NOWHERE = Element("", {}, 0)


def realizer(owner: Element) -> Element | None:
    """The element that holds the graphics of a node or an edge. Of a group, the open one."""
    found = [child for data in owner.named("data") for child in data.children]
    found = [child for child in found if child.tag.endswith(("node", "edge"))]
    for proxy in (inner for child in found[:1] for inner in child.named("realizers")):
        found = sorted(
            proxy.children, key=lambda state: _part(state, "state").get("closed") == "true"
        )
    return found[0] if found else None


def shape_named(name: str) -> str:
    """Graphviz's name for a shape of yEd."""
    return _SHAPES.get(name.lower(), name.lower())


def configured_shape(kind: str, left_out: LeftOut) -> str:
    """The shape of a node from one of yEd's palettes."""
    word = kind.removesuffix(".withShadow").rpartition(".")[2]
    if word.lower() not in _KINDS:
        left_out[f"the look of {word} (drawn as box)"] = None
    return _KINDS.get(word.lower(), "box")


def dashes_named(name: str) -> str:
    """Graphviz's style for a type of line."""
    return "dashed" if "dash" in name.lower() else "dotted" if "dot" in name.lower() else "solid"


def node_graphics(look: Element, left_out: LeftOut) -> Drawn:
    """Size, shape, colours, and all labels."""
    size, fill = _part(look, "geometry"), _part(look, "fill")
    drawn: Drawn = {name: size[name] for name in ("width", "height") if name in size}
    drawn |= _line(_part(look, "borderstyle"))
    if fill.get("transparent") == "true" or fill.get("hascolor") == "false":
        drawn["fillcolor"] = "none"
    elif "color" in fill:
        drawn["fillcolor"] = fill["color"]
    if "type" in (shape := _part(look, "shape")):
        drawn["shape"] = shape_named(shape["type"])
    else:
        drawn["shape"] = configured_shape(look.attributes.get("configuration", look.tag), left_out)
    for setting in (child for holder in look.named("styleproperties") for child in holder.children):
        if [setting.attributes.get(name) for name in ("name", "value")] == ["doubleBorder", "true"]:
            drawn["peripheries"] = 2
    for name, is_there in (("gradients", "color2" in fill), ("shadows", look.named("dropshadow"))):
        left_out |= {name: None} if is_there else {}
    drawn |= _node_texts(look, left_out)
    if (drawn.get("fillcolor"), drawn.get("color"), drawn.get("label")) == ("none", "none", ""):
        drawn["style"] = "invis"
        del drawn["label"]
    return drawn


def edge_graphics(look: Element, left_out: LeftOut) -> Drawn:
    """The line, the arrows, and the labels at either end and in the middle."""
    arrows = _part(look, "arrows")
    drawn = _line(_part(look, "linestyle")) | {"dir": "both", "label": ""}
    for end, name in (("source", "arrowtail"), ("target", "arrowhead")):
        drawn[name] = ARROWS.get(arrows.get(end, "none"), arrows.get(end))
    for label, role in zip(look.named("edgelabel"), label_roles(look), strict=True):
        if role:
            text = grid_text(label_rows(label.text, left_out))
            drawn[role] = f"{drawn[role]}\n{text}" if drawn.get(role) else text
            drawn = _text_look(label.attributes, left_out) | drawn
        elif label.text.strip():
            left_out[HIDDEN_LABELS] = None
    if drawn.get("color") == "none" and not any(label_roles(look)):
        drawn["style"] = "invis"
    return drawn


def label_roles(look: Element) -> list[str]:
    """For each label of an edge, Graphviz's name for its place, or "" if it is not shown."""
    labels = look.named("edgelabel")
    several = sum(map(_is_shown, labels)) > 1
    last = sum(len(path.children) for path in look.named("path"))
    return [_role(label, last, several) if _is_shown(label) else "" for label in labels]


def role_named(position: str, preference: str = "") -> str:
    """The place of an edge's label, from its position in one of yEd's models."""
    if position in ("shead", "stail", "scentr") or preference.startswith("source"):
        return "taillabel"
    if position in ("thead", "ttail", "tcentr") or preference.startswith("target"):
        return "headlabel"
    return "label"


def label_rows(text: str, left_out: LeftOut, align: Any = "center") -> Grid:
    """A label, which is markup if it starts with the tag ``html``."""
    text = text.strip()
    if not re.match("(?i)<html>", text):
        return [
            [Cell(text.removeprefix("\u200b"), align if align in ("left", "right") else "center")]
        ]
    markup = read_markup(text)
    left_out |= dict.fromkeys(markup.left_out)
    return markup.rows


def shown_rows(rows: Grid) -> Drawn:
    """The label of a node with these rows, and the rows too if they say more."""
    if not is_mere_text(rows):
        return {"label": grid_text(rows), ROWS: rows}
    ports = [cell.port.casefold() for row in rows for cell in row if cell.port]
    return {"label": grid_text(rows)} | ({OWN_PORTS: ports} if ports else {})


def _part(look: Element, tag: str) -> Mapping[str, str]:
    return next(iter(look.named(tag)), _NOWHERE).attributes


def _line(given: Mapping[str, str]) -> Drawn:
    drawn = {"color": given.get("color"), "penwidth": given.get("width")}
    drawn["style"] = dashes_named(given.get("type", ""))
    if given.get("hascolor") == "false" or re.fullmatch("#.{6}00", given.get("color", "")):
        drawn["color"] = "none"
    return {name: value for name, value in drawn.items() if value is not None}


def _is_shown(label: Element) -> bool:
    return bool(label.text.strip()) and label.attributes.get("visible") != "false"


def _role(label: Element, last_segment: int, several: bool) -> str:
    given = label.attributes
    role = role_named(given.get("modelposition", ""), given.get("preferredplacement", ""))
    places = [e.attributes for e in label.walk() if e.tag == "smartedgelabelmodelparameter"]
    if role == "label" and several and places:
        # Of several labels, one in the first or last quarter of an end segment belongs to that end.
        ratio = float(plain_number(places[0].get("ratio", "")) or 0.5)
        segment = places[0].get("segment", "0")
        if segment == "0" and ratio < 0.25:
            return "taillabel"
        if segment in ("-1", str(last_segment)) and ratio > 0.75:
            return "headlabel"
    return role


def _text_look(given: Mapping[str, str], left_out: LeftOut) -> Drawn:
    if given.get("fontfamily", "Dialog") != "Dialog" or "italic" in given.get("fontstyle", ""):
        left_out["fonts"] = None
    if given.get("fontsize", "12") not in ("10", "11", "12", "13"):
        left_out["fonts"] = None
    if "backgroundcolor" in given or "linecolor" in given:
        left_out["the backgrounds of labels"] = None
    return {"fontcolor": given["textcolor"]} if "textcolor" in given else {}


def _node_texts(look: Element, left_out: LeftOut) -> Drawn:
    labels = look.named("nodelabel")
    shown = [label for label in labels if _is_shown(label)]
    if len(shown) < sum(bool(label.text.strip()) for label in labels):
        left_out[HIDDEN_LABELS] = None
    drawn: Drawn = {}
    grids = []
    for label in shown:
        given = label.attributes
        drawn = _text_look(given, left_out) | drawn
        grids.append(label_rows(label.text, left_out, given.get("alignment")))
        if "bold" in given.get("fontstyle", ""):
            grids[-1] = [[cell._replace(bold=True) for cell in row] for row in grids[-1]]
    for uml in look.named("uml"):
        if stereotype := uml.attributes.get("stereotype"):
            name = grid_text(below(grids[:1]))
            grids[:1] = [[[Cell(f"«{stereotype}»\n{name}", bold=True)]]]
        if constraint := uml.attributes.get("constraint"):
            grids.append([[Cell(f"{{{constraint}}}", "right")]])
        if uml.attributes.get("omitdetails") != "true":
            parts = (part.text for part in uml.named("attributelabel", "methodlabel"))
            grids += [flush_left(label_rows(text, left_out)) for text in parts]
    rows = below(grids)
    if look.attributes.get("configuration", "").endswith("big_entity"):
        rows = rows[:1] + flush_left(rows[1:])
    elif not look.named("uml") and len(grids) > 1 and len(rows) == len(grids):
        rows = [[Cell(grid_text(rows))]]
    return drawn | (shown_rows(rows) if labels or rows else {})
