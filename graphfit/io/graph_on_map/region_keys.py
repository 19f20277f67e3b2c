"""Nodes that stand for regions: by a name, by a property such as a code, or by a row number."""

from collections.abc import Hashable, Iterator
from contextlib import suppress
from typing import Any

import networkx as nx

from graphfit.geometry.maps.map import Map
from graphfit.geometry.maps.provenance import name_key
from graphfit.io.readers.graphs.matrices.weights import ID_FIELD, MAY_OMIT, OBSERVATIONS
from graphfit.io.text.messages import note, shown
from graphfit.io.text.values import folded

Numbers = dict[Hashable, int]


def name_of(regions: Map, node: Hashable, attributes: dict[str, Any]) -> Hashable:
    """The key or label of a node that is also a region's, or None."""
    guesses = (guess for guess in (node, attributes.get("label")) if guess is not None)
    return next((g for g in guesses if g in regions or regions.labelled(g)), None)


def matched_by_code(regions: Map, graph: "nx.Graph[Any]") -> Numbers | None:
    """Each node's region, if some column of the map has all the nodes' keys."""
    if (matched := _best_column(regions, graph)) is None:
        return None
    source, _, numbers = matched
    if any(_code(regions.names[row]) != _code(node) for node, row in numbers.items()):
        note(f"the nodes were matched to regions by {source}")
    return numbers


def _best_column(regions: Map, graph: "nx.Graph[Any]") -> tuple[str, list[Any], Numbers] | None:
    """The column that weights name, or else the one that makes the most edges join neighbours."""
    columns = dict(_columns(regions, graph))
    fits: dict[str, Numbers] = {}
    for source, values in columns.items():
        number = {_code(value): row for row, value in enumerate(values) if value is not None}
        if len(number) == sum(value is not None for value in values):
            with suppress(KeyError):
                fits[source] = {node: number[_code(node)] for node in graph}
    if not fits:
        return None
    wanted = folded(f"the property {shown(graph.graph.get(ID_FIELD))}")

    def merit(source: str) -> tuple[bool, int]:
        pairs = ((fits[source][u], fits[source][v]) for u, v in graph.edges())
        return folded(source) == wanted, sum(pair in regions.doors for pair in pairs)

    best = max(fits, key=merit)
    return best, columns[best], fits[best]


def _columns(regions: Map, graph: "nx.Graph[Any]") -> Iterator[tuple[str, list[Any]]]:
    records = regions.provenance.records
    if ID_FIELD in graph.graph:
        yield "their names", regions.names
    yield "the features' ids", [key for key, _ in records]
    for field in dict.fromkeys(field for _, properties in records for field in properties):
        yield f"the property {shown(field)}", [properties.get(field) for _, properties in records]
    is_whole = graph.graph.get(OBSERVATIONS, len(graph)) == len(regions)
    if ID_FIELD in graph.graph and (is_whole or MAY_OMIT in graph.graph):
        for first in (0, 1):
            yield f"their order, from {first}", list(range(first, first + len(regions)))


def _code(value: Any) -> str:
    """Tables lose the zeros before a code such as 01001, and write 7 as 7.0."""
    text = name_key(value).strip()
    digits = text.removesuffix(".0")
    return digits.lstrip("0") or "0" if digits.isdecimal() else text


def with_islands(regions: Map, graph: "nx.Graph[Any]") -> "nx.Graph[Any]":
    """A GWT file has no line for an island, so its islands are the regions that it never names."""
    if graph.graph.get(OBSERVATIONS) != len(regions):
        return graph
    if (matched := _best_column(regions, graph)) is None:
        return graph
    _, values, numbers = matched
    whole, named = graph.copy(), set(numbers.values())
    whole.add_nodes_from(
        str(v) for row, v in enumerate(values) if row not in named and v is not None
    )
    return whole
