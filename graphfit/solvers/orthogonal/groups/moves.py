"""Random changes to a sheet, each of which leaves a whole drawing."""

from graphfit.models.run import Deadline
from graphfit.solvers.orthogonal.groups.edge_insertion import EdgeInserter
from graphfit.solvers.orthogonal.groups.framed_planarisation import CROSSING, FramedPlanarisation

_NEVER = Deadline()
_NODES_AT_ONCE = (1, 1, 1, 2, 2, 3, 4, 6)
_MOST_EDGES_AT_ONCE = 24
_TRIES_FOR_A_FLIP = 6


def random_move(
    planarised: FramedPlanarisation, edge: int, inserter: EdgeInserter, limit: Deadline
) -> None:
    """Draw something at or near this edge again."""
    rng = inserter.rng
    directed_edge, luck = 2 * edge + rng.getrandbits(1), rng.random()
    edges = [edge]
    if luck < 0.2:
        node = _node_near(planarised, directed_edge, inserter)
        if not any(_flip(planarised, node, inserter) for _ in range(_TRIES_FOR_A_FLIP)):
            edges += _edges_around(planarised, node, inserter)
    elif luck < 0.55:
        edges += _edges_around(planarised, planarised.node[directed_edge], inserter)
    elif luck < 0.8:
        edges += _edges_around(
            planarised, _node_near(planarised, directed_edge, inserter), inserter
        )
    elif luck < 0.86 and planarised.frames_crossed[directed_edge]:
        edges_through = planarised.edges_through[
            (rng.choice(planarised.frames_crossed[directed_edge]) - planarised.first_frame) >> 1
        ]
        edges += [user >> 1 for user in edges_through] * (len(edges_through) <= _MOST_EDGES_AT_ONCE)
    edges = list(dict.fromkeys(edges))
    planarised.erase(edges)
    if len(edges) > 1 and rng.random() < 0.2:
        _mirror_if_loose(planarised, edges, inserter)
    rng.shuffle(edges)
    inserter.insert_all(planarised, edges, _NEVER, limit.check)
    inserter.work += 25 * len(edges)


def _node_near(planarised: FramedPlanarisation, directed_edge: int, inserter: EdgeInserter) -> int:
    """An end of an edge that shares a face with this one."""
    rng = inserter.rng
    face = planarised.faces[planarised.face_of[rng.choice(planarised.chain(directed_edge))]]
    return planarised.node[
        rng.choice([c for d in face if (c := planarised.directed_edge[d]) < planarised.first_frame])
    ]


def _edges_around(planarised: FramedPlanarisation, node: int, inserter: EdgeInserter) -> list[int]:
    """The edges at a few connected nodes. Those of low degree are the likelier to join."""
    rng, nodes, directed_edges = inserter.rng, {node}, planarised.leaving[node][:]
    for _ in range(rng.choice(_NODES_AT_ONCE) - 1):
        if others := [far for c in directed_edges if (far := planarised.node[c ^ 1]) not in nodes]:
            node = min(rng.choices(others, k=2), key=lambda far: len(planarised.leaving[far]))
            nodes.add(node)
            directed_edges += planarised.leaving[node]
    return [directed_edge >> 1 for directed_edge in directed_edges[:_MOST_EDGES_AT_ONCE]]


def _mirror_if_loose(
    planarised: FramedPlanarisation, erased: list[int], inserter: EdgeInserter
) -> None:
    """Mirror the piece at one end of an erased edge, unless it also has the other end."""
    ends = list(planarised.graph.edges[inserter.rng.choice(erased)])
    inserter.rng.shuffle(ends)
    darts = _reached(planarised, planarised.corners(ends[0]), set())
    inserter.work += len(darts) // 4
    if darts.isdisjoint(planarised.corners(ends[1])):
        _mirror(planarised, darts)
        planarised.retrace(sorted(darts))


def _reached(planarised: FramedPlanarisation, darts: list[int], poles: set[int]) -> set[int]:
    """These darts, and all that they lead to without turning at a pole."""
    found, waiting = set(darts), darts[:]
    while waiting:
        dart = waiting.pop()
        for other in (
            (dart ^ 1,) if planarised.tail[dart] in poles else (dart ^ 1, planarised.after[dart])
        ):
            if other not in found:
                found.add(other)
                waiting.append(other)
    return found


def _mirror(planarised: FramedPlanarisation, darts: set[int]) -> None:
    """A frame is among the darts as a whole, and must keep its inside on the left."""
    for dart in darts:
        planarised.after[dart], planarised.before[dart] = (
            planarised.before[dart],
            planarised.after[dart],
        )
        if planarised.directed_edge[dart] >= planarised.first_frame:
            planarised.directed_edge[dart] ^= 1
            if planarised.tail[dart] != CROSSING:
                planarised.first[planarised.directed_edge[dart]] = dart


def _flip(planarised: FramedPlanarisation, pole: int, inserter: EdgeInserter) -> bool:
    """Mirror the part between two faces, from this node to another that they share, if any."""
    rng, tail, corners = inserter.rng, planarised.tail, planarised.corners(pole)
    if len(corners) < 3:
        return False
    first, second = rng.sample(corners, 2)
    if planarised.face_of[first] == planarised.face_of[second]:
        return False
    opposite = {tail[dart]: dart for dart in planarised.faces[planarised.face_of[second]]}
    meetings = [
        (opposite[node], dart)
        for dart in planarised.faces[planarised.face_of[first]]
        if (node := tail[dart]) in opposite
        and 0 <= node < len(planarised.leaving)
        and node != pole
        and len(planarised.leaving[node]) > 2
    ]
    if not meetings:
        return False
    ends = [(first, second), rng.choice(meetings)]
    links = [(low, planarised.after[low], high, planarised.after[high]) for low, high in ends]
    fan = [planarised.after[first]]
    while fan[-1] != second:
        fan.append(planarised.after[fan[-1]])
    low, high = ends[1]
    while low != high:
        low = planarised.after[low]
        fan.append(low)
    darts = _reached(planarised, fan, {tail[low] for low, _ in ends})
    _mirror(planarised, darts)
    for low, lowest, highest, high in links:
        planarised.after[low], planarised.before[highest] = highest, low
        planarised.after[lowest], planarised.before[high] = high, lowest
    planarised.retrace(sorted(darts))
    inserter.work += len(darts) // 4
    return True
