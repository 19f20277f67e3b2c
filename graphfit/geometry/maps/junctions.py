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
from graphfit.geometry.predicates import orientation

_UNITS_IN_THE_LAST_PLACE = 8


def join_junctions(areas: Sequence[Area]) -> tuple[list[Area], int]:
    """The areas with such corners added to the sides, and the number of corners added."""
    sides = np.concatenate([area.sides for area in areas])
    owner = np.repeat(range(len(areas)), [len(area.sides) for area in areas])
    slanted = np.flatnonzero((sides[:, 0] != sides[:, 1]).all(axis=1))
    reach = _UNITS_IN_THE_LAST_PLACE * np.spacing(np.abs(sides).max())
    tree = shapely.STRtree(shapely.points(sides[:, 0]))
    rows, near = tree.query(shapely.linestrings(sides[slanted]), "dwithin", distance=reach)
    rows = slanted[rows]
    from_ends = np.abs(sides[rows] - sides[near, :1]).max(axis=2).min(axis=1)
    wanted = (owner[rows] != owner[near]) & (from_ends > 2 * reach)

    beside: dict[int, set[Corner]] = defaultdict(set)
    for row, (x, y) in zip(rows[wanted].tolist(), sides[near[wanted], 0].tolist(), strict=True):
        beside[row].add((x, y))
    additions: dict[int, dict[tuple[Corner, Corner], set[Corner]]] = defaultdict(dict)
    added = 0
    for row, corners in beside.items():
        (ax, ay), (bx, by) = sides[row].tolist()
        if any(orientation((ax, ay), (bx, by), corner) for corner in corners):
            additions[int(owner[row])][(ax, ay), (bx, by)] = corners
            added += len(corners)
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
