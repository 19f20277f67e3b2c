"""What the reduction asks of a formula."""

from collections.abc import Hashable, Mapping
from typing import Any

import networkx as nx

from graphfit.errors import InputError
from graphfit.geometry.plane_graphs.kuratowski import (
    kuratowski_edges,
    planar_links,
    subdivision_name,
)
from graphfit.models.problems.formula import Formula
from graphfit.models.run import Deadline
from graphfit.solvers.engines.sat import SatEngine

# Each occurrence becomes some 20 rectangles, so a larger formula is refused before any work.
MOST_OCCURRENCES = 30_000


class NonPlanarFormulaError(InputError):
    """A formula's variable-clause graph is not planar.

    Attributes
    ----------
    kuratowski
        A subdivided K5 or K3,3 in that graph, with nodes such as ``"x3"`` and ``"C1"``.

    Examples
    --------
    >>> from graphfit import reduce_formula
    >>> try:
    ...     reduce_formula([[1, 2, 3], [-1, 2, 3], [1, -2, 3]])
    ... except NonPlanarFormulaError as error:
    ...     print(sorted(error.kuratowski))
    ['C1', 'C2', 'C3', 'x1', 'x2', 'x3']
    """

    kuratowski: "nx.Graph[Any]"


def require_planar_3sat(formula: Formula) -> None:
    """Refuse a formula with a long clause, or whose variable-clause graph is not planar."""
    if formula.variables + 3 * len(formula.clauses) > MOST_OCCURRENCES:
        raise InputError(
            f"the formula is too large: its variables and three times its clauses may add up to "
            f"{MOST_OCCURRENCES:,}"
        )
    for number, clause in enumerate(formula.clauses):
        if len(set(clause)) > 3:
            line = f"line {formula.lines[number]}: " if formula.lines else ""
            raise InputError(
                f"{line}clause {number + 1} has {len(set(clause))} literals; at most 3 are allowed"
            )
    links = incidences(formula)
    if not planar_links(links):
        edges = kuratowski_edges(links)
        error = NonPlanarFormulaError(
            "the formula is not planar: its variable-clause graph holds "
            f"{subdivision_name(edges)}, with the edges {', '.join(f'{x}-{c}' for x, c in edges)}"
        )
        error.kuratowski = nx.Graph(edges)
        raise error


def incidences(formula: Formula) -> list[tuple[Hashable, Hashable]]:
    """The edges of the variable-clause graph."""
    return [
        (f"x{variable}", f"C{number}")
        for number, clause in enumerate(formula.clauses, start=1)
        for variable in variables_of(clause)
    ]


def variables_of(clause: tuple[int, ...]) -> list[int]:
    """A clause's variables, each once."""
    return list(dict.fromkeys(map(abs, clause)))


def literal_text(literal: int) -> str:
    """A literal as pictures and names show it."""
    return f"x{literal}" if literal > 0 else f"¬x{-literal}"


def is_true(literal: int, assignment: Mapping[int, bool]) -> bool:
    """A literal's value."""
    return assignment[abs(literal)] == (literal > 0)


def first_false_clause(formula: Formula, assignment: Mapping[int, bool]) -> int | None:
    """The number, from 1, of a clause that the assignment leaves false."""
    numbered = enumerate(formula.clauses, start=1)
    return next((n for n, c in numbered if not any(is_true(x, assignment) for x in c)), None)


def satisfying_assignment(formula: Formula, deadline: Deadline) -> dict[int, bool] | None:
    """A SAT solver's answer for the formula itself."""
    with SatEngine(formula.clauses) as engine:
        if not engine.solve(deadline):
            return None
        true = set(engine.model())
    return {variable: variable in true for variable in range(1, formula.variables + 1)}
