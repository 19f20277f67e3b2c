"""Fitting more edges with bends, among clusters whose vertices stay where they are.

The other routers assume one vertex per region, where the only obstacles are the edges at the two
ends and a way always exists. Here other vertices and edges fill both regions, a path must keep a
visible gap from them, and there may be none.
"""

import numpy as np
import shapely

from graphfit.checks.fitting.crossings import planarity_failures
from graphfit.geometry.contacts import Floats, segment_array
from graphfit.geometry.predicates import Point
from graphfit.models.graph import Link
from graphfit.models.run import Run
from graphfit.solvers.fitting.partial.choosing import unfitted
from graphfit.solvers.fitting.partial.state import PartialState, crossings, distances, drawing_of

# Candidate bends in the open, and by the door. Each layer tests every one from its whole front.
_POINTS_PER_ROOM = 60
_POINTS_AT_THE_DOOR = 8
# The depth and width of the search. An edge that needs more reads better as an unfitted curve.
_MOST_BENDS = 6
_WIDEST_FRONT = 24
# How far bends keep from all else, in sides of a square as large as the smaller room.
_GAPS = (0.01, 0.002, 0.0005)
# Narrower gaps look worse and cost another pass, so they are tried only for a few last edges.
_MOST_RETRIED = 30
# Candidates at several distances from an end, for a way out between its edges.
_POINTS_BY_THE_VERTEX = 30


def add_detours(state: PartialState, run: Run) -> None:
    """Give each edge between regions that has no path one with few bends, if a way is found."""
    for gap in _GAPS:
        if gap == _GAPS[0] or len(unfitted(state)) <= _MOST_RETRIED:
            _add_with(state, gap, run)


def _add_with(state: PartialState, gap: float, run: Run) -> None:
    for edge in unfitted(state):
        if run.deadline.expired:
            return
        if state.problem.must_be_straight(*edge):
            continue
        run.report(f"bending edges: {len(state.paths):,} fit")
        path = _detour(state, edge, gap)
        # The search keeps a path off all others, but not off itself.
        if path and not any(planarity_failures(drawing_of({}, {edge: path}))):
            state.paths[edge] = path


def _detour(state: PartialState, edge: Link, share: float) -> tuple[Point, ...] | None:
    """Breadth first over random points. Once past the door, a way never goes back."""
    regions = [state.problem.region_of[end] for end in edge]
    gap = share * min(state.pool(end)[0].area for end in edge) ** 0.5
    obstacles, vertices = state.obstacles(regions), state.vertices(regions, edge)
    stops = [_stops(state, ends, gap) for ends in (edge, edge[::-1])]
    stops = [s[distances(s, obstacles).min(axis=1, initial=np.inf) > gap] for s in stops]
    start, goal = (np.array([state.at[end]], dtype=float) for end in edge)
    points = np.vstack([start, *stops, goal])
    beyond = np.arange(len(points)) > len(stops[0])
    before, length = np.full(len(points), -1), np.full(len(points), np.inf)
    length[0], front = 0, np.array([0])
    for _ in range(_MOST_BENDS + 1):
        for targets in ([len(points) - 1], np.flatnonzero(np.isinf(length))):
            tails, heads = (grid.ravel() for grid in np.meshgrid(front, targets))
            lines = np.stack([points[tails], points[heads]], axis=1)
            clear = beyond[tails] <= beyond[heads]
            clear[clear] = ~crossings(lines[clear], obstacles).any(axis=1)
            doors = (beyond[tails] != beyond[heads])[clear]
            clear[clear] = state.keeps_within(edge, lines[clear], doors)
            clear[clear] = distances(vertices, lines[clear]).min(axis=0, initial=np.inf) > gap
            tails, heads = tails[clear], heads[clear]
            totals = length[tails] + np.hypot(*(points[heads] - points[tails]).T)
            for step in np.argsort(-totals):
                before[heads[step]], length[heads[step]] = tails[step], totals[step]
            if before[-1] >= 0:
                bends, place = [], before[-1]
                while place:
                    bends.append((float(points[place, 0]), float(points[place, 1])))
                    place = before[place]
                return state.at[edge[0]], *bends[::-1], state.at[edge[1]]
        front = state.rng.permutation(np.unique(heads))[:_WIDEST_FRONT]
        if not len(front):
            break
    return None


def _stops(state: PartialState, ends: Link, gap: float) -> Floats:
    """Points in the room of the first end: anywhere, just before the door, and around the end."""
    room, pool, depths = state.pool(ends[0])
    door = segment_array([piece[:2] for piece in state.problem.door(*ends)])
    door = door[state.rng.integers(len(door), size=_POINTS_AT_THE_DOOR)]
    along = door[:, 1] - door[:, 0]
    inward = along[:, ::-1] * (-1, 1) / np.hypot(*along.T)[:, None]
    close = door[:, 0] + along * state.rng.uniform(0.1, 0.9, (len(door), 1)) + 4 * gap * inward
    spread = np.geomspace(3 * gap, 60 * gap, _POINTS_BY_THE_VERTEX)[:, None]
    around = state.rng.normal(np.array(state.at[ends[0]], dtype=float), spread, (len(spread), 2))
    close = np.vstack([close, around])
    close = close[shapely.contains_xy(room, *close.T)]
    return np.vstack([state.rng.permutation(pool[depths > gap])[:_POINTS_PER_ROOM], close])
