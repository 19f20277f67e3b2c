"""A spatial index: for each square cell, a linked list of the segments that pass through it.

A segment has the number of the vertex that it leads up from. Entries are only ever added: one
that a move has made stale costs a little time until the next rebuild, and does no other harm.
"""

from typing import NamedTuple

from graphfit.geometry.contacts import Floats
from graphfit.geometry.grids import Integers
from graphfit.solvers.engines.compiling import compiled, inner


class Cells(NamedTuple):
    """The size and number of the cells, which start at the origin."""

    size: float
    columns: int
    rows: int


@inner
def cover(
    cells: Cells, ax: float, ay: float, bx: float, by: float, pad: float, found: Integers
) -> int:
    """List in ``found`` the cells within ``pad`` of a segment, and return their number."""
    if ax > bx:
        ax, ay, bx, by = bx, by, ax, ay
    pad = pad / cells.size + 1e-6
    ax, ay, bx, by = ax / cells.size, ay / cells.size, bx / cells.size, by / cells.size
    upright = bx - ax < 1e-6
    slope = 0.0 if upright else (by - ay) / (bx - ax)
    count = 0
    column = int(ax - pad) if ax > pad else 0
    while column <= bx + pad and column < cells.columns:
        low = ay + slope * (column - pad - ax) if column - pad > ax else ay
        high = ay + slope * (column + 1 + pad - ax) if column + 1 + pad < bx and not upright else by
        if low > high:
            low, high = high, low
        row = int(low - pad) if low > pad else 0
        while row <= high + pad and row < cells.rows:
            found[count] = column * cells.rows + row
            count += 1
            row += 1
        column += 1
    return count


@inner
def enter(
    cells: Cells, xy: Floats, segment: int, top: int, lists: Integers, found: Integers, fresh: bool
) -> None:
    """Add a segment to the lists of its cells; a ``fresh`` one is known to be in none.

    ``lists`` has a row (segment, next row) per entry. Row ``c`` holds a mark of the last visit to
    cell ``c`` and heads its list, 0 ends every list, and the last row names the first free one.
    """
    count = cover(cells, xy[segment, 0], xy[segment, 1], xy[top, 0], xy[top, 1], 0.0, found)
    for number in range(count):
        cell = found[number]
        entry = 0 if fresh else lists[cell, 1]
        while entry and lists[entry, 0] != segment:
            entry = lists[entry, 1]
        if not entry:
            entry = lists[-1, 0]
            lists[-1, 0] += 1
            lists[entry, 0], lists[entry, 1] = segment, lists[cell, 1]
            lists[cell, 1] = entry


@compiled
def enter_all(
    cells: Cells, xy: Floats, up: Integers, segments: Integers, lists: Integers, found: Integers
) -> None:
    """Fill empty lists with these segments."""
    for number in range(len(segments)):
        enter(cells, xy, segments[number], up[segments[number]], lists, found, number >= 0)
