"""The barrier model: where points can lie in polygons of any shape, as clauses.

A segment lies in every convex window that holds its ends. So if no way inside a window joins two
sets of triangles, an end is outside its set or outside the window: that clause is a *barrier*. Its
literals are *claims* about single points, and a *lemma* says that some leave a point no room.
"""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from graphfit.geometry.contacts import Indices
from graphfit.geometry.maps.triangulation import Triangle, triangulate
from graphfit.models.formal import Cnf
from graphfit.models.problems.fitting import FitProblem
from graphfit.solvers.fitting.barrier_model.domains import Claim, Domain, Place, bits
from graphfit.solvers.fitting.barrier_model.meshes import Flags, Mesh, Passage, Window, opposite


class EdgeBendLimit(NamedTuple):
    """That an edge has at most this many bends."""

    edge: int
    bends: int = 0


class Barrier(NamedTuple):
    """One of the claims holds if the segment is valid. ``window`` is None between two pins."""

    segment: "Segment"
    window: Window | None
    claims: tuple[Claim, ...]


@dataclass(eq=False)
class Segment:
    """A straight piece of an edge, between two points of the model."""

    limit: EdgeBendLimit
    step: int
    start: int
    end: int
    barriers: list[Barrier] = field(default_factory=list)


class RegionMeshes:
    """The meshes, passages and domains of a problem, each made when it is first needed.

    Unlike ``rooms.Rooms``, it chooses no part: a refutation must cover all that a vertex may lie
    in.
    """

    def __init__(self, problem: FitProblem) -> None:
        self.problem, self.nodes = problem, problem.graph.nodes
        self.edges, self.edges_at = problem.graph.numbered_edges(), problem.graph.edges_at()
        self.fences: dict[Hashable, list[Triangle]] = {}
        self.triangles_made = 0
        self._meshes: dict[int, Mesh] = {}
        self._passages: dict[int, Passage] = {}
        self._domains: dict[int, Domain] = {}

    def mesh(self, vertex: int) -> Mesh:
        """The parts of a vertex's region that have a door for any of its edges."""
        if vertex not in self._meshes:
            problem, node = self.problem, self.nodes[vertex]
            joined, region = problem.map.doors.joined_parts, problem.region_of
            doors = (joined[region[node], region[other]] for other in problem.neighbours[node])
            parts = sorted({part for door in doors for part, _ in door})
            self._meshes[vertex] = Mesh(problem.area_of(node), parts)
            self.triangles_made += len(self._meshes[vertex].triangles)
        return self._meshes[vertex]

    def passage(self, edge: int) -> Passage:
        """From an edge's source to its target."""
        if edge not in self._passages:
            first, second = map(self.mesh, self.edges[edge])
            door = self.problem.door(*self.problem.graph.edges[edge])
            self._passages[edge] = Passage(first, second, door)
        return self._passages[edge]

    def domain(self, vertex: int) -> Domain:
        """Where a vertex may lie."""
        if vertex not in self._domains:
            node, problem = self.nodes[vertex], self.problem
            if node in problem.within and node not in problem.pins:
                area = problem.within[node]
                parts = range(len(area.polygons))
                self.fences[node] = [found for part in parts for found in triangulate(area, part)]
            self._domains[vertex] = Domain(
                [self.mesh(vertex)], pin=problem.pins.get(node), fence=self.fences.get(node, ())
            )
        return self._domains[vertex]


class BarrierModel:
    """The claims, barriers and lemmas found so far. Points are vertices, and then bends."""

    def __init__(self, meshes: RegionMeshes) -> None:
        self.meshes = meshes
        self.claims: list[Claim] = []
        self.barriers: list[Barrier] = []
        self.lemmas: list[tuple[Claim, ...]] = []
        self.bends: dict[int, tuple[EdgeBendLimit, int]] = {}
        """For each point that is a bend, its edge and its place along that, from 1."""
        self._domains: dict[int, Domain] = {}
        self._segments: dict[EdgeBendLimit, list[Segment]] = {}
        self._claims_on: dict[int, dict[object, Claim]] = {}

    def domain(self, point: int) -> Domain:
        """Where a point may lie. A bend may be in either region of its edge."""
        return self._domains.get(point) or self.meshes.domain(point)

    def segments(self, limit: EdgeBendLimit) -> list[Segment]:
        """The segments of an edge with that many bends."""
        if limit not in self._segments:
            u, v = self.meshes.edges[limit.edge]
            points = [u]
            for place in range(1, limit.bends + 1):
                points.append(len(self.meshes.nodes) + len(self.bends))
                self.bends[points[-1]] = limit, place
                self._domains[points[-1]] = Domain([self.meshes.mesh(u), self.meshes.mesh(v)])
            pairs = enumerate(zip(points, [*points[1:], v], strict=True))
            self._segments[limit] = [Segment(limit, step, *ends) for step, ends in pairs]
        return self._segments[limit]

    def add_barrier(
        self, segment: Segment, window: Window, start: Place, end: Place
    ) -> Barrier | None:
        """The barrier that a window sets between two places, unless a way joins them in it."""
        points = segment.start, segment.end
        domains = [self.domain(point) for point in points]
        pockets = self.meshes.passage(segment.limit.edge).pockets(window)
        before, after = domains[0].labels(pockets.before), domains[1].labels(pockets.after)
        # The far side is all that the start's pocket does not lead to; the near side, all that
        # leads to none of that.
        reached = _closure(before[start.piece], pockets.steps, pockets.labels)
        if reached[after[end.piece]]:
            return None
        inside = [d.reaching(lines) for d, lines in zip(domains, window.at_ends, strict=True)]
        leading = _closure(after[inside[1] & ~reached[after]], pockets.steps[::-1], pockets.labels)
        sets = bits(inside[0] & leading[before]), bits(inside[1] & reached[after])

        claims = [Claim(point, None, own, own) for point, own in zip(points, sets, strict=True)]
        for point, domain, lines in zip(points, domains, window.at_ends, strict=True):
            claims += (domain.in_half_plane(point, opposite(line)) for line in lines)
        return self.add(Barrier(segment, window, tuple(self._known(c) for c in claims if c.some)))

    def add(self, barrier: Barrier) -> Barrier:
        """Record a barrier."""
        self.barriers.append(barrier)
        barrier.segment.barriers.append(barrier)
        return barrier

    def add_lemma(self, claims: Sequence[Claim]) -> None:
        """Record claims that leave no room, without those that are not needed."""
        domain, needed = self.domain(claims[0].point), list(claims)
        for claim in sorted(claims, key=lambda claim: claim.some.bit_count()):
            others = [other for other in needed if other is not claim]
            if not domain.has_room(others):
                needed = others
        self.lemmas.append(tuple(needed))

    def cnf(self) -> Cnf:
        """The barriers of straight edges, and the lemmas. Every fitting satisfies them."""
        comments = ["graphfit barrier model: if it is unsatisfiable, there is no fitting"]
        cnf = Cnf(len(self.claims), comments=comments)
        straight = (barrier for barrier in self.barriers if not barrier.segment.limit.bends)
        cnf.families["barrier"] = [[c.variable for c in barrier.claims] for barrier in straight]
        cnf.families["lemma"] = [[-claim.variable for claim in lemma] for lemma in self.lemmas]
        return cnf

    def _known(self, claim: Claim) -> Claim:
        """The claim with its variable. A new one gets its clashes, for propagation to follow."""
        earlier = self._claims_on.setdefault(claim.point, {})
        key = claim.line or claim.some
        if key not in earlier:
            self.claims.append(claim)
            claim.variable, has_room = len(self.claims), self.domain(claim.point).has_room
            self.lemmas += [
                (other, claim)
                for other in earlier.values()
                if not other.whole & claim.some
                and not other.some & claim.whole
                and not has_room((other, claim))
            ]
            earlier[key] = claim
        return earlier[key]


def _closure(labels: Indices, steps: Indices, count: int) -> Flags:
    """These labels, and those that two steps lead to."""
    reached = np.zeros(count, dtype=bool)
    reached[labels] = True
    # A segment passes the door once, and the window's crossed line once.
    for _ in range(2):
        reached[steps[1, reached[steps[0]]]] = True
    return reached
