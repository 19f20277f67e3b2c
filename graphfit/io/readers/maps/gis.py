"""Shapefiles, GeoPackages and other formats of GDAL, through the optional package pyogrio."""

import shutil
import struct
import warnings
import zipfile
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
from graphfit.io.readers.maps.gis_formats import require_own_data
from graphfit.io.readers.maps.layers import ZIP_ERRORS, pick_layer
from graphfit.io.text.files import FilePath, read_bytes
from graphfit.io.text.limits import require_within
from graphfit.io.text.messages import note, option, shown
from graphfit.models.wording import counted

_SHAPEFILE_START = b"\x00\x00\x27\x0a"
_SQLITE_START = b"SQLite format 3\x00"
# A Shapefile's header, which holds the file's length in 16-bit words at bytes 24 to 28.
_HEADER_SIZE = 100
# Features looked at to tell whether a layer has polygons, so that no other layer is read whole.
_SAMPLED = 1000
_ALWAYS_UTF8 = (".gpkg", ".fgb", ".gdb", ".sqlite", ".gml", ".json")
_DRAWINGS = (".dxf", ".dgn")
# A file may name an address, such as that of its schema, and nothing is ever fetched.
_OFFLINE = {
    "GML_DOWNLOAD_SCHEMA": "NO",
    "GML_DOWNLOAD_WFS_SCHEMA": "NO",
    "CPL_VSIL_CURL_ALLOWED_FILENAME": "none",
}


def read_gis(
    path: FilePath, ending: str, layer: str | None, encoding: str | None, dimension: int = 2
) -> Layer:
    """One layer of a file: by default the first with polygons, or with lines for dimension 1."""
    is_shapefile = ending in (".shp", ".zip")
    source, layer = _source(path, ending, layer)
    try:
        pyogrio = import_module("pyogrio")
    except ImportError:
        raise InputError(
            "Shapefiles, GeoPackages and other formats of GDAL need the extra gis; "
            "pip install pyogrio provides it"
        ) from None
    with warnings.catch_warnings(record=True) as complaints, ExitStack() as stack:
        warnings.simplefilter("always", RuntimeWarning)
        try:
            stack.enter_context(_offline(pyogrio))
            source = stack.enter_context(_plainly_named(source, ending, pyogrio))
            drawn = {name: kind for name, kind in pyogrio.list_layers(source).tolist() if kind}
            order = list(drawn)
            if layer is None and len(drawn) > 1:
                order.sort(key=lambda name: not _has(pyogrio, source, name, drawn[name], dimension))
            layer = pick_layer(order, layer)
            require_within(pyogrio.read_info(source, layer=layer)["features"], "regions")
            options = {"encoding": encoding} if encoding and ending not in _ALWAYS_UTF8 else {}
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
    if is_shapefile and not table:
        note("the Shapefile has no attributes; is its .dbf file missing?")
    if encoding is None and meta["encoding"] == "ISO-8859-1":
        table = {name: _undeclared(values) for name, values in table.items()}
    if ending in _DRAWINGS and dimension == 2:
        _fill_closed_lines(shapes)
    features = [
        Feature(shape, f"feature {row + 1}", {name: values[row] for name, values in table.items()})
        for row, shape in enumerate(shapes)
    ]
    return Layer(features).declaring(meta["crs"])


def _source(path: FilePath, ending: str, layer: str | None) -> tuple[str, str | None]:
    """What GDAL is to open. It picks a driver by content, and some fetch, so that is checked."""
    if ending == ".gdb" and Path(path).is_dir():
        require_within(sum(part.stat().st_size for part in Path(path).iterdir()), "bytes")
        return str(Path(path).absolute()), layer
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
    if ending != ".zip":
        require_own_data(path)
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
                raise InputError("the archive holds no Shapefile or other map")
            member = members[pick_layer(list(members), layer)]
            with archive.open(member) as stream:
                _require_whole(stream.read(_HEADER_SIZE), member.file_size)
    except ZIP_ERRORS:
        raise InputError("the ZIP archive is damaged, encrypted or cut off") from None
    # GDAL tells where the archive's path stops by its ending, or else by braces.
    packed = file if file.suffix.lower() == ".zip" else f"{{{file}}}"
    return f"/vsizip/{packed}/{member.filename}", None


def _require_whole(head: bytes, size: int) -> None:
    if not head.startswith(_SHAPEFILE_START):
        raise InputError("this is not a Shapefile")
    # GDAL reads what is missing as features without geometry.
    if size < max(_HEADER_SIZE, 2 * int.from_bytes(head[24:28], "big")):
        raise InputError("the Shapefile is shorter than its header says; is it cut off?")


@contextmanager
def _offline(pyogrio: Any) -> Iterator[None]:
    before = {name: pyogrio.get_gdal_config_option(name) for name in _OFFLINE}
    pyogrio.set_gdal_config_options(_OFFLINE)
    try:
        yield
    finally:
        pyogrio.set_gdal_config_options(before)


@contextmanager
def _plainly_named(source: str, ending: str, pyogrio: Any) -> Iterator[str]:
    """The file, or a copy if pyogrio would read a sign in its path, such as "!", as syntax.

    GML is copied too, since GDAL writes a file beside it, and so is a file with a wrong ending.
    """
    file = Path(source)
    suffix = ending if ending in (".gml", ".fgb") else file.suffix
    if pyogrio.util.vsi_path(source) == source and ending != ".gml" and suffix == file.suffix:
        yield source
        return
    with TemporaryDirectory() as folder:
        copy = Path(folder, f"map{suffix}")
        for part in file.parent.iterdir():
            if part.stem == file.stem and part.is_file() and part.suffix != suffix:
                shutil.copyfile(part, copy.with_suffix(part.suffix))
        (shutil.copytree if file.is_dir() else shutil.copyfile)(file, copy)
        yield str(copy)


def _fill_closed_lines(shapes: Any) -> None:
    """A CAD drawing has no polygons but hatchings, and outlines a room with a closed line."""
    is_line = shapely.get_type_id(shapes) == shapely.GeometryType.LINESTRING
    rows = np.flatnonzero(
        is_line & shapely.is_closed(shapes) & (shapely.get_num_points(shapes) > 3)
    )
    if len(rows):
        shapes[rows] = [shapely.Polygon(line) for line in shapes[rows]]
        note(f"read {counted(len(rows), 'closed line')} as polygons")


def _has(pyogrio: Any, source: str, layer: str, kind: str, dimension: int) -> bool:
    """A layer that mixes polygons and multipolygons declares no kind, so it has to be looked at."""
    if not kind.startswith(("Unknown", "Geometry")):
        return ("Polygon" if dimension == 2 else "LineString") in kind
    _, _, blobs, _ = pyogrio.raw.read(source, layer, columns=[], max_features=_SAMPLED)
    return dimension in shapely.get_dimensions(shapely.from_wkb(blobs, on_invalid="fix"))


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
