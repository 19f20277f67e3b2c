"""Shapes that an editor's user has put behind other nodes, to group them."""

from collections.abc import Container, Hashable, Mapping

import shapely

from graphfit.geometry.predicates import Point


def backdrops(
    places: Mapping[Hashable, tuple[Point, Point]], loose: Container[Hashable]
) -> dict[Hashable, Hashable]:
    """For each node that lies wholly on a larger ``loose`` one, the smallest of those.

    ``places`` has the centre and the size of each node.
    """
    nodes = list(places)
    boxes = [
        shapely.box(x - width / 2, y - height / 2, x + width / 2, y + height / 2)
        for (x, y), (width, height) in places.values()
    ]
    behind = [at for at, node in enumerate(nodes) if node in loose]
    tree, found = shapely.STRtree(boxes), {}
    for outer in sorted(behind, key=lambda at: -boxes[at].area):
        for inner in sorted(tree.query(boxes[outer], "contains_properly").tolist()):
            found[nodes[inner]] = nodes[outer]
    return found
