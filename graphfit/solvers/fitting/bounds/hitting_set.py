"""Proving how many edges it takes to hit every one of some sets, by branch and bound.

A leaf of the proof gives whole weights to sets that are not hit yet. If no open edge lies in more
than ``load`` of weight, it takes ``total / load`` more edges. The weights come from a linear
program in floating point, but any weights are sound, and their bound is counted in integers.

This is the only solver of hitting sets whose answer is trusted, but it gives just a bound. The
searches in ``bends`` need a set to try next, and get that from CP-SAT or RC2, which write no such
proof.
"""

import heapq
import math
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import count
from typing import NamedTuple, TypeAlias

import numpy as np

from graphfit.models.run import Deadline

Weights: TypeAlias = dict[int, int]
"""For some of the sets, by number."""

# Each branching solves two linear programs and lengthens the certificate. Fewer weaken the bound.
_MOST_BRANCHINGS = 1500
_SCALE = 720_720  # Every denominator up to 16 divides it, so most weights come out exact.
# A share this near to 0 or 1 is whole but for the solver's rounding, and not worth a branching.
_TOLERANCE = 1e-6


class HittingProof(NamedTuple):
    """Trees about disjoint edges, whose bounds add up.

    A tree is listed in preorder. An edge is a branching: first it is taken, then it is not.
    """

    bound: int
    trees: list[list[int | Weights]]

    @property
    def used(self) -> list[int]:
        """The numbers of the sets that the proof needs."""
        leaves = (step for tree in self.trees for step in tree if isinstance(step, dict))
        return sorted({number for leaf in leaves for number in leaf})


@dataclass
class _Case:
    taken: frozenset[int]
    refused: frozenset[int]
    weights: Weights = field(default_factory=dict)
    bound: float = 0
    edge: int | None = None
    """Where to branch; None if that cannot raise the bound."""
    children: tuple["_Case", ...] = ()


def hitting_proof(sets: Sequence[Collection[int]], deadline: Deadline) -> HittingProof:
    """The best bound found in a fixed effort. It is exact unless that or the time runs out."""
    bound, trees = 0, []
    for group in _groups(sets):
        least, tree = _tree({number: frozenset(sets[number]) for number in group}, deadline)
        bound += least
        trees.append(tree)
    return HittingProof(bound, trees)


def _groups(sets: Sequence[Collection[int]]) -> list[list[int]]:
    """The sets that hold no other, grouped by shared edges."""
    from networkx.utils import UnionFind

    sharing: UnionFind[int] = UnionFind()
    first_with: dict[int, int] = {}
    kept: list[frozenset[int]] = []
    for number in sorted(range(len(sets)), key=lambda n: len(sets[n])):
        edges = frozenset(sets[number])
        if not any(map(edges.issuperset, kept)):
            kept.append(edges)
            sharing.union(number, *(first_with.setdefault(edge, number) for edge in edges))
    return sorted(map(sorted, sharing.to_sets()))


def _tree(sets: dict[int, frozenset[int]], deadline: Deadline) -> tuple[int, list[int | Weights]]:
    """Split the weakest case, the newest among equals, until one has a whole solution."""
    root, age = _relaxed(sets, frozenset(), frozenset()), count(1)
    leaves = [(root.bound, 0, root)]
    for _ in range(_MOST_BRANCHINGS):
        known, _, case = leaves[0]
        if case.edge is None or deadline.expired:
            break
        heapq.heappop(leaves)
        case.children = (
            _relaxed(sets, case.taken | {case.edge}, case.refused),
            _relaxed(sets, case.taken, case.refused | {case.edge}),
        )
        for child in reversed(case.children):
            heapq.heappush(leaves, (max(child.bound, known), -next(age), child))
    least = int(leaves[0][0])
    return least, list(_preorder(root, least))


def _preorder(root: _Case, bound: int) -> Iterator[int | Weights]:
    stack = [root]
    while stack:
        case = stack.pop()
        if case.bound >= bound or case.edge is None:
            yield case.weights
        else:
            yield case.edge
            stack += reversed(case.children)


def _relaxed(
    sets: dict[int, frozenset[int]], taken: frozenset[int], refused: frozenset[int]
) -> _Case:
    left = {n: edges - refused for n, edges in sets.items() if taken.isdisjoint(edges)}
    if not left:
        return _Case(taken, refused, bound=len(taken))
    smallest = min(left, key=lambda number: len(left[number]))
    if not left[smallest]:
        return _Case(taken, refused, {smallest: 1}, math.inf)
    if frozenset.intersection(*left.values()):
        return _Case(taken, refused, {smallest: 1}, len(taken) + 1)
    weights, shares = _fractional_cover(left)
    weights = weights or {smallest: 1}
    loads: Counter[int] = Counter()
    for number, weight in weights.items():
        loads.update(dict.fromkeys(left[number], weight))
    more = -(-sum(weights.values()) // max(loads.values()))
    split = [edge for edge, share in shares.items() if _TOLERANCE < share < 1 - _TOLERANCE]
    uses = Counter(edge for edges in left.values() for edge in edges)
    edge = max(split, key=lambda e: uses[e] * shares[e] * (1 - shares[e]), default=None)
    return _Case(taken, refused, weights, len(taken) + more, edge)


def _fractional_cover(sets: dict[int, frozenset[int]]) -> tuple[Weights, dict[int, float]]:
    """The dual and primal solutions of the linear relaxation."""
    from scipy.optimize import linprog  # SciPy is slow to import.
    from scipy.sparse import csr_array

    edges = sorted(frozenset.union(*sets.values()))
    column = {edge: number for number, edge in enumerate(edges)}
    rows = np.repeat(range(len(sets)), [len(members) for members in sets.values()])
    columns = [column[edge] for members in sets.values() for edge in members]
    matrix = csr_array((-np.ones(len(columns)), (rows, columns)))
    answer = linprog(np.ones(len(edges)), matrix, -np.ones(len(sets)), method="highs-ds")
    if not answer.success:
        return {}, {}
    scaled = [max(0, round(-_SCALE * dual)) for dual in answer.ineqlin.marginals.tolist()]
    divisor = math.gcd(*scaled)
    weights = {n: weight // divisor for n, weight in zip(sets, scaled, strict=True) if weight}
    return weights, dict(zip(edges, answer.x.tolist(), strict=True))
