"""The one drawing type that every task returns."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from graphfit.geometry.predicates import Number, Point
from graphfit.models.encoding import (
    Json,
    key_from_json,
    key_to_json,
    number_from_json,
    number_to_json,
    point_from_json,
    point_to_json,
)


@dataclass(frozen=True, slots=True)
class Node:
    """A point or a box in a drawing.

    Attributes
    ----------
    id
        The node's key in the graph.
    x, y
        Its centre, with y pointing up.
    width, height
        0 for a point.
    label
        The text outside its box, if any.

    Examples
    --------
    >>> from graphfit import fit_map, wheel_map
    >>> drawing = fit_map(wheel_map(4), pins={"hub": (2.5, 2.5)}).drawing
    >>> next(node.centre for node in drawing.nodes if node.id == "hub")
    (2.5, 2.5)
    """

    id: Hashable
    x: Number
    y: Number
    width: Number = 0
    height: Number = 0
    label: "Label | None" = None

    @property
    def centre(self) -> Point:
        """``x`` and ``y`` as a point."""
        return self.x, self.y


@dataclass(frozen=True, slots=True)
class Label:
    """A text, and the rectangle that is kept free for it.

    Attributes
    ----------
    text
        With a line break wherever it is wrapped.
    x, y, width, height
        The rectangle's centre and size, in points.

    Examples
    --------
    >>> import graphfit, networkx
    >>> graph = networkx.Graph([("draft", "sent", {"label": "send"})])
    >>> graphfit.orthogonal(graph).drawing.edges[0].label.text
    'send'
    """

    text: str
    x: Number
    y: Number
    width: Number
    height: Number


@dataclass(frozen=True, slots=True)
class Frame:
    """The rectangle around a group of nodes.

    Attributes
    ----------
    id
        The group's key.
    x, y, width, height
        The rectangle's centre and size, in points.
    label
        The group's title, if it has one.

    Examples
    --------
    >>> import graphfit, networkx
    >>> graph = networkx.path_graph(3)
    >>> networkx.set_node_attributes(graph, {0: "core", 1: "core"}, "region")
    >>> [frame.id for frame in graphfit.orthogonal(graph).drawing.groups]
    ['core']
    """

    id: Hashable
    x: Number
    y: Number
    width: Number
    height: Number
    label: Label | None = None


@dataclass(frozen=True, slots=True)
class Edge:
    """An edge of a drawing, as a polyline.

    Attributes
    ----------
    source, target
        The keys of its ends.
    points
        From source to target, ends included. Between boxes it ends on their borders.
    label, source_label, target_label
        The texts beside its middle and its ends, if any.

    Examples
    --------
    >>> from graphfit import fit_map, two_wheel_map
    >>> edges = fit_map(two_wheel_map(), bends=True).drawing.edges
    >>> sum(len(edge.points) - 2 for edge in edges)
    1
    """

    source: Hashable
    target: Hashable
    points: tuple[Point, ...]
    label: Label | None = None
    source_label: Label | None = None
    target_label: Label | None = None

    @property
    def labels(self) -> tuple[Label | None, Label | None, Label | None]:
        """The labels in the middle, at the source and at the target."""
        return self.label, self.source_label, self.target_label


@dataclass(frozen=True)
class Drawing:
    """Nodes and edges with exact coordinates: integers, doubles or fractions.

    Attributes
    ----------
    nodes, edges
        A ``Node`` and an ``Edge`` for each of the graph's.
    groups
        A ``Frame`` for each group of a diagram that is framed.

    Examples
    --------
    >>> drawing = Drawing.straight({"a": (0, 0), "b": (3, 1)}, [("a", "b")])
    >>> drawing.pos["b"], drawing.edges[0].points
    ((3.0, 1.0), ((0, 0), (3, 1)))
    """

    nodes: tuple[Node, ...]
    edges: tuple[Edge, ...]
    groups: tuple[Frame, ...] = ()

    def __repr__(self) -> str:
        return f"<Drawing of {len(self.nodes)} nodes and {len(self.edges)} edges>"

    @classmethod
    def straight(
        cls, positions: Mapping[Hashable, Point], edges: Iterable[tuple[Hashable, Hashable]]
    ) -> "Drawing":
        """Point nodes joined by straight edges."""
        return cls(
            tuple(Node(node, x, y) for node, (x, y) in positions.items()),
            tuple(Edge(u, v, (positions[u], positions[v])) for u, v in edges),
        )

    @property
    def pos(self) -> dict[Hashable, tuple[float, float]]:
        """Node centres in floats, as ``networkx.draw`` takes them."""
        return {node.id: (float(node.x), float(node.y)) for node in self.nodes}

    @property
    def labels(self) -> list[Label]:
        """All texts of edges, of frames and outside boxes."""
        found = [label for edge in self.edges for label in edge.labels]
        found += [frame.label for frame in self.groups] + [node.label for node in self.nodes]
        return [label for label in found if label]

    def to_json(self) -> Json:
        """The ``drawing`` member of a result file."""
        nodes = [
            {"id": key_to_json(node.id)} | _rectangle_to_json(node) | _labels_to_json([node.label])
            for node in self.nodes
        ]
        edges = [
            {
                "source": key_to_json(edge.source),
                "target": key_to_json(edge.target),
                "points": [point_to_json(point) for point in edge.points],
            }
            | _labels_to_json(edge.labels)
            for edge in self.edges
        ]
        groups = [
            {"id": key_to_json(frame.id)}
            | _rectangle_to_json(frame)
            | _labels_to_json([frame.label])
            for frame in self.groups
        ]
        return {"nodes": nodes, "edges": edges} | ({"groups": groups} if groups else {})

    @classmethod
    def from_json(
        cls, data: Json, node_for: Callable[[Any], Hashable] = key_from_json
    ) -> "Drawing":
        """The inverse of ``to_json``. ``node_for`` gives the node that a written key stands for."""
        nodes = tuple(
            Node(node_for(node["id"]), *_rectangle(node), _label(node.get("label")))
            for node in data["nodes"]
        )
        edges = tuple(
            Edge(
                node_for(edge["source"]),
                node_for(edge["target"]),
                tuple(point_from_json(point) for point in edge["points"]),
                *(_label(edge.get(name)) for name in _LABELS),
            )
            for edge in data["edges"]
        )
        groups = tuple(
            Frame(key_from_json(frame["id"]), *_rectangle(frame), _label(frame.get("label")))
            for frame in data.get("groups", ())
        )
        return cls(nodes, edges, groups)


_LABELS = ("label", "source_label", "target_label")


def _rectangle_to_json(item: Node | Label | Frame) -> Json:
    return {name: number_to_json(getattr(item, name)) for name in ("x", "y", "width", "height")}


def _labels_to_json(labels: Iterable[Label | None]) -> Json:
    return {
        name: {"text": label.text} | _rectangle_to_json(label)
        for name, label in zip(_LABELS, labels, strict=False)
        if label
    }


def _rectangle(data: Json) -> tuple[Number, Number, Number, Number]:
    x, y = number_from_json(data["x"]), number_from_json(data["y"])
    return x, y, number_from_json(data.get("width", 0)), number_from_json(data.get("height", 0))


def _label(data: Json | None) -> Label | None:
    return None if data is None else Label(str(data["text"]), *_rectangle(data))
