"""Fitting one vertex per region with straight edges: by the door model, a search, or both."""

from dataclasses import replace

from graphfit.models.drawing import Drawing
from graphfit.models.formal.door_model import DoorModel
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.result import Result
from graphfit.models.run import OutOfTimeError, Run
from graphfit.solvers.engines.clauses import Engine
from graphfit.solvers.fitting import outcomes
from graphfit.solvers.fitting.door_model.decide import (
    DeferredDoorModel,
    centred_positions,
    decide,
    positions_of,
)
from graphfit.solvers.fitting.door_model.refinement import Refinement
from graphfit.solvers.fitting.door_model.refutation import refute
from graphfit.solvers.fitting.door_model.relaxation import relaxed
from graphfit.solvers.fitting.pacing import OUT_OF_TIME, before_finishing


def fit_single(problem: FitProblem, engine: Engine, run: Run, *, shrink: bool = True) -> Result:
    """Fit a graph that has at most one vertex in each region, and a door for each edge."""
    try:
        if problem.is_convex:
            return _by_door_model(problem, engine, run, shrink=shrink)
        return _by_search(problem, engine, run, shrink=shrink)
    except OutOfTimeError:
        return outcomes.undecided(problem, OUT_OF_TIME, engine)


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
    # Numba is slow to import.
    from graphfit.solvers.fitting.one_per_region.non_convex import fit_any_polygons

    result = fit_any_polygons(problem, start, run, shrink=shrink)
    return replace(result, model=result.model or model or DeferredDoorModel(problem))
