"""A piece of a drawing, in the arrays that the compiled loops move."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import accumulate, chain, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphfit.geometry.contacts import Floats, Indices


class Net(NamedTuple):
    """Points, which are vertices and then bends, and the straight segments between them."""

    points: Floats
    room: Indices
    free: NDArray[np.bool_]
    vertices: int
    ends: Indices
    first_at: Indices
    at: Indices
    """The segments at point ``p`` are ``at[first_at[p] : first_at[p + 1]]``."""
    first_rival: Indices
    rivals: Indices
    """Likewise, the segments that each must not meet. Straight edges cannot meet each other."""


def net_of(
    points: Floats,
    room: Sequence[int],
    free: Sequence[bool],
    vertices: int,
    paths: Sequence[Sequence[int]],
) -> Net:
    """The net whose segments run along these paths of points, in their order."""
    ends = [pair for path in paths for pair in pairwise(path)]
    at: list[list[int]] = [[] for _ in room]
    for segment, (p, q) in enumerate(ends):
        at[p].append(segment)
        at[q].append(segment)
    rivals = _rivals(paths, len(ends))
    return Net(
        points,
        np.array(room, dtype=np.intp),
        np.array(free, dtype=bool),
        vertices,
        np.array(ends, dtype=np.intp).reshape(-1, 2),
        *_flat(at),
        *_flat(rivals),
    )


def _rivals(paths: Sequence[Sequence[int]], count: int) -> list[set[int]]:
    """Only edges with a common vertex share a room."""
    rivals: list[set[int]] = [set() for _ in range(count)]
    if count == len(paths):
        return rivals
    bounds = accumulate((len(path) - 1 for path in paths), initial=0)
    segments = [range(*pair) for pair in pairwise(bounds)]
    around: dict[int, list[int]] = defaultdict(list)
    for path, own in zip(paths, segments, strict=True):
        around[path[0]].extend(own)
        around[path[-1]].extend(own)
    for path, own in zip(paths, segments, strict=True):
        for segment in own if len(own) > 1 else ():
            for other in chain(around[path[0]], around[path[-1]]):
                if other != segment:
                    rivals[segment].add(other)
                    rivals[other].add(segment)
    return rivals


def _flat(groups: Sequence[list[int] | set[int]]) -> tuple[Indices, Indices]:
    starts = np.fromiter(accumulate(map(len, groups), initial=0), np.intp, len(groups) + 1)
    return starts, np.fromiter(chain.from_iterable(groups), np.intp, starts[-1])
