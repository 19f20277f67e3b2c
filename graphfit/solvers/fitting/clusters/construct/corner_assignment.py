"""A biconnected cluster in an L, T or Z: which of its outer vertices go to the corners.

Theorem 3 draws the outer cycle just inside the region's outline. That needs a vertex at each reflex
corner, or an edge would cut across it, and at the corners that face it, where cuts end. A corner
inside a door takes one of the vertices along that door. The cluster on the other side may want one
too, and ``compatible`` says when both wishes keep the door's edges in order.
"""

from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import numpy as np

from graphfit.geometry.areas import Corner, sides_of
from graphfit.geometry.maps.measured_border import MeasuredBorder
from graphfit.solvers.fitting.clusters.core.clustered_graph import (
    Arrangement,
    Clusters,
    Door,
    door_of,
)
from graphfit.solvers.fitting.clusters.core.discs import Disc, Faces, with_gaps
from graphfit.solvers.fitting.clusters.core.tutte import TriangulatedDisc

Slot: TypeAlias = tuple[int, Corner]
"""A corner of a region."""


class Placement(NamedTuple):
    """An outer vertex at a corner.

    On a door, ``place`` counts the door's corners and ``rank`` its edges, both in the door's own
    direction: the end of edge ``i`` has rank ``2 i + 1``, and a vertex between two ends the even
    number between theirs.
    """

    vertex: int
    corner: Corner
    door: Door | None = None
    place: int = 0
    rank: int = 0

    @property
    def gaps(self) -> range:
        """How many of the door's edges may pass before this corner."""
        return range(self.rank // 2, (self.rank + 1) // 2 + 1)


def compatible(a: Placement, b: Placement) -> bool:
    """Lemma 6: can both vertices be at their corners without a door's edges crossing?"""
    if a.door is None or a.door != b.door:
        return True
    if a.place == b.place:
        # An edge can have both its ends at corners only if those meet.
        return a.corner == b.corner and not set(a.gaps).isdisjoint(b.gaps)
    first, second = (a, b) if a.place < b.place else (b, a)
    return first.rank < second.rank or (first.rank == second.rank and first.rank % 2 == 0)


class _Wall(NamedTuple):
    """The outline between two doors, and the outer vertices between their edges."""

    start: float
    length: float
    vertices: list[int]
    doors: tuple[Placement, ...] = ()
    """The ends of the two edges beside it, each at the end of its door."""


class Outline:
    """The cluster's outer cycle beside the region's. Each outer vertex has at most one edge out."""

    def __init__(
        self,
        clusters: Clusters,
        arrangement: Arrangement,
        region: int,
        routes: Mapping[Door, Sequence[Corner]],
        faces: Faces | None = None,
    ) -> None:
        """``faces`` is an embedding that suits the arrangement; by default, any is taken."""
        self.region, self.border = region, MeasuredBorder(clusters.map.areas[region])
        leaving = [clusters.end_in(region, edge) for edge in arrangement.around(region)]
        self.beyond = {
            clusters.end_in(region, e): clusters.far_end(region, e)
            for e in clusters.outgoing[region]
        }
        self.members, self._graph = clusters.members[region], clusters.graphs[region]
        self.local = {vertex: index for index, vertex in enumerate(self.members)}
        if faces is None:
            disc = Disc(self.members, clusters.inner[region], with_gaps(leaving))
            faces = Faces.of(disc.outline(), (f for f in disc.faces if max(f) < len(self.members)))
        self.faces = faces
        self.cycle = [self.members[vertex] for vertex in self.faces.cycle]
        self._index = {vertex: index for index, vertex in enumerate(self.cycle)}
        self._position = dict(
            zip(self.border.corners, self.border.corner_positions.tolist(), strict=True)
        )

        self.ranks: dict[Door, dict[int, int]] = {}
        self._routes = {
            door_of(region, o): routes[door_of(region, o)] for o in arrangement.rings[region]
        }
        spans = []
        for other in arrangement.rings[region]:
            door, way = door_of(region, other), 1 if region < other else -1
            ends = [clusters.end_in(region, edge) for edge in arrangement.through(region, other)]
            ranks = {vertex: 2 * i + 1 for i, vertex in enumerate(ends)}
            ranks |= {v: 2 * i for i, p in enumerate(pairwise(ends), 1) for v in self.between(*p)}
            self.ranks[door] = {v: r if way > 0 else 2 * len(ends) - r for v, r in ranks.items()}
            places = (0, len(routes[door]) - 1)[::way]
            spans.append(
                [
                    Placement(vertex, routes[door][place], door, place, self.ranks[door][vertex])
                    for vertex, place in zip((ends[0], ends[-1]), places, strict=True)
                ]
            )
        self.walls = [self._wall(last, first) for (_, last), (first, _) in sides_of(spans)] or [
            _Wall(0.0, self.border.length, self.cycle)
        ]

    @cached_property
    def mesh(self) -> TriangulatedDisc:
        """The extended graph, in the numbers of ``local``."""
        return TriangulatedDisc(len(self.local), self.faces.inner, every_face=True)

    @cached_property
    def has_chord(self) -> bool:
        """Does an edge join two outer vertices that are not neighbours on the cycle?"""
        return self._graph.subgraph(self.cycle).number_of_edges() > len(self.cycle)

    def door_at(self, corner: Corner) -> Door | None:
        """The door that a corner lies inside, if any."""
        return next((d for d, route in self._routes.items() if corner in route[1:-1]), None)

    def choices(self, corner: Corner) -> list[Placement]:
        """The vertices that can take a corner, other than the end of a door's outermost edge."""
        if door := self.door_at(corner):
            place = self._routes[door].index(corner)
            return [Placement(v, corner, door, place, rank) for v, rank in self.ranks[door].items()]
        walls = [wall for wall in self.walls if self._share(wall, corner) is not None]
        return [Placement(vertex, corner) for wall in walls for vertex in wall.vertices]

    def door_ends(self, corner: Corner) -> list[Placement]:
        """The ends of outermost edges that can take an L's corner. The far one sees every door."""
        return [
            placement._replace(corner=corner)
            for wall in self.walls
            if self._share(wall, corner) is not None
            for placement in wall.doors
            if placement.corner == corner or corner not in self.border.reflex
        ]

    def wall_placements(self) -> dict[Slot, Placement] | None:
        """Vertices for the corners between doors; None if a reflex one must go without."""
        placements: dict[Slot, Placement] = {}
        for wall in self.walls:
            shares = {c: s for c in self.border.corners if (s := self._share(wall, c)) is not None}
            wanted = [c for c in shares if c in self.border.reflex]
            if len(wanted) > len(wall.vertices):
                return None
            spare = [c for c in self.border.facing if c in shares and c not in wanted]
            wanted = sorted((wanted + spare)[: len(wall.vertices)], key=shares.__getitem__)
            picks = rising_picks([shares[corner] for corner in wanted], len(wall.vertices))
            placements |= {
                (self.region, c): Placement(wall.vertices[i], c)
                for c, i in zip(wanted, picks, strict=True)
            }
        return placements

    def corner_beyond(self, door_end: Corner) -> Corner:
        """Where a door's outermost edge may end: as far as an L's far corner, which sees all."""
        position = float(self.border.positions([door_end])[0])
        for corner in self.border.facing if self.border.diagonal else ():
            for wall in self.walls:
                if None not in (self._share(wall, corner), self._share_at(wall, position)):
                    return corner
        return door_end

    def can_join(self, start: Placement, end: Placement) -> bool:
        """Can a cut run between these, with outer vertices on both sides and all in order?"""
        if start.vertex == end.vertex or self._graph.has_edge(start.vertex, end.vertex):
            return False
        for wall in self.walls if self.ranks else ():
            if start.vertex in wall.vertices and end.vertex in wall.vertices:
                first, second = (
                    self._share(wall, placement.corner) or 0 for placement in (start, end)
                )
                in_order = wall.vertices.index(start.vertex) < wall.vertices.index(end.vertex)
                return in_order == (first < second)
        return True

    def positions(
        self, anchors: Mapping[int, float], placements: Sequence[Placement]
    ) -> list[float]:
        """A position for each outer vertex. Those not given spread out, and take free corners."""
        given = {
            **anchors,
            **{placement.vertex: self._position[placement.corner] for placement in placements},
        }
        placed, length = dict(given), self.border.length
        beyond = {p.vertex: p.door for p in placements if p.door and not self.door_at(p.corner)}
        for first, last in sides_of([vertex for vertex in self.cycle if vertex in given]):
            vertices = self.between(first, last)
            # A door's vertices stay short of where its outermost edge passes, wherever that ends.
            start, stop = (
                anchors[v] if v in beyond and self.ranks[beyond[v]].keys() & vertices else given[v]
                for v in (first, last)
            )
            span = (stop - start) % length or length
            offsets = np.sort((self.border.corner_positions - start) % length)
            corners = offsets[(offsets > 0) & (offsets < span * (1 - 1e-12))]
            if len(corners) > len(vertices):
                corners = corners[
                    (np.arange(len(vertices)) * 2 + 1) * len(corners) // (2 * len(vertices) or 1)
                ]
            picks = rising_picks((corners / span).tolist(), len(vertices))
            spread = np.interp(
                range(len(vertices)), [-1, *picks, len(vertices)], [0, *corners, span]
            )
            placed |= zip(vertices, (start + spread).tolist(), strict=True)
        return [placed[vertex] for vertex in self.cycle]

    def between(self, first: int, last: int) -> list[int]:
        """The outer vertices strictly between two, counter-clockwise."""
        start, count = self._index[first], len(self.cycle)
        steps = (self._index[last] - start) % count or count
        return [self.cycle[(start + step) % count] for step in range(1, steps)]

    def _wall(self, last: Placement, first: Placement) -> _Wall:
        start, stop = self.border.positions([last.corner, first.corner]).tolist()
        vertices = self.between(last.vertex, first.vertex)
        return _Wall(start, (stop - start) % self.border.length, vertices, (last, first))

    def _share(self, wall: _Wall, corner: Corner) -> float | None:
        """How far along a wall a corner is, if it is on it."""
        return self._share_at(wall, self._position[corner])

    def _share_at(self, wall: _Wall, position: float) -> float | None:
        # Positions along the outline are rounded sums, and a corner at a wall's end must count as
        # on it.
        slack = 1e-12 * self.border.length
        offset = (position - wall.start + slack) % self.border.length
        return offset / (wall.length + 2 * slack) if offset <= wall.length + 2 * slack else None


def rising_picks(shares: Sequence[float], count: int) -> list[int]:
    """Distinct numbers below ``count``, each near its share of it. The shares must rise."""
    picks: list[int] = []
    for number, share in enumerate(shares):
        lowest, highest = picks[-1] + 1 if picks else 0, count - len(shares) + number
        picks.append(min(max(int(share * count), lowest), highest))
    return picks
