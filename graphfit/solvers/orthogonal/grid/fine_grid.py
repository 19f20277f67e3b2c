"""Coordinates for a shape in which an edge is crossed while it still shares a side of its box.

The edges on one side then have no common trunk, so ``coarse_grid`` cannot draw them. Here they are
kept apart by lanes. Not every such shape has a drawing with equal boxes.
"""

from graphlib import CycleError
from itertools import pairwise

import numpy as np

from graphfit.geometry.plane_graphs.plane import Pair
from graphfit.models.run import Deadline, OutOfTimeError
from graphfit.solvers.engines.flow import Integers
from graphfit.solvers.orthogonal.embedding.planarisation import Planarisation
from graphfit.solvers.orthogonal.grid.coarse_grid import GridDrawing
from graphfit.solvers.orthogonal.grid.compaction import (
    Axis,
    first_drawing,
    minimise_length,
    rows_of,
    visible_pairs,
)
from graphfit.solvers.orthogonal.grid.fine_grid_lines import Lines, in_order
from graphfit.solvers.orthogonal.shape.flow_network import Solution


def on_fine_grid(
    planarised: Planarisation, solution: Solution, deadline: Deadline, *, passes: int
) -> GridDrawing | None:
    """The compacted drawing, or None if none was found.

    The separations of ``Lines`` order the lanes within each band, and the bands among each other. A
    cycle in either order means failure. The bands are then compacted like the lines of the coarse
    grid.
    """
    lines = Lines(planarised, solution)
    apart = [rows_of(pairs, 2) for pairs in lines.separations()]
    bands = [np.array(band) for band in lines.band]
    try:
        lanes = [lines.lanes(axis, apart[axis]) for axis in (0, 1)]
        gaps = [_between_bands(bands[axis], apart[axis]) for axis in (0, 1)]
        for rows in gaps:
            in_order(rows[:, :2])
    except CycleError:
        return None

    cells = [
        tuple(band[box] for band, box in zip(bands, boxes, strict=True)) for boxes in lines.box
    ]
    routes = []
    for route in lines.routes:
        routes.append([route.source, *range(len(cells), len(cells) + len(route.lines) - 1)])
        routes[-1].append(route.target)
        cells += [tuple(bands[a][line] for a, line in sorted(two)) for two in pairwise(route.lines)]
    points = np.array(cells)
    steps = rows_of((point for route in routes for step in pairwise(route) for point in step), 2)

    bodies = [lines.bodies(axis) for axis in (0, 1)]
    axes = [Axis(np.zeros(bands[a].max() + 1, np.int64), gaps[a], bodies[a]) for a in (0, 1)]
    values = first_drawing(axes, ([], []))
    for axis, value in enumerate(values):
        ends = points[steps, axis]
        sign = np.sign(value[ends[:, 1]] - value[ends[:, 0]])
        np.add.at(axes[axis].weights, ends[:, 1], sign)
        np.subtract.at(axes[axis].weights, ends[:, 0], sign)
    try:
        for axis in (turn & 1 for turn in range(passes)):
            # Bands are spread so far that their lanes cannot mix, to find what sees what.
            fine = [values[a][bands[a]] * (2 * len(bands[a]) + 1) + lanes[a] for a in (0, 1)]
            fine = [value - value.min() for value in fine]
            seen = rows_of(visible_pairs(bodies[axis], fine[axis], fine[1 - axis]), 2)
            rows, weight = _between_bands(bands[axis], seen), int(values[1 - axis].max()) + 1
            values[axis] = minimise_length(axes[axis], rows, values[axis], weight, deadline)
    except OutOfTimeError:
        pass

    x, y = (np.unique(values[a], return_inverse=True)[1][points[:, a]] for a in (0, 1))
    aside = [
        (
            _leftward(lanes, r.lines[0], r.first_heading),
            -_leftward(lanes, r.lines[-1], r.last_heading),
        )
        for r in lines.routes
    ]
    return GridDrawing.of(x, y, routes, aside)._replace(shares_lanes=True)


def _leftward(lanes: list[Integers], line: Pair, heading: int) -> int:
    return int(lanes[line[0]][line[1]]) * (1 if heading in (0, 3) else -1)


def _between_bands(band: Integers, pairs: Integers) -> Integers:
    """Gaps of 1 for those pairs of lines that lie in different bands."""
    pairs = band[pairs]
    pairs = pairs[pairs[:, 0] != pairs[:, 1]]
    return np.column_stack((pairs, np.ones(len(pairs), np.int64)))
