"""Replaying a proof that two disjoint paths must cross, whatever the order of edges in the doors.

A variable compares two edges of one door. It is true if the one listed first in the certificate
comes first on a walk around the lower-numbered region. Variables are numbered as the lemmas and
then the triples first need them. No clause is taken on trust: the check tries every order of a
lemma's four edges, and forbids only values under which the paths' ends always alternate.
"""

from collections.abc import Hashable, Iterator, Sequence
from itertools import combinations, pairwise, permutations, product

from graphfit.checks.fitting.borders import Borders
from graphfit.checks.fitting.proofs.obstructions import known_edge
from graphfit.checks.rup import Refutation
from graphfit.errors import InputError
from graphfit.models.encoding import Json
from graphfit.models.problems.fitting import FitProblem


def door_order_failures(problem: FitProblem, certificate: Json) -> Iterator[str]:
    """Why the certificate does not refute the problem."""
    if failure := door_order_refutation(problem, certificate).failure():
        yield failure


def door_order_refutation(problem: FitProblem, certificate: Json) -> Refutation:
    """The clauses that the map justifies. Raises ``InputError`` for a lemma that it does not."""
    orders = _Orders(problem, certificate["edges"])
    crossing = [
        clause
        for number, lemma in enumerate(certificate["lemmas"], start=1)
        for clause in orders.against_crossing(number, lemma["paths"])
    ]
    families = {
        "no_alternation": crossing,
        "no_cycle": [orders.against_cycle(triple) for triple in certificate["triples"]],
    }
    claim = "no order of the edges in the doors lets every cluster be drawn without a crossing"
    return Refutation(len(orders.variables), families, certificate["proof"], claim)


class _Orders:
    def __init__(self, problem: FitProblem, entries: Sequence[object]) -> None:
        edges = [known_edge(problem, entry) for entry in entries]
        self._problem, self._borders = problem, Borders(problem)
        self._number = {frozenset(edge): number for number, edge in enumerate(edges)}
        self._doors = [sorted(problem.region_of[end] for end in edge) for edge in edges]
        self.variables: dict[tuple[int, int], int] = {}
        if len(self._number) < len(edges) or any(a == b for a, b in self._doors):
            raise InputError("its edges must be distinct and join different clusters")

    def against_cycle(self, triple: Sequence[int]) -> list[int]:
        a, b, c = (range(len(self._doors)).index(edge) for edge in triple)
        if len({a, b, c}) < 3 or not self._doors[a] == self._doors[b] == self._doors[c]:
            raise InputError(f"{triple!r} are not three edges of one door")
        return [-self._before(*pair) for pair in ((a, b), (b, c), (c, a))]

    def against_crossing(self, number: int, paths: Sequence[Sequence[object]]) -> list[list[int]]:
        first, second = ([*map(self._problem.graph.node_for, path)] for path in paths)
        region = self._problem.region_of[first[1]]
        pair, other_pair = self._ends(region, first), self._ends(region, second)
        if not set(first[1:-1]).isdisjoint(second[1:-1]):
            raise InputError(f"the paths of lemma {number} share a vertex")
        beyond = {edge: sum(self._doors[edge]) - region for edge in (*pair, *other_pair)}
        ring = self._borders.forced_order(region, set(beyond.values()))
        if ring is None:
            raise InputError(f"the doors of lemma {number} have no fixed order around their region")
        compared = [(e, f) for e, f in product(pair, other_pair) if beyond[e] == beyond[f]]
        literals = [self._before(*edges) for edges in compared]
        allowed = set()
        for walk in permutations(beyond):
            places = [ring.index(beyond[edge]) for edge in walk]
            alternating = abs(walk.index(pair[0]) - walk.index(pair[1])) == 2
            if not alternating and all(a <= b for a, b in combinations(places, 2)):
                # The higher-numbered region meets a door's edges backwards.
                allowed.add(
                    tuple(
                        (walk.index(e) < walk.index(f)) == (region < beyond[e]) for e, f in compared
                    )
                )
        return [
            [
                -literal if value else literal
                for literal, value in zip(literals, values, strict=True)
            ]
            for values in product((False, True), repeat=len(literals))
            if values not in allowed
        ]

    def _before(self, first: int, second: int) -> int:
        key = min(first, second), max(first, second)
        variable = self.variables.setdefault(key, len(self.variables) + 1)
        return variable if first < second else -variable

    def _ends(self, region: int, path: Sequence[Hashable]) -> tuple[int, int]:
        """The numbers of the edges by which a path enters and leaves the region."""
        problem, ends = self._problem, (frozenset(path[:2]), frozenset(path[-2:]))
        if (
            ends[0] == ends[1]
            or any(problem.region_of[node] != region for node in path[1:-1])
            or any(v not in problem.neighbours[u] for u, v in pairwise(path))
            or any(end not in self._number for end in ends)
        ):
            raise InputError(f"{path!r} is not a path through one cluster between listed edges")
        return self._number[ends[0]], self._number[ends[1]]
