"""What makes a deduction visible: the beam from a room through a door, and its limits."""

from collections.abc import Callable
from typing import NamedTuple

import shapely

from graphfit.explaining.pieces import Space
from graphfit.explaining.replay import Look
from graphfit.explaining.shapes import door_between, polygons_of, stretch_of, without
from graphfit.explaining.sight import Sight
from graphfit.explaining.steps import Path, Polygon
from graphfit.geometry.areas import Shape

# A line that bounds less of the visible area than this share of its size would explain nothing.
_SHORTEST_LIMIT = 0.01


class View(NamedTuple):
    """``visible`` holds every point of the node's region that sees the source's room."""

    visible: Shape
    beam: tuple[Polygon, ...]
    lines: tuple[Path, ...]


def view_between(
    sight: Sight, look: Look, room: Space, before: Space, shape_of: Callable[[Space], Shape]
) -> View:
    """The view from the source's ``room``, for a node that had ``before``."""
    problem, (source, node) = sight.problem, look
    start, home = shape_of(room), problem.area_of(node).shape
    door = shapely.MultiLineString(door_between(problem, *look).paths)
    visible = shape_of(sight.seen(source, room, node, sight.start(node)))
    lines = sight.door_lines(source, room, node) or []
    left = before
    for line in lines:
        left = left.cut(line)
    # A limit that takes nothing from the node would only distract.
    paths = [stretch_of(x, [start, door, home]) for x in lines if before.cut(x) is not before]
    if visible.area:
        limits = sight.barriers.lines_between(frozenset(look), room, left)
        stretches = (stretch_of(line, [start, door, visible]) for line in limits)
        paths += (path for path in stretches if path and _bounds(path, visible))
    beam = polygons_of(without(visible, shape_of(before)))
    if problem.area_of(source).is_convex:
        beam += polygons_of(without(shapely.GeometryCollection([start, door]).convex_hull, start))
    return View(visible, beam, tuple(filter(None, paths)))


def _bounds(path: Path, shape: Shape) -> bool:
    size = shape.area**0.5
    along = shape.boundary & shapely.LineString(path).buffer(1e-5 * size)
    return bool(along.length > _SHORTEST_LIMIT * size)
