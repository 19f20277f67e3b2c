"""Filling the space around gadgets with rectangles that cannot constrain them.

A door that is a whole side of both its rectangles is passed from anywhere. Every other door of a
filler is made a whole side of a filler, which *serves* it: near enough to that side, its vertex
sees the neighbour's wherever that is. No filler serves two opposite sides. Two adjacent sides are
served from their common corner, because at most one of the two neighbours reaches past it. So
every fitting of the gadgets extends to the fillers.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from graphfit.generators.maps import Rectangle
from graphfit.geometry.contacts import Floats

SIDES = LEFT, BOTTOM, RIGHT, TOP = range(4)
"""A side's number is also the index of its coordinate in a rectangle, and ``side ^ 2`` faces it."""


def fillers_around(gadgets: Sequence[Rectangle], frame: Rectangle) -> list[Rectangle]:
    """Harmless rectangles that, with the gadgets, tile the frame.

    Lines from all corners of gadgets cut the free space into a mesh. There each side of a cell is
    the whole side of another cell, or lies along one gadget or the frame. A cell that would serve
    two opposite sides is cut between them, until none is left. Then cells are merged for as long as
    the rules hold.
    """
    boxes = np.array(gadgets, dtype=float).reshape(-1, 4)
    corners = [(box[x], box[y]) for box in gadgets for x in (LEFT, RIGHT) for y in (BOTTOM, TOP)]
    seeds = [list(corners), list(corners)]
    while True:
        tiling = Tiling([*gadgets, *_mesh(boxes, frame, seeds)], len(gadgets))
        to_split = [
            (cell, axis)
            for cell in tiling.fillers
            for axis in (0, 1)
            if tiling.serves_both(cell, axis)
        ]
        if not to_split:
            break
        for cell, axis in to_split:
            x0, y0, x1, y1 = tiling.boxes[cell]
            seeds[axis].append((_middle(x0, x1), _middle(y0, y1)))
    tiling.merge_fillers()
    return sorted(tiling.boxes[cell] for cell in tiling.fillers)


class Tiling:
    """Rectangles with their neighbours on each side. The first ``gadgets`` of them are fixed."""

    def __init__(self, boxes: Sequence[Rectangle], gadgets: int) -> None:
        self.boxes = list(boxes)
        self.fillers = dict.fromkeys(range(gadgets, len(boxes)))
        self.beside: list[list[list[int]]] = [[[], [], [], []] for _ in boxes]
        array = np.array(boxes, dtype=float).reshape(-1, 4)
        shapes = shapely.box(*array.T)
        pairs = shapely.STRtree(shapes).query(shapes)
        first, second = array[pairs[0]], array[pairs[1]]
        shared = np.minimum(first[:, 2:], second[:, 2:]) - np.maximum(first[:, :2], second[:, :2])
        for axis in (0, 1):
            touching = (first[:, axis + 2] == second[:, axis]) & (shared[:, 1 - axis] > 0)
            for low, high in sorted(pairs[:, touching].T.tolist()):
                self.beside[low][axis + 2].append(high)
                self.beside[high][axis].append(low)

    def span(self, cell: int, side: int) -> tuple[float, float]:
        """From where to where a side runs."""
        box = self.boxes[cell]
        return (box[0], box[2]) if side & 1 else (box[1], box[3])

    def serves(self, cell: int, side: int) -> bool:
        """Is this side a part, and not the whole, of one neighbour's side?"""
        others = self.beside[cell][side]
        return len(others) == 1 and _strictly_in(self.span(cell, side), self.span(others[0], side))

    def serves_both(self, cell: int, axis: int) -> bool:
        """Would the cell have to serve two opposite sides?"""
        return self.serves(cell, axis) and self.serves(cell, axis + 2)

    def faults(self) -> Iterator[int]:
        """The fillers that break the rules which make them harmless."""
        for cell in self.fillers:
            doors = ((side, other) for side in SIDES for other in self.beside[cell][side])
            if any(self.serves_both(cell, axis) for axis in (0, 1)) or not all(
                self.serves(cell, side)
                or self.span(cell, side) == self.span(other, side)
                or (other in self.fillers and self.serves(other, side ^ 2))
                for side, other in doors
            ):
                yield cell

    def merge_fillers(self) -> None:
        """Merge fillers for as long as they stay harmless."""
        count = 0
        while count != len(self.fillers):
            count = len(self.fillers)
            for side in (RIGHT, TOP):
                for cell in sorted(self.fillers, key=self.boxes.__getitem__):
                    while cell in self.fillers and self._absorb(cell, side):
                        pass

    def _absorb(self, cell: int, side: int) -> bool:
        """Grow a filler over its neighbour to the right or above, if that keeps the rules."""
        beside, flanks = self.beside, (side ^ 1, side ^ 3)
        if len(beside[cell][side]) != 1:
            return False
        [other] = beside[cell][side]
        if other not in self.fillers or self.span(other, side) != self.span(cell, side):
            return False
        if self.serves(cell, side ^ 2) and self.serves(other, side):
            return False
        grown = self.boxes[cell][side ^ 2], self.boxes[other][side]
        served = 0
        for flank in flanks:
            for neighbour in dict.fromkeys(beside[cell][flank] + beside[other][flank]):
                span = self.span(neighbour, flank)
                if _strictly_in(grown, span):
                    served += 1
                elif span != grown and not (
                    _strictly_in(span, grown)
                    and neighbour in self.fillers
                    and not self.serves(neighbour, flank)
                ):
                    return False
        if served == 2:
            return False

        self.boxes[cell] = (*self.boxes[cell][:2], *self.boxes[other][2:])
        beside[cell][side] = []
        for outward in (side, *flanks):
            for neighbour in beside[other][outward]:
                beside[neighbour][outward ^ 2].remove(other)
                if neighbour not in beside[cell][outward]:
                    beside[cell][outward].append(neighbour)
                    beside[neighbour][outward ^ 2].append(cell)
        del self.fillers[other]
        return True


def _strictly_in(inner: tuple[float, float], outer: tuple[float, float]) -> bool:
    return outer[0] <= inner[0] and inner[1] <= outer[1] and inner != outer


def _middle(low: float, high: float) -> float:
    whole = (low + high) // 2
    return whole if low < whole < high else (low + high) / 2


def _mesh(
    boxes: Floats, frame: Rectangle, seeds: Sequence[Sequence[tuple[float, float]]]
) -> list[Rectangle]:
    """The free space, cut by lines through the seeds that run on until they meet a gadget."""
    tree = shapely.STRtree(shapely.box(*boxes.T))
    outlines = np.vstack([boxes, frame])
    lines = []
    for axis in (0, 1):
        marks = defaultdict(list)
        for seed in seeds[axis]:
            marks[seed[axis]].append(seed[1 - axis])
        probes = np.tile(np.array(frame, dtype=float), (len(marks), 1))
        probes[:, axis] = probes[:, axis + 2] = list(marks)
        blocked: list[list[list[float]]] = [[] for _ in marks]
        numbers, met = tree.query(shapely.box(*probes.T))
        for number, span in zip(numbers, boxes[met][:, 1 - axis :: 2].tolist(), strict=True):
            blocked[number].append(span)
        ends = frame[1 - axis], frame[3 - axis]
        cuts = [
            (level, *gap)
            for (level, along), spans in zip(marks.items(), blocked, strict=True)
            for gap in _seeded_gaps(ends, spans, along)
        ]
        sides = [outlines[:, [side, 1 - axis, 3 - axis]] for side in (axis, axis + 2)]
        lines.append(np.vstack([*sides, np.reshape(cuts, (-1, 3))]))
    taken = set(map(tuple, boxes.tolist()))
    return [box for box in map(tuple, _cells(*lines).tolist()) if box not in taken]


def _seeded_gaps(
    ends: tuple[float, float], blocked: list[list[float]], marks: list[float]
) -> Iterator[tuple[float, float]]:
    """The free stretches of a line that have a mark, if only at an end."""
    start, marks = ends[0], sorted(marks)
    for stop, after in (*sorted(blocked), (ends[1], ends[1])):
        if start < stop and bisect_left(marks, start) < bisect_right(marks, stop):
            yield start, stop
        start = max(start, after)


def _cells(upright: Floats, level: Floats) -> Floats:
    """In order, the rectangles between segments, each given as its line, its start and its end.

    A cell begins where segments go on both to the right and upward, and reaches to the next segment
    that goes upward from its bottom, and to the next that goes right from its left side. GEOS's
    polygonize, which knows nothing of rectangles, takes far longer.
    """
    tree = shapely.STRtree(shapely.box(*upright[:, [0, 1, 0, 2]].T))
    across, up = tree.query(shapely.box(*level[:, [1, 0, 2, 0]].T))
    (x, bottom, top), (y, left, right) = upright[up].T, level[across].T
    # Complex numbers sort by one part and then the other, so a search finds the next in a line.
    corners = np.unique((x + 1j * y)[(x < right) & (y < top)])
    by_row = np.unique((y + 1j * x)[(left < x) & (y < top)])
    by_column = np.unique((x + 1j * y)[(x < right) & (bottom < y)])
    x1 = by_row[np.searchsorted(by_row, corners.imag + 1j * corners.real, side="right")].imag
    y1 = by_column[np.searchsorted(by_column, corners, side="right")].imag
    return np.column_stack([corners.real, corners.imag, x1, y1])
