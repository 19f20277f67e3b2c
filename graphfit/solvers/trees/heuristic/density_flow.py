"""The flow that would even out the nodes' density, along paths that stay inside the polygon.

Repulsion between neighbours cannot tell that a far room is empty. The gradient of a potential
can: it solves Poisson's equation for the surplus of nodes, with no flux through the border.
"""

import numpy as np
import shapely
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import splu
from scipy.spatial import Delaunay, KDTree

from graphfit.geometry.areas import Shape
from graphfit.geometry.contacts import Floats, Indices

# The lattice covers the bounding box, which for a thin polygon is mostly wasted.
_MOST_LATTICE_POINTS = 500_000
# The potential fades over this many units. Coarser levels have settled what lies farther off, and
# a surplus that they could not shift would otherwise pile the nodes up before a passage.
_RANGE = 6.0
# The density is smoothed over this many units, so that single nodes do not steer the flow.
_BLUR = 0.35


class DensityFlow:
    """Linear finite elements on triangles of side ``pitch``, for nodes about ``unit`` apart."""

    def __init__(self, shape: Shape, pitch: float, unit: float) -> None:
        points, self._triangles = _mesh(shape, pitch)
        corners = self._corners = points[self._triangles]
        opposite = np.roll(corners, -2, axis=1) - np.roll(corners, -1, axis=1)
        signed_areas = _signed_areas(corners)
        self._gradients = opposite[:, :, ::-1] * (-1, 1) / (2 * signed_areas[:, None, None])
        areas = np.abs(signed_areas)
        entries = np.einsum("tik,tjk,t->tij", self._gradients, self._gradients, areas)
        rows, columns = np.repeat(self._triangles, 3), np.tile(self._triangles, 3).ravel()
        stiffness = sparse.csc_array((entries.ravel(), (rows, columns)))
        self._areas = np.bincount(self._triangles.ravel(), np.repeat(areas / 3, 3))
        lumped = sparse.diags_array(self._areas, format="csc")
        self._blur = splu(lumped + (_BLUR * unit) ** 2 * stiffness)
        self._poisson = splu(stiffness + lumped / (_RANGE * unit) ** 2)
        self._centres = KDTree(corners.mean(axis=1))
        self._unit = unit

    def displacements(self, xy: Floats, masses: Floats) -> Floats:
        """Where the flow would carry each point, if all of them moved together."""
        triangles, weights = self._locate(xy)
        corners = self._triangles[triangles]
        density, potential = self._solve(corners, weights, masses)
        slopes = np.einsum("pi,pik->pk", potential[corners], self._gradients[triangles])
        # A dense crowd is slowed down, or it would overshoot.
        crowding = np.maximum((density[corners] * weights).sum(axis=1), 1)
        return np.asarray(-slopes / np.sqrt(crowding)[:, None])

    def potentials(self, xy: Floats, masses: Floats) -> tuple[Floats, Floats]:
        """How far the potential at each point is above the lowest, and where it is lowest."""
        triangles, weights = self._locate(xy)
        _, potential = self._solve(self._triangles[triangles], weights, masses)
        levels = potential[self._triangles].mean(axis=1)
        return levels[triangles] - levels.min(), self._centres.data[levels.argmin()]

    def unevenness(self, xy: Floats, masses: Floats) -> float:
        """The energy that the flow lowers, as a pure number."""
        triangles, weights = self._locate(xy)
        density, potential = self._solve(self._triangles[triangles], weights, masses)
        return float(((density - 1) * potential * self._areas).sum() / 2 / self._unit**4)

    def _solve(self, corners: Indices, weights: Floats, masses: Floats) -> tuple[Floats, Floats]:
        """The density, 1 on average, and the potential at the mesh's points."""
        shares = weights * (masses * self._areas.sum() / masses.sum())[:, None]
        density = self._blur.solve(np.bincount(corners.ravel(), shares.ravel(), len(self._areas)))
        return density, self._poisson.solve((density - 1) * self._areas)

    def _locate(self, xy: Floats) -> tuple[Indices, Floats]:
        """The triangle that holds each point best, and the weights of its corners."""
        _, nearby = self._centres.query(xy, k=list(range(1, min(3, len(self._corners)) + 1)))
        offsets = xy[:, None] - self._centres.data[nearby]
        weights = 1 / 3 + np.einsum("pnik,pnk->pni", self._gradients[nearby], offsets)
        best = np.arange(len(xy)), weights.min(axis=2).argmax(axis=1)
        clipped = np.maximum(weights[best], 0)
        return nearby[best], clipped / clipped.sum(axis=1, keepdims=True)


def _mesh(shape: Shape, pitch: float) -> tuple[Floats, Indices]:
    """Points and triangles that cover the polygon in one piece."""
    x0, y0, x1, y1 = shape.bounds
    pitch = max(pitch, ((x1 - x0) * (y1 - y0) / _MOST_LATTICE_POINTS) ** 0.5)
    # A lattice of equilateral triangles, kept off the border so that none there is a sliver.
    x, y = np.meshgrid(np.arange(x0, x1, pitch), np.arange(y0, y1, pitch * 0.866))
    x[::2] += pitch / 2
    inner = shapely.contains_xy(shape.buffer(-0.4 * pitch), x, y)
    border = shapely.get_coordinates(shapely.segmentize(shape, pitch))
    points = np.unique(np.concatenate([np.column_stack([x[inner], y[inner]]), border]), axis=0)
    triangles = Delaunay(points, qhull_options="QJ").simplices
    triangles = triangles[
        np.abs(_signed_areas(points[triangles])) > 1e-9 * shape.area / len(points)
    ]
    corners = points[triangles]
    # Shrunk a little, a triangle on the border counts as inside despite rounding.
    shrunk = shapely.polygons(0.98 * corners + 0.02 * corners.mean(axis=1, keepdims=True))
    shapely.prepare(shape)
    triangles = triangles[shapely.contains(shape, shrunk)]

    links = np.ones(triangles.size), (triangles.ravel(), np.roll(triangles, 1, axis=1).ravel())
    _, pieces = connected_components(sparse.coo_array(links, shape=(len(points),) * 2))
    if len(triangles):
        pieces = pieces[triangles[:, 0]]
        covered = np.bincount(pieces, np.abs(_signed_areas(points[triangles])))
        triangles = triangles[pieces == covered.argmax()]
    if not len(triangles) or covered.max() < 0.9 * shape.area:
        # A passage fell between the points. These triangles are worse in shape, but miss nothing.
        parts = shapely.constrained_delaunay_triangles(shapely.segmentize(shape, pitch))
        corners = shapely.get_coordinates(parts).reshape(-1, 4, 2)[:, :3]
        corners = corners[np.abs(_signed_areas(corners)) > 1e-9 * shape.area / len(corners)]
        points, triangles = np.unique(corners.reshape(-1, 2), axis=0, return_inverse=True)
    used, triangles = np.unique(triangles, return_inverse=True)
    return points[used], triangles.reshape(-1, 3)


def _signed_areas(corners: Floats) -> Floats:
    first, second = corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]
    return np.asarray(first[:, 0] * second[:, 1] - first[:, 1] * second[:, 0]) / 2
