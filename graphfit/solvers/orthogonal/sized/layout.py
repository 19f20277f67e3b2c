"""One part of a diagram in points."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from graphfit.geometry.plane_graphs.plane import Pair
from graphfit.models.diagrams.looks import Flow
from graphfit.models.run import Deadline
from graphfit.solvers.engines.flow import Integers
from graphfit.solvers.orthogonal.grid.coarse_grid import GridDrawing
from graphfit.solvers.orthogonal.grid.symmetries import flow_score
from graphfit.solvers.orthogonal.sized.bodies import LENGTH_WEIGHT, Anchor, Bodies
from graphfit.solvers.orthogonal.sized.compaction import compact_sized, spans
from graphfit.solvers.orthogonal.sized.lanes import Lanes
from graphfit.solvers.orthogonal.sized.plan import OUTER, BoxNeed, LabelNeed, Placed, Plan
from graphfit.solvers.orthogonal.sized.spacing import LABEL
from graphfit.solvers.orthogonal.sized.spots import central_spots, least_overlap_spots

# Passes of compaction, over one axis each. The first few gain the most, so they rank shapes.
_PASSES = 6
_ROUGH_PASSES = 3
# Each label's spots are compared with every body. Beyond this, labels go to the middle.
_MOST_COMPARISONS_FOR_SPOTS = 1_000_000
# In the cost of a layout, an edge counts as a strip this many points wide.
_LENGTH_COST = 12
# This share of the area is that of the page, of this width over height, that would hold the
# drawing. Without it, a long strip would often be the smallest.
_PAGE_WEIGHT, _PAGE_SHAPE = 0.15, 1.3
# A drawing in which all edges flow the right way may be this much larger than one without a flow.
_FLOW_WORTH = 0.6


class SizedLayout:
    """Compacted bodies. The lower left corner of their margins is the origin."""

    def __init__(self, bodies: Bodies, first_axis: int, passes: int, deadline: Deadline) -> None:
        self.bodies, self._axes = bodies, [bodies.axis(axis) for axis in (0, 1)]
        self._arrays = compact_sized(self._axes, bodies.start, first_axis, passes, deadline)
        self._values = [values.tolist() for values in self._arrays]

    @classmethod
    def of(
        cls,
        grid: GridDrawing,
        boxes: Sequence[BoxNeed],
        labels: Sequence[LabelNeed],
        first_axis: int,
        deadline: Deadline,
    ) -> "SizedLayout":
        """Labels go where a drawing without them has most room, and then get the rest of it."""
        lanes = Lanes(Plan(grid, boxes))
        comparisons = len(labels) * (len(boxes) + len(lanes.plan.segments))
        if 0 < comparisons <= _MOST_COMPARISONS_FOR_SPOTS and not deadline.expired:
            bare = cls(Bodies(lanes, [], []), first_axis, 2, deadline)
            spots = least_overlap_spots(lanes, labels, bare.rectangles)
        else:
            spots = central_spots(lanes, labels)
        return cls(Bodies(lanes, labels, spots), first_axis, _PASSES, deadline)

    @classmethod
    def rough(
        cls,
        grid: GridDrawing,
        boxes: Sequence[BoxNeed],
        labels: Sequence[LabelNeed],
        deadline: Deadline,
    ) -> "SizedLayout":
        """A quicker layout, by which to compare shapes."""
        lanes = Lanes(Plan(grid, boxes))
        return cls(Bodies(lanes, labels, central_spots(lanes, labels)), 0, _ROUGH_PASSES, deadline)

    @cached_property
    def rectangles(self) -> Integers:
        """For each body its low corner and its high corner, margins included."""
        sides = [spans(*pair) for pair in zip(self._axes, self._arrays, strict=True)]
        return np.array(sides).transpose(2, 1, 0)

    @cached_property
    def size(self) -> Pair:
        """The width and the height."""
        width, height = self.rectangles[:, 1].max(axis=0).tolist()
        return width, height

    def flow_score(self, flow: Flow | None) -> float:
        """How many more edges go with the flow than against it."""
        routes = self.bodies.plan.grid.routes
        arrows = ((self.centre(route[0]), self.centre(route[-1])) for route in routes)
        return flow_score(arrows, flow) if flow else 0

    def cost(self, flow: Flow | None) -> float:
        """Area and edge length, with a price on a poor flow and on a shape unlike a page."""
        width, height = self.size
        length = sum(
            int(axis.weights @ v) for axis, v in zip(self._axes, self._arrays, strict=True)
        )
        page = max(width / _PAGE_SHAPE, height) ** 2 * _PAGE_SHAPE
        area = (1 - _PAGE_WEIGHT) * width * height + _PAGE_WEIGHT * page
        room = area + _LENGTH_COST * length / LENGTH_WEIGHT
        flowing = max(0, self.flow_score(flow)) / max(1, len(self.bodies.plan.paths))
        return room / (1 + _FLOW_WORTH * flowing)

    def centre(self, box: int) -> Pair:
        """The middle of a box."""
        x, y = self.bodies.centres[box]
        return self._values[0][x], self._values[1][y]

    def placed(self, labels: Sequence[LabelNeed]) -> Placed:
        """Everything in points. ``labels`` are those that it was made for, and the outer ones."""
        plan, boxes = self.bodies.plan, []
        for box, (a, b) in enumerate(self.bodies.halves):
            x, y = self.centre(box)
            boxes.append(((x - a, y - b), (x + a, y + b)))
        centres = {}
        for index, (owner, role, (width, height)) in enumerate(labels):
            if role == OUTER:
                x, y = boxes[owner][1]
                centres[owner, role] = x + LABEL + width // 2, y + LABEL + height // 2
            else:
                centres[owner, role] = self._point(*self.bodies.label_centres[index])
        frames = [(ring[0], ring[2]) for ring in map(self.corners, plan.rings)]
        return Placed(boxes, list(map(self.corners, plan.paths)), frames, centres, self.size)

    def corners(self, path: range) -> list[Pair]:
        """The points of an edge or a frame."""
        bodies, points = self.bodies, []
        for number, end in [(path[0], 0), *((number, 1) for number in path)]:
            anchors = bodies.lines[number], bodies.ends[number][end]
            points.append(self._point(*anchors[:: -1 if bodies.plan.segments[number].axis else 1]))
        return points

    def _point(self, x: Anchor, y: Anchor) -> Pair:
        return self._values[0][x[0]] + x[1], self._values[1][y[0]] + y[1]
