"""Other shapes with the same late bends, so that compaction has a choice."""

import numpy as np

from graphfit.models.run import Deadline
from graphfit.solvers.engines.flow import FlowNetwork, Integers
from graphfit.solvers.orthogonal.minimise.late_bends import late_darts
from graphfit.solvers.orthogonal.shape.flow_network import (
    BEND,
    LEAN_LEFT,
    LEAN_RIGHT,
    WIDEN,
    WIDEN_FURTHER,
    BendNetwork,
    Solution,
    TieBreakCosts,
    only_arcs,
)


class PinnedNetwork(BendNetwork):
    """The network of the shapes that share a solution's late bends and the slivers they need.

    The flow network has no arcs for late bends. So an edge is pinned if it has one beside a sliver,
    if it is the other wall of that sliver, or if it crosses a wall. Pinned edges keep their bends
    and leans, and the flow chooses the rest.
    """

    def __init__(self, network: BendNetwork, solution: Solution) -> None:
        super().__init__(network.planarised, network.rules)
        self._solution = solution
        pinned = np.isin(self.edge_of, self.edge_of[late_darts(network, solution)])
        slivers = np.flatnonzero((solution.angle == 0) & (pinned | pinned[self.after]))
        walls = self.edge_of[np.concatenate((slivers, self.after[slivers]))]
        crossed = np.isin(self.tail, self.tail[np.isin(self.edge_of, walls) & ~self.is_real])
        self._pinned = np.isin(self.edge_of, np.concatenate((walls, self.edge_of[crossed])))
        self.may_lean = self.may_lean & ~self._pinned

        # What the pinned edges do to their faces and corners becomes part of the supplies.
        self._closed = np.zeros_like(self.tail)
        for chain in self.planarised.chains:
            for darts in (chain, [dart ^ 1 for dart in reversed(chain)]):
                if self._pinned[darts[0]]:
                    self._closed[darts[0]] += solution.leans_right[darts].sum()
                    self._closed[self.before[darts[0]]] += solution.leans_left[darts].sum()
        turns = solution.right_turns * self._pinned
        np.add.at(self.supplies, self.face, turns - turns[self.reverse] - self._closed)
        np.add.at(self.supplies, self.tail, self._closed)

    def arcs(
        self,
        sides: Integers | None,
        caps: Integers | None,
        tie_breaks: TieBreakCosts | None,
        *,
        soft: bool,
    ) -> tuple[FlowNetwork, Integers]:
        """As for any network, without the arcs that would change what is pinned."""
        network, used = super().arcs(sides, caps, tie_breaks, soft=soft)
        kind, dart = np.divmod(used, len(self.tail))
        corner = np.where(kind == LEAN_LEFT, self.before[dart], dart)
        changes_corner = np.isin(kind, (LEAN_RIGHT, LEAN_LEFT, WIDEN))
        if tie_breaks:
            changes_corner |= kind == WIDEN_FURTHER
        is_pinned_bend = (kind == BEND) & self._pinned[dart]
        is_fixed = np.where(changes_corner, self._closed[corner] > 0, is_pinned_bend)
        return only_arcs(network, used, ~is_fixed)

    def solve(
        self,
        deadline: Deadline,
        sides: Integers | None = None,
        caps: Integers | None = None,
        tie_breaks: TieBreakCosts | None = None,
        *,
        soft: bool = True,
    ) -> Solution | None:
        """As for any network, with the pinned edges put back."""
        found = super().solve(deadline, sides, caps, tie_breaks, soft=soft)
        if found is None:
            return None
        rows = zip(found[1:], self._solution[1:], strict=True)
        return Solution(
            found.angle - self._closed, *(new + old * self._pinned for new, old in rows)
        )
