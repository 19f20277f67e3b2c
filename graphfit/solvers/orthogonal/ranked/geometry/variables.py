"""The x that a piece has, numbered so that they mean the same for every choice of sides."""

from collections.abc import Container

from graphfit.geometry.plane_graphs.plane import Pair
from graphfit.solvers.orthogonal.ranked.order.rows import Rows
from graphfit.solvers.orthogonal.sized import spacing

# An arrowhead at either end of a bridge keeps clear of its label.
_BRIDGE_ENDS = 2 * spacing.LANE


class Variables:
    """Box ``n`` lies between ``2 * n`` and ``2 * n + 1``. The last two bound the whole piece.

    Attributes
    ----------
    of_block
        For a column or a wall. A turn has this one and the next, for its two legs.
    bridge_labels
        The room between two neighbours that a bridge needs.
    """

    def __init__(self, rows: Rows) -> None:
        self._rows, piece = rows, rows.piece
        self._pins = 2 * len(piece.boxes)
        self._frames = self._pins + 2 * len(piece.ends)
        count = self._frames + 3 * len(piece.parents)
        self.of_block: dict[int, int] = {}
        for number, block in enumerate(rows.blocks):
            if block.kind in ("left", "right"):
                self.of_block[number] = self.of_frame(block.owner)[block.kind == "right"]
            elif block.kind in ("column", "turn"):
                self.of_block[number], count = count, count + 1 + (block.kind == "turn")
        self.count = count + 2
        self.bridge_labels: dict[Pair, int] = {}
        for edge in rows.bridges:
            u, v = sorted(piece.nodes_of(edge), key=rows.place.__getitem__)
            self.bridge_labels[u, v] = (piece.links[edge].label or (0,))[0] + _BRIDGE_ENDS

    def pin(self, end: int) -> int:
        """Where an end heads up or down. The next variable is its place on the far side, if any."""
        return self._pins + 2 * end

    def of_frame(self, group: int) -> tuple[int, int, int]:
        """The left wall, the right wall, and the left side of the title."""
        first = self._frames + 3 * group
        return first, first + 1, first + 2

    def jogs(self, left_legs: Container[int]) -> list[Pair]:
        """For each step, the variable at which it starts and the one at which it ends.

        ``left_legs`` are the ends that lead to the left leg of a turn.
        """
        found = []
        for _, upper, lower, upper_end, lower_end in self._rows.steps:
            start = self.pin(upper_end) if upper_end >= 0 else self.of_block[upper]
            stop = self.pin(lower_end) if lower_end >= 0 else self.of_block[lower]
            is_right_leg = self._rows.blocks[lower].kind == "turn" and upper_end not in left_legs
            found.append((start, stop + is_right_leg))
        return found
