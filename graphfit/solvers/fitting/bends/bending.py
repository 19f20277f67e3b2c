"""One vertex per region, with bends. A drawing is constructed first, and then only improved.

Each stage gets a share of the time that is left, and may stop at any moment. Only the choice of
rooms and the routing of missing edges ignore the deadline, so a short limit costs bends and never
the drawing.
"""

from contextlib import suppress
from dataclasses import replace

from graphfit.models.formal.door_model import DoorModel
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.result import Result
from graphfit.models.run import OutOfTimeError, Run
from graphfit.solvers.fitting import outcomes
from graphfit.solvers.fitting.bends.convex import bent_throughout, fewest_on_convex
from graphfit.solvers.fitting.bounds.conflicts import Conflict
from graphfit.solvers.fitting.door_model.decide import DeferredDoorModel
from graphfit.solvers.fitting.door_model.refutation import refute
from graphfit.solvers.fitting.door_model.relaxation import as_fitting, relaxed
from graphfit.solvers.fitting.options import Options
from graphfit.solvers.fitting.pacing import before_finishing
from graphfit.solvers.fitting.rooms import NoRoomError, Rooms


def fit_with_bends(problem: FitProblem, options: Options, run: Run) -> Result:
    """A drawing with as few bends as could be found, or the paper's one or two on each edge."""
    if problem.is_convex:
        model = DoorModel(problem)
        if options.bend_method != "fewest":
            return bent_throughout(model, options.bend_method)
        return fewest_on_convex(model, run)
    try:
        return _fewest_by_search(problem, options, run)
    except NoRoomError as error:
        return outcomes.undecided(problem, str(error), "search")


def _fewest_by_search(problem: FitProblem, options: Options, run: Run) -> Result:
    from graphfit.solvers.fitting.bends.bounding import bounding_conflicts
    from graphfit.solvers.fitting.bends.completing import completed, draw_the_rest
    from graphfit.solvers.fitting.local_search import search  # Numba is slow to import.

    working = before_finishing(problem, run)
    start, model, is_refuted = relaxed(problem, options.engine, working.share(0.3))
    # A drawing is promised at any time limit, and none can be made without rooms.
    rooms = Rooms(problem, run.unlimited().deadline)
    layout = search.first_layout(rooms, start, working)
    draw_the_rest(layout, working)
    search.improve(layout, working.share(0.7), bends=True)
    tight = as_fitting(problem, start) if layout.bends or layout.undrawn else None
    conflicts = [] if tight else bounding_conflicts(layout, options.effort, working.share(0.7))
    search.settle(layout, working.share(0.6))
    with suppress(OutOfTimeError):
        if model and is_refuted:
            refutation = refute(model, working, shrink=False)
            conflicts.append(Conflict.of(outcomes.refuted(problem, refutation, options.engine)))
    drawing = tight or completed(layout)
    result = outcomes.fitted(problem, drawing, "search", conflicts, working.deadline)
    return replace(result, model=model or DeferredDoorModel(problem))
