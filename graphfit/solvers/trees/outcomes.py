"""Turning what a method found into a result that says exactly that."""

import math
from dataclasses import replace

import numpy as np

from graphfit.checks.trees.grid_crossings import crossing_pairs
from graphfit.geometry.grids import Integers
from graphfit.models.drawing import Drawing, Edge, Node
from graphfit.models.problems.trees import TreeProblem
from graphfit.models.result import Result
from graphfit.models.run import Deadline, OutOfTimeError, Run
from graphfit.models.tree_metrics import Strokes, measure
from graphfit.models.wording import counted
from graphfit.solvers.trees.exact import proofs
from graphfit.solvers.trees.exact.search import Finding


def drawn(
    problem: TreeProblem,
    solver: str,
    points: Integers,
    bends: dict[tuple[int, int], Integers],
    deadline: Deadline | None = None,
) -> Result:
    """A feasible result, from the nodes' grid points and each bent edge's bends in its order."""
    grid, keys = problem.grid, problem.graph.nodes
    places = [(x, y) for x, y in grid.coordinates(points).tolist()]
    ways = {
        ends: [(x, y) for x, y in grid.coordinates(way).tolist()] for ends, way in bends.items()
    }
    ways |= {(v, u): way[::-1] for (u, v), way in ways.items()}
    drawing = Drawing(
        tuple(Node(key, *place) for key, place in zip(keys, places, strict=True)),
        tuple(
            Edge(keys[u], keys[v], (places[u], *ways.get((u, v), ()), places[v]))
            for u, v in problem.graph.numbered_edges()
        ),
    )
    strokes, crossings = Strokes.of(drawing), 0
    if problem.allows_crossings:
        crossings = len(crossing_pairs(strokes, grid.nearest(strokes.points), deadline))
    metrics = measure(strokes, grid, crossings)
    message = (
        f"{counted(len(keys), 'node')} drawn inside the polygon on the grid of step "
        f"{problem.step!r}, with {counted(crossings, 'crossing')} and "
        f"{counted(metrics['bends'], 'bend')}"
    )
    notes = []
    parts = len(problem.area.parts)
    if parts > 1 and (empty := parts - len(np.unique(grid.parts_of(points)))):
        notes.append(f"no edge may leave the polygon, so {empty} of its {parts} parts got no node")
    return Result(
        problem, "feasible", drawing, metrics=metrics, solver=solver, message=message, notes=notes
    )


def drawn_exactly(problem: TreeProblem, points: Integers, finding: Finding, run: Run) -> Result:
    """The result of a search that found a drawing.

    Where the problem allows bends, only a bound that holds for bent drawings makes it optimal.
    """
    result = drawn(problem, "exact", points[finding.places], {})
    if not finding.distance:
        return result
    distance = result.metrics["smallest_distance"]
    bound = finding.bound_for(problem)
    if finding.distance == finding.any_bound:
        verdict = "no drawing on this grid has them farther apart"
    elif finding.distance == finding.straight_bound:
        verdict = "no straight-line drawing on this grid has them farther apart"
    else:
        verdict = "the search stopped before it could show that to be the most"
    proven, certificate = finding.distance == bound, None
    run.report("proving the bound")
    try:
        certificate = proofs.of_bound(problem, points, finding, run.deadline)
    except OutOfTimeError:
        if proven:
            result.notes.append("the time limit left no room for a proof that check can replay")
    return replace(
        result,
        status="optimal" if proven else "feasible",
        objective=distance,
        bound=distance if proven else math.sqrt(bound) * problem.step,
        certificate=certificate,
        message=f"{result.message}; nodes are at least {distance:.6g} apart, and {verdict}",
    )
