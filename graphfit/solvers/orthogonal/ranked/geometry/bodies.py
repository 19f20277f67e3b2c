"""Rectangles whose x is settled, and whose top and bottom hang on variables."""

from collections import Counter

import numpy as np

from graphfit.geometry.plane_graphs.plane import Pair
from graphfit.models.run import Deadline
from graphfit.solvers.orthogonal.sized.bodies import LENGTH_WEIGHT, Anchor, SizedAxis
from graphfit.solvers.orthogonal.sized.compaction import compact_axis


class Stacking:
    """A loose drawing that is built from the top down, for compaction to draw together."""

    def __init__(self) -> None:
        self._start: list[int] = []
        self._floor = 0
        self._sides: list[tuple[int, int, int, int]] = []
        self._spans: list[Pair] = []
        self._gaps: list[tuple[int, int, int]] = []
        self._weights = Counter[int]()

    def below(self, room: int) -> int:
        """A new variable, with this much ``room`` both above it and below it to itself."""
        self._start.append(self._floor + room)
        self._floor += 2 * room
        return len(self._start) - 1

    def add(self, span: Pair, anchor: Anchor, half: int) -> None:
        """A body around an anchor. Its ``span`` in x and its ``half`` height include margins."""
        self._spans.append(span)
        self._sides.append((anchor[0], anchor[1] - half, anchor[0], anchor[1] + half))

    def keep(self, upper: Anchor, lower: Anchor, gap: int) -> None:
        """A gap that holds whether or not the two see each other."""
        self._gaps.append((upper[0], lower[0], gap + upper[1] - lower[1]))

    def keep_between(self, anchor: Anchor, one: Anchor, other: Anchor, gap: int) -> None:
        """If an anchor starts out between two others, it stays there, this far from both."""
        upper, lower = sorted((one, other), key=lambda end: self._start[end[0]])
        if self._start[upper[0]] < self._start[anchor[0]] < self._start[lower[0]]:
            self.keep(upper, anchor, gap)
            self.keep(anchor, lower, gap)

    def pull(self, one: int, other: int, strength: int = 1) -> None:
        """Draw two variables together, as the ends of so many edges are."""
        upper, lower = sorted((one, other), key=self._start.__getitem__)
        self._weights[upper] -= strength * LENGTH_WEIGHT
        self._weights[lower] += strength * LENGTH_WEIGHT

    def compacted(self, depth: int, deadline: Deadline) -> list[int]:
        """The value of each variable. ``depth`` is about the longest chain of gaps."""
        weights = np.array([self._weights[variable] for variable in range(len(self._start))])
        gaps = np.array(self._gaps, np.int64).reshape(-1, 3)
        sides, spans = np.array(self._sides, np.int64), np.array(self._spans, np.int64)
        axis = SizedAxis(weights, sides, np.arange(len(sides)), gaps, depth)
        start = np.array(self._start, np.int64)
        values: list[int] = compact_axis(axis, start, (spans[:, 0], spans[:, 1]), deadline).tolist()
        return values
