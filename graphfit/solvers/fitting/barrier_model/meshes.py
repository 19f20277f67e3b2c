"""Triangulated regions, and which triangles are joined inside a convex window.

A *pocket* is a set of triangles that are joined through diagonals which reach into the window. A
diagonal counts as reaching it if each half-plane holds one of its ends. That may join too many
triangles but never too few, so a segment inside the window surely stays in its pocket until it
passes the door.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from graphfit.geometry.areas import Area, Corner, sides_of
from graphfit.geometry.cells import Line, Spot, spot_of, value_at
from graphfit.geometry.contacts import Floats, Indices
from graphfit.geometry.maps.doors import DoorPiece
from graphfit.geometry.maps.triangulation import triangulate
from graphfit.geometry.predicates import on_segment

Flags: TypeAlias = NDArray[np.bool_]
Signs: TypeAlias = NDArray[np.int8]

# One window asks about the same few lines many times; later windows seldom ask about them.
_REMEMBERED_LINES = 8


class Window(NamedTuple):
    """An open convex set that holds a segment, and perhaps a half-plane that the segment leaves."""

    lines: tuple[Line, ...] = ()
    crossed: Line | None = None

    @property
    def at_ends(self) -> tuple[tuple[Line, ...], tuple[Line, ...]]:
        """The half-planes that hold the segment's start, and those that hold its end."""
        if self.crossed is None:
            return self.lines, self.lines
        return (*self.lines, self.crossed), (*self.lines, opposite(self.crossed))


class Pockets(NamedTuple):
    """Labels of triangles at a segment's start and at its end, and the steps between labels."""

    before: "dict[Mesh, Indices]"
    after: "dict[Mesh, Indices]"
    steps: Indices
    labels: int


def opposite(line: Line) -> Line:
    """The other side of a line."""
    return -line[0], -line[1], -line[2]


class Spots:
    """Exact points, and on which side of a line each of them lies."""

    def __init__(self, exact: Sequence[Spot]) -> None:
        self.exact = exact
        self.rounded: Floats = np.array([(x / w, y / w) for x, y, w in exact]).reshape(-1, 2)
        self._magnitude = 2 * float(np.abs(self.rounded).max(initial=0))
        self._known: dict[Line, Signs] = {}

    def signs(self, line: Line) -> Signs:
        """1 inside the half-plane, 0 on its line, and -1 outside."""
        if line not in self._known:
            if len(self._known) == _REMEMBERED_LINES:
                self._known.clear()
            size = max(abs(line[0]), abs(line[1]))
            offset = line[2] / size
            values = self.rounded @ (line[0] / size, line[1] / size) + offset
            signs = np.sign(values).astype(np.int8)
            # Values within a few roundings of zero are decided in integers.
            for k in np.flatnonzero(
                np.abs(values) <= 1e-15 * (self._magnitude + abs(offset))
            ).tolist():
                value = value_at(line, self.exact[k])
                signs[k] = (value > 0) - (value < 0)
            self._known[line] = signs
        return self._known[line]

    def reaching(self, groups: Indices, lines: Sequence[Line]) -> Flags:
        """For each row of points: is one of them inside each of these half-planes?"""
        reaching = np.ones(len(groups), dtype=bool)
        for line in lines:
            reaching &= (self.signs(line) > 0)[groups].any(axis=1)
        return reaching


class Gate(NamedTuple):
    """A segment through which one gets into a triangle. ``left`` is its left end as one enters."""

    mesh: "Mesh"
    triangle: int
    left: Spot
    right: Spot


class Mesh:
    """The triangles of some parts of an area, in the order of a walk through diagonals."""

    def __init__(self, area: Area, parts: Sequence[int]) -> None:
        self.area, self.parts = area, parts
        found = [triangle for part in parts for triangle in triangulate(area, part)]
        owner = {side: t for t, triangle in enumerate(found) for side in sides_of(triangle)}
        order: dict[int, int] = {}
        parents: list[int] = []
        waiting = [(t, -1) for t in reversed(range(len(found)))]
        while waiting:
            triangle, parent = waiting.pop()
            if triangle not in order:
                own = order[triangle] = len(order)
                parents.append(own if parent < 0 else parent)
                waiting += (
                    (owner[b, a], own) for a, b in sides_of(found[triangle]) if (b, a) in owner
                )
        self.corners: list[Corner] = list(dict.fromkeys(c for t in order for c in found[t]))
        number = {corner: index for index, corner in enumerate(self.corners)}
        self.spots = Spots([spot_of(corner) for corner in self.corners])
        self.triangles: Indices = np.array([[number[c] for c in found[t]] for t in order])

        self.gates: list[list[Gate]] = [[] for _ in order]
        self._rim: dict[Corner, list[tuple[Corner, int]]] = defaultdict(list)
        self._parents, self._to_parent = np.array(parents), np.zeros((len(order), 2), dtype=np.intp)
        loops = []
        for (a, b), triangle in owner.items():
            own, ends = order[triangle], (number[a], number[b])
            if (b, a) not in owner:
                self._rim[a].append((b, own))
                continue
            other = order[owner[b, a]]
            self.gates[own].append(
                Gate(self, other, *map(self.spots.exact.__getitem__, ends[::-1]))
            )
            if other == parents[own]:
                self._to_parent[own] = ends
            elif other < own:
                loops.append((own, other, *ends))
        inner = [
            (order[t], order[owner[b, a]], number[a], number[b])
            for (a, b), t in owner.items()
            if (b, a) in owner
        ]
        self.diagonals: Indices = np.array(inner, dtype=np.intp).reshape(-1, 4)
        """Each way across each diagonal: two triangles and two corners."""
        self._loops: Indices = np.array(loops, dtype=np.intp).reshape(-1, 4)

    @cached_property
    def axis(self) -> tuple[int, int]:
        """The direction of one side. On a map drawn on a grid, that is the grid's."""
        (x0, y0, w0), (x1, y1, w1) = map(spot_of, self.area.side(0))
        dx, dy = x1 * w0 - x0 * w1, y1 * w0 - y0 * w1
        return dx // math.gcd(dx, dy), dy // math.gcd(dx, dy)

    def along(self, side: int) -> Iterator[tuple[Corner, Corner, int]]:
        """The triangles on a side of the area, each with its stretch of it."""
        at, end = self.area.side(side)
        while at != end:
            following, triangle = next(
                pair for pair in self._rim[at] if pair[0] == end or on_segment(pair[0], at, end)
            )
            yield at, following, triangle
            at = following

    def pockets(self, lines: Sequence[Line]) -> Indices:
        """A label for each triangle, the same for two that are joined inside the half-planes."""
        # Follow the spanning tree by pointer jumping, and then merge across the diagonals around
        # holes.
        joined = self.spots.reaching(self._to_parent, lines)
        labels: Indices = np.where(joined, self._parents, np.arange(len(joined)))
        while not np.array_equal(higher := labels[labels], labels):
            labels = higher
        for a, b in self._loops[self.spots.reaching(self._loops[:, 2:], lines), :2].tolist():
            labels[labels == labels[a]] = labels[b]
        return labels


class Passage:
    """Two meshes, and the door from the first to the second."""

    def __init__(self, first: Mesh, second: Mesh, door: Sequence[DoorPiece]) -> None:
        self.first, self.second = first, second
        self._door: dict[int, list[Gate]] = defaultdict(list)
        pairs: list[tuple[int, int]] = []
        ends: list[Spot] = []
        for piece in door:
            for a, b, before in first.along(piece.left_side):
                for c, d, after in second.along(piece.right_side):
                    low = max(min(a, b), min(c, d))
                    high = min(max(a, b), max(c, d))
                    if low < high:
                        start, end = map(spot_of, (low, high) if a < b else (high, low))
                        self._door[before].append(Gate(second, after, end, start))
                        pairs.append((before, after))
                        ends += start, end
        self._pairs: Indices = np.array(pairs, dtype=np.intp).reshape(-1, 2)
        self._ends, self._end_pairs = Spots(ends), np.arange(len(ends)).reshape(-1, 2)

    def gates(self, mesh: Mesh, triangle: int) -> list[Gate]:
        """The ways out of a triangle."""
        if mesh is self.first and triangle in self._door:
            return mesh.gates[triangle] + self._door[triangle]
        return mesh.gates[triangle]

    def pockets(self, window: Window) -> Pockets:
        """Where a segment in the window can go. It takes at most two of the steps."""
        phases, steps, count = [], [], 0
        for lines in window.at_ends[: 1 + bool(window.crossed)]:
            labels = {}
            for mesh in (self.first, self.second):
                labels[mesh], count = mesh.pockets(lines) + count, count + len(mesh.triangles)
            pairs = self._pairs[self._ends.reaching(self._end_pairs, lines)]
            steps.append((labels[self.first][pairs[:, 0]], labels[self.second][pairs[:, 1]]))
            phases.append(labels)
        before, after = phases[0], phases[-1]
        if line := window.crossed:
            # The line is crossed inside a triangle, or on a diagonal or a door that lies on it.
            for mesh in (self.first, self.second):
                both = mesh.spots.reaching(mesh.triangles, (*window.lines, line, opposite(line)))
                on = mesh.diagonals[~mesh.spots.signs(line)[mesh.diagonals[:, 2:]].any(axis=1)]
                steps.append((before[mesh][both], after[mesh][both]))
                steps.append((before[mesh][on[:, 0]], after[mesh][on[:, 1]]))
            pairs = self._pairs[~self._ends.signs(line)[self._end_pairs].any(axis=1)]
            steps.append((before[self.first][pairs[:, 0]], after[self.second][pairs[:, 1]]))
        return Pockets(before, after, np.hstack(steps), count)
