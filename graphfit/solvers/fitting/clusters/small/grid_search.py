"""Small instances that no construction covers: SAT or ILP over a grid of positions that refines.

Each vertex takes one point of its grid. A clause against a crossing, or against an edge that
misses its door, is added only once a solution has it. Exhausting a grid proves nothing.
"""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import shapely

from graphfit.geometry.contacts import Floats, Indices
from graphfit.models.formal import Cnf
from graphfit.models.run import Run
from graphfit.solvers.engines.clauses import ClauseSolver, Engine
from graphfit.solvers.fitting.clusters.core.clustered_graph import Clusters
from graphfit.solvers.fitting.clusters.core.sketch import BorderIndex, Flags, Sketch
from graphfit.solvers.fitting.rooms import room_of

# Coarse grids are quick and give roomy drawings, so they come first.
_REFINEMENTS = (1, 2, 3, 5, 8, 13)
# A move tests each point of a vertex against all edges, so a larger grid is thinned at random.
_MOST_POINTS = 500
# The models tried on one grid, and the moves that repair each. More would delay the finer grids.
_ROUNDS = 12
_MOVES_PER_VERTEX = 3


class GridSearch:
    """Keeps the last grid's clauses, and the attempt with the fewest faults."""

    def __init__(self, clusters: Clusters, engine: Engine, run: Run) -> None:
        self._clusters, self._engine, self._run = clusters, engine, run
        self._borders, self._region = BorderIndex(clusters.map), np.array(clusters.region)
        self._rng = np.random.default_rng(run.seed)
        count = len(clusters.nodes)
        # A vertex is a segment of no length, so that one test finds every kind of collision.
        self._items = np.array([*clusters.edges, *((v, v) for v in range(count))])
        self._apart: Flags = ~(self._items[:, None, :, None] == self._items[None, :, None, :]).any(
            axis=(2, 3)
        )
        self._items_at = [np.flatnonzero((self._items == v).any(axis=1)) for v in range(count)]
        self._pools: list[Floats] = []
        self._blocked: dict[tuple[int, int, int], Flags] = {}
        self.cnf = Cnf()
        self.attempt: Floats | None = None
        self.exhausted = True
        self._fewest_faults = np.inf

    def run(self) -> Sketch | None:
        """A fitting on one of the grids. Raises ``OutOfTimeError`` at the deadline."""
        for refinement in _REFINEMENTS:
            self._pools = [self._grid(vertex, refinement) for vertex in range(len(self._region))]
            self._blocked.clear()
            self._run.report(f"trying a grid of up to {max(map(len, self._pools))} points a vertex")
            choice = self._solve()
            if choice is not None:
                sketch = Sketch(
                    self._borders, self._points(choice), self._region, self._clusters.edges
                )
                if sketch.is_valid():
                    return sketch
        return None

    def _solve(self) -> Indices | None:
        self.cnf = Cnf()
        first = []
        for pool in self._pools:
            self._run.deadline.check()
            first.append(self.cnf.exactly_one("position", len(pool))[0])
        lemmas = self.cnf.families["conflict"] = []
        weights = np.ones((len(self._items),) * 2)
        preferred = [self._rng.integers(len(pool)) for pool in self._pools]
        with ClauseSolver(self.cnf, self._engine, self._run) as solver:
            for _ in range(_ROUNDS):
                true = solver.solve([int(f + k) for f, k in zip(first, preferred, strict=True)])
                if true is None:
                    return None
                choice = np.array(
                    [
                        next(k for k in range(len(p)) if f + k in true)
                        for f, p in zip(first, self._pools, strict=True)
                    ]
                )
                lemmas += self._lemmas(choice, first)
                if self._repair(choice, weights):
                    return choice
                lemmas += self._lemmas(choice, first)
                preferred = choice.tolist()
        self.exhausted = False
        return None

    def _repair(self, choice: Indices, weights: Floats) -> bool:
        """Move single vertices to their best points. Faults that persist gain weight."""
        for _ in range(_MOVES_PER_VERTEX * len(choice)):
            self._run.deadline.check()
            faults = self._faults(choice)
            if len(faults) < self._fewest_faults:
                self.attempt, self._fewest_faults = self._points(choice), len(faults)
            if not len(faults):
                return True
            a, b = faults[self._rng.integers(len(faults))]
            weights[a, b] = weights[b, a] = weights[a, b] + 1
            vertex = int(self._rng.choice(self._items[[a, b]].ravel()))
            own = self._items_at[vertex]
            cost = np.einsum("kij,ij->k", self._faults_by_point(choice, vertex), weights[own])
            choice[vertex] = (cost + self._rng.random(len(cost)) / 2).argmin()
        return not len(self._faults(choice))

    def _lemmas(self, choice: Indices, first: list[int]) -> Iterator[list[int]]:
        """For each fault and each of its vertices: the others move, or it takes a safe point."""
        by_point: dict[int, Flags] = {}
        for a, b in self._faults(choice).tolist():
            vertices = sorted(set(self._items[[a, b]].ravel().tolist()))
            for vertex in vertices:
                self._run.deadline.check()
                if vertex not in by_point:
                    by_point[vertex] = self._faults_by_point(choice, vertex)
                own, other = (a, b) if vertex in self._items[a] else (b, a)
                faulty = by_point[vertex][:, np.searchsorted(self._items_at[vertex], own), other]
                stay = [-int(first[v] + choice[v]) for v in vertices if v != vertex]
                yield stay + (first[vertex] + np.flatnonzero(~faulty)).tolist()

    def _faults(self, choice: Indices) -> Indices:
        """Pairs of items that meet; an edge paired with itself misses its door."""
        lines = self._points(choice)[self._items]
        faulty = np.triu(_meet(lines[:, None], lines[None, :]) & self._apart)
        for edge, (u, v) in enumerate(self._clusters.edges):
            faulty[edge, edge] = self._blocked_points(u, v, choice[v])[choice[u]]
        return np.argwhere(faulty)

    def _faults_by_point(self, choice: Indices, vertex: int) -> Flags:
        """For each point of the vertex's grid and each of its items, the faults with every item."""
        pool, own, points = self._pools[vertex], self._items_at[vertex], self._points(choice)
        moved = np.where(
            (self._items[own] == vertex)[:, :, None], pool[:, None, None], points[self._items[own]]
        )
        faulty: Flags = _meet(moved[:, :, None], points[self._items]) & self._apart[own]
        for row, edge in enumerate(own[:-1].tolist()):
            other = sum(self._clusters.edges[edge]) - vertex
            faulty[:, row, edge] = self._blocked_points(vertex, other, choice[other])
        return faulty

    def _blocked_points(self, vertex: int, other: int, index: int) -> Flags:
        """The vertex's points from which its edge to this point of ``other`` meets a border."""
        key = vertex, other, int(index)
        if key not in self._blocked:
            self._run.deadline.check()
            pool = self._pools[vertex]
            segments = np.stack(
                [pool, np.broadcast_to(self._pools[other][index], pool.shape)], axis=1
            )
            regions = np.tile(self._region[[vertex, other]], (len(pool), 1))
            self._blocked[key] = self._borders.wrongly_crossed(segments, regions)
        return self._blocked[key]

    def _points(self, choice: Indices) -> Floats:
        return np.array([pool[index] for pool, index in zip(self._pools, choice, strict=True)])

    def _grid(self, vertex: int, refinement: int) -> Floats:
        """Rows and columns that divide each gap between the ends of the region's doors evenly."""
        self._run.deadline.check()
        clusters, problem = self._clusters, self._clusters.problem
        node, region = clusters.nodes[vertex], clusters.region[vertex]
        if node in problem.pins:
            return np.array([problem.pins[node]], dtype=float)
        room = room_of(problem, node)
        box = np.reshape(room.bounds, (2, 2))
        marks = [box]
        for other in clusters.neighbours(region):
            ends = np.array([piece[:2] for piece in clusters.map.doors[region, other]]).reshape(
                -1, 2
            )
            marks.append(np.clip([ends.min(axis=0), ends.max(axis=0)], *box))
        steps = refinement + int(len(clusters.members[region]) ** 0.5)
        # The shares crowd toward each mark, since a vertex near a door sees most through it.
        shares = (1 - np.cos(np.pi * (np.arange(steps) + 0.5) / steps)) / 2
        xs, ys = (
            np.concatenate(
                [low + shares * (high - low) for low, high in pairwise(np.unique(values))]
            )
            for values in np.concatenate(marks).T
        )
        points = np.reshape(np.meshgrid(xs, ys), (2, -1)).T
        points = points[shapely.contains_xy(room, *points.T)]
        points = self._rng.permutation(points)[:_MOST_POINTS]
        return np.concatenate([points, shapely.get_coordinates(room.representative_point())])


def _meet(first: Floats, second: Floats) -> Flags:
    """Do segments, in arrays that broadcast, meet or all but meet?"""

    def straddles(line: Floats, ends: Floats) -> Flags:
        along = line[..., 1, :] - line[..., 0, :]
        sides = []
        for end in (0, 1):
            offset = ends[..., end, :] - line[..., 0, :]
            left, right = along[..., 0] * offset[..., 1], along[..., 1] * offset[..., 0]
            # Far above rounding, so that a fitting on the grid survives the sketch's own test.
            sides.append((left - right, 1e-7 * (np.abs(left) + np.abs(right))))
        (a, a_error), (b, b_error) = sides
        apart: Flags = ((a > a_error) & (b > b_error)) | ((a < -a_error) & (b < -b_error))
        return ~apart

    boxes = (first.min(axis=-2) <= second.max(axis=-2)) & (
        second.min(axis=-2) <= first.max(axis=-2)
    )
    meeting: Flags = (
        boxes[..., 0] & boxes[..., 1] & straddles(first, second) & straddles(second, first)
    )
    return meeting
