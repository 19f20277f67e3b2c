"""The graphics in the GML of yEd, OGDF and Cytoscape, under Graphviz's names."""

from collections.abc import Mapping, Sequence
from typing import Any

from graphfit.io.looks.fields import flush_left, grid_text
from graphfit.io.looks.yed import (
    ARROWS,
    HIDDEN_LABELS,
    Drawn,
    LeftOut,
    configured_shape,
    dashes_named,
    label_rows,
    role_named,
    shape_named,
    shown_rows,
)
from graphfit.io.text.values import editor_label
from graphfit.models.diagrams.looks import Cell

Block = Mapping[str, str]

# OGDF's types of stroke, by number.
_STIPPLES = {"0": "invis", "none": "invis", "2": "dashed", "3": "dotted", "4": "dashed"}
_STIPPLES |= {"5": "dashed"}
_DIRECTIONS = {"last": "forward", "first": "back", "both": "both", "none": "none"}
_OGDF_SHAPES = {"rect": "box", "roundedrect": "rounded", "rhomb": "diamond", "trapeze": "trapezium"}
_OGDF_SHAPES |= {"invtrapeze": "invtrapezium", "invparallelogram": "parallelogram"}
# Cytoscape numbers its arrows, each shape in white, in black and in the colour of the edge.
_NUMBERED = "none empty normal normal vee vee vee odiamond diamond diamond odot dot dot tee tee tee"
_ARROWS = ARROWS | {str(n): name for n, name in enumerate([*_NUMBERED.split(), "lvee", "rvee"])}


def blocks_in(attributes: Mapping[Any, Any], key: str) -> list[Block]:
    """The blocks of a name among attributes that NetworkX read, as ``gml`` gives its own."""
    given = attributes.get(key)
    return [
        {str(name).lower(): str(value) for name, value in block.items()}
        for block in (given if isinstance(given, list) else [given])
        if isinstance(block, Mapping)
    ]


def node_graphics(blocks: Sequence[Block], labels: Sequence[Block], left_out: LeftOut) -> Drawn:
    """From the blocks ``graphics`` and ``LabelGraphics`` of a node or a cluster."""
    given = {name: value for block in blocks for name, value in block.items()}
    drawn = _renamed(given, w="width", h="height", fill="fillcolor", line="color", color="color")
    drawn |= _renamed(given, outline="color", linewidth="penwidth", outlinewidth="penwidth")
    drawn |= _renamed(given, outline_width="penwidth") | _style(given, "outlinestyle")
    if given.get("hasfill") == "0" or given.get("pattern", "").lower() in ("0", "none"):
        drawn["fillcolor"] = "none"
    if given.get("hasoutline") == "0" or drawn.get("style") == "invis":
        drawn |= {"color": "none", "style": "solid"}
    if "customconfiguration" in given:
        drawn["shape"] = configured_shape(given["customconfiguration"], left_out)
    elif "type" in given:
        drawn["shape"] = _OGDF_SHAPES.get(given["type"].lower(), shape_named(given["type"]))
    left_out |= {"gradients": None} if "fill2" in given else {}
    left_out |= {"images": None} if "image" in given else {}
    shown = _shown(labels, left_out)
    rows = [row for label in shown for row in label_rows(label["text"], left_out)]
    if len(shown) > 1 and given.get("customconfiguration", "").endswith("big_entity"):
        rows[1:] = flush_left(rows[1:])
    elif len(shown) > 1:
        rows = [[Cell(grid_text(rows))]]
    if any(label.get("text") for label in labels):
        drawn |= shown_rows(rows)
    return drawn | _renamed(shown[0] if shown else {}, color="fontcolor")


def edge_graphics(
    blocks: Sequence[Block], labels: Sequence[Block], left_out: LeftOut, *, from_yed: bool
) -> Drawn:
    """From an edge's blocks. yEd names each arrow that there is."""
    given = {name.replace("_", ""): value for block in blocks for name, value in block.items()}
    drawn = _renamed(given, fill="color", width="penwidth", linewidth="penwidth")
    drawn |= _style(given, "style")
    if "arrow" in given:
        drawn["dir"] = _DIRECTIONS.get(given["arrow"].lower(), given["arrow"])
    elif (from_yed and blocks) or "sourcearrow" in given or "targetarrow" in given:
        drawn |= {"dir": "both", "arrowtail": "none", "arrowhead": "none"}
    for end, name in (("sourcearrow", "arrowtail"), ("targetarrow", "arrowhead")):
        if end in given:
            drawn[name] = _ARROWS.get(given[end].lower(), given[end])
    if any(label.get("text") for label in labels):
        drawn["label"] = ""
    for label in _shown(labels, left_out):
        role, text = role_named(label.get("position", "")), editor_label(label["text"])
        drawn[role] = f"{drawn[role]}\n{text}" if drawn.get(role) else text
        drawn = _renamed(label, color="fontcolor") | drawn
    return drawn


def _renamed(given: Block, **names: str) -> Drawn:
    return {new: given[old] for old, new in names.items() if given.get(old)}


def _style(given: Block, name: str) -> Drawn:
    text = (given.get(name) or given.get("stipple", "")).lower()
    return {"style": _STIPPLES.get(text) or dashes_named(text)} if text else {}


def _shown(labels: Sequence[Block], left_out: LeftOut) -> list[Block]:
    texts = [label for label in labels if label.get("text", "").strip()]
    shown = [label for label in texts if label.get("visible") != "0"]
    left_out |= {HIDDEN_LABELS: None} if len(shown) < len(texts) else {}
    return shown
