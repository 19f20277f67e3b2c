"""Checking a drawing of a tree in a polygon, and a proof that the grid has none."""

import math
from collections.abc import Iterator
from itertools import chain

import numpy as np

from graphfit.checks.bounds import BoundAudit
from graphfit.checks.clausal import refutation_failure
from graphfit.checks.grid_crossings import crossing_pairs
from graphfit.geometry.grids import Integers
from graphfit.geometry.predicates import place
from graphfit.models.drawing import Drawing
from graphfit.models.encoding import Json
from graphfit.models.formal.tree_placement import Placement
from graphfit.models.problems.trees import TreeProblem
from graphfit.models.result import Result
from graphfit.models.run import Deadline
from graphfit.models.tree_metrics import Strokes, measure
from graphfit.models.wording import edge_name


def drawing_failures(result: Result) -> Iterator[str]:
    """What is wrong with the drawing, or with the figures reported for it."""
    problem, drawing = result.problem, result.drawing
    assert isinstance(problem, TreeProblem) and drawing is not None
    if failures := list(_form_failures(problem, drawing)):
        yield from failures
        return
    strokes = Strokes.of(drawing)
    points = problem.grid.nearest(strokes.points)
    if failures := list(_point_failures(problem, drawing, strokes, points)):
        yield from failures
        return
    leaving = strokes.owners[problem.grid.meets_border(points[strokes.segments])]
    for edge in np.unique(leaving).tolist():
        yield f"{_name(drawing, edge)} meets the polygon's border"
    pairs = crossing_pairs(strokes, points)
    if not problem.allows_crossings:
        for first, second in pairs:
            other = "itself" if first == second else _name(drawing, second)
            yield f"{_name(drawing, first)} meets {other}"
    yield from _figure_failures(result, measure(strokes, problem.grid, len(pairs)))


def audit_bound(result: Result) -> BoundAudit:
    """The bound rests on the solver."""
    return BoundAudit()


def certificate_failures(result: Result, deadline: Deadline | None = None) -> Iterator[str]:
    """Why the certificate does not rule out every drawing of the kind that was asked for."""
    problem, certificate = result.problem, result.certificate
    assert isinstance(problem, TreeProblem) and certificate is not None
    points = problem.grid.points_inside()
    if points is None:
        yield "the grid is too large for any certificate"
    elif certificate["kind"] == "too-few-points":
        if not problem.shortage(points):
            yield f"the {len(points):,} grid points inside the polygon are enough for the nodes"
        elif certificate["points"] != len(points):
            yield f"the polygon holds {len(points):,} grid points, not {certificate['points']!r}"
    elif certificate["kind"] != "no-straight-line-drawing":
        yield f"unknown kind of certificate {certificate['kind']!r:.60}"
    elif problem.allows_bends:
        yield "the certificate is about straight lines, but the problem allows bends"
    elif not len(points):
        yield "the certificate is about grid points, but the polygon holds none"
    else:
        model = Placement(problem, points)
        guards = (model.no_crossing(model.sees[p][q]) for p, q in certificate["uncrossed"])
        clauses = chain(model.clauses(), *guards)
        if failure := refutation_failure(clauses, certificate["proof"], deadline):
            yield failure


def _form_failures(problem: TreeProblem, drawing: Drawing) -> Iterator[str]:
    centres = {node.id: node.centre for node in drawing.nodes}
    for node in drawing.nodes:
        if node.width or node.height:
            yield f"node {node.id!r} is a box, not a point"
        if node.x != float(node.x) or node.y != float(node.y):
            yield f"node {node.id!r} is not on a grid point as doubles write it"
    for number, edge in enumerate(drawing.edges):
        if edge.points[0] != centres[edge.source] or edge.points[-1] != centres[edge.target]:
            yield f"{_name(drawing, number)} does not run from its source to its target"
        if len(edge.points) > 2 and not problem.allows_bends:
            yield f"{_name(drawing, number)} is not one straight line"
        if any(x != float(x) or y != float(y) for x, y in edge.points[1:-1]):
            yield f"a bend of {_name(drawing, number)} is not on a grid point as doubles write it"


def _point_failures(
    problem: TreeProblem, drawing: Drawing, strokes: Strokes, points: Integers
) -> Iterator[str]:
    def name(point: int | np.intp) -> str:
        where = place(tuple(strokes.points[point].tolist()))
        if point < strokes.node_count:
            return f"node {drawing.nodes[point].id!r} at {where}"
        edge = strokes.owners[(strokes.segments[:, 1] == point).argmax()]
        return f"the bend of {_name(drawing, edge)} at {where}"

    grid = problem.grid
    within_box = ((strokes.points >= problem.area.shape.bounds[:2]).all(axis=1)) & (
        (strokes.points <= problem.area.shape.bounds[2:]).all(axis=1)
    )
    off_grid = within_box & (grid.coordinates(points) != strokes.points).any(axis=1)
    outside = ~within_box | (~off_grid & ~grid.holds(points))
    yield from (
        f"{name(p)} is off the grid of step {grid.step!r}" for p in np.flatnonzero(off_grid)
    )
    yield from (f"{name(p)} is not strictly inside the polygon" for p in np.flatnonzero(outside))
    nodes = strokes.points[: strokes.node_count]
    order = np.lexsort(nodes.T)
    for position in np.flatnonzero((np.diff(nodes[order], axis=0) == 0).all(axis=1)):
        first, second = order[position : position + 2]
        yield f"{name(first)} shares its point with node {drawing.nodes[second].id!r}"
    starts, ends = strokes.points[strokes.segments.T]
    for edge in np.unique(strokes.owners[(starts == ends).all(axis=1)]).tolist():
        yield f"{_name(drawing, edge)} repeats a point"


def _figure_failures(result: Result, measured: Json) -> Iterator[str]:
    if measured["crossings"] and "crossings" not in result.metrics:
        yield f"the metrics do not own up to {measured['crossings']} crossings"
    for name, value in measured.items():
        if name in result.metrics and not _agree(result.metrics[name], value):
            yield f"the metric {name} is {value!r}, not {result.metrics[name]!r:.60}"
    distance = measured["smallest_distance"]
    if result.objective is not None and not _agree(result.objective, distance):
        yield f"the smallest distance is {distance!r}, not the objective {result.objective!r:.60}"
    bound = result.bound
    if bound is not None and not (
        type(bound) in (int, float) and distance and (bound > distance or _agree(bound, distance))
    ):
        yield f"{bound!r:.60} is no upper bound on the smallest distance, {distance!r}"


def _agree(claimed: object, measured: float | None) -> bool:
    if not isinstance(measured, float):
        return claimed == measured
    if not isinstance(claimed, int | float) or abs(claimed) > 1e308:
        return False
    return math.isclose(claimed, measured, rel_tol=1e-6) or max(abs(claimed), measured) < 1e-300


def _name(drawing: Drawing, edge: int) -> str:
    if edge < 0:
        return f"node {drawing.nodes[-1 - edge].id!r}"
    return f"edge {edge_name(drawing.edges[edge].source, drawing.edges[edge].target)}"
