"""Drawing a triangulated disc by sparse linear solves, after Tutte and Floater.

With the boundary fixed in convex position and every other vertex a weighted mean of its
neighbours, no triangle folds over, whatever the positive weights.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import networkx as nx
import numpy as np
from scipy.sparse import csr_array, diags_array
from scipy.sparse.linalg import splu

from graphfit.geometry.contacts import Floats, Indices

# The least height of a triangle, as a share of the drawing, that spares the dearer second
# weighting.
_ROOMY_ENOUGH = 1e-6


class TriangulatedDisc:
    """Faces filled with triangles around temporary vertices, which are numbered from ``size``."""

    def __init__(
        self,
        size: int,
        faces: Sequence[Sequence[int]],
        *,
        every_face: bool = False,
        lined: Callable[[Sequence[int]], bool] = lambda face: False,
    ) -> None:
        triangles: list[Sequence[int]] = []
        for face in faces:
            if len(face) == 3 and not every_face:
                triangles.append(face)
                continue
            centre, size = size, size + 1
            if len(set(face)) < len(face) or lined(face):
                # A star would double an edge here, so a lining of new vertices comes first.
                lining = range(size, size + len(face))
                size += len(face)
                for i, vertex in enumerate(face):
                    triangles += [
                        (face[i - 1], vertex, lining[i - 1]),
                        (lining[i - 1], vertex, lining[i]),
                    ]
                face = lining
            triangles += [(face[i - 1], vertex, centre) for i, vertex in enumerate(face)]
        self.size = size
        self.triangles: Indices = np.array(triangles)
        self._corners = np.concatenate([np.roll(self.triangles, -k, axis=1) for k in range(3)])

    def neighbours(self) -> list[list[int]]:
        """Each vertex's neighbours counter-clockwise; on the boundary, from the next one."""
        following: list[dict[int, int]] = [{} for _ in range(self.size)]
        for vertex, first, second in self._corners.tolist():
            following[vertex][first] = second
        rings = []
        for step in following:
            ring = [min(step.keys() - step.values() or step)]
            while step.get(ring[-1], ring[0]) != ring[0]:
                ring.append(step[ring[-1]])
            rings.append(ring)
        return rings

    def inside(self, fixed: Mapping[int, Any]) -> Floats | None:
        """Positions for all vertices, given some. None if a triangle folds over."""
        known, points = np.array(list(fixed)), np.zeros((self.size, 2))
        free = np.setdiff1d(np.arange(self.size), known)
        points[known] = list(fixed.values())
        origin = points[known].mean(axis=0)

        def solve(weights: csr_array) -> Floats:
            rows, solved = weights[free], points.copy()
            matrix = (diags_array(rows.sum(axis=1)) - rows[:, free]).tocsc()
            if len(free):
                solved[free] = origin + splu(matrix).solve(
                    rows[:, known] @ (points[known] - origin)
                )
            return solved

        a, b, c = np.moveaxis(points[self.triangles], 1, 0)
        given = np.isin(self.triangles, known)
        doubled = [
            given[:, i] & given[:, j] & (p == q).all(axis=1)
            for i, j, p, q in ((0, 1, a, b), (1, 2, b, c), (2, 0, c, a))
        ]
        return self._roomiest(solve, self.triangles[~np.any(doubled, axis=0)])

    def with_rays(self, rim: range, directions: Floats, pulls: Floats) -> Floats | None:
        """Positions when the rim's points are infinitely far away, in these unit directions.

        The directions, weighted by ``pulls``, must sum to zero. Vertex 0 lies at the origin.
        """
        inner = np.setdiff1d(np.arange(self.size), rim)

        def solve(weights: csr_array) -> Floats:
            among, outward = weights[inner][:, inner], weights[inner][:, rim.start : rim.stop]
            laplacian = (diags_array(among.sum(axis=1)) - among).tocsc()
            factors = splu(laplacian[1:, 1:])
            # The forces must balance under the measure that the weights leave invariant.
            measure = np.append(1, factors.solve(-laplacian[[0], 1:].toarray()[0], trans="T"))
            forces = outward @ (directions * (pulls / (measure @ outward))[:, None])
            points = np.zeros((self.size, 2))
            points[inner[1:]] = factors.solve(forces[1:])
            return points

        return self._roomiest(solve, self.triangles[~np.isin(self.triangles, rim).any(axis=1)])

    def _roomiest(self, solve: Callable[[csr_array], Floats], judged: Indices) -> Floats | None:
        best, most = None, 0.0
        for weights in self._weightings():
            points = solve(weights)
            a, b, c = np.moveaxis(points[judged], 1, 0)
            areas = (b - a)[:, 0] * (c - a)[:, 1] - (b - a)[:, 1] * (c - a)[:, 0]
            longest = np.max([np.hypot(*side.T) for side in (b - a, c - b, a - c)], axis=0)
            heights = areas / np.maximum(longest * np.ptp(points, axis=0).min(), 1e-300)
            room = float(heights.min(initial=1))
            if room > most:
                best, most = points, room
            if room > _ROOMY_ENOUGH:
                break
        return best

    def _weightings(self) -> Iterator[csr_array]:
        vertex, first, second = self._corners.T
        places, shape = (np.append(vertex, vertex), np.append(first, second)), (self.size,) * 2
        yield csr_array((np.ones(2 * len(vertex)), places), shape=shape)
        # Equal weights shrink nested cycles exponentially. The mean value weights of a grid
        # drawing reproduce that drawing's even spacing instead, up to a mild distortion.
        embedding: nx.PlanarEmbedding[int] = nx.PlanarEmbedding()
        embedding.set_data(dict(enumerate(self.neighbours())))
        on_grid = nx.combinatorial_embedding_to_pos(embedding)
        grid = np.array([complex(*on_grid[v]) for v in range(self.size)])
        spokes = np.array([grid[first] - grid[vertex], grid[second] - grid[vertex]])
        weights = np.tan(np.abs(np.angle(spokes[1] / spokes[0])) / 2) / np.abs(spokes)
        yield csr_array((weights.ravel(), places), shape=shape)
