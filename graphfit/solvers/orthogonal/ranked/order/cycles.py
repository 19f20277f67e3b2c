"""Few edges to turn back, so that no directed cycle is left."""

from collections.abc import Sequence

import networkx as nx

from graphfit.geometry.plane_graphs.plane import Pair

# Rounds in which each node may move. Nearly all is gained in the first few.
_ROUNDS = 8
# The arcs in all searches from further nodes.
_ARCS_SEARCHED = 1_000


def turned_back(size: int, arcs: Sequence[Pair]) -> list[bool]:
    """For each arc, whether it points backward in a good order of the nodes.

    Only arcs on a cycle do. A depth-first search from where the flow enters turns back the arcs
    that close a loop, as a reader expects. Moving single nodes improves on that. Other starts
    replace it where they turn back fewer, but a lone entry is worth one arc to keep on top.
    """
    graph: nx.DiGraph[int] = nx.DiGraph()
    graph.add_nodes_from(range(size))
    graph.add_edges_from(arcs)
    parts = [sorted(part) for part in nx.strongly_connected_components(graph) if len(part) > 1]
    home = {node: number for number, part in enumerate(parts) for node in part}
    inner: list[list[Pair]] = [[] for _ in parts]
    entered = set()
    for u, v in arcs:
        if v in home and u != v:
            if home.get(u) == home[v]:
                inner[home[v]].append((u, v))
            else:
                entered.add(v)
    backward: set[Pair] = set()
    for part, own in zip(parts, inner, strict=True):
        cyclic, surplus = nx.DiGraph(own), dict.fromkeys(part, 0)
        for u, v in own:
            surplus[u], surplus[v] = surplus[u] + 1, surplus[v] - 1
        entries = [node for node in part if node in entered] or part[:1]
        roots = list(dict.fromkeys(entries + part))[: 1 + _ARCS_SEARCHED // len(own)]
        starts = [list(nx.dfs_postorder_nodes(cyclic, root))[::-1] for root in roots]
        starts.append(sorted(starts[0], key=lambda node: -surplus[node]))
        fewest = min((_backward_after_moves(start, own, 0) for start in starts), key=len)
        natural = _backward_after_moves(starts[0], own, 1)
        backward.update(natural if len(natural) <= len(fewest) + (len(entries) == 1) else fewest)
    return [arc in backward for arc in arcs]


def _backward_after_moves(order: list[int], arcs: list[Pair], fixed: int) -> list[Pair]:
    """Each node but the first ``fixed`` moves to where fewest of its arcs point backward."""
    passing: dict[int, list[Pair]] = {node: [] for node in order}
    for u, v in arcs:
        passing[u].append((v, 1))
        passing[v].append((u, -1))
    for _ in range(_ROUNDS):
        place = {node: float(number) for number, node in enumerate(order)}
        for node in order[fixed:]:
            changes: dict[float, int] = {}
            for other, change in passing[node]:
                changes[place[other]] = changes.get(place[other], 0) + change
            spots = sorted(changes)
            cost = sum(change for spot, change in changes.items() if spot < place[node])
            running = 0
            for low, high in zip([spots[0] - 1, *spots], [*spots, spots[-1] + 1], strict=True):
                running += changes.get(low, 0)
                if running < cost and (high > 0 or not fixed):
                    cost, place[node] = running, (max(low, 0 if fixed else low) + high) / 2
        if order == (order := sorted(order, key=place.__getitem__)):
            break
    number = {node: spot for spot, node in enumerate(order)}
    return [(u, v) for u, v in arcs if number[u] > number[v]]
