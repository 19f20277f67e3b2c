"""A subdivided K5 or K3,3 in a non-planar graph."""

from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from typing import TypeVar

from graphfit.geometry.plane_graphs.planarity import is_planar
from graphfit.geometry.plane_graphs.plane import Pair

Link = TypeVar("Link", bound=tuple[Hashable, Hashable])

# Two vertices, and the edges of the graph that make up a path between them.
_Path = tuple[int, int, list[int]]


def planar_links(links: Sequence[Link], tick: Callable[[], object] = bool) -> bool:
    """Is the graph with these edges planar? Its nodes may be any keys."""
    pairs = _numbered(links)
    return is_planar(max(map(max, pairs), default=-1) + 1, pairs, tick)


def subdivision_name(edges: Sequence[Link]) -> str:
    """A Kuratowski subgraph as a message names it."""
    degrees = Counter(end for edge in edges for end in edge)
    branches = ", ".join(repr(node) for node, degree in degrees.items() if degree > 2)
    return f"a subdivided {subdivision_kind(edges)} that branches at {branches}"


def subdivision_kind(edges: Sequence[Link]) -> str:
    """``K5`` or ``K3,3``."""
    return "K5" if 4 in Counter(end for edge in edges for end in edge).values() else "K3,3"


def kuratowski_edges(edges: Sequence[Link], tick: Callable[[], object] = bool) -> list[Link]:
    """The edges of a minimal non-planar subgraph.

    Whole batches are dropped while the rest stays non-planar, and what is left is contracted,
    so that a large graph takes a few dozen planarity tests and not one for each edge. The last
    round tries each path alone, so what remains is minimal, and by Kuratowski's theorem a
    subdivided K5 or K3,3.
    """
    paths = _contracted([(u, v, [edge]) for edge, (u, v) in enumerate(_numbered(edges))])
    batch = len(paths)
    while True:
        batch, count, start = max(1, min(batch // 2, len(paths) // 4)), len(paths), 0
        while start < len(paths):
            rest = paths[:start] + paths[start + batch :]
            if planar_links([path[:2] for path in rest], tick):
                start += batch
            else:
                paths = rest
        if batch == 1:
            return [edges[e] for e in sorted(e for _, _, members in paths for e in members)]
        paths = _contracted(paths)
        if len(paths) < count / 2:
            batch = len(paths)


def _numbered(links: Sequence[Link]) -> list[Pair]:
    number: dict[Hashable, int] = {}
    return [
        (number.setdefault(u, len(number)), number.setdefault(v, len(number))) for u, v in links
    ]


def _contracted(paths: list[_Path]) -> list[_Path]:
    """Without repeated edges and vertices of degree 1 or 2."""
    around: dict[int, dict[int, list[int]]] = {}
    for u, v, members in paths:
        around.setdefault(u, {})[v] = around.setdefault(v, {})[u] = members
    waiting = list(around)
    while waiting:
        vertex = waiting.pop()
        if vertex in around and len(around[vertex]) <= 2:
            others = around.pop(vertex)
            for other in others:
                del around[other][vertex]
            waiting += others
            if len(others) == 2:
                (u, shorter), (v, longer) = sorted(others.items(), key=lambda item: len(item[1]))
                longer += shorter
                around[u][v] = around[v][u] = longer
    return _tree_last(around)


def _tree_last(around: dict[int, dict[int, list[int]]]) -> list[_Path]:
    """While a breadth-first tree holds the graph together, most other batches can go."""
    reached, done, tree, others = set[int](), set[int](), list[_Path](), list[_Path]()
    for root in around:
        queue = [] if root in reached else [root]
        reached.add(root)
        for u in queue:
            done.add(u)
            for v, members in around[u].items():
                if v not in reached:
                    reached.add(v)
                    queue.append(v)
                    tree.append((u, v, members))
                elif v not in done:
                    others.append((u, v, members))
    return others + tree
