"""A maximum box width: an edge that no longer sees its box bends once and enters from the side."""

from bisect import bisect_left, bisect_right
from collections import Counter

import numpy as np

from graphfit.geometry.predicates import Point
from graphfit.models.drawing import Drawing, Edge
from graphfit.models.graph import GraphData
from graphfit.solvers.engines.flow import Integers
from graphfit.solvers.orthogonal.shape.representation import EAST, NORTH, SOUTH, WEST
from graphfit.solvers.visibility.plans import Plan, box_nodes


def narrowed(graph: GraphData, plan: Plan, width: int) -> Drawing:
    """Shrink flat boxes of one height. Each bend stays in the room that its box gave up.

    The plan has the graph's edges without its loops. Those go on the east side of their boxes.
    """
    number = {node: index for index, node in enumerate(graph.nodes)}
    loops = Counter(number[u] for u, v in graph.edges if u == v)
    plan = _with_columns_after(plan, np.unique(plan.boxes[list(loops), 2]))
    boxes, ends = plan.boxes.tolist(), plan.ends.tolist()
    headings, lines = plan.heading.tolist(), plan.line.tolist()
    ports: list[list[list[int]]] = [[[], [], [], []] for _ in boxes]
    for (u, v), heading, line in sorted(
        zip(ends, headings, lines, strict=True), key=lambda e: e[2]
    ):
        ports[u][heading].append(line)
        ports[v][heading ^ 2].append(line)
    windows = [_window(box, sides, width) for box, sides in zip(boxes, ports, strict=True)]

    # All boxes get the rows that the fullest side needs: bends from below, straight edges,
    # loops, bends from above.
    old_height = boxes[0][3] - boxes[0][1] + 1 if boxes else 1
    above = below = height = 0
    for vertex, ((left, right), sides) in enumerate(zip(windows, ports, strict=True)):
        north, south = _missing(sides[NORTH], left, right), _missing(sides[SOUTH], left, right)
        for side, upper, lower in zip((WEST, EAST), north, south, strict=True):
            height = max(height, upper + lower)
            if sides[side] or (side == EAST and loops[vertex]):
                above, below = max(above, upper), max(below, lower)
    first_loop_row = {v: old_height * bool(ports[v][EAST]) for v in loops}
    middle = max([old_height, *(first_loop_row[v] + 2 * count for v, count in loops.items())])
    height = max(height, below + middle + above)
    borders = [
        (left, box[1] // old_height * height, right + 1, (box[1] // old_height + 1) * height)
        for box, (left, right) in zip(boxes, windows, strict=True)
    ]

    def leaving(vertex: int, side: int, line: int) -> list[Point]:
        left, bottom, right, top = borders[vertex]
        if side in (EAST, WEST):
            return [(right if side == EAST else left, bottom + below + line % old_height + 0.5)]
        if left <= line < right:
            return [(line + 0.5, top if side == NORTH else bottom)]
        others = ports[vertex][side]
        place = bisect_left(others, line)
        nearer = (
            bisect_left(others, left) - place - 1
            if line < left
            else place - bisect_left(others, right)
        )
        y = top - nearer - 0.5 if side == NORTH else bottom + nearer + 0.5
        return [(left if line < left else right, y), (line + 0.5, y)]

    def next_loop(vertex: int) -> tuple[Point, ...]:
        loops[vertex] -= 1
        _, bottom, x, _ = borders[vertex]
        y = bottom + below + first_loop_row[vertex] + 2 * loops[vertex] + 0.5
        return (x, y), (x + 0.5, y), (x + 0.5, y + 1), (x, y + 1)

    routes = (
        (*leaving(u, heading, line), *reversed(leaving(v, heading ^ 2, line)))
        for (u, v), heading, line in zip(ends, headings, lines, strict=True)
    )
    edges = (Edge(u, v, next_loop(number[u]) if u == v else next(routes)) for u, v in graph.edges)
    return Drawing(box_nodes(graph, borders), tuple(edges))


def _with_columns_after(plan: Plan, columns: Integers) -> Plan:
    """A new column after each of these, in which no box begins or ends and no edge runs upright."""
    boxes = plan.boxes.copy()
    boxes[:, ::2] += np.searchsorted(columns, boxes[:, ::2])
    line = plan.line + (plan.heading & 1) * np.searchsorted(columns, plan.line)
    return plan._replace(boxes=boxes, line=line)


def _missing(columns: list[int], left: int, right: int) -> tuple[int, int]:
    """How many of these sorted columns lie left of a window, and how many right of it."""
    return bisect_left(columns, left), len(columns) - bisect_right(columns, right)


def _window(box: list[int], sides: list[list[int]], width: int) -> tuple[int, int]:
    """The columns to keep: those with the fewest bends, and then the most even two sides."""
    left, _, right, _ = box
    if right - left < width:
        return left, right
    columns = sorted(sides[NORTH] + sides[SOUTH])

    def cost(start: int) -> tuple[int, int]:
        missing = _missing(columns, start, start + width - 1)
        return sum(missing), max(missing)

    start = min((min(column, right - width + 1) for column in columns or [left]), key=cost)
    return start, start + width - 1
