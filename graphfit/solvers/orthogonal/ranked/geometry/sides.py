"""The side of its box on which each end of an edge lies.

An end *heads* down from the bottom or up from the top. It may instead leave a flank and turn into
a *lane* beside the box, which saves a bend if its edge runs out there anyway. A port on the far
side makes it wrap around the box into such a lane.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from graphfit.solvers.orthogonal.ranked.order.rows import Rows
from graphfit.solvers.orthogonal.ranked.piece import BOTTOM, LEFT, RIGHT, TOP
from graphfit.solvers.orthogonal.sized import spacing


class Seat(NamedTuple):
    """``flank`` is where the end's lane lies, or -1 if ``side`` is the one that it heads from."""

    side: int
    flank: int = -1


class Known(NamedTuple):
    """What an earlier pass found.

    ``aims`` has the x at which each end's edge goes on, ``spans`` each box's left and right, and
    ``room`` the nearest x that is taken on either side of it.
    """

    aims: Mapping[int, int]
    spans: list[tuple[int, int]]
    room: list[tuple[float, float]]


class Sides:
    """``fans[node, heading]`` lists the ends that head one way from a box, from left to right."""

    def __init__(self, rows: Rows) -> None:
        self.rows, self.piece = rows, rows.piece
        self.heading: dict[int, int] = {}
        self.toward: dict[int, int] = {}
        for step in rows.steps:
            for end, heading, other in (
                (step.upper_end, BOTTOM, step.lower),
                (step.lower_end, TOP, step.upper),
            ):
                if end >= 0:
                    self.heading[end], self.toward[end] = heading, rows.place[other]
        self.fans: dict[tuple[int, int], list[int]] = defaultdict(list)
        for end in sorted(self.heading, key=lambda end: (self.toward[end], end)):
            self.fans[self.piece.ends[end].node, self.heading[end]].append(end)
        self._staying = set(self._staying_ends())
        self.loops: dict[tuple[int, int], list[int]] = defaultdict(list)
        for edge in rows.loops:
            node = self.piece.ends[2 * edge].node
            flanks = [LEFT, RIGHT] if self.piece.is_level else [RIGHT, LEFT]
            flanks = [LEFT] if self.piece.boxes[node].outer_label else flanks
            self.loops[node, min(flanks, key=lambda f: len(self.loops[node, f]))].append(edge)
        self._taken = {key for key, edges in self.loops.items() if edges}
        self._taken |= {(n, RIGHT) for n, box in enumerate(self.piece.boxes) if box.outer_label}
        for edge in rows.bridges:
            left, right = sorted(self.piece.nodes_of(edge), key=rows.place.__getitem__)
            self._taken |= {(left, RIGHT), (right, LEFT)}

    def _staying_ends(self) -> Iterator[int]:
        """An edge to the next rank takes one flank at most: at its larger fan, or else on top."""
        ranks, ends = self.rows.ranks, self.piece.ends
        fans = {end: len(fan) for fan in self.fans.values() for end in fan}
        for end, heading in self.heading.items():
            is_short = abs(ranks[ends[end].node] - ranks[ends[end ^ 1].node]) == 1
            if is_short and (fans[end], heading) < (fans[end ^ 1], self.heading[end ^ 1]):
                yield end

    def seats(self, known: Known | None, barred: set[int]) -> dict[int, Seat]:
        """Ports decide first. The ``barred`` ends take no flank merely to save a bend."""
        seats = {end: self._at_port(end, known) for end in self.heading}
        if known is None:
            return seats
        taken = self._taken | {(self.piece.ends[e].node, seat.flank) for e, seat in seats.items()}
        for heading in (BOTTOM, TOP):
            for node in (n for n, box in enumerate(self.piece.boxes) if box.pointed):
                self._use_corners(node, heading, known, taken, seats)
        for row in self.rows.rows:
            edge = -float("inf")
            for node in (number for number in row if self.rows.blocks[number].kind == "node"):
                low, high = known.room[node]
                room = max(low, edge), high
                for flank in () if self.piece.boxes[node].pointed else (LEFT, RIGHT):
                    if (node, flank) not in taken:
                        for end in self._leaving(node, flank, known, room, barred):
                            seats[end], edge = Seat(flank, flank), max(edge, known.aims[end])
        return seats

    def _at_port(self, end: int, known: Known | None) -> Seat:
        node, heading = self.piece.ends[end].node, self.heading[end]
        sides = [reach[0] for reach in self.piece.ends[end].reaches]
        if not sides or heading in sides:
            return Seat(heading)
        is_left = self.toward[end] < self.rows.place[node]
        if known and self.piece.ends[end ^ 1].node != node:  # A loop keeps to one flank.
            is_left = 2 * known.aims[end] < sum(known.spans[node])
        flanks = (LEFT, RIGHT) if is_left else (RIGHT, LEFT)
        flank = next((flank for flank in flanks if flank in sides), None)
        return Seat(sides[0], flanks[0]) if flank is None else Seat(flank, flank)

    def _is_free(self, end: int) -> bool:
        return not self.piece.ends[end].reaches

    def _use_corners(
        self,
        node: int,
        heading: int,
        known: Known,
        taken: set[tuple[int, int]],
        seats: dict[int, Seat],
    ) -> None:
        """The outermost ends take the corners at the flanks, until one is left for the middle."""
        fan = [end for end in self.fans[node, heading] if seats[end].flank < 0]
        middle, wanted = sum(known.spans[node]) / 2, []
        if len(fan) > 1:
            wanted = [(middle - known.aims[fan[0]], LEFT), (known.aims[fan[-1]] - middle, RIGHT)]
        elif fan and fan[0] not in self._staying:
            aim, (low, high) = known.aims[fan[0]], known.room[node]
            if low + spacing.LANE <= aim <= high - spacing.LANE:
                wanted = [(abs(aim - middle), LEFT if aim < middle else RIGHT)]
        left = len(fan)
        for outward, flank in sorted(wanted, reverse=True):
            end = fan[0 if flank == LEFT else -1]
            is_beyond = outward >= known.spans[node][1] - middle + spacing.LANE
            if (left > 1 or is_beyond) and self._is_free(end) and (node, flank) not in taken:
                seats[end], left = Seat(flank, flank), left - 1
                taken.add((node, flank))

    def _leaving(
        self, node: int, flank: int, known: Known, room: tuple[float, float], barred: set[int]
    ) -> list[int]:
        """The outermost ends whose edges go on beside the box, where nothing else is in the way."""
        box, way = self.piece.boxes[node], 1 if flank == RIGHT else -1
        border, limit = way * known.spans[node][flank], way * room[flank]
        places, found = max(1, box.size[1] * box.usable // 100 // spacing.LANE), dict[int, int]()
        for heading in (BOTTOM, TOP):
            for end in self.fans[node, heading][::-way]:
                aim = way * known.aims[end]
                is_clear = border + spacing.LANE <= aim <= limit - spacing.LANE and all(
                    abs(aim - other) >= spacing.LANE for other in found.values()
                )
                # The first lane is worth it even if its neighbours must give way a little.
                is_clear |= not found and border <= aim <= limit
                is_plain = self._is_free(end) and not self.piece.ends[end].label
                is_allowed = is_plain and end not in barred and end not in self._staying
                if len(found) == places or not (is_clear and is_allowed):
                    break
                found[end] = aim
        return list(found)
