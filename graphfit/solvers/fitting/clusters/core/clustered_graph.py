"""A clustered graph in numbers: who is in which region, and which edges use which door."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import TypeAlias

import networkx as nx

from graphfit.geometry.plane_graphs.plane import Pair
from graphfit.models.problems.fitting import FitProblem

Door: TypeAlias = tuple[int, int]
"""Two regions, the lower number first."""


class Clusters:
    """Vertices and edges are numbered in graph order, and clusters by their regions."""

    def __init__(self, problem: FitProblem) -> None:
        self.problem, self.map, self.nodes = problem, problem.map, problem.graph.nodes
        self.number = {node: vertex for vertex, node in enumerate(self.nodes)}
        self.region = [problem.region_of[node] for node in self.nodes]
        self.edges = [(self.number[u], self.number[v]) for u, v in problem.graph.edges]
        self.edge_regions = [(self.region[u], self.region[v]) for u, v in self.edges]
        self.members: dict[int, list[int]] = {region: [] for region in sorted(set(self.region))}
        for vertex, region in enumerate(self.region):
            self.members[region].append(vertex)
        self.inner: dict[int, list[Pair]] = {region: [] for region in self.members}
        self.outgoing: dict[int, list[int]] = {region: [] for region in self.members}
        bundles = defaultdict(list)
        for edge, (a, b) in enumerate(self.edge_regions):
            if a == b:
                self.inner[a].append(self.edges[edge])
            else:
                bundles[door_of(a, b)].append(edge)
                self.outgoing[a].append(edge)
                self.outgoing[b].append(edge)
        self.bundles: dict[Door, list[int]] = dict(sorted(bundles.items()))

    def end_in(self, region: int, edge: int) -> int:
        """The end of an edge that lies in this region."""
        u, v = self.edges[edge]
        return u if self.region[u] == region else v

    def far_end(self, region: int, edge: int) -> int:
        """The end of an outgoing edge that lies in the other region."""
        return sum(self.edges[edge]) - self.end_in(region, edge)

    def neighbours(self, region: int) -> list[int]:
        """The regions that this one's edges lead to."""
        return sorted({self.region[self.far_end(region, e)] for e in self.outgoing[region]})

    @cached_property
    def graphs(self) -> "dict[int, nx.Graph[int]]":
        """Each cluster as a graph of its own."""
        graphs: dict[int, nx.Graph[int]] = {}
        for region, members in self.members.items():
            graphs[region] = nx.empty_graph(members)
            graphs[region].add_edges_from(self.inner[region])
        return graphs


@dataclass(frozen=True)
class Arrangement:
    """An order of the edges around each region in which every cluster is planar."""

    rings: dict[int, list[int]]
    """Each region's neighbours, counter-clockwise."""
    orders: dict[Door, list[int]]
    """Each door's edges, counter-clockwise around its first region."""

    def through(self, region: int, other: int) -> list[int]:
        """One door's edges, counter-clockwise around ``region``."""
        return self.orders[door_of(region, other)][:: 1 if region < other else -1]

    def around(self, region: int) -> list[int]:
        """All of a region's outgoing edges, counter-clockwise."""
        return [edge for other in self.rings[region] for edge in self.through(region, other)]


def door_of(a: int, b: int) -> Door:
    """The door between two regions."""
    return (a, b) if a < b else (b, a)


def runs_of(items: Iterable[int]) -> list[int]:
    """The items with each run of equal ones cut down to one."""
    return [item for item, _ in groupby(items)]
