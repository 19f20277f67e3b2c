"""Is this 2-visibility drawing, or this proof that there is none, right?"""

from collections.abc import Hashable, Iterator
from itertools import pairwise
from typing import Any

import networkx as nx

from graphfit.checks.boxes.geometry import (
    BoxDrawing,
    figure_failures,
    refutation_failures,
    stray_figures,
)
from graphfit.checks.boxes.sizes_and_labels import ROLES, wording_fault
from graphfit.checks.boxes.visibility_counting import Counting
from graphfit.checks.checker import BoundAudit, Checker
from graphfit.geometry.predicates import Point
from graphfit.models.drawing import Drawing, Label
from graphfit.models.problems.visibility import VisibilityProblem, visibility_metrics
from graphfit.models.result import Result
from graphfit.models.wording import counted


def drawing_failures(result: Result) -> Iterator[str]:
    """One sentence for each fault of the drawing, or of the figures given with it."""
    problem, drawing = result.problem, result.drawing
    assert isinstance(problem, VisibilityProblem) and drawing is not None
    boxes = BoxDrawing(drawing)
    if malformed := list(boxes.form_failures(zero_length=True)) or list(_off_lines(problem, boxes)):
        yield from malformed
        return
    yield from boxes.contact_failures(boxes_may_touch=True)
    if boxes.crossings:
        yield f"the drawing has {counted(boxes.crossings, 'crossing')}"
    if problem.embedding:
        yield from boxes.embedding_failures(problem.embedding)

    yield from _label_failures(problem, boxes)

    measured = visibility_metrics(drawing)
    yield from _broken_promises(problem, boxes, measured)
    yield from figure_failures(
        result, measured, problem.value(measured["width"], measured["height"])
    )
    yield from (f"{name!r} is not a detail of this task" for name in result.details)


def _off_lines(problem: VisibilityProblem, boxes: BoxDrawing) -> Iterator[str]:
    for index, route in enumerate(boxes.routes):
        if len(route) > (4 if problem.max_width else 2):
            yield f"{boxes.name(index)} has {counted(len(route) - 2, 'bend')}"
        # Coordinates are doubled. An end has one even coordinate, on its box, and a bend none.
        odd = [x % 2 + y % 2 for x, y in route]
        if odd != [1, *[2] * (len(route) - 2), 1]:
            yield f"{boxes.name(index)} does not run at half-integers"


def _label_failures(problem: VisibilityProblem, boxes: BoxDrawing) -> Iterator[str]:
    """Each label is half the side of a cell that its edge passes through, so nothing else does."""
    drawing = boxes.drawing
    if drawing.groups:
        yield "a visibility drawing has no frames"
    ends = ((edge.source, edge.target) for edge in drawing.edges)
    if problem.diagram.edges and tuple(ends) != problem.graph.edges:
        yield "the edges are not listed as in the problem, so their looks would be mixed up"
        return
    for index, edge in enumerate(drawing.edges):
        texts, points = problem.diagram.edge(index).texts, edge.points
        if not any(texts) and not any(edge.labels):
            continue
        places = list(pairwise(points)), [(points[0], points[0])], [(points[-1], points[-1])]
        for role, text, label, segments in zip(ROLES, texts, edge.labels, places, strict=True):
            if (text or label) and (fault := _label_fault(text, label, segments)):
                yield f"{role} of {boxes.name(index)} {fault}"


def _label_fault(text: str, label: Label | None, segments: list[tuple[Point, Point]]) -> str | None:
    if (fault := wording_fault(text, label)) or label is None:
        return fault
    x, y = label.x - label.width / 2, label.y - label.height / 2
    if (x % 1, y % 1) != (label.width, label.height) or {x % 1, y % 1} != {0, 0.5}:
        return "is not the right or upper half of a cell's side"
    for (x0, y0), (x1, y1) in segments:
        if min(x0, x1) <= x <= max(x0, x1) and min(y0, y1) <= y <= max(y0, y1):
            return None
    return "is not at its place beside the edge"


def _broken_promises(
    problem: VisibilityProblem, boxes: BoxDrawing, measured: dict[str, Any]
) -> Iterator[str]:
    nodes, edges = boxes.drawing.nodes, problem.graph.edges
    if problem.method == "one" and measured["horizontal_edges"]:
        yield "a 1-visibility drawing has vertical edges only"
    if problem.method in ("one", "local", "uniform"):
        side = "width" if problem.direction == "vertical" else "height"
        if len({getattr(node, side) for node in nodes}) > 1:
            yield f"the boxes are not all of one {side}"
    if problem.max_width and measured["widest_box"] > problem.max_width:
        yield f"a box is {measured['widest_box']} wide, more than {problem.max_width}"
    excess = measured["width"] + measured["height"] - 2 * len(nodes)
    if problem.method == "canonical" and excess > 0:
        repeated = len(edges) - len(set(map(frozenset, edges)))
        if excess > repeated:
            yield "width plus height exceeds twice the nodes plus the repeated edges"


def audit_bound(result: Result) -> BoundAudit:
    """Count what the graph needs. Only the method ``exact`` can prove more."""
    problem, bound = result.problem, result.bound
    assert isinstance(problem, VisibilityProblem) and bound is not None
    if result.certificate is not None:
        return BoundAudit(["a visibility drawing has no certificate"])
    if bound <= problem.counting_bound:
        return BoundAudit(verified_by="counting a cell for each node")
    counted_bound = problem.counting_bound
    # The paper's methods state only that; and with ``uniform`` edges may bend.
    if problem.method in ("auto", "exact"):
        counted_bound = Counting.of(problem).bound
    if bound <= counted_bound:
        return BoundAudit(verified_by="counting the cells and cycles that the graph needs")
    if problem.method != "exact":
        proven = f"counting gives {counted_bound}, and {problem.method} proves no more"
        return BoundAudit([f"the bound is given as {bound}, but {proven}"])
    assert result.drawing is not None
    if bound > (least := problem.value(*_needed_size(result.drawing))):
        return BoundAudit(
            [f"the bound {bound} is false: without idle lines this drawing has {least}"]
        )
    return BoundAudit(scope="the given embedding" if problem.embedding else "")


def _needed_size(drawing: Drawing) -> tuple[int, int]:
    """A column can go unless an edge runs along it or a box ends in it; and so can a row."""
    columns = {node.x + (node.width - 1) / 2 for node in drawing.nodes}
    rows = {node.y + (node.height - 1) / 2 for node in drawing.nodes}
    for x, y in (edge.points[0] for edge in drawing.edges):
        (columns if x % 1 else rows).add(float(x if x % 1 else y))
    return len(columns), len(rows)


def certificate_failures(result: Result) -> Iterator[str]:
    """A loop cannot be one segment, and a subdivided K5 or K3,3 cannot avoid a crossing."""
    problem, certificate = result.problem, result.certificate
    assert isinstance(problem, VisibilityProblem) and certificate is not None
    edges = list(map(result.problem.graph.edge_for, certificate["edges"]))
    known = set(map(frozenset, problem.graph.edges))
    if certificate.keys() != {"kind", "edges"}:
        yield "the certificate has fields other than its kind and its edges"
    elif not all(frozenset(edge) in known for edge in edges):
        yield "the certificate has an edge that the graph lacks"
    elif certificate["kind"] == "loop":
        if not edges or any(u != v for u, v in edges):
            yield "the certificate has no loop, or an edge that is none"
        elif problem.max_width:
            yield "a loop is no obstacle with a maximum width, where edges may bend"
    elif (found := _subdivided_graph(edges)) is None or found != certificate["kind"]:
        yield f"the edges of the certificate are not a subdivision of {certificate['kind']}"
    yield from refutation_failures(result, (end for edge in edges for end in edge))


def _subdivided_graph(edges: list[tuple[Hashable, Hashable]]) -> str | None:
    """The name of what is left when paths are replaced by edges, if it is Kuratowski's."""
    graph: nx.Graph[Any] = nx.Graph(edges)
    for node in list(graph):
        if len(graph[node]) == 2 and node not in graph[node]:
            graph.add_edge(*graph[node])
            graph.remove_node(node)
    if nx.is_isomorphic(graph, nx.complete_graph(5)):
        return "K5"
    return "K3,3" if nx.is_isomorphic(graph, nx.complete_bipartite_graph(3, 3)) else None


CHECKER = Checker(drawing_failures, certificate_failures, stray_figures, audit_bound)
