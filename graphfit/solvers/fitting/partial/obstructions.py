"""Collecting reasons why edges cannot all be fitted, and the bound that they prove."""

from collections.abc import Hashable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

import networkx as nx

from graphfit.checks.unfitted_bounds import Link, conflict_failures, excess, is_fixed
from graphfit.errors import InputError
from graphfit.geometry.plane_graphs.kuratowski import kuratowski_edges, planar_links
from graphfit.models.encoding import Json, key_to_json
from graphfit.models.network import pairs_in
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.result import Result
from graphfit.models.run import OutOfTimeError, Run
from graphfit.solvers.fitting.conflicts import Conflict, bend_bound
from graphfit.solvers.fitting.partial.choosing import meeting_pairs

_MOST_CROSSINGS = 1500
_MOST_SUBDIVISIONS = 60


@dataclass
class Obstructions:
    """``hopeless`` edges never fit. Each conflict has an edge that does not, among ``edges``."""

    problem: FitProblem
    hopeless: Sequence[Link]
    edges: Sequence[Link]
    conflicts: list[Conflict] = field(default_factory=list)

    def add_crossings(self) -> None:
        """Pairs of straight edges between pins that meet."""
        pins = self.problem.pins
        fixed = [edge for edge in self.edges if is_fixed(self.problem, edge)]
        pairs = meeting_pairs({(u, v): (pins[u], pins[v]) for u, v in fixed})
        if len(pairs) > _MOST_CROSSINGS:
            pairs = sorted(nx.maximal_matching(nx.Graph(pairs)))
        self.conflicts += [Conflict([fixed[a], fixed[b]], {"kind": "crossing"}) for a, b in pairs]

    def add_subdivisions(self, run: Run) -> None:
        """Kuratowski subgraphs that share no edge with each other, or with a conflict so far."""
        used = {edge for conflict in self.conflicts for edge in conflict.edges}
        with suppress(OutOfTimeError):
            for _ in range(_MOST_SUBDIVISIONS):
                left = [edge for edge in self.edges if edge not in used]
                if planar_links(left, run.deadline.check):
                    break
                edges = kuratowski_edges(left, run.deadline.check)
                used.update(edges)
                proof = {"kind": "non-planar", "edges": _written(edges)}
                self.conflicts.append(Conflict(edges, proof))

    def learn(self, result: Result) -> Sequence[Link]:
        """Keep the proofs in the result for some of the edges. If it is refuted, name the edges."""
        certificate = result.certificate or {}
        if result.status != "infeasible":
            for entry in certificate.get("conflicts", []):
                self._keep(Conflict(self._named(entry["edges"]), entry["proof"]))
            return []
        with suppress(InputError, LookupError, TypeError, ValueError):
            if self._keep(conflict := Conflict(self._named(certificate["edges"]), certificate)):
                return conflict.edges
        conflict = Conflict.of(result)
        self._keep(conflict)
        return conflict.edges

    def bound(self, run: Run) -> tuple[int, Json | None]:
        """The fewest unfitted edges that are proven, and the certificate."""
        choices = []
        for crowds in ([], self._crowds()):
            if choices and not crowds:
                break
            taken = {edge for crowd in crowds for edge in crowd}
            conflicts = [c for c in self.conflicts if taken.isdisjoint(c.edges)]
            count, proof = bend_bound(conflicts, run.deadline.share(0.5))
            certificate = {
                "kind": "unfitted",
                "edges": _written(self.hopeless),
                "crowds": [_written(crowd) for crowd in crowds],
                "conflicts": proof["conflicts"] if proof else [],
                "trees": proof["trees"] if proof else [],
            }
            choices.append((len(self.hopeless) + sum(map(excess, crowds)) + count, certificate))
        count, certificate = max(choices, key=lambda choice: choice[0])
        return count, certificate if count else None

    def _crowds(self) -> list[list[Link]]:
        """Of each block, the core that has the most edges beyond what a planar graph can."""
        graph: nx.Graph[Hashable] = nx.Graph(self.edges)
        depth, crowds = nx.core_number(graph), []
        place = {frozenset(edge): number for number, edge in enumerate(self.edges)}
        for block in nx.biconnected_component_edges(graph):
            edges = [self.edges[n] for n in sorted(place[frozenset(edge)] for edge in block)]
            levels = sorted({depth[end] for edge in edges for end in edge} - {1, 2})
            cores = ([e for e in edges if min(depth[e[0]], depth[e[1]]) >= k] for k in levels)
            if excess(crowd := max(cores, key=excess, default=[])):
                crowds.append(crowd)
        return crowds

    def _named(self, entries: object) -> list[Link]:
        pairs = set(pairs_in(entries, self.problem.graph.nodes))
        return [edge for edge in self.edges if frozenset(edge) in pairs]

    def _keep(self, conflict: Conflict) -> bool:
        """A proof about straight edges says nothing where they may bend, so each is replayed."""
        ends = (end for edge in conflict.edges for end in edge)
        part = self.problem.restricted_to(ends).with_edges(conflict.edges)
        if holds := not any(conflict_failures(part, conflict.proof)):
            self.conflicts.append(conflict)
        return holds


def _written(edges: Sequence[Link]) -> list[list[object]]:
    return [[key_to_json(u), key_to_json(v)] for u, v in edges]
