"""The lines of a shape, with one for each side of a box and each edge that leaves off-centre.

The lines that belong to one column or row of boxes form a band, within which they take lanes.
Every other segment is a band by itself.
"""

from graphlib import TopologicalSorter
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from graphfit.geometry.plane_graphs.plane import Pair, components
from graphfit.solvers.engines.flow import Integers
from graphfit.solvers.orthogonal.embedding.planarisation import Planarisation
from graphfit.solvers.orthogonal.grid.compaction import (
    Corner,
    Separations,
    cut_into_rectangles,
)
from graphfit.solvers.orthogonal.shape.flow_network import Solution
from graphfit.solvers.orthogonal.shape.representation import LEFT, RIGHT, headings

# A band of boxes has three lines with consecutive numbers: their two sides and their middle.
_LOW, _MIDDLE, _HIGH = range(3)


class _Route(NamedTuple):
    """An edge's segments, as the axis and the number of each one's line."""

    source: int
    target: int
    lines: list[Pair]
    first_heading: int
    last_heading: int


def in_order(pairs: Integers) -> list[Pair]:
    """The pairs, each after all that end where it starts. Raises ``CycleError``."""
    sorter = TopologicalSorter[int]()
    for low, high in pairs.tolist():
        sorter.add(high, low)
    rank = {item: place for place, item in enumerate(sorter.static_order())}
    return sorted(((low, high) for low, high in pairs.tolist()), key=lambda pair: rank[pair[0]])


class Lines:
    """The lines of a shape. Those of axis 0 are vertical, and have an x."""

    def __init__(self, planarised: Planarisation, solution: Solution) -> None:
        self.planarised, plane = planarised, planarised.plane
        self.angle, rights = solution.angle.tolist(), solution.right_turns.tolist()
        self.lean = lean = (solution.leans_left - solution.leans_right).tolist()
        turn = [rights[dart ^ 1] - own for dart, own in enumerate(rights)]
        self.heading = headings(plane, self.angle, turn)
        self.turns = []
        for dart, total in enumerate(turn):
            free = total - lean[dart] + lean[dart ^ 1]
            turns = lean[dart], *[LEFT if free > 0 else RIGHT] * abs(free), -lean[dart ^ 1]
            self.turns.append([value for value in turns if value])
        self.band: tuple[list[int], list[int]] = [], []
        # For a line beside the middle: its band's first line, and 1 if it is above or -1 if below.
        self.side: tuple[dict[int, Pair], dict[int, Pair]] = {}, {}
        self.box = [[0, 0] for _ in range(planarised.real)]
        for axis in (0, 1):
            self._add_boxes(axis)
        self.along: dict[int, list[int]] = {}
        self.routes = [self._add_edge(chain) for chain in planarised.chains]

    def _add_boxes(self, axis: int) -> None:
        tail = self.planarised.plane.tail
        aligned = [
            (tail[chain[0]], tail[chain[-1] ^ 1])
            for chain in self.planarised.chains
            if self.heading[chain[0]] & 1 != axis and not any(self.turns[dart] for dart in chain)
        ]
        for band, vertices in enumerate(components(self.planarised.real, aligned)):
            first = len(self.band[axis])
            self.band[axis].extend([band] * 3)
            self.side[axis].update({first + _LOW: (first, -1), first + _HIGH: (first, 1)})
            for vertex in vertices:
                self.box[vertex][axis] = first

    def _add_edge(self, chain: list[int]) -> _Route:
        tail, back = self.planarised.plane.tail, [dart ^ 1 for dart in reversed(chain)]
        count, first = sum(len(self.turns[dart]) for dart in chain), self.heading[chain[0]]
        lines = [(first + 1 & 1, self._end_line(chain))]
        for place in range(1, count):
            band = self.band[first + place + 1 & 1]
            lines.append((first + place + 1 & 1, len(band)))
            band.append(max(band) + 1)
        if count:
            lines.append((first + count + 1 & 1, self._end_line(back)))
        passed = 0
        for dart in chain:
            own = lines[passed : passed + len(self.turns[dart]) + 1]
            self.along[dart] = [line for _, line in own]
            self.along[dart ^ 1] = self.along[dart][::-1]
            passed += len(own) - 1
        return _Route(tail[chain[0]], tail[back[0]], lines, first, self.heading[back[0]] ^ 2)

    def _end_line(self, darts: list[int]) -> int:
        """The line on which an edge leaves its box: the middle one, or a new one if it leans."""
        heading, lean = self.heading[darts[0]], sum(self.lean[dart] for dart in darts)
        axis = heading + 1 & 1
        box, band = self.box[self.planarised.plane.tail[darts[0]]][axis], self.band[axis]
        if not lean:
            return box + _MIDDLE
        self.side[axis][len(band)] = box, lean if heading in (0, 3) else -lean
        band.append(band[box])
        return len(band) - 1

    def _corners(self, face: list[int]) -> list[Corner]:
        """The walk round a face, along the sides of the boxes."""
        tail, turns, lines = self.planarised.plane.tail, list[int](), list[int]()
        for dart in face:
            turns.append(LEFT)
            if tail[dart] < self.planarised.real:
                for quarters in range(self.angle[dart], -1, -1):
                    outward = self.heading[dart] + quarters & 3
                    lines.append(
                        self.box[tail[dart]][outward & 1] + (_LOW if outward & 2 else _HIGH)
                    )
                    turns.append(RIGHT if quarters else LEFT)
            turns += self.turns[dart]
            lines += self.along[dart]
        corners, heading = [], self.heading[face[0]] - 1
        if tail[face[0]] < self.planarised.real:
            heading += self.angle[face[0]] - 1
        for place, turn in enumerate(turns):
            corners.append((turn, heading & 3, lines[place - 1], lines[place]))
            heading += turn
        return corners

    def separations(self) -> Separations:
        """What keeps every face from overlapping itself, and every edge within its box's side."""
        found: Separations = [], []
        for axis in (0, 1):
            for line, (box, side) in self.side[axis].items():
                for pair in pairwise(dict.fromkeys((box + _MIDDLE, line, box + _MIDDLE + side))):
                    found[axis].extend(pair[::side])

        def keep_length(start: Corner, end: Corner) -> None:
            pair = start[2], end[3]
            found[end[1] & 1].extend(pair[::-1] if end[1] & 2 else pair)

        for face in self.planarised.plane.faces:
            corners = self._corners(face)
            for place, corner in enumerate(corners):
                keep_length(corners[place - 1], corner)
            # Slivers go first. Cut lengthwise, they could be given another band to hold.
            while (start := self._sliver(corners)) is not None:
                a, b, c, *corners = corners[start:] + corners[:start]
                keep_length(a, b)
                keep_length(b, c)
                corners.append((LEFT, a[1], a[2], c[3]))
            cut_into_rectangles(corners, found)
        return found

    def _sliver(self, corners: list[Corner]) -> int | None:
        """Where three corners start that enclose a rectangle between two lines of one band."""
        for place in range(len(corners)):
            a, b, c = corners[place - 2], corners[place - 1], corners[place]
            if b[0] == LEFT and a[0] != c[0]:
                start, end = (a, b) if a[0] == LEFT else (b, c)
                band = self.band[end[1] & 1]
                if band[start[2]] == band[end[3]]:
                    return (place - 2) % len(corners)
        return None

    def lanes(self, axis: int, apart: Integers) -> Integers:
        """How far each line lies above the middle of its band. Raises ``CycleError``."""
        band, lanes = np.array(self.band[axis]), np.zeros(len(self.band[axis]), np.int64)
        pairs = in_order(apart[band[apart[:, 0]] == band[apart[:, 1]]])
        sides = {line: side for line, (_, side) in self.side[axis].items()}
        for low, high in pairs:
            if sides.get(high) == 1:
                lanes[high] = max(lanes[high], lanes[low] + 1)
        for low, high in reversed(pairs):
            if sides.get(low) == -1:
                lanes[low] = min(lanes[low], lanes[high] - 1)
        return lanes

    def bodies(self, axis: int) -> Integers:
        """The boxes and the segments that take up room, as ``Axis`` has them."""
        rows: list[tuple[int, ...]] = [
            (box[axis] + _LOW, box[axis] + _HIGH, box[1 - axis] + _LOW, box[1 - axis] + _HIGH, 0)
            for box in self.box
        ]
        for chain, route in zip(self.planarised.chains, self.routes, strict=True):
            first, last = route.first_heading, route.last_heading
            stops = [
                self.box[route.source][first & 1] + (_LOW if first & 2 else _HIGH),
                *(line for _, line in route.lines),
                self.box[route.target][last & 1] + (_HIGH if last & 2 else _LOW),
            ]
            heading = first
            for place, turn in enumerate([*(t for dart in chain for t in self.turns[dart]), 0]):
                if heading & 1 != axis:
                    ends = stops[place], stops[place + 2]
                    rows.append(
                        (*[stops[place + 1]] * 2, *(ends[::-1] if heading & 2 else ends), 0)
                    )
                heading = heading + turn & 3
        return np.array(rows)
