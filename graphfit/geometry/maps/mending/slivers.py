"""Telling slivers, which are errors of digitising, from water and other gaps that are meant."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
import shapely

from graphfit.geometry.areas import Shape
from graphfit.geometry.contacts import Floats, Indices
from graphfit.geometry.maps.gaps import (
    LENGTH_PER_WIDTH,
    WIDTH_PER_SIZE,
    Strips,
    nearby_sides,
    neighbouring_runs,
    strips_between,
)
from graphfit.geometry.maps.linework import Flags, Linework, Pair, Shapes, holders, mean_width
from graphfit.geometry.maps.mending.overlaps import Overlap

# The widest slivers, as shares of the size of the smaller region beside them. The surer the sign of
# an error, the wider: a border drawn in two ways, a gap that tapers at both ends, a gap among
# regions that are neighbours anyway. Larger values would fill lakes and rivers.
_WIDEST_PER_SIZE = 0.03
_LENS_PER_SIZE = 0.015
_ENCLOSED_PER_SIZE = 0.005
# A corner of under 20 degrees is the tip of a lens.
_CUSP_COSINE = 0.94
# Errors that make overlaps make gaps too, and the widest gap exceeds an overlap's mean width.
_GAP_PER_OVERLAP = 3
# Corners that are off by a width in both axes, and each the other way, are farther apart than it.
_REACH_PER_WIDTH = 3
_REACH_PER_LIMIT = 1.5
# Sides can coincide by luck where their ends are off by far more.
_REACH_PER_ROUNDING = 1024
# All sides within this many of a side's own lengths are compared with it, and beyond that only the
# nearest. Otherwise a finely drawn border would give a quadratic number of pairs.
_SIDES_SEARCHED = 2


@dataclass(frozen=True)
class Tolerance:
    """How wide a sliver can be.

    No overlap is meant, so the thin overlaps of a region show how carelessly it was drawn:
    ``errors`` has their width for each region. A ``distance`` from the user replaces all that.
    """

    errors: Floats
    distance: float | None = None

    @classmethod
    def of(cls, count: int, overlaps: Sequence[Overlap], distance: float | None) -> "Tolerance":
        """The tolerance for ``count`` regions with these overlaps."""
        errors, widths = np.zeros(count), []
        for smaller, larger, pieces, _ in overlaps:
            widths.append(mean_width(pieces[is_elongated(pieces)]).max(initial=0))
            errors[[smaller, larger]] = np.maximum(errors[[smaller, larger]], widths[-1])
        # With overlaps everywhere, the regions that happen to have none are no more exact.
        if 2 * len(overlaps) > count:
            errors = np.maximum(errors, np.quantile(widths, 0.75))
        return cls(errors, distance)

    def limit(self, sizes: Floats, errors: Floats) -> Floats:
        """The widest sliver beside polygons of these sizes, in regions with these errors."""
        if self.distance is not None:
            return np.full_like(sizes, self.distance)
        return np.clip(_GAP_PER_OVERLAP * errors, WIDTH_PER_SIZE * sizes, _WIDEST_PER_SIZE * sizes)


def is_elongated(shapes: Shapes) -> Flags:
    """Which of these polygons are much longer than they are wide?"""
    elongated: Flags = shapely.length(shapes) / 2 >= LENGTH_PER_WIDTH * mean_width(shapes)
    return elongated


def enclosed_width(gap: Shape, beside: Collection[int], borders: set[Pair]) -> float:
    """How wide a sliver with this long outline can be, as a share of its neighbours' size."""
    has_borders = borders.issuperset(combinations(sorted(beside), 2))
    if len(beside) == 2 and not has_borders:
        return _WIDEST_PER_SIZE  # They meet in just its tips: one border, drawn in two ways.
    # Where one line was simplified and the other not, both ends taper to a point.
    steps = np.diff(shapely.get_coordinates(gap.exterior), axis=0)
    steps /= np.hypot(*steps.T)[:, None]
    if ((steps * np.roll(steps, 1, axis=0)).sum(axis=1) < -_CUSP_COSINE).sum() > 1:
        return _LENS_PER_SIZE
    # It may be water, but among neighbours it cannot turn into a false border.
    return _ENCLOSED_PER_SIZE if has_borders else 0.0


def coinciding(work: Linework) -> tuple[Strips, Floats]:
    """The open sides that lie on each other as far as doubles can tell, and that tiny reach."""
    strips = strips_between(work, *nearby_sides(work, np.full(len(work.sides), work.rounding)))
    strips = strips.where(strips.widths <= work.rounding)
    return strips, np.full(len(strips.own), _REACH_PER_ROUNDING * work.rounding)


def find_slivers(work: Linework, tolerance: Tolerance) -> tuple[Strips, Floats]:
    """The strips to close, and for each how far its corners may move.

    A strip is surely a sliver if it is within the tolerance, no land lies in it, and its two
    regions keep about that distance for long. The sure ones show how wide each region's errors are,
    and other strips of that width follow them.
    """
    errors = tolerance.errors[work.owner]
    strips = _facing(work, tolerance.limit(work.sizes, np.full_like(errors, errors.max())))
    sizes, pair = work.sizes[[strips.own, strips.other]], [strips.own, strips.other]
    limits = tolerance.limit(sizes.min(axis=0), errors[pair].max(axis=0))
    ceilings = tolerance.limit(sizes.min(axis=0), np.full_like(limits, np.inf))
    # Sides that barely pass each other are around a corner, not across a sliver.
    wanted = strips.lengths >= np.minimum(strips.widths, work.lengths[pair].min(axis=0) / 3)
    wanted &= strips.widths <= ceilings + work.rounding
    wanted[wanted] = _is_clear(work, strips.where(wanted))
    strips, limits, ceilings = strips.where(wanted), limits[wanted], ceilings[wanted]

    widths, owners = np.maximum(strips.widths, work.rounding), work.owner[pair][:, wanted]
    is_long = np.ones(len(widths), dtype=bool)
    if tolerance.distance is None:
        is_long = _is_long(owners[0] * len(work.shapes) + owners[1], widths, strips.lengths)
    sure = is_long & (widths <= limits + work.rounding)
    # Strips that are as narrow as the sure ones of their regions are slivers too: those along
    # a short border, and those beside a region too small for them to be tiny.
    widest = np.zeros(len(work.shapes))
    np.maximum.at(widest, owners[0, sure], widths[sure])
    np.maximum.at(widest, owners[1, sure], widths[sure])
    least, most = np.sort(widest[owners], axis=0)
    wanted = (widths <= np.minimum(2 * least, limits)) | (is_long & (widths <= 1.1 * most))
    # Staying near the widths that do occur spares the short borders.
    reach = np.minimum(_REACH_PER_WIDTH * most, np.maximum(limits, np.minimum(most, ceilings)))
    if tolerance.distance is None:
        reach *= _REACH_PER_LIMIT
    return strips.where(wanted), reach[wanted] + work.rounding


def _facing(work: Linework, reach: Floats) -> Strips:
    """Strips up to ``reach`` wide. Each side has a few, however short it is."""
    own, other = nearby_sides(work, np.minimum(reach, _SIDES_SEARCHED * work.lengths))
    short = work.open[reach[work.open] > _SIDES_SEARCHED * work.lengths[work.open]]
    far_own, far_other = _nearest_sides(work, short, reach)
    own, other = np.append(own, far_own), np.append(other, far_other)
    count = len(work.sides)
    keys = np.sort(np.append(own * count + other, other * count + own))
    own, other = np.divmod(keys[np.diff(keys, prepend=-1) > 0], count)
    return strips_between(work, own, other)


def _nearest_sides(work: Linework, chosen: Indices, reach: Floats) -> tuple[Indices, Indices]:
    """For each chosen side, the nearest open side of each other region within its reach."""
    runs, owner = neighbouring_runs(work, reach), work.owner[work.open]
    run_of = runs.of_side[np.searchsorted(work.open, chosen)]
    keys = np.unique(runs.owner[runs.pairs[1]] * len(runs.owner) + runs.pairs[0])
    regions, asking = np.divmod(keys[np.isin(keys % len(runs.owner), run_of)], len(runs.owner))
    firsts, stops = np.searchsorted(run_of, [asking, asking + 1])
    found = [np.empty((2, 0), dtype=np.intp)]
    for region in np.unique(regions).tolist():
        beside = slice(*np.searchsorted(regions, [region, region + 1]))
        asked = np.concatenate(
            [chosen[a:b] for a, b in zip(firsts[beside], stops[beside], strict=True)]
        )
        targets = work.open[slice(*np.searchsorted(owner, [region, region + 1]))]
        near = shapely.STRtree(shapely.linestrings(work.sides[targets])).query_nearest(
            shapely.points(work.sides[asked].mean(axis=1)), max_distance=reach[asked].max()
        )
        found.append(np.stack([asked[near[0]], targets[near[1]]]))
    own, other = np.hstack(found)
    return own, other


def _is_clear(work: Linework, strips: Strips) -> Flags:
    """Is a gap empty, and an overlap inside both regions? Otherwise land lies between the sides."""
    strip, holder = holders(work.shapes, strips.spots)
    is_party = (holder == work.owner[strips.own[strip]]) | (
        holder == work.owner[strips.other[strip]]
    )
    parties = np.bincount(strip[is_party], minlength=len(strips.own))
    anyone = np.bincount(strip, minlength=len(strips.own))
    is_gap = strips.heights.sum(axis=1) > 0
    doubtful = np.abs(strips.heights.sum(axis=1)) <= 4 * work.rounding
    clear: Flags = doubtful | np.where(is_gap, anyone == 0, parties == 2)
    return clear


def _is_long(pairs: Indices, widths: Floats, lengths: Floats) -> Flags:
    """Do two regions keep about this distance for long? Across a strait, they soon part again."""
    _, octave = np.unique(np.floor(np.log2(widths)), return_inverse=True)
    _, group = np.unique(pairs * (octave.max(initial=0) + 1) + octave, return_inverse=True)
    long: Flags = np.bincount(group, lengths)[group] >= LENGTH_PER_WIDTH * widths
    return long
