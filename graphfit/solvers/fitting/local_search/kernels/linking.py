"""A path with few bends, breadth first through random points of two rooms.

Each layer of the search costs one bend, so the path has the fewest among these points. It is quick
enough for the inner loop of the search, but it can miss a narrow passage. ``bends.routing`` then
takes over, which is exact and cannot fail, but is slower and tends to bend more.
"""

import numpy as np

from graphfit.geometry.contacts import Floats, Indices
from graphfit.solvers.engines.compiling import bare, bare_inner
from graphfit.solvers.fitting.local_search.kernels.sampling import (
    anywhere,
    around,
    by_border,
    door_sides,
    uniform,
)
from graphfit.solvers.fitting.local_search.kernels.sight import holds, may_meet, misses, row
from graphfit.solvers.fitting.local_search.walls import Walls

# Samples miss a thin room most of the time. Beyond this, the search makes do with fewer points.
_TRIES_PER_POINT = 30


@bare
def link(
    walls: Walls,
    state: Indices,
    obstacles: Floats,
    points: Floats,
    rooms: Indices,
    before: Indices,
    most_bends: int,
) -> int:
    """The point before 1 on a path from point 0, or -1. ``before`` leads back from it to 0.

    The other points are filled in here. The path meets none of the segments ``obstacles``.
    """
    # Each literal would compile ``_sees`` anew.
    source, end = int(np.intp(0)), int(np.intp(1))
    if _sees(walls, obstacles, points, rooms, source, end):
        return 0
    count = _scatter(walls, state, points, rooms) if most_bends > 0 else 2
    # The points that have been reached are kept in front, in the order of their distance.
    reached, layer_end, bends = 2, 1, 1
    while source < reached:
        if source >= layer_end:
            layer_end, bends = reached, bends + 1
            if bends > most_bends:
                break
        for target in range(reached, count):
            if _sees(walls, obstacles, points, rooms, source, target):
                points[reached, 0], points[target, 0] = points[target, 0], points[reached, 0]
                points[reached, 1], points[target, 1] = points[target, 1], points[reached, 1]
                rooms[reached], rooms[target] = rooms[target], rooms[reached]
                before[reached] = source
                if _sees(walls, obstacles, points, rooms, reached, end):
                    return reached
                reached += 1
        source += 1 if source else 2
    return -1


@bare_inner
def _scatter(walls: Walls, state: Indices, points: Floats, rooms: Indices) -> int:
    """Fill in points that lie inside the two rooms, and say how many there are in all."""
    count = 2
    for _ in range(_TRIES_PER_POINT * len(rooms)):
        if count == len(rooms):
            break
        end, kind = int(2 * uniform(state)), uniform(state)
        room = rooms[end]
        # Half the points are in the open or by an end. Half are by the door or a border, where
        # paths turn.
        if kind < 0.4:
            x, y = anywhere(walls, state, room)
        elif kind < 0.5:
            x, y = around(state, points[end, 0], points[end, 1], walls.size[room])
        else:
            first, stop = door_sides(walls, room, rooms[1 - end] if kind < 0.7 else room)
            x, y = by_border(walls, state, room, first, stop)
        if holds(walls, room, x, y):
            points[count, 0], points[count, 1], rooms[count] = x, y, room
            count += 1
    return count


@bare_inner
def _sees(walls: Walls, obstacles: Floats, points: Floats, rooms: Indices, p: int, q: int) -> bool:
    if rooms[p] != rooms[0] and rooms[q] == rooms[0]:  # The door is passed only once.
        return False
    px, py, qx, qy = points[p, 0], points[p, 1], points[q, 0], points[q, 1]
    if misses(walls, rooms[p], rooms[q], px, py, qx, qy):
        return False
    for obstacle in range(len(obstacles)):
        ax, ay, bx, by = row(obstacles, obstacle)
        if may_meet(px, py, qx, qy, ax, ay, bx, by):
            return False
    return True
