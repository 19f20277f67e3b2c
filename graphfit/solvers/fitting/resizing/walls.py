"""A map of rectangles as walls, each of which has one coordinate.

A *wall* is a maximal straight run of sides, also through a point where four rectangles meet. One
that is on the outline anywhere is fixed. As long as the walls that meet a wall keep their order
along it, the rectangles still fill the same outline, and have the same neighbours.
"""

from collections import defaultdict
from fractions import Fraction
from itertools import pairwise

import numpy as np
import shapely

from graphfit.geometry.contacts import Floats, Indices
from graphfit.geometry.maps.map import Map

KEPT = 0.501
"""Each gap between walls keeps this share: the half that the check demands, and some to spare."""


class Walls:
    """The walls of a map whose regions are all rectangles with sides along the axes.

    Attributes
    ----------
    of_region
        For each region, axis and end, the wall there.
    axes, places, lengths, is_fixed
        For each wall, the axis along which it moves, its coordinate, its length, and whether it
        is on the outline.
    gaps
        Pairs of walls that meet a third one after each other, the lower first.
    """

    def __init__(self, regions: Map) -> None:
        self.map = regions
        boxes = shapely.bounds([area.shape for area in regions.areas])
        spans = boxes.reshape(-1, 2, 2).transpose(0, 2, 1).tolist()
        runs = [(axis, run) for axis in (0, 1) for run in _runs(spans, axis)]
        self.of_region: Indices = np.zeros((len(regions), 2, 2), dtype=int)
        for wall, (axis, run) in enumerate(runs):
            for region, end in run:
                self.of_region[region, axis, end] = wall
        self.axes: Indices = np.array([axis for axis, _ in runs])
        self.places: Floats = np.zeros(len(runs))
        self.places[self.of_region] = spans
        places, lengths, fixed = self.places.tolist(), [], []
        gaps: set[tuple[int, int]] = set()
        for axis, run in runs:
            # The wall is inside the map if the sides before it cover just what those after it do.
            cover: dict[int, int] = defaultdict(int)
            for region, end in run:
                low, high = self.of_region[region, 1 - axis].tolist()
                cover[low] += 2 * end - 1
                cover[high] -= 2 * end - 1
            met = sorted(cover, key=places.__getitem__)
            gaps.update(pairwise(met))
            lengths.append(places[met[-1]] - places[met[0]])
            fixed.append(any(cover.values()))
        self.lengths, self.is_fixed = np.array(lengths), np.array(fixed)
        self.gaps: Indices = np.array(sorted(gaps))
        self.area = float(np.diff(self.places[self.of_region]).prod(axis=1).sum())

    def swept(self, at: Floats) -> Floats:
        """About how much area each wall has moved over. ``at`` begins with their places."""
        swept: Floats = self.lengths * np.abs(at[: len(self.places)] - self.places)
        return swept

    def crowded(self, at: Floats) -> Indices:
        """The walls at those gaps that have less than half of their length left."""
        is_short = 2 * np.diff(at[self.gaps]) < np.diff(self.places[self.gaps])
        return np.unique(self.gaps[is_short[:, 0]])

    def map_at(self, at: Floats) -> Map:
        """The map with its walls at these places. A region whose walls stay is the same object."""
        old, is_moved = self.map, self.swept(at)[self.of_region].sum(axis=(1, 2)) > 0
        boxes = shapely.box(*at[self.of_region].transpose(2, 1, 0).reshape(4, -1))
        shapes = [b if m else a for a, b, m in zip(old.areas, boxes, is_moved, strict=True)]
        new = Map(zip(old, shapes, strict=True), geographic=old.geographic, join_corners=False)
        new.provenance = old.provenance
        return new

    def moved_area(self, at: Floats) -> float:
        """The share of the area that is in another region with the walls at these places."""
        exactly = np.vectorize(Fraction, otypes=[object])
        old, new = (exactly(places[self.of_region]) for places in (self.places, at))
        kept = np.minimum(old, new)[..., 1] - np.maximum(old, new)[..., 0]
        whole = (old[..., 1] - old[..., 0]).prod(axis=1).sum()
        return float(1 - np.maximum(kept, 0).prod(axis=1).sum() / whole)


def _runs(spans: list[list[list[float]]], axis: int) -> list[list[tuple[int, int]]]:
    """The sides across an axis, as a region and an end, grouped where they touch on one line."""
    sides = sorted(
        (span[axis][end], span[1 - axis], region, end)
        for region, span in enumerate(spans)
        for end in (0, 1)
    )
    runs: list[list[tuple[int, int]]] = []
    line, reach = None, 0.0
    for place, (low, high), region, end in sides:
        if place != line or low > reach:
            runs.append([])
            line, reach = place, high
        runs[-1].append((region, end))
        reach = max(reach, high)
    return runs
