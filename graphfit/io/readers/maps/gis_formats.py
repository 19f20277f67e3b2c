"""Telling from a file's name and first bytes that it needs a GIS library, or is no map at all."""

import re
from collections.abc import Callable
from contextlib import AbstractContextManager
from io import BufferedReader
from pathlib import Path
from typing import TypeAlias

from graphfit.errors import InputError
from graphfit.io.text.files import FilePath, ending_of
from graphfit.io.text.streams import opened, unpacked

_Opener: TypeAlias = Callable[[FilePath], AbstractContextManager[BufferedReader]]

ARROW_ENDINGS = (".parquet", ".arrow")
GDAL_ENDINGS = (
    *(".shp", ".gpkg", ".fgb", ".gdb", ".sqlite", ".mif", ".dxf", ".dgn", ".jml", ".mapml", ".e00"),
    *(".osm", ".pbf", ".mvt", ".mbtiles", ".pmtiles", ".pix", ".sxf", ".vct", ".thf", ".vfk"),
    *(".gpx", ".000"),
)

# These formats share their endings with others, or often go by another.
_STARTS = {
    ".fgb": rb"fgb\x03",
    ".sqlite": rb"SQLite format 3\x00",
    ".parquet": rb"PAR1[\x00-\x1f]",
    ".arrow": rb"ARROW1\x00",
    ".tab": rb"\s*!table\b",
    ".gmt": rb"#\s*@VGMT",
    ".pol": rb"POL \d\.\d",
    ".gml": rb"\s*<(?!.*<kml\b).*opengis\.net/gml",
    ".json": (
        rb'(?!.*"FeatureCollection")\s*\{.*"geometryType"\s*:\s*"esriGeometry'
        rb'|\s*\{.*"conformsTo"\s*:\s*\[[^\]]*json-fg'
    ),
}
_TRACE = "trace its regions into GeoJSON, as gdal_polygonize does"
_SAVE_SHEET = "save the sheet as CSV"
_FOREIGN = {
    rb"\x89PNG": f"a PNG picture; {_TRACE}",
    rb"\xff\xd8\xff": f"a JPEG picture; {_TRACE}",
    rb"II[*+]\x00|MM\x00[*+]": f"a TIFF picture; {_TRACE}",
    rb"GIF8[79]a": f"a GIF picture; {_TRACE}",
    rb"BM....\x00{4}": f"a BMP picture; {_TRACE}",
    rb"RIFF....WEBP": f"a WebP picture; {_TRACE}",
    rb"\x93NUMPY": "a NumPy array; trace its regions into GeoJSON, as rasterio's shapes does",
    rb"%PDF-": "a PDF document; export its shapes as DXF or GeoJSON",
    rb"AC10\d\d\x00": "a DWG drawing; save it as DXF",
    rb"ISO-10303-21;": "an IFC or STEP model; export a floor as DXF or GeoJSON",
    rb"\xd0\xcf\x11\xe0": f"an Excel or other Office file; {_SAVE_SHEET}",
    rb"PK\x03\x04.*opendocument\.spreadsheet": f"an OpenDocument spreadsheet; {_SAVE_SHEET}",
    rb"PK\x03\x04.*(?:xl/(?:work|_rels|theme)|\[Content_Types\]\.xml|docProps/)": (
        f"an Excel workbook or other Office file; {_SAVE_SHEET}"
    ),
    rb"\s*(?:<[?!].*?)?<(?:\w+:)?svg[\s>]": (
        "an SVG picture; convert its shapes to GeoJSON, or save them as DXF"
    ),
    rb"(?i:\s*<(?:!doctype html|html))": "a web page; download the GeoJSON or other file itself",
}
# GDAL picks a driver by content, whatever the ending. These would open other files or addresses.
_POINTERS = re.compile(
    rb"<OGRVRTDataSource|<OGRWFSDataSource|WFS_Capabilities|gdal_streamed_alg", re.IGNORECASE
)
_PACKED_MAP = re.compile(rb"(?s)PK\x03\x04.*\.(?i:shp|dbf|shx|prj|cpg|gpkg|gdb|geojson)")
# More than GDAL looks at to pick a driver.
_HEAD = 65_536


def gis_ending(path: FilePath) -> str | None:
    """The usual ending of the file's format if a GIS library reads it, and None for text."""
    ending, head = ending_of(path), _head(path)
    if ending in (".shp", ".gpkg"):
        return ending
    if is_kmz(path):
        return None
    if ending in (".zip", ".shz") or (not ending and _PACKED_MAP.match(head)):
        return ".zip"
    found = next((own for own, start in _STARTS.items() if re.match(start, head, re.S)), None)
    return found or (ending if ending in GDAL_ENDINGS else None)


def is_packed_gis(path: FilePath) -> bool:
    """Is this a compressed file of a format that is not read as text?"""
    return bool((gis_ending(path) or is_kmz(path)) and _head(path) != _head(path, opened))


def is_kmz(path: FilePath) -> bool:
    """By its ending, or by the name of its first member."""
    return ending_of(path) == ".kmz" or bool(re.match(rb"(?s)PK\x03\x04.{26}doc\.kml", _head(path)))


def holds_features(path: FilePath) -> bool:
    """Is this a file of a GIS, and so of lines if it is given as a graph?"""
    ending = ".kmz" if is_kmz(path) else gis_ending(path) or ending_of(path)
    if ending == ".zip":  # An archive of tables is told to be unpacked.
        return bool(_PACKED_MAP.match(_head(path)))
    return bool(gis_ending(path)) or ending in (".geojson", ".geojsonl", ".kml", ".kmz")


def require_shapes(path: FilePath) -> None:
    """Refuse a picture, a spreadsheet and the like, and say what to make of it."""
    ending, head = ending_of(path), _head(path)
    if ending in (".dbf", ".shx", ".prj", ".cpg"):
        raise InputError("this is one part of a Shapefile; give the .shp file")
    if ending == ".mid":
        raise InputError("this is one part of a MapInfo table; give the .mif file")
    for start, kind in () if ending in (".zip", ".kmz") or b"<kml" in head else _FOREIGN.items():
        if re.match(start, head, re.S):
            raise InputError(f"this is not a map but {kind}")
    if ending == ".vrt":
        require_own_data(path)


def require_own_data(path: FilePath) -> None:
    """Refuse a file that GDAL would take for a pointer to other data."""
    if _POINTERS.search(_head(path)):
        raise InputError(
            "this only points to other data, which is never fetched; convert it to a GeoPackage, "
            "as ogr2ogr does"
        )


def _head(path: FilePath, streamed: _Opener = unpacked) -> bytes:
    """Nothing for a pipe, which can be read only once."""
    try:
        is_file = Path(path).is_file()
    except (OSError, ValueError):  # Reading the file will say what is wrong with it.
        is_file = False
    if not is_file:
        return b""
    with streamed(path) as stream:
        return stream.read(_HEAD).removeprefix(b"\xef\xbb\xbf")
