"""The roots of a forest, as its file or the user names them."""

from collections.abc import Hashable
from typing import Any

import networkx as nx

from graphfit.errors import InputError
from graphfit.io.looks.remarks import Remarks
from graphfit.io.text.messages import listed, shown
from graphfit.models.encoding import key_from_json


def roots_of(forest: "nx.Graph[Any]", root: Hashable = None) -> list[Hashable]:
    """Those of the forest's file, with ``root`` in place of that of its own tree."""
    roots = [key for key in map(key_from_json, Remarks.of(forest).roots) if key in forest]
    if root is None:
        return roots
    node = _node_called(forest, root)
    own_tree = nx.node_connected_component(forest.to_undirected(as_view=True), node)
    return [node, *(other for other in roots if other not in own_tree)]


def _node_called(forest: "nx.Graph[Any]", name: Hashable) -> Hashable:
    if name in forest:
        return name
    labels = {
        node: str(given["label"]) for node, given in forest.nodes.items() if given.get("label")
    }
    # Newick writes a space as an underscore.
    wanted = str(name).replace("_", " ")
    found: list[Hashable] = [node for node in forest if str(node) == str(name)]
    found = found or [node for node, label in labels.items() if label.replace("_", " ") == wanted]
    if len(found) > 1:
        raise InputError(f"several nodes are called {shown(name)}; root one of {listed(found)}")
    if not found:
        names = list(labels.values()) or list(forest)
        raise InputError(f"the root {shown(name)} is not a node; there are {listed(names)}")
    return found[0]
