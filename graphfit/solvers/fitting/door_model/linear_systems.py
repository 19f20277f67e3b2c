"""Solving the sparse, positive definite systems of the centring steps.

SuperLU solves large systems. For small ones, loading SciPy would take longer than the solving.
Ordered by breadth-first levels their matrix is block tridiagonal, so NumPy eliminates them block by
block.
"""

from itertools import pairwise

import numpy as np

from graphfit.geometry.contacts import Floats, Indices

# Importing SciPy takes longer than all the steps of a map with this many unknowns.
_MOST_WITHOUT_SCIPY = 500
# OpenBLAS shares wider blocks among threads, and its rounding then depends on their number.
_WIDEST_BLOCK = 64


def solved(rows: Indices, columns: Indices, entries: Floats, right: Floats) -> Floats:
    """The solution for a matrix that is given by its entries. Those at one place add up."""
    size = len(right)
    if size <= _MOST_WITHOUT_SCIPY:
        matrix = np.zeros((size, size))
        np.add.at(matrix.ravel(), rows * size + columns, entries)
        levels = _levels(matrix)
        if max(map(len, levels)) <= _WIDEST_BLOCK:
            return _by_levels(matrix, right, levels)
    from scipy.sparse import csc_array
    from scipy.sparse.linalg import splu

    sparse = csc_array((entries, (rows, columns)), shape=(size, size))
    # Without the symmetric mode, SuperLU reorders the columns again, with ten times the fill.
    # The factors have few dense blocks, so narrow panels suit them.
    factors = splu(
        sparse,
        "MMD_AT_PLUS_A",
        diag_pivot_thresh=0,
        relax=1,
        panel_size=2,
        options={"SymmetricMode": True},
    )
    solution: Floats = factors.solve(right)
    return solution


def _levels(matrix: Floats) -> list[Indices]:
    """The unknowns in breadth-first levels, each of which is tied only to the two beside it."""
    tied, unseen = matrix != 0, np.ones(len(matrix), dtype=bool)
    levels: list[Indices] = []
    level = np.zeros(0, dtype=np.intp)
    while unseen.any():
        level = np.flatnonzero(tied[level].any(axis=0) & unseen)
        level = level if len(level) else np.flatnonzero(unseen)[:1]
        unseen[level] = False
        levels.append(level)
    return levels


def _by_levels(matrix: Floats, right: Floats, levels: list[Indices]) -> Floats:
    """Eliminate one level after another, and then substitute backward."""
    order, stops = np.concatenate(levels), np.cumsum([len(level) for level in levels]).tolist()
    # A unit diagonal keeps pivoting from favouring the rows of small regions.
    scale = matrix.diagonal()[order] ** -0.5
    matrix, values = matrix[order][:, order] * scale * scale[:, None], right[order] * scale
    blocks = list(map(slice, [0, *stops], [*stops, stops[-1]]))
    steps = []
    for own, following in pairwise(blocks):
        sides = np.column_stack([matrix[own, following], values[own]])
        reduced = np.linalg.solve(matrix[own, own], sides)
        ties, values[own] = reduced[:, :-1], reduced[:, -1]
        matrix[following, following] -= matrix[following, own] @ ties
        values[following] -= matrix[following, own] @ values[own]
        steps.append((own, ties, following))
    for own, ties, following in reversed(steps):
        values[own] -= ties @ values[following]
    solution: Floats = (values * scale)[np.argsort(order)]
    return solution
