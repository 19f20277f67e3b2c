"""Rectangles as treemap tools write them: records of four numbers, flat or nested."""

from collections.abc import Collection, Hashable, Mapping, Sequence
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
import shapely

from graphfit.errors import InputError, blaming
from graphfit.geometry.areas import Shape
from graphfit.geometry.contacts import Floats
from graphfit.io.text.limits import require_within
from graphfit.io.text.messages import note, shown
from graphfit.io.text.values import coordinate, folded, plain_number
from graphfit.models.wording import counted

_TWO_CORNERS = (
    ("x0", "y0", "x1", "y1"),
    ("x1", "y1", "x2", "y2"),
    ("xmin", "ymin", "xmax", "ymax"),
    ("minx", "miny", "maxx", "maxy"),
    ("left", "bottom", "right", "top"),
    ("west", "south", "east", "north"),
)
_CORNER_AND_SIZE = tuple(
    (*corner, *size)
    for corner in (("x", "y"), ("x0", "y0"), ("xmin", "ymin"), ("left", "top"), ("left", "bottom"))
    for size in (
        ("dx", "dy"),
        ("width", "height"),
        ("w", "h"),
        ("width", "depth"),
        ("width", "length"),
    )
)
# A share of the largest coordinate: above the error of sums that are written with 15 digits.
_ROUNDING = 1e-12


class Sides(NamedTuple):
    """The four fields that give a rectangle, as a record spells them."""

    fields: list[Any]
    has_sizes: bool


class Tile(NamedTuple):
    """A record with a rectangle in it. ``place`` is for messages."""

    record: Mapping[Any, Any]
    place: str
    key: Hashable = None


def sides_in(fields: Collection[Any]) -> Sides | None:
    """Which of these fields give a rectangle, if any do."""
    spelled = {folded(field): field for field in fields}
    for names in (*_TWO_CORNERS, *_CORNER_AND_SIZE):
        if all(name in spelled for name in names):
            return Sides([spelled[name] for name in names], names in _CORNER_AND_SIZE)
    return None


def is_tile(item: Any) -> bool:
    """Is this a record of a rectangle, and not a feature or regions with such names?"""
    if not isinstance(item, Mapping) or "geometry" in item or "coordinates" in item:
        return False
    sides = sides_in(item)
    first = item[sides.fields[0]] if sides else None
    return isinstance(first, Real) or (isinstance(first, str) and bool(plain_number(first)))


def unnested(tiles: Sequence[Tile]) -> list[Tile]:
    """The tiles and all their ``children``. Those of a hierarchy get ``depth`` and ``leaf``."""
    is_nested = any(_children(tile.record) for tile in tiles)
    found: list[Tile] = []
    stack = [(tile, 0, None) for tile in reversed(tiles)]
    while stack:
        tile, depth, parent = stack.pop()
        children, data = _children(tile.record), tile.record.get("data")
        # D3 keeps the user's own fields, the name among them, one level down.
        record = {**(data if isinstance(data, Mapping) else {}), **tile.record}
        record = {k: v for k, v in record.items() if not isinstance(v, Mapping | list)}
        if is_nested:
            record = {"depth": depth, "parent": parent} | record | {"leaf": not children}
        found.append(tile._replace(record=record))
        require_within(len(found), "regions")
        for number, child in reversed(list(enumerate(children, 1))):
            place = f"child {number} of {shown(record.get('name', 'a rectangle'))}"
            if not isinstance(child, Mapping):
                raise InputError(f"{place}: expected a rectangle, not {shown(child)}")
            stack.append((Tile(child, place), depth + 1, record.get("name")))
    return found


def _children(record: Mapping[Any, Any]) -> list[Any]:
    children = record.get("children")
    return children if isinstance(children, list) and any(map(is_tile, children)) else []


def shapes_of(tiles: Sequence[Tile]) -> list[tuple[Shape, dict[Any, Any]]]:
    """Each tile's rectangle, and its other fields."""
    boxes, is_sum, others = np.empty((len(tiles), 4)), np.zeros((len(tiles), 4), dtype=bool), []
    for row, (record, place, _) in enumerate(tiles):
        with blaming(place):
            if (sides := sides_in(record)) is None:
                raise InputError(f"expected a rectangle like the others, not {shown(record)}")
            boxes[row] = [coordinate(record[field]) for field in sides.fields]
            if sides.has_sizes:
                if boxes[row, 2:].min() < 0:
                    raise InputError("the rectangle's width or height is negative")
                boxes[row, 2:] += boxes[row, :2]
                is_sum[row, 2:] = True
        others.append({name: value for name, value in record.items() if name not in sides.fields})
    joined = boxes.copy()
    for axis in (0, 1):
        joined[:, axis::2] = _joined(boxes[:, axis::2], is_sum[:, axis::2])
    if moved := int(((joined != boxes) & ~is_sum).sum()):
        note(f"joined {counted(moved, 'side')} to others that were missed only by rounding")
    return list(zip(shapely.box(*joined.T), others, strict=True))


def _joined(values: Floats, is_sum: Any) -> Floats:
    """A sum such as x + dx misses the next rectangle by a last digit, so it takes that side."""
    flat = values.ravel()
    if not len(flat) or (flat == flat.round()).all():
        return values
    order = np.argsort(flat, kind="stable")
    walls = np.empty(len(flat), dtype=np.intp)
    walls[order] = np.cumsum(np.diff(flat[order], prepend=-np.inf) > _ROUNDING * abs(flat).max())
    ranked = np.lexsort((flat, is_sum.ravel(), walls))
    chosen = ranked[np.unique(walls[ranked], return_index=True)[1]]
    joined: Floats = flat[chosen][walls - 1].reshape(values.shape)
    return joined


def are_rectangles(items: Sequence[Any]) -> bool:
    """Are these ``[x0, y0, x1, y1]``, and not the corners of a ring with heights and measures?"""
    if not all(_is_four_numbers(item) for item in items):
        return False
    rows = np.array([list(map(coordinate, item)) for item in items])
    is_ordered = (rows[:, :2] < rows[:, 2:]).all(axis=1)
    is_ring = len(rows) > 3 and (rows[0, :2] == rows[-1, :2]).all()
    if is_ordered.all():
        return len(rows) < 3 or not (is_ring or (rows[:, 2] == rows[0, 2]).all()) or _apart(rows)
    if (rows[:, 2:] > 0).all() and _apart(np.c_[rows[:, :2], rows[:, :2] + rows[:, 2:]]):
        raise InputError(
            "rows of four numbers are rectangles [x0, y0, x1, y1], and these may be x, y, width "
            'and height; if so, write each as {"x": 0, "y": 0, "width": 4, "height": 6}'
        )
    # Then the few rows that are out of order are slips, and get their own error.
    return not is_ring and bool(is_ordered.mean() >= 0.5)


def _is_four_numbers(item: Any) -> bool:
    is_row = isinstance(item, list | tuple | np.ndarray) and len(item) == 4
    return is_row and all(isinstance(value, Real) for value in item)


def _apart(rows: Floats) -> bool:
    """Do the rectangles hardly overlap?"""
    boxes = shapely.box(*rows.T)
    return bool(shapely.union_all(boxes).area > 0.99 * shapely.area(boxes).sum())
