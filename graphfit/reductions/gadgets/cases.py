"""The cases of a gadget, and deciding one: has its map a fitting with some vertices confined?"""

from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import NamedTuple

import shapely

from graphfit.checks.report import check_result, verified
from graphfit.geometry.areas import Area
from graphfit.geometry.maps.map import Map
from graphfit.geometry.predicates import Point
from graphfit.models.drawing import Drawing
from graphfit.models.gadgets.case_tables import CaseFigure
from graphfit.models.gadgets.record import Areas
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.result import Result
from graphfit.models.run import Run
from graphfit.reductions.gadgets.confinements import Confinement, as_rectangle, polygonal
from graphfit.solvers.fitting.one_per_region.solve import fit_single

Positions = Mapping[Hashable, Point]


class _Demand(NamedTuple):
    """That the vertex of a region is inside an area, or else outside it."""

    name: Hashable
    area: Area
    inside: bool = True


@dataclass(frozen=True)
class Case:
    """That the vertices are in all of some ``states``; or with ``is_left``, in none of them."""

    regions: Map
    text: str
    states: Collection[Areas]
    is_left: bool = False

    def decide(self, run: Run, guesses: Sequence[Positions] = ()) -> CaseFigure:
        """Results for the pieces of the case, up to the first that is not refuted."""
        results: list[Result] = []
        for demands in self._pieces():
            places = {
                name: Confinement(
                    self._region(name),
                    [d.area for d in demands if d.name == name and d.inside],
                    [d.area for d in demands if d.name == name and not d.inside],
                )
                for name in dict.fromkeys(demand.name for demand in demands)
            }
            if not any(place.is_empty for place in places.values()):
                results.append(_decide_piece(self.regions, places, run, guesses))
                if results[-1].status != "infeasible":
                    break
        areas = [
            polygonal(area.shape & self.regions[name])
            for state in self.states
            for name, area in state.items()
        ]
        return CaseFigure(self.regions, tuple(results), areas, self.is_left)

    def _pieces(self) -> Iterable[Sequence[_Demand]]:
        if self.is_left:  # For each state, some vertex is out of its area.
            return product(*(list(self._escapes(state)) for state in self.states))
        return [[_Demand(name, area) for state in self.states for name, area in state.items()]]

    def _escapes(self, state: Areas) -> Iterator[_Demand]:
        """The ways out of a state. A rectangle is left by one side, which keeps a piece convex."""
        for name, area in state.items():
            if (box := as_rectangle(area)) is None:
                yield _Demand(name, area, inside=False)
                continue
            (x0, y0, x1, y1), (left, low, right, high) = box, self.regions[name].bounds
            for beyond in (
                (left, low, x0, high),
                (x1, low, right, high),
                (left, low, right, y0),
                (left, y1, right, high),
            ):
                if beyond[0] < beyond[2] and beyond[1] < beyond[3]:
                    yield _Demand(name, Area(shapely.box(*beyond)))

    def _region(self, name: Hashable) -> Area:
        return self.regions.areas[self.regions.number(name)]


def _decide_piece(
    regions: Map, places: Mapping[Hashable, Confinement], run: Run, guesses: Sequence[Positions]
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
