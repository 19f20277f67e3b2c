"""Building a map from areas, with a word on every gap, overlap and moved border."""

import math
from collections.abc import Hashable, Sequence
from numbers import Real

from graphfit.errors import InputError
from graphfit.geometry.areas import Area
from graphfit.geometry.maps.gaps import find_gaps
from graphfit.geometry.maps.map import Map
from graphfit.geometry.maps.snapping import snap_areas, widest_overlap
from graphfit.geometry.predicates import place
from graphfit.io.messages import listed, note, option, shown
from graphfit.models.wording import counted

_PAIRS_NAMED = 3
_SMALLEST_SNAP = 1e-12


def mended_map(
    names: Sequence[Hashable], areas: Sequence[Area], *, snap: float | None, geographic: bool
) -> Map:
    """The map of these areas, snapped if ``snap`` is a distance."""
    _require_distinct(names)
    if snap is not None:
        if isinstance(snap, bool) or not isinstance(snap, Real) or not 0 < snap < math.inf:
            raise InputError(f"{option('snap')} takes a distance above 0, not {shown(snap)}")
        areas = _snapped(names, areas, float(snap))
    try:
        regions = Map(zip(names, areas, strict=True), geographic=geographic)
    except InputError as error:
        if not (overlap := widest_overlap(areas)):
            raise
        raise InputError(
            f"{error}; if they are meant to touch, mend the map with "
            f"{_snap_option(overlap.width, areas)}"
        ) from None
    if regions.joined_corners:
        note(
            f"joined {counted(regions.joined_corners, 'corner')} to slanted sides that were "
            "missed only by rounding"
        )
    _note_gaps(regions)
    return regions


def _require_distinct(names: Sequence[Hashable]) -> None:
    seen = set()
    for name in names:
        if str(name) in seen:
            raise InputError(
                f"two regions are named {shown(name)}; rename one, merge them into a "
                f"multipolygon, or name regions by another property with {option('name_field')}"
            )
        seen.add(str(name))


def _snapped(names: Sequence[Hashable], areas: Sequence[Area], distance: float) -> list[Area]:
    mended, moves = snap_areas(names, areas, distance)
    if moves:
        order = sorted(moves, key=lambda number: -moves[number])
        note(
            f"snapping moved the borders of {counted(len(moves), 'region')}, by at most "
            f"{moves[order[0]]:.3g}: {listed([names[number] for number in order])}"
        )
    else:
        note(f"snapping by {distance:g} moved no border")
    for name, before, after in zip(names, areas, mended, strict=True):
        if sorted(map(len, before.parts)) != sorted(map(len, after.parts)):
            note(f"snapping changed the number of parts or holes of region {shown(name)}")
    return mended


def _note_gaps(regions: Map) -> None:
    gaps = find_gaps(regions.areas)
    if not gaps:
        return
    named = "; ".join(
        f"{shown(regions.names[gap.first])} and {shown(regions.names[gap.second])}, "
        f"{gap.width:.3g} wide near {place(gap.spot)}"
        for gap in gaps[:_PAIRS_NAMED]
    )
    more = f"; and {len(gaps) - _PAIRS_NAMED:,} more" if len(gaps) > _PAIRS_NAMED else ""
    fix = _snap_option(max(gap.width for gap in gaps), regions.areas)
    note(
        f"a tiny gap is not a border, and there is one between {counted(len(gaps), 'pair')} of "
        f"regions: {named}{more}; close such gaps with {fix}"
    )


def _snap_option(width: float, areas: Sequence[Area]) -> str:
    """A round distance for a width. Corners off by it in both axes are 1.42 times as far apart."""
    extent = max(abs(bound) for area in areas for bound in area.shape.bounds)
    needed = max(1.5 * width, _SMALLEST_SNAP * extent)
    power = math.floor(math.log10(needed))
    rounds = (float(f"{digit}e{power}") for digit in (1, 2, 5, 10))
    return option("snap", next(distance for distance in rounds if distance >= needed))
