"""Places for edge labels in a visibility drawing, which leave its grid as it is.

Where an edge meets a grid line, the side of the cell that it passes through is its alone. A label
takes the right or upper half of such a side, and pictures open that grid line until it fits.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from graphfit.geometry.predicates import Point
from graphfit.models.diagrams.contents import caption
from graphfit.models.diagrams.diagram import Diagram
from graphfit.models.drawing import Drawing, Label

# A label may be this many cells from the middle of its edge, to share a line that is open.
_LEEWAY = 3


def labelled(drawing: Drawing, diagram: Diagram) -> Drawing:
    """Labels prefer grid lines that others have opened already, so short edges choose first."""
    edges = list(drawing.edges)
    lengths = {
        index: round(sum(map(math.dist, edges[index].points, edges[index].points[1:])))
        for index, look in diagram.edges.items()
        if any(look.texts)
    }
    opened: dict[tuple[int, float], int] = {}
    for index in sorted(lengths, key=lambda index: (lengths[index], index)):
        edge, length, texts = edges[index], lengths[index], diagram.edge(index).texts
        inner = range(bool(texts[1]), length + 1 - bool(texts[2])) or range(length + 1)
        near = range(length // 2 - _LEEWAY, length // 2 + _LEEWAY + 1)
        middles = sorted((s for s in near if s in inner), key=lambda s: abs(2 * s - length))
        label, source_label, target_label = (
            _best(text, [_point_at(edge.points, step) for step in steps], opened) if text else None
            for text, steps in zip(texts, (middles, [0], [length]), strict=True)
        )
        edges[index] = replace(
            edge, label=label, source_label=source_label, target_label=target_label
        )
    return replace(drawing, edges=tuple(edges))


def _best(text: str, places: list[Point], opened: dict[tuple[int, float], int]) -> Label:
    shown, *size = caption(text)

    def line(place: Point) -> tuple[int, float]:
        along = int(place[0] % 1 > 0)
        return along, float(place[along])

    x, y = min(places, key=lambda at: max(0, size[line(at)[0]] - opened.get(line(at), 0)))
    chosen = line((x, y))
    opened[chosen] = max(opened.get(chosen, 0), size[chosen[0]])
    return Label(shown, x + 0.25, y, 0.5, 0) if x % 1 else Label(shown, x, y + 0.25, 0, 0.5)


def _point_at(points: Sequence[Point], distance: float) -> Point:
    """An edge starts on a grid line and bends amid a cell, so every whole step meets a line."""
    for (x0, y0), (x1, y1) in pairwise((float(x), float(y)) for x, y in points):
        if distance < (length := abs(x1 - x0) + abs(y1 - y0)):
            return x0 + distance * ((x1 > x0) - (x1 < x0)), y0 + distance * ((y1 > y0) - (y1 < y0))
        distance -= length
    return points[-1]
