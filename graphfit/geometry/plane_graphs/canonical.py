"""Triangulating a plane graph, and the canonical order of de Fraysseix, Pach and Pollack."""

from collections import deque
from typing import NamedTuple

from graphfit.geometry.plane_graphs.plane import PlaneGraph


class CanonicalOrder(NamedTuple):
    """An order in which each vertex is added on top of a run of the contour.

    Attributes
    ----------
    vertices
        The order. The first two are the left and right end of every contour.
    below
        For each vertex, its darts to earlier vertices, from left to right.
    four_connected
        Whether all but the last two vertices have two later neighbours, as in the order of
        Kant and He. That is achieved for every 4-connected triangulation.
    """

    vertices: list[int]
    below: list[list[int]]
    four_connected: bool


def triangulated(plane: PlaneGraph) -> PlaneGraph:
    """Add edges to a simple connected graph of 3 or more vertices until all faces are triangles.

    Each step cuts a corner off a face, unless its chord would be a loop or exists already. Some
    corner can always be cut, as existing chords of neighbouring corners would cross outside the
    face. The graph stays simple, and its darts keep their numbers. This takes linear time.
    """
    size, tail, after, before = plane.size, plane.tail[:], plane.after[:], plane.before[:]
    adjacent = {tail[dart] * size + tail[dart ^ 1] for dart in range(len(tail))}
    for face in plane.faces:
        dart, length = face[0], len(face)
        while length > 3:
            second = before[dart ^ 1]
            third = before[second ^ 1]
            u, w = tail[dart], tail[third]
            if u == w or u * size + w in adjacent:
                dart = second
                continue
            adjacent.update((u * size + w, w * size + u))
            for corner in (dart, third):
                chord, following = len(tail), after[corner]
                tail.append(tail[corner])
                after.append(following)
                before.append(corner)
                after[corner] = before[following] = chord
            # Moving on, rather than cutting again at u, keeps the degrees low.
            dart, length = third, length - 1
    return PlaneGraph(size, tail, after, plane.outer)


def canonical_order(plane: PlaneGraph) -> CanonicalOrder:
    """The order of a triangulation, in linear time. ``plane.outer`` runs from second to first.

    The order is built backward. A triangulated disc always has a vertex on its contour, besides the
    first two, at which no chord ends, and removing it leaves such a disc again. Vertices that have
    lost two neighbours go first, which gives the order of Kant and He if the graph is 4-connected.
    """
    tail, after = plane.tail, plane.after
    second, first = tail[plane.outer], tail[plane.outer ^ 1]
    last_to_first = plane.before[plane.outer ^ 1] ^ 1
    last = tail[last_to_first]

    # Vertices are peeled off the top. One may go when it has no chord of the contour.
    to_left = {last: last_to_first}
    right_of = {first: last, last: second}
    on_contour = [False] * plane.size
    on_contour[first] = on_contour[second] = on_contour[last] = True
    contour_neighbours, later = [0] * plane.size, [0] * plane.size
    contour_neighbours[last] = 2
    below: list[list[int]] = [[] for _ in range(plane.size)]
    preferred: deque[int] = deque()
    others, peeled, four_connected = [last], list[int](), True

    while len(peeled) < plane.size - 2:
        vertex = preferred.popleft() if preferred else others.pop()
        if not on_contour[vertex] or contour_neighbours[vertex] != 2 or vertex in (first, second):
            continue
        four_connected &= later[vertex] >= 2 or len(peeled) < 2
        peeled.append(vertex)
        on_contour[vertex] = False
        darts = below[vertex] = [to_left[vertex]]
        while tail[darts[-1] ^ 1] != right_of[vertex]:
            darts.append(after[darts[-1]])
        run = [tail[dart ^ 1] for dart in darts]
        contour_neighbours[run[0]] -= 1
        contour_neighbours[run[-1]] -= 1
        for place in range(1, len(run)):
            right_of[run[place - 1]] = run[place]
            to_left[run[place]] = after[darts[place] ^ 1]
        for uncovered in run[1:-1]:
            on_contour[uncovered] = True
            for dart in plane.rotations[uncovered]:
                if on_contour[tail[dart ^ 1]]:
                    contour_neighbours[tail[dart ^ 1]] += 1
                    contour_neighbours[uncovered] += 1
        for neighbour in run:
            later[neighbour] += 1
            (preferred if later[neighbour] >= 2 else others).append(neighbour)
    return CanonicalOrder([first, second, *reversed(peeled)], below, four_connected)
