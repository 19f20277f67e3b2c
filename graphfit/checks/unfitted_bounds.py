"""Replaying a bound on unfitted edges: those that never fit, and obstructions among the rest."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import replace

import networkx as nx

from graphfit.checks.bend_bounds import audit_bends
from graphfit.checks.bounds import BoundAudit
from graphfit.checks.crossings import planarity_failures
from graphfit.checks.fitting import proof_failures
from graphfit.checks.passages import broken_edges
from graphfit.geometry.contacts import SegmentIndex
from graphfit.geometry.predicates import on_segment
from graphfit.models.drawing import Drawing
from graphfit.models.encoding import Json
from graphfit.models.network import pairs_in
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.wording import counted, edge_name

Link = tuple[Hashable, Hashable]


def audit_unfitted(problem: FitProblem, bound: float, certificate: Json | None) -> BoundAudit:
    """Hold a bound against its certificate, whose three parts are about different edges."""
    if certificate is None:
        if bound < 0 or bound != int(bound):
            return BoundAudit([f"the bound {bound} is not a number of edges"])
        return BoundAudit(verified_by="" if bound else "the fact that a count is never negative")
    if certificate["kind"] != "unfitted":
        return BoundAudit([f"a certificate of the kind {certificate['kind']!r} bounds no edges"])
    left = {frozenset(edge): edge for edge in problem.graph.edges}
    # An edge that is named twice, or that the graph lacks, is a malformed certificate.
    lost, *crowds = (
        [left.pop(pair) for pair in pairs_in(entries, problem.graph.nodes)]
        for entries in (certificate["edges"], *certificate["crowds"])
    )
    never = set(hopeless_edges(problem, lost))
    failures = [f"nothing rules out edge {edge_name(*e)}" for e in lost if e not in never]
    rest = bound - len(lost) - sum(map(excess, crowds))
    edges = [(u, v) for u, v in left.values() if u != v]
    conflicts = [{"edges": c["edges"], "proof": c["proof"]} for c in certificate["conflicts"]]
    audit = audit_bends(
        problem.restricted_to(end for edge in edges for end in edge).with_edges(edges),
        rest,
        {"kind": "bends", "conflicts": conflicts, "trees": certificate["trees"]},
        lambda part, proof: conflict_failures(replace(part, bends=problem.bends), proof),
    )
    failures += [f"among the edges that may fit, {failure}" for failure in audit.failures]
    ground = f"{counted(len(lost), 'edge')} that cannot fit"
    return BoundAudit(failures, f"{ground} and {counted(len(conflicts + crowds), 'obstruction')}")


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


def conflict_failures(problem: FitProblem, proof: Json) -> Iterator[str]:
    """Why a proof fails to show that not all of a problem's edges can be fitted."""
    edges = problem.graph.edges
    if proof["kind"] == "crossing":
        fixed = [edge for edge in edges if is_fixed(problem, edge)]
        if not any(planarity_failures(Drawing.straight(problem.pins, fixed))):
            yield "no two straight edges between pins meet"
    elif proof["kind"] == "parts":
        parts = {node: possible_parts(problem, node) for node in problem.graph.nodes}
        if not lacks_parts(problem, edges, parts):
            yield "every vertex has a part of its region left"
    else:
        yield from proof_failures(problem, proof)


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
