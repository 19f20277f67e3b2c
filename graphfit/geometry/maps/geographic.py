"""Guessing whether coordinates are longitude and latitude."""

from collections.abc import Iterable, Sequence

import numpy as np
import shapely

from graphfit.geometry.areas import Area, Shape
from graphfit.geometry.maps.linework import Linework, Shapes

# Fewer sides cannot show irregularity, and more than the sample tell nothing new.
_FEWEST_SIDES = 20
_SIDES_SAMPLED = 10_000
# Nearer the equator a degree of longitude is within 4% of one of latitude.
_LOWEST_LATITUDE = 15
# In degrees: a metre; a campus, which nobody would draw in other units so far from the origin;
# and a city's blocks.
_SMALLEST_SITE, _LARGEST_SITE, _LARGEST_GRID = 1e-5, 0.02, 1
# In degrees of angle. Coordinates with seven decimals turn a room's wall by less.
_SQUARE_WITHIN = 1


def looks_geographic(areas: Iterable[Area]) -> bool:
    """Are these, beyond reasonable doubt, outlines in degrees of longitude and latitude?

    A wrong yes distorts a picture and a wrong no only leaves it unprojected, so every sign must
    agree: the range of degrees, a place away from the origin, and the irregular borders of land.
    A building has no such borders, but it is tiny, or its corners are square only on the globe.

    Examples
    --------
    >>> from shapely import box
    >>> looks_geographic([Area(box(10, 50, 12, 51))])
    False
    """
    areas = list(areas)
    if not areas:
        return False
    shapes = [area.shape for area in areas]
    bounds = shapely.total_bounds(shapes)
    if not in_degrees(*bounds):
        return False
    low, high = bounds[:2], bounds[2:]
    from_origin = np.hypot(*np.maximum(0, np.maximum(low, -high)))
    if abs(low[1] + high[1]) / 2 < _LOWEST_LATITUDE or from_origin < (high[1] - low[1]) / 2:
        return False
    if _is_built(shapes, float((high - low).max()), float(low[1] + high[1]) / 2):
        return True
    return has_irregular_borders(shapes) and sum(a.is_convex for a in areas) < len(areas) / 2


def _is_built(shapes: Sequence[Shape], extent: float, latitude: float) -> bool:
    if not _SMALLEST_SITE <= extent <= _LARGEST_GRID:
        return False
    sides = Linework(shapes).sides[:_SIDES_SAMPLED]
    steps, follows = sides[:, 1] - sides[:, 0], (sides[1:, 0] == sides[:-1, 1]).all(axis=1)

    def square_share(narrowing: float) -> float:
        turns = np.diff(np.degrees(np.arctan2(steps[:, 1], steps[:, 0] * narrowing)))[follows]
        return float((np.abs(turns % 180 - 90) < _SQUARE_WITHIN).sum() / max(len(turns), 1))

    gain = square_share(float(np.cos(np.radians(latitude)))) - square_share(1)
    return gain > 0.5 or (gain > -0.25 and extent <= _LARGEST_SITE)


def in_degrees(x0: float, y0: float, x1: float, y1: float) -> bool:
    """Is this box within the range of longitude and latitude?"""
    # Surveyed data overshoots the date line and the poles by rounding.
    return bool(x0 >= -180.01 and x1 <= 360.01 and y0 >= -90.01 and y1 <= 90.01)


def has_irregular_borders(shapes: Sequence[Shape] | Shapes) -> bool:
    """Do the sides have the many lengths and directions of real land?

    Made-up maps have corners on whole, half or quarter units, or repeat a few lengths and
    directions. Land has a new direction, to a tenth of a degree, and a new length, to a hundredth,
    for every fourth side or for a hundred sides.
    """
    sides = Linework(shapes).sides
    sides = sides[:: 1 + len(sides) // _SIDES_SAMPLED]
    if len(sides) < _FEWEST_SIDES or (sides[:, 0] * 4 % 1 == 0).mean() > 0.5:
        return False
    steps = sides[:, 1] - sides[:, 0]
    lengths = np.hypot(*steps.T)
    directions = np.round(np.degrees(np.arctan2(steps[:, 1], steps[:, 0])) % 90, 1)
    varied = min(_FEWEST_SIDES * 5, len(sides) / 4)
    return min(len(np.unique(directions)), len(np.unique(np.round(np.log(lengths), 2)))) >= varied
