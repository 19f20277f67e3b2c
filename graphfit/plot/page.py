"""A result of any task as it lies on a page: in points, with y pointing up."""

import math
import re
from collections.abc import Hashable, Iterable
from itertools import accumulate
from typing import NamedTuple, TypeAlias

from graphfit.errors import NothingToWriteError
from graphfit.geometry.areas import Area
from graphfit.geometry.plane_graphs.plane import Pair
from graphfit.geometry.predicates import Point
from graphfit.models.drawing import Drawing, Edge, Node
from graphfit.models.labels import FONT_POINTS, label_box
from graphfit.models.network import unfitted_in
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.problems.graph import GraphData
from graphfit.models.result import Result
from graphfit.plot.style import aspect_of

Spot: TypeAlias = tuple[float, float]

_CELL = 22
_THINNEST_CELL = 4
_GAP = 14
_SMALLEST_SIDE = 400
_POINTS_PER_NODE = 90
_UNPRINTABLE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


class PageNode(NamedTuple):
    """A box, or a dot if its width is 0."""

    id: Hashable
    label: str
    x: float
    y: float
    width: float
    height: float


class PageEdge(NamedTuple):
    """A polyline between two nodes, which are given by their places in the page's list."""

    source: int
    target: int
    points: list[Spot]
    unfitted: bool = False


class Page(NamedTuple):
    """Everything lies between the origin and ``size``. An outline is the rings of one region."""

    nodes: list[PageNode]
    edges: list[PageEdge]
    directed: bool
    outlines: list[list[list[Spot]]]
    size: Spot

    @property
    def font_size(self) -> float:
        """The size at which the labels fill their boxes, but no less than boxes are made for."""
        needs = ((node, label_box(node.label)) for node in self.nodes)
        room = min((min(n.width / w, 0.9 * n.height / h) for n, (w, h) in needs), default=1.0)
        return round(FONT_POINTS * max(1.0, room), 1)

    def names(self, unfit: str) -> list[str]:
        """The node keys as text, or numbers if they collide or match the pattern ``unfit``."""
        names = [str(node.id) for node in self.nodes]
        distinct = len(set(names)) == len(names)
        if distinct and not any(_UNPRINTABLE.search(n) or re.search(unfit, n) for n in names):
            return names
        return [f"n{index}" for index in range(len(names))]


def page_of(result: Result) -> Page:
    """Orthogonal drawings are in points already. Others are spaced out, or scaled."""
    drawing, problem = result.drawing, result.problem
    if drawing is None:
        raise NothingToWriteError(f"the status is {result.status}, so there is no drawing to write")
    areas: list[Area] = list(problem.map.areas) if isinstance(problem, FitProblem) else []
    if hasattr(problem, "area"):
        areas.append(problem.area)
    rings = [[ring for part in area.parts for ring in part] for area in areas]
    if problem.task == "visibility":
        drawing = _spaced(drawing, problem.graph)
    corners: list[Point] = [
        (node.x + side * node.width / 2, node.y + side * node.height / 2)
        for node in drawing.nodes
        for side in (-1, 1)
    ]
    corners += [point for edge in drawing.edges for point in edge.points]
    corners += [point for outline in rings for ring in outline for point in ring]
    xs, ys = ([float(point[axis]) for point in corners] or [0.0] for axis in (0, 1))
    left, bottom, width, height = min(xs), min(ys), max(xs) - min(xs), max(ys) - min(ys)

    x_scale = y_scale = 1.0
    if not any(node.width for node in drawing.nodes):
        if getattr(getattr(problem, "map", problem), "geographic", False):
            y_scale = aspect_of((left, bottom, max(xs), max(ys)), geographic=True)
        side = max(_SMALLEST_SIDE, _POINTS_PER_NODE * math.sqrt(len(drawing.nodes)))
        x_scale = side / (max(width, height * y_scale) or 1.0)
        y_scale *= x_scale

    def spots(points: Iterable[Point]) -> list[Spot]:
        return [((float(x) - left) * x_scale, (float(y) - bottom) * y_scale) for x, y in points]

    nodes = [
        PageNode(n.id, _printable(problem.graph.label(n.id)), *at, float(n.width), float(n.height))
        for n, at in zip(drawing.nodes, spots(n.centre for n in drawing.nodes), strict=True)
    ]
    number = {node.id: index for index, node in enumerate(nodes)}
    unfitted = set(unfitted_in(result.details, problem.graph.nodes))
    edges = [
        PageEdge(
            number[e.source],
            number[e.target],
            spots(e.points),
            frozenset((e.source, e.target)) in unfitted,
        )
        for e in drawing.edges
    ]
    outlines = [[spots(ring) for ring in outline] for outline in rings]
    return Page(nodes, edges, problem.graph.directed, outlines, (width * x_scale, height * y_scale))


def decimal(value: float) -> str:
    """A length in points, without exponent or trailing zeros."""
    return f"{round(value, 3) + 0.0:.3f}".rstrip("0").rstrip(".")


def _printable(text: str) -> str:
    return _UNPRINTABLE.sub(" ", text)


def _spaced(drawing: Drawing, graph: GraphData) -> Drawing:
    """Gaps between a visibility drawing's cells show every edge, and cells grow for labels."""
    needs = [label_box(graph.label(node.id)) for node in drawing.nodes]
    spans = [
        [(int(n.x - n.width / 2), int(n.x + n.width / 2)) for n in drawing.nodes],
        [(int(n.y - n.height / 2), int(n.y + n.height / 2)) for n in drawing.nodes],
    ]
    starts = []
    for axis in (0, 1):
        reach = [math.ceil(point[axis]) for edge in drawing.edges for point in edge.points]
        cells = max([0, *reach, *(stop for _, stop in spans[axis])])
        starts.append(_cell_starts(cells, spans[axis], [need[axis] for need in needs]))
    nodes = {}
    for node, *both in zip(drawing.nodes, *spans, strict=True):
        (x0, x1), (y0, y1) = (
            (at[a], at[b] - _GAP) for at, (a, b) in zip(starts, both, strict=True)
        )
        nodes[node.id] = node, Node(node.id, (x0 + x1) / 2, (y0 + y1) / 2, x1 - x0, y1 - y0)

    def moved(point: Point, end: Node) -> Spot:
        """Half-integers are the middles of cells; integers are on the border of the box."""
        x, y = (
            (at[int(v)] + at[int(v) + 1] - _GAP) / 2 if v % 1 else at[int(v)] - _GAP * (v > centre)
            for v, at, centre in zip(point, starts, end.centre, strict=True)
        )
        return x, y

    edges = []
    for edge in drawing.edges:
        first = [moved(point, nodes[edge.source][0]) for point in edge.points[:-1]]
        last = moved(edge.points[-1], nodes[edge.target][0])
        edges.append(Edge(edge.source, edge.target, (*first, last)))
    return Drawing(tuple(node for _, node in nodes.values()), tuple(edges))


def _cell_starts(cells: int, spans: list[Pair], needs: list[int]) -> list[int]:
    lengths = [stop - start for start, stop in spans]
    # Where even the smallest box spans several cells, those can be thin.
    cell = max(_THINNEST_CELL, (_CELL + _GAP) // min(lengths, default=1) - _GAP)
    sizes = [cell] * cells
    for length, (start, stop), need in sorted(zip(lengths, spans, needs, strict=True)):
        if need > length * cell:
            lack = max(0, need - sum(sizes[start:stop]) - _GAP * (length - 1))
            sizes[start:stop] = [size + math.ceil(lack / length) for size in sizes[start:stop]]
    if len(set(lengths)) == 1:  # Equal boxes stay equal.
        sizes = [max(sizes)] * cells
    return list(accumulate((size + _GAP for size in sizes), initial=0))
