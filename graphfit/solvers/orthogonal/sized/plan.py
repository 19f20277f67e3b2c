"""A grid drawing taken apart into boxes and segments, with the sizes that they must hold."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from graphfit.geometry.plane_graphs.plane import Pair
from graphfit.solvers.orthogonal.grid.coarse_grid import GridDrawing
from graphfit.solvers.orthogonal.sized import spacing

# The roles of a label: of an edge, of a frame, and outside a box.
MIDDLE, SOURCE, TARGET, TITLE, OUTER = range(5)
# Two opposite corners.
Rectangle: TypeAlias = tuple[Pair, Pair]


class BoxNeed(NamedTuple):
    """The least size, in even numbers, and the percentage of each side that edges may use.

    If ``tucks_loops``, a loop may leave off-centre, close to the corner that it goes round.
    ``margins`` are kept free around it in x and in y, and ``outer_label`` is the size of a text.
    """

    size: Pair
    is_square: bool = False
    usable: int = 100
    tucks_loops: bool = False
    margins: Pair = (spacing.BOX, spacing.BOX)
    outer_label: Pair | None = None

    def margin(self, axis: int, way: int) -> int:
        """On its low side (-1) or its high side (1). An outer label lies off the high corner."""
        if self.outer_label and way > 0:
            return max(self.margins[axis], self.outer_label[axis] + 2 * spacing.LABEL)
        return self.margins[axis]


class LabelNeed(NamedTuple):
    """A label of an edge or a box, or the title of a frame, by that one's number in the part."""

    owner: int
    role: int
    size: Pair


class Placed(NamedTuple):
    """A part in points, between the origin and ``size``. Labels are known by owner and role."""

    boxes: list[Rectangle]
    paths: list[list[Pair]]
    frames: list[Rectangle]
    labels: dict[Pair, Pair]
    size: Pair


class Segment(NamedTuple):
    """A straight piece of an edge or a frame. On axis 0 it is vertical, and has an x.

    Attributes
    ----------
    line, start, stop
        The grid line that it lies on, and the two across it between which it runs.
    lane
        How many lanes it lies above the middle of its line.
    boxes
        The box at its start and at its stop, or -1 for a bend.
    """

    axis: int
    line: int
    start: int
    stop: int
    lane: int = 0
    boxes: Pair = (-1, -1)

    @property
    def direction(self) -> int:
        """1 if it runs towards higher coordinates, and otherwise -1."""
        return 1 if self.stop > self.start else -1

    @property
    def channels(self) -> range:
        """The gaps between grid lines that it passes, in order. Gap ``i`` follows line ``i``."""
        back = self.direction < 0
        return range(self.start - back, self.stop - back, self.direction)


class Spot(NamedTuple):
    """Where a label starts out: beside a segment, above it (1) or below (-1), in one channel."""

    segment: int
    side: int
    channel: int


class Plan:
    """``paths`` lists the segments of each edge, and ``rings`` those of each frame.

    A ring runs counterclockwise from the top side.
    """

    def __init__(self, grid: GridDrawing, boxes: Sequence[BoxNeed]) -> None:
        self.grid, self.boxes, self.segments = grid, boxes, list[Segment]()
        self.paths = [self._add_edge(*edge) for edge in zip(grid.routes, grid.lanes, strict=True)]
        self.rings = [self._add_frame(grid.cells[a], grid.cells[b]) for a, b in grid.frames]

    def _add_edge(self, route: list[int], lanes: Pair) -> range:
        first, last = len(self.segments), len(route) - 2
        for place, (a, b) in enumerate(pairwise(route)):
            segment = _between(self.grid.cells[a], self.grid.cells[b])
            leftward = lanes[0] * (place == 0) - lanes[1] * (place == last)
            lane = leftward * segment.direction * (1 if segment.axis else -1)
            ends = a if place == 0 else -1, b if place == last else -1
            self.segments.append(Segment(*segment[:4], lane, ends))
        return range(first, len(self.segments))

    def _add_frame(self, a: Pair, b: Pair) -> range:
        (left, right), (bottom, top) = sorted((a[0], b[0])), sorted((a[1], b[1]))
        corners = (right, top), (left, top), (left, bottom), (right, bottom), (right, top)
        self.segments += [_between(*ends) for ends in pairwise(corners)]
        return range(len(self.segments) - 4, len(self.segments))


def _between(a: Pair, b: Pair) -> Segment:
    axis = int(a[1] == b[1])
    return Segment(axis, a[axis], a[1 - axis], b[1 - axis])
