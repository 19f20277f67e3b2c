"""Sending a leaf of a coarse level to an empty room, through a passage too narrow for the flow."""

import numpy as np
import shapely

from graphfit.geometry.contacts import Floats
from graphfit.geometry.grids import Integers
from graphfit.solvers.trees.heuristic.annealer.moves import REMOVED
from graphfit.solvers.trees.heuristic.annealer.workpiece import Workpiece
from graphfit.solvers.trees.heuristic.density_flow import DensityFlow
from graphfit.solvers.trees.heuristic.routing import Router

# In units squared: how far a leaf's potential must be above the lowest for it to be sent.
_WORTH_JUMPING = 3.0
# Each leaf that is tried costs a solve of the flow.
_MOST_TRIED = 12
# The new edge may be this much longer than it would be if no other edge were in its way.
_LONGEST_DETOUR = 1.3
# Eleven directions, evenly round the circle. With fewer, narrow gaps between edges are missed.
_WAYS_OUT = np.column_stack([np.cos(np.arange(11) * 0.571), np.sin(np.arange(11) * 0.571)])


def jump_leaf(
    workpiece: Workpiece, masses: Floats, flow: DensityFlow, unit: float, tiny: float
) -> bool:
    """Move one leaf if that evens the density out by much, and say whether it did.

    Its new edge is led around everything else, so nothing crosses.
    """
    drawn = np.flatnonzero(workpiece.movable)
    potentials, emptiest = flow.potentials(workpiece.xy[drawn], masses[drawn])
    is_leaf = np.bincount(workpiece.up[drawn], minlength=len(workpiece.xy))[drawn] == 0
    leaves = drawn[is_leaf & (potentials > _WORTH_JUMPING * unit**2)]
    if not len(leaves):
        return False
    parents = workpiece.up[[[leaf, *workpiece.bends_above(leaf)][-1] for leaf in leaves]]
    gap = max(1e-4 * unit, 100 * tiny)
    lines = shapely.multilinestrings(
        np.stack([workpiece.xy[drawn], workpiece.xy[workpiece.up[drawn]]], 1)
    )
    free = workpiece.shape.buffer(-gap, quad_segs=1).difference(lines.buffer(gap, quad_segs=1))
    if not shapely.contains_xy(free, *emptiest):
        return False
    try:
        router, open_router = Router(free, unit / 20), Router(workpiece.shape, unit / 20)
    except shapely.errors.GEOSException:  # The triangulation is not proof against every input.
        return False

    # An edge can leave its parent in any of several directions.
    rays = workpiece.xy[parents, None, None] + _WAYS_OUT[:, None] * gap * np.array([[0.01], [30]])
    starts = rays[:, :, 1]
    costs = router.costs(starts.reshape(-1, 2), emptiest).reshape(len(leaves), -1)
    costs[~shapely.contains_xy(free, starts[..., 0], starts[..., 1])] = np.inf
    costs[shapely.intersects(lines, shapely.linestrings(rays))] = np.inf
    costs[shapely.intersects(workpiece.shape.boundary, shapely.linestrings(rays))] = np.inf
    chosen = _best_leaf(workpiece, masses, flow, leaves, costs.min(axis=1) / unit, emptiest)
    if chosen is None:
        return False
    leaf, start = leaves[chosen], starts[chosen, costs[chosen].argmin()]
    bends = np.array([start, *router.bends(start, emptiest)])
    way = shapely.LineString([*bends, emptiest])
    direct = shapely.LineString([start, *open_router.bends(start, emptiest), emptiest])
    if way.length > _LONGEST_DETOUR * direct.length or not free.contains(way):
        return False
    if not shapely.LineString([workpiece.xy[parents[chosen]], *bends, emptiest]).is_simple:
        return False
    workpiece.state[workpiece.bends_above(leaf)] = REMOVED
    workpiece.xy[leaf], workpiece.up[leaf] = emptiest, parents[chosen]
    workpiece.bend(leaf, bends[::-1])
    return True


def _best_leaf(
    workpiece: Workpiece,
    masses: Floats,
    flow: DensityFlow,
    leaves: Integers,
    costs: Floats,
    goal: Floats,
) -> int | None:
    """Of the leaves closest to the goal, the one that gains the most for the length of its way."""
    nodes = np.flatnonzero(masses)
    before = flow.unevenness(workpiece.xy[nodes], masses[nodes])
    best, best_rate = None, 0.0
    for number in np.argsort(costs, kind="stable")[: min(_MOST_TRIED, np.isfinite(costs).sum())]:
        moved = workpiece.xy.copy()
        moved[leaves[number]] = goal
        gain = before - flow.unevenness(moved[nodes], masses[nodes])
        if gain > 1 and gain / (costs[number] + 1) > best_rate:
            best, best_rate = int(number), gain / (costs[number] + 1)
    return best
