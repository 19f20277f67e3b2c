"""Lemma 6 and Theorem 4: choosing the cuts of all L-shapes together.

Each L has two corners to place. They depend on each other through the L's table, and on a corner of
another L that lies inside the same door. By Lemma 6 these dependencies form paths. Along a path, a
choice of placements is a walk through layers, and the best is the walk whose heaviest arc is
lightest. Paths do not affect each other, so the best for each is the best for all.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import combinations, islice, pairwise, product
from typing import NamedTuple

import networkx as nx

from graphfit.models.formal.minmax import MinMaxPath, Weight
from graphfit.models.run import Deadline
from graphfit.solvers.fitting.balancing.tables import Option, Table
from graphfit.solvers.fitting.clusters.construct.corner_assignment import (
    Placement,
    Slot,
    compatible,
)

# The cases multiply, and each solves its chains anew. This is three offers at each of six corners;
# beyond it, the choice is not proven.
_MOST_CASES = 729


class Choice(NamedTuple):
    """A cut for each L, the chains that they were chosen in, and whether all cases were tried."""

    options: dict[int, Option]
    models: list[MinMaxPath[Placement]]
    proven: bool = True

    @property
    def largest(self) -> Weight:
        """The largest imbalance."""
        return max(option.weight for option in self.options.values())


def best_choice(
    tables: Mapping[int, Table], deadline: Deadline, settled: Collection[Placement] = ()
) -> Choice | None:
    """The agreeing cuts with the least largest imbalance. Their ends also suit the settled ones."""
    offers = {
        (region, corner): [
            placement for placement in placements if all(compatible(placement, s) for s in settled)
        ]
        for region, table in tables.items()
        for corner, placements in table.offers().items()
    }
    whole = Choice({}, [])
    for part in nx.connected_components(_dependencies(offers)):
        own = {slot: offers[slot] for slot in sorted(part)}
        cases = list(islice(_cases(own, tables), _MOST_CASES + 1))
        choices = (_along_chains(case, tables, deadline) for case in cases)
        best = min(filter(None, choices), key=lambda choice: choice.largest, default=None)
        if best is None:
            return None
        proven = whole.proven and len(cases) <= _MOST_CASES
        whole = Choice(whole.options | best.options, whole.models + best.models, proven)
    return whole


def dependency_chains(offers: Collection[Slot], tables: Mapping[int, Table]) -> list[list[Slot]]:
    """Lemma 6's paths: L-shapes' corners in pairs, each pair inside one door with the next."""
    groups: dict[object, list[Slot]] = defaultdict(list)
    for region, corner in offers:
        groups[region].append((region, corner))
        if door := tables[region].doors.get(corner):
            groups[door].append((region, corner))
    graph = nx.Graph(pair for group in groups.values() for pair in combinations(group, 2))
    firsts = [
        min(s for s in part if graph.degree[s] == 1) for part in nx.connected_components(graph)
    ]
    return [list(nx.dfs_preorder_nodes(graph, first)) for first in firsts]


def _dependencies(offers: Mapping[Slot, Sequence[Placement]]) -> "nx.Graph[Slot]":
    """Joins the corners of one L, and corners whose placements can clash."""
    groups: dict[object, set[Slot]] = defaultdict(set)
    for slot, offer in offers.items():
        for key in (slot[0], *(placement.door for placement in offer if placement.door)):
            groups[key].add(slot)
    return nx.Graph(
        (a, b)
        for group in groups.values()
        for a, b in combinations(sorted(group), 2)
        if a[0] == b[0] or not all(compatible(*pair) for pair in product(offers[a], offers[b]))
    )


def _cases(
    offers: Mapping[Slot, Sequence[Placement]], tables: Mapping[int, Table]
) -> Iterator[dict[Slot, list[Placement]]]:
    """Offers in which only corners inside one door can clash, as the chains need.

    A corner between doors may take the end of either, and so depend on two other shapes. Each
    such corner is settled in every possible way.
    """
    links = _dependencies(offers)
    loose = [
        (region, corner)
        for region, corner in offers
        if corner not in tables[region].doors and links.degree[region, corner] > 1
    ]
    for placements in product(*(offers[slot] for slot in loose)):
        settled = dict(zip(loose, placements, strict=True))
        yield {
            slot: [
                placement
                for placement in ([settled[slot]] if slot in settled else offer)
                if all(compatible(placement, settled[s]) for s in links[slot] if s in settled)
            ]
            for slot, offer in offers.items()
        }


def _along_chains(
    offers: Mapping[Slot, Sequence[Placement]], tables: Mapping[int, Table], deadline: Deadline
) -> Choice | None:
    chosen: dict[Slot, Placement] = {}
    models = []
    for chain in dependency_chains(offers, tables):
        models.append(_chain_model(chain, offers, tables, deadline))
        solution = models[-1].solve()
        if solution is None:
            return None
        chosen |= zip(chain, solution[1], strict=True)
    options = {}
    for region in dict.fromkeys(region for region, _ in offers):
        start, end = (chosen[region, corner] for corner in tables[region].corners)
        options[region] = tables[region].options[start, end]
    return Choice(options, models)


def _chain_model(
    chain: Sequence[Slot],
    offers: Mapping[Slot, Sequence[Placement]],
    tables: Mapping[int, Table],
    deadline: Deadline,
) -> MinMaxPath[Placement]:
    """Theorem 4's graph: arcs across an L weigh their imbalance, and compatible pairs nothing."""
    layers = []
    for first, second in pairwise(chain):
        deadline.check()
        layer: dict[tuple[Placement, Placement], Weight] = {}
        for a, b in product(offers[first], offers[second]):
            if first[0] != second[0]:
                if compatible(a, b):
                    layer[a, b] = 0
            elif option := tables[first[0]].options.get((a, b) if first < second else (b, a)):
                layer[a, b] = option.weight
        layers.append(layer)
    return MinMaxPath(layers)
