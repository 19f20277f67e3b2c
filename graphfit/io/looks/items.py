"""A node, edge or group: its attributes and the file's remark on it, put together."""

import json
import math
from collections.abc import Mapping
from numbers import Integral, Real
from typing import Any

from graphfit.io.looks.dot_labels import TEXTS
from graphfit.io.looks.fields import ROWS
from graphfit.io.looks.remarks import Remark
from graphfit.io.text.values import folded, plain_number
from graphfit.models.diagrams.originals import Dialect, Original, Scalar

# A new drawing makes these untrue.
GEOMETRY = {
    *("pos", "x", "y", "drawing_x", "drawing_y", "graphics", "LabelGraphics", "layout"),
    *("bb", "lp", "xlp", "head_lp", "tail_lp", "rects", "vertices", "lwidth", "lheight"),
    *("_draw_", "_ldraw_", "_hdraw_", "_tdraw_", "_hldraw_", "_tldraw_", "xdotversion"),
}
LOOKS = {
    *("label", "xlabel", "headlabel", "taillabel", "dir", "arrowhead", "arrowtail"),
    *("color", "fillcolor", "fontcolor", "labelfontcolor", "pencolor", "colorscheme"),
    *("shape", "style", "penwidth", "peripheries", "sides", "width", "height"),
}
_SPELLINGS = {"colour": "color", "fillcolour": "fillcolor", "fontcolour": "fontcolor"}


class Item:
    """``given`` is what its look is made from, and ``changed`` what was set after reading.

    Three sources are laid over each other: the attributes, then the file's graphics, and then the
    attributes that differ from what the reader gave. So a file looks as it did in its editor, until
    the user sets something.
    """

    def __init__(self, attributes: Mapping[Any, Any], remark: Remark, dialect: Dialect) -> None:
        self.attributes, self.remark, self._dialect = attributes, remark, dialect
        read = remark.read
        names = [*read, *remark.written, *(attributes if remark.drawn and dialect != "dot" else ())]
        self.changed = {n for n in names if not is_same(attributes.get(n), read.get(n))}
        own = attributes if dialect == "dot" else _by_usual_name(attributes)
        self._restyled = {usual_name(name) for name in self.changed} & LOOKS
        overriding = {name: own.get(name) for name in self._restyled}
        if "label" in overriding:
            overriding[ROWS] = None
        # Beside yEd's graphics, a property with the name of a look is the user's data.
        self.given: dict[str, Any] = {} if remark.markup and remark.drawn else dict(own)
        self.given.pop(ROWS, None)
        self.given |= remark.drawn | overriding

    def original(self, unusable: dict[str, None], *, reverse: bool = False) -> Original:
        """What exports give back. ``unusable`` collects the attributes that no file can hold."""
        remark, values = self.remark, dict(self.attributes)
        spelled = {name: raw for name, raw in remark.written.items() if name not in self.changed}
        values |= spelled
        html = tuple(name for name in remark.html if name not in self.changed)
        if self._dialect != "dot":
            values.pop("label", None)
        else:
            values |= {n: _as_dot(values[n]) for n in TEXTS if n in values and n not in spelled}
        scalars = {}
        for name, value in values.items():
            if name not in GEOMETRY and value is not None:
                try:
                    scalars[str(name)] = _scalar(value)
                except (TypeError, ValueError, RecursionError):
                    unusable[str(name)] = None
        markup = "" if self._restyled else remark.markup
        return Original(scalars, html, markup, remark.name, reverse, tuple(remark.members))


def usual_name(name: Any) -> str:
    """Graphviz's name for a column such as ``Fill Colour``."""
    name = folded(name)
    return _SPELLINGS.get(name, name)


def is_same(one: Any, other: Any) -> bool:
    """Is this one value, perhaps once as a number and once as its text?"""
    if one is None or other is None:
        return one is other
    if str(one) == str(other):
        return True
    numbers = [plain_number(str(value)) for value in (one, other)]
    is_text = isinstance(one, str) and isinstance(other, str)
    return not is_text and all(numbers) and len({float(n or 0) for n in numbers}) == 1


def _by_usual_name(attributes: Mapping[Any, Any]) -> dict[str, Any]:
    return {usual_name(name): value for name, value in attributes.items()} | {
        name: value for name, value in attributes.items() if name in LOOKS
    }


def _as_dot(text: Any) -> str | None:
    return None if text is None else str(text).replace("\\", "\\\\").replace("\n", "\\n")


def _scalar(value: Any) -> Scalar:
    """Lists and dictionaries become their JSON, and other objects the text that they define."""
    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, bool):
        return value
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, Real):
        return float(value) if math.isfinite(value) else str(value)
    if isinstance(value, list | tuple | dict | set | frozenset):
        items = sorted(value, key=str) if isinstance(value, set | frozenset) else value
        return json.dumps(items, ensure_ascii=False, default=_scalar)
    if not isinstance(value, str) and " at 0x" in str(value):
        raise TypeError("its text is an address, which differs from run to run")
    return str(value)
