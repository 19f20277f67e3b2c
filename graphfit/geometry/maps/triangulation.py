"""Cutting a polygon into triangles on its own corners."""

from collections import Counter
from contextlib import suppress
from typing import TypeAlias

import shapely

from graphfit.geometry.areas import Area, Corner, Part, sides_of
from graphfit.geometry.maps.trapezoids import Frame, Trapezoids
from graphfit.geometry.predicates import orientation

Triangle: TypeAlias = tuple[Corner, Corner, Corner]


def triangulate(area: Area, part: int) -> list[Triangle]:
    """Counter-clockwise triangles that tile one part exactly. They are fat if GEOS succeeds."""
    with suppress(shapely.errors.ShapelyError):
        found = shapely.constrained_delaunay_triangles(area.polygons[part])
        rings = shapely.get_coordinates(found).reshape(-1, 4, 2)[:, :3].tolist()
        triangles = [_turned_left(*map(tuple, ring)) for ring in rings]
        if _tile(triangles, area.parts[part]):
            return triangles
    return _by_sweep(area.parts[part])


def _turned_left(a: Corner, b: Corner, c: Corner) -> Triangle:
    return (a, b, c) if orientation(a, b, c) > 0 else (a, c, b)


def _tile(triangles: list[Triangle], part: Part) -> bool:
    """GEOS fails on some touching holes, and may return triangles without area.

    The test is exact. If all triangles turn left and their sides cancel but for the polygon's own,
    they cover each inner point once.
    """
    edges = Counter(side for triangle in triangles for side in sides_of(triangle))
    edges.update((b, a) for ring in part for a, b in sides_of(ring))
    paired = all(count == 1 == edges[b, a] for (a, b), count in edges.items())
    return paired and all(orientation(*triangle) > 0 for triangle in triangles)


def _by_sweep(part: Part) -> list[Triangle]:
    """The corners of the trapezoids on a side form a mountain, whose peaks are cut off in turn.

    A monotone mountain is a polygon of one base and one monotone chain. Each convex corner of the
    chain is an ear. Going through trapezoids follows Fournier and Montuno, "Triangulating Simple
    Polygons and Equivalent Problems".
    """
    corners = [corner for ring in part for corner in ring]
    sides, frame = [side for ring in part for side in sides_of(ring)], Frame(corners)
    corner_at = {frame.places[corner][0]: corner for corner in corners}
    along, triangles = Trapezoids(frame, sides, [], corners[0]).along, []
    for number, (start, end) in enumerate(sides):
        skyline = [corner_at[x] for x in (along[number][0].left, *(c.right for c in along[number]))]
        chain: list[Corner] = []
        for corner in skyline if skyline[-1] == end else skyline[::-1]:
            while len(chain) > 1 and orientation(chain[-2], chain[-1], corner) < 0:
                triangles.append((chain[-2], corner, chain.pop()))
            # A hole may touch the side, which then begins a new mountain.
            if orientation(start, end, corner) == 0:
                chain.clear()
            chain.append(corner)
    return triangles
