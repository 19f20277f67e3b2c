"""The last resort when time is short: nodes and frames along a diagonal, and edges above it.

Each edge has a row of its own at its earlier end and a column at its later one. These lie inside
just the frames around that end, so it crosses no others.
"""

from bisect import bisect_left
from collections.abc import Iterator

import networkx as nx

from graphfit.geometry.plane_graphs.planarity import embed
from graphfit.geometry.plane_graphs.plane import Pair
from graphfit.models.problems.orthogonal import OrthogonalProblem
from graphfit.models.run import Deadline
from graphfit.solvers.orthogonal.grid.coarse_grid import GridDrawing
from graphfit.solvers.orthogonal.grid.parts import Part
from graphfit.solvers.orthogonal.groups.islands import OUTSIDE, Grouped
from graphfit.solvers.orthogonal.schedule import Schedule

# An edge turns at the corner above the diagonal, and once at each end that leaves off-centre.
_MOST_BENDS = 3
# Beyond this, checking the crossings would overrun a time limit by many seconds.
_MOST_EDGES = 3_000
# It is so much worse than any other drawing that one of those may be this late.
_LATE_SECONDS, _LATE_SECONDS_WITH_FRAMES = 4, 2


def allows_diagonal(problem: OrthogonalProblem) -> bool:
    """Would such a drawing keep the problem's rules? Without frames, a planar graph's does not."""
    graph = problem.graph
    return _suits(problem) and (
        problem.framed or not embed(len(graph.nodes), graph.numbered_edges())
    )


def routing_limit(problem: OrthogonalProblem, schedule: Schedule) -> Deadline:
    """When a drawing with routed edges must be finished, or else is given up."""
    if not _suits(problem):
        return schedule.crossings_limit
    late = _LATE_SECONDS_WITH_FRAMES if problem.framed else _LATE_SECONDS
    return schedule.run.deadline.shifted(late)


def _suits(problem: OrthogonalProblem) -> bool:
    is_free = problem.model != "tamassia" and not problem.embedding
    is_small = len(problem.graph.edges) <= _MOST_EDGES
    return is_free and is_small and (problem.max_bends is None or problem.max_bends >= _MOST_BENDS)


class Diagonal:
    """A drawing in the Kandinsky model. While it is built, rows are counted from the top."""

    def __init__(self, graph: Grouped) -> None:
        size, self._edges = len(graph.home), graph.edges
        items = list(_in_order(graph))
        self._rank = {item: place for place, item in enumerate(items)}
        self._cells = [(0, 0)] * (size + 2 * len(graph.parent))
        self._darts: list[list[int]] = [[] for _ in range(size)]
        for dart in range(2 * len(graph.edges)):
            self._darts[self._tail(dart)].append(dart)
        # For each dart: its lane, and its cells up to the row or column that leads away.
        self._lane, self._way = dict[int, int](), dict[int, list[int]]()
        self._open, self._opened = list[int](), dict[int, int]()
        self._x = self._y = self.crossings = 0
        for item in items:
            if item < size:
                self._add_node(item)
            else:
                self._cells[item] = self._x, self._y
            self._x, self._y = self._x + 1, self._y + 1

        routes = [self._route(edge) for edge in range(len(graph.edges))]
        lanes = [(self._lane[2 * edge], self._lane[2 * edge + 1]) for edge in range(len(routes))]
        cells = [(x, self._y - 1 - y) for x, y in self._cells]
        frames = tuple((size + 2 * g, size + 2 * g + 1) for g in range(len(graph.parent)))
        grid = GridDrawing(cells, routes, lanes, (self._x, self._y), frames=frames)
        self.part = Part(range(size), range(len(routes)), [grid], range(len(frames)))

    def _tail(self, dart: int) -> int:
        return self._edges[dart >> 1][dart & 1]

    def _cell(self, cell: Pair) -> int:
        self._cells.append(cell)
        return len(self._cells) - 1

    def _add_node(self, node: int) -> None:
        """Edges enter on the left and leave below. Loops, or else one of each, take the rest."""
        rank = {dart: self._rank[self._tail(dart ^ 1)] for dart in self._darts[node]}
        loops = [dart for dart in rank if rank[dart] == self._rank[node] and not dart & 1]
        entering = sorted((d for d in rank if d >> 1 in self._opened), key=self._opening)
        leaving = sorted((d for d in rank if rank[d] > self._rank[node]), key=lambda d: -rank[d])
        self._count_crossings(entering, leaving)
        for darts in () if loops else (entering, leaving):
            if darts:
                dart = darts.pop(0)
                self._lane[dart], self._way[dart] = 0, [node]
        x, y = self._cells[node] = self._x + len(entering), self._y + len(loops)
        for step, dart in enumerate(entering, 1):
            self._lane[dart] = step - len(entering)
            self._way[dart] = [node, self._cell((x - step, y))]
        for step, dart in enumerate(leaving, 1):
            self._lane[dart] = len(leaving) - step
            self._way[dart] = [node, self._cell((x, y + step))]
        for step, dart in enumerate(loops, 1):
            self._lane[dart], self._lane[dart + 1] = step - len(loops), len(loops) - step
            self._way[dart] = [node, self._cell((x, y - step))]
            self._way[dart + 1] = [node, self._cell((x + step, y))]
        self._x, self._y = x + len(loops), y + len(leaving)

    def _opening(self, dart: int) -> int:
        return self._opened[dart >> 1]

    def _count_crossings(self, entering: list[int], leaving: list[int]) -> None:
        """An edge that ends here crosses those that began after it and go on."""
        for dart in reversed(entering):
            place = bisect_left(self._open, self._opening(dart))
            del self._open[place]
            self.crossings += len(self._open) - place
        for dart in leaving:
            self._open.append(len(self._opened))
            self._opened[dart >> 1] = self._open[-1]

    def _route(self, edge: int) -> list[int]:
        first, last = self._way[2 * edge], self._way[2 * edge + 1]
        (x0, y0), (x1, y1) = self._cells[first[-1]], self._cells[last[-1]]
        return [*first, self._cell((max(x0, x1), min(y0, y1))), *reversed(last)]


def _in_order(graph: Grouped) -> Iterator[int]:
    """The nodes depth first, but group by group, each between the cells of its two corners."""
    size = len(graph.home)
    network = nx.empty_graph(size)
    network.add_edges_from(graph.edges)
    inside: dict[int, list[int]] = {OUTSIDE: []}
    for node in nx.dfs_preorder_nodes(network):
        item, group = node, graph.home[node]
        while group not in inside:
            inside[group] = [item]
            item, group = size + 2 * group, graph.parent[group]
        inside[group].append(item)
    waiting = inside[OUTSIDE][::-1]
    while waiting:
        yield (item := waiting.pop())
        if item >= size and (item - size) % 2 == 0:
            waiting += [item + 1, *reversed(inside[(item - size) // 2])]
