"""The records of a scene. Lengths are in the map's units, and widths in points."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import IntEnum
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import shapely
from numpy.typing import NDArray

from graphfit.geometry.areas import Shape
from graphfit.geometry.contacts import Floats, Indices
from graphfit.models.drawing import Drawing
from graphfit.models.graph import GraphData
from graphfit.plot.base import style
from graphfit.plot.base.text_runs import TextRun
from graphfit.plot.maps.scales import Scale
from graphfit.plot.maps.strands import side_by_side

Flags: TypeAlias = NDArray[np.bool_]

UNUSED = "#9aa3ad"
"""The colour of the many nodes of a network that have no edge."""
AT_TARGET, AT_SOURCE = 1, 2
"""The bits of ``GraphMarks.heads``."""


class Layer(IntEnum):
    """The kinds of line, in the order of painting."""

    BACKGROUND = -1
    UNFITTED = 0
    PLAIN = 1
    AT_FAULT = 2


class RegionStyle(NamedTuple):
    """How a region is painted. Colours are ``#rrggbb``, and a fill may end with its opacity."""

    fill: str
    border: str = style.BORDER
    width: float | None = None
    """None for the usual border, which is thinner on a map of many regions."""
    layer: int = 0
    """A higher layer's borders cover those of a lower one. Below 0 is mere background."""


class Overlay(NamedTuple):
    """Outlines of polygons, or lines, or dots that are ``width`` across; all of one kind."""

    name: str
    shapes: Sequence[Shape]
    colour: str
    width: float
    dashes: tuple[float, ...] = ()
    hatched: bool = False
    above_graph: bool = False

    @property
    def dimension(self) -> int:
        """0 for dots, 1 for lines and 2 for polygons."""
        return int(shapely.get_dimensions(self.shapes[0]))


class Key(NamedTuple):
    """An entry of a legend: a line or a dot of this width, and what it stands for."""

    text: str
    colour: str
    width: float
    is_dot: bool = False
    dashed: bool = False


class TreeShape(NamedTuple):
    """What the widths of a tree's marks follow."""

    subtree_sizes: Indices
    lower_ends: Indices
    """For each line, the end that is further from the root."""
    roots: list[int]
    """Those that the input gave."""


@dataclass(frozen=True, eq=False)
class GraphMarks:
    """Dots in the order of the graph's nodes, and lines in that of the drawing's edges.

    Attributes
    ----------
    ends
        The numbers of each line's source and target.
    line_colours, dot_colours
        Rows of red, green, blue and opacity, from 0 to 1.
    layers, dashed, heads
        For each line: its ``Layer``, whether it is dashed, and which ends have an arrowhead.
        The lines of one layer are all dashed or all solid.
    faint
        For each dot, whether it is mere background.
    unused
        How many of the faint dots are so because they have no edge.
    scales
        The attributes that are shown, by the field of ``Styles`` that names them.
    keys
        What the legend says of the kinds of line.
    followed
        If some edges of the drawing have several strands: for each line, the number of its edge.
    """

    points: Floats
    ends: Indices
    lines: list[Floats]
    line_colours: Floats
    dot_colours: Floats
    layers: Indices
    dashed: Flags
    heads: Indices
    faint: Flags
    unused: int = 0
    scales: Mapping[str, Scale] = field(default_factory=dict)
    keys: Sequence[Key] = ()
    tree: TreeShape | None = None
    followed: Indices | None = None

    def painting_order(self, widths: Floats) -> Indices:
        """The numbers of the lines, layer by layer, and in each the widest last."""
        return np.lexsort((widths, self.layers))

    def spread(self, widths: Floats, scale: Floats) -> "GraphMarks":
        """The same marks, with the strands of each edge side by side at this scale."""
        if self.followed is None:
            return self
        lines = side_by_side(
            self.lines, self.followed, widths, scale, has_heads=self.heads.any().item()
        )
        return replace(self, lines=lines)

    def inside(self, view: style.Bounds) -> Any:
        """For each dot, whether the view shows it."""
        return ((self.points >= view[:2]) & (self.points <= view[2:])).all(axis=1)

    def extents(self) -> Floats:
        """The box of each dot and of each line, as left, bottom, right and top."""
        corners = np.concatenate([self.points, *self.lines])
        counts = np.array([1] * len(self.points) + [len(line) for line in self.lines], dtype=int)
        starts = np.cumsum(counts) - counts
        return np.hstack([side.reduceat(corners, starts) for side in (np.minimum, np.maximum)])

    def moved(self, move: Callable[[Floats], Floats]) -> "GraphMarks":
        """The same marks, with every point where ``move`` puts it."""
        ends = np.cumsum([len(line) for line in self.lines])
        lines = np.split(move(np.concatenate(self.lines)), ends[:-1]) if self.lines else []
        return replace(self, points=move(self.points), lines=lines)


NO_GRAPH = GraphMarks(
    points=np.empty((0, 2)),
    ends=np.empty((0, 2), dtype=np.intp),
    lines=[],
    line_colours=np.empty((0, 4)),
    dot_colours=np.empty((0, 4)),
    layers=np.empty(0, dtype=np.intp),
    dashed=np.empty(0, dtype=bool),
    heads=np.empty(0, dtype=np.intp),
    faint=np.empty(0, dtype=bool),
)


@dataclass(frozen=True, eq=False)
class MapScene:
    """Regions, and all that lies on them but their names and those of the nodes.

    Attributes
    ----------
    shapes, regions
        Each region's outline, and how it is painted.
    overlays
        Fences, doors, cuts, the skeleton and the points of a grid.
    texts
        Literals and clauses on their gadgets. Their size is in the map's units.
    region_keys
        What the styles of regions mean, where they mean anything.
    gadget_width
        On a reduction's map, the width of a wheel's hub, which all widths follow.
    """

    shapes: Sequence[Shape]
    regions: Sequence[RegionStyle]
    graph: GraphMarks | None = None
    overlays: Sequence[Overlay] = ()
    texts: Sequence[TextRun] = ()
    region_keys: Sequence[tuple[str, RegionStyle]] = ()
    gadget_width: float | None = None

    def moved(self, move: Callable[[Floats], Floats]) -> "MapScene":
        """The scene with its far islands, and what lies on them, where insets show them."""
        overlays = [
            overlay._replace(shapes=list(shapely.transform(overlay.shapes, move)))
            for overlay in self.overlays
        ]
        shapes, graph = list(shapely.transform(self.shapes, move)), self.graph
        return replace(self, shapes=shapes, overlays=overlays, graph=graph and graph.moved(move))


def graph_geometry(graph: GraphData, drawing: Drawing) -> tuple[Floats, Indices, list[Floats]]:
    """The ``points``, ``ends`` and ``lines`` of a drawing."""
    pos, number = drawing.pos, {node: index for index, node in enumerate(graph.nodes)}
    points = np.array([pos[node] for node in graph.nodes], dtype=float).reshape(-1, 2)
    numbers = [number[end] for edge in drawing.edges for end in (edge.source, edge.target)]
    ends = np.array(numbers, dtype=np.intp).reshape(-1, 2)
    lines = [
        np.array(edge.points, dtype=float) if edge.points[2:] else segment
        for edge, segment in zip(drawing.edges, points[ends], strict=True)
    ]
    return points, ends, lines


def colour_codes(colours: Floats) -> list[str]:
    """Rows of RGBA as ``#rrggbb``, with two more digits for those that are not opaque.

    >>> colour_codes(np.array([[1, 0, 0, 1], [0, 0, 1, 0.2]]))
    ['#ff0000', '#0000ff33']
    """
    numbers = np.rint(255 * colours).astype(np.int64) @ 256 ** np.arange(3, -1, -1)
    return [f"#{number:08x}".removesuffix("ff") for number in numbers.tolist()]
