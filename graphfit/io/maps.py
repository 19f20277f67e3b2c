"""Reading maps and polygons, from files and from Python objects."""

from collections.abc import Hashable
from contextlib import AbstractContextManager, nullcontext, suppress
from os import PathLike
from typing import Any, NamedTuple

from graphfit.errors import InputError, blaming
from graphfit.geometry.areas import Area, Shape
from graphfit.geometry.maps.geographic import looks_geographic as looks_geographic
from graphfit.geometry.maps.map import Map
from graphfit.io.files import FilePath, ending_of, read_text
from graphfit.io.mending import mended_map
from graphfit.io.messages import option, reading, shown
from graphfit.io.readers.maps.features import Feature, Layer, layer_of, names_of, pick_feature
from graphfit.io.readers.maps.gis import GIS_ENDINGS, read_gis
from graphfit.io.readers.maps.map_texts import parse_map_text
from graphfit.io.readers.maps.shapes import WKT_START, is_ring_list


class Outline(NamedTuple):
    """One polygon, and whether its coordinates are longitude and latitude."""

    area: Area
    geographic: bool


def read_map(
    path: FilePath,
    *,
    name_field: str = "name",
    snap: float | None = None,
    geographic: bool | None = None,
    layer: str | None = None,
    encoding: str | None = None,
) -> Map:
    """Read a map from GeoJSON, WKT, a table of corners, a Shapefile or a GeoPackage.

    Parameters
    ----------
    path
        The file. Shapefiles and GeoPackages need the extra ``gis``.
    name_field
        The property or column that names the regions.
    snap
        Mend gaps and overlaps up to this width, in the map's units.
    geographic
        Whether coordinates are longitude and latitude, which sets a picture's aspect. By
        default the declared coordinate system tells, or else the look of the borders.
    layer
        The layer of a GeoPackage or a ZIP archive. By default the first with polygons.
    encoding
        The encoding of a file that is not Unicode, such as ``cp1251``.

    Returns
    -------
    Map
        The regions in file order.

    Raises
    ------
    InputError
        If the file is unreadable or past a limit, or regions are invalid, overlap or share a name.

    Warns
    -----
    InputNote
        If features were skipped, neighbours miss each other by a tiny gap, or borders moved.
    """
    with reading(path):
        return _map_of(_read_layer(path, name_field, layer, encoding), name_field, snap, geographic)


def read_polygon(
    path: FilePath,
    *,
    feature: Hashable = None,
    name_field: str = "name",
    layer: str | None = None,
    encoding: str | None = None,
) -> Shape:
    """Read one polygon from any file that ``read_map`` reads.

    Parameters
    ----------
    path, name_field, layer, encoding
        As for ``read_map``.
    feature
        The name of the polygon, if the file holds several.

    Returns
    -------
    shapely.Polygon or shapely.MultiPolygon

    Raises
    ------
    InputError
        If the file is unreadable, the polygon is invalid, or it is not clear which is meant.
    """
    with reading(path):
        found = _read_layer(path, name_field, layer, encoding)
        return _outline_of(found, feature, name_field, geographic=False).area.shape


def as_map(
    source: Any,
    *,
    name_field: str = "name",
    snap: float | None = None,
    geographic: bool | None = None,
    layer: str | None = None,
    encoding: str | None = None,
) -> Map:
    """A map from a path or a Python object, which is left unchanged.

    Parameters
    ----------
    source
        A path, a ``Map``, a GeoDataFrame or GeoSeries, a feature collection, a dictionary of
        polygons by name, or a list of polygons or features. A polygon is a Shapely or
        ``__geo_interface__`` object, WKT, or a list of corners.
    name_field, snap, geographic, layer, encoding
        As for ``read_map``.

    Examples
    --------
    >>> list(as_map(["POLYGON ((0 0, 1 0, 1 1))", [(1, 0), (2, 0), (1, 1)]]).dual().edges)
    [(0, 1)]
    """
    if isinstance(source, Map) and snap is None and geographic in (None, source.geographic):
        return source
    with _naming(source):
        return _map_of(_layer(source, name_field, layer, encoding), name_field, snap, geographic)


def as_outline(
    source: Any,
    *,
    feature: Hashable = None,
    name_field: str = "name",
    geographic: bool | None = None,
    layer: str | None = None,
    encoding: str | None = None,
) -> Outline:
    """One polygon from anything that ``as_map`` takes, and whether it is geographic.

    Parameters
    ----------
    source
        As for ``as_map``; or one polygon, which may be a list of its outline and its holes.
    feature, name_field, geographic, layer, encoding
        As for ``read_polygon`` and ``read_map``.
    """
    if isinstance(source, Outline):
        return source if geographic is None else Outline(source.area, geographic)
    with _naming(source):
        found = _layer(source, name_field, layer, encoding)
        return _outline_of(found, feature, name_field, geographic)


def as_area(source: Any, **options: Any) -> Area:
    """The area of ``as_outline``, with its options other than ``geographic``."""
    return as_outline(source, geographic=False, **options).area


def _is_path(source: Any) -> bool:
    if isinstance(source, str):
        start = WKT_START.match(source.strip())
        # A file may be called "polygon (1).wkt".
        return not start or not ("," in source or source.strip().upper().endswith((")", "EMPTY")))
    return isinstance(source, PathLike)


def _naming(source: Any) -> AbstractContextManager[None]:
    return reading(source) if _is_path(source) else nullcontext()


def _layer(source: Any, name_field: str, layer: str | None, encoding: str | None) -> Layer:
    if _is_path(source):
        return _read_layer(source, name_field, layer, encoding)
    if layer is not None or encoding is not None:
        raise InputError("layer and encoding are options for files")
    if isinstance(source, Map):
        return Layer(layer_of(dict(source)).features, source.geographic)
    return layer_of(source)


def _read_layer(path: FilePath, name_field: str, layer: str | None, encoding: str | None) -> Layer:
    ending = ending_of(path)
    if ending in GIS_ENDINGS:
        return read_gis(path, ending, layer, encoding)
    if ending in (".dbf", ".shx", ".prj", ".cpg"):
        raise InputError("this is one part of a Shapefile; give the .shp file")
    if layer is not None:
        raise InputError(f"{option('layer')} is for GeoPackages and zipped Shapefiles")
    return parse_map_text(read_text(path, encoding, flag="--map-encoding"), name_field)


def _map_of(layer: Layer, name_field: str, snap: float | None, geographic: bool | None) -> Map:
    polygons = layer.polygons()
    names = names_of([feature for feature, _ in polygons], name_field)
    areas = []
    for name, (_, shape) in zip(names, polygons, strict=True):
        with blaming(f"region {name!r:.80}"):
            areas.append(Area(shape))
    geographic = layer.geographic if geographic is None else geographic
    geographic = looks_geographic(areas) if geographic is None else bool(geographic)
    return mended_map(names, areas, snap=snap, geographic=geographic)


def _outline_of(
    layer: Layer, feature: Hashable, name_field: str, geographic: bool | None
) -> Outline:
    geometries = [member.geometry for member in layer.features]
    if feature is None and is_ring_list(geometries) and layer.features[0].key is None:
        layer = Layer([Feature(geometries, "the polygon")], layer.geographic)
    polygons = layer.polygons()
    if feature is None and len(polygons) == 1:
        area = Area(polygons[0][1])
    else:
        picked = pick_feature([member for member, _ in polygons], feature, name_field)
        with blaming(f"polygon {shown(feature)}"):
            area = Area(polygons[picked][1])
    geographic = layer.geographic if geographic is None else geographic
    if geographic is None:
        # A state with straight borders shows what it is only beside its neighbours.
        valid = []
        for _, shape in polygons:
            with suppress(InputError):
                valid.append(Area(shape))
        geographic = looks_geographic(valid)
    return Outline(area, bool(geographic))
