"""Loading the compiled searches."""

import numpy as np

from graphfit.models.run import Run
from graphfit.solvers.engines.compiling import compiling
from graphfit.solvers.visibility.cells.backtracking import backtrack, new_search, plan_steps
from graphfit.solvers.visibility.cells.board import Graph, lay
from graphfit.solvers.visibility.cells.rebuilding import anneal
from graphfit.solvers.visibility.plans import Plan


def prepare(run: Run) -> None:
    """Load the machine code, or make it outside the time limit. These calls have no work to do."""
    plan, node = Plan.empty(1, 0), np.zeros(1, np.int64)
    board = Graph(plan, []).empty_board((3, 3), 0)
    search = new_search(board, np.zeros((1, 1), np.int64), 0)
    with compiling("the search for visibility drawings", run):
        lay(board, plan, (1, 1))
        backtrack(board, search, plan_steps(board, search.steps, node, 1, node), 1, 0)
        anneal(board, search, node, node, node, 0.0, 0)
