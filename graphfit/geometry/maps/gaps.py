"""Finding sides that face each other so closely that a common border was probably meant."""

from typing import NamedTuple

import numpy as np
import shapely

from graphfit.geometry.areas import Corner
from graphfit.geometry.contacts import Floats, Indices
from graphfit.geometry.maps.linework import Flags, Linework, holders
from graphfit.geometry.predicates import orientation

# A gap is tiny beside the smaller of its two polygons, and much longer than it is wide. At this
# width it hardly shows in a picture; with looser values, rivers and straits would count.
WIDTH_PER_SIZE = 2e-3
LENGTH_PER_WIDTH = 10
# Sides that are looked up together, which bounds the memory.
_BATCH = 4096


class Gap(NamedTuple):
    """The widest tiny gap between two regions, which are given by number."""

    first: int
    second: int
    width: float
    spot: Corner


class Strips(NamedTuple):
    """Pairs of sides that run opposite ways, and the strip between them where both are present.

    ``heights`` says how far the other side is from the own one at both ends of the strip. It is
    positive across a gap, and negative across an overlap.
    """

    own: Indices
    other: Indices
    lengths: Floats
    heights: Floats
    spots: Floats

    @property
    def widths(self) -> Floats:
        """The width of each strip at its wider end."""
        widths: Floats = np.abs(self.heights).max(axis=1)
        return widths

    def where(self, chosen: Flags) -> "Strips":
        """Some of the strips."""
        return Strips._make(column[chosen] for column in self)


def find_gaps(work: Linework) -> list[Gap]:
    """One gap for each pair of regions whose sides face each other across a sliver of nothing.

    Nearby sides that run opposite ways enclose a strip. It is a gap if it is narrow and long, lies
    outside both regions, and no third region fills it. A strip as thin as rounding is decided
    exactly.
    """
    limits, noise = WIDTH_PER_SIZE * work.sizes, work.rounding
    own, other = nearby_sides(work, np.minimum(limits, work.lengths / LENGTH_PER_WIDTH) + noise)
    lower = work.owner[own] < work.owner[other]
    strips = strips_between(work, own[lower], other[lower])
    strips = strips.where(
        (strips.widths <= np.minimum(limits[strips.own], limits[strips.other]))
        & (LENGTH_PER_WIDTH * np.maximum(strips.widths, noise) <= strips.lengths)
    )
    widths = strips.widths
    is_gap = (strips.heights.min(axis=1) >= -noise) & (strips.heights.max(axis=1) > 0)
    slanted = (work.sides[strips.own, 0] != work.sides[strips.own, 1]).all(axis=1)
    for k in np.flatnonzero(slanted & (widths <= noise)).tolist():
        (a, b), ends = work.sides[strips.own[k]].tolist(), work.sides[strips.other[k]].tolist()
        is_gap[k] = any(orientation(a, b, end) < 0 for end in ends)
        widths[k] = max(widths[k], np.spacing(np.abs(ends).max()))
    strips, widths = strips.where(is_gap), widths[is_gap]

    # A thin region may fill the sliver. Rounding may put the spot in one of the two.
    first, second = work.owner[strips.own], work.owner[strips.other]
    found, holder = holders(work.shapes, strips.spots)
    rounded_in = (widths[found] <= noise) & ((holder == first[found]) | (holder == second[found]))
    gaps: dict[tuple[int, int], Gap] = {}
    is_filled = np.bincount(found[~rounded_in], minlength=len(widths)) > 0
    for k in np.flatnonzero(~is_filled).tolist():
        gap = Gap(int(first[k]), int(second[k]), float(widths[k]), tuple(strips.spots[k].tolist()))
        gaps[gap[:2]] = max(gaps.get(gap[:2], gap), gap)
    return sorted(gaps.values())


def has_corners_on_slanted_sides(work: Linework) -> bool:
    """May a corner lie on a neighbour's slanted side, or miss it by rounding?"""
    slanted = (work.sides[:, 0] != work.sides[:, 1]).all(axis=1)
    if not slanted.any():
        return False
    own, other = nearby_sides(work, np.full(len(work.sides), work.rounding))
    own, other = own[slanted[own]], other[slanted[own]]
    sides, corners = np.repeat(work.sides[own], 2, axis=0), work.sides[other].reshape(-1, 2)
    (dx, dy), (x, y) = (sides[:, 1] - sides[:, 0]).T, (corners - sides[:, 0]).T
    is_near = np.abs(dx * y - dy * x) <= 2 * work.rounding * np.hypot(dx, dy)
    return bool((is_near & (sides != corners[:, None]).any(axis=2).all(axis=1)).any())


def nearby_sides(work: Linework, reach: Floats) -> tuple[Indices, Indices]:
    """Pairs of open sides of different regions; among them, all within the first one's reach."""
    runs = neighbouring_runs(work, reach)
    chosen = work.open[np.isin(runs.of_side, runs.pairs, kind="table")]
    sides, owner = work.sides[chosen], work.owner[chosen]
    tree = shapely.STRtree(shapely.linestrings(sides))
    boxes = np.sort(sides, axis=1) + reach[chosen, None, None] * np.array([[-1], [1]])
    found = [np.empty((2, 0), dtype=np.intp)]
    for start in range(0, len(sides), _BATCH):
        pairs = tree.query(shapely.linestrings(boxes[start : start + _BATCH]))
        pairs[0] += start
        found.append(pairs[:, owner[pairs[0]] != owner[pairs[1]]])
    own, other = chosen[np.hstack(found)]
    return own, other


class Runs(NamedTuple):
    """The run of each open side, the region of each run, and pairs of runs as two rows."""

    of_side: Indices
    owner: Indices
    pairs: Indices


def neighbouring_runs(work: Linework, reach: Floats) -> Runs:
    """Runs of open sides that have a run of another region in reach. Those on a coast do not."""
    owner, sides = work.owner[work.open], work.sides[work.open]
    # Longer runs make a smaller index, but rule out fewer sides.
    step = max(8, int(len(owner) ** 0.5 / 8))
    is_start = (np.diff(work.ring[work.open], prepend=-1) != 0) | (
        np.arange(len(owner)) % step == 0
    )
    starts = np.flatnonzero(is_start)
    low = np.minimum.reduceat(np.minimum(sides[:, 0], sides[:, 1]), starts)
    high = np.maximum.reduceat(np.maximum(sides[:, 0], sides[:, 1]), starts)
    margin = np.maximum.reduceat(reach[work.open], starts)[:, None]
    tree = shapely.STRtree(shapely.linestrings(np.stack([low, high], axis=1)))
    pairs = tree.query(shapely.linestrings(np.stack([low - margin, high + margin], axis=1)))
    owner = owner[starts]
    return Runs(np.cumsum(is_start) - 1, owner, pairs[:, owner[pairs[0]] != owner[pairs[1]]])


def strips_between(work: Linework, own: Indices, other: Indices) -> Strips:
    """The strips of those pairs of sides that face each other."""
    starts, length = work.sides[own, 0], work.lengths[own]
    along = (work.sides[own, 1] - starts) / length[:, None]
    outward = np.stack([along[:, 1], -along[:, 0]], axis=1)
    # The other side, in a frame that runs along the own one. Facing sides run opposite ways.
    offsets = work.sides[other, ::-1] - starts[:, None]
    run, rise = (np.einsum("ijk,ik->ij", offsets, axis) for axis in (along, outward))
    shared = np.clip(run, 0, length[:, None])
    pairs = np.flatnonzero(shared[:, 1] - shared[:, 0] > work.rounding)
    run, rise, shared = run[pairs], rise[pairs], shared[pairs]
    heights = rise[:, :1] + (shared - run[:, :1]) * (np.diff(rise) / np.diff(run))
    spots = starts[pairs] + along[pairs] * shared.mean(axis=1)[:, None]
    spots += outward[pairs] * heights.mean(axis=1)[:, None] / 2
    return Strips(own[pairs], other[pairs], np.diff(shared)[:, 0], heights, spots)
