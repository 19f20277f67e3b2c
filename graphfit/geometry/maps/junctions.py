"""Joining corners to the slanted sides that they miss only because doubles round.

Where three regions meet in a T on a slanted side, as in any rotated map of rectangles, no double
may lie on that side. Read literally, the neighbours would then overlap or have no border.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import partial

import numpy as np
import shapely

from graphfit.geometry.areas import Area, Corner
from graphfit.geometry.contacts import twins
from graphfit.geometry.predicates import orientation

# Rotating or scaling a map rounds each corner a few times. A larger miss is for mending to judge.
_UNITS_IN_THE_LAST_PLACE = 8


def join_junctions(areas: Sequence[Area]) -> tuple[list[Area], int]:
    """The areas with such corners added to the sides, and the number of corners added."""
    sides = np.concatenate([area.sides for area in areas])
    owner = np.repeat(range(len(areas)), [len(area.sides) for area in areas])
    reach = _UNITS_IN_THE_LAST_PLACE * np.spacing(np.abs(sides).max())
    # A side that a neighbour has too is a border already.
    single = twins(sides) < 0
    sides, owner = sides[single], owner[single]
    slanted = np.flatnonzero((sides[:, 0] != sides[:, 1]).all(axis=1))
    if not len(slanted):
        return list(areas), 0
    corners = sides.reshape(-1, 2)
    margin = np.array([[-2 * reach], [2 * reach]])
    boxes = shapely.linestrings(np.sort(sides[slanted], axis=1) + margin)
    rows, near = shapely.STRtree(shapely.points(corners)).query(boxes)
    rows = slanted[rows]
    foreign = owner[rows] != owner[near // 2]
    rows, near = rows[foreign], near[foreign]
    from_ends = np.abs(sides[rows] - corners[near, None]).max(axis=2).min(axis=1)
    rows, near = rows[from_ends > 2 * reach], near[from_ends > 2 * reach]
    wanted = shapely.dwithin(shapely.linestrings(sides[rows]), shapely.points(corners[near]), reach)

    beside: dict[int, set[Corner]] = defaultdict(set)
    for row, (x, y) in zip(rows[wanted].tolist(), corners[near[wanted]].tolist(), strict=True):
        beside[row].add((x, y))
    additions: dict[int, dict[tuple[Corner, Corner], set[Corner]]] = defaultdict(dict)
    added = 0
    for row, missing in beside.items():
        (ax, ay), (bx, by) = sides[row].tolist()
        if any(orientation((ax, ay), (bx, by), corner) for corner in missing):
            additions[int(owner[row])][(ax, ay), (bx, by)] = missing
            added += len(missing)
    joined = [
        _with_corners(area, additions[number]) if number in additions else area
        for number, area in enumerate(areas)
    ]
    return joined, added


def _with_corners(area: Area, additions: dict[tuple[Corner, Corner], set[Corner]]) -> Area:
    polygons = []
    for part in area.parts:
        rings = []
        for ring in part:
            corners: list[Corner] = []
            for number, end in enumerate(ring):
                start = ring[number - 1]
                between = additions.get((start, end), set())
                corners += sorted(between, key=partial(math.dist, start))
                corners.append(end)
            rings.append(corners)
        polygons.append(shapely.Polygon(rings[0], rings[1:]))
    return Area(shapely.MultiPolygon(polygons))
