"""Building a map from shapes, with a word on every gap, overlap and moved border.

The geometry of mending is imported only when there is something to mend.
"""

import math
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from numbers import Real
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
import shapely

from graphfit.errors import InputError, blaming
from graphfit.geometry.areas import LARGEST_COORDINATE, SMALLEST_EXTENT, Area, Shape
from graphfit.geometry.maps.linework import Flags
from graphfit.geometry.maps.map import Map
from graphfit.geometry.maps.provenance import Provenance
from graphfit.geometry.predicates import place
from graphfit.io.gap_notes import note_gaps, working_snap
from graphfit.io.piles import pile_in
from graphfit.io.text.messages import STRICT, listed, note, option, shown
from graphfit.models.encoding import Json, key_to_json
from graphfit.models.wording import counted, edge_name
from graphfit.models.wording import listed as listed_plainly

if TYPE_CHECKING:
    from graphfit.geometry.maps.mending.mend import Faults, Mended

# The note names the regions that moved farthest, and the result lists all.
_NAMED = 3
# No map has so many levels; and the corners that are overlaid in about half a minute.
_DEEPEST_PILE, _MOST_OVERLAID = 10, 5e6
_WHICH_KEEPS = (
    "say which keeps such an overlap with --overlaps smaller or --overlaps larger "
    "(overlaps= in Python)"
)

_Parting: TypeAlias = Callable[[list[tuple[int, int]]], tuple[str, bool]]
"""For pairs of regions that overlap: advice on reading only some, and whether it is sure."""


@dataclass(frozen=True)
class Mending:
    """What the user allows and asks for; see ``read_map``."""

    strict: bool = False
    snap: float | str | None = None
    overlaps: str | None = None

    def __post_init__(self) -> None:
        snap = self.snap
        is_distance = isinstance(snap, Real) and not isinstance(snap, bool) and 0 < snap < math.inf
        if not is_distance and snap is not None and not (isinstance(snap, str) and snap == "auto"):
            raise InputError(
                f"{option('snap')} takes a distance above 0 or auto, not {shown(snap)}"
            )
        if self.overlaps not in (None, "smaller", "larger"):
            raise InputError(
                f"{option('overlaps')} takes smaller or larger, not {shown(self.overlaps)}"
            )

    @property
    def distance(self) -> float | None:
        """The distance to snap by, if the user gave one."""
        return None if self.snap in (None, "auto") else float(self.snap or 0)


@contextmanager
def _overlaying() -> Iterator[None]:
    try:
        yield
    except shapely.errors.GEOSException as error:
        raise InputError(f"cannot be mended: {error}") from None


@_overlaying()
def mended_map(
    names: Sequence[Hashable],
    shapes: Sequence[Shape],
    asked: Mending,
    labels: Mapping[str, str],
    parting: _Parting = lambda _pairs: ("", False),
) -> Map:
    """The map of these shapes: as it is if it is valid and no snap is asked, and else mended."""
    _require_no_pile(names, shapes, asked, parting)
    fault = None
    try:
        regions = Map(zip(names, shapes, strict=True))
    except InputError as error:
        for number in np.flatnonzero(~_is_measurable(shapes)).tolist():
            with blaming(f"region {shown(names[number])}"):
                Area(shapes[number])
        fault = error
    if fault or asked.snap is not None:
        from graphfit.geometry.maps.mending.mend import Faults, mend

        faults = Faults(shapes)
        if fault and asked.strict:
            _require_mere_snapping(names, faults, asked, fault, parting)
        if asked.overlaps is None:
            _require_unambiguous(names, faults, asked, parting)
        mended = mend(names, faults, asked.distance, larger_keeps=asked.overlaps == "larger")
        if fault or mended.changes:
            regions = mended.regions
            regions.provenance = Provenance(labels=labels, mending=_record(mended))
            _report(mended, "mended the map: changed" if fault else "snapping moved the borders of")
            note_gaps(regions, tiny=False)
            return regions
        note(f"snapping{f' by {asked.distance:g}' if asked.distance else ''} moved no border")
    if regions.joined_corners:
        note(
            f"joined {counted(regions.joined_corners, 'corner')} to slanted sides that were "
            "missed only by rounding"
        )
    note_gaps(regions, tiny=asked.snap is None)
    return regions


@_overlaying()
def mended_area(name: Hashable, shape: Shape, *, strict: bool) -> tuple[Area, Json | None]:
    """One polygon, and what was done if it had to be mended."""
    try:
        return Area(shape), None
    except InputError as error:
        if not _is_measurable([shape])[0]:
            raise
        from graphfit.geometry.maps.mending.mend import Faults, mend

        faults = Faults([shape])
        if strict:
            raise InputError(f"{error}; it is mended without {STRICT}") from None
    mended = mend([name], faults, None)
    (change,) = mended.changes
    note(
        f"mended the polygon ({change.causes[0]}): its border moved by at most "
        f"{change.distance:.3g}"
    )
    return mended.regions.areas[0], _record(mended)


def _is_measurable(shapes: Sequence[Shape]) -> Flags:
    """Which have coordinates in the range that ``Area`` takes? No mending helps the others."""
    corners, owner = shapely.get_coordinates(shapes, return_index=True)
    is_fit = ~np.isin(range(len(shapes)), owner[~(np.abs(corners) <= LARGEST_COORDINATE).all(1)])
    extents = np.ptp(shapely.bounds(shapes)[is_fit].reshape(-1, 2, 2), axis=1).max(axis=1)
    is_fit[is_fit] = (extents == 0) | (extents >= SMALLEST_EXTENT)
    return is_fit


def _overlap_advice(on_levels: str, is_sure: bool) -> str:
    return on_levels if is_sure else "; or ".join(filter(None, (on_levels, _WHICH_KEEPS)))


def _require_no_pile(
    names: Sequence[Hashable], shapes: Sequence[Shape], asked: Mending, parting: _Parting
) -> None:
    """Refuse at once what would be refused, or mended, only after minutes."""
    if (pile := pile_in(shapes)) is None:
        return
    from graphfit.geometry.maps.mending.overlaps import LARGE_SHARE

    pair = shapely.make_valid([shapes[number] for number in pile.pairs[0]])
    is_large = (pair[0] & pair[1]).area > LARGE_SHARE * shapely.area(pair).min()
    is_hopeless = pile.depth > _DEEPEST_PILE and pile.work > _MOST_OVERLAID
    if is_hopeless or (is_large and asked.overlaps is None and asked.distance is None):
        if is_hopeless:
            remedy = parting(pile.pairs)[0] or "remove the copies or levels"
            advice = f"that is too many to mend; {remedy}"
        else:
            advice = _overlap_advice(*parting(pile.pairs))
        first, second = (shown(names[number]) for number in pile.pairs[0])
        raise InputError(
            f"at least {pile.depth:,} regions overlap near {place(pile.spot)}, such as {first} and "
            f"{second}; {advice}"
        )


def _require_mere_snapping(
    names: Sequence[Hashable],
    faults: "Faults",
    asked: Mending,
    fault: InputError,
    parting: _Parting,
) -> None:
    """A strict reader undoes only the overlaps that are within the user's own distance."""
    cause, advice = str(fault), f"it is mended without {STRICT}"
    if (ambiguous := faults.ambiguous(asked.distance)) and asked.overlaps is None:
        levels, is_sure = parting([overlap[:2] for overlap in ambiguous])
        advice = levels if is_sure else f"{advice} and with {option('overlaps', 'smaller')}"
    elif not faults.invalid and faults.overlaps:
        width, (i, j) = max((overlap.width, sorted(overlap[:2])) for overlap in faults.overlaps)
        if asked.distance is not None:
            if width <= asked.distance:
                return
            cause = (
                f"regions {shown(names[i])} and {shown(names[j])} overlap by a width of "
                f"{width:.3g}, which is more than the snap distance {asked.distance:g}"
            )
        if distance := working_snap(names, faults, width):
            advice += f", or with {option('snap', distance)}"
    raise InputError(f"{cause}; {advice}")


def _require_unambiguous(
    names: Sequence[Hashable], faults: "Faults", asked: Mending, parting: _Parting
) -> None:
    if ambiguous := faults.ambiguous(asked.distance):
        smaller, larger, pieces, share = ambiguous[0]
        spot = pieces[shapely.area(pieces).argmax()].representative_point()
        more = f" ({len(ambiguous):,} pairs overlap by more than a quarter)" * (len(ambiguous) > 1)
        advice = _overlap_advice(*parting([overlap[:2] for overlap in ambiguous]))
        raise InputError(
            f"regions {shown(names[smaller])} and {shown(names[larger])} overlap near "
            f"{place((spot.x, spot.y))}, on {share:.0%} of {shown(names[smaller])}, the smaller"
            f"{more}; {advice}"
        )


def _report(mended: "Mended", opening: str) -> None:
    regions = mended.regions
    names = [regions.label(name) if regions.provenance.labels else name for name in regions.names]
    changes = sorted(mended.changes, key=lambda change: -change.distance)
    which = listed_plainly([shown(names[change.region]) for change in changes], _NAMED)
    farthest = changes[0].distance if changes else 0.0
    extent = f"by at most {farthest:.3g}" if farthest else "moving no border"
    said = [f"{opening} {counted(len(changes), 'region')}, {extent}"]
    shares = [abs(c.area_after / c.area_before - 1) for c in changes if c.area_before]
    # A change of less than a ten-thousandth of the area is not worth a mention.
    if max(shares, default=0) >= 1e-4:
        said[0] += f" and {100 * max(shares):.3g}% of the area"
    said[0] += f" ({which})" if changes else ""
    if collapsed := [names[c.region] for c in changes if not c.area_before]:
        said.append(f"gave a small area to {listed(collapsed)}, which had none")
    for verb, pairs in (("gained", mended.gained), ("lost", mended.lost)):
        if pairs:
            borders = [edge_name(names[i], names[j]) for i, j in pairs]
            said.append(f"{verb} {counted(len(pairs), 'border')} ({listed_plainly(borders, 2)})")
    if spared := list(dict.fromkeys(names[loser] for _, loser in mended.spared)):
        said.append(f"left {listed(spared)} some or all of an overlap, so that no region vanishes")
    note("; ".join(said))


def _record(mended: "Mended") -> Json:
    keys: list[Any] = [key_to_json(name) for name in mended.regions.names]
    return {
        "changes": [
            change._asdict() | {"region": keys[change.region]} for change in mended.changes
        ],
        "borders_gained": [[keys[i], keys[j]] for i, j in mended.gained],
        "borders_lost": [[keys[i], keys[j]] for i, j in mended.lost],
    }
