"""Replaying a bound on unfitted edges: those that never fit, and obstructions among the rest.

The fitted edges form a plane graph. So a dense subgraph (in ``crowds``) loses its edges beyond
Euler's bound, and a clique of pinned edges that all meet (in ``sheaves``) loses all but one. Each
conflict loses an edge, and those are counted as for bends. No edge is counted in two parts, so the
counts add up.
"""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import chain, combinations
from typing import Any

import networkx as nx

from graphfit.checks.checker import BoundAudit
from graphfit.checks.fitting.borders import Borders
from graphfit.checks.fitting.bounds.bends import audit_bends
from graphfit.checks.fitting.crossings import vertices_met
from graphfit.checks.fitting.door_passages import broken_edges
from graphfit.checks.fitting.overlaps import possible_parts
from graphfit.checks.fitting.proofs.kinds import proof_failures
from graphfit.geometry.predicates import intersection
from graphfit.models.drawing import Drawing
from graphfit.models.encoding import Json
from graphfit.models.graph import Link
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.wording import counted, edge_name


def audit_unfitted(problem: FitProblem, bound: float, certificate: Json | None) -> BoundAudit:
    """Hold a bound against its certificate, whose parts are about different edges."""
    if certificate is None:
        if bound < 0 or bound != int(bound):
            return BoundAudit([f"the bound {bound} is not a number of edges"])
        return BoundAudit(verified_by="" if bound else "the fact that a count is never negative")
    if certificate["kind"] != "unfitted":
        return BoundAudit([f"a certificate of the kind {certificate['kind']!r} bounds no edges"])
    rules, left = _Rules(problem), set(problem.graph.edges)
    lost = rules.named(certificate["edges"])
    dense_subgraphs = list(map(rules.named, certificate["crowds"]))
    crossing_cliques = list(map(rules.named, certificate["sheaves"]))
    groups = dense_subgraphs + crossing_cliques
    for edge in chain(lost, *groups):
        if edge not in left:
            return BoundAudit([f"the certificate counts edge {edge_name(*edge)} twice"])
        left.remove(edge)
    never = rules.unfittable(lost)
    failures = [f"nothing rules out edge {edge_name(*e)}" for e in lost if e not in never]
    for pair in (pair for clique in crossing_cliques for pair in combinations(clique, 2)):
        if not rules.always_meet(pair):
            failures.append(f"edges {' and '.join(edge_name(*e) for e in pair)} need not meet")
    edges = [edge for edge in problem.graph.edges if edge in left and edge[0] != edge[1]]
    rest = problem.restricted_to(end for edge in edges for end in edge).with_edges(edges)
    for number, conflict in enumerate(certificate["conflicts"]):
        faults = rules.conflict_failures(rules.named(conflict["edges"]), conflict["proof"])
        failures += [f"conflict {number}: {fault}" for fault in faults]
    # The trees count edges that hit the conflicts, just as they do for bends.
    conflicts = [{"edges": c["edges"], "proof": {"kind": ""}} for c in certificate["conflicts"]]
    count = len(lost) + sum(map(_excess, dense_subgraphs))
    count += sum(len(clique[1:]) for clique in crossing_cliques)
    trees = {"kind": "bends", "conflicts": conflicts, "trees": certificate["trees"]}
    entries = [step["edge"] for tree in certificate["trees"] for step in tree if "edge" in step]
    named = set(rules.named(entries + [e for c in conflicts for e in c["edges"]]))
    bare = replace(rest, pins={}, within={}).restricted_to(end for edge in named for end in edge)
    audit = audit_bends(
        bare.with_edges(filter(named.__contains__, edges)),
        bound - count,
        trees,
        lambda _part, _proof: iter(()),
    )
    failures += [f"beyond the first {count}, {failure}" for failure in audit.failures]
    grounds = [f"{counted(len(lost), 'edge')} that cannot fit"] * bool(lost)
    if conflicts or groups or not lost:
        grounds.append(counted(len(conflicts) + len(groups), "obstruction"))
    return BoundAudit(failures, " and ".join(grounds))


class _Rules:
    """Why edges cannot be fitted."""

    def __init__(self, problem: FitProblem) -> None:
        self._problem, self._borders = problem, Borders(problem)
        self._edges = {frozenset(edge): edge for edge in problem.graph.edges}
        self._parts = cache(partial(possible_parts, problem))

    def named(self, entries: Any) -> list[Link]:
        """The edges that a certificate writes as pairs."""
        return [self._edges[frozenset(self._problem.graph.edge_for(pair))] for pair in entries]

    def unfittable(self, edges: Sequence[Link]) -> set[Link]:
        """Self-loops, edges without a door, and straight ones that their pins put at fault."""
        never = {(u, v) for u, v in edges if u == v or not self._has_door(u, v)}
        pins = self._problem.pins
        if fixed := [edge for edge in edges if edge not in never and self._is_fixed(edge)]:
            drawing = Drawing.straight(pins, fixed)
            faults = chain(broken_edges(self._problem, drawing), vertices_met(drawing))
            never.update((edge.source, edge.target) for edge, _ in faults)
        return never

    def always_meet(self, pair: Sequence[Link]) -> bool:
        """Are these two straight edges between pins that share more than a common end?"""
        if len(set(pair)) != 2 or len(pair) != 2 or not all(map(self._is_fixed, pair)):
            return False
        (u, v), other, pins = *pair, self._problem.pins
        shared = intersection(*(pins[end] for end in (u, v, *other)))
        return shared not in [(), *((pins[end],) for end in (u, v) if end in other)]

    def conflict_failures(self, edges: Sequence[Link], proof: Json) -> Iterator[str]:
        """Why a proof fails to show that not all of these edges can be fitted."""
        if proof["kind"] == "crossing":
            if not self.always_meet(edges):
                yield "these are not two straight edges between pins that meet"
        else:
            ends = {end for edge in edges for end in edge}
            yield from proof_failures(self._problem.restricted_to(ends).with_edges(edges), proof)

    def _is_fixed(self, edge: Link) -> bool:
        """Is there just one way to fit this edge, the segment between two pins?"""
        return self._problem.pins.keys() >= {*edge} and self._problem.must_be_straight(*edge)

    def _has_door(self, u: Hashable, v: Hashable) -> bool:
        joined = self._borders.joined_parts(u, v)
        return any(a in self._parts(u) and b in self._parts(v) for a, b in joined)


def _excess(edges: Sequence[Link]) -> int:
    """How many more edges these are than Euler's formula allows a planar graph."""
    graph = nx.Graph([(u, v) for u, v in edges if u != v])
    most = 2 * len(graph) - 4 if nx.is_bipartite(graph) else 3 * len(graph) - 6
    return max(0, len(edges) - most) if len(graph) > 2 else 0
