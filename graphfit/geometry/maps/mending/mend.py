"""Mending a map. Each attempt is verified, and the next is gentler where it did harm."""

from collections.abc import Collection, Hashable, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from graphfit.errors import InputError
from graphfit.geometry.areas import Shape
from graphfit.geometry.maps.linework import (
    Linework,
    Pair,
    Shapes,
    mean_width,
    noise_width,
    shape_array,
)
from graphfit.geometry.maps.map import Map
from graphfit.geometry.maps.mending.changes import border_shift, differing, shared_sides
from graphfit.geometry.maps.mending.faces import partitioned
from graphfit.geometry.maps.mending.overlaps import LARGE_SHARE, Overlap, find_overlaps, settle
from graphfit.geometry.maps.mending.rings import placeholder_for, valid_shape
from graphfit.geometry.maps.mending.slivers import Tolerance, coinciding, find_slivers
from graphfit.geometry.maps.mending.snapping import snapped

# Each attempt overlays the whole map. After this many, a last one does without snapping.
_ATTEMPTS = 4
# A share of the largest region. The test of width alone would take real ones far from the origin.
_NO_AREA = 1e-6
# Grids as shares of the largest coordinate. On a grid, overlays cannot fail. The finest comes
# first, as it moves corners least.
_GRIDS = (2.0**-40, 2.0**-32, 2.0**-26)


class Change(NamedTuple):
    """A region that mending changed: why, how far its border moved, and its area."""

    region: int
    causes: list[str]
    distance: float
    area_before: float
    area_after: float


class Mended(NamedTuple):
    """A valid map, and how it differs from the given one. Regions are given by number.

    ``spared`` has the pairs whose large overlap could not go as asked, or a region would vanish.
    """

    regions: Map
    changes: list[Change]
    gained: list[Pair]
    lost: list[Pair]
    spared: list[Pair]


class Faults:
    """Given regions, each made valid on its own, and their overlaps.

    Raises
    ------
    InputError
        If no region has any area.
    """

    def __init__(self, shapes: Sequence[Shape]) -> None:
        self.given = shapely.force_2d(shape_array(shapes))
        self.invalid = np.flatnonzero(~shapely.is_valid(self.given)).tolist()
        self.shapes = self.given.copy()
        for number in self.invalid:
            self.shapes[number] = valid_shape(self.given[number])
        # Corners on one slanted line enclose a little, but only because they were rounded.
        is_empty = mean_width(self.shapes) <= noise_width(self.shapes)
        is_empty &= shapely.area(self.shapes) <= _NO_AREA * shapely.area(self.shapes).max()
        if is_empty.all():
            raise InputError("the polygon is not valid: its corners enclose no area")
        self.collapsed = np.flatnonzero(is_empty).tolist()
        self.shapes[is_empty] = shape_array(
            [placeholder_for(shape, self.shapes[~is_empty]) for shape in self.given[is_empty]]
        )
        self.overlaps = find_overlaps(self.shapes)

    def ambiguous(self, distance: float | None) -> list[Overlap]:
        """The large overlaps, except those that are no wider than the user's distance."""
        return [
            overlap
            for overlap in self.overlaps
            if overlap.share > LARGE_SHARE
            and overlap.smaller not in self.collapsed
            and (distance is None or overlap.width > distance)
        ]


def mend(
    names: Sequence[Hashable], faults: Faults, distance: float | None, *, larger_keeps: bool = False
) -> Mended:
    """The valid map nearest to the given one, with slivers closed up to ``distance`` if given."""
    ambiguous = {overlap[:2] for overlap in faults.ambiguous(distance)} if larger_keeps else set()
    large = [
        (larger, smaller) if (smaller, larger) in ambiguous else (smaller, larger)
        for smaller, larger, _, share in faults.overlaps
        if share > LARGE_SHARE or smaller in faults.collapsed
    ]
    small = [overlap for overlap in faults.overlaps if overlap.share <= LARGE_SHARE]
    tolerance = Tolerance.of(len(names), small, distance)
    settled, spared = settle(faults.shapes, large)
    work = _with_junctions(settled)
    regions = _verified(names, work, tolerance, faults.shapes)

    before = set(shared_sides(_with_junctions(faults.shapes) if large else work))
    after = {(i, j) for i, j in regions.doors if i < j}
    changes = _changes(faults, shape_array([area.shape for area in regions.areas]))
    return Mended(regions, changes, sorted(after - before), sorted(before - after), spared)


def _with_junctions(shapes: Shapes) -> Linework:
    """The sides, cut so that those of an exact border are twins."""
    work = Linework(shapes)
    joined = snapped(work, *coinciding(work))
    if joined is work.shapes:
        return work
    return Linework(np.where(shapely.is_empty(joined), shapes, joined))


def _exact_borders(work: Linework, tolerance: Tolerance) -> set[Pair]:
    """The borders to keep. Where the end of a thin overlap meets a region, none was meant."""
    shared, tree = shared_sides(work), shapely.STRtree(work.shapes)
    pairs = np.array(list(shared), dtype=np.intp).reshape(-1, 2)
    sizes = work.sizes[[sides[0] for sides in shared.values()]]
    errors = Tolerance(tolerance.errors).limit(sizes, tolerance.errors[pairs].max(axis=1))
    borders = set(shared)
    for (pair, sides), error in zip(shared.items(), errors.tolist(), strict=True):
        if work.lengths[sides].sum() <= error:
            middles = shapely.points(work.sides[sides].mean(axis=1))
            beneath = tree.query(middles, "dwithin", distance=work.rounding)[0]
            if (np.bincount(beneath, minlength=len(sides)) > 2).all():
                borders.remove(pair)
    return borders


def _verified(
    names: Sequence[Hashable], work: Linework, tolerance: Tolerance, given: Shapes
) -> Map:
    """A map that has every region and every exact border.

    Snapping and assigning faces are heuristics, so each outcome is tested. Regions that lost half
    their area or an exact border are protected in the next attempt: their strips stay open, and
    they keep their overlaps. If every attempt does some harm, the least harmful counts, and the
    caller reports the lost borders.
    """
    borders = _exact_borders(work, tolerance)
    strips, reach = find_slivers(work, tolerance)
    protected: set[int] = set()
    best: tuple[int, Map] | None = None
    for attempt in range(_ATTEMPTS + 1):
        is_free = ~np.isin(work.owner, list(protected)) & (attempt < _ATTEMPTS)
        closing = is_free[strips.own] & is_free[strips.other]
        shapes = snapped(work, strips.where(closing), reach[closing])
        harmed = _shrunk(work.shapes, shapes)
        if not harmed:
            shapes, regions = _valid_map(names, shapes, tolerance, borders, protected, given)
            harmed = _shrunk(work.shapes, shapes)
            if regions is not None:
                lost = [pair for pair in borders if pair not in regions.doors]
                if best is None or len(lost) + len(harmed) < best[0]:
                    best = len(lost) + len(harmed), regions
                harmed.update(region for pair in lost for region in pair)
        if best and not best[0]:
            break
        protected |= harmed
    if best is None:
        which = f" around region {names[min(protected)]!r}" if protected else ""
        raise InputError(f"the map cannot be mended{which}: its borders are too tangled")
    return best[1]


def _shrunk(before: Shapes, after: Shapes) -> set[int]:
    return set(np.flatnonzero(2 * shapely.area(after) <= shapely.area(before)).tolist())


def _valid_map(
    names: Sequence[Hashable],
    shapes: Shapes,
    tolerance: Tolerance,
    borders: Collection[Pair],
    protected: Collection[int],
    given: Shapes,
) -> tuple[Shapes, Map | None]:
    """The regions cut apart, and their map unless one of them has vanished."""
    scale = 2 ** np.ceil(np.log2(np.abs(shapely.total_bounds(shapes)).max()))
    parted = shapes
    for grid in (0, *_GRIDS):
        try:
            rounded = shapely.set_precision(shapes, grid * scale) if grid else shapes
            parted = partitioned(shapely.set_precision(rounded, 0), tolerance, borders, protected)
        except shapely.errors.GEOSException:
            continue
        if shapely.is_empty(parted).any():
            break
        # A region that is as it was keeps its own corners, where the map allows that.
        restored, changed = given.copy(), differing(given, parted)
        restored[changed] = parted[changed]
        for candidate in (restored, parted):
            try:
                return candidate, Map(zip(names, candidate, strict=True))
            except InputError:
                continue
    return parted, None


def _changes(faults: Faults, mended: Shapes) -> list[Change]:
    overlapping = {region for overlap in faults.overlaps for region in overlap[:2]}
    invalid, changes = set(faults.invalid), []
    for region in sorted({*differing(faults.shapes, mended).tolist(), *invalid, *faults.collapsed}):
        given, valid = faults.given[region], faults.shapes[region]
        causes, distance = [], border_shift(valid, mended[region])
        if region in invalid:
            causes.append(shapely.is_valid_reason(given).partition("[")[0].lower())
            corners = shapely.get_coordinates(given)
            outside = corners[~shapely.intersects_xy(valid, *corners.T)]
            distance = shapely.distance(shapely.points(outside), valid).max(initial=distance)
        area = valid.area
        if region in faults.collapsed:
            causes, area = ["no area"], 0.0
        if region in overlapping:
            causes.append("overlap")
        changes.append(
            Change(region, causes or ["sliver"], float(distance), area, mended[region].area)
        )
    return changes
