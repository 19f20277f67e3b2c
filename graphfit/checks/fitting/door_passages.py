"""Whether vertices and edges stay in their regions, and edges pass their doors once.

The vertices are known to be strictly inside their regions. An edge then keeps the rule just if it
meets the border of each of its two regions in one point, the same for both, and the two regions
fill the space around that point without alternating. Filters in doubles, with error bounds, pass
the plain crossings in bulk. Every other edge is judged in exact arithmetic.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphfit.geometry.areas import Corner
from graphfit.geometry.chains import ChainIndex
from graphfit.geometry.contacts import Floats, Indices, may_meet, segment_array, sure_sides
from graphfit.geometry.predicates import Point, Segment, exact, intersection, place
from graphfit.models.drawing import Drawing, Edge
from graphfit.models.problems.fitting import FitProblem

_Contacts = dict[tuple[Point, ...], list[tuple[Corner, Corner]]]
"""Where an edge meets one region's border, and the sides that it meets there."""


class _Meeting(NamedTuple):
    """A segment of an edge, and a side of one of its regions that it may meet."""

    region: int
    segment: Segment
    side: tuple[Corner, Corner]


def vertex_failures(problem: FitProblem, node: Hashable, point: Point) -> Iterator[str]:
    """Why a vertex may not lie at this point."""
    faults = []
    if not problem.area_of(node).holds(point):
        faults.append(f"is not strictly inside region {problem.region_name(node)!r}")
    if problem.pins.get(node, point) != point:
        faults.append(f"is not at its pin {place(problem.pins[node])}")
    if node in problem.within and not problem.within[node].holds(point):
        faults.append("is outside the area that it is confined to")
    return (f"node {node!r} at {place(point)} {fault}" for fault in faults)


def broken_edges(problem: FitProblem, drawing: Drawing) -> Iterator[tuple[Edge, str]]:
    """The edges that leave their regions or miss their door, each with its fault."""
    if not drawing.edges:
        return
    areas = problem.map.areas
    sides = np.concatenate([area.sides for area in areas])
    first = np.cumsum([0, *(len(area.sides) for area in areas)])
    segments = [segment for edge in drawing.edges for segment in pairwise(edge.points)]
    segment_edge = np.repeat(range(len(drawing.edges)), [len(e.points) - 1 for e in drawing.edges])
    ends = np.array([[problem.region_of[n] for n in (e.source, e.target)] for e in drawing.edges])

    # Each segment is held against the region of its edge's source, and that of its target.
    between = np.flatnonzero(ends[segment_edge, 0] != ends[segment_edge, 1])
    asked = np.append(np.arange(len(segments)), between)
    against = np.append(ends[segment_edge, 0], ends[segment_edge[between], 1])
    lines = segment_array(segments)[asked]
    rows, columns = ChainIndex(sides).near(lines, first[against], first[against + 1])
    near = may_meet(lines[rows], sides[columns])
    rows, columns = rows[near], columns[near]
    steps, regions_met, met = asked[rows], against[rows], sides[columns]
    numbers = segment_edge[steps]
    is_plain = _plain_crossings(len(ends), numbers, steps, regions_met, lines[rows], met)
    suspects: dict[int, list[_Meeting]] = defaultdict(list)
    doubtful = (
        column[~is_plain[numbers]].tolist() for column in (numbers, regions_met, steps, met)
    )
    for number, region, step, ((ax, ay), (bx, by)) in zip(*doubtful, strict=True):
        suspects[number].append(_Meeting(region, segments[step], ((ax, ay), (bx, by))))

    for number in np.flatnonzero(~is_plain).tolist():
        edge, regions, meetings = drawing.edges[number], ends[number].tolist(), suspects[number]
        contacts: dict[int, _Contacts] = {region: defaultdict(list) for region in regions}
        for region, (start, end), (a, b) in meetings:
            if shared := intersection(start, end, a, b):
                contacts[region][shared].append((a, b))
        leaving, entering = (contacts[region] for region in regions)
        if regions[0] == regions[1]:
            if leaving:
                yield edge, f"meets its region's border at {place(next(iter(leaving))[0])}"
        elif fault := _door_fault(leaving, entering):
            yield edge, fault


def _plain_crossings(
    count: int, edges: Indices, steps: Indices, regions: Indices, lines: Floats, sides: Floats
) -> NDArray[np.bool_]:
    """For each edge: is it surely the usual case, which the signs of doubles can tell?

    There, one segment cuts one side of each region, the two are in line, and nothing else is near.
    """
    order = np.argsort(edges, kind="stable")
    first, second = order[np.bincount(edges, minlength=count)[edges[order]] == 2].reshape(-1, 2).T
    line, one, other = lines[first], sides[first], sides[second]
    is_plain = (regions[first] != regions[second]) & (steps[first] == steps[second])
    is_upright = (np.ptp(np.hstack([one, other]), axis=1) == 0).any(axis=1)
    is_plain &= is_upright | (one == other[:, ::-1]).all(axis=(1, 2))
    for a, b in ((one, line), (line, one), (line, other)):
        is_plain &= sure_sides(a, b[:, 0]) * sure_sides(a, b[:, 1]) < 0
    plain = np.zeros(count, dtype=bool)
    plain[edges[first[is_plain]]] = True
    return plain


def _door_fault(leaving: _Contacts, entering: _Contacts) -> str | None:
    if not leaving or not entering:
        return "does not pass from its one region into the other"
    for shared in (*leaving, *entering):
        if len(shared) > 1:
            return f"runs along a border at {place(shared[0])}"
        if shared not in leaving or shared not in entering:
            return f"meets a border other than its door at {place(shared[0])}"
    if len(leaving) > 1:
        return f"meets its door {len(leaving)} times"
    [((point,), sides)], [others] = leaving.items(), entering.values()
    mid_side = len(sides) == len(others) == 1
    # The two regions fill the space around the point just if their borders leave it the same ways.
    if not mid_side and _rays(point, sides) != _rays(point, others):
        return f"touches the end of its door at {place(point)}"
    # Every proof needs a fitting to stay one when its points move a little. This one would not.
    if not mid_side and len(_rays(point, sides)) > 2:
        return f"passes {place(point)}, where its two regions alternate around a point"
    return None


def _rays(point: Point, sides: list[tuple[Corner, Corner]]) -> set[tuple[Fraction, Fraction]]:
    x, y = exact(point)
    offsets = [(cx - x, cy - y) for side in sides for cx, cy in map(exact, side)]
    return {(dx / size, dy / size) for dx, dy in offsets if (size := abs(dx) + abs(dy))}
