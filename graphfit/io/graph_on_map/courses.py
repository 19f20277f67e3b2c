"""What edges say of their own course: a line in an attribute, or coordinates for their ends."""

from collections.abc import Hashable, Mapping
from contextlib import suppress
from typing import Any

import networkx as nx
import shapely

from graphfit.errors import InputError
from graphfit.io.readers.graphs.tables.lines import paths_of
from graphfit.io.readers.graphs.tables.trips import ends_in
from graphfit.io.readers.maps.shapes import is_geometry_text
from graphfit.io.text.messages import note, shown
from graphfit.models.wording import counted


def note_courses(graph: "nx.Graph[Any]") -> None:
    """Say that the lines which edges come with are not the ones that are drawn."""
    courses = [found for *_, row in graph.edges(data=True) if (found := _course(row))]
    if courses:
        note(
            f"{counted(len(courses), 'edge has its', 'edges have their')} own geometry, in the "
            f"attribute {shown(courses[0][0])}; that is kept as data, but edges are drawn anew"
        )


def with_ends_placed(graph: "nx.Graph[Any]") -> "nx.Graph[Any] | None":
    """A copy whose nodes lie where their first edge starts or ends; None if no edge says where."""
    found: dict[Hashable, dict[str, Any]] = {}
    for u, v, row in graph.edges(data=True):
        if u in found and v in found:
            continue
        if ends := ends_in(map(str, row)):
            for node, end in zip((u, v), ends[:2], strict=True):
                found.setdefault(node, {ends.axes[0]: row[end.across], ends.axes[1]: row[end.up]})
        elif course := _course(row):
            with suppress(InputError, IndexError):
                paths = paths_of(course[1])
                for node, (x, y) in ((u, paths[0][0]), (v, paths[-1][-1])):
                    found.setdefault(node, {"x": x, "y": y})
    # An undirected graph forgets which end of an edge came first.
    if not found or not graph.is_directed():
        return None
    placed = graph.copy()
    nx.set_node_attributes(placed, found)
    return placed


def _course(row: Mapping[Any, Any]) -> tuple[Any, Any] | None:
    for name, value in row.items():
        if isinstance(value, shapely.Geometry) or (
            isinstance(value, str) and is_geometry_text(value)
        ):
            return name, value
    return None
