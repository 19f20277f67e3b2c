"""A graph as a fitting takes it: a region for each node, and one line for each pair of nodes."""

import re
from collections.abc import Hashable, Mapping
from typing import Any

import networkx as nx

from graphfit.errors import InputError
from graphfit.geometry.maps.geographic import in_degrees
from graphfit.geometry.maps.map import Map
from graphfit.geometry.predicates import Point, place
from graphfit.io.graph_on_map.coordinates import Spot, given_positions
from graphfit.io.graph_on_map.courses import note_courses, with_ends_placed
from graphfit.io.graph_on_map.dual import PARTIAL, Placed, properties_for
from graphfit.io.graph_on_map.locating import Locator, just_inside
from graphfit.io.graph_on_map.region_keys import Numbers, matched_by_code, name_of
from graphfit.io.readers.graphs.matrices.weights import ID_FIELD
from graphfit.io.readers.maps.properties import property_in
from graphfit.io.text.messages import listed, note
from graphfit.io.text.values import find_field
from graphfit.models.graph import GraphData
from graphfit.models.network import Arc, Network, plain_table
from graphfit.models.problems.fitting import region_number
from graphfit.models.wording import counted

PIN = "--pin (pins=True in Python)"

_NAME_FIELDS = ("name", "stop name", "station name", "node name")
# Readers know airports and countries by their codes, and among so many nodes names would not fit.
_CODE, _CROWD = re.compile("[A-Z]{2,4}"), 50


def placed_on(regions: Map, graph: "nx.Graph[Any]", *, partial: bool, pinned: bool) -> Placed:
    """Put a graph on a map, with a note for all that is left out, merged or moved."""
    given, locator = given_positions(regions, graph), Locator(regions)
    region_of, representatives = _regions(regions, graph, given, locator)
    is_lacking = not given and (pinned or len(region_of) < len(graph))
    if is_lacking and (by_edges := with_ends_placed(graph)) is not None:
        note("the nodes have no coordinates, and took those at the ends of their edges")
        graph, given = by_edges, given_positions(regions, by_edges)
        region_of, representatives = _regions(regions, graph, given, locator)
    note_courses(graph)
    if far := [node for node in given if node not in region_of]:
        _require_near(regions, far, given, partial=partial and bool(region_of))
        _note_left_out(graph, far, "far outside the map")
    if unknown := [node for node in graph if node not in region_of and node not in given]:
        may_go = any(node in region_of for node in given)
        if not (partial and may_go):
            raise InputError(
                f"node {unknown[0]!r} has no attribute 'region', and no region has its name; give "
                "it a region, or numbers as x and y or as lon and lat"
                + f"; {PARTIAL} leaves such nodes out"
                * may_go
            )
        _note_left_out(graph, unknown, "with neither a region nor coordinates")
    nodes = tuple(node for node in graph if node in region_of)
    given = {node: given[node] for node in nodes if node in given}
    positions = _inside(regions, region_of, given, locator, pinned=pinned)
    arcs = _arcs(graph, region_of, partial=partial)
    lines: dict[frozenset[Hashable], tuple[Hashable, Hashable]] = {}
    for u, v, _ in arcs:
        lines.setdefault(frozenset((u, v)), (u, v))
    if repeats := len(arcs) - len(lines):
        note(f"parallel and opposite edges share one line, which merges {counted(repeats, 'edge')}")

    labels = _names(graph) | GraphData.of(graph).labels
    labels = {node: labels[node] for node in nodes if node in labels}
    rows = []
    for node in nodes:
        name, own, row = regions.names[region_of[node]], graph.nodes[node], {}
        if node in representatives:
            # A row's number says less than the id that the user gave.
            is_numbered = isinstance(name, int) and name == region_of[node]
            if str(name) != str(node) and not (is_numbered and regions.label(name) == str(name)):
                labels.setdefault(node, regions.label(name))
            row = properties_for(regions, region_of[node], node, labels.get(node))
        rows.append(row | {k: v for k, v in own.items() if k not in ("region", "label")})
    network = Network(
        dict(zip(nodes, plain_table(rows, note), strict=True)),
        arcs if graph.is_directed() or any(arc.attributes for arc in arcs) else (),
        graph.is_directed(),
        positions,
    )
    data = GraphData(nodes, tuple(lines.values()), False, labels)
    return Placed(data, {node: region_of[node] for node in nodes}, network)


def _names(graph: "nx.Graph[Any]") -> dict[Hashable, str]:
    """The attribute ``name``, unless the keys are codes such as ATL in a crowd."""
    linked = [str(node) for node, degree in graph.degree() if degree]
    if len(linked) > _CROWD and 2 * sum(map(bool, map(_CODE.fullmatch, linked))) > len(linked):
        return {}
    fields = dict.fromkeys(field for row in graph.nodes.values() for field in row)
    field = next((f for name in _NAME_FIELDS if (f := find_field(fields, name))), "name")
    names = ((node, row.get(field)) for node, row in graph.nodes.items())
    return {node: name for node, name in names if isinstance(name, str) and name.strip()}


def _regions(
    regions: Map, graph: "nx.Graph[Any]", given: Mapping[Hashable, Spot], locator: Locator
) -> tuple[Numbers, set[Hashable]]:
    """The regions of the nodes that have one, and the nodes that stand for their region."""
    stated = {n: a["region"] for n, a in graph.nodes.items() if a.get("region") is not None}
    names = {n: name_of(regions, n, a) for n, a in graph.nodes.items() if n not in stated}
    located = locator.regions_of({node: given[node] for node in names if node in given})
    all_named = None not in names.values()
    # Numbers name regions by chance, and a diagram's coordinates are not the map's.
    by_chance = len(located) == len(names) and all(str(node).isdecimal() for node in names)
    may_be_codes = len(names) == len(graph) and not located
    may_be_codes &= ID_FIELD in graph.graph or not all_named
    if may_be_codes and (coded := matched_by_code(regions, graph)):
        return coded, set(coded)
    if by_chance or not all_named:
        names = {node: name for node, name in names.items() if node not in given}
    names = {node: name for node, name in names.items() if name is not None}
    numbers = {n: region_number(regions, n, name) for n, name in (stated | names).items()}
    return located | numbers, {*names, *(n for n, name in stated.items() if n == name)}


def _require_near(
    regions: Map, far: list[Hashable], given: Mapping[Hashable, Spot], *, partial: bool
) -> None:
    x0, y0, x1, y1 = regions.bounds()
    if len(far) == len(given) and not partial:
        advice = f"so does every node with coordinates, and the map runs from {place((x0, y0))} "
        advice += f"to {place((x1, y1))}"
        if in_degrees(*given[far[0]], *given[far[0]]) and not in_degrees(x0, y0, x1, y1):
            advice += "; columns named lon and lat are projected, if the map declares its system"
    else:
        advice = f"so do {listed(far[1:])}; " * (len(far) > 1) + f"{PARTIAL} leaves such nodes out"
    if not partial:
        where = place(given[far[0]])
        raise InputError(f"node {far[0]!r} at {where} lies far outside the map; {advice}")


def _note_left_out(graph: "nx.Graph[Any]", nodes: list[Hashable], reason: str) -> None:
    lost = graph.number_of_edges() - graph.subgraph(set(graph) - set(nodes)).number_of_edges()
    note(
        f"left out {counted(len(nodes), 'node')} {reason}, with {counted(lost, 'edge')}: "
        f"{listed(nodes)}"
    )


def _inside(
    regions: Map,
    region_of: Numbers,
    given: Mapping[Hashable, Spot],
    locator: Locator,
    *,
    pinned: bool,
) -> dict[Hashable, Point]:
    """The given positions, made distinct and strictly inside. Those far from their region go."""
    positions: dict[Hashable, Point] = {}
    taken: set[Spot] = set()
    moved_in, moved_aside = list[Hashable](), list[Hashable]()
    for node, point in given.items():
        area, spot = regions.areas[region_of[node]], None
        if locator.is_beside(region_of[node], point):
            holds = area.holds(point)
            spot = point if holds and point not in taken else just_inside(area, point, taken)
            if spot != point:
                (moved_aside if holds else moved_in).append(node)
        if spot:
            positions[node] = spot
            taken.add(spot)
        elif pinned:
            raise InputError(
                f"node {node!r} cannot be pinned at {place(point)}, which is not inside its region "
                f"{regions.names[region_of[node]]!r}"
            )
    if moved_in:
        note(
            f"{counted(len(moved_in), 'node lies', 'nodes lie')} on a border or just outside, and "
            f"went to the nearest place inside a region: {listed(moved_in)}"
        )
    if moved_aside and pinned:
        note(f"nodes at the same point as another were moved a little aside: {listed(moved_aside)}")
    if given and not pinned:
        advice = f"; keep them there with {PIN}" if len(positions) == len(given) else ""
        note(f"nodes are moved from their coordinates as the fitting needs{advice}")
    if pinned and len(given) < len(region_of):
        free = [node for node in region_of if node not in given]
        note(f"nodes without coordinates are not pinned: {listed(free)}")
    return positions


def _arcs(graph: "nx.Graph[Any]", region_of: Numbers, *, partial: bool) -> list[Arc]:
    edges, islands = [], []
    for u, v, attributes in graph.edges(data=True):
        if u == v and str(property_in(attributes, "weight")) in ("0", "0.0", "0,0"):
            islands.append(u)
        elif u == v and not partial:
            raise InputError(
                f"node {u!r} has a self-loop, which a fitting cannot draw; "
                f"{PARTIAL} draws it unfitted"
            )
        elif u in region_of and v in region_of:
            edges.append((u, v, attributes))
    if islands:
        note(f"a self-loop of weight 0 marks an island, and is no edge: {listed(islands)}")
    table = plain_table([attributes for _, _, attributes in edges], note)
    return [Arc(u, v, row) for (u, v, _), row in zip(edges, table, strict=True)]
