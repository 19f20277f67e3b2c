"""Asking CP-SAT whether any smaller grid has a drawing.

Parallel edges make large boxes and leave many cells to spare. Exhaustion then has little to prune
by, while a solver that learns clauses still settles a graph of few nodes.
"""

from collections.abc import Sequence

from graphfit.checks.boxes.visibility_counting import Counting
from graphfit.geometry.plane_graphs.plane import Pair
from graphfit.models.run import Run
from graphfit.solvers.visibility.cell_model import CellModel
from graphfit.solvers.visibility.plans import Kept, Plan

# CP-SAT proves next to nothing beyond this many nodes, and a model with more cells times nodes and
# edges would take seconds to build.
_MOST_NODES = 12
_MOST_VARIABLES = 30_000


class GridQuestions:
    """Remembers the grids without a drawing. Each rules out all that fit inside it."""

    def __init__(self, kept: Sequence[Kept], counting: Counting, run: Run) -> None:
        self._kept, self._counting, self._run = kept, counting, run
        self._refuted: list[Pair] = []

    def suit(self, plan: Plan) -> bool:
        """Is this a graph on which CP-SAT may beat exhaustion?"""
        (width, height), nodes, edges = plan.size, len(plan.boxes), len(plan.ends)
        is_small = nodes <= _MOST_NODES and width * height * (nodes + edges) <= _MOST_VARIABLES
        return is_small and len(set(map(frozenset, plan.ends.tolist()))) < edges

    def open_grids(self, best: Plan) -> list[Pair]:
        """The largest grids that could beat the plan, squarest first. With none, it is least."""
        grids = self._counting.grids_within(self._counting.value(*best.size) - 1)
        return [
            (width, height)
            for width, height in sorted(grids)
            if width >= height and not any(width <= w and height <= h for w, h in self._refuted)
        ]

    def smaller(self, best: Plan, work: float) -> Plan | None:
        """A smaller plan, if this much of CP-SAT's work finds one. Raises ``OutOfTimeError``."""
        edges, grids = [(u, v) for u, v in best.ends.tolist()], self.open_grids(best)
        for grid in grids:
            self._run.report(f"trying {grid[0]} by {grid[1]}")
            model = CellModel(len(best.boxes), edges, grid, self._kept, self._run)
            status, plan = model.solve(work / len(grids))
            if plan:
                return plan
            if status == "infeasible":
                self._refuted.append(grid)
        return None
