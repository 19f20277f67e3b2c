"""Choosing a part of its region for each vertex, such that every edge has a door, as clauses."""

from collections.abc import Hashable, Sequence
from itertools import combinations

from graphfit.models.formal import Clause
from graphfit.models.graph import Link
from graphfit.models.problems.fitting import FitProblem


class PartModel:
    """A variable for each part of each end's region, in the order in which the edges name them.

    ``offers`` has the parts that a node's pin or area allows, and that border on its neighbours.
    """

    def __init__(self, problem: FitProblem, edges: Sequence[Link]) -> None:
        arcs = [arc for u, v in edges for arc in ((u, v), (v, u))]
        self._joined = {arc: joined_parts(problem, *arc) for arc in arcs}
        self.offers = {node: possible_parts(problem, node) for node in dict(arcs)}
        for (node, _), joined in self._joined.items():
            self.offers[node] &= {part for part, _ in joined}
        choices = ((n, p) for n in self.offers for p in range(len(problem.area_of(n).polygons)))
        self.variable = {choice: number for number, choice in enumerate(choices, 1)}

    def clauses(self) -> list[Clause]:
        """Each node has just one part, and that has a door to the part of each neighbour."""
        variable, offers = self.variable, self.offers
        clauses: list[Clause] = []
        for node, parts in offers.items():
            own = [variable[node, part] for part in sorted(parts)]
            clauses += [own, *([-a, -b] for a, b in combinations(own, 2))]
        for (u, v), joined in self._joined.items():
            for a in sorted(offers[u]):
                beyond = (variable[v, b] for b in sorted(offers[v]) if (a, b) in joined)
                clauses.append([-variable[u, a], *beyond])
        return clauses


def joined_parts(problem: FitProblem, u: Hashable, v: Hashable) -> set[tuple[int, int]]:
    """The pairs of parts between which an edge could be fitted."""
    a, b = problem.region_of[u], problem.region_of[v]
    if a == b:
        return {(part, part) for part in range(len(problem.area_of(u).polygons))}
    return problem.map.doors.joined_parts.get((a, b), set())


def possible_parts(problem: FitProblem, node: Hashable) -> set[int]:
    """The parts of its region in which a node may lie, as far as its pin or area tells."""
    area = problem.area_of(node)
    if len(area.polygons) == 1:
        return {0}
    if node in problem.pins:
        return {area.part_holding(problem.pins[node]) or 0}
    if node in problem.within:
        fence = problem.within[node].shape
        return {
            n for n, part in enumerate(area.polygons) if fence.relate_pattern(part, "T********")
        }
    return set(range(len(area.polygons)))
