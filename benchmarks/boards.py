"""Chessboards with narrow doors, on which each edge is nearly an equation."""

import random
from collections.abc import Iterator
from itertools import accumulate, product

CELL = 1_000_000
SIDES = (7, 11, 15, 18, 21)
RATIOS = (1.3, 2, 4)
OVERLAPS = (10_000, 1000, 100, 10)
"""From 1% to 0.001% of a cell."""


def board(side: int, ratio: float, overlap: int, seed: int) -> list[tuple[int, int, int, int]]:
    """The cells of one colour, each widened by ``overlap`` on its left and right.

    Columns and rows are one cell or ``ratio`` cells wide, at random.
    """
    rng = random.Random(f"{side} {ratio} {overlap} {seed}")
    widths = CELL, round(ratio * CELL)
    xs, ys = (list(accumulate(rng.choices(widths, k=side), initial=0)) for _ in range(2))
    return [
        (xs[i] - overlap, ys[j], xs[i + 1] + overlap, ys[j + 1])
        for i, j in product(range(side), repeat=2)
        if (i + j) % 2 == 0
    ]


def all_boards() -> Iterator[tuple[int, float, int, int]]:
    """The arguments of 120 boards."""
    return product(SIDES, RATIOS, OVERLAPS, (1, 2))
