"""The bound over all embeddings of a whole graph, and its certificate."""

from collections.abc import Hashable, Sequence

from graphfit.models.encoding import Json, key_to_json
from graphfit.models.problems.orthogonal import OrthogonalProblem, counted_bends
from graphfit.solvers.orthogonal.all_embeddings.proving import Part, Prover
from graphfit.solvers.orthogonal.embedding.planarisation import Component


class OverallBound:
    """The sum over the components. ``kind_of`` gives each one's prover, or -1 if it has no edge.

    Without provers, edges may cross, and only the edges at each node are counted.
    """

    def __init__(
        self,
        problem: OrthogonalProblem,
        components: Sequence[Component],
        kind_of: Sequence[int],
        provers: Sequence[Prover],
    ) -> None:
        self._graph, self._counted = problem.graph, counted_bends(problem.graph)
        pairs = zip(components, kind_of, strict=True)
        self._proven = [(own, provers[kind]) for own, kind in pairs if provers and kind >= 0]
        self.may_cross = bool(problem.graph.edges) and not provers
        self.bends = max(self._counted, sum(prover.bound for _, prover in self._proven))

    def added_to(self, potentials: Json | None) -> Json | None:
        """The certificate, with the potentials for the drawing's own embedding if there are any."""
        if self.bends == self._counted:
            return potentials
        return (potentials or {"kind": "embeddings"}) | {"embeddings": self._proof(self._proven)}

    def refutation(self) -> tuple[list[Hashable], Json] | None:
        """If a component needs more bends than the cap allows, the nodes at fault and the proof."""
        for component, prover in self._proven:
            if prover.bound >= prover.impossible:
                proof = self._proof([(component, prover)])
                edges = (self._graph.edges[e] for part in proof["parts"] for e in part["edges"])
                nodes = [*dict.fromkeys(end for edge in edges for end in edge)]
                return nodes, {"kind": "embeddings", "embeddings": proof}
        return None

    def _proof(self, proven: Sequence[tuple[Component, Prover]]) -> Json:
        proof: Json = {"uncounted": [], "sum": [], "parts": []}
        for component, prover in proven:
            hubs, parts = prover.proof()
            proof["uncounted"] += (key_to_json(self._graph.nodes[component.nodes[v]]) for v in hubs)
            proof["sum"] += _written(parts, component.edge_numbers, proof["parts"])
        return proof


def _written(parts: Sequence[Part], edge_numbers: Sequence[int], entries: list[Json]) -> list[int]:
    """Add the parts to a certificate, each after those that it uses, and return their places."""
    places: dict[Part, int] = {}
    waiting = list(parts)
    while waiting:
        part = waiting[-1]
        # A search counts a smaller part only while all of it is untouched, which holds for its own.
        used = [needed for own in part.smaller for needed in own.needed]
        if unwritten := [own for own in used if own not in places]:
            waiting += unwritten
            continue
        entry: Json = {"edges": [edge_numbers[e] for e in part.edges], "excess": part.excess}
        if part.search:
            entry |= {
                "uses": [places[own] for own in used],
                "steps": part.search.steps(part.excess),
            }
        places[waiting.pop()] = len(entries)
        entries.append(entry)
    return [places[part] for part in parts]
