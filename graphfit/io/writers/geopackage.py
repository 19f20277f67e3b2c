"""Drawings and maps as GeoPackages, through the optional package pyogrio."""

import json
import warnings
from collections.abc import Mapping, Sequence
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, cast

import numpy as np
import shapely

from graphfit.errors import InputError
from graphfit.geometry.areas import Area
from graphfit.geometry.maps.geographic import has_irregular_borders, in_degrees
from graphfit.geometry.maps.provenance import Provenance
from graphfit.io.text.files import FilePath
from graphfit.io.writers.geojson import Row, result_layers
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.problems.trees import TreeProblem
from graphfit.models.result import Result

_KINDS = {"edges": "LineString", "nodes": "Point", "regions": "Polygon"}
# A GeoPackage records when it was written, and the same result is to give the same bytes.
_DATE = {"OGR_CURRENT_DATE": "2000-01-01T00:00:00.000Z"}


def require_geopackage(path: FilePath) -> None:
    """Refuse, before any work is done, a GeoPackage that nothing here could write."""
    try:
        import_module("pyogrio")
    except ImportError:
        raise InputError(
            f"{path}: GeoPackages need the extra gis; pip install pyogrio provides it"
        ) from None


def result_geopackage(result: Result) -> bytes:
    """The layers ``edges`` and ``nodes``; without a drawing, the ``regions`` at fault."""
    return geopackage_bytes(result_layers(result), result_system(result))


def result_system(result: Result) -> str | None:
    """The coordinate system of a fitting or a tree."""
    if isinstance(result.problem, FitProblem):
        areas, geographic = result.problem.map.areas, result.problem.map.geographic
    else:
        problem = cast(TreeProblem, result.problem)
        areas, geographic = [problem.area], problem.geographic
    return system_of(result.provenance, areas, geographic)


def system_of(provenance: Provenance, areas: Sequence[Area], geographic: bool) -> str | None:
    """The declared system; or else WGS 84 for land in degrees, as GDAL assumes of GeoJSON."""
    shapes = [area.shape for area in areas]
    is_land = geographic or (
        in_degrees(*shapely.total_bounds(shapes)) and has_irregular_borders(shapes)
    )
    return provenance.crs or ("EPSG:4326" if is_land else None)


def geopackage_bytes(layers: Mapping[str, Sequence[Row]], crs: str | None) -> bytes:
    """The content of a GeoPackage with these layers."""
    pyogrio = import_module("pyogrio")
    before = {name: pyogrio.get_gdal_config_option(name) for name in _DATE}
    pyogrio.set_gdal_config_options(_DATE)
    try:
        with TemporaryDirectory() as folder, warnings.catch_warnings():
            warnings.filterwarnings("ignore", "'crs' was not provided")
            file = Path(folder, "layers.gpkg")
            for name, rows in layers.items():
                _write_layer(pyogrio, file, name, rows, crs)
            return file.read_bytes()
    except (RuntimeError, OSError) as error:
        raise InputError(f"cannot be written: {error}") from None
    finally:
        pyogrio.set_gdal_config_options(before)


def _write_layer(pyogrio: Any, file: Path, name: str, rows: Sequence[Row], crs: str | None) -> None:
    key = "id"
    while any(row.properties.get(key, row.key) != row.key for row in rows if row.key is not None):
        key += "_"
    records = [({} if row.key is None else {key: row.key}) | row.properties for row in rows]
    # Columns are told apart without regard to case, and the table has two of its own.
    taken, columns = {"fid", "geom"}, {}
    for field in dict.fromkeys(field for record in records for field in record):
        column = field
        while column.lower() in taken:
            column += "_"
        taken.add(column.lower())
        columns[column] = _column([record.get(field) for record in records])
    is_multiple = any(row.shape.geom_type.startswith("Multi") for row in rows)
    pyogrio.raw.write(
        str(file),
        shapely.to_wkb(np.array([row.shape for row in rows], dtype=object)),
        list(columns.values()),
        list(columns),
        layer=name,
        driver="GPKG",
        geometry_type="Multi" * is_multiple + _KINDS[name],
        promote_to_multi=is_multiple,
        crs=crs,
    )


def _column(values: list[Any]) -> Any:
    """A column has one type: the narrowest that holds all its values exactly, or else text."""
    if values and all(type(value) is bool for value in values):
        return np.array(values, dtype=bool)
    if all(type(value) is int and abs(value) < 2**63 for value in values):
        return np.array(values, dtype=np.int64)
    if all(
        value is None or isinstance(value, float) or (type(value) is int and abs(value) < 2**53)
        for value in values
    ):
        return np.array(values, dtype=np.float64)
    texts = (v if v is None or isinstance(v, str) else json.dumps(v) for v in values)
    return np.array([t and t.encode(errors="replace").decode() for t in texts], dtype=object)
