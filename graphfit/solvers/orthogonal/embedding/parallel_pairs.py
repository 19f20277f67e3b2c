"""Three or four edges between two nodes can have one bend each, if they cross in pairs.

An edge with one bend goes round one of the two free corners of the rectangle between its ends. Two
edges round the same corner must cross, since each has only one bend for leaving off-centre. The
further copies are therefore left out of the planarisation, and added here.
"""

from collections.abc import Sequence
from itertools import count

from graphfit.geometry.plane_graphs.plane import Pair, PlaneGraph
from graphfit.solvers.orthogonal.embedding.planarisation import Planarisation


def crossing_partners(edges: Sequence[Pair]) -> dict[int, int]:
    """For each third and fourth copy of an edge, the first or the second."""
    copies: dict[frozenset[int], list[int]] = {}
    for edge, ends in enumerate(edges):
        copies.setdefault(frozenset(ends), []).append(edge)
    return {a: b for group in copies.values() for a, b in zip(group[2:4], group, strict=False)}


def with_crossing_copies(
    planarised: Planarisation, edges: Sequence[Pair], partner_of: dict[int, int]
) -> Planarisation:
    """Add the copies in ``partner_of``. Each crosses its partner once, and then follows it."""
    others = (edge for edge in range(len(edges)) if edge not in partner_of)
    starts, plane = dict(zip(others, planarised.starts, strict=True)), planarised.plane
    for copy, partner in partner_of.items():
        chain = Planarisation(plane, planarised.real, [starts[partner]]).chains[0]
        plane, moved, ends = _add_crossing_copy(plane, chain)
        starts = {edge: moved.get(dart, dart) for edge, dart in starts.items()}
        starts[copy] = ends[edges[copy] != edges[partner]]
    return Planarisation(plane, planarised.real, [starts[edge] for edge in range(len(edges))])


def _add_crossing_copy(
    plane: PlaneGraph, chain: list[int]
) -> tuple[PlaneGraph, dict[int, int], Pair]:
    """A new edge that starts right of a chain, crosses it at once, and stays on its left.

    Also returned are the dart that was replaced at the first node, and the new edge's two ends.
    """
    rotations, fresh = [darts[:] for darts in plane.rotations], count(len(plane.tail), 2)
    stub, first, onward = next(fresh), next(fresh), next(fresh)
    around = rotations[plane.tail[chain[0]]]
    place = around.index(chain[0])
    around[place : place + 1] = first, stub
    rotations.append([chain[0], onward, stub + 1, first + 1])
    for dart in chain[1:]:
        around, rung, arriving = rotations[plane.tail[dart]], next(fresh), onward + 1
        onward = next(fresh)
        around[around.index(plane.after[dart])] = rung
        rotations.append([onward, plane.after[dart], arriving, rung + 1])
    around = rotations[plane.tail[chain[-1] ^ 1]]
    around.insert(around.index(chain[-1] ^ 1), onward + 1)
    larger = PlaneGraph.from_rotations(rotations).with_longest_face_outside()
    return larger, {chain[0]: stub}, (first, onward + 1)
