"""Finding regions that lie on each other in such numbers that overlaying them would take minutes.

Every pair of overlapping regions is overlaid, at a cost in proportion to their corners. A sample of
the regions tells that work beforehand: one inner point of each, and the regions that hold it.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from graphfit.geometry.areas import Shape

_SAMPLED = 60
# What an overlay costs beside its corners, as a number of them.
_OVERHEAD = 100
# In corners, of which an overlay takes about a quarter of a million in a second.
_LITTLE_WORK = 1e6


class Pile(NamedTuple):
    """Some pairs that overlap, the deepest spot with its depth, and the work of all overlays."""

    pairs: list[tuple[int, int]]
    spot: tuple[float, float]
    depth: int
    work: float


def pile_in(shapes: Sequence[Shape]) -> Pile | None:
    """None if the overlaps, if any, are quickly measured. The first pair is at the deepest spot."""
    given = np.array(shapes, dtype=object)
    costs = shapely.get_num_coordinates(given) + _OVERHEAD
    if len(given) * costs.sum() < _LITTLE_WORK or not np.isfinite(shapely.area(given)).all():
        return None
    # A fixed step could keep meeting the same floor of each room.
    sample = np.random.default_rng(0).permutation(len(given))[:_SAMPLED]
    sample = sample[shapely.is_valid(given[sample])]
    tree, covers = shapely.STRtree(given), []
    for own, point in zip(sample.tolist(), shapely.point_on_surface(given[sample]), strict=True):
        near = tree.query(point)
        # Of a great pile, a part is enough to know.
        near = near[near != own][: int(_LITTLE_WORK) // _OVERHEAD]
        covers.append((own, point, near[shapely.contains_xy(given[near], point.x, point.y)]))
    work = sum(float(costs[over].sum()) for *_, over in covers) * len(given) / max(len(covers), 1)
    if work < _LITTLE_WORK:
        return None
    covers.sort(key=lambda cover: -len(cover[2]))
    pairs = [(own, other) for own, _, over in covers for other in over[:_SAMPLED].tolist()]
    _, point, over = covers[0]
    return Pile(pairs, (point.x, point.y), len(over) + 1, work)
