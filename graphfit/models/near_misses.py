"""Where a map's neighbours are probably not those that were meant."""

from collections.abc import Iterator

from graphfit.geometry.maps.map import Map
from graphfit.geometry.predicates import place
from graphfit.models.wording import listed

# A note stays one line that can be read; the other pairs are counted.
_PAIRS_NAMED = 3


def near_miss_notes(regions: Map) -> Iterator[str]:
    """Edges that the dual lacks by a tiny gap, and edges that it has only by rounding.

    Either can turn a verdict, which is then true of a map that nobody meant.
    """
    names = regions.names
    if apart := [
        f"{names[gap.first]!r} and {names[gap.second]!r} ({gap.width:.3g} apart near "
        f"{place(gap.spot)})"
        for gap in regions.gaps
        if (gap.first, gap.second) not in regions.doors
    ]:
        yield (
            "these regions nearly touch, but are no neighbours, so no edge joins them: "
            + listed(apart, _PAIRS_NAMED)
        )
    if grazing := [
        f"{names[first]!r} and {names[second]!r} (for {length:.3g})"
        for first, second, length in regions.doors.shorter_than(regions.linework.rounding)
    ]:
        yield (
            "these regions are neighbours only along a border as short as a rounding error: "
            + listed(grazing, _PAIRS_NAMED)
        )
