"""The bundled examples that ``graphfit demo`` solves."""

from collections.abc import Callable
from importlib.resources import as_file, files
from typing import NamedTuple

import networkx as nx
from shapely import box

import graphfit
from graphfit.geometry.maps.map import Map
from graphfit.io.maps import read_map
from graphfit.models.result import Result


class Example(NamedTuple):
    """A named problem, and how to solve it."""

    name: str
    description: str
    solve: Callable[[], Result]
    labels: bool = True
    """Whether its picture has names: those of random nodes say nothing."""


def us_states() -> Map:
    """The 48 contiguous states, simplified from the US Census Bureau's boundary files.

    Examples
    --------
    >>> len(us_states()), "Texas" in us_states()
    (48, True)
    """
    with as_file(files("graphfit.data") / "us_states.geojson") as path:
        return read_map(path)


def _balanced_clusters() -> Result:
    ells = [box(3 * k, 3 * k, 12, 11) - box(3 * k + 3, 3 * k + 3, 12, 11) for k in range(3)]
    regions = Map(enumerate([*ells, box(9, 9, 12, 11)]))
    graph = graphfit.random_clustered_graph(regions, 40, kind="theorem 3", seed=2)
    return graphfit.fit_map(regions, graph, balance=True)


def _tree_in_texas() -> Result:
    tree = nx.random_labeled_tree(600, seed=1)
    return graphfit.tree_in_polygon(tree, us_states(), feature="Texas")


EXAMPLES = (
    Example("states", "the states' adjacency graph", lambda: graphfit.fit_map(us_states())),
    Example(
        "two-wheels", "a map with no fitting", lambda: graphfit.fit_map(graphfit.two_wheel_map())
    ),
    Example(
        "formula",
        "a formula as a map, fitted from a solution",
        lambda: graphfit.reduce_formula([[1, -2, 3], [-1, 2, 4], [2, -3, -4]]).solve(),
    ),
    Example("clusters", "clusters in L-shapes, balanced", _balanced_clusters, labels=False),
    Example(
        "orthogonal",
        "Florentine marriages, with the fewest bends",
        lambda: graphfit.orthogonal(nx.florentine_families_graph()),
    ),
    Example(
        "visibility",
        "the dodecahedron by lines of sight",
        lambda: graphfit.visibility(nx.dodecahedral_graph()),
    ),
    Example("tree", "a tree of 600 nodes in Texas", _tree_in_texas, labels=False),
)
