"""Fitting a map as it is, or else after its walls have moved."""

from contextlib import suppress
from dataclasses import replace
from typing import cast

import numpy as np

from graphfit.errors import InputError
from graphfit.geometry.cells import spot_of
from graphfit.geometry.contacts import Floats
from graphfit.geometry.shrinking import is_rectangle
from graphfit.models.drawing import Drawing
from graphfit.models.formal.door_model import DoorModel
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.result import Result
from graphfit.models.run import OutOfTimeError, Run
from graphfit.models.wording import counted
from graphfit.solvers.fitting import outcomes
from graphfit.solvers.fitting.door_model.centring import centred
from graphfit.solvers.fitting.door_model.decide import DeferredDoorModel, positions_of
from graphfit.solvers.fitting.margins import TOPOLOGICAL_PROOFS
from graphfit.solvers.fitting.options import Options
from graphfit.solvers.fitting.pacing import OUT_OF_TIME, before_finishing
from graphfit.solvers.fitting.resizing.search import Search
from graphfit.solvers.fitting.solve import solve_network

METHOD = "resizing"


def fit_resized(problem: FitProblem, options: Options, run: Run) -> Result:
    """A fitting on the map or on a resized one, not yet checked.

    A refutation of the given map says nothing of others. So unless it rests on the neighbourhoods
    alone, a failure is ``unknown``.
    """
    _require_resizable(problem, options)
    result = _answer(problem, options, run)
    # The usual advice names options that do not go with resizing.
    return replace(
        result, message=result.message.replace(", use --", ", leave out --resize and use --")
    )


def _answer(problem: FitProblem, options: Options, run: Run) -> Result:
    given = solve_network(problem, replace(options, shrink=False), run.share(0.5), {})
    if given.drawing:
        return _resized(given, problem, 0.0, "; no wall had to move")
    if (given.certificate or {}).get("kind") in TOPOLOGICAL_PROOFS:
        note = "resizing keeps all neighbours, so it cannot mend this"
        return replace(given, notes=[*given.notes, note])
    search, reason = Search(problem, before_finishing(problem, run)), OUT_OF_TIME
    with suppress(OutOfTimeError):
        at = search.coordinates()
        if at is not None and (result := _fitted(problem, search, at, run)):
            undecided = given.status == "unknown" and result.metrics["moved_area"] > 0
            note = "it was not decided in time whether the map fits as it is"
            return replace(result, notes=[note] * undecided)
        reason = "no walls were found that would do"
    if given.status == "infeasible":
        reason = f"the map does not fit as it is; in resizing it, {reason}"
    if (start := search.first) is None:
        return outcomes.undecided(problem, reason, METHOD)
    positions = dict(zip(problem.graph.nodes, map(tuple, start.points.tolist()), strict=True))
    left_out = [problem.graph.edges[edge] for edge in start.conflicts]
    return outcomes.undecided(problem, reason, METHOD, positions, left_out)


def _require_resizable(problem: FitProblem, options: Options) -> None:
    for flag in ("bends", "partial", "balance"):
        if getattr(problem, flag):
            raise InputError(f"--resize cannot be combined with --{flag}; ask for one or the other")
    if options.solver == "construct":
        raise InputError("--resize needs the door model; leave out the method 'construct'")
    instead = "leave out --resize, and let edges bend with --bends (in Python, bends=True)"
    for name, shape in problem.map.items():
        if not is_rectangle(shape):
            raise InputError(
                f"only a map of upright rectangles can be resized, and region {name!r} is not "
                f"one; {instead}"
            )
    if problem.is_clustered:
        raise InputError(f"only a map with one vertex to a region can be resized; {instead}")
    for node, area in problem.fences.items():
        if not area.is_convex:
            raise InputError(
                f"resizing needs convex areas, and that of node {node!r} is not; {instead}"
            )


def _fitted(problem: FitProblem, search: Search, at: Floats, run: Run) -> Result | None:
    """The centred fitting on the new map, if these coordinates are one in exact arithmetic."""
    walls, new = search.walls, search.problem_at(at)
    model, points = DoorModel(new), at[len(walls.places) :]
    pairs = zip(model.nodes, points.reshape(-1, 2).tolist(), strict=True)
    positions = {node: new.pins.get(node, (x, y)) for node, (x, y) in pairs}
    spots = dict(enumerate(map(spot_of, positions.values())))
    if not all(p.passes(spots[p.u], spots[p.v]) for p in model.pencils) or not all(
        new.area_of(node).holds(point) and (node not in new.within or new.within[node].holds(point))
        for node, point in positions.items()
    ):
        return None
    spots = centred(model, spots, before_finishing(new, run).deadline)
    drawing = Drawing.straight(positions_of(model, spots), new.graph.edges)
    result = replace(outcomes.fitted(new, drawing, METHOD), model=DeferredDoorModel(new))
    moved, share = int(np.count_nonzero(walls.swept(at))), walls.moved_area(at)
    words = f", after moving {counted(moved, 'wall')} and {100 * share:.2g}% of the area"
    return _resized(result, problem, share, words)


def _resized(result: Result, given: FitProblem, moved_area: float, words: str) -> Result:
    return replace(
        result,
        problem=replace(cast(FitProblem, result.problem), original=given.map),
        metrics={"moved_area": moved_area} | result.metrics,
        message=result.message + words,
    )
