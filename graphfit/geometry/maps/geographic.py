"""Guessing whether coordinates are longitude and latitude."""

from collections.abc import Iterable

import numpy as np

from graphfit.geometry.areas import Area

_FEWEST_SIDES = 20
# Nearer the equator a degree of longitude is within 4% of one of latitude.
_LOWEST_LATITUDE = 15


def looks_geographic(areas: Iterable[Area]) -> bool:
    """Are these, beyond reasonable doubt, outlines in degrees of longitude and latitude?

    A wrong yes distorts a picture and a wrong no only leaves it unprojected, so every sign must
    agree: the range of degrees, a place away from the origin, and the irregular borders of land.

    Examples
    --------
    >>> from shapely import box
    >>> looks_geographic([Area(box(10, 50, 12, 51))])
    False
    """
    areas = list(areas)
    if not areas:
        return False
    sides = np.concatenate([area.sides for area in areas])
    low, high = sides[:, 0].min(axis=0), sides[:, 0].max(axis=0)
    # Surveyed data overshoots the date line and the poles by rounding.
    if low[0] < -180.01 or high[0] > 360.01 or low[1] < -90.01 or high[1] > 90.01:
        return False
    from_origin = np.hypot(*np.maximum(0, np.maximum(low, -high)))
    if abs(low[1] + high[1]) / 2 < _LOWEST_LATITUDE or from_origin < (high[1] - low[1]) / 2:
        return False
    if len(sides) < _FEWEST_SIDES or (sides[:, 0] * 4 % 1 == 0).mean() > 0.5:
        return False
    steps = sides[:, 1] - sides[:, 0]
    lengths = np.hypot(*steps.T)
    directions = np.round(np.degrees(np.arctan2(steps[:, 1], steps[:, 0])) % 90, 1)
    varied = min(_FEWEST_SIDES * 5, len(sides) / 4)
    if min(len(np.unique(directions)), len(np.unique(np.round(np.log(lengths), 2)))) < varied:
        return False
    return sum(area.is_convex for area in areas) < len(areas) / 2
