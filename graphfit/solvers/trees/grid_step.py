"""Choosing a grid's step."""

import math
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain

from graphfit.errors import InputError
from graphfit.geometry.areas import Area
from graphfit.geometry.grids import Grid
from graphfit.models.formal.tree_placement import MOST_POINTS
from graphfit.models.graph import GraphData

# On a grid this fine, rounding hardly disturbs an annealed drawing.
_STEPS_BETWEEN_NODES = 32
# For the exact method: fewer points often leave no drawing, and more slow the search down.
_POINTS_PER_NODE = 3


def default_step(area: Area, graph: GraphData) -> float:
    """A power of two, which doubles carry exactly, well below the distance between nodes.

    The more edges a node has, the closer they run, and the finer the step.
    """
    degree = max(Counter(chain.from_iterable(graph.edges)).values(), default=0)
    spacing = math.sqrt(area.polygons[0].area / max(len(graph.nodes), 1))
    width = 4 * area.polygons[0].area / area.polygons[0].length
    step = 2.0 ** math.floor(math.log2(min(spacing, width) / max(_STEPS_BETWEEN_NODES, degree)))
    while True:
        with suppress(InputError):
            return Grid(area, step).step
        step *= 2


def finer_steps(grid: Grid, factor: int) -> Iterator[float]:
    """The step divided by ``factor`` again and again, as far as the limits on a grid allow."""
    with suppress(InputError):
        while True:
            grid = Grid(grid.area, grid.step / factor)
            yield grid.step


def coarse_steps(area: Area, nodes: int) -> list[float]:
    """Steps for the exact method, coarsest first: those that leave a few points for each node.

    If none does, the one that leaves the most, as long as that is a point for each.
    """
    largest = 2.0 ** math.ceil(math.log2(math.sqrt(area.shape.area)))
    counts = {}
    # Four steps to each halving, all exact in doubles. The tests skip grids too large to list.
    for step in (largest * eighths / 2**k for k in range(3, 12) for eighths in (8, 7, 6, 5)):
        with suppress(InputError):
            if area.shape.area / step**2 > 2 * MOST_POINTS:
                break
            x0, y0, x1, y1 = area.shape.bounds
            if (x1 - x0) / step * (y1 - y0) / step > 100 * MOST_POINTS:
                break
            points = Grid(area, step).points_inside()
            if points is not None and len(points) <= MOST_POINTS:
                counts[step] = len(points)
    if max(counts.values(), default=0) < nodes:
        raise InputError("the polygon is too thin for the exact method; use the method auto")
    ample = [step for step, count in counts.items() if count >= max(_POINTS_PER_NODE * nodes, 20)]
    return ample or [max(counts, key=counts.__getitem__)]
