"""The one rule of the steps: a vertex must be able to see some of its neighbour's room.

Through a straight door, sight is worked out here, in integers. Where other borders are in the way,
it is what the certificate's barriers say. Either way, no position that sees the room is ruled out.
"""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterator
from fractions import Fraction
from typing import NamedTuple

from graphfit.explaining.barriers import Barriers
from graphfit.explaining.pieces import Effort, Piece, Space, allowed, cells_of, opposite
from graphfit.geometry.cells import Line
from graphfit.geometry.maps.doors import straight_door
from graphfit.models.encoding import Json, fraction_from_json
from graphfit.models.formal.door_model import Pencil, pencils_of
from graphfit.models.problems.fitting import FitProblem

# Exact slopes grow with each step, and slow the arithmetic. Longer ones are rounded to this grid.
_LONGEST_SLOPE_BITS = 400
_ROUNDED_SLOPE = 1 << 64
# A step must leave less of a room than this share. Nearer to 1, proofs fill with tiny steps.
_WORTH_A_STEP = 0.97


class Cut(NamedTuple):
    """One side of a line; or else the pieces that have a mark, or with ``-mark`` that lack it."""

    line: Line | None
    mark: int = 0

    def other(self) -> "Cut":
        """The rest."""
        return Cut(self.line and opposite(self.line), -self.mark)

    def of(self, space: Space) -> Space:
        """What this leaves of a space that is not a pin."""
        if self.line:
            return space.cut(self.line)
        mark, wanted = abs(self.mark), self.mark > 0
        return space.only(piece for piece in space.pieces if bool(piece.marks & mark) == wanted)


class Sight:
    """The edges that a certificate of doors or barriers uses, and what is seen along them."""

    def __init__(self, problem: FitProblem, certificate: Json, effort: Effort) -> None:
        self.problem, self.effort = problem, effort
        self.barriers = Barriers(problem, certificate, effort)
        self.neighbours: dict[Hashable, list[Hashable]] = {n: [] for n in problem.graph.nodes}
        self._pencils: dict[tuple[Hashable, Hashable], list[tuple[Pencil, int]]] = {}
        self._splits: dict[Hashable, list[Line]] = defaultdict(list)
        self._starts: dict[Hashable, Space] = {}
        self._seen: dict[tuple[Hashable, Hashable, Space, Space], Space] = {}
        for u, v in problem.graph.edges:
            if problem.region_of[u] != problem.region_of[v] and (u, v) not in self._pencils:
                self._join(u, v)
        for split in certificate.get("splits", ()):
            u, v = problem.graph.edge_for(split["edge"])
            pencil, side = self._pencils[u, v][split["end"]]
            slope = fraction_from_json(split["slope"])
            if side:  # The certificate names the edge the other way round.
                pencil, slope = self._pencils[u, v][1 - split["end"]][0], -slope
            pencil.slopes.append(slope)
            for end in (u, v):
                self._splits[end].append(pencil.line(*slope.as_integer_ratio()))

    def start(self, node: Hashable) -> Space:
        """Where a node can lie before any step."""
        if node not in self._starts:
            problem, area = self.problem, self.problem.area_of(node)
            if node in self.barriers:
                space = self.barriers.space_of(node)
            else:
                self.effort.spend(4 * len(area.sides))
                cells = cells_of(area, problem.host_parts(node))
                space = Space(Piece(c) for _, c in allowed(problem, node, cells, self.effort))
            self._starts[node] = space
        return self._starts[node]

    def seen(self, source: Hashable, room: Space, target: Hashable, space: Space) -> Space:
        """The part of the target's space from which the source's room may be in sight."""
        key = source, target, room, space
        self.effort.spend(0.5)
        if key not in self._seen:
            self.effort.spend(6 + len(room) + len(space))
            lines = self.door_lines(source, room, target)
            if lines is None:
                space = Space(())
            for line in lines or ():
                space = space.cut(line)
            self._seen[key] = self.barriers.seen(frozenset((source, target)), room, space)
        return self._seen[key]

    def door_lines(self, source: Hashable, room: Space, target: Hashable) -> list[Line] | None:
        """The half-planes that a straight door sets; None if the room is wholly behind it.

        The target must be beyond the door. At each end of the door, it must also be on the door's
        side of the outermost line from the room through that end. Taking the outermost line of each
        end on its own may keep too much, but never too little.
        """
        if not (pencils := self._pencils[source, target]):
            return []
        across, side = pencils[0][0].across, pencils[0][1]
        front = opposite(across) if side else across
        if not (room := room.cut(front)):
            return None
        lines = [opposite(front)]
        for pencil, _ in pencils:
            slopes = [pencil.reach(side, piece.cell) for piece in room.pieces]
            known = [slope for slope in slopes if slope is not None]
            if len(known) == len(slopes):
                slope = _short(min(known) if side else max(known), pencil, -1 if side else 1)
                lines.append(pencil.line(*slope.as_integer_ratio()))
        return lines

    def is_progress(self, node: Hashable, before: Space, after: Space) -> bool:
        """Sight can close in for ever, so small gains count only if the certificate needs them."""
        if after is before:
            return False
        if not after or after.area < _WORTH_A_STEP * before.area:
            return True
        if {piece.marks for piece in after.pieces} != {piece.marks for piece in before.pieces}:
            return True
        self.effort.spend(len(before) * len(self._splits[node]) / 2)
        sides = (side for line in self._splits[node] for side in (line, opposite(line)))
        return any(not after.cut(side) and before.cut(side) for side in sides)

    def halves(self, space: Space) -> Iterator[Cut]:
        """The cuts that are easiest to describe: upright or level, through the middle."""
        corners = [corner for outline in space.outlines for corner in outline]
        spans = [(min(values), max(values)) for values in zip(*corners, strict=True)]
        for axis in sorted((0, 1), key=lambda axis: spans[axis][0] - spans[axis][1]):
            middle, scale = (sum(spans[axis]) / 2).as_integer_ratio()
            yield Cut((scale * (1 - axis), scale * axis, -middle))

    def own_cuts(self, node: Hashable) -> list[Cut]:
        """The cuts that the certificate makes. Its cases need no others."""
        return [
            *(Cut(line) for line in self._splits[node]),
            *(Cut(None, mark) for mark in self.barriers.marks_at(node)),
        ]

    def _join(self, u: Hashable, v: Hashable) -> None:
        self.neighbours[u].append(v)
        self.neighbours[v].append(u)
        door = straight_door(self.problem.door(u, v))
        pencils = list(pencils_of(0, 0, 1, door)) if door else []
        self._pencils[u, v] = [(pencil, 0) for pencil in pencils]
        self._pencils[v, u] = [(pencil, 1) for pencil in pencils]


def _short(slope: Fraction, pencil: Pencil, outward: int) -> Fraction:
    """Numbers grow with each step, so round outward, but past no slope of the certificate."""
    if slope.denominator.bit_length() <= _LONGEST_SLOPE_BITS:
        return slope
    rounded = Fraction(math.ceil(outward * slope * _ROUNDED_SLOPE), _ROUNDED_SLOPE)
    stops = (outward * other for other in pencil.slopes if outward * other >= outward * slope)
    return outward * min([rounded, *stops])
