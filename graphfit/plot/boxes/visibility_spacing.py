"""From the cells of a visibility drawing to points.

Cells grow for the boxes in them. Each grid line opens into a gap, which shows the edges between
touching boxes, and grows for the labels on that line.

Each axis is stretched by one increasing map, and a box only shrinks to the middles of its outer
cells, where edges attach. So edges stay straight, and nothing comes to cross or overlap.
"""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise
from typing import NamedTuple

from graphfit.geometry.plane_graphs.plane import Pair
from graphfit.geometry.predicates import Point
from graphfit.models.diagrams.contents import caption
from graphfit.models.diagrams.diagram import Diagram
from graphfit.models.diagrams.sizes import Sizes, least_sizes
from graphfit.models.drawing import Drawing, Edge, Label, Node
from graphfit.models.graph import GraphData

# In points. A usual cell holds the smallest box, and a thin one still keeps two edges apart.
_CELL = 22
_THINNEST_CELL = 4
# A gap has room for one arrowhead, or for two, and for some line beside them.
_GAP = 14
_GAP_FOR_TWO_HEADS = 24
# Between a label and its edge; and anything else, which must be the larger.
_BESIDE = 3
_CLEAR = 6


class _Axis:
    """Grid line ``k`` opens from ``lows[k]`` to ``highs[k]``. Cell ``k`` follows it."""

    def __init__(self, cells: list[int], gaps: list[float]) -> None:
        lengths = [length for pair in zip(gaps, [*cells, 0], strict=True) for length in pair]
        marks = list(accumulate(lengths, initial=0.0))
        self.lows, self.highs = marks[0::2], marks[1::2]

    def middle(self, cell: int) -> float:
        return (self.highs[cell] + self.lows[cell + 1]) / 2

    def span(self, cells: Pair, need: int | None) -> tuple[float, float]:
        """A box fills its cells, or is as small as its text and the middles of its cells allow."""
        start, stop = cells
        low, high = self.highs[start], self.lows[stop]
        if need is None:
            return low, high
        margin = min(_CELL, need) / 2
        first, last = max(low, self.middle(start) - margin), self.middle(stop - 1) + margin
        length = max(need, min(last, high) - first)
        first = min(max(low, (first + min(last, high) - length) / 2), high - length)
        return first, first + length


class _Slot(NamedTuple):
    """Where an edge that runs ``along`` an axis, through ``cell``, meets the grid line ``line``."""

    along: int
    cell: int
    line: int


def spaced(drawing: Drawing, graph: GraphData, diagram: Diagram, sizes: Sizes) -> Drawing:
    """The drawing in points, with room for every text."""
    drawing = _from_origin(drawing)
    least = dict(zip(graph.nodes, least_sizes(graph, diagram, sizes), strict=True))
    needs = [least[node.id] for node in drawing.nodes]
    spans = [
        [(int(n.x - n.width / 2), int(n.x + n.width / 2)) for n in drawing.nodes],
        [(int(n.y - n.height / 2), int(n.y + n.height / 2)) for n in drawing.nodes],
    ]
    cells = []
    for axis in (0, 1):
        reach = [math.ceil(point[axis]) for edge in drawing.edges for point in edge.points]
        count = max([0, *reach, *(stop for _, stop in spans[axis])])
        cells.append(_cell_sizes(count, spans[axis], [need[axis] for need in needs], sizes))
    rows = [_rows(edge) if any(edge.labels) else {} for edge in drawing.edges]
    gaps, floors = _gap_sizes(cells, [item for row in rows for item in row.items()])
    for index, look in diagram.edges.items():
        start, *_, stop = drawing.edges[index].points
        if start == stop and "none" not in (look.source_arrow, look.target_arrow):
            along = int(start[0] % 1 > 0)
            line = int(start[along])
            gaps[along][line] = max(gaps[along][line], _GAP_FOR_TWO_HEADS)
    axes = [_Axis(*pair) for pair in zip(cells, gaps, strict=True)]

    boxes = {
        node.id: (
            node,
            axes[0].span(across, need[0] if sizes == "own" else None),
            axes[1].span(upright, need[1] if sizes == "own" else None),
        )
        for node, need, across, upright in zip(drawing.nodes, needs, *spans, strict=True)
    }

    def moved(point: Point, end: Hashable) -> Point:
        """Half-integers are the middles of cells; integers are on the border of the box."""
        (x, y), (node, across, upright) = point, boxes[end]
        return (
            axes[0].middle(int(x)) if x % 1 else across[x > node.x],
            axes[1].middle(int(y)) if y % 1 else upright[y > node.y],
        )

    edges = []
    for edge, row in zip(drawing.edges, rows, strict=True):
        first = [moved(point, edge.source) for point in edge.points[:-1]]
        points = *first, moved(edge.points[-1], edge.target)
        labels = dict(_labels(points, row, axes, floors)) if row else {}
        edges.append(Edge(edge.source, edge.target, points, **labels))
    nodes = (
        Node(node.id, (x0 + x1) / 2, (y0 + y1) / 2, x1 - x0, y1 - y0)
        for node, (x0, x1), (y0, y1) in boxes.values()
    )
    return Drawing(tuple(nodes), tuple(edges))


def _from_origin(drawing: Drawing) -> Drawing:
    """A drawing from a file may lie anywhere."""
    corners = [(n.x - n.width / 2, n.y - n.height / 2) for n in drawing.nodes]
    corners += [point for edge in drawing.edges for point in edge.points[1:-1]]
    dx, dy = (math.floor(min((at[axis] for at in corners), default=0)) for axis in (0, 1))
    if dx == dy == 0:
        return drawing
    nodes = (replace(node, x=node.x - dx, y=node.y - dy) for node in drawing.nodes)
    edges = (
        Edge(
            edge.source,
            edge.target,
            tuple((x - dx, y - dy) for x, y in edge.points),
            *(label and replace(label, x=label.x - dx, y=label.y - dy) for label in edge.labels),
        )
        for edge in drawing.edges
    )
    return Drawing(tuple(nodes), tuple(edges))


def _cell_sizes(count: int, spans: list[Pair], needs: list[int], sizes: Sizes) -> list[int]:
    """The cells along one axis. Short boxes widen theirs first, which may serve longer ones."""
    lengths = [stop - start for start, stop in spans]
    # Where even the smallest box spans several cells, those can be thin.
    cell = max(_THINNEST_CELL, (_CELL + _GAP) // min(lengths, default=1) - _GAP)
    cells = [cell] * count
    for length, (start, stop), need in sorted(zip(lengths, spans, needs, strict=True)):
        if need > length * cell:
            lack = max(0, need - sum(cells[start:stop]) - _GAP * (length - 1))
            cells[start:stop] = [size + math.ceil(lack / length) for size in cells[start:stop]]
    if sizes == "equal" and len(set(lengths)) == 1:
        cells = [max(cells)] * count
    return cells


def _rows(edge: Edge) -> dict[_Slot, list[tuple[str, Label]]]:
    """The labels of an edge with their sizes in points, by slot, from the source to the target."""
    rows = defaultdict(list)
    for role in ("source_label", "label", "target_label"):
        if label := getattr(edge, role):
            along = int(label.width > 0)
            cell, line = (label.x, label.y) if along else (label.y, label.x)
            size = caption(label.text)[1:]
            rows[_Slot(along, int(cell), int(line))].append((role, Label(label.text, 0, 0, *size)))
    return rows


def _lengths(row: Sequence[tuple[str, Label]], axis: int) -> list[float]:
    return [float(label.height if axis else label.width) for _, label in row]


def _gap_sizes(
    cells: list[list[int]], rows: list[tuple[_Slot, list[tuple[str, Label]]]]
) -> tuple[list[list[float]], list[float]]:
    """The gaps of both axes, and how far labels from below reach into each gap between rows.

    A label that is too wide or high for its half of a cell takes the crossing of two gaps beside
    it. Two can meet there, so those from the left keep above those from below.
    """
    reach = [[0.0] * (len(sizes) + 1) for sizes in cells]
    for (along, cell, _), row in rows:
        excess = _BESIDE + max(_lengths(row, 1 - along)) - cells[1 - along][cell] / 2
        reach[1 - along][cell + 1] = max(reach[1 - along][cell + 1], excess)
    gaps = [[max(_GAP, excess + _CLEAR) for excess in axis] for axis in reach]
    for (along, _, line), row in rows:
        need = sum(_lengths(row, along)) + _CLEAR * (len(row) + 1)
        gaps[along][line] = max(gaps[along][line], need + (reach[1][line] if along else 0))
    return gaps, reach[1]


def _labels(
    points: Sequence[Point],
    rows: dict[_Slot, list[tuple[str, Label]]],
    axes: list[_Axis],
    floors: list[float],
) -> Iterator[tuple[str, Label]]:
    """End labels keep to their end of the gap, and the other to the middle of what is left."""
    for (along, cell, line), row in rows.items():
        beside = axes[1 - along].middle(cell)
        low = axes[along].lows[line] + (floors[line] if along else 0) + _CLEAR
        high = axes[along].highs[line] - _CLEAR
        is_rising = next(
            (
                a[along] < b[along]
                for a, b in pairwise(points)
                if a[1 - along] == b[1 - along] == beside
                and min(a[along], b[along]) <= low <= max(a[along], b[along])
            ),
            True,
        )
        ordered = row if is_rising else row[::-1]
        lengths = _lengths(ordered, along)
        spare = high - low - sum(lengths) - _CLEAR * (len(row) - 1)
        for (role, label), length in zip(ordered, lengths, strict=True):
            share = 0.5 if role == "label" else float((role == "target_label") == is_rising)
            x = low + share * spare + length / 2
            y = beside + _BESIDE + float(label.width if along else label.height) / 2
            yield role, Label(label.text, *((y, x) if along else (x, y)), label.width, label.height)
            low += length + _CLEAR
