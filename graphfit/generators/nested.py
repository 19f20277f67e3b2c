"""Nested rings: the graphs behind the lower bounds on the size of 2-visibility drawings."""

from collections.abc import Sequence

import networkx as nx

from graphfit.errors import InputError


def nested_triangles(layers: int) -> "nx.Graph[int]":
    """A triangulation of ``3 * layers`` nodes (Theorem 5), with 0, 1, 2 as its outer ring.

    With that ring outside, every drawing is at least ``2 * layers`` wide and high.

    Parameters
    ----------
    layers
        The number of rings, at least 1.

    Examples
    --------
    >>> nested_triangles(3).number_of_edges()
    21
    """
    return nested_rings(3, layers, [(0, 0), (1, 0), (2, 0), (2, 1), (0, 1), (0, 2)])


def nested_squares(layers: int) -> "nx.Graph[int]":
    """A graph of ``4 * layers`` nodes (Theorem 6), with 0, 1, 2, 3 as its outer ring.

    It is 4-connected from two layers on. With that ring outside, every drawing is at least
    ``2 * layers`` wide and high.

    Parameters
    ----------
    layers
        The number of rings, at least 1.

    Examples
    --------
    >>> nx.node_connectivity(nested_squares(3))
    4
    """
    return nested_rings(4, layers, [(i, (i + step) % 4) for i in range(4) for step in (0, 1)])


def nested_rings(size: int, layers: int, links: Sequence[tuple[int, int]]) -> "nx.Graph[int]":
    """Cycles of ``size`` nodes, in which place i is joined to place j of the next for each link."""
    if not isinstance(layers, int) or layers < 1:
        raise InputError(f"the number of layers must be a whole number from 1, not {layers!r}")
    graph: nx.Graph[int] = nx.empty_graph(size * layers)
    for first in range(0, size * layers, size):
        graph.add_edges_from((first + i, first + (i + 1) % size) for i in range(size))
        if first:
            graph.add_edges_from((first - size + i, first + j) for i, j in links)
    return graph
