"""Theorems 3 and 4: boxes added to a staircase in canonical order, in linear time.

Every vertex of the staircase keeps a row above it and a column to its right that nothing blocks.
A new vertex takes over the row of its leftmost neighbour and the column of its rightmost, so
one of its later edges costs no new line. That leaves at most 2n - 2 lines for 3n - 6 edges.
In the order of a 4-connected graph two later edges are free, which leaves at most n + 2.
"""

from itertools import accumulate

import numpy as np

from graphfit.geometry.plane_graphs.canonical import canonical_order, triangulated
from graphfit.geometry.plane_graphs.plane import PlaneGraph
from graphfit.models.run import Deadline
from graphfit.solvers.orthogonal.shape.one_bend import angles_between
from graphfit.solvers.orthogonal.shape.representation import NORTH, SOUTH, WEST
from graphfit.solvers.visibility.coordinates import BoxShape
from graphfit.solvers.visibility.plans import Plan
from graphfit.solvers.visibility.stretching import LINEAR_PASSES


class _Lines:
    """The columns or the rows as a linked list, and the lines of each vertex on this axis."""

    def __init__(self, size: int) -> None:
        self.following, self.used = [1, -1], 0
        self.is_used = [False, False]
        self.low, self.high, self.free = [0] * size, [0] * size, [0] * size

    def costs(self, vertex: int) -> bool:
        """Would an edge along this vertex's free line make the drawing larger?"""
        return not self.is_used[self.free[vertex]]

    def use(self, vertex: int) -> int:
        """Stretch a vertex to its free line."""
        line = self.high[vertex] = self.free[vertex]
        self.used += not self.is_used[line]
        self.is_used[line] = True
        return line

    def hand_over(self, vertex: int, heir: int, lowest: int) -> None:
        """The heir reaches from ``lowest``'s line to the vertex's, which gets a new free one."""
        line = self.high[heir] = self.free[heir] = self.free[vertex]
        self.low[heir], self.free[vertex] = self.free[lowest], len(self.following)
        self.following.append(self.following[line])
        self.following[line] = self.free[vertex]
        self.is_used.append(False)

    def ranks(self) -> list[int]:
        """The position of each used line."""
        rank, line, count = [0] * len(self.following), 0, 0
        while line >= 0:
            rank[line], count, line = count, count + self.is_used[line], self.following[line]
        return rank


def staircase(full: PlaneGraph) -> tuple[Plan, list[int]]:
    """The paper's drawing of a triangulation, and the heading of each dart."""
    order, tail = canonical_order(full), full.tail
    first, second = order.vertices[:2]
    columns, rows = _Lines(full.size), _Lines(full.size)
    heading, line = [0] * len(tail), [0] * (len(tail) // 2)
    heading[full.outer], heading[full.outer ^ 1] = NORTH, SOUTH
    rows.low[first] = rows.free[first] = columns.free[second] = 1
    for lines, vertex in ((columns, first), (rows, first), (rows, second)):
        lines.use(vertex)
    for vertex in order.vertices[2:]:
        darts = order.below[vertex]
        run = [tail[dart ^ 1] for dart in darts]
        split = _split(run, columns, rows)
        for place, dart in enumerate(darts):
            lines, direction = (rows, WEST) if place < split else (columns, SOUTH)
            line[dart >> 1] = lines.use(run[place])
            heading[dart], heading[dart ^ 1] = direction, direction ^ 2
        rows.hand_over(run[0], vertex, run[split - 1])
        columns.hand_over(run[-1], vertex, run[split])
    x, y, headings = np.array(columns.ranks()), np.array(rows.ranks()), np.array(heading[::2])
    boxes = np.column_stack((x[columns.low], y[rows.low], x[columns.high], y[rows.high]))
    lines_at = np.concatenate((x, y))[np.where(headings & 1, 0, len(x)) + np.array(line, np.int64)]
    return Plan(boxes, np.reshape(tail, (-1, 2)), headings, lines_at), heading


def _split(run: list[int], columns: _Lines, rows: _Lines) -> int:
    """How many neighbours are joined horizontally: fewest new lines, then the squarest drawing."""
    heights = list(accumulate(map(rows.costs, run), initial=rows.used))
    widths = list(accumulate(map(columns.costs, reversed(run)), initial=columns.used))[::-1]
    return min(
        range(1, len(run)), key=lambda i: (heights[i] + widths[i], abs(heights[i] - widths[i]))
    )


def canonical_plan(plane: PlaneGraph, limit: Deadline) -> Plan:
    """The staircase without its dummy edges, packed by longest paths, which lengthens no axis."""
    count, full = len(plane.tail), triangulated(plane)
    limit.check()
    plan, heading = staircase(full)
    limit.check()
    shape = BoxShape(plane, angles_between(full, heading, count), heading[:count], flat=False)
    start = Plan(plan.boxes, *(column[: count // 2] for column in plan[1:]))
    return shape.plan(limit, passes=LINEAR_PASSES, by_flow=False, start=start)
