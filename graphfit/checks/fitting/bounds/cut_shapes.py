"""The cuts that the rules of balancing allow in one L-shape, read off a drawing.

The embedding comes from the coordinates, and the order in each door from where the edges pass it.
The faces and the counting of shortest paths repeat the solver's ``balancing`` on purpose, so that
the two share no fault.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cmp_to_key
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

import networkx as nx

from graphfit.errors import InputError
from graphfit.geometry.areas import Corner, sides_of, twice_signed_area
from graphfit.geometry.maps.measured_border import MeasuredBorder
from graphfit.geometry.maps.stretches import stretches
from graphfit.geometry.predicates import Point, exact, intersection, on_segment, orientation
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.wording import edge_name


class End(NamedTuple):
    """An outer vertex that a cut may have at a corner.

    ``line`` is the door or wall that it lies along, and ``place`` is where on that the corner is.
    Odd ranks count the door's edges or the wall's vertices, and even ones the gaps between them.
    """

    vertex: int
    corner: Corner
    line: Hashable
    place: Any
    rank: int


def agree(a: End, b: End) -> bool:
    """Can both vertices be at their corners without a crossing?"""
    if a.line != b.line:
        return True
    if a.place == b.place:
        return a.corner == b.corner and abs(a.rank - b.rank) <= 1 + (a.rank % 2 and b.rank % 2)
    early, late = (a, b) if a.place < b.place else (b, a)
    return early.rank + early.rank % 2 <= late.rank


class Splits(NamedTuple):
    """Of ``others`` in all, ``least + k`` can be left of a path if ``bits`` has the bit ``2 k``."""

    others: int
    least: int
    bits: int

    def has(self, left: int, right: int) -> bool:
        """Does some path have so many on its two sides?"""
        place = 2 * (left - self.least)
        return left + right == self.others and place >= 0 and bool(self.bits >> place & 1)

    def beside(self, left: int) -> list[tuple[int, int]]:
        """The split with the most up to ``left`` on its left, and the one with the fewest above."""
        count = max(0, 2 * (left - self.least) + 1)
        below, above = self.bits % (1 << count), self.bits >> count << count
        highest = [bits.bit_length() - 1 for bits in (below, above & -above) if bits]
        return [(self.least + h // 2, self.others - self.least - h // 2) for h in highest]


class _Door(NamedTuple):
    key: tuple[int, int]
    route: list[Corner]
    """Its corners, counter-clockwise around the L like ``ends``."""
    ends: list[int]
    way: int
    """1 if that is also the way around the lower-numbered region, and otherwise -1."""

    def end(self, vertex: int, corner: Corner, place: int, rank: int) -> End:
        rank = rank if self.way > 0 else 2 * len(self.ends) - rank
        place = place if self.way > 0 else len(self.route) - 1 - place
        return End(vertex, corner, self.key, place, rank)


class CutShape:
    """An L and its cluster as drawn. Vertices are numbered from 0, and then the inner faces."""

    def __init__(self, problem: FitProblem, region: int, at: Mapping[Hashable, Point]) -> None:
        self._rim, self._region = MeasuredBorder(problem.map.areas[region]), region
        self.nodes = [node for node, home in problem.region_of.items() if home == region]
        self.number = {node: vertex for vertex, node in enumerate(self.nodes)}
        self.points = [at[node] for node in self.nodes]
        self.cluster: nx.Graph[int] = nx.empty_graph(len(self.nodes))
        links = [(u, v) for u in self.nodes for v in problem.neighbours[u]]
        self.cluster.add_edges_from(
            (self.number[u], self.number[v]) for u, v in links if v in self.number
        )
        exits = [(u, v) for u, v in links if v not in self.number]
        if len(self.nodes) < 4 or not nx.is_biconnected(self.cluster):
            raise InputError("the cluster is not biconnected with four vertices or more")
        if max(Counter(u for u, _ in exits).values(), default=0) > 1:
            raise InputError("a vertex has several edges out of the cluster")
        assert self._rim.diagonal
        self.corners = first, second = self._rim.diagonal
        self.areas = [
            twice_signed_area([*map(exact, self._rim.left_of(a, b))]) / 2
            for a, b in ((first, second), (second, first))
        ]
        self.cycle, faces = self._faces()
        self._index = {vertex: index for index, vertex in enumerate(self.cycle)}
        triangles = [
            (u, v, centre)
            for centre, face in enumerate(faces, start=len(self.nodes))
            for u, v in sides_of(face)
        ]
        self.extended: nx.Graph[int] = nx.Graph(s for t in triangles for s in sides_of(t))
        values = _enclosing(triangles, (self.cycle[0], self.cycle[1]))
        self._darts = {u: [(v, values[u, v]) for v in self.extended[u]] for u in self.extended}
        self._around_cycle = [0, *accumulate(values[dart] for dart in sides_of(self.cycle) * 2)]
        self._doors = sorted(
            self._read_doors(problem, exits, at), key=lambda door: self._along(door.route[-1])
        )
        self._from: dict[int, dict[int, tuple[int, int, int]]] = {}

    def ends(self, corner: Corner, *, any_door_end: bool = False) -> list[End]:
        """The vertices on offer at a corner.

        Between two doors, the ends of their outermost edges are offered only for want of others.
        """
        for door in self._doors:
            if corner in door.route[1:-1]:
                ranked = [(vertex, 2 * i + 1) for i, vertex in enumerate(door.ends)]
                for i, pair in enumerate(pairwise(door.ends), start=1):
                    ranked += [(vertex, 2 * i) for vertex in self._between(*pair)]
                return [door.end(v, corner, door.route.index(corner), rank) for v, rank in ranked]
        if not self._doors:
            return [End(vertex, corner, (self._region, corner), 0, 1) for vertex in self.cycle]
        passed = sum(self._along(door.route[-1]) <= self._along(corner) for door in self._doors)
        before, after = self._doors[passed - 1], self._doors[passed % len(self._doors)]
        wall, place = (self._region, before.key), (not passed, self._along(corner))
        free = self._between(before.ends[-1], after.ends[0])
        ends = [End(vertex, corner, wall, place, 2 * i + 1) for i, vertex in enumerate(free)]
        if any_door_end or not ends:
            far = corner not in self._rim.reflex
            if far or corner == before.route[-1]:
                last = len(before.route) - 1, 2 * len(before.ends) - 1
                ends.append(before.end(before.ends[-1], corner, *last))
            if far or corner == after.route[0]:
                ends.append(after.end(after.ends[0], corner, 0, 1))
        return ends

    def splits(self, start: int, end: int) -> Splits:
        """How the shortest paths through the inside divide the other vertices and faces."""
        if start not in self._from:
            self._from[start] = self._shortest_paths(start)
        if start == end or self.cluster.has_edge(start, end) or end not in self._from[start]:
            return Splits(0, 0, 0)
        length, least, bits = self._from[start][end]
        first = self._index[end]
        steps = (self._index[start] - first) % len(self.cycle)
        closing = self._around_cycle[first + steps] - self._around_cycle[first]
        # A disc with b vertices around it and i inside has b + 2 i - 2 triangles.
        inside = (least + closing - (length + steps) + 2) // 2
        return Splits(len(self.extended) - length - 1, inside + steps - 1, bits)

    def _shortest_paths(self, start: int) -> dict[int, tuple[int, int, int]]:
        """For each outer vertex, the length of the paths to it and their sums of ``_enclosing``.

        The sums are given as the least one, and a bit for each from there up.
        """
        layer, seen, length = {start: (0, 1)}, {start}, 0
        reached: dict[int, tuple[int, int, int]] = {}
        while layer:
            length += 1
            sums: dict[int, tuple[int, int]] = {}
            for u, (least, bits) in layer.items():
                for v, step in self._darts[u]:
                    if v not in seen:
                        low, (other, others) = least + step, sums.get(v, (least + step, 0))
                        base = min(low, other)
                        sums[v] = base, bits << (low - base) | others << (other - base)
            seen.update(sums)
            reached |= {v: (length, *own) for v, own in sums.items() if v in self._index}
            layer = {v: own for v, own in sums.items() if v not in self._index}
        return reached

    def _faces(self) -> tuple[list[int], list[list[int]]]:
        """The outer cycle and the inner faces, all counter-clockwise."""
        onward: dict[tuple[int, int], tuple[int, int]] = {}
        for v in self.cluster:
            onward |= {(u, v): (v, w) for w, u in sides_of(self._around(v))}
        # The outer face is above the highest vertex, and so comes before its first neighbour.
        top = max(self.cluster, key=lambda v: self.points[v][::-1])
        outside = self._around(top)[0], top
        onward[outside] = onward.pop(outside)
        faces = []
        while onward:
            dart, following = onward.popitem()
            faces.append([dart[0]])
            while following != dart:
                faces[-1].append(following[0])
                following = onward.pop(following)
        return faces[0][::-1], faces[1:]

    def _around(self, vertex: int) -> list[int]:
        """A vertex's neighbours counter-clockwise, from the direction of rising x."""
        points, centre = self.points, self.points[vertex]

        @cmp_to_key
        def turn(u: int, w: int) -> int:
            return orientation(centre, points[w], points[u])

        return sorted(self.cluster[vertex], key=lambda u: (points[u][::-1] < centre[::-1], turn(u)))

    def _read_doors(
        self, problem: FitProblem, exits: Sequence[tuple[Any, Any]], at: Mapping[Hashable, Point]
    ) -> Iterator[_Door]:
        through = defaultdict(list)
        for u, v in exits:
            through[problem.region_of[v]].append((u, v))
        for other, edges in through.items():
            key = min(self._region, other), max(self._region, other)
            way = 1 if self._region < other else -1
            route, passages = stretches(problem.map, *key)[0].corners[::way], []
            for u, v in edges:
                met = [
                    (number, _distance(a, shared[0]))
                    for number, (a, b) in enumerate(pairwise(route))
                    if (shared := intersection(at[u], at[v], a, b))
                ]
                if not met:
                    raise InputError(f"{edge_name(u, v)} misses the longest stretch of its door")
                passages.append((met[0], self.number[u]))
            yield _Door(key, route, [vertex for _, vertex in sorted(passages)], way)

    def _along(self, point: Point) -> tuple[int, Fraction]:
        """Sorts the points of the outline counter-clockwise."""
        return next(
            (number, _distance(a, point))
            for number, (a, b) in enumerate(sides_of(self._rim.corners))
            if point != b and on_segment(point, a, b)
        )

    def _between(self, first: int, last: int) -> list[int]:
        start = self._index[first] + 1
        turned = self.cycle[start:] + self.cycle[:start]
        return turned[: turned.index(last)]


def _enclosing(triangles: Sequence[Sequence[int]], gate: tuple[int, int]) -> Counter[Any]:
    """Values of darts that sum to 1 around each triangle, so that a cycle's sum counts them."""
    left_of = {dart: triangle for triangle in triangles for dart in sides_of(triangle)}
    entries, seen = [gate], {left_of[gate]}
    for entry in entries:
        for u, v in sides_of(left_of[entry]):
            if (v, u) in left_of and left_of[v, u] not in seen:
                seen.add(left_of[v, u])
                entries.append((v, u))
    values: Counter[Any] = Counter()
    for u, v in reversed(entries):
        values[u, v] = 1 - sum(values[dart] for dart in sides_of(left_of[u, v]))
        values[v, u] = -values[u, v]
    return values


def _distance(a: Point, b: Point) -> Fraction:
    return sum((abs(p - q) for p, q in zip(exact(a), exact(b), strict=True)), Fraction(0))
