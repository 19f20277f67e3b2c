"""How the groups of a problem divide the work, and how its results come together."""

from collections.abc import Iterator, Sequence

from graphfit.models.problems.orthogonal import OrthogonalProblem
from graphfit.models.run import Deadline
from graphfit.solvers.orthogonal.embedding.planarisation import Component
from graphfit.solvers.orthogonal.grid.coarse_grid import GridDrawing
from graphfit.solvers.orthogonal.grid.parts import Part
from graphfit.solvers.orthogonal.groups.bounds import unframed_proof, without_frames
from graphfit.solvers.orthogonal.groups.islands import OUTSIDE, Grouped, islands
from graphfit.solvers.orthogonal.groups.nesting import nested
from graphfit.solvers.orthogonal.groups.network import FramedNetwork
from graphfit.solvers.orthogonal.minimise.fewest_bends import ShapeResult

_BARE_FRAME = GridDrawing([(0, 0), (1, 1)], [], [], (2, 2), frames=((0, 1),))


class Grouping:
    """``islands`` are those in which edges cross frames. Other components are drawn as ever."""

    def __init__(self, problem: OrthogonalProblem) -> None:
        self._is_directed = problem.graph.directed
        self._all = islands(Grouped.of(problem)) if problem.framed else []
        self.islands = [island for island in self._all if island.groups and island.nodes]
        self._tied = {node for island in self.islands for node in island.nodes}

    def is_free(self, component: Component) -> bool:
        """Does no edge of it cross a frame?"""
        return component.nodes[0] not in self._tied

    def parts(self, free: list[Part], grids: Sequence[Sequence[GridDrawing]]) -> list[Part]:
        """Put together the free components, and the islands, whose last routes are frames."""
        if not self._all:
            return free
        by_node = {min(part.nodes): part for part in free}
        for island, own in zip(self.islands, grids, strict=True):
            framed = [grid.with_frames(len(island.edge_numbers)) for grid in own]
            by_node[island.nodes[0]] = Part(
                island.nodes, island.edge_numbers, framed, island.groups
            )
        families: list[tuple[list[Part], list[int]]] = []
        family_of: dict[int, int] = {}
        for nodes, _, groups, host, _ in self._all:
            if host == OUTSIDE:
                families.append(([], []))
            family = family_of.get(host, len(families) - 1)
            family_of.update(dict.fromkeys(groups, family))
            parts, hosts = families[family]
            parts.append(by_node[nodes[0]] if nodes else Part([], [], [_BARE_FRAME], groups))
            hosts.append(host)
        return [nested(*family, is_directed=self._is_directed) for family in families]

    def unframed_bounds(
        self, shapes: Sequence[ShapeResult], deadline: Deadline
    ) -> Iterator[tuple[Component, ShapeResult]]:
        """What is left of the islands without their frames, and the bounds on its bends."""
        for island, shaped in zip(self.islands, shapes, strict=True):
            assert isinstance(shaped.network, FramedNetwork)
            for component, unframed in without_frames(island, shaped.network.framed):
                proof = unframed_proof(unframed, shaped.network.rules, deadline)
                yield component, ShapeResult(proof.network, None, proof.bound, shaped.solver, proof)
