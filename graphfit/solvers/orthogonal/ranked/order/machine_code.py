"""The moves of ``sifting``, compiled. Importing this loads Numba, which takes half a second."""

import numpy as np

from graphfit.models.run import Run
from graphfit.solvers.engines.compiling import bare, compiling, register_plain
from graphfit.solvers.orthogonal.ranked.order import sifting

register_plain(sifting)

sift_blocks = bare(sifting.sift_blocks)
sift_groups = bare(sifting.sift_groups)
total_cost = bare(sifting.total_cost)


def prepare(run: Run) -> None:
    """Load the machine code, or make it outside the time limit."""
    table, nothing = np.zeros((2, 2), np.int64), np.zeros(0, np.int64)
    with compiling("the search for an order within ranks", run):
        sift_blocks(table, table, nothing, nothing, 0, 0, 0)
        sift_groups(table, table, nothing, nothing, 0)
        total_cost(table, table, nothing, nothing)
