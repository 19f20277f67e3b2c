"""Rectilinear layouts: the variables on a line, and the clauses nested above and below it."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import networkx as nx
import numpy as np

from graphfit.errors import InputError
from graphfit.models.problems.formula import Formula


@dataclass(frozen=True)
class Layout:
    """A formula's variables on a line, with its clauses nested above and below them.

    Attributes
    ----------
    order
        Each variable once, from left to right.
    above
        For each clause, whether it lies above the line. If None, that is worked out from the order.

    Examples
    --------
    >>> from graphfit import reduce_formula
    >>> reduce_formula([[1, 2], [-1, 2]], layout=Layout([2, 1], [True, False])).layout
    Layout(order=(2, 1), above=(True, False))
    """

    order: Sequence[int]
    above: Sequence[bool] | None = None


class Leg(NamedTuple):
    """One of a clause's three connections to the line. Short clauses repeat a literal."""

    clause: int
    literal: int


def completed(formula: Formula, layout: Layout) -> Layout:
    """A given layout with all its sides, or an error that says why it does not work."""
    if sorted(layout.order) != list(range(1, formula.variables + 1)):
        raise InputError(f"the order must list each variable from 1 to {formula.variables} once")
    conflicts = _conflict_graph(formula, layout.order)
    if layout.above is None:
        sides = _two_coloured(conflicts)
        if sides is None:
            raise InputError("in this order some clauses cross, whichever sides they take")
        return Layout(tuple(layout.order), sides)
    if len(layout.above) != len(formula.clauses) or not set(layout.above) <= {True, False}:
        raise InputError(f"'above' must be {len(formula.clauses)} Booleans, one for each clause")
    for a, b in conflicts.edges:
        if layout.above[a] == layout.above[b]:
            raise InputError(f"clauses {a + 1} and {b + 1} cross in this layout")
    return Layout(tuple(layout.order), tuple(map(bool, layout.above)))


def layout_in_order(formula: Formula, order: Sequence[int]) -> Layout | None:
    """The layout with this order of the variables, if there is one.

    Whether two clauses can share a side depends on those two alone. So the sides are a 2-colouring
    of the graph of the pairs that cannot.
    """
    sides = _two_coloured(_conflict_graph(formula, order))
    return None if sides is None else Layout(tuple(order), sides)


def legs_by_variable(formula: Formula, layout: Layout) -> dict[int, list[Leg]]:
    """Each variable's legs, from left to right in an order in which the clauses nest.

    First come the clauses that end at the variable, the innermost first. Then come those that pass
    over it, and last those that start at it, the outermost first.
    """
    place = {variable: index for index, variable in enumerate(layout.order)}
    keyed: dict[int, list[tuple[tuple[int, ...], Leg]]] = defaultdict(list)
    for number, clause in enumerate(formula.clauses):
        literals = sorted(dict.fromkeys(clause), key=lambda literal: place[abs(literal)])
        places = {place[abs(literal)] for literal in literals}
        # Of two clauses with the same ends, one with a variable between them must be the inner.
        outerness = max(places) - min(places), -len(places), number
        for literal in [literals[0]] * (3 - len(literals)) + literals:
            here = place[abs(literal)]
            if here == min(places) and len(places) > 1:
                key = (2, *(-part for part in outerness))
            else:
                key = (0 if here == max(places) else 1, *outerness)
            keyed[abs(literal)].append((key, Leg(number, literal)))
    return {variable: [leg for _, leg in sorted(keyed[variable])] for variable in layout.order}


def _conflict_graph(formula: Formula, order: Sequence[int]) -> "nx.Graph[int]":
    """An edge between clauses that cannot share a side: neither is within one gap of the other."""
    place = {variable: index for index, variable in enumerate(order)}
    rows = [
        sorted({place[abs(literal)] for literal in clause}) or [0] for clause in formula.clauses
    ]
    legs = np.array([(row[0], row[len(row) // 2], row[-1]) for row in rows]).reshape(-1, 3)
    low, middle, high = legs.T
    graph: nx.Graph[int] = nx.empty_graph(len(rows))
    for number, (a, b, c) in enumerate(legs.tolist()):
        fine = (high <= a) | (c <= low)
        fine |= ((a <= low) & (high <= b)) | ((b <= low) & (high <= c))
        fine |= ((low <= a) & (c <= middle)) | ((middle <= a) & (c <= high))
        graph.add_edges_from((other, number) for other in np.flatnonzero(~fine[:number]).tolist())
    return graph


def _two_coloured(conflicts: "nx.Graph[int]") -> tuple[bool, ...] | None:
    above: dict[int, bool] = {}
    for first in conflicts:
        if first not in above:
            # Free choices alternate, which keeps the map low.
            above[first] = first % 2 == 0
            for parent, child in nx.bfs_edges(conflicts, first):
                above[child] = not above[parent]
    if any(above[a] == above[b] for a, b in conflicts.edges):
        return None
    return tuple(above[clause] for clause in conflicts)
