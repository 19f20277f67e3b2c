"""Stating a gadget, composing gadgets, and deciding their truth tables in the real plane."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import product
from os import PathLike
from typing import TYPE_CHECKING, Any, TypeAlias

import shapely

from graphfit.errors import InputError, give_note
from graphfit.geometry.areas import Area
from graphfit.geometry.maps.map import Map
from graphfit.models.gadgets.record import Areas, States, case_text, stateless_text
from graphfit.models.near_misses import near_miss_notes
from graphfit.models.run import DEFAULT_TIME_LIMIT, Deadline, Progress, Run, TimeLimit
from graphfit.reductions.construct.fillers import fillers_around
from graphfit.reductions.gadgets import outlines
from graphfit.reductions.gadgets.cases import Case, Positions
from graphfit.reductions.gadgets.claimed_tables import Fits, claimed_table
from graphfit.reductions.gadgets.claims import Claim, Verification
from graphfit.reductions.gadgets.confinements import Confinement, as_rectangle
from graphfit.reductions.gadgets.joining import Part, inherited_claims, require_agreement
from graphfit.reductions.gadgets.outlines import Motion, Outline, as_area
from graphfit.reductions.gadgets.truth_tables import TruthTable

if TYPE_CHECKING:
    from matplotlib.axes import Axes

State: TypeAlias = Mapping[str, Outline]
"""For some of the regions, the area in which the vertex lies."""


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
        dictionary leaves out, or for which the function gives None, are not claimed. With None
        there is no claim; ``table`` needs none.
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
    fits: Fits = True
    exhaustive: Sequence[str] = ()
    name: str = "gadget"

    def __post_init__(self) -> None:
        _ = self.map, self.ports
        if strangers := [port for port in self.exhaustive if port not in self.states]:
            raise InputError(f"exhaustive must list ports, and {strangers[0]!r} is not one")
        # A Boolean needs no test, and would be spelled out for every combination of states.
        is_plain = self.fits is None or isinstance(self.fits, bool)
        if not (is_plain or self.claims or self.exhaustive):
            raise InputError("the gadget claims nothing: its truth table is empty")

    @cached_property
    def map(self) -> Map:
        """The regions as a map."""
        return Map(
            (name, as_area(outline, f"region {name!r}"))
            for name, outline in self.rectangles.items()
        )

    @cached_property
    def ports(self) -> dict[str, dict[Any, Areas]]:
        """``states``, with an ``Area`` for each outline."""
        if empty := [port for port, states in self.states.items() if not states]:
            raise InputError(f"port {empty[0]!r} has no states")
        return {
            port: {
                state: {name: self._state_area(port, state, name) for name in areas}
                for state, areas in states.items()
            }
            for port, states in self.states.items()
        }

    @cached_property
    def claims(self) -> dict[States, bool]:
        """``fits``, as a dictionary of the cases that are claimed."""
        return claimed_table(self.fits, self.states)

    @cached_property
    def notes(self) -> list[str]:
        """They name the regions that are neighbours, or are not, only by a hair."""
        return list(near_miss_notes(self.map))

    def moved(self, dx: float, dy: float) -> "Gadget":
        """A copy ``dx`` to the right and ``dy`` higher, with its states and claims."""
        return self._after(outlines.shift(dx, dy))

    def turned(self, quarters: int = 1) -> "Gadget":
        """A copy that is turned counter-clockwise about the origin, by so many ``quarters``."""
        return self._after(outlines.turn(quarters))

    def mirrored(self) -> "Gadget":
        """A copy with x negated."""
        return self._after(outlines.mirror)

    def prefixed(self, text: str) -> "Gadget":
        """A copy with ``text`` before the name of every region and port."""

        def renamed(things: Mapping[str, Any]) -> dict[str, Any]:
            return {f"{text}{name}": thing for name, thing in things.items()}

        states = {p: {s: renamed(a) for s, a in own.items()} for p, own in self.states.items()}
        return replace(
            self,
            rectangles=renamed(self.rectangles),
            states=renamed(states),
            # A function may take the ports by their old names.
            fits=self.claims if callable(self.fits) else self.fits,
            exhaustive=[f"{text}{port}" for port in self.exhaustive],
        )

    @staticmethod
    def joined(
        *gadgets: "Gadget", fits: Fits = None, hide: Iterable[str] = (), name: str = "gadget"
    ) -> "Gadget":
        """One gadget of all their regions, with the ports that are not hidden.

        Regions that overlap are refused, and an ``InputNote`` names those that nearly touch. A
        region or port that several gadgets have, with one name and one outline, is there once.

        Parameters
        ----------
        *gadgets
            The parts, each where it belongs.
        fits
            The new truth table. By default it claims only what follows from the parts' claims.
            Ports stay exhaustive in any case.
        hide
            Ports to leave out. Their vertices are then free.
        name
            What tables and messages call the new gadget.

        Examples
        --------
        >>> from graphfit import Parts
        >>> wheel, bridge = Parts().wheel(), Parts().bridge()
        >>> Gadget.joined(wheel, bridge, wheel.prefixed("next ").moved(18, 0)).table()
        wheel  next wheel  Verdict
        True   True        fits
        True   False       no fitting
        False  True        no fitting
        False  False       fits
        """
        if not gadgets or not all(isinstance(gadget, Gadget) for gadget in gadgets):
            raise InputError("joined takes gadgets as its arguments; for a list, use joined(*list)")
        require_agreement([Part(gadget.map, gadget.ports, {}) for gadget in gadgets])
        states = {port: own for gadget in gadgets for port, own in gadget.states.items()}
        for port in dict.fromkeys([hide] if isinstance(hide, str) else hide):
            if states.pop(port, None) is None:
                ports = [port for gadget in gadgets for port in gadget.states]
                raise InputError(f"cannot hide {port!r}: the ports are {ports}")
        regions = {n: outline for gadget in gadgets for n, outline in gadget.rectangles.items()}
        exhaustive = [*dict.fromkeys(p for g in gadgets for p in g.exhaustive if p in states)]
        whole = Gadget(regions, states, fits, exhaustive, name)
        for note in whole.notes:
            give_note(note)
        if fits is not None:
            return whole
        parts = [Part(gadget.map, gadget.ports, gadget.claims) for gadget in gadgets]
        return replace(whole, fits=inherited_claims(parts, whole.map, states) or None)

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

    def table(
        self, *, time_limit: TimeLimit = DEFAULT_TIME_LIMIT, progress: Progress | None = None
    ) -> TruthTable:
        """Decide every tuple of states, whatever is claimed.

        ``time_limit`` and ``progress`` are as for ``verify_lemmas``.
        """
        run, figures = Run(Deadline.of(time_limit), progress=progress), {}
        for states in product(*self.states.values()):
            case = self.case(states)
            run.report(f"{self.name}: {case.text}")
            figures[states] = case.decide(run)
        return TruthTable(self.name, list(self.states), figures, self.notes)

    def verify(
        self, *, time_limit: TimeLimit = DEFAULT_TIME_LIMIT, progress: Progress | None = None
    ) -> Verification:
        """Decide every claim, each with a checked drawing or checked certificates.

        ``time_limit`` and ``progress`` are as for ``verify_lemmas``.
        """
        return self.verify_trying((), Run(Deadline.of(time_limit), progress=progress))

    def verify_trying(self, guesses: Sequence[Positions], run: Run) -> Verification:
        """As ``verify`` within ``run``, with no solver for a case that one of ``guesses`` fits."""
        cases = [(self.case(states), should_fit) for states, should_fit in self.claims.items()]
        cases += [(self.stateless_case(port), False) for port in self.exhaustive]
        if not cases:
            raise InputError("the gadget claims nothing; give it fits=, or ask with table()")
        claims = []
        for case, should_fit in cases:
            run.report(f"{self.name}: {case.text}")
            figure = case.decide(run, () if case.is_left else guesses)
            claims.append(Claim(self.name, case.text, should_fit, tuple(figure.results), figure))
        return Verification(tuple(claims), tuple(f"in {self.name}, {note}" for note in self.notes))

    def case(self, states: States) -> Case:
        """The question whether these ``states``, one for each port, fit together."""
        chosen = [own[state] for own, state in zip(self.ports.values(), states, strict=True)]
        return Case(self.map, case_text(self.ports, states), chosen)

    def stateless_case(self, port: str) -> Case:
        """The question whether a fitting puts ``port`` in none of its states."""
        return Case(self.map, stateless_text(port), self.ports[port].values(), is_left=True)

    def save(
        self, path: str | PathLike[str], *, time_limit: TimeLimit = DEFAULT_TIME_LIMIT
    ) -> None:
        """Write the gadget to ``path``, as ``.json`` for ``load`` and ``check``, or as a picture.

        The file holds the proofs too, so the claims are decided first, within ``time_limit``. An
        ``InputNote`` says if they are not all proven.
        """
        from graphfit.io.gadgets import save_gadget

        save_gadget(self, path, Deadline.of(time_limit))

    def plot(self, ax: "Axes | None" = None, *, labels: bool = True) -> "Axes":
        """Draw the regions on ``ax``, or on a new figure; with ``labels``, their names too."""
        return self.map.plot(ax, labels=labels)

    def _repr_png_(self) -> bytes:
        return self.map._repr_png_()

    def _region(self, name: Hashable) -> Area:
        return self.map.areas[self.map.number(name)]

    def _state_area(self, port: str, state: Any, name: str) -> Area:
        outline = self.states[port][state][name]
        where = f"in state {state!r} of port {port!r}, the area for {name!r}"
        area = as_area(outline, where)
        if name not in self.rectangles or Confinement(self._region(name), [area]).is_empty:
            noun = "region" if isinstance(outline, shapely.Geometry) else "rectangle"
            raise InputError(f"{where} is not in a {noun} of that name")
        return area

    def _after(self, motion: Motion) -> "Gadget":
        def moved(areas: State) -> State:
            return {name: outlines.after(motion, outline) for name, outline in areas.items()}

        states = {p: {s: moved(a) for s, a in own.items()} for p, own in self.states.items()}
        return replace(self, rectangles=moved(self.rectangles), states=states)
