"""The problem of fitting a graph on a map."""

import math
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from numbers import Rational, Real
from typing import Any, ClassVar, Protocol

from graphfit.errors import InputError
from graphfit.geometry.areas import Area
from graphfit.geometry.maps.doors import DoorPiece
from graphfit.geometry.maps.map import Map
from graphfit.geometry.predicates import Number, Point, place, plainest
from graphfit.models.encoding import (
    Json,
    key_from_json,
    key_to_json,
    keys_by_written_key,
    point_from_json,
    point_to_json,
)
from graphfit.models.graph import GraphData
from graphfit.models.problems.problem import Displayed
from graphfit.models.wording import listed


class Blaming(Protocol):
    """What a result says of the regions at fault."""

    @property
    def conflict(self) -> list[Hashable]: ...

    @property
    def details(self) -> Json: ...


@dataclass(frozen=True)
class FitProblem(Displayed):
    """Draw ``graph`` so that each vertex is inside its region and each edge uses its own door.

    Attributes
    ----------
    map, graph
        The regions, after any mending or resizing, and what is to be drawn on them.
    region_of
        Each node's region, as a number of the map.
    pins
        Nodes that must lie at a given point.
    within
        Nodes that must lie strictly inside a given area, as well as inside their region.
    bends
        Whether edges between clusters may bend. Their bends are then the objective.
    balance
        Whether L-shapes are to be cut with the least imbalance, which is then the objective.
    partial
        Whether edges may be left unfitted. Their number is then the objective.
    original
        If ``map`` is the outcome of resizing, the map as it was before.
    margin, given_within
        If ``within`` holds the areas that a margin leaves: that margin, and the areas without it.
        They only tell how ``within`` came about, and no verdict depends on them.

    Examples
    --------
    >>> from graphfit import fit_map, wheel_map
    >>> problem = fit_map(wheel_map()).problem
    >>> problem.region_name("hub"), len(problem.graph.edges), problem.is_clustered
    ('hub', 8, False)
    """

    task: ClassVar[str] = "fitting"

    map: Map
    graph: GraphData
    region_of: dict[Hashable, int] = field(repr=False)
    pins: dict[Hashable, Point] = field(default_factory=dict)
    within: dict[Hashable, Area] = field(default_factory=dict)
    bends: bool = False
    balance: bool = False
    partial: bool = False
    original: Map | None = field(default=None, repr=False)
    margin: float = 0.0
    given_within: dict[Hashable, Area] = field(default_factory=dict, repr=False)

    def __post_init__(self) -> None:
        if self.partial and self.balance:
            raise InputError("a partial fitting cannot be balanced; ask for one or the other")
        for node in (*self.pins, *self.within):
            if node not in self.region_of:
                raise InputError(f"cannot place node {node!r}: the graph has no such node")
        for node, point in self.pins.items():
            if not self.area_of(node).holds(point):
                raise InputError(
                    f"node {node!r} is pinned at {place(point)}, which is not strictly inside "
                    f"its region {self.region_name(node)!r}"
                )
            if node in self.within and not self.within[node].holds(point):
                raise InputError(
                    f"node {node!r} is pinned at {place(point)}, outside the area it is confined to"
                )
        # The nodes of a cluster may all have one area.
        for node in {(self.region_of[n], id(area)): n for n, area in self.within.items()}.values():
            if not self.within[node].shape.relate_pattern(self.area_of(node).shape, "T********"):
                raise InputError(
                    f"node {node!r} is confined to an area that lies outside its region "
                    f"{self.region_name(node)!r}"
                )

    @classmethod
    def of_dual(cls, regions: Map, within: Mapping[Any, Area] | None = None) -> "FitProblem":
        """The problem of fitting a map's own dual."""
        region_of = {name: number for number, name in enumerate(regions)}
        graph = GraphData(tuple(regions), tuple(regions.major_borders()))
        return cls(regions, graph, region_of, within=dict(within or {}))

    @property
    def regions(self) -> Map:
        """Another name for ``map``."""
        return self.map

    @property
    def fences(self) -> dict[Hashable, Area]:
        """The areas that nodes are confined to, apart from any margin."""
        return self.given_within if self.margin else self.within

    @property
    def is_clustered(self) -> bool:
        """Does some region hold more than one vertex?"""
        return len(set(self.region_of.values())) < len(self.region_of)

    @property
    def is_convex(self) -> bool:
        """Is every region and area convex that holds a vertex?"""
        areas = [*map(self.area_of, self.graph.nodes), *self.within.values()]
        return all(area.is_convex for area in areas)

    def area_of(self, node: Hashable) -> Area:
        """The region of a node."""
        return self.map.areas[self.region_of[node]]

    def region_name(self, node: Hashable) -> Hashable:
        """The name of a node's region."""
        return self.map.names[self.region_of[node]]

    def region_for(self, entry: Any) -> int:
        """The number of the region that a certificate or a detail names."""
        key = key_from_json(entry)
        return self.map.number(keys_by_written_key(self.map, "region").get(key, key))

    def door(self, source: Hashable, target: Hashable) -> list[DoorPiece]:
        """The border between two nodes' regions, directed with that of ``source`` on its left."""
        return self.map.doors.get((self.region_of[source], self.region_of[target]), [])

    @cached_property
    def neighbours(self) -> dict[Hashable, list[Hashable]]:
        """Each node's neighbours, whichever way the edges point."""
        neighbours: dict[Hashable, list[Hashable]] = {node: [] for node in self.graph.nodes}
        for u, v in self.graph.edges:
            neighbours[u].append(v)
            neighbours[v].append(u)
        return neighbours

    def host_parts(self, node: Hashable) -> list[int]:
        """The parts of a node's region that border on the regions of all its neighbours."""
        parts = set(range(len(self.area_of(node).parts)))
        for other in self.neighbours[node]:
            if self.region_of[other] != self.region_of[node]:
                parts &= {piece.left_part for piece in self.door(node, other)}
        return sorted(parts)

    def restricted_to(self, nodes: Iterable[Hashable]) -> "FitProblem":
        """The problem for these nodes alone, and the edges among them."""
        kept = set(nodes)
        graph = replace(
            self.graph,
            nodes=tuple(node for node in self.graph.nodes if node in kept),
            edges=tuple(edge for edge in self.graph.edges if kept.issuperset(edge)),
            labels={node: text for node, text in self.graph.labels.items() if node in kept},
        )
        return FitProblem(
            self.map,
            graph,
            {node: self.region_of[node] for node in graph.nodes},
            {node: point for node, point in self.pins.items() if node in kept},
            {node: area for node, area in self.within.items() if node in kept},
            self.bends,
            self.balance,
            margin=self.margin,
            given_within={node: area for node, area in self.given_within.items() if node in kept},
        )

    def with_edges(self, edges: Iterable[tuple[Hashable, Hashable]]) -> "FitProblem":
        """The problem of fitting all of these edges and no others, with every node."""
        return replace(self, graph=replace(self.graph, edges=tuple(edges)), partial=False)

    def must_be_straight(self, source: Hashable, target: Hashable) -> bool:
        """Is an edge between these nodes fitted only if it has no bend?"""
        return not self.bends or self.region_of[source] == self.region_of[target]

    @property
    def file_version(self) -> int:
        """The first version of the result file that can express this problem."""
        return 3 if self.original else 2 if self.partial else 1

    def regions_at_fault(self, result: Blaming) -> list[int]:
        """The regions of a result's conflict, or else those of its resisting edges."""
        if result.conflict:
            return [self.map.number(name) for name in result.conflict]
        ends = [end for edge in result.details.get("resisting_edges", []) for end in edge]
        return sorted({self.region_of[self.graph.node_for(end)] for end in ends})

    def to_json(self) -> Json:
        """The problem as a result file holds it."""
        regions = [
            {"name": key_to_json(name), "geometry": area.to_json()}
            for name, area in zip(self.map.names, self.map.areas, strict=True)
        ]
        for entry, area in zip(regions, self.original.areas if self.original else (), strict=False):
            entry["original"] = area.to_json()
        graph = self.graph.to_json()
        for node, entry in zip(self.graph.nodes, graph["nodes"], strict=True):
            entry["region"] = key_to_json(self.region_name(node))
            if node in self.pins:
                entry["pin"] = point_to_json(self.pins[node])
            if node in self.within:
                entry["within"] = self.within[node].to_json()
            if node in self.given_within:
                entry["given_within"] = self.given_within[node].to_json()
        options: Json = {"bends": self.bends, "balance": self.balance}
        options |= {"geographic": self.map.geographic}
        options |= {"partial": True} if self.partial else {}
        options |= {"margin": self.margin} if self.margin else {}
        return {**options, "graph": graph, "regions": regions}

    @classmethod
    def from_json(cls, data: Json) -> "FitProblem":
        """The inverse of ``to_json``."""

        def map_in(member: str) -> Map:
            return Map(
                ((key_from_json(r["name"]), Area.from_json(r[member])) for r in data["regions"]),
                geographic=bool(data["geographic"]),
                join_corners=False,  # The verdict is about these very polygons.
            )

        def areas_in(member: str) -> dict[Hashable, Area]:
            return {n: Area.from_json(e[member]) for n, e in entries.items() if member in e}

        regions, graph = map_in("geometry"), GraphData.from_json(data["graph"])
        entries = dict(zip(graph.nodes, data["graph"]["nodes"], strict=True))
        return cls(
            regions,
            graph,
            {n: region_number(regions, n, key_from_json(e["region"])) for n, e in entries.items()},
            {n: point_from_json(e["pin"]) for n, e in entries.items() if "pin" in e},
            areas_in("within"),
            bends=bool(data["bends"]),
            balance=bool(data["balance"]),
            partial=bool(data.get("partial", False)),
            original=map_in("original") if any("original" in r for r in data["regions"]) else None,
            margin=float(data.get("margin", 0)),
            given_within=areas_in("given_within"),
        )


def region_number(regions: Map, node: Hashable, name: Hashable) -> int:
    """The number of the region that a node names, by its key or else by its label."""
    if name in regions:
        return regions.number(name)
    if not (keys := regions.labelled(name)):
        raise InputError(f"node {node!r} is in region {name!r}, which the map does not have")
    if len(keys) > 1:
        raise InputError(
            f"node {node!r} is in region {name!r}, but {len(keys)} regions have that name; use "
            f"one of their keys: {listed([repr(key) for key in keys])}"
        )
    return regions.number(keys[0])


def as_point(pin: Any, what: str) -> Point:
    """Exact coordinates from a pair of numbers or a Shapely point."""
    try:
        geometry = getattr(pin, "__geo_interface__", None)
        x, y = geometry["coordinates"][:2] if geometry else pin
        return _coordinate(x), _coordinate(y)
    except (TypeError, ValueError, LookupError, OverflowError):
        raise InputError(f"{what} must be two finite numbers: {pin!r}") from None


def _coordinate(value: Any) -> Number:
    if not isinstance(value, Real) or not math.isfinite(value):
        raise ValueError(value)
    if isinstance(value, Rational):
        return plainest(Fraction(int(value.numerator), int(value.denominator)))
    return float(value)
