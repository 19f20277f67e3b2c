"""Where a vertex can lie, exactly: convex pieces that do not overlap.

Fittings form an open set, so the lines between pieces need no case of their own.
"""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import shapely

from graphfit.geometry.areas import Area
from graphfit.geometry.cells import Cell, Line
from graphfit.geometry.maps.triangulation import triangulate
from graphfit.models.problems.fitting import FitProblem


class OutOfEffortError(Exception):
    """The explanation would take too long to find."""


class Effort:
    """Work is counted in pieces handled, so that the same result always gets the same steps.

    Callers weigh each piece by a rough guess at how costly their operation is.
    """

    def __init__(self, pieces: float) -> None:
        self.left = pieces

    def spend(self, pieces: float) -> None:
        """Raises ``OutOfEffortError`` once all is spent."""
        self.left -= pieces
        if self.left < 0:
            raise OutOfEffortError


class Piece(NamedTuple):
    """A cell, with a bit for each barrier that a vertex in it satisfies."""

    cell: Cell
    marks: int = 0


class Space:
    """Some pieces, or a pin. It is false if there are none."""

    def __init__(self, pieces: Iterable[Piece]) -> None:
        self.pieces = tuple(pieces)

    def __len__(self) -> int:
        return len(self.pieces)

    @property
    def is_pin(self) -> bool:
        """Is this a single point?"""
        return len(self.pieces) == 1 and not self.pieces[0].cell.lines

    @cached_property
    def outlines(self) -> list[list[tuple[float, float]]]:
        """The corners of each piece, in doubles."""
        return [piece.cell.outline() for piece in self.pieces]

    @cached_property
    def area(self) -> float:
        """Roughly. It only guides the search."""
        return sum(
            (a - x) * (d - y) - (b - y) * (c - x)
            for (x, y), *others in self.outlines
            for (a, b), (c, d) in pairwise(others)
        )

    def cut(self, line: Line) -> "Space":
        """The part in a half-plane; the same object if that is all."""
        cells = [piece.cell.cut(line) for piece in self.pieces]
        pairs = list(zip(cells, self.pieces, strict=True))
        if all(cell is piece.cell for cell, piece in pairs):
            return self
        return Space(Piece(cell, piece.marks) for cell, piece in pairs if cell)

    def only(self, pieces: Iterable[Piece]) -> "Space":
        """Some of the pieces; the same object if that is all."""
        kept = Space(pieces)
        return self if len(kept) == len(self) else kept


def opposite(line: Line) -> Line:
    """The other side of a line."""
    return -line[0], -line[1], -line[2]


def cells_of(area: Area, parts: Iterable[int]) -> list[Cell]:
    """Convex cells that tile some parts of an area."""
    if area.is_convex:
        return [Cell.of(area.hull) for _ in parts]
    return [Cell.of(triangle) for part in parts for triangle in triangulate(area, part)]


def allowed(
    problem: FitProblem, node: Hashable, cells: Sequence[Cell], effort: Effort
) -> Iterator[tuple[int, Cell]]:
    """What a node's pin or area leaves of some cells of its region, with the number of each."""
    if node in problem.pins:
        pin = Cell.of([problem.pins[node]])
        x, y, w = pin.corners[0]
        for number, cell in enumerate(cells):
            if all(a * x + b * y + c * w >= 0 for a, b, c in cell.lines):
                yield number, pin
                return
    elif node in problem.within and cells:
        area = problem.within[node]
        fence = cells_of(area, range(len(area.parts)))
        own, others = ([shapely.Polygon(c.outline()) for c in group] for group in (cells, fence))
        for number, other in sorted(shapely.STRtree(others).query(own).T.tolist()):
            effort.spend(len(fence[other].lines))
            common: Cell | None = cells[number]
            for line in fence[other].lines:
                common = common and common.cut(line)
            if common:
                yield number, common
    else:
        yield from enumerate(cells)
