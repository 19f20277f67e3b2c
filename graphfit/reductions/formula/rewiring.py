"""Equisatisfiable formulas for the two things that the gadgets cannot take as they stand."""

from collections.abc import Iterator
from typing import Any

import networkx as nx

from graphfit.models.problems.formula import Formula
from graphfit.reductions.formula.layouts import Layout, completed
from graphfit.reductions.formula.requirements import variables_of


def rewired(formula: Formula) -> tuple[Formula, Layout, dict[int, int]]:
    """A formula with a layout, for any planar formula; also the variable that each new one copies.

    The line of variables is wrapped around a spanning tree of the variable-clause graph. Where it
    cuts an edge outside the tree, a copy of that edge's variable is put on the line, and a clause
    of two literals ties it to the copy before: the new literal implies the old one. So a solution,
    cut down to the old variables, satisfies the old formula, and an old solution extends to the
    new one by giving each copy the value of its original.
    """
    graph: nx.Graph[int] = nx.empty_graph(range(1, formula.variables + 1))
    for number, clause in enumerate(formula.clauses, start=1):
        graph.add_edges_from((variable, -number) for variable in variables_of(clause))
    order: list[int] = []
    originals: dict[int, int] = {}
    copy_at: dict[tuple[int, int], int] = {}
    for node, beyond in _contour(nx.check_planarity(graph)[1], formula.variables):
        if beyond is None:
            order.append(node)
        elif node != order[-1]:  # An edge that leaves right at its variable needs no copy there.
            copy_at[node, beyond] = copy = formula.variables + len(originals) + 1
            originals[copy] = max(node, beyond)
            order.append(copy)

    clauses, ties = [], []
    for number, clause in enumerate(formula.clauses, start=1):
        literals = []
        for literal in dict.fromkeys(clause):
            variable, sign = abs(literal), 1 if literal > 0 else -1
            for place in ((variable, -number), (-number, variable)):
                if place in copy_at:
                    ties.append((sign * variable, -sign * copy_at[place]))
                    variable = copy_at[place]
            literals.append(sign * variable)
        clauses.append(tuple(literals))
    result = Formula(formula.variables + len(originals), (*clauses, *ties))
    return result, completed(result, Layout(order)), originals


def without_empty_clauses(formula: Formula, layout: Layout) -> tuple[Formula, Layout]:
    """Each empty clause as a new variable, which one more clause then forbids."""
    if all(formula.clauses):
        return formula, layout
    never = formula.variables + 1
    clauses = (*(clause or (never,) for clause in formula.clauses), (-never,))
    above = (*(layout.above or ()), False)
    return Formula(never, clauses), Layout((*layout.order, never), above)


def _contour(embedding: Any, variables: int) -> Iterator[tuple[int, int | None]]:
    """Around a spanning forest: each variable once with None, and both ends of each other edge."""
    seen: set[int] = set()
    for root in range(1, variables + 1):
        if root in seen:
            continue
        seen.add(root)
        yield root, None
        stack = [(root, iter(list(embedding.neighbors_cw_order(root))))]
        while stack:
            node, around = stack[-1]
            other = next(around, None)
            if other is None:
                stack.pop()
            elif other in seen:
                yield node, other
            else:
                seen.add(other)
                if other > 0:
                    yield other, None
                ring = list(embedding.neighbors_cw_order(other))
                start = ring.index(node)
                stack.append((other, iter(ring[start + 1 :] + ring[:start])))
