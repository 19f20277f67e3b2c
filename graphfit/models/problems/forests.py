"""A graph without cycles, as rooted trees."""

from collections.abc import Collection
from typing import NamedTuple

import networkx as nx

from graphfit.errors import InputError
from graphfit.models.graph import GraphData
from graphfit.models.wording import listed


class RootedTree(NamedTuple):
    """A tree in breadth-first order, so that the root is first and parents precede children.

    Attributes
    ----------
    nodes
        Positions in the graph's list of nodes.
    parents
        Positions in ``nodes``. The root's is its own, 0.
    """

    nodes: list[int]
    parents: list[int]

    def sizes(self) -> list[int]:
        """The number of nodes in the subtree of each node."""
        sizes = [1] * len(self.nodes)
        for node in range(len(sizes) - 1, 0, -1):
            sizes[self.parents[node]] += sizes[node]
        return sizes


def rooted_trees(graph: GraphData, roots: Collection[int] = ()) -> list[RootedTree]:
    """The trees of a forest, largest first, each rooted where it is best balanced.

    A tree that has one of the ``roots``, which are places in the list of nodes, is rooted there
    instead. A cycle is an ``InputError``.
    """
    edges = graph.numbered_edges()
    neighbours: list[list[int]] = [[] for _ in graph.nodes]
    for u, v in edges:
        neighbours[u].append(v)
        neighbours[v].append(u)
    trees = []
    seen: set[int] = set()
    for start in range(len(neighbours)):
        if start in seen:
            continue
        tree = _search(neighbours, start)
        seen.update(tree.nodes)
        if sum(len(neighbours[node]) for node in tree.nodes) > 2 * len(tree.nodes) - 2:
            cycle = [repr(graph.nodes[edge[0]]) for edge in nx.find_cycle(nx.MultiGraph(edges))]
            raise InputError(f"not a tree: there is a cycle through {listed(cycle)}")
        given = (node for node in tree.nodes if node in roots)
        centre = max(i for i, size in enumerate(tree.sizes()) if 2 * size > len(tree.nodes))
        trees.append(_search(neighbours, next(given, tree.nodes[centre])))
    return sorted(trees, key=lambda tree: -len(tree.nodes))


def stated_roots(graph: GraphData, named: Collection[int] = ()) -> set[int]:
    """The roots that the input gives: in each tree one that is ``named``, or else by its arrows.

    Arrows give a root if all lead from it, or else all toward it.
    """
    if not named and not graph.directed:
        return set()
    edges, roots = graph.numbered_edges(), set[int]()
    ends = [{edge[end] for edge in edges} for end in (1, 0) if graph.directed]
    for tree in rooted_trees(graph):
        choices = [[node for node in tree.nodes if node in named][:1]]
        choices += [[node for node in tree.nodes if node not in side] for side in ends]
        if len(tree.nodes) > 1:
            roots.update(next((nodes for nodes in choices if len(nodes) == 1), ()))
    return roots


def _search(neighbours: list[list[int]], root: int) -> RootedTree:
    nodes, parents, seen = [root], [0], {root}
    for position, node in enumerate(nodes):
        for other in neighbours[node]:
            if other not in seen:
                seen.add(other)
                nodes.append(other)
                parents.append(position)
    return RootedTree(nodes, parents)
