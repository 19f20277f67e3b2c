"""Checking the short proofs that no fitting exists, which have no clauses."""

from collections.abc import Iterable, Iterator
from typing import Any

from graphfit.checks.fitting.borders import Borders, ring_of
from graphfit.checks.fitting.crossings import planarity_failures
from graphfit.checks.fitting.door_passages import broken_edges
from graphfit.errors import InputError
from graphfit.models.drawing import Drawing
from graphfit.models.encoding import Json
from graphfit.models.graph import Link
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.wording import edge_name


def no_door_failures(problem: FitProblem, certificate: Json) -> Iterator[str]:
    """An edge joins regions that have no common border."""
    u, v = known_edge(problem, certificate["edge"])
    if problem.region_of[u] == problem.region_of[v] or Borders(problem).door(u, v):
        yield f"the regions of edge {edge_name(u, v)} do have a common border"


def no_part_failures(problem: FitProblem, certificate: Json) -> Iterator[str]:
    """No one part of a vertex's region borders on the regions of all its neighbours."""
    node = problem.graph.node_for(certificate["node"])
    if Borders(problem).reachable_parts(node):
        yield f"a part of the region of {node!r} does border on all that it must"


def pin_failures(problem: FitProblem, certificate: Json) -> Iterator[str]:
    """The pins, with some edges that must be straight between them, break a rule of a fitting."""
    edges = [known_edge(problem, entry) for entry in certificate["edges"]]
    if len(set(map(frozenset, edges))) < len(edges):
        raise InputError("it names an edge twice")
    for u, v in edges:
        if u not in problem.pins or v not in problem.pins or not problem.must_be_straight(u, v):
            raise InputError(f"edge {edge_name(u, v)} need not be the segment between two pins")
    drawing = Drawing.straight(problem.pins, edges)
    if not any(broken_edges(problem, drawing)) and not any(planarity_failures(drawing)):
        yield "the pins and the certificate's edges keep all rules"


def non_planar_failures(problem: FitProblem, certificate: Json) -> Iterator[str]:
    """Some of the edges form a graph that is not planar."""
    if is_planar(known_edge(problem, entry) for entry in certificate["edges"]):
        yield "the certificate's subgraph is planar"


def enclosed_failures(problem: FitProblem, certificate: Json) -> Iterator[str]:
    """A cluster is not planar once its outgoing edges are joined outside its region.

    The outside of a ring is connected. So in a fitting, the edges that leave through outer rings
    could be led on to one point without a crossing. An edge into a hole could not, and is refused.
    """
    region, outside = problem.region_for(certificate["region"]), object()
    borders = Borders(problem)
    edges: list[Link] = []
    for entry in certificate["edges"]:
        u, v = known_edge(problem, entry)
        if problem.region_of[u] != region:
            raise InputError(f"node {u!r} is not in the cluster")
        if problem.region_of[v] == region:
            edges.append((u, v))
        elif all(ring_of(problem.area_of(u), p.left_side)[1] == 0 for p in borders.door(u, v)):
            edges.append((u, outside))
        else:
            raise InputError(f"edge {edge_name(u, v)} may leave through a hole of the region")
    if is_planar(edges):
        yield "the certificate's subgraph is planar with its outgoing edges joined"


def is_planar(edges: Iterable[Link]) -> bool:
    """NetworkX's test. It is imported here, since most checks of a fitting do without it."""
    import networkx as nx

    return bool(nx.is_planar(nx.Graph(list(edges))))


def known_edge(problem: FitProblem, entry: Any) -> Link:
    """The ends of an edge that a result names. Raises ``InputError`` if the problem lacks it."""
    u, v = problem.graph.edge_for(entry)
    if v not in problem.neighbours.get(u, ()):
        raise InputError(f"{edge_name(u, v)} is not one of the edges in question")
    return u, v
