"""Moving one vertex at a time to where more of its edges fit, and it has more room."""

from collections.abc import Hashable, Iterable, Mapping

import numpy as np
import shapely

from graphfit.geometry.contacts import Floats
from graphfit.geometry.predicates import Point
from graphfit.models.run import Run
from graphfit.solvers.fitting.partial.board import Board, crossings, gaps, spokes
from graphfit.solvers.fitting.partial.choosing import choose_edges
from graphfit.solvers.fitting.partial.places import admits

_TRIED_POINTS = 48
_MOST_SWEEPS = 30
_SWEEPS_IN_VAIN = 3
# A small graph is cheap, and gets as many moves in vain as one of this size.
_MOVES_IN_VAIN = 250
# In units of the room that a vertex would like: with less than this, no edge is worth a move.
_LEAST_ROOM = 0.06


def improve(board: Board, near: Mapping[Hashable, Point], enough: int, run: Run) -> None:
    """Sweep over the free vertices until ``enough`` edges fit, or several sweeps gain none."""
    movers = [node for node in board.at if board.edges_at[node] and node not in board.problem.pins]
    patience, in_vain = max(_SWEEPS_IN_VAIN, min(15, _MOVES_IN_VAIN // max(len(movers), 1))), 0
    for _ in range(_MOST_SWEEPS if movers else 0):
        before = len(board.paths)
        if before >= enough or in_vain >= patience or run.deadline.expired:
            break
        run.report(f"moving vertices: {before:,} edges fit")
        for node in movers:
            unsettled = any(edge not in board.paths for edge in board.edges_at[node])
            if (unsettled or in_vain) and not run.deadline.expired:
                _move(board, node, near.get(node), restless=in_vain > 0)
        choose_edges(board, run, exactly=False)
        in_vain = 0 if len(board.paths) > before else in_vain + 1


def settle(
    board: Board, nodes: Iterable[Hashable], near: Mapping[Hashable, Point], run: Run
) -> None:
    """Give these vertices room, near where they were given, without losing an edge."""
    for node in [*nodes] * 3:
        if node not in board.problem.pins and not run.deadline.expired:
            _move(board, node, near.get(node), restless=False)


def _move(board: Board, node: Hashable, home: Point | None, *, restless: bool) -> None:
    """A ``restless`` vertex takes any point that is no worse, which may open a way for others."""
    edges, region = board.edges_at[node], board.problem.region_of[node]
    if any(len(board.paths.get(edge, ())) > 2 for edge in edges):
        return
    room, _, _ = board.pool(node)
    wish = 0.4 * (room.area / max(len(board.members[region]), 1)) ** 0.5
    if not wish > 0:
        return
    points, space = _candidates(board, node, home, wish)
    others = board.vertices([region], [node])
    blocked = np.concatenate([board.obstacles([region], node), np.stack([others, others], axis=1)])
    space = np.minimum(2 * space, gaps(points, blocked).min(axis=1, initial=np.inf))
    fits = np.zeros((len(edges), len(points)), dtype=bool)
    for row, edge in enumerate(edges):
        other = edge[edge[0] == node]
        regions = {region, board.problem.region_of[other]}
        lines = spokes(points, board.at[other])
        clear = board.keeps_within(edge, lines, len(regions) - 1)
        clear[clear] = ~crossings(lines[clear], board.obstacles(regions, node)).any(axis=1)
        passing = gaps(board.vertices(regions, edge), lines[clear]).min(axis=0, initial=np.inf)
        space[clear] = np.minimum(space[clear], 2 * passing)
        fits[row] = clear
    comfort = np.minimum(space / wish, 1)
    score = 0.5 * board.rng.random(len(points)) if restless else 0.5 * comfort**0.5
    if home is not None:
        away = np.hypot(*(points - np.array(home, dtype=float)).T)
        score -= 0.45 * away / (away + 2 * wish)
    fitted = sum(edge in board.paths for edge in edges)
    allowed = (comfort >= min(_LEAST_ROOM, comfort[0])) & (space > 0) & (fits.sum(axis=0) >= fitted)
    best = int(np.where(allowed, fits.sum(axis=0) + score, -np.inf).argmax())
    x, y = points[best].tolist()
    part = board.problem.area_of(node).part_holding(board.at[node]) or 0
    if best and allowed[best] and admits(board.problem, node, part, (x, y)):
        board.at[node] = x, y
        for (u, v), fit in zip(edges, fits[:, best], strict=True):
            board.paths.pop((u, v), None)
            if fit:
                board.paths[u, v] = board.at[u], board.at[v]


def _candidates(
    board: Board, node: Hashable, home: Point | None, wish: float
) -> tuple[Floats, Floats]:
    """The vertex's own point first, some near it, and some anywhere; and their border distances."""
    room, pool, depths = board.pool(node)
    here = np.array([board.at[node], home or board.at[node]], dtype=float)
    close = np.vstack([here, here[[0, 0, 1] * 5] + board.rng.normal(0, wish / 2, (15, 2))])
    close = close[np.append(True, shapely.contains_xy(room, *close[1:].T))]
    chosen = board.rng.permutation(len(pool))[:_TRIED_POINTS]
    near_depths = shapely.distance(room.boundary, shapely.points(close))
    return np.vstack([close, pool[chosen]]), np.append(near_depths, depths[chosen])
