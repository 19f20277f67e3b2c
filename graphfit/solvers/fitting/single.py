"""Fitting one vertex per region with straight edges: by the door model, a search, or both."""

from contextlib import suppress
from dataclasses import replace

from graphfit.checks.passages import broken_edges
from graphfit.models.drawing import Drawing
from graphfit.models.formal.door_model import DoorModel
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.result import Result
from graphfit.models.run import OutOfTimeError, Run
from graphfit.solvers.engines.clauses import Engine
from graphfit.solvers.fitting import outcomes
from graphfit.solvers.fitting.exact.deciding import (
    DeferredDoorModel,
    centred_positions,
    decide,
    positions_of,
    refuted_around,
)
from graphfit.solvers.fitting.exact.refinement import Refinement
from graphfit.solvers.fitting.exact.refutation import refute
from graphfit.solvers.fitting.exact.relaxing import as_fitting, relaxed
from graphfit.solvers.fitting.pacing import before_finishing
from graphfit.solvers.fitting.rooms import NoRoomError, Rooms

OUT_OF_TIME = "time ran out"


def fit_single(problem: FitProblem, engine: Engine, run: Run, *, shrink: bool = True) -> Result:
    """Fit a graph that has at most one vertex in each region, and a door for each edge."""
    try:
        if is_convex(problem):
            return _by_door_model(problem, engine, run, shrink=shrink)
        return _by_search(problem, engine, run, shrink=shrink)
    except OutOfTimeError:
        return outcomes.undecided(problem, OUT_OF_TIME, engine)
    except NoRoomError as error:
        return outcomes.undecided(problem, str(error), "search")


def is_convex(problem: FitProblem) -> bool:
    """Is everything convex that holds a vertex? Then the door model is exact."""
    areas = [*map(problem.area_of, problem.graph.nodes), *problem.within.values()]
    return all(area.is_convex for area in areas)


def _by_door_model(problem: FitProblem, engine: Engine, run: Run, *, shrink: bool) -> Result:
    run.report("building the door model")
    model = DoorModel(problem, run.deadline)
    refinement = Refinement(model)
    try:
        if not decide(refinement, engine, run):
            return _refuted(problem, model, engine, run, shrink=shrink)
    except OutOfTimeError:
        missed = dict.fromkeys((model.nodes[p.u], model.nodes[p.v]) for p in refinement.missed)
        attempt = None if None in model.domains else positions_of(model, refinement.spots)
        result = outcomes.undecided(problem, OUT_OF_TIME, engine, attempt, list(missed))
    else:
        positions = centred_positions(refinement, before_finishing(problem, run))
        result = outcomes.fitted(problem, Drawing.straight(positions, problem.graph.edges), engine)
    return replace(result, model=model)


def _refuted(
    problem: FitProblem, model: DoorModel, engine: Engine, run: Run, *, shrink: bool
) -> Result:
    refutation = refute(model, run, shrink=shrink)
    return replace(outcomes.refuted(problem, refutation, engine), model=model)


def _by_search(problem: FitProblem, engine: Engine, run: Run, *, shrink: bool) -> Result:
    start, model, is_refuted = relaxed(problem, engine, run.share(0.5))
    if model and is_refuted:
        return _refuted(problem, model, engine, run, shrink=shrink)
    from graphfit.solvers.fitting.search import search  # Numba is slow to import.

    layout = search.first_layout(Rooms(problem), start, run)
    working = before_finishing(problem, run)
    finished = search.improve(layout, working.share(0.6), bends=False)
    if layout.undrawn and (tight := as_fitting(problem, start)):
        return replace(outcomes.fitted(problem, tight, engine), model=model)
    if layout.undrawn and model is None:
        suspects = [problem.graph.edges[edge] for edge in sorted(layout.undrawn)]
        if found := refuted_around(problem, suspects, engine, working.share(0.7), briefly=False):
            with suppress(OutOfTimeError):
                return _refuted(problem, found, engine, run, shrink=shrink)
    search.settle(layout, working)

    positions = {node: layout.position(vertex) for vertex, node in enumerate(problem.graph.nodes)}
    drawing = Drawing.straight(positions, problem.graph.edges)
    # The search counts an edge as broken wherever doubles leave a doubt.
    doubtful = replace(drawing, edges=tuple(drawing.edges[e] for e in sorted(layout.undrawn)))
    resisting = [(edge.source, edge.target) for edge, _ in broken_edges(problem, doubtful)]
    if resisting:
        reason = "only candidate points were ruled out" if finished else OUT_OF_TIME
        result = outcomes.undecided(problem, reason, "search", positions, resisting)
    else:
        result = outcomes.fitted(problem, drawing, "search")
    return replace(result, model=model or DeferredDoorModel(problem))
