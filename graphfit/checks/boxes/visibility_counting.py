"""Grids that are too small for any 2-visibility drawing of a graph, by counting.

Cells. A box of k cells has at most 2k + 2 places for edges, and in a grid of two rows at most
k + 2. Nodes of one cell each that touch along a cycle alternate between the colours of a
chessboard. So an odd cycle has a larger box or an edge through a cell, and disjoint ones have one
each.

Cycles. Boxes and edges are disjoint connected sets of cells, so the graph is a minor of the grid
graph. That has (width - 1)(height - 1) independent cycles, and a minor has no more.

The count of cells does not hold for edges that bend.
"""

import itertools
import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from graphfit.geometry.plane_graphs.plane import Pair, components
from graphfit.models.problems.visibility import VisibilityProblem


class Counting:
    """What a graph on the nodes 0 to ``nodes - 1`` needs, whatever its embedding.

    Attributes
    ----------
    bound
        No drawing of it has a smaller objective, as the problem measures that.
    """

    def __init__(self, problem: VisibilityProblem, nodes: int, edges: Sequence[Pair]) -> None:
        self.value, self._is_area = problem.value, problem.objective == "area"
        degree = Counter(end for edge in edges for end in edge)
        self._cycles = len(edges) - nodes + len(components(nodes, edges))
        self._is_paths = not self._cycles and max(degree.values(), default=0) <= 2
        # A node of a higher degree has its further cells counted already.
        odd = _odd_cycles([(u, v) for u, v in edges if degree[u] <= 4 and degree[v] <= 4])
        self._cells = nodes + odd + sum((d - 3) // 2 for d in degree.values() if d > 4)
        self._cells_in_two_rows = nodes + sum(d - 3 for d in degree.values() if d > 3)
        least = max(self._cells, self._cycles)
        self.bound = nodes and self.value_after(least - 1 if self._is_area else math.isqrt(least))

    @classmethod
    def of(cls, problem: VisibilityProblem) -> "Counting":
        """The counts for the problem's whole graph."""
        return cls(problem, len(problem.graph.nodes), problem.graph.numbered_edges())

    def allows(self, width: int, height: int) -> bool:
        """False only if no drawing fits into this grid."""
        if min(width, height) < (1 if self._is_paths else 2):
            return False
        if min(width, height) == 2 and width * height < self._cells_in_two_rows:
            return False
        return width * height >= self._cells and (width - 1) * (height - 1) >= self._cycles

    def grids_within(self, value: int) -> list[Pair]:
        """The allowed grids of at most this objective that cannot take another row or column."""
        flat = [(w, h) for w, h in self._flat_grids(value) if self.value(w, h + 1) > value]
        return flat + [(h, w) for w, h in flat if w != h]

    def value_after(self, value: int) -> int:
        """The next higher objective that an allowed grid has."""
        return next(
            higher
            for higher in itertools.count(value + 1)
            if any(self.value(*grid) == higher for grid in self._flat_grids(higher))
        )

    def _flat_grids(self, value: int) -> Iterator[Pair]:
        """For each height up to the square's, the widest grid within the value, if allowed."""
        for height in range(1, (math.isqrt(value) if self._is_area else value // 2) + 1):
            width = value // height if self._is_area else value - height
            if self.allows(width, height):
                yield width, height


def _odd_cycles(edges: list[Pair]) -> int:
    """How many disjoint odd cycles are found: triangles, then one in each component left."""
    around: dict[int, set[int]] = defaultdict(set)
    for u, v in edges:
        around[u].add(v)
        around[v].add(u)
    used = set[int]()
    for u, v in edges:
        if u not in used and v not in used and (thirds := (around[u] & around[v]) - used):
            used |= {u, v, min(thirds)}
    count, colour = len(used) // 3, dict[int, int]()
    for start in around.keys() - used:
        if start not in colour:
            colour[start], component, is_odd = 0, [start], False
            for u in component:
                for v in around[u] - used:
                    if v not in colour:
                        colour[v] = 1 - colour[u]
                        component.append(v)
                    is_odd |= colour[v] == colour[u]
            count += is_odd
    return count
