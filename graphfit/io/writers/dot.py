"""Drawings as DOT with every position fixed, for ``neato -n2``."""

import math
import re
from itertools import pairwise

from graphfit.models.result import Result
from graphfit.plot.page import PageNode, Spot, decimal, page_of
from graphfit.plot.style import INK, TINTS

_ARROW_POINTS = 7
_DOT_INCHES = 0.06
_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n"})
# Graphviz decodes entities, and leaves any other ampersand alone.
_ENTITY = re.compile(r"&(?=#?\w*;)")


def result_dot(result: Result) -> str:
    """Nodes with ``pos`` in points, and edges with their whole route."""
    page = page_of(result)
    names = [f'"{name}"' for name in page.names(unfit=r'[\\"\n]|^%')]
    kind, link = ("digraph", "->") if page.directed else ("graph", "--")
    lines = [
        "// Render with: neato -n2 -Tsvg",
        f"{kind} {{",
        f'  node [fixedsize=true, fontname="Helvetica", fontsize={page.font_size}, '
        f'style=filled, color="{INK}"];',
        f'  edge [color="{INK}", arrowsize={_ARROW_POINTS / 10}];',
    ]
    lines += [f"  {name} [{_look(node)}];" for name, node in zip(names, page.nodes, strict=True)]
    for edge in page.edges:
        spline = _spline(edge.points, arrow=page.directed)
        look = f'pos="{spline}"' + ", style=dashed" * edge.unfitted
        lines.append(f"  {names[edge.source]} {link} {names[edge.target]} [{look}];")
    return "\n".join([*lines, "}", ""])


def _spot(spot: Spot) -> str:
    return f"{decimal(spot[0])},{decimal(spot[1])}"


def _look(node: PageNode) -> str:
    label = _ENTITY.sub("&amp;", node.label).translate(_ESCAPES)
    pos, text = f'pos="{_spot((node.x, node.y))}"', f'"{label}"'
    if not node.width:
        return f"{pos}, shape=point, width={_DOT_INCHES}, xlabel={text}"
    size = f"width={node.width / 72:.6f}, height={node.height / 72:.6f}"
    return f'{pos}, shape=box, {size}, fillcolor="{TINTS[0]}", label={text}'


def _spline(points: list[Spot], *, arrow: bool) -> str:
    """Each segment is a cubic with its control points at its ends. An arrow is a gap at the end."""
    tip = []
    if arrow:
        (x0, y0), (x1, y1) = points[-2:]
        share = _ARROW_POINTS / max(math.dist(*points[-2:]), 2 * _ARROW_POINTS)
        tip = [f"e,{_spot(points[-1])}"]
        points = [*points[:-1], (x1 + share * (x0 - x1), y1 + share * (y0 - y1))]
    controls = [points[0], *(spot for a, b in pairwise(points) for spot in (a, b, b))]
    return " ".join([*tip, *map(_spot, controls)])
