"""A result of any task as it lies on a page: in points, with y pointing up.

``marks`` turns a page of boxes into polygons, lines and text, which every output draws alike.
"""

import math
import re
from collections.abc import Hashable, Iterable, Sequence
from typing import NamedTuple

from graphfit.errors import NothingToWriteError
from graphfit.geometry.areas import Area
from graphfit.geometry.predicates import Point
from graphfit.models.diagrams.contents import content_size
from graphfit.models.diagrams.diagram import Diagram
from graphfit.models.diagrams.looks import EdgeLook, NodeLook
from graphfit.models.diagrams.sizes import suitable_sizes
from graphfit.models.drawing import Drawing, Frame, Label, Node
from graphfit.models.graph import GraphData
from graphfit.models.labels import FONT_POINTS
from graphfit.models.network import unfitted_in
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.problems.orthogonal import OrthogonalProblem
from graphfit.models.problems.problem import Problem
from graphfit.models.problems.trees import TreeProblem
from graphfit.models.problems.visibility import VisibilityProblem
from graphfit.models.result import Result
from graphfit.plot.base.style import UNPRINTABLE, aspect_of, printable
from graphfit.plot.base.text_runs import Align, Rectangle
from graphfit.plot.boxes.captions import alignment, right_side, title_above
from graphfit.plot.boxes.outlines import Spot as Spot
from graphfit.plot.boxes.visibility_spacing import spaced

MARGIN = 6
"""In points. It keeps wide pens and arrowheads at the border from being cut off."""
# A drawing of dots has no size of its own. Its side grows with the root of the number of nodes,
# which leaves each about the room of a name.
_SMALLEST_SIDE = 400
_POINTS_PER_NODE = 90


class PageLabel(NamedTuple):
    """A text with the line breaks that are shown, and the rectangle around its centre.

    The text is narrower than that, and keeps to the side that ``align`` names.
    """

    text: str
    x: float
    y: float
    width: float
    height: float
    align: Align = "center"


class PageNode(NamedTuple):
    """A box, or a dot if its width is 0. ``label`` is not wrapped."""

    id: Hashable
    label: str
    x: float
    y: float
    width: float
    height: float
    look: NodeLook = NodeLook()
    outer_label: PageLabel | None = None

    @property
    def box(self) -> Rectangle:
        """The centre, width and height."""
        return self.x, self.y, self.width, self.height


class PageEdge(NamedTuple):
    """A polyline between two nodes, which are given by their places in the page's list.

    It ends on their bounding boxes, except where it ends ``at_frames``. ``labels`` are in the
    middle, at the source and at the target.
    """

    source: int
    target: int
    points: list[Spot]
    unfitted: bool = False
    look: EdgeLook = EdgeLook()
    labels: tuple[PageLabel | None, ...] = (None, None, None)
    at_frames: tuple[bool, bool] = (False, False)


class PageFrame(NamedTuple):
    """The rectangle around a group."""

    id: Hashable
    x: float
    y: float
    width: float
    height: float
    look: NodeLook = NodeLook()
    label: PageLabel | None = None

    @property
    def box(self) -> Rectangle:
        """The centre, width and height."""
        return self.x, self.y, self.width, self.height


class Page(NamedTuple):
    """Everything lies between the origin and ``size``. An outline is the rings of one region.

    Attributes
    ----------
    frames
        Each after those around it.
    font_size
        The size at which labels fill equal boxes, but no less than boxes are made for.
    wrap
        Whether boxes were sized for wrapped labels.
    background
        The colour of the page, if it has one.
    title
        The label of the whole graph, above a drawing in ranks.
    """

    nodes: list[PageNode]
    edges: list[PageEdge]
    directed: bool
    outlines: list[list[list[Spot]]]
    size: Spot
    frames: Sequence[PageFrame] = ()
    font_size: float = FONT_POINTS
    wrap: bool = False
    background: str | None = None
    title: PageLabel | None = None

    def names(self, unfit: str) -> list[str]:
        """The node keys as text, or numbers if they collide or match the pattern ``unfit``."""
        names = [str(node.id) for node in self.nodes]
        distinct = len(set(names)) == len(names)
        if distinct and not any(UNPRINTABLE.search(n) or re.search(unfit, n) for n in names):
            return names
        return [f"n{index}" for index in range(len(names))]


def page_of(result: Result) -> Page:
    """Orthogonal drawings are in points already. Others are spaced out, or scaled."""
    drawing, problem = result.drawing, result.problem
    if drawing is None:
        raise NothingToWriteError(f"the status is {result.status}, so there is no drawing to write")
    areas, is_geographic = areas_of(problem)
    rings = [[ring for part in area.parts for ring in part] for area in areas]
    diagram = diagram_of(problem)
    sizes = problem.sizes if isinstance(problem, OrthogonalProblem) else "equal"
    if isinstance(problem, VisibilityProblem):
        sizes = suitable_sizes(problem.graph, diagram)
        drawing = spaced(drawing, problem.graph, diagram, sizes)
    labels = drawing.labels
    ranks = problem.ranks if isinstance(problem, OrthogonalProblem) else None
    stops = ranks.frames if ranks else {}
    rectangles: list[Node | Frame | Label] = [*drawing.nodes, *drawing.groups, *labels]
    corners: list[Point] = [
        (item.x + side * item.width / 2, item.y + side * item.height / 2)
        for item in rectangles
        for side in (-1, 1)
    ]
    corners += [point for edge in drawing.edges for point in edge.points]
    if title := title_above(diagram.title, corners) if ranks else None:
        corners += [(title.x + s * title.width / 2, title.y + title.height / 2) for s in (-1, 1)]
    corners += [point for outline in rings for ring in outline for point in ring]
    xs, ys = ([float(point[axis]) for point in corners] or [0.0] for axis in (0, 1))
    left, bottom, width, height = min(xs), min(ys), max(xs) - min(xs), max(ys) - min(ys)

    x_scale = y_scale = 1.0
    if not any(node.width for node in drawing.nodes):
        if is_geographic:
            y_scale = aspect_of((left, bottom, max(xs), max(ys)), geographic=True)
        side = max(_SMALLEST_SIDE, _POINTS_PER_NODE * math.sqrt(len(drawing.nodes)))
        x_scale = side / (max(width, height * y_scale) or 1.0)
        y_scale *= x_scale

    def spots(points: Iterable[Point]) -> list[Spot]:
        return [((float(x) - left) * x_scale, (float(y) - bottom) * y_scale) for x, y in points]

    def box(item: Node | Frame | Label) -> Rectangle:
        x, y = (float(item.x) - left) * x_scale, (float(item.y) - bottom) * y_scale
        return x, y, float(item.width), float(item.height)

    def placed(label: Label | None, points: Sequence[Point] = ()) -> PageLabel | None:
        if label is None:
            return None
        return PageLabel(
            printable(label.text), *box(label), alignment(label, points if ranks else ())
        )

    nodes = [
        PageNode(
            n.id,
            printable(problem.graph.label(n.id)),
            *box(n),
            diagram.node(n.id),
            placed(n.label, right_side(n)),
        )
        for n in drawing.nodes
    ]
    number = {node.id: index for index, node in enumerate(nodes)}
    unfitted = set(unfitted_in(result.details, problem.graph))
    edges = [
        PageEdge(
            number[e.source],
            number[e.target],
            spots(e.points),
            bool(unfitted) and frozenset((e.source, e.target)) in unfitted,
            diagram.edge(index),
            tuple(placed(label, e.points) for label in e.labels),
            (2 * index in stops, 2 * index + 1 in stops),
        )
        for index, e in enumerate(drawing.edges)
    ]
    looks = {group.id: group.look for group in diagram.groups}
    frames = [
        PageFrame(frame.id, *box(frame), looks.get(frame.id, NodeLook()), placed(frame.label))
        for frame in sorted(drawing.groups, key=lambda frame: -frame.width * frame.height)
    ]
    outlines = [[spots(ring) for ring in outline] for outline in rings]
    wrap = sizes == "own"
    font_size = FONT_POINTS if wrap or labels else _filling_size(drawing, problem.graph, diagram)
    size = width * x_scale, height * y_scale
    directed = problem.graph.directed
    return Page(
        nodes,
        edges,
        directed,
        outlines,
        size,
        frames,
        font_size,
        wrap,
        diagram.background,
        placed(title),
    )


def diagram_of(problem: Problem) -> Diagram:
    """The looks and groups. Maps and trees have a plain diagram."""
    if isinstance(problem, OrthogonalProblem | VisibilityProblem):
        return problem.diagram
    return Diagram()


def areas_of(problem: Problem) -> tuple[Sequence[Area], bool]:
    """The regions or the polygon under a drawing, and whether they are geographic."""
    if isinstance(problem, FitProblem):
        return problem.map.areas, problem.map.geographic
    if isinstance(problem, TreeProblem):
        return [problem.area], problem.geographic
    return [], False


def decimal(value: float) -> str:
    """A length in points, without exponent or trailing zeros."""
    return f"{round(value, 3) + 0.0:.3f}".rstrip("0").rstrip(".")


def _filling_size(drawing: Drawing, graph: GraphData, diagram: Diagram) -> float:
    """The largest font at which each label fits its box, with a tenth of the height to spare."""
    room = math.inf if drawing.nodes else 1.0
    for node in drawing.nodes:
        width, height = content_size(graph.label(node.id), diagram.node(node.id), wrap=False)
        room = min(room, float(node.width) / width, 0.9 * float(node.height) / height)
        if room <= 1:
            break
    return round(FONT_POINTS * max(1.0, room), 1)
