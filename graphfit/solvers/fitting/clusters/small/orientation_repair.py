"""Continuous repair: moving all vertices at once until the triples that matter turn as wished.

Each such triple costs the reciprocal of a smoothed positive part of its area. The smoothing is
taken away step by step, so that the cost becomes a barrier on one side and a steep slope on the
other, and Newton's method follows the minimum.
"""

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from graphfit.geometry.areas import sides_of
from graphfit.geometry.contacts import Floats, Indices
from graphfit.models.formal.orientation_model import OrientationModel, Signs, door_triples
from graphfit.models.run import Deadline
from graphfit.solvers.fitting.clusters.core.sketch import Flags

# In areas of the unit square. Each is less than half the last, yet near enough for a few steps to
# follow the minimum. A smoothing is left once a step saves less than the least gain.
_SMOOTHINGS = np.geomspace(3e-2, 1e-9, 22)
_STEPS_EACH = 5
_STEP_LENGTHS = 2.0 ** np.arange(1, -12, -1)
_LEAST_GAIN = 1e-3
# A triple with no more area than this at the end is taken to resist.
_TIGHT = 1e-7


class Untangler:
    """Works in the box around the rooms, stretched to a unit square, which changes no turn."""

    def __init__(self, model: OrientationModel) -> None:
        places = [place or (0, 0) for place in model.places]
        always = [triple for passage in model.passages for triple in door_triples(*passage)]
        for vertex, room in model.rooms.items():
            corners = range(len(places), len(places) + len(room.corners))
            always += [(a, b, vertex) for a, b in sides_of(corners)]
            places += room.outline()
        points = np.array(places, dtype=float)
        fixed = np.delete(points, model.free, axis=0)
        self._origin, self._size = fixed.min(axis=0), np.ptp(fixed, axis=0) if model.free else 1
        self._points, self._free = (points - self._origin) / self._size, model.free
        self._always = np.array(always, dtype=np.intp)
        self._vertices = points[: len(model.nodes)]
        linked = sorted({end for edge in model.edges for end in edge}.intersection(model.free))
        self._unknowns = np.array([2 * v + axis for v in linked for axis in (0, 1)], dtype=np.intp)
        # Two edges are apart if one has both ends of the other on its left, in either direction.
        self._partings = np.array(
            [
                [
                    [(p, q, end) for end in other]
                    for line, other in ((first, second), (second, first))
                    for p, q in (line, line[::-1])
                ]
                for first, second in combinations(model.edges, 2)
                if set(first).isdisjoint(second)
            ],
            dtype=np.intp,
        ).reshape(-1, 4, 2, 3)

    def untangled(
        self, start: Sequence[Floats], signs: Signs, deadline: Deadline
    ) -> tuple[Floats, Indices]:
        """Positions from a start for the free vertices, and the model's triples that resist."""
        if not len(self._unknowns):
            return self._placed(start), np.zeros((0, 3), dtype=np.intp)
        points = self._points.copy()
        points[self._free] = (start - self._origin) / self._size
        allowed = np.asarray((signs[tuple(np.moveaxis(self._partings, -1, 0))] > 0).all(axis=2))
        for smoothing in _SMOOTHINGS:
            deadline.check()
            triples = self._triples(points, allowed)
            for _ in range(_STEPS_EACH):
                points, gain = self._stepped(points, triples, smoothing)
                if gain < _LEAST_GAIN:
                    break
            triples = self._triples(points, allowed)
            areas = _areas(points, triples)
            if areas.min() > 0:
                break
        tight = triples[(areas <= _TIGHT) & (triples.max(axis=1) < len(signs))]
        return self._placed(points[self._free] * self._size + self._origin), tight

    def _placed(self, free: Sequence[Floats] | Floats) -> Floats:
        vertices = self._vertices.copy()
        vertices[self._free] = np.reshape(free, (-1, 2))
        return vertices

    def _triples(self, points: Floats, allowed: Flags) -> Indices:
        """Doors, rooms, and for each two edges the allowed parting that is nearest to holding."""
        margins = np.where(allowed, _areas(points, self._partings).min(axis=2), -np.inf)
        chosen = self._partings[np.arange(len(margins)), margins.argmax(axis=1)]
        triples = np.concatenate([self._always, chosen[allowed.any(axis=1)].reshape(-1, 3)])
        turned = (triples.argmin(axis=1)[:, None] + np.arange(3)) % 3
        triples = np.take_along_axis(triples, turned, axis=1)
        _, first = np.unique(triples @ len(points) ** np.arange(3), return_index=True)
        unique: Indices = triples[first]
        return unique

    def _stepped(self, points: Floats, triples: Indices, smoothing: float) -> tuple[Floats, float]:
        """The points after a step of Newton's method, and the share of the cost that it saved."""
        areas, rows = _areas(points, triples), np.arange(len(triples))[:, None]
        root, costs = np.hypot(areas, smoothing), _costs(areas, smoothing)
        slopes, bends = -costs / root, costs * (root + areas) / root**3
        following, preceding = np.roll(triples, -1, axis=1), np.roll(triples, 1, axis=1)
        opposite = points[following] - points[preceding]
        jacobian = np.zeros((len(triples), points.size))
        jacobian[rows, 2 * triples] = opposite[..., 1]
        jacobian[rows, 2 * triples + 1] = -opposite[..., 0]
        jacobian = jacobian[:, self._unknowns]
        mixed = np.zeros((points.size, points.size))
        np.add.at(mixed, (2 * triples, 2 * following + 1), slopes[:, None])
        np.add.at(mixed, (2 * triples, 2 * preceding + 1), -slopes[:, None])
        mixed = mixed[np.ix_(self._unknowns, self._unknowns)]
        values, axes = np.linalg.eigh(jacobian.T @ (bends[:, None] * jacobian) + mixed + mixed.T)
        # The cost is not convex. With all eigenvalues made positive, the step still leads downhill.
        values = np.abs(values) + 1e-14 * np.abs(values).max(initial=0)
        step = np.zeros(points.size)
        step[self._unknowns] = -axes @ (slopes @ jacobian @ axes / values)
        trials = points + _STEP_LENGTHS[:, None, None] * step.reshape(-1, 2)
        totals = _costs(_areas(trials, triples), smoothing).sum(axis=1)
        gain = float(1 - totals.min() / costs.sum())
        return (trials[totals.argmin()], gain) if gain > 0 else (points, 0.0)


def _areas(points: Floats, triples: Indices) -> Floats:
    x, y = points[..., 0], points[..., 1]
    a, b, c = triples[..., 0], triples[..., 1], triples[..., 2]
    ax, ay = x[..., a], y[..., a]
    areas: Floats = (x[..., b] - ax) * (y[..., c] - ay) - (y[..., b] - ay) * (x[..., c] - ax)
    return areas


def _costs(areas: Floats, smoothing: float) -> Floats:
    """``1 / (area + hypot(area, smoothing))``, without cancellation."""
    larger = np.hypot(areas, smoothing) + np.abs(areas)
    costs: Floats = np.where(areas > 0, 1 / larger, larger / smoothing**2)
    return costs
