"""GeoParquet and Feather, through the optional package pyarrow. GDAL's wheels lack both."""

import json
from importlib import import_module
from pathlib import Path
from typing import Any

from graphfit.errors import InputError
from graphfit.io.readers.maps.features import Feature, Layer, plain_column
from graphfit.io.text.files import FilePath
from graphfit.io.text.limits import require_within
from graphfit.io.text.messages import listed
from graphfit.io.text.values import find_field


def read_arrow(path: FilePath, ending: str) -> Layer:
    """The features of the file's primary geometry column."""
    try:
        pyarrow = import_module("pyarrow")
    except ImportError:
        raise InputError(
            "GeoParquet and Feather files need the extra gis; pip install pyarrow provides it"
        ) from None
    try:
        with Path(path).open("rb") as stream:
            if ending == ".parquet":
                file = import_module("pyarrow.parquet").ParquetFile(stream)
                require_within(file.metadata.num_rows, "regions")
                groups = map(file.metadata.row_group, range(file.num_row_groups))
                require_within(sum(group.total_byte_size for group in groups), "bytes")
                table = file.read()
            else:
                table = import_module("pyarrow.ipc").open_file(stream).read_all()
        require_within(len(table), "regions")
        geo = json.loads((table.schema.metadata or {}).get(b"geo", "{}"))
        columns = table.to_pydict()
        primary = geo.get("primary_column") or find_field(columns, "geometry")
        described = geo.get("columns", {})
        own = described.get(primary, {"crs": None})
        # The format's default is longitude and latitude, and null means unknown.
        crs, kind = _system(own.get("crs", "OGC:CRS84")), own.get("encoding", "WKB")
    except InputError:
        raise
    except (pyarrow.ArrowException, OSError, ValueError, AttributeError, RuntimeError) as error:
        raise InputError(f"cannot be read: {error}") from None
    if primary not in columns:
        raise InputError(f"the table has no geometry column, only {listed(columns)}")
    shapes = columns.pop(primary)
    if kind != "WKB":
        shapes = [shape and {"type": kind, "coordinates": shape} for shape in shapes]
    columns = {name: plain_column(v) for name, v in columns.items() if name not in described}
    keys = columns.pop("__index_level_0__", [None] * len(shapes))
    features = [
        Feature(shape, f"row {row + 1}", {name: v[row] for name, v in columns.items()}, keys[row])
        for row, shape in enumerate(shapes)
    ]
    return Layer(features).declaring(crs)


def _system(crs: Any) -> Any:
    """A system in PROJJSON by its code, or else as pyproj has it."""
    if not isinstance(crs, dict):
        return crs
    if isinstance(code := crs.get("id"), dict):
        return f"{code.get('authority')}:{code.get('code')}"
    try:
        return import_module("pyproj").CRS.from_json_dict(crs)
    except ImportError:
        raise InputError("its coordinate system needs pyproj, of the extra gis") from None
