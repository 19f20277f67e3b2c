"""Exhaustive search for a drawing on a grid that ``check`` accepts and that beats a claim.

Only the checker of drawings says what is allowed. An edge has at most two bends, on the grid too.
"""

from functools import cache
from itertools import pairwise, product

import numpy as np
import shapely

import graphfit
from graphfit import Drawing, Result
from graphfit.checks.fitting.door_passages import broken_edges
from graphfit.geometry.predicates import intersection, on_segment
from graphfit.models.drawing import Edge
from graphfit.models.encoding import key_to_json

NEVER = 1000
MOST_STEPS = 5000
OFF_THE_GRID = -97.3, 211.9


class TooManyStepsError(Exception):
    """The search was given up, so it says nothing."""


class GridOracle:
    """A drawing's cost is its unfitted edges in a partial fitting, and otherwise its bends."""

    def __init__(self, problem, grid):
        self.problem, self.steps = problem, 0
        self.points = list(dict.fromkeys([*grid, *problem.pins.values()]))
        self.inside = cache(self._inside)
        self.sight = cache(self._sight)
        self.places = {node: self._places(node) for node in problem.graph.nodes}
        self.costs = {edge: self._costs(*edge) for edge in problem.graph.edges}

    def cheaper_than(self, limit):
        """A result that passes the check and costs less, or None if the grid has none."""
        nodes, order = self.problem.graph.nodes, []
        while left := [node for node in nodes if node not in order]:
            linked = [node for node in left if {*self.problem.neighbours[node]} & {*order}]
            order.append(min(linked or left, key=lambda node: len(self.places[node])))
        if not all(self.places.values()):
            return None
        edges = sorted(self.costs, key=lambda edge: not self.problem.must_be_straight(*edge))
        for chosen in self._placings(order, {}, limit):
            at = {node: self.places[node][chosen[node]] for node in nodes}
            for paths in self._routings(edges, at, {}, limit):
                if graphfit.check(result := self._result(at, paths)):
                    return result
        return None

    def _inside(self, region):
        area = self.problem.map.areas[region]
        return [point for point in self.points if area.holds(point)]

    def _places(self, node):
        if node in self.problem.pins:
            return [self.problem.pins[node]]
        points, area = self.inside(self.problem.region_of[node]), self.problem.area_of(node)
        if not (fence := self.problem.within.get(node)):
            return points
        # A small area may hold no point of the grid, so each of its triangles adds one.
        shared = shapely.intersection(area.shape, fence.shape, grid_size=1e-9)
        triangles = shapely.get_parts(shapely.constrained_delaunay_triangles(shared))
        middles = map(tuple, shapely.get_coordinates(shapely.centroid(triangles)).tolist())
        return [p for p in dict.fromkeys([*points, *middles]) if fence.holds(p) and area.holds(p)]

    def _sight(self, u, v, starts, ends):
        """For each pair of points in the regions of ``u`` and ``v``: may a segment join them?"""
        pairs = list(product(starts, ends))
        both = shapely.union_all([self.problem.area_of(n).shape.buffer(1e-6, 1) for n in (u, v)])
        shapely.prepare(both)
        sees = shapely.covers(both, shapely.linestrings(np.reshape(pairs, (-1, 2, 2))))
        sees &= np.array([p != q for p, q in pairs], dtype=bool)
        edges = {Edge(u, v, pairs[k]): k for k in np.flatnonzero(sees)}
        for edge, _ in broken_edges(self.problem, Drawing((), tuple(edges))):
            sees[edges[edge]] = False
        return sees.reshape(len(starts), len(ends))

    def _ways(self, u, v):
        """For each way to put bends in the two regions: the points of each, and who sees whom."""
        homes = [()]
        if not self.problem.must_be_straight(u, v):
            homes += [(u,), (v,), (u, u), (u, v), (v, v)]
        for bends in homes:
            inner = (self.inside(self.problem.region_of[home]) for home in bends)
            stops = [*map(tuple, (self.places[u], *inner, self.places[v]))]
            steps = zip(pairwise((u, *bends, v)), pairwise(stops), strict=True)
            yield stops, [self.sight(*ends, *points) for ends, points in steps]

    def _costs(self, u, v):
        costs = np.full((len(self.places[u]), len(self.places[v])), NEVER)
        for _, (joined, *others) in self._ways(u, v):
            for sight in others:
                joined = joined @ sight
            costs = np.minimum(costs, np.where(joined, len(others), NEVER))
        return (costs == NEVER).astype(int) if self.problem.partial else costs

    def _placings(self, order, chosen, limit):
        """The places whose edges, each on its own, cost less than the limit."""
        self._step()
        if len(chosen) == len(order):
            yield chosen
            return
        node = order[len(chosen)]
        least = np.zeros(len(self.places[node]), dtype=int)
        for (u, v), costs in self.costs.items():
            costs = costs[[chosen[u]]] if u in chosen else costs
            costs = costs[:, [chosen[v]]] if v in chosen else costs
            least += costs.min(axis=1 if u == node else 0 if v == node else None)
        taken = {self.places[other][place] for other, place in chosen.items()}
        for place in np.flatnonzero(least < limit).tolist():
            if self.places[node][place] not in taken:
                yield from self._placings(order, chosen | {node: place}, limit)

    def _routings(self, edges, at, paths, limit):
        """Paths for the edges that keep clear of each other. An unfitted edge has None."""
        if not edges:
            yield paths
            return
        edge, partial = edges[0], self.problem.partial
        for path in self._paths(*edge, at, 2 if partial else limit - 1):
            self._step()
            if _is_clear(path, at.values(), filter(None, paths.values())):
                cost = 0 if partial else len(path) - 2
                yield from self._routings(edges[1:], at, paths | {edge: path}, limit - cost)
        if partial and limit > 1:
            yield from self._routings(edges[1:], at, paths | {edge: None}, limit - 1)

    def _paths(self, u, v, at, most_bends):
        for stops, sights in self._ways(u, v):
            if len(stops) - 2 <= most_bends:
                walks = [[stops[0].index(at[u])]]
                for sight in sights[:-1]:
                    walks = [[*w, k] for w in walks for k in np.flatnonzero(sight[w[-1]]).tolist()]
                arrives = sights[-1][:, stops[-1].index(at[v])]
                for walk in (walk for walk in walks if arrives[walk[-1]]):
                    yield *(points[k] for points, k in zip(stops, walk, strict=False)), at[v]

    def _result(self, at, paths):
        edges = tuple(
            Edge(u, v, path or (at[u], OFF_THE_GRID, at[v])) for (u, v), path in paths.items()
        )
        unfitted = [[*map(key_to_json, edge)] for edge, path in paths.items() if not path]
        details = {"unfitted_edges": unfitted} if self.problem.partial else {}
        drawing = Drawing(Drawing.straight(at, []).nodes, edges)
        return Result(self.problem, "feasible", drawing, details=details)

    def _step(self):
        self.steps += 1
        if self.steps > MOST_STEPS:
            raise TooManyStepsError


def _is_clear(path, vertices, others):
    ends = [(), (path[0],), (path[-1],)]
    return not any(
        on_segment(vertex, *step)
        for vertex in vertices
        if vertex not in (path[0], path[-1])
        for step in pairwise(path)
    ) and all(
        intersection(*step, *other_step) in ends
        for other in others
        for step, other_step in product(pairwise(path), pairwise(other))
    )
