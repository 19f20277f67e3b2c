"""The moves, compiled. Importing this loads Numba, which takes about half a second."""

import inspect

import numpy as np
from numba.extending import register_jitable

from graphfit.models.run import Run
from graphfit.solvers.engines.compiling import bare, compiling
from graphfit.solvers.orthogonal.embedding.crossings import moves, table

for _module in (table, moves):
    for _function in vars(_module).values():
        if inspect.isfunction(_function) and _function.__module__ == _module.__name__:
            register_jitable(_nrt=False, error_model="numpy", no_cfunc_wrapper=True)(_function)

advance = bare(moves.advance)


def prepare(run: Run) -> None:
    """Load the machine code, or make it outside the time limit."""
    nothing = np.zeros((table.ROWS, table.ROWS), np.int64)
    with compiling("the search for few crossings", run):
        advance(nothing, nothing, 0, 0)
