"""Which parts of its region a vertex may lie in, found in exact arithmetic.

Two open polygons overlap just if a stretch of the border of one is inside the other, or their
borders share a stretch with both on the same side. Between two points at which the borders meet, a
stretch is wholly in or wholly out, so one point of it tells.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping
from itertools import pairwise

from graphfit.geometry.areas import Area
from graphfit.geometry.contacts import SegmentIndex
from graphfit.geometry.predicates import Point, exact, intersection
from graphfit.models.problems.fitting import FitProblem


def possible_parts(problem: FitProblem, node: Hashable) -> set[int]:
    """The parts of its region in which a node may lie, as far as its pin or area tells."""
    area = problem.area_of(node)
    parts = set(range(len(area.rings)))
    if len(parts) > 1 and node in problem.pins:
        return parts & {area.part_holding(problem.pins[node])}
    if len(parts) > 1 and node in problem.within:
        return overlapped_parts(area, problem.within[node])
    return parts


def overlapped_parts(area: Area, fence: Area) -> set[int]:
    """The parts of ``area`` that have a point strictly inside ``fence``."""
    part_of = area.part_of_side.tolist()
    found = {number for number, part in enumerate(area.parts) if part in fence.parts}
    sides = [side for side, part in enumerate(part_of) if part not in found]
    own_cuts: dict[int, set[Point]] = defaultdict(set)
    fence_cuts: dict[int, set[Point]] = defaultdict(set)
    for row, other in SegmentIndex(fence.sides).contacts(area.sides[sides]):
        (a, b), (c, d) = area.side(sides[row]), fence.side(other)
        shared = intersection(a, b, c, d)
        if len(shared) == 2 and (a < b) == (c < d):
            found.add(part_of[sides[row]])
        own_cuts[sides[row]].update(shared)
        fence_cuts[other].update(shared)
    for part, point in _probes(area, own_cuts):
        if part not in found and fence.holds(point):
            found.add(part)
    holders = {area.part_holding(point) for _, point in _probes(fence, fence_cuts)}
    return found | {part for part in holders if part is not None}


def _probes(area: Area, cuts: Mapping[int, set[Point]]) -> Iterator[tuple[int, Point]]:
    """A point of each ring and of each stretch of the sides that are cut, with its part."""
    for part, rings in enumerate(area.parts):
        yield from ((part, ring[0]) for ring in rings)
    for side, points in cuts.items():
        for (ax, ay), (bx, by) in pairwise(sorted(map(exact, {*points, *area.side(side)}))):
            yield int(area.part_of_side[side]), ((ax + bx) / 2, (ay + by) / 2)
