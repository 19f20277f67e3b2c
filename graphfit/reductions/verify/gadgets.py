"""Stating a gadget, and proving or refuting its truth table in the real plane."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import product
from typing import Any, NamedTuple, TypeAlias

import shapely

from graphfit.errors import InputError, blaming
from graphfit.generators.maps import Rectangle
from graphfit.geometry.areas import Area, Shape
from graphfit.geometry.maps.map import Map
from graphfit.models.near_misses import near_miss_notes
from graphfit.models.result import Result
from graphfit.models.run import DEFAULT_TIME_LIMIT, Deadline, Progress, Run, TimeLimit
from graphfit.reductions.construct.fillers import fillers_around
from graphfit.reductions.verify.cases import Positions, decide_case
from graphfit.reductions.verify.claims import Claim, Verification
from graphfit.reductions.verify.confinements import Confinement, as_rectangle
from graphfit.reductions.verify.truth_tables import truth_table

Outline: TypeAlias = Rectangle | Shape
"""``(x0, y0, x1, y1)``, or a Shapely polygon or multipolygon."""

State = Mapping[str, Outline]
"""For some of the regions, the area in which the vertex lies."""


class _Demand(NamedTuple):
    """That the vertex of a region is inside an area, or else outside it."""

    name: str
    area: Area
    inside: bool = True


@dataclass(frozen=True)
class Gadget:
    """Regions, named states of their vertices, and which combinations of states should fit.

    Parameters
    ----------
    rectangles
        The regions by name, each ``(x0, y0, x1, y1)`` or any Shapely polygon. They are never
        mended. The graph is their dual.
    states
        For each port, its states by name. A state gives some vertices an area to lie in, in
        either form.
    fits
        The truth table: a dictionary from a tuple of states, one per port, to whether it should
        fit; or a function of those states; or one Boolean for all. A parameter that is named
        after a port gets that port's state, and the others get the rest in order. Cases that the
        dictionary leaves out, or for which the function gives None, are not claimed.
    exhaustive
        The ports that every fitting is claimed to put in one of their states.
    name
        What tables and messages call the gadget.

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

    rectangles: Mapping[str, Outline]
    states: Mapping[str, Mapping[Any, State]] = field(default_factory=dict)
    fits: Mapping[Any, bool] | Callable[..., bool | None] | bool = True
    exhaustive: Sequence[str] = ()
    name: str = "gadget"

    def __post_init__(self) -> None:
        _ = self.map, self._ports
        if strangers := [port for port in self.exhaustive if port not in self.states]:
            raise InputError(f"exhaustive must list ports, and {strangers[0]!r} is not one")
        if not truth_table(self.fits, self.states) and not self.exhaustive:
            raise InputError("the gadget claims nothing: its truth table is empty")

    @cached_property
    def map(self) -> Map:
        """The regions as a map."""
        return Map(
            (name, _as_area(outline, f"region {name!r}"))
            for name, outline in self.rectangles.items()
        )

    @cached_property
    def _ports(self) -> dict[str, dict[Any, list[_Demand]]]:
        ports: dict[str, dict[Any, list[_Demand]]] = {}
        for port, states in self.states.items():
            if not states:
                raise InputError(f"port {port!r} has no states")
            ports[port] = {state: [] for state in states}
            for state, outlines in states.items():
                for name, outline in outlines.items():
                    where = f"in state {state!r} of port {port!r}, the area for {name!r}"
                    area = _as_area(outline, where)
                    if (
                        name not in self.rectangles
                        or Confinement(self._region(name), [area]).is_empty
                    ):
                        noun = "region" if isinstance(outline, shapely.Geometry) else "rectangle"
                        raise InputError(f"{where} is not in a {noun} of that name")
                    ports[port][state].append(_Demand(name, area))
        return ports

    def with_fillers(self) -> "Gadget":
        """The same gadget and claims, inside a rectangle that is tiled as in the reduction.

        Raises ``InputError`` unless all its regions are rectangles.
        """
        boxes = []
        for name in self.rectangles:
            if (box := as_rectangle(self._region(name))) is None:
                raise InputError(
                    "fillers are known to be harmless only beside upright rectangles, and "
                    f"{name!r} is not one; surround the gadget with regions of your own instead"
                )
            boxes.append(box)
        margin = 2 * min(min(x1 - x0, y1 - y0) for x0, y0, x1, y1 in boxes)
        x0, y0, x1, y1 = self.map.bounds()
        fillers = fillers_around(boxes, (x0 - margin, y0 - margin, x1 + margin, y1 + margin))
        names = (f"filler {n}" for n in range(1, len(boxes) + len(fillers) + 1))
        named = dict(zip((n for n in names if n not in self.rectangles), fillers, strict=False))
        return replace(self, rectangles={**self.rectangles, **named}, name=f"{self.name}, filled")

    def verify(
        self, *, time_limit: TimeLimit = DEFAULT_TIME_LIMIT, progress: Progress | None = None
    ) -> Verification:
        """Decide every claim, each with a checked drawing or checked certificates.

        ``time_limit`` and ``progress`` are as for ``verify_lemmas``.
        """
        return self.verify_trying((), Run(Deadline.of(time_limit), progress=progress))

    def verify_trying(self, guesses: Sequence[Positions], run: Run) -> Verification:
        """As ``verify`` within ``run``, with no solver for a case that one of ``guesses`` fits."""
        claims = []
        for case, should_fit in truth_table(self.fits, self.states).items():
            chosen = list(zip(self.states, case, strict=True))
            text = ", ".join(f"{port}={state}" for port, state in chosen) or "the map"
            run.report(f"{self.name}: {text}")
            demands = [demand for port, state in chosen for demand in self._ports[port][state]]
            results = self._decide([demands], run, guesses)
            claims.append(Claim(self.name, text, should_fit, results))
        for port in self.exhaustive:
            # Outside all states means: for each state, some vertex is out of its area.
            escapes = product(*(list(self._escapes(s)) for s in self._ports[port].values()))
            results = self._decide(escapes, run)
            claims.append(Claim(self.name, f"{port} in none of its states", False, results))
        notes = (f"in {self.name}, {note}" for note in near_miss_notes(self.map))
        return Verification(tuple(claims), tuple(notes))

    def _region(self, name: str) -> Area:
        return self.map.areas[self.map.number(name)]

    def _escapes(self, state: Sequence[_Demand]) -> Iterator[_Demand]:
        """The ways out of a state. A rectangle is left by one side, which keeps a case convex."""
        for name, area, _ in state:
            if (box := as_rectangle(area)) is None:
                yield _Demand(name, area, inside=False)
                continue
            (x0, y0, x1, y1), (left, low, right, high) = box, self._region(name).shape.bounds
            for beyond in (
                (left, low, x0, high),
                (x1, low, right, high),
                (left, low, right, y0),
                (left, y1, right, high),
            ):
                if beyond[0] < beyond[2] and beyond[1] < beyond[3]:
                    yield _Demand(name, Area(shapely.box(*beyond)))

    def _decide(
        self, pieces: Iterable[Sequence[_Demand]], run: Run, guesses: Sequence[Positions] = ()
    ) -> tuple[Result, ...]:
        """Results for the pieces of a case, up to the first that is not refuted."""
        results: list[Result] = []
        for demands in pieces:
            places = {
                name: Confinement(
                    self._region(name),
                    [d.area for d in demands if d.name == name and d.inside],
                    [d.area for d in demands if d.name == name and not d.inside],
                )
                for name in dict.fromkeys(demand.name for demand in demands)
            }
            if not any(place.is_empty for place in places.values()):
                results.append(decide_case(self.map, places, run, guesses))
                if results[-1].status != "infeasible":
                    break
        return tuple(results)


def _as_area(outline: Outline, what: str) -> Area:
    if isinstance(outline, shapely.Geometry):
        with blaming(what):
            return Area(outline)
    try:
        x0, y0, x1, y1 = outline
        proper = x0 < x1 and y0 < y1 and all(float(v) == v and math.isfinite(v) for v in outline)
    except (TypeError, ValueError, OverflowError):
        proper = False
    if not proper:
        raise InputError(
            f"{what} must be a Shapely polygon, or (x0, y0, x1, y1) with x0 < x1 and y0 < y1 in "
            f"numbers that doubles carry exactly, not {outline!r}"
        )
    with blaming(what):
        return Area(shapely.box(*outline))
