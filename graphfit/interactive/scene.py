"""What the script is given. ``script/types.js`` says what each member means."""

import json
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Protocol, TypeAlias

import numpy as np
import shapely

from graphfit.geometry.areas import Area
from graphfit.geometry.predicates import Point
from graphfit.models.drawing import Drawing
from graphfit.models.encoding import Json
from graphfit.models.graph import GraphData
from graphfit.models.result import Result
from graphfit.models.tables import cell_text
from graphfit.plot.base.style import Bounds

Facts: TypeAlias = list[tuple[str, str]]
Line: TypeAlias = list[float]

# A card has room for a paragraph, but not for an outline that was stored as text.
_LONGEST_FACT = 300
# A median needs only a sample.
_SAMPLED_NODES = 2000


class WebPen(NamedTuple):
    """How a mark is painted."""

    stroke: str | None = None
    fill: str | None = None
    width: float = 1.0
    dashes: tuple[float, ...] = ()
    depth: int = 0


@dataclass
class WebGround:
    """The regions, which stay while the solver's answers change."""

    view: Bounds
    aspect: float = 1.0
    names: list[str] = field(default_factory=list)
    rings: list[list[Line]] = field(default_factory=list)
    facts: dict[int, Facts] = field(default_factory=dict)
    spots: list[tuple[float, float, float]] = field(default_factory=list)


@dataclass
class Nodes:
    """The nodes, in the order of the graph."""

    names: list[str] = field(default_factory=list)
    keys: dict[int, str] = field(default_factory=dict)
    places: Line = field(default_factory=list)
    boxes: Line = field(default_factory=list)
    pens: list[int] = field(default_factory=list)
    facts: dict[int, Facts] = field(default_factory=dict)
    named: list[int] = field(default_factory=list)
    hubs: int = 0
    spacing: float = 1.0
    named_from: float = 0


@dataclass
class Edges:
    """The edges, in the order of the drawing."""

    ends: list[int] = field(default_factory=list)
    paths: dict[int, Line] = field(default_factory=dict)
    pens: list[int] = field(default_factory=list)
    facts: dict[int, Facts] = field(default_factory=dict)
    arrows: dict[int, int] = field(default_factory=dict)
    directed: bool = False


@dataclass
class WebScene:
    """A verdict, and all that is painted for it."""

    status: str
    message: str
    notes: list[str] = field(default_factory=list)
    figures: Facts = field(default_factory=list)
    legend: list[tuple[str, int]] = field(default_factory=list)
    pens: dict[WebPen, int] = field(default_factory=dict)
    region_pens: list[int] = field(default_factory=list)
    nodes: Nodes = field(default_factory=Nodes)
    edges: Edges = field(default_factory=Edges)
    shapes: list[Json] = field(default_factory=list)
    texts: list[Json] = field(default_factory=list)
    fitting: Json | None = None
    focus: Bounds | None = None
    steps: list[Json] = field(default_factory=list)
    step_shapes: list[Json] = field(default_factory=list)
    step_legend: list[tuple[str, int]] = field(default_factory=list)
    remark: str = ""

    @classmethod
    def of(cls, result: Result) -> "WebScene":
        """The words of a result, with nothing painted yet."""
        figures = {"solver": result.solver, "objective": result.objective, "bound": result.bound}
        shown = [
            (name.replace("_", " "), cell_text(value))
            for name, value in (figures | result.metrics).items()
            if value not in (None, "")
        ]
        return cls(result.status, result.message, list(result.notes), shown)

    def pen(self, pen: WebPen) -> int:
        """The number by which marks name a pen."""
        return self.pens.setdefault(pen, len(self.pens))

    def shape(self, rings: list[Line], pen: WebPen) -> Json:
        """A mark for ``shapes``, or for a step."""
        return {"rings": rings, "pen": self.pen(pen)}

    def put_graph(self, graph: GraphData, drawing: Drawing) -> None:
        """Take the names, places and paths of a drawing whose nodes are dots."""
        pos, number = drawing.pos, {node: index for index, node in enumerate(graph.nodes)}
        self.name_nodes((node, graph.label(node)) for node in graph.nodes)
        self.nodes.places = flat(pos[node] for node in graph.nodes)
        self.edges.ends = [number[end] for e in drawing.edges for end in (e.source, e.target)]
        self.edges.paths = {i: flat(e.points) for i, e in enumerate(drawing.edges) if e.points[2:]}
        self.edges.directed = graph.directed

    def name_nodes(self, labels: Iterable[tuple[Hashable, str]]) -> None:
        """Take each node's label, and its key where that differs."""
        for index, (node, label) in enumerate(labels):
            self.nodes.names.append(label)
            if str(node) != label:
                self.nodes.keys[index] = str(node)

    def to_json(self) -> Json:
        """The scene in JSON types."""
        members = {"nodes": vars(self.nodes), "edges": vars(self.edges)}
        return vars(self) | members | {"pens": [pen._asdict() for pen in self.pens]}


def as_text(data: Json) -> str:
    """JSON in ASCII, with nothing in it that could end a script element."""
    return json.dumps(data, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c")


def flat(points: Iterable[Point]) -> Line:
    """x and y of each point in turn."""
    return [float(value) for point in points for value in point]


def closed(points: Sequence[Point]) -> Line:
    """A ring that ends where it began."""
    return flat([*points, *points[:1]])


def rings_of(area: Area) -> list[Line]:
    """The rings of all parts, holes among them."""
    return [ring.ravel().tolist() for part in area.rings for ring in part]


def facts_of(attributes: Mapping[Any, Any]) -> Facts:
    """Attributes as text. Numbers keep all their digits, and a very long text is cut."""
    texts = ((str(name), str(value)) for name, value in attributes.items() if value is not None)
    return [
        (name, text if len(text) <= _LONGEST_FACT else f"{text[:_LONGEST_FACT]}…")
        for name, text in texts
    ]


def spacing_of(places: Line, view: Bounds) -> float:
    """The median distance from a point to its nearest neighbour."""
    extent = max(view[2] - view[0], view[3] - view[1]) or 1.0
    points = shapely.points(np.unique(np.reshape(places, (-1, 2)), axis=0))
    if len(points) < 2:
        return extent / 4
    sample = points[:: max(1, len(points) // _SAMPLED_NODES)]
    _, gaps = shapely.STRtree(points).query_nearest(
        sample, exclusive=True, all_matches=False, return_distance=True
    )
    return float(np.median(gaps)) or extent / 4


class PageBuilder(Protocol):
    """A module that fills the page for one task.

    Both functions take a result and the options of a picture. ``scene_of`` takes the result's
    ``Explanation`` between the two.
    """

    @property
    def ground_of(self) -> Callable[..., WebGround]: ...

    @property
    def scene_of(self) -> Callable[..., WebScene]: ...
