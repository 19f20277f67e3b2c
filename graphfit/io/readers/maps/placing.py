"""Putting a map across 180 degrees of longitude in one piece, with a word on what was done."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

import shapely

from graphfit.geometry.areas import Shape
from graphfit.geometry.maps.antimeridian import borders_along_meridian, unwrapped
from graphfit.geometry.maps.geographic import in_degrees
from graphfit.io.text.messages import note
from graphfit.models.wording import counted, edge_name, listed


class PlacedShapes(NamedTuple):
    """Shapes; whether they are geographic, if that is known; and where longitudes start."""

    shapes: list[Shape]
    geographic: bool | None
    west: float | None = None


def placed(
    names: Sequence[Hashable], shapes: Sequence[Shape], geographic: bool | None
) -> PlacedShapes:
    """The shapes as they are to be solved."""
    x0, y0, x1, y1 = shapely.total_bounds(shapes)
    # Only a map wider than half the globe can be cut at 180, and one that runs past it is whole.
    if geographic is False or x1 - x0 <= 180 or x1 > 180.01 or not in_degrees(x0, y0, x1, y1):
        return PlacedShapes(list(shapes), geographic)
    found = PlacedShapes(list(shapes), geographic)
    if whole := unwrapped(shapes, geographic):
        found = PlacedShapes(list(whole.shapes), True, whole.west)
        done = "cut there" if whole.west is None else "moved by 360 degrees, whole or in part"
        note(
            "the map lies across the antimeridian, at 180 degrees, so "
            f"{counted(whole.changed, 'region was', 'regions were')} {done}; GeoJSON and "
            "GeoPackage output stay within 180 degrees"
        )
    if found.west is None and (pairs := borders_along_meridian(found.shapes)):
        missed = listed([edge_name(names[i], names[j]) for i, j in pairs])
        helps = not found.geographic and unwrapped(shapes, True) is not None
        advice = "; if these are longitudes, use --geographic (geographic=True in Python)"
        note(
            f"the antimeridian, at 180 degrees, cuts off {counted(len(pairs), 'border')}: "
            f"{missed}{advice if helps else ''}"
        )
    return found
