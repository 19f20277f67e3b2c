"""How large boxes must be, and whether they had better be equal."""

import math
from typing import Literal, TypeAlias

from graphfit.models.diagrams.contents import content_size
from graphfit.models.diagrams.diagram import Diagram
from graphfit.models.graph import GraphData

Sizes: TypeAlias = Literal["equal", "own"]

# In points. It holds one line of text with its padding, and makes a blank box a square.
SMALLEST_BOX = 22
# Labels are alike if the largest box takes at most this much more room than the mean one.
_MOST_WASTE = 1.2
# The room between two boxes, which counts towards the room that each takes.
_GAP = 20


def least_sizes(graph: GraphData, diagram: Diagram, sizes: Sizes) -> list[tuple[int, int]]:
    """For each node, in even numbers of points. Equal boxes neither wrap nor take given sizes."""
    found = []
    for node in graph.nodes:
        look = diagram.node(node)
        needed = content_size(graph.label(node), look, wrap=sizes == "own")
        usual = 2 if look.outline == "point" else SMALLEST_BOX
        least = usual, usual
        if sizes == "own":
            least = _even(look.width, usual), _even(look.height, usual)
        found.append((max(needed[0], least[0]), max(needed[1], least[1])))
    return found


def suitable_sizes(graph: GraphData, diagram: Diagram) -> Sizes:
    """``equal`` where no size is given, no label is long, and the labels are alike."""
    looks = diagram.nodes.values()
    if any(look.width or look.height or look.rows or look.is_round for look in looks):
        return "own"
    sizes = least_sizes(graph, diagram, "equal")
    if not sizes:
        return "equal"
    longest = graph.nodes[sizes.index(max(sizes))]
    text, look = graph.label(longest), diagram.node(longest)
    if content_size(text, look, wrap=True) != content_size(text, look, wrap=False):
        return "own"
    largest = math.prod(max(side) + _GAP for side in zip(*sizes, strict=True))
    mean = sum((width + _GAP) * (height + _GAP) for width, height in sizes) / len(sizes)
    return "equal" if largest <= _MOST_WASTE * mean else "own"


def _even(given: float | None, usual: int) -> int:
    return usual if given is None else 2 * math.ceil(given / 2 - 1e-6)
