"""Notes on borders that a valid map seems to miss, and the options that would give them."""

import math
from collections.abc import Hashable, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

import numpy as np
import shapely

from graphfit.errors import InputError
from graphfit.geometry.contacts import Floats
from graphfit.geometry.maps.map import Map
from graphfit.geometry.predicates import place
from graphfit.io.text.messages import note, option, shown
from graphfit.models.wording import counted

if TYPE_CHECKING:
    from graphfit.geometry.maps.mending.mend import Faults

# The note stays a few lines long.
_PAIRS_NAMED = 3
# A share of the largest coordinate. Smaller advice would be close to the rounding of doubles.
_SMALLEST_SNAP = 1e-12
# Corners that are off by a width in both axes are 1.42 times as far apart.
_SNAP_PER_WIDTH = 1.5
# A share of a region's size, beyond which a gap is no wall; and enough sides for a median.
_WIDEST_GAP, _SIDES_SAMPLED = 0.25, 2000


def note_gaps(regions: Map, *, tiny: bool) -> None:
    """Note that no regions touch, if so; and with ``tiny``, the gaps too narrow to be meant."""
    gaps = regions.gaps if tiny else []
    is_apart = len(regions) > 1 and regions.linework.twin.max() < 0 and not regions.doors
    if gaps:
        named = "; ".join(
            f"{shown(regions.names[gap.first])} and {shown(regions.names[gap.second])}, "
            f"{gap.width:.3g} wide near {place(gap.spot)}"
            for gap in gaps[:_PAIRS_NAMED]
        )
        more = f"; and {len(gaps) - _PAIRS_NAMED:,} more" if len(gaps) > _PAIRS_NAMED else ""
        note(
            f"{'no regions touch; ' if is_apart else ''}a tiny gap is not a border, and there is "
            f"one between {counted(len(gaps), 'pair')} of regions: {named}{more}; close such gaps "
            f"with {option('snap', 'auto')}"
        )
    elif is_apart:
        note(f"no regions touch along a border, so none are neighbours{_bridging(regions)}")


def working_snap(names: Sequence[Hashable], faults: "Faults", width: float) -> float | None:
    """A round distance above ``width`` that has been tried: it gives borders and loses none."""
    from graphfit.geometry.maps.mending.mend import mend

    extent = np.abs(shapely.total_bounds(faults.shapes)).max()
    needed = max(_SNAP_PER_WIDTH * width, _SMALLEST_SNAP * extent)
    power = math.floor(math.log10(needed))
    rounds = (float(f"{digit}e{power}") for digit in (1, 2, 3, 5, 10))
    distance = next(distance for distance in rounds if distance >= needed)
    with suppress(InputError, shapely.errors.GEOSException):
        mended = mend(names, faults, distance)
        if mended.regions.doors and not mended.lost:
            return distance
    return None


def _bridging(regions: Map) -> str:
    """The advice for regions that are apart, if they are near enough for a wall between them."""
    from graphfit.geometry.maps.mending.mend import Faults

    faults = Faults([area.shape for area in regions.areas])
    tree, sizes = shapely.STRtree(faults.shapes), np.sqrt(shapely.area(faults.shapes))
    (own, other), apart = tree.query_nearest(faults.shapes, exclusive=True, return_distance=True)
    widths = apart[(apart > 0) & (apart < np.minimum(sizes[own], sizes[other]))]
    # One outlier must not decide, but the thick walls of a plan are to close with the thin ones.
    nearest = float(widths[widths <= 3 * np.median(widths)].max()) if len(widths) else None
    for width in filter(None, (nearest, _usual_gap(regions, tree, sizes))):
        if distance := working_snap(regions.names, faults, width):
            return f"; to close gaps of {width:.3g}, use {option('snap', distance)}"
    return ""


def _usual_gap(regions: Map, tree: shapely.STRtree, sizes: Floats) -> float | None:
    """How far sides usually are from another region. Cells traced from pixels touch at corners."""
    step = 1 + len(regions.linework.sides) // _SIDES_SAMPLED
    middles = shapely.points(regions.linework.sides[::step].mean(axis=1))
    owners = tree.query_nearest(middles, all_matches=False)[1]
    rows, others = tree.query(middles, "dwithin", distance=_WIDEST_GAP * sizes[owners])
    rows, others = rows[others != owners[rows]], others[others != owners[rows]]
    gaps = np.full(len(middles), np.inf)
    np.minimum.at(gaps, rows, shapely.distance(middles[rows], tree.geometries[others]))
    gaps = gaps[np.isfinite(gaps) & (gaps > 0)]
    return float(np.median(gaps)) if len(gaps) else None
