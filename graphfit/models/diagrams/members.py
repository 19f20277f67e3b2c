"""Looks as members of a result file: only what is not the default, and checked when read."""

import math
import re
from collections.abc import Callable
from dataclasses import fields, is_dataclass
from typing import Any, TypeVar, get_args

from graphfit.errors import InputError
from graphfit.models.diagrams.looks import (
    LARGEST_SIZE,
    WIDEST_PEN,
    Arrow,
    Cell,
    Dashes,
    Flow,
    NodeLook,
    Outline,
    Pen,
)
from graphfit.models.diagrams.originals import Dialect, Original
from graphfit.models.encoding import Json

_Item = TypeVar("_Item")


def changed_members(item: Any, *names: str) -> Json:
    """The fields of a dataclass, or just those named, that differ from their defaults."""
    members = {}
    for field in fields(item):
        value = getattr(item, field.name)
        if (not names or field.name in names) and value != field.default and value != {}:
            members[field.name] = _written(field.name, value)
    return members


def _written(name: str, value: Any) -> Any:
    if name == "rows":
        defaults = Cell._field_defaults
        return [
            [{k: v for k, v in cell._asdict().items() if v != defaults.get(k)} for cell in row]
            for row in value
        ]
    if name == "subgraphs":
        return list(map(changed_members, value))
    if is_dataclass(value):
        return changed_members(value)
    return list(value) if isinstance(value, tuple) else value


def from_members(kind: type[_Item], data: Any, **ready: Any) -> _Item:
    """The inverse of ``changed_members``. The fields ``ready`` are taken as they are."""
    if not isinstance(data, dict):
        raise InputError(f"the diagram has {data!r:.60} where an object belongs")
    values = {}
    for name, value in data.items():
        if name not in kind.__annotations__ or name in (*ready, "port"):
            raise InputError(f"the diagram has an unknown member {name!r:.60}")
        if name in _PARTS:
            values[name] = from_members(_PARTS[name], value)
        elif not _TESTS["pen" if kind is Pen and name == "width" else name](value):
            raise InputError(f"the diagram's {name} cannot be {value!r:.60}")
        elif name == "subgraphs":
            values[name] = tuple(from_members(Original, subgraph) for subgraph in value)
        elif name == "rows":
            values[name] = tuple(tuple(from_members(Cell, cell) for cell in row) for row in value)
        else:
            values[name] = tuple(value) if isinstance(value, list) else value
    return kind(**values, **ready)


def _is_text(value: Any) -> bool:
    return isinstance(value, str)


def _is_flag(value: Any) -> bool:
    return isinstance(value, bool)


def _is_colour(value: Any) -> bool:
    return _is_text(value) and re.fullmatch("#[0-9a-f]{6}|none", value) is not None


def _is_size(value: Any) -> bool:
    return type(value) in (int, float) and 0 <= value <= LARGEST_SIZE


def _is_scalar(value: Any) -> bool:
    return isinstance(value, str | int) or (isinstance(value, float) and math.isfinite(value))


def _among(choices: Any) -> Callable[[Any], bool]:
    return lambda value: value in get_args(choices)


def _list_of(test: Callable[[Any], bool]) -> Callable[[Any], bool]:
    return lambda value: isinstance(value, list) and all(map(test, value))


# The members that are objects, and a test for each of the others. A pen's width has the test
# ``pen``, since a node has a width too.
_PARTS: dict[str, type[Any]] = {"pen": Pen, "look": NodeLook, "graph": Original}
_TESTS: dict[str, Callable[[Any], bool]] = {
    **dict.fromkeys(("label", "source_label", "target_label", "text", "title"), _is_text),
    **dict.fromkeys(("markup", "name", "outer_label"), _is_text),
    **dict.fromkeys(("fill", "colour", "text_colour", "background"), _is_colour),
    **dict.fromkeys(("width", "height"), _is_size),
    **dict.fromkeys(("invisible", "bold", "joined", "reversed", "strict"), _is_flag),
    **dict.fromkeys(("source_arrow", "target_arrow"), _among(Arrow)),
    **dict.fromkeys(("second_source_arrow", "second_target_arrow"), _among(Arrow)),
    "pen": lambda value: _is_size(value) and value <= WIDEST_PEN,
    "outline": _among(Outline),
    "dashes": _among(Dashes),
    "flow": _among(Flow),
    "dialect": _among(Dialect),
    "align": lambda value: value in ("center", "left", "right"),
    "rows": _list_of(lambda row: isinstance(row, list) and bool(row)),
    **dict.fromkeys(("html", "members"), _list_of(_is_text)),
    "subgraphs": _list_of(lambda subgraph: isinstance(subgraph, dict)),
    "attributes": lambda value: isinstance(value, dict) and all(map(_is_scalar, value.values())),
}
