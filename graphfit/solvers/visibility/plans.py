"""A visibility drawing in whole cells, and what is done to one after it has been found."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from graphfit.geometry.plane_graphs.plane import Pair, PlaneGraph
from graphfit.models.drawing import Drawing, Edge, Node
from graphfit.models.graph import GraphData
from graphfit.solvers.engines.flow import Integers
from graphfit.solvers.orthogonal.embedding.planarisation import Component
from graphfit.solvers.orthogonal.grid.packing import pack

# A component's embedding, and the graph's number for each edge in it. Repeats are left out.
Kept = tuple[PlaneGraph, list[int]]


class Plan(NamedTuple):
    """Boxes and edges on a grid of cells that starts at 0.

    Attributes
    ----------
    boxes
        Rows (left, bottom, right, top) of cells, the last two included.
    ends
        Rows (source, target).
    heading
        The direction of each edge: 0 east, 1 north, 2 west, 3 south.
    line
        The row of a horizontal edge, or the column of a vertical one.
    """

    boxes: Integers
    ends: Integers
    heading: Integers
    line: Integers

    @classmethod
    def empty(cls, nodes: int, edges: int) -> "Plan":
        """Arrays of zeros; for one node and no edge, that is its drawing."""
        return cls(*(np.zeros(shape, np.int64) for shape in ((nodes, 4), (edges, 2), edges, edges)))

    @property
    def size(self) -> Pair:
        """The width and the height."""
        width, height = self.boxes[:, 2:].max(axis=0, initial=-1) + 1
        return int(width), int(height)

    def turned(self) -> "Plan":
        """The plan turned left by a quarter, which keeps its embedding."""
        last = self.size[1] - 1
        left, bottom, right, top = self.boxes.T
        boxes = np.column_stack((last - top, left, last - bottom, right))
        line = np.where(self.heading & 1, self.line, last - self.line)
        return Plan(boxes, self.ends, self.heading + 1 & 3, line)


def packed(graph: GraphData, parts: Sequence[tuple[Component, Plan]]) -> Plan:
    """The plans of the components as one, in the graph's own numbering."""
    whole = Plan.empty(len(graph.nodes), len(graph.edges))
    for (part, plan), (x, y) in zip(parts, pack([plan.size for _, plan in parts]), strict=True):
        whole.boxes[part.nodes] = plan.boxes + np.array((x, y, x, y))
        whole.ends[part.edge_numbers] = np.array(part.nodes)[plan.ends]
        whole.heading[part.edge_numbers] = plan.heading
        whole.line[part.edge_numbers] = plan.line + np.where(plan.heading & 1, x, y)
    return whole


def with_repeats_apart(plan: Plan, *, equal_rows: bool) -> Plan:
    """Split each line that parallel edges share. With ``equal_rows`` all rows split alike."""
    keys = np.column_stack((np.sort(plan.ends), plan.line))
    order, place = np.lexsort(keys.T), np.arange(len(keys))
    is_first = np.diff(keys[order], axis=0, prepend=-1).any(axis=1)
    copy, boxes, lines = place.copy(), plan.boxes.copy(), plan.line.copy()
    copy[order] = place - np.maximum.accumulate(place * is_first)
    for axis, size in enumerate(plan.size):
        across = plan.heading & 1 != axis
        thickness = np.ones(size, np.int64)
        np.maximum.at(thickness, plan.line[across], copy[across] + 1)
        if equal_rows and axis == 1:
            thickness[:] = thickness.max(initial=1)
        start = np.concatenate(([0], np.cumsum(thickness)))
        boxes[:, axis], boxes[:, axis + 2] = (
            start[boxes[:, axis]],
            start[boxes[:, axis + 2] + 1] - 1,
        )
        lines[across] = start[plan.line[across]] + copy[across]
    return Plan(boxes, plan.ends, plan.heading, lines)


def as_drawing(graph: GraphData, plan: Plan) -> Drawing:
    """The plan in the paper's units: corners at integers, edges at half-integers."""
    borders = (plan.boxes + np.array((0, 0, 1, 1))).tolist()
    edges = []
    columns = plan.ends.tolist(), plan.heading.tolist(), (plan.line + 0.5).tolist()
    for (source, target), (u, v), heading, line in zip(graph.edges, *columns, strict=True):
        start, stop = borders[u][heading ^ 2], borders[v][heading]
        points = ((line, start), (line, stop)) if heading & 1 else ((start, line), (stop, line))
        edges.append(Edge(source, target, points))
    return Drawing(box_nodes(graph, borders), tuple(edges))


def box_nodes(graph: GraphData, borders: Sequence[Sequence[int]]) -> tuple[Node, ...]:
    """The nodes with these left, bottom, right and top borders."""
    return tuple(
        Node(node, (left + right) / 2, (bottom + top) / 2, right - left, top - bottom)
        for node, (left, bottom, right, top) in zip(graph.nodes, borders, strict=True)
    )
