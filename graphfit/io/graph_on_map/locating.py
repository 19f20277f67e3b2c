"""The region that holds a point or lies just beside it, and a point strictly inside it."""

import math
from collections.abc import Container, Hashable, Mapping

import numpy as np
import shapely

from graphfit.geometry.areas import LARGEST_COORDINATE, Area
from graphfit.geometry.maps.map import Map
from graphfit.io.graph_on_map.coordinates import Spot

# Shares of a region's size, which is the square root of its area. A simplified coast leaves ports
# and small islands this far out; with more, places abroad would be pulled into the map.
_JUST_OUTSIDE = 0.15
# How far inside a point is put. The first barely shows, and the others serve thin regions.
_STEPS_INSIDE = (2e-3, 1e-4, 1e-6, 1e-9)
# Only this many steps around the nearest point are searched, since shrinking a whole coast is slow.
_STEPS_SEARCHED = 30
# A sunflower's spiral, which turns by the golden angle, spaces any number of points evenly.
_GOLDEN_ANGLE, _MOST_TURNS = 2.4, 10_000


class Locator:
    """Finds regions for points."""

    def __init__(self, regions: Map) -> None:
        self._shapes = np.array([area.shape for area in regions.areas], dtype=object)
        sizes = shapely.area(self._shapes) ** 0.5
        self._reach = _JUST_OUTSIDE * np.maximum(sizes, np.median(sizes))

    def regions_of(self, points: Mapping[Hashable, Spot]) -> dict[Hashable, int]:
        """The region of each point that is not far outside. On a border, the first counts."""
        nodes = [n for n, p in points.items() if max(map(abs, p)) <= LARGEST_COORDINATE]
        dots = shapely.points(np.reshape([points[node] for node in nodes], (-1, 2)))
        numbers, rows = shapely.STRtree(dots).query(self._shapes, "intersects")
        found = dict(zip(rows[::-1].tolist(), numbers[::-1].tolist(), strict=True))
        tree = shapely.STRtree(self._shapes)
        for row, node in enumerate(nodes):
            if row not in found:
                nearest = int(tree.query_nearest(dots[row]).min())
                found |= {row: nearest} if self.is_beside(nearest, points[node]) else {}
        return {node: found[row] for row, node in enumerate(nodes) if row in found}

    def is_beside(self, region: int, point: Spot) -> bool:
        """Is a point in a region, or no more than just outside it?"""
        return bool(
            shapely.dwithin(self._shapes[region], shapely.Point(point), self._reach[region])
        )


def just_inside(area: Area, point: Spot, taken: Container[Spot]) -> Spot | None:
    """A point strictly inside that is near this one and not taken, if doubles have one."""
    dot = shapely.Point(point)
    part = min(area.polygons, key=dot.distance)
    for share in _STEPS_INSIDE:
        step = share * part.area**0.5
        near = part & dot.buffer(part.distance(dot) + _STEPS_SEARCHED * step)
        if (core := near.buffer(-step)).is_empty:
            continue
        x, y = shapely.shortest_line(core, dot).coords[0]
        for turn in range(_MOST_TURNS):
            radius, angle = step * turn**0.5, _GOLDEN_ANGLE * turn
            spot = x + radius * math.cos(angle), y + radius * math.sin(angle)
            if spot not in taken and area.holds(spot):
                return spot
    return None
