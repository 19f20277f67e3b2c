"""Replaying a door model's certificate, in plain fractions.

A split is read as "the edge's first node is strictly on the door's side of this line". If that is
false in a fitting, the second node is on that side. So a fitting gives every split a value, and
those values satisfy the order clauses and every valid lemma. The proof shows that none do.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from graphfit.checks.fitting.borders import Borders
from graphfit.checks.fitting.proofs.fans import Fan, leave_no_room
from graphfit.checks.fitting.proofs.obstructions import known_edge
from graphfit.checks.rup import Refutation
from graphfit.errors import InputError
from graphfit.geometry.areas import clip_left_of_all, sides_of, twice_signed_area
from graphfit.geometry.predicates import ExactPoint, Segment, exact, orientation
from graphfit.models.encoding import Json, fraction_from_json, point_from_json
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.wording import edge_name


class _Split(NamedTuple):
    first: Hashable
    second: Hashable
    end: int
    slope: Fraction
    line: Segment
    """Directed so that the door is on its left."""


def door_proof_failures(problem: FitProblem, certificate: Json) -> Iterator[str]:
    """Why the certificate does not refute the problem."""
    borders = Borders(problem)
    splits = [_read_split(problem, borders, entry) for entry in certificate["splits"]]
    room_of = cache(lambda node: _Room(problem, borders, node))
    for number, lemma in enumerate(certificate["lemmas"], start=1):
        node = problem.graph.node_for(lemma["node"])
        if node not in problem.region_of:
            raise InputError(f"lemma {number} is about {node!r}, which is not in the conflict")
        for literal in lemma["choices"]:
            if type(literal) is not int or not 0 < abs(literal) <= len(splits):
                raise InputError(f"lemma {number} names no split with {literal!r}")
        if "cycle" in lemma:
            if failure := _cycle_failure(problem, borders, lemma, splits, room_of):
                yield f"lemma {number} is not shown by its cycle: {failure}"
            continue
        lines = []
        for literal in lemma["choices"]:
            split = splits[abs(literal) - 1]
            if (split.first if literal > 0 else split.second) != node:
                raise InputError(f"in lemma {number}, {literal} says nothing about {node!r}")
            lines.append(split.line)
        if room_of(node).reaches_left_of(lines):
            yield f"lemma {number} is false: its choices leave room for node {node!r}"
    if failure := _refutation(splits, certificate).failure():
        yield failure


def door_refutation(problem: FitProblem, certificate: Json) -> Refutation:
    """The clauses and the proof. That the lemmas hold is for ``door_proof_failures`` to say."""
    borders = Borders(problem)
    splits = [_read_split(problem, borders, entry) for entry in certificate["splits"]]
    return _refutation(splits, certificate)


def _refutation(splits: Sequence[_Split], certificate: Json) -> Refutation:
    lemmas = [[-literal for literal in lemma["choices"]] for lemma in certificate["lemmas"]]
    families = {"order": list(_order_clauses(splits)), "lemma": lemmas}
    claim = "no positions let every edge pass its door in a straight line"
    return Refutation(len(splits), families, certificate["proof"], claim)


def _read_split(problem: FitProblem, borders: Borders, entry: Json) -> _Split:
    u, v = known_edge(problem, entry["edge"])
    door = borders.span(u, v)
    if door is None or entry["end"] not in (0, 1):
        raise InputError(
            f"edge {edge_name(u, v)} has no straight door with an end {entry['end']!r}"
        )
    (ax, ay), (bx, by) = door
    dx, dy, slope = bx - ax, by - ay, fraction_from_json(entry["slope"])
    # The line leans toward the door's other end by ``slope`` for each step into the first region.
    if entry["end"] == 0:
        line = (ax - dy + slope * dx, ay + dx + slope * dy), (ax, ay)
    else:
        line = (bx, by), (bx - dy - slope * dx, by + dx - slope * dy)
    return _Split(u, v, entry["end"], slope, line)


def _cycle_failure(
    problem: FitProblem,
    borders: Borders,
    lemma: Json,
    splits: Sequence[_Split],
    room_of: Callable[[Hashable], "_Room"],
) -> str | None:
    """The choices say that the last step's edge passes between the two slopes of its fan.

    Then for some *t*, both ends of that edge are on the door's side of the fan's line *t*. A vertex
    on that side of one fan's line has no room on that side of the next fan's, so the next vertex
    must be there. Around the cycle, that contradicts what the last vertex was known to do.
    """
    steps = lemma["cycle"]
    nodes = [problem.graph.node_for(step["node"]) for step in steps]
    fans, ends = [], []
    for step, node, following in zip(steps, nodes, [*nodes[1:], nodes[0]], strict=True):
        ends = [_read_split(problem, borders, step | {"slope": s}) for s in step["slopes"]]
        first, last = ends
        if {first.first, first.second} != {node, following}:
            return f"no edge is given from {node!r} to {following!r}"
        if (weight := fraction_from_json(step["weight"])) <= 0:
            return "a weight is not positive"
        fans.append(Fan(first.line, last.line, weight))
    low, high = lemma["choices"]
    is_range = low > 0 > high and ends[0].slope < ends[1].slope
    if not (is_range and [splits[low - 1], splits[-high - 1]] == ends):
        return "its choices are not the two slopes of its last step"
    for number, (step, node) in enumerate(zip(steps, nodes, strict=True)):
        start, end = (exact(point_from_json(point)) for point in step["wall"])
        if start == end or room_of(node).reaches_left_of([(end, start)]):
            return f"node {node!r} has room beyond its wall"
        if not leave_no_room(fans[number - 1], fans[number], (start, end)):
            return f"its lines leave room for node {node!r}"
    return None


def _order_clauses(splits: Sequence[_Split]) -> Iterator[list[int]]:
    pencils: dict[tuple[Hashable, Hashable, int], list[tuple[Fraction, int]]] = defaultdict(list)
    for variable, split in enumerate(splits, start=1):
        pencils[split.first, split.second, split.end].append((split.slope, variable))
    for members in pencils.values():
        for (_, shallow), (_, steep) in pairwise(sorted(members)):
            yield [shallow, -steep]


class _Room:
    """A set that holds a node in every fitting."""

    def __init__(self, problem: FitProblem, borders: Borders, node: Hashable) -> None:
        area = problem.area_of(node)
        parts = borders.reachable_parts(node) if len(area.parts) > 1 else [0]
        doors = (borders.span(node, other) for other in problem.neighbours[node])
        limits: list[Segment] = [] if area.is_convex else [door for door in doors if door]
        if node in problem.within:
            limits += sides_of(problem.within[node].hull)
        self._pin = problem.pins.get(node)
        self._rings: list[list[ExactPoint]] = []
        if self._pin is None:
            self._rings = [clip_left_of_all([*map(exact, area.parts[p][0])], limits) for p in parts]
        elif area.part_holding(self._pin) not in parts or not self.reaches_left_of(limits):
            self._pin = None

    def reaches_left_of(self, lines: Sequence[Segment]) -> bool:
        if self._pin is not None:
            return all(orientation(a, b, self._pin) > 0 for a, b in lines)
        return any(twice_signed_area(clip_left_of_all(ring, lines)) for ring in self._rings)
