"""The rules that a result of any task keeps, before anything is measured."""

import sys
from collections import Counter
from collections.abc import Hashable, Iterator
from itertools import chain
from numbers import Real
from typing import Any, get_args

from graphfit.models.drawing import Drawing
from graphfit.models.graph import GraphData
from graphfit.models.result import Result, Status

_LARGEST_DOUBLE = sys.float_info.max


def form_failures(result: Result) -> Iterator[str]:
    """Which members a status allows, and that numbers are numbers."""
    status, drawing = result.status, result.drawing
    if status not in get_args(Status):
        yield f"{status!r:.60} is not a status"
        return
    for name, value in (("objective", result.objective), ("bound", result.bound)):
        if value is None:
            continue
        if isinstance(value, bool) or not isinstance(value, Real) or not _is_finite(value):
            yield f"the {name} {value!r:.60} is not a finite number"
        elif status in ("infeasible", "unknown"):
            yield f"the status is {status}, so there can be no {name}"
    if result.bound is not None and result.objective is None:
        yield "there is a bound, but no objective"
    if result.conflict and status != "infeasible":
        yield f"the status is {status}, so there can be no conflict"
    if len(set(result.conflict)) < len(result.conflict):
        yield "the conflict has a name twice"
    if result.certificate is not None and status == "unknown":
        yield "the status is unknown, so there can be no certificate"
    for name, value in result.metrics.items():
        if isinstance(value, Real) and not _is_finite(value):
            yield f"the metric {name!r:.60} is not a finite number"
    if drawing is not None:
        sizes = (value for n in drawing.nodes for value in (n.x, n.y, n.width, n.height))
        points = chain.from_iterable(point for edge in drawing.edges for point in edge.points)
        if not all(map(_is_finite, chain(sizes, points))):
            yield "the drawing has a coordinate that is not a finite number"


def _is_finite(value: Any) -> bool:
    return bool(-_LARGEST_DOUBLE <= value <= _LARGEST_DOUBLE)


def graph_mismatches(graph: GraphData, drawing: Drawing) -> Iterator[str]:
    """The nodes and edges that are not drawn exactly once."""
    wanted, drawn = Counter(graph.nodes), Counter(node.id for node in drawing.nodes)
    yield from (f"node {node!r} is not drawn" for node in wanted - drawn)
    yield from (f"node {node!r} is drawn more often than it exists" for node in drawn - wanted)

    surplus: Counter[tuple[Hashable, Hashable]] = Counter()
    drawn_edges = [(edge.source, edge.target) for edge in drawing.edges]
    for edges, step in ((graph.edges, -1), (drawn_edges, 1)):
        for u, v in edges:
            surplus[(v, u) if not graph.directed and (v, u) in surplus else (u, v)] += step
    for (u, v), count in surplus.items():
        if count:
            fault = "is not drawn" if count < 0 else "is drawn more often than it exists"
            yield f"edge {u!r} - {v!r} {fault}"
    for edge in drawing.edges:
        if len(edge.points) < 2:
            yield f"edge {edge.source!r} - {edge.target!r} has fewer than two points"
