"""Replaying a bound on bends: conflicts of straight edges, and how many edges must hit them.

Every fitting bends an edge of each conflict. A tree splits all drawings into cases, by whether some
edges are bent. In a case, give weights to the conflicts that have no bent edge yet. One more bent
edge serves at most the largest weight that lies on any edge, so the total over that is a bound,
whatever the weights are. The least over a tree's cases holds for all drawings, and trees that share
no edge add up.
"""

import math
from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import replace
from typing import Any, TypeAlias

from graphfit.checks.checker import BoundAudit
from graphfit.checks.fitting.proofs.barrier_proofs import barrier_proof_failures
from graphfit.checks.fitting.proofs.obstructions import known_edge
from graphfit.errors import InputError
from graphfit.models.encoding import Json
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.wording import counted

_Edge: TypeAlias = tuple[frozenset[Hashable], int]
"""An edge and a number. It is bent if it has more bends than that, so each bend counts once."""
ProofCheck: TypeAlias = Callable[[FitProblem, Json], Iterator[str]]


def audit_bends(
    problem: FitProblem, bound: float, certificate: Json | None, proof_failures: ProofCheck
) -> BoundAudit:
    """Hold a bound against its certificate. ``proof_failures`` replays one conflict's proof."""
    if certificate is None:
        if bound < 0 or bound != int(bound):
            return BoundAudit([f"the bound {bound} is not a number of bends"])
        return BoundAudit(verified_by="" if bound else "the fact that bends are never negative")
    if certificate["kind"] != "bends":
        return BoundAudit([f"a certificate of the kind {certificate['kind']!r} bounds no bends"])
    conflicts, failures = [], []
    for number, entry in enumerate(certificate["conflicts"]):
        edges = [_edge(problem, pair) for pair in entry["edges"]]
        conflicts.append(frozenset(edges))
        alone, proof = _alone(problem, edges), entry["proof"]
        if proof.get("kind") == "barriers":
            faults = barrier_proof_failures(alone, proof, dict(sorted(edges, key=lambda e: -e[1])))
        elif any(bends for _, bends in edges):
            faults = iter([f"a proof of the kind {proof['kind']!r} is about straight edges"])
        else:
            faults = proof_failures(alone, proof)
        failures += [f"conflict {number}: {fault}" for fault in faults]
    proven = 0.0
    earlier: set[_Edge] = set()
    for tree in certificate["trees"]:
        least, counted_edges = _replay(problem, conflicts, tree)
        if not earlier.isdisjoint(counted_edges):
            failures.append("two trees of the certificate count the same edge")
        proven += least
        earlier |= counted_edges
    if proven != bound:
        failures.append(f"the certificate proves a bound of {proven:g}, not {bound:g}")
    return BoundAudit(failures, f"replaying {counted(len(conflicts), 'conflict')}")


def _edge(problem: FitProblem, entry: Any) -> _Edge:
    (bends,) = entry[2:] or [0]
    if type(bends) is not int or bends < 0:
        raise InputError(f"{bends!r} is not a number of bends")
    return frozenset(known_edge(problem, entry[:2])), bends


def _alone(problem: FitProblem, edges: Sequence[_Edge]) -> FitProblem:
    """The problem of drawing just these edges, straight unless a proof is told otherwise."""
    wanted = {ends for ends, _ in edges}
    part = problem.restricted_to(node for ends in wanted for node in ends)
    kept = tuple(edge for edge in part.graph.edges if frozenset(edge) in wanted)
    return replace(part, graph=replace(part.graph, edges=kept), bends=False)


def _replay(
    problem: FitProblem, conflicts: Sequence[frozenset[_Edge]], tree: Sequence[Json]
) -> tuple[float, set[_Edge]]:
    """The fewest bent edges in any case of a tree, and the edges among which they are counted."""
    least = math.inf
    counted_edges: set[_Edge] = set()
    cases: list[tuple[frozenset[_Edge], frozenset[_Edge]]] = [(frozenset(), frozenset())]
    for step in tree:
        if not cases:
            raise InputError("a tree goes on after its last case")
        bent, straight = cases.pop()
        if "edge" in step:
            edge = _edge(problem, step["edge"])
            counted_edges.add(edge)
            cases += [(bent, straight | {edge}), (bent | {edge}, straight)]
            continue
        total = 0
        loads: Counter[_Edge] = Counter()
        for number, weight in step["weights"]:
            if {type(number), type(weight)} != {int} or number < 0 or weight <= 0:
                raise InputError(f"{[number, weight]!r} is not a conflict and a positive weight")
            if not bent.isdisjoint(conflicts[number]):
                raise InputError(f"conflict {number} has a weight where one of its edges is bent")
            total += weight
            loads.update(dict.fromkeys(conflicts[number] - straight, weight))
        counted_edges.update(loads)
        # Each conflict needs a bent edge, and one edge serves no more than the largest load.
        more = -(-total // max(loads.values())) if loads else math.inf if total else 0
        least = min(least, len(bent) + more)
    if cases:
        raise InputError("a tree leaves a case open")
    return least, counted_edges
