"""Mending tiny gaps and overlaps, so that neighbours share their borders exactly."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from graphfit.errors import InputError
from graphfit.geometry.areas import Area, Corner, Shape
from graphfit.geometry.predicates import place

_ROUNDING_UNITS = 16


class Overlap(NamedTuple):
    """Where two regions, given by number, overlap most, and how wide the overlap is there."""

    width: float
    first: int
    second: int
    spot: Corner


class Snapped(NamedTuple):
    """The mended areas, and by number how far the border of each changed one moved."""

    areas: list[Area]
    moves: dict[int, float]


def widest_overlap(areas: Sequence[Area]) -> Overlap | None:
    """The widest overlap of two areas, if there is any."""
    shapes = np.array([area.shape for area in areas], dtype=object)
    first, second = shapely.STRtree(shapes).query(shapes)
    first, second = first[first < second], second[first < second]
    overlapping = shapely.relate_pattern(shapes[first], shapes[second], "T********")
    overlaps = []
    for i, j in zip(first[overlapping].tolist(), second[overlapping].tolist(), strict=True):
        least = _rounding(shapes[i])
        overlaps.append(Overlap(least, i, j, areas[i].parts[0][0][0]))
        for piece in shapely.get_parts(shapes[i].intersection(shapes[j])):
            if piece.area > 0:
                width, spot = _thickness(piece)
                overlaps.append(Overlap(max(least, width), i, j, spot))
    return max(overlaps, default=None)


def snap_areas(names: Sequence[Hashable], areas: Sequence[Area], distance: float) -> Snapped:
    """Close the gaps and undo the overlaps that are at most ``distance`` wide.

    Raises
    ------
    InputError
        If an overlap is wider than that, or a region would vanish.
    """
    if shapely.geos_version < (3, 14, 0):
        raise InputError("snapping needs Shapely with GEOS 3.14 or later, as in Shapely's wheels")
    overlap = widest_overlap(areas)
    if overlap and overlap.width > distance:
        # Left alone, the cleaner would give an overlap of any size to one of the two.
        raise InputError(
            f"regions {names[overlap.first]!r} and {names[overlap.second]!r} overlap near "
            f"{place(overlap.spot)} by a width of {overlap.width:.3g}, which is more than the "
            f"snap distance {distance:g}"
        )
    try:
        cleaned = shapely.coverage_clean(
            [area.shape for area in areas], gap_width=distance, snapping_distance=distance
        )
    except shapely.errors.ShapelyError as error:
        raise InputError(f"snapping by {distance:g} failed ({error}); try a smaller one") from None
    snapped = Snapped([], {})
    for number, (area, shape) in enumerate(zip(areas, cleaned, strict=True)):
        if shape is None or shape.is_empty:
            raise InputError(
                f"snapping by {distance:g} would remove region {names[number]!r}; "
                "use a smaller distance"
            )
        mended = Area(shape)
        snapped.areas.append(mended)
        if _sides(area) != _sides(mended) and not shape.equals(area.shape):
            snapped.moves[number] = max(_farthest(area, mended), _farthest(mended, area))
    return snapped


def _rounding(shape: Shape) -> float:
    return float(_ROUNDING_UNITS * np.spacing(np.abs(shape.bounds).max()))


def _thickness(piece: Shape) -> tuple[float, Corner]:
    """The diameter of the largest circle inside a polygon, to within 1%, and a point there.

    Shapely's inscribed circle searches a grid, which on a sliver is either coarse or endless.
    """
    # No polygon is thinner than area over perimeter, twice; none is thicker than its circle.
    low, high = 2 * piece.area / piece.length, 2 * (piece.area / np.pi) ** 0.5
    core = piece
    while high > 1.01 * low > _rounding(piece):
        middle = min(2 * low, (low * high) ** 0.5)
        shrunk = piece.buffer(-middle / 2)
        if shrunk.is_empty:
            high = middle
        else:
            low, core = middle, shrunk
    spot = core.representative_point()
    return low, (spot.x, spot.y)


def _sides(area: Area) -> set[bytes]:
    return {side.tobytes() for side in area.sides}


def _farthest(area: Area, other: Area) -> float:
    """How far a corner of ``area`` can be from the border of ``other``."""
    tree = shapely.STRtree(shapely.linestrings(other.sides))
    _, distances = tree.query_nearest(shapely.points(area.sides[:, 0]), return_distance=True)
    return float(distances.max())
