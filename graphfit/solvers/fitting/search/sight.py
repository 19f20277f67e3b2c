"""Which segments pass a door, for many pairs of points at once, in floating point.

This guides the search on regions of any shape. What it finds is checked exactly afterwards.
"""

from functools import cached_property

import numpy as np
import shapely
from numpy.typing import NDArray

from graphfit.geometry.areas import Shape
from graphfit.geometry.contacts import Floats, segment_array
from graphfit.geometry.maps.map import Map

_TURN = 2 * np.pi


class Passage:
    """Two neighbouring regions: the door between them, and the walls around both."""

    def __init__(self, regions: Map, first: int, second: int) -> None:
        self._pieces = regions.doors[first, second]
        self._areas = regions.areas[first], regions.areas[second]

    @cached_property
    def door(self) -> Floats:
        """The door's pieces, with the first region on their left."""
        return segment_array([(piece.start, piece.end) for piece in self._pieces])

    @cached_property
    def union(self) -> Shape:
        """The parts of the two regions that have the door, as one shape."""
        first, second = self._areas
        parts = [first.polygons[part] for part in sorted({p.left_part for p in self._pieces})]
        parts += [second.polygons[part] for part in sorted({p.right_part for p in self._pieces})]
        return shapely.union_all(parts)

    @cached_property
    def walls(self) -> Floats:
        """The sides of ``union``."""
        rings = map(shapely.get_coordinates, shapely.get_rings(shapely.get_parts(self.union)))
        return np.concatenate([np.stack([ring[:-1], ring[1:]], axis=1) for ring in rings])

    @cached_property
    def _obstacles(self) -> tuple[Floats, Floats]:
        # A segment passes if its weights sum to 1: one door piece and no wall.
        weights = np.concatenate([np.ones(len(self.door)), np.full(len(self.walls), 2.0)])
        return np.concatenate([self.door, self.walls]), weights

    def passes(self, sources: Floats, targets: Floats) -> NDArray[np.bool_]:
        """A matrix: does the segment from each source to each target cross just the door, once?"""
        if len(sources) > len(targets):
            return self.passes(targets, sources).T
        sides, weights = self._obstacles
        passing: NDArray[np.bool_] = crossing_weights(sources, targets, sides, weights) == 1
        return passing

    def clearances(self, source: Floats, targets: Floats) -> Floats:
        """How close the segment from one source to each target comes to a corner of the walls."""
        corners, along = self.walls[:, 0] - source, targets - source
        share = np.clip(along @ corners.T / (along**2).sum(axis=1, keepdims=True), 0, 1)
        dx, dy = corners[:, 0] - share * along[:, :1], corners[:, 1] - share * along[:, 1:]
        nearest: Floats = np.sqrt((dx * dx + dy * dy).min(axis=1))
        return nearest


def crossing_weights(sources: Floats, targets: Floats, sides: Floats, weights: Floats) -> Floats:
    """For each source and target, the total weight of the sides that their segment crosses.

    Seen from a source, a side covers a range of angles. Sorting the targets by angle finds those
    in each range, so the work follows the crossings and not the product of targets and sides.
    """
    count = len(targets)
    angles = _angles(sources, targets)
    order = np.argsort(angles, axis=1)
    angles = np.take_along_axis(angles, order, axis=1)
    # All sources share one sorted array, each with two full turns of its own.
    shift = 3 * _TURN * np.arange(len(sources))[:, None]
    keys = (np.concatenate([angles, angles + _TURN], axis=1) + shift).ravel()

    first, second = _angles(sources, sides[:, 0]), _angles(sources, sides[:, 1])
    low, high = np.minimum(first, second), np.maximum(first, second)
    wraps = high - low > np.pi
    low, high = np.where(wraps, high, low), np.where(wraps, low + _TURN, high)
    starts = np.searchsorted(keys, (low + shift).ravel())
    lengths = np.searchsorted(keys, (high + shift).ravel()) - starts

    source, side = np.divmod(np.repeat(np.arange(len(starts)), lengths), len(sides))
    slot = np.arange(len(side)) + np.repeat(starts - np.cumsum(lengths) + lengths, lengths)
    target = order[source, slot % count]
    origin = sides[side, 0]
    along, near, far = sides[side, 1] - origin, sources[source] - origin, targets[target] - origin
    beyond = np.sign(along[:, 0] * near[:, 1] - along[:, 1] * near[:, 0]) != np.sign(
        along[:, 0] * far[:, 1] - along[:, 1] * far[:, 0]
    )
    totals = np.bincount(source * count + target, weights[side] * beyond, len(sources) * count)
    return totals.astype(np.float64).reshape(len(sources), count)


def _angles(sources: Floats, points: Floats) -> Floats:
    angles: Floats = np.arctan2(points[:, 1] - sources[:, 1:], points[:, 0] - sources[:, :1])
    return angles
