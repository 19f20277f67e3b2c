"""Finding an order of the variables in which the clauses nest."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations
from typing import Any, Literal

import networkx as nx

from graphfit.models.problems.formula import Formula
from graphfit.models.run import Run
from graphfit.reductions.formula.layouts import Layout, layout_in_order
from graphfit.reductions.formula.requirements import variables_of
from graphfit.solvers.engines.sat import SatEngine

# A total order takes n³/3 clauses, which is 5 million at this size.
_MOST_VARIABLES_FOR_SAT = 250
# Millions of propagations. Giving up costs only a larger map, from ``rewiring``.
_SAT_SLICES = 60

Failure = Literal["none exists", "none found"]


def find_layout(formula: Formula, run: Run) -> Layout | Failure:
    """A layout of a planar formula. Raises ``OutOfTimeError`` at the deadline."""
    variables = range(1, formula.variables + 1)
    if layout := layout_in_order(formula, variables):
        return layout
    groups = [sorted(variables_of(clause)) for clause in formula.clauses]
    graph: nx.Graph[int] = nx.empty_graph(variables)
    graph.add_edges_from(pair for group in groups for pair in combinations(group, 2))
    # Blocks share only cut variables, so each is laid out alone and set beside its cut variable.
    cycles: dict[int, list[list[int]]] = {variable: [] for variable in variables}
    blocks: Iterator[Any] = nx.biconnected_components(graph)
    for block in sorted(map(sorted, blocks)):
        members = set(block)
        inside = [group for group in groups if len(group) > 1 and members.issuperset(group)]
        cycle = block if len(block) < 4 else _order_by_sat(block, inside, run)
        if isinstance(cycle, str):
            return cycle
        for variable in cycle:
            cycles[variable].append(cycle)
    order: dict[int, None] = {}
    waiting = list(reversed(variables))
    while waiting:
        variable = waiting.pop()
        if variable not in order:
            for cycle in cycles[variable]:
                if order.keys().isdisjoint(cycle):
                    start = cycle.index(variable)
                    waiting += reversed(cycle[start + 1 :] + cycle[:start])
            order[variable] = None
    return layout_in_order(formula, list(order)) or "none found"


def _order_by_sat(block: list[int], groups: Sequence[list[int]], run: Run) -> list[int] | Failure:
    """A complete model: a total order, a side per clause, and no crossing on either side.

    Close the line to a circle, and a clause is a chord or a triangle on one side of it. Two on the
    same side cross just if two variables of one separate two of the other, or if they are the same
    triangle. Turning the circle changes nothing, so the first variable is fixed.
    """
    if len(block) > _MOST_VARIABLES_FOR_SAT:
        return "none found"
    run.report(f"ordering {len(block)} variables")
    numbers: dict[object, int] = {}

    def variable(*key: object) -> int:
        return numbers.setdefault(key, len(numbers) + 1)

    def before(a: int, b: int) -> int:
        return variable("before", a, b) if a < b else -variable("before", b, a)

    with SatEngine() as engine:

        @cache
        def between(a: int, b: int, c: int) -> int:
            """True if ``c`` lies between ``a`` and ``b``."""
            inner, x, y = variable("between", a, b, c), before(a, c), before(b, c)
            for clause in ([-inner, x, y], [-inner, -x, -y], [inner, -x, y], [inner, x, -y]):
                engine.add(clause)
            return inner

        for a, b in combinations(block, 2):
            run.deadline.check()
            for c in block[block.index(b) + 1 :]:
                engine.add([-before(a, b), -before(b, c), before(a, c)])
                engine.add([before(a, b), before(b, c), -before(a, c)])
        for other in block[1:]:
            engine.add([before(block[0], other)])
        for (i, first), (j, second) in combinations(enumerate(groups), 2):
            run.deadline.check()
            shared, side_i, side_j = (
                variable("shared", i, j),
                variable("side", i),
                variable("side", j),
            )
            engine.add([shared, side_i, side_j])
            engine.add([shared, -side_i, -side_j])
            if len(first) == 3 and first == second:
                engine.add([-shared])
            for a, b in combinations(first, 2):
                for c, d in combinations([v for v in second if v not in (a, b)], 2):
                    engine.add([-shared, between(a, b, c), -between(a, b, d)])
                    engine.add([-shared, -between(a, b, c), between(a, b, d)])
        answer = engine.attempt(run.deadline, slices=_SAT_SLICES)
        if not answer:
            return "none found" if answer is None else "none exists"
        true = set(engine.model())
    return sorted(block, key=lambda v: sum(before(u, v) in true for u in block if u != v))
