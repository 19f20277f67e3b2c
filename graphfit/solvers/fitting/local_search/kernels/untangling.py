"""Weighted min-conflicts: move an end of a faulty segment, and weigh those that stay faulty.

A move goes to the sampled point where the weights of the point's faulty segments sum to least. In a
local minimum the weights of the lasting faults grow, until breaking some other segment is cheaper.
The weights only steer. The state that is kept is the best by the fixed ``prices``.
"""

from graphfit.geometry.contacts import Floats, Indices
from graphfit.solvers.engines.compiling import bare, bare_inner
from graphfit.solvers.fitting.local_search.kernels.sampling import (
    anywhere,
    around,
    by_border,
    door_sides,
    on_border,
    step_length,
    uniform,
)
from graphfit.solvers.fitting.local_search.kernels.sight import fault, holds, segments_meet
from graphfit.solvers.fitting.local_search.nets import Net
from graphfit.solvers.fitting.local_search.walls import NO_ROOM, Walls

# Places tried in one move. Fewer miss narrow lines of sight, and more leave time for fewer moves.
_CANDIDATES = 30
# These few may be taken though they do not help, so that a vertex drifts out of dead ends.
_DRIFTING_CANDIDATES = 5
# A segment that is right in one of its two rooms is a little nearer to being mended.
_HALF_FAULT = 0.8


@bare
def untangle(
    walls: Walls,
    net: Net,
    state: Indices,
    sweeps: int,
    prices: Floats,
    weights: Floats,
    faults: Indices,
    best_points: Floats,
    best_rooms: Indices,
) -> int:
    """Leave the net where the prices of its faulty segments were least, and note its ``faults``.

    Returns the number of moves tried. The last two arguments are working space.
    """
    count, least, moves = len(faults), -1.0, 0
    for segment in range(count):
        faults[segment] = fault(walls, net, segment)
    for sweep in range(sweeps + 1):
        total = 0.0
        for segment in range(count):
            total += prices[segment] if faults[segment] else 0.0
        if least < 0 or total <= least:
            least = total
            _copy(net.points, net.room, best_points, best_rooms)
        if total == 0 or sweep == sweeps:
            break
        for segment in range(count):
            if faults[segment]:
                end = int(2 * uniform(state))
                end = end if net.free[net.ends[segment, end]] else 1 - end
                if net.free[net.ends[segment, end]]:
                    _move(walls, net, state, net.ends[segment, end], segment, weights, faults)
                    moves += 1
                weights[segment] += 0.5 * (faults[segment] > 0)
    _copy(best_points, best_rooms, net.points, net.room)
    for segment in range(count if sweeps else 0):
        faults[segment] = fault(walls, net, segment)
    return moves


@bare_inner
def _copy(points: Floats, rooms: Indices, to_points: Floats, to_rooms: Indices) -> None:
    for p in range(len(rooms)):
        to_points[p, 0], to_points[p, 1], to_rooms[p] = points[p, 0], points[p, 1], rooms[p]


@bare_inner
def neighbour(net: Net, point: int, slot: int) -> int:
    """The other end of the segment in a slot of ``at``."""
    return int(net.ends[net.at[slot], 0] + net.ends[net.at[slot], 1] - point)


@bare_inner
def may_lie(walls: Walls, net: Net, point: int) -> bool:
    """Is the point inside its room, and if it is a vertex, inside its fence?"""
    room, x, y = net.room[point], net.points[point, 0], net.points[point, 1]
    fence = walls.fence[room] if point < net.vertices else NO_ROOM
    return holds(walls, room, x, y) and (fence == NO_ROOM or holds(walls, fence, x, y))


@bare_inner
def _move(
    walls: Walls, net: Net, state: Indices, point: int, goal: int, weights: Floats, faults: Indices
) -> None:
    """Move a point to the best of some candidates, most of which must help segment ``goal``."""
    first, stop = net.first_at[point], net.first_at[point + 1]
    x, y, home = net.points[point, 0], net.points[point, 1], net.room[point]
    other, least = net.ends[goal, 0] + net.ends[goal, 1] - point, 0.0
    for slot in range(first, stop):
        least += weights[net.at[slot]] * _severity(faults[net.at[slot]])
    for candidate in range(_CANDIDATES):
        beside = neighbour(net, point, first + int(uniform(state) * (stop - first)))
        # A bend may lie in the room of either point next to it.
        room = home if point < net.vertices else net.room[beside]
        net.room[point] = room
        net.points[point, 0], net.points[point, 1] = _candidate(
            walls, net, state, x, y, room, other, beside
        )
        level = fault(walls, net, goal)
        if level >= faults[goal] and candidate >= _DRIFTING_CANDIDATES:
            continue
        cost = weights[goal] * _severity(level)
        for slot in range(first, stop):
            if cost <= least and net.at[slot] != goal:
                cost += weights[net.at[slot]] * _severity(fault(walls, net, net.at[slot]))
        if cost <= least and may_lie(walls, net, point):
            least, x, y, home = cost, net.points[point, 0], net.points[point, 1], room
            if cost == 0:
                break
    net.points[point, 0], net.points[point, 1], net.room[point] = x, y, home
    for slot in range(first, stop):
        segment = net.at[slot]
        faults[segment] = fault(walls, net, segment)
        for place in range(net.first_rival[segment], net.first_rival[segment + 1]):
            # A rival can only have been freed of this segment, or be met by it now.
            rival = net.rivals[place]
            if faults[rival] == 2 or (faults[segment] == 2 and segments_meet(net, segment, rival)):
                faults[rival] = fault(walls, net, rival)


@bare_inner
def _severity(level: int) -> float:
    return 0.0 if level == 0 else _HALF_FAULT if level == 1 else 1.0


@bare_inner
def _candidate(
    walls: Walls, net: Net, state: Indices, x: float, y: float, room: int, other: int, beside: int
) -> tuple[float, float]:
    # Blind samples seldom see through a narrow door, so most kinds follow a segment or the door.
    kind = uniform(state)
    if kind < 0.15:
        return anywhere(walls, state, room)
    if kind < 0.4:
        return around(state, x, y, walls.size[room])
    if kind < 0.55:  # Sliding along a segment keeps it, however narrow its door.
        share = step_length(state, 1.0) if uniform(state) < 0.5 else -step_length(state, 1.0)
        return x + share * (net.points[beside, 0] - x), y + share * (net.points[beside, 1] - y)
    seen_from = other if kind < 0.9 else beside
    first, stop = door_sides(walls, room, net.room[seen_from])
    if kind < 0.65:
        return by_border(walls, state, room, first, stop)
    # On the line from a neighbour through its door.
    x, y, _, _ = on_border(walls, state, first, stop)
    dx, dy = x - net.points[seen_from, 0], y - net.points[seen_from, 1]
    share = step_length(state, 2 * walls.size[room]) / (abs(dx) + abs(dy))
    share = share if net.room[seen_from] != room else -share
    return x + share * dx, y + share * dy
