"""The x of every box, end, column and wall, by min-cost flow.

The order in each level gives gaps that must hold. Each jog costs its length, and an end a little
for leaving its ideal place, so the best x is the dual of a flow, as in compaction.
"""

import math
from itertools import groupby, pairwise

from graphfit.geometry.plane_graphs.plane import Pair
from graphfit.models.run import Deadline
from graphfit.solvers.orthogonal.ranked.geometry.boxes import Outfit
from graphfit.solvers.orthogonal.ranked.geometry.gaps import Gaps, Wish, pull
from graphfit.solvers.orthogonal.ranked.geometry.items import THROUGH_BOXES, Choices, Item, Items
from graphfit.solvers.orthogonal.ranked.geometry.label_spots import Gap, LabelSpot, is_crowded
from graphfit.solvers.orthogonal.ranked.geometry.sides import Known, Sides
from graphfit.solvers.orthogonal.ranked.geometry.variables import Variables
from graphfit.solvers.orthogonal.ranked.piece import BOTTOM, LEFT, RIGHT, TOP
from graphfit.solvers.orthogonal.sized import spacing

TITLE_INSET = 4
# The prices of one point, beside the 16 of a jog: of an end off its ideal place, alone on its side
# or in its port, or else not, of one nearer to a corner than looks good, and of an invisible edge
# off the vertical.
_LONE_PULL, _SHARED_PULL, _CORNER_PRICE, _HIDDEN_PULL = 9, 1, 40, 8
# Likewise, of the width of a frame, of a hub and of the whole.
_FRAME_PRICE, _STRETCH_PRICE, _WIDTH_PRICE = 8, 40, 16
# A box with fewer ends on a side is no hub, and keeps its width. A hub may stretch to so many
# points for each end, beyond which its name would be hard to find.
_HUB, _MOST_WIDTH_PER_END = 8, 50


class Across:
    """The model for one choice of sides. ``x`` has the values once ``solve`` has run.

    ``jogs`` has the two variables of each step, and ``onward`` the far one of each end's step.
    """

    def __init__(
        self, sides: Sides, variables: Variables, choices: Choices, earlier: "Across | None"
    ) -> None:
        self.rows, self.piece, self.sides = sides.rows, sides.piece, sides
        self.variables, self.choices, self.seats = variables, choices, choices.seats
        self.x: list[int] = earlier.x if earlier else [0] * (variables.count - 2)
        self.outfits = self._outfits(earlier)
        self.items = Items(sides, variables, choices, self.outfits)
        self.jogs = variables.jogs(self._left_legs())
        self.onward: dict[int, int] = {}
        for step, (upper, lower) in zip(self.rows.steps, self.jogs, strict=True):
            self.onward |= {step.upper_end: lower, step.lower_end: upper}
        self.onward.pop(-1, None)
        self._gaps, self._shares_gaps = Gaps(variables.count), is_crowded(self.rows)
        self._gaps.price(self._gaps.low, self._gaps.high, _WIDTH_PRICE)
        for node in range(len(self.outfits)):
            self._add_box(node)
        self._middles = [self._add_level(level) for level in range(len(self.rows.rows))]
        for edge, link in enumerate(self.piece.links):
            u, v = self.piece.nodes_of(edge)
            if link.hidden and self.rows.levels[u] != self.rows.levels[v]:
                offset = (self.outfits[u].size[0] - self.outfits[v].size[0]) // 2
                self._gaps.wishes += pull(2 * u, 2 * v, offset, _HIDDEN_PULL)

    def solve(self, prices: list[int], wishes: list[Wish], deadline: Deadline) -> None:
        """``prices`` are those of the jogs."""
        pairs = zip(self.jogs, prices, strict=True)
        straight = [wish for jog, price in pairs for wish in pull(*jog, 0, price)]
        self.x = self._gaps.solved(straight + wishes, self.x, deadline)

    def known(self) -> Known:
        """What the next choice of sides goes by."""
        x, room = self.x, [(-math.inf, math.inf)] * len(self.outfits)
        for one, two in (pair for line in self._middles for pair in pairwise(line)):
            if one.block != two.block and one.block < len(room):
                room[one.block] = room[one.block][0], x[two.left] - two.before
            if one.block != two.block and two.block < len(room):
                room[two.block] = x[one.right] + one.after, math.inf
        spans = [(x[2 * node], x[2 * node + 1]) for node in range(len(room))]
        return Known({end: x[variable] for end, variable in self.onward.items()}, spans, room)

    def stretched_sizes(self) -> list[Pair]:
        """The sizes that were asked for, with the widths to which hubs have stretched."""
        sizes = self.choices.sizes[:]
        for node, outfit in enumerate(self.outfits):
            if (width := self.x[2 * node + 1] - self.x[2 * node]) > outfit.size[0]:
                sizes[node] = width + width % 2, sizes[node][1]
        return sizes

    def gaps_beside_columns(self) -> dict[tuple[int, LabelSpot], Gap]:
        """For each column and spot. The labels of columns are not counted as being there."""
        x, found, width = self.x, {}, max(self.x)
        for level, line in enumerate(self._middles):
            spans = [(-1, 0, 0)]
            for block, left, right, before, after, is_column in line:
                before, after = (0, 0) if is_column else (before, after)
                spans.append((block, x[left] - before, x[right] + after))
            for (one, _, low), (two, high, _) in pairwise([*spans, (-1, width, width)]):
                found[one, LabelSpot(level, 1)] = Gap(two, high - low)
                found[two, LabelSpot(level, -1)] = Gap(one, high - low)
        return found

    def _outfits(self, earlier: "Across | None") -> list[Outfit]:
        """A box whose ends have no lanes, now or before, is fitted out as before."""
        aims = earlier.known().aims if earlier else {}
        flanked = {self.piece.ends[end].node for end, seat in self.seats.items() if seat.flank >= 0}
        return [
            earlier.outfits[node]
            if earlier
            and earlier.choices.sizes[node] == size
            and not (node in flanked or any(earlier.outfits[node].lanes))
            else Outfit(self.sides, node, self.seats, aims, size)
            for node, size in enumerate(self.choices.sizes)
        ]

    def _left_legs(self) -> set[int]:
        """Of each edge that heads down at both ends, the end that does so further left."""
        first: dict[int, int] = {}
        for outfit in (self.outfits[n] for n in self.rows.place if n < len(self.outfits)):
            below = [slot.end for slot in outfit.slots[BOTTOM]]
            for end in (*outfit.lanes[LEFT][::-1], *below, *outfit.lanes[RIGHT]):
                first.setdefault(end >> 1, end)
        return set(first.values())

    def _add_box(self, node: int) -> None:
        outfit, left, right, gaps = self.outfits[node], 2 * node, 2 * node + 1, self._gaps
        width, half = outfit.size[0], outfit.size[0] // 2
        fan = max(len(outfit.slots[TOP]), len(outfit.slots[BOTTOM]))
        has_ports = any(self.piece.ends[s.end].reaches for side in outfit.slots for s in side)
        is_hub = self.piece.boxes[node].stretches and fan >= _HUB and not has_ports
        if is_hub and self.choices.may_stretch:
            gaps.price(left, right, _STRETCH_PRICE)
            gaps.keep(left, right, width)
            gaps.keep(right, left, -max(width, _MOST_WIDTH_PER_END * fan))
        else:
            gaps.fix(left, right, width)
        for slots in outfit.slots[TOP:]:
            for slot in slots:
                at = self.items.on_side(slot.end)
                gaps.keep(left, at, half + slot.low - slot.give)
                gaps.keep(at, right, half - slot.high - slot.give)
                if slot.give:
                    gaps.wishes.append((left, at, half + slot.low, _CORNER_PRICE))
                    gaps.wishes.append((at, right, half - slot.high, _CORNER_PRICE))
                is_lone = len(slots) == 1 or self.piece.ends[slot.end].reaches
                price = _LONE_PULL if is_lone else _SHARED_PULL
                gaps.wishes += pull(left, at, half + slot.ideal, price)

    def _add_level(self, level: int) -> list[Item]:
        """Returns the line through its boxes."""
        gaps, row, blocks = self._gaps, self.rows.rows[level], self.rows.blocks
        nodes = [number for number in row if number < len(self.outfits)]
        lines = self.items.lines(level, (THROUGH_BOXES, TOP, BOTTOM)[: 3 if nodes else 1])
        for line in filter(None, lines):
            gaps.keep(gaps.low, line[0].left, line[0].before)
            gaps.keep(line[-1].right, gaps.high, line[-1].after)
            for one, two in pairwise(line):
                is_shared = self._shares_gaps and one.is_column and two.is_column
                room = max(one.after, two.before) if is_shared else one.after + two.before
                gaps.keep(one.right, two.left, room + spacing.LANE)
        for u, v in pairwise(nodes):
            bridge = self.variables.bridge_labels.get((u, v), 0)
            gaps.keep(2 * u + 1, 2 * v, max(self.piece.gaps[0], bridge))
        for item in lines[0]:
            if item.is_column and item.left != item.right:
                gaps.keep(item.left, item.right, spacing.LANE)
            elif blocks[item.block].kind == "left" and blocks[item.block].top == level:
                self._add_frame(item.block, lines[bool(nodes)])
        return lines[0]

    def _add_frame(self, wall: int, top_line: list[Item]) -> None:
        """A title across the flow takes the widest gap between the lines that come in."""
        group, place = self.rows.blocks[wall].owner, self.rows.place
        left, right, at = self.variables.of_frame(group)
        self._gaps.price(left, right, _FRAME_PRICE)
        title = self.piece.titles[group]
        if not title or self.piece.is_level:
            return
        inside = (item for item in top_line if place[wall] < place[item.block] < place[wall + 1])
        lows, highs = [left], []
        for block, own in groupby(inside, lambda item: item.block):
            if self.rows.blocks[block].kind not in ("left", "right"):
                items = list(own)
                lows.append(items[-1].right)
                highs.append(items[0].left)
        x, width = self.x, title[0] + 2 * TITLE_INSET
        between = zip(lows, [*highs, right], strict=True)
        low, high = max(between, key=lambda gap: min(x[gap[1]] - x[gap[0]], width))
        self._gaps.keep(low, at, TITLE_INSET + (low != left) * TITLE_INSET)
        self._gaps.keep(at, high, width)
        self._gaps.wishes += pull(left, at, 0, _SHARED_PULL)
