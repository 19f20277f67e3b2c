"""Local search over the embeddings and outer faces of a planarisation.

Flips at separation pairs and moves at cut vertices reach every embedding of a connected graph.
"""

import math
import random
from collections.abc import Callable
from dataclasses import replace

from graphfit.geometry.plane_graphs.plane import Pair, PlaneGraph, components
from graphfit.models.run import OutOfTimeError, Run
from graphfit.solvers.orthogonal.embedding.planarisation import Planarisation

# Temperatures, in bends. A step that adds one bend is taken about once in 12 tries at first, which
# leaves a local optimum, and almost never at the end.
_HOTTEST, _COLDEST = 0.4, 0.1
# Most pairs of darts allow no move, and in a triconnected graph none does. So after these tries,
# and now and then without any, the step changes the outer face.
_TRIES_PER_MOVE, _CHANCE_OF_ANOTHER_OUTER_FACE = 12, 0.08


def initial_embedding(planarised: Planarisation) -> Planarisation:
    """A good start: at each cut vertex the blocks meet in their longest faces.

    A block that lies in a short face of another forces that face to bend around it. So around each
    cut vertex, the blocks are set side by side, each opened at its longest face.
    """
    plane = planarised.plane
    if all(len({plane.tail[dart] for dart in face}) == len(face) for face in plane.faces):
        return replace(planarised, plane=plane.with_longest_face_outside())
    # Cut where it repeats a vertex, a face falls into faces of single blocks.
    face_length, joined = [0] * len(plane.tail), list[Pair]()
    for face in plane.faces:
        walk, entered = list[int](), dict[int, int]()
        for dart in face:
            entered[plane.tail[dart]] = len(walk)
            walk.append(dart)
            if (start := entered.get(plane.tail[dart ^ 1])) is not None:
                for member in walk[start:]:
                    face_length[member] = len(walk) - start
                    joined.append((member >> 1, dart >> 1))
                    del entered[plane.tail[member]]
                del walk[start:]
    block = {e: edges[0] for edges in components(len(face_length) // 2, joined) for e in edges}
    rotations = []
    for darts in plane.rotations[: planarised.real]:
        fans: dict[int, list[int]] = {}
        for dart in darts:
            fans.setdefault(block[dart >> 1], []).append(dart)
        cuts = [fan.index(max(fan, key=face_length.__getitem__)) + 1 for fan in fans.values()]
        opened = (fan[cut:] + fan[:cut] for fan, cut in zip(fans.values(), cuts, strict=True))
        rotations.append([dart for fan in opened for dart in fan])
    plane = PlaneGraph.from_rotations(rotations + plane.rotations[planarised.real :])
    return replace(planarised, plane=plane.with_longest_face_outside())


def search_steps(planarised: Planarisation, effort: float) -> int:
    """The number of embeddings to try: hundreds for a small graph, none for a very large one.

    The first two terms stop a small graph from trying its few embeddings over and over. A step
    costs one flow, about as much as the darts plus a fixed part, so ``affordable`` keeps the total
    roughly level. Beyond 1,600 darts it fades out, as one local step gains ever less of the whole.
    """
    darts = len(planarised.plane.tail)
    affordable = max(60_000 / (darts + 60), 80) * min(1, 1_600 / darts) ** 2
    return int(effort * min(darts * darts / 4, 6 * darts, affordable))


def best_embedding(
    start: Planarisation,
    cost: Callable[[Planarisation], float],
    *,
    floor: float,
    steps: int,
    run: Run,
) -> Planarisation:
    """Anneal for ``steps`` evaluations of ``cost``, or until it is down to ``floor``."""
    rng, best, current = random.Random(run.seed), start, start
    if steps < 2:
        return start
    has_loops = any(u == v for u, v in start.plane.edges)
    try:
        lowest = level = cost(start)
        for step in range(steps):
            if lowest <= floor:
                break
            candidate = neighbour(current, rng)
            if has_loops and not loops_are_empty(candidate.plane):
                continue
            value = cost(candidate)
            if accepts(value - level, step / steps, rng):
                current, level = candidate, value
            if value < lowest:
                best, lowest = candidate, value
    except OutOfTimeError:
        pass
    return best


def accepts(increase: float, progress: float, rng: random.Random) -> bool:
    """Metropolis's rule for a step that adds this many bends. ``progress`` runs from 0 to 1."""
    temperature = _HOTTEST + (_COLDEST - _HOTTEST) * progress
    return increase <= 0 or rng.random() < math.exp(-increase / temperature)


def loops_are_empty(plane: PlaneGraph) -> bool:
    """Does no loop enclose anything but other loops? Going round a node may save it a bend."""
    tail = plane.tail

    def is_inner_side(dart: int) -> bool:
        inside = _between(plane, dart, dart ^ 1)
        return all(
            tail[d ^ 1] == tail[d] and plane.face_of[plane.before[d]] != plane.outer_face
            for d in inside
        )

    loops = (dart for dart in range(0, len(tail), 2) if tail[dart] == tail[dart + 1])
    return all(is_inner_side(dart) or is_inner_side(dart + 1) for dart in loops)


def neighbour(planarised: Planarisation, rng: random.Random) -> Planarisation:
    """Another embedding or outer face, one random step away."""
    plane = planarised.plane
    for _ in range(_TRIES_PER_MOVE if rng.random() > _CHANCE_OF_ANOTHER_OUTER_FACE else 0):
        first = rng.randrange(len(plane.tail))
        darts = plane.rotations[plane.tail[first]]
        second = rng.choice(darts)
        if first == second or plane.tail[first] >= planarised.real:
            continue
        if planarised.crossings and (slid := _slide(planarised, first)):
            return slid
        if len(darts) < 3:
            continue
        if plane.face_of[first] == plane.face_of[second]:
            after = _move(plane, first, second, rng)
        else:
            after = _flip(planarised, first, second, rng)
        if after != plane.after:
            return replace(planarised, plane=replace(plane, after=after))
    # Of two random darts, the one in the longer face is the likelier outer face.
    darts = [rng.randrange(len(plane.tail)) for _ in range(2)]
    outer = max(darts, key=lambda dart: len(plane.faces[plane.face_of[dart]]))
    return replace(planarised, plane=replace(plane, outer=outer))


def _between(plane: PlaneGraph, first: int, second: int) -> list[int]:
    """The darts counterclockwise from the corner of ``first`` to that of ``second``."""
    darts = [plane.after[first]]
    while darts[-1] != second:
        darts.append(plane.after[darts[-1]])
    return darts


def _move(plane: PlaneGraph, first: int, second: int, rng: random.Random) -> list[int]:
    """Move what hangs at a cut vertex between two corners of one face to another corner."""
    after, target = plane.after[:], rng.choice(_between(plane, second, first))
    after[first] = plane.after[second]
    after[second], after[target] = after[target], plane.after[first]
    return after


def _flip(planarised: Planarisation, first: int, second: int, rng: random.Random) -> list[int]:
    """Mirror the part between two faces, from this vertex to another that they share."""
    plane = planarised.plane
    tail, rotations, pole = plane.tail, plane.rotations, plane.tail[first]
    opposite = {tail[dart]: dart for dart in plane.faces[plane.face_of[second]]}
    meetings = [
        (opposite[tail[dart]], dart)
        for dart in plane.faces[plane.face_of[first]]
        if tail[dart] in opposite
        and pole != tail[dart] < planarised.real
        and len(rotations[tail[dart]]) > 2
    ]
    if not meetings:
        return plane.after
    after, ends = plane.after[:], [(first, second), rng.choice(meetings)]
    seen, waiting = {tail[low] for low, _ in ends}, []
    for low, high in ends:
        darts = _between(plane, low, high)
        waiting += darts
        for dart in darts:
            after[dart] = plane.before[dart]
        after[low], after[darts[0]] = high, plane.after[high]
    while waiting:
        vertex = tail[waiting.pop() ^ 1]
        if vertex not in seen:
            seen.add(vertex)
            waiting += rotations[vertex]
            for dart in rotations[vertex]:
                after[dart] = plane.before[dart]
    return after


def _slide(planarised: Planarisation, forward: int) -> Planarisation | None:
    """Slide a vertex that lies on a path past the crossing ahead, where it may save a bend."""
    plane = planarised.plane
    if plane.tail[forward ^ 1] < planarised.real:
        return None
    face_of = plane.face_of
    others = [
        dart
        for dart in plane.rotations[plane.tail[forward]]
        if dart != forward and face_of[dart] != face_of[dart ^ 1]
    ]
    if len(others) != 1:
        return None
    backward, onward = others[0], plane.after[plane.after[forward ^ 1]]
    swap = {backward: forward ^ 1, forward ^ 1: backward, forward: onward, onward: forward}
    names = [swap.get(dart, dart) for dart in range(len(plane.tail))]
    tail, after = [plane.tail[d] for d in names], [names[plane.after[d]] for d in names]
    starts = [names[dart] for dart in planarised.starts]
    return Planarisation(PlaneGraph(plane.size, tail, after, plane.outer), planarised.real, starts)
