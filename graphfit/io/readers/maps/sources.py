"""From a file to its features, by way of whichever reader its format needs."""

import zipfile
from collections.abc import Collection
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory
from typing import NamedTuple

from graphfit.errors import InputError
from graphfit.io.readers.maps.features import Layer
from graphfit.io.readers.maps.gis_formats import (
    ARROW_ENDINGS,
    GDAL_ENDINGS,
    gis_ending,
    is_kmz,
    is_packed_gis,
    require_shapes,
)
from graphfit.io.readers.maps.layers import ZIP_ERRORS, pick_layer, require_no_layer
from graphfit.io.readers.maps.map_texts import parse_map_text
from graphfit.io.text.files import FilePath, ending_of, read_bytes, read_text, write_atomically
from graphfit.io.text.limits import require_within
from graphfit.io.text.streams import read_to_limit, unpacked

_PACKED = (*GDAL_ENDINGS, *ARROW_ENDINGS, ".tab", ".gml", ".geojson", ".topojson", ".kml")


class Wanted(NamedTuple):
    """What is asked of a file.

    ``fields`` are the properties that features will be chosen by, and ``dimension`` is 2 for
    polygons or 1 for lines.
    """

    layer: str | None = None
    encoding: str | None = None
    name_field: str = "name"
    fields: Collection[str] = ()
    dimension: int = 2


def read_layer(path: FilePath, wanted: Wanted) -> Layer:
    """The features of a file. Its first bytes and its ending tell the format."""
    if is_packed_gis(path):  # GDAL and Arrow need the plain file.
        with TemporaryDirectory() as folder, unpacked(path) as stream:
            plain = Path(folder, f"map{ending_of(path)}")
            write_atomically(plain, read_to_limit(stream))
            return _read_layer(plain, wanted)
    return _read_layer(path, wanted)


def _read_layer(path: FilePath, wanted: Wanted) -> Layer:
    if shapefiles := _shapefiles_in(path):
        path, wanted = (
            shapefiles[pick_layer(list(shapefiles), wanted.layer)],
            wanted._replace(layer=None),
        )
    if gis_ending(path) != ".zip" or not (members := _packed_maps(path)):
        return _read_plain(path, wanted)
    if len(members) > 1 or wanted.layer in members:
        member, wanted = (
            members[pick_layer(list(members), wanted.layer)],
            wanted._replace(layer=None),
        )
    else:
        (member,) = members.values()
    with TemporaryDirectory() as folder:
        try:
            with zipfile.ZipFile(path) as archive:
                require_within(sum(each.file_size for each in archive.infolist()), "bytes")
                archive.extractall(folder)
        except ZIP_ERRORS:
            raise InputError("the ZIP archive is damaged, encrypted or cut off") from None
        return _read_plain(Path(folder, member), wanted)


def _shapefiles_in(path: FilePath) -> dict[str, Path]:
    """GDAL writes a folder of them if a name has no ending."""
    try:
        return {p.stem: p for p in sorted(Path(path).iterdir()) if p.suffix.lower() == ".shp"}
    except (OSError, ValueError, TypeError):  # Reading a file will say what is wrong with it.
        return {}


def _packed_maps(path: FilePath) -> dict[str, PurePosixPath]:
    """The maps in an archive by their names, unless it has a Shapefile, which is read in place."""
    try:
        with zipfile.ZipFile(path) as archive:
            names = [PurePosixPath(name) for name in archive.namelist() if "__MACOSX" not in name]
    except (*ZIP_ERRORS, ValueError):
        return {}
    names = [name for name in names if not name.is_absolute() and ".." not in name.parts]
    # A geodatabase is a folder.
    found = [p for name in names for p in (name, name.parent) if p.suffix.lower() in _PACKED]
    return {} if any(p.suffix.lower() == ".shp" for p in found) else {p.stem: p for p in found}


def _read_plain(path: FilePath, wanted: Wanted) -> Layer:
    layer, encoding = wanted.layer, wanted.encoding
    require_shapes(path)
    if (ending := gis_ending(path)) in ARROW_ENDINGS:
        from graphfit.io.readers.maps.geoparquet import read_arrow

        require_no_layer(layer)
        return read_arrow(path, ending)
    if ending:
        from graphfit.io.readers.maps.gis import read_gis

        return read_gis(path, ending, layer, encoding, wanted.dimension)
    if is_kmz(path):
        from graphfit.io.readers.maps.kml import kmz_layer

        return kmz_layer(read_bytes(path), encoding, layer)
    text = read_text(path, encoding, flag="--map-encoding")
    return parse_map_text(text, wanted.name_field, layer, wanted.fields)
