"""One vertex in each room, in doubles, and the compiled moves that change it."""

from collections.abc import Collection, Iterable, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from graphfit.geometry.contacts import Floats, Indices
from graphfit.geometry.predicates import Point
from graphfit.models.run import Run
from graphfit.solvers.engines.compiling import compiling
from graphfit.solvers.fitting.local_search.kernels.centring import centre
from graphfit.solvers.fitting.local_search.kernels.linking import link
from graphfit.solvers.fitting.local_search.kernels.untangling import untangle
from graphfit.solvers.fitting.local_search.nets import Net, net_of
from graphfit.solvers.fitting.local_search.walls import walls_of
from graphfit.solvers.fitting.rooms import Rooms

# Compiled code cannot see the deadline. Larger batches overrun it, and smaller ones cost calls.
_POINTS_BETWEEN_LOOKS_AT_THE_CLOCK = 200


class Bend(NamedTuple):
    """A bend, and the room that it lies in."""

    x: float
    y: float
    room: int


class Snapshot(NamedTuple):
    """Some vertices and edges as they were."""

    vertices: Sequence[int]
    points: Floats
    edges: Sequence[int]
    bends: dict[int, list[Bend]]
    undrawn: set[int]


class _Patch(NamedTuple):
    """A net, and the vertices and edges that it stands for."""

    net: Net
    vertices: list[int]
    edges: list[int]
    paths: list[list[int]]


class SearchState:
    """The edges that are not ``undrawn`` surely form a fitting, with their ``bends``.

    Attributes
    ----------
    prices
        For each edge, what it is expected to cost if it cannot be straight.
    moves
        How many moves were tried so far: a measure of work that is the same on every machine.
    """

    def __init__(self, rooms: Rooms, run: Run) -> None:
        self.rooms, self._walls = rooms, walls_of(rooms)
        self.points: Floats = np.array(rooms.starts, dtype=float)
        self.bends: dict[int, list[Bend]] = {}
        self.undrawn = set(range(len(rooms.edges)))
        self.prices = np.ones(len(rooms.edges))
        self.moves = 0
        self.rng = np.random.default_rng(run.seed)
        self._state: Indices = self.rng.integers(2**47, size=1)
        self._fixed = {rooms.number[node] for node in rooms.problem.pins}
        self._fixed.update(
            v for v, start in enumerate(rooms.starts) if start != tuple(self.points[v].tolist())
        )
        with compiling("the search for positions", run):
            self.untangle([], [], sweeps=0)
            self._centre(self._patch([], []).net, np.zeros(0, dtype=np.intp), 0, 0)
            self._link(np.zeros((2, 2)), np.zeros(2, dtype=np.intp), np.zeros((0, 4)), 0)

    def position(self, vertex: int) -> Point:
        """Where a vertex lies; a pin exactly as it was given."""
        x, y = self.points[vertex].tolist()
        return self.rooms.starts[vertex] if vertex in self._fixed else (x, y)

    def place(self, vertex: int, point: Point | None) -> bool:
        """While its edges are undrawn: put a vertex at a point, if it may lie there."""
        if point is None or vertex in self._fixed:
            return False
        rounded = float(point[0]), float(point[1])
        if allowed := self.rooms.admits(vertex, rounded):
            self.points[vertex] = rounded
        return allowed

    def hold(self, vertices: Iterable[int]) -> None:
        """Keep vertices that have not moved yet at their starts."""
        self._fixed.update(vertices)

    def path(self, edge: int) -> list[Point]:
        """An edge's points, from its source."""
        u, v = self.rooms.edges[edge]
        return [self.position(u), *(b[:2] for b in self.bends.get(edge, ())), self.position(v)]

    def edges_at(self, vertices: Iterable[int]) -> list[int]:
        """The edges with an end among these vertices."""
        return list(dict.fromkeys(e for vertex in vertices for e in self.rooms.edges_at[vertex]))

    def snapshot(self, vertices: Sequence[int], edges: Sequence[int]) -> Snapshot:
        """What ``restore`` needs to undo changes to these."""
        bends = {edge: self.bends[edge] for edge in edges if edge in self.bends}
        return Snapshot(vertices, self.points[vertices], edges, bends, self.undrawn & set(edges))

    def restore(self, snapshot: Snapshot) -> None:
        """Go back to a snapshot."""
        self.points[snapshot.vertices] = snapshot.points
        for edge in snapshot.edges:
            self.undrawn.discard(edge)
            self.bends.pop(edge, None)
        self.undrawn.update(snapshot.undrawn)
        self.bends.update(snapshot.bends)

    def untangle(self, vertices: Sequence[int], trying: Collection[int], *, sweeps: int) -> None:
        """Move these vertices and their edges' bends, to draw the undrawn edges ``trying`` too.

        Other edges at these vertices may become undrawn instead.
        """
        patch = self._patch(vertices, trying)
        faulty = self._untangle(patch, sweeps)
        self._adopt(patch)
        self.undrawn.difference_update(trying)
        for edge in faulty:
            self.undrawn.add(edge)
            self.bends.pop(edge, None)

    def link(self, edge: int, samples: int, most_bends: int) -> bool:
        """Try to draw an undrawn edge with few bends, among this many random points."""
        ends = self.rooms.edges[edge]
        drawn = (e for e in self.edges_at(ends) if e not in self.undrawn)
        obstacles = np.array([s for e in drawn for s in pairwise(self.path(e))], dtype=float)
        points, rooms = np.zeros((samples + 2, 2)), np.zeros(samples + 2, dtype=np.intp)
        points[:2], rooms[:2] = self.points[list(ends)], ends
        bends = self._link(points, rooms, obstacles.reshape(-1, 4), most_bends)
        return bends is not None and self.draw(edge, bends)

    def draw(self, edge: int, bends: list[Bend]) -> bool:
        """Draw an undrawn edge with these bends, if that surely keeps all the rules."""
        self.undrawn.remove(edge)
        if bends:
            self.bends[edge] = bends
        faulty = self._untangle(self._patch([], [], beside=self.rooms.edges[edge]), sweeps=0)
        if faulty:
            self.undrawn.add(edge)
            self.bends.pop(edge, None)
        return not faulty

    def draw_through(self, edge: int, points: Sequence[Point]) -> bool:
        """``draw``, with bends at these points as doubles have them."""
        bends = []
        for x, y in ((float(x), float(y)) for x, y in points):
            homes = (v for v in self.rooms.edges[edge] if self.rooms.holds(v, (x, y)))
            if (home := next(homes, None)) is None:
                return False
            bends.append(Bend(x, y, home))
        return self.draw(edge, bends)

    def centre(self, vertices: Sequence[int], run: Run, *, sweeps: int) -> None:
        """Move these vertices and their edges' bends away from borders, until they have settled."""
        patch = self._patch(vertices, [])
        count, step = len(patch.net.room), _POINTS_BETWEEN_LOOKS_AT_THE_CLOCK
        calm = np.zeros(count, dtype=np.intp)
        for _ in range(sweeps):
            if not sum(
                self._centre(patch.net, calm, first, min(first + step, count))
                for first in range(0, count, step)
                if not run.deadline.expired
            ):
                break
        self._adopt(patch)

    def _untangle(self, patch: _Patch, sweeps: int) -> list[int]:
        """The edges that are faulty afterwards."""
        net = patch.net
        owners = np.repeat(patch.edges, [len(path) - 1 for path in patch.paths]).astype(np.intp)
        prices, faults = self.prices[owners], np.zeros(len(owners), dtype=np.intp)
        spare = net.points.copy(), net.room.copy()
        self.moves += untangle(
            self._walls, net, self._state, sweeps, prices, prices.copy(), faults, *spare
        )
        faulty: list[int] = owners[faults > 0].tolist()
        return faulty

    def _centre(self, net: Net, calm: Indices, first: int, stop: int) -> int:
        return centre(self._walls, net, self._state, calm, first, stop)

    def _link(
        self, points: Floats, rooms: Indices, obstacles: Floats, most: int
    ) -> list[Bend] | None:
        before, bends = np.zeros(len(rooms), dtype=np.intp), []
        at = link(self._walls, self._state, obstacles, points, rooms, before, most)
        while at > 0:
            bends.append(Bend(float(points[at, 0]), float(points[at, 1]), int(rooms[at])))
            at = before[at]
        return bends[::-1] if at == 0 else None

    def _patch(
        self, movers: Sequence[int], trying: Collection[int], beside: Iterable[int] = ()
    ) -> _Patch:
        """The edges at ``movers``, and as obstacles those at ``beside`` and those they may meet."""
        ends, at, bends = self.rooms.edges, self.rooms.edges_at, self.bends
        edges = [e for e in self.edges_at(movers) if e in trying or e not in self.undrawn]
        moving = set(edges)
        fringe = {w for edge in edges for w in ends[edge]}.difference(movers)
        watched = [*beside, *(w for w in sorted(fringe) if any(e in bends for e in at[w]))]
        edges += [e for e in self.edges_at(watched) if e not in moving and e not in self.undrawn]

        vertices = list(dict.fromkeys([*movers, *(w for edge in edges for w in ends[edge])]))
        local = {vertex: place for place, vertex in enumerate(vertices)}
        free = [w not in self._fixed for w in movers] + [False] * (len(vertices) - len(movers))
        corners = [bend for edge in edges for bend in bends.get(edge, ())]
        free += [edge in moving for edge in edges for _ in bends.get(edge, ())]
        starts = accumulate((len(bends.get(edge, ())) for edge in edges), initial=len(vertices))
        paths = [
            [local[ends[edge][0]], *range(*own), local[ends[edge][1]]]
            for edge, own in zip(edges, pairwise(starts), strict=True)
        ]
        points = np.vstack([self.points[vertices], *(bend[:2] for bend in corners)])
        rooms = vertices + [bend.room for bend in corners]
        return _Patch(net_of(points, rooms, free, len(vertices), paths), vertices, edges, paths)

    def _adopt(self, patch: _Patch) -> None:
        points, rooms = patch.net.points, patch.net.room
        self.points[patch.vertices] = points[: len(patch.vertices)]
        for edge, path in zip(patch.edges, patch.paths, strict=True):
            if len(path) > 2:
                self.bends[edge] = [
                    Bend(float(points[p, 0]), float(points[p, 1]), int(rooms[p]))
                    for p in path[1:-1]
                ]
