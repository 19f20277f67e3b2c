"""Routing an edge through its two regions with few bends, past the edges that are already drawn."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely

from graphfit.checks.crossings import planarity_failures
from graphfit.checks.passages import broken_edges
from graphfit.geometry.areas import Shape
from graphfit.geometry.contacts import Floats, segment_array
from graphfit.models.drawing import Drawing, Edge
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.run import Run
from graphfit.solvers.fitting.search.sight import Passage, crossing_weights

_SAMPLES = (500, 1500)
_SOURCES_AT_ONCE = 64


def routed(
    problem: FitProblem, drawing: Drawing, broken: Sequence[Edge], run: Run
) -> Drawing | None:
    """The drawing with these edges rerouted, or None if one of them finds no way."""
    rng, waiting = np.random.default_rng(run.seed), set(broken)
    edges = {number: edge for number, edge in enumerate(drawing.edges) if edge not in waiting}
    for number, edge in enumerate(drawing.edges):
        for samples in _SAMPLES if number not in edges else ():
            run.report(f"routing the edge from {edge.source!r} to {edge.target!r}")
            ends = {edge.source, edge.target}
            beside = [other for other in edges.values() if ends & {other.source, other.target}]
            bends = _route(problem, edge, beside, samples, rng, run)
            new = replace(
                edge, points=(edge.points[0], *((x, y) for x, y in bends or ()), edge.points[-1])
            )
            local = Drawing(drawing.nodes, (new, *beside))
            if (
                bends
                and not any(broken_edges(problem, local))
                and not any(planarity_failures(local))
            ):
                edges[number] = new
                break
        if number not in edges:
            return None
    return Drawing(drawing.nodes, tuple(edges[number] for number in sorted(edges)))


def _route(
    problem: FitProblem,
    edge: Edge,
    beside: Sequence[Edge],
    samples: int,
    rng: np.random.Generator,
    run: Run,
) -> list[list[float]] | None:
    """Breadth first over sample points; of the routes with fewest bends, the roomiest."""
    passage = Passage(problem.map, problem.region_of[edge.source], problem.region_of[edge.target])
    drawn = segment_array([segment for other in beside for segment in pairwise(other.points)])
    # Shortened a little, the edges that share an end with the route do not block it there.
    shortened = drawn + 1e-9 * (drawn[:, ::-1] - drawn)
    sides = np.concatenate([passage.door, passage.walls, shortened])
    weights = np.where(np.arange(len(sides)) < len(passage.door), 1.0, 2.0)

    start, end = np.array(edge.points, dtype=float)
    lines = shapely.multilinestrings(shapely.linestrings(drawn)) if len(drawn) else shapely.Point()
    pools = [
        _samples(problem.area_of(n).shape & passage.union, lines, samples, rng)
        for n in (edge.source, edge.target)
    ]
    points = np.concatenate([[start], *pools, [end]])
    beyond = np.arange(len(points)) > len(pools[0])
    obstacles = shapely.STRtree(shapely.linestrings(sides))
    room = obstacles.query_nearest(shapely.points(points), return_distance=True, all_matches=False)[
        1
    ]
    room[[0, -1]] = np.inf

    before, frontier = np.full(len(points), -1), np.array([0])
    before[0] = 0
    while before[-1] < 0 and len(frontier):
        unseen, frontier = (
            np.flatnonzero(before < 0),
            frontier[np.argsort(-room[frontier], kind="stable")],
        )
        for sources in np.array_split(frontier, len(frontier) // _SOURCES_AT_ONCE + 1):
            run.deadline.check()
            targets = unseen[before[unseen] < 0]
            if before[-1] < 0:
                crossed = crossing_weights(points[sources], points[targets], sides, weights)
                visible = crossed == beyond[targets].astype(int) - beyond[sources, None]
                seen = visible.any(axis=0)
                before[targets[seen]] = sources[visible.argmax(axis=0)[seen]]
        frontier = unseen[before[unseen] >= 0]
        room[frontier] = np.minimum(room[frontier], room[before[frontier]])
    path = [before[-1]]
    while path[-1] > 0:
        path.append(before[path[-1]])
    return points[path[-2::-1]].tolist() if path[0] > 0 else None


def _samples(region: Shape, lines: Shape, count: int, rng: np.random.Generator) -> Floats:
    """Points of the space that the lines leave free: at random, and where it is narrow.

    The midpoints of a triangulation's sides lead through every passage, however narrow.
    """
    polygons = shapely.multipolygons([part for part in shapely.get_parts(region) if part.area])
    free = polygons - lines.buffer(1e-7 * polygons.length, quad_segs=1)
    triangles = shapely.get_parts(shapely.constrained_delaunay_triangles(free))
    corners, areas = (
        shapely.get_coordinates(triangles).reshape(-1, 4, 2)[:, :3],
        shapely.area(triangles),
    )
    chosen = corners[rng.choice(len(corners), count, p=areas / areas.sum())]
    scattered = (rng.dirichlet((1, 1, 1), count)[:, :, None] * chosen).sum(axis=1)
    midpoints = np.unique((corners + np.roll(corners, 1, axis=1)).reshape(-1, 2) / 2, axis=0)
    points = np.concatenate([scattered, corners.mean(axis=1), midpoints])
    inside: Floats = points[shapely.contains_xy(free.buffer(-1e-9 * polygons.length), *points.T)]
    return inside
