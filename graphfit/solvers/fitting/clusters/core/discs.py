"""A cluster embedded in a disc, with its outgoing edges ending on the rim.

The rim is a cycle, and an apex joined to all its points makes a wheel, which has one embedding up
to mirroring. So a planarity test of the cluster, the spokes and that wheel embeds the cluster with
its outgoing edges in the rim's order, if any embedding has them so.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from graphfit.geometry.areas import sides_of
from graphfit.geometry.plane_graphs.planarity import embed
from graphfit.geometry.plane_graphs.plane import Pair, PlaneGraph, components


@dataclass(frozen=True)
class Faces:
    """An embedding of a biconnected cluster: its outer cycle and inner faces, counter-clockwise."""

    cycle: tuple[int, ...]
    inner: tuple[tuple[int, ...], ...]

    @classmethod
    def of(cls, cycle: Sequence[int], inner: Iterable[Sequence[int]]) -> "Faces":
        """The embedding in a form in which equal ones compare equal."""
        return cls(from_least(cycle), tuple(sorted(map(from_least, inner))))

    @cached_property
    def _hash(self) -> int:
        return hash(self.inner)

    def __hash__(self) -> int:
        return self._hash


def from_least(cycle: Sequence[int]) -> tuple[int, ...]:
    """A cycle, started at its least member."""
    start = cycle.index(min(cycle))
    return *cycle[start:], *cycle[:start]


class Disc:
    """Vertices are renumbered: the members from 0, then the rim's points counter-clockwise.

    ``spokes`` has, for each point of the rim, the member that is joined to it or None. There are
    at least three points, and no two consecutive ones both have a spoke.
    """

    def __init__(
        self, members: Sequence[int], edges: Sequence[Pair], spokes: Sequence[int | None]
    ) -> None:
        self.members = members
        self.local = {vertex: index for index, vertex in enumerate(members)}
        self.rim = range(len(members), len(members) + len(spokes))
        count, apex = len(spokes), self.rim.stop
        links = [(point, self.rim[(i + 1) % count]) for i, point in enumerate(self.rim)]
        links += [
            (point, self.local[s])
            for point, s in zip(self.rim, spokes, strict=True)
            if s is not None
        ]
        inner = [(self.local[u], self.local[v]) for u, v in edges]
        links += inner
        # A component without outgoing edges hangs on a temporary edge from a free point.
        free = [point for point, spoke in zip(self.rim, spokes, strict=True) if spoke is None]
        loose = [part[0] for part in components(apex, links) if part[-1] < self.rim.start]
        links += [(free[number * len(free) // len(loose)], v) for number, v in enumerate(loose)]

        self._plane = self._embedded(links)
        has_choice = count - len(free) < 3 and len(components(len(members), inner)) == 1
        if has_choice and (ties := self._ties_to_largest_face(spokes)):
            self._plane = self._embedded([*links[: len(links) - len(loose)], *ties])

    def _embedded(self, links: Sequence[Pair]) -> PlaneGraph:
        count, apex = len(self.rim), self.rim.stop
        plane = embed(apex + 1, [*links, *((apex, point) for point in self.rim)])
        if plane is None:
            raise ValueError("the cluster is not planar with its edges in this order")
        mirrored = plane.tail[plane.after[2 * len(links)] ^ 1] == self.rim[1]
        rotations = [darts[::-1] if mirrored else darts for darts in plane.rotations[:apex]]
        for index, point in enumerate(self.rim):
            # What hangs on a single point may have come out beyond the rim; this brings it in.
            inward = [dart for dart in rotations[point] if count <= dart // 2 < len(links)]
            rotations[point] = [2 * index, *inward, 2 * ((index - 1) % count) + 1]
        return PlaneGraph.from_rotations(rotations, outer=1)

    def _ties_to_largest_face(self, spokes: Sequence[int | None]) -> list[Pair]:
        """Fewer than three spokes leave a choice of outer face; these temporary edges make it."""
        taken = [index for index, spoke in enumerate(spokes) if spoke is not None]
        ends = {self.local[spoke] for spoke in spokes if spoke is not None}
        sides = [[v for v in f if v not in self.rim] for f in self.faces if max(f) in self.rim]
        inner = [face for face in self.faces if max(face) not in self.rim and ends <= {*face}]
        face = max(inner, key=len, default=[])
        if len(face) <= len({v for side in sides for v in side}):
            # The outer face stays, but between two spokes its longer side should face the gap.
            face = max(sides, key=len) if len(ends) == 2 else []
        arc = _longest_gap(len(face), [index for index, v in enumerate(face) if v in ends])
        points, needed = _longest_gap(len(spokes), taken), 3 - len(ends)
        if (
            min(len(points), len(arc)) < needed
            or len({*face}) < len(face)
            or len(ends) < len(taken)
        ):
            return []
        shares = [(2 * k + 1) / (2 * needed) for k in range(needed)]
        return [
            (self.rim[points[int(s * len(points))]], face[arc[int(s * len(arc))]]) for s in shares
        ]

    @property
    def faces(self) -> list[list[int]]:
        """The vertices of each face inside the rim, counter-clockwise."""
        plane = self._plane
        inner = (face for number, face in enumerate(plane.faces) if number != plane.outer_face)
        return [[plane.tail[dart] for dart in face] for face in inner]

    def outline(self) -> list[int]:
        """The outer cycle of a biconnected cluster, counter-clockwise."""
        following = {
            v: u
            for face in self.faces
            if max(face) >= self.rim.start
            for u, v in zip(face, face[1:] + face[:1], strict=True)
            if u < self.rim.start > v
        }
        cycle = [min(following)]
        while following[cycle[-1]] != cycle[0]:
            cycle.append(following[cycle[-1]])
        return cycle


def with_gaps(vertices: Sequence[int]) -> list[int | None]:
    """Spokes for these vertices, with a free point after each and enough points in all."""
    return [spoke for vertex in vertices for spoke in (vertex, None)] + [None] * 3


def _longest_gap(count: int, taken: Sequence[int]) -> list[int]:
    """The longest run of places around a cycle that are not taken."""
    gaps = [range(a + 1, b + count * (b <= a)) for a, b in sides_of(taken)] or [range(count)]
    return [place % count for place in max(gaps, key=len)]
