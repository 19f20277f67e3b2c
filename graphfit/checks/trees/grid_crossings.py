"""Finding the edges of a grid drawing that meet, in integer arithmetic."""

from itertools import combinations

import numpy as np
import shapely

from graphfit.geometry.grids import Integers, grid_segments_meet
from graphfit.models.run import Deadline
from graphfit.models.tree_metrics import Strokes

# Batches of segments adapt to give about this many candidate pairs, which limits both the memory
# and the time between two looks at the clock.
_PAIRS_PER_BATCH = 500_000


def crossing_pairs(
    strokes: Strokes, points: Integers, deadline: Deadline | None = None
) -> Integers:
    """The pairs of edges that share a point other than a common end, in ascending order.

    ``points`` are those of ``strokes`` as grid points, and no segment has length 0. An edge that
    meets itself is paired with itself. Node ``v`` counts as edge ``-1 - v`` if it has none.
    """
    lone = np.setdiff1d(np.arange(strokes.node_count), strokes.segments)
    ends = np.concatenate([strokes.segments, np.column_stack([lone, lone])])
    owners = np.concatenate([strokes.owners, -1 - lone]) + strokes.node_count
    points = points - points.min(axis=0)
    segments, base = points[ends], int(owners.max()) + 1
    lines = shapely.linestrings(segments)
    index = shapely.STRtree(lines)
    found = [_overlaps_at_ends(strokes, points)]
    start, size = 0, 64
    while start < len(lines):
        if deadline:
            deadline.check()
        first, second = index.query(lines[start : start + size])
        first, start = first + start, start + size
        size = min(2 * size, max(1, size * _PAIRS_PER_BATCH // len(first)))
        apart = first < second
        for mine, theirs in ((0, 0), (1, 1), (0, 1), (1, 0)):
            first, second = first[apart], second[apart]
            apart = ends[first, mine] != ends[second, theirs]
        first, second = first[apart], second[apart]
        meet = grid_segments_meet(segments[first], segments[second])
        found.append(np.column_stack([first[meet], second[meet]]))
    pairs = np.sort(owners[np.concatenate(found)], axis=1)
    codes = np.unique(pairs[:, 0] * base + pairs[:, 1])
    return np.asarray(np.column_stack(np.divmod(codes, base)) - strokes.node_count)


def _overlaps_at_ends(strokes: Strokes, points: Integers) -> Integers:
    """Segments with a common end meet elsewhere only if they leave it in the same direction."""
    hubs, others = np.concatenate([strokes.segments, strokes.segments[:, ::-1]]).T
    rays = points[others] - points[hubs]
    keys = np.column_stack([hubs, rays // np.gcd(*rays.T)[:, None]])
    order = np.lexsort(keys.T)
    repeats = np.flatnonzero((np.diff(keys[order], axis=0) == 0).all(axis=1))
    groups: dict[tuple[int, ...], set[int]] = {}
    for ray in order[np.concatenate([repeats, repeats + 1])].tolist():
        groups.setdefault(tuple(keys[ray].tolist()), set()).add(ray % len(strokes.segments))
    pairs = [pair for group in groups.values() for pair in combinations(group, 2)]
    return np.array(pairs, dtype=np.int64).reshape(-1, 2)
