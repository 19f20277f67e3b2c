"""The geometry that orthogonal and visibility drawings share, read from coordinates alone."""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping
from itertools import pairwise
from numbers import Real
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from graphfit.models.drawing import Drawing, Frame, Label, Node
from graphfit.models.problems.embedding import Embedding
from graphfit.models.result import Result
from graphfit.models.wording import edge_name

# Up to here, doubles hold the doubled coordinates and their halves exactly.
_LARGEST = 2**50
# This limits the memory that the pairs take where very many rectangles meet.
_QUERIES_AT_ONCE = 2_000
_HEADINGS = {(1, 0): 0, (0, 1): 1, (-1, 0): 2, (0, -1): 3}


class BoxDrawing:
    """A drawing with every coordinate doubled, so that corners and half-integers are integers.

    Call ``form_failures`` first. Only if it yields nothing are the attributes complete.
    ``frame_ends`` has the edge ends, numbered as in ``ports``, that stop at a group's frame.

    Attributes
    ----------
    boxes
        Each node's left, bottom, right and top.
    sides
        For each edge end, the side of its box: 0 east, 1 north, 2 west, 3 south.
    turns
        For each edge, 1 for each left turn and -1 for each right turn.
    crossing_segments
        The pairs of segments that cross. Segments are numbered through all edges.
    """

    def __init__(self, drawing: Drawing, frame_ends: Mapping[int, Hashable] | None = None) -> None:
        self.drawing, self.frame_ends = drawing, frame_ends or {}
        self.boxes: dict[Hashable, tuple[Any, ...]] = {}
        self.routes: list[list[tuple[Any, Any]]] = []
        self.sides: list[int] = []
        self.turns: list[list[int]] = []
        self.crossing_segments: list[tuple[int, int]] = []

    @property
    def crossings(self) -> int:
        """The number of crossings, once ``contact_failures`` has been run."""
        return len(self.crossing_segments)

    def name(self, index: int) -> str:
        """An edge as it reads in a message."""
        edge = self.drawing.edges[index]
        return f"edge {edge_name(edge.source, edge.target)}"

    def form_failures(self, *, zero_length: bool) -> Iterator[str]:
        """Boxes have integer corners; edges run along the axes, from box to box."""
        for node in self.drawing.nodes:
            box = self.boxes[node.id] = doubled_sides(node)
            is_off_grid = any(v % 2 or not -_LARGEST < v < _LARGEST for v in box)
            if min(node.width, node.height) < 1 or is_off_grid:
                yield f"the box of {node.id!r} is empty, or its corners are not integers"
        frames = {frame.id: doubled_sides(frame) for frame in self.drawing.groups}
        stops = {end: frames.get(group, (0, 0, 0, 0)) for end, group in self.frame_ends.items()}
        for index, edge in enumerate(self.drawing.edges):
            route = [(2 * x, 2 * y) for x, y in edge.points]
            self.routes.append(route)
            first = _side(stops.get(2 * index, self.boxes[edge.source]), *route[0])
            last = _side(stops.get(2 * index + 1, self.boxes[edge.target]), *route[-1])
            if zero_length and len(route) == 2 and route[0] == route[1]:
                steps = [first]
            else:
                steps = [
                    _HEADINGS.get(((c > a) - (c < a), (d > b) - (d < b)), -1)
                    for (a, b), (c, d) in pairwise(route)
                ]
            turns = [(b - a + 1 & 3) - 1 for a, b in pairwise(steps)]
            self.sides += first, last
            self.turns.append(turns)
            if any(x % 1 or y % 1 or abs(x) + abs(y) > _LARGEST for x, y in route):
                yield f"{self.name(index)} is off the grid"
            elif first < 0 or last < 0:
                yield f"{self.name(index)} does not end on a side of each of its boxes"
            elif -1 in steps:
                yield f"{self.name(index)} has a segment that is not horizontal or vertical"
            elif steps[0] != first or steps[-1] != last ^ 2:
                yield f"{self.name(index)} does not leave its boxes at a right angle"
            elif 0 in turns or 2 in turns:
                yield f"{self.name(index)} has a point that is not a bend"

    def contact_failures(self, *, boxes_may_touch: bool) -> Iterator[str]:
        """Nothing meets anything else, except at proper crossings, which are counted."""
        ids, shrink = list(self.boxes), 0.5 * boxes_may_touch
        boxes = np.array(list(self.boxes.values()), float).reshape(-1, 4)
        inner = boxes + shrink * np.array([1, 1, -1, -1])
        for i, j in meeting(inner, inner):
            for a, b in zip(i[i < j], j[i < j], strict=True):
                yield f"the boxes of {ids[a]!r} and {ids[b]!r} overlap"

        ends = [(*a, *b) for route in self.routes for a, b in pairwise(route)]
        ends_array = np.array(ends, float).reshape(-1, 2, 2)
        spans = np.hstack((ends_array.min(axis=1), ends_array.max(axis=1)))
        counts = np.array([len(route) - 1 for route in self.routes], int)
        owner, stops = np.repeat(np.arange(len(counts)), counts), np.cumsum(counts)
        number = {node: index for index, node in enumerate(ids)}
        source, target = np.full(len(spans), -1), np.full(len(spans), -1)
        source[stops - counts] = [number[edge.source] for edge in self.drawing.edges]
        target[stops - 1] = [number[edge.target] for edge in self.drawing.edges]
        for i, j in meeting(spans, boxes):
            foreign = (source[i] != j) & (target[i] != j)
            for a, b in zip(i[foreign], j[foreign], strict=True):
                yield f"{self.name(owner[a])} runs into the box of {ids[b]!r}"

        for i, j in meeting(spans, spans):
            apart = (i < j) & ((owner[i] != owner[j]) | (j > i + 1))
            i, j = i[apart], j[apart]
            proper = (spans[i, :2] < spans[j, 2:]) & (spans[j, :2] < spans[i, 2:])
            crosses = proper.all(axis=1) & (owner[i] != owner[j])
            self.crossing_segments += zip(i[crosses].tolist(), j[crosses].tolist(), strict=True)
            for a, b in zip(i[~crosses], j[~crosses], strict=True):
                yield f"{self.name(owner[a])} touches or overlaps {self.name(owner[b])}"

    def leftward(self, port: int) -> Any:
        """How far left of the middle of its side an edge leaves a box, four times over."""
        edge, end = self.drawing.edges[port >> 1], port & 1
        left, bottom, right, top = self.boxes[edge.target if end else edge.source]
        x, y = self.routes[port >> 1][-end]
        x, y = 2 * x - left - right, 2 * y - bottom - top
        return (y, -x, -y, x)[self.sides[port]]

    def ports(self) -> dict[Hashable, list[int]]:
        """The edge ends counterclockwise around each box, from the bottom of its east side.

        ``2 * e`` is edge ``e`` at its source, and ``2 * e + 1`` at its target.
        """
        keyed: dict[Hashable, list[tuple[int, Any, int]]] = {node: [] for node in self.boxes}
        for index, (edge, route) in enumerate(zip(self.drawing.edges, self.routes, strict=True)):
            for end, node in ((0, edge.source), (1, edge.target)):
                side, (x, y) = self.sides[2 * index + end], route[-end]
                keyed[node].append((side, (y, -x, -y, x)[side], 2 * index + end))
        return {node: [port for *_, port in sorted(keys)] for node, keys in keyed.items()}

    def embedding_failures(self, embedding: Embedding) -> Iterator[str]:
        """The neighbours lie in the given cyclic orders, and the given faces are outside."""
        edges = self.drawing.edges
        # Loops are left out, and the first of several parallel edges stands for them all.
        port_of: dict[tuple[Hashable, Hashable], int] = {}
        for index, edge in enumerate(edges):
            if edge.source != edge.target:
                port_of.setdefault((edge.source, edge.target), 2 * index)
                port_of.setdefault((edge.target, edge.source), 2 * index + 1)
        leads_to = {port: v for (_, v), port in port_of.items()}
        onward = {}
        for node, every in self.ports().items():
            ports = [port for port in every if port in leads_to]
            drawn, wanted = [leads_to[port] for port in ports], list(embedding.around[node])
            start = drawn.index(wanted[0]) if wanted else 0
            if drawn[start:] + drawn[:start] != wanted:
                yield f"the edges around {node!r} are not in the order of the embedding"
            for place, port in enumerate(ports):
                angle = self.sides[port] - self.sides[ports[place - 1]] + 4 * (place == 0)
                onward[port ^ 1] = ports[place - 1], 2 - angle
        for u, v in embedding.outer:
            port, turning = port_of[u, v], 0
            while port in onward:
                turning += sum(self.turns[port >> 1]) * (-1 if port & 1 else 1)
                port, corner = onward.pop(port)
                turning += corner
            if turning != -4:
                yield f"the face on the left of {u!r} - {v!r} is not the outer face"


def doubled_sides(item: Node | Frame | Label) -> tuple[Any, ...]:
    """Twice the left, bottom, right and top, which takes no division and so stays exact."""
    x, y = 2 * item.x, 2 * item.y
    return x - item.width, y - item.height, x + item.width, y + item.height


def figure_failures(result: Result, measured: dict[str, Any], value: int) -> Iterator[str]:
    """Every figure that a result states is the one that its coordinates give."""
    for name, stated in result.metrics.items():
        if name not in measured:
            yield f"{name!r} is not a metric of this task"
        elif isinstance(stated, bool) or stated != measured[name]:
            yield f"{name} is given as {stated!r}, but the drawing has {measured[name]}"
    if not _is_count(result.objective) or result.objective != value:
        yield f"objective is given as {result.objective!r}, but the drawing has {value}"
    if result.bound is None or not _is_count(result.bound) or result.bound > value:
        yield f"{result.bound!r} is no lower bound on the drawing's objective of {value}"


def stray_figures(result: Result) -> Iterator[str]:
    """Without a drawing there is nothing to measure."""
    for name in result.metrics | result.details:
        yield f"{name!r} is stated, but there is no drawing"


def refutation_failures(result: Result, named: Iterable[Hashable]) -> Iterator[str]:
    """A refutation states no figures, and blames the nodes that its certificate is about."""
    yield from stray_figures(result)
    if result.conflict and Counter(result.conflict) != Counter(set(named)):
        yield "the conflict does not list the nodes of the certificate"


def _is_count(value: Any) -> bool:
    return (
        isinstance(value, Real) and not isinstance(value, bool) and value % 1 == 0 and not value < 0
    )


def _side(box: tuple[Any, ...], x: Any, y: Any) -> int:
    left, bottom, right, top = box
    if bottom < y < top:
        return 0 if x == right else 2 if x == left else -1
    if left < x < right:
        return 1 if y == top else 3 if y == bottom else -1
    return -1


def meeting(first: NDArray[Any], second: NDArray[Any]) -> Iterator[tuple[Any, Any]]:
    """The index pairs of closed rectangles that meet, in batches. Only comparisons are used."""
    tree = shapely.STRtree(shapely.linestrings(second.reshape(-1, 2, 2)))
    for start in range(0, len(first), _QUERIES_AT_ONCE):
        batch = first[start : start + _QUERIES_AT_ONCE].reshape(-1, 2, 2)
        i, j = tree.query(shapely.linestrings(batch))
        yield i + start, j
