"""Shapes that an editor's user has put behind other nodes, to group them."""

from collections.abc import Container, Hashable, Mapping
from typing import Any

from graphfit.io.looks.remarks import Remark
from graphfit.io.text.values import plain_number

# A backdrop has so many times the area of a node on it. Nodes that merely overlap are more alike.
_LEAST_RATIO = 4


def backdrops(
    nodes: Mapping[Hashable, Mapping[str, Any]],
    remarks: Mapping[Hashable, Remark],
    loose: Container[Hashable],
) -> dict[Hashable, Hashable]:
    """For each node that lies wholly on a much larger ``loose`` one, the smallest of those."""
    placed, bounds = [], []
    for node, said in remarks.items():
        given = [nodes.get(node, {}).get(axis) for axis in "xy"]
        given += [said.drawn.get(side) for side in ("width", "height")]
        if all(numbers := [plain_number(str(value)) for value in given]):
            x, y, width, height = (float(number or 0) for number in numbers)
            placed.append(node)
            bounds.append((x - width / 2, y - height / 2, x + width / 2, y + height / 2))
    behind = [at for at, node in enumerate(placed) if node in loose]
    if not behind:
        return {}
    import shapely

    boxes = [shapely.box(*own) for own in bounds]
    tree, found = shapely.STRtree(boxes), {}
    for outer in sorted(behind, key=lambda at: -boxes[at].area):
        for inner in sorted(tree.query(boxes[outer], "contains_properly").tolist()):
            if _LEAST_RATIO * boxes[inner].area <= boxes[outer].area or placed[inner] in loose:
                found[placed[inner]] = placed[outer]
    return found
