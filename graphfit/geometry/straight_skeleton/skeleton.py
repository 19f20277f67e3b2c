"""The straight skeleton of a polygon, with its faces."""

import math
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely
from networkx.utils import UnionFind

from graphfit.errors import InputError
from graphfit.geometry.areas import Area, Shape
from graphfit.geometry.contacts import Floats
from graphfit.geometry.straight_skeleton.wavefront import Complexes, TangledError, Wavefront

# Events closer than this share of the polygon's size are one. Events at just about that distance
# can tangle the front, so the outcome is tested, and the next value tried.
_TOLERANCES = (1e-11, 1e-9, 1e-13, 1e-7, 1e-14, 1e-6)


class Arc(NamedTuple):
    """Two nodes, and the faces to the left and right of the way from the first to the second."""

    start: int
    end: int
    left: int
    right: int


@dataclass(frozen=True, eq=False)
class Skeleton:
    """A straight skeleton, in doubles.

    Attributes
    ----------
    nodes, heights
        The polygon's corners and then the inner nodes, and when the shrinking border meets each.
    faces, areas
        For each side of the polygon, in the order of ``Area.sides``: the nodes around its face,
        counter-clockwise from the side's two ends, and the face's area.
    """

    nodes: Floats
    heights: Floats
    arcs: list[Arc]
    faces: list[list[int]]
    areas: Floats

    def face_polygons(self) -> list[Shape]:
        """The faces as Shapely polygons."""
        return [shapely.Polygon(self.nodes[face]) for face in self.faces]


def straight_skeleton(area: Area, tick: Callable[[], None] = lambda: None) -> Skeleton:
    """The skeleton of an area, holes allowed. ``tick`` is called often, and may raise to stop it.

    >>> straight_skeleton(Area(shapely.box(0, 0, 6, 2))).areas.round(9).tolist()
    [1.0, 5.0, 1.0, 5.0]
    """
    x0, y0, x1, y1 = area.shape.bounds
    centre, size = complex(x0 + x1, y0 + y1) / 2, 2.0 ** math.frexp(max(x1 - x0, y1 - y0))[1]
    rings = [(np.array(ring) @ (1, 1j) - centre) / size for part in area.parts for ring in part]
    # Far from the origin, the corners' own rounding parts events that were meant to coincide.
    noise = 16 * math.ulp(max(map(abs, area.shape.bounds))) / size
    for tolerance in sorted(_TOLERANCES, key=lambda tolerance: tolerance < noise):
        with suppress(TangledError):
            front = Wavefront(rings, tolerance)
            front.shrink(tick)
            points, heights, arcs, faces = _trace(front, rings, tolerance)
            areas = _tested_areas(points, heights, faces, tolerance)
            points = points * size + centre
            nodes = np.column_stack([points.real, points.imag])
            nodes[: len(faces)] = area.sides[:, 0]
            return Skeleton(nodes, heights * size, arcs, faces, areas * size**2)
    raise InputError(
        "the polygon has details too fine for a straight skeleton in doubles; simplify it"
    )


def _trace(
    front: Wavefront, rings: list[Complexes], tolerance: float
) -> tuple[Complexes, Floats, list[Arc], list[list[int]]]:
    """Merge the nodes that coincide, and walk round each face."""
    same = UnionFind(range(len(front.nodes)))
    for start, end, _, _ in front.arcs:
        if abs(front.nodes[start] - front.nodes[end]) <= 2 * tolerance:
            same.union(start, end)
    first = {node: min(group) for group in same.to_sets() for node in group}
    corners = sum(map(len, rings))
    kept = sorted({*range(corners), *first.values()})
    number = {node: position for position, node in enumerate(kept)}
    arcs = [
        Arc(number[first[start]], number[first[end]], left, right)
        for start, end, left, right in front.arcs
        if first[start] != first[end]
    ]
    onward: defaultdict[tuple[int, int], list[int]] = defaultdict(list)
    for arc in arcs:
        onward[arc.left, arc.start].append(arc.end)
        onward[arc.right, arc.end].append(arc.start)

    faces: list[list[int]] = []
    for ring in rings:
        offset = len(faces)
        for side in range(offset, offset + len(ring)):
            face = [side, offset + (side - offset + 1) % len(ring)]
            node = number[first[face[1]]]
            while onward[side, node]:
                node = onward[side, node].pop()
                face.append(node)
            if node != number[first[side]]:
                raise TangledError
            faces.append(face[:-1] if len(face) > 3 else [*face, side][:3])
    if any(onward.values()):
        raise TangledError
    return np.array(front.nodes)[kept], np.array(front.heights)[kept], arcs, faces


def _tested_areas(
    points: Complexes, heights: Floats, faces: list[list[int]], tolerance: float
) -> Floats:
    """The faces' areas, once each is seen to be a flat piece of roof that does not fold over.

    The faces' borders cancel but for the polygon's own, so faces that pass tile the polygon.
    """
    # Errors grow from event to event, so heights may be off by many times the tolerance.
    areas, slack = [], max(1000 * tolerance, 1e-9)
    for face in faces:
        ring = points[face] - points[face[0]]
        area = (ring.conj() * np.roll(ring, -1)).imag.sum() / 2
        rises = (ring / ring[1] * abs(ring[1])).imag
        covered = shapely.make_valid(shapely.Polygon(np.column_stack([ring.real, ring.imag]))).area
        if np.abs(rises - heights[face]).max() > slack or abs(covered - area) > slack / 100:
            raise TangledError
        areas.append(max(area, 0.0))
    return np.array(areas)
