"""A large planar subgraph, into which the other edges are drawn."""

import random
from typing import Any

from networkx.utils import UnionFind

from graphfit.geometry.plane_graphs.planarity import is_planar
from graphfit.geometry.plane_graphs.plane import Pair
from graphfit.models.run import Deadline

# Only a graph that is nearly planar gains from the tests. For others a tree is as good a start.
_MOST_REFUSED, _MOST_REFUSED_SHARE = 12, 0.05


def planar_subgraph(
    size: int, edges: list[Pair], rng: random.Random, work: float, deadline: Deadline
) -> tuple[list[int], list[int]]:
    """A spanning tree and what else fits, edges in short cycles first; and the other edges.

    Tests of planarity stop once they have read ``work`` edges.
    """
    around: list[set[int]] = [set() for _ in range(size)]
    for u, v in edges:
        around[u].add(v)
        around[v].add(u)
    keys = []
    for u, v in edges:
        squares = (len(around[w] & around[v]) - 1 for w in around[u] if w != v)
        closeness = 2 * len(around[u] & around[v]) + (sum(squares) if len(around[u]) < 30 else 0)
        keys.append(2 * rng.random() - min(closeness, 4))
    joined: Any = UnionFind()
    kept, rest = list[int](), list[int]()
    for edge in sorted(range(len(edges)), key=keys.__getitem__):
        u, v = edges[edge]
        (rest if joined[u] == joined[v] else kept).append(edge)
        joined.union(u, v)
    # Batches grow by half while they fit and halve when they do not.
    done, tested, batch, refused = 0, 0, max(1, len(rest) // 2), list[int]()
    while done < len(rest) and tested < work and not deadline.expired:
        if len(refused) > _MOST_REFUSED + _MOST_REFUSED_SHARE * done:
            break
        trial = kept + rest[done : done + batch]
        tested += len(trial)
        if is_planar(size, [edges[edge] for edge in trial]):
            kept, done, batch = trial, done + batch, batch + (batch + 1) // 2
        elif batch == 1:
            refused.append(rest[done])
            done += 1
        else:
            batch //= 2
    return kept, rest[done:] + refused
