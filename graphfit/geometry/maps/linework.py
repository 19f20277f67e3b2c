"""The sides of many regions as arrays, and the regions that overlap."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
import shapely
from numpy.typing import NDArray

from graphfit.geometry.areas import Shape
from graphfit.geometry.contacts import Floats, Indices, twins

Shapes: TypeAlias = NDArray[Any]
"""An array of Shapely geometries."""
Flags: TypeAlias = NDArray[np.bool_]
Pair: TypeAlias = tuple[int, int]

# Units in the last place: how far a corner can be off after a few operations, and how wide a piece
# can be that an overlay makes of such corners, where lines cross at flat angles.
_ROUNDING_UNITS = 16
_NOISE_UNITS = 1024


class Linework:
    """Every side of some valid polygons, directed so that the inside is on its left.

    Attributes
    ----------
    sides
        An array of shape (n, 2, 2), in ring order.
    ring, part, owner
        For each side, the number of its ring, of its polygon and of its region.
    """

    def __init__(self, shapes: Sequence[Shape] | Shapes) -> None:
        self.shapes = shape_array(shapes)
        oriented = shapely.orient_polygons(self.shapes)
        self.parts, self.owner_of_part = shapely.get_parts(oriented, return_index=True)
        rings, self.part_of_ring = shapely.get_rings(self.parts, return_index=True)
        corners, ring = shapely.get_coordinates(rings, return_index=True)
        starts = np.flatnonzero((ring[1:] == ring[:-1]) & (corners[1:] != corners[:-1]).any(axis=1))
        self.sides: Floats = np.stack([corners[starts], corners[starts + 1]], axis=1)
        self.ring: Indices = ring[starts]
        self.part: Indices = self.part_of_ring[self.ring]
        self.owner: Indices = self.owner_of_part[self.part]

    @cached_property
    def twin(self) -> Indices:
        """For each side, the neighbour's side with the same ends, or -1."""
        return twins(self.sides)

    @cached_property
    def open(self) -> Indices:
        """The sides that no neighbour has too; in a clean map of a country, only its outline."""
        return np.flatnonzero(self.twin < 0)

    @cached_property
    def lengths(self) -> Floats:
        """The length of each side."""
        lengths: Floats = np.hypot(*(self.sides[:, 1] - self.sides[:, 0]).T)
        return lengths

    @cached_property
    def sizes(self) -> Floats:
        """For each side, the square root of the area of its polygon."""
        sizes: Floats = np.sqrt(shapely.area(self.parts))[self.part]
        return sizes

    @cached_property
    def rounding(self) -> float:
        """The distance that the rounding of doubles can account for."""
        return float(_ROUNDING_UNITS * np.spacing(np.abs(self.sides).max()))

    def runs(self, chosen: Indices) -> tuple[Shapes, Indices]:
        """Some sides, in ascending order, joined into lines; and the region of each line."""
        if not len(chosen):
            return shape_array([]), chosen
        goes_on = (np.diff(chosen) == 1) & (np.diff(self.ring[chosen]) == 0)
        line = np.cumsum(np.append(0, ~goes_on))
        lasts = np.flatnonzero(np.append(~goes_on, True))
        corners = np.insert(self.sides[chosen, 0], lasts + 1, self.sides[chosen[lasts], 1], axis=0)
        lines = shapely.linestrings(corners, indices=np.insert(line, lasts + 1, line[lasts]))
        return lines, self.owner[chosen[lasts]]


def shape_array(shapes: Sequence[Shape] | Shapes) -> Shapes:
    """A new array of these geometries."""
    array = np.empty(len(shapes), dtype=object)
    array[:] = shapes
    return array


def as_complex(points: Floats) -> NDArray[np.complex128]:
    """Points as single numbers, which can be sorted and looked up."""
    return np.ascontiguousarray(points).view(np.complex128)[..., 0]


def holders(shapes: Shapes, points: Floats) -> tuple[Indices, Indices]:
    """The pairs of a point and a shape that it lies in or on, by number."""
    # Asked this way round, each shape is indexed once, and not walked for every point.
    shape, point = shapely.STRtree(shapely.points(points)).query(shapes, "intersects")
    return point, shape


def overlapping_pairs(shapes: Sequence[Shape] | Shapes) -> list[Pair]:
    """The pairs of valid polygons whose insides meet, in ascending order."""
    shapes = shape_array(shapes)
    first, second = _overlapping_boxes(shapes)
    overlapping = shapely.relate_pattern(shapes[first], shapes[second], "T********")
    return sorted(zip(first[overlapping].tolist(), second[overlapping].tolist(), strict=True))


def _overlapping_boxes(shapes: Shapes) -> tuple[Indices, Indices]:
    first, second = shapely.STRtree(shapes).query(shapes)
    boxes = shapely.bounds(shapes)
    low = np.maximum(boxes[first, :2], boxes[second, :2])
    high = np.minimum(boxes[first, 2:], boxes[second, 2:])
    kept = (first < second) & (low < high).all(axis=1)
    return first[kept], second[kept]


def any_overlap(work: Linework) -> bool:
    """Do the insides of two regions meet?"""
    if not len(_overlapping_boxes(work.shapes)[0]):
        return False
    # With most sides open, looking only at those saves nothing.
    if 2 * len(work.open) > len(work.sides):
        return bool(overlapping_pairs(work.shapes))
    # The number of regions over a point changes only at open sides. So if it is ever two, an open
    # side runs through another region or along its border, and only those need to be compared.
    lines, owner = work.runs(work.open)
    region, line = shapely.STRtree(lines).query(work.shapes, "intersects")
    region, line = region[region != owner[line]], line[region != owner[line]]
    matrices = shapely.relate(lines[line], work.shapes[region]).tolist()
    suspect = np.array([matrix[0] != "F" or matrix[1] == "1" for matrix in matrices], dtype=bool)
    first, second = np.unique(np.sort([owner[line[suspect]], region[suspect]], axis=0), axis=1)
    return bool(shapely.relate_pattern(work.shapes[first], work.shapes[second], "T********").any())


def mean_width(shapes: Shapes) -> Floats:
    """The width of a strip with the area and the perimeter of each shape."""
    widths: Floats = 2 * shapely.area(shapes) / np.maximum(shapely.length(shapes), 1e-300)
    return widths


def noise_width(shapes: Shapes) -> Floats:
    """For each shape, the width up to which it is an artefact of arithmetic."""
    widths: Floats = _NOISE_UNITS * np.spacing(np.nan_to_num(np.abs(shapely.bounds(shapes))).max(1))
    return widths


def polygons_in(shape: Shape | Shapes) -> Shapes:
    """The polygons in the outcome of an overlay, which may hold lines and points too."""
    parts: Shapes = shapely.get_parts(shapely.get_parts(shape))
    is_polygon = shapely.get_type_id(parts) == shapely.GeometryType.POLYGON
    polygons: Shapes = parts[is_polygon & ~shapely.is_empty(parts)]
    return polygons


def polygonal(shape: Shape | Shapes) -> Shape:
    """The polygons of ``polygons_in`` as one geometry, which may be empty."""
    parts = polygons_in(shape)
    return parts[0] if len(parts) == 1 else shapely.MultiPolygon(list(parts))
