"""Reasons why no drawing meets a cap on bends, as certificates that a check can replay."""

from collections import Counter
from collections.abc import Hashable
from typing import NamedTuple

import numpy as np

from graphfit.geometry.plane_graphs.planarity import embed
from graphfit.geometry.plane_graphs.plane import PlaneGraph
from graphfit.models.encoding import Json, key_to_json
from graphfit.models.graph import degrees
from graphfit.models.problems.embedding import neighbours
from graphfit.models.problems.orthogonal import OrthogonalProblem
from graphfit.solvers.engines.flow import overloaded_nodes
from graphfit.solvers.orthogonal.embedding.planarisation import Planarisation
from graphfit.solvers.orthogonal.shape.flow_network import BendNetwork, Rules


class Obstacle(NamedTuple):
    """The nodes at fault, the proof, and the reason in words."""

    nodes: list[Hashable]
    certificate: Json
    reason: str


def parallel_edges_must_cross(problem: OrthogonalProblem) -> bool:
    """Must parallel edges cross each other to meet the cap, and may they?"""
    if problem.max_bends != 1 or problem.model == "tamassia":
        return False
    graph = problem.graph
    if max(Counter(map(frozenset, graph.edges)).values(), default=0) < 3:
        return False
    return problem.framed or embed(len(graph.nodes), graph.numbered_edges()) is None


def local_obstacle(problem: OrthogonalProblem) -> Obstacle | None:
    """A few edges that need more bends than the cap allows, in every embedding."""
    cap, graph = problem.max_bends, problem.graph
    if cap is None or cap >= 3:
        return None
    copies = Counter(map(frozenset, graph.edges))
    most_copies = 4 if parallel_edges_must_cross(problem) else cap + 1
    for u, v in graph.edges:
        if u == v:
            return _obstacle("loop", [u], f"the self-loop at {u!r} needs 3 bends")
        if cap < 2 and (count := copies[frozenset((u, v))]) > most_copies:
            reason = f"one of the {count} edges between {u!r} and {v!r} needs more"
            return _obstacle("parallel", [u, v], reason)
    if cap == 0:
        for node, degree in degrees(graph).most_common(1):
            if degree > 4:
                return _obstacle("degree", [node], f"{node!r} has {degree} edges but 4 sides")
        around = neighbours(graph)
        for u, v in graph.edges:
            for w in around[u]:
                if w in around[v]:
                    reason = f"the triangle {u!r}, {v!r}, {w!r} needs a fourth corner"
                    return _obstacle("triangle", [u, v, w], reason)
    return None


def embedding_obstacle(problem: OrthogonalProblem) -> Obstacle | None:
    """Faces of the kept embedding whose corners cannot add up: a cut of Tamassia's network.

    A network without a feasible flow has a set of nodes that supply more than can leave it. The
    faces in that set are the certificate. It holds only where no edge can leave a box off-centre:
    in Tamassia's model, or without any bend.
    """
    embedding, cap, nodes = problem.embedding, problem.max_bends, problem.graph.nodes
    if embedding is None or cap is None or (cap > 0 and problem.model != "tamassia"):
        return None
    plane = embedding.plane()
    if not plane.tail:
        return None
    planarised = Planarisation.of(PlaneGraph(plane.size, plane.tail, plane.after))
    network = BendNetwork(planarised, Rules(kandinsky=False))
    steps = [(nodes[u], nodes[plane.tail[dart ^ 1]]) for dart, u in enumerate(plane.tail)]
    outer = set(embedding.outer)
    # The network is made for one component; here each has an outer face, or no edge.
    network.supplies[network.face[0]] += 8
    network.supplies[network.face[[step in outer for step in steps]]] -= 8
    network.supplies[: plane.size] *= [bool(darts) for darts in plane.rotations]
    cut = overloaded_nodes(network.arcs(None, np.full(len(steps), cap), None, soft=False)[0])
    faces = [plane.faces[i - plane.size] for i in cut if 0 <= i - plane.size < len(plane.faces)]
    if not faces:
        return None
    certificate = {"kind": "faces", "faces": [key_to_json(steps[face[0]]) for face in faces]}
    at_fault = [nodes[v] for v in sorted({plane.tail[dart] for face in faces for dart in face})]
    reason = f"in this embedding, {len(faces)} of the faces cannot get their corners"
    return Obstacle(at_fault, certificate, reason)


def _obstacle(kind: str, nodes: list[Hashable], reason: str) -> Obstacle:
    return Obstacle(nodes, {"kind": kind, "nodes": [key_to_json(node) for node in nodes]}, reason)
