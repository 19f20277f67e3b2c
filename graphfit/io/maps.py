"""Reading maps and polygons, from files and from Python objects."""

from collections.abc import Hashable, Mapping
from contextlib import AbstractContextManager, nullcontext, suppress
from dataclasses import dataclass, replace
from functools import partial
from os import PathLike
from typing import Any, NamedTuple, cast

import shapely

from graphfit.errors import InputError, blaming
from graphfit.geometry.areas import Area, Shape
from graphfit.geometry.maps.antimeridian import wrapped
from graphfit.geometry.maps.geographic import looks_geographic as looks_geographic
from graphfit.geometry.maps.map import Map
from graphfit.geometry.maps.provenance import Provenance
from graphfit.io.mending_notes import Mending, mended_area, mended_map
from graphfit.io.readers.maps.crs import epsg_code
from graphfit.io.readers.maps.features import Feature, Layer, layer_of
from graphfit.io.readers.maps.names import naming_of, pick_feature
from graphfit.io.readers.maps.placing import placed
from graphfit.io.readers.maps.selecting import chosen, parting_advice, require_conditions, selected
from graphfit.io.readers.maps.shapes import WKT_START, is_ring_list
from graphfit.io.readers.maps.sources import Wanted, read_layer
from graphfit.io.text.files import FilePath
from graphfit.io.text.messages import note, reading, shown


class Outline(NamedTuple):
    """One polygon, whether its coordinates are longitude and latitude, and where it came from."""

    area: Area
    geographic: bool
    provenance: Provenance = Provenance()

    def save(self, path: FilePath) -> None:
        """Write the polygon as a map of one region."""
        regions = Map({"polygon": self.area}, geographic=self.geographic)
        regions.provenance = self.provenance
        regions.save(path)


@dataclass(frozen=True)
class MapOptions:
    """How a map or a polygon is read and mended. ``read_map`` explains each."""

    name_field: str = "name"
    snap: float | str | None = None
    strict: bool = False
    overlaps: str | None = None
    geographic: bool | None = None
    layer: str | None = None
    encoding: str | None = None
    where: Mapping[str, Any] | None = None
    dissolve: bool = False

    def __post_init__(self) -> None:
        self.mending()  # A bad option is refused before any file is read.
        require_conditions(self.where)

    def mending(self) -> Mending:
        """What may be done about faults."""
        return Mending(self.strict, self.snap, self.overlaps)

    def choose(self, layer: Layer) -> Layer:
        """The features that ``where`` and ``dissolve`` ask for."""
        return chosen(layer, self.where, self.name_field if self.dissolve else None)


_DEFAULTS = MapOptions()


def read_map(
    path: FilePath,
    *,
    name_field: str = "name",
    snap: float | str | None = None,
    strict: bool = False,
    overlaps: str | None = None,
    geographic: bool | None = None,
    layer: str | None = None,
    encoding: str | None = None,
    where: Mapping[str, Any] | None = None,
    dissolve: bool = False,
) -> Map:
    """Read a map from GeoJSON, TopoJSON, KML, WKT, a table, a treemap or a vector format of GDAL.

    A map with invalid rings or overlaps is mended, and its slivers are closed with it. No region
    vanishes and no exact border is lost. A valid map stays as it is, unless ``snap`` is given.

    Parameters
    ----------
    path
        The file. Shapefiles, GeoPackages, GeoParquet and the like need the extra ``gis``.
    name_field
        The property or column that names the regions. If names repeat or some are missing, ids or
        numbers are the keys, and the names are the labels.
    snap
        ``"auto"`` closes the slivers of a valid map too. A distance, in the map's units, closes
        all gaps up to that width.
    strict
        Refuse a faulty map instead of mending it.
    overlaps
        ``"smaller"`` or ``"larger"``: which region keeps an overlap of more than a quarter of the
        smaller one. Without it, such an overlap is refused.
    geographic
        Whether coordinates are longitude and latitude. This sets a picture's aspect, and makes a
        map across 180 degrees whole. By default the declared coordinate system tells, or else the
        look of the borders.
    layer
        The object of a TopoJSON file, by default the one with the most polygons; the layer of a
        GeoPackage or ZIP archive, by default the first with polygons; or a folder of a KML file.
    encoding
        The encoding of a file that is not Unicode, such as ``cp1251``.
    where
        Read only the features with these properties, such as ``{"level": 1}``. A list of values
        means any of them.
    dissolve
        Make one region of the features that have the same name or, without names, the same id.

    Returns
    -------
    Map
        The regions in file order. Its ``mending`` lists what was changed, and ``save`` writes it.

    Raises
    ------
    InputError
        If the file is unreadable or past a limit, or an overlap is ambiguous. With ``strict``, also
        if regions are invalid, overlap or share a name.

    Warns
    -----
    InputNote
        If features were skipped, the map was mended, or neighbours miss each other by a gap.

    Examples
    --------
    >>> from importlib.resources import files
    >>> states = read_map(files("graphfit.data") / "us_states.geojson")
    >>> len(states), states.geographic, "Texas" in states
    (48, True, True)
    """
    options = MapOptions(
        name_field, snap, strict, overlaps, geographic, layer, encoding, where, dissolve
    )
    with reading(path):
        return _map_of(_read_layer(path, options), options)


def read_polygon(
    path: FilePath,
    *,
    feature: Hashable = None,
    name_field: str = "name",
    snap: float | str | None = None,
    strict: bool = False,
    overlaps: str | None = None,
    layer: str | None = None,
    encoding: str | None = None,
    where: Mapping[str, Any] | None = None,
    dissolve: bool = False,
) -> Shape:
    """Read one polygon from any file that ``read_map`` reads, and mend it if it is not valid.

    Parameters
    ----------
    path, name_field, strict, layer, encoding, where, dissolve
        As for ``read_map``.
    snap, overlaps
        With either, all the file's polygons are read as a map first, and this one is taken from it.
    feature
        The name of the polygon, if the file holds several.

    Returns
    -------
    shapely.Polygon or shapely.MultiPolygon
        Its SRID, which ``shapely.get_srid`` tells, is the EPSG code of the file's coordinate
        system. ``tree_in_polygon`` and its outputs go by that.

    Raises
    ------
    InputError
        If the file is unreadable, the polygon has no area, or it is not clear which is meant.
        With ``strict``, also if it is invalid.

    Examples
    --------
    >>> from importlib.resources import files
    >>> read_polygon(files("graphfit.data") / "us_states.geojson", feature="Utah").geom_type
    'Polygon'
    """
    options = MapOptions(name_field, snap, strict, overlaps, None, layer, encoding, where, dissolve)
    with reading(path):
        area, _, provenance = _outline_of(_read_layer(path, options), feature, options)
        shape = area.shape if provenance.west is None else wrapped(area.shape)
        if code := epsg_code(provenance.crs):
            return shapely.set_srid(shape, code)
        if provenance.crs:
            note(
                "the coordinate system has no EPSG code, so a Shapely polygon cannot carry it; "
                "give tree_in_polygon the path to keep it"
            )
        return shape


def as_map(source: Any, options: MapOptions = _DEFAULTS) -> Map:
    """A map from a path or a Python object, which is left unchanged.

    The object is a ``Map``, a GeoDataFrame or GeoSeries, a feature collection, a dictionary of
    polygons by name, or a list of polygons or features. A polygon is a Shapely or
    ``__geo_interface__`` object, WKT, a list of corners, or ``(x0, y0, x1, y1)``.

    >>> list(as_map(["POLYGON ((0 0, 1 0, 1 1))", [(1, 0), (2, 0), (1, 1)]]).dual().edges)
    [(0, 1)]
    """
    is_map = isinstance(source, Map)
    if is_map and (options.where or options.dissolve):
        source = _part_of(source, options)
    if is_map and options.snap is None and options.geographic in (None, source.geographic):
        return cast(Map, source)
    with _naming(source):
        regions = _map_of(_layer(source, options), options)
    if is_map:
        regions.provenance = source.provenance.followed_by(regions.provenance)
    return regions


def as_outline(source: Any, options: MapOptions = _DEFAULTS, feature: Hashable = None) -> Outline:
    """One polygon from anything that ``as_map`` takes, or from a list of its outline and holes."""
    if isinstance(source, Outline):
        geographic = options.geographic
        return source if geographic is None else source._replace(geographic=geographic)
    if isinstance(source, Map) and (options.where or options.dissolve):
        source = _part_of(source, options)
    with _naming(source):
        found = _layer(source, options)
        if isinstance(source, Map) and len(keys := source.labelled(feature)) == 1:
            feature = feature if feature in source else keys[0]
        outline = _outline_of(found, feature, options)
    if isinstance(source, Map):
        earlier = source.provenance.of_region(source.names[0] if feature is None else feature)
        return outline._replace(provenance=earlier.followed_by(outline.provenance))
    return outline


def as_area(source: Any, *, strict: bool = False) -> Area:
    """The area of one polygon, whose coordinates are taken as they are."""
    return as_outline(source, MapOptions(strict=strict, geographic=False)).area


def is_path(source: Any) -> bool:
    """Is this the name of a file, and neither WKT nor another object?"""
    if isinstance(source, str):
        start = WKT_START.match(source.strip())
        # A file may be called "polygon (1).wkt".
        return not start or not ("," in source or source.strip().upper().endswith((")", "EMPTY")))
    return isinstance(source, PathLike)


def _naming(source: Any) -> AbstractContextManager[None]:
    return reading(source) if is_path(source) else nullcontext()


def _layer(source: Any, options: MapOptions) -> Layer:
    """The features that are asked for."""
    if is_path(source):
        return _read_layer(source, options)
    if isinstance(source, Map):
        return Layer(layer_of(dict(source), options.layer).features, source.geographic)
    return options.choose(layer_of(source, options.layer))


def _read_layer(path: FilePath, options: MapOptions) -> Layer:
    wanted = Wanted(options.layer, options.encoding, options.name_field, list(options.where or ()))
    return options.choose(read_layer(path, wanted))


def _part_of(regions: Map, options: MapOptions) -> Map:
    """``where`` and ``dissolve`` for a map that was read before. Its names stay, if they can."""
    known = regions.provenance
    records = known.records or [(None, {})] * len(regions)
    features = [
        Feature(shape, f"region {shown(name)}", {"name": regions.label(name), **record}, name)
        for (name, shape), (_, record) in zip(regions.items(), records, strict=True)
    ]
    if options.dissolve:
        # A row's number is no name, and would keep apart the parts that share an id.
        features = [
            f._replace(properties=record, key=key)
            if f.key == n and str(n) not in known.labels
            else f
            for n, (f, (key, record)) in enumerate(zip(features, records, strict=True))
        ]
        layer = options.choose(Layer(features, regions.geographic))
        merged = _map_of(layer, MapOptions(options.name_field))
        merged.provenance = replace(merged.provenance, crs=known.crs, west=known.west)
        return merged
    kept = selected(features, options.where or {})
    part = Map([(regions.names[n], regions.areas[n]) for n in kept], geographic=regions.geographic)
    labels = {name: text for name, text in known.labels.items() if name in part}
    part.provenance = replace(known, labels=labels, records=[records[n] for n in kept])
    return part


def _map_of(layer: Layer, options: MapOptions) -> Map:
    features, given = zip(*layer.polygons(), strict=True)
    names, labels = naming_of(features, options.name_field, strict=options.strict)
    declared = layer.geographic if options.geographic is None else bool(options.geographic)
    shapes, declared, west = placed(names, given, declared)
    regions = mended_map(
        names, shapes, options.mending(), labels, partial(parting_advice, features)
    )
    regions.geographic = looks_geographic(regions.areas) if declared is None else declared
    records = [(feature.key, feature.properties) for feature in features]
    regions.provenance = Provenance(layer.crs, west, labels, regions.mending, records)
    return regions


def _outline_of(layer: Layer, feature: Hashable, options: MapOptions) -> Outline:
    geometries = [member.geometry for member in layer.features]
    if feature is None and is_ring_list(geometries) and layer.features[0].key is None:
        layer = replace(layer, features=[Feature(geometries, "the polygon")])
    features, given = zip(*layer.polygons(), strict=True)
    is_alone = feature is None and len(features) == 1
    picked = 0 if is_alone else pick_feature(features, feature, options.name_field)
    if options.snap is not None or options.overlaps is not None:
        regions = _map_of(layer, options)
        provenance = regions.provenance.of_region(regions.names[picked])
        return Outline(regions.areas[picked], regions.geographic, provenance)
    name = "polygon" if is_alone else feature
    declared = layer.geographic if options.geographic is None else bool(options.geographic)
    (shape,), declared, west = placed([name], [given[picked]], declared)
    with nullcontext() if is_alone else blaming(f"polygon {shown(feature)}"):
        area, mending = mended_area(name, shape, strict=options.strict)
    if declared is None:
        # A state with straight borders shows what it is only beside its neighbours.
        valid = [area]
        for other in (*given[:picked], *given[picked + 1 :]):
            with suppress(InputError):
                valid.append(Area(other))
        declared = looks_geographic(valid)
    return Outline(area, declared, Provenance(layer.crs, west, mending=mending))
