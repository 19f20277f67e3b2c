"""Lemma 6 and Theorem 4: choosing the cuts of all L-shapes together."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations, pairwise, product

import networkx as nx

from graphfit.geometry.areas import Corner, twice_signed_area
from graphfit.geometry.predicates import exact
from graphfit.models.formal.minmax import MinMaxPath, Weight, imbalance
from graphfit.models.run import Deadline
from graphfit.solvers.fitting.balancing.separators import Separators, ShortestCuts
from graphfit.solvers.fitting.clusters.outlines import Outline, Pin, Slot, compatible


@dataclass(frozen=True)
class Cut:
    """A path of an L-shape's extended graph, from its left corner to its right one."""

    ends: tuple[Pin, Pin]
    path: list[int]
    """In the numbers of the outline's mesh, where those past the cluster's own are faces."""
    left: int
    right: int
    areas: tuple[Fraction, Fraction]

    @property
    def imbalance(self) -> Weight:
        """The paper's measure."""
        return imbalance(*self.areas, self.left, self.right)


class CutTable:
    """The cuts of one L-shape, for any pair of end vertices."""

    def __init__(self, outline: Outline, corners: tuple[Corner, Corner]) -> None:
        self.corners, self._outline = corners, outline
        boundary = [outline.disc.local[vertex] for vertex in outline.cycle]
        self._disc = Separators(outline.mesh.triangles.tolist(), boundary)
        self._from: dict[int, ShortestCuts] = {}
        left, right = (
            twice_signed_area([*map(exact, outline.rim.left_of(*ends))]) / 2
            for ends in (corners, corners[::-1])
        )
        self._areas = left, right

    def weight(self, start: Pin, end: Pin) -> Weight | None:
        """The least imbalance with these ends, or None if they cannot be joined."""
        best = self._best_split(start, end)
        return best and imbalance(*self._areas, *best)

    def cut(self, start: Pin, end: Pin, *, balanced: bool) -> Cut | None:
        """The shortest path with the least imbalance, or just the first one found."""
        best = self._best_split(start, end)
        if best is None:
            return None
        paths = self._paths(start)
        path = paths.path(self._outline.disc.local[end.vertex], best[0] if balanced else None)
        left = paths.left_of(path)
        return Cut((start, end), path, left, sum(best) - left, self._areas)

    def _best_split(self, start: Pin, end: Pin) -> tuple[int, int] | None:
        if not self._outline.can_join(start, end):
            return None
        splits = self._paths(start).splits(self._outline.disc.local[end.vertex])
        return min(splits, key=lambda split: imbalance(*self._areas, *split), default=None)

    def _paths(self, start: Pin) -> ShortestCuts:
        if start.vertex not in self._from:
            self._from[start.vertex] = ShortestCuts(
                self._disc, self._outline.disc.local[start.vertex]
            )
        return self._from[start.vertex]


def candidates(
    outlines: Mapping[int, Outline], tables: Mapping[int, CutTable], pins: Mapping[Slot, Pin]
) -> dict[Slot, list[Pin]]:
    """The end vertices on offer at each corner of a cut, given the pins that stay as they are."""
    offers = {
        (region, corner): outlines[region].choices(corner) or [pins[region, corner]]
        for region, table in tables.items()
        for corner in table.corners
    }
    settled = [pin for slot, pin in pins.items() if len(offers.get(slot, ())) < 2]
    return {
        slot: offer
        if len(offer) < 2
        else [p for p in offer if all(compatible(p, s) for s in settled)]
        for slot, offer in offers.items()
    }


def dependency_chains(offers: Mapping[Slot, Sequence[Pin]]) -> list[list[Slot]]:
    """Lemma 6's paths: L-shapes' corners in pairs, each pair sharing a door with the next."""
    graph: nx.Graph[Slot] = nx.empty_graph(offers)
    groups: dict[object, list[Slot]] = defaultdict(list)
    for slot, offer in offers.items():
        groups[slot[0]].append(slot)
        if len(offer) > 1 and offer[0].door:
            groups[offer[0].door].append(slot)
    graph.add_edges_from(pair for group in groups.values() for pair in combinations(group, 2))
    firsts = [
        min(s for s in part if graph.degree[s] == 1) for part in nx.connected_components(graph)
    ]
    return [list(nx.dfs_preorder_nodes(graph, first)) for first in firsts]


def chain_model(
    chain: Sequence[Slot],
    offers: Mapping[Slot, Sequence[Pin]],
    tables: Mapping[int, CutTable],
    deadline: Deadline,
) -> MinMaxPath[Pin]:
    """Theorem 4's graph: arcs across an L weigh their imbalance, and compatible pairs nothing."""
    layers = []
    for first, second in pairwise(chain):
        layer: dict[tuple[Pin, Pin], Weight] = {}
        for a, b in product(offers[first], offers[second]):
            deadline.check()
            if first[0] != second[0]:
                weight: Weight | None = 0 if compatible(a, b) else None
            else:
                weight = tables[first[0]].weight(*sorted((a, b), key=lambda pin: pin.corner))
            if weight is not None:
                layer[a, b] = weight
        layers.append(layer)
    return MinMaxPath(layers)


def balanced_pins(
    models: Sequence[MinMaxPath[Pin]], chains: Sequence[Sequence[Slot]]
) -> dict[Slot, Pin] | None:
    """End vertices for all cuts with the least possible largest imbalance, if any agree."""
    chosen: dict[Slot, Pin] = {}
    for chain, model in zip(chains, models, strict=True):
        solution = model.solve()
        if solution is None:
            return None
        chosen |= zip(chain, solution[1], strict=True)
    return chosen
