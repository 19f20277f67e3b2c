"""Maps across 180 degrees of longitude: making them whole, and cutting them there again.

Files cross that meridian in two ways: a region is cut into halves at 180 and -180, or a side jumps
from one end of the map to the other. Jumps are undone first. Then the map is opened at its widest
empty band of longitudes, and the polygons beyond that move by 360 degrees.
"""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
import shapely

from graphfit.geometry.areas import Shape
from graphfit.geometry.contacts import Floats
from graphfit.geometry.maps.geographic import has_irregular_borders
from graphfit.geometry.maps.linework import (
    Pair,
    Shapes,
    polygonal,
    polygons_in,
    shape_array,
)
from graphfit.geometry.predicates import Point

# Published maps miss the meridian by rounding.
_ON_MERIDIAN = 1e-7
# A map is turned only if that makes it this many degrees narrower.
_LEAST_GAIN = 30
# In a map that may not be in degrees at all, only a region of nearly full width can have a jump.
_JUMP_IF_UNSURE = 300
# A valid region with a long side is taken the short way if that is this narrow, like an island.
_ISLAND_WIDTH = 60


class Unwrapped(NamedTuple):
    """The regions, and how many of them were changed.

    If they were made whole, longitudes run from ``west``. A map around the whole globe has no
    such place, and is only cut at 180 degrees.
    """

    shapes: Shapes
    changed: int
    west: float | None


def unwrapped(shapes: Sequence[Shape], geographic: bool | None) -> Unwrapped | None:
    """The map in one piece, if it lies across 180 degrees.

    The shapes need not be valid, but must be within the range of longitude and latitude.
    """
    given = shape_array(shapes)
    is_sure = bool(geographic) or has_irregular_borders(given)
    whole = _without_jumps(given, is_sure)
    jumped = np.flatnonzero([a is not b for a, b in zip(given, whole, strict=True)])
    if not is_sure and not len(jumped):
        return None
    west = _west(whole, must=bool(len(jumped)))
    if west is None:
        whole[jumped] = shape_array([wrapped(_valid(shape)) for shape in whole[jumped]])
    else:
        x0, _, x1, _ = shapely.bounds(whole).T
        beyond = (x0 <= max(west, _ON_MERIDIAN - 180)) | (x1 >= min(west + 360, 180 - _ON_MERIDIAN))
        whole[beyond] = shape_array([turned(shape, west) for shape in whole[beyond]])
    changed = sum(a is not b for a, b in zip(given, whole, strict=True))
    return Unwrapped(whole, changed, west) if changed else None


def turned_point(point: Point, west: float) -> Point:
    """The point moved between ``west`` and 360 degrees east of it. A fraction stays exact."""
    x, y = point
    return x - 360 * int((x - west) // 360), y


def turned(shape: Shape, west: float) -> Shape:
    """The shape with each polygon moved between ``west`` and 360 degrees east of it."""
    parts = polygons_in(shape)
    bounds = shapely.bounds(parts)
    turns = np.floor(((bounds[:, 0] + bounds[:, 2]) / 2 - west) / 360)
    if not turns.any() and np.abs(np.abs(bounds[:, [0, 2]]) - 180).min() > _ON_MERIDIAN:
        return shape
    moved = [
        shapely.transform(part, partial(_moved, degrees=-360 * turn))
        for part, turn in zip(parts, turns, strict=True)
    ]
    whole = polygonal(shape_array(moved))
    if not whole.is_valid and shapely.is_valid(moved).all():
        return polygonal(shapely.union_all(moved))
    return shape if shapely.equals_exact(whole, polygonal(parts)) else whole


def wrapped(shape: Shape) -> Shape:
    """A valid shape or a line, with longitudes from -180 to 180; it is cut where it crosses."""
    x0, y0, x1, y1 = shape.bounds
    if x0 >= -180 and x1 <= 180:
        return shape
    if x0 >= 180 or x1 <= -180:
        return shapely.transform(shape, partial(_moved, degrees=-360 if x0 >= 180 else 360))
    pieces = []
    for turn in (-360, 0, 360):
        inside = shape & shapely.box(turn - 180, y0 - 1, turn + 180, y1 + 1)
        pieces += list(shapely.get_parts(shapely.transform(inside, partial(_moved, degrees=-turn))))
    if shapely.get_dimensions(shape) == 2:
        return polygonal(shape_array(pieces))
    return shapely.MultiLineString([piece for piece in pieces if piece.length > 0])


def borders_along_meridian(shapes: Sequence[Shape]) -> list[Pair]:
    """The pairs of different regions that meet at 180 degrees from its two sides."""
    array, rims = shape_array(shapes), []
    bounds = shapely.bounds(array)
    for sign, reach in ((1, bounds[:, 2]), (-1, -bounds[:, 0])):
        stretches = []
        for number in np.flatnonzero(np.abs(reach - 180) <= _ON_MERIDIAN).tolist():
            for ring in shapely.get_exterior_ring(polygons_in(array[number])):
                x, y = shapely.get_coordinates(ring).T
                on = np.abs(x - sign * 180) <= _ON_MERIDIAN
                stretches += [
                    (number, *sorted(y[k : k + 2])) for k in np.flatnonzero(on[1:] & on[:-1])
                ]
        rims.append(stretches)
    return sorted(
        {
            (min(i, j), max(i, j))
            for i, low, high in rims[0]
            for j, bottom, top in rims[1]
            if i != j and min(high, top) - max(low, bottom) > _ON_MERIDIAN
        }
    )


def _moved(corners: Floats, degrees: float) -> Floats:
    x = corners[:, 0]
    x = np.where(np.abs(np.abs(x) - 180) <= _ON_MERIDIAN, np.copysign(180, x), x)
    return np.stack([x + degrees, corners[:, 1]], axis=1)


def _valid(shape: Shape) -> Shape:
    from graphfit.geometry.maps.mending.rings import valid_shape

    return shape if shape.is_valid else valid_shape(shape)


def _without_jumps(given: Shapes, is_sure: bool) -> Shapes:
    """The shapes with each side that jumps across the map taken the short way round."""
    whole, tree = given.copy(), shapely.STRtree(given)
    bounds = shapely.bounds(given)
    for number in np.flatnonzero(
        bounds[:, 2] - bounds[:, 0] > (180 if is_sure else _JUMP_IF_UNSURE)
    ).tolist():
        parts = list(polygons_in(given[number]))
        short = [_short_way(part) for part in parts]
        if all(a is b for a, b in zip(parts, short, strict=True)):
            continue
        shape = polygonal(shape_array(short))
        if _valid(shape).is_empty:
            continue
        # A long side may be meant. Then the shape is valid, and has room among the others.
        literal = _valid(given[number])
        others = [_valid(given[other]) for other in tree.query(literal) if other != number]
        covered = shapely.area(shapely.intersection(literal, others)) if others else np.zeros(0)
        is_faulty = not given[number].is_valid or (4 * covered > shapely.area(others)).any()
        widest = max(
            a.bounds[2] - a.bounds[0] for a, b in zip(short, parts, strict=True) if a is not b
        )
        if is_faulty or (is_sure and (widest < _ISLAND_WIDTH or has_irregular_borders([shape]))):
            whole[number] = shape
    return whole


def _short_way(polygon: Shape) -> Shape:
    rings: list[Floats] = []
    jumps = False
    for ring in shapely.get_rings(polygon):
        corners = shapely.get_coordinates(ring)
        turns = np.cumsum(np.append(0, -np.round(np.diff(corners[:, 0]) / 360)))
        jumps |= bool(turns.any())
        if turns[-1]:
            return polygon if rings or polygon.is_valid else _around_pole(corners, turns)
        corners[:, 0] += 360 * turns
        if rings:
            corners[:, 0] += 360 * np.round((rings[0][:, 0].mean() - corners[0, 0]) / 360)
        rings.append(corners)
    short = shapely.Polygon(rings[0], rings[1:]) if jumps else polygon
    # A band around the globe has no short way.
    return short if np.ptp(rings[0][:, 0]) > _ON_MERIDIAN else polygon


def _around_pole(corners: Floats, turns: Floats) -> Shape:
    """The cap inside a ring that goes once around the globe."""
    x, y = corners[:, 0] + 360 * turns, corners[:, 1]
    pole = np.copysign(90, y.mean())
    cap = shapely.Polygon([*zip(x, y, strict=True), (x[-1], pole), (x[0], pole)])
    return polygonal(shapely.union_all(polygons_in(wrapped(_valid(cap)))))


def _west(shapes: Shapes, *, must: bool) -> float | None:
    """Where longitudes are to start: in the widest empty band, if that is not the one at 180."""
    bounds = shapely.bounds(polygons_in(shapes))
    starts = (bounds[:, 0] + 180) % 360 - 180
    order = np.argsort(starts)
    starts, ends = starts[order], (starts + bounds[:, 2] - bounds[:, 0])[order]
    reached = np.maximum(np.maximum.accumulate(ends), ends.max() - 360)
    bands = np.append(starts[1:], starts[0] + 360) - reached
    widest = int(bands.argmax())
    at_meridian = bands[-1] if ends.max() <= 180 + _ON_MERIDIAN else 0
    if bands[widest] < at_meridian + _LEAST_GAIN and not (must and bands[widest] > 1):
        return None
    # With this much open sea at 180 degrees, the map does not lie across it.
    if at_meridian > (90 if bands[widest] > 180 else _LEAST_GAIN):
        return None
    # The side with less land moves.
    seam = round(float(reached[widest] + bands[widest] / 2 + 180) % 360 - 180, 1)
    middles = ((bounds[:, 0] + bounds[:, 2]) / 2 + 180) % 360 - 180
    areas = shapely.area(polygons_in(shapes))
    return seam if areas[middles > seam].sum() >= areas[middles < seam].sum() else seam - 360
