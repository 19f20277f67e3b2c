"""The moves of ``sifting``, compiled. Importing this loads Numba, which takes half a second."""

import inspect

import numpy as np
from numba.extending import register_jitable

from graphfit.models.run import Run
from graphfit.solvers.engines.compiling import bare, compiling
from graphfit.solvers.orthogonal.ranked.order import sifting

for _function in vars(sifting).values():
    if inspect.isfunction(_function):
        register_jitable(_nrt=False, error_model="numpy", no_cfunc_wrapper=True)(_function)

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
