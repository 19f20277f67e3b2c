"""Lower bounds on bends from potentials on Tamassia's network, and a way to refute one.

Around a face, the angles and the reflex bends, less the convex bends, add up to a number that
the embedding fixes. Multiply each face's equation by its potential, and add them all to the
number of bends. No drawing's value changes, but the sum falls apart into a term for each vertex
and each bend. The least values of those terms add up to a bound, whatever the potentials are.
"""

from typing import NamedTuple

import numpy as np

from graphfit.checks.boxes.drawn_faces import DrawnFaces, Faces, Integers
from graphfit.geometry.plane_graphs.plane import components

# Looking for a cycle costs more than a round does.
_ROUNDS_BETWEEN_LOOKS = 8
# Arcs times rounds. Giving up only leaves a bound unrefuted, and the report says that it rests on
# the solver.
_MOST_RELAXATIONS = 200_000_000


class Prices(NamedTuple):
    """A potential for each face and a toll for each edge, in multiples of 1 / ``unit``.

    A toll is charged for each bend of its edge, and refunded as often as the cap allows one.
    """

    potential: Integers
    toll: Integers
    unit: int = 1


def proven_bends(faces: Faces, prices: Prices, *, kandinsky: bool, cap: int | None) -> int | None:
    """The bends that every drawing with these faces has, or None if a bend would cost below 0."""
    potential, toll, unit = prices
    tail, directed_edge, own = faces.tail, faces.directed_edge, potential[faces.face]
    right_turn = unit + toll[directed_edge >> 1] - own + own[np.arange(len(own)) ^ 1]
    if (right_turn < 0).any() or (toll < 0).any() or (cap is None and toll.any()):
        return None
    # Every angle starts as a right angle. What a vertex has left goes to its highest face.
    degree = np.bincount(tail)
    highest = np.full(len(degree), own.min(initial=0))
    np.maximum.at(highest, tail, own)
    terms = [(tail, own + highest[tail]), (np.unique(tail), -4 * highest[degree > 0])]
    terms.append(
        (tail[np.unique(faces.face, return_index=True)[1]], (8 * faces.is_outer - 4) * potential)
    )

    if kandinsky:
        # An angle of zero has a bend of its own, anywhere along one of its two edges.
        cheapest = np.full(2 * len(toll), right_turn.max(initial=0))
        np.minimum.at(cheapest, directed_edge, right_turn)
        closing = own - highest[tail]
        closing += np.minimum(cheapest[directed_edge], cheapest[directed_edge[faces.after] ^ 1])
        order = np.lexsort((closing, tail))
        vertex, closing = tail[order], closing[order]
        rank = np.arange(len(order)) - (np.cumsum(degree) - degree)[vertex]
        is_closed = ((rank < degree[vertex] - 4) | (closing < 0)) & (vertex < faces.nodes)
        terms.append((vertex[is_closed], closing[is_closed]))

    # Bends are whole in each component. Python's integers cannot overflow.
    totals = np.zeros(len(degree), object)
    if toll.any():
        terms.append(
            (tail[np.unique(directed_edge >> 1, return_index=True)[1]], -toll.astype(object) * cap)
        )
    part = _component_of(faces) if unit > 1 else np.zeros_like(degree)
    for vertices, values in terms:
        np.add.at(totals, part[vertices], values.astype(object))
    return sum(-(-total // unit) for total in totals.tolist())


def _component_of(faces: Faces) -> Integers:
    part = np.zeros(faces.tail.max(initial=-1) + 1, np.int64)
    pieces = zip(faces.tail[::2].tolist(), faces.tail[1::2].tolist(), strict=True)
    for number, vertices in enumerate(components(len(part), pieces)):
        part[vertices] = number
    return part


def can_save_a_bend(drawn: DrawnFaces, owned: Integers, cap: int | None) -> bool:
    """Is there a cycle of negative cost in what the drawing leaves of Tamassia's network?

    ``owned`` counts the right turns of each dart that must stay. The search is given up on a
    network that is both very large and very deep.
    """
    faces, darts = drawn.faces, np.arange(len(drawn.angle))
    left = faces.face + faces.tail.max(initial=0) + 1
    right, edge = left[darts ^ 1], faces.directed_edge >> 1
    # A cycle adds at most one bend to each piece.
    fullest = np.bincount(edge, drawn.right_turns + 0.5)[edge]
    kinds = [
        (right, left, 1, fullest <= (np.inf if cap is None else min(cap, 2**53))),
        (left, right, -1, drawn.right_turns > owned),
        (faces.tail, left, 0, faces.tail < faces.nodes),
        (left, faces.tail, 0, drawn.angle > 1),
    ]
    tails = np.concatenate([start[usable] for start, _, _, usable in kinds])
    heads = np.concatenate([end[usable] for _, end, _, usable in kinds])
    costs = np.concatenate([np.full(usable.sum(), cost) for _, _, cost, usable in kinds])
    return _has_negative_cycle(int(left.max(initial=0)) + 1, tails, heads, costs)


def _has_negative_cycle(size: int, tails: Integers, heads: Integers, costs: Integers) -> bool:
    """Bellman and Ford's rounds. A cycle among the arcs that last lowered a node is negative."""
    distance, parent = np.zeros(size, np.int64), np.full(size + 1, size)
    for turn in range(_MOST_RELAXATIONS // max(1, len(tails))):
        offered = distance[tails] + costs
        better = np.flatnonzero(offered < distance[heads])
        if not len(better):
            break
        np.minimum.at(distance, heads[better], offered[better])
        best = better[offered[better] == distance[heads[better]]]
        parent[heads[best]] = tails[best]
        if turn % _ROUNDS_BETWEEN_LOOKS == 0:
            ancestor = parent
            for _ in range(size.bit_length()):
                ancestor = ancestor[ancestor]
            if (ancestor != size).any():
                return True
    return False
