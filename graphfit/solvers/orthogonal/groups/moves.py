"""Random changes to a sheet, each of which leaves a whole drawing."""

from graphfit.models.run import Deadline
from graphfit.solvers.orthogonal.groups.routing import Router
from graphfit.solvers.orthogonal.groups.sheet import CROSSING, FramedPlanarisation

_NEVER = Deadline()
_NODES_AT_ONCE = (1, 1, 1, 2, 2, 3, 4, 6)
_MOST_EDGES_AT_ONCE = 24
_TRIES_FOR_A_FLIP = 6


def change(sheet: FramedPlanarisation, edge: int, router: Router, limit: Deadline) -> None:
    """Draw something at or near this edge again."""
    rng = router.rng
    course, luck = 2 * edge + rng.getrandbits(1), rng.random()
    edges = [edge]
    if luck < 0.2:
        node = _node_near(sheet, course, router)
        if not any(_flip(sheet, node, router) for _ in range(_TRIES_FOR_A_FLIP)):
            edges += _edges_around(sheet, node, router)
    elif luck < 0.55:
        edges += _edges_around(sheet, sheet.node[course], router)
    elif luck < 0.8:
        edges += _edges_around(sheet, _node_near(sheet, course, router), router)
    elif luck < 0.86 and sheet.gates[course]:
        users = sheet.users[(rng.choice(sheet.gates[course]) - sheet.edge_courses) >> 1]
        edges += [user >> 1 for user in users] * (len(users) <= _MOST_EDGES_AT_ONCE)
    edges = list(dict.fromkeys(edges))
    sheet.erase(edges)
    if len(edges) > 1 and rng.random() < 0.2:
        _mirror_if_loose(sheet, edges, router)
    rng.shuffle(edges)
    router.draw_all(sheet, edges, _NEVER, limit.check)
    router.work += 25 * len(edges)


def _node_near(sheet: FramedPlanarisation, course: int, router: Router) -> int:
    """An end of an edge that shares a face with this one."""
    rng = router.rng
    face = sheet.faces[sheet.face_of[rng.choice(sheet.chain(course))]]
    return sheet.node[rng.choice([c for d in face if (c := sheet.course[d]) < sheet.edge_courses])]


def _edges_around(sheet: FramedPlanarisation, node: int, router: Router) -> list[int]:
    """The edges at a few connected nodes. Those of low degree are the likelier to join."""
    rng, nodes, courses = router.rng, {node}, sheet.leaving[node][:]
    for _ in range(rng.choice(_NODES_AT_ONCE) - 1):
        if others := [far for c in courses if (far := sheet.node[c ^ 1]) not in nodes]:
            node = min(rng.choices(others, k=2), key=lambda far: len(sheet.leaving[far]))
            nodes.add(node)
            courses += sheet.leaving[node]
    return [course >> 1 for course in courses[:_MOST_EDGES_AT_ONCE]]


def _mirror_if_loose(sheet: FramedPlanarisation, erased: list[int], router: Router) -> None:
    """Mirror the piece at one end of an erased edge, unless it also has the other end."""
    ends = list(sheet.graph.edges[router.rng.choice(erased)])
    router.rng.shuffle(ends)
    darts = _reached(sheet, sheet.corners(ends[0]), set())
    router.work += len(darts) // 4
    if darts.isdisjoint(sheet.corners(ends[1])):
        _mirror(sheet, darts)
        sheet.retrace(sorted(darts))


def _reached(sheet: FramedPlanarisation, darts: list[int], poles: set[int]) -> set[int]:
    """These darts, and all that they lead to without turning at a pole."""
    found, waiting = set(darts), darts[:]
    while waiting:
        dart = waiting.pop()
        for other in (dart ^ 1,) if sheet.tail[dart] in poles else (dart ^ 1, sheet.after[dart]):
            if other not in found:
                found.add(other)
                waiting.append(other)
    return found


def _mirror(sheet: FramedPlanarisation, darts: set[int]) -> None:
    """A frame is among the darts as a whole, and must keep its inside on the left."""
    for dart in darts:
        sheet.after[dart], sheet.before[dart] = sheet.before[dart], sheet.after[dart]
        if sheet.course[dart] >= sheet.edge_courses:
            sheet.course[dart] ^= 1
            if sheet.tail[dart] != CROSSING:
                sheet.first[sheet.course[dart]] = dart


def _flip(sheet: FramedPlanarisation, pole: int, router: Router) -> bool:
    """Mirror the part between two faces, from this node to another that they share, if any."""
    rng, tail, corners = router.rng, sheet.tail, sheet.corners(pole)
    if len(corners) < 3:
        return False
    first, second = rng.sample(corners, 2)
    if sheet.face_of[first] == sheet.face_of[second]:
        return False
    opposite = {tail[dart]: dart for dart in sheet.faces[sheet.face_of[second]]}
    meetings = [
        (opposite[node], dart)
        for dart in sheet.faces[sheet.face_of[first]]
        if (node := tail[dart]) in opposite
        and 0 <= node < len(sheet.leaving)
        and node != pole
        and len(sheet.leaving[node]) > 2
    ]
    if not meetings:
        return False
    ends = [(first, second), rng.choice(meetings)]
    links = [(low, sheet.after[low], high, sheet.after[high]) for low, high in ends]
    fan = [sheet.after[first]]
    while fan[-1] != second:
        fan.append(sheet.after[fan[-1]])
    low, high = ends[1]
    while low != high:
        low = sheet.after[low]
        fan.append(low)
    darts = _reached(sheet, fan, {tail[low] for low, _ in ends})
    _mirror(sheet, darts)
    for low, lowest, highest, high in links:
        sheet.after[low], sheet.before[highest] = highest, low
        sheet.after[lowest], sheet.before[high] = high, lowest
    sheet.retrace(sorted(darts))
    router.work += len(darts) // 4
    return True
