"""One sweep of the annealer: each vertex in turn looks at what is near it and tries some moves.

A visit gathers the nearby segments once, and prices all its moves against them. A move is a jump,
and only the place where it lands is priced, not the way there. There are three kinds: a shift,
which first tries the way to the vertex's goal; a *hop* of a leaf to any side of its parent; and an
*unbend*, a shift that also drops a bend beside the vertex.

Metropolis's rule is turned into a limit on the cost before a move is priced, so that pricing can
stop early.
"""

import math
from typing import NamedTuple

from graphfit.geometry.contacts import Floats
from graphfit.geometry.grids import Integers
from graphfit.solvers.engines.compiling import compiled, inner
from graphfit.solvers.trees.heuristic.annealer.cells import Cells, cover, enter
from graphfit.solvers.trees.heuristic.annealer.costs import (
    BEND,
    CORNER,
    KIND,
    NUMBER,
    RADIUS,
    TOP_NUMBER,
    TOP_X,
    TOP_Y,
    CostWeights,
    X,
    Y,
    length_cost,
    segment_cost,
    vertex_cost,
)

# A vertex is where it may stay, or drawn but due to move, or not drawn yet, or gone.
SETTLED, LOOSE, WAITING, REMOVED = range(4)
# The columns of ``links``. SEEN marks the last visit that gathered the vertex's segment.
UP, ROLE, STATE, FIRST_CHILD, NEXT_SIBLING, SEEN = range(6)
# The columns of ``traits``. A spring of strength PULL draws the vertex to its goal. BLOCKED_AT is
# how far up its segment the border or a bent edge last stopped a move, or 0.
SIZE, PULL, GOAL_X, GOAL_Y, BLOCKED_AT = range(5)

# A call returns after about this many tests of two segments, so that Python can watch the clock.
_WORK_PER_CALL = 10_000_000
# A vertex with more edges than this is visited less often, in proportion.
_BUSY_DEGREE = 12
# In units: a leaf hops only on an edge of less than this squared length, since a longer one leads
# somewhere, and lands within this reach of its parent.
_HOP_SQUARED, _HOP_REACH = 4, 1.4


class MoveSettings(NamedTuple):
    """How one sweep moves.

    Attributes
    ----------
    unit
        The mean distance between nodes. ``reach`` is in this unit, and the rest are not.
    reach
        The longest random move.
    hops, unbends
        The shares of visits in which a leaf tries the other sides of its parent, and in which a
        vertex tries to do without a bend beside it.
    pitch, grid_x, grid_y
        The grid's spacing, which is 0 for no grid, and one of its points.
    tiny
        Things closer than this count as touching.
    """

    unit: float
    tiny: float
    reach: float = 0.0
    temperature: float = 0.0
    hops: float = 0.0
    unbends: float = 0.0
    pitch: float = 0.0
    grid_x: float = 0.0
    grid_y: float = 0.0


@inner
def _relink(links: Integers, bend: int) -> None:
    """Take a bend out of its edge."""
    child, parent = links[bend, FIRST_CHILD], links[bend, UP]
    links[child, UP], links[child, NEXT_SIBLING] = parent, links[bend, NEXT_SIBLING]
    links[bend, STATE] = REMOVED
    holder, column = parent, FIRST_CHILD
    while links[holder, column] != bend:
        holder, column = links[holder, column], NEXT_SIBLING
    links[holder, column] = child


@compiled
def sweep(
    weights: CostWeights,
    settings: MoveSettings,
    cells: Cells,
    xy: Floats,
    links: Integers,
    traits: Floats,
    lists: Integers,
    order: Integers,
    randoms: Floats,
    found: Integers,
    ends: Integers,
    near: Floats,
    stamp: int,
) -> tuple[int, float]:
    """Visit the vertices of ``order``; return how many were visited, and the change in cost.

    ``randoms`` has random numbers from 0 to 1, four per visit and move. ``found``, ``ends`` and
    ``near`` are scratch space, and ``stamp`` counts the visits of earlier calls.
    """
    scale, change, work = 1 / settings.unit, 0.0, 0
    touching = settings.tiny * scale * settings.tiny * scale
    for visit in range(len(order)):
        v = order[visit]
        parent, state = links[v, UP], links[v, STATE]
        if state == REMOVED or (parent != v and links[parent, STATE] == WAITING):
            continue
        degree = 0
        if parent != v:
            ends[0] = parent
            degree = 1
        child = links[v, FIRST_CHILD]
        while child >= 0:
            if links[child, STATE] != WAITING:
                ends[degree] = child
                degree += 1
            child = links[child, NEXT_SIBLING]
        if work > _WORK_PER_CALL or (
            lists[-1, 0] + (degree + 1) * 2 * (cells.columns + cells.rows) >= len(lists)
        ):
            return visit, change
        if state == SETTLED and randoms[visit, 0, 0] * degree > _BUSY_DEGREE:
            continue

        # Choose the kind of move, and the disc in which it lands.
        ox, oy = xy[v, 0], xy[v, 1]
        goal_x, goal_y = (traits[v, GOAL_X] - ox) * scale, (traits[v, GOAL_Y] - oy) * scale
        centre_x, centre_y, reach, dropped, beyond = 0.0, 0.0, settings.reach, -1, -1
        if degree and state == SETTLED:
            other = ends[int(randoms[visit, 0, 1] * degree)]
            dx, dy = (xy[other, 0] - ox) * scale, (xy[other, 1] - oy) * scale
            if links[other, ROLE] == BEND and randoms[visit, 0, 2] < settings.unbends:
                dropped = other
                beyond = links[other, UP] if other == parent else links[other, FIRST_CHILD]
                reach = reach if reach > 1 else 1.0
            elif (
                degree == 1
                and randoms[visit, 0, 3] < settings.hops
                and dx * dx + dy * dy < _HOP_SQUARED
            ):
                centre_x, centre_y, reach = dx, dy, _HOP_REACH
        hopping = centre_x != 0 or centre_y != 0

        # Gather the segments around the disc and along the edges, seen from the vertex.
        count, mark = 0, stamp + visit + 1
        links[v, SEEN] = mark
        if dropped >= 0:
            links[dropped, SEEN] = mark
        x, y = ox + centre_x * settings.unit, oy + centre_y * settings.unit
        leeway = reach * settings.unit + 0.5 * settings.pitch
        for k in range(-1, degree):
            ex, ey, pad = x, y, leeway + weights.horizon * settings.unit
            if k >= 0:
                end = beyond if ends[k] == dropped else ends[k]
                ex, ey = xy[end, 0], xy[end, 1]
                inside = (weights.horizon - weights.clearance) * settings.unit + leeway
                if -inside < ex - x < inside and -inside < ey - y < inside:
                    continue
                pad = leeway + weights.clearance * settings.unit
            for number in range(cover(cells, x, y, ex, ey, pad, found)):
                cell = found[number]
                entry = 0 if lists[cell, 0] == mark else lists[cell, 1]
                lists[cell, 0] = mark
                while entry:
                    work += 1
                    low, entry = lists[entry, 0], lists[entry, 1]
                    if links[low, SEEN] == mark or links[low, STATE] == REMOVED:
                        continue
                    links[low, SEEN] = mark
                    top = links[low, UP]
                    if top in (v, dropped):  # Its segment moves too; only its end stays.
                        top = low
                    near[count, X] = (xy[low, 0] - ox) * scale
                    near[count, Y] = (xy[low, 1] - oy) * scale
                    near[count, TOP_X] = (xy[top, 0] - ox) * scale
                    near[count, TOP_Y] = (xy[top, 1] - oy) * scale
                    near[count, NUMBER], near[count, TOP_NUMBER] = low, top
                    near[count, RADIUS] = traits[low, SIZE]
                    near[count, KIND] = BEND if links[top, ROLE] == BEND else links[low, ROLE]
                    count += 1

        # Move 0 prices the present place. Each later one is taken or left by Metropolis's rule.
        best_x, best_y, best, start, moved = 0.0, 0.0, math.inf, math.inf, False
        for move in range(0 if state == SETTLED else 1, randoms.shape[1]):
            if move > 1 and work > 10 * _WORK_PER_CALL:
                break
            x, y, limit = 0.0, 0.0, math.inf
            if move:
                x, y = 2 * randoms[visit, move, 0] - 1, 2 * randoms[visit, move, 1] - 1
                size = randoms[visit, move, 2]
                if hopping or state != SETTLED:
                    x, y = centre_x + reach * x, centre_y + reach * y
                elif move == 1 and dropped >= 0:
                    x, y = 0.0, 0.0
                elif move == 1 and traits[v, PULL] > 0:
                    share = reach / math.sqrt(goal_x * goal_x + goal_y * goal_y + reach * reach)
                    x, y = goal_x * share * size, goal_y * share * size
                else:
                    x, y = best_x + reach * size * x, best_y + reach * size * y
                    if not (-reach <= x <= reach and -reach <= y <= reach):
                        continue
                if settings.pitch:
                    column = math.floor(
                        (ox + x * settings.unit - settings.grid_x) / settings.pitch + 0.5
                    )
                    row = math.floor(
                        (oy + y * settings.unit - settings.grid_y) / settings.pitch + 0.5
                    )
                    x = (settings.grid_x + column * settings.pitch - ox) * scale
                    y = (settings.grid_y + row * settings.pitch - oy) * scale
                limit = best - settings.temperature * math.log(1 - randoms[visit, move, 3])
            total = traits[v, PULL] * ((x - goal_x) * (x - goal_x) + (y - goal_y) * (y - goal_y))
            total += vertex_cost(weights, x, y, traits[v, SIZE], near, count, touching)
            for k in range(degree):
                if total >= limit:
                    break
                end = beyond if move and ends[k] == dropped else ends[k]
                ex, ey = (xy[end, 0] - ox) * scale, (xy[end, 1] - oy) * scale
                total += length_cost(weights, ex - x, ey - y)
                if end == dropped:
                    dx, dy = (xy[beyond, 0] - ox) * scale, (xy[beyond, 1] - oy) * scale
                    total += weights.bend + length_cost(weights, dx - ex, dy - ey)
                    total += segment_cost(
                        weights, ex, ey, (dx, dy, beyond * 1.0), near, count, 0.0
                    )[0]
                if total < limit:
                    cost, blocked_at = segment_cost(
                        weights, x, y, (ex, ey, end * 1.0), near, count, touching
                    )
                    total += cost
                    work += count
                    if blocked_at and dropped < 0 and not hopping:
                        traits[v if end == parent else end, BLOCKED_AT] = (
                            blocked_at if end == parent else 1 - blocked_at
                        )
            if not degree and move and _leaves_polygon(x, y, near, count):
                continue
            if not move:
                best = start = total
            elif total < limit:
                best_x, best_y, best, moved = x, y, total, True
        work += count * randoms.shape[1]

        if moved:
            xy[v, 0], xy[v, 1] = ox + best_x * settings.unit, oy + best_y * settings.unit
            links[v, STATE] = SETTLED
            change += best - start if start < math.inf else 0.0
            if dropped >= 0:
                _relink(links, dropped)
            for k in range(-1, degree):
                low = v if k < 0 else beyond if ends[k] == dropped else ends[k]
                if k < 0 or links[low, UP] == v:
                    enter(cells, xy, low, links[low, UP], lists, found, state == WAITING)
    return len(order), change


@inner
def _leaves_polygon(x: float, y: float, near: Floats, count: int) -> bool:
    """Does the way from the origin cross the border? A node without edges has no other tether."""
    for i in range(count):
        ax, ay, bx, by = near[i, X], near[i, Y], near[i, TOP_X], near[i, TOP_Y]
        if near[i, KIND] == CORNER and (x * ay - y * ax) * (x * by - y * bx) <= 0:
            here = ax * by - ay * bx
            if here * ((ax - x) * (by - y) - (ay - y) * (bx - x)) <= 0:
                return True
    return False
