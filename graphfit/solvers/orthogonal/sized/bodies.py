"""Boxes, segments and labels as rectangles with margins, whose sides hang on variables.

Boxes in line share a variable with the edges that leave them, so that sizes and lanes are rigid.

The start is valid because each grid line gets the room of the largest thing on it, and each label a
stretch of the channel between two lines to itself. A label keeps its distance from its segment, and
has one variable, by which it slides along it.
"""

from collections import Counter
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple, TypeAlias

import numpy as np

from graphfit.geometry.plane_graphs.plane import Pair, components
from graphfit.solvers.engines.flow import Integers
from graphfit.solvers.orthogonal.sized import spacing
from graphfit.solvers.orthogonal.sized.lanes import Lanes
from graphfit.solvers.orthogonal.sized.plan import SOURCE, TARGET, LabelNeed, Spot

# A variable, and a distance from it.
Anchor: TypeAlias = tuple[int, int]

# The weight of one point of an edge's length. Flows need integers, so this sets how finely the
# extent can be weighed against it.
LENGTH_WEIGHT = 4
_ORDER_IN_CHANNEL = {SOURCE: -1, TARGET: 1}


class SizedAxis(NamedTuple):
    """What compaction needs to know of one axis.

    Attributes
    ----------
    sides
        For each body, the anchors of its low side and of its high side, as one row.
    blocks
        The bodies that take up room on this axis: all but the segments that run along it.
    gaps
        Rows (low, high, gap) that always hold.
    lines
        The number of grid lines, which limits how long a chain of gaps can be.
    """

    weights: Integers
    sides: Integers
    blocks: Integers
    gaps: Integers
    lines: int


class Bodies:
    """The boxes come first, then the segments, then the labels. ``start`` is a valid drawing."""

    def __init__(self, lanes: Lanes, labels: Sequence[LabelNeed], spots: Sequence[Spot]) -> None:
        self.plan, self._labels, self._spots = lanes.plan, labels, spots
        self._offsets, self.halves = lanes.measure(labels, spots)
        self._start: tuple[list[int], list[int]] = [], []
        self._gaps: tuple[list[tuple[int, int, int]], ...] = [], []
        self._weights = Counter[int](), Counter[int]()
        lines, slots = self._initial_grid()
        self.centres = list(zip(*(self._add_boxes(a, lines[a]) for a in (0, 1)), strict=True))
        self.lines = [self._add_line(number, lines) for number in range(len(self._offsets))]
        self.ends = self._segment_ends()
        self._sides: list[list[tuple[int, ...]]] = [
            [
                (centre[a], -half[a] - box.margin(a, -1), centre[a], half[a] + box.margin(a, 1))
                for a in (0, 1)
            ]
            for centre, half, box in zip(self.centres, self.halves, self.plan.boxes, strict=True)
        ]
        self._sides += map(self._segment_sides, range(len(self.lines)))
        self.label_centres = [
            self._add_label(*label) for label in zip(labels, spots, slots, strict=True)
        ]
        self._keep_end_labels_in_order()
        self.start = [np.array(values, np.int64) for values in self._start]

    def axis(self, axis: int) -> SizedAxis:
        """The model of one axis."""
        weights = np.array([self._weights[axis][v] for v in range(len(self._start[axis]))])
        blocks = np.ones(len(self._sides), bool)
        blocks[len(self.centres) :][: len(self.lines)] = [
            segment.axis == axis for segment in self.plan.segments
        ]
        sides = np.array([both[axis] for both in self._sides], np.int64)
        gaps = np.array(self._gaps[axis], np.int64).reshape(-1, 3)
        return SizedAxis(weights, sides, np.flatnonzero(blocks), gaps, self.plan.grid.size[axis])

    def _initial_grid(self) -> tuple[list[list[int]], list[int]]:
        """Where each grid line and each label lies, if all get room along their whole line."""
        plan, grid = self.plan, self.plan.grid
        reach = [[spacing.LINE] * count for count in grid.size]
        for cell, half, box in zip(grid.cells, self.halves, plan.boxes, strict=False):
            for axis in (0, 1):
                own = half[axis] + box.margin(axis, 1)
                reach[axis][cell[axis]] = max(reach[axis][cell[axis]], own)

        def rank(index: int) -> int:
            direction = plan.segments[self._spots[index].segment].direction
            return _ORDER_IN_CHANNEL.get(self._labels[index].role, 0) * direction

        widths, used = [[0] * count for count in grid.size], Counter[tuple[int, int, int]]()
        slots = [0] * len(self._labels)
        for index in sorted(range(len(slots)), key=rank):
            size, (number, _, channel) = self._labels[index].size, self._spots[index]
            axis, line = plan.segments[number][:2]
            aside = abs(self._offsets[number]) + spacing.LABEL_TO_OWN_LINE + size[axis]
            reach[axis][line] = max(reach[axis][line], aside + spacing.LABEL)
            length = size[1 - axis] + 2 * spacing.LABEL
            slots[index] = used[axis, line, channel] + length // 2
            used[axis, line, channel] += length
            widths[1 - axis][channel] = max(widths[1 - axis][channel], used[axis, line, channel])

        lines = [_line_positions(*pair) for pair in zip(reach, widths, strict=True)]
        for index, (number, _, channel) in enumerate(self._spots):
            along = 1 - plan.segments[number].axis
            slots[index] += lines[along][channel] + reach[along][channel]
        return lines, slots

    def _variable(self, axis: int, value: int) -> int:
        self._start[axis].append(value)
        return len(self._start[axis]) - 1

    def _add_boxes(self, axis: int, lines: list[int]) -> list[int]:
        plan, variables = self.plan, [0] * len(self.halves)
        straight = [s.boxes for s in plan.segments if s.axis == axis and min(s.boxes) >= 0]
        for boxes in components(len(variables), straight):
            variable = self._variable(axis, lines[plan.grid.cells[boxes[0]][axis]])
            for box in boxes:
                variables[box] = variable
        return variables

    def _add_line(self, number: int, lines: list[list[int]]) -> Anchor:
        segment = self.plan.segments[number]
        if (box := max(segment.boxes)) >= 0:
            return self.centres[box][segment.axis], self._offsets[number]
        return self._variable(segment.axis, lines[segment.axis][segment.line]), 0

    def _segment_ends(self) -> list[tuple[Anchor, Anchor]]:
        """A segment ends at the side of a box, or at the line of its neighbour."""
        ends = []
        for path in (*self.plan.paths, *self.plan.rings):
            for place, number in enumerate(path):
                segment, pair = self.plan.segments[number], []
                along = 1 - segment.axis
                for box, step in zip(segment.boxes, (-1, 1), strict=True):
                    if box < 0:
                        pair.append(self.lines[path[(place + step) % len(path)]])
                    else:
                        outward = -step * segment.direction
                        pair.append((self.centres[box][along], outward * self.halves[box][along]))
                    self._weights[along][pair[-1][0]] += LENGTH_WEIGHT * step * segment.direction
                ends.append((pair[0], pair[1]))
        return ends

    def _segment_sides(self, number: int) -> list[tuple[int, ...]]:
        """The part within the margin of its own box is left to that box."""
        segment = self.plan.segments[number]
        low, high = self.ends[number][:: segment.direction]
        boxes = segment.boxes[:: segment.direction]
        before, after = (
            spacing.LINE if box < 0 else -self.plan.boxes[box].margin(1 - segment.axis, way)
            for box, way in zip(boxes, (1, -1), strict=True)
        )
        along = low[0], low[1] - before, high[0], high[1] + after
        across = _around(self.lines[number], spacing.LINE)
        return [along, across] if segment.axis else [across, along]

    def _add_label(self, label: LabelNeed, spot: Spot, slot: int) -> tuple[Anchor, Anchor]:
        segment, (line, offset) = self.plan.segments[spot.segment], self.lines[spot.segment]
        axis, along = segment.axis, 1 - segment.axis
        half = label.size[axis] // 2
        aside = line, offset + spot.side * (spacing.LABEL_TO_OWN_LINE + half)
        far = aside[1] + spot.side * (half + spacing.LABEL)
        near, far = sorted((offset + spot.side * spacing.LINE, far))
        variable = self._variable(along, slot)
        sides = [
            (line, near, line, far),
            _around((variable, 0), label.size[along] // 2 + spacing.LABEL),
        ]
        self._sides.append(sides[::-1] if axis else sides)

        low, high = self.ends[spot.segment][:: segment.direction]
        # Past a bend, the label could be as near to the edge that goes on in that line.
        self._gaps[along].append((low[0], variable, low[1] + label.size[along] // 2))
        self._gaps[along].append((variable, high[0], label.size[along] // 2 - high[1]))
        # An end label is pulled to its box twice as hard as an edge is shortened.
        if step := _ORDER_IN_CHANNEL.get(label.role, 0):
            box, pull = self.ends[spot.segment][step > 0][0], -step * segment.direction
            self._weights[along][variable] += 2 * LENGTH_WEIGHT * pull
            self._weights[along][box] -= 2 * LENGTH_WEIGHT * pull
        return ((variable, 0), aside) if axis else (aside, (variable, 0))

    def _keep_end_labels_in_order(self) -> None:
        """Labels on the two sides of one segment do not see each other."""
        sharing: dict[int, list[Pair]] = {}
        for index, (label, spot) in enumerate(zip(self._labels, self._spots, strict=True)):
            rank = _ORDER_IN_CHANNEL.get(label.role, 0) * self.plan.segments[spot.segment].direction
            sharing.setdefault(spot.segment, []).append((rank, index))
        for number, labels in sharing.items():
            along = 1 - self.plan.segments[number].axis
            for (_, a), (_, b) in pairwise(sorted(labels)):
                low, high = (self.label_centres[index][along][0] for index in (a, b))
                gap = (self._labels[a].size[along] + self._labels[b].size[along]) // 2
                self._gaps[along].append((low, high, gap))


def _line_positions(reach: list[int], widths: list[int]) -> list[int]:
    steps = (a + width + b for (a, b), width in zip(pairwise(reach), widths, strict=False))
    return list(accumulate(steps, initial=reach[0]))


def _around(anchor: Anchor, half: int) -> tuple[int, ...]:
    return anchor[0], anchor[1] - half, anchor[0], anchor[1] + half
