"""Short ways between points of a polygon that keep off its border."""

import numpy as np
import shapely
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

from graphfit.geometry.areas import Shape
from graphfit.geometry.contacts import Floats, Indices


class Router:
    """Routes through the middles of the diagonals of a triangulation.

    Diagonals shorter than ``narrow`` are avoided where there is another way.
    """

    def __init__(self, shape: Shape, narrow: float) -> None:
        self._shape, self._narrow = shape, narrow
        shapely.prepare(shape)
        triangles = shapely.get_parts(shapely.constrained_delaunay_triangles(shape))
        self._index = shapely.STRtree(triangles)
        corners = shapely.get_coordinates(triangles).reshape(-1, 4, 2) @ (1, 1j)
        sides = np.sort(np.stack([corners[:, :3], corners[:, 1:]], axis=2).reshape(-1, 2))
        order = np.lexsort((sides[:, 1], sides[:, 0]))
        twice = np.flatnonzero((np.diff(sides[order], axis=0) == 0).all(axis=1))
        diagonals = sides[order[twice]]
        # The stops are the triangles' centres and then the diagonals' middles.
        stops = np.concatenate([corners[:, :3].mean(axis=1), diagonals.mean(axis=1)])
        self._stops = np.column_stack([stops.real, stops.imag])
        centres = np.concatenate([order[twice], order[twice + 1]]) // 3
        middles = np.tile(np.arange(len(triangles), len(stops)), 2)
        widths = np.tile(np.abs(diagonals[:, 1] - diagonals[:, 0]), 2)
        costs = np.abs(stops[centres] - stops[middles]) + narrow**2 / widths
        self._graph = sparse.csr_array((costs, (centres, middles)), shape=(len(stops),) * 2)

    def costs(self, starts: Floats, end: Floats) -> Floats:
        """Roughly how long the way is from each start, infinite if there is none."""
        costs = dijkstra(self._graph, directed=False, indices=self._triangles(end[None])[0])
        return np.asarray(costs[self._triangles(starts)])

    def bends(self, start: Floats, end: Floats) -> Floats:
        """The bends of a way between two points of the same part, in order.

        The way through the triangles is pulled tight: each bend is the farthest stop that the last
        one sees.
        """
        stop, last = self._triangles(np.array([start, end]))
        _, onward = dijkstra(self._graph, directed=False, indices=last, return_predecessors=True)
        stops = []
        while stop >= 0:
            stops.append(stop)
            stop = onward[stop]
        ahead = np.concatenate([self._stops[stops], [end]])
        bends = []
        while len(ahead):
            lines = shapely.linestrings(np.stack(np.broadcast_arrays(start, ahead), axis=1))
            in_sight = np.flatnonzero(shapely.contains_properly(self._shape, lines))
            farthest = in_sight[-1] if len(in_sight) else 0
            start, ahead = ahead[farthest], ahead[farthest + 1 :]
            bends.append(start)
        return np.array(bends)[:-1]

    def _triangles(self, points: Floats) -> Indices:
        return np.asarray(self._index.nearest(shapely.points(points)))
