"""The door model in doubles: distances of vertices from sides, and of edges from door ends."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from math import frexp, hypot
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from graphfit.geometry.cells import Cell, Line, Spot, spot_of
from graphfit.geometry.contacts import Floats, Indices
from graphfit.models.formal.door_model import Pencil
from graphfit.solvers.fitting.door_model.linear_systems import solved

Flags: TypeAlias = NDArray[np.bool_]

# A vertex by a border looks worse than an edge by the end of a door.
_BORDER_WEIGHT = 3.0
# The bound on the second-order terms is far from tight, and all of it would make steps timid.
_CURVATURE_SHARE = 0.1
# Keeps the system regular where all rows of a vertex are nearly parallel.
_RIDGE = 1e-12
# Avoids dividing by zero, and is still a normal double when it is squared.
_SHORTEST = 1e-150
# A vertex that cannot make even this share of its move stays where it is.
_LEAST_SHARE = 1e-3


@dataclass(frozen=True)
class Clearances:
    """Rows of signed distances, which are all positive just in a solution of the model.

    The sides of the domains come first: ``lines`` has a unit normal and an offset for each. Then
    each of ``corners`` is a door end, which must be left of the edge from ``tail`` to ``head``.
    For a side, both of those are its vertex. Lengths are in units of ``scale``, a power of two.
    """

    scale: float
    tail: Indices
    head: Indices
    lines: Floats
    corners: Floats

    @classmethod
    def of(cls, domains: Mapping[int, Cell], pencils: Sequence[Pencil]) -> "Clearances":
        """The rows of these vertices and pencils, in their order. Vertices are numbered anew."""
        cells, number = domains.values(), {vertex: k for k, vertex in enumerate(domains)}
        extent = max(max(abs(x), abs(y)) / w for cell in cells for x, y, w in cell.corners)
        scale = 2.0 ** frexp(extent)[1]
        owners = [k for k, cell in enumerate(cells) for _ in cell.lines]
        lines = np.array([_unit(line) for cell in cells for line in cell.lines]).reshape(-1, 3)
        return cls(
            scale,
            np.array(owners + [number[p.u if p.end else p.v] for p in pencils], dtype=np.intp),
            np.array(owners + [number[p.v if p.end else p.u] for p in pencils], dtype=np.intp),
            lines / (1, 1, scale),
            np.array([pencil.corner for pencil in pencils]).reshape(-1, 2) / scale,
        )

    def points_of(self, spots: Iterable[Spot]) -> Floats:
        """Exact points, rounded and scaled."""
        points: Floats = np.array([(x / w, y / w) for x, y, w in spots]).reshape(-1, 2) / self.scale
        return points

    def spots_of(self, points: Floats) -> list[Spot]:
        """The inverse of ``points_of``."""
        return [spot_of((x, y)) for x, y in (points * self.scale).tolist()]

    @property
    def is_side(self) -> Flags:
        """Which rows are sides."""
        return np.arange(len(self.tail)) < len(self.lines)

    @property
    def weights(self) -> Floats:
        """How much each row counts."""
        return np.where(self.is_side, _BORDER_WEIGHT, 1.0)

    def only(self, rows: Flags) -> "Clearances":
        """Some of the rows."""
        sides, ends = rows[: len(self.lines)], rows[len(self.lines) :]
        return replace(
            self,
            tail=self.tail[rows],
            head=self.head[rows],
            lines=self.lines[sides],
            corners=self.corners[ends],
        )

    def rows_at(self, vertices: Flags) -> Flags:
        """The rows that depend on these vertices."""
        rows: Flags = vertices[self.tail] | vertices[self.head]
        return rows

    def vertices_of(self, rows: Flags, count: int) -> Flags:
        """Of so many vertices, those that these rows depend on."""
        vertices = np.zeros(count, dtype=bool)
        vertices[self.tail[rows]] = vertices[self.head[rows]] = True
        return vertices

    def at(self, points: Floats) -> Floats:
        """The value of each row."""
        (x, y), (a, b, c) = points.take(self.tail[: len(self.lines)], axis=0).T, self.lines.T
        (dx, dy), (px, py), length = self._edges(points)
        return np.concatenate([a * x + b * y + c, (dx * py - dy * px) / length])

    def newton_step(
        self, points: Floats, free: Flags, forces: Floats, stiffness: Floats, loads: Floats
    ) -> tuple[Floats, Floats]:
        """The move that balances a force and a spring on each row; and how it changes the rows.

        A door end's row is not linear. Its second-order term grows with its load, and a bound on
        that damps the move, so that a vertex beside a tight door end does not overshoot.
        """
        (dx, dy), (px, py), length = self._edges(points)
        sides, share = len(self.lines), (px * dx + py * dy) / length**2
        right = np.array([dy, -dx]) / length
        slopes = np.zeros((4, len(self.tail)))
        slopes[:2, :sides] = self.lines[:, :2].T
        slopes[:2, sides:], slopes[2:, sides:] = right * (1 - share), right * share
        bending = np.append(np.zeros(sides), _CURVATURE_SHARE * loads[sides:] / length)

        count, number = int(free.sum()), np.cumsum(free) - 1
        unknowns = [
            2 * number[end].clip(0) + axis for end in (self.tail, self.head) for axis in (0, 1)
        ]
        slopes *= np.repeat([free[self.tail], free[self.head]], 2, axis=0)
        pull, diagonal, twist = np.zeros((3, 2 * count))
        for k, end in enumerate((self.tail, self.tail, self.head, self.head)):
            springs = stiffness * slopes[k] * slopes[k] * (1 + _RIDGE) + bending * free[end]
            pull += np.bincount(unknowns[k], forces * slopes[k], 2 * count)
            diagonal += np.bincount(unknowns[k], springs, 2 * count)
            twist += np.bincount(unknowns[k], stiffness * slopes[k] * slopes[k ^ 1], 2 * count)
        own, ties = np.arange(2 * count), np.flatnonzero(free[self.tail] & free[self.head])
        ties = ties[ties >= sides]
        pairs = [(i, j) for i in (0, 1) for j in (2, 3)]
        first, second = (np.concatenate([unknowns[p[k]][ties] for p in pairs]) for k in (0, 1))
        entries = np.concatenate([(stiffness * slopes[i] * slopes[j])[ties] for i, j in pairs])
        solution = solved(
            np.concatenate([own, own, first, second]),
            np.concatenate([own, own ^ 1, second, first]),
            np.concatenate([diagonal, twist, entries, entries]),
            pull,
        )
        move = np.zeros_like(points)
        move[free] = solution.reshape(-1, 2)
        return move, (slopes * solution[np.array(unknowns)]).sum(axis=0)

    def advanced(self, points: Floats, move: Floats, floors: Floats) -> Floats:
        """The points after as much of each one's move as keeps all rows above their floors.

        Only the vertices of a row that falls too far go less far, so that one tight spot does not
        hold up a whole map. The rows must be above their floors at the start.
        """
        shares, rows = np.ones(len(points)), np.ones(len(floors), dtype=bool)
        while True:
            trial: Floats = points + shares[:, None] * move
            tested = self.only(rows)
            short = tested.vertices_of(~(tested.at(trial) > floors[rows]), len(points))
            short &= shares > 0
            if not short.any():
                return trial
            shares[short] *= np.where(shares[short] > _LEAST_SHARE, 0.5, 0)
            rows = self.rows_at(short)

    def _edges(self, points: Floats) -> tuple[Floats, Floats, Floats]:
        """From each door end's tail: the way to the head, that to the corner, and the length."""
        tail, head = (points.take(end[len(self.lines) :], axis=0) for end in (self.tail, self.head))
        along = (head - tail).T
        return (
            along,
            (self.corners - tail).T,
            np.maximum(np.sqrt(along[0] ** 2 + along[1] ** 2), _SHORTEST),
        )


def _unit(line: Line) -> tuple[float, float, float]:
    size = max(abs(line[0]), abs(line[1]))
    a, b, c = line[0] / size, line[1] / size, line[2] / size
    length = hypot(a, b)
    return a / length, b / length, c / length
