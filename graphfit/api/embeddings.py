"""The graph, its looks and the embedding that ``orthogonal`` and ``visibility`` are given."""

import math
from collections.abc import Hashable, Mapping, Sequence
from numbers import Real
from typing import Any

import networkx as nx
import shapely

from graphfit.errors import InputError, give_note
from graphfit.geometry.predicates import Point
from graphfit.io.graphs import as_graph, labelled_by
from graphfit.io.looks.collecting import Described, described
from graphfit.io.looks.remarks import Remarks
from graphfit.io.text.files import encodings_for, path_or_none
from graphfit.models.graph import GraphData
from graphfit.models.problems.embedding import Embedding, neighbours


def graph_and_embedding(
    source: Any,
    *,
    keep_embedding: bool,
    embedding: Any,
    pos: Mapping[Any, Any] | None,
    outer_face: Sequence[Hashable] | None,
    encoding: str | None,
    label_field: str | None = None,
) -> tuple[Described, Embedding | None]:
    """The problem's copy of the graph with its looks, and the embedding to keep, if any."""
    graph, embedding = plain_graph(source, embedding, pos, encoding)
    given = described(labelled_by(graph, label_field))
    return given, kept_embedding(graph, given.graph, keep_embedding, embedding, pos, outer_face)


def plain_graph(
    source: Any, embedding: Any, pos: Mapping[Any, Any] | None, encoding: str | None
) -> tuple["nx.Graph[Any]", Any]:
    """The graph, and the embedding that was given: by itself, or as the graph."""
    (encoding,) = encodings_for(encoding, path_or_none(source))
    graph = as_graph(source, framing=True, encoding=encoding)
    if isinstance(graph, nx.PlanarEmbedding):
        embedding = graph if embedding is None and pos is None else embedding
        halves, graph = graph, nx.Graph()
        graph.add_nodes_from(halves.nodes.items())
        graph.add_edges_from(halves.edges())
    return graph, embedding


def kept_embedding(
    graph: "nx.Graph[Any]",
    data: GraphData,
    keep_embedding: bool,
    embedding: Any,
    pos: Mapping[Any, Any] | None,
    outer_face: Sequence[Hashable] | None,
) -> Embedding | None:
    """The embedding that these arguments ask for, if any."""
    if pos is not None and (embedding is not None or outer_face is not None):
        raise InputError("pos fixes the embedding and the outer face, so give neither with it")
    if embedding is not None:
        return _of_networkx(data, embedding, outer_face)
    if outer_face is not None:
        raise InputError("outer_face names a face of an embedding, so give one with it")
    if pos is None and keep_embedding:
        if clockwise := Remarks.of(graph).clockwise:
            return _of_code(data, clockwise)
        found = {node: _stored_position(values) for node, values in graph.nodes.items()}
        if all(position is None for position in found.values()):
            return _of_edge_order(data)
        pos = found
    return None if pos is None else _of_positions(data, pos)


def _of_networkx(graph: GraphData, given: Any, face: Sequence[Hashable] | None) -> Embedding:
    if not isinstance(given, nx.PlanarEmbedding):
        raise InputError(f"embedding must be a PlanarEmbedding, not {type(given).__name__}")
    try:
        given.check_structure()
    except nx.NetworkXException as error:
        raise InputError(f"the embedding is not valid: {error}") from None
    if strangers := set(given) - set(graph.nodes):
        raise InputError(f"the embedding has a node {min(strangers, key=str)!r} not in the graph")
    around = {u: [v for v in given.neighbors_cw_order(u) if v != u][::-1] for u in given}
    return Embedding.of_orders(graph, around, [] if face is None else [_outer_step(given, face)])


def _outer_step(given: Any, face: Sequence[Hashable]) -> tuple[Hashable, Hashable]:
    """NetworkX walks with a face on its right. A whole face may be listed either way round."""
    nodes = list(face) if isinstance(face, Sequence) else []
    for walk in (nodes, nodes[::-1]):
        is_edge = len(walk) > 1 and given.has_edge(walk[0], walk[1])
        if is_edge and (len(walk) == 2 or given.traverse_face(walk[0], walk[1]) == walk):
            return walk[1], walk[0]
    raise InputError(f"outer_face {face!r:.80} is neither a face nor an edge of the embedding")


def _stored_position(values: Mapping[str, Any]) -> Any:
    graphics = values.get("graphics")
    for holder in (values, graphics if isinstance(graphics, Mapping) else {}):
        if "pos" in holder:
            position = holder["pos"]
            return position.rstrip("!").split(",") if isinstance(position, str) else position
        if "x" in holder and "y" in holder:
            return holder["x"], holder["y"]
    return None


def _of_code(graph: GraphData, clockwise: list[list[Any]]) -> Embedding:
    """A file's own orders. Parallel edges count once, so they must lie side by side."""
    around = {}
    for node, listed in clockwise:
        others = [other for other in reversed(listed) if other != node]
        around[node] = [v for i, v in enumerate(others) if v != others[i - 1]] or others[:1]
        if len(set(around[node])) < len(around[node]):
            raise InputError(
                f"the embedding cannot be kept: parallel edges at node {node!r} have other edges "
                "between them, and are always drawn side by side"
            )
    return Embedding.of_orders(graph, around)


def _of_edge_order(graph: GraphData) -> Embedding:
    embedding = Embedding.of_orders(graph, neighbours(graph))
    if not embedding.plane().is_planar():
        raise InputError(
            "there is no embedding to keep: the nodes have no positions, and the order of "
            "the edges is not a planar embedding"
        )
    note = "the nodes have no positions, so the order of the edges is kept as the embedding"
    give_note(note)
    return embedding


def _of_positions(graph: GraphData, pos: Mapping[Any, Any]) -> Embedding:
    if not isinstance(pos, Mapping):
        raise InputError(f"pos must map each node to (x, y), not be a {type(pos).__name__}")
    points = {node: _point(node, pos.get(node)) for node in graph.nodes}
    embedding = Embedding.of_positions(graph, points)
    if not embedding.plane().is_planar():
        edges = [(u, v) for u, v in graph.edges if u != v]
        lines = shapely.linestrings([(points[u], points[v]) for u, v in edges])
        pairs = shapely.STRtree(lines).query(lines, "crosses").T.tolist()
        names = [f"{edges[e][0]!r} - {edges[e][1]!r}" for e in (min(pairs) if pairs else ())]
        cause = f"the edges {names[0]} and {names[1]} cross" if names else "edges run over nodes"
        raise InputError(f"the positions give no planar embedding to keep: {cause}")
    return embedding


def _point(node: Hashable, position: Any) -> Point:
    if position is None:
        raise InputError(f"node {node!r} has no position")
    try:
        x, y = (float(v) if isinstance(v, Real | str) else math.nan for v in position)
    except (TypeError, ValueError, OverflowError):
        x = y = math.nan
    if not math.isfinite(x + y):
        raise InputError(f"the position of node {node!r} is {position!r:.60}, not two numbers")
    return x, y
