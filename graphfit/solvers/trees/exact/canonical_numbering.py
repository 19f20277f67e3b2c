"""A numbering of a small forest that depends on its shape alone.

A search of limited effort gets further with one numbering than with another. With this one, what
it proves does not depend on the names or the order of nodes and edges.
"""

from dataclasses import replace

from graphfit.models.graph import GraphData
from graphfit.models.problems.forests import RootedTree
from graphfit.models.problems.trees import TreeProblem


def canonical_trees(problem: TreeProblem) -> list[RootedTree]:
    """The problem's trees, largest first, with roots and an order that isomorphic forests share."""
    trees = [min(map(_sorted, _rootings(tree)), key=_shape) for tree in problem.trees]
    return sorted(trees, key=lambda tree: (-len(tree.nodes), _shape(tree)))


def renumbered(problem: TreeProblem) -> tuple[TreeProblem, list[int]]:
    """The problem with its nodes in that order, and the new number of each old node."""
    numbers = [0] * len(problem.graph.nodes)
    edges: list[tuple[int, int]] = []
    first = 0
    for tree in canonical_trees(problem):
        for position, node in enumerate(tree.nodes):
            numbers[node] = first + position
            if position:
                edges.append((first + tree.parents[position], first + position))
        first += len(tree.nodes)
    return replace(problem, graph=GraphData(tuple(range(first)), tuple(edges))), numbers


def _shape(tree: RootedTree) -> list[int]:
    return tree.parents


def _rootings(tree: RootedTree) -> list[dict[int, list[int]]]:
    """The children of each node, parents first, from each of the tree's one or two centroids."""
    children: dict[int, list[int]] = {node: [] for node in tree.nodes}
    for node, parent in zip(tree.nodes[1:], tree.parents[1:], strict=True):
        children[tree.nodes[parent]].append(node)
    rootings, root = [children], tree.nodes[0]
    for node, size in zip(tree.nodes, tree.sizes(), strict=True):
        if 2 * size == len(tree.nodes):
            top = {node: [*children[node], root], root: [x for x in children[root] if x != node]}
            rootings.append(top | {x: below for x, below in children.items() if x not in top})
    return rootings


def _sorted(children: dict[int, list[int]]) -> RootedTree:
    codes: dict[int, str] = {}
    for node in reversed(children):
        codes[node] = f"({''.join(sorted(codes[child] for child in children[node]))})"
    tree = RootedTree([next(iter(children))], [0])
    for position, node in enumerate(tree.nodes):
        tree.nodes.extend(sorted(children[node], key=codes.__getitem__))
        tree.parents.extend([position] * len(children[node]))
    return tree
