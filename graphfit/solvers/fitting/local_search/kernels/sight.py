"""What a segment meets. Where doubles cannot tell, the answer is the one that forbids.

Each determinant comes with a bound on its rounding error, and a sign within that is in doubt. A
segment with both ends in their rooms is valid if it surely crosses one side of each, that side is
in the door, and it surely misses all others. A segment through a corner is thus refused, though the
rules may allow it. The trees of boxes are heaps, walked without a stack.
"""

import math

from graphfit.geometry.contacts import Floats
from graphfit.solvers.engines.compiling import bare_inner
from graphfit.solvers.fitting.local_search.nets import Net
from graphfit.solvers.fitting.local_search.walls import SIDES_PER_LEAF, Walls

# Covers the rounding of a determinant, and that of a pin which is a fraction.
_ROUNDING = 2e-15
_IN_DOUBT = -1


@bare_inner
def row(table: Floats, index: int) -> tuple[float, float, float, float]:
    """A side or a box."""
    return table[index, 0], table[index, 1], table[index, 2], table[index, 3]


@bare_inner
def turn(ax: float, ay: float, bx: float, by: float, x: float, y: float, magnitude: float) -> int:
    """1 if the point is surely left of the line from a to b, -1 if surely right, and else 0."""
    dx, dy, px, py = bx - ax, by - ay, x - ax, y - ay
    area = dx * py - dy * px
    rounding = _ROUNDING * magnitude
    doubt = rounding * (abs(dx) + abs(dy) + abs(px) + abs(py) + rounding)
    return 1 if area > doubt else -1 if area < -doubt else 0


@bare_inner
def _crossings(
    walls: Walls, room: int, door: int, px: float, py: float, qx: float, qy: float, most: int
) -> int:
    """How many of a room's sides the segment crosses, unless that is more than ``most``.

    Unless ``door`` is the room itself, a side that does not lead there is one too many.
    """
    first, stop, base = walls.first_side[room], walls.first_side[room + 1], walls.first_box[room]
    leaves = (walls.first_box[room + 1] - base) >> 1
    left, right = (px, qx) if px < qx else (qx, px)
    bottom, top = (py, qy) if py < qy else (qy, py)
    dx, dy = qx - px, qy - py
    magnitude = walls.magnitude[room] + abs(dx) + abs(dy)
    slack = 8 * _ROUNDING * magnitude * magnitude
    count, node = 0, 1
    while node:
        x0, y0, x1, y1 = row(walls.boxes, base + node)
        near = x0 <= right and left <= x1 and y0 <= top and bottom <= y1
        aside = abs(dx * (y0 + y1 - 2 * py) - dy * (x0 + x1 - 2 * px))
        if near and aside <= abs(dx) * (y1 - y0) + abs(dy) * (x1 - x0) + slack:
            if node < leaves:
                node *= 2
                continue
            side = first + SIDES_PER_LEAF * (node - leaves)
            last = side + SIDES_PER_LEAF if side + SIDES_PER_LEAF < stop else stop
            while side < last:
                ax, ay, bx, by = row(walls.sides, side)
                before = turn(px, py, qx, qy, ax, ay, magnitude)
                after = turn(px, py, qx, qy, bx, by, magnitude)
                if before * after <= 0:
                    ends = turn(ax, ay, bx, by, px, py, magnitude)
                    ends *= turn(ax, ay, bx, by, qx, qy, magnitude)
                    if ends <= 0:
                        count += 1
                        if before * after * ends == 0 or count > most:
                            return _IN_DOUBT
                        if door != room and walls.across[side] != door:
                            return _IN_DOUBT
                side += 1
        # On to the next subtree: up past all right children, and then to the sibling.
        while node & 1:
            node >>= 1
        node += node > 0
    return count


@bare_inner
def holds(walls: Walls, room: int, x: float, y: float) -> bool:
    """Is the point surely inside the room?"""
    root = walls.first_box[room] + 1
    x0, y0, x1, y1 = row(walls.boxes, root)
    if not (x0 < x < x1 and y0 < y < y1):
        return False
    outside = 2 * x0 - x1 if x - x0 < x1 - x else 2 * x1 - x0
    # The ray is slanted, so that it runs along no side of a map drawn on a grid.
    count = _crossings(walls, room, room, x, y, outside, y + 0.0137 * (y1 - y0), len(walls.across))
    return count > 0 and count & 1 == 1


@bare_inner
def misses(walls: Walls, a: int, b: int, px: float, py: float, qx: float, qy: float) -> int:
    """In how many of its two rooms a segment meets more than it may: the door once, or nothing."""
    needed = 0 if a == b else 1
    count = 1 if _crossings(walls, a, b, px, py, qx, qy, needed) != needed else 0
    if a == b:
        return 2 * count
    return count + (_crossings(walls, b, a, px, py, qx, qy, needed) != needed)


@bare_inner
def may_meet(
    ax: float, ay: float, bx: float, by: float, cx: float, cy: float, dx: float, dy: float
) -> bool:
    """May the segments ab and cd share more than a common end?"""
    if max(ax, bx) < min(cx, dx) or max(cx, dx) < min(ax, bx):
        return False
    if max(ay, by) < min(cy, dy) or max(cy, dy) < min(ay, by):
        return False
    magnitude = abs(ax) + abs(ay) + abs(bx) + abs(by) + abs(cx) + abs(cy) + abs(dx) + abs(dy)
    if (bx == cx and by == cy) or (bx == dx and by == dy):
        ax, ay, bx, by = bx, by, ax, ay
    if ax == dx and ay == dy:
        cx, cy, dx, dy = dx, dy, cx, cy
    beside = turn(ax, ay, bx, by, dx, dy, magnitude)
    if ax == cx and ay == cy:
        return beside == 0 and (bx - ax) * (dx - ax) + (by - ay) * (dy - ay) >= 0
    return (
        beside * turn(ax, ay, bx, by, cx, cy, magnitude) <= 0
        and turn(cx, cy, dx, dy, ax, ay, magnitude) * turn(cx, cy, dx, dy, bx, by, magnitude) <= 0
    )


@bare_inner
def segments_meet(net: Net, first: int, second: int) -> bool:
    """``may_meet`` for two segments of a net."""
    at = net.points
    a, b, c, d = net.ends[first, 0], net.ends[first, 1], net.ends[second, 0], net.ends[second, 1]
    return may_meet(at[a, 0], at[a, 1], at[b, 0], at[b, 1], at[c, 0], at[c, 1], at[d, 0], at[d, 1])


@bare_inner
def fault(walls: Walls, net: Net, segment: int) -> int:
    """0 for a segment that surely keeps all the rules, 1 if it does in one room, and else 2."""
    points, p, q = net.points, net.ends[segment, 0], net.ends[segment, 1]
    px, py, qx, qy = points[p, 0], points[p, 1], points[q, 0], points[q, 1]
    level = misses(walls, net.room[p], net.room[q], px, py, qx, qy)
    for slot in range(net.first_rival[segment], net.first_rival[segment + 1] * (level < 2)):
        if segments_meet(net, segment, net.rivals[slot]):
            return 2
    return level


@bare_inner
def squared_gap(x: float, y: float, ax: float, ay: float, bx: float, by: float) -> float:
    """The squared distance from a point to the segment ab."""
    dx, dy, px, py = bx - ax, by - ay, x - ax, y - ay
    along, length = px * dx + py * dy, dx * dx + dy * dy
    share = 0.0 if along <= 0 else 1.0 if along >= length else along / length
    px, py = px - share * dx, py - share * dy
    return px * px + py * py


@bare_inner
def _box_gap(walls: Walls, box: int, px: float, py: float, qx: float, qy: float) -> float:
    """A lower bound on the distance from a segment to a box, through the circle around that."""
    x0, y0, x1, y1 = row(walls.boxes, box)
    if x0 > x1:
        return math.inf
    middle = math.sqrt(squared_gap((x0 + x1) / 2, (y0 + y1) / 2, px, py, qx, qy))
    return middle - math.sqrt((x1 - x0) * (x1 - x0) + (y1 - y0) * (y1 - y0)) / 2


@bare_inner
def clearance(
    walls: Walls, room: int, door: int, px: float, py: float, qx: float, qy: float
) -> float:
    """How far a segment or a point is from a room's sides, other than those that lead to ``door``.

    The answer may be a few percent too large, which prunes most of a long border.
    """
    first, stop, base = walls.first_side[room], walls.first_side[room + 1], walls.first_box[room]
    leaves = (walls.first_box[room + 1] - base) >> 1
    is_point = px == qx and py == qy
    # A bit of the trail is set for each level at which the farther box still waits.
    best, node, trail, gap = walls.size[room], 1, 0, 0.0
    while True:
        if gap < 0.95 * best and node < leaves:
            gap = _box_gap(walls, base + 2 * node, px, py, qx, qy)
            other = _box_gap(walls, base + 2 * node + 1, px, py, qx, qy)
            node, trail = 2 * node + (other < gap), 2 * trail + 1
            gap = other if other < gap else gap
            continue
        if gap < 0.95 * best:
            start, least = first + SIDES_PER_LEAF * (node - leaves), best * best
            for side in range(start, start + SIDES_PER_LEAF):
                if side < stop and walls.across[side] != door:
                    ax, ay, bx, by = row(walls.sides, side)
                    if is_point:
                        near = far = squared_gap(px, py, ax, ay, bx, by)
                    else:
                        near = squared_gap(ax, ay, px, py, qx, qy)
                        far = squared_gap(bx, by, px, py, qx, qy)
                    least = near if near < least else least
                    least = far if far < least else least
            best = math.sqrt(least)
        while node > 1 and not trail & 1:
            node, trail = node >> 1, trail >> 1
        if node == 1:
            return float(best)
        node, trail = node ^ 1, trail ^ 1
        gap = _box_gap(walls, base + node, px, py, qx, qy)
