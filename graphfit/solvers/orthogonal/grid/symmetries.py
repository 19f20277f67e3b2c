"""The eight turns and mirrors of a drawing, and how well its edges flow one way."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from graphfit.geometry.plane_graphs.plane import Pair
from graphfit.models.diagrams.looks import Flow
from graphfit.solvers.orthogonal.grid.coarse_grid import GridDrawing

_DIRECTIONS = {"down": (0, -1), "up": (0, 1), "right": (1, 0), "left": (-1, 0)}


class Turn(NamedTuple):
    """First the axes are swapped or not; then each is reversed or not."""

    swaps: bool = False
    reverses_x: bool = False
    reverses_y: bool = False

    @property
    def mirrors(self) -> bool:
        """Do left and right change places?"""
        return sum(self) % 2 == 1

    def apply(self, grid: GridDrawing) -> GridDrawing:
        """The turned drawing."""
        if not any(self):
            return grid
        width, height = grid.size[::-1] if self.swaps else grid.size
        cells = [
            (width - 1 - x if self.reverses_x else x, height - 1 - y if self.reverses_y else y)
            for x, y in (cell[::-1] if self.swaps else cell for cell in grid.cells)
        ]
        lanes = [(-a, -b) for a, b in grid.lanes] if self.mirrors else grid.lanes
        return grid._replace(cells=cells, lanes=lanes, size=(width, height))


def flow_score(arrows: Iterable[tuple[Pair, Pair]], flow: Flow) -> float:
    """The arrows that go with the flow less those against it. Their slopes break ties."""
    (flow_x, flow_y), count, slopes, total = _DIRECTIONS[flow], 0, 0.0, 1
    for (x0, y0), (x1, y1) in arrows:
        if along := (x1 - x0) * flow_x + (y1 - y0) * flow_y:
            count += 1 if along > 0 else -1
            slopes += along / math.hypot(x1 - x0, y1 - y0)
            total += 2
    return count + slopes / total


def flowing_turns(grid: GridDrawing, flow: Flow | None, *, may_mirror: bool) -> list[Turn]:
    """The best turn that swaps the axes and the best that does not, the better one first."""
    if flow is None:
        return [Turn(), Turn(swaps=True, reverses_y=True)]
    arrows = [(grid.cells[route[0]], grid.cells[route[-1]]) for route in grid.routes]
    vertical, found = flow in ("down", "up"), []
    for swaps in (False, True):
        score = flow_score(((a[::-1], b[::-1]) if swaps else (a, b) for a, b in arrows), flow)
        along = score < 0
        # Across the flow, reading order decides, unless that would mirror a kept embedding.
        across = along != swaps
        if may_mirror:
            axis = int(vertical == swaps)
            drift = sum(b[axis] - a[axis] for a, b in arrows)
            across = drift < 0 if vertical else drift > 0
        reversals = (across, along) if vertical else (along, across)
        found.append((-abs(score), Turn(swaps, *reversals)))
    return [turn for _, turn in sorted(found)]
