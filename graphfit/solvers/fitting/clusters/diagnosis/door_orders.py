"""Finding the order of the edges in each door with SAT, or proving that none suits.

A variable says which of two edges of a door comes first. Each cluster forbids some sets of its
outgoing edges to alternate (see ``intervals``). Those clauses, and the ones against a cycle of
three edges, are too many to write down, so each is added only once a model breaks it. If there is
no model, an unsatisfiable core is the certificate, with two disjoint paths to justify each
alternation that it forbids.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise, product
from typing import NamedTuple

import networkx as nx
import numpy as np

from graphfit.models.encoding import Json, key_to_json
from graphfit.models.formal import Clause, Cnf
from graphfit.models.formal.order_model import NO_EDGE, OrderModel
from graphfit.models.run import Deadline
from graphfit.solvers.engines.sat import SatEngine
from graphfit.solvers.fitting.certifying import rup_proof, unsatisfiable_core
from graphfit.solvers.fitting.clusters.core.clustered_graph import Arrangement, Clusters, Door
from graphfit.solvers.fitting.clusters.diagnosis.intervals import Separation

Rings = dict[int, list[int]]
Triple = tuple[int, int, int]


class _Lemma(NamedTuple):
    separation: Separation
    pair: tuple[int, int]
    other_pair: tuple[int, int]


class Arranger:
    """Adds a separation's clauses only once some order has broken it."""

    def __init__(self, clusters: Clusters, rings: Rings, deadline: Deadline) -> None:
        self._clusters, self._rings, self._deadline = clusters, rings, deadline
        self._model = OrderModel(clusters.edge_regions, rings)
        self._lemmas: list[_Lemma] = []
        self._triples: list[Triple] = []

    def arrange(self, separations: Sequence[Separation]) -> Arrangement | None:
        """An arrangement that keeps all the separations, or None if there is none."""
        for found in self.arrangements(separations, {}):
            return Arrangement(
                self._rings, {d: self._opened(d, o) for d, o in found.orders.items()}
            )
        return None

    def arrangements(
        self, separations: Sequence[Separation], known_orders: Mapping[Door, list[int]]
    ) -> Iterator[Arrangement]:
        """Arrangements that differ in these doors, from each other and from the known orders."""
        self._lemmas, self._triples, waiting = [], [], list(separations)
        with SatEngine() as engine:
            if known_orders:
                engine.add(self._another(known_orders.values()))
            while engine.solve(self._deadline):
                true, orders, known = set(engine.model()), {}, len(self._triples)
                for door, edges in self._clusters.bundles.items():
                    orders[door] = self._ranked(edges, true)
                for triple in self._triples[known:]:
                    engine.add(self._model.no_cycle(*triple))
                arrangement = Arrangement(self._rings, orders)
                places = {
                    region: {e: i for i, e in enumerate([NO_EDGE, *arrangement.around(region)])}
                    for region in self._rings
                }
                broken = [_alternates(s, places[s.region]) for s in waiting]
                if not any(broken) and known == len(self._triples):
                    yield arrangement
                    engine.add(self._another(orders[door] for door in known_orders))
                for separation in (
                    s for s, is_broken in zip(waiting, broken, strict=True) if is_broken
                ):
                    self._deadline.check()
                    self._add(separation, engine)
                waiting = [s for s, is_broken in zip(waiting, broken, strict=True) if not is_broken]

    def cnf(self) -> Cnf:
        """The clauses that the last search needed."""
        facts: dict[str, Sequence[_Lemma | Triple]] = {
            "no_alternation": self._lemmas,
            "no_cycle": self._triples,
        }
        families: dict[str, list[Clause]] = {
            name: [clause for fact in own for clause in _clauses(self._model, fact)]
            for name, own in facts.items()
        }
        return Cnf(len(self._model.variables), families)

    def certificate(self) -> Json:
        """The proof after a failure. It passes the check if the map forces every separation."""
        facts: list[_Lemma | Triple] = [*self._triples, *self._lemmas]
        groups = [_clauses(self._model, fact) for fact in facts]
        core = unsatisfiable_core(groups, len(self._model.variables), self._deadline)
        return self._written([facts[k] for k in core])

    def _another(self, orders: Iterable[list[int]]) -> list[int]:
        return [-self._model.before(*pair) for order in orders for pair in pairwise(order)]

    def _opened(self, door: Door, order: list[int]) -> list[int]:
        """Two clusters with no other door may start their order anywhere; take the widest gap."""
        clusters = self._clusters
        if any(len(self._rings[r]) > 1 or not nx.is_connected(clusters.graphs[r]) for r in door):
            return order

        def width(start: int) -> list[int]:
            ends = ([clusters.end_in(r, order[i]) for i in (start - 1, start)] for r in door)
            graphs = (clusters.graphs[region] for region in door)
            pairs = zip(graphs, ends, strict=True)
            return sorted(len(nx.shortest_path(graph, u, v)) for graph, (u, v) in pairs)

        start = max(range(len(order)), key=width)
        return order[start:] + order[:start]

    def _ranked(self, edges: list[int], true: set[int]) -> list[int]:
        """A door's edges by how many they precede. Notes the cycles, if that is not an order."""
        variables = self._model.variables
        precedes = np.zeros((len(edges), len(edges)), dtype=bool)
        for i, first in enumerate(edges):
            for j, second in enumerate(edges[i + 1 :], start=i + 1):
                variable = variables.get((first, second))
                precedes[i, j] = variable is None or variable in true
                precedes[j, i] = not precedes[i, j]
        order = np.argsort(-precedes.sum(axis=1), kind="stable")
        precedes = precedes[np.ix_(order, order)]
        ranked = [edges[index] for index in order.tolist()]
        for late, early in np.argwhere(np.tril(precedes)).tolist():
            between = int((precedes[early] & precedes[:, late]).argmax())
            self._triples.append((ranked[late], ranked[early], ranked[between]))
        return ranked

    def _add(self, separation: Separation, engine: SatEngine) -> None:
        """Chains through both sets imply every other pair of pairs, as sums modulo 2."""
        region, place = separation.region, self._model.door_place
        sets = [sorted((place(region, e), e) for e in edges) for edges in separation[1:3]]
        shared = {door for door, _ in sets[0]} & {door for door, _ in sets[1]}
        chains = [
            list({(door, edge if door in shared else 0): edge for door, edge in edges}.values())
            for edges in sets
        ]
        for pair, other_pair in product(*map(pairwise, chains)):
            clauses = list(self._model.no_alternation(region, pair, other_pair))
            if clauses:
                self._lemmas.append(_Lemma(separation, pair, other_pair))
            for clause in clauses:
                engine.add(clause)

    def _written(self, core: Sequence[_Lemma | Triple]) -> Json:
        clusters = self._clusters
        lemmas = [fact for fact in core if isinstance(fact, _Lemma)]
        triples = [fact for fact in core if not isinstance(fact, _Lemma)]
        used = {e for lemma in lemmas for e in (*lemma.pair, *lemma.other_pair)}.union(*triples)
        local = {edge: index for index, edge in enumerate(sorted(used))}
        model = OrderModel(clusters.edge_regions, self._rings)
        facts: list[_Lemma | Triple] = [*lemmas, *triples]
        clauses = [clause for fact in facts for clause in _clauses(model, fact)]
        proof = rup_proof(clauses, self._deadline)

        def keys(vertices: Iterable[int]) -> list[object]:
            return [key_to_json(clusters.nodes[vertex]) for vertex in vertices]

        return {
            "kind": "door-order",
            "edges": [keys(clusters.edges[edge]) for edge in local],
            "lemmas": [{"paths": list(map(keys, _paths(clusters, lemma)))} for lemma in lemmas],
            "triples": [[local[edge] for edge in triple] for triple in triples],
            "proof": proof,
        }


def side_by_side(clusters: Clusters) -> Iterator[Separation]:
    """The wish that the edges from one vertex through one door be next to each other."""
    for door, edges in clusters.bundles.items():
        for region in door:
            fans = defaultdict(list)
            for edge in edges:
                fans[clusters.end_in(region, edge)].append(edge)
            for fan in map(frozenset, fans.values()):
                if 1 < len(fan) < len(edges):
                    yield Separation(region, fan, frozenset([NO_EDGE, *edges]) - fan)


def _alternates(separation: Separation, place: Mapping[int, int]) -> bool:
    marks = sorted(
        [(place[e], 0) for e in separation.inside] + [(place[e], 1) for e in separation.outside]
    )
    return sum(a[1] != b[1] for a, b in pairwise(marks)) > 2


def _clauses(model: OrderModel, fact: _Lemma | Triple) -> Iterable[list[int]]:
    if isinstance(fact, _Lemma):
        return model.no_alternation(fact.separation.region, fact.pair, fact.other_pair)
    return [model.no_cycle(*fact)]


def _paths(clusters: Clusters, lemma: _Lemma) -> list[list[int]]:
    """A lemma's two disjoint paths, each with the outgoing edges at its ends."""
    region, paths = lemma.separation.region, []
    avoided = set(lemma.separation.fence).difference(lemma.separation.gate)
    for first, last in (lemma.pair, lemma.other_pair):
        view = nx.restricted_view(clusters.graphs[region], avoided, [])
        path = nx.shortest_path(view, clusters.end_in(region, first), clusters.end_in(region, last))
        paths.append([clusters.far_end(region, first), *path, clusters.far_end(region, last)])
        avoided = set(path)
    return paths
