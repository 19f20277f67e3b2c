"""The problem of drawing a graph orthogonally with few bends."""

from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import ClassVar, Literal, TypeAlias, get_args

from graphfit.errors import InputError
from graphfit.geometry.predicates import Number
from graphfit.models.diagrams.diagram import Diagram
from graphfit.models.diagrams.looks import LARGEST_SIZE, Flow
from graphfit.models.diagrams.ranks import Ranks
from graphfit.models.diagrams.sizes import Sizes, least_sizes
from graphfit.models.drawing import Drawing, Frame, Label, Node
from graphfit.models.encoding import Json
from graphfit.models.graph import GraphData, degrees
from graphfit.models.problems.arguments import require_choice, whole_number
from graphfit.models.problems.embedding import Embedding
from graphfit.models.problems.problem import Displayed

Model: TypeAlias = Literal["auto", "tamassia", "kandinsky"]
Method: TypeAlias = Literal["auto", "flow", "exact", "linear"]


@dataclass(frozen=True)
class OrthogonalProblem(Displayed):
    """Draw ``graph`` with boxes, and edges made of horizontal and vertical segments.

    Attributes
    ----------
    graph
        Any graph, with loops and repeated edges too.
    model
        ``tamassia`` allows one edge on each side of a box. ``kandinsky`` allows more, if all but
        one bend away from the middle. ``auto`` accepts a drawing in either.
    max_bends
        The most bends on any one edge.
    embedding
        The cyclic orders and outer faces to keep.
    diagram
        The looks, edge labels and groups.
    sizes
        Whether all boxes have one size, or each its own.
    framed
        Whether each group has a frame.
    ranks
        If given, the nodes lie in ranks along the diagram's flow, and edges may leave a box
        anywhere on a side.
    spacing
        The least gap between two boxes in points: across the flow, and along it.
    skips_invisible
        Whether invisible edges are left unrouted, and out of all figures.

    Examples
    --------
    >>> import graphfit, networkx
    >>> problem = graphfit.orthogonal(networkx.cycle_graph(3), max_bends=1).problem
    >>> problem.max_bends, problem.sizes
    (1, 'equal')
    """

    task: ClassVar[str] = "orthogonal"

    graph: GraphData
    model: Model = "auto"
    max_bends: int | None = None
    embedding: Embedding | None = None
    diagram: Diagram = field(default_factory=Diagram)
    sizes: Sizes = "equal"
    framed: bool = False
    ranks: Ranks | None = None
    spacing: tuple[int, int] | None = None
    skips_invisible: bool = False

    def __post_init__(self) -> None:
        require_choice("model", self.model, get_args(Model))
        require_choice("sizes", self.sizes, get_args(Sizes))
        if self.framed and self.embedding is not None:
            raise InputError("groups cannot be framed in a kept embedding; give up one of the two")
        object.__setattr__(self, "max_bends", whole_number("max_bends", self.max_bends, least=0))
        if self.embedding is not None:
            self.embedding.require_planar_for(self.graph)
        gaps = (1, 1) if self.spacing is None else self.spacing
        if len(gaps) != 2 or any(type(g) is not int or not 0 < g <= LARGEST_SIZE for g in gaps):
            raise InputError(f"the spacing must be from 1 to {LARGEST_SIZE:,} points")
        if self.skips_invisible and self.embedding is not None:
            raise InputError("a kept embedding holds the invisible edges too")
        if self.ranks is not None:
            self.ranks.require_fit(self.graph, self.diagram)
            if (self.model, self.max_bends, self.embedding) != ("auto", None, None):
                raise InputError("ranks cannot be combined with a model, a cap or an embedding")
            if self.ranks.frames and not self.framed:
                raise InputError("edges cannot end at frames, since there are none")
        if self.model == "tamassia":
            for node, degree in degrees(self.graph).most_common(1):
                if degree > 4:
                    raise InputError(
                        f"node {node!r} has degree {degree}, but the tamassia model ends at "
                        "degree 4; use the kandinsky model"
                    )

    @property
    def is_sized(self) -> bool:
        """Does the drawing hold more than equal boxes and their edges?"""
        has_labels = self.diagram.has_edge_labels or self.diagram.has_outer_labels
        return self.sizes == "own" or has_labels or any((self.framed, self.ranks, self.spacing))

    @property
    def file_version(self) -> int:
        """The first version of the result file that can hold this problem."""
        if self.ranks or self.spacing or self.skips_invisible:
            return 3
        return max(1 + self.is_sized, self.diagram.file_version)

    @property
    def routed_edges(self) -> list[int]:
        """The places of the edges that get a route."""
        edges = range(len(self.graph.edges))
        return [e for e in edges if not (self.skips_invisible and self.diagram.edge(e).invisible)]

    def routed(self) -> "OrthogonalProblem":
        """The problem of the routed edges alone, numbered anew."""
        if not self.skips_invisible:
            return self
        place = {old: new for new, old in enumerate(self.routed_edges)}
        graph = replace(self.graph, edges=tuple(self.graph.edges[edge] for edge in place))
        looks = {place[edge]: look for edge, look in self.diagram.edges.items() if edge in place}
        ranks = self.ranks and self.ranks.of_edges(place)
        diagram = replace(self.diagram, edges=looks)
        return replace(self, graph=graph, diagram=diagram, ranks=ranks, skips_invisible=False)

    @property
    def gaps(self) -> tuple[int, int] | None:
        """The spacing as the least gap in x, and that in y."""
        is_level = self.diagram.flow in ("left", "right")
        return self.spacing[::-1] if self.spacing and is_level else self.spacing

    @property
    def flow(self) -> Flow | None:
        """The way that edges should point, if they point at all."""
        return self.diagram.flow if self.graph.directed else None

    def least_sizes(self) -> list[tuple[int, int]]:
        """What each node's text and given size call for."""
        return least_sizes(self.graph, self.diagram, self.sizes)

    def to_json(self) -> Json:
        """The problem as a result file holds it."""
        members = {
            "model": self.model,
            "max_bends": self.max_bends,
            "graph": self.graph.to_json(),
            "embedding": self.embedding and self.embedding.to_json(),
            **self.diagram.to_json(),
        } | ({"sizes": self.sizes, "framed": self.framed} if self.is_sized else {})
        members |= {"ranks": self.ranks.to_json()} if self.ranks else {}
        members |= {"spacing": list(self.spacing)} if self.spacing else {}
        return members | ({"skips_invisible": True} if self.skips_invisible else {})

    @classmethod
    def from_json(cls, data: Json) -> "OrthogonalProblem":
        """The inverse of ``to_json``."""
        graph = GraphData.from_json(data["graph"])
        embedding = Embedding.from_json(graph, data["embedding"]) if data["embedding"] else None
        sizes, framed = data.get("sizes", "equal"), bool(data.get("framed"))
        diagram = Diagram.from_json(graph, data)
        return cls(
            *(graph, data["model"], data["max_bends"], embedding, diagram, sizes, framed),
            ranks=Ranks.from_json(data["ranks"]) if "ranks" in data else None,
            spacing=tuple(data["spacing"]) if "spacing" in data else None,
            skips_invisible=bool(data.get("skips_invisible")),
        )


def is_simple(graph: GraphData) -> bool:
    """Has the graph no loop, and no two edges between the same nodes, whichever way they point?"""
    return len({frozenset(edge) for edge in graph.edges if edge[0] != edge[1]}) == len(graph.edges)


def counted_bends(graph: GraphData) -> int:
    """Each edge end beyond the fourth at a node has a bend of its own, in every drawing."""
    return sum(max(0, degree - 4) for degree in degrees(graph).values())


def flow_positions(drawing: Drawing, flow: Flow) -> dict[Hashable, tuple[Number, Number]]:
    """The middle of each box along the flow, and its length that way."""
    sign = 1 if flow in ("right", "up") else -1
    if flow in ("left", "right"):
        return {node.id: (sign * node.x, node.width) for node in drawing.nodes}
    return {node.id: (sign * node.y, node.height) for node in drawing.nodes}


def backward_edges(problem: OrthogonalProblem, drawing: Drawing) -> int:
    """How many edges point against the flow."""
    at = flow_positions(drawing, problem.diagram.flow)
    return problem.graph.directed * sum(at[e.target][0] < at[e.source][0] for e in drawing.edges)


def grid_metrics(drawing: Drawing) -> dict[str, int]:
    """Size and total edge length, counted in the rows and columns that hold a node or a bend.

    An edge that leaves a box beside its middle counts as lying in that box's row or column.
    """
    boxes = {node.id: node for node in drawing.nodes}
    routes = []
    for edge in drawing.edges:
        route = list(edge.points)
        for end, inner, box in ((0, 1, boxes[edge.source]), (-1, -2, boxes[edge.target])):
            (_, y), (bend_x, bend_y) = edge.points[end], route[inner]
            if len(route) > 2:
                is_level = y == edge.points[inner][1]
                route[inner] = (bend_x, box.y) if is_level else (box.x, bend_y)
            route[end] = box.centre
        routes.append(route)
    points = [node.centre for node in drawing.nodes] + [p for route in routes for p in route]
    column, row = (
        {value: rank for rank, value in enumerate(sorted({point[axis] for point in points}))}
        for axis in (0, 1)
    )
    length = sum(
        abs(column[a[0]] - column[b[0]]) + abs(row[a[1]] - row[b[1]])
        for route in routes
        for a, b in pairwise(route)
    )
    area = len(column) * len(row)
    return {"columns": len(column), "rows": len(row), "area": area, "edge_length": length}


def extent_metrics(drawing: Drawing) -> dict[str, Number]:
    """The width and the height in points, labels and frames included."""
    corners = [point for edge in drawing.edges for point in edge.points]
    items: tuple[Node | Label | Frame, ...] = (*drawing.nodes, *drawing.labels, *drawing.groups)
    corners += [(i.x + s * i.width / 2, i.y + s * i.height / 2) for i in items for s in (-1, 1)]
    sides = [max(values) - min(values) for values in zip(*corners, strict=True)] or [0, 0]
    return {
        name: side if side % 1 else int(side)
        for name, side in zip(("width", "height"), sides, strict=True)
    }
