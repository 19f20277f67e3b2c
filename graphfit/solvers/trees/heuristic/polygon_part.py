"""One part of the polygon, in the coordinates that the annealer works in."""

import math
from fractions import Fraction

import numpy as np
import shapely

from graphfit.geometry.areas import Shape
from graphfit.geometry.contacts import Floats
from graphfit.geometry.grids import Grid, Integers


class NoPlaceError(Exception):
    """A leaf found no place that doubles can tell from the edges around it."""


class PolygonPart:
    """A polygon moved to the origin and scaled to an area of about 1.

    Attributes
    ----------
    tiny
        A distance well above every rounding error. What keeps it in doubles is truly apart.
    hurried
        Did the time limit cut the annealing in this part short?
    """

    def __init__(self, polygon: Shape) -> None:
        self._corner = np.array(polygon.bounds[:2])
        # A power of two scales without rounding.
        self.scale: float = 2.0 ** round(math.log2(polygon.area) / 2)
        self.shape: Shape = shapely.transform(polygon, lambda xy: (xy - self._corner) / self.scale)
        farthest = max(map(abs, polygon.bounds)) / self.scale
        self.tiny: float = max(1e-9 * max(self.shape.bounds), 4 * math.ulp(farthest))
        self.hurried = False
        self._units: dict[int, float] = {}

    def unit(self, nodes: int) -> float:
        """The distance between so many evenly spread nodes, even if they stand in single file."""
        if nodes not in self._units:
            unit = math.sqrt(self.shape.area / nodes)
            border = self.shape.boundary.simplify(unit / 4, preserve_topology=False)
            # A corridor's border runs along it twice, and a little more at its ends.
            in_file = border.length / (2 * nodes + 6)
            self._units[nodes] = float(max(unit, in_file))
        return self._units[nodes]

    def lattice(self, grid: Grid) -> tuple[float, float, float]:
        """The grid's spacing here, and the place of its lowest point."""
        x, y = (
            float((steps * grid.spacing - Fraction(corner)) / Fraction(self.scale))
            for steps, corner in zip(self._lowest(grid), self._corner.tolist(), strict=True)
        )
        return grid.step / self.scale, x, y

    def grid_points(self, xy: Floats, grid: Grid) -> Integers:
        """The grid points that these places stand for."""
        pitch, x, y = self.lattice(grid)
        return np.asarray(np.rint((xy - (x, y)) / pitch).astype(np.int64) + self._lowest(grid))

    def _lowest(self, grid: Grid) -> list[int]:
        return [math.floor(Fraction(corner) / grid.spacing) for corner in self._corner.tolist()]
