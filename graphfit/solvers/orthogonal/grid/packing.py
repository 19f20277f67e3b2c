"""Placing the components of a graph side by side."""

import math
from collections.abc import Sequence

from graphfit.geometry.plane_graphs.plane import Pair

# Widths of the shelves, in sides of a square of the same area. Shelves leave gaps, so none is less.
_WIDTHS_TRIED = (1.0, 1.15, 1.3, 1.5, 1.8)
# The width over the height of the page to fill, about that of a sheet of paper on its side.
_PAGE_SHAPE = 1.4


def pack(sizes: Sequence[Pair]) -> list[Pair]:
    """The lower left cell of each rectangle, on shelves that fill a page from the top."""
    if not sizes:
        return []
    widest, side = max(w for w, _ in sizes), math.sqrt(sum(w * h for w, h in sizes))
    limits = sorted({max(widest, math.ceil(side * factor)) for factor in _WIDTHS_TRIED})
    return min((_shelved(sizes, limit) for limit in limits), key=lambda trial: trial[0])[1]


def _shelved(sizes: Sequence[Pair], limit: int) -> tuple[float, list[Pair]]:
    places, x, top, width, height = [(0, 0)] * len(sizes), 0, 0, 0, 0
    for index in sorted(range(len(sizes)), key=lambda i: (-sizes[i][1], -sizes[i][0])):
        w, h = sizes[index]
        if x + w > limit:
            x, top = 0, height
        places[index] = x, top + h
        x += w
        width, height = max(width, x), max(height, top + h)
    page = max(width / _PAGE_SHAPE, height)
    return page**2 + width * height, [(x, height - bottom) for x, bottom in places]
