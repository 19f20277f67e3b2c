"""Positions from numerical methods, for maps on which splitting doors converges slowly.

A narrow door is nearly an equation, and a split only halves what is known of it. Two methods in
doubles propose positions instead. They prove nothing: the exact model judges what they give.
"""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from graphfit.geometry.cells import Cell, Spot
from graphfit.geometry.contacts import Floats
from graphfit.models.formal.door_model import Pencil
from graphfit.models.run import Run
from graphfit.solvers.fitting.door_model.clearances import Clearances, Flags

# Doors of a millionth of a region take 40 steps. Closing faster or slower succeeds less often.
_MOST_STEPS = 60
_CLOSING = 0.7
# A step may shrink a slack to this share. Below the least slack, rounding decides its sign.
_FLOOR = 0.5
_LEAST_SLACK = 1e-14


def proposals(
    domains: Mapping[int, Cell], pencils: Sequence[Pencil], run: Run
) -> Iterator[dict[int, Spot] | None]:
    """Endless turns of work, each with spots that seem to pass all doors, or None."""
    rows = Clearances.of(domains, pencils)
    centres = rows.points_of(cell.centre() for cell in domains.values())
    is_free = rows.vertices_of(rows.is_side, len(centres))

    def as_spots(points: Floats | None) -> dict[int, Spot] | None:
        if points is None:
            return None
        pairs = zip(domains.items(), rows.spots_of(points), strict=True)
        return {v: spot if cell.lines else cell.corners[0] for (v, cell), spot in pairs}

    yield as_spots(_through_closing_doors(rows, centres, is_free, run))
    # Splitting gets another turn before Numba is loaded, which takes a second.
    yield None
    from graphfit.solvers.fitting.door_model.wedge_search import searches

    outlines = rows.points_of(
        corner for cell in domains.values() if cell.lines for corner in cell.corners
    )
    yield from map(as_spots, searches(rows, outlines, centres, run))


def _through_closing_doors(
    rows: Clearances, points: Floats, is_free: Flags, run: Run
) -> Floats | None:
    """Widen all doors until the centres fit, and centre the vertices while the doors close again.

    This is an interior-point method with an infeasible start. A row's *slack* is its clearance in
    the widened door. It finds the roomy fittings, and misses those with vertices right by a door.
    """
    weights, values, is_side = rows.weights, rows.at(points), rows.is_side
    if not (values[is_side] > _LEAST_SLACK).all() or not is_free.any():
        return None
    depths = np.zeros(len(points))
    np.maximum.at(depths, rows.tail[is_side], values[is_side])
    widening = np.where(is_side, 0, np.maximum(depths[rows.tail], depths[rows.head]))
    slacks, sides = np.maximum(abs(values), widening), rows.only(is_side)
    for _ in range(_MOST_STEPS):
        run.deadline.check()
        if slacks.min() < _LEAST_SLACK:
            break
        closing, forces = np.minimum(slacks - values, _CLOSING * slacks), weights / slacks
        stiffness = forces / slacks
        move, _ = rows.newton_step(points, is_free, forces + stiffness * closing, stiffness, forces)
        points = sides.advanced(points, move, _FLOOR * values[is_side])
        widening, values = slacks - values - closing, rows.at(points)
        if (values > _LEAST_SLACK).all():
            return points
        slacks = np.maximum(values + widening, _FLOOR * slacks)
    return None
