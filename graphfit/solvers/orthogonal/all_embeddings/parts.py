"""Sets of edges that are bounded by themselves, and the order in which a search places them."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence

import networkx as nx

from graphfit.geometry.plane_graphs.plane import Pair, components

_Incident = dict[int, list[tuple[int, int]]]
"""For each vertex, its edges with their other ends."""


def short_cycles(edges: Sequence[Pair], spare: Sequence[int]) -> list[list[int]]:
    """Loops, pairs of parallel edges and triangles that share no edge. The last are greedy.

    Those go first that have no spare leans to use, and then those that overlap few others.
    """
    copies: dict[Pair, list[int]] = defaultdict(list)
    for edge, (u, v) in enumerate(edges):
        copies[min(u, v), max(u, v)].append(edge)
    cycles: list[list[int]] = []
    around: dict[int, dict[int, int]] = defaultdict(dict)
    for (u, v), own in copies.items():
        while len(own) >= (length := 1 if u == v else 2):
            cycles.append([own.pop() for _ in range(length)])
        if own:
            around[u][v] = around[v][u] = own[0]
    triangles = [
        (spare[u] + spare[v] + spare[w], [edge, others[w], around[v][w]])
        for u, others in around.items()
        for v, edge in others.items()
        if u < v
        for w in sorted(others.keys() & around[v].keys())
        if v < w
    ]
    load, taken = Counter(edge for _, sides in triangles for edge in sides), set[int]()
    for _, sides in sorted(triangles, key=lambda t: (t[0], sum(load[edge] for edge in t[1]))):
        if taken.isdisjoint(sides):
            taken.update(sides)
            cycles.append(sides)
    return cycles


def core_blocks(edges: Sequence[Pair]) -> list[list[int]]:
    """The blocks that are left when the trees are cut off. Loops and bridges are blocks too."""
    copies: dict[Pair, list[int]] = defaultdict(list)
    for edge, (u, v) in enumerate(edges):
        copies[min(u, v), max(u, v)].append(edge)
    degree, graph = Counter(end for pair in edges for end in pair), nx.Graph(list(copies))
    leaves = [vertex for vertex, count in degree.items() if count == 1]
    for leaf in leaves:
        for other in graph[leaf]:
            degree[other] -= 1
            leaves += [other] * (degree[other] == 1)
        graph.remove_node(leaf)
    loops = [(u, v) for u, v in copies if u == v]
    graph.remove_edges_from(loops)
    blocks = [[edge] for pair in loops for edge in copies[pair]]
    for block in nx.biconnected_component_edges(graph):
        blocks.append(sorted(edge for u, v in block for edge in copies[min(u, v), max(u, v)]))
    return blocks


def touching(edges: Sequence[Pair], blocks: Sequence[list[int]]) -> list[list[int]]:
    """The numbers of the blocks, in groups that hang together by common vertices."""
    first: dict[int, int] = {}
    joined = [
        (first.setdefault(end, number), number)
        for number, block in enumerate(blocks)
        for edge in block
        for end in edges[edge]
    ]
    return [sorted(group) for group in components(len(blocks), joined)]


def ear_order(edges: Sequence[Pair], blocks: Sequence[list[int]]) -> list[int]:
    """The edges of connected blocks, each next to those before it, with short cycles early.

    Short cycles force the bends, so the bound rises soon. The first block goes first, and the
    others as they are reached.
    """
    order: list[int] = []
    reached: dict[int, int] = {}
    waiting = [_incident(edges, block) for block in blocks]
    while waiting:
        incident = next(own for own in waiting if not order or not reached.keys().isdisjoint(own))
        waiting.remove(incident)
        placed = [v for v in incident if v in reached] or [_on_a_shortest_cycle(incident)]
        for edge in _ears(incident, placed[0]):
            order.append(edge)
            reached |= dict.fromkeys(edges[edge], edge)
    return order


def _incident(edges: Sequence[Pair], block: Iterable[int]) -> _Incident:
    incident: _Incident = defaultdict(list)
    for edge in block:
        u, v = edges[edge]
        incident[u].append((edge, v))
        incident[v].append((edge, u))
    return incident


def _on_a_shortest_cycle(incident: _Incident) -> int:
    forks = [v for v, own in incident.items() if len(own) > 2] or [next(iter(incident))]
    return min(forks, key=lambda v: (len(_shortest_ear(incident, [v], ())), -len(incident[v])))


def _ears(incident: _Incident, start: int) -> Iterator[int]:
    ends = defaultdict(list)
    for vertex, own in incident.items():
        for edge, _ in own:
            ends[edge].append(vertex)
    placed, used = {start: None}, set[int]()
    while len(used) < len(ends):
        # A bridge is no ear.
        for edge in _shortest_ear(incident, [*reversed(placed)], used) or list(ends):
            used.add(edge)
            placed |= dict.fromkeys(ends[edge])
            yield edge


def _shortest_ear(incident: _Incident, placed: Sequence[int], used: Collection[int]) -> list[int]:
    """A path of new edges that leaves the placed vertices and comes back, by breadth first."""
    paths: dict[int, list[int]] = {vertex: [] for vertex in placed}
    queue, best = list(placed), list[int]()
    for vertex in queue:
        own = paths[vertex]
        if best and 2 * len(own) + 1 >= len(best):
            break
        for edge, other in incident[vertex]:
            if edge in used or [edge] == own[-1:]:
                continue
            if other not in paths:
                paths[other] = [*own, edge]
                queue.append(other)
            elif [edge] != paths[other][-1:] and not (own and own[:1] == paths[other][:1]):
                ear = [*own, edge, *reversed(paths[other])]
                best = min(best or ear, ear, key=len)
    return best
