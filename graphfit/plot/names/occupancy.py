"""The boxes and leaders that names have taken, in a grid of buckets."""

from collections import defaultdict
from collections.abc import Sequence

from graphfit.plot.names.label import Box

# In points, about the width of a short name: a box lies in few buckets, and a bucket has few.
_CELL = 32.0


class Occupancy:
    """Keeps boxes apart, leaders out of boxes, and leaders from crossing."""

    def __init__(self, reserved: Sequence[Box]) -> None:
        self._boxes: dict[tuple[int, int], list[Box]] = defaultdict(list)
        self._leaders: dict[tuple[int, int], list[Box]] = defaultdict(list)
        for box in reserved:
            for cell in _cells(*box):
                self._boxes[cell].append(box)

    def copy(self) -> "Occupancy":
        """One that can take more without this one."""
        other = Occupancy(())
        for own, new in ((self._boxes, other._boxes), (self._leaders, other._leaders)):
            new.update((cell, list(items)) for cell, items in own.items())
        return other

    def take(self, box: Box, leader: Box | None) -> bool:
        """Take the room if it is free, and say whether it was."""
        left, bottom, right, top = box
        cells = _cells(left, bottom, right, top)
        for cell in cells:
            for x0, y0, x1, y1 in self._boxes.get(cell, ()):
                if y0 < top and bottom < y1 and x0 < right and left < x1:
                    return False
            for line in self._leaders.get(cell, ()):
                if _enters(line, box):
                    return False
        if leader is not None:
            ax, ay, bx, by = leader
            passed = _cells(min(ax, bx), min(ay, by), max(ax, bx), max(ay, by))
            for cell in passed:
                if any(_enters(leader, other) for other in self._boxes.get(cell, ())):
                    return False
                if any(_cross(leader, other) for other in self._leaders.get(cell, ())):
                    return False
            for cell in passed:
                self._leaders[cell].append(leader)
        for cell in cells:
            self._boxes[cell].append(box)
        return True


def _cells(left: float, bottom: float, right: float, top: float) -> list[tuple[int, int]]:
    rows = range(int(bottom // _CELL), int(top // _CELL) + 1)
    return [(x, y) for x in range(int(left // _CELL), int(right // _CELL) + 1) for y in rows]


def _enters(line: Box, box: Box) -> bool:
    """Neither axis separates them, nor does the line's normal. All lengths are doubled."""
    (ax, ay, bx, by), (left, bottom, right, top) = line, box
    y, dy, height = ay + by - bottom - top, by - ay, top - bottom
    if abs(y) >= height + abs(dy):
        return False
    x, dx, width = ax + bx - left - right, bx - ax, right - left
    return abs(x) < width + abs(dx) and abs(x * dy - y * dx) < width * abs(dy) + height * abs(dx)


def _cross(one: Box, other: Box) -> bool:
    return _separates(one, other) and _separates(other, one)


def _separates(line: Box, ends: Box) -> bool:
    (ax, ay, bx, by), (px, py, qx, qy) = line, ends
    dx, dy = bx - ax, by - ay
    return (dx * (py - ay) - dy * (px - ax)) * (dx * (qy - ay) - dy * (qx - ax)) < 0
