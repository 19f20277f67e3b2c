"""Whether vertices and edges stay in their regions, and edges pass their doors once."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from graphfit.geometry.areas import Corner
from graphfit.geometry.chains import ChainIndex
from graphfit.geometry.contacts import may_meet, segment_array
from graphfit.geometry.predicates import Point, Segment, exact, intersection, orientation, place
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
    suspects: dict[int, list[_Meeting]] = defaultdict(list)
    for number, region, row, ((ax, ay), (bx, by)) in zip(
        segment_edge[asked[rows]].tolist(),
        against[rows].tolist(),
        asked[rows].tolist(),
        sides[columns].tolist(),
        strict=True,
    ):
        suspects[number].append(_Meeting(region, segments[row], ((ax, ay), (bx, by))))

    for number, (edge, regions) in enumerate(zip(drawing.edges, ends.tolist(), strict=True)):
        meetings = suspects.get(number, [])
        if _is_plain_crossing(meetings):
            continue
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


def _is_plain_crossing(meetings: list[_Meeting]) -> bool:
    """The usual case, told by signs alone: one segment cuts one side of each region, in line."""
    if len(meetings) != 2:
        return False
    (first, segment, (a, b)), (second, other_segment, (c, d)) = meetings
    start, end = segment
    return (
        first != second
        and segment is other_segment
        and ((a, b) == (d, c) or orientation(a, b, c) == orientation(a, b, d) == 0)
        and orientation(a, b, start) * orientation(a, b, end) < 0
        and orientation(start, end, a) * orientation(start, end, b) < 0
        and orientation(start, end, c) * orientation(start, end, d) < 0
    )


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
