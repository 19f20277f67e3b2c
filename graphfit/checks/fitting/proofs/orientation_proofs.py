"""Replaying a proof about how triples of points turn, in exact arithmetic.

The points are nodes and fixed marks. Each rule holds in a fitting, and goes on holding when the
nodes without a pin move a little. So those nodes may be taken to lie on no line through two other
points, which gives every variable a value. The proof shows that no values keep all the lemmas.
"""

from collections.abc import Callable, Hashable, Iterator, Sequence
from itertools import combinations, product
from math import comb, prod
from typing import TypeAlias

from graphfit.checks.fitting.borders import Borders
from graphfit.checks.rup import Refutation
from graphfit.errors import InputError
from graphfit.geometry.areas import clip_left_of_all, sides_of, twice_signed_area
from graphfit.geometry.predicates import ExactPoint, exact, orientation, segments_meet
from graphfit.models.encoding import Json, point_from_json
from graphfit.models.formal import Clause
from graphfit.models.problems.fitting import FitProblem

_Triple: TypeAlias = tuple[int, int, int]
_Term: TypeAlias = Sequence[_Triple]
"""A product of determinants."""


def orientation_proof_failures(problem: FitProblem, certificate: Json) -> Iterator[str]:
    """Why the certificate does not refute the problem."""
    if failure := orientation_refutation(problem, certificate).failure():
        yield failure


def orientation_refutation(problem: FitProblem, certificate: Json) -> Refutation:
    """The lemmas' clauses and the proof. Raises ``InputError`` for a lemma that is false."""
    points = _Points(problem, certificate)
    rules: dict[str, Callable[..., Iterator[Clause]]] = {
        "door": points.door,
        "apart": points.apart,
        "room": points.room,
        "affine": points.affine,
        "exchange": points.exchange,
    }
    families: dict[str, list[Clause]] = {}
    for number, lemma in enumerate(certificate["lemmas"], start=1):
        rule, named = lemma["rule"], lemma["points"]
        if rule not in rules or any(type(p) is not int or not 0 <= p < len(points) for p in named):
            raise InputError(f"lemma {number} names an unknown rule or point")
        try:
            families.setdefault(rule, []).extend(rules[rule](*named))
        except InputError as error:
            raise InputError(f"lemma {number} is false: {error}") from None
    claim = "no positions let the edges pass their doors in straight lines without crossing"
    return Refutation(comb(len(points), 3), families, certificate["proof"], claim)


class _Points:
    """The certificate's nodes and then its marks, with a method for each rule."""

    def __init__(self, problem: FitProblem, certificate: Json) -> None:
        self._problem, self._borders = problem, Borders(problem)
        self._nodes = [problem.graph.node_for(node) for node in certificate["nodes"]]
        if len(problem.region_of.keys() & self._nodes) < len(self._nodes):
            raise InputError("the certificate's nodes must be distinct, and in the conflict")
        pins = (problem.pins.get(node) for node in self._nodes)
        places = [*pins, *map(point_from_json, certificate["marks"])]
        self._fixed = {p: exact(place) for p, place in enumerate(places) if place is not None}
        self._count = len(places)

    def __len__(self) -> int:
        return self._count

    def door(self, u: int, v: int, start: int, end: int) -> Iterator[Clause]:
        """An edge crosses its straight door from the left, between the door's ends."""
        door = self._borders.span(*self._edge(u, v))
        if door != (self._place(start), self._place(end)):
            raise InputError("these are not the ends of the edge's straight door")
        for triple, sign in (
            ((start, end, u), 1),
            ((start, end, v), -1),
            ((u, v, start), -1),
            ((u, v, end), 1),
        ):
            yield from self._never([[triple]], -sign)
            if self._turn(triple) == (0, 0):
                yield []

    def apart(self, a: int, b: int, c: int, d: int) -> Iterator[Clause]:
        """Two edges without a common end do not meet. A node named twice stands for itself."""
        for u, v in ((a, b), (c, d)):
            _ = self._node(u) if u == v else self._edge(u, v)
        if {a, b} & {c, d}:
            raise InputError("the edges have a common end")
        if not self._fixed.keys() >= {a, b, c, d}:
            for sign in (1, -1):
                yield from self._never([[(a, b, c)], [(a, d, b)], [(c, d, b)], [(c, a, d)]], sign)
        elif segments_meet(*map(self._place, (a, b, c, d))):
            yield []

    def room(self, vertex: int, *ends: int) -> Iterator[Clause]:
        """A node is not left of all these lines, each through two fixed points."""
        node, lines = self._node(vertex), list(zip(ends[::2], ends[1::2], strict=True))
        limits = [(self._place(p), self._place(q)) for p, q in lines]
        if node in self._problem.within:
            limits += sides_of(self._problem.within[node].hull)
        ring = [*map(exact, self._problem.area_of(node).hull)]
        if twice_signed_area(clip_left_of_all(ring, limits)):
            raise InputError(f"its lines leave room for node {node!r}")
        yield from self._never([[(p, q, vertex)] for p, q in lines], 1)

    def affine(self, a: int, b: int, c: int, d: int) -> Iterator[Clause]:
        """The signed area of a quadrilateral is the same by either diagonal."""
        return self._zero_sum([[(a, b, c)], [(a, c, d)], [(b, a, d)], [(c, b, d)]])

    def exchange(self, a: int, b: int, c: int, d: int, e: int) -> Iterator[Clause]:
        """The Grassmann-Plücker relation among the directions from ``a`` to four points."""
        return self._zero_sum(
            [[(a, b, c), (a, d, e)], [(a, b, d), (a, e, c)], [(a, b, e), (a, c, d)]]
        )

    def _zero_sum(self, terms: Sequence[_Term]) -> Iterator[Clause]:
        """Of terms that sum to 0, those that are not 0 do not all have one sign."""
        terms = [term for term in terms if (0, 0) not in map(self._turn, term)]
        for sign in (1, -1) if terms else ():
            yield from self._never(terms, sign)

    def _never(self, terms: Sequence[_Term], sign: int) -> Iterator[Clause]:
        """A clause against each way in which all the terms have this sign."""
        ways = []
        for term in terms:
            variables, factors = zip(*map(self._turn, term), strict=True)
            unknown = [variable for variable in variables if variable]
            ways.append(
                [
                    [-value * variable for value, variable in zip(values, unknown, strict=True)]
                    for values in product((1, -1), repeat=len(unknown))
                    if prod(values) * prod(factors) == sign
                ]
            )
        for way in product(*ways):
            yield [literal for literals in way for literal in literals]

    def _turn(self, triple: _Triple) -> tuple[int, int]:
        """A variable and the orientation when it is true; or 0 and the known orientation."""
        fixed = [self._fixed[point] for point in triple if point in self._fixed]
        if len(fixed) == 3:
            return 0, orientation(*fixed)
        if len(set(triple)) < 3 or (len(fixed) == 2 and fixed[0] == fixed[1]):
            return 0, 0
        i, j, k = sorted(triple)
        swaps = sum(p > q for p, q in combinations(triple, 2))
        return comb(k, 3) + comb(j, 2) + i + 1, -1 if swaps % 2 else 1

    def _node(self, point: int) -> Hashable:
        if point >= len(self._nodes):
            raise InputError(f"point {point} is not a node")
        return self._nodes[point]

    def _edge(self, u: int, v: int) -> tuple[Hashable, Hashable]:
        first, second = self._node(u), self._node(v)
        if second not in self._problem.neighbours[first]:
            raise InputError(f"no edge in question joins {first!r} and {second!r}")
        return first, second

    def _place(self, point: int) -> ExactPoint:
        if point not in self._fixed:
            raise InputError(f"point {point} is not fixed")
        return self._fixed[point]
