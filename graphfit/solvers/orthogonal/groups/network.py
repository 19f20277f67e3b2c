"""A planarisation with frames as a plane graph, and the flow network that makes them rectangles."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from graphfit.geometry.plane_graphs.plane import PlaneGraph
from graphfit.solvers.engines.flow import FlowNetwork, Integers
from graphfit.solvers.orthogonal.embedding.planarisation import Planarisation
from graphfit.solvers.orthogonal.groups.framed_planarisation import (
    CROSSING,
    NONE,
    FramedPlanarisation,
)
from graphfit.solvers.orthogonal.shape.flow_network import (
    BendNetwork,
    Rules,
    Solution,
    TieBreakCosts,
    only_arcs,
)

CORNERS = 4


@dataclass(frozen=True)
class FramedPlane(Planarisation):
    """The last of the ``starts`` are of frames, which run counterclockwise from a crossing.

    The darts along each edge and frame are the even ones from its start to the next one's.
    """

    frames: int = 0

    @cached_property
    def chains(self) -> list[list[int]]:
        """The darts along each edge, then those around each frame."""
        stops = [*self.starts[1:], len(self.plane.tail)]
        return [list(range(a, b, 2)) for a, b in zip(self.starts, stops, strict=True)]

    @property
    def edge_darts(self) -> int:
        """The darts from here on are those of frames."""
        return self.starts[-self.frames]

    @classmethod
    def snapshot(cls, planarised: FramedPlanarisation, outer: int) -> "FramedPlane":
        """Each loop is put, empty, into the longest face at its node."""
        old, starts, loops = list[int](), list[int](), list[tuple[int, int]]()
        for directed_edge in range(0, len(planarised.first), 2):
            starts.append(len(old))
            if planarised.first[directed_edge] == NONE:
                loops.append((planarised.node[directed_edge], len(old)))
                old += NONE, NONE
                continue
            darts = [side for dart in planarised.chain(directed_edge) for side in (dart, dart ^ 1)]
            # A frame loses its own vertex, so its last piece and its first become one.
            old += darts if directed_edge < planarised.first_frame else [*darts[2:-1], darts[1]]
        new = {dart: place for place, dart in enumerate(old)}
        after = [NONE if dart == NONE else new[planarised.after[dart]] for dart in old]
        tail = [planarised.tail[dart] for dart in old]
        for node, dart in loops:
            corner = new[
                max(
                    planarised.corners(node),
                    key=lambda d: len(planarised.faces[planarised.face_of[d]]),
                )
            ]
            tail[dart : dart + 2] = node, node
            after[corner], after[dart : dart + 2] = dart, (dart + 1, after[corner])
        real = size = len(planarised.leaving)
        for dart in range(len(tail)):
            if tail[dart] == CROSSING:
                while tail[dart] == CROSSING:
                    tail[dart], dart = size, after[dart]
                size += 1
        outside = min(new[dart] for dart in planarised.faces[outer] if dart in new)
        return cls(
            PlaneGraph(size, tail, after, outside), real, starts, len(planarised.edges_through)
        )


class FramedNetwork(BendNetwork):
    """Frames may only turn towards their insides, which makes each a rectangle.

    A closed curve has four more left turns than right ones, and a frame runs straight through its
    crossings. So without right turns it has exactly four corners. A solution counts these among its
    bends, and no cap applies to them.
    """

    def __init__(self, framed: FramedPlane, rules: Rules) -> None:
        super().__init__(framed, rules)
        self.framed, self.corners = framed, CORNERS * framed.frames
        self._is_frame = np.arange(len(self.tail)) >= framed.edge_darts

    def arcs(
        self,
        sides: Integers | None,
        caps: Integers | None,
        tie_breaks: TieBreakCosts | None,
        *,
        soft: bool,
    ) -> tuple[FlowNetwork, Integers]:
        """As for any network, without the right turns of frames."""
        caps = None if caps is None else np.where(self._is_frame, CORNERS, caps)
        network, used = super().arcs(sides, caps, tie_breaks, soft=soft)
        kept = (used < self.framed.edge_darts) | (used >= len(self.tail)) | (used % 2 == 1)
        return only_arcs(network, used, kept)

    def excess(self, solution: Solution) -> Integers:
        """For each dart of an edge, by how many bends the whole edge exceeds the cap."""
        return np.where(self._is_frame, 0, super().excess(solution))
