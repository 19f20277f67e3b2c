"""Maps of rectangles that are as nearly square as you like, and have no fitting.

Alam et al. ask in "Fitting Planar Graphs on Planar Maps" whether fat rectangles always fit.
docs/fat-rectangles.md has the argument for this construction, in the names used here.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise
from numbers import Real

from graphfit.errors import InputError
from graphfit.generators.maps import Rectangle, rectangle_map
from graphfit.geometry.maps.map import Map

# Coordinates grow with the fourth power of 1 / (ratio - 1), and must stay exact in doubles. The
# number of tiles grows with its square.
_LEAST_RATIO, _LEAST_TILED_RATIO = 1.001, 1.02


def two_handle_map(ratio: float = 1.5, *, tiled: bool = False) -> Map:
    """Eleven rectangles with no fitting: a ``hub``, and a tiny handle at two opposite corners.

    Parameters
    ----------
    ratio
        No rectangle's long side is more than so many times its short one. At least 1.001.
    tiled
        Add rectangles that are just as fat, so that the map tiles a rectangle. They number about
        ``4 / (ratio - 1)**2``, and the ratio must then be at least 1.02.

    Examples
    --------
    >>> from graphfit import fit_map
    >>> len(fit_map(two_handle_map(1.01)).conflict)
    11
    """
    least = _LEAST_TILED_RATIO if tiled else _LEAST_RATIO
    if not (isinstance(ratio, Real) and least <= ratio < math.inf):
        raise InputError(f"the ratio must be a number from {least} on, not {ratio!r}")
    # A foot is n by n + 1, with the ratio as it was typed.
    n = max(2, math.ceil(1 / (Fraction(str(ratio)) - 1)))
    roof, high = 2 * n * (n + 1) ** 2, n + 1
    reach = roof + 2 * n
    width, height = 2 * reach * high, 2 * reach * n
    handle: dict[str, Rectangle] = {
        "first foot": (0, 0, n, high),
        "second foot": (roof - n, 0, roof, high),
        "third foot": (roof + n, 0, reach, high),
        "eave": (roof, high, roof + high, high + n),
        "roof": (0, high, roof, high + roof),
    }
    if tiled:
        gaps = _gaps_around_handle(n, roof, width)
        tiles = (tile for gap in gaps for tile in _fat_tiles(gap, high / n))
        handle |= {f"tile {number}": tile for number, tile in enumerate(tiles, start=1)}
    boxes: dict[str, Rectangle] = {"hub": (0, -height, width, 0)}
    for name, (x0, y0, x1, y1) in handle.items():
        boxes[f"upper {name}"] = x0, y0, x1, y1
        boxes[f"lower {name}"] = width - x1, -height - y1, width - x0, -height - y0
    return rectangle_map(boxes)


def _gaps_around_handle(n: int, roof: int, width: int) -> Iterator[Rectangle]:
    """The rest of the strip that holds the upper handle, in pieces that are not too thin."""
    high, reach = n + 1, roof + 2 * n
    yield n, 0, roof - n, high
    yield roof, 0, roof + n, high
    yield roof + high, high, reach, high + n
    # Right of the roof, shells of about twice the size lead from the feet up to the whole height.
    sides = [roof + high]
    while sides[-1] >= 4 * (high + n):
        sides.append(sides[-1] // 2)
    right, top = reach, high + n
    for side in reversed(sides):
        yield right, 0, roof + side, top
        yield roof, top, roof + side, side
        right, top = roof + side, side
    yield right, 0, width, top


def _fat_tiles(box: Rectangle, ratio: float) -> Iterator[Rectangle]:
    """Euclid's algorithm cuts off squares, until equal pieces of what is left are fat enough.

    The box has whole sides, so this ends. The margin allows for rounding the pieces' corners.
    """
    corners, limit = list(box), ratio * (1 - 1e-6)
    while True:
        sides = corners[2] - corners[0], corners[3] - corners[1]
        axis, long, short = int(sides[1] > sides[0]), max(sides), min(sides)
        count = round(long / short)
        is_last = 1 / limit <= long / count / short <= limit
        start, end = corners[axis], corners[axis + 2] - (0 if is_last else long % short)
        count = count if is_last else int(long // short)
        cuts = [start + (end - start) * k / count for k in range(count)] + [end]
        for low, high in pairwise(cuts):
            x0, y0, x1, y1 = corners
            yield (x0, low, x1, high) if axis else (low, y0, high, y1)
        if is_last:
            return
        corners[axis] = end
