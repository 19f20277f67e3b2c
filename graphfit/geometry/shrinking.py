"""What is left of a polygon at some depth from its border."""

import numpy as np
import shapely

from graphfit.geometry.areas import Area, Shape

# The largest circle is found to within this share of its radius.
_CIRCLE_TOLERANCE = 1e-3
# Shares of the depth that are added, and half of which simplifying may take back. That keeps proofs
# and files small. The second is for a ragged border, and the last for a depth that leaves little.
_SLACKS = (0.025, 0.05, 0.002)


def is_rectangle(polygon: Shape) -> bool:
    """Is this a rectangle whose sides are parallel to the axes?"""
    return bool(polygon.equals(polygon.envelope))


def largest_circle(polygon: Shape) -> tuple[Shape, float]:
    """The centre of the largest circle inside, and its radius, which is never too small."""
    if is_rectangle(polygon):
        x0, y0, x1, y1 = polygon.bounds
        return polygon.centroid, min(x1 - x0, y1 - y0) / 2
    # The radius is at least about the area over the perimeter. The second term bounds the work on
    # a long strip, whose whole middle line must be searched.
    tolerance = _CIRCLE_TOLERANCE * max(polygon.area / polygon.length, polygon.length / 1000)
    spoke = shapely.maximum_inscribed_circle(polygon, tolerance)
    return shapely.get_point(spoke, 0), spoke.length + tolerance


def shrunk(polygon: Shape, depth: float, centre: Shape) -> Shape:
    """The points more than ``depth`` inside, but for some up to 8% deeper. It may be empty.

    ``centre`` is a deep point. A convex polygon stays exactly convex.
    """
    if is_rectangle(polygon):
        x0, y0, x1, y1 = np.add(polygon.bounds, (depth, depth, -depth, -depth))
        return shapely.box(x0, y0, x1, y1) if x0 < x1 and y0 < y1 else shapely.Polygon()
    border, is_convex = polygon.boundary, Area(polygon).is_convex
    # GEOS rounds arcs and drops small dents, so each outcome is measured.
    for slack in (1e-9,) * is_convex + _SLACKS:
        inner = polygon.buffer(-depth * (1 + slack)).simplify(depth * slack / 2)
        inner = inner.convex_hull if is_convex else inner
        if inner.area and inner.is_valid and border.distance(inner) >= depth:
            return inner
    spare = border.distance(centre) - depth
    return centre.buffer(spare, quad_segs=1)
