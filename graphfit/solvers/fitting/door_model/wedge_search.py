"""A compiled local search for the door model: weighted min-conflicts over wedges of sight.

A neighbour sees a wedge through its door. A vertex moves to the middle of as many wedges as have a
common part, which finds places that no sampling would hit. An edge that no move can mend gains
weight until one is worth it, and weights fade again. Vertices thus drift right up to narrow doors,
where an edge passes wherever its other end is; the hardest maps seem to fit only in that way.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from graphfit.geometry.contacts import Floats, Indices
from graphfit.models.run import Run
from graphfit.solvers.engines.compiling import bare, bare_inner, compiling
from graphfit.solvers.fitting.door_model.clearances import Clearances
from graphfit.solvers.fitting.local_search.kernels.sampling import uniform
from graphfit.solvers.fitting.local_search.kernels.sight import row

# Tuned on the boards of benchmarks/boards.py. Weights that fade faster leave the search stuck, and
# slower ones keep it from settling. Without the shuffles and restarts, a few edges resist for ever.
_FADING = 0.85
_SHUFFLED_NEIGHBOURS = 3
_SWEEPS_BEFORE_RESTART = 50
# Work is counted in cuts of a polygon. A turn takes under a second.
_WORK_PER_SLICE = 100_000
_SLICES_PER_TURN = 100
# Covers the rounding of a determinant of coordinates up to 1.
_ROUNDING = 1e-15


class _Arrays(NamedTuple):
    """The model and the state of the search. An edge has a *slot* at each of its two vertices."""

    points: Floats
    centres: Floats
    first_side: Indices
    outlines: Floats
    lines: Floats
    """A corner and a side of a domain in each row, from ``first_side[v]`` on. A pin has none."""
    first_slot: Indices
    other: Indices
    edge: Indices
    doors: Floats
    """For each slot, the door's start and end, with the slot's own vertex on the left."""
    ends: Indices
    broken: Indices
    weights: Floats
    order: Indices
    polygons: Floats
    """Working space: the slots in the order in which they are tried, and three polygons."""
    state: Indices
    counts: Indices
    """The work done, the fewest broken edges since the last restart, and the sweeps since then."""


def searches(
    rows: Clearances, outlines: Floats, centres: Floats, run: Run
) -> Iterator[Floats | None]:
    """Endless turns of one search, each with points that seem to pass all doors, or None."""
    arrays = _arrays_of(rows, outlines, centres, run.seed)
    with compiling("the search through narrow doors", run):
        _search(arrays, 0)
    while True:
        for _ in range(_SLICES_PER_TURN):
            run.deadline.check()
            if is_done := _search(arrays, _WORK_PER_SLICE):
                break
        yield arrays.points if is_done else None


def _arrays_of(rows: Clearances, outlines: Floats, centres: Floats, seed: int) -> _Arrays:
    sides, vertices = len(rows.lines), np.arange(len(centres) + 1)
    # The rows of an edge are its door's start and then its end.
    ends = np.column_stack([rows.head[sides::2], rows.tail[sides::2]])
    doors = rows.corners.reshape(-1, 2, 2)
    slots = np.argsort(ends.ravel(), kind="stable")
    first_side = np.searchsorted(rows.tail[:sides], vertices)
    first_slot = np.searchsorted(ends.ravel()[slots], vertices)
    # Each cut adds at most one corner, but for rounding.
    most_corners = 2 * (np.diff(first_side) + 2 * np.diff(first_slot) + 1).max()
    return _Arrays(
        centres.copy(),
        centres,
        first_side,
        outlines,
        rows.lines,
        first_slot,
        ends.ravel()[slots ^ 1],
        slots // 2,
        np.stack([doors, doors[:, ::-1]], axis=1).reshape(-1, 4)[slots],
        ends,
        np.zeros(len(ends), dtype=np.intp),
        np.ones(len(ends)),
        np.zeros(len(slots), dtype=np.intp),
        np.zeros((3, most_corners, 2)),
        np.random.default_rng(seed).integers(2**47, size=1),
        np.array([0, len(ends), 0], dtype=np.intp),
    )


@bare
def _search(arrays: _Arrays, work: int) -> bool:
    """Sweep over the broken edges for about this much work. Is none left?"""
    counts = arrays.counts
    for vertex in range(len(arrays.points) if counts[0] == 0 else 0):
        _put(arrays, vertex, arrays.points[vertex, 0], arrays.points[vertex, 1])
    stop = counts[0] + work
    while counts[0] < stop:
        broken, chosen = 0, 0
        for edge in range(len(arrays.ends)):
            # Weights fade toward 1. One broken edge is drawn uniformly on the way, in case of a
            # restart.
            arrays.weights[edge] = 1 + _FADING * (arrays.weights[edge] - 1)
            if arrays.broken[edge]:
                broken += 1
                chosen = edge if broken * uniform(arrays.state) < 1 else chosen
                _mend(arrays, edge)
        if broken == 0:
            return True
        # Looking at twenty edges is charged as one cut.
        counts[0] += 1 + len(arrays.ends) // 20
        counts[2] = 0 if broken < counts[1] else counts[2] + 1
        counts[1] = broken if broken < counts[1] else counts[1]
        if counts[2] > _SWEEPS_BEFORE_RESTART:
            counts[1], counts[2] = len(arrays.ends), 0
            _restart(arrays, chosen)
    return False


@bare_inner
def _mend(arrays: _Arrays, edge: int) -> None:
    """Move the end that gains more. If neither gains, weigh the edge and shuffle neighbours."""
    best, least, best_x, best_y = -1, 1e-9, 0.0, 0.0
    for end in range(2):
        vertex = arrays.ends[edge, end]
        x, y, cost = _candidate(arrays, vertex, edge)
        if cost < least:
            best, least, best_x, best_y = vertex, cost, x, y
    if best >= 0:
        _put(arrays, best, best_x, best_y)
    if least >= 0:
        arrays.weights[edge] += 1
        vertex = arrays.ends[edge, int(2 * uniform(arrays.state))]
        for _ in range(_SHUFFLED_NEIGHBOURS):
            first, stop = arrays.first_slot[vertex], arrays.first_slot[vertex + 1]
            vertex = arrays.other[first + int(uniform(arrays.state) * (stop - first))]
            x, y, cost = _candidate(arrays, vertex, ~edge)
            if cost <= 0:
                _put(arrays, vertex, x, y)


@bare_inner
def _restart(arrays: _Arrays, edge: int) -> None:
    """Send an edge's ends back to their centres, and half the time their neighbours too."""
    widely = uniform(arrays.state) < 0.5
    for end in range(2):
        vertex = arrays.ends[edge, end]
        _put(arrays, vertex, arrays.centres[vertex, 0], arrays.centres[vertex, 1])
        for slot in range(arrays.first_slot[vertex], arrays.first_slot[vertex + 1] * widely):
            other = arrays.other[slot]
            _put(arrays, other, arrays.centres[other, 0], arrays.centres[other, 1])


@bare_inner
def _candidate(arrays: _Arrays, vertex: int, goal: int) -> tuple[float, float, float]:
    """A point in many wedges, and how much weight of broken edges it would add.

    The wedge of edge ``goal`` comes first, and the others at random. If ``goal`` is negative, only
    the wedges that hold the vertex now are taken.
    """
    first, degree = (
        arrays.first_slot[vertex],
        arrays.first_slot[vertex + 1] - arrays.first_slot[vertex],
    )
    side, size = (
        arrays.first_side[vertex],
        arrays.first_side[vertex + 1] - arrays.first_side[vertex],
    )
    order, polygons = arrays.order, arrays.polygons
    if size == 0:
        return 0.0, 0.0, np.inf
    for place in range(degree):
        swap = int(uniform(arrays.state) * (place + 1))
        order[place] = order[swap]
        order[swap] = first + place
    for place in range(degree):
        if arrays.edge[order[place]] == goal:
            order[0], order[place] = order[place], order[0]
    # Each literal would compile ``_cut`` anew.
    own, half, whole, count = int(np.intp(0)), int(np.intp(1)), int(np.intp(2)), size
    for k in range(size):
        polygons[own, k, 0], polygons[own, k, 1] = (
            arrays.outlines[side + k, 0],
            arrays.outlines[side + k, 1],
        )
    for place in range(degree):
        slot = order[place]
        if goal >= 0 or not arrays.broken[arrays.edge[slot]]:
            ax, ay, bx, by = row(arrays.doors, slot)
            x, y = arrays.points[arrays.other[slot], 0], arrays.points[arrays.other[slot], 1]
            left = _cut(polygons, own, count, half, ax, ay, x - ax, y - ay)
            left = _cut(polygons, half, left, whole, bx, by, bx - x, by - y)
            if left > 2:
                own, whole, count = whole, own, left
    arrays.counts[0] += 2 * degree
    x, y, dx, dy = polygons[own, 0, 0], polygons[own, 0, 1], 0.0, 0.0
    for k in range(count):
        dx, dy = dx + (polygons[own, k, 0] - x), dy + (polygons[own, k, 1] - y)
    x, y, cost = x + dx / count, y + dy / count, 0.0
    for k in range(side, side + size):
        if not arrays.lines[k, 0] * x + arrays.lines[k, 1] * y + arrays.lines[k, 2] > _ROUNDING:
            return x, y, np.inf
    for slot in range(first, first + degree):
        edge = arrays.edge[slot]
        cost += arrays.weights[edge] * (_breaks(arrays, slot, x, y) - arrays.broken[edge])
    return x, y, cost


@bare_inner
def _cut(
    polygons: Floats, source: int, count: int, target: int, x: float, y: float, dx: float, dy: float
) -> int:
    """Copy the part of a polygon that is left of a line, and say how many corners that has."""
    kept = 0
    for k in range(count if 2 < count < polygons.shape[1] // 2 else 0):
        last = k - 1 if k else count - 1
        px, py = polygons[source, last, 0], polygons[source, last, 1]
        qx, qy = polygons[source, k, 0], polygons[source, k, 1]
        before, after = dx * (py - y) - dy * (px - x), dx * (qy - y) - dy * (qx - x)
        if (before > 0) != (after > 0):
            share = before / (before - after)
            polygons[target, kept, 0], polygons[target, kept, 1] = (
                px + share * (qx - px),
                py + share * (qy - py),
            )
            kept += 1
        if after > 0:
            polygons[target, kept, 0], polygons[target, kept, 1] = qx, qy
            kept += 1
    return kept


@bare_inner
def _breaks(arrays: _Arrays, slot: int, x: float, y: float) -> int:
    """1 unless the edge in a slot surely passes its door from this point."""
    ax, ay, bx, by = row(arrays.doors, slot)
    qx, qy = arrays.points[arrays.other[slot], 0], arrays.points[arrays.other[slot], 1]
    doubt = _ROUNDING * (abs(x - qx) + abs(y - qy))
    start, end = (
        (ax - qx) * (y - ay) - (ay - qy) * (x - ax),
        (bx - qx) * (y - by) - (by - qy) * (x - bx),
    )
    return 0 if start < -doubt and end > doubt else 1


@bare_inner
def _put(arrays: _Arrays, vertex: int, x: float, y: float) -> None:
    arrays.points[vertex, 0], arrays.points[vertex, 1] = x, y
    for slot in range(arrays.first_slot[vertex], arrays.first_slot[vertex + 1]):
        arrays.broken[arrays.edge[slot]] = _breaks(arrays, slot, x, y)
