"""Replaying a barrier model's certificate, in integers and fractions.

Fittings form an open set. So if there is one, there is one in which no point but a pin lies on any
of the certificate's lines or diagonals, and no segment with a free end meets a corner. That fitting
makes each claim true or false, and satisfies every valid barrier and lemma. By the proof, none can.
"""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import Any

from graphfit.checks.fitting.borders import Borders
from graphfit.checks.fitting.door_passages import broken_edges
from graphfit.checks.fitting.proofs.barrier_rooms import Claim, Room
from graphfit.checks.fitting.proofs.obstructions import known_edge
from graphfit.checks.fitting.proofs.tilings import HalfPlane, Sided, Tiling
from graphfit.checks.rup import Refutation
from graphfit.errors import InputError
from graphfit.geometry.predicates import Point
from graphfit.models.drawing import Drawing
from graphfit.models.encoding import Json
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.wording import edge_name

_Key = tuple[Hashable, ...]
"""A vertex by its node; or a bend by its edge's ends, their number of bends, and its place."""


def barrier_proof_failures(
    problem: FitProblem, certificate: Json, bends: Mapping[frozenset[Hashable], int] | None = None
) -> Iterator[str]:
    """Why the certificate does not refute the problem, whose edges have at most these ``bends``."""
    proof = _Proof(problem, certificate)
    for number, barrier in enumerate(certificate["barriers"], start=1):
        if barrier["bends"] < (bends or {}).get(frozenset(known_edge(problem, barrier["edge"])), 0):
            yield f"barrier {number} allows its edge fewer bends than the conflict does"
        elif not proof.barrier_holds(barrier):
            yield f"barrier {number} is false: a segment may pass where none of its claims holds"
    for number, lemma in enumerate(certificate["lemmas"], start=1):
        claims = proof.claims_named(lemma)
        if len({claim.point for claim in claims}) != 1:
            raise InputError(f"lemma {number} is not about one point")
        if proof.rooms[claims[0].point].is_left_by(claims):
            yield f"lemma {number} is false: its claims leave room for their point"
    if failure := barrier_refutation(problem, certificate).failure():
        yield failure


def barrier_refutation(_problem: FitProblem, certificate: Json) -> Refutation:
    """The clauses and the proof. That the clauses hold is for ``barrier_proof_failures`` to say."""
    families = {
        "barrier": [barrier["claims"] for barrier in certificate["barriers"]],
        "lemma": [[-claim for claim in lemma] for lemma in certificate["lemmas"]],
    }
    claim = "no positions let every edge pass its door in a straight line"
    return Refutation(len(certificate["claims"]), families, certificate["proof"], claim)


class _Proof:
    def __init__(self, problem: FitProblem, certificate: Json) -> None:
        self._problem, self._borders = problem, Borders(problem)
        self.rooms: dict[object, Room] = {}
        self._doors: dict[_Key, tuple[list[tuple[int, int]], Sided]] = {}
        for entry in certificate["meshes"]:
            node = problem.graph.node_for(entry["node"])
            self.rooms[(node,)] = self._room_of(node, entry)
        self._claims = [self._claim(entry) for entry in certificate["claims"]]

    def claims_named(self, numbers: Sequence[int]) -> list[Claim]:
        if any(type(n) is not int or not 0 < n <= len(self._claims) for n in numbers):
            raise InputError(f"{numbers!r:.60} does not name claims")
        return [self._claims[number - 1] for number in numbers]

    def barrier_holds(self, barrier: Json) -> bool:
        """Is the segment blocked wherever none of the barrier's claims holds?

        Suppose that none of the claims holds. Then both ends are in the window, and so is the whole
        segment, since the window is convex. Flooding from the triangles left to its start, through
        every gate that may reach the window, covers all that the segment can reach. So the barrier
        holds if the flood misses the triangles left to its end. With a ``crossed`` line, one flood
        runs before that line and another beyond it.
        """
        u, v = self._edge(barrier)
        points = [self._point(barrier, barrier["segment"] + step) for step in (0, 1)]
        claims = self.claims_named(barrier["claims"])
        if all(self.rooms[point].is_pinned for point in points):
            return any(broken_edges(self._problem, Drawing.straight(self._problem.pins, [(u, v)])))
        window = [_half_plane(entry) for entry in barrier["window"]]
        crossed = _half_plane(barrier["crossed"]) if "crossed" in barrier else None
        phases = [[*window, crossed], [*window, _opposite(crossed)]] if crossed else [window]

        ends = []
        for point, lines in zip(points, (phases[0], phases[-1]), strict=True):
            room, own = self.rooms[point], [claim for claim in claims if claim.point == point]
            outside = (Claim(point, _opposite(line), frozenset()) for line in lines)
            if any(claim not in own and room.is_left_by([claim]) for claim in outside):
                return False
            triangles = room.triangles.difference(*(claim.triangles for claim in own))
            triangles = triangles.intersection(*map(room.reaching, lines))
            # The triangles of an edge's target are numbered after those of its source.
            shift = len(self._tiling(u).triangles) if point == (v,) else 0
            ends.append({triangle + shift for triangle in triangles})
        reached = self._flooded(u, v, ends[0], phases[0])
        if crossed:
            reached = self._flooded(u, v, self._beyond(u, v, reached, window, crossed), phases[1])
        return reached.isdisjoint(ends[1])

    def _flooded(
        self, u: Hashable, v: Hashable, triangles: set[int], lines: Sequence[HalfPlane]
    ) -> set[int]:
        """All that one reaches through gates that have an end in each of the half-planes."""
        first, second = self._tiling(u), self._tiling(v)
        shift, (pairs, door_ends) = len(first.triangles), self._door(u, v)
        before = _spread(first, {t for t in triangles if t < shift}, lines)
        signs = [door_ends.signs(line) for line in lines]
        entered = {t - shift for t in triangles if t >= shift} | {
            inside
            for k, (outside, inside) in enumerate(pairs)
            if outside in before and all(max(own[2 * k : 2 * k + 2]) > 0 for own in signs)
        }
        return before | {t + shift for t in _spread(second, entered, lines)}

    def _beyond(
        self,
        u: Hashable,
        v: Hashable,
        reached: set[int],
        window: Sequence[HalfPlane],
        line: HalfPlane,
    ) -> set[int]:
        """Where one is just past a line: in the same triangle, or beyond a gate on the line."""
        room = Room([self._tiling(u), self._tiling(v)])
        beyond = reached.intersection(*map(room.reaching, (*window, line, _opposite(line))))
        shift = len(room.tilings[0].triangles)
        for tiling, offset in zip(room.tilings, (0, shift), strict=True):
            signs = tiling.corners.signs(line)
            for triangle, beside in enumerate(tiling.across, start=offset):
                if triangle in reached:
                    beyond.update(t + offset for t, a, b in beside if signs[a] == signs[b] == 0)
        pairs, door_ends = self._door(u, v)
        signs = door_ends.signs(line)
        for k, (outside, inside) in enumerate(pairs):
            if outside in reached and signs[2 * k] == signs[2 * k + 1] == 0:
                beyond.add(inside + shift)
        return beyond

    def _door(self, u: Hashable, v: Hashable) -> tuple[list[tuple[int, int]], Sided]:
        """The pairs of triangles that meet in the door, and the ends of what they share."""
        if (u, v) not in self._doors:
            pairs: list[tuple[int, int]] = []
            ends: list[Point] = []
            for piece in self._borders.door(u, v):
                for a, b, outside in self._tiling(u).along[piece.left_side]:
                    for c, d, inside in self._tiling(v).along[piece.right_side]:
                        low, high = max(min(a, b), min(c, d)), min(max(a, b), max(c, d))
                        if low < high:
                            pairs.append((outside, inside))
                            ends += low, high
            self._doors[u, v] = pairs, Sided(ends)
        return self._doors[u, v]

    def _room_of(self, node: Hashable, entry: Json) -> Room:
        problem = self._problem
        home = problem.region_of[node]
        others = [other for other in problem.neighbours[node] if problem.region_of[other] != home]
        # A vertex lies in a part that has a door for every one of its edges, so for any one.
        needed = ({part for part, _ in self._borders.joined_parts(node, n)} for n in others)
        if not any(parts <= set(entry["parts"]) for parts in needed):
            raise InputError(f"the triangles of {node!r} leave out a part in which it may lie")
        tiling, fence = Tiling(problem.area_of(node), entry["parts"], entry["triangles"]), None
        if "fence" in entry:
            area = problem.within[node]
            fence = Tiling(area, range(len(area.polygons)), entry["fence"])
        return Room([tiling], pin=problem.pins.get(node), fence=fence)

    def _tiling(self, node: Hashable) -> Tiling:
        return self.rooms[(node,)].tilings[0]

    def _edge(self, entry: Json) -> tuple[Hashable, Hashable]:
        u, v = known_edge(self._problem, entry["edge"])
        if self._problem.region_of[u] == self._problem.region_of[v]:
            raise InputError(f"edge {edge_name(u, v)} passes no door")
        return u, v

    def _point(self, entry: Json, place: Any) -> _Key:
        """The point at a place along an edge, from 0 at its source."""
        (u, v), bends = self._edge(entry), entry["bends"]
        if {type(bends), type(place)} != {int} or bends < 0 or not 0 <= place <= bends + 1:
            raise InputError(f"edge {edge_name(u, v)} with {bends!r} bends has no point {place!r}")
        if place in (0, bends + 1):
            return (v,) if place else (u,)
        if (u, v, bends, place) not in self.rooms:
            self.rooms[u, v, bends, place] = Room([self._tiling(u), self._tiling(v)])
        return u, v, bends, place

    def _claim(self, entry: Json) -> Claim:
        point = (
            (self._problem.graph.node_for(entry["node"]),)
            if "node" in entry
            else self._point(entry, entry["bend"])
        )
        if "line" in entry:
            return Claim(point, _half_plane(entry["line"]), frozenset())
        digits = f"{int(entry['triangles'], 16):b}"[::-1]
        return Claim(point, None, frozenset(t for t, digit in enumerate(digits) if digit == "1"))


def _spread(tiling: Tiling, triangles: set[int], lines: Sequence[HalfPlane]) -> set[int]:
    signs = [tiling.corners.signs(line) for line in lines]
    reached, waiting = set(triangles), list(triangles)
    while waiting:
        for other, a, b in tiling.across[waiting.pop()]:
            if other not in reached and all(own[a] > 0 or own[b] > 0 for own in signs):
                reached.add(other)
                waiting.append(other)
    return reached


def _half_plane(entry: Any) -> HalfPlane:
    a, b, c = (int(str(number)) for number in entry)
    if a == b == 0:
        raise InputError(f"{entry!r:.60} is not a line")
    return a, b, c


def _opposite(line: HalfPlane) -> HalfPlane:
    return -line[0], -line[1], -line[2]
