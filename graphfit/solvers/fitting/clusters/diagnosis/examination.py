"""The tests that come before any drawing, and the proofs that they give when they fail.

An embedding is sought in one order of the doors around each region. Where a door has several
stretches, or the doors lie on different rings, other orders are possible too. So a failure is
proven again from only the doors whose order the map forces, and without that proof the question
stays open.
"""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import networkx as nx

from graphfit.geometry.maps.stretches import door_order, faces_outward, forced_groups
from graphfit.geometry.plane_graphs.kuratowski import (
    kuratowski_edges,
    planar_links,
    subdivision_name,
)
from graphfit.models.diagnosis import Diagnosis
from graphfit.models.encoding import Json, key_to_json
from graphfit.models.formal import ClauseModel
from graphfit.models.result import Result
from graphfit.models.run import Deadline, Run
from graphfit.models.wording import listed
from graphfit.solvers.fitting import outcomes
from graphfit.solvers.fitting.certifying import edges_to_json
from graphfit.solvers.fitting.clusters.core.clustered_graph import Arrangement, Clusters, Door
from graphfit.solvers.fitting.clusters.diagnosis.door_orders import Arranger, Rings, side_by_side
from graphfit.solvers.fitting.clusters.diagnosis.intervals import (
    OrderConstraints,
    Separation,
    order_constraints,
)
from graphfit.solvers.fitting.clusters.diagnosis.theorems import theorem_faults


class Examination:
    """The findings on one clustered graph. Raises ``OutOfTimeError`` at the deadline."""

    def __init__(self, clusters: Clusters, run: Run) -> None:
        self._clusters, self._run = clusters, run
        run.report("testing planarity and the order of doors")
        self._compatible = all(door in clusters.map.doors for door in clusters.bundles)
        self._planar = planar_links(clusters.edges, run.deadline.check)
        self._enclosed = [
            region
            for region in clusters.members
            if not planar_links(self._joined(region, clusters.outgoing[region]), run.deadline.check)
        ]
        self._refuter: Arranger | None = None
        self._arranged: list[tuple[Rings, Arrangement | None]] = []
        self.arrangement: Arrangement | None = None
        """An embedding in the map's own order of doors, if one was found."""
        if self._compatible and self._planar:
            self.arrangement = self.arrange(self._rings)
        self.obstruction = self._obstruction()
        """The result, if a necessary condition provably fails."""

    def arrange(self, rings: Rings) -> Arrangement | None:
        """An embedding with the doors in this order; if it can, with a vertex's edges together."""
        if self._enclosed:
            return None
        separations = [s for constraints in self._constraints for s in constraints.separations]
        for known, arrangement in self._arranged:
            if arrangement and all(_same_cycle(ring, known[r]) for r, ring in rings.items()):
                return arrangement
        arranger = Arranger(self._clusters, rings, self._run.deadline)
        wishes = list(side_by_side(self._clusters))
        found = arranger.arrange(separations + wishes) if wishes else None
        self._arranged.append((rings, found or arranger.arrange(separations)))
        return self._arranged[-1][1]

    def other_arrangements(
        self, doors: Sequence[Door], deadline: Deadline
    ) -> Iterator[Arrangement]:
        """An arrangement for each order in these doors but that of ``arrangement``."""
        assert self.arrangement
        separations = [s for constraints in self._constraints for s in constraints.separations]
        arranger = Arranger(self._clusters, self.arrangement.rings, deadline)
        return arranger.arrangements(separations, {d: self.arrangement.orders[d] for d in doors})

    def diagnosis(self) -> Diagnosis:
        """The findings, and which theorems apply."""
        embeddable = True if self.arrangement else False if self.obstruction else None
        theorems = theorem_faults(self._clusters, self.arrangement, self._run)
        return Diagnosis(self._planar, self._c_planar(), self._compatible, embeddable, theorems)

    @cached_property
    def _rings(self) -> Rings:
        clusters = self._clusters
        return {r: door_order(clusters.map, r, clusters.neighbours(r)) for r in clusters.members}

    @cached_property
    def _constraints(self) -> list[OrderConstraints]:
        constraints = []
        for region in self._clusters.members:
            self._run.deadline.check()
            constraints.append(
                order_constraints(self._clusters, region, self._clusters.outgoing[region])
            )
        return constraints

    def _joined(self, region: int, outgoing: Sequence[int]) -> list[tuple[Hashable, Hashable]]:
        """A cluster's edges, with the outgoing ones meeting in a point outside."""
        ends = dict.fromkeys(self._clusters.end_in(region, edge) for edge in outgoing)
        return [*self._clusters.inner[region], *((vertex, None) for vertex in ends)]

    def _c_planar(self) -> bool | None:
        """Connected clusters are replaced by small gadgets that allow the same orders of edges."""
        clusters = self._clusters
        if not self._planar or self._enclosed:
            return False
        if not all(map(nx.is_connected, clusters.graphs.values())):
            return True if self.arrangement and self._rings_are_planar() else None
        links = [clusters.edges[edge] for edges in clusters.bundles.values() for edge in edges]
        return planar_links(
            links + [link for constraints in self._constraints for link in constraints.gadget]
        )

    def _rings_are_planar(self) -> bool:
        embedding: nx.PlanarEmbedding[int] = nx.PlanarEmbedding()
        embedding.set_data(self._arranged[0][0])
        try:
            embedding.check_structure()
        except nx.NetworkXException:
            return False
        return True

    def _obstruction(self) -> Result | None:
        problem = self._clusters.problem
        if not self._compatible:
            return outcomes.border_obstruction(problem)
        found = self._kuratowski() or self._enclosure() or self._crossing_paths()
        if found is None:
            return None
        certificate, message = found
        nodes = [problem.graph.node_for(end) for edge in certificate["edges"] for end in edge]
        result = outcomes.disproved(problem, nodes, certificate, message, "diagnosis")
        return replace(result, model=ClauseModel(self._refuter.cnf)) if self._refuter else result

    def _kuratowski(self) -> tuple[Json, str] | None:
        if self._planar:
            return None
        edges = kuratowski_edges(self._clusters.problem.graph.edges, self._run.deadline.check)
        certificate = {"kind": "non-planar", "edges": edges_to_json(edges)}
        return certificate, f"the graph is not planar: it holds {subdivision_name(edges)}"

    def _enclosure(self) -> tuple[Json, str] | None:
        clusters, tick = self._clusters, self._run.deadline.check
        for region in self._enclosed:
            exits = (
                (edge, clusters.region[clusters.far_end(region, edge)])
                for edge in clusters.outgoing[region]
            )
            outward = [edge for edge, other in exits if faces_outward(clusters.map, region, other)]
            if planar_links(self._joined(region, outward), tick):
                continue
            witness: list[Any] = kuratowski_edges(self._joined(region, outward), tick)
            beyond = {clusters.end_in(region, e): clusters.far_end(region, e) for e in outward}
            pairs = [(u, beyond[u] if v is None else v) for u, v in witness]
            certificate = {
                "kind": "enclosed",
                "region": key_to_json(clusters.map.names[region]),
                "edges": [[key_to_json(clusters.nodes[end]) for end in pair] for pair in pairs],
            }
            ends = listed([repr(clusters.nodes[u]) for u, v in witness if v is None])
            return certificate, (
                f"the graph is not c-planar: {ends} have edges out of region "
                f"{clusters.map.names[region]!r}, but cannot all be on the outside of its cluster"
            )
        return None

    def _crossing_paths(self) -> tuple[Json, str] | None:
        if self.arrangement:
            return None
        arranger = Arranger(self._clusters, self._rings, self._run.deadline)
        if arranger.arrange(list(self._forced_separations())):
            return None
        self._refuter, certificate = arranger, arranger.certificate()
        node_for = self._clusters.problem.graph.node_for
        inner = (node_for(lemma["paths"][0][1]) for lemma in certificate["lemmas"])
        homes = dict.fromkeys(map(self._clusters.problem.region_name, inner))
        return certificate, (
            "the graph has no embedding in the map's order of doors: however the edges pass their "
            f"doors, two disjoint paths must cross in {' or '.join(map(repr, homes))}"
        )

    def _forced_separations(self) -> Iterator[Separation]:
        """The separations that hold whichever stretch of its door each edge takes."""
        clusters, tick = self._clusters, self._run.deadline.check
        for region, outgoing in clusters.outgoing.items():
            for others in forced_groups(clusters.map, region, self._rings[region]):
                tick()
                own = [e for e in outgoing if sum(clusters.edge_regions[e]) - region in others]
                if region not in self._enclosed or planar_links(self._joined(region, own), tick):
                    yield from order_constraints(clusters, region, own).separations


def _same_cycle(first: list[int], second: list[int]) -> bool:
    start = second.index(first[0]) if first else 0
    return first == second[start:] + second[:start]
