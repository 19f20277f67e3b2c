"""Deciding one case of a gadget: has its map a fitting with some vertices confined?"""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace

from graphfit.checks.report import check_result, verified
from graphfit.geometry.areas import Area
from graphfit.geometry.maps.map import Map
from graphfit.geometry.predicates import Point
from graphfit.models.drawing import Drawing
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.result import Result
from graphfit.models.run import Run
from graphfit.reductions.verify.confinements import Confinement
from graphfit.solvers.fitting.one_per_region.solve import fit_single

Positions = Mapping[Hashable, Point]


def decide_case(
    regions: Map, places: Mapping[str, Confinement], run: Run, guesses: Sequence[Positions]
) -> Result:
    """A refutation of at least these places, or a fitting that is truly in them, or neither.

    The solver gets areas that cover the places, so its refutation holds for them too. If its
    fitting lies only in that margin, it is asked again with areas just inside the places. A
    refutation of those would prove nothing, so the case is then undecided.
    """

    def solved(problem: FitProblem) -> Result:
        return verified(fit_single(problem, "sat", Run(run.deadline), shrink=False))

    def is_in_place(drawing: Drawing) -> bool:
        at = {node.id: node.centre for node in drawing.nodes}
        return all(place.holds(at[name]) for name, place in places.items())

    problem = FitProblem.of_dual(regions, {name: place.cover() for name, place in places.items()})
    result = _guessed(problem, guesses) or solved(problem)
    if result.drawing is None or is_in_place(result.drawing):
        return result
    cores = {name: place.core() for name, place in places.items()}
    within: dict[Hashable, Area] = {name: core for name, core in cores.items() if core}
    pins: dict[Hashable, Point] = {n: places[n].sample() for n in places if n not in within}
    result = solved(replace(problem, within=within, pins=pins))
    if result.drawing and is_in_place(result.drawing):
        return result
    message = "the only fitting found is within a rounding error of the outline of a state"
    return Result(problem, "unknown", solver=result.solver, message=message)


def _guessed(problem: FitProblem, guesses: Sequence[Positions]) -> Result | None:
    for positions in guesses:
        if all(area.holds(positions[name]) for name, area in problem.within.items()):
            drawing = Drawing.straight(positions, problem.graph.edges)
            message = "the constructed positions are a fitting"
            result = Result(problem, "feasible", drawing, solver="construction", message=message)
            if check_result(result):
                return result
    return None
