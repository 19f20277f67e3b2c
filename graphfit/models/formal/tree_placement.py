"""Straight-line drawings of a forest on given grid points, as a SAT formula."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import combinations, pairwise

import numpy as np

from graphfit.errors import InputError
from graphfit.geometry.grids import Integers, turns
from graphfit.models.formal.forms import Clause, Cnf
from graphfit.models.problems.trees import TreeProblem

# The formula has clauses for each edge and pair of points: millions at these sizes.
MOST_NODES = 50
MOST_POINTS = 256


class Placement:
    """The variables and clauses. Clauses against crossings are many, so they come on demand.

    Attributes
    ----------
    segments
        The pairs of points, lower number first, whose segment lies strictly inside the polygon.
    at, up_to
        For each node and point: the node is on that point; it is on that one or an earlier one.
    taken, used
        For each point: some node is on it. For each segment: some edge runs along it.
    """

    def __init__(self, problem: TreeProblem, points: Integers) -> None:
        nodes = len(problem.graph.nodes)
        if nodes > MOST_NODES or len(points) > MOST_POINTS:
            raise InputError(
                f"the exact method takes at most {MOST_NODES} nodes and {MOST_POINTS} grid points, "
                f"not {nodes:,} and {len(points):,}; use a larger step or the method auto"
            )
        self.problem, self.points = problem, points
        self.edges = problem.graph.numbered_edges()
        pairs = np.column_stack(np.triu_indices(len(points), 1))
        self.segments: Integers = pairs[~problem.grid.meets_border(points[pairs])]
        sizes = np.cumsum([nodes * len(points)] * 2 + [len(points), len(self.segments)])
        at, up_to, taken, used = np.split(np.arange(1, sizes[-1] + 1), sizes[:-1])
        self.at: list[list[int]] = at.reshape(nodes, -1).tolist()
        self.up_to: list[list[int]] = up_to.reshape(nodes, -1).tolist()
        self.taken: list[int] = taken.tolist()
        self.used: list[int] = used.tolist()
        # For each point, the points that it sees and the segments that lead there.
        self.sees: list[dict[int, int]] = [{} for _ in points]
        for number, (p, q) in enumerate(self.segments.tolist()):
            self.sees[p][q] = self.sees[q][p] = number

    def clauses(self) -> Iterator[Clause]:
        """Every family but the one against crossings."""
        for family in self._families():
            yield from family()

    def cnf(self) -> Cnf:
        """The whole formula. It is satisfiable just if the grid has a straight-line drawing."""
        families = {family.__name__.strip("_"): list(family()) for family in self._families()}
        pairs = (
            clause for segment in range(len(self.used)) for clause in self.no_crossing(segment)
        )
        families["no_crossing"] = [clause for clause in pairs if clause[0] > clause[1]]
        return Cnf(self.taken[-1] + len(self.used), families)

    def _families(self) -> list[Callable[[], Iterator[Clause]]]:
        return [
            self._one_point_per_node,
            self._one_node_per_point,
            self._edges_use_segments,
            self._segments_pass_no_node,
            self._enough_directions,
            self._twins_in_order,
        ]

    def no_crossing(self, segment: int) -> Iterator[Clause]:
        """If this segment is used, none is that crosses it."""
        for other in self.crossed_by(segment).tolist():
            yield [-self.used[segment], -self.used[other]]

    def apart(self, squared_distance: int) -> Iterator[Clause]:
        """All nodes are at least this far apart, in steps."""
        squared = ((self.points[:, None] - self.points) ** 2).sum(axis=2)
        for p, q in np.argwhere(np.triu(squared < squared_distance, 1)).tolist():
            yield [-self.taken[p], -self.taken[q]]

    def crossed_by(self, segment: int) -> Integers:
        """The segments that cross this one at a point inside both."""
        (a, b), (c, d) = self.points[self.segments[segment]], self.points[self.segments.T]
        parted = (turns(a, b, c) * turns(a, b, d) < 0) & (turns(c, d, a) * turns(c, d, b) < 0)
        return np.flatnonzero(parted)

    def _one_point_per_node(self) -> Iterator[Clause]:
        for at, up_to in zip(self.at, self.up_to, strict=True):
            yield at
            yield [-up_to[0], at[0]]
            for p in range(len(at)):
                yield [-at[p], up_to[p]]
                if p:
                    yield [-up_to[p - 1], up_to[p]]
                    yield [-up_to[p - 1], -at[p]]
                    yield [-up_to[p], up_to[p - 1], at[p]]

    def _one_node_per_point(self) -> Iterator[Clause]:
        for taken, holders in zip(self.taken, zip(*self.at, strict=True), strict=True):
            yield [-taken, *holders]
            yield from ([-holder, taken] for holder in holders)
            yield from ([-first, -second] for first, second in combinations(holders, 2))

    def _edges_use_segments(self) -> Iterator[Clause]:
        for u, v in self.edges:
            for p, seen in enumerate(self.sees):
                yield [-self.at[u][p], *(self.at[v][q] for q in seen)]
                yield [-self.at[v][p], *(self.at[u][q] for q in seen)]
                for q, segment in seen.items():
                    yield [-self.at[u][p], -self.at[v][q], self.used[segment]]

    def _segments_pass_no_node(self) -> Iterator[Clause]:
        """This also rules out overlaps, in which one segment holds an end of the other."""
        number = {(x, y): p for p, (x, y) in enumerate(self.points.tolist())}
        starts, ends = self.points[self.segments.T]
        parts = np.gcd(*(ends - starts).T)
        for segment in np.flatnonzero(parts > 1).tolist():
            stride = (ends[segment] - starts[segment]) // parts[segment]
            for x, y in (starts[segment] + np.outer(range(1, parts[segment]), stride)).tolist():
                if (x, y) in number:
                    yield [-self.used[segment], -self.taken[number[x, y]]]

    def _enough_directions(self) -> Iterator[Clause]:
        """Each edge leaves a node in its own direction. SAT would be slow to count them itself."""
        degrees = np.bincount(np.array(self.edges, dtype=int).ravel())
        for p, seen in enumerate(self.sees):
            rays = self.points[list(seen)] - self.points[p]
            directions = len(np.unique(rays // np.gcd(*rays.T)[:, None], axis=0))
            yield from ([-self.at[node][p]] for node in np.flatnonzero(degrees > directions))

    def _twins_in_order(self) -> Iterator[Clause]:
        """Siblings with equal subtrees can swap, so the first may take the earlier point."""
        kinds: dict[tuple[int, ...], int] = {}
        twins: defaultdict[tuple[int, int], list[int]] = defaultdict(list)
        for tree in self.problem.trees:
            below: list[list[int]] = [[] for _ in tree.nodes]
            for position in reversed(range(len(tree.nodes))):
                kind = kinds.setdefault(tuple(sorted(below[position])), len(kinds))
                below[tree.parents[position]].append(kind)
                parent = tree.nodes[tree.parents[position]] if position else -1
                twins[parent, kind].append(tree.nodes[position])
        for group in twins.values():
            for first, second in pairwise(group):
                yield [-self.up_to[second][0]]
                for p in range(1, len(self.points)):
                    yield [-self.up_to[second][p], self.up_to[first][p - 1]]
