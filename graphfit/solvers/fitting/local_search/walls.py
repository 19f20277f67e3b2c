"""The borders of all rooms in flat arrays, with a tree of bounding boxes over each room."""

from typing import NamedTuple

import numpy as np
import shapely

from graphfit.geometry.contacts import Floats, Indices
from graphfit.solvers.fitting.rooms import Rooms

NO_ROOM = -1
# Testing a few sides in a row costs about as much as going one level deeper.
SIDES_PER_LEAF = 6


class Walls(NamedTuple):
    """Room ``v`` is the part that vertex ``v`` lies in. The areas of ``within`` follow as fences.

    A room's boxes form a heap: box 1 is the root, and box ``k`` holds ``2k`` and ``2k + 1``.
    """

    sides: Floats
    """Rows ``x0, y0, x1, y1``, room by room in ring order, cut where a door begins or ends."""
    across: Indices
    """For each side, the room that an edge reaches through it, or ``NO_ROOM``."""
    first_side: Indices
    boxes: Floats
    first_box: Indices
    by_door: Indices
    """Each room's sides again, sorted by ``across``."""
    fence: Indices
    size: Floats
    """The square root of each room's area."""
    magnitude: Floats
    """Each room's largest coordinate, which sets the rounding error."""


def walls_of(rooms: Rooms) -> Walls:
    """The walls of a problem's rooms."""
    count, within = len(rooms.nodes), list(rooms.problem.within.values())
    sides, room, across = _room_sides(rooms)
    sides = np.concatenate([sides, *(area.sides for area in within)]).reshape(-1, 4)
    counts = np.array([*np.bincount(room), *(len(area.sides) for area in within)])
    across = np.append(across, np.full(len(sides) - len(across), NO_ROOM))
    fence = np.full(len(counts), NO_ROOM)
    fence[[rooms.number[node] for node in rooms.problem.within]] = range(count, len(counts))
    boxes, first_box = _box_heaps(sides, counts)
    shapes = [*map(rooms.polygon, range(count)), *(area.shape for area in within)]
    return Walls(
        sides,
        across,
        np.append(0, np.cumsum(counts)),
        boxes,
        first_box,
        np.lexsort((across, np.repeat(np.arange(len(counts)), counts))),
        fence,
        np.sqrt(shapely.area(shapes)),
        np.abs(boxes[first_box[:-1] + 1]).max(axis=1),
    )


def _room_sides(rooms: Rooms) -> tuple[Floats, Indices, Indices]:
    """The sides of all rooms in turn, the room of each, and the room across it."""
    borders, count = rooms.problem.map.doors.borders, len(rooms.nodes)
    regions = np.array([rooms.problem.region_of[node] for node in rooms.nodes])
    room, place = _numbered(np.diff(borders.first)[regions])
    parts, side = np.array(rooms.parts), borders.first[regions][room] + place
    own = borders.part[side] == parts[room]
    room, side = room[own], side[own]

    # The one spare entry is for -1, the region across a coast.
    vertex_in = np.full(len(borders.first), NO_ROOM)
    vertex_in[regions] = range(count)
    across = vertex_in[borders.across[side]]
    ends = np.array(rooms.edges, dtype=np.intp).reshape(-1, 2)
    is_door = np.isin(room * count + across, ends @ [[count, 1], [1, count]])
    is_door &= (across != NO_ROOM) & (borders.across_part[side] == parts[across])
    return borders.sides[side], room, np.where(is_door, across, NO_ROOM)


def _box_heaps(sides: Floats, counts: Indices) -> tuple[Floats, Indices]:
    """All rooms' heaps end to end, and where each begins. An unused box is inside out."""
    used = -(-counts // SIDES_PER_LEAF)
    leaves = 2 ** np.ceil(np.log2(used)).astype(np.intp)
    first_box = np.append(0, np.cumsum(2 * leaves))
    low, high = np.full((first_box[-1], 2), np.inf), np.full((first_box[-1], 2), -np.inf)

    room, leaf = _numbered(used)
    runs = (np.cumsum(counts) - counts)[room] + SIDES_PER_LEAF * leaf
    slots = first_box[room] + leaves[room] + leaf
    low[slots] = np.minimum.reduceat(np.minimum(sides[:, :2], sides[:, 2:]), runs)
    high[slots] = np.maximum.reduceat(np.maximum(sides[:, :2], sides[:, 2:]), runs)
    while (leaves := leaves // 2).any():
        room, place = _numbered(leaves)
        parents = first_box[room] + leaves[room] + place
        children = parents + leaves[room] + place
        low[parents] = np.minimum(low[children], low[children + 1])
        high[parents] = np.maximum(high[children], high[children + 1])
    return np.hstack([low, high]), first_box


def _numbered(counts: Indices) -> tuple[Indices, Indices]:
    """For groups of these sizes, each member's group and its place in it."""
    group = np.repeat(np.arange(len(counts)), counts)
    return group, np.arange(len(group)) - (np.cumsum(counts) - counts)[group]
