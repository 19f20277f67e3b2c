"""Making single regions valid."""

import numpy as np
import shapely

from graphfit.geometry.areas import Shape
from graphfit.geometry.maps.linework import Shapes, polygonal, shape_array

# The placeholder for a region without area, as a share of its length and of its surroundings' size:
# enough to hold a vertex, and too little to cut a neighbour in two.
_RADIUS_PER_LENGTH = 0.25
_RADIUS_PER_SIZE = 0.05


def valid_shape(shape: Shape) -> Shape:
    """What the rings enclose. Spikes go, both lobes of a bow-tie stay, and parts that meet merge.

    It is empty if they enclose nothing.
    """
    parts = [part if part.is_valid else _valid_part(part) for part in shapely.get_parts(shape)]
    whole = polygonal(shape_array(parts))
    return whole if whole.is_valid else polygonal(shapely.union_all(parts))


def _valid_part(polygon: Shape) -> Shape:
    """Rings count by position, as their order cannot be trusted: one inside another is a hole."""
    rings = shapely.get_rings(polygon)
    filled = shapely.polygons(rings[shapely.get_num_coordinates(rings) > 3])
    distinct = {
        shapely.normalize(shape).wkb: shape for shape in map(_inside, filled) if shape.area > 0
    }
    filled = shape_array(sorted(distinct.values(), key=lambda shape: -shape.area))
    depth = np.zeros(len(filled), dtype=int)
    for inner, outer in sorted(shapely.STRtree(filled).query(filled).T.tolist()):
        if outer < inner and 2 * (filled[inner] & filled[outer]).area > filled[inner].area:
            depth[inner] = max(depth[inner], depth[outer] + 1)
    shape = shapely.Polygon()
    for level in np.unique(depth).tolist():
        layer = shapely.union_all(filled[depth == level])
        shape = polygonal(shape - layer if level % 2 else shape | layer)
    return shape


def _inside(ring: Shape) -> Shape:
    try:
        inside = shapely.make_valid(ring, method="structure", keep_collapsed=False)
    except shapely.errors.GEOSException:
        inside = None
    return polygonal(inside if shapely.is_valid(inside) else shapely.make_valid(ring))


def placeholder_for(collapsed: Shape, others: Shapes) -> Shape:
    """A small diamond for a region that has collapsed to lines or points, in their middle."""
    rings = shapely.get_rings(shapely.get_parts(collapsed))
    corners = shapely.get_coordinates(rings[shapely.length(rings).argmax()])
    middle = shapely.shortest_line(
        shapely.linestrings(corners), shapely.points((corners.min(0) + corners.max(0)) / 2)
    ).coords[0]
    radius = _RADIUS_PER_LENGTH * float(np.hypot(*np.ptp(corners, axis=0))) or np.inf
    tree, centre = shapely.STRtree(others), shapely.Point(middle)
    radius = min(radius, _RADIUS_PER_SIZE * others[tree.nearest(centre)].area ** 0.5)
    beneath = shapely.area(others[tree.query(centre, "dwithin", distance=radius)])
    radius = min(radius, _RADIUS_PER_SIZE * beneath.min(initial=np.inf) ** 0.5)
    # Far above rounding, or the overlays that follow would lose it.
    radius = max(radius, 2**20 * np.spacing(np.abs(corners).max()))
    return shapely.Polygon(middle + radius * np.array([(1, 0), (0, 1), (-1, 0), (0, -1)]))
