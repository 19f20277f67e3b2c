"""Graphviz's shapes and arrows, and the nearest that graphfit draws."""

import re
from typing import get_args

from graphfit.models.diagrams.looks import Arrow, Outline

OUTLINES: dict[str, Outline] = {
    **{outline: outline for outline in get_args(Outline)},
    **dict.fromkeys(("rect", "rectangle", "square", "record"), "box"),
    **dict.fromkeys(("mrecord", "roundrectangle", "round-rectangle", "round_rectangle"), "rounded"),
    **dict.fromkeys(("plaintext", "none"), "plain"),
    "oval": "ellipse",
    "disc": "circle",
    "rhombus": "diamond",
    "trapezoid": "trapezium",
}
_BIOLOGY = (
    "promoter cds terminator utr primersite restrictionsite fivepoverhang threepoverhang "
    "noverhang assembly signature insulator ribosite rnastab proteasesite proteinstab "
    "rpromoter lpromoter"
)
DRAWN_ALIKE: dict[str, Outline] = {
    **dict.fromkeys(_BIOLOGY.split(), "box"),
    **dict.fromkeys(("msquare", "box3d", "component", "rarrow", "larrow", "image"), "box"),
    **dict.fromkeys(("custom", "epsf"), "box"),
    **dict.fromkeys(("pentagon", "house", "invhouse"), "hexagon"),
    **dict.fromkeys(("septagon", "doubleoctagon", "tripleoctagon", "star"), "octagon"),
    "mdiamond": "diamond",
    "mcircle": "circle",
    "egg": "ellipse",
    "invtriangle": "triangle",
    "invtrapezium": "trapezium",
    "tab": "folder",
    "underline": "plain",
}
# Attributes that change Graphviz's picture and not graphfit's, as the note calls them.
UNDRAWN = {
    **dict.fromkeys(("fontname", "fontsize", "labelfontname", "labelfontsize"), "fonts"),
    **dict.fromkeys(("image", "shapefile"), "images"),
    **dict.fromkeys(("URL", "href", "tooltip"), "links and tooltips"),
    **{name: name for name in ("arrowsize", "orientation", "skew", "distortion", "regular")},
    **{name: name for name in ("samehead", "sametail", "concentrate")},
    **{name: name for name in ("labelloc", "labeljust", "decorate", "rotate", "landscape")},
}
# Likewise, unless the drawing has ranks or gaps of its own.
RANKING = {
    **dict.fromkeys(("headport", "tailport"), "ports"),
    **{name: name for name in ("lhead", "ltail", "constraint", "minlen", "ordering")},
    "rank": "ranks",
}
GAPS = ("nodesep", "ranksep")
# A cluster takes these from the graph around it, as they are when it is opened.
INHERITED = (
    *("style", "color", "pencolor", "fillcolor", "bgcolor", "colorscheme", "penwidth"),
    *("peripheries", "label", "fontcolor", "fontname", "fontsize", "labeljust", "labelloc"),
    *("URL", "href", "tooltip", "margin", "class"),
)

_SYNONYMS = {"onormal": "empty", "open": "vee", "ediamond": "odiamond"}
_OLD_NAMES = {"invempty": "oinv", "emptytee": "onormaltee", "halfopen": "lvee"}
_PART = "(o?)[lr]?(box|crow|curve|icurve|diamond|dot|inv|none|normal|tee|vee)"
_ARROWS: dict[str, Arrow] = {
    **{arrow: arrow for arrow in get_args(Arrow)},
    **dict.fromkeys(("onormal", "oinv"), "empty"),
    **dict.fromkeys(("curve", "icurve"), "vee"),
    "inv": "normal",
}


def arrows_of(name: str) -> tuple[list[Arrow], bool]:
    """The nearest one or two arrows from the tip on, and whether they are the very ones.

    >>> arrows_of("onormal"), arrows_of("crowodot"), arrows_of("spear")
    ((['empty'], True), (['crow', 'odot'], True), ([], False))
    """
    name = _SYNONYMS.get(name, name)
    if name in get_args(Arrow):
        return [_ARROWS[name]], True
    name = _OLD_NAMES.get(name, name)
    if not re.fullmatch(f"(?:{_PART}){{1,4}}", name):
        return [], False
    parts = [part for part in re.findall(_PART, name) if part[1] != "none"] or [("", "none")]
    arrows = [_ARROWS.get(hollow + shape) or _ARROWS[shape] for hollow, shape in parts[:2]]
    return arrows, "".join(arrows) == name.replace("none", "").replace("onormal", "empty")
