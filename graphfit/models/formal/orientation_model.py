"""The orientation model: which way each triple of vertices and door ends turns, as clauses.

Vertices that are not pinned can be nudged off every line through two other points, so a triple
with one of them is a Boolean. All other triples are constants, and may be 0. The lemmas hold in
every fitting; there are too many to list, so each is made once a model breaks it.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations, permutations, product
from math import comb
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphfit.geometry.areas import sides_of
from graphfit.geometry.cells import Cell, left_of, spot_of
from graphfit.geometry.contacts import Indices
from graphfit.geometry.maps.doors import straight_door
from graphfit.geometry.predicates import Point, orientation, segments_meet
from graphfit.models.problems.fitting import FitProblem

Signs = NDArray[np.int8]
"""1, -1 or 0 for each ordered triple of points."""

# The identities among determinants, as terms that sum to 0: a sign, and the triples multiplied.
_IDENTITIES = {
    "affine": [(1, [(1, 2, 3)]), (-1, [(0, 2, 3)]), (1, [(0, 1, 3)]), (-1, [(0, 1, 2)])],
    "exchange": [
        (1, [(0, 1, 2), (0, 3, 4)]),
        (-1, [(0, 1, 3), (0, 2, 4)]),
        (1, [(0, 1, 4), (0, 2, 3)]),
    ],
}


class Lemma(NamedTuple):
    """A rule and the points that it is applied to; docs/checking.md lists the rules."""

    rule: str
    points: tuple[int, ...]


class OrientationModel:
    """The points are the problem's vertices, in order, and then fixed marks.

    More marks leave the variables and lemmas of the earlier points as they are.
    """

    def __init__(self, problem: FitProblem, marks: Sequence[Point] | None = None) -> None:
        """The marks are by default the ends of the doors. Only a door between marks counts."""
        self.problem, self.nodes = problem, problem.graph.nodes
        number = {node: vertex for vertex, node in enumerate(self.nodes)}
        self.edges = [(number[u], number[v]) for u, v in problem.graph.edges]
        self.places: list[Point | None] = [problem.pins.get(node) for node in self.nodes]
        """Where each point is, or None for a vertex that may move."""
        self.free = [vertex for vertex, place in enumerate(self.places) if place is None]
        self.passages: list[tuple[int, int, int, int]] = []
        """Each edge through a straight door, and the door's start and end."""
        self.marks = door_ends(problem) if marks is None else marks
        index = {place: point for point, place in enumerate(self.marks, start=len(self.nodes))}
        self.places += self.marks
        for (u, v), edge in zip(self.edges, problem.graph.edges, strict=True):
            if (door := straight_door(problem.door(*edge))) and index.keys() >= set(door):
                self.passages.append((u, v, index[door[0]], index[door[1]]))
        self.rooms = {vertex: self._room(vertex) for vertex in self.free}
        """A convex cell that holds each free vertex."""
        self._tabulate()

    def on_points(self, points: Sequence[int]) -> "OrientationModel":
        """The model for these points alone, in the same order."""
        count = len(self.nodes)
        problem = self.problem.restricted_to(self.nodes[p] for p in points if p < count)
        return OrientationModel(problem, [self.marks[p - count] for p in points if p >= count])

    def first_lemmas(self) -> Iterator[Lemma]:
        """Doors, edges that may not cross, rooms, and the identities among the vertices.

        With only some of the identities among the vertices, SAT takes far longer than with all.
        """
        for passage in self.passages:
            yield Lemma("door", passage)
        pinned = [(v, v) for v in range(len(self.nodes)) if self.places[v] is not None]
        for first, second in combinations([*self.edges, *pinned], 2):
            if set(first).isdisjoint(second):
                yield Lemma("apart", (*first, *second))
        yield from self.room_lemmas()
        for points in combinations(range(len(self.places)), 4):
            if points[1] < len(self.nodes):
                yield Lemma("affine", points)
            if points[3] < len(self.nodes):
                apexes = (apex for apex in range(len(self.nodes)) if apex not in points)
                yield from (Lemma("exchange", (apex, *points)) for apex in apexes)

    def room_lemmas(self, first: int = 0) -> Iterator[Lemma]:
        """The lines that miss a vertex's room, through a point from ``first`` on."""
        for (p, q), line in self._lines.items():
            for vertex, room in self.rooms.items() if max(p, q) >= first else ():
                if room.cut(line) is None:
                    yield Lemma("room", (vertex, p, q))

    def clauses(self, lemma: Lemma) -> list[list[int]]:
        """What a lemma says about the variables."""
        rule, points = lemma
        if rule == "door":
            return [c for t in door_triples(*points) for c in self._forbid([(t[1], t[0], t[2])], 0)]
        if rule == "room":
            lines = zip(points[1::2], points[2::2], strict=True)
            return self._forbid([(p, q, points[0]) for p, q in lines])
        if rule == "apart":
            a, b, c, d = points
            ends = [place for point in points if (place := self.places[point]) is not None]
            if len(ends) == 4:
                return [[]] if segments_meet(*ends) else []
            return self._forbid([(a, b, c), (b, a, d), (c, d, b), (d, c, a)]) + self._forbid(
                [(b, a, c), (a, b, d), (d, c, b), (c, d, a)]
            )
        return self._identity_clauses(rule, points)

    def signs(self, model: Sequence[int]) -> Signs:
        """The orientations in a model, which lists the literal of each variable in order."""
        values = np.ones(self.variables + 1, dtype=np.int8)
        values[1 : len(model) + 1] = np.sign(model[: self.variables])
        chosen = np.sign(self._literals) * values[np.abs(self._literals)]
        signs: Signs = (self._constants + chosen).astype(np.int8)
        return signs

    def literals(self, triples: Indices) -> list[int]:
        """The literals that say that these triples turn left."""
        return sorted({self._literal_of[i][j][k] for i, j, k in triples.tolist()} - {0})

    def broken_identities(self, signs: Signs, most: int, rng: np.random.Generator) -> list[Lemma]:
        """Some of the identities whose terms cannot sum to 0."""
        b, c, d, e = self._quadruples.T
        terms = signs[c, d, e], -signs[b, d, e], signs[b, c, e], -signs[b, c, d]
        lemmas = [Lemma("affine", tuple(r)) for r in self._quadruples[_one_sided(terms)].tolist()]
        products = signs[b, c] * signs[d, e], -signs[b, d] * signs[c, e], signs[b, e] * signs[c, d]
        chosen = rng.permutation(np.flatnonzero(_one_sided(products)))[:most]
        others, apex = np.divmod(chosen, len(signs))
        rows = np.column_stack([apex, self._quadruples[others]])
        return lemmas + [Lemma("exchange", tuple(row)) for row in rows.tolist()]

    def cell(self, vertex: int, signs: Signs) -> Cell | Lemma:
        """Where the lines through fixed points leave a vertex, or the lemma if that is nowhere."""
        cell, pairs = self.rooms[vertex], list(self._lines)
        for tag, ((p, q), line) in enumerate(self._lines.items(), start=1):
            if signs[p, q, vertex] > 0:
                if (rest := cell.cut(line, tag)) is None:
                    tags = [tag, *(cell.tags[side] for side in cell.blocking_sides(line))]
                    return Lemma("room", (vertex, *(p for t in tags if t for p in pairs[t - 1])))
                cell = rest
        return cell

    def _room(self, vertex: int) -> Cell:
        node = self.nodes[vertex]
        room = Cell.of(self.problem.area_of(node).hull)
        if node in self.problem.within:
            for a, b in sides_of(self.problem.within[node].hull):
                room = room.cut(left_of(spot_of(a), spot_of(b))) or room
        return room

    def _tabulate(self) -> None:
        count = len(self.places)
        self.variables = comb(count, 3)
        self._literals: Indices = np.zeros((count,) * 3, dtype=np.intp)
        self._constants: Indices = np.zeros((count,) * 3, dtype=np.intp)
        for i, j, k in combinations(range(count), 3):
            fixed = [place for p in (i, j, k) if (place := self.places[p]) is not None]
            if len(fixed) == 3:
                table, value = self._constants, orientation(*fixed)
            elif len(set(fixed)) == len(fixed):
                table, value = self._literals, _variable(i, j, k)
            else:
                continue
            table[i, j, k] = table[j, k, i] = table[k, i, j] = value
            table[j, i, k] = table[k, j, i] = table[i, k, j] = -value
        self._literal_of, self._constant_of = self._literals.tolist(), self._constants.tolist()
        self._quadruples = np.array([*combinations(range(count), 4)], dtype=np.intp).reshape(-1, 4)
        spots = [(p, spot_of(place)) for p, place in enumerate(self.places) if place is not None]
        self._lines = {(p, q): left_of(a, b) for (p, a), (q, b) in permutations(spots, 2) if a != b}

    def _forbid(self, triples: Sequence[tuple[int, int, int]], least: int = 1) -> list[list[int]]:
        """The clause, if one is needed, against all these orientations being ``least`` or more."""
        clause = []
        for i, j, k in triples:
            if literal := self._literal_of[i][j][k]:
                clause.append(-literal)
            elif self._constant_of[i][j][k] < least:
                return []
        return [clause]

    def _identity_clauses(self, rule: str, points: Sequence[int]) -> list[list[int]]:
        terms = []
        for sign, factors in _IDENTITIES[rule]:
            literals = []
            for a, b, c in factors:
                i, j, k = points[a], points[b], points[c]
                if literal := self._literal_of[i][j][k]:
                    literals.append(literal)
                else:
                    sign *= self._constant_of[i][j][k]
            if sign:
                terms.append((sign, literals))
        return [
            [literal for way in ways for literal in way]
            for side in ((1, -1) if terms else ())
            for ways in product(*(_denials(literals, sign * side) for sign, literals in terms))
        ]


def door_ends(problem: FitProblem) -> list[Point]:
    """The ends of the straight doors that edges pass."""
    doors = (straight_door(problem.door(*edge)) for edge in problem.graph.edges)
    return list(dict.fromkeys(end for door in doors for end in door or ()))


def _variable(i: int, j: int, k: int) -> int:
    """The variable that says that the points ``i < j < k`` turn left."""
    return comb(k, 3) + comb(j, 2) + i + 1


def door_triples(u: int, v: int, start: int, end: int) -> list[tuple[int, int, int]]:
    """The triples that turn left if the edge from ``u`` to ``v`` passes the door."""
    return [(start, end, u), (end, start, v), (v, u, start), (u, v, end)]


def _denials(literals: Sequence[int], sign: int) -> list[tuple[int, ...]]:
    """For each way in which the literals' signs multiply to ``sign``, the literals that deny it."""
    if not literals:
        return [()] if sign > 0 else []
    if len(literals) == 1:
        return [(-sign * literals[0],)]
    first, second = literals
    return [(-first, -sign * second), (first, sign * second)]


def _one_sided(terms: Sequence[Signs]) -> NDArray[np.bool_]:
    """Where some term is not 0, and none has the opposite sign."""
    highest, lowest = np.maximum.reduce(terms), np.minimum.reduce(terms)
    one_sided: NDArray[np.bool_] = (highest > 0) != (lowest < 0)
    return one_sided
