"""Telling slivers, which are slips of drawing, from water and other gaps that are meant."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from graphfit.geometry.contacts import Floats, Indices
from graphfit.geometry.maps.gaps import (
    LENGTH_PER_WIDTH,
    WIDTH_PER_SIZE,
    Strips,
    nearby_sides,
    strips_between,
)
from graphfit.geometry.maps.linework import Flags, Linework, Shapes, holders, mean_width
from graphfit.geometry.maps.mending.overlaps import Overlap

_WIDEST_PER_SIZE = 0.03
_GAP_PER_OVERLAP = 3
# Corners that are off by a width in both axes, and each the other way, are farther apart than it.
_REACH_PER_WIDTH = 4
_REACH_PER_LIMIT = 1.5
# Sides can coincide by luck where their ends are off by far more.
_REACH_PER_ROUNDING = 1024
_SIDES_SEARCHED = 3


@dataclass(frozen=True)
class Tolerance:
    """How wide a sliver can be.

    No overlap is meant, so the thin overlaps of a region show how carelessly it was drawn:
    ``slips`` has their width for each region. A ``distance`` from the user replaces all that.
    """

    slips: Floats
    distance: float | None = None

    @classmethod
    def of(cls, count: int, overlaps: Sequence[Overlap], distance: float | None) -> "Tolerance":
        """The tolerance for ``count`` regions with these overlaps."""
        slips, widths = np.zeros(count), []
        for smaller, larger, pieces, _ in overlaps:
            widths.append(mean_width(pieces[is_elongated(pieces)]).max(initial=0))
            slips[[smaller, larger]] = np.maximum(slips[[smaller, larger]], widths[-1])
        if 2 * len(overlaps) > count:
            slips = np.maximum(slips, np.quantile(widths, 0.75))
        return cls(slips, distance)

    def limit(self, sizes: Floats, slips: Floats) -> Floats:
        """The widest sliver beside polygons of these sizes, in regions with these slips."""
        if self.distance is not None:
            return np.full_like(sizes, self.distance)
        return np.clip(_GAP_PER_OVERLAP * slips, WIDTH_PER_SIZE * sizes, _WIDEST_PER_SIZE * sizes)


def is_elongated(shapes: Shapes) -> Flags:
    """Which of these polygons are much longer than they are wide?"""
    elongated: Flags = shapely.length(shapes) / 2 >= LENGTH_PER_WIDTH * mean_width(shapes)
    return elongated


def coinciding(work: Linework) -> tuple[Strips, Floats]:
    """The open sides that lie on each other as far as doubles can tell, and that tiny reach."""
    strips = strips_between(work, *nearby_sides(work, np.full(len(work.sides), work.rounding)))
    strips = strips.where(strips.widths <= work.rounding)
    return strips, np.full(len(strips.own), _REACH_PER_ROUNDING * work.rounding)


def find_slivers(work: Linework, tolerance: Tolerance) -> tuple[Strips, Floats]:
    """The strips to close, and for each how far its corners may move."""
    slips = tolerance.slips[work.owner]
    strips = _facing(work, tolerance.limit(work.sizes, np.full_like(slips, slips.max())))
    own, other = strips.own, strips.other
    limits = tolerance.limit(
        np.minimum(work.sizes[own], work.sizes[other]), np.maximum(slips[own], slips[other])
    )
    # Sides that barely pass each other are around a corner, not across a sliver.
    shorter = np.minimum(work.lengths[own], work.lengths[other])
    wanted = (strips.widths <= limits + work.rounding) & (
        strips.lengths >= np.minimum(strips.widths, shorter / 3)
    )
    wanted[wanted] = _is_clear(work, strips.where(wanted))
    strips, limits = strips.where(wanted), limits[wanted]

    widths = np.maximum(strips.widths, work.rounding)
    first, second = work.owner[strips.own], work.owner[strips.other]
    sure = np.ones(len(widths), dtype=bool)
    if tolerance.distance is None:
        sure = _is_long(first * len(work.shapes) + second, widths, strips.lengths)
        limits = _REACH_PER_LIMIT * limits
    # Staying near the widths that do occur spares the short borders.
    widest = np.zeros(len(work.shapes))
    for owner in (first, second):
        np.maximum.at(widest, owner[sure], widths[sure])
    wanted = sure | (widths <= 2 * np.minimum(widest[first], widest[second]))
    reach = np.minimum(limits, _REACH_PER_WIDTH * np.maximum(widest[first], widest[second]))
    return strips.where(wanted), reach[wanted] + work.rounding


def _facing(work: Linework, reach: Floats) -> Strips:
    """Strips up to ``reach`` wide. Each side has a few, however short it is."""
    own, other = nearby_sides(work, np.minimum(reach, _SIDES_SEARCHED * work.lengths))
    short = work.open[reach[work.open] > _SIDES_SEARCHED * work.lengths[work.open]]
    far_own, far_other = _nearest_sides(work, short, reach)
    own, other = np.append(own, far_own), np.append(other, far_other)
    count = len(work.sides)
    own, other = np.divmod(np.unique([own * count + other, other * count + own]), count)
    return strips_between(work, own, other)


def _nearest_sides(work: Linework, chosen: Indices, reach: Floats) -> tuple[Indices, Indices]:
    """For each chosen side, the nearest open side of each other region within its reach."""
    # Most are on a coast. Boxes around runs of sides show that at little cost.
    owner, sides = work.owner[work.open], work.sides[work.open]
    step = max(16, int(len(owner) ** 0.5 / 4))
    starts = np.flatnonzero((np.diff(owner, prepend=-1) != 0) | (np.arange(len(owner)) % step == 0))
    runs = np.hstack(
        [np.minimum.reduceat(sides.min(1), starts), np.maximum.reduceat(sides.max(1), starts)]
    )
    middles, margin = work.sides[chosen].mean(axis=1), reach[chosen, None]
    boxes = shapely.linestrings(np.stack([middles - margin, middles + margin], axis=1))
    asked, run = shapely.STRtree(shapely.box(*runs.T)).query(boxes)
    foreign = work.owner[chosen[asked]] != owner[starts[run]]
    keys = np.unique(owner[starts[run[foreign]]] * len(chosen) + asked[foreign])
    regions, asked = np.divmod(keys, max(len(chosen), 1))
    found = [np.empty((2, 0), dtype=np.intp)]
    for region in np.unique(regions).tolist():
        rows = asked[slice(*np.searchsorted(regions, [region, region + 1]))]
        targets = work.open[slice(*np.searchsorted(owner, [region, region + 1]))]
        near = shapely.STRtree(shapely.linestrings(work.sides[targets])).query_nearest(
            shapely.points(middles[rows]), max_distance=margin[rows].max()
        )
        found.append(np.stack([chosen[rows[near[0]]], targets[near[1]]]))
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
