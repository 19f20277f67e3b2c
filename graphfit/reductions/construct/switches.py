"""The wheels of a formula's map as switches: reading them, and where to pin one to turn it."""

import math
from collections.abc import Hashable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

from graphfit.errors import InputError
from graphfit.geometry.maps.map import Map
from graphfit.geometry.predicates import Point
from graphfit.models.assignments import assignment_details, assignment_text
from graphfit.models.result import Result
from graphfit.models.run import Deadline
from graphfit.reductions.construct.blueprint import Blueprint
from graphfit.reductions.construct.fillers import Tiling
from graphfit.reductions.construct.witness import arm_positions, positions_for
from graphfit.reductions.formula.requirements import is_true
from graphfit.solvers.engines.sat import SatEngine

# The values of so many variables still leave the verdict on the first line.
_MOST_VALUES = 12


@dataclass(frozen=True)
class Switches:
    """Variables are those of the encoded formula. The first ``given`` ones are the user's."""

    blueprint: Blueprint
    map: Map
    tiling: Tiling
    given: int

    @property
    def variable_of(self) -> dict[str, int]:
        """The variable of each arm and each hub, by its name."""
        return {
            part: abs(wheel.literal)
            for wheel in self.blueprint.wheels
            for part in (*self.blueprint.arms(wheel), wheel.part("hub"))
        }

    def values(self, positions: Mapping[Hashable, Point]) -> dict[int, bool]:
        """What the wheels of a fitting say."""
        values: dict[int, bool] = {}
        for variable, value in self._readings(positions):
            values.setdefault(variable, value)
        return values

    def with_assignment(self, result: Result) -> Result:
        """The result with what its wheels say, in its details and its message.

        Other dimensions can let the wheels of one variable disagree. They then say nothing.
        """
        nodes = result.drawing.nodes if result.drawing else ()
        readings = set(self._readings({n.id: n.centre for n in nodes})) if nodes else set()
        if not readings or len(values := dict(readings)) < len(readings):
            return result
        details = assignment_details(values, self.given)
        message = "; ".join(filter(None, [assignment_text(details, _MOST_VALUES), result.message]))
        return replace(result, message=message, details=result.details | details)

    def pin(self, variable: int, value: bool) -> tuple[str, Point]:
        """A vertex, and a place for it that gives the variable this value."""
        for wheel in self.blueprint.wheels:
            if abs(wheel.literal) == variable:
                true, top = is_true(wheel.literal, {variable: value}), wheel.part("top")
                return top, arm_positions(self.blueprint, wheel, true=true)[top]
        raise InputError(f"the formula has no variable {variable!r}")

    def demanded(self, pins: Mapping[Hashable, Point]) -> list[int]:
        """The literals that pinned arms stand for, each by the state that it is nearer to."""
        literals = []
        for wheel in self.blueprint.wheels:
            true, false = (arm_positions(self.blueprint, wheel, true=t) for t in (True, False))
            for arm in (arm for arm in true if arm in pins):
                is_on = math.dist(pins[arm], true[arm]) < math.dist(pins[arm], false[arm])
                literals.append(wheel.literal if is_on else -wheel.literal)
        return literals

    def nearest(
        self, values: Mapping[int, bool], demanded: list[int], deadline: Deadline
    ) -> dict[int, bool] | None:
        """A satisfying assignment with these literals, and as many of ``values`` as can stay."""
        with SatEngine(self._clauses.values()) as sat:
            if not sat.solve(deadline, demanded):
                return None
            kept, found = list(demanded), {}
            for variable, value in values.items():
                literal = variable if value else -variable
                can_stay = sat.solve(deadline, [*kept, literal])
                kept.append(literal if can_stay else -literal)
                found[variable] = value == can_stay
        return found

    def gadgets_against(self, demanded: list[int], deadline: Deadline) -> list[str]:
        """The rectangles of some clauses that rule these literals out, and of their variables."""
        first = max(abs(wheel.literal) for wheel in self.blueprint.wheels) + 1
        clauses = dict(enumerate(self._clauses.items(), start=first))
        with SatEngine([*literals, -guard] for guard, (_, literals) in clauses.items()) as sat:
            sat.solve(deadline, [*demanded, *clauses])
            core = sat.core()
        needed = [clauses[guard] for guard in core if guard in clauses]
        variables = {abs(x) for x in core if x < first}
        variables |= {abs(literal) for _, literals in needed for literal in literals}
        owners = {name for name, _ in needed}
        owners |= {w.name for w in self.blueprint.wheels if abs(w.literal) in variables}
        return [name for name in self.blueprint.rectangles if name.split()[0] in owners]

    def changes(self, old: Mapping[int, bool], new: Mapping[int, bool]) -> dict[Hashable, Point]:
        """The places in the construction for ``new`` that differ from those for ``old``."""
        if old == new:
            return {}
        with suppress(InputError):  # Other dimensions can defeat the construction.
            before, after = (
                positions_for(self.blueprint, self.map, self.tiling, values)
                for values in (old, new)
            )
            return {name: point for name, point in after.items() if point != before[name]}
        return {}

    @property
    def _clauses(self) -> dict[str, list[int]]:
        return {c.name: [wheel.literal for wheel, _ in c.inputs] for c in self.blueprint.clauses}

    def _readings(self, positions: Mapping[Hashable, Point]) -> Iterator[tuple[int, bool]]:
        for wheel in self.blueprint.wheels:
            # Whichever way a wheel turns, its variable is true when this vertex is on the right.
            x = positions[wheel.part("top")][0]
            yield abs(wheel.literal), bool(x > wheel.x + self.blueprint.sizes.side / 2)
