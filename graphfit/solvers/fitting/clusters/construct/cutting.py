"""Drawing the inside of a cluster whose outer cycle is not convex.

Tutte's method needs a convex boundary. So a path from each reflex corner is fixed on a straight
line, which divides the polygon until all pieces are convex. A shortest path has no chord, so no
edge comes to lie along it. Where the graph lacks such paths, ``in_kernel`` and ``across_diagonal``
start the inner vertices on one point instead.
"""

from collections.abc import Mapping, Sequence
from itertools import product

import numpy as np
import shapely

from graphfit.geometry.areas import sides_of
from graphfit.geometry.cells import kernel_point
from graphfit.geometry.contacts import Floats
from graphfit.solvers.fitting.clusters.construct.blow_up import Supernode
from graphfit.solvers.fitting.clusters.construct.corner_assignment import Outline

# A sine this small is rounding: vertices spread along a side must not count as reflex corners.
_STRAIGHT = 1e-9


def by_cuts(outline: Outline, boundary: Floats, first_cut: Sequence[int] = ()) -> Floats | None:
    """Lay shortest paths straight from the reflex corners, and fill the convex pieces between.

    Returns the members' points, or None if the graph has no such paths.
    """
    cycle = list(outline.faces.cycle)
    fixed = dict(zip(cycle, boundary, strict=True))
    neighbours = outline.mesh.neighbours()
    pieces = _split(cycle, first_cut, fixed) if first_cut else [cycle]
    while pieces:
        piece = pieces.pop()
        corners = np.array([fixed[vertex] for vertex in piece])
        reflex = np.flatnonzero(
            _sines(corners - np.roll(corners, 1, 0), np.roll(corners, -1, 0) - corners) < -_STRAIGHT
        )
        if len(reflex):
            start = int(reflex[0])
            path = _cut_from(piece[start:] + piece[:start], fixed, neighbours)
            if path is None:
                return None
            pieces += _split(piece, path, fixed)
    points = outline.mesh.inside(fixed)
    return None if points is None else points[: len(outline.local)]


def in_kernel(outline: Outline, boundary: Floats) -> tuple[Floats, Supernode] | None:
    """Put all inner vertices on one point that sees the whole cycle, to be blown up from there."""
    outer = set(outline.cycle)
    kernel = kernel_point([(x, y) for x, y in boundary.tolist()])
    inner = [vertex for vertex in outline.members if vertex not in outer]
    if kernel is None or not inner:
        return None
    points = np.tile(np.array(kernel, dtype=float), (len(outline.members), 1))
    points[[outline.local[vertex] for vertex in outline.cycle]] = boundary

    return points, _supernode_beside(outline, outline.cycle, [])


def across_diagonal(
    outline: Outline, anchors: Mapping[int, float]
) -> tuple[Floats, Supernode] | None:
    """For a Z, which no one point sees all of: cut off one arm along a diagonal.

    The outer vertices with edges into that arm line the diagonal. The others start as a point in
    the L that is left.
    """
    border = outline.border
    for ends in product(border.reflex, border.facing):
        for start, end in (ends, ends[::-1]):
            # Seen along the border, the arm runs from start to end.
            arm, kernel = border.left_of(end, start), kernel_point(border.left_of(start, end))
            if len(arm) != 4 or kernel is None:
                continue
            first, last = border.positions([start, end]).tolist()
            along = {
                vertex: (position - first) % border.length for vertex, position in anchors.items()
            }
            ordered = sorted(along, key=along.__getitem__)
            far = [vertex for vertex in ordered if along[vertex] < (last - first) % border.length]
            path = [*far[:1], *(outline.between(far[0], far[-1]) + far[-1:] if far[1:] else ())]
            if len(path) < len(outline.cycle):
                points = np.tile(np.array(kernel, dtype=float), (len(outline.members), 1))
                on_diagonal = np.linspace(start, end, len(path) + 2)[1:-1]
                points[[outline.local[v] for v in path]] = on_diagonal
                return points, _supernode_beside(outline, path, ordered[len(far) :])
    return None


def _supernode_beside(outline: Outline, path: Sequence[int], leaving: Sequence[int]) -> Supernode:
    """The cluster without a path of its outer cycle. ``leaving`` has edges out, after that path."""
    members, placed = outline.members, set(path)
    rings = zip(members, outline.mesh.neighbours(), strict=False)
    around = {v: [members[n] for n in ring if n < len(members)] for v, ring in rings}
    following, exits = dict(sides_of(outline.cycle)), []
    for vertex in path:
        start = around[vertex].index(following[vertex])
        inward = around[vertex][start:] + around[vertex][:start]
        exits += [(other, vertex) for other in reversed(inward) if other not in placed]
    exits += [(vertex, outline.beyond[vertex]) for vertex in leaving]
    rest = [vertex for vertex in outline.members if vertex not in placed]
    return Supernode(
        rest, [(u, v) for u in rest for v in around[u] if u < v and v not in placed], exits
    )


def _cut_from(
    piece: list[int], fixed: dict[int, Floats], neighbours: Sequence[Sequence[int]]
) -> list[int] | None:
    """A shortest path from the piece's first vertex, which is reflex, that leaves it convex."""
    corners = np.array([fixed[vertex] for vertex in piece])
    ways = corners[1:] - corners[0]
    margins = np.minimum(_sines(ways[:1], ways), _sines(ways, ways[-1:]))
    reached_from, queue = {piece[0]: piece[0]}, [piece[0]]
    for vertex in queue:
        for other in neighbours[vertex]:
            if other not in reached_from:
                reached_from[other] = vertex
                queue += [] if other in fixed else [other]
    polygon = shapely.Polygon(corners)
    for index in np.argsort(-margins, kind="stable")[: (margins > _STRAIGHT).sum()].tolist():
        path = [piece[index + 1]]
        # The ends lie on the polygon's outline, so they are trimmed off.
        sight = shapely.LineString([corners[0] + ways[index] * share for share in (1e-6, 1 - 1e-6)])
        if path[0] in reached_from and polygon.is_valid and polygon.contains_properly(sight):
            while path[-1] != piece[0]:
                path.append(reached_from[path[-1]])
            return path
    return None


def _split(piece: list[int], path: Sequence[int], fixed: dict[int, Floats]) -> list[list[int]]:
    """Fix a path's vertices evenly along its line, and return the two pieces."""
    fixed.update(zip(path, np.linspace(fixed[path[0]], fixed[path[-1]], len(path)), strict=True))
    start = piece.index(path[0])
    turned = piece[start:] + piece[:start]
    end = turned.index(path[-1])
    return [turned[:end] + list(path[:0:-1]), list(path[:-1]) + turned[end:]]


def _sines(first: Floats, second: Floats) -> Floats:
    turns = first[:, 0] * second[:, 1] - first[:, 1] * second[:, 0]
    sines: Floats = turns / np.maximum(np.hypot(*first.T) * np.hypot(*second.T), 1e-300)
    return sines
