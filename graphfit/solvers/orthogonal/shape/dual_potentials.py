"""The proof of a bound on bends: potentials of the faces, from the dual of the flow.

A potential is the Lagrange multiplier of a face's equation, and a toll that of an edge's cap. Any
such prices prove some bound, as ``checks.boxes.bend_network`` explains, and the optimal dual proves
the cost of the flow. Prices are valued by the checker's own function, so a fault here can weaken a
bound but cannot make it false.
"""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from graphfit.checks.boxes.bend_network import Prices, proven_bends
from graphfit.checks.boxes.drawn_faces import Faces
from graphfit.models.encoding import Json
from graphfit.models.run import Deadline
from graphfit.solvers.engines.flow import node_potentials
from graphfit.solvers.orthogonal.embedding.planarisation import Component
from graphfit.solvers.orthogonal.shape.flow_network import BendNetwork, Relaxation
from graphfit.solvers.orthogonal.shape.lp_bound import best_potentials

# The duals of the linear program are nearly always multiples of 1 over this, which every number up
# to 12 divides.
_FINEST_UNIT = 55_440


class Proof(NamedTuple):
    """Prices for the faces and edges of a network, and the bound that they prove."""

    network: BendNetwork
    prices: Prices
    bound: int

    @classmethod
    def by_counting(cls, network: BendNetwork) -> "Proof":
        """Zeros prove that each edge end beyond the fourth at a vertex has a bend of its own."""
        sizes = len(network.planarised.plane.faces), len(network.planarised.starts)
        prices = Prices(np.zeros(sizes[0], np.int64), np.zeros(sizes[1], np.int64))
        return cls(network, prices, network.planarised.forced_bends)

    def with_flow(self, relaxed: Relaxation, deadline: Deadline) -> "Proof":
        """Unless bends may be late, this proves the flow's cost. Raises ``OutOfTimeError``."""
        if relaxed.solution.bends <= self.bound:
            return self
        network, plane = self.network, self.network.planarised.plane
        value = node_potentials(relaxed.arcs, relaxed.flows, network.face[plane.outer], deadline)
        toll = np.zeros_like(self.prices.toll)
        if network.rules.max_bends is not None:
            # A full cap shows as a rise in potential, beyond the bend's own cost, on the way into
            # the helper node that counts a dart's turns.
            at_helpers = value[-len(network.tail) :]
            surplus = at_helpers - value[network.face[network.reverse]] - 1
            np.maximum.at(toll, network.edge_of, surplus)
        return self._or_with(Prices(value[plane.size : len(network.supplies)], toll))

    def with_linear_program(self, deadline: Deadline) -> "Proof":
        """The best proof for the Kandinsky model, where that is found in time."""
        cap = None if self.network.rules.max_bends is None else self.network.dart_cap
        found = best_potentials(_faces(self.network), cap, deadline)
        if found is None:
            return self
        proof, potential = self, found[0] - found[0][self.network.planarised.plane.outer_face]
        # Rounding may give a bend a negative cost. The second try shrinks all prices by three units
        # in the whole, which is more than the three roundings in one bend's cost can take.
        for scale in (_FINEST_UNIT, _FINEST_UNIT - 3):
            whole = [np.rint(scale * row).astype(np.int64) for row in (potential, found[1])]
            common = math.gcd(_FINEST_UNIT, *np.concatenate(whole).tolist())
            prices = Prices(whole[0] // common, whole[1] // common, _FINEST_UNIT // common)
            proof = proof._or_with(prices)
        return proof

    def _or_with(self, prices: Prices) -> "Proof":
        kandinsky, cap = self.network.rules
        bound = proven_bends(_faces(self.network), prices, kandinsky=kandinsky, cap=cap)
        return self if bound is None or bound <= self.bound else Proof(self.network, prices, bound)


def certificate(parts: Sequence[tuple[Component, Proof]], mirrored: Iterable[int]) -> Json:
    """For each edge of the graph, the potentials left and right of its pieces, and its toll."""
    count = sum(len(component.edges) for component, _ in parts)
    unit = math.lcm(*(proof.prices.unit for _, proof in parts))
    potentials: list[list[int]] = [[]] * count
    tolls = np.zeros(count, np.int64)
    for component, (network, prices, _) in parts:
        planarised, scale = network.planarised, unit // prices.unit
        value = (scale * prices.potential[network.face - planarised.plane.size]).tolist()
        tolls[component.edge_numbers] = scale * prices.toll
        for edge, chain in zip(component.edge_numbers, planarised.chains, strict=True):
            potentials[edge] = [value[side] for dart in chain for side in (dart, dart ^ 1)]
    for edge in mirrored:
        potentials[edge] = [potentials[edge][side ^ 1] for side in range(len(potentials[edge]))]
    found: Json = {"kind": "potentials", "potentials": potentials}
    found |= {"tolls": tolls.tolist()} if tolls.any() else {}
    return found | ({"denominator": unit} if unit > 1 else {})


def _faces(network: BendNetwork) -> Faces:
    planarised, plane = network.planarised, network.planarised.plane
    directed_edge = 2 * network.edge_of + 1
    directed_edge[[dart for chain in planarised.chains for dart in chain]] -= 1
    is_outer = np.arange(len(plane.faces)) == plane.outer_face
    face = network.face - plane.size
    return Faces(planarised.real, network.tail, network.after, face, directed_edge, is_outer)
