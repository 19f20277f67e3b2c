"""Orders of the nodes in which a search meets its dead ends early."""

import random
from collections.abc import Iterator, Sequence


def random_order(neighbours: Sequence[Sequence[int]], rng: random.Random) -> list[int]:
    """Short cycles and crowded nodes first, since those waste cells; then the trees that are left.

    Each node but the first of its component has an earlier neighbour.
    """
    order: dict[int, None] = {}
    noise, hub_bonus = rng.choice((0.5, 2, 4)), rng.choice((0, 0, 1, 2))
    luck = [noise * rng.random() for _ in neighbours]
    eager = rng.choice((0, 1, 3))

    def promise(option: tuple[list[int], float]) -> float:
        nodes, gain = option
        return gain - len(nodes) + luck[nodes[-1]]

    starts = sorted(range(len(neighbours)), key=lambda v: -len(neighbours[v]) * (1 + luck[v]))
    for start in starts:
        if start in order:
            continue
        order[start] = None
        while options := list(_extensions(neighbours, order, hub_bonus)):
            order |= dict.fromkeys(max(options, key=promise)[0])
        waiting = [v for u in order for v in neighbours[u] if v not in order]
        age = dict.fromkeys(waiting, 0)
        while age:
            node = max(age, key=lambda v: len(neighbours[v]) + luck[v] - eager * age[v])
            order[node], depth = None, age.pop(node)
            age |= {v: depth + 1 for v in neighbours[node] if v not in order}
    return list(order)


def varied(order: list[int], neighbours: Sequence[Sequence[int]], rng: random.Random) -> list[int]:
    """The order with a few nodes moved forward, as far as each still has an earlier neighbour."""
    place, start = sorted(rng.sample(range(len(order)), 2))
    moved = order[start : start + rng.randint(1, 4)][:: rng.choice((1, -1))]
    waiting = list(dict.fromkeys(order[:place] + moved + order))
    result, reached = list[int](), set[int]()
    while waiting:
        result.append(next((node for node in waiting if node in reached), waiting[0]))
        waiting.remove(result[-1])
        reached.update(neighbours[result[-1]])
    return result


def _extensions(
    neighbours: Sequence[Sequence[int]], drawn: dict[int, None], hub_bonus: int
) -> Iterator[tuple[list[int], float]]:
    """New nodes that close a cycle or surround a node of high degree, and what that is worth."""
    paths: dict[int, list[int]] = {node: [] for node in drawn}
    parent, queue = dict.fromkeys(drawn, -1), list(drawn)
    for u in queue:
        for v in neighbours[u]:
            if v not in paths:
                paths[v], parent[v] = [*paths[u], v], u
                queue.append(v)
            elif paths[v] and parent[v] != u and parent[u] != v:
                nodes = list(dict.fromkeys(paths[u] + paths[v][::-1]))
                yield nodes, 3 + sum(len(neighbours[w]) - 2 for w in nodes) / 4
        if len(neighbours[u]) > 3:
            others = sorted(neighbours[u], key=lambda v: -len(neighbours[v]))
            if nodes := list(dict.fromkeys(paths[u] + [v for v in others if v not in drawn])):
                yield nodes, hub_bonus * (len(neighbours[u]) - 4) - 1
