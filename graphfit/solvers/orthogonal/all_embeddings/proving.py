"""The bound over all embeddings of one planar component, from small parts to the whole."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from graphfit.geometry.plane_graphs.plane import Pair, PlaneGraph
from graphfit.models.run import Deadline
from graphfit.solvers.orthogonal.all_embeddings.partial_flow import PartialFlow, Setting
from graphfit.solvers.orthogonal.all_embeddings.parts import (
    core_blocks,
    ear_order,
    short_cycles,
    touching,
)
from graphfit.solvers.orthogonal.all_embeddings.search import Search
from graphfit.solvers.orthogonal.embedding.planarisation import Planarisation
from graphfit.solvers.orthogonal.shape.flow_network import Rules


@dataclass(eq=False)
class Part:
    """Edges and their proven excess. Without a search they are a short cycle."""

    edges: list[int]
    excess: int
    smaller: list["Part"] = field(default_factory=list)
    search: Search | None = None

    @property
    def needed(self) -> list["Part"]:
        """Disjoint parts that prove as much: the smaller ones, unless the search gained."""
        gains = self.excess > sum(part.excess for part in self.smaller)
        return [self] if gains else [part for own in self.smaller for part in own.needed]


class Prover:
    """Starts with the bound that needs no search, and raises it as far as it is given work.

    ``impossible`` is more bends than a cap allows on the whole graph.
    """

    def __init__(self, edges: Sequence[Pair], rules: Rules, impossible: int) -> None:
        self._edges, degrees = edges, Counter(end for pair in edges for end in pair)
        self._setting = Setting(rules, [degrees[v] for v in range(len(degrees))], impossible)
        self.impossible = impossible
        self._spare = [max(0, degree - 4) for degree in self._setting.degrees]
        self._cycles = short_cycles(edges, self._spare)
        self._parts = self._cycle_parts(self._spare)
        self._hubs = self._hubs_in_many_cycles()
        self._searches = self._searched_parts()
        self._current: Part | None = None
        self.embedding: Planarisation | None = None
        """One that meets the bound, once the search of the whole has ended."""

    @property
    def bound(self) -> int:
        """The fewest bends that are not ruled out."""
        return max(self._searched_bound, self._hubs[0])

    def advance(self, upper: float, work: float, deadline: Deadline) -> None:
        """Search until the bound is ``upper``, or is met. Raises ``OutOfTimeError``."""
        upper = min(upper, self.impossible)
        while self.bound < upper and work > 0 and not self.embedding:
            part = self._current
            if part is None or (part.search and part.search.solution):
                if (following := next(self._searches, None)) is None:
                    self.embedding = self._completed(part)
                    return
                part = self._current = following
                self._parts = [part, *(own for own in self._parts if own not in part.smaller)]
            assert part.search is not None
            before, enough = part.search.work, part.excess + upper - self._searched_bound
            try:
                part.search.advance(enough, work, deadline)
            finally:
                part.excess = int(min(part.search.excess, enough))
            work -= part.search.work - before

    def proof(self) -> tuple[list[int], list[Part]]:
        """The vertices whose spare leans are not counted, and the parts that add to the count."""
        if self._searched_bound >= self._hubs[0]:
            return [], [part for own in self._parts for part in own.needed]
        return self._hubs[1:]

    @property
    def _searched_bound(self) -> int:
        return sum(self._spare) + sum(part.excess for part in self._parts)

    def _ends(self, edges: Sequence[int]) -> set[int]:
        return {end for edge in edges for end in self._edges[edge]}

    def _cycle_parts(self, spare: Sequence[int]) -> list[Part]:
        """A cycle needs four corners, and each of its vertices has two ends that may lean."""
        parts = (
            Part(cycle, 4 - len(cycle) - sum(min(2, spare[end]) for end in self._ends(cycle)))
            for cycle in self._cycles
        )
        return [part for part in parts if part.excess > 0]

    def _hubs_in_many_cycles(self) -> tuple[int, list[int], list[Part]]:
        """The bound if some vertices' spare leans are given up, as their cycles need more."""
        gains = Counter[int]()
        for cycle in self._cycles:
            if len(own := [end for end in self._ends(cycle) if self._spare[end]]) == 1:
                gains[own[0]] += min(2, self._spare[own[0]], 4 - len(cycle))
        hubs = {vertex for vertex, gain in gains.items() if gain > self._spare[vertex]}
        spare = [count * (vertex not in hubs) for vertex, count in enumerate(self._spare)]
        parts = self._cycle_parts(spare)
        return sum(spare) + sum(part.excess for part in parts), sorted(hubs), parts

    def _searched_parts(self) -> Iterator[Part]:
        """Each block, then the blocks that touch, and last all with the bridges between them."""
        everything = core_blocks(self._edges)
        blocks = [b for b in everything if len(b) >= len(self._ends(b))]
        groups = [[blocks[k] for k in group] for group in touching(self._edges, blocks)]
        # A lone cycle has its exact excess, or nearly.
        unions = [[b] for b in sorted(blocks, key=len) if len(b) > len(self._ends(b))]
        unions += sorted((group for group in groups if group[1:]), key=len)
        unions = [union for union in unions if len(union) < len(everything)]
        for union in [*unions, everything] if everything else ():
            own = {edge for block in union for edge in block}
            smaller = [part for part in self._parts if part.edges[0] in own]
            weight = {edge: part.excess for part in smaller for edge in part.edges}
            first = sorted(union, key=lambda block: (-weight.get(block[0], 0), -len(block)))
            order = ear_order(self._edges, first)
            place = {edge: number for number, edge in enumerate(order)}
            starts = [(min(map(place.__getitem__, part.edges)), part.excess) for part in smaller]
            search = Search([self._edges[edge] for edge in order], self._setting, starts)
            yield Part(order, search.excess, smaller, search)

    def _completed(self, core: Part | None) -> Planarisation:
        """The embedding of the core, with each tree where its first edge needs no bend."""
        rotations: list[list[int]] = [[] for _ in self._spare]
        placed = set(core.edges) if core else set()
        for dart in range(2 * len(self._edges)):
            rotations[self._edges[dart >> 1][dart & 1]] += [dart] * (dart >> 1 not in placed)
        if not (core and core.search and core.search.solution):
            return Planarisation.of(PlaneGraph.from_rotations(rotations))
        plane, flow = core.search.solution
        names = [2 * edge + end for edge in core.edges for end in (0, 1)]
        for vertex, darts in zip(core.search.vertices, plane.rotations, strict=True):
            rotations[vertex] = list(_interleaved(plane, flow, darts, names, rotations[vertex]))
        return Planarisation.of(PlaneGraph.from_rotations(rotations, names[plane.outer]))


def _interleaved(
    plane: PlaneGraph, flow: PartialFlow, darts: list[int], names: list[int], trees: list[int]
) -> Iterator[int]:
    """Long faces get the trees first, and the longest also those that must lean."""
    by_room = sorted(darts, key=lambda dart: -len(plane.faces[plane.face_of[dart]]))
    corners = [dart for dart in by_room for _ in range(flow.free_sides(dart))]
    corners += by_room[:1] * len(trees)
    for dart in darts:
        yield names[dart]
        yield from (tree for tree, corner in zip(trees, corners, strict=False) if corner == dart)
