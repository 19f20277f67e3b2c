"""Fields that lie beside and below each other, as rows of cells."""

from typing import TypeAlias

from graphfit.io.text.limits import require_within
from graphfit.models.diagrams.looks import Cell

Grid: TypeAlias = list[list[Cell]]

# Among an item's graphics. No attribute of the user's has this name once it is folded.
ROWS = "_rows"
# Likewise: the ports that stand for a whole node, as its only field or its table does.
OWN_PORTS = "_own_ports"


def below(parts: list[Grid]) -> Grid:
    """The parts from top to bottom."""
    require_within(sum(len(row) for part in parts for row in part), "cells in a label")
    return [row for part in parts for row in part]


def beside(parts: list[Grid]) -> Grid:
    """The parts from left to right. The last row of a shorter one reaches down to the end."""
    parts = [part for part in parts if part]
    height = max(map(len, parts), default=0)
    cells = sum(sum(map(len, part)) + (height - len(part)) * len(part[-1]) for part in parts)
    require_within(cells, "cells in a label")
    return [
        [
            cell
            for part in parts
            for cell in (part[level] if level < len(part) else _blank(part[-1]))
        ]
        for level in range(height)
    ]


def _blank(row: list[Cell]) -> list[Cell]:
    return [Cell("", fill=cell.fill, joined=True) for cell in row]


def named(grid: Grid, port: str) -> Grid:
    """The same rows, of which the first cell has this name unless it has one."""
    if not port or not grid or not grid[0] or grid[0][0].port:
        return grid
    return [[grid[0][0]._replace(port=port), *grid[0][1:]], *grid[1:]]


def flush_left(rows: Grid) -> Grid:
    """The same rows with all text at the left, as in a list of attributes."""
    return [[cell._replace(align="left") for cell in row] for row in rows]


def grid_text(grid: Grid) -> str:
    """The words, with a line for each row."""
    if len(grid) == 1 and len(grid[0]) == 1:
        return grid[0][0].text
    rows = (" ".join(cell.text for cell in row if cell.text) for row in grid)
    return "\n".join(filter(None, rows))


def is_mere_text(grid: Grid) -> bool:
    """Would a label show all that these rows do?"""
    cells = [cell for row in grid for cell in row]
    return len(cells) < 2 and all(
        not (cell.bold or cell.fill) and (cell.align == "center" or "\n" not in cell.text)
        for cell in cells
    )
