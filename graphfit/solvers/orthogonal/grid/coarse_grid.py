"""A shape on the coarse grid, where the edges on one side of a box share a line.

A node is one point here. The edges on one side leave it as a trunk, and each leaning edge branches
off at its bend, the outermost first. That makes a Kandinsky shape a plane graph of degree at most
4, which compaction can draw. Each edge remembers its *lane*, its place beside the middle of the
trunk, and gets room for it when boxes get their sizes.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from graphfit.geometry.plane_graphs.plane import Pair
from graphfit.models.run import Deadline
from graphfit.solvers.engines.flow import Integers
from graphfit.solvers.orthogonal.embedding.planarisation import Planarisation
from graphfit.solvers.orthogonal.grid.compaction import (
    Axis,
    Corner,
    Separations,
    compact,
    cut_into_rectangles,
    first_drawing,
    rows_of,
)
from graphfit.solvers.orthogonal.shape.representation import LEFT, RIGHT, Shape, bundles, headings


class GridDrawing(NamedTuple):
    """A component in columns and rows.

    Attributes
    ----------
    cells
        The cell of each vertex, then those of crossings and bends.
    routes
        For each edge, the indices in ``cells`` of its source, its bends and its target.
    lanes
        For each edge, by how many lanes it leaves its source and its target left of the middle.
    shares_lanes
        Whether edges of different boxes run side by side, so that their lanes must be alike.
    frames
        For each group, the indices in ``cells`` of two opposite corners of its frame.
    """

    cells: list[Pair]
    routes: list[list[int]]
    lanes: list[Pair]
    size: Pair = (1, 1)
    length: int = 0
    shares_lanes: bool = False
    frames: tuple[Pair, ...] = ()

    @classmethod
    def of(
        cls, x: Integers, y: Integers, routes: list[list[int]], lanes: list[Pair]
    ) -> "GridDrawing":
        """The drawing with these columns and rows, turned to be at least as wide as it is high."""
        if y.max() > x.max():
            x, y = y.max() - y, x
        steps = rows_of((end for route in routes for step in pairwise(route) for end in step), 2)
        length = int(np.abs(np.diff(x[steps])).sum() + np.abs(np.diff(y[steps])).sum())
        cells = list(zip(x.tolist(), y.tolist(), strict=True))
        return cls(cells, routes, lanes, (int(x.max()) + 1, int(y.max()) + 1), length)

    def with_frames(self, edges: int) -> "GridDrawing":
        """The routes after these edges are closed, and become frames."""
        frames = tuple((route[1], route[3]) for route in self.routes[edges:])
        return self._replace(routes=self.routes[:edges], lanes=self.lanes[:edges], frames=frames)


def on_grid(
    planarised: Planarisation, shape: Shape, deadline: Deadline, *, passes: int, by_flow: bool
) -> GridDrawing:
    """Compact a shape. The result is at least as wide as it is high."""
    graph = _GridGraph(shape)
    routes, lanes = [], []
    for chain in planarised.chains:
        bends = [point for dart in chain for point in graph.bends_along(dart)]
        routes.append([shape.plane.tail[chain[0]], *bends, shape.plane.tail[chain[-1] ^ 1]])
        lanes.append((graph.lane[chain[0]], graph.lane[chain[-1] ^ 1]))
    lines, ends = zip(graph.lines(1), graph.lines(0), strict=True)
    line_of = np.array(lines)
    links = rows_of(graph.link, 4)

    axes = []
    for axis in (0, 1):
        own, other, size = line_of[axis], line_of[1 - axis], len(ends[axis]) // 2
        starts = np.flatnonzero(links[:, axis] >= 0)
        gaps = np.column_stack((own[starts], own[links[starts, axis]], np.ones_like(starts)))
        numbers = np.arange(size)
        bodies = np.column_stack((numbers, numbers, other[rows_of(ends[axis], 2)], 0 * numbers))
        lanes_used = np.array(graph.load)[4 * starts + axis]
        weights = np.zeros(size, np.int64)
        np.add.at(weights, gaps[:, 1], lanes_used)
        np.subtract.at(weights, gaps[:, 0], lanes_used)
        axes.append(Axis(weights, gaps, bodies))
    start = first_drawing(axes, graph.separations(lines))
    values = compact(axes, start, deadline, passes=passes, by_flow=by_flow)
    x, y = (np.unique(values[axis], return_inverse=True)[1][line_of[axis]] for axis in (0, 1))
    return GridDrawing.of(x, y, routes, lanes)


class _GridGraph:
    """Points joined by straight links; ``link[4 * point + heading]`` is the next point, or -1.

    The edges on one side of a box run along one trunk, from which the leaning ones branch off.
    """

    def __init__(self, shape: Shape) -> None:
        self.shape, plane = shape, shape.plane
        self.link = [-1] * (4 * plane.size)
        self.load = [1] * (4 * plane.size)
        self.lane = [0] * len(plane.tail)
        self.start = plane.tail[:]
        self.free_bends: dict[int, list[int]] = {}
        heading = headings(plane, shape.angle, shape.turn)
        for darts in bundles(plane, shape.angle):
            if len(darts) > 1:
                self._add_trunk(darts, heading[darts[0]])
        for dart in range(0, len(heading), 2):
            point, direction = self.start[dart], heading[dart] + shape.lean[dart] & 3
            turn = shape.free_turn(dart)
            for _ in range(abs(turn)):
                point = self._extend(point, direction)
                direction = direction + (LEFT if turn > 0 else RIGHT) & 3
                self.free_bends.setdefault(dart, []).append(point)
            self._join(point, direction, self.start[dart + 1])

    def _join(self, point: int, heading: int, other: int) -> None:
        self.link[4 * point + heading], self.link[4 * other + (heading ^ 2)] = other, point

    def _extend(self, point: int, heading: int, load: int = 1) -> int:
        other = len(self.link) // 4
        self.link += (-1, -1, -1, -1)
        self.load += (1, 1, 1, 1)
        self._join(point, heading, other)
        self.load[4 * point + heading] = self.load[4 * other + (heading ^ 2)] = load
        return other

    def _add_trunk(self, darts: list[int], heading: int) -> None:
        middle = [self.shape.lean[dart] for dart in darts].index(0)
        point, load = self.start[darts[0]], len(darts)
        for step in range(max(middle, len(darts) - 1 - middle)):
            point = self._extend(point, heading, load)
            for place, side in ((step, RIGHT), (len(darts) - 1 - step, LEFT)):
                if (place - middle) * side > 0:
                    self.start[darts[place]], self.lane[darts[place]] = point, place - middle
                    load -= 1
        self.start[darts[middle]] = point

    def bends_along(self, dart: int) -> list[int]:
        """The points at which a dart bends, in order."""
        free = self.free_bends.get(dart & ~1, [])
        first, last = ([self.start[d]] if self.lane[d] else [] for d in (dart, dart ^ 1))
        return first + (free[::-1] if dart & 1 else free) + last

    def lines(self, heading: int) -> tuple[list[int], list[int]]:
        """Each point's line in this direction, and each line's two end points, flat."""
        link, line_of, ends = self.link, [0] * (len(self.link) // 4), list[int]()
        for first in range(len(line_of)):
            if link[4 * first + heading + 2] < 0:
                point, number = first, len(ends) // 2
                line_of[point] = number
                while link[4 * point + heading] >= 0:
                    point = link[4 * point + heading]
                    line_of[point] = number
                ends += first, point
        return line_of, ends

    def separations(self, lines: tuple[list[int], ...]) -> Separations:
        """What keeps every face from overlapping itself."""
        link, walked = self.link, [other < 0 for other in self.link]
        separations: Separations = [], []
        for slot in range(len(link)):
            corners: list[Corner] = []
            while not walked[slot]:
                walked[slot] = True
                point, heading = link[slot], slot & 3
                if link[4 * point + (heading + 1 & 3)] >= 0:
                    turns: tuple[int, ...] = (LEFT,)
                elif link[4 * point + heading] >= 0:
                    turns = ()
                else:
                    turns = (RIGHT,) if link[4 * point + (heading - 1 & 3)] >= 0 else (RIGHT, RIGHT)
                for turn in turns:
                    axis = heading & 1
                    corners.append((turn, heading, lines[1 - axis][point], lines[axis][point]))
                    heading = heading + turn & 3
                slot = 4 * point + heading
            if corners:
                cut_into_rectangles(corners, separations)
        return separations
