"""The faces of an orthogonal drawing, with a vertex at each crossing, from its coordinates."""

from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from graphfit.checks.boxes.geometry import BoxDrawing

Integers: TypeAlias = NDArray[np.int64]


class Faces(NamedTuple):
    """Crossings cut edges into pieces. Piece ``i`` is the darts ``2 * i`` and ``2 * i + 1``.

    Attributes
    ----------
    nodes
        The number of nodes. The vertices from there on are crossings.
    tail, after, face
        For each dart: its vertex, the next dart counterclockwise there, and the face on its left.
    directed_edge
        For each dart, twice the number of its edge, plus 1 if it runs from target to source.
    is_outer
        For each face, whether it surrounds its component.
    """

    nodes: int
    tail: Integers
    after: Integers
    face: Integers
    directed_edge: Integers
    is_outer: NDArray[np.bool_]


class DrawnFaces(NamedTuple):
    """The faces; and for each dart the quarters up to the next dart, and its right turns."""

    faces: Faces
    angle: Integers
    right_turns: Integers


def drawn_faces(boxes: BoxDrawing) -> DrawnFaces:
    """Pieces are numbered edge by edge, from source to target. The drawing must be valid."""
    stops = _crossings_along_edges(boxes)
    around = [[0] * 4 for _ in range(boxes.crossings)]
    dart_of_port, heading, right_turns = list[int](), list[int](), list[int]()
    for edge, turns in enumerate(boxes.turns):
        dart_of_port.append(len(heading))
        direction, passed = boxes.sides[2 * edge], 0
        for segment, _, crossing in (*sorted(stops.get(edge, ())), (len(turns), 0, -1)):
            own, passed = turns[passed:segment], segment
            right_turns += own.count(-1), own.count(1)
            heading += direction, direction + sum(own) + 2 & 3
            direction = heading[-1] ^ 2
            if crossing >= 0:
                around[crossing][direction ^ 2] = len(heading) - 1
                around[crossing][direction] = len(heading)
        dart_of_port.append(len(heading) - 1)

    rotations = [[dart_of_port[port] for port in ports] for ports in boxes.ports().values()]
    tail, after, angle = np.zeros((3, len(heading)), np.int64)
    rotations += around
    darts = np.array([dart for rotation in rotations for dart in rotation], np.int64)
    tail[darts] = np.repeat(np.arange(len(rotations)), [len(rotation) for rotation in rotations])
    after[darts] = [dart for rotation in rotations for dart in rotation[1:] + rotation[:1]]
    angle[:] = np.array(heading)[after] - heading
    angle[[rotation[-1] for rotation in rotations if rotation]] += 4

    reverse, rights = np.arange(len(tail)) ^ 1, np.array(right_turns, np.int64)
    face = _cycles(np.argsort(after)[reverse].tolist())
    is_outer = np.bincount(face, 2 - angle + rights[reverse] - rights) < 0
    edge_of = np.searchsorted(dart_of_port[::2], np.arange(len(tail)), side="right") - 1
    directed_edge = 2 * edge_of + np.arange(len(tail)) % 2
    return DrawnFaces(
        Faces(len(boxes.boxes), tail, after, face, directed_edge, is_outer), angle, rights
    )


def _crossings_along_edges(boxes: BoxDrawing) -> dict[int, list[tuple[int, Any, int]]]:
    """For each crossed edge: the segment, the distance along it, and the crossing's number."""
    if not boxes.crossings:
        return {}
    segments = [
        (edge, place, ends)
        for edge, route in enumerate(boxes.routes)
        for place, ends in enumerate(pairwise(route))
    ]
    stops: dict[int, list[tuple[int, Any, int]]] = {}
    for crossing, pair in enumerate(boxes.crossing_segments):
        for own, other in (pair, pair[::-1]):
            edge, place, (start, end) = segments[own]
            axis = int(start[0] == end[0])
            distance = abs(segments[other][2][0][axis] - start[axis])
            stops.setdefault(edge, []).append((place, distance, crossing))
    return stops


def _cycles(onward: list[int]) -> Integers:
    """The number of each item's cycle in a permutation."""
    cycle, count = [-1] * len(onward), 0
    for first in range(len(onward)):
        if cycle[first] < 0:
            item = first
            while cycle[item] < 0:
                cycle[item], item = count, onward[item]
            count += 1
    return np.array(cycle, np.int64)
