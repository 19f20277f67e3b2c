"""Shapes with the same bends, and their drawings on the coarse grid."""

import numpy as np

from graphfit.models.problems.orthogonal import Method
from graphfit.models.run import Deadline, OutOfTimeError, Run
from graphfit.solvers.orthogonal.grid.coarse_grid import GridDrawing, on_grid
from graphfit.solvers.orthogonal.grid.fine_grid import on_fine_grid
from graphfit.solvers.orthogonal.minimise.fewest_bends import ShapeResult
from graphfit.solvers.orthogonal.minimise.late_bend_network import PinnedNetwork
from graphfit.solvers.orthogonal.minimise.late_bends import late_darts
from graphfit.solvers.orthogonal.shape.flow_network import BendNetwork, Solution
from graphfit.solvers.orthogonal.shape.kandinsky_rounding import random_preferences, shape_variant

# Each variant costs a flow and a compaction, and can save only area. So their number falls with
# size, to one, and a large dense graph keeps the shape that it has.
_DARTS_IN_ALL_VARIANTS = 1_500
_MOST_DARTS_FOR_VARIANTS = 6_000
_MOST_VARIANTS = 8
# Compaction on the fine grid does not stop by itself when a pass gains nothing.
_FINE_PASSES = 4


def variant_network(network: BendNetwork, solution: Solution) -> BendNetwork:
    """The network whose flows are the shapes that may stand in for this one."""
    return PinnedNetwork(network, solution) if len(late_darts(network, solution)) else network


def draw_on_grid(
    network: BendNetwork, shape: Solution, deadline: Deadline, *, passes: int, by_flow: bool = True
) -> GridDrawing | None:
    """A shape of a ``variant_network`` on the grid. One with late bends may have no drawing."""
    planarised = network.planarised
    if isinstance(network, PinnedNetwork):
        return on_fine_grid(planarised, shape, deadline, passes=min(passes, _FINE_PASSES))
    return on_grid(planarised, shape.shape(planarised), deadline, passes=passes, by_flow=by_flow)


def compact_variants(
    shaped: ShapeResult, method: Method, effort: float, run: Run, limit: Deadline
) -> list[GridDrawing]:
    """A few drawings with the same number of bends, the smallest first."""
    solution, darts = shaped.solution, len(shaped.network.tail)
    assert solution is not None
    limit.check()
    network, by_flow = variant_network(shaped.network, solution), method != "linear"
    # Compaction stops by itself once both axes are idle. A large graph gets one pass for each.
    passes = 12 if by_flow and darts <= _MOST_DARTS_FOR_VARIANTS else 2
    grids, rng = [], np.random.default_rng(run.seed)
    # In a sparse graph most angles are free, and the flow alone would draw paths as staircases.
    if by_flow and darts <= max(_MOST_DARTS_FOR_VARIANTS, 3 * network.planarised.plane.size):
        variants = effort * min(_MOST_VARIANTS, darts // 4, _DARTS_IN_ALL_VARIANTS / darts)
        try:
            for _ in range(max(1, int(variants))):
                shape = shape_variant(
                    network, solution, random_preferences(network, rng), rng, run.deadline
                )
                grids.append(draw_on_grid(network, shape or solution, run.deadline, passes=passes))
        except OutOfTimeError:
            pass
    if not any(grids):
        grids = [draw_on_grid(network, solution, run.deadline, passes=passes, by_flow=by_flow)]
    assert any(grids), "a shape with late bends was drawn before it was accepted"
    return sorted(filter(None, grids), key=_drawing_cost)


def _drawing_cost(grid: GridDrawing) -> float:
    """Area and edge length, with a price on a thin strip and on boxes grown by many lanes.

    The width is the longer side, so its square is what a strip wastes. Boxes are all alike, so the
    widest lane of any one enlarges every cell.
    """
    size = grid.size
    lanes = max(1, *(abs(lane) for pair in grid.lanes for lane in pair))
    return (size[0] * size[1] + size[0] ** 2 / 4 + grid.length) * (1 + lanes / 4)
