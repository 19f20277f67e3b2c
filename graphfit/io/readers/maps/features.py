"""Features: the shapes of a map with their properties, before any is named or picked."""

import difflib
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from contextlib import nullcontext
from dataclasses import dataclass, field
from numbers import Integral
from typing import Any, NamedTuple
from unicodedata import normalize

import numpy as np
import shapely

from graphfit.errors import InputError, blaming
from graphfit.geometry.areas import Area, Shape
from graphfit.io.json_text import WrittenFloat
from graphfit.io.limits import require_within
from graphfit.io.messages import listed, note, option, shown
from graphfit.io.readers.maps.crs import declared_geographic
from graphfit.io.readers.maps.shapes import OTHER_KINDS, is_corner, kind_of, pieces_of
from graphfit.io.readers.values import find_field, name_from_json
from graphfit.models.result import FORMAT
from graphfit.models.wording import counted

_GEOMETRY_KINDS = ("polygon", "multipolygon", "feature", *OTHER_KINDS)


class Feature(NamedTuple):
    """A geometry in any form. ``key`` names it if no property does; ``place`` is for messages."""

    geometry: Any
    place: str
    properties: Mapping[Any, Any] = {}
    key: Hashable = None


@dataclass
class Layer:
    """Features, and whether their declared coordinate system is geographic."""

    features: list[Feature] = field(default_factory=list)
    geographic: bool | None = None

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
                parts = pieces if len(pieces) == 1 else shapely.get_parts(pieces)
                shape = parts[0] if len(parts) == 1 else shapely.MultiPolygon(list(parts))
                corners += shapely.get_num_coordinates(shape)
                require_within(corners, "corners")
                kept.append((feature, shape))
        kinds = ", ".join(f"{kind} ({count:,})" for kind, count in skipped.items())
        if not kept:
            raise InputError(f"there is no polygon{f', only: {kinds}' if kinds else ''}")
        if skipped:
            note(f"skipped what is not a polygon, first at {first_skipped}: {kinds}")
        return kept


def layer_of(source: Any) -> Layer:
    """The features of a Python object, or of the content of a JSON file."""
    if hasattr(source, "geom_type") and hasattr(source, "index") and hasattr(source, "crs"):
        return _frame_layer(source)
    if isinstance(source, shapely.GeometryCollection):
        source = list(source.geoms)
    elif isinstance(source, shapely.Geometry | Area | str):
        return Layer([Feature(source, "the geometry")])
    source = getattr(source, "__geo_interface__", source)
    kind = kind_of(source)
    geographic = declared_geographic(source.get("crs")) if kind else None
    if kind in ("featurecollection", "geometrycollection"):
        member = "features" if kind == "featurecollection" else "geometries"
        if not isinstance(source.get(member), list | tuple):
            raise InputError(f'the {source["type"]} has no list of "{member}"')
        items = source[member]
    elif kind in _GEOMETRY_KINDS:
        items = [source]
    elif kind == "topology":
        raise InputError("TopoJSON is not read; convert it to GeoJSON")
    elif isinstance(source, Mapping):
        return _dictionary_layer(source)
    elif hasattr(source, "columns"):
        raise InputError("the table has no active geometry column; make it a GeoDataFrame")
    elif hasattr(source, "items"):
        return _named_layer(source.items())
    elif isinstance(source, Iterable) and not isinstance(source, bytes):
        items = list(source)
        if items and all(map(_is_named_shape, items)):
            return _named_layer(items)
        items = [items] if items and is_corner(items[0]) else items
    else:
        raise InputError(f"expected polygons or a path, not {type(source).__name__}")
    require_within(len(items), "regions")
    return Layer([_feature(item, number) for number, item in enumerate(items, 1)], geographic)


def _dictionary_layer(source: Mapping[Any, Any]) -> Layer:
    if isinstance(source.get("nodes"), list) and ("links" in source or "edges" in source):
        raise InputError("this is a graph, not a map; are the arguments in the right order?")
    if str(source.get("format")) == FORMAT:
        raise InputError("this is a result file, not a map")
    if isinstance(features := source.get("features"), list) and features and kind_of(features[0]):
        return layer_of({**source, "type": "FeatureCollection"})
    return _named_layer(source.items())


def _named_layer(pairs: Iterable[tuple[Hashable, Any]]) -> Layer:
    return Layer([Feature(shape, f"region {shown(key)}", key=key) for key, shape in pairs])


def _is_named_shape(item: Any) -> bool:
    is_pair = isinstance(item, tuple) and len(item) == 2 and isinstance(item[0], Hashable)
    return is_pair and isinstance(item[1], shapely.Geometry | Area)


def _feature(item: Any, number: int) -> Feature:
    if not isinstance(item, shapely.Geometry):
        item = getattr(item, "__geo_interface__", item)
    if not isinstance(item, Mapping) or "geometry" not in item:
        return Feature(item, f"feature {number}")
    properties = item.get("properties") or {}
    if not isinstance(properties, Mapping):
        raise InputError(f'feature {number}: "properties" is {shown(properties)}, not an object')
    name = properties.get("name")
    place = f"feature {number}{'' if name is None else f' ({shown(name)})'}"
    return Feature(item["geometry"], place, properties, item.get("id"))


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
    return Layer(features, declared_geographic(frame.crs))


def plain_column(values: Iterable[Any]) -> list[Any]:
    """A table's column in Python's own types. Tables keep integers as floats beside a blank."""
    plain = (value.item() if isinstance(value, np.generic) else value for value in values)
    return [
        (None if v != v else int(v) if v.is_integer() else v) if isinstance(v, float) else v
        for v in plain
    ]


def names_of(features: list[Feature], name_field: str) -> list[Hashable]:
    """A name for each feature: its property, or else its key, or else its position."""
    fields = dict.fromkeys(name for feature in features for name in feature.properties)
    values = [_property(feature, name_field) for feature in features]
    if any(value is not None for value in values):
        return [_name(f, value, name_field) for f, value in zip(features, values, strict=True)]
    keys = [feature.key for feature in features]
    has_keys = all(key is not None for key in keys)
    known = f"; the features have {listed(fields)}" if fields else ""
    if name_field != "name" and not (name_field == "id" and has_keys):
        raise InputError(f"no feature has the property {shown(name_field)}{known}")
    if fields and name_field == "name" and len(features) > 1:
        note(
            f"there is no property 'name', so the {counted(len(features), 'region')} are "
            f"{'named by their ids' if has_keys else 'numbered from 0'}{known}; "
            f"choose one with {option('name_field')}"
        )
    if has_keys:
        return [name_from_json(k) if isinstance(k, WrittenFloat | list | dict) else k for k in keys]
    return [number if key is None else key for number, key in enumerate(keys)]


def _property(feature: Feature, name_field: str) -> Any:
    given = feature.properties
    value = given.get(name_field if name_field in given else find_field(given, name_field))
    return None if isinstance(value, str) and not value.strip() else value


def _name(feature: Feature, value: Any, name_field: str) -> Hashable:
    with blaming(feature.place):
        if value is None:
            raise InputError(
                f"it has no {shown(name_field)}, though others do; give it one, or choose "
                f"another property with {option('name_field')}"
            )
        if isinstance(value, Integral) and not isinstance(value, bool):
            return int(value)
        if isinstance(value, WrittenFloat | bool) or not isinstance(value, Hashable):
            return name_from_json(value)
        return value


def _loose(name: str) -> str:
    return normalize("NFC", name).strip().casefold()


def pick_feature(features: list[Feature], wanted: Hashable, name_field: str) -> int:
    """The position of the feature with a name, which may differ in case and spaces."""
    values = [_property(feature, name_field) for feature in features]
    if all(value is None for value in values):
        values = names_of(features, name_field)
    texts = [
        None if v is None else v.text if isinstance(v, WrittenFloat) else str(v) for v in values
    ]
    names = [text for text in texts if text is not None]
    if wanted is None:
        raise InputError(
            f"there are {len(features):,} polygons; pick one with {option('feature')}: "
            f"{listed(names)}"
        )
    matches = [i for i, text in enumerate(texts) if text == str(wanted)] or [
        i
        for i, text in enumerate(texts)
        if text is not None and _loose(text) == _loose(str(wanted))
    ]
    if len(matches) > 1:
        raise InputError(f"{len(matches)} features are named {shown(wanted)}")
    if not matches:
        close = difflib.get_close_matches(str(wanted), names, n=1)
        hint = f"did you mean {shown(close[0])}?" if close else f"the names are {listed(names)}"
        raise InputError(f"no polygon is named {shown(wanted)}; {hint}")
    return matches[0]
