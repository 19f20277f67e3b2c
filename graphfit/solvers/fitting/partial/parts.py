"""Choosing for each vertex the part of its region from which the most edges have a door.

This is a local search, since ``rooms`` can only say whether all edges can have a door. Where an
edge is left without one, arc consistency on the edges around it may show that no choice suits them
all. Unit propagation repeats that argument, so such a conflict needs no written proof.
"""

from collections.abc import Hashable, Iterator, Mapping, Sequence

from graphfit.geometry.predicates import Point
from graphfit.models.graph import Link
from graphfit.models.problems.fitting import FitProblem
from graphfit.solvers.fitting.bounds.conflicts import Conflict
from graphfit.solvers.fitting.part_model import joined_parts, possible_parts

# Shrinking a conflict tests it once for each of its edges, so only the nearest are taken.
_MOST_EDGES_IN_A_CONFLICT = 80


class Parts:
    """A part for every node. It starts where the node was given, or else in the largest."""

    def __init__(
        self, problem: FitProblem, edges: Sequence[Link], near: Mapping[Hashable, Point]
    ) -> None:
        self._problem, self._edges = problem, edges
        self._possible = {node: possible_parts(problem, node) for node in problem.graph.nodes}
        self._at: dict[Hashable, list[Link]] = {node: [] for node in problem.graph.nodes}
        for edge in edges:
            for end in edge:
                self._at[end].append(edge)
        self.of = {node: min(parts) for node, parts in self._possible.items()}
        for node, point in near.items():
            if len(self._possible[node]) > 1:
                part = problem.area_of(node).part_holding(point)
                self.of[node] = part if part in self._possible[node] else self.of[node]
        while sum(self._mend(edge) for edge in edges if not self.has_door(edge)):
            pass

    def has_door(self, edge: Link) -> bool:
        """Do the chosen parts let this edge be fitted?"""
        u, v = edge
        return (self.of[u], self.of[v]) in joined_parts(self._problem, u, v)

    def conflicts(self) -> Iterator[Conflict]:
        """Near each edge that has no door, a few edges that no choice of parts suits."""
        for edge in self._edges:
            if self.has_door(edge):
                continue
            around = [edge]
            for _ in range(3):
                ends = [end for e in around for end in e if len(self._possible[end]) > 1]
                around = list(dict.fromkeys(around + [e for end in ends for e in self._at[end]]))
            # Edges that keep their door differ from one conflict to the next, where they can.
            around = [edge, *filter(self.has_door, around[:_MOST_EDGES_IN_A_CONFLICT])]
            if _lacks_parts(self._problem, around, self._possible):
                for other in around[:0:-1]:
                    fewer = [e for e in around if e != other]
                    around = fewer if _lacks_parts(self._problem, fewer, self._possible) else around
                yield Conflict(around, {"kind": "parts"})

    def _mend(self, edge: Link) -> bool:
        """Move the ends of an edge to parts that have a door, if that gains more than it loses."""
        u, v = edge
        touched = {*self._at[u], *self._at[v]}
        best = before = self.of[u], self.of[v]
        most = sum(map(self.has_door, touched))
        for a, b in sorted(joined_parts(self._problem, u, v)):
            if a in self._possible[u] and b in self._possible[v]:
                self.of[u], self.of[v] = a, b
                if (count := sum(map(self.has_door, touched))) > most:
                    best, most = (a, b), count
        self.of[u], self.of[v] = best
        return best != before


def _lacks_parts(
    problem: FitProblem, edges: Sequence[Link], possible: Mapping[Hashable, set[int]]
) -> bool:
    """Does a vertex lose every part, as those go from which one of its edges has no door?"""
    arcs = [*edges, *((v, u) for u, v in edges)]
    left, waiting = {u: possible[u] for u, _ in arcs}, list(arcs)
    while waiting:
        u, v = waiting.pop()
        kept = left[u] & {a for a, b in joined_parts(problem, u, v) if b in left[v]}
        if kept != left[u]:
            left[u] = kept
            waiting += (arc for arc in arcs if arc[1] == u)
    return not all(left.values())
