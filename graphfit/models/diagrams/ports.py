"""Where the cells of a box lie, and where an edge meets a cell or a compass point.

Places are exact shares of the box, from -1/2 to 1/2 with y pointing up, so they hold at any size.
"""

from fractions import Fraction
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import NamedTuple, TypeAlias

from graphfit.models.diagrams.contents import content_size, table_of
from graphfit.models.diagrams.looks import NodeLook

Stretch: TypeAlias = tuple[Fraction, Fraction]

EAST, NORTH, WEST, SOUTH = range(4)
COMPASS = {
    "e": (EAST,),
    "n": (NORTH,),
    "w": (WEST,),
    "s": (SOUTH,),
    "ne": (NORTH, EAST),
    "nw": (NORTH, WEST),
    "se": (SOUTH, EAST),
    "sw": (SOUTH, WEST),
}
_WHOLE = Fraction(-1, 2), Fraction(1, 2)


class Port(NamedTuple):
    """A cell by its row and its place in that, a compass point, or a compass point of a cell."""

    cell: tuple[int, int] | None = None
    compass: str = ""


@lru_cache(1024)
def cell_shares(look: NodeLook, *, wrap: bool) -> dict[tuple[int, int], tuple[Stretch, Stretch]]:
    """The stretch of x and of y that each cell covers, with the cells that are joined to it."""
    table = table_of(look, wrap=wrap)
    across, down, sunk = Fraction(1), Fraction(1), Fraction(0)
    if not look.rows_fill_box:
        across, down = map(Fraction, table.size, content_size("", look, wrap=wrap))
    if look.outline == "triangle":  # Its room is at its base.
        sunk = (1 - down) / 2 - down / table.size[1]
    found: dict[tuple[int, int], tuple[Stretch, Stretch]] = {}
    for number, (top, _) in enumerate(levels := _divided(down, table.heights)):
        for place, stretch in enumerate(_divided(across, table.widths[number])):
            if depth := table.depths[number][place]:
                found[number, place] = stretch, (-levels[number + depth - 1][1] - sunk, -top - sunk)
    return found


def port_stretches(port: Port, look: NodeLook, *, wrap: bool) -> dict[int, Stretch]:
    """The sides of the box on which an edge may end, each with the stretch of it.

    A cell is met on the sides that it touches. One that touches none, or whose compass point faces
    other cells, is met in line with it. A corner is the third of either side that is next to it.
    """
    spans, sides = (_WHOLE, _WHOLE), COMPASS.get(port.compass, ())
    if port.cell is not None:
        shares, (row, place) = cell_shares(look, wrap=wrap), port.cell
        while (row, place) not in shares:
            row -= 1
        spans = shares[row, place]
        is_lowest = spans[1][0] == min(y[0] for _, y in shares.values())
        touches = place == len(look.rows[row]) - 1, row == 0, place == 0, is_lowest
        sides = sides or tuple(side for side in range(4) if touches[side]) or (EAST, WEST)
    found = {side: spans[1 - side % 2] for side in sides or range(4)}
    if len(port.compass) == 2:
        for side, other in (sides, sides[::-1]):
            low, high = found[side]
            third = (high - low) / 3
            found[side] = (high - third, high) if other in (EAST, NORTH) else (low, low + third)
    return found


def _divided(length: Fraction, needs: list[int]) -> list[Stretch]:
    """Consecutive stretches of ``length`` around 0, in proportion to ``needs``."""
    total = sum(needs)
    return list(
        pairwise(length * used / total - length / 2 for used in accumulate(needs, initial=0))
    )
