"""Collecting reasons why edges cannot all be fitted, and the bound that they prove.

There are four kinds, and their counts add up if no two share an edge:

- An unfittable edge counts once.
- A dense subgraph counts its edges beyond Euler's bound. Certificates call these ``crowds``.
- A crossing clique, of pinned edges that all meet each other, counts all but one. Certificates call
  these ``sheaves``.
- Conflicts count as a smallest set that hits them all.

A dense subgraph takes its edges from the other kinds, so the bound is computed with and without
them. ``checks.fitting.bounds.unfitted`` has its own copies of the rules, on purpose.
"""

import random
from collections.abc import Hashable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache, partial
from itertools import pairwise
from typing import Any

import networkx as nx

from graphfit.checks.fitting.crossings import vertices_met
from graphfit.checks.fitting.door_passages import broken_edges
from graphfit.geometry.plane_graphs.kuratowski import kuratowski_edges, planar_links
from graphfit.models.drawing import Drawing
from graphfit.models.encoding import Json
from graphfit.models.graph import Link
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.result import Result
from graphfit.models.run import OutOfTimeError, Run
from graphfit.solvers.fitting.bounds.conflicts import Conflict, bend_bound
from graphfit.solvers.fitting.certifying import edges_to_json
from graphfit.solvers.fitting.part_model import joined_parts, possible_parts
from graphfit.solvers.fitting.partial.choosing import meeting_pairs

_OF_STRAIGHT_EDGES = ("doors", "barriers", "orientations")
# Up to this many in a component, each crossing is a conflict, which can give the exact bound.
# Beyond it, branch and bound is too slow, and cliques take over.
_MOST_CROSSINGS = 80
# Rounds times edges times cliques. More rounds may save a clique, which raises the bound by one.
_REGROUPING_WORK = 3_000_000
# Each takes many planarity tests, and adds just one to the bound.
_MOST_SUBDIVISIONS = 60


@dataclass
class Obstructions:
    """``unfittable`` edges never fit. Each conflict has an edge that does not, among ``edges``."""

    problem: FitProblem
    unfittable: Sequence[Link]
    edges: Sequence[Link]
    conflicts: list[Conflict] = field(default_factory=list)
    crossing_cliques: list[list[Link]] = field(default_factory=list)
    _proven: tuple[int, int, Json | None] | None = None

    def add_crossings(self, run: Run) -> None:
        """Pairs of straight edges between pins that meet, and cliques in which every two do."""
        pins = self.problem.pins
        fixed = [edge for edge in self.edges if _is_fixed(self.problem, edge)]
        crossing_graph: nx.Graph[int] = nx.Graph(
            meeting_pairs({e: (pins[e[0]], pins[e[1]]) for e in fixed})
        )
        for group in sorted(map(sorted, nx.connected_components(crossing_graph))):
            part = crossing_graph.subgraph(group).copy()
            if part.number_of_edges() > _MOST_CROSSINGS:
                self.crossing_cliques += [
                    [fixed[number] for number in clique] for clique in _cliques(part, run)
                ]
                continue
            pairs = ([fixed[a], fixed[b]] for a, b in sorted(map(sorted, part.edges)))
            self.conflicts += [Conflict(pair, {"kind": "crossing"}) for pair in pairs]

    def add_subdivisions(self, run: Run) -> None:
        """Kuratowski subgraphs that share no edge with each other, or with a conflict so far."""
        used = {edge for conflict in self.conflicts for edge in conflict.edges}
        used.update(*self.crossing_cliques)
        with suppress(OutOfTimeError):
            for _ in range(_MOST_SUBDIVISIONS):
                left = [edge for edge in self.edges if edge not in used]
                if planar_links(left, run.deadline.check):
                    break
                edges = kuratowski_edges(left, run.deadline.check)
                used.update(edges)
                proof = {"kind": "non-planar", "edges": edges_to_json(edges)}
                self.conflicts.append(Conflict(edges, proof))

    def learn(self, result: Result) -> Sequence[Link]:
        """Keep the proofs in the result for some of the edges. If it is refuted, name the edges."""
        certificate, graph = result.certificate or {}, self.problem.graph
        own = {frozenset(edge): edge for edge in self.edges}

        def named(entries: list[Any]) -> list[Link]:
            return [own[pair] for pair in dict.fromkeys(graph.pairs_for(entries))]

        if result.status != "infeasible":
            for entry in certificate.get("conflicts", []):
                if all(len(edge) == 2 for edge in entry["edges"]):
                    self._keep(Conflict(named(entry["edges"]), entry["proof"]))
            return []
        conflict = Conflict.of(result)
        if certificate["kind"] in ("non-planar", "enclosed", "parts"):
            conflict = Conflict(named(certificate["edges"]), certificate)
        elif certificate["kind"] == "door-order":
            paths = (path for lemma in certificate["lemmas"] for path in lemma["paths"])
            steps = [step for path in paths for step in pairwise(path)]
            conflict = Conflict(named(certificate["edges"] + steps), certificate)
        # What pins rule out on their own is among the unfittable edges and the crossings already.
        if certificate["kind"] != "pins":
            self._keep(conflict)
        return conflict.edges

    def bound(self, run: Run) -> tuple[int, Json | None]:
        """The fewest unfitted edges that are proven, and the certificate."""
        if self._proven is None or self._proven[0] != len(self.conflicts):
            choices = [self._with([], run.share(0.5))]
            if dense_subgraphs := self._dense_subgraphs():
                choices.append(self._with(dense_subgraphs, run))
            count, certificate = max(choices, key=lambda choice: choice[0])
            self._proven = len(self.conflicts), count, certificate if count else None
        return self._proven[1:]

    def _with(self, dense_subgraphs: list[list[Link]], run: Run) -> tuple[int, Json]:
        """The bound from these subgraphs, and from all else that shares no edge with them."""
        taken = {edge for subgraph in dense_subgraphs for edge in subgraph}
        crossing_cliques = [clique for clique in self.crossing_cliques if taken.isdisjoint(clique)]
        taken.update(*crossing_cliques)
        conflicts = [c for c in self.conflicts if taken.isdisjoint(c.edges)]
        count, proof = bend_bound(conflicts, run.deadline)
        count += len(self.unfittable) + sum(map(_excess, dense_subgraphs))
        count += sum(len(clique) - 1 for clique in crossing_cliques)
        return count, {
            "kind": "unfitted",
            "edges": edges_to_json(self.unfittable),
            "crowds": list(map(edges_to_json, dense_subgraphs)),
            "sheaves": list(map(edges_to_json, crossing_cliques)),
            "conflicts": proof["conflicts"] if proof else [],
            "trees": proof["trees"] if proof else [],
        }

    def _dense_subgraphs(self) -> list[list[Link]]:
        """Of each block, the core that has the most edges beyond what a planar graph can."""
        graph: nx.Graph[Hashable] = nx.Graph(self.edges)
        depth, dense_subgraphs = nx.core_number(graph), []
        place = {frozenset(edge): number for number, edge in enumerate(self.edges)}
        for block in nx.biconnected_component_edges(graph):
            edges = [self.edges[n] for n in sorted(place[frozenset(edge)] for edge in block)]
            levels = sorted({depth[end] for edge in edges for end in edge} - {1, 2})
            cores = ([e for e in edges if min(depth[e[0]], depth[e[1]]) >= k] for k in levels)
            if _excess(subgraph := max(cores, key=_excess, default=[])):
                dense_subgraphs.append(subgraph)
        return dense_subgraphs

    def _keep(self, conflict: Conflict) -> None:
        """A proof about straight edges says nothing where they may bend."""
        is_of_straight_edges = conflict.proof["kind"] in _OF_STRAIGHT_EDGES
        if conflict.stands_alone(self.problem) and not (
            is_of_straight_edges and self.problem.bends
        ):
            self.conflicts.append(conflict)


def unfittable_edges(problem: FitProblem) -> list[Link]:
    """Self-loops, edges without a door, and straight ones that their pins put at fault."""
    edges, parts = problem.graph.edges, cache(partial(possible_parts, problem))
    never = {
        (u, v)
        for u, v in edges
        if u == v
        or not any(a in parts(u) and b in parts(v) for a, b in joined_parts(problem, u, v))
    }
    if fixed := [edge for edge in edges if edge not in never and _is_fixed(problem, edge)]:
        # Such an edge has one drawing, so it is unfittable just if the check refuses that.
        drawing = Drawing.straight(problem.pins, fixed)
        faults = (*broken_edges(problem, drawing), *vertices_met(drawing))
        never.update((edge.source, edge.target) for edge, _ in faults)
    return [edge for edge in edges if edge in never]


def _is_fixed(problem: FitProblem, edge: Link) -> bool:
    return all(end in problem.pins for end in edge) and problem.must_be_straight(*edge)


def _excess(edges: Sequence[Link]) -> int:
    """The edges beyond Euler's bound for a planar graph, whose faces have three sides or four."""
    graph = nx.Graph(edges)
    per_vertex = 2 if nx.is_bipartite(graph) else 3
    return max(0, len(edges) - per_vertex * (len(graph) - 2)) if len(graph) > 2 else 0


def _cliques(graph: "nx.Graph[int]", run: Run) -> list[list[int]]:
    """Few disjoint cliques that cover the graph. Taking them apart in turn never adds one."""
    near = {number: set(graph[number]) for number in graph}
    left, cliques, rng = set(graph), list[list[int]](), random.Random(0)
    while left:
        clique = [min(left, key=lambda number: (len(near[number] & left), number))]
        while common := left.intersection(*map(near.__getitem__, clique)):
            clique.append(max(common, key=lambda number: (len(near[number] & common), number)))
        cliques.append(clique)
        left -= {*clique}
    for _ in range(min(200, _REGROUPING_WORK // len(graph) // len(cliques))):
        if run.deadline.expired:
            break
        rng.shuffle(cliques)
        order, cliques = [number for clique in cliques for number in clique], []
        for number in order:
            if home := next((c for c in cliques if near[number].issuperset(c)), None):
                home.append(number)
            else:
                cliques.append([number])
    return [clique for clique in cliques if len(clique) > 1]
