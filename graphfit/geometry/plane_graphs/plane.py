"""The one plane-graph type: a rotation system with an outer face."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeAlias

Pair: TypeAlias = tuple[int, int]


@dataclass(frozen=True)
class PlaneGraph:
    """A graph on the vertices 0 to ``size - 1``, embedded in the plane. Treat it as immutable.

    Edge ``e`` consists of the darts ``2 * e`` and ``2 * e + 1``, so ``dart ^ 1`` is a dart's
    reverse. Parallel edges and self-loops are allowed. A dart's face is the one on its left, and
    its corner is the angle from it counterclockwise to the next dart, which lies in that face.

    Attributes
    ----------
    tail
        The vertex that each dart leaves.
    after
        The next dart counterclockwise around that vertex.
    outer
        A dart of the outer face.

    Examples
    --------
    >>> triangle = PlaneGraph.from_neighbours([[1, 2], [2, 0], [0, 1]], outer=(1, 0))
    >>> [triangle.tail[dart] for dart in triangle.faces[triangle.outer_face]]
    [1, 0, 2]
    """

    size: int
    tail: list[int]
    after: list[int]
    outer: int = 0

    @classmethod
    def from_rotations(cls, rotations: Sequence[Sequence[int]], outer: int = 0) -> "PlaneGraph":
        """The graph with these darts counterclockwise around each vertex."""
        count = sum(map(len, rotations))
        tail, after = [0] * count, [0] * count
        for vertex, darts in enumerate(rotations):
            for place, dart in enumerate(darts):
                tail[dart] = vertex
                after[darts[place - 1]] = dart
        return cls(len(rotations), tail, after, outer)

    @classmethod
    def from_neighbours(
        cls, neighbours: Sequence[Sequence[int]], outer: Pair | None = None
    ) -> "PlaneGraph":
        """The simple graph with these counterclockwise neighbours, outside left of ``outer``."""
        darts: dict[Pair, int] = {}
        for u, around in enumerate(neighbours):
            for v in around:
                if u < v:
                    darts[u, v], darts[v, u] = len(darts), len(darts) + 1
        rotations = [[darts[u, v] for v in around] for u, around in enumerate(neighbours)]
        return cls.from_rotations(rotations, 0 if outer is None else darts[outer])

    @property
    def edges(self) -> list[Pair]:
        """The two ends of each edge."""
        return list(zip(self.tail[::2], self.tail[1::2], strict=True))

    @cached_property
    def before(self) -> list[int]:
        """The next dart clockwise around each dart's tail."""
        before = [0] * len(self.after)
        for dart, following in enumerate(self.after):
            before[following] = dart
        return before

    @cached_property
    def rotations(self) -> list[list[int]]:
        """The darts counterclockwise around each vertex."""
        rotations: list[list[int]] = [[] for _ in range(self.size)]
        after = self.after
        for first, vertex in enumerate(self.tail):
            darts, dart = rotations[vertex], first
            if not darts:
                darts.append(first)
                while (dart := after[dart]) != first:
                    darts.append(dart)
        return rotations

    @property
    def faces(self) -> list[list[int]]:
        """The darts of each face, in the order of a walk with the face on the left."""
        return self._traced[0]

    @property
    def face_of(self) -> list[int]:
        """The face on the left of each dart."""
        return self._traced[1]

    @property
    def outer_face(self) -> int:
        """The number of the outer face."""
        return self.face_of[self.outer]

    @cached_property
    def _traced(self) -> tuple[list[list[int]], list[int]]:
        before = self.before
        faces: list[list[int]] = []
        face_of = [-1] * len(before)
        for first in range(len(before)):
            if face_of[first] < 0:
                number, walk, dart = len(faces), [], first
                while face_of[dart] < 0:
                    face_of[dart] = number
                    walk.append(dart)
                    dart = before[dart ^ 1]
                faces.append(walk)
        return faces, face_of

    def is_planar(self) -> bool:
        """Do the rotations describe a drawing without crossings? This is Euler's formula."""
        parts = [part for part in components(self.size, self.edges) if self.rotations[part[0]]]
        return sum(map(len, parts)) - len(self.tail) // 2 + len(self.faces) == 2 * len(parts)

    def with_longest_face_outside(self) -> "PlaneGraph":
        """The same rotations, with the outer face that usually needs the fewest bends."""
        return replace(self, outer=max(self.faces, key=len)[0]) if self.tail else self

    def restricted_to(self, edges: Sequence[int]) -> "PlaneGraph":
        """The connected subgraph of these edges, numbered in this order, on the same vertices."""
        renamed = {2 * e + end: 2 * new + end for new, e in enumerate(edges) for end in (0, 1)}
        rotations = [[renamed[d] for d in darts if d in renamed] for darts in self.rotations]
        outer = self.outer
        while outer not in renamed:
            outer = self.before[outer]
        return PlaneGraph.from_rotations(rotations, renamed[outer])


def components(size: int, edges: Iterable[Pair]) -> list[list[int]]:
    """The vertices of each connected component, in ascending order.

    This is a plain union-find, so that a small solve need not import NetworkX or SciPy.
    """
    leader = list(range(size))

    def find(vertex: int) -> int:
        while leader[vertex] != vertex:
            leader[vertex] = leader[leader[vertex]]
            vertex = leader[vertex]
        return vertex

    for u, v in edges:
        leader[find(u)] = find(v)
    parts: dict[int, list[int]] = {}
    for vertex in range(size):
        parts.setdefault(find(vertex), []).append(vertex)
    return list(parts.values())
