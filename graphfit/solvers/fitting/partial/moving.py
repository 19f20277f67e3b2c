"""Moving one vertex at a time to where more of its edges fit, and it has more room.

A move scores some points of the vertex's room by the edges that would fit from there. Clearance and
nearness to the given position add less than one edge, so they only break ties, and no move loses an
edge. After a sweep without gain, vertices move sideways at random. An edge that neither end can
mend alone gets a move of both.
"""

import math
from collections.abc import Hashable, Iterable, Mapping
from functools import partial
from itertools import pairwise

import numpy as np
import shapely

from graphfit.geometry.contacts import Floats, segment_array
from graphfit.geometry.predicates import Point
from graphfit.models.graph import Link
from graphfit.models.run import Run
from graphfit.solvers.fitting.partial.choosing import choose_edges, unfitted
from graphfit.solvers.fitting.partial.state import PartialState, crossings, distances, spokes
from graphfit.solvers.fitting.rooms import admits

# Points of the pool that one move tries. Each is tested against all edges in the vertex's regions.
_TRIED_POINTS = 48
# Even on a small graph, sweeps that each gain an edge must end.
_MOST_SWEEPS = 30
# Moving both ends drops and refits all their edges, so it is for few edges, of low degree. Many
# pairs of points are tried, since few see each other through a narrow door.
_MOST_PAIR_MOVES = 12
_MOST_EDGES_AT_A_PAIR = 16
_TRIED_PAIRS = 1500
# Sweeps times edges, so that a large network ends after a few.
_MOST_WORK = 1500
# Enough for a sweep of sideways moves, and one in which pairs move sideways too.
_SWEEPS_IN_VAIN = 3
# A small graph is cheap, and gets as many moves in vain as one of this size.
_MOVES_IN_VAIN = 250
# In units of the room that a vertex would like: with less than this, no edge is worth a move.
_LEAST_ROOM = 0.06


def improve(state: PartialState, near: Mapping[Hashable, Point], enough: int, run: Run) -> None:
    """Sweep over the free vertices until ``enough`` edges fit, or several sweeps gain none."""
    movers = [node for node in state.at if state.edges_at[node] and node not in state.problem.pins]
    patience, in_vain = max(_SWEEPS_IN_VAIN, min(15, _MOVES_IN_VAIN // max(len(movers), 1))), 0
    for _ in range(min(_MOST_SWEEPS, 3 + _MOST_WORK // len(state.edges)) if movers else 0):
        before = len(state.paths)
        if before >= enough or in_vain >= patience or run.deadline.expired:
            break
        run.report(f"moving vertices: {before:,} edges fit")
        for node in movers:
            unsettled = any(edge not in state.paths for edge in state.edges_at[node])
            if (unsettled or in_vain) and not run.deadline.expired:
                _move(state, node, near.get(node), sideways=in_vain > 0)
        for edge in unfitted(state)[:_MOST_PAIR_MOVES]:
            if edge not in state.paths and not run.deadline.expired:
                _move_both_ends(state, edge, near, sideways=in_vain > 1)
        if not run.deadline.expired:
            choose_edges(state, run, exactly=False)
        in_vain = 0 if len(state.paths) > before else in_vain + 1


def settle(
    state: PartialState, nodes: Iterable[Hashable], near: Mapping[Hashable, Point], run: Run
) -> None:
    """Give these vertices room, near where they were given, without losing an edge."""
    for node in [*nodes] * 3:
        if node not in state.problem.pins and not run.deadline.expired:
            _move(state, node, near.get(node), sideways=False)


def _move_both_ends(
    state: PartialState, edge: Link, near: Mapping[Hashable, Point], *, sideways: bool
) -> None:
    """Put both ends where they see each other, and let their neighbours follow; or undo it all."""
    problem = state.problem
    touched = [e for end in edge for e in state.edges_at[end]]
    if any(end in problem.pins for end in edge) or any(state.paths.get(e, ())[2:] for e in touched):
        return
    if len(touched) > _MOST_EDGES_AT_A_PAIR:
        return
    pools = [state.pool(end) for end in edge]
    if not all(len(pool) for _, pool, _ in pools):
        return
    picks = [state.rng.integers(len(pool), size=_TRIED_PAIRS) for _, pool, _ in pools]
    lines = np.stack([pool[pick] for (_, pool, _), pick in zip(pools, picks, strict=True)], axis=1)
    regions = {problem.region_of[end] for end in edge}
    clear = state.keeps_within(edge, lines, len(regions) - 1)
    for end, (_, _, depths), pick in zip(edge, pools, picks, strict=True):
        clear &= 2 * depths[pick] > _LEAST_ROOM * _desired_clearance(state, end)
    if not clear.any():
        return
    homes = np.array([near.get(end, state.at[end]) for end in edge], dtype=float)
    few = lines[clear][:8]
    points = [(x, y) for x, y in few[np.hypot(*(few - homes).T).sum(axis=0).argmin()].tolist()]
    parts = (problem.area_of(end).part_holding(state.at[end]) or 0 for end in edge)
    if not all(map(partial(admits, problem), edge, parts, points)) or points[0] == points[1]:
        return
    at, paths = dict(state.at), dict(state.paths)
    state.at.update(zip(edge, points, strict=True))
    crossed = [e for region in regions for e in state.edges_in[region] if e in paths]
    line = segment_array([*pairwise(points)])
    crossed = [e for e in crossed if crossings(line, segment_array([*pairwise(paths[e])])).any()]
    for other in touched + crossed:
        state.paths.pop(other, None)
    state.paths[edge] = points[0], points[1]
    followers = dict.fromkeys(end for other in touched + crossed for end in other)
    for node in [*edge, *followers]:
        if node not in problem.pins:
            _move(state, node, near.get(node), sideways=False)
    if len(state.paths) < len(paths) + (not sideways):
        state.at, state.paths = at, paths


def _desired_clearance(state: PartialState, node: Hashable) -> float:
    """The room that a vertex would like to have around it."""
    members = state.members[state.problem.region_of[node]]
    # Somewhat under half the side of its share of the room, which all vertices can have at once.
    return 0.4 * math.sqrt(state.pool(node)[0].area / max(len(members), 1))


def _move(state: PartialState, node: Hashable, home: Point | None, *, sideways: bool) -> None:
    """With ``sideways``, take any point that is no worse, which may open a way for others."""
    edges, region = state.edges_at[node], state.problem.region_of[node]
    if any(len(state.paths.get(edge, ())) > 2 for edge in edges):
        return
    if not (desired := _desired_clearance(state, node)) > 0:
        return
    points, space = _candidates(state, node, home, desired)
    others = state.vertices([region], [node])
    blocked = np.concatenate([state.obstacles([region], node), np.stack([others, others], axis=1)])
    space = np.minimum(2 * space, distances(points, blocked).min(axis=1, initial=np.inf))
    obstacles: dict[int, Floats] = {}
    fits = np.zeros((len(edges), len(points)), dtype=bool)
    for row, edge in enumerate(edges):
        other = edge[edge[0] == node]
        regions = {region, state.problem.region_of[other]}
        lines = spokes(points, state.at[other])
        clear = state.keeps_within(edge, lines, len(regions) - 1)
        if not clear.any():
            continue
        if (beyond := state.problem.region_of[other]) not in obstacles:
            obstacles[beyond] = state.obstacles(regions, node)
        clear[clear] = ~crossings(lines[clear], obstacles[beyond]).any(axis=1)
        passing = distances(state.vertices(regions, edge), lines[clear]).min(axis=0, initial=np.inf)
        space[clear] = np.minimum(space[clear], 2 * passing)
        fits[row] = clear
    comfort = np.minimum(space / desired, 1)
    score = 0.5 * state.rng.random(len(points)) if sideways else 0.5 * comfort**0.5
    if home is not None:
        away = np.hypot(*(points - np.array(home, dtype=float)).T)
        score -= 0.45 * away / (away + 2 * desired)
    fitted = sum(edge in state.paths for edge in edges)
    allowed = (comfort >= min(_LEAST_ROOM, comfort[0])) & (space > 0) & (fits.sum(axis=0) >= fitted)
    best = int(np.where(allowed, fits.sum(axis=0) + score, -np.inf).argmax())
    x, y = points[best].tolist()
    part = state.problem.area_of(node).part_holding(state.at[node]) or 0
    if allowed[best] and (not best or admits(state.problem, node, part, (x, y))):
        state.at[node] = (x, y) if best else state.at[node]
        for (u, v), fit in zip(edges, fits[:, best], strict=True):
            state.paths.pop((u, v), None)
            if fit:
                state.paths[u, v] = state.at[u], state.at[v]


def _candidates(
    state: PartialState, node: Hashable, home: Point | None, desired: float
) -> tuple[Floats, Floats]:
    """The vertex's own point first, some near it, and some anywhere; and their border distances."""
    room, pool, depths = state.pool(node)
    here = np.array([state.at[node], home or state.at[node]], dtype=float)
    close = np.vstack([here, here[[0, 0, 1] * 5] + state.rng.normal(0, desired / 2, (15, 2))])
    close = close[np.append(True, shapely.contains_xy(room, *close[1:].T))]
    chosen = state.rng.permutation(len(pool))[:_TRIED_POINTS]
    near_depths = shapely.distance(room.boundary, shapely.points(close))
    return np.vstack([close, pool[chosen]]), np.append(near_depths, depths[chosen])
