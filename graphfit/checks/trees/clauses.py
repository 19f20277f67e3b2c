"""The clauses that a proof about trees may start from, each derived from the rules of a drawing.

Every variable states something about a drawing, and every clause is true of a valid one, so a
refutation shows that there is none. The numbers of the variables are part of the file format.
Nothing here comes from the solver's model.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, pairwise

import numpy as np

from graphfit.checks.trees.symmetries import ordered_twins
from graphfit.geometry.grids import Integers, grid_segments_meet, turns
from graphfit.models.formal import Clause
from graphfit.models.problems.trees import TreeProblem

Families = dict[str, Iterable[Clause]]


class StraightDrawings:
    """What holds of every straight-line drawing without crossings on these points.

    The variables, in order: for each node and point, the node is *at* the point; likewise, it is
    on a point *up to* that one; for each point, it is *taken*; and for each pair of points whose
    segment is clear of the border, an edge *uses* exactly that segment.
    """

    def __init__(self, problem: TreeProblem, points: Integers) -> None:
        self._problem, self._points = problem, points
        self._nodes, self._point_numbers = range(len(problem.graph.nodes)), range(len(points))
        self._edges = problem.graph.numbered_edges()
        pairs = np.array(list(combinations(self._point_numbers, 2)), dtype=np.int64).reshape(-1, 2)
        self._segments = pairs[~problem.grid.meets_border(points[pairs])]
        self._first_used = self._taken(len(points))
        self._used: list[dict[int, int]] = [{} for _ in self._point_numbers]
        for variable, (p, q) in enumerate(self._segments.tolist(), start=self._first_used):
            self._used[p][q] = self._used[q][p] = variable
        self.variables = self._first_used + len(self._segments) - 1

    def families(self, uncrossed: Sequence[Sequence[int]], farther_than: int = 0) -> Families:
        """The clauses, with those against crossings only for the segments in ``uncrossed``."""
        return {
            "one_point_per_node": self._one_point_per_node(),
            "one_node_per_point": self._one_node_per_point(),
            "edges_use_segments": self._edges_use_segments(),
            "segments_pass_no_node": self._segments_pass_no_node(),
            "enough_directions": self._enough_directions(),
            "twins_in_order": self._twins_in_order(),
            "no_crossing": self._no_crossing(uncrossed),
            "farther_apart": _apart(self._points, self._taken(0), farther_than),
        }

    def _at(self, node: int, point: int) -> int:
        return 1 + node * len(self._point_numbers) + point

    def _up_to(self, node: int, point: int) -> int:
        return self._at(len(self._nodes) + node, point)

    def _taken(self, point: int) -> int:
        return self._at(2 * len(self._nodes), point)

    def _one_point_per_node(self) -> Iterator[Clause]:
        """A node is on one point, and "up to p" means "at p, or else up to the point before"."""
        for node in self._nodes:
            yield [self._at(node, p) for p in self._point_numbers]
            for p in self._point_numbers:
                at, up_to = self._at(node, p), self._up_to(node, p)
                before = [self._up_to(node, p - 1)] if p else []
                yield [-at, up_to]
                yield [-up_to, *before, at]
                for earlier in before:
                    yield [-earlier, up_to]
                    yield [-earlier, -at]

    def _one_node_per_point(self) -> Iterator[Clause]:
        for p in self._point_numbers:
            here = [self._at(node, p) for node in self._nodes]
            yield [-self._taken(p), *here]
            yield from ([-at, self._taken(p)] for at in here)
            yield from ([-one, -other] for one, other in combinations(here, 2))

    def _edges_use_segments(self) -> Iterator[Clause]:
        """An edge is the segment between its ends, which may not meet the border."""
        for edge in self._edges:
            first, second = ([self._at(node, p) for p in self._point_numbers] for node in edge)
            for p, used in enumerate(self._used):
                yield [-first[p], *(second[q] for q in used)]
                yield [-second[p], *(first[q] for q in used)]
                yield from ([-first[p], -second[q], used[q]] for q in used)

    def _segments_pass_no_node(self) -> Iterator[Clause]:
        """A node inside an edge meets it, alone or with an edge of its own."""
        lines = self._points[self._segments]
        for p, point in enumerate(self._points):
            inside = grid_segments_meet(lines, np.array([point, point]))
            inside &= (self._segments != p).all(axis=1)
            for used in (self._first_used + np.flatnonzero(inside)).tolist():
                yield [-used, -self._taken(p)]

    def _enough_directions(self) -> Iterator[Clause]:
        """Two edges that leave a node in one direction overlap."""
        degrees = Counter(node for edge in self._edges for node in edge)
        for p, used in enumerate(self._used):
            centre, ends = self._points[p], self._points[list(used)]
            rays = ends - centre
            parallel = (turns(centre, ends[:, None], ends) == 0) & (rays @ rays.T > 0)
            directions = int((~np.tril(parallel, -1).any(axis=1)).sum())
            yield from ([-self._at(node, p)] for node in degrees if degrees[node] > directions)

    def _twins_in_order(self) -> Iterator[Clause]:
        """If there is a drawing, one has each of these nodes on an earlier point than its twin."""
        for earlier, later in ordered_twins(self._problem):
            yield [-self._up_to(later, 0)]
            for p, q in pairwise(self._point_numbers):
                yield [-self._up_to(later, q), self._up_to(earlier, p)]

    def _no_crossing(self, uncrossed: Sequence[Sequence[int]]) -> Iterator[Clause]:
        """Segments that meet, with no end of one on the line of the other, cannot both be edges."""
        lines = self._points[self._segments]
        c, d = lines[:, 0], lines[:, 1]
        for p, q in uncrossed:
            if not (type(p) is type(q) is int and p in self._point_numbers and q in self._used[p]):
                raise ValueError(f"{[p, q]!r:.60} is not a segment inside the polygon")
            a, b = line = self._points[[p, q]]
            sides = turns(a, b, c) * turns(a, b, d) * turns(c, d, a) * turns(c, d, b)
            crossing = np.flatnonzero(grid_segments_meet(line, lines) & (sides != 0))
            yield from ([-self._used[p][q], -x] for x in (self._first_used + crossing).tolist())


class SpacedPoints:
    """What holds of the points under the nodes of any drawing, whatever its edges do.

    The variables, in order: for each point, it is *taken*; and for each point, and one past the
    last, and each k from 1 to the number of nodes, *at least* k points from there on are taken.
    """

    def __init__(self, nodes: int, points: Integers) -> None:
        self._nodes, self._points = nodes, points
        self.variables = self._at_least(len(points), nodes)

    def families(self, farther_than: int) -> Families:
        """The clauses, for a squared distance in steps that all pairs of nodes exceed."""
        return {
            "a_point_per_node": self._a_point_per_node(),
            "farther_apart": _apart(self._points, 1, farther_than),
        }

    def _at_least(self, start: int, count: int) -> int:
        return len(self._points) + start * self._nodes + count

    def _a_point_per_node(self) -> Iterator[Clause]:
        yield [self._at_least(0, self._nodes)]
        for count in range(1, self._nodes + 1):
            yield [-self._at_least(len(self._points), count)]
            for p in range(len(self._points)):
                taken, here, later = p + 1, self._at_least(p, count), self._at_least(p + 1, count)
                yield [-here, taken, later]
                yield [-later, here]
                if count == 1:
                    yield [-taken, here]
                else:
                    one_fewer = self._at_least(p + 1, count - 1)
                    yield [-here, one_fewer]
                    yield [-one_fewer, -taken, here]


def _apart(points: Integers, first_taken: int, farther_than: int) -> Iterator[Clause]:
    for p, point in enumerate(points):
        squared = ((points[:p] - point) ** 2).sum(axis=1)
        for q in np.flatnonzero(squared <= farther_than).tolist():
            yield [-(first_taken + q), -(first_taken + p)]
