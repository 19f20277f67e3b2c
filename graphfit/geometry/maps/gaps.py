"""Finding gaps between regions so narrow that a common border was probably meant."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from graphfit.geometry.areas import Area, Corner
from graphfit.geometry.contacts import Floats, Indices
from graphfit.geometry.predicates import orientation

# A gap is tiny beside the smaller of its two regions, and much longer than it is wide.
_WIDTH_PER_SIZE = 2e-3
_LENGTH_PER_WIDTH = 10
_ROUNDING_UNITS = 16
_BATCH = 4096


class Gap(NamedTuple):
    """The widest tiny gap between two regions, which are given by number."""

    first: int
    second: int
    width: float
    spot: Corner


def find_gaps(areas: Sequence[Area]) -> list[Gap]:
    """One gap for each pair of regions whose sides face each other across a sliver of nothing."""
    sides = np.concatenate([area.sides for area in areas])
    owner = np.repeat(range(len(areas)), [len(area.sides) for area in areas])
    shapes = np.array([area.shape for area in areas], dtype=object)
    open_sides = _without_twin(sides)
    sides, owner = sides[open_sides], owner[open_sides]
    reach = _WIDTH_PER_SIZE * np.sqrt(shapely.area(shapes))[owner]
    noise = _ROUNDING_UNITS * np.spacing(np.abs(sides).max())
    side_tree, region_tree = shapely.STRtree(shapely.linestrings(sides)), shapely.STRtree(shapes)
    low, high = sides.min(axis=1) - reach[:, None], sides.max(axis=1) + reach[:, None]
    gaps: dict[tuple[int, int], Gap] = {}
    for start in range(0, len(sides), _BATCH):
        batch = slice(start, start + _BATCH)
        rows, columns = side_tree.query(shapely.linestrings(np.stack([low[batch], high[batch]], 1)))
        rows = rows + start
        rows, columns = rows[owner[rows] < owner[columns]], columns[owner[rows] < owner[columns]]
        limits = np.minimum(reach[rows], reach[columns])
        facing, widths, spots = _slivers(sides[rows], sides[columns], limits, noise)
        first, second = owner[rows[facing]], owner[columns[facing]]
        # A thin region may fill the sliver. Rounding may put the spot in one of the two.
        found, holder = region_tree.query(shapely.points(spots), "intersects")
        rounded_in = (widths[found] <= noise) & (
            (holder == first[found]) | (holder == second[found])
        )
        for k in np.setdiff1d(np.arange(len(facing)), found[~rounded_in]).tolist():
            gap = Gap(int(first[k]), int(second[k]), float(widths[k]), tuple(spots[k].tolist()))
            gaps[gap[:2]] = max(gaps.get(gap[:2], gap), gap)
    return sorted(gaps.values())


def _without_twin(sides: Floats) -> Indices:
    """The sides that no neighbour has too; in a clean map of a country, only its outline."""
    ends = np.sort(sides[:, :, 0] + 1j * sides[:, :, 1], axis=1)
    order = np.lexsort((ends[:, 1], ends[:, 0]))
    repeats = (ends[order[1:]] == ends[order[:-1]]).all(axis=1)
    single: Indices = np.sort(order[~(np.append(repeats, False) | np.append(False, repeats))])
    return single


def _slivers(
    own: Floats, other: Floats, limits: Floats, noise: float
) -> tuple[Indices, Floats, Floats]:
    """The pairs of sides that bound a sliver, its width, and a point in its middle."""
    step = own[:, 1] - own[:, 0]
    length = np.hypot(*step.T)
    along = step / length[:, None]
    outward = np.stack([along[:, 1], -along[:, 0]], axis=1)
    # The other side, in a frame that runs along the own one. Facing sides run opposite ways.
    offsets = other[:, ::-1] - own[:, :1]
    run, rise = (np.einsum("ijk,ik->ij", offsets, axis) for axis in (along, outward))
    shared = np.clip(run, 0, length[:, None])
    pairs = np.flatnonzero(shared[:, 1] - shared[:, 0] > _LENGTH_PER_WIDTH * noise)
    run, rise, shared = run[pairs], rise[pairs], shared[pairs]
    heights = rise[:, :1] + (shared - run[:, :1]) * np.diff(rise) / np.diff(run)
    widths = np.abs(heights).max(axis=1)
    tiny = (widths <= limits[pairs]) & (_LENGTH_PER_WIDTH * widths <= np.diff(shared)[:, 0])
    slanted = (step[pairs] != 0).all(axis=1)
    doubtful = tiny & slanted & (widths <= noise)
    tiny &= (heights.min(axis=1) >= -noise) & (heights.max(axis=1) > 0)
    for k in np.flatnonzero(doubtful).tolist():
        (a, b), ends = own[pairs[k]].tolist(), other[pairs[k]].tolist()
        tiny[k] = any(orientation(a, b, end) < 0 for end in ends)
        widths[k] = max(widths[k], noise / _ROUNDING_UNITS)
    pairs, shared, heights = pairs[tiny], shared[tiny], heights[tiny]
    spots = own[pairs, 0] + along[pairs] * shared.mean(axis=1)[:, None]
    return pairs, widths[tiny], spots + outward[pairs] * heights.mean(axis=1)[:, None] / 2
