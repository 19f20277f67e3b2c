"""Where the edges and point nodes of a drawing meet though they should not."""

from collections.abc import Iterator
from itertools import pairwise

from graphfit.geometry.contacts import SegmentIndex
from graphfit.geometry.predicates import Point, Segment, intersection, on_segment, place
from graphfit.models.drawing import Drawing, Edge, Node
from graphfit.models.wording import edge_name


def planarity_failures(drawing: Drawing) -> Iterator[str]:
    """Crossings, overlaps, edges through nodes, and nodes on one point."""
    node_at: dict[Point, object] = {}
    for node in drawing.nodes:
        if node_at.setdefault(node.centre, node.id) != node.id:
            yield f"nodes {node_at[node.centre]!r} and {node.id!r} are both at {place(node.centre)}"

    segments: list[Segment] = []
    owners: list[tuple[int, int]] = []
    for number, edge in enumerate(drawing.edges):
        segments += pairwise(edge.points)
        owners += ((number, step) for step in range(len(edge.points) - 1))
        for bend in edge.points[1:-1]:
            if bend in node_at:
                yield f"edge {edge_name(edge.source, edge.target)} bends on node {node_at[bend]!r}"
    if not segments:
        return
    names = [(edge.source, edge.target) for edge in drawing.edges]
    index = SegmentIndex(segments)

    centres = list(node_at)
    for row, column in index.contacts([(centre, centre) for centre in centres]):
        centre = centres[row]
        if centre not in segments[column] and on_segment(centre, *segments[column]):
            edge_text = edge_name(*names[owners[column][0]])
            yield f"edge {edge_text} runs through node {node_at[centre]!r}"

    for row, column in index.contacts(segments):
        if row < column:
            (edge_a, step_a), (edge_b, step_b) = owners[row], owners[column]
            (a, b), (c, d) = segments[row], segments[column]
            joint = a if a in (c, d) else b if b in (c, d) else None
            if joint and (joint in node_at or (edge_a == edge_b and step_b == step_a + 1)):
                far_a, far_b = (b if joint == a else a), (d if joint == c else c)
                if not (on_segment(far_a, c, d) or on_segment(far_b, a, b)):
                    continue
            if shared := intersection(a, b, c, d):
                yield (
                    f"edges {edge_name(*names[edge_a])} and {edge_name(*names[edge_b])} "
                    f"{'cross' if len(shared) == 1 else 'overlap'} at {place(shared[0])}"
                )


def vertices_met(drawing: Drawing) -> Iterator[tuple[Edge, Node]]:
    """Each edge with a vertex that lies on it and is not one of its ends."""
    steps = [(edge, step) for edge in drawing.edges for step in pairwise(edge.points)]
    if not steps:
        return
    index = SegmentIndex([step for _, step in steps])
    for row, column in index.contacts([(node.centre, node.centre) for node in drawing.nodes]):
        node, (edge, step) = drawing.nodes[row], steps[column]
        if node.id not in (edge.source, edge.target) and on_segment(node.centre, *step):
            yield edge, node
