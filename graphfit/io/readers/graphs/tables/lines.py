"""A layer of lines as a network: roads, rails or pipes from any file that holds features."""

from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from itertools import pairwise
from typing import Any

import shapely

from graphfit.errors import InputError, blaming
from graphfit.geometry.maps.geographic import in_degrees
from graphfit.io.readers.graphs.draft import Attributes, Draft
from graphfit.io.readers.graphs.tables.headers import END_COLUMNS, PARENT_COLUMNS, end_names
from graphfit.io.readers.graphs.tables.trips import place_key
from graphfit.io.readers.maps.features import Feature, Layer
from graphfit.io.readers.maps.properties import property_in, spoken
from graphfit.io.readers.maps.shapes import corner_array, decoded, kind_of
from graphfit.io.text.limits import require_within
from graphfit.io.text.messages import note
from graphfit.io.text.values import name_from_json
from graphfit.models.wording import counted

CRS = "crs"
"""A graph attribute, as in OSMnx: the coordinate system of the nodes' ``x`` and ``y``."""

_Spot = tuple[float, float]
_NAMED_ENDS = [*(pair for pair in END_COLUMNS if pair not in PARENT_COLUMNS), ("u", "v")]


def lines_draft(layer: Layer) -> Draft:
    """An edge for each line, cut where another ends on one of its corners or branches off.

    Points name the nodes that they lie on. If lines name their ends, they are never cut.
    """
    lines, points, skipped = [], dict[_Spot, Feature](), 0
    for feature in layer.features:
        with blaming(feature.place):
            paths = paths_of(feature.geometry)
        skipped += not paths
        lines += [(feature, path) for path in paths if len(path) > 1]
        points |= {path[0]: feature for path in paths if len(path) == 1}
    if not lines:
        raise InputError(
            "there is no line among these shapes, so this is a map, not a graph; are the arguments "
            "in the right order?"
        )
    if skipped:
        note(f"skipped {counted(skipped, 'feature')} without a line or a point")
    corners = [spot for _, path in lines for spot in path]
    require_within(len(corners), "corners")
    is_degrees = layer.geographic
    if is_degrees is None and layer.crs is None:
        is_degrees = in_degrees(*shapely.multipoints(corners).bounds)
    draft = Draft(attributes={CRS: layer.crs} if layer.crs and not is_degrees else {})
    nodes = _Nodes(draft, ("lon", "lat") if is_degrees else ("x", "y"), points)
    if not _connect_named(nodes, lines):
        junctions = _junctions([path for _, path in lines]) | points.keys()
        for feature, path in lines:
            stops = [i for i, spot in enumerate(path) if spot in junctions]
            for start, end in pairwise(stops):
                ends = nodes.at(path[start]), nodes.at(path[end])
                draft.connect(*ends, _attributes(feature, path[start : end + 1]))
        if len(draft.edges) > len(lines):
            note(f"cut {counted(len(lines), 'line')} at junctions, into {len(draft.edges):,} edges")
    for spot in points:
        nodes.at(spot)
    return draft


class _Nodes:
    def __init__(
        self, draft: Draft, axes: tuple[str, str], points: Mapping[_Spot, Feature]
    ) -> None:
        self.draft, self._axes, self._points = draft, axes, points
        self._keys: dict[_Spot, Hashable] = {}

    def at(self, spot: _Spot, key: Hashable = None) -> Hashable:
        """The node at a place, which is added if it is new."""
        if key is None and spot in self._keys:
            return self._keys[spot]
        own = _filled(self._points[spot].properties) if spot in self._points else {}
        if key is None:
            name = spoken(property_in(own, "name"))
            key = place_key(spot) if name is None or str(name) in self.draft.nodes else str(name)
            own.setdefault("label", "" if name is None else str(name))
        if key not in self.draft.nodes:
            self.draft.mention(key).update(own | dict(zip(self._axes, spot, strict=True)))
        self._keys.setdefault(spot, key)
        return key


def _connect_named(nodes: _Nodes, lines: Sequence[tuple[Feature, list[_Spot]]]) -> bool:
    """Columns such as start and end may be years, so each name must stay at one place."""
    if (names := end_names([str(n) for n in lines[0][0].properties], _NAMED_ENDS)) is None:
        return False
    edges, places = [], dict[Hashable, _Spot]()
    for feature, path in lines:
        values = [property_in(feature.properties, name) for name in names]
        if not all(isinstance(value, str | int) for value in values):
            return False
        u, v = map(name_from_json, values)
        if places.get(u, path[0]) != path[0] or places.get(v, path[-1]) != path[-1]:
            path = path[::-1]  # Undirected edges are stored either way round.
        if (places.setdefault(u, path[0]), places.setdefault(v, path[-1])) != (path[0], path[-1]):
            note(f"{names[0]!r} and {names[1]!r} do not name one place each, so they name no nodes")
            return False
        edges.append((u, v, _attributes(feature, path)))
    for u, v, attributes in edges:
        nodes.draft.connect(nodes.at(places[u], u), nodes.at(places[v], v), attributes)
    return True


def _junctions(paths: Sequence[list[_Spot]]) -> set[_Spot]:
    """The ends of lines, and the corners with more than two ways to go."""
    ways = defaultdict(set)
    for path in paths:
        for a, b in pairwise(path):
            ways[a].add(b)
            ways[b].add(a)
    ends = {spot for path in paths for spot in (path[0], path[-1])}
    return ends | {spot for spot, others in ways.items() if len(others) > 2}


def _filled(properties: Mapping[Any, Any]) -> Attributes:
    return {str(name): value for name, value in properties.items() if value not in (None, "")}


def _attributes(feature: Feature, path: list[_Spot]) -> Attributes:
    course = {"geometry": f"LINESTRING ({', '.join(map(place_key, path))})"} if path[2:] else {}
    return _filled(feature.properties) | course


def paths_of(geometry: Any) -> list[list[_Spot]]:
    """The lines in a geometry of any form, and each of its points as a line of one corner."""
    paths, stack = [], [geometry]
    while stack:
        item = stack.pop()
        item = decoded(item) if isinstance(item, str | bytes) else item
        item = getattr(item, "__geo_interface__", item)
        if (kind := kind_of(item)) == "geometrycollection":
            stack += _listed(item.get("geometries"))[::-1]
        elif kind.removeprefix("multi") in ("point", "linestring") and item.get("coordinates"):
            parts = _listed(item["coordinates"]) if "multi" in kind else [item["coordinates"]]
            for part in filter(None, parts):
                corners = corner_array([part] if "point" in kind else _listed(part)).tolist()
                steps = pairwise([None, *corners])
                paths.append([(b[0], b[1]) for a, b in steps if b and a != b])
    return paths


def _listed(value: Any) -> list[Any]:
    if not isinstance(value, list | tuple):
        raise InputError(f"expected a list in the geometry, not {value!r:.60}")
    return list(value)
