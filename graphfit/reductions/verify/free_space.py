"""Where a vertex can move in a fitting while all others stay, on regions of any shape."""

import math
from collections.abc import Hashable, Iterator, Mapping

import numpy as np
import shapely

from graphfit.geometry.areas import Corner, Shape
from graphfit.geometry.contacts import Floats
from graphfit.geometry.predicates import Point, exact, orientation
from graphfit.models.problems.fitting import FitProblem
from graphfit.reductions.gadgets.confinements import polygonal

# A piece that is thinner than this may be nothing but a rounding error between two shadows.
_SLIVER_ULPS = 2**10


def free_area(
    problem: FitProblem, node: Hashable, room: Shape, at: Mapping[Hashable, Point]
) -> Shape:
    """The part of a node's room from which it sees all its neighbours through their doors.

    Take a neighbour for a lamp. Each side of the two regions, but for the door, casts a shadow, and
    what stays lit is where the edge is allowed. The shadows are in doubles, so this proves nothing.
    """
    for other in problem.neighbours[node]:
        both = [problem.area_of(end).shape for end in (node, other)]
        x0, y0, x1, y1 = shapely.total_bounds(both)
        reach = 4 * math.hypot(x1 - x0, y1 - y0)
        walls = _walls(problem, node, other, at[other])
        shadows = [_shadow(at[other], start, end, reach) for start, end in walls]
        room = polygonal(room - shapely.union_all([shadow for shadow in shadows if shadow.area]))
    width = _SLIVER_ULPS * math.ulp(max(map(abs, problem.area_of(node).shape.bounds)))
    return shapely.MultiPolygon([p for p in shapely.get_parts(room) if p.area > width * p.length])


def _walls(
    problem: FitProblem, node: Hashable, other: Hashable, eye: Point
) -> Iterator[tuple[Corner, Corner]]:
    """The sides by which a ray from the other end leaves either region, but for the door."""
    borders, home = problem.map.doors.borders, problem.region_of[node]
    for region in (home, problem.region_of[other]):
        own = slice(borders.first[region], borders.first[region + 1])
        for (ax, ay), (bx, by) in borders.sides[own][borders.across[own] != home].tolist():
            if orientation((ax, ay), (bx, by), eye) > 0:
                yield (ax, ay), (bx, by)


def _shadow(eye: Point, start: Corner, end: Corner, reach: float) -> Shape:
    """What a side hides, as far as ``reach`` from it."""
    first, last = _direction(eye, start), _direction(eye, end)
    far = [start + reach * first, end + reach * last]
    # Over more than a right angle, the chord between the far ends would pass too near the side.
    if first @ last < 0:
        dx, dy = _direction(start, end)
        far.append(start + reach * np.array([dy, -dx]))
    return shapely.multipoints([start, end, *far]).convex_hull


def _direction(origin: Point, point: Point) -> Floats:
    """A unit vector. The difference is exact, since an eye may be very near a corner."""
    dx, dy = (b - a for a, b in zip(exact(origin), exact(point), strict=True))
    size = max(abs(dx), abs(dy))
    step = np.array([float(dx / size), float(dy / size)])
    unit: Floats = step / np.hypot(*step)
    return unit
