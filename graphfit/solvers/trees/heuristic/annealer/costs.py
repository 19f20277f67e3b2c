"""The part of a drawing's cost that depends on one vertex."""

import math
from typing import NamedTuple

from graphfit.geometry.contacts import Floats
from graphfit.solvers.engines.compiling import inner

# What a vertex is. A corner belongs to the polygon and never moves.
CORNER, NODE, BEND = 0, 1, 2
# The columns of a nearby segment: the place, number and radius of its lower vertex, then the place
# and number of its upper one, and what it is. An edge's far end has only the first three.
X, Y, NUMBER, RADIUS, TOP_X, TOP_Y, TOP_NUMBER, KIND = range(8)


class CostWeights(NamedTuple):
    """The weights of the cost. Lengths are in units of the mean distance between nodes.

    Attributes
    ----------
    repulsion, horizon
        Two nodes cost ``repulsion`` over their squared distance, fading to nothing at ``horizon``.
    border, margin
        The weight of a node's distance from the border, and the distance at which it ends.
    edge_repulsion, clearance
        The same for the distance between a vertex and an edge.
    steep
        Do those two grow as inverse squares? Otherwise they are logarithms, which let nodes
        squeeze through a narrow passage.
    tension, spring
        The weights of a segment's length and of its square.
    crossing, bend
        The cost of each. A crossing of infinite cost is never made.
    """

    repulsion: float
    horizon: float
    border: float
    margin: float
    edge_repulsion: float
    clearance: float
    steep: bool
    tension: float
    spring: float
    crossing: float
    bend: float


@inner
def squared_gap(x: float, y: float, ax: float, ay: float, bx: float, by: float) -> float:
    """The squared distance from a point to a segment."""
    dx, dy, x, y = bx - ax, by - ay, x - ax, y - ay
    along, squared_length = x * dx + y * dy, dx * dx + dy * dy
    if along <= 0:
        return x * x + y * y
    if along >= squared_length:
        return (x - dx) * (x - dx) + (y - dy) * (y - dy)
    return (x * dy - y * dx) * (x * dy - y * dx) / squared_length


@inner
def _barrier(squared: float, reach: float, steep: bool) -> float:
    """A cost that is 0 from ``reach`` on, and grows without limit as the distance falls to 0."""
    if squared >= reach * reach:
        return 0.0
    if steep:
        return reach * reach / squared - 1
    share = math.sqrt(squared) / reach
    return share - 1 - math.log(share)


@inner
def length_cost(weights: CostWeights, dx: float, dy: float) -> float:
    """The cost of a segment's length."""
    squared = dx * dx + dy * dy
    return weights.tension * math.sqrt(squared) + weights.spring * squared


@inner
def vertex_cost(
    weights: CostWeights,
    x: float,
    y: float,
    radius: float,
    near: Floats,
    count: int,
    touching: float,
) -> float:
    """What a vertex costs by itself at ``x``, ``y``, among the first ``count`` of ``near``.

    A bend has no ``radius``. Things touch when their squared distance is below ``touching``.
    """
    total = 0.0
    to_border = to_edge = math.inf
    for i in range(count):
        ax, ay = near[i, X], near[i, Y]
        gap = squared_gap(x, y, ax, ay, near[i, TOP_X], near[i, TOP_Y])
        if near[i, KIND] == CORNER:
            to_border = gap if gap < to_border else to_border
            continue
        squared = (ax - x) * (ax - x) + (ay - y) * (ay - y)
        if squared < touching:
            return math.inf
        if gap < touching:
            total += weights.crossing
        elif gap < to_edge:
            to_edge = gap
        if radius > 0 and near[i, RADIUS] > 0:
            # Two nodes want the mean of their sizes between them, so a heavy one takes more room.
            contact = 0.25 * (radius + near[i, RADIUS]) * (radius + near[i, RADIUS])
            fade = 1 - squared / (contact * weights.horizon * weights.horizon)
            if fade > 0:
                total += weights.repulsion * contact * contact / squared * fade * fade
    if to_border < touching:
        return math.inf
    total += weights.edge_repulsion * _barrier(to_edge, weights.clearance, weights.steep)
    margin = weights.margin * (radius if radius > 0.5 else 0.5)
    return total + weights.border * _barrier(to_border, margin, weights.steep)


@inner
def segment_cost(
    weights: CostWeights,
    x: float,
    y: float,
    end: tuple[float, float, float],
    near: Floats,
    count: int,
    touching: float,
) -> tuple[float, float]:
    """What the segment from ``x``, ``y`` to ``end`` costs, besides its length.

    The second number is how far along it the border or a bent edge is in its way, or else 0.
    """
    ex, ey, number = end
    dx, dy = ex - x, ey - y
    band = weights.clearance * math.sqrt(dx * dx + dy * dy)
    total, nearest = 0.0, math.inf
    for i in range(count):
        ax, ay, bx, by = near[i, X], near[i, Y], near[i, TOP_X], near[i, TOP_Y]
        side = dx * (ay - y) - dy * (ax - x)
        if near[i, NUMBER] == number:
            continue
        if -band <= side <= band:
            gap = squared_gap(ax, ay, x, y, ex, ey)
            if gap < touching:
                total += math.inf if near[i, KIND] == CORNER else weights.crossing
            elif gap < nearest:
                nearest = gap
        if side * (dx * (by - y) - dy * (bx - x)) < 0 and near[i, TOP_NUMBER] != number:
            here = (bx - ax) * (y - ay) - (by - ay) * (x - ax)
            there = (bx - ax) * (ey - ay) - (by - ay) * (ex - ax)
            if here * there < 0:
                total += math.inf if near[i, KIND] == CORNER else weights.crossing
                if total == math.inf:
                    return total, 0.0 if near[i, KIND] == NODE else here / (here - there)
    return total + weights.edge_repulsion * _barrier(nearest, weights.clearance, weights.steep), 0.0
