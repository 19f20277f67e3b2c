"""A layered graph in which the path with the lightest heaviest arc is wanted."""

import math
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from operator import add
from typing import Generic, TypeAlias, TypeVar

from graphfit.models.formal.forms import LinearProgram, Row, Variable

Stop = TypeVar("Stop", bound=Hashable)
Weight: TypeAlias = Fraction | float


@dataclass(frozen=True)
class MinMaxPath(Generic[Stop]):
    """Layers of weighted arcs. A path takes one arc of each, from where the one before ended."""

    layers: Sequence[Mapping[tuple[Stop, Stop], Weight]]

    def solve(self) -> tuple[Weight, list[Stop]] | None:
        """The least possible heaviest arc and a path's stops; among those, the lightest in sum.

        >>> MinMaxPath([{("s", "a"): 1, ("s", "b"): 3}, {("a", "t"): 9, ("b", "t"): 4}]).solve()
        (4, ['s', 'b', 't'])
        """
        tightest = self._best(max, math.inf)
        lightest = tightest and self._best(add, tightest[0])
        return (tightest[0], lightest[1]) if tightest and lightest else None

    def rows(self, program: LinearProgram, prefix: str) -> None:
        """Add a binary per finite arc, a path through them, and ``largest`` above every one."""
        arriving: dict[Stop, dict[str, float]] = {}
        for number, layer in enumerate(self.layers):
            arcs = {
                f"{prefix}_{number}_{i}": arc
                for i, arc in enumerate(layer)
                if layer[arc] < math.inf
            }
            program.variables |= dict.fromkeys(arcs, Variable(0, 1, integer=True))
            balances, arriving = arriving, {}
            for name, (start, end) in arcs.items():
                balances.setdefault(start, {})[name] = -1
                arriving.setdefault(end, {})[name] = 1
            weights = {name: -float(layer[arc]) for name, arc in arcs.items()}
            for family, rows in (
                ("one_arc", [Row(dict.fromkeys(arcs, 1), "==", 1)]),
                ("path", [Row(terms, "==", 0) for terms in balances.values() if number]),
                ("largest", [Row({"largest": 1, **weights}, ">=", 0)]),
            ):
                program.families.setdefault(family, []).extend(rows)

    def _best(
        self, combine: Callable[[Weight, Weight], Weight], heaviest: Weight
    ) -> tuple[Weight, list[Stop]] | None:
        reached: dict[Stop, tuple[Weight, list[Stop]]] = {s: (0, [s]) for s, _ in self.layers[0]}
        for layer in self.layers:
            earlier, reached = reached, {}
            for (start, end), weight in layer.items():
                if start in earlier and weight <= heaviest:
                    value = combine(earlier[start][0], weight)
                    if end not in reached or value < reached[end][0]:
                        reached[end] = value, [*earlier[start][1], end]
        return min(reached.values(), key=lambda entry: entry[0], default=None)


def min_max_program(chains: Sequence[MinMaxPath[Stop]]) -> LinearProgram:
    """Paths through all the chains, as an integer program that minimises their heaviest arc."""
    finite = (
        w for chain in chains for layer in chain.layers for w in layer.values() if w < math.inf
    )
    program = LinearProgram({"largest": Variable(0, float(max(finite, default=0)) + 1)})
    program.objective = {"largest": 1}
    for number, chain in enumerate(chains):
        chain.rows(program, f"arc{number}")
    return program


def imbalance(left_area: Fraction, right_area: Fraction, left: int, right: int) -> Weight:
    """How far a cut's counts are from the ratio of its areas; infinite if the right one is 0."""
    return abs(left_area / right_area - Fraction(left, right)) if right else math.inf
