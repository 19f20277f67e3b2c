"""The flow, the shared ranks and the ports of a drawing in ranks, from its coordinates."""

from collections.abc import Hashable, Iterator
from fractions import Fraction

import networkx as nx

from graphfit.checks.boxes.geometry import BoxDrawing
from graphfit.models.diagrams.ports import port_stretches
from graphfit.models.diagrams.ranks import FIRST, Ranks
from graphfit.models.drawing import Drawing
from graphfit.models.problems.orthogonal import OrthogonalProblem, flow_positions
from graphfit.models.wording import edge_name

_SIDES = "east", "north", "west", "south"


def flow_failures(problem: OrthogonalProblem, drawing: Drawing) -> Iterator[str]:
    """Shared ranks hold, and each directed edge flows unless it is free or lies on a cycle.

    Nodes that share a rank count as one node there, and the first rank as having an edge to every
    other node, the last from every other.
    """
    graph, ranks = problem.graph, problem.ranks
    assert ranks is not None
    found = flow_positions(drawing, problem.diagram.flow)
    middles, lengths = (
        zip(*(found[node] for node in graph.nodes), strict=True) if found else ((), ())
    )
    for kind, nodes in ranks.shared:
        first, own = nodes[0], set(nodes)
        for node in nodes if kind == "same" else range(len(middles)):
            lead = (middles[node] - middles[first]) * (1 if kind in FIRST else -1)
            is_in_the_way = lead < 0 or (lead == 0 and kind in ("source", "sink"))
            if lead if node in own else is_in_the_way:
                yield f"{graph.nodes[node]!r} breaks rank={kind} of {graph.nodes[first]!r}"
    edges = graph.numbered_edges() if graph.directed else []
    cycle_of = _cycles(len(graph.nodes), edges, ranks)
    for edge, (u, v) in enumerate(edges):
        length = ranks.lengths.get(edge, 1)
        if length is not None and cycle_of[u] != cycle_of[v]:
            lead = 2 * (middles[v] - middles[u])
            if lead < 0 or (length and lead <= lengths[u] + lengths[v]):
                name = edge_name(*graph.edges[edge])
                yield f"edge {name} lies on no cycle, but does not flow {problem.diagram.flow}"


def _cycles(size: int, edges: list[tuple[int, int]], ranks: Ranks) -> dict[int, int]:
    """A number for each node, which two share just if each can be reached from the other."""
    graph: nx.DiGraph[int] = nx.empty_graph(size, nx.DiGraph)
    graph.add_edges_from(e for at, e in enumerate(edges) if ranks.lengths.get(at, 1) is not None)
    for kind, nodes in ranks.shared:
        nx.add_cycle(graph, nodes)
        for other in range(size) if kind != "same" else ():
            graph.add_edge(*((nodes[0], other) if kind in FIRST else (other, nodes[0])))
    parts = enumerate(nx.strongly_connected_components(graph))
    return {node: number for number, part in parts for node in part}


def frame_ends(problem: OrthogonalProblem) -> dict[int, Hashable]:
    """The ends of edges that stop at a frame, with its group."""
    frames = problem.ranks.frames if problem.ranks else {}
    return {end: problem.diagram.groups[group].id for end, group in frames.items()}


def port_failures(problem: OrthogonalProblem, boxes: BoxDrawing) -> Iterator[str]:
    """Each end lies on a side that its port allows, within the port's stretch of that."""
    assert problem.ranks is not None
    for end, port in problem.ranks.ports.items():
        if end in problem.ranks.frames:
            continue
        node, side = problem.graph.edges[end >> 1][end & 1], boxes.sides[end]
        allowed = port_stretches(port, problem.diagram.node(node), wrap=problem.sizes == "own")
        axis = 1 - side % 2
        low, high = map(Fraction, boxes.boxes[node][axis::2])
        share = (Fraction(boxes.routes[end >> 1][-(end & 1)][axis]) - (low + high) / 2) / (
            high - low
        )
        if side not in allowed or not allowed[side][0] < share < allowed[side][1]:
            yield f"{boxes.name(end >> 1)} misses its port on {node!r}, on the {_SIDES[side]} side"
