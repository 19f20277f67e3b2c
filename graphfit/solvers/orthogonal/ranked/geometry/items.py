"""What takes up room in a level, from left to right, for one choice of sides."""

from collections.abc import Mapping
from typing import NamedTuple

from graphfit.geometry.plane_graphs.plane import Pair
from graphfit.solvers.orthogonal.ranked.geometry.boxes import LABEL_ROOM, Outfit
from graphfit.solvers.orthogonal.ranked.geometry.label_spots import LabelSpot
from graphfit.solvers.orthogonal.ranked.geometry.sides import Seat, Sides
from graphfit.solvers.orthogonal.ranked.geometry.variables import Variables
from graphfit.solvers.orthogonal.ranked.piece import LEFT, RIGHT

# From a box to its loops, and to a text beside it.
LOOP_WIDTH, BESIDE_BOX = 14, 6
# For ``Items.line``, besides the top and the bottom.
THROUGH_BOXES = -1


class Choices(NamedTuple):
    """The side of each end, the least size of each box, and the spot of each edge's labels."""

    seats: Mapping[int, Seat]
    sizes: list[Pair]
    spots: Mapping[int, LabelSpot]
    may_stretch: bool


class Item(NamedTuple):
    """Part of a block. It lies between two variables, and takes room before and after them."""

    block: int
    left: int
    right: int
    before: int = 0
    after: int = 0
    is_column: bool = False


class Items:
    """Each level has three lines of items: through its boxes, and just above and below them."""

    def __init__(
        self, sides: Sides, variables: Variables, choices: Choices, outfits: list[Outfit]
    ) -> None:
        self._sides, self._rows, self._piece = sides, sides.rows, sides.piece
        self._variables, self._choices, self._outfits = variables, choices, outfits

    def on_side(self, end: int) -> int:
        """The variable of an end on the top or the bottom of its box."""
        return self._variables.pin(end) + (self._choices.seats[end].flank >= 0)

    def lines(self, level: int, sides: tuple[int, ...]) -> list[list[Item]]:
        """For each of ``sides``, what a horizontal line there meets."""
        found: list[list[Item]] = [[] for _ in sides]
        for number in self._rows.rows[level]:
            if number >= len(self._outfits):
                item = self._of_line(number, level)
                for line in found:
                    line.append(item)
                continue
            outfit, pin = self._outfits[number], self._variables.pin
            left, right = ([Item(number, pin(e), pin(e)) for e in own] for own in outfit.lanes)
            for line, side in zip(found, sides, strict=True):
                line += left[::-1]
                line += (
                    [self._of_box(number)] if side == THROUGH_BOXES else self._ends(number, side)
                )
                line += right
        return found

    def _ends(self, node: int, side: int) -> list[Item]:
        return [
            Item(node, self.on_side(slot.end), self.on_side(slot.end), slot.before, slot.after)
            for slot in self._outfits[node].slots[side]
        ]

    def _of_line(self, number: int, level: int) -> Item:
        """A wall with a title that lies along it, or a column or a turn with its labels."""
        block, variable = self._rows.blocks[number], self._variables.of_block[number]
        if block.kind in ("left", "right"):
            title = self._piece.titles[block.owner]
            is_beside = self._piece.is_level and block.kind == "left"
            return Item(number, variable, variable, 0, title[0] if title and is_beside else 0)
        at, way = self._choices.spots.get(block.owner, (-1, 1))
        texts = self._rows.texts(block.owner) if at == level else []
        room = max((size[0] + LABEL_ROOM for _, size in texts), default=0)
        last = variable + (block.kind == "turn")
        return Item(number, variable, last, room * (way < 0), room * (way > 0), is_column=True)

    def _of_box(self, node: int) -> Item:
        """With the loops and the texts that lie between it and its lanes."""
        room, piece = [0, 0], self._piece
        for flank in (LEFT, RIGHT):
            sizes = [piece.ends[slot.end].label for slot in self._outfits[node].slots[flank]]
            sizes.append(piece.boxes[node].outer_label if flank == RIGHT else None)
            room[flank] = max((size[0] + BESIDE_BOX for size in sizes if size), default=0)
            for edge in self._sides.loops[node, flank]:
                label = piece.links[edge].label
                room[flank] = max(room[flank], LOOP_WIDTH + (label[0] + LABEL_ROOM if label else 0))
        return Item(node, 2 * node, 2 * node + 1, room[LEFT], room[RIGHT])
