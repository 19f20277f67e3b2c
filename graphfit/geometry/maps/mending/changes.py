"""What mending did to a map: the borders before and after, and how far regions moved."""

from collections import defaultdict
from itertools import product

import numpy as np
import shapely

from graphfit.geometry.areas import Shape
from graphfit.geometry.contacts import Indices
from graphfit.geometry.maps.linework import Linework, Pair, Shapes, as_complex

# Corners measured in each round. Their farthest rules out most of the others.
_SAMPLED = 30


def shared_sides(work: Linework) -> dict[Pair, Indices]:
    """For each pair of regions, the sides of one that the other has the other way round."""
    lower = np.flatnonzero(work.twin > np.arange(len(work.twin)))
    found = [np.stack([lower, work.twin[lower]], axis=1)]
    # Where regions overlap, more than two may have a side, and then none has a twin.
    ends = as_complex(work.sides[work.open])
    _, start, uses = np.unique(ends[:, 0], return_inverse=True, return_counts=True)
    crowded = work.open[np.isin(ends, ends[uses[start] > 1, 0]).all(axis=1)]
    by_ends: dict[tuple[float, ...], list[int]] = defaultdict(list)
    for side, corners in zip(crowded.tolist(), work.sides[crowded].tolist(), strict=True):
        by_ends[*corners[0], *corners[1]].append(side)
    for key, sides in by_ends.items():
        pairs = [(a, b) for a, b in product(sides, by_ends.get(key[2:] + key[:2], ())) if a < b]
        found.append(np.array(pairs, dtype=np.intp).reshape(-1, 2))
    own, other = np.concatenate(found).T
    keys = work.owner[own] * len(work.shapes) + work.owner[other]
    order = np.argsort(keys, kind="stable")
    distinct, starts = np.unique(keys[order], return_index=True)
    groups = zip(distinct.tolist(), np.split(own[order], starts)[1:], strict=True)
    return {divmod(key, len(work.shapes)): sides for key, sides in groups}


def differing(before: Shapes, after: Shapes) -> Indices:
    """The regions that cover other points than they did."""
    unlike = ~shapely.equals_exact(shapely.normalize(before), shapely.normalize(after))
    # More corners on the same sides are no change. Only then can the length stay the same.
    same_length = np.isclose(shapely.length(before), shapely.length(after), rtol=1e-12, atol=0)
    doubtful = unlike & same_length
    unlike[doubtful] = ~shapely.equals(before[doubtful], after[doubtful])
    return np.flatnonzero(unlike)


def border_shift(before: Shape, after: Shape) -> float:
    """How far a corner of one shape can be from the border of the other."""
    return max(_farthest(before, after), _farthest(after, before))


def _farthest(shape: Shape, other: Shape) -> float:
    corners, known = (as_complex(shapely.get_coordinates(s)) for s in (shape, other))
    strays = corners[~np.isin(corners, known)]
    points, border, farthest = shapely.points(strays.real, strays.imag), other.boundary, 0.0
    shapely.prepare(border)
    # Only the test for a given distance uses an index, so a sample is measured and the rest tested.
    while len(points):
        sample = slice(None, None, 1 + len(points) // _SAMPLED)
        farthest = max(farthest, float(shapely.distance(points[sample], border).max()))
        points = np.delete(points, sample)
        points = points[~shapely.dwithin(border, points, farthest)]
    return farthest
