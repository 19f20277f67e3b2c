"""Checking the proofs that no fitting exists even with bends."""

from collections.abc import Hashable, Iterator, Sequence
from itertools import pairwise
from typing import Any

import networkx as nx

from graphfit.checks.clausal import refutation_failure
from graphfit.errors import InputError
from graphfit.geometry.maps.stretches import door_order, faces_outward, order_is_forced
from graphfit.models.encoding import Json, key_from_json
from graphfit.models.formal.order_model import OrderModel
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.wording import edge_name

Link = tuple[Hashable, Hashable]


def no_door_failures(problem: FitProblem, certificate: Json) -> Iterator[str]:
    """An edge joins regions that have no common border."""
    u, v = _edge(problem, certificate["edge"])
    if problem.region_of[u] == problem.region_of[v] or problem.door(u, v):
        yield f"the regions of edge {edge_name(u, v)} do have a common border"


def no_part_failures(problem: FitProblem, certificate: Json) -> Iterator[str]:
    """No one part of a vertex's region borders on the regions of all its neighbours."""
    node = key_from_json(certificate["node"])
    if problem.host_parts(node):
        yield f"a part of the region of {node!r} does border on all that it must"


def non_planar_failures(problem: FitProblem, certificate: Json) -> Iterator[str]:
    """Some of the edges form a graph that is not planar."""
    if nx.is_planar(nx.Graph([_edge(problem, entry) for entry in certificate["edges"]])):
        yield "the certificate's subgraph is planar"


def enclosed_failures(problem: FitProblem, certificate: Json) -> Iterator[str]:
    """A cluster is not planar once its outgoing edges are joined outside its region."""
    region, outside = problem.map.number(key_from_json(certificate["region"])), object()
    graph: nx.Graph[Any] = nx.Graph()
    for entry in certificate["edges"]:
        u, v = _edge(problem, entry)
        if problem.region_of[u] != region:
            raise InputError(f"node {u!r} is not in the cluster")
        if problem.region_of[v] == region:
            graph.add_edge(u, v)
        elif faces_outward(problem.map, region, problem.region_of[v]):
            graph.add_edge(u, outside)
        else:
            raise InputError(f"edge {edge_name(u, v)} may leave through a hole of the region")
    if nx.is_planar(graph):
        yield "the certificate's subgraph is planar with its outgoing edges joined"


def door_order_failures(problem: FitProblem, certificate: Json) -> Iterator[str]:
    """Whatever the order of the edges in each door, two disjoint paths in some cluster cross."""
    edges = [_edge(problem, entry) for entry in certificate["edges"]]
    ends = [(problem.region_of[u], problem.region_of[v]) for u, v in edges]
    if len(set(map(frozenset, edges))) < len(edges) or any(a == b for a, b in ends):
        raise InputError("its edges must be distinct and join different clusters")
    doors = {*ends, *((b, a) for a, b in ends)}
    rings = {a: door_order(problem.map, a, [b for r, b in doors if r == a]) for a, _ in doors}
    model = OrderModel(ends, rings)
    clauses: list[list[int]] = []
    for number, lemma in enumerate(certificate["lemmas"], start=1):
        first, second = ([key_from_json(node) for node in path] for path in lemma["paths"])
        region = problem.region_of[first[1]]
        pairs = [_crossing_path(problem, edges, region, path) for path in (first, second)]
        neighbours = {sum(ends[edge]) - region for pair in pairs for edge in pair}
        if not set(first[1:-1]).isdisjoint(second[1:-1]):
            yield f"the paths of lemma {number} share a vertex"
        if not order_is_forced(problem.map, region, neighbours):
            yield f"the doors of lemma {number} have no fixed order around their region"
        clauses += model.no_alternation(region, *pairs)
    for triple in certificate["triples"]:
        a, b, c = (range(len(edges)).index(edge) for edge in triple)
        if len({a, b, c}) < 3 or len({frozenset(ends[edge]) for edge in (a, b, c)}) > 1:
            raise InputError(f"{triple!r} are not three edges of one door")
        clauses.append(model.no_cycle(a, b, c))
    if failure := refutation_failure(clauses, certificate["proof"]):
        yield failure


def _edge(problem: FitProblem, entry: Any) -> Link:
    u, v = map(key_from_json, entry)
    if v not in problem.neighbours.get(u, ()):
        raise InputError(f"{edge_name(u, v)} is not an edge within the conflict")
    return u, v


def _crossing_path(
    problem: FitProblem, edges: Sequence[Link], region: int, path: Sequence[Hashable]
) -> list[int]:
    """The numbers of the edges by which a path enters and leaves the region."""
    inside = all(problem.region_of[node] == region for node in path[1:-1])
    if (
        len(path) < 3
        or not inside
        or any(v not in problem.neighbours[u] for u, v in pairwise(path))
    ):
        raise InputError(f"{path!r} is not a path through one cluster")
    listed = [set(edge) for edge in edges]
    return [listed.index(set(path[:2])), listed.index(set(path[-2:]))]
