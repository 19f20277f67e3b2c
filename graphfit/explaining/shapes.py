"""Exact rooms and lines as shapes in doubles, to be drawn."""

from collections.abc import Hashable, Iterable, Sequence

import numpy as np
import shapely

from graphfit.explaining.pieces import Space
from graphfit.explaining.steps import Box, Link, Path, Polygon, Room
from graphfit.geometry.areas import Shape
from graphfit.geometry.cells import Line, spot_of, value_at
from graphfit.models.problems.fitting import FitProblem

# A share of a shape's size: far above the rounding of doubles, and far below what can be seen.
_HAIR = 1e-9


def shape_of(space: Space) -> Shape:
    """The union of the pieces, or the point of a pin."""
    if space.is_pin:
        return shapely.Point(space.outlines[0][0])
    # Rounding can fold a thin piece, and leaves cracks between pieces.
    pieces = shapely.convex_hull([shapely.MultiPoint(outline) for outline in space.outlines])
    if len(space) < 2:
        return pieces[0] if space else shapely.Polygon()
    hair = _hair(shapely.total_bounds(pieces))
    return shapely.union_all(shapely.buffer(pieces, hair, join_style="bevel")).simplify(4 * hair)


def without(shape: Shape, other: Shape) -> Shape:
    """The difference, without the hairs that rounding leaves along common sides."""
    if shape.is_empty or not other.area:
        return shape
    return shape.difference(other.buffer(8 * _hair(shape.bounds), join_style="bevel"))


def polygons_of(shape: Shape) -> tuple[Polygon, ...]:
    """The parts that have an area."""
    parts = shapely.get_parts(shapely.get_parts(shapely.orient_polygons(shape)))
    return tuple(
        tuple(path_of(ring) for ring in shapely.get_rings(part)) for part in parts if part.area
    )


def path_of(line: Shape) -> Path:
    """The corners of a line."""
    return tuple((x, y) for x, y in shapely.get_coordinates(line).tolist())


def door_between(problem: FitProblem, source: Hashable, target: Hashable) -> Link:
    """The common border, in as few lines as it has."""
    pieces = shapely.MultiLineString([piece[:2] for piece in problem.door(source, target)])
    return Link(source, target, tuple(map(path_of, shapely.get_parts(shapely.line_merge(pieces)))))


def room_from(problem: FitProblem, node: Hashable, left: Shape) -> Room:
    """A node's room, given the shape that is left of it. A pin stays in sight even if it fails."""
    name, region = problem.region_name(node), problem.area_of(node).shape
    if node in problem.pins:
        x, y = problem.pins[node]
        return Room(node, name, (), polygons_of(region), pin=(float(x), float(y)))
    return Room(node, name, polygons_of(left), polygons_of(without(region, left)))


def doors_of(problem: FitProblem, edges: Iterable[Sequence[Hashable]]) -> tuple[Link, ...]:
    """The doors of those edges that have one, each once."""
    once = {frozenset(problem.region_of[end] for end in edge): edge for edge in edges}
    return tuple(door_between(problem, u, v) for u, v in once.values() if problem.door(u, v))


def regions_of(problem: FitProblem, nodes: Iterable[Hashable]) -> tuple[Hashable, ...]:
    """The names of the regions of some nodes, each once."""
    return tuple(dict.fromkeys(map(problem.region_name, nodes)))


def box_around(problem: FitProblem, nodes: Iterable[Hashable]) -> Box:
    """The box of the parts in which these nodes may lie."""
    shapes = []
    for node in nodes:
        polygons = problem.area_of(node).polygons
        parts = problem.host_parts(node) if len(polygons) > 1 else [0]
        shapes += [polygons[part] for part in parts] or polygons
    x0, y0, x1, y1 = shapely.total_bounds(shapes).tolist()
    return x0, y0, x1, y1


def stretch_of(line: Line, shapes: Iterable[Shape]) -> Path:
    """A line from where it first meets some shapes to where it last does; empty if it misses."""
    whole = shapely.GeometryCollection(list(shapes))
    x0, y0, x1, y1 = whole.bounds
    middle, size = ((x0 + x1) / 2, (y0 + y1) / 2), float(np.hypot(x1 - x0, y1 - y0))
    # The line's integers may be too long for doubles, but their ratios are not.
    spot, scale = spot_of(middle), max(abs(line[0]), abs(line[1]))
    normal = np.array([line[0] / scale, line[1] / scale])
    foot = middle - normal * (value_at(line, spot) / (scale * spot[2])) / (normal @ normal)
    along = np.array([normal[1], -normal[0]]) / np.hypot(*normal)
    long = shapely.LineString([foot - size * along, foot + size * along])
    met = shapely.intersection(shapely.buffer(whole.geoms, 100 * _hair(whole.bounds)), long)
    reach = (shapely.get_coordinates(met) - foot) @ along
    if not len(reach):
        return ()
    return path_of(shapely.LineString([foot + reach.min() * along, foot + reach.max() * along]))


def _hair(bounds: Iterable[float]) -> float:
    x0, y0, x1, y1 = bounds
    return max(_HAIR * max(x1 - x0, y1 - y0), 1e-14 * max(map(abs, (x0, y0, x1, y1))))
