"""Shapefiles and GeoPackages, through the optional package pyogrio."""

import shutil
import struct
import warnings
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from importlib import import_module
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import shapely

from graphfit.errors import InputError
from graphfit.io.readers.maps.features import Feature, Layer, plain_column
from graphfit.io.readers.maps.layers import pick_layer
from graphfit.io.text.files import FilePath, read_bytes
from graphfit.io.text.limits import require_within
from graphfit.io.text.messages import note, option, shown

_SHAPEFILE_START = b"\x00\x00\x27\x0a"
_SQLITE_START = b"SQLite format 3\x00"
# A Shapefile's header, which holds the file's length in 16-bit words at bytes 24 to 28.
_HEADER_SIZE = 100
# Features looked at to tell whether a layer has polygons, so that no other layer is read whole.
_SAMPLED = 1000


def read_gis(path: FilePath, ending: str, layer: str | None, encoding: str | None) -> Layer:
    """One layer of a Shapefile, a zipped Shapefile or a GeoPackage."""
    source, layer = _source(path, ending, layer)
    try:
        pyogrio = import_module("pyogrio")
    except ImportError:
        raise InputError(
            "Shapefiles and GeoPackages need the extra gis; pip install pyogrio provides it"
        ) from None
    with warnings.catch_warnings(record=True) as complaints, ExitStack() as stack:
        warnings.simplefilter("always", RuntimeWarning)
        try:
            source = stack.enter_context(_plainly_named(source, pyogrio))
            drawn = {name: kind for name, kind in pyogrio.list_layers(source).tolist() if kind}
            order = list(drawn)
            if layer is None and len(drawn) > 1:
                order.sort(key=lambda name: not _has_polygons(pyogrio, source, name, drawn[name]))
            layer = pick_layer(order, layer)
            require_within(pyogrio.read_info(source, layer=layer)["features"], "regions")
            options = {"encoding": encoding} if encoding and ending != ".gpkg" else {}
            meta, _, blobs, columns = pyogrio.raw.read(source, layer, force_2d=True, **options)
            shapes = shapely.from_wkb(blobs, on_invalid="fix")
            for row in np.flatnonzero(shapely.is_missing(shapes)).tolist():
                shapes[row] = blobs[row] and _with_short_rings(blobs[row])
        except InputError:
            raise
        except (UnicodeError, LookupError):
            fix = option("encoding", flag="--map-encoding")
            raise InputError(f"the attributes cannot be decoded; name their {fix}") from None
        except (RuntimeError, ValueError, OSError, shapely.errors.ShapelyError) as error:
            raise InputError(f"cannot be read: {error}") from None
    for complaint in complaints:
        if issubclass(complaint.category, RuntimeWarning):
            note(str(complaint.message))
    table = {str(name): plain_column(v) for name, v in zip(meta["fields"], columns, strict=True)}
    if ending != ".gpkg" and not table:
        note("the Shapefile has no attributes; is its .dbf file missing?")
    if encoding is None and meta["encoding"] == "ISO-8859-1":
        table = {name: _undeclared(values) for name, values in table.items()}
    features = [
        Feature(shape, f"feature {row + 1}", {name: values[row] for name, values in table.items()})
        for row, shape in enumerate(shapes)
    ]
    return Layer(features).declaring(meta["crs"])


def _source(path: FilePath, ending: str, layer: str | None) -> tuple[str, str | None]:
    """What GDAL is to open. It picks a driver by content, and some fetch, so that is checked."""
    head, file = read_bytes(path, _HEADER_SIZE), Path(path).absolute()
    if not head:
        raise InputError("the file is empty")
    if ending == ".gpkg":
        if not head.startswith(_SQLITE_START):
            raise InputError("this is not a GeoPackage")
        return str(file), layer
    if ending == ".shp":
        _require_whole(head, file.stat().st_size)
        return str(file), layer
    try:
        with zipfile.ZipFile(file) as archive:
            require_within(sum(member.file_size for member in archive.infolist()), "bytes")
            members = {
                Path(member.filename).stem: member
                for member in archive.infolist()
                if member.filename.lower().endswith(".shp") and "__MACOSX" not in member.filename
            }
            if not members:
                raise InputError("the archive holds no Shapefile")
            member = members[pick_layer(list(members), layer)]
            with archive.open(member) as stream:
                _require_whole(stream.read(_HEADER_SIZE), member.file_size)
    except (zipfile.BadZipFile, zlib.error, RuntimeError, OSError):
        raise InputError("the ZIP archive is damaged, encrypted or cut off") from None
    return f"/vsizip/{file}/{member.filename}", None


def _require_whole(head: bytes, size: int) -> None:
    if not head.startswith(_SHAPEFILE_START):
        raise InputError("this is not a Shapefile")
    # GDAL reads what is missing as features without geometry.
    if size < max(_HEADER_SIZE, 2 * int.from_bytes(head[24:28], "big")):
        raise InputError("the Shapefile is shorter than its header says; is it cut off?")


@contextmanager
def _plainly_named(source: str, pyogrio: Any) -> Iterator[str]:
    """The file, or a copy if pyogrio would read a sign in its path, such as "!", as syntax."""
    if pyogrio.util.vsi_path(source) == source:
        yield source
        return
    file = Path(source)
    with TemporaryDirectory() as folder:
        for part in file.parent.iterdir():
            if part.stem == file.stem and part.is_file():
                shutil.copyfile(part, Path(folder, f"map{part.suffix}"))
        yield str(Path(folder, f"map{file.suffix}"))


def _has_polygons(pyogrio: Any, source: str, layer: str, kind: str) -> bool:
    """A layer that mixes polygons and multipolygons declares no kind, so it has to be looked at."""
    if not kind.startswith(("Unknown", "Geometry")):
        return "Polygon" in kind
    _, _, blobs, _ = pyogrio.raw.read(source, layer, columns=[], max_features=_SAMPLED)
    return bool((shapely.get_dimensions(shapely.from_wkb(blobs, on_invalid="fix")) == 2).any())


def _with_short_rings(blob: bytes) -> dict[str, Any] | None:
    """The GeoJSON of a polygon that GEOS refuses because one of its rings has a single corner."""
    stream, order = BytesIO(blob), "<" if blob[0] else ">"

    def count() -> int:
        return int(struct.unpack(f"{order}I", stream.read(4))[0])

    def ring() -> Any:
        return np.frombuffer(stream.read(16 * count()), f"{order}f8").reshape(-1, 2).tolist()

    def header() -> int:
        stream.read(1)
        return count()

    def polygon() -> list[Any]:
        return [ring() for _ in range(count())]

    kind = header()
    if kind == shapely.GeometryType.POLYGON:
        return {"type": "Polygon", "coordinates": polygon()}
    if kind == shapely.GeometryType.MULTIPOLYGON:
        parts = [polygon() for _ in range(count()) if header()]
        return {"type": "MultiPolygon", "coordinates": parts}
    return None


def _undeclared(values: list[Any]) -> list[Any]:
    """A column that GDAL read as Latin-1, which is also what it does for undeclared UTF-8."""
    try:
        return [v.encode("latin-1").decode() if isinstance(v, str) else v for v in values]
    except UnicodeError:
        sample = next(value for value in values if isinstance(value, str) and not value.isascii())
        note(
            f"the attributes were read as Latin-1, which gives {shown(sample)}; if that is "
            f"wrong, use {option('encoding', flag='--map-encoding')}"
        )
        return values
