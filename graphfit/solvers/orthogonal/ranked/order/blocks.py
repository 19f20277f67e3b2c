"""What stands side by side in the ranks: nodes, the columns of long edges, and walls of frames.

Each is a *block* that covers consecutive levels, so one order of all blocks orders every level, a
long edge is straight, and a frame is a rectangle.
"""

from collections.abc import Hashable
from typing import Literal, NamedTuple

from graphfit.solvers.orthogonal.ranked.piece import Piece

Kind = Literal["node", "column", "turn", "tie", "left", "right"]


class Block(NamedTuple):
    """``owner`` is its node, edge or group, and ``group`` the one directly around it.

    An edge within one rank goes down to a ``turn`` and up again. Its ``tie`` in the level above is
    never drawn, and only draws its nodes together. ``left`` and ``right`` are walls.
    """

    kind: Kind
    owner: int
    top: int
    bottom: int
    group: int

    @property
    def key(self) -> Hashable:
        """What it stands for, whatever the levels are."""
        return self.kind, self.owner


class Step(NamedTuple):
    """A piece of an edge from a block to one in the next level. An end is -1 at no node."""

    edge: int
    upper: int
    lower: int
    upper_end: int
    lower_end: int


class Blocks:
    """The nodes come first. Loops have no block, unless they are among the ``turning`` edges."""

    def __init__(self, piece: Piece, levels: list[int], turning: set[int]) -> None:
        self.piece, self.levels, self.steps = piece, levels, list[Step]()
        self.all = [
            Block("node", node, level, level, box.group)
            for node, (level, box) in enumerate(zip(levels, piece.boxes, strict=True))
        ]
        for edge in range(len(piece.links)):
            u, v = piece.nodes_of(edge)
            if levels[u] != levels[v]:
                self._add_descent(edge, 2 * edge + (levels[u] > levels[v]))
            elif edge in turning:
                self._add_turn(edge)
        tops, bottoms = group_spans(piece, self.all)
        self.walls = len(self.all)
        for group, parent in enumerate(piece.parents):
            self.all.append(Block("left", group, tops[group], bottoms[group], parent))
            self.all.append(Block("right", group, tops[group], bottoms[group], parent))

    def _add(self, kind: Kind, edge: int, top: int, bottom: int) -> int:
        piece = self.piece
        around = [piece.lineage(piece.boxes[node].group) for node in piece.nodes_of(edge)]
        common = next((group for group in around[0] if group in around[1]), -1)
        self.all.append(Block(kind, edge, top, bottom, common))
        return len(self.all) - 1

    def _add_descent(self, edge: int, upper_end: int) -> None:
        u, v = self.piece.ends[upper_end].node, self.piece.ends[upper_end ^ 1].node
        if self.levels[v] == self.levels[u] + 1:
            self.steps.append(Step(edge, u, v, upper_end, upper_end ^ 1))
        else:
            column = self._add("column", edge, self.levels[u] + 1, self.levels[v] - 1)
            self.steps.append(Step(edge, u, column, upper_end, -1))
            self.steps.append(Step(edge, column, v, -1, upper_end ^ 1))

    def _add_turn(self, edge: int) -> None:
        u, v = self.piece.nodes_of(edge)
        level = self.levels[u]
        turn = self._add("turn", edge, level + 1, level + 1)
        self.steps += [Step(edge, u, turn, 2 * edge, -1), Step(edge, v, turn, 2 * edge + 1, -1)]
        if u != v:
            tie = self._add("tie", edge, level - 1, level - 1)
            self.steps += [Step(edge, tie, u, -1, 2 * edge), Step(edge, tie, v, -1, 2 * edge + 1)]

    def nested(self, places: list[float]) -> list[int]:
        """The blocks in the order of these places, except that each group stays between its walls.

        A group lies at the mean place of what is directly in it.
        """
        inside: dict[int, list[tuple[float, int]]] = {}
        for number, block in enumerate(self.all[: self.walls]):
            inside.setdefault(block.group, []).append((places[number], number))
        for group in reversed(range(len(self.piece.parents))):
            mean = sum(place for place, _ in inside[group]) / len(inside[group])
            inside.setdefault(self.piece.parents[group], []).append((mean, self.walls + 2 * group))
        order, waiting = [], [number for _, number in sorted(inside[-1], reverse=True)]
        while waiting:
            order.append(number := waiting.pop())
            if self.all[number].kind == "left":
                own = sorted(inside[self.all[number].owner], reverse=True)
                waiting += [number + 1, *(inner for _, inner in own)]
        return order


def group_spans(piece: Piece, blocks: list[Block]) -> tuple[dict[int, int], dict[int, int]]:
    """The first and the last level of each group."""
    tops: dict[int, int] = {}
    bottoms: dict[int, int] = {}

    def cover(group: int, top: int, bottom: int) -> None:
        tops[group] = min(tops.get(group, top), top)
        bottoms[group] = max(bottoms.get(group, bottom), bottom)

    for block in blocks:
        cover(block.group, block.top, block.bottom)
    for group in reversed(range(len(piece.parents))):
        cover(piece.parents[group], tops[group], bottoms[group])
    return tops, bottoms
