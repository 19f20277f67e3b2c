"""The least area, or width plus height, by asking CP-SAT about one grid at a time."""

import math
from collections.abc import Iterator, Sequence

from graphfit.geometry.plane_graphs.plane import Pair
from graphfit.models.problems.visibility import VisibilityProblem
from graphfit.models.run import OutOfTimeError, Run
from graphfit.solvers.visibility.cell_model import CellModel, Kept
from graphfit.solvers.visibility.plans import Plan

# Cells times nodes and edges. Building a larger model would use up the time.
_MOST_VARIABLES = 300_000
# CP-SAT's deterministic time for each grid in the first round. It grows fourfold in each round, so
# that one hard grid does not hold up an easy one that has a drawing.
_FIRST_WORK = 4.0
# A larger graph may never be proven, so its bound is first raised from below.
_QUICKLY_PROVEN = 8


def smallest_plan(
    problem: VisibilityProblem, best: Plan, kept: Sequence[Kept], run: Run
) -> tuple[Plan, int]:
    """The best plan, and the proven bound.

    A grid without a drawing rules out all that fit inside it, and a drawing can be turned. So to
    beat a value, it is enough to try the longest grid of each height, up to the square. If all are
    refuted, the value is optimal.
    """
    nodes, edges = len(best.boxes), [(u, v) for u, v in best.ends.tolist()]
    refuted: list[Pair] = []

    def open_grids(value: int) -> Iterator[Pair]:
        """The longest grid of each height within ``value``, squarest first, if not ruled out."""
        is_area = problem.objective == "area"
        for height in range(math.isqrt(max(0, value)) if is_area else value // 2, 0, -1):
            width = value // height if is_area else value - height
            if width * height >= nodes and not any(width <= w and height <= h for w, h in refuted):
                yield width, height

    def is_too_large(grid: Pair) -> bool:
        return grid[0] * grid[1] * (nodes + len(edges)) > _MOST_VARIABLES

    def settle(grid: Pair, work: float) -> bool:
        nonlocal best
        run.report(f"trying {grid[0]} by {grid[1]}; the best is {problem.value(*best.size)}")
        status, plan = CellModel(nodes, edges, grid, kept, run).solve(work)
        if status == "infeasible":
            refuted.append(grid)
        best = plan or best
        return status != "unknown"

    def lower_bound() -> int:
        values = range(problem.counting_bound, problem.value(*best.size))
        return next((value for value in values if any(open_grids(value))), values.stop)

    def raise_bound(work: float) -> None:
        while (bound := lower_bound()) < problem.value(*best.size) - 1:
            grid = next(open_grids(bound))
            if is_too_large(grid) or not settle(grid, work):
                return

    work = _FIRST_WORK
    try:
        if nodes > _QUICKLY_PROVEN:
            raise_bound(work / 16)
        while grids := list(open_grids((value := problem.value(*best.size)) - 1)):
            if is_too_large(grids[0]):
                break
            for grid in grids:
                settle(grid, work)
                if problem.value(*best.size) < value:
                    break
            else:
                raise_bound(work)
                work *= 4
    except OutOfTimeError:
        pass
    return best, lower_bound()
