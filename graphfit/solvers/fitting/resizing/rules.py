"""What walls and vertices must keep to, as inequalities over one vector of coordinates.

The *coordinates* are those of the walls, and then x and y of each vertex. A *row* is a function of
them that must not be negative. The rows for gaps, rooms and areas are linear, so a step that keeps
them to first order keeps them. Those for doors are not: they hold an edge's crossing point between
its door's ends.
"""

from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.sparse import csr_array

from graphfit.geometry.areas import Area
from graphfit.geometry.contacts import Floats, Indices
from graphfit.models.problems.fitting import FitProblem
from graphfit.solvers.fitting.resizing.walls import KEPT, Walls

Flags = NDArray[np.bool_]

# A smaller share than this may be rounding.
_LEAST_SHARE = 1e-7
_MOST_TERMS = 7


class Rows(NamedTuple):
    """The value of each row, and its derivatives by the coordinates in its columns."""

    values: Floats
    columns: Indices
    slopes: Floats


class Layout:
    """Which coordinates belong to each vertex and edge. There is one vertex to a region."""

    def __init__(self, problem: FitProblem, walls: Walls) -> None:
        nodes, self.walls = problem.graph.nodes, walls
        self.count = len(walls.places) + 2 * len(nodes)
        self.points: Indices = np.arange(len(walls.places), self.count).reshape(-1, 2)
        self.sides: Indices = walls.of_region[[problem.region_of[node] for node in nodes]]
        self.ends: Indices = np.array(problem.graph.numbered_edges(), dtype=int).reshape(-1, 2)
        is_pinned = np.array([node in problem.pins for node in nodes])
        self.is_fixed: Flags = np.concatenate([walls.is_fixed, np.repeat(is_pinned, 2)])
        self.axes: Indices = np.concatenate([walls.axes, np.tile([0, 1], len(nodes))])
        self.margins: Floats = problem.margin * ~is_pinned
        self.fences = [
            (vertex, problem.fences[node])
            for vertex, node in enumerate(nodes)
            if node in problem.fences and node not in problem.pins
        ]
        self._pins = [(v, problem.pins[node]) for v, node in enumerate(nodes) if is_pinned[v]]
        self.doors: Indices = self._doors()

    def _doors(self) -> Indices:
        """For each edge: its ends across the door and along it, the wall, and the door's ends."""
        (u, v), places = self.ends.T, self.walls.places
        shared = self.sides[u] == self.sides[v][:, :, ::-1]
        across, end = np.divmod(shared.reshape(-1, 4).argmax(axis=1), 2)
        own, other = self.sides[u, 1 - across], self.sides[v, 1 - across]
        inner = np.where((places[own] > places[other]) == [True, False], own, other)
        points = (self.points[w, axis] for axis in (across, 1 - across) for w in (u, v))
        return np.column_stack([*points, self.sides[u, across, end], inner])

    def sizes(self, at: Floats) -> Floats:
        """How far each coordinate can sensibly move: the least side across which it does."""
        sizes, of_region = np.full(self.count, np.inf), self.walls.of_region
        np.minimum.at(sizes, of_region, np.repeat(np.diff(at[of_region]), 2, axis=2))
        sizes[self.points] = np.diff(at[self.sides])[..., 0]
        return sizes

    def leaves_room(self, at: Floats) -> bool:
        """Do these walls leave each pin inside its rectangle, and some of each area?"""
        boxes = at[self.sides].transpose(0, 2, 1).reshape(-1, 4)
        rooms = {v: shapely.box(*boxes[v]) for v, _ in (*self._pins, *self.fences)}
        return all(Area(rooms[v]).holds(pin) for v, pin in self._pins) and all(
            (rooms[v] & area.shape).area for v, area in self.fences
        )

    def door_shares(self, at: Floats) -> Floats:
        """For each edge and end of its door, the share of the door by which it is passed."""
        ua, va, ub, vb, wall, low, high = at[self.doors].T
        share = (ub - low + (wall - ua) / (va - ua) * (vb - ub)) / (high - low)
        return np.column_stack([share, 1 - share])

    def broken(self, at: Floats) -> Flags:
        """The edges that do not surely pass their doors."""
        broken: Flags = self.door_shares(at).min(axis=1) < _LEAST_SHARE
        return broken


class Rules:
    """The rows that keep all whole edges so, and perhaps mend one ``edge``.

    Each edge keeps ``clearance`` as a share of its door from the ends, and each vertex of its room
    from the walls; or as much as it had at the start. The rows for doors come first. Each row is in
    units of the rectangles that it is about.
    """

    def __init__(
        self, layout: Layout, start: Floats, clearance: float, edge: int | None = None
    ) -> None:
        self.layout, self._sizes = layout, layout.sizes(start)
        shares, self._edges = layout.door_shares(start), ~layout.broken(start)
        if edge is not None:
            shares[edge], self._edges[edge] = clearance, True
        self._door_shares = np.minimum(shares, clearance)[self._edges]
        self.door_edges: Indices = np.tile(np.flatnonzero(self._edges), 2)
        """The edge of each row for a door."""
        spans, depths = start[layout.sides], self._depths(start)[0][:, None, None]
        inside = np.abs(start[layout.points][..., None] - spans) - depths
        self._room_shares = np.clip(inside / (np.diff(spans) - 2 * depths), 0, clearance)
        self._fixed = _joined([self._gaps(), self._fences(start, clearance)])

    def are_kept(self, at: Floats) -> bool:
        """Does each edge pass its door, with at least half of the clearance that it should have?"""
        least = np.maximum(self._door_shares / 2, _LEAST_SHARE)
        is_passed = (self.layout.door_shares(at)[self._edges] >= least).all()
        return bool(is_passed and not len(self.layout.walls.crowded(at)))

    def door_values(self, at: Floats) -> Floats:
        """The values of the rows for doors."""
        return np.concatenate([rows.values for rows in self._doors(at)])

    def at(self, at: Floats) -> tuple[Floats, csr_array]:
        """The values of all rows, and their Jacobian."""
        constants, columns, slopes = self._fixed
        fixed = Rows(constants + (slopes * at[columns]).sum(axis=1), columns, slopes)
        rows = _joined([*self._doors(at), *self._rooms(at), fixed])
        starts = np.arange(len(rows.values) + 1) * _MOST_TERMS
        shape = len(rows.values), self.layout.count
        return rows.values, csr_array((rows.slopes.ravel(), rows.columns.ravel(), starts), shape)

    def _doors(self, at: Floats) -> list[Rows]:
        columns = self.layout.doors[self._edges]
        ua, va, ub, vb, wall, low, high = at[columns].T
        along, slope = (wall - ua) / (va - ua), (vb - ub) / (va - ua)
        crossing = np.column_stack([slope * (along - 1), -slope * along, 1 - along, along, slope])
        unit, rows = self._sizes[columns[:, 2:4]].min(axis=1), []
        for sign, share in ((1, self._door_shares[:, 0]), (-1, 1 - self._door_shares[:, 1])):
            values = ub - low + along * (vb - ub) - share * (high - low)
            slopes = np.column_stack([crossing, share - 1, -share])
            # Where a row holds, only its sign matters. Times the edge's extent, it is bilinear.
            slopes[:, :2] += (np.where(sign * values > 0, values, 0) / (va - ua))[:, None] * [-1, 1]
            rows.append(Rows(sign * values / unit, columns, sign * slopes / unit[:, None]))
        return rows

    def _depths(self, at: Floats) -> tuple[Floats, Indices]:
        """Each vertex's margin as a length, and the two walls that set it.

        If the other two come to be nearer, the margin is less than this says, which is safe.
        """
        sides = self.layout.sides
        nearer = sides[np.arange(len(sides)), np.diff(at[sides])[..., 0].argmin(axis=1)]
        return self.layout.margins / 2 * np.diff(at[nearer])[:, 0], nearer

    def _rooms(self, at: Floats) -> list[Rows]:
        layout, (depths, nearer), rows = self.layout, self._depths(at), []
        for axis, end in np.ndindex(2, 2):
            columns = np.column_stack([layout.points[:, axis], layout.sides[:, axis], nearer])
            point, low, high = at[columns[:, :3]].T
            share, unit = self._room_shares[:, axis, end], self._sizes[columns[:, 0]]
            sign, limit = (-1, 1 - share) if end else (1, share)
            values = sign * (point - low - limit * (high - low)) - (1 - 2 * share) * depths
            widening = (1 - 2 * share) * layout.margins / 2
            slopes = sign * np.column_stack([np.ones(len(share)), limit - 1, -limit])
            slopes = np.column_stack([slopes, widening, -widening])
            rows.append(Rows(values / unit, columns, slopes / unit[:, None]))
        return rows

    def _gaps(self) -> Rows:
        """With the values that they have where all coordinates are 0, as for ``_fences``."""
        walls = self.layout.walls
        lengths = np.diff(walls.places[walls.gaps])
        return Rows(np.full(len(lengths), -KEPT), walls.gaps, np.array([-1, 1]) / lengths)

    def _fences(self, start: Floats, clearance: float) -> Rows:
        rows = [Rows(np.zeros(0), np.zeros((0, 2), dtype=int), np.zeros((0, 2)))]
        for vertex, area in self.layout.fences:
            columns, first = self.layout.points[vertex], area.sides[:, 0]
            inward = (area.sides[:, 1] - first)[:, ::-1] * [-1, 1]
            unit = min(np.sqrt(area.shape.area), self._sizes[columns].min())
            inward /= np.hypot(*inward.T)[:, None] * unit
            kept = np.minimum(((start[columns] - first) * inward).sum(axis=1), clearance)
            constants = -(first * inward).sum(axis=1) - kept
            rows.append(Rows(constants, np.tile(columns, (len(first), 1)), inward))
        return _joined(rows)


def _joined(groups: list[Rows]) -> Rows:
    """All rows, padded to one length with terms that are 0."""
    values, first = np.concatenate([rows.values for rows in groups]), 0
    shape = len(values), _MOST_TERMS
    joined = Rows(values, np.zeros(shape, dtype=int), np.zeros(shape))
    for _, columns, slopes in groups:
        block = np.s_[first : (first := first + len(columns)), : columns.shape[1]]
        joined.columns[block], joined.slopes[block] = columns, slopes
    return joined
