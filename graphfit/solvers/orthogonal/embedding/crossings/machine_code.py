"""The moves, compiled. Importing this loads Numba, which takes about half a second."""

import numpy as np

from graphfit.models.run import Run
from graphfit.solvers.engines.compiling import bare, compiling, register_plain
from graphfit.solvers.orthogonal.embedding.crossings import moves, table

register_plain(table, moves)

advance = bare(moves.advance)


def prepare(run: Run) -> None:
    """Load the machine code, or make it outside the time limit."""
    nothing = np.zeros((table.ROWS, table.ROWS), np.int64)
    with compiling("the search for few crossings", run):
        advance(nothing, nothing, 0, 0)
