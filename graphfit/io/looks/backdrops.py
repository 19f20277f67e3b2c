"""Shapes that an editor's user has put behind other nodes, to group them."""

from collections.abc import Hashable, Mapping

import shapely

Bounds = tuple[float, float, float, float]


def backdrops(places: Mapping[Hashable, Bounds], loose: set[Hashable]) -> dict[Hashable, Hashable]:
    """For each node that lies wholly on a larger ``loose`` one, the smallest of those."""
    nodes, boxes = list(places), [shapely.box(*bounds) for bounds in places.values()]
    behind = sorted(
        (at for at, node in enumerate(nodes) if node in loose), key=lambda at: -boxes[at].area
    )
    tree, found = shapely.STRtree(boxes), {}
    for outer in behind:
        for inner in sorted(tree.query(boxes[outer], "contains_properly").tolist()):
            found[nodes[inner]] = nodes[outer]
    return found
