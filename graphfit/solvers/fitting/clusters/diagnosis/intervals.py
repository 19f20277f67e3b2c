"""What a cluster demands of the order of its outgoing edges.

A cluster whose outgoing edges can all reach the outside can be drawn with them in a given cyclic
order just if no two disjoint paths have alternating ends. Its blocks give a short list of edge
sets that covers all such pairs of paths.

The edges that hang below a cut vertex, or below a block, must be consecutive. Within a block, the
vertices with edges out lie on its outer cycle in an order that is fixed up to reversal, so the
edges of each two neighbours in that order must be consecutive too.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import combinations, pairwise
from typing import Any, NamedTuple

import networkx as nx

from graphfit.geometry.plane_graphs.planarity import embed
from graphfit.geometry.plane_graphs.plane import Pair
from graphfit.solvers.fitting.clusters.core.clustered_graph import Clusters


class Separation(NamedTuple):
    """Two sets of outgoing edges that must not alternate around a region.

    Paths among ``inside`` that avoid ``fence``, other than at ``gate``, leave room for those among
    ``outside``.
    """

    region: int
    inside: frozenset[int]
    outside: frozenset[int]
    fence: Collection[int] = ()
    gate: Collection[int] = ()


@dataclass
class OrderConstraints:
    """A cluster's separations, and a small graph that allows just the same orders."""

    separations: list[Separation] = field(default_factory=list)
    gadget: list[tuple[Any, Any]] = field(default_factory=list)


def order_constraints(clusters: Clusters, region: int, outgoing: Iterable[int]) -> OrderConstraints:
    """A cluster's constraints on these outgoing edges. It must be planar with them joined."""
    graph, constraints = clusters.graphs[region], OrderConstraints()
    leaving: dict[int, set[int]] = defaultdict(set)
    for edge in outgoing:
        leaving[clusters.end_in(region, edge)].add(edge)
    blocks_at: dict[int, list[list[Pair]]] = defaultdict(list)
    for block in nx.biconnected_component_edges(graph):
        for vertex in {end for edge in block for end in edge}:
            blocks_at[vertex].append(block)

    wholes: list[frozenset[int]] = []
    seen: set[int] = set()
    for root in sorted(leaving):
        if root not in seen:
            sets = list(_component_sets(root, blocks_at, leaving, seen, constraints.gadget))
            wholes.append(frozenset(leaving[root]))
            distinct = {inside: (fence, gate) for inside, fence, gate in sets}
            constraints.separations += [
                Separation(region, inside, wholes[-1] - inside, *barrier)
                for inside, barrier in distinct.items()
                if 1 < len(inside) < len(wholes[-1]) - 1
            ]
    pairs = combinations([whole for whole in wholes if len(whole) > 1], 2)
    constraints.separations += [Separation(region, first, second) for first, second in pairs]
    return constraints


def _component_sets(
    root: int,
    blocks_at: dict[int, list[list[Pair]]],
    leaving: dict[int, set[int]],
    seen: set[int],
    gadget: list[tuple[Any, Any]],
) -> Iterator[tuple[frozenset[int], Collection[int], Collection[int]]]:
    """Work inward from the leaves of the block tree, adding to ``leaving`` what hangs below."""
    seen.add(root)
    top_down, frontier = [], [root]
    for top in frontier:
        for block in blocks_at[top]:
            lower = sorted({end for edge in block for end in edge} - {top})
            if lower[0] not in seen:
                seen.update(lower)
                frontier += lower
                top_down.append((top, lower, block))
    for top, lower, block in reversed(top_down):
        active = [vertex for vertex in lower if leaving.get(vertex)]
        hanging = {vertex: frozenset(leaving[vertex]) for vertex in active}
        fence = {top, *lower}
        yield from ((edges, fence, (vertex,)) for vertex, edges in hanging.items())
        below = frozenset().union(*hanging.values())
        yield below, (top,), ()
        leaving[top] |= below
        if len(active) > 2:
            arcs = _outer_arcs(block, [top, *active])
            for arc in arcs[1:-1]:
                yield hanging[arc[0]] | hanging[arc[-1]], fence, arc
            active = [arc[0] for arc in arcs[1:]]
            gadget += [(("hub", *lower[:1]), vertex) for vertex in (top, *active)]
        if active:
            gadget += pairwise([top, *active, top])


def _outer_arcs(block: list[Pair], active: list[int]) -> list[list[int]]:
    """The block's outer cycle from the first active vertex, cut at each of them."""
    vertices = sorted({end for edge in block for end in edge})
    local, apex = {vertex: index for index, vertex in enumerate(vertices)}, len(vertices)
    edges = [(apex, local[vertex]) for vertex in active] + [(local[u], local[v]) for u, v in block]
    plane = embed(apex + 1, edges)
    assert plane is not None
    arcs, dart = [], 0
    for _ in active:
        step, arc = plane.before[dart ^ 1], []
        while plane.tail[step] != apex:
            arc.append(vertices[plane.tail[step]])
            step = plane.before[step ^ 1]
        arcs.append(arc)
        dart = plane.after[dart]
    return arcs
