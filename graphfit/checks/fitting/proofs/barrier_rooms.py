"""Where a point of a barrier proof can lie, and whether some claims leave it any room."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from graphfit.checks.fitting.proofs.tilings import HalfPlane, Sided, Tiling
from graphfit.geometry.areas import clip_left_of_all, sides_of, twice_signed_area
from graphfit.geometry.predicates import ExactPoint, Point, Segment, exact


class Claim(NamedTuple):
    """A point is in a half-plane, or else in one of some triangles. A pin may be on the line."""

    point: object
    line: HalfPlane | None
    triangles: frozenset[int]


class Room:
    """The triangles of one or two tilings, numbered in turn; cut down to a fence, or to a pin."""

    def __init__(
        self, tilings: Sequence[Tiling], *, pin: Point | None = None, fence: Tiling | None = None
    ) -> None:
        self.tilings, self.is_pinned = tilings, pin is not None
        self._outlines = [outline for tiling in tilings for outline in tiling.outlines]
        self._pin = None if pin is None else Sided([pin])
        self._fenced: dict[int, list[list[ExactPoint]]] | None = None
        self._reach: dict[HalfPlane, frozenset[int]] = {}
        self.triangles = frozenset(range(len(self._outlines)))
        if pin is not None:
            self.triangles &= {tilings[0].holding(pin)}
        elif fence:
            self._fenced = {t: _overlaps(self._outlines[t], fence) for t in self.triangles}
            self.triangles = frozenset(t for t, pieces in self._fenced.items() if pieces)

    def reaching(self, line: HalfPlane) -> frozenset[int]:
        """The triangles with a corner inside a half-plane."""
        if line not in self._reach:
            inside = (
                signs[a] > 0 or signs[b] > 0 or signs[c] > 0
                for tiling in self.tilings
                for signs in [tiling.corners.signs(line)]
                for a, b, c in tiling.triangles
            )
            self._reach[line] = frozenset(t for t, reaches in enumerate(inside) if reaches)
        return self._reach[line]

    def is_left_by(self, claims: Sequence[Claim]) -> bool:
        """Is there a place, of positive area unless it is the pin, where all these claims hold?"""
        lines = [claim.line for claim in claims if claim.line]
        triangles = self.triangles.intersection(*(c.triangles for c in claims if not c.line))
        if self._pin:
            return bool(triangles) and all(self._pin.signs(line)[0] >= 0 for line in lines)
        directed = list(map(_directed, lines))
        return any(
            twice_signed_area(clip_left_of_all(ring, directed))
            for t in triangles.intersection(*map(self.reaching, lines))
            for ring in (self._fenced[t] if self._fenced else [[*map(exact, self._outlines[t])]])
        )


def _overlaps(triangle: Sequence[Point], fence: Tiling) -> list[list[ExactPoint]]:
    def apart(other: Sequence[Point], axis: int) -> bool:
        own, theirs = ([corner[axis] for corner in ring] for ring in (triangle, other))
        return max(own) <= min(theirs) or max(theirs) <= min(own)

    near = (other for other in fence.outlines if not apart(other, 0) and not apart(other, 1))
    pieces = (clip_left_of_all([*map(exact, triangle)], sides_of(other)) for other in near)
    return [piece for piece in pieces if twice_signed_area(piece)]


def _directed(line: HalfPlane) -> Segment:
    """Two points of the line, with the half-plane on their left."""
    a, b, c = line
    x, y = (Fraction(-c, a), Fraction(0)) if a else (Fraction(0), Fraction(-c, b))
    return (x, y), (x + b, y - a)
