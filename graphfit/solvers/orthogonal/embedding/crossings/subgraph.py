"""A large planar subgraph, into which the other edges are drawn."""

import random
from collections.abc import Callable, Iterable, Sequence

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
    # An edge in many triangles and squares is likely to fit. Squares are not counted at a hub,
    # where that is slow, and the cap and the noise let restarts differ.
    keys = []
    for u, v in edges:
        squares = (len(around[w] & around[v]) - 1 for w in around[u] if w != v)
        closeness = 2 * len(around[u] & around[v]) + (sum(squares) if len(around[u]) < 30 else 0)
        keys.append(2 * rng.random() - min(closeness, 4))
    tested = 0

    def fits(trial: list[int]) -> bool:
        nonlocal tested
        tested += len(trial)
        return is_planar(size, [edges[edge] for edge in trial])

    def goes_on(done: int, refused: int, batch: int) -> bool:
        is_promising = refused <= _MOST_REFUSED + _MOST_REFUSED_SHARE * done
        return is_promising and tested < work and not deadline.expired

    kept, rest = spanning_forest(edges, sorted(range(len(edges)), key=keys.__getitem__))
    return add_while_planar(kept, rest, max(1, len(rest) // 2), fits, goes_on)


def spanning_forest(edges: Sequence[Pair], order: Iterable[int]) -> tuple[list[int], list[int]]:
    """Kruskal's forest for the edges with these numbers, and the rest of them, in this order."""
    joined: UnionFind[int] = UnionFind()
    kept, rest = list[int](), list[int]()
    for edge in order:
        u, v = edges[edge]
        (rest if joined[u] == joined[v] else kept).append(edge)
        joined.union(u, v)
    return kept, rest


def add_while_planar(
    kept: list[int],
    rest: list[int],
    batch: int,
    fits: Callable[[list[int]], bool],
    goes_on: Callable[[int, int, int], bool],
) -> tuple[list[int], list[int]]:
    """Add to ``kept`` each edge of ``rest`` that ``fits``; return those kept and those left out.

    One test of planarity accepts a whole batch. Batches grow by half while they fit and halve when
    they do not, so a nearly planar graph takes few tests. Before each test, ``goes_on`` is given
    the number of edges decided, the number refused, and the size of the batch.
    """
    done, refused = 0, list[int]()
    while done < len(rest) and goes_on(done, len(refused), batch):
        trial = kept + rest[done : done + batch]
        if fits(trial):
            kept, done, batch = trial, done + batch, batch + (batch + 1) // 2
        elif batch == 1:
            refused.append(rest[done])
            done += 1
        else:
            batch //= 2
    return kept, rest[done:] + refused
