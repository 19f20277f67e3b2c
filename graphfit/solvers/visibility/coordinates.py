"""Coordinates for a shape without bends, in which every vertex is a box of any size.

A face is walked along the sides of the boxes, so that it is a rectilinear polygon, and
``grid.compaction`` applies as it is. Further gaps keep each edge within the sides of its boxes, and
in order there.
"""

import numpy as np

from graphfit.geometry.plane_graphs.plane import PlaneGraph, components
from graphfit.models.run import Deadline
from graphfit.solvers.engines.flow import Integers
from graphfit.solvers.orthogonal.grid.compaction import (
    Axis,
    Corner,
    Separations,
    compact,
    cut_into_rectangles,
    first_drawing,
)
from graphfit.solvers.orthogonal.shape.representation import LEFT, RIGHT
from graphfit.solvers.visibility.plans import Plan


class BoxShape:
    """The variables of a shape: one for each side of a box, and one for the line of each edge.

    A ``flat`` box is one cell high, so it shares one variable with its horizontal edges.
    """

    def __init__(
        self, plane: PlaneGraph, angle: list[int], heading: list[int], *, flat: bool
    ) -> None:
        self.plane, self.angle, self.heading, self.flat = plane, angle, heading, flat
        self.tail, self.direction = np.array(plane.tail), np.array(heading)
        vertices, self.upright = np.arange(plane.size), self.direction[::2] & 1 == 1
        # The variables of each box in the order of a plan: left, bottom, right, top.
        self.sides = np.column_stack((vertices, vertices, *(vertices + plane.size,) * 2))
        ranks = np.where(self.upright, np.cumsum(self.upright), np.cumsum(~self.upright))
        self.line = 2 * plane.size + ranks - 1
        if flat:
            level = self.tail.reshape(-1, 2)[~self.upright]
            row = [0] * plane.size
            for number, members in enumerate(components(plane.size, level.tolist())):
                for vertex in members:
                    row[vertex] = number
            self.sides[:, 1] = self.sides[:, 3] = row
            self.line[~self.upright] = self.sides[level[:, 0], 1]
        self.axes = self._axis(0), self._axis(1)

    def plan(
        self, deadline: Deadline, *, passes: int, by_flow: bool, start: Plan | None = None
    ) -> Plan:
        """Compact the shape, from a drawing of it if there is one."""
        if start is None:
            values = first_drawing(self.axes, self._separations())
        else:
            values = [np.zeros_like(axis.weights) for axis in self.axes]
            for axis, across in enumerate((self.upright, ~self.upright)):
                values[axis][self.sides[:, axis::2]] = start.boxes[:, axis::2]
                values[axis][self.line[across]] = start.line[across]
        x, y = compact(self.axes, values, deadline, passes=passes, by_flow=by_flow)
        boxes = np.column_stack([(x, y)[side & 1][self.sides[:, side]] for side in range(4)])
        line = np.zeros_like(self.line)
        line[self.upright], line[~self.upright] = (
            x[self.line[self.upright]],
            y[self.line[~self.upright]],
        )
        return Plan(boxes, self.tail.reshape(-1, 2), self.direction[::2], line)

    def _axis(self, axis: int) -> Axis:
        tail, direction, line = self.tail, self.direction, np.repeat(self.line, 2)
        low, start, high, end = (self.sides[:, side ^ axis] for side in range(4))
        along = np.flatnonzero(direction == axis)
        near, far = high[tail[along]], low[tail[along ^ 1]]
        size = int(max(high.max(), line[direction & 1 != axis].max(initial=0))) + 1
        weights = np.bincount(far, minlength=size) - np.bincount(near, minlength=size)
        gaps, bodies = [_table(near, far, 1)], [_table(low, high, start, end, 0)]
        if not (self.flat and axis == 1):
            # A box costs more than the edges that it could shorten by growing.
            price = 1 + np.maximum(weights[low], -weights[high])
            weights[low] -= price
            weights[high] += price
            ports = np.flatnonzero(direction & 1 != axis)
            shared = ports[np.array(self.angle)[ports] == 0]
            first, second = line[shared], line[np.array(self.plane.after)[shared]]
            rising = np.isin(direction[shared], (0, 3))
            gaps += [
                _table(low, high, 0),
                _table(low[tail[ports]], line[ports], 0),
                _table(line[ports], high[tail[ports]], 0),
                _table(np.where(rising, first, second), np.where(rising, second, first), 1),
            ]
        across = np.flatnonzero(direction == 1 - axis)
        bodies.append(
            _table(line[across], line[across], end[tail[across]], start[tail[across ^ 1]], 1)
        )
        return Axis(weights, np.concatenate(gaps), np.concatenate(bodies))

    def _separations(self) -> Separations:
        """A face runs along an edge, clockwise around a box, and on along the next edge."""
        sides, line, tail = self.sides.tolist(), self.line.tolist(), self.plane.tail
        separations: Separations = [], []
        for face in self.plane.faces:
            corners: list[Corner] = []
            arriving = face[-1]
            for leaving in face:
                box, heading = sides[tail[leaving]], self.heading[arriving]
                around = [(LEFT, heading, line[arriving >> 1], box[heading])]
                for _ in range(self.angle[leaving]):
                    around.append((RIGHT, heading + 1 & 3, box[heading], box[heading - 1]))
                    heading = heading - 1 & 3
                around.append((LEFT, heading + 1 & 3, box[heading], line[leaving >> 1]))
                if self.flat:  # A horizontal edge runs straight on into its box.
                    first = 0 if self.heading[arriving] & 1 else 2
                    around = around[first : None if self.heading[leaving] & 1 else -2]
                corners += around
                arriving = leaving
            cut_into_rectangles(corners, separations)
        return separations


def compacted(plan: Plan, deadline: Deadline) -> Plan:
    """The plan with the same shape after two passes of compaction on each axis.

    Flows would take twenty times as long as longest paths, to shorten edges as annealing does.
    """
    shape = BoxShape(*_shape_of(plan), flat=False)
    return shape.plan(deadline, passes=4, by_flow=False, start=plan)


def embedding_of(plan: Plan) -> PlaneGraph:
    """The embedding of a connected plan. Only the walk around its outer face turns by -4."""
    plane, angle, _ = _shape_of(plan)
    outside = min(plane.faces, key=lambda face: sum(2 - angle[dart] for dart in face))
    return PlaneGraph.from_rotations(plane.rotations, outside[0])


def _shape_of(plan: Plan) -> tuple[PlaneGraph, list[int], list[int]]:
    """The order of the darts around each box, the angle after each dart, and its heading."""
    tail, heading = plan.ends.ravel(), np.column_stack((plan.heading, plan.heading ^ 2)).ravel()
    line = np.repeat(plan.line, 2) * np.where(np.isin(heading, (1, 2)), -1, 1)
    around = np.lexsort((line, heading, tail))
    ends = np.searchsorted(tail[around], np.arange(1, len(plan.boxes)))
    plane = PlaneGraph.from_rotations([darts.tolist() for darts in np.split(around, ends)])
    place, after = np.argsort(around), np.array(plane.after)
    angle = heading[after] - heading + 4 * (place[after] <= place)
    return plane, angle.tolist(), heading.tolist()


def _table(*columns: Integers | int) -> Integers:
    return np.column_stack(np.broadcast_arrays(*columns))
