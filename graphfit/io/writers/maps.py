"""Maps as GeoJSON and GeoPackage files."""

import json
import math
from collections.abc import Iterator
from typing import Any

from graphfit.errors import blaming
from graphfit.geometry.maps.map import Map
from graphfit.io.text.files import FilePath, write_atomically
from graphfit.io.writers.geojson import Row, geojson_text, in_given_coordinates
from graphfit.io.writers.geopackage import geopackage_bytes, require_geopackage, system_of
from graphfit.io.writers.pictures import require_ending
from graphfit.models.encoding import key_to_json


def require_map_output(path: FilePath) -> str:
    """The ending of a map file that can be written."""
    ending = require_ending(path, (".geojson", ".gpkg"))
    if ending == ".gpkg":
        require_geopackage(path)
    return ending


def save_map(regions: Map, path: FilePath) -> None:
    """Write a map in the coordinates that it was given in."""
    ending, rows = require_map_output(path), list(_rows(regions))
    with blaming(path):
        if ending == ".gpkg":
            system = system_of(regions.provenance, regions.areas, regions.geographic)
            content = geopackage_bytes({"regions": rows}, system)
        else:
            content = geojson_text(rows, regions.provenance.crs).encode()
    write_atomically(path, content)


def _rows(regions: Map) -> Iterator[Row]:
    provenance = regions.provenance
    records = provenance.records or [(None, {})] * len(regions)
    for (name, shape), (key, given) in zip(regions.items(), records, strict=True):
        properties = {str(field): _plain(value) for field, value in given.items()}
        if not properties and str(name) in provenance.labels:
            key, properties = name, {"label": regions.label(name)}
        elif not properties:
            key, properties = (
                (name, {}) if provenance.labels else (None, {"name": key_to_json(name)})
            )
        shape = in_given_coordinates(shape, provenance)
        yield Row(shape, properties, None if key is None else key_to_json(key))


def _plain(value: Any) -> Any:
    """A property in JSON's types. Tables also have dates, and numbers that are not finite."""
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    text = json.dumps(value, default=lambda v: v.tolist() if hasattr(v, "tolist") else str(v))
    return json.loads(text, parse_constant=lambda _name: None)
