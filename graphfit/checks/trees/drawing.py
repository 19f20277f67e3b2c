"""Checking a drawing of a tree in a polygon, and all else that its result states."""

import math
from collections.abc import Iterator

import numpy as np

from graphfit.checks.checker import Checker
from graphfit.checks.form import graph_mismatches
from graphfit.checks.trees.grid_crossings import crossing_pairs
from graphfit.checks.trees.proofs import audit_bound, infeasibility_failures, refutation
from graphfit.errors import InputError
from graphfit.geometry.grids import Integers
from graphfit.geometry.predicates import place
from graphfit.models.drawing import Drawing
from graphfit.models.encoding import Json
from graphfit.models.problems.trees import TreeProblem
from graphfit.models.result import Result
from graphfit.models.tree_metrics import Strokes, measure
from graphfit.models.wording import edge_name

# Beyond 4,096 nodes the sum is an estimate, which varies with how ties are sorted.
_RELATIVE_TOLERANCES = {"inverse_square_sum": 1e-6}
# Figures without a unit that may be zero but for rounding.
_ABSOLUTE_TOLERANCES = {"edge_length_spread": 1e-12, "smallest_angle": 1e-12}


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
    yield from statement_failures(result)


def certificate_failures(result: Result) -> Iterator[str]:
    """Why the certificate does not rule out every drawing of the kind that was asked for."""
    yield from infeasibility_failures(result)
    yield from statement_failures(result)


def statement_failures(result: Result) -> Iterator[str]:
    """What is wrong with the rest of a result, whatever its status."""
    if not isinstance(result.certificate or {}, dict):
        yield "the certificate is malformed: it is not an object"
    if result.conflict:
        yield "the result names a conflict, which no certificate for trees bears out"
    if result.drawing is None:
        yield from (f"there is no drawing to have the metric {m!r:.60}" for m in result.metrics)
    if "working_step" in result.details:
        try:
            yield from _working_step_failures(result, result.details["working_step"])
        except (InputError, LookupError, TypeError, ValueError, AttributeError) as error:
            yield f"the working step or its drawing is malformed: {error}"


def solver_claims(result: Result) -> Iterator[str]:
    """What a valid result states without proof, apart from its bound."""
    is_shown = (result.certificate or {}).get("working_drawing") is not None
    if "working_step" in result.details and not is_shown:
        yield f"that the grid of step {result.details['working_step']!r} has a drawing"


def _working_step_failures(result: Result, step: float) -> Iterator[str]:
    assert isinstance(result.problem, TreeProblem)
    finer = result.problem.with_step(step)
    ratio = result.problem.step / step
    if ratio < 2 or math.frexp(ratio)[0] != 0.5:
        yield f"the working step {step!r} does not come from halving {result.problem.step!r}"
    elif (witness := (result.certificate or {}).get("working_drawing")) is not None:
        metrics = {"crossings": witness["crossings"]}
        drawing = Drawing.from_json(witness, finer.graph.node_for)
        drawn = Result(finer, "feasible", drawing, metrics=metrics)
        failures = list(graph_mismatches(finer.graph, drawing)) or drawing_failures(drawn)
        yield from (f"in the drawing for the working step, {failure}" for failure in failures)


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
    for name, claimed in result.metrics.items():
        if name not in measured:
            yield f"{name!r:.60} is not a metric of trees"
        elif not _agree(claimed, measured[name], name):
            yield f"the metric {name} is {measured[name]!r}, not {claimed!r:.60}"
    distance = measured["smallest_distance"]
    if result.objective is not None and not _agree(result.objective, distance):
        yield f"the smallest distance is {distance!r}, not the objective {result.objective!r:.60}"
    bound = result.bound
    if bound is not None and not (
        type(bound) in (int, float) and distance and (bound > distance or _agree(bound, distance))
    ):
        yield f"{bound!r:.60} is no upper bound on the smallest distance, {distance!r}"


def _agree(claimed: object, measured: float | None, name: str = "") -> bool:
    if isinstance(claimed, bool):
        return False
    if not isinstance(measured, float):
        return claimed == measured
    if not isinstance(claimed, int | float) or abs(claimed) > 1e308:
        return False
    return math.isclose(
        claimed,
        measured,
        rel_tol=_RELATIVE_TOLERANCES.get(name, 1e-9),
        abs_tol=_ABSOLUTE_TOLERANCES.get(name, 1e-300),
    )


def _name(drawing: Drawing, edge: int) -> str:
    if edge < 0:
        return f"node {drawing.nodes[-1 - edge].id!r}"
    return f"edge {edge_name(drawing.edges[edge].source, drawing.edges[edge].target)}"


CHECKER = Checker(
    drawing_failures,
    certificate_failures,
    statement_failures,
    audit_bound,
    solver_claims,
    refutation,
)
