"""A fitting that follows its pins."""

from collections.abc import Hashable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import cast

from graphfit.checks.report import verified
from graphfit.geometry.maps.antimeridian import turned_point
from graphfit.geometry.predicates import Point
from graphfit.models.drawing import Drawing
from graphfit.models.network import unfitted_in
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.result import Result, Status
from graphfit.models.run import Deadline, OutOfTimeError, Run
from graphfit.reductions.construct.switches import Switches
from graphfit.solvers.fitting.margins import stating_margin, with_margin
from graphfit.solvers.fitting.options import Options
from graphfit.solvers.fitting.outcomes import BENDS_HINT
from graphfit.solvers.fitting.refit import moved, refit
from graphfit.solvers.fitting.rooms import room_of
from graphfit.solvers.fitting.solve import solve, solve_network

# The details that are about the input, and so hold for any pins.
_LASTING = ("roles", "texts")
# Shrinking a conflict solves again for each region, which is too slow for a click on a large one.
_MOST_REGIONS_SHRUNK = 150
# The share of the time for keeping all fitted edges. The rest is for letting edges give way.
_KEEPING = 0.4
_UNBALANCED = "with other pins, the drawing is no longer balanced"


class Pinning:
    """The answer for the present pins, and the last fitting, from which the next one starts."""

    def __init__(self, result: Result, switches: Switches | None, time_limit: float | None) -> None:
        self.result, self.switches, self.time_limit = result, switches, time_limit
        self.fitted = result if result.drawing else None
        self._given = result

    @property
    def problem(self) -> FitProblem:
        """The problem with the present pins."""
        return cast(FitProblem, self.result.problem)

    @cached_property
    def _unpinned(self) -> FitProblem:
        """The problem in which every node keeps the margin, as each does until it is pinned."""
        given = cast(FitProblem, self._given.problem)
        return with_margin(replace(given, pins={}, balance=False, original=None), given.margin)[0]

    @property
    def values(self) -> dict[int, bool]:
        """What the wheels of a formula's map say in the last fitting."""
        if not (self.switches and self.fitted and self.fitted.drawing):
            return {}
        return self.switches.values({node.id: node.centre for node in self.fitted.drawing.nodes})

    @property
    def attempt(self) -> Drawing | None:
        """The last fitting, with the pinned vertices at their pins."""
        drawing = self.fitted.drawing if self.fitted else None
        return drawing and moved(drawing, self.problem.pins)

    def answer(self, pins: Mapping[Hashable, Point]) -> Result:
        """Solve for other pins. If they are refused, all stays as it was."""
        if (west := self.problem.map.provenance.west) is not None:
            pins = {n: turned_point(point, west) for n, point in pins.items()}
        run, given = Run(Deadline(self.time_limit)), self._given
        free = self._unpinned
        within = {n: area for n, area in free.within.items() if n not in pins or not free.margin}
        within |= {node: area for node, area in free.fences.items() if node in pins}
        problem = replace(free, pins=dict(pins), within=within)
        result = stating_margin(self._solved(problem, run))
        # The walls stay. So a refutation is about this map alone, and only a fitting is a resizing.
        if result.drawing and (original := cast(FitProblem, given.problem).original):
            metrics = {n: v for n, v in given.metrics.items() if n == "moved_area"} | result.metrics
            result = replace(result, problem=replace(problem, original=original), metrics=metrics)
        lasting = {name: given.details[name] for name in _LASTING if name in given.details}
        result = replace(
            verified(result),
            message=result.message.removesuffix(BENDS_HINT),
            notes=result.notes + [_UNBALANCED] * ("cuts" in given.details),
            details=result.details | lasting,
            runtime=run.deadline.elapsed,
        )
        if self.switches:
            result = self.switches.with_assignment(result)
        result = result.with_network(given.network)
        self.result = result.with_provenance(problem.map.provenance, "map")
        self.fitted = self.result if result.drawing else self.fitted
        return self.result

    def _solved(self, problem: FitProblem, run: Run) -> Result:
        if not self.fitted or not (earlier := self.fitted.drawing):
            return solve(problem, Options(), run)
        # A vertex that was pinned within the margin must leave it once it is let go.
        released = cast(FitProblem, self.fitted.problem).pins.keys() - problem.pins.keys()
        wishes = {
            node.id: room_of(problem, node.id).representative_point().coords[0]
            for node in earlier.nodes
            if node.id in released
            and node.id in problem.within
            and not problem.within[node.id].holds(node.centre)
        }
        if problem.partial:
            return _partly(problem, self.fitted, earlier, wishes, run)
        if self.switches:
            with suppress(OutOfTimeError):
                return _by_formula(problem, earlier, self.switches, self.values, run)
        return refit(problem, earlier, run, wishes)


def _by_formula(
    problem: FitProblem, earlier: Drawing, switches: Switches, values: dict[int, bool], run: Run
) -> Result:
    """The formula tells where to look for a fitting or a conflict. The verdict is the map's own."""
    demanded = switches.demanded(problem.pins)
    if (wanted := switches.nearest(values, demanded, run.deadline)) is not None:
        # A true wheel only allows its connectors to advance. They do so, to show its value.
        return refit(problem, earlier, run, switches.changes(values, wanted))
    gadgets = problem.restricted_to(switches.gadgets_against(demanded, run.deadline))
    options = Options(shrink=len(gadgets.graph.nodes) <= _MOST_REGIONS_SHRUNK)
    result = solve(gadgets, options, run)
    if result.status == "infeasible":
        return replace(result, problem=problem)
    return refit(problem, earlier, run)


def _partly(
    problem: FitProblem,
    fitted: Result,
    earlier: Drawing,
    wishes: Mapping[Hashable, Point],
    run: Run,
) -> Result:
    """Vertices move if that keeps all fitted edges. Otherwise they stay, and edges give way."""
    unfitted = set(unfitted_in(fitted.details, problem.graph))
    edges = tuple(e for e in earlier.edges if frozenset((e.source, e.target)) not in unfitted)
    whole = problem.with_edges((edge.source, edge.target) for edge in edges)
    kept = refit(whole, replace(earlier, edges=edges), run.share(_KEEPING), wishes).drawing
    kept = kept or moved(earlier, {**wishes, **problem.pins})
    places = {node.id: node.centre for node in kept.nodes}
    result = solve_network(replace(problem, pins=places), Options(), run, places)
    # Its bound holds only while every vertex is pinned.
    status: Status = "feasible" if result.objective else "optimal"
    return replace(result, problem=problem, status=status, bound=0, certificate=None)
