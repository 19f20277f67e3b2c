"""Where along a region's border its doors lie."""

import math
from bisect import bisect_right
from collections.abc import Iterable
from itertools import accumulate
from typing import NamedTuple

from graphfit.geometry.areas import Corner
from graphfit.geometry.maps.map import Map
from graphfit.geometry.predicates import orientation


class Stretch(NamedTuple):
    """An unbroken run of a door along one ring of a region, with that region on its left."""

    ring: int
    start: tuple[int, Corner]
    """Sorts stretches along their ring."""
    corners: list[Corner]
    """Its two ends, and where it turns between them."""

    @property
    def length(self) -> float:
        """The length along the border."""
        return sum(map(math.dist, self.corners, self.corners[1:]))


def stretches(regions: Map, region: int, other: int) -> list[Stretch]:
    """The runs of the door between two regions, the longest first."""
    area = regions.areas[region]
    ring_ends = list(accumulate(len(ring) for part in area.parts for ring in part))
    keyed = []
    for piece in regions.doors[region, other]:
        sign = 1 if piece.start < piece.end else -1
        keyed.append(((piece.left_side, (sign * piece.start[0], sign * piece.start[1])), piece))
    rings: dict[int, list[Stretch]] = {}
    for start, piece in sorted(keyed):
        ring = bisect_right(ring_ends, piece.left_side)
        runs = rings.setdefault(ring, [])
        if runs and runs[-1].corners[-1] == piece.start:
            _extend(runs[-1].corners, [piece.end])
        else:
            runs.append(Stretch(ring, start, [piece.start, piece.end]))
    for runs in rings.values():
        if len(runs) > 1 and runs[-1].corners[-1] == runs[0].corners[0]:
            _extend(runs[-1].corners, runs.pop(0).corners[1:])
    found = [run for runs in rings.values() for run in runs]
    return sorted(found, key=lambda run: (-round(run.length, 9), min(run.corners)))


def door_order(regions: Map, region: int, others: Iterable[int]) -> list[int]:
    """These neighbours counter-clockwise around a region, each by its longest stretch."""
    return sorted(others, key=lambda other: stretches(regions, region, other)[0][:2])


def order_is_forced(regions: Map, region: int, others: Iterable[int]) -> bool:
    """Must edges through these doors reach the border in ``door_order``, and in one row each?"""
    rings = set()
    for other in others:
        runs = stretches(regions, region, other)
        if len(runs) > 1 or len(stretches(regions, other, region)) > 1:
            return False
        rings.add(runs[0].ring)
    return len(rings) <= 1


def faces_outward(regions: Map, region: int, other: int) -> bool:
    """Is all of this door on the region's outer rings, and none of it on a hole?"""
    outer = set(accumulate(map(len, regions.areas[region].parts), initial=0))
    return all(run.ring in outer for run in stretches(regions, region, other))


def _extend(corners: list[Corner], more: Iterable[Corner]) -> None:
    for corner in more:
        if orientation(corners[-2], corners[-1], corner) == 0:
            corners.pop()
        corners.append(corner)
