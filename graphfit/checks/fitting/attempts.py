"""The faults of an attempt at a fitting: straight edges between points that need not suit them."""

from collections.abc import Hashable, Iterator, Mapping

from graphfit.checks.fitting.door_passages import broken_edges
from graphfit.geometry.contacts import SegmentIndex
from graphfit.geometry.predicates import Point, intersection, on_segment
from graphfit.models.drawing import Drawing
from graphfit.models.graph import Link
from graphfit.models.problems.fitting import FitProblem


def attempt_faults(problem: FitProblem, at: Mapping[Hashable, Point]) -> Iterator[tuple[Link, ...]]:
    """Each edge that misses its door or runs through a vertex, and each pair of edges that meet."""
    edges, region = problem.graph.edges, problem.region_of
    for edge, _ in broken_edges(problem, Drawing.straight(at, edges)):
        yield ((edge.source, edge.target),)
    # With one vertex to a region, edges that keep to their regions cannot meet.
    if not problem.is_clustered or not edges:
        return
    segments, nodes = [(at[u], at[v]) for u, v in edges], problem.graph.nodes
    index = SegmentIndex(segments)
    for row, column in index.contacts([(at[node], at[node]) for node in nodes]):
        if nodes[row] not in edges[column] and on_segment(at[nodes[row]], *segments[column]):
            yield (edges[column],)
    for row, column in index.contacts(segments):
        first, second = edges[row], edges[column]
        # Edges that meet with no region in common have a fault of their own already.
        near = row < column and any(region[u] == region[v] for u in first for v in second)
        if near and len({*first, *second}) == 4 and intersection(*segments[row], *segments[column]):
            yield first, second
