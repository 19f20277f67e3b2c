"""What a graph on a map has besides its structure: attributes, directions and given positions."""

import math
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from numbers import Integral, Real
from typing import Any, NamedTuple

from graphfit.errors import InputError
from graphfit.geometry.predicates import Point
from graphfit.models.encoding import (
    Json,
    key_from_json,
    key_to_json,
    keys_by_written_key,
    point_from_json,
    point_to_json,
)
from graphfit.models.graph import GraphData
from graphfit.models.numerals import is_missing, numbers_of
from graphfit.models.wording import counted


class Arc(NamedTuple):
    """An edge as it was given. Several may share one line of the drawing."""

    source: Hashable
    target: Hashable
    attributes: Json


@dataclass(frozen=True)
class Network:
    """What a graph on a map came with besides its structure. No verdict depends on it.

    Attributes
    ----------
    nodes
        Each node's attributes.
    arcs
        Each edge as it was given: ``source``, ``target`` and ``attributes``. Empty if the edges
        have neither attributes nor a direction.
    directed
        Whether the arcs have a direction.
    positions
        Where nodes with coordinates lie, in the map's own coordinates.

    Examples
    --------
    >>> import graphfit, networkx
    >>> trips = networkx.DiGraph([("hub", "top", {"trips": 3})])
    >>> graphfit.fit_map(graphfit.wheel_map(), trips).network.arcs
    [Arc(source='hub', target='top', attributes={'trips': 3})]
    """

    nodes: Mapping[Hashable, Json] = field(default_factory=dict)
    arcs: Sequence[Arc] = ()
    directed: bool = False
    positions: Mapping[Hashable, Point] = field(default_factory=dict)

    def arcs_by_line(self) -> dict[frozenset[Hashable], list[Arc]]:
        """The arcs between each pair of nodes."""
        lines: dict[frozenset[Hashable], list[Arc]] = {}
        for arc in self.arcs:
            lines.setdefault(frozenset(arc[:2]), []).append(arc)
        return lines

    def details(self) -> Json:
        """The member for a result's ``details``. A plain graph has none."""
        members = {
            "directed": self.directed,
            "nodes": [[key_to_json(node), values] for node, values in self.nodes.items() if values],
            "edges": [[key_to_json(u), key_to_json(v), values] for u, v, values in self.arcs],
            "positions": [[key_to_json(n), point_to_json(p)] for n, p in self.positions.items()],
        }
        return {"network": members} if any(members.values()) else {}

    @classmethod
    def from_details(cls, details: Json, nodes: Sequence[Hashable]) -> "Network":
        """The inverse of ``details``, for a graph with these nodes."""
        if "network" not in details:
            return cls()
        data, own = details["network"], keys_by_written_key(nodes, "node")
        try:
            return cls(
                {own[key_from_json(node)]: dict(values) for node, values in data["nodes"]},
                [
                    Arc(own[key_from_json(u)], own[key_from_json(v)], dict(values))
                    for u, v, values in data["edges"]
                ],
                bool(data["directed"]),
                {own[key_from_json(node)]: point_from_json(p) for node, p in data["positions"]},
            )
        except (LookupError, TypeError, ValueError):
            raise InputError("the detail 'network' is damaged") from None


def unfitted_in(details: Json, graph: GraphData) -> list[frozenset[Hashable]]:
    """The ends of each edge that a result lists as unfitted."""
    return graph.pairs_for(details.get("unfitted_edges", []))


def plain_table(
    rows: Sequence[Mapping[Any, Any]], note: Callable[[str], None] | None = None
) -> list[Json]:
    """Attributes in JSON types, without missing values. A column of numerals becomes numbers."""
    table = [
        {str(name): plain for name, value in row.items() if (plain := _plain(value)) is not None}
        for row in rows
    ]
    for name in dict.fromkeys(name for row in table for name in row):
        filled = [row for row in table if name in row]
        written = [row for row in filled if isinstance(row[name], str)]
        if sum(type(row[name]) in (int, float) for row in filled) + len(written) < len(filled):
            continue
        texts = {row[name] for row in written}
        numbers = numbers_of([text for text in texts if not is_missing(text)])
        # Among texts, NA is Namibia.
        if numbers is None or (not numbers and len(written) == len(filled)):
            continue
        gaps = []
        for row in written:
            if row[name] in numbers:
                row[name] = numbers[row[name]]
            elif text := row.pop(name).strip():
                gaps.append(text)
        if gaps and note:
            note(f"{name!r} is missing in {counted(len(gaps), 'row')}, written as {gaps[0]!r}")
    return table


def _plain(value: Any, depth: int = 8) -> Any:
    value = value.tolist() if hasattr(value, "tolist") else value
    if value is None or isinstance(value, str | bool):
        return value
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, Real):
        return float(value) if math.isfinite(value) else None
    if depth and isinstance(value, list | tuple):
        return [_plain(item, depth - 1) for item in value]
    if depth and isinstance(value, Mapping):
        return {str(name): _plain(item, depth - 1) for name, item in value.items()}
    return None if type(value).__name__ in ("NAType", "NaTType") else str(value)
