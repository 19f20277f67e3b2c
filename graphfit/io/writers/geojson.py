"""Drawings as GeoJSON, in the input's own coordinates, to lay over it in a GIS."""

import json
import re
from collections.abc import Callable, Hashable, Iterable
from typing import Any, NamedTuple

import shapely

from graphfit.errors import NothingToWriteError
from graphfit.geometry.areas import Shape
from graphfit.geometry.maps.antimeridian import wrapped
from graphfit.geometry.maps.provenance import Provenance
from graphfit.models.drawing import Drawing
from graphfit.models.encoding import Json
from graphfit.models.network import Arc, Network, unfitted_in
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.result import Result

_Key = Callable[[Hashable], Any]


class Row(NamedTuple):
    """A feature to write."""

    shape: Shape
    properties: Json
    key: Any = None


def result_geojson(result: Result) -> str:
    """Edges as lines and nodes as points; without a drawing, the regions at fault."""
    rows = [row for layer in result_layers(result).values() for row in layer]
    return geojson_text(rows, result.provenance.crs, status=result.status)


def geojson_text(rows: Iterable[Row], crs: str | None, **members: Any) -> str:
    """A feature collection. GDAL takes it for longitude and latitude unless it names a system."""
    if crs is not None and not re.search(r"(?i)EPSG\W+(\S*:)?4326$|CRS:?84$", crs):
        name = re.sub(r"(?i)^EPSG:+", "urn:ogc:def:crs:EPSG::", crs)
        members["crs"] = {"type": "name", "properties": {"name": name}}
    features = [
        {"type": "Feature"}
        | ({} if key is None else {"id": key})
        | {"properties": properties, "geometry": shape.__geo_interface__}
        for shape, properties, key in rows
    ]
    return json.dumps({"type": "FeatureCollection", **members, "features": features}) + "\n"


def in_given_coordinates(shape: Shape, provenance: Provenance) -> Shape:
    """A shape of a map that was made whole, back on its two sides of 180 degrees."""
    return shape if provenance.west is None else shapely.orient_polygons(wrapped(shape))


def result_layers(result: Result, key: _Key = str) -> dict[str, list[Row]]:
    """The features of a result, by kind. Keys are written as text: a GIS column has one type."""
    problem, provenance = result.problem, result.provenance
    if result.drawing is not None:
        network = result.network
        layers = {
            "edges": _edges(result, result.drawing, network, key),
            "nodes": _nodes(result, result.drawing, network, key),
        }
    elif isinstance(problem, FitProblem):
        layers = {"regions": _regions_at_fault(result, problem)}
    else:
        raise NothingToWriteError(f"the status is {result.status}, so there is no drawing to write")
    return {
        name: [row._replace(shape=in_given_coordinates(row.shape, provenance)) for row in rows]
        for name, rows in layers.items()
    }


def _edges(result: Result, drawing: Drawing, network: Network, key: _Key) -> list[Row]:
    """A feature for each edge as it was given, so some may share a line."""
    arcs, unfitted = (
        network.arcs_by_line(),
        set(unfitted_in(result.details, result.problem.graph)),
    )
    rows, given = [], []
    for edge in drawing.edges:
        ends = frozenset((edge.source, edge.target))
        points = [(float(x), float(y)) for x, y in edge.points]
        for source, target, attributes in arcs.get(ends, [Arc(edge.source, edge.target, {})]):
            own = {"kind": "edge", "source": key(source), "target": key(target)}
            own |= {"fitted": ends not in unfitted} if "unfitted_edges" in result.details else {}
            rows.append(Row(shapely.LineString(points[:: 1 if source == edge.source else -1]), own))
            given.append(attributes)
    return _with_attributes(rows, given)


def _nodes(result: Result, drawing: Drawing, network: Network, key: _Key) -> list[Row]:
    problem, rows = result.problem, []
    for node, centre in drawing.pos.items():
        properties = {"kind": "node", "name": key(node), "label": problem.graph.label(node)}
        if isinstance(problem, FitProblem):
            properties["region"] = key(problem.region_name(node))
        rows.append(Row(shapely.Point(centre), properties))
    return _with_attributes(rows, [network.nodes.get(node.id, {}) for node in drawing.nodes])


def _with_attributes(rows: list[Row], given: list[Json]) -> list[Row]:
    """An attribute that has the name of one of the rows' own gets an underscore after it."""
    names = dict.fromkeys(name for attributes in given for name in attributes)
    own = {"geometry", *(rows[0].properties if rows else ())}
    columns = {name: name for name in names}
    for name in own.intersection(names):
        while columns[name] in own or columns[name] in names:
            columns[name] += "_"
    return [
        row._replace(properties=row.properties | {columns[k]: v for k, v in attributes.items()})
        for row, attributes in zip(rows, given, strict=True)
    ]


def _regions_at_fault(result: Result, problem: FitProblem) -> list[Row]:
    kind = "conflict" if result.status == "infeasible" else "resisting"
    return [
        Row(problem.map.areas[number].shape, {"kind": kind, "name": str(problem.map.names[number])})
        for number in problem.regions_at_fault(result)
    ]
