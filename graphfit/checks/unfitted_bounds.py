"""Replaying a bound on unfitted edges: those that never fit, and obstructions among the rest."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain, combinations
from typing import Any

import networkx as nx

from graphfit.checks.bend_bounds import audit_bends
from graphfit.checks.bounds import BoundAudit
from graphfit.checks.fitting import proof_failures
from graphfit.checks.passages import broken_edges
from graphfit.geometry.contacts import SegmentIndex
from graphfit.geometry.predicates import intersection, on_segment
from graphfit.models.drawing import Drawing
from graphfit.models.encoding import Json, key_from_json, key_to_json
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.wording import counted, edge_name

Link = tuple[Hashable, Hashable]


def audit_unfitted(problem: FitProblem, bound: float, certificate: Json | None) -> BoundAudit:
    """Hold a bound against its certificate, whose parts are about different edges."""
    if certificate is None:
        if bound < 0 or bound != int(bound):
            return BoundAudit([f"the bound {bound} is not a number of edges"])
        return BoundAudit(verified_by="" if bound else "the fact that a count is never negative")
    if certificate["kind"] != "unfitted":
        return BoundAudit([f"a certificate of the kind {certificate['kind']!r} bounds no edges"])
    own = edges_by_written_ends(problem.graph.edges)
    left = set(problem.graph.edges)
    lost, *groups = (
        named_edges(entries, own)
        for entries in (certificate["edges"], *certificate["crowds"], *certificate["sheaves"])
    )
    crowds, sheaves = groups[: len(certificate["crowds"])], groups[len(certificate["crowds"]) :]
    for edge in chain(lost, *groups):
        if edge not in left:
            return BoundAudit([f"the certificate counts edge {edge_name(*edge)} twice"])
        left.remove(edge)
    never = set(hopeless_edges(problem, lost))
    failures = [f"nothing rules out edge {edge_name(*e)}" for e in lost if e not in never]
    for pair in (pair for sheaf in sheaves for pair in combinations(sheaf, 2)):
        if not _always_meet(problem, pair):
            failures.append(f"edges {' and '.join(edge_name(*e) for e in pair)} need not meet")
    edges = [edge for edge in problem.graph.edges if edge in left and edge[0] != edge[1]]
    rest = problem.restricted_to(end for edge in edges for end in edge).with_edges(edges)
    for number, conflict in enumerate(certificate["conflicts"]):
        faults = conflict_failures(rest, named_edges(conflict["edges"], own), conflict["proof"])
        failures += [f"conflict {number}: {fault}" for fault in faults]
    # The trees count edges that hit the conflicts, just as they do for bends.
    conflicts = [{"edges": c["edges"], "proof": {"kind": ""}} for c in certificate["conflicts"]]
    count = len(lost) + sum(map(excess, crowds)) + sum(len(sheaf[1:]) for sheaf in sheaves)
    trees = {"kind": "bends", "conflicts": conflicts, "trees": certificate["trees"]}
    entries = [step["edge"] for tree in certificate["trees"] for step in tree if "edge" in step]
    named = set(named_edges(entries + [e for c in conflicts for e in c["edges"]], own))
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


def edges_by_written_ends(edges: Sequence[Link]) -> dict[frozenset[Hashable], Link]:
    """Edges by the keys that their ends have in a result file."""
    return {frozenset(key_from_json(key_to_json(end)) for end in edge): edge for edge in edges}


def named_edges(entries: Any, own: Mapping[frozenset[Hashable], Link]) -> list[Link]:
    """The edges that a certificate writes as pairs."""
    return [own[frozenset((key_from_json(u), key_from_json(v)))] for u, v in entries]


def possible_parts(problem: FitProblem, node: Hashable) -> set[int]:
    """The parts of its region in which a node may lie, as far as its pin or area tells."""
    area = problem.area_of(node)
    if len(area.polygons) == 1:
        return {0}
    if node in problem.pins:
        return {area.part_holding(problem.pins[node]) or 0}
    if node in problem.within:
        fence = problem.within[node].shape
        return {
            n for n, part in enumerate(area.polygons) if fence.relate_pattern(part, "T********")
        }
    return set(range(len(area.polygons)))


def joined_parts(problem: FitProblem, u: Hashable, v: Hashable) -> set[tuple[int, int]]:
    """The pairs of parts between which an edge could be fitted."""
    a, b = problem.region_of[u], problem.region_of[v]
    if a == b:
        return {(part, part) for part in range(len(problem.area_of(u).polygons))}
    return problem.map.doors.joined_parts.get((a, b), set())


def hopeless_edges(problem: FitProblem, edges: Sequence[Link]) -> list[Link]:
    """Self-loops, edges without a door, and straight ones that their pins put at fault."""
    parts = {node: possible_parts(problem, node) for node in {n for edge in edges for n in edge}}
    never = {
        (u, v)
        for u, v in edges
        if u == v
        or not any(a in parts[u] and b in parts[v] for a, b in joined_parts(problem, u, v))
    }
    pins = problem.pins
    if fixed := [edge for edge in edges if edge not in never and is_fixed(problem, edge)]:
        drawing = Drawing.straight(pins, fixed)
        never.update((edge.source, edge.target) for edge, _ in broken_edges(problem, drawing))
        index = SegmentIndex([edge.points for edge in drawing.edges])
        for row, column in index.contacts([(pin, pin) for pin in pins.values()]):
            node = drawing.nodes[row]
            if node.id not in fixed[column] and on_segment(
                node.centre, *drawing.edges[column].points
            ):
                never.add(fixed[column])
    return [edge for edge in edges if edge in never]


def is_fixed(problem: FitProblem, edge: Link) -> bool:
    """Is there just one way to fit this edge, the segment between two pins?"""
    return edge[0] in problem.pins and edge[1] in problem.pins and problem.must_be_straight(*edge)


def excess(edges: Sequence[Link]) -> int:
    """How many more edges these are than Euler's formula allows a planar graph."""
    graph = nx.Graph(edges)
    most = 2 * len(graph) - 4 if nx.is_bipartite(graph) else 3 * len(graph) - 6
    return max(0, len(edges) - most) if len(graph) > 2 else 0


def conflict_failures(problem: FitProblem, edges: Sequence[Link], proof: Json) -> Iterator[str]:
    """Why a proof fails to show that not all of these edges can be fitted."""
    ends = {end for edge in edges for end in edge}
    if proof["kind"] == "crossing":
        if not _always_meet(problem, edges):
            yield "these are not two straight edges between pins that meet"
    elif proof["kind"] == "parts":
        if not lacks_parts(problem, edges, {end: possible_parts(problem, end) for end in ends}):
            yield "every vertex has a part of its region left"
    else:
        yield from proof_failures(problem.restricted_to(ends).with_edges(edges), proof)


def _always_meet(problem: FitProblem, pair: Sequence[Link]) -> bool:
    if len(set(pair)) != 2 or len(pair) != 2 or not all(is_fixed(problem, e) for e in pair):
        return False
    (u, v), other = pair
    shared = intersection(*(problem.pins[end] for end in (u, v, *other)))
    return shared not in [(), *((problem.pins[end],) for end in (u, v) if end in other)]


def lacks_parts(
    problem: FitProblem, edges: Sequence[Link], parts: Mapping[Hashable, set[int]]
) -> bool:
    """Does a vertex lose every part, as those go from which one of its edges has no door?"""
    left, changed = {end: parts[end] for edge in edges for end in edge}, True
    while changed and all(left.values()):
        changed = False
        for u, v in (*edges, *(edge[::-1] for edge in edges)):
            kept = {a for a, b in joined_parts(problem, u, v) if b in left[v]} & left[u]
            changed |= kept != left[u]
            left[u] = kept
    return not all(left.values())
