"""Which nodes of a forest a proof may assume to lie in a given order.

Rank the nodes, and write a drawing as the list of their points' numbers in that order. Applying an
automorphism to a valid drawing gives a valid one with the same distances, so take the least list
among all of them. If some automorphism takes u to v and moves no node ranked before u, then u is on
an earlier point than v there: otherwise it would give a lesser list. This holds for all such pairs
at once. Each pair below is accepted only with its automorphism, which is tested on the edges.
"""

from collections.abc import Iterator

from graphfit.models.problems.trees import TreeProblem

_NO_PARENT = -1


def ordered_twins(problem: TreeProblem) -> Iterator[tuple[int, int]]:
    """Pairs of nodes, by number, of which the first may be put on the earlier point."""
    ranking, parents = _ranking(problem)
    edges = {frozenset(edge) for edge in problem.graph.numbered_edges()}
    children: dict[int, list[int]] = {node: [] for node in (_NO_PARENT, *ranking)}
    for node in ranking:
        children[parents[node]].append(node)
    shapes: dict[int, str] = {}
    for node in reversed(ranking):
        children[node].sort(key=shapes.__getitem__)
        shapes[node] = f"({''.join(shapes[child] for child in children[node])})"

    previous: dict[tuple[int, str], int] = {}
    for node in ranking:
        twin = previous.get((parents[node], shapes[node]))
        previous[parents[node], shapes[node]] = node
        if twin is not None and justifies(_swap(twin, node, children), twin, node, ranking, edges):
            yield twin, node


def justifies(
    images: dict[int, int], u: int, v: int, ranking: list[int], edges: set[frozenset[int]]
) -> bool:
    """Is this an automorphism that takes ``u`` to ``v`` and moves no node ranked before ``u``?

    ``images`` leaves out the nodes that stay.
    """
    return (
        sorted(images) == sorted(images.values())
        and {frozenset(images.get(end, end) for end in edge) for edge in edges} == edges
        and images.get(u) == v != u
        and min(images, key=ranking.index) == u
    )


def _ranking(problem: TreeProblem) -> tuple[list[int], dict[int, int]]:
    """The nodes level by level, and their parents. Any order is sound; files rely on this one."""
    keys, parents = {}, {}
    for number, tree in enumerate(problem.trees):
        depths = [0] * len(tree.nodes)
        for position, (node, above) in enumerate(zip(tree.nodes, tree.parents, strict=True)):
            depths[position] = depths[above] + 1
            parents[node] = tree.nodes[above] if position else _NO_PARENT
            keys[node] = depths[position], number, -position
    return sorted(keys, key=keys.__getitem__), parents


def _swap(first: int, second: int, children: dict[int, list[int]]) -> dict[int, int]:
    pairs = [(first, second)]
    for u, v in pairs:
        pairs += zip(children[u], children[v], strict=False)
    return dict(pairs) | {v: u for u, v in pairs}
