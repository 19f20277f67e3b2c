"""The non-planar core of a block.

A part that hangs between two vertices, and stays planar with an edge between them, needs no
crossing inside. Another edge gets past it most cheaply through a minimum cut between the two. So
the part becomes one edge that weighs as much as that cut, and a crossing costs the product of two
weights. The cut is a shortest path in the part's dual graph.
"""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from graphfit.geometry.plane_graphs.planarity import embed, is_planar
from graphfit.geometry.plane_graphs.plane import Pair, PlaneGraph
from graphfit.models.run import Deadline
from graphfit.solvers.orthogonal.embedding.crossings.crossing_orders import (
    NORTH,
    SOUTH,
    WEST,
    CrossingOrders,
    along,
)

# Parts in series and in parallel are always found. The search for others is quadratic, and is
# left out where it would visit more edges than this.
_MOST_VISITS = 150_000
# What a test of planarity is charged against that, for each edge.
_VISITS_PER_TESTED_EDGE = 15

# For two neighbours in the shrinking graph, the edges of the block that lie between them.
_Between = dict[int, dict[int, list[int]]]


class _Part(NamedTuple):
    """Darts of the block: around the part's vertices, and across a least cut from right to left."""

    rotations: dict[int, list[int]]
    cut: list[int]


class Core:
    """A simple weighted graph, whose drawings become drawings of the block at the same cost."""

    def __init__(self, size: int, edges: Sequence[Pair], deadline: Deadline) -> None:
        """The block must be 2-connected and not planar."""
        between: _Between = {vertex: {} for vertex in range(size)}
        for edge, (u, v) in enumerate(edges):
            _join(between, u, v, [edge])
        _merge_series(between, list(between))
        _merge_planar_sides(between, deadline)
        self._block, self._vertices = (size, len(edges)), list(between)
        number = {vertex: index for index, vertex in enumerate(between)}
        poles = [(u, v) for u in between for v in between[u] if u < v]
        self._parts = [_part(edges, between[u][v], u, v) for u, v in poles]
        self.size, self.edges = len(between), [(number[u], number[v]) for u, v in poles]
        self.weights = [len(part.cut) for part in self._parts]

    def expanded(self, drawn: CrossingOrders) -> CrossingOrders:
        """Each edge becomes the lanes of its part's cut, and each crossing a grid of them."""
        rotations: list[list[int]] = [[] for _ in range(self._block[0])]
        for part in self._parts:
            for vertex, darts in part.rotations.items():
                rotations[vertex] = darts
        for vertex, darts in zip(self._vertices, drawn.rotations, strict=True):
            rotations[vertex] = [d for c in darts for d in self._parts[c >> 1].rotations[vertex]]

        rows, columns = lanes = [0] * drawn.crossings, [0] * drawn.crossings
        for weight, entered in zip(self.weights, drawn.ports, strict=True):
            for port in entered:
                lanes[port & 1][port >> 2] = weight
        firsts = [0, *accumulate(a * b for a, b in zip(rows, columns, strict=True))]

        def through(port: int, lane: int) -> Sequence[int]:
            crossing, side = divmod(port, 4)
            first, width, height = firsts[crossing], columns[crossing], rows[crossing]
            grid = range(4 * first + side, 4 * (first + width * height), 4)
            if side in (NORTH, SOUTH):
                return grid[lane::width][::-1] if side == NORTH else grid[width - 1 - lane :: width]
            return (grid if side == WEST else grid[::-1])[lane * width : (lane + 1) * width]

        ports: list[list[int]] = [[] for _ in range(self._block[1])]
        for part, entered in zip(self._parts, drawn.ports, strict=True):
            for lane, dart in enumerate(part.cut):
                ports[dart >> 1] = along(dart, [p for port in entered for p in through(port, lane)])
        return CrossingOrders(rotations, ports)


def _join(between: _Between, u: int, v: int, members: list[int]) -> None:
    between[u][v] = between[v][u] = _united([between[u].get(v, []), members])


def _united(lists: list[list[int]]) -> list[int]:
    """The longest list, extended by the others, so that no item is copied often."""
    longest = max(lists, key=len)
    longest += [item for other in lists if other is not longest for item in other]
    return longest


def _merge(between: _Between, inside: Sequence[int], u: int, v: int) -> None:
    lists = []
    for vertex in inside:
        for other in between.pop(vertex):
            lists.append(between[other].pop(vertex))
    _join(between, u, v, _united(lists))


def _merge_series(between: _Between, waiting: list[int]) -> None:
    while waiting:
        vertex = waiting.pop()
        if len(between.get(vertex, ())) == 2:
            u, v = between[vertex]
            _merge(between, [vertex], u, v)
            waiting += u, v


def _merge_planar_sides(between: _Between, deadline: Deadline) -> None:
    darts = sum(map(len, between.values()))
    spare = _MOST_VISITS - len(between) * darts // 2
    for u in list(between):
        if spare < 0 or deadline.expired:
            return
        for v in _cut_vertices(between, u) if u in between else ():
            if spare < 0 or not (u in between and u < v and v in between):
                continue
            spare -= _VISITS_PER_TESTED_EDGE * darts // 2
            for side in list(_sides(between, u, v)):
                number = {vertex: index for index, vertex in enumerate((u, v, *side))}
                pairs = [(number[a], number[b]) for a in side for b in between[a]]
                if is_planar(len(number), [(0, 1), *((a, b) for a, b in pairs if a > b)]):
                    _merge(between, side, u, v)
            _merge_series(between, [u, v])


def _cut_vertices(between: _Between, without: int) -> list[int]:
    """The vertices that cut the graph together with this one."""
    root = next(iter(between[without]))
    depth, low, cuts = {without: len(between), root: 0}, [0], list[int]()
    path = [(root, iter(between[root]))]
    while path:
        for other in path[-1][1]:
            if other not in depth:
                depth[other] = len(path)
                low.append(len(path))
                path.append((other, iter(between[other])))
                break
            if depth[other] < low[-1]:
                low[-1] = depth[other]
        else:
            path.pop()
            lowest = low.pop()
            if path and lowest >= len(path) - 1:
                cuts.append(path[-1][0])
            elif path:
                low[-1] = min(low[-1], lowest)
    cuts.remove(root)  # The root cuts only if it has a second child.
    return list(dict.fromkeys(cuts))


def _sides(between: _Between, u: int, v: int) -> Iterator[list[int]]:
    seen = {u, v}
    for start in between[u]:
        if start not in seen:
            seen.add(start)
            side = [start]
            for vertex in side:
                fresh = [other for other in between[vertex] if other not in seen]
                seen.update(fresh)
                side += fresh
            yield side


def _part(edges: Sequence[Pair], members: list[int], u: int, v: int) -> _Part:
    if len(members) == 1:
        dart = 2 * members[0] + (edges[members[0]][0] != u)
        return _Part({u: [dart], v: [dart ^ 1]}, [dart])
    vertices = list(dict.fromkeys((u, v, *(end for edge in members for end in edges[edge]))))
    number = {vertex: index for index, vertex in enumerate(vertices)}
    # Edge 0 stands for the rest of the block. It is the first dart around both of its ends.
    pairs = [(0, 1), *((number[edges[edge][0]], number[edges[edge][1]]) for edge in members)]
    plane = embed(len(vertices), pairs)
    assert plane is not None

    def renamed(darts: list[int]) -> list[int]:
        return [2 * members[(dart >> 1) - 1] + (dart & 1) for dart in darts if dart > 1]

    rotations = dict(zip(vertices, map(renamed, plane.rotations), strict=True))
    return _Part(rotations, renamed(_least_cut(plane)))


def _least_cut(plane: PlaneGraph) -> list[int]:
    """The darts on a shortest way from the left of dart 0 round to its right."""
    face_of = plane.face_of
    exits, queue = {face_of[1]: 1}, [face_of[1]]
    for face in queue:
        for dart in plane.faces[face]:
            if dart > 1 and face_of[dart ^ 1] not in exits:
                exits[face_of[dart ^ 1]] = dart
                queue.append(face_of[dart ^ 1])
    cut = [exits[face_of[0]]]
    while face_of[cut[-1]] != face_of[1]:
        cut.append(exits[face_of[cut[-1]]])
    return cut
