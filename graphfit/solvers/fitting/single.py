"""Fitting one vertex per region: the door model first, then a search where it is not exact."""

from collections.abc import Hashable, Mapping
from dataclasses import replace

from graphfit.checks.passages import broken_edges
from graphfit.geometry.cells import Spot, point_of
from graphfit.geometry.predicates import Point
from graphfit.models.drawing import Drawing
from graphfit.models.formal.door_model import DoorModel
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.result import Result
from graphfit.models.run import OutOfTimeError, Run
from graphfit.solvers.engines.clauses import Engine
from graphfit.solvers.engines.sat import SatEngine
from graphfit.solvers.fitting import outcomes
from graphfit.solvers.fitting.clearance import raise_clearance
from graphfit.solvers.fitting.exact.choosers import IlpChooser, SatChooser
from graphfit.solvers.fitting.exact.refinement import Refinement
from graphfit.solvers.fitting.exact.refutation import refute
from graphfit.solvers.fitting.search.placement import Placement
from graphfit.solvers.fitting.search.search import search

OUT_OF_TIME = "time ran out"


def fit_single(problem: FitProblem, engine: Engine, run: Run, *, shrink: bool = True) -> Result:
    """Fit a graph that has at most one vertex in each region, and a door for each edge."""
    run.report("building the door model")
    try:
        model = DoorModel(problem, run.deadline)
    except OutOfTimeError:
        return outcomes.undecided(problem, OUT_OF_TIME, engine)
    refinement = Refinement(model)
    solved = False
    try:
        solved = decide(refinement, engine, run if model.is_exact else run.share(0.5))
        if not solved:
            refutation = refute(model, run, shrink=shrink)
            return replace(outcomes.refuted(problem, refutation, engine), model=model)
    except OutOfTimeError:
        pass
    spots = refinement.spots
    if solved and spots:
        from graphfit.solvers.fitting.exact.centring import centred  # SciPy is slow to import.

        run.report("moving vertices away from borders")
        finishing = outcomes.FINISHING_SECONDS_PER_EDGE * len(problem.graph.edges)
        spots = centred(model, spots, run.sparing(finishing).deadline)
    positions = _positions(model, spots)
    if model.is_exact and solved:
        result = outcomes.fitted(problem, Drawing.straight(positions, problem.graph.edges), engine)
    elif model.is_exact or None in model.domains:
        missed = dict.fromkeys((model.nodes[p.u], model.nodes[p.v]) for p in refinement.missed)
        attempt = None if None in model.domains else positions
        result = outcomes.undecided(problem, OUT_OF_TIME, engine, attempt, list(missed))
    else:
        result = _searched(problem, positions, engine, run)
    return replace(result, model=model)


def decide(refinement: Refinement, engine: Engine, run: Run) -> bool:
    """Does the door model have a solution? False is always SAT's exact verdict."""
    model = refinement.model
    if engine == "ilp" and refinement.decide(IlpChooser(model, run), run):
        return True
    with SatEngine() as sat:
        return bool(refinement.decide(SatChooser(model, sat), run))


def best_placement(
    problem: FitProblem, start: Mapping[Hashable, Point], engine: Engine, run: Run
) -> tuple[Placement, bool]:
    """The best points found from ``start``, and whether the search ended before its deadline."""
    placement = Placement(problem, start, run)
    first_points = placement.points.copy()
    finished = search(placement, engine, run.share(0.9))
    # Where all is convex and nothing moved, the door model's centring cannot be improved on.
    unsettled = {
        vertex
        for vertex, room in enumerate(placement.rooms)
        if room.convex_hull.area > room.area * (1 + 1e-9)
        or (first_points[vertex] != placement.points[vertex]).any()
    }
    unsettled |= {end for ends in placement.edges if unsettled.intersection(ends) for end in ends}
    raise_clearance(placement, sorted(unsettled), run)
    return placement, finished


def _searched(
    problem: FitProblem, start: Mapping[Hashable, Point], engine: Engine, run: Run
) -> Result:
    solver = f"search, {engine}"
    try:
        placement, finished = best_placement(problem, start, engine, run)
    except OutOfTimeError:
        return outcomes.undecided(problem, OUT_OF_TIME, solver)
    positions = placement.positions()
    drawing = Drawing.straight(positions, problem.graph.edges)
    resisting = [(edge.source, edge.target) for edge, _ in broken_edges(problem, drawing)]
    if not resisting:
        return outcomes.fitted(problem, drawing, solver)
    reason = "only candidate points were ruled out" if finished else OUT_OF_TIME
    return outcomes.undecided(problem, reason, solver, positions, resisting)


def _positions(model: DoorModel, spots: Mapping[int, Spot]) -> dict[Hashable, Point]:
    return {model.nodes[vertex]: point_of(spot) for vertex, spot in spots.items()}
