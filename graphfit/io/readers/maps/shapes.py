"""Polygons from Shapely, GeoJSON, WKT and lists of corners, however their rings are written."""

import math
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from itertools import accumulate, chain
from numbers import Real
from typing import Any

import numpy as np
import shapely

from graphfit.errors import InputError
from graphfit.geometry.areas import Area, Corner, Shape
from graphfit.geometry.contacts import Floats
from graphfit.geometry.maps.linework import polygonal, polygons_in, shape_array
from graphfit.io.text.json import parse_json
from graphfit.io.text.limits import require_within
from graphfit.io.text.messages import note, shown
from graphfit.io.text.values import coordinate, find_field

WKT_START = re.compile(
    r"(?:SRID=(?P<srid>\d{1,9})\s*;\s*)?\b(?P<body>(?:(?:MULTI)?(?:POLYGON|POINT|LINESTRING)"
    r"|LINEARRING|GEOMETRYCOLLECTION|CURVEPOLYGON|MULTISURFACE)\s*(?:ZM?|M)?\s*(?:\(|EMPTY\b))",
    re.IGNORECASE,
)
# The byte order, and a type from 1 to 17 or with flags for heights and an SRID. PostgreSQL puts
# \x before bytes, and other databases 0x.
HEX_WKB = re.compile(
    r"(?:\\{1,2}x|\b0x|\b)(?P<body>(?:01[0-9a-f]{4}00[02468ace]0|00[02468ace]000[0-9a-f]{4})"
    r"(?=[0-9a-f]{32}|0{8}\b)[0-9a-f]++)",
    re.IGNORECASE,
)
OTHER_KINDS = ("point", "multipoint", "linestring", "multilinestring")

# GEOS cannot hold a ring of one corner, and mending needs to see it.
_SHORT_RING = re.compile(r"\(([^(),]++)(,\1)?\)")
_LONG_INTEGER = re.compile(r"(?<![\d.])\d{16,}+(?:\.0*+)?+(?![\d.eE])")


def kind_of(source: Any) -> str:
    """The GeoJSON type of an object in lower case, or an empty text."""
    kind = source.get("type") if isinstance(source, Mapping) else None
    return kind.strip().lower() if isinstance(kind, str) else ""


def pieces_of(source: Any) -> tuple[list[Shape], list[str]]:
    """The polygons and multipolygons in a geometry, and the kinds of whatever else it holds."""
    polygons, others = [], []
    stack = [(source, 0)]
    while stack:
        item, depth = stack.pop()
        require_within(depth, "levels of nesting")
        if isinstance(item, str | bytes):
            item = decoded(item)
        elif isinstance(item, Area):
            item = item.shape
        elif not isinstance(item, shapely.Geometry):
            item = getattr(item, "__geo_interface__", item)
        kind = item.geom_type.lower() if isinstance(item, shapely.Geometry) else kind_of(item)
        if kind == "geometrycollection":
            members = _items(item.geoms if hasattr(item, "geoms") else item.get("geometries"))
            stack += [(member, depth + 1) for member in reversed(members)]
        elif kind == "feature":
            stack.append((item.get("geometry"), depth + 1))
        elif item is None or (isinstance(item, dict) and not item) or kind in OTHER_KINDS:
            others.append(kind or "no geometry")
        elif (shape := _polygonal(item, kind)).is_empty:
            others.append("empty polygon")
        else:
            polygons.append(shape)
    return polygons, others


def has_wkt(text: str) -> bool:
    """Is there WKT anywhere in it? Most tables are told without a search."""
    return ("(" in text or "empty" in text.lower()) and bool(WKT_START.search(text))


def is_geometry_text(text: str) -> bool:
    """Is this cell WKT, WKB in hexadecimal, or a GeoJSON geometry?"""
    is_json = text.startswith("{") and '"coordinates"' in text and text.endswith("}")
    return is_json or bool(WKT_START.match(text) or HEX_WKB.fullmatch(text))


def decoded(source: str | bytes) -> Any:
    """The geometry in WKT or WKB, or the content of GeoJSON."""
    if isinstance(source, str) and source.lstrip().startswith("{"):
        return parse_json(source)
    if isinstance(source, str):
        if not (digits := HEX_WKB.fullmatch(source.strip())):
            return from_wkt(source)
        source = digits["body"]
    try:
        with np.errstate(invalid="ignore"):
            shape = shapely.from_wkb(source, on_invalid="fix")
            return shapely.from_wkb(source) if shape is None else shape
    except (shapely.errors.ShapelyError, NotImplementedError) as error:
        cause = str(error).split("Exception: ")[-1].strip()
        raise InputError(f"not valid WKB, or cut off: {cause:.200}") from None


def srid_in(text: str) -> int:
    """The code of the coordinate system in PostGIS's extended WKT or WKB, or else 0."""
    if start := WKT_START.match(text):
        return int(start["srid"] or 0)
    return max(0, int(shapely.get_srid(decoded(text)))) if HEX_WKB.fullmatch(text) else 0


def from_wkt(text: str) -> Shape:
    """The geometry in a WKT text, with its rings closed."""
    text = text.strip()
    start = WKT_START.match(text)
    if not start:
        raise InputError(f"expected a polygon, such as POLYGON ((0 0, ...)), not {shown(text)}")
    require_within(max(text.count(","), text.count("(") // 2), "corners")
    depths = list(accumulate(1 if mark == "(" else -1 for mark in re.findall("[()]", text)))
    require_within(max(depths, default=0), "levels of nesting")
    if depths and depths[-1] > 0:
        raise InputError("the WKT ends inside a bracket; is it cut off?")
    for number in _LONG_INTEGER.findall(text):
        coordinate(number)
    has_words = any(word in text.lower() for word in ("nan", "inf"))
    if has_words and (
        special := re.search(r"(?i)\b(?:nan|inf|infinity)\b", _without_heights(text))
    ):
        coordinate(special[0])
    body = text[start.start("body") :]
    if body.upper().startswith(("POLYGON", "MULTIPOLYGON")):
        body = _SHORT_RING.sub(r"(\1,\1,\1\2)", body)
    try:
        with np.errstate(invalid="ignore", over="ignore"):
            shape = shapely.from_wkt(body, on_invalid="fix")
            return shapely.from_wkt(body) if shape is None else shape
    except (shapely.errors.ShapelyError, NotImplementedError, UnicodeError) as error:
        cause = str(error).split("Exception: ")[-1].strip()
        raise InputError(f"not valid WKT: {cause:.200}") from None


def _without_heights(text: str) -> str:
    return re.sub(r"(?<=[(,])(\s*+[^\s,()]++\s++[^\s,()]++)[^,()]++", r"\1", text)


def is_corner(item: Any) -> bool:
    """Is this one position, and not a list of them?"""
    if isinstance(item, Mapping):
        return find_field(item, "x") is not None
    if isinstance(item, list | tuple | np.ndarray) and len(item):
        first = item[0]
        is_wkt = isinstance(first, str) and WKT_START.match(first)
        return (np.isscalar(first) and not is_wkt) or hasattr(first, "as_integer_ratio")
    return isinstance(item, shapely.Point)


def _polygonal(item: Any, kind: str) -> Shape:
    if isinstance(item, shapely.Geometry):
        return shapely.Polygon(item) if kind == "linearring" else _without_empty_holes(item)
    if kind in ("polygon", "multipolygon"):
        if "coordinates" not in item:
            raise InputError(f'the {item["type"]} has no "coordinates"')
        item = [] if item["coordinates"] is None else item["coordinates"]
    elif kind:
        raise InputError(f"expected a polygon, not a geometry of type {shown(item['type'])}")
    elif isinstance(item, Mapping | bytes) or not isinstance(item, Iterable):
        raise InputError(f"expected a polygon, not {shown(item)}")
    # Files often say Polygon and nest like a MultiPolygon, so the nesting decides.
    nested = _items(item)
    if not nested:
        return shapely.Polygon()
    if not kind and len(nested) == 4 and all(isinstance(value, Real) for value in nested):
        return _rectangle(nested)
    if is_corner(nested[0]):
        return _polygon([nested])
    first = next(filter(len, map(_items, nested)), None)
    if first is None or is_corner(first[0]):
        return _polygon(nested)
    return multipolygon_of([_polygon(_items(rings)) for rings in nested])


def _rectangle(numbers: list[Any]) -> Shape:
    x0, y0, x1, y1 = map(_double, numbers)
    if not (x0 < x1 and y0 < y1):
        raise InputError(f"{shown(numbers)} is not [x0, y0, x1, y1] with x0 < x1 and y0 < y1")
    return shapely.box(x0, y0, x1, y1)


def _without_empty_holes(shape: Shape) -> Shape:
    """GEOS crashes when it relates a polygon that has one."""
    if isinstance(shape, shapely.Polygon) and not shapely.get_num_interior_rings(shape):
        return shape
    parts = polygons_in(shape)
    rings, part = shapely.get_rings(parts, return_index=True)
    is_filled = ~shapely.is_empty(rings)
    if is_filled.all():
        return shape
    return polygonal(shapely.polygons(rings[is_filled], indices=part[is_filled]))


def _items(value: Any) -> list[Any]:
    if isinstance(value, list):
        return value
    if isinstance(value, str | bytes | Mapping) or not isinstance(value, Iterable):
        raise InputError(f"expected a list of corners [x, y], not {shown(value)}")
    return list(value)


def _polygon(rings: list[Any]) -> Shape:
    return polygon_of([corner_array(_items(ring)) for ring in rings if len(_items(ring))])


def polygon_of(rings: list[Floats]) -> Shape:
    """The polygon of an outline and its holes. It need not be valid."""
    if not rings:
        return shapely.Polygon()
    # Shapely cannot hold a ring of under three corners, and mending needs to see it.
    closed = [
        shapely.linearrings(r if len(r) > 3 else r[[*range(len(r)), 0, 0, 0][:4]]) for r in rings
    ]
    polygon = shapely.polygons(closed[0], closed[1:] or None)
    if len(rings) > 1 and not polygon.is_valid:
        # Shapefile converters list holes first, or separate parts as rings of one polygon.
        simple = shapely.polygons(closed)
        with suppress(InputError):
            if shapely.is_valid(simple).all() and (nested := nest_rings(list(simple))).is_valid:
                note("some rings are not an outline and then its holes; they were read by position")
                return nested
    return polygon


def multipolygon_of(pieces: list[Shape]) -> Shape:
    """One shape of all the polygons in these pieces."""
    return polygonal(shape_array(pieces))


def nest_rings(rings: list[Shape]) -> Shape:
    """The multipolygon in which a ring inside an odd number of others is a hole.

    The rings must be valid. ``mending.rings`` nests those that cross too, but may move their
    corners.
    """
    inner, outer = shapely.STRtree(rings).query(rings, "within")
    around: list[list[int]] = [[] for _ in rings]
    for i, j in zip(inner.tolist(), outer.tolist(), strict=True):
        if rings[i].area < rings[j].area:
            around[i].append(j)
    holes: dict[int, list[Shape]] = {i: [] for i in range(len(rings)) if len(around[i]) % 2 == 0}
    for i in sorted(set(range(len(rings))) - set(holes)):
        host = min(around[i], key=lambda j: rings[j].area)
        if host not in holes:
            raise InputError("the rings of the polygon cross each other")
        holes[host].append(rings[i].exterior)
    return shapely.MultiPolygon([shapely.Polygon(rings[i].exterior, holes[i]) for i in holes])


def corner_array(positions: list[Any]) -> Floats:
    """Positions in any form as an array of shape (n, 2)."""
    require_within(len(positions), "corners")
    # Nearly all files have lists of plain numbers, which need no look at each.
    if set(map(type, positions)) <= {list, tuple} and set(map(len, positions)) in ({2}, {3}):
        numbers = list(chain.from_iterable(positions))
        if set(map(type, numbers)) <= {float, int}:
            with suppress(OverflowError):
                corners = np.array(numbers, dtype=np.float64).reshape(len(positions), -1)[:, :2]
                if np.abs(corners).max() < 2**53:
                    return corners
    return np.array([_corner(position) for position in positions])


def _corner(position: Any) -> Corner:
    if type(position) is list and len(position) == 2:
        return _double(position[0]), _double(position[1])
    if isinstance(position, shapely.Point):
        position = position.coords[0] if position.coords else ()
    elif isinstance(position, dict):
        position = [position[name] for axis in "xy" if (name := find_field(position, axis))]
    if not isinstance(position, list | tuple | np.ndarray) or not 2 <= len(position) <= 4:
        raise InputError(f"the corner {shown(position)} is not a pair [x, y]")
    return _double(position[0]), _double(position[1])


def _double(value: Any) -> float:
    plain = isinstance(value, float) and math.isfinite(value)
    return (
        float(value) if plain or (type(value) is int and abs(value) < 2**53) else coordinate(value)
    )


def is_ring_list(items: list[Any]) -> bool:
    """Are these several lists of corners, as in the coordinates of a GeoJSON polygon?"""
    return len(items) > 1 and all(
        isinstance(ring, list | tuple | np.ndarray) and len(ring) and is_corner(ring[0])
        for ring in items
    )
