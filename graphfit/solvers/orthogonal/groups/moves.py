"""Random moves on a planarisation with frames, each of which leaves a complete drawing.

A move erases some edges and inserts them again in random order. A node or a frame that loses all
its edges is free to return in any face, so the same move shifts nodes, small trees and whole
groups. Insertion never changes the rotations of what stays, so some moves mirror a part first.
"""

from graphfit.models.run import Deadline
from graphfit.solvers.orthogonal.groups.edge_insertion import EdgeInserter
from graphfit.solvers.orthogonal.groups.framed_planarisation import CROSSING, FramedPlanarisation

_NEVER = Deadline()
# How many nodes lose their edges, drawn from this list, and the most edges erased. Small moves are
# cheap and seldom do harm; the larger ones shift what no single node can.
_NODES_AT_ONCE = (1, 1, 1, 2, 2, 3, 4, 6)
_MOST_EDGES_AT_ONCE = 24
# Most pairs of corners have no separation pair between them.
_TRIES_FOR_A_FLIP = 6
# The kinds of move, as cumulative chances: flip a part nearby, free an end of the edge, free a node
# nearby, or free a frame that the edge crosses. Otherwise the edge alone is inserted again.
_FLIP, _OWN_NODE, _NEAR_NODE, _FRAME = 0.2, 0.55, 0.8, 0.86
_CHANCE_OF_MIRRORING = 0.2
# What erasing and inserting an edge is charged, beside the faces that its searches visit.
_WORK_PER_EDGE = 25


def random_move(
    drawing: FramedPlanarisation, edge: int, inserter: EdgeInserter, limit: Deadline
) -> None:
    """Draw something at or near this edge again."""
    rng = inserter.rng
    directed_edge, luck = 2 * edge + rng.getrandbits(1), rng.random()
    edges = [edge]
    if luck < _FLIP:
        node = _node_near(drawing, directed_edge, inserter)
        if not any(_flip(drawing, node, inserter) for _ in range(_TRIES_FOR_A_FLIP)):
            edges += _edges_around(drawing, node, inserter)
    elif luck < _OWN_NODE:
        edges += _edges_around(drawing, drawing.node[directed_edge], inserter)
    elif luck < _NEAR_NODE:
        edges += _edges_around(drawing, _node_near(drawing, directed_edge, inserter), inserter)
    elif luck < _FRAME and drawing.frames_crossed[directed_edge]:
        frame = rng.choice(drawing.frames_crossed[directed_edge])
        through = drawing.edges_through[(frame - drawing.first_frame) >> 1]
        if len(through) <= _MOST_EDGES_AT_ONCE:
            edges += [other >> 1 for other in through]
    edges = list(dict.fromkeys(edges))
    drawing.erase(edges)
    if len(edges) > 1 and rng.random() < _CHANCE_OF_MIRRORING:
        _mirror_if_loose(drawing, edges, inserter)
    rng.shuffle(edges)
    inserter.insert_all(drawing, edges, _NEVER, limit.check)
    inserter.work += _WORK_PER_EDGE * len(edges)


def _node_near(drawing: FramedPlanarisation, directed_edge: int, inserter: EdgeInserter) -> int:
    """An end of an edge that shares a face with this one."""
    rng = inserter.rng
    face = drawing.faces[drawing.face_of[rng.choice(drawing.chain(directed_edge))]]
    return drawing.node[
        rng.choice([c for d in face if (c := drawing.directed_edge[d]) < drawing.first_frame])
    ]


def _edges_around(drawing: FramedPlanarisation, node: int, inserter: EdgeInserter) -> list[int]:
    """The edges at a few connected nodes. Those of low degree are the likelier to join."""
    rng, nodes, directed_edges = inserter.rng, {node}, drawing.leaving[node][:]
    for _ in range(rng.choice(_NODES_AT_ONCE) - 1):
        if others := [far for c in directed_edges if (far := drawing.node[c ^ 1]) not in nodes]:
            node = min(rng.choices(others, k=2), key=lambda far: len(drawing.leaving[far]))
            nodes.add(node)
            directed_edges += drawing.leaving[node]
    return [directed_edge >> 1 for directed_edge in directed_edges[:_MOST_EDGES_AT_ONCE]]


def _mirror_if_loose(
    drawing: FramedPlanarisation, erased: list[int], inserter: EdgeInserter
) -> None:
    """Mirror the component at one end of an erased edge, unless it also has the other end."""
    ends = list(drawing.graph.edges[inserter.rng.choice(erased)])
    inserter.rng.shuffle(ends)
    darts = _reached(drawing, drawing.corners(ends[0]), set())
    inserter.work += len(darts) // 4
    if darts.isdisjoint(drawing.corners(ends[1])):
        _mirror(drawing, darts)
        drawing.retrace(sorted(darts))


def _reached(drawing: FramedPlanarisation, darts: list[int], poles: set[int]) -> set[int]:
    """These darts, and all that they lead to without turning at a pole."""
    found, waiting = set(darts), darts[:]
    while waiting:
        dart = waiting.pop()
        for other in (
            (dart ^ 1,) if drawing.tail[dart] in poles else (dart ^ 1, drawing.after[dart])
        ):
            if other not in found:
                found.add(other)
                waiting.append(other)
    return found


def _mirror(drawing: FramedPlanarisation, darts: set[int]) -> None:
    """A frame is among the darts as a whole, and must keep its inside on the left."""
    for dart in darts:
        drawing.after[dart], drawing.before[dart] = (drawing.before[dart], drawing.after[dart])
        if drawing.directed_edge[dart] >= drawing.first_frame:
            drawing.directed_edge[dart] ^= 1
            if drawing.tail[dart] != CROSSING:
                drawing.first[drawing.directed_edge[dart]] = dart


def _flip(drawing: FramedPlanarisation, pole: int, inserter: EdgeInserter) -> bool:
    """Mirror the part between two faces, from this node to another that they share, if any.

    Unlike the flip of ``embedding.local_search``, this works in place, and keeps the insides of
    frames.
    """
    rng, tail, corners = inserter.rng, drawing.tail, drawing.corners(pole)
    if len(corners) < 3:
        return False
    first, second = rng.sample(corners, 2)
    if drawing.face_of[first] == drawing.face_of[second]:
        return False
    opposite = {tail[dart]: dart for dart in drawing.faces[drawing.face_of[second]]}
    meetings = [
        (opposite[node], dart)
        for dart in drawing.faces[drawing.face_of[first]]
        if (node := tail[dart]) in opposite
        and 0 <= node < len(drawing.leaving)
        and node != pole
        and len(drawing.leaving[node]) > 2
    ]
    if not meetings:
        return False
    ends = [(first, second), rng.choice(meetings)]
    links = [(low, drawing.after[low], high, drawing.after[high]) for low, high in ends]
    fan = [drawing.after[first]]
    while fan[-1] != second:
        fan.append(drawing.after[fan[-1]])
    low, high = ends[1]
    while low != high:
        low = drawing.after[low]
        fan.append(low)
    darts = _reached(drawing, fan, {tail[low] for low, _ in ends})
    _mirror(drawing, darts)
    for low, lowest, highest, high in links:
        drawing.after[low], drawing.before[highest] = highest, low
        drawing.after[lowest], drawing.before[high] = high, lowest
    drawing.retrace(sorted(darts))
    inserter.work += len(darts) // 4
    return True
