"""Measuring overlaps, and settling the large ones."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import shapely

from graphfit.geometry.areas import Shape
from graphfit.geometry.maps.linework import (
    Pair,
    Shapes,
    overlapping_pairs,
    polygonal,
    polygons_in,
)

# An overlap of more than this share of the smaller region is no error of drawing, but a doubt about
# who owns the land, which only the user can settle.
LARGE_SHARE = 0.25
# A region that keeps less of its area than this has as good as vanished.
_LEAST_SHARE = 0.02


class Overlap(NamedTuple):
    """What two regions, given by number, both cover, and what share of the smaller that is."""

    smaller: int
    larger: int
    pieces: Shapes
    share: float

    @property
    def width(self) -> float:
        """The diameter of the largest circle inside, to within 1%."""
        return max(map(_thickness, self.pieces), default=0.0)


def find_overlaps(shapes: Shapes) -> list[Overlap]:
    """The overlaps of valid polygons, the largest share first."""
    areas, overlaps = shapely.area(shapes).tolist(), []
    for pair in overlapping_pairs(shapes):
        smaller, larger = sorted(pair, key=areas.__getitem__)
        pieces = polygons_in(shapes[smaller] & shapes[larger])
        share = float(shapely.area(pieces).sum()) / areas[smaller]
        overlaps.append(Overlap(smaller, larger, pieces, share))
    return sorted(overlaps, key=lambda overlap: -overlap.share)


def settle(shapes: Shapes, claims: Iterable[Pair]) -> tuple[Shapes, list[Pair]]:
    """Take from the second region of each pair what the first covers.

    If that would leave nothing of it, it keeps the overlap instead; if the two are the same, each
    gets a half. Such pairs are returned with the new shapes.
    """
    shapes, exceptions = shapes.copy(), []
    least = _LEAST_SHARE * shapely.area(shapes)
    for keeper, loser in claims:
        if (rest := polygonal(shapes[loser] - shapes[keeper])).area >= min(
            least[loser], shapes[loser].area / 2
        ):
            shapes[loser] = rest
            continue
        exceptions.append((keeper, loser))
        if (rest := polygonal(shapes[keeper] - shapes[loser])).area < least[keeper]:
            shapes[loser] = _half(shapes[loser])
            rest = polygonal(shapes[keeper] - shapes[loser])
        shapes[keeper] = rest
    return shapes, exceptions


def _half(shape: Shape) -> Shape:
    x0, y0, x1, y1 = shape.bounds
    half = shapely.box(2 * x0 - x1, 2 * y0 - y1, shape.centroid.x, 2 * y1 - y0)
    return polygonal(shape & half)


def _thickness(piece: Shape) -> float:
    """Shapely's inscribed circle searches a grid, which on a sliver is either coarse or endless.

    So the width is bisected: a polygon holds a circle if shrinking by its radius leaves something.
    """
    # No polygon is thinner than area over perimeter, twice; none is thicker than its circle.
    low, high = 2 * piece.area / piece.length, 2 * (piece.area / np.pi) ** 0.5
    while high > 1.01 * low > 16 * np.spacing(np.abs(piece.bounds).max()):
        middle = min(2 * low, (low * high) ** 0.5)
        if piece.buffer(-middle / 2).is_empty:
            high = middle
        else:
            low = middle
    return float(low)
