"""Features: the shapes of a map with their properties, before any is named or picked."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from contextlib import nullcontext
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import shapely

from graphfit.errors import InputError, blaming
from graphfit.geometry.areas import Area, Shape
from graphfit.io.readers.maps.corner_columns import require_corners
from graphfit.io.readers.maps.crs import crs_text, declared_geographic
from graphfit.io.readers.maps.layers import require_no_layer
from graphfit.io.readers.maps.properties import property_in, spoken
from graphfit.io.readers.maps.rectangles import (
    Tile,
    are_rectangles,
    is_tile,
    shapes_of,
    sides_in,
    unnested,
)
from graphfit.io.readers.maps.shapes import (
    OTHER_KINDS,
    is_corner,
    kind_of,
    multipolygon_of,
    pieces_of,
)
from graphfit.io.readers.maps.topojson import topology_features
from graphfit.io.text.limits import require_within
from graphfit.io.text.messages import note, shown
from graphfit.io.text.values import find_field, folded
from graphfit.models.result import FORMAT

GEOMETRY_FIELDS = ("wkt", "geometry", "geom", "the geom", "wkt geom", "shape", "polygon", "points")
"""What tables and records call the column of geometries."""

_GEOMETRY_KINDS = ("polygon", "multipolygon", "feature", *OTHER_KINDS)


class Feature(NamedTuple):
    """A geometry in any form. ``key`` names it if no property does; ``place`` is for messages."""

    geometry: Any
    place: str
    properties: Mapping[Any, Any] = {}
    key: Hashable = None


@dataclass
class Layer:
    """Features, their declared coordinate system, and whether that is geographic.

    If ``is_nested``, they are all levels of a treemap, and those with children cover them.
    """

    features: list[Feature] = field(default_factory=list)
    geographic: bool | None = None
    crs: str | None = None
    is_nested: bool = False

    def declaring(self, crs: Any) -> "Layer":
        """The same features in a system, given in any form that ``crs_text`` takes."""
        return Layer(self.features, declared_geographic(crs), crs_text(crs))

    def polygons(self) -> list[tuple[Feature, Shape]]:
        """The features that are polygons, each with its shape. The others get a note."""
        require_within(len(self.features), "regions")
        kept, corners = [], 0
        skipped: Counter[str] = Counter()
        first_skipped = ""
        for feature in self.features:
            with blaming(feature.place) if len(self.features) > 1 else nullcontext():
                pieces, others = pieces_of(feature.geometry)
            if others:
                skipped.update(others)
                first_skipped = first_skipped or feature.place
            if pieces:
                shape = pieces[0] if len(pieces) == 1 else multipolygon_of(pieces)
                corners += shapely.get_num_coordinates(shape)
                require_within(corners, "corners")
                kept.append((feature, shape))
        kinds = ", ".join(f"{kind} ({count:,})" for kind, count in skipped.items())
        if not kept:
            raise InputError(f"there is no polygon{f', only: {kinds}' if kinds else ''}")
        if skipped:
            note(f"skipped what is not a polygon, first at {first_skipped}: {kinds}")
        return kept


def layer_of(source: Any, layer: str | None = None) -> Layer:
    """The features of a Python object, or of the content of a JSON file."""
    if kind_of(source) == "topology":
        found = topology_features(source, layer)
        source = {"type": "FeatureCollection", "features": found, "crs": source.get("crs")}
    else:
        require_no_layer(layer)
    if hasattr(source, "geom_type") and hasattr(source, "index") and hasattr(source, "crs"):
        return _frame_layer(source)
    if isinstance(source, shapely.Polygon | shapely.MultiPolygon) and (
        (code := shapely.get_srid(source)) > 0
    ):
        return Layer([Feature(source, "the geometry")]).declaring(f"EPSG:{code}")
    if isinstance(source, shapely.GeometryCollection):
        source = list(source.geoms)
    elif isinstance(source, shapely.Geometry | Area | str):
        return Layer([Feature(source, "the geometry")])
    source = getattr(source, "__geo_interface__", source)
    kind = kind_of(source)
    if kind in ("featurecollection", "geometrycollection"):
        member = "features" if kind == "featurecollection" else "geometries"
        if not isinstance(source.get(member), list | tuple):
            raise InputError(f'the {source["type"]} has no list of "{member}"')
        items = source[member]
    elif kind in _GEOMETRY_KINDS:
        items = [source]
    elif isinstance(source, Mapping):
        return _dictionary_layer(source)
    elif hasattr(source, "columns") and hasattr(source, "to_dict") and sides_in(source.columns):
        rows = zip(source.index, source.to_dict("records"), strict=True)
        return tile_layer([Tile(row, f"row {shown(key)}", key) for key, row in rows])
    elif hasattr(source, "columns"):
        raise InputError("the table has no active geometry column; make it a GeoDataFrame")
    elif hasattr(source, "items"):
        return _named_layer(source.items())
    elif isinstance(source, Iterable) and not isinstance(source, bytes):
        items = list(source)
        if items and all(map(_is_named_shape, items)):
            return _named_layer(items)
        if items and is_tile(items[0]):
            return _listed_tiles(items)
        if items and is_corner(items[0]) and not are_rectangles(items):
            items = [items]
            if isinstance(first := items[0][0], Mapping) and len(first) > 2:
                _require_corner_records(first, items[0])
    else:
        raise InputError(f"expected polygons or a path, not {type(source).__name__}")
    require_within(len(items), "regions")
    features = [_feature(item, number) for number, item in enumerate(items, 1)]
    return Layer(features).declaring(source.get("crs") if kind else None)


def _dictionary_layer(source: Mapping[Any, Any]) -> Layer:
    if isinstance(source.get("nodes"), list) and ("links" in source or "edges" in source):
        raise InputError("this is a graph, not a map; are the arguments in the right order?")
    if str(source.get("format")) == FORMAT:
        raise InputError("this is a result file, not a map")
    if isinstance(features := source.get("features"), list) and features and kind_of(features[0]):
        return layer_of({**source, "type": "FeatureCollection"})
    if is_tile(source):
        return tile_layer([Tile(source, "the rectangle")])
    if source and all(map(is_tile, source.values())):
        return tile_layer([Tile(v, f"region {shown(key)}", key) for key, v in source.items()])
    lists = [value for value in source.values() if isinstance(value, list)]
    if len(lists) == 1 and lists[0] and is_tile(lists[0][0]):
        return _listed_tiles(lists[0])
    return _named_layer(source.items())


def _require_corner_records(first: Mapping[Any, Any], records: list[Any]) -> None:
    fields = [str(name) for name in first if folded(name) not in ("x", "y")]
    require_corners(fields, (), pieces_of(records)[0])


def _listed_tiles(items: list[Any]) -> Layer:
    for number, item in enumerate(items, 1):
        if not isinstance(item, Mapping):
            raise InputError(f"rectangle {number}: expected its sides by name, not {shown(item)}")
    return tile_layer([Tile(item, f"rectangle {number}") for number, item in enumerate(items, 1)])


def tile_layer(tiles: list[Tile]) -> Layer:
    """The rectangles of a treemap or a plan. A field ``id`` is a rectangle's key."""
    given, tiles = len(tiles), unnested(tiles)
    features = [
        Feature(shape, tile.place, rest, property_in(rest, "id") if tile.key is None else tile.key)
        for tile, (shape, rest) in zip(tiles, shapes_of(tiles), strict=True)
    ]
    return Layer(features, is_nested=len(tiles) > given)


def _named_layer(pairs: Iterable[tuple[Hashable, Any]]) -> Layer:
    return Layer([Feature(shape, f"region {shown(key)}", key=key) for key, shape in pairs])


def _is_named_shape(item: Any) -> bool:
    is_pair = isinstance(item, tuple) and len(item) == 2 and isinstance(item[0], Hashable)
    return is_pair and isinstance(item[1], shapely.Geometry | Area)


def _feature(item: Any, number: int) -> Feature:
    if not isinstance(item, shapely.Geometry):
        item = getattr(item, "__geo_interface__", item)
    if not isinstance(item, Mapping) or (field := _geometry_field(item)) is None:
        return Feature(item, f"feature {number}")
    properties = item.get("properties") or {}
    if "properties" not in item and kind_of(item) != "feature":  # A row of a table.
        properties = {name: value for name, value in item.items() if name != field}
    if not isinstance(properties, Mapping):
        raise InputError(f'feature {number}: "properties" is {shown(properties)}, not an object')
    name = spoken(properties.get("name"))
    place = f"feature {number}{'' if name is None else f' ({shown(name)})'}"
    return Feature(item[field], place, properties, item.get("id"))


def _geometry_field(item: Mapping[Any, Any]) -> Any:
    if "geometry" in item or kind_of(item) in _GEOMETRY_KINDS:
        return "geometry" if "geometry" in item else None
    return next(filter(None, (find_field(item, name) for name in GEOMETRY_FIELDS)), None)


def _frame_layer(frame: Any) -> Layer:
    """A GeoDataFrame or GeoSeries, whose ``__geo_interface__`` drops the system and the index."""
    names = [name for name in getattr(frame, "columns", ()) if name != frame.geometry.name]
    columns = {name: plain_column(frame[name].to_numpy(object, na_value=None)) for name in names}
    if frame.index.name is not None:
        columns.setdefault(frame.index.name, list(frame.index))
    # An index of mere row numbers says nothing, so the columns are worth a note.
    is_plain = list(frame.index) == list(range(len(frame)))
    features = [
        Feature(
            shape,
            f"row {shown(key)}",
            {name: values[row] for name, values in columns.items()},
            None if is_plain else key,
        )
        for row, (key, shape) in enumerate(zip(frame.index, frame.geometry, strict=True))
    ]
    return Layer(features).declaring(frame.crs)


def plain_column(values: Iterable[Any]) -> list[Any]:
    """A table's column in Python's own types. Tables keep integers as floats beside a blank."""
    plain = (value.item() if isinstance(value, np.generic) else value for value in values)
    return [
        (None if v != v else int(v) if v.is_integer() else v) if isinstance(v, float) else v
        for v in plain
    ]
