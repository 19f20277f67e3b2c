"""What is compacted by itself, and then packed beside the rest."""

from collections.abc import Sequence
from typing import NamedTuple

from graphfit.models.drawing import Drawing
from graphfit.solvers.orthogonal.grid.coarse_grid import GridDrawing


class Part(NamedTuple):
    """Nodes, edges and groups by their numbers in the problem, and drawings with equal bends.

    Of those, the best with equal boxes comes first.
    """

    nodes: Sequence[int]
    edges: Sequence[int]
    grids: Sequence[GridDrawing]
    groups: Sequence[int] = ()


class Assembled(NamedTuple):
    """A drawing in points, and the edges whose part was mirrored."""

    drawing: Drawing
    mirrored: list[int]
