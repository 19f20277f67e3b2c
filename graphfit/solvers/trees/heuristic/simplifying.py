"""A polygon inside a given one, without the details that would only slow the annealer down."""

import heapq
from itertools import count

import shapely

from graphfit.geometry.areas import Shape
from graphfit.geometry.contacts import Floats

# So few corners do not slow the annealer down.
_FEW_CORNERS = 60
# Corners count for more the more their zigzag lengthens the border.
_MOST_CORNERS_TO_SHRINK = 12_000
# The number of convex hulls that stand in for such a border. More follow it more closely.
_RUNS = 600


def simplified(shape: Shape, spacing: float) -> Shape:
    """The polygon without what is small beside the ``spacing`` of nodes, or else as it is."""
    if shapely.get_num_coordinates(shape) <= _FEW_CORNERS:
        return shape
    # Far less than the margin that nodes keep from the border anyway.
    tolerance = 0.04 * spacing
    base = shape
    rough = shape.boundary.simplify(tolerance / 4, preserve_topology=False)
    smooth = shape.boundary.simplify(spacing, preserve_topology=False)
    jaggedness = min(rough.length / smooth.length, 10) if smooth.length else 1
    if shapely.get_num_coordinates(rough) * jaggedness > _MOST_CORNERS_TO_SHRINK:
        base = _without_hulls(shape, tolerance / 4)
    # A passage that closes would cut off a room, which shows in the area lost.
    for _ in range(4):
        shrunk = base.simplify(tolerance / 4).buffer(-tolerance, join_style="mitre", mitre_limit=2)
        inner = _largest(shrunk.simplify(0.7 * tolerance))
        allowed = min(1.2 * tolerance * inner.length + 0.01 * base.area, 0.15 * base.area)
        if base.area - inner.area < allowed and inner.is_valid and shape.contains_properly(inner):
            return inner
        tolerance /= 3
    return base


def _without_hulls(shape: Shape, margin: float) -> Shape:
    """The polygon less the convex hulls of runs of its corners.

    Shrinking a jagged border directly takes time that grows with the square of its corners.
    """
    tickets = count()

    def entry(run: Floats) -> tuple[float, int, Floats, Shape]:
        hull = shapely.linestrings(run).convex_hull
        return -hull.area if len(run) > 2 else 1.0, next(tickets), run, hull

    rings = shapely.get_rings(shape)
    runs = sorted(entry(shapely.get_coordinates(ring)) for ring in rings)
    while len(runs) < _RUNS + len(rings) and runs[0][0] < 0:
        run = heapq.heappop(runs)[2]
        for half in (run[: len(run) // 2 + 1], run[len(run) // 2 :]):
            heapq.heappush(runs, entry(half))
    hulls = shapely.buffer([run[3] for run in runs], margin, quad_segs=1)
    # The hulls cover the border, so each hole in their union is wholly inside or wholly outside.
    gaps = shapely.get_parts(shapely.box(*shape.bounds).difference(shapely.union_all(hulls)))
    inner = _largest(
        shapely.multipolygons(gaps[shapely.contains(shape, shapely.point_on_surface(gaps))])
    )
    return inner if inner.area > shape.area / 2 else shape


def _largest(shape: Shape) -> Shape:
    return max(shapely.get_parts(shape), key=lambda part: part.area, default=shapely.Polygon())
