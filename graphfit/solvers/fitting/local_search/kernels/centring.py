"""Moving points away from borders and from each other's segments, by moves that break nothing.

Each point tries some random places, and takes the valid one that is least crowded. On a crooked
border the nearest side changes all the time, so there is no fixed list of rows for the Newton steps
of ``door_model.centring``. Sampling needs only distances, and can jump past a corner.
"""

import math

from graphfit.geometry.contacts import Indices
from graphfit.solvers.engines.compiling import bare, bare_inner
from graphfit.solvers.fitting.local_search.kernels.sampling import anywhere, around, uniform
from graphfit.solvers.fitting.local_search.kernels.sight import clearance, fault, squared_gap
from graphfit.solvers.fitting.local_search.kernels.untangling import may_lie, neighbour
from graphfit.solvers.fitting.local_search.nets import Net
from graphfit.solvers.fitting.local_search.walls import NO_ROOM, Walls

# Places tried in one move. More find a better one, but the neighbours are about to move anyway.
_CANDIDATES = 24
# Against 1 for a segment near a border. A vertex by a border looks worst, and a bend less bad.
# Segments at one vertex cannot help being near each other, so they count least.
_BORDER_WEIGHT = 4.0
_BEND_WEIGHT = 1.5
_RIVAL_WEIGHT = 0.5
# A stronger pull shortens bent edges, and presses their bends against the corners that they round.
_PULL = 3.0
# A point rests after so many moves in a row that gain less than this share.
_SETTLED = 0.01
_PATIENCE = 2


@bare
def centre(walls: Walls, net: Net, state: Indices, calm: Indices, first: int, stop: int) -> int:
    """Give each of these points that is not yet ``calm`` one move, and say how many were not."""
    restless = 0
    for point in range(first, stop):
        if not net.free[point] or calm[point] >= _PATIENCE:
            continue
        restless += 1
        x, y, room = net.points[point, 0], net.points[point, 1], net.room[point]
        start = least = _crowding(walls, net, point, math.inf)
        for _ in range(_CANDIDATES):
            # Most candidates are near the point. A few are anywhere, to leave a poor pocket of the
            # room.
            kind = uniform(state)
            if kind < 0.15:
                new_x, new_y = anywhere(walls, state, room)
            else:
                new_x, new_y = around(state, x, y, 0.6 * walls.size[room])
            slots = net.first_at[point + 1] - net.first_at[point]
            if kind > 0.75 and slots:  # Sliding along a segment keeps it, however narrow its door.
                other = neighbour(net, point, net.first_at[point] + int(uniform(state) * slots))
                dx, dy = net.points[other, 0] - x, net.points[other, 1] - y
                share = ((new_x - x) * dx + (new_y - y) * dy) / (dx * dx + dy * dy)
                new_x, new_y = x + share * dx, y + share * dy
            net.points[point, 0], net.points[point, 1] = new_x, new_y
            if _is_valid(walls, net, point):
                crowding = _crowding(walls, net, point, least)
                if crowding < least:
                    x, y, least = new_x, new_y, crowding
        net.points[point, 0], net.points[point, 1] = x, y
        calm[point] += 1
        if least < (1 - _SETTLED) * start:
            calm[point] = 0
            for slot in range(net.first_at[point], net.first_at[point + 1]):
                other = neighbour(net, point, slot)
                calm[other] -= calm[other] >= _PATIENCE
    return restless


@bare_inner
def _is_valid(walls: Walls, net: Net, point: int) -> bool:
    if not may_lie(walls, net, point):
        return False
    for slot in range(net.first_at[point], net.first_at[point + 1]):
        if fault(walls, net, net.at[slot]):
            return False
    return True


@bare_inner
def _crowding(walls: Walls, net: Net, point: int, enough: float) -> float:
    """A weighted sum of inverse roots of the point's clearances, cut short above ``enough``."""
    x, y, room = net.points[point, 0], net.points[point, 1], net.room[point]
    is_vertex = point < net.vertices
    weight = _BORDER_WEIGHT if is_vertex else _BEND_WEIGHT
    total = weight / math.sqrt(clearance(walls, room, room, x, y, x, y))
    if is_vertex and walls.fence[room] != NO_ROOM:
        total += 1 / math.sqrt(clearance(walls, walls.fence[room], room, x, y, x, y))
    for slot in range(net.first_at[point], net.first_at[point + 1]):
        if total > enough:
            break
        segment, other = net.at[slot], neighbour(net, point, slot)
        far_x, far_y, beyond = net.points[other, 0], net.points[other, 1], net.room[other]
        near = clearance(walls, room, beyond, x, y, far_x, far_y)
        far = clearance(walls, beyond, room, x, y, far_x, far_y) if beyond != room else near
        total += 1 / math.sqrt(near if near < far else far)
        if not is_vertex or other >= net.vertices:  # Without a pull, bends would make detours.
            length = math.sqrt((far_x - x) * (far_x - x) + (far_y - y) * (far_y - y))
            size = (walls.size[room] + walls.size[beyond]) / 2
            total += _PULL * length / size / math.sqrt(size)
        for place in range(net.first_rival[segment], net.first_rival[segment + 1]):
            total += _RIVAL_WEIGHT / math.sqrt(_gap(net, segment, net.rivals[place]))
    return total


@bare_inner
def _gap(net: Net, segment: int, rival: int) -> float:
    """How near an end of one segment, other than a common one, comes to the other segment."""
    least, points = math.inf, net.points
    for case in range(4):
        one, other = (segment, rival) if case < 2 else (rival, segment)
        p, a, b = net.ends[one, case & 1], net.ends[other, 0], net.ends[other, 1]
        if p != a and p != b:
            gap = squared_gap(
                points[p, 0], points[p, 1], points[a, 0], points[a, 1], points[b, 0], points[b, 1]
            )
            least = gap if gap < least else least
    return math.sqrt(least)
