"""One vertex per region of any shape: a search first, and the barrier model where it gets stuck.

The search is quick but proves nothing, and the barrier model is exact but slow. So the model gets a
short turn after the first placement, the search then gets half the time, and the model gets the
rest for the edges that still resist.
"""

from collections.abc import Hashable, Mapping
from dataclasses import replace

from graphfit.geometry.predicates import Point
from graphfit.models.drawing import Drawing
from graphfit.models.formal import ClauseModel
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.result import Result
from graphfit.models.run import OutOfTimeError, Run
from graphfit.solvers.fitting import outcomes
from graphfit.solvers.fitting.barrier_model.decide import Decision, certified
from graphfit.solvers.fitting.barrier_model.model import RegionMeshes
from graphfit.solvers.fitting.barrier_model.refinement import Start
from graphfit.solvers.fitting.door_model.relaxation import as_fitting
from graphfit.solvers.fitting.local_search import search
from graphfit.solvers.fitting.local_search.layout import SearchState
from graphfit.solvers.fitting.pacing import OUT_OF_TIME, before_finishing
from graphfit.solvers.fitting.rooms import NoRoomError, Rooms

# Most conflicts are plain, and are proven sooner than the search would give up on them.
_EARLY_WORK = 6000


def fit_any_polygons(
    problem: FitProblem, start: Mapping[Hashable, Point], run: Run, *, shrink: bool
) -> Result:
    """A fitting or a refutation, unless time runs out. The search begins at ``start``.

    Raises ``OutOfTimeError`` if that happens before there is an attempt to show.
    """
    meshes, working, layout = RegionMeshes(problem), before_finishing(problem, run), None
    try:
        layout = search.first_layout(Rooms(problem, run.deadline), start, run)
        decision = _decision(meshes, layout)
    except NoRoomError:
        decision = Decision(meshes, Start(_anywhere(problem, run), {}), range(len(meshes.edges)))
    if decision.resisting and (tight := as_fitting(problem, start)):
        return outcomes.fitted(problem, tight, "sat")
    try:
        refuted = decision.refuted(working, _EARLY_WORK)
        if layout and decision.resisting and not refuted:
            search.improve(layout, working.share(0.5), bends=False)
            decision = _decision(meshes, layout)
        if refuted := refuted or decision.refuted(working):
            refutation = certified(refuted, decision.start, run, shrink=shrink)
            result = outcomes.refuted(problem, refutation, "barriers")
            if layout is None:  # No parts suit all the edges, so bends would not help.
                result = replace(result, message=result.message.removesuffix(outcomes.BENDS_HINT))
            return replace(result, model=ClauseModel(refuted.model.cnf))
    except OutOfTimeError:
        resisting = [problem.graph.edges[edge] for edge in decision.resisting]
        attempt = dict(zip(meshes.nodes, decision.start.points.values(), strict=True))
        return outcomes.undecided(problem, OUT_OF_TIME, "barriers", attempt, resisting)
    solver = "search, barriers" if decision.work else "search"
    points = _settled(
        problem, decision.start.points, working, layout if not decision.work else None
    )
    positions = dict(zip(meshes.nodes, points, strict=True))
    return outcomes.fitted(problem, Drawing.straight(positions, problem.graph.edges), solver)


def _decision(meshes: RegionMeshes, layout: SearchState) -> Decision:
    points = {vertex: layout.position(vertex) for vertex in range(len(meshes.nodes))}
    return Decision(meshes, Start(points, {}), sorted(layout.undrawn))


def _anywhere(problem: FitProblem, run: Run) -> dict[int, Point]:
    """A start for the barrier model, which can choose parts where the search cannot."""
    edgeless = replace(problem, graph=replace(problem.graph, edges=()))
    return dict(enumerate(Rooms(edgeless, run.deadline).starts))


def _settled(
    problem: FitProblem, points: Mapping[int, Point], run: Run, layout: SearchState | None
) -> list[Point]:
    """A fitting moved away from borders. What is too tight for doubles stays exactly as it is."""
    if layout is None:
        everything = range(len(points)), range(len(problem.graph.edges))
        layout = SearchState(Rooms(problem, run.deadline, list(points.values())), run)
        layout.untangle(*everything, sweeps=0)
        layout.hold(end for edge in layout.undrawn for end in layout.rooms.edges[edge])
    search.settle(layout, run)
    return [layout.position(vertex) for vertex in range(len(points))]
