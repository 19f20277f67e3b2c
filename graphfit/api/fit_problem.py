"""From the arguments of ``fit_map`` to the problem that they state."""

from collections.abc import Hashable, Mapping
from contextlib import nullcontext
from os import PathLike
from typing import Any, NamedTuple

from graphfit.errors import InputError, blaming
from graphfit.geometry.areas import Area
from graphfit.geometry.maps.antimeridian import turned, turned_point
from graphfit.geometry.maps.map import Map
from graphfit.geometry.predicates import Point
from graphfit.io.graph_on_map.dual import Placed, placed_dual
from graphfit.io.maps import MapOptions, as_area, as_map, is_path
from graphfit.io.text.files import encodings_for, path_or_none
from graphfit.io.text.messages import held_notes
from graphfit.models.encoding import keys_by_written_key
from graphfit.models.label_fields import relabelled
from graphfit.models.network import Network
from graphfit.models.problems.fitting import FitProblem, as_point


class ParsedInput(NamedTuple):
    """A problem, notes on how the arguments were taken, and what else the graph came with."""

    problem: FitProblem
    notes: list[str]
    network: Network


def build_fit_problem(
    regions: Map,
    graph: Any,
    pins: Mapping[Any, Any] | bool | None,
    within: Mapping[Any, Any] | None,
    *,
    strict: bool = False,
    partial: bool = False,
    encoding: str | None = None,
    label_field: str | None = None,
) -> ParsedInput:
    """Read the graph, put it on the map, and bring pins and areas to the map's longitudes."""
    if not (pins is None or isinstance(pins, bool) or hasattr(pins, "items")):
        raise InputError(f"pins must be True, or a point for each of some nodes, not {pins!r:.60}")
    if not (within is None or hasattr(within, "items")):
        raise InputError(f"within must be a polygon for each of some nodes, not {within!r:.60}")
    keys_by_written_key(regions, "region")
    (data, region_of, network), notes, typed = _placed(
        regions, graph, encoding, partial=partial, pinned=pins is True
    )
    areas = {}
    for node, polygon in (within or {}).items():
        with blaming(f"the area for node {node!r}"):
            areas[node] = as_area(polygon, strict=strict)
    points: dict[Hashable, Point] = {}
    if pins is not None and not isinstance(pins, bool):
        points = {n: as_point(pin, f"the pin of node {n!r}") for n, pin in pins.items()}
    if (west := regions.provenance.west) is not None:
        areas = {node: Area(turned(area.shape, west)) for node, area in areas.items()}
        points = {n: turned_point(point, west) for n, point in points.items()}
    if pins is True:
        points = dict(network.positions)
    if graph is None and partial:
        areas = _largest_parts(regions, points) | areas
    problem = FitProblem(regions, data, region_of, points, areas, partial=partial)
    if label_field is not None:
        problem = relabelled(problem, network, label_field, typed)
    return ParsedInput(problem, notes, network)


def fitting_problem(
    map: Any,
    graph: Any,
    pins: Mapping[Any, Any] | None = None,
    within: Mapping[Any, Any] | None = None,
    encoding: str | None = None,
) -> FitProblem:
    """The problem alone, with the map read as it is by default."""
    of_map, of_graph = encodings_for(encoding, map if is_path(map) else None, path_or_none(graph))
    regions = as_map(map, MapOptions(encoding=of_map))
    return build_fit_problem(regions, graph, pins, within, encoding=of_graph).problem


def _placed(
    regions: Map, graph: Any, encoding: str | None, *, partial: bool, pinned: bool
) -> tuple[Placed, list[str], Mapping[Hashable, Mapping[Any, Any]]]:
    """With the notes, and the nodes' attributes as they were given."""
    if graph is None:
        with held_notes() as notes:
            return placed_dual(regions, partial=partial), notes, {}
    # These import NetworkX, which takes longer than fitting a small map.
    from graphfit.io.graph_on_map.placing import placed_on
    from graphfit.io.graph_on_map.region_keys import with_islands
    from graphfit.io.graphs import as_graph

    is_file = isinstance(graph, str | PathLike)
    given = as_graph(graph, oriented=True, encoding=encoding)
    with held_notes() as notes, blaming(graph) if is_file else nullcontext():
        whole = with_islands(regions, given)
        return placed_on(regions, whole, partial=partial, pinned=pinned), notes, whole.nodes


def _largest_parts(regions: Map, pins: Mapping[Hashable, Point]) -> dict[Hashable, Area]:
    """The dual's vertices stay in the largest parts. The problem says so, as its bound needs it."""
    ends = dict.fromkeys(end for border in regions.minor_borders() for end in border)
    parts = {
        name: regions.areas[regions.number(name)].polygons for name in ends if name not in pins
    }
    return {name: Area(polygons[0]) for name, polygons in parts.items() if len(polygons) > 1}
