"""The problem of drawing a planar graph with boxes that see each other."""

import math
from array import array
from dataclasses import dataclass, field
from typing import Any, ClassVar, Literal, TypeAlias, get_args

from graphfit.errors import InputError
from graphfit.models.diagrams.diagram import Diagram
from graphfit.models.drawing import Drawing
from graphfit.models.encoding import Json
from graphfit.models.graph import GraphData
from graphfit.models.problems.arguments import require_choice, whole_number
from graphfit.models.problems.embedding import Embedding
from graphfit.models.problems.problem import Displayed

Method: TypeAlias = Literal["auto", "flow", "uniform", "local", "one", "canonical", "exact"]
Objective: TypeAlias = Literal["area", "width+height"]
Direction: TypeAlias = Literal["area", "balance", "box-size", "horizontal", "vertical"]


@dataclass(frozen=True)
class VisibilityProblem(Displayed):
    """Draw ``graph`` with boxes, each edge one horizontal or vertical segment, nothing crossing.

    Attributes
    ----------
    graph, diagram
        What is to be drawn, and its looks.
    method
        What was asked for, which also says what the drawing must satisfy.
    objective
        The measure of size that a result's objective and bound refer to.
    direction
        For ``uniform``, the direction in which boxes are stretched, or how it is chosen.
    max_width
        For ``uniform``, the greatest width of a box. Edges may then bend once at each end.
    embedding
        The cyclic orders and outer faces to keep.

    Examples
    --------
    >>> import graphfit, networkx
    >>> problem = graphfit.visibility(networkx.cycle_graph(4)).problem
    >>> problem.method, problem.counting_bound
    ('auto', 4)
    """

    task: ClassVar[str] = "visibility"

    graph: GraphData
    method: Method = "flow"
    objective: Objective = "area"
    direction: Direction = "area"
    max_width: int | None = None
    embedding: Embedding | None = None
    diagram: Diagram = field(default_factory=Diagram)

    def __post_init__(self) -> None:
        require_choice("method", self.method, get_args(Method))
        require_choice("objective", self.objective, get_args(Objective))
        require_choice("direction", self.direction, get_args(Direction))
        object.__setattr__(self, "max_width", whole_number("max_width", self.max_width, least=1))
        if self.method != "uniform" and (self.max_width or self.direction != "area"):
            option = "a maximum width" if self.max_width else "a direction"
            raise InputError(f"{option} is for the method uniform, not for {self.method}")
        if self.max_width and self.direction == "vertical":
            raise InputError("a maximum width limits boxes that are stretched horizontally")
        if self.embedding is not None:
            self.embedding.require_planar_for(self.graph)

    def value(self, width: int, height: int) -> int:
        """The objective of a drawing of this size."""
        return width * height if self.objective == "area" else width + height

    @property
    def counting_bound(self) -> int:
        """The least objective of a grid with a cell for every node."""
        nodes = len(self.graph.nodes)
        return nodes if self.objective == "area" or not nodes else math.isqrt(4 * nodes - 1) + 1

    @property
    def file_version(self) -> int:
        """The first version of the result file that can hold this problem."""
        return 3 if self.method == "auto" else self.diagram.file_version

    def to_json(self) -> Json:
        """The problem as a result file holds it."""
        options = {name: getattr(self, name) for name in _OPTIONS}
        embedding = self.embedding and self.embedding.to_json()
        members = {"graph": self.graph.to_json(), "embedding": embedding}
        return options | members | self.diagram.to_json()

    @classmethod
    def from_json(cls, data: Json) -> "VisibilityProblem":
        """The inverse of ``to_json``."""
        graph = GraphData.from_json(data["graph"])
        embedding = Embedding.from_json(graph, data["embedding"]) if data["embedding"] else None
        options = {name: data[name] for name in _OPTIONS}
        return cls(graph, embedding=embedding, diagram=Diagram.from_json(graph, data), **options)


_OPTIONS = ("method", "objective", "direction", "max_width")


def visibility_metrics(drawing: Drawing) -> dict[str, Any]:
    """The figures of a well-formed drawing. An edge with bends counts as vertical."""
    number = {node.id: index for index, node in enumerate(drawing.nodes)}
    # Flat arrays stay in the cache, where the edges of a large graph would jump between objects.
    centres = array("d", [float(value) for node in drawing.nodes for value in (node.x, node.y)])
    used_sides = bytearray(4 * len(drawing.nodes))
    xs = [n.x + side * n.width / 2 for n in drawing.nodes for side in (-1, 1)]
    ys = [n.y + side * n.height / 2 for n in drawing.nodes for side in (-1, 1)]
    horizontal, bends, length = 0, 0, 0.0
    for edge in drawing.edges:
        for node, (x, y) in ((edge.source, edge.points[0]), (edge.target, edge.points[-1])):
            is_level = not x % 1
            axis = 2 * number[node] + (not is_level)
            used_sides[2 * axis + ((x if is_level else y) > centres[axis])] = 1
        horizontal += is_level and len(edge.points) == 2
        bends += len(edge.points) - 2
        length += sum(map(math.dist, edge.points, edge.points[1:]))
        for x, y in edge.points[1:-1]:
            xs += math.floor(x), math.ceil(x)
            ys += math.floor(y), math.ceil(y)
    width, height = (int(max(v, default=0) - min(v, default=0)) for v in (xs, ys))
    vertical = len(drawing.edges) - horizontal
    fewer, more = sorted((horizontal, vertical))
    return {
        "width": width,
        "height": height,
        "area": width * height,
        "horizontal_edges": horizontal,
        "vertical_edges": vertical,
        "balance": fewer / more if more else 1.0,
        "zero_angles": 2 * len(drawing.edges) - sum(used_sides),
        "edge_length": length if length % 1 else int(length),
        "widest_box": max((node.width for node in drawing.nodes), default=0),
        "tallest_box": max((node.height for node in drawing.nodes), default=0),
        "bends": bends,
    }
