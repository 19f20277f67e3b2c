"""Moving a solution of the door model away from borders and door ends, all vertices at once.

Newton steps maximise the sum of the logarithms of all clearances. That goal is the same at every
scale, so a small region is treated as well as a large one, and it never lets one reach zero.
A plain step at most doubles a clearance. These are primal-dual ones: each row keeps an estimate of
the load that it will bear in the end, and gets a soft spring if that is small. Vertices drop out as
they settle, so the later steps cost little.

This needs convex regions and straight doors, where a fixed list of smooth rows says all that a
fitting must keep. ``local_search.kernels.centring`` samples instead, for any polygon, and
``clusters.improve.spreading`` also keeps the edges of a cluster apart. Both need a library that is
slow to load, which a small convex map does without.
"""

from collections.abc import Mapping

import numpy as np

from graphfit.geometry.cells import Spot
from graphfit.geometry.contacts import Floats
from graphfit.models.formal.door_model import DoorModel
from graphfit.models.run import Deadline
from graphfit.solvers.fitting.door_model.clearances import Clearances, Flags

# Small maps settle within the steps. On a huge one, the last steps would show in no picture.
_MOST_STEPS = 60
_MOST_MOVES = 100_000
# A vertex rests when no clearance near it grows by more than this factor, or halves.
_SETTLED = 1.05
# A step may shrink a clearance to this share, and a load stays within this factor of its force.
_FLOOR = 0.3
_LOAD_RANGE = 5.0
# In units of the map's extent. Below this, rounding is a good part of a clearance.
_TRUSTED_CLEARANCE = 1e-13
# Exact moves are dear. A vertex that these passes do not free keeps its exact position.
_LOOSENING_PASSES = 3


def centred(model: DoorModel, spots: Mapping[int, Spot], deadline: Deadline) -> dict[int, Spot]:
    """Better positions, or the same ones if doubles are too coarse to improve on them."""
    spots = {vertex: spots[vertex] for vertex in range(len(model.nodes))}
    rows = Clearances.of({v: cell for v, cell in enumerate(model.domains) if cell}, model.pencils)
    points = rows.points_of(spots.values())
    is_free = rows.vertices_of(rows.is_side, len(points))
    for passes in range(_LOOSENING_PASSES + 1):
        is_stuck = is_free & rows.vertices_of(rows.at(points) <= _TRUSTED_CLEARANCE, len(points))
        if passes == _LOOSENING_PASSES or not is_stuck.any() or deadline.expired:
            break
        # A vertex that is too hemmed in for doubles is first moved in exact arithmetic.
        stuck = np.flatnonzero(is_stuck).tolist()
        around = dict.fromkeys(p.other(v) for v in stuck for p in model.pencils_at[v])
        for vertex in (*around, *stuck):
            if not deadline.expired and (cell := model.free_cell(vertex, spots)):
                spots[vertex] = cell.centre()
                points[vertex] = rows.points_of([spots[vertex]])
    movable = is_free & ~is_stuck
    # Rounding cannot turn the sign of a trusted row, and the vertices of the others stay.
    points = _settled(rows.only(rows.rows_at(movable)), points, movable, deadline)
    return spots | dict(
        zip(np.flatnonzero(movable).tolist(), rows.spots_of(points[movable]), strict=True)
    )


def _settled(rows: Clearances, points: Floats, movable: Flags, deadline: Deadline) -> Floats:
    weights, values = rows.weights, rows.at(points)
    loads, moving, moves, step_seconds = weights / values, movable, 0, 0.0
    for _ in range(_MOST_STEPS):
        if not moving.any() or moves > _MOST_MOVES or deadline.remaining <= step_seconds:
            break
        started, near = deadline.elapsed, rows.rows_at(moving)
        own, before, weight = rows.only(near), values[near], weights[near]
        forces, stiffness = weight / before, loads[near] / before
        move, change = own.newton_step(points, moving, forces, stiffness, loads[near])
        points = own.advanced(points, move, np.maximum(_FLOOR * before, _TRUSTED_CLEARANCE))
        values[near] = after = own.at(points)
        limits = weight / after / _LOAD_RANGE, weight / after * _LOAD_RANGE
        loads[near] = np.clip(forces - stiffness * change, *limits)
        moves, step_seconds = moves + int(moving.sum()), deadline.elapsed - started
        changing = own.vertices_of((after > _SETTLED * before) | (2 * after < before), len(points))
        moving = movable & rows.vertices_of(rows.rows_at(changing), len(points))
    return points
