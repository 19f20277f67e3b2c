"""Where along a region's border its doors lie."""

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable
from itertools import accumulate
from typing import NamedTuple

from graphfit.geometry.areas import Area, Corner
from graphfit.geometry.maps.doors import DoorPiece
from graphfit.geometry.maps.map import Map
from graphfit.geometry.predicates import bearing, orientation

DoorPlace = tuple[int, tuple[int, Corner]]
"""A walk along a border, of which 0 is the outermost, and what sorts doors along it."""


class Stretch(NamedTuple):
    """An unbroken run of a door along one ring of a region, with that region on its left."""

    ring: int
    start: tuple[int, Corner]
    """Sorts stretches along their ring."""
    corners: list[Corner]
    """Its two ends, and where it turns between them."""
    pieces: list[DoorPiece]

    @property
    def length(self) -> float:
        """The length along the border."""
        return sum(map(math.dist, self.corners, self.corners[1:]))

    @property
    def is_minor(self) -> bool:
        """Is it on a part that is not the largest of its region?"""
        return bool(self.pieces[0].left_part or self.pieces[0].right_part)

    @property
    def widest_piece(self) -> DoorPiece:
        """The same piece from whichever of the two regions the stretch is seen."""
        return max(self.pieces, key=lambda p: (math.dist(p.start, p.end), sorted(p[:2])))


def stretches(regions: Map, region: int, other: int) -> list[Stretch]:
    """The runs of the door between two regions, the longest first, and minor ones last."""
    area = regions.areas[region]
    ring_ends = list(accumulate(len(ring) for part in area.parts for ring in part))
    keyed = []
    for piece in regions.doors[region, other]:
        keyed.append(((piece.left_side, _along_side(piece)), piece))
    rings: dict[int, list[Stretch]] = {}
    for start, piece in sorted(keyed):
        ring = bisect_right(ring_ends, piece.left_side)
        runs = rings.setdefault(ring, [])
        if runs and runs[-1].corners[-1] == piece.start:
            _extend(runs[-1].corners, [piece.end])
            runs[-1].pieces.append(piece)
        else:
            runs.append(Stretch(ring, start, [piece.start, piece.end], [piece]))
    for runs in rings.values():
        if len(runs) > 1 and runs[-1].corners[-1] == runs[0].corners[0]:
            runs[-1].pieces.extend(runs[0].pieces)
            _extend(runs[-1].corners, runs.pop(0).corners[1:])
    found = [run for runs in rings.values() for run in runs]
    # Lengths are rounded, so that both regions order equal stretches alike.
    return sorted(found, key=lambda run: (run.is_minor, -round(run.length, 9), min(run.corners)))


def door_order(regions: Map, region: int, others: Iterable[int]) -> list[int]:
    """These neighbours counter-clockwise around a region, each by its first stretch."""
    places = door_places(regions, region, others)
    return sorted(places, key=places.__getitem__)


def door_places(regions: Map, region: int, others: Iterable[int]) -> dict[int, DoorPlace]:
    """Where the first stretch of each of these doors lies on the walks along a region's border."""
    walks, places = walks_along(regions.areas[region]), {}
    for other in others:
        run = stretches(regions, region, other)[0]
        if walks:
            walk, step = walks[run.widest_piece.left_side]
            places[other] = walk, (step, _along_side(run.widest_piece))
        else:
            places[other] = run.ring, run.start
    return places


def walks_along(area: Area) -> dict[int, tuple[int, int]]:
    """For each side, its walk and its step in that; or nothing if each ring is a walk of its own.

    A walk along the inside of the border changes rings where two have a common corner.
    """
    if all(len(part) == 1 for part in area.rings):
        return {}
    sides = [area.side(number) for number in range(len(area.sides))]
    parts, leaving = area.part_of_side.tolist(), defaultdict(list)
    for number, (start, _) in enumerate(sides):
        leaving[parts[number], start].append(number)
    if len(leaving) == len(sides):
        return {}
    places: dict[int, tuple[int, int]] = {}
    for first in range(len(sides)):
        side = first
        while side not in places:
            places[side] = first, len(places)
            start, end = sides[side]
            back = bearing(end, start)
            turns = {(back - bearing(*sides[s])) % 4: s for s in leaving[parts[side], end]}
            side = turns[min(turns)]
    return places


def forced_groups(regions: Map, region: int, others: Iterable[int]) -> list[set[int]]:
    """Sets of doors whose edges must reach the border in ``door_order``, and in one row each."""
    on_ring = defaultdict(set)
    for other in others:
        runs = stretches(regions, region, other)
        if len(runs) == len(stretches(regions, other, region)) == 1:
            on_ring[runs[0].ring].add(other)
    return list(on_ring.values())


def faces_outward(regions: Map, region: int, other: int) -> bool:
    """Is all of this door on the region's outer rings, and none of it on a hole?"""
    outer = set(accumulate(map(len, regions.areas[region].parts), initial=0))
    return all(run.ring in outer for run in stretches(regions, region, other))


def _along_side(piece: DoorPiece) -> Corner:
    """Sorts the pieces of one side."""
    sign = 1 if piece.start < piece.end else -1
    return sign * piece.start[0], sign * piece.start[1]


def _extend(corners: list[Corner], more: Iterable[Corner]) -> None:
    for corner in more:
        if orientation(corners[-2], corners[-1], corner) == 0:
            corners.pop()
        corners.append(corner)
