"""The title of a drawing in ranks, and to which side of its rectangle a label's text keeps."""

from collections.abc import Sequence
from itertools import pairwise

from graphfit.geometry.predicates import Point
from graphfit.models.drawing import Label, Node
from graphfit.models.labels import label_box
from graphfit.plot.base.text_runs import Align

# In points: a text is at most this far from what it belongs to.
_NEAR = 6


def title_above(text: str, corners: Sequence[Point]) -> Label | None:
    """The label of the whole graph, centred above these points."""
    if not text or not corners:
        return None
    (width, height), (xs, ys) = label_box(text), zip(*corners, strict=True)
    return Label(text, (min(xs) + max(xs)) / 2, max(ys) + _NEAR + height / 2, width, height)


def right_side(node: Node) -> list[Point]:
    """The right side of a box."""
    return [(node.x + node.width / 2, node.y + way * node.height / 2) for way in (-1, 1)]


def alignment(label: Label, points: Sequence[Point]) -> Align:
    """Towards the vertical line that a label stands beside, so that it is plain whose it is."""
    for (x, y), (next_x, next_y) in pairwise(points):
        is_level = x == next_x and float(y - label.y) * float(next_y - label.y) <= 0
        if is_level and abs(float(label.x - x)) <= label.width / 2 + _NEAR:
            return "left" if x < label.x else "right"
    return "center"
