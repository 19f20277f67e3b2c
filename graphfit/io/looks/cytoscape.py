"""The styles of Cytoscape's JSON under Graphviz's names."""

import re
from collections.abc import Mapping
from typing import Any

from graphfit.io.looks.yed import Drawn, LeftOut

_SELECTOR = re.compile(r"""(node|edge|)(?:([#.])([\w-]+)|\[\s*(\w+)\s*=\s*['"]?(.*?)['"]?\s*\])?""")
_SHARED = {"label": "label", "content": "label", "color": "fontcolor"}
_PROPERTIES = {
    "node": _SHARED
    | {"background-color": "fillcolor", "border-color": "color", "border-width": "penwidth"}
    | {"border-style": "style", "shape": "shape", "width": "width", "height": "height"},
    "edge": _SHARED
    | {"line-color": "color", "line-style": "style", "width": "penwidth"}
    | {"source-arrow-shape": "arrowtail", "target-arrow-shape": "arrowhead"}
    | {"source-label": "taillabel", "target-label": "headlabel"},
}
_ARROWS = {"triangle": "normal", "circle": "dot", "square": "box", "chevron": "vee"}
# The drawing settles these itself.
_OF_LAYOUT = ("curve-style", "text-valign", "text-halign", "text-wrap", "padding")
_AUTOMATIC = (("width", "label"), ("height", "label"))


def styled(kind: str, item: Mapping[str, Any], sheet: Any, left_out: LeftOut) -> Drawn:
    """The graphics of a node or an edge, from the style sheet and then its own style."""
    style: dict[str, Any] = {}
    for rule in sheet if isinstance(sheet, list) else ():
        if isinstance(rule, dict) and _selects(str(rule.get("selector")), kind, item, left_out):
            style |= _declarations(rule)
    drawn: Drawn = {}
    for name, value in (style | _declarations(item)).items():
        if isinstance(value, str) and (field := re.fullmatch(r"data\((.*)\)", value)):
            value = item.get(field[1])
        if name not in _PROPERTIES[kind] or str(value).startswith("mapData("):
            left_out |= {} if name in _OF_LAYOUT else {name: None}
        elif isinstance(value, str | int | float) and (name, value) not in _AUTOMATIC:
            is_arrow = name.endswith("arrow-shape")
            drawn[_PROPERTIES[kind][name]] = _ARROWS.get(str(value), value) if is_arrow else value
    return drawn | {"colorscheme": "svg"} if drawn else {}


def _declarations(holder: Mapping[str, Any]) -> dict[str, Any]:
    given = holder.get("style") or holder.get("css")
    return given if isinstance(given, dict) else {}


def _selects(selectors: str, kind: str, item: Mapping[str, Any], left_out: LeftOut) -> bool:
    classes = item.get("classes") or []
    classes = classes if isinstance(classes, list) else str(classes).split()
    for selector in map(str.strip, selectors.split(",")):
        if match := _SELECTOR.fullmatch(selector):
            group, mark, name, field, value = match.groups()
            is_named = name in (classes if mark == "." else [None, str(item.get("id"))])
            if group in ("", kind) and is_named and (not field or str(item.get(field)) == value):
                return True
        elif not selector.endswith((":selected", ":active")):
            left_out[f"the style for {selector:.40}"] = None
    return False
