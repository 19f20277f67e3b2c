"""Checking a balanced drawing's cuts, and recomputing the best cuts for its embedding.

The solver's chains are not used. Instead the limit on imbalance is bisected over the values that
cuts can have. For each limit, choosing ends that agree is a constraint problem, which arc
consistency and backtracking decide, whatever shape the dependencies have.
"""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import combinations, pairwise, product
from typing import TypeAlias

import networkx as nx

from graphfit.checks.checker import BoundAudit
from graphfit.checks.fitting.bounds.cut_shapes import CutShape, End, agree
from graphfit.errors import InputError
from graphfit.geometry.maps.measured_border import MeasuredBorder
from graphfit.geometry.predicates import exact, orientation
from graphfit.models.drawing import Drawing
from graphfit.models.encoding import Json
from graphfit.models.problems.fitting import FitProblem

_Slot: TypeAlias = tuple[int, int]
"""A region, and 0 or 1 for the start or the end of its cut."""
_Weights: TypeAlias = Mapping[int, Mapping[tuple[End, End], float]]
"""For each region, the pairs of ends that a cut can have, with their least imbalance."""

# A cut's vertices are rounded onto its line. They may be off by this share of its length.
_OFF_THE_LINE = Fraction(1, 10**6)


def cut_failures(
    problem: FitProblem, drawing: Drawing, cuts: list[Json], *, balanced: bool = True
) -> Iterator[str]:
    """How the cuts of a valid drawing break the rules, or differ from what is said of them."""
    if any(len(edge.points) > 2 for edge in drawing.edges):
        yield "a drawing with cuts must be straight"
        return
    shapes = _shapes(problem, drawing)
    regions = [problem.region_for(cut["region"]) for cut in cuts]
    if not shapes or sorted(regions) != sorted(shapes):
        yield "there must be one cut for each L-shape that holds a cluster"
        return
    ends: dict[int, dict[tuple[End, End], float]] = {}
    for region, cut in zip(regions, cuts, strict=True):
        shape, name = shapes[region], f"the cut of {problem.map.names[region]!r}"
        path = [
            None if step is None else shape.number[problem.graph.node_for(step)]
            for step in cut["path"]
        ]
        offers = (
            [end for end in shape.ends(corner, any_door_end=not balanced) if end.vertex == vertex]
            for corner, vertex in zip(shape.corners, (path[0], path[-1]), strict=True)
        )
        ends[region] = {(a, b): 0 for a, b in product(*offers) if agree(a, b)}
        if not ends[region]:
            yield f"{name} does not end at outer vertices that its corners can take"
        elif fault := _path_fault(shape, path) or _figure_fault(shape, path, cut):
            yield f"{name} {fault}"
    if all(ends.values()) and not _can_choose(ends, 0):
        yield "two cuts end on one door in the wrong order"


def largest_imbalance(cuts: list[Json]) -> float | None:
    """The largest that the cuts state; None stands for infinity."""
    values = [cut["imbalance"] for cut in cuts]
    return None if None in values else max(values, default=None)


def audit_balance(problem: FitProblem, drawing: Drawing, bound: float) -> BoundAudit:
    """Hold the bound against every choice of cuts in the drawing's embedding."""
    least = least_imbalance(problem, drawing)
    if least != bound:
        return BoundAudit(
            [f"the least largest imbalance in this embedding is {least}, not {bound}"]
        )
    scope = "this embedding" if bound else ""
    return BoundAudit((), "recomputing the best cuts", scope)


def least_imbalance(problem: FitProblem, drawing: Drawing) -> float:
    """The least largest imbalance of any cuts in the drawing's embedding; infinite without any."""
    weights = {region: dict(_weighed(shape)) for region, shape in _shapes(problem, drawing).items()}
    values = sorted({weight for own in weights.values() for weight in own.values()})
    place = bisect_left(values, True, key=lambda limit: _can_choose(weights, limit))
    return values[place] if place < len(values) else math.inf


def _shapes(problem: FitProblem, drawing: Drawing) -> dict[int, CutShape]:
    at, shapes = {node.id: node.centre for node in drawing.nodes}, {}
    for region in sorted(set(problem.region_of.values())):
        if MeasuredBorder(problem.map.areas[region]).diagonal:
            try:
                shapes[region] = CutShape(problem, region, at)
            except InputError as error:
                raise InputError(f"{problem.map.names[region]!r} has no cuts: {error}") from None
    return shapes


def _path_fault(shape: CutShape, path: Sequence[int | None]) -> str | None:
    stops = [(index, vertex) for index, vertex in enumerate(path) if vertex is not None]
    for (i, u), (j, v) in pairwise(stops):
        faces = (f for f in nx.common_neighbors(shape.extended, u, v) if f >= len(shape.nodes))
        if not (shape.cluster.has_edge(u, v) if j == i + 1 else j == i + 2 and any(faces)):
            return f"has no edge or face from {shape.nodes[u]!r} to {shape.nodes[v]!r}"
    if not set(shape.cycle).isdisjoint(path[1:-1]):
        return "touches the outer cycle between its ends"
    points = [exact(shape.points[vertex]) for _, vertex in stops]
    (ax, ay), (bx, by) = points[0], points[-1]
    along = [(bx - ax) * (x - ax) + (by - ay) * (y - ay) for x, y in points]
    across = [(bx - ax) * (y - ay) - (by - ay) * (x - ax) for x, y in points]
    if any(a >= b for a, b in pairwise(along)) or max(map(abs, across)) > _OFF_THE_LINE * along[-1]:
        return "is not straight"
    splits = shape.splits(stops[0][1], stops[-1][1])
    if not splits.bits or splits.others + len(path) != len(shape.extended):
        return "is not a shortest path with outer vertices on both sides"
    return None


def _figure_fault(shape: CutShape, path: Sequence[int | None], cut: Json) -> str | None:
    """Count the sides from the coordinates: vertices, and by Euler's formula whole faces."""
    stops = [vertex for vertex in path if vertex is not None]
    line, counts = (shape.points[stops[0]], shape.points[stops[-1]]), []
    others = set(shape.cluster).difference(stops)
    for side in (1, -1):
        own = {vertex for vertex in others if orientation(*line, shape.points[vertex]) == side}
        if nx.node_boundary(shape.cluster, own).difference(stops):
            return "is crossed by an edge"
        half = shape.cluster.subgraph([*own, *stops])
        faces = half.number_of_edges() - len(half) + nx.number_connected_components(half)
        counts.append(len(own) + faces)
    left, right = counts
    if not shape.splits(stops[0], stops[-1]).has(left, right):
        return "does not divide the cluster as its path does"
    imbalance = _imbalance(shape, left, right)
    figures = {
        "left": left,
        "right": right,
        "left_area": float(shape.areas[0]),
        "right_area": float(shape.areas[1]),
        "imbalance": None if imbalance == math.inf else imbalance,
    }
    for name, value in figures.items():
        if cut[name] != value or isinstance(cut[name], bool):
            return f"has {name!r} {value}, not {cut[name]!r:.60}"
    return None


def _imbalance(shape: CutShape, left: int, right: int) -> float:
    left_area, right_area = shape.areas
    return float(abs(left_area / right_area - Fraction(left, right))) if right else math.inf


def _weighed(shape: CutShape) -> Iterator[tuple[tuple[End, End], float]]:
    """Imbalance falls until the left has its share of the area, and rises from there."""
    share = shape.areas[0] / sum(shape.areas)
    for start, end in product(*map(shape.ends, shape.corners)):
        if agree(start, end) and (splits := shape.splits(start.vertex, end.vertex)).bits:
            nearest = splits.beside(math.floor(share * splits.others))
            yield (start, end), min(_imbalance(shape, *split) for split in nearest)


def _can_choose(weights: _Weights, limit: float) -> bool:
    """Are there ends for all cuts that agree, with no imbalance above the limit?"""
    partners: dict[tuple[_Slot, _Slot], dict[End, set[End]]] = {}
    offers: dict[_Slot, set[End]] = {}
    for region, own in weights.items():
        for side in (0, 1):
            table = partners[(region, side), (region, 1 - side)] = defaultdict(set)
            for pair in (pair for pair, weight in own.items() if weight <= limit):
                table[pair[side]].add(pair[1 - side])
            offers[region, side] = set(table)
    slots_on = defaultdict(set)
    for slot, offer in offers.items():
        for end in offer:
            slots_on[end.line].add(slot)
    for one, other in {p for slots in slots_on.values() for p in combinations(sorted(slots), 2)}:
        for a, b in ((one, other), (other, one)) if one[0] != other[0] else ():
            partners[a, b] = {e: {f for f in offers[b] if agree(e, f)} for e in offers[a]}
    links: nx.Graph[_Slot] = nx.Graph(list(partners))
    return all(offers.values()) and all(
        _search({slot: offers[slot] for slot in part}, links, partners)
        for part in nx.connected_components(links)
    )


def _search(
    offers: dict[_Slot, set[End]],
    links: "nx.Graph[_Slot]",
    partners: Mapping[tuple[_Slot, _Slot], Mapping[End, set[End]]],
) -> bool:
    """Strike out ends without a partner, and try one of the rest. In a chain no try fails."""
    cases = [(offers, list(offers))]
    while cases:
        left, changed = cases.pop()
        while changed and left[changed[-1]]:
            slot = changed.pop()
            for other in links[slot]:
                kept = {
                    e for e in left[other] if not partners[other, slot][e].isdisjoint(left[slot])
                }
                if kept != left[other]:
                    left[other] = kept
                    changed.append(other)
        if not changed:
            undecided = [slot for slot, ends in left.items() if len(ends) > 1]
            if not undecided:
                return True
            slot = undecided[0]
            first, *rest = left[slot]
            cases += [(left | {slot: ends}, [slot]) for ends in (set(rest), {first})]
    return False
