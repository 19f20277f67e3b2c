"""The least excess of a plane subgraph, as a flow like that of ``shape.flow_network``.

Edges that are not placed yet matter only through the spare leans of their ends. At a vertex that
still waits for edges, the leans of its placed darts meet in one more node, and the first few of
them go on at a cost of -1. A search may also have fixed how some darts lean; those bends and zero
angles are simply taken off the supplies.

The flow is a relaxation. A dart may lean both ways, a corner may be closed twice, and the bends of
an edge may pass its cap. ``fault`` names a dart whose lean must then be fixed.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from graphfit.geometry.plane_graphs.plane import PlaneGraph
from graphfit.models.encoding import Json
from graphfit.models.run import Deadline
from graphfit.solvers.engines.flow import FlowNetwork, min_cost_flow, node_potentials
from graphfit.solvers.orthogonal.shape.flow_network import Rules
from graphfit.solvers.orthogonal.shape.representation import LEFT, RIGHT


class Setting(NamedTuple):
    """The rules, each vertex's degree in the whole graph, and an excess that no drawing has."""

    rules: Rules
    degrees: Sequence[int]
    impossible: int


class PartialFlow:
    """The cheapest flow of one plane graph with some ``leans`` fixed, each to a side or to 0."""

    def __init__(
        self, plane: PlaneGraph, leans: Mapping[int, int], setting: Setting, deadline: Deadline
    ) -> None:
        self._plane, self._leans, self._setting = plane, leans, setting
        self._face = [plane.size + face for face in plane.face_of]
        self._supplies = [4 - len(darts) for darts in (*plane.rotations, *plane.faces)]
        self._supplies[self._face[plane.outer]] -= 8
        self._arcs: list[tuple[int, int, int, int]] = []
        self._lean_arcs: dict[tuple[int, int], int] = {}
        self._widening = [0] * len(self._face)
        self._plenty, self.excess = 8 * len(self._face), 0
        self._add_bends()
        for vertex, darts in enumerate(plane.rotations):
            self._add_vertex(vertex, darts)
        tails, heads, capacities, costs = np.array(self._arcs, np.int64).T
        self._network = FlowNetwork(tails, heads, capacities, costs, np.array(self._supplies))
        flows = min_cost_flow(self._network, deadline)
        assert flows is not None, "soft caps always leave a flow"
        self._flows, self.excess = flows, self.excess + int(flows @ costs)

    def fault(self) -> int | None:
        """A dart whose lean is open and is to blame; None if the flow is a shape."""
        after, cap = self._plane.after, self._setting.rules.max_bends
        for dart, _ in self._lean_arcs:
            right, left = self._leaning(dart, RIGHT), self._leaning(dart, LEFT)
            closes_twice = (right and self._angle(dart) < 0) or (
                left and self._angle(after.index(dart)) < 0
            )
            is_over = (right or left) and cap is not None and self._bends_on(dart) > cap
            if (right and left) or closes_twice or is_over:
                return dart
        return None

    def free_sides(self, corner: int) -> int:
        """How many more edges can leave from the middle of a side in this corner."""
        apart = self._leaning(corner, RIGHT) + self._leaning(self._plane.after[corner], LEFT)
        return self._angle(corner) - 1 + apart

    def prices(self, deadline: Deadline) -> Json:
        """The dual, as a leaf of the certificate."""
        outer, faces = self._face[self._plane.outer], len(self._plane.faces)
        value = node_potentials(self._network, self._flows, outer, deadline).tolist()
        leaf: Json = {"potentials": value[self._plane.size :][:faces]}
        if self._setting.rules.max_bends is not None:
            rises = (value[own] - value[self._face[d ^ 1]] for d, own in enumerate(self._sources))
            leaf["tolls"] = [max(0, rise - 1) for rise in rises]
        return leaf

    def _add_bends(self) -> None:
        """Right turns start at the face across, or at a node that counts them against the cap."""
        face, cap, leans = self._face, self._setting.rules.max_bends, self._leans
        self._sources, self._price = [face[dart ^ 1] for dart in range(len(face))], int(cap is None)
        for dart, across in enumerate(self._sources):
            if cap is not None:
                self._sources[dart] = counter = self._new_node()
                left = cap - abs(leans.get(dart, 0)) - abs(leans.get(dart ^ 1, 0))
                self._arcs.append((across, counter, min(left, self._plenty), 1))
                self._arcs.append((across, counter, self._plenty, self._setting.impossible))
            self._arcs.append((self._sources[dart], face[dart], self._plenty, self._price))
        for dart, side in leans.items():
            if side:
                turning = dart ^ (side == LEFT)
                self._supplies[face[turning ^ 1]] -= 1
                self._supplies[face[turning]] += 1
                self.excess += 1

    def _add_vertex(self, vertex: int, darts: Sequence[int]) -> None:
        (kandinsky, cap), degree = self._setting.rules, self._setting.degrees[vertex]
        face, after, leans, arcs = self._face, self._plane.after, self._leans, self._arcs
        spare, is_waiting = max(0, degree - 4), degree > max(4, len(darts))
        for dart in darts:
            self._widening[dart] = len(arcs)
            arcs.append((vertex, face[dart], self._plenty, 0))
        # Any two faces at a vertex of degree 3 share an edge, so a plain bend does as well there.
        if not kandinsky or not (spare or len(darts) >= (4 if cap is None else 2)):
            return
        if is_waiting:
            fixed = min(spare, sum(abs(leans.get(dart, 0)) for dart in darts))
            collector, spare, self.excess = self._new_node(), spare - fixed, self.excess - fixed
            arcs += (collector, vertex, spare, -1), (collector, vertex, self._plenty, 0)
        else:
            self.excess -= spare
        for dart in darts:
            if is_closed := self._is_closed(dart):
                self._supplies[vertex] += 1
                self._supplies[face[dart]] -= 1
            if not is_waiting:
                collector = self._new_node()
                arcs.append((collector, vertex, int(not is_closed), 0))
            for own, side in ((dart, RIGHT), (after[dart], LEFT)):
                if own not in leans:
                    self._lean_arcs[own, side] = len(arcs)
                    arcs.append((self._sources[own ^ (side == LEFT)], collector, 1, self._price))

    def _new_node(self) -> int:
        self._supplies.append(0)
        return len(self._supplies) - 1

    def _is_closed(self, corner: int) -> bool:
        """Does a fixed lean allow this angle to be zero?"""
        leans = self._leans
        return leans.get(corner) == RIGHT or leans.get(self._plane.after[corner]) == LEFT

    def _flowing(self, dart: int, side: int) -> int:
        arc = self._lean_arcs.get((dart, side))
        return 0 if arc is None else int(self._flows[arc])

    def _leaning(self, dart: int, side: int) -> int:
        return self._flowing(dart, side) + (self._leans.get(dart) == side)

    def _angle(self, corner: int) -> int:
        closing = self._flowing(corner, RIGHT) + self._flowing(self._plane.after[corner], LEFT)
        return 1 - self._is_closed(corner) + int(self._flows[self._widening[corner]]) - closing

    def _bends_on(self, dart: int) -> int:
        """With a cap, each dart has three arcs, of which the first two count its right turns."""
        fixed = abs(self._leans.get(dart, 0)) + abs(self._leans.get(dart ^ 1, 0))
        return fixed + sum(int(self._flows[3 * d + k]) for d in (dart, dart ^ 1) for k in (0, 1))
