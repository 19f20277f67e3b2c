"""A shape with at most one bend per edge, in linear time, and how to save some of its bends.

This is Theorem 1 of the paper "2-Visibility Drawings of Planar Graphs". The graph is triangulated
and built up in canonical order. Removing the added edges merges their angles, which leaves a valid
shape.
"""

from graphfit.geometry.plane_graphs.canonical import canonical_order, triangulated
from graphfit.geometry.plane_graphs.plane import Pair, PlaneGraph
from graphfit.solvers.orthogonal.embedding.planarisation import Planarisation
from graphfit.solvers.orthogonal.shape.representation import LEFT, RIGHT, SOUTH, WEST, Shape


def staircase_shape(plane: PlaneGraph) -> tuple[Shape, list[int]]:
    """The shape of a simple connected graph with one bend on every edge, and its headings.

    Each vertex is put on a staircase that falls to the right. It is joined to its leftmost
    earlier neighbour from its left side, and to the others from below.
    """
    count = len(plane.tail)
    if plane.size == 2:
        return Shape(plane, [4, 4], [LEFT, RIGHT], [0, 0]), [SOUTH, WEST]
    full = triangulated(plane)
    heading, turn, lean = ([0] * len(full.tail) for _ in range(3))

    def draw(dart: int, start: int, bend: int, leaning: int | None) -> None:
        heading[dart], heading[dart ^ 1] = start, start + bend + 2 & 3
        turn[dart], turn[dart ^ 1] = bend, -bend
        if leaning is not None:
            lean[leaning] = turn[leaning]

    draw(full.outer, WEST, RIGHT, None)
    for darts in canonical_order(full).below:
        if darts:
            draw(darts[0], WEST, RIGHT, darts[0] ^ 1)
            draw(darts[-1], SOUTH, LEFT, darts[-1] ^ 1)
            for dart in darts[1:-1]:
                draw(dart, SOUTH, RIGHT, dart)
    angle = angles_between(full, heading, count)
    return Shape(plane, angle, turn[:count], lean[:count]), heading[:count]


def angles_between(full: PlaneGraph, heading: list[int], count: int) -> list[int]:
    """The angles between the first ``count`` darts of a triangulation with these headings."""
    small = [heading[following] - heading[dart] & 3 for dart, following in enumerate(full.after)]
    for dart in full.faces[full.outer_face]:
        if not any(small[other] for other in full.rotations[full.tail[dart]]):
            small[dart] = 4
    angle = small[:count]
    for dart in range(count):
        following = full.after[dart]
        while following >= count:
            angle[dart] += small[following]
            following = full.after[following]
    return angle


def save_bends(shape: Shape, heading: list[int]) -> None:
    """Straighten, in place, each one-bend edge that can move to a free side of one of its ends.

    With two ends and two ways of turning, these are the paper's four operations.
    """
    angle, turn, lean, before = shape.angle, shape.turn, shape.lean, shape.plane.before
    for dart, bend in enumerate(turn):
        inside, outside = (dart, before[dart]) if bend == LEFT else (before[dart], dart)
        if abs(bend) == 1 and angle[inside] >= 2 and not lean[dart ^ 1]:
            angle[inside] -= 1
            angle[outside] += 1
            heading[dart] = heading[dart] + bend & 3
            turn[dart] = turn[dart ^ 1] = 0
            shape.release(outside)


def linear_shape(planarised: Planarisation) -> Shape:
    """Theorem 1 for any planarisation. Loops, repeated edges and crossings take further bends.

    Loops and repeated edges are subdivided to make the graph simple. A crossing is first drawn like
    any vertex. Its four angles are then set to right ones, and bends on its edges make up the
    difference.
    """
    plane = planarised.plane
    simple, entry, middles = _subdivided(plane)
    fine, heading = staircase_shape(simple)
    save_bends(fine, heading)
    angle, turn, lean = ([v[dart] for dart in entry] for v in (fine.angle, fine.turn, fine.lean))
    for edge, darts in middles.items():
        turn[2 * edge] += sum(2 - fine.angle[dart] + fine.turn[dart] for dart in darts)
        turn[2 * edge + 1] = -turn[2 * edge]
    for darts in plane.rotations[planarised.real :]:
        swing = 0
        for dart in darts:
            turn[dart] += swing
            turn[dart ^ 1] -= swing
            swing += angle[dart] - 1
            angle[dart], lean[dart] = 1, 0
    return Shape(plane, angle, turn, lean)


def _subdivided(plane: PlaneGraph) -> tuple[PlaneGraph, list[int], dict[int, list[int]]]:
    """A simple graph, each old dart's new name, and the darts that continue each split edge."""
    entry, seen = list(range(len(plane.tail))), set[Pair]()
    middles: dict[int, list[int]] = {}
    rotations, fresh = [], len(entry)
    for edge, (u, v) in enumerate(plane.edges):
        pieces = 2 if u == v else int((u, v) in seen)
        seen.update(((u, v), (v, u)))
        for _ in range(pieces):
            rotations.append([entry[2 * edge + 1], fresh])
            middles.setdefault(edge, []).append(fresh)
            entry[2 * edge + 1], fresh = fresh + 1, fresh + 2
    if not middles:
        return plane, entry, middles
    old = [[entry[dart] for dart in darts] for darts in plane.rotations]
    return PlaneGraph.from_rotations(old + rotations, entry[plane.outer]), entry, middles
