"""Stating a gadget, and proving or refuting its truth table in the real plane."""

import math
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import product
from typing import Any

import shapely

from graphfit.checks.report import check_result, verified
from graphfit.errors import InputError
from graphfit.generators.maps import Rectangle, rectangle_map
from graphfit.geometry.areas import Area
from graphfit.geometry.maps.map import Map
from graphfit.geometry.predicates import Point
from graphfit.models.drawing import Drawing
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.result import Result
from graphfit.models.run import DEFAULT_TIME_LIMIT, Deadline, Progress, Run
from graphfit.reductions.claims import Claim, Verification
from graphfit.reductions.fillers import fillers_around
from graphfit.solvers.fitting.single import fit_single

State = Mapping[str, Rectangle]
"""For some of the rectangles, the area in which the vertex lies."""

Positions = Mapping[Hashable, Point]


@dataclass(frozen=True)
class Gadget:
    """Rectangles, named states of their vertices, and which combinations of states should fit.

    Parameters
    ----------
    rectangles
        ``(x0, y0, x1, y1)`` by name. The graph is their whole dual.
    states
        For each port, its states by name. A state gives some vertices a rectangle to lie in.
    fits
        The truth table: a dictionary from a tuple of states, one per port, to whether it should
        fit; or a function of those states; or one Boolean for all. Cases that the dictionary
        leaves out, or for which the function gives None, are not claimed.
    exhaustive
        The ports that every fitting is claimed to put in one of their states.

    Examples
    --------
    A low door hides the top of one room from the far end of the other:

    >>> corridor = Gadget(
    ...     {"room": (0, 0, 1, 4), "hall": (1, 0, 9, 1)},
    ...     states={
    ...         "room": {"low": {"room": (0, 0, 1, 1)}, "high": {"room": (0, 3, 1, 4)}},
    ...         "hall": {"far": {"hall": (8, 0, 9, 1)}},
    ...     },
    ...     fits={("low", "far"): True, ("high", "far"): False},
    ... )
    >>> corridor.verify()
    Gadget  Cases  Fit  Refuted  Verdict
    gadget      2    1        1  proven
    """

    rectangles: Mapping[str, Rectangle]
    states: Mapping[str, Mapping[Any, State]] = field(default_factory=dict)
    fits: Mapping[Any, bool] | Callable[..., bool | None] | bool = True
    exhaustive: Sequence[str] = ()
    name: str = "gadget"

    def __post_init__(self) -> None:
        for name, box in self.rectangles.items():
            _require_rectangle(box, f"rectangle {name!r}")
        _ = self.map
        for port, states in self.states.items():
            if not states:
                raise InputError(f"port {port!r} has no states")
            for state, areas in states.items():
                for name, box in areas.items():
                    where = f"in state {state!r} of port {port!r}, the area for {name!r}"
                    _require_rectangle(box, where)
                    if name not in self.rectangles or not _common(self.rectangles[name], box):
                        raise InputError(f"{where} is not in a rectangle of that name")
        if strangers := [port for port in self.exhaustive if port not in self.states]:
            raise InputError(f"exhaustive must list ports, and {strangers[0]!r} is not one")
        if not self._table() and not self.exhaustive:
            raise InputError("the gadget claims nothing: its truth table is empty")

    @cached_property
    def map(self) -> Map:
        """The rectangles as a map."""
        return rectangle_map(self.rectangles)

    def with_fillers(self) -> "Gadget":
        """The same gadget and claims, inside a rectangle that is tiled as in the reduction."""
        boxes = list(self.rectangles.values())
        margin = 2 * min(min(x1 - x0, y1 - y0) for x0, y0, x1, y1 in boxes)
        x0, y0, x1, y1 = self.map.bounds()
        fillers = fillers_around(boxes, (x0 - margin, y0 - margin, x1 + margin, y1 + margin))
        names = (f"filler {n}" for n in range(1, len(boxes) + len(fillers) + 1))
        named = dict(zip((n for n in names if n not in self.rectangles), fillers, strict=False))
        return replace(self, rectangles={**self.rectangles, **named}, name=f"{self.name}, filled")

    def verify(
        self, *, time_limit: float | None = DEFAULT_TIME_LIMIT, progress: Progress | None = None
    ) -> Verification:
        """Decide every claim, each with a checked drawing or checked certificates."""
        return self.verify_trying((), Run(Deadline(time_limit), progress=progress))

    def verify_trying(self, guesses: Sequence[Positions], run: Run) -> Verification:
        """As ``verify``, but a case needs no solver if one of the guesses is a fitting of it."""
        claims = []
        for case, should_fit in self._table().items():
            chosen = list(zip(self.states, case, strict=True))
            text = ", ".join(f"{port}={state}" for port, state in chosen) or "the map"
            run.report(f"{self.name}: {text}")
            results = self._decide(
                [[self.states[port][state] for port, state in chosen]], run, guesses
            )
            claims.append(Claim(self.name, text, should_fit, results))
        for port in self.exhaustive:
            # Outside all states means: for each state, some vertex is beyond some side of its area.
            escapes = product(*(list(self._escapes(s)) for s in self.states[port].values()))
            results = self._decide(escapes, run)
            claims.append(Claim(self.name, f"{port} in none of its states", False, results))
        return Verification(tuple(claims))

    def _table(self) -> dict[tuple[Any, ...], bool]:
        if isinstance(self.fits, Mapping):
            table = {k if isinstance(k, tuple) else (k,): bool(v) for k, v in self.fits.items()}
            for case in table:
                known = zip(case, self.states.values(), strict=False)
                if len(case) != len(self.states) or any(s not in states for s, states in known):
                    raise InputError(f"{case!r} is not one state for each of {list(self.states)}")
            return table
        cases = product(*self.states.values())
        answers = {case: self.fits(*case) if callable(self.fits) else self.fits for case in cases}
        return {case: bool(answer) for case, answer in answers.items() if answer is not None}

    def _escapes(self, state: State) -> Iterator[State]:
        for name, (x0, y0, x1, y1) in state.items():
            far = math.inf
            for beyond in (
                (-far, -far, x0, far),
                (x1, -far, far, far),
                (-far, -far, far, y0),
                (-far, y1, far, far),
            ):
                if _common(self.rectangles[name], beyond):
                    yield {name: beyond}

    def _decide(
        self, pieces: Iterable[Sequence[State]], run: Run, guesses: Sequence[Positions] = ()
    ) -> tuple[Result, ...]:
        """Results for the pieces of a case, up to the first that is not refuted."""
        results: list[Result] = []
        for states in pieces:
            areas: dict[str, Rectangle | None] = {}
            for name, box in (item for state in states for item in state.items()):
                so_far = areas.get(name, self.rectangles[name])
                areas[name] = so_far and _common(so_far, box)
            if all(areas.values()):
                within = {name: Area(shapely.box(*box)) for name, box in areas.items() if box}
                problem = FitProblem.of_dual(self.map, within)
                results.append(
                    _guessed(problem, guesses)
                    or verified(fit_single(problem, "sat", Run(run.deadline), shrink=False))
                )
                if results[-1].status != "infeasible":
                    break
        return tuple(results)


def _guessed(problem: FitProblem, guesses: Sequence[Positions]) -> Result | None:
    for positions in guesses:
        if all(area.holds(positions[name]) for name, area in problem.within.items()):
            drawing = Drawing.straight(positions, problem.graph.edges)
            message = "the constructed positions are a fitting"
            result = Result(problem, "feasible", drawing, solver="construction", message=message)
            if check_result(result):
                return result
    return None


def _common(a: Rectangle, b: Rectangle) -> Rectangle | None:
    x0, y0, x1, y1 = max(a[0], b[0]), max(a[1], b[1]), min(a[2], b[2]), min(a[3], b[3])
    return (x0, y0, x1, y1) if x0 < x1 and y0 < y1 else None


def _require_rectangle(box: Any, what: str) -> None:
    try:
        x0, y0, x1, y1 = box
        proper = x0 < x1 and y0 < y1 and all(float(v) == v and math.isfinite(v) for v in box)
    except (TypeError, ValueError, OverflowError):
        proper = False
    if not proper:
        raise InputError(
            f"{what} must be (x0, y0, x1, y1) with x0 < x1 and y0 < y1, in numbers that doubles "
            f"carry exactly, not {box!r}"
        )
