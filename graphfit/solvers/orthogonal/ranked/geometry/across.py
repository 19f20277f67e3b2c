"""The x of every box, end, column and wall, by min-cost flow.

The order in each level gives gaps that must hold. Each jog costs its length, and an end a little
for leaving its ideal place, so the best x is the dual of a flow, as in compaction.
"""

from collections.abc import Mapping
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import numpy as np

from graphfit.geometry.plane_graphs.plane import Pair
from graphfit.models.run import Deadline, OutOfTimeError
from graphfit.solvers.orthogonal.grid.compaction import least_values
from graphfit.solvers.orthogonal.ranked.geometry.variables import Variables
from graphfit.solvers.orthogonal.ranked.geometry.boxes import LABEL_ROOM, Outfit, gap_between
from graphfit.solvers.orthogonal.ranked.geometry.label_spots import Gap, LabelSpot, is_crowded
from graphfit.solvers.orthogonal.ranked.geometry.sides import Known, Seat, Sides
from graphfit.solvers.orthogonal.ranked.piece import BOTTOM, LEFT, RIGHT, TOP
from graphfit.solvers.orthogonal.sized import spacing
from graphfit.solvers.orthogonal.sized.compaction import centred_best

# Two variables, the gap that they should keep, and the price of each point that it lacks.
Wish: TypeAlias = tuple[int, int, int, int]

# From a box to its loops, to a text beside it, and from a wall to its title.
LOOP_WIDTH, BESIDE_BOX, TITLE_INSET = 14, 5, 4
# The prices of one point: of an end off its ideal place, alone on its side or not, of an invisible
# edge off the vertical, and of the width of a frame, of a box and of the whole.
_LONE_PULL, _SHARED_PULL, _HIDDEN_PULL = 6, 1, 8
_FRAME_PRICE, _STRETCH_PRICE, _WIDTH_PRICE = 8, 40, 16
# A box with fewer ends on a side is no hub, and keeps its width. A hub may stretch to so many
# points for each end, beyond which its name would be hard to find.
_HUB, _MOST_WIDTH_PER_END = 8, 50
# The price of a point by which an end comes nearer to a corner than looks good.
_CORNER_PRICE = 40


class Item(NamedTuple):
    """Something in a level: the variable and offset of its left side, and those of its right."""

    left: int
    before: int
    right: int
    after: int
    is_column: bool = False


class Choices(NamedTuple):
    """The side of each end, the least size of each box, and the spot of each edge's labels."""

    seats: Mapping[int, Seat]
    sizes: list[Pair]
    spots: Mapping[int, LabelSpot]
    may_stretch: bool


class Across:
    """The model for one choice of sides. ``x`` has the values once ``solve`` has run.

    ``jogs`` has the two variables of each step, and ``onward`` the far one of each end's step.
    """

    def __init__(
        self, sides: Sides, variables: Variables, choices: Choices, earlier: "Across | None"
    ) -> None:
        self.rows, self.piece, self.sides, self.seats = (
            sides.rows,
            sides.piece,
            sides,
            choices.seats,
        )
        self.variables, self.choices, sizes = variables, choices, choices.sizes
        self._earlier_x = earlier.x if earlier else [0] * variables.count
        self._shares_gaps = is_crowded(self.rows)
        aims = earlier.known().aims if earlier else {}
        self.outfits = [
            Outfit(sides, node, self.seats, aims, size) for node, size in enumerate(sizes)
        ]
        self.jogs = variables.jogs(self._left_legs())
        self.onward: dict[int, int] = {}
        for step, (upper, lower) in zip(self.rows.steps, self.jogs, strict=True):
            self.onward |= {step.upper_end: lower, step.lower_end: upper}
        self.onward.pop(-1, None)
        self._middle_lines: list[list[tuple[int, Item]]] = []
        self._wishes: list[Wish] = []
        self.x: list[int] = []
        self._gaps: dict[Pair, int] = {}
        self._pulls: list[tuple[int, int, int, int]] = []
        self._weights = np.zeros(variables.count, np.int64)
        self._neighbours: dict[int, tuple[Item | None, Item | None]] = {}
        for node in range(len(sizes)):
            self._add_box(node)
        for level in range(len(self.rows.rows)):
            self._add_level(level)
        for edge, link in enumerate(self.piece.links):
            u, v = self.piece.nodes_of(edge)
            if link.hidden and self.rows.levels[u] != self.rows.levels[v]:
                offset = (self.outfits[u].size[0] - self.outfits[v].size[0]) // 2
                self._pulls.append((2 * u, 2 * v, offset, _HIDDEN_PULL))
        low, high = variables.count - 2, variables.count - 1
        self._weights[[low, high]] = -_WIDTH_PRICE, _WIDTH_PRICE
        for variable in range(low):
            self._gaps.setdefault((low, variable), 0)
            self._gaps.setdefault((variable, high), 0)

    def solve(self, prices: list[int], apart: list[Wish], deadline: Deadline) -> None:
        """``prices`` are those of the jogs. ``apart`` are gaps that may be missed at a price."""
        pulls = [(a, b, 0, price) for (a, b), price in zip(self.jogs, prices, strict=True)]
        both = np.array(pulls + self._pulls, np.int64).reshape(-1, 4)
        wishes = np.concatenate(
            (both, both[:, [1, 0, 2, 3]] * (1, 1, -1, 1), np.reshape(apart + self._wishes, (-1, 4)))
        ).astype(np.int64)
        gaps = np.array([(*pair, gap) for pair, gap in self._gaps.items()], np.int64)
        try:
            start = np.zeros(self.variables.count, np.int64)
            self.x = centred_best(self._weights, gaps, start, deadline, wishes).tolist()
        except OutOfTimeError:
            self.x = self.x or least_values(gaps, len(self._weights), deadline.after(None)).tolist()

    def known(self) -> Known:
        """What the next choice of sides goes by."""
        x, nodes = self.x, range(len(self.outfits))
        aims = {end: x[variable] for end, variable in self.onward.items()}
        room = [
            (
                x[left.right] + left.after if left else -float("inf"),
                x[right.left] - right.before if right else float("inf"),
            )
            for left, right in map(self._neighbours.__getitem__, nodes)
        ]
        return Known(aims, [(x[2 * node], x[2 * node + 1]) for node in nodes], room)

    def stretched_sizes(self) -> list[Pair]:
        """The sizes that were asked for, with the widths to which hubs have stretched."""
        sizes = self.choices.sizes[:]
        for node, outfit in enumerate(self.outfits):
            if (width := self.x[2 * node + 1] - self.x[2 * node]) > outfit.size[0]:
                sizes[node] = width + width % 2, sizes[node][1]
        return sizes

    def gaps_beside_columns(self) -> dict[tuple[int, LabelSpot], Gap]:
        """For each column and spot. The labels of columns are not counted as being there."""
        x, found = self.x, {}
        low, high = min(x), max(x)
        for level, line in enumerate(self._middle_lines):
            spans = [
                (x[item.left], x[item.right])
                if item.is_column
                else (x[item.left] - item.before, x[item.right] + item.after)
                for _, item in line
            ]
            spans, owners = [(low, low), *spans, (high, high)], [-1, *(n for n, _ in line), -1]
            for at, (number, item) in enumerate(line, 1):
                if item.is_column:
                    left, right = spans[at][0] - spans[at - 1][1], spans[at + 1][0] - spans[at][1]
                    found[number, LabelSpot(level, -1)] = Gap(owners[at - 1], left)
                    found[number, LabelSpot(level, 1)] = Gap(owners[at + 1], right)
        return found

    def _left_legs(self) -> set[int]:
        """Of each edge that heads down at both ends, the end that does so further left."""
        first: dict[int, int] = {}
        for node in filter(len(self.outfits).__gt__, self.rows.place):
            outfit = self.outfits[node]
            below = [slot.end for slot in outfit.slots[BOTTOM]]
            for end in (*outfit.lanes[LEFT][::-1], *below, *outfit.lanes[RIGHT]):
                first.setdefault(end >> 1, end)
        return set(first.values())

    def _keep(self, low: int, high: int, gap: int) -> None:
        if self._gaps.get((low, high), gap) <= gap:
            self._gaps[low, high] = gap

    def _add_box(self, node: int) -> None:
        outfit, left, right = self.outfits[node], 2 * node, 2 * node + 1
        width, half = outfit.size[0], outfit.size[0] // 2
        self._keep(left, right, width)
        fan = max(len(outfit.slots[TOP]), len(outfit.slots[BOTTOM]))
        has_ports = any(self.piece.ends[s.end].reaches for side in outfit.slots for s in side)
        if (
            self.choices.may_stretch
            and self.piece.boxes[node].stretches
            and fan >= _HUB
            and not has_ports
        ):
            self._weights[[left, right]] += -_STRETCH_PRICE, _STRETCH_PRICE
            self._keep(right, left, -max(width, _MOST_WIDTH_PER_END * fan))
        else:
            self._keep(right, left, -width)
        for side in (TOP, BOTTOM):
            slots = outfit.slots[side]
            for slot in slots:
                at = self.on_side(slot.end)
                self._keep(left, at, half + slot.low - slot.give)
                self._keep(at, right, half - slot.high - slot.give)
                if slot.give:
                    self._wishes.append((left, at, half + slot.low, _CORNER_PRICE))
                    self._wishes.append((at, right, half - slot.high, _CORNER_PRICE))
                pull = _SHARED_PULL if slots[1:] else _LONE_PULL
                self._pulls.append((left, at, half + slot.ideal, pull))
            for one, two in pairwise(slots):
                self._keep(self.on_side(one.end), self.on_side(two.end), gap_between(one, two))

    def on_side(self, end: int) -> int:
        """The variable of an end on the top or the bottom of its box."""
        return self.variables.pin(end) + (self.seats[end].flank >= 0)

    def _add_level(self, level: int) -> None:
        """Three lines of items keep their gaps: through the boxes, and just above and below."""
        row, blocks = self.rows.rows[level], self.rows.blocks
        lines: dict[int, list[Item]] = {-1: [], TOP: [], BOTTOM: []}
        rising, boxes = list[tuple[int, list[Item]]](), {}
        owners: list[int] = []
        for number in row:
            if blocks[number].kind != "node":
                item = self._item(number, level)
                for line in lines.values():
                    line.append(item)
                rising.append((number, [item]))
                owners.append(number)
                continue
            lanes = [self._lane_items(number, flank) for flank in (LEFT, RIGHT)]
            boxes[number] = len(lines[-1]), len(lines[-1]) + len(lanes[0]) + len(lanes[1])
            lines[-1] += [*lanes[0], self._box_item(number), *lanes[1]]
            owners += [number] * (len(lines[-1]) - len(owners))
            for side in (TOP, BOTTOM):
                ends = [
                    Item(self.on_side(s.end), s.before, self.on_side(s.end), s.after)
                    for s in self.outfits[number].slots[side]
                ]
                lines[side] += (own := [*lanes[0], *ends, *lanes[1]])
                rising += [(number, own)] * (side == TOP)
        for line in lines.values():
            for one, two in pairwise(line):
                is_shared = self._shares_gaps and one.is_column and two.is_column
                room = max(one.after, two.before) if is_shared else one.after + two.before
                self._keep(one.right, two.left, room + spacing.LANE)
            for item in line[:1]:
                self._keep(self.variables.count - 2, item.left, item.before)
            for item in line[-1:]:
                self._keep(item.right, self.variables.count - 1, item.after)
        self._middle_lines.append(list(zip(owners, lines[-1], strict=True)))
        middle: list[Item | None] = [None, *lines[-1], None]
        self._neighbours |= {node: (middle[a], middle[b + 2]) for node, (a, b) in boxes.items()}
        for u, v in pairwise(boxes):
            bridge = self.variables.bridge_labels.get((u, v), 0)
            self._keep(2 * u + 1, 2 * v, max(self.piece.gaps[0], bridge))
        for at, number in enumerate(row):
            if blocks[number].kind == "left" and blocks[number].top == level:
                self._add_frame(blocks[number].owner, rising[at + 1 : row.index(number + 1)])

    def _item(self, number: int, level: int) -> Item:
        block, variable = self.rows.blocks[number], self.variables.of_block[number]
        if block.kind in ("left", "right"):
            title = self.piece.titles[block.owner]
            is_beside = title and self.piece.is_level and block.kind == "left"
            return Item(variable, 0, variable, title[0] if title and is_beside else 0)
        last = variable + (block.kind == "turn")
        if last != variable:
            self._keep(variable, last, spacing.LANE)
        at, way = self.choices.spots.get(block.owner, (-1, 1))
        texts = self.rows.texts(block.owner) if at == level else []
        room = max((size[0] + LABEL_ROOM for _, size in texts), default=0)
        return Item(variable, room * (way < 0), last, room * (way > 0), is_column=True)

    def _box_item(self, node: int) -> Item:
        """With the loops and the texts that lie between it and its lanes."""
        room, box = [0, 0], self.piece.boxes[node]
        for flank in (LEFT, RIGHT):
            sizes = [self.piece.ends[slot.end].label for slot in self.outfits[node].slots[flank]]
            sizes.append(box.outer_label if flank == RIGHT else None)
            room[flank] = max((size[0] + BESIDE_BOX for size in sizes if size), default=0)
            for edge in self.sides.loops[node, flank]:
                label = self.piece.links[edge].label
                room[flank] = max(room[flank], LOOP_WIDTH + (label[0] + LABEL_ROOM if label else 0))
        return Item(2 * node, room[LEFT], 2 * node + 1, room[RIGHT])

    def _lane_items(self, node: int, flank: int) -> list[Item]:
        pins = map(self.variables.pin, self.outfits[node].lanes[flank])
        return [Item(pin, 0, pin, 0) for pin in pins][:: 1 if flank == RIGHT else -1]

    def _add_frame(self, group: int, inside: list[tuple[int, list[Item]]]) -> None:
        """A title across the flow takes the widest gap between the lines that come in."""
        left, right, at = self.variables.of_frame(group)
        self._weights[[left, right]] += -_FRAME_PRICE, _FRAME_PRICE
        title = self.piece.titles[group]
        if not title or self.piece.is_level:
            return
        lines = [own for number, own in inside if own and self.rows.blocks[number].kind in _LINES]
        gaps = list(
            zip(
                [left, *(own[-1].right for own in lines)],
                [*(own[0].left for own in lines), right],
                strict=True,
            )
        )
        x, width = self._earlier_x, title[0] + 2 * TITLE_INSET
        low, high = max(gaps, key=lambda gap: min(x[gap[1]] - x[gap[0]], width))
        self._keep(low, at, TITLE_INSET + (low != left) * TITLE_INSET)
        self._keep(at, high, width)
        self._pulls.append((left, at, 0, _SHARED_PULL))


_LINES = ("node", "column", "turn")
