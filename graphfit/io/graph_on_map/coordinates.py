"""The coordinates that nodes come with, in the map's own system."""

import math
from collections.abc import Hashable, Mapping
from importlib import import_module
from typing import Any

import networkx as nx

from graphfit.errors import InputError
from graphfit.geometry.maps.geographic import in_degrees
from graphfit.geometry.maps.map import Map
from graphfit.io.readers.graphs.tables.lines import CRS
from graphfit.io.readers.maps.crs import crs_text, declared_geographic
from graphfit.io.text.messages import listed, note, shown
from graphfit.io.text.values import LATITUDES, LONGITUDES, folded, plain_number

Spot = tuple[float, float]

_WGS84 = "EPSG:4326"


def given_positions(regions: Map, graph: "nx.Graph[Any]") -> dict[Hashable, Spot]:
    """Longitude and latitude count before ``x`` and ``y``, unless they cannot be put on the map."""
    plain, degrees, faulty = dict[Hashable, Spot](), dict[Hashable, Spot](), []
    for node, attributes in graph.nodes.items():
        values = {folded(name): value for name, value in attributes.items()}
        for found, spellings in ((plain, (("x",), ("y",))), (degrees, (LONGITUDES, LATITUDES))):
            given = [next((values[n] for n in names if n in values), None) for names in spellings]
            x, y = map(_number, given)
            if x is not None and y is not None:
                found[node] = x, y
            elif given != [None, None] and found is degrees:
                faulty.append(node)
    if faulty := [node for node in faulty if node not in plain]:
        note(
            "nodes whose longitude and latitude are not both numbers have no position: "
            f"{listed(faulty)}"
        )
    crs = regions.provenance.crs
    is_degrees = declared_geographic(crs) or in_degrees(*regions.bounds()) or regions.geographic
    own, wanted = crs_text(graph.graph.get(CRS)), crs or (_WGS84 if is_degrees else None)
    if (
        own
        and wanted
        and own.upper() != wanted.upper()
        and not (is_degrees and declared_geographic(own))
    ):
        plain = _projected(plain, wanted, own)
    if crs and not regions.geographic and not declared_geographic(crs):
        return _projected({n: p for n, p in degrees.items() if n not in plain}, crs) | plain
    positions = plain | degrees if is_degrees else degrees | plain
    west = regions.provenance.west
    if west is None and regions.geographic and regions.bounds()[2] <= 180:
        # Some tables count longitudes from 0 to 360.
        return {
            n: (x - 360 * (n in degrees and 180 < x <= 360), y) for n, (x, y) in positions.items()
        }
    if west is None:
        return positions
    # The degree of slack keeps a point just outside the map's western end beside it.
    return {n: (x - 360 * ((x - west + 1) // 360), y) for n, (x, y) in positions.items()}


def _number(value: Any) -> float | None:
    try:
        number = float(plain_number(value) or "nan" if isinstance(value, str) else value)
    except (TypeError, ValueError, OverflowError):
        return None
    return number if math.isfinite(number) else None


def _projected(
    points: Mapping[Hashable, Spot], crs: str, own: str | None = None
) -> dict[Hashable, Spot]:
    """From the system that the graph declares as its ``own``, or else from degrees."""
    if not points:
        return {}
    given = (
        "a coordinate system other than the map's"
        if own
        else "longitude and latitude, and the map is projected"
    )
    try:
        pyproj = import_module("pyproj")
    except ImportError:
        raise InputError(
            f"the nodes have {given}; that needs the extra gis, and pip install pyproj provides it"
        ) from None
    try:
        transformer = pyproj.Transformer.from_crs(own or _WGS84, crs, always_xy=True)
    except pyproj.exceptions.ProjError as error:
        raise InputError(
            f"{'x and y' if own else 'longitude and latitude'} cannot be put on this map: {error}"
        ) from None
    taken = (
        f"x and y are in {shown(own)}, and were"
        if own
        else "longitude and latitude were taken as WGS 84, and"
    )
    note(f"{taken} projected onto the map")
    return dict(zip(points, transformer.itransform(points.values()), strict=True))
