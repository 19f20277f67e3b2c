"""The ends along each side of a box, and how large they make it."""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from graphfit.geometry.plane_graphs.plane import Pair
from graphfit.solvers.orthogonal.ranked.geometry.sides import Seat, Sides
from graphfit.solvers.orthogonal.ranked.piece import BOTTOM, LEFT, RIGHT, TOP
from graphfit.solvers.orthogonal.sized import spacing

# From a line to the far side of a label's margin, besides the label itself.
LABEL_ROOM = spacing.LABEL_TO_OWN_LINE + spacing.LABEL + spacing.LINE - spacing.LANE
# The two ends of a loop are this far apart, so that it reads as a loop.
LOOP_HEIGHT = 12
# An end keeps this far from the next cell, and this percentage of a side from its corners. The only
# end on a side stays nearer to the middle.
_CELL_MARGIN, _SHARED_MARGIN, _LONE_MARGIN = 3, 8, 25
_NEAREST_TO_CORNER = 4
_HALF = Fraction(1, 2)


class Slot(NamedTuple):
    """An end on a side, measured from the side's middle.

    It lies between ``low`` and ``high``, and best at ``ideal``. Its label takes the room ``before``
    or ``after`` it. To avoid a jog, it may ``give`` so much more at either limit.
    """

    end: int
    low: int
    high: int
    ideal: int
    before: int
    after: int
    give: int


class Outfit:
    """One box with all its ends.

    Attributes
    ----------
    slots
        For each side, from left to right or from the top down. A loop has both its ends on a flank.
    lanes
        For each flank, the ends that have a lane there, from the box outward.
    """

    def __init__(
        self,
        sides: Sides,
        node: int,
        seats: Mapping[int, Seat],
        aims: Mapping[int, int],
        size: Pair,
    ) -> None:
        self._sides, self._piece, self._seats = sides, sides.piece, seats
        self._box = box = sides.piece.boxes[node]
        self._is_square_cut = box.usable == 100 and not box.pointed
        own = [*sides.fans[node, TOP], *sides.fans[node, BOTTOM]]
        ends = [self._in_order(side, own) for side in range(4)]
        for flank in (LEFT, RIGHT):
            ends[flank] += [2 * edge + end for edge in sides.loops[node, flank] for end in (0, 1)]
        width = max(self._least_length(ends[side], side, size[0]) for side in (TOP, BOTTOM))
        height = max(self._least_length(ends[side], side, size[1]) for side in (LEFT, RIGHT))
        self.size = (max(width, height),) * 2 if box.is_square else (width, height)
        self.slots = [self._fitted(ends[s], s, self.size[s < TOP]) for s in range(4)]
        self.lanes = [self._lanes(flank, ends, aims) for flank in (LEFT, RIGHT)]

    def _reach(self, end: int, side: int) -> tuple[Fraction, Fraction] | None:
        """The stretch of a port. A whole side is as good as none."""
        found = [reach[1:] for reach in self._piece.ends[end].reaches if reach[0] == side]
        return found[0] if found and found[0] != (-_HALF, _HALF) else None

    def _in_order(self, side: int, own: list[int]) -> list[int]:
        """As the edges go on, so that they do not cross; but those with ports as their ports."""
        heading, seats = self._sides.heading, self._seats
        ends = [end for end in own if seats[end].side == side]
        if side in (LEFT, RIGHT):
            # The outermost lane starts nearest to the middle of the flank.
            up, down = ([e for e in ends if heading[e] == way] for way in (TOP, BOTTOM))
            ends = [*up[::-1], *down] if side == LEFT else [*up, *down[::-1]]
        else:
            wraps = [[e for e in ends if seats[e].flank == flank][::-1] for flank in (LEFT, RIGHT)]
            ends = [*wraps[0], *(end for end in ends if seats[end].flank < 0), *wraps[1]]
        middles = {end: sum(reach) for end in ends if (reach := self._reach(end, side))}
        ported = iter(sorted(middles, key=middles.__getitem__))
        return [next(ported) if end in middles else end for end in ends]

    def _least_length(self, ends: list[int], side: int, length: int) -> int:
        length = max(length, spacing.LANE * (len(ends) - 1))
        while ends and not self._fitted(ends, side, length):
            length += 2 * (1 + length // 100)
        return length

    def _fitted(self, ends: list[int], side: int, length: int) -> list[Slot]:
        """Nothing, if the side is too short. The ends spread evenly over what each may use."""
        sharing: dict[object, list[int]] = {}
        for end in ends:
            sharing.setdefault(self._reach(end, side), []).append(end)
        turn = {end: at for fellows in sharing.values() for at, end in enumerate(fellows)}
        slots = []
        for at, end in enumerate(ends):
            reach = self._reach(end, side)
            low, high = self._range(reach, len(ends), length)
            count = len(sharing[reach])
            step = min(max((high - low) // count, spacing.LANE), spacing.WIDEST_LANE)
            ideal = (low + high) // 2 + step * (2 * turn[end] + 1 - count) // 2
            give = (
                length // 2 - _NEAREST_TO_CORNER - high if not reach and self._is_square_cut else 0
            )
            slots.append(
                Slot(
                    end,
                    low,
                    high,
                    ideal,
                    *self._room(end, side, 2 * at + 1 < len(ends)),
                    max(0, give),
                )
            )
        return _pressed(slots)

    def _range(self, reach: tuple[Fraction, Fraction] | None, count: int, length: int) -> Pair:
        if reach:
            low, high = math.ceil(reach[0] * length), math.floor(reach[1] * length)
            margin = max(_CELL_MARGIN, (high - low) * _SHARED_MARGIN // 100)
            return low + margin, high - margin
        if count == 1 and self._box.pointed:
            return 0, 0
        margin = max(
            spacing.CORNER, length * (_SHARED_MARGIN if count > 1 else _LONE_MARGIN) // 100
        )
        half = max(0, min(length // 2 - margin, length * self._box.usable // 200))
        return (-half, half) if count > 1 or self._box.usable == 100 else (-half // 2, half // 2)

    def _room(self, end: int, side: int, is_early: bool) -> Pair:
        """A label goes on the outer side of its line. A loop is as high as its label."""
        own = self._piece.ends[end]
        if end not in self._seats:
            label = self._piece.links[end >> 1].label
            height = max(LOOP_HEIGHT, label[1] if label else 0)
            return 0, 0 if end & 1 else height - spacing.LANE
        if not own.label or own.frame >= 0:
            return 0, 0
        room = own.label[side < TOP] + LABEL_ROOM
        return (room, 0) if is_early or side < TOP else (0, room)

    def _lanes(self, flank: int, ends: list[list[int]], aims: Mapping[int, int]) -> list[int]:
        """Those that head up and those that head down are merged by how far out they aim."""
        heading, chains = self._sides.heading, []
        for way, far_side in ((TOP, BOTTOM), (BOTTOM, TOP)):
            direct = [end for end in ends[flank] if heading.get(end) == way]
            wrapped = [end for end in ends[far_side] if self._seats[end].flank == flank]
            chains.append(
                direct[:: 1 if way == TOP else -1] + wrapped[:: 1 if flank == LEFT else -1]
            )
        lanes, outward = [], 1 if flank == RIGHT else -1
        while any(chains):
            nearest = min(filter(None, chains), key=lambda chain: outward * aims.get(chain[0], 0))
            lanes.append(nearest.pop(0))
        return lanes


def _gap_between(first: Slot, second: Slot) -> int:
    """The least distance of two neighbouring ends."""
    return first.after + spacing.LANE + second.before


def _pressed(slots: Sequence[Slot]) -> list[Slot]:
    """The slots with ideals that keep their gaps, or nothing if no places do."""
    gaps = [_gap_between(*pair) for pair in pairwise(slots)]
    lows, highs = [slot.low for slot in slots], [slot.high for slot in slots]
    for at, gap in enumerate(gaps):
        lows[at + 1] = max(lows[at + 1], lows[at] + gap)
    for at, gap in reversed(list(enumerate(gaps))):
        highs[at] = min(highs[at], highs[at + 1] - gap)
    if any(low > high for low, high in zip(lows, highs, strict=True)):
        return []
    rising = [min(max(s.ideal, low), high) for s, low, high in zip(slots, lows, highs, strict=True)]
    falling = rising[:]
    for at, gap in enumerate(gaps):
        rising[at + 1] = max(rising[at + 1], rising[at] + gap)
    for at, gap in reversed(list(enumerate(gaps))):
        falling[at] = min(falling[at], falling[at + 1] - gap)
    return [s._replace(ideal=(a + b) // 2) for s, a, b in zip(slots, rising, falling, strict=True)]
