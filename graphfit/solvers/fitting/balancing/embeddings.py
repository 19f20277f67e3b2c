"""All embeddings of a biconnected cluster that keep the order of its outgoing edges.

By Whitney's theorem, any two embeddings of a biconnected graph differ by flips: turning over what
lies between two vertices that two faces have in common. The outgoing edges meet in an apex here,
and no flip takes that along.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from itertools import chain, combinations, pairwise
from typing import TypeAlias

from graphfit.geometry.areas import sides_of
from graphfit.geometry.plane_graphs.plane import Pair
from graphfit.models.run import Deadline
from graphfit.solvers.fitting.clusters.core.discs import Faces, from_least

_Rotations: TypeAlias = tuple[tuple[int, ...], ...]
"""Each vertex's neighbours counter-clockwise, from the least."""


def embeddings(first: Faces, exits: Collection[int], deadline: Deadline) -> Iterator[Faces]:
    """Each embedding once, those nearest to ``first`` first. ``exits`` have outgoing edges."""
    apex = 1 + max(chain(*first.inner))
    outside = [first.cycle[::-1]] if len(exits) < 2 else _around_apex(first.cycle, exits, apex)
    anchor = (first.cycle[0], first.cycle[1]) if len(exits) < 2 else (apex, min(exits))
    queue = [_rotations([*first.inner, *outside])]
    seen = set(queue)
    yield first
    yield from (faces for faces in _outer_choices(queue[0], exits, apex) if faces != first)
    for rotations in queue:
        for flipped in _flips(rotations, anchor, apex):
            deadline.check()
            if flipped not in seen:
                seen.add(flipped)
                queue.append(flipped)
                yield from _outer_choices(flipped, exits, apex)


def _around_apex(cycle: Sequence[int], exits: Collection[int], apex: int) -> list[tuple[int, ...]]:
    walk = list(cycle[::-1])
    marks = [index for index, vertex in enumerate(walk) if vertex in exits]
    spans = pairwise([*marks, marks[0] + len(walk)])
    return [(*(walk[i % len(walk)] for i in range(a, b + 1)), apex) for a, b in spans]


def _rotations(faces: Sequence[Sequence[int]]) -> _Rotations:
    following: dict[int, dict[int, int]] = defaultdict(dict)
    for face in faces:
        for (before, vertex), (_, after) in sides_of(sides_of(face)):
            following[vertex][after] = before
    rotations = []
    for vertex in range(len(following)):
        around = [min(following[vertex])]
        while len(around) < len(following[vertex]):
            around.append(following[vertex][around[-1]])
        rotations.append(tuple(around))
    return tuple(rotations)


def _faces(rotations: Sequence[Sequence[int]]) -> list[list[int]]:
    onward = {(u, v): (v, w) for v, around in enumerate(rotations) for w, u in sides_of(around)}
    faces = []
    while onward:
        dart, following = onward.popitem()
        faces.append([dart[0]])
        while following != dart:
            faces[-1].append(following[0])
            following = onward.pop(following)
    return faces


def _outer_choices(rotations: _Rotations, exits: Collection[int], apex: int) -> Iterator[Faces]:
    """The apex marks the outer face. Without one, any face with the exits will do."""
    faces = _faces([[v for v in around if v != apex] for around in rotations[:apex]])
    if len(exits) < 2:
        outers = [face for face in faces if set(face).issuperset(exits)]
    else:
        around = rotations[min(exits)]
        dart = min(exits), around[around.index(apex) - 1]
        outers = [face for face in faces if dart in sides_of(face)]
    for outer in outers:
        yield Faces.of(outer[::-1], (face for face in faces if face is not outer))


def _flips(rotations: _Rotations, anchor: Pair, apex: int) -> Iterator[_Rotations]:
    """Turn over one or two neighbouring pieces between a pair of vertices, but not the anchor's."""
    shared: dict[Pair, set[int]] = defaultdict(set)
    for face in _faces(rotations):
        darts = sorted((u, w) for u, w in sides_of(face) if u != apex and len(rotations[u]) > 2)
        for (u, w), (v, _) in combinations(darts, 2):
            shared[u, v].add(w)
    for (u, v), lasts in sorted(shared.items()):
        just_an_edge = len(lasts) == 2 and v in rotations[u] and {u, v} != set(anchor)
        if len(lasts) < 2 or just_an_edge:
            continue
        # Each common face ends a piece in the rotation of u. The edge uv is the piece {v}.
        pieces = [_piece(rotations, w, u, v) for w in rotations[u] if w in lasts]
        outside = set(anchor) - {u, v} or {v}
        loose = [None if outside <= piece else piece for piece in pieces]
        for piece, following in sides_of(loose):
            if piece:
                yield _turned(rotations, u, v, piece)
            if piece and following:
                yield _turned(rotations, u, v, piece | following)


def _piece(rotations: _Rotations, start: int, u: int, v: int) -> set[int]:
    piece, stack = {start}, [start] * (start != v)
    while stack:
        fresh = set(rotations[stack.pop()]) - piece - {u, v}
        piece |= fresh
        stack += fresh
    return piece


def _turned(rotations: _Rotations, u: int, v: int, piece: set[int]) -> _Rotations:
    turned = list(rotations)
    for vertex in piece - {v}:
        turned[vertex] = from_least(rotations[vertex][::-1])
    for end, inside in ((u, piece), (v, piece | {u} if v in piece else piece)):
        around = rotations[end]
        start = next(i for i, w in enumerate(around) if w in inside and around[i - 1] not in inside)
        around, count = around[start:] + around[:start], len(inside.intersection(around))
        turned[end] = from_least(around[:count][::-1] + around[count:])
    return tuple(turned)
