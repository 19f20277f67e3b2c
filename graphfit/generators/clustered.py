"""Random clustered graphs that meet the conditions of each theorem on a given map."""

import math
import random
from collections.abc import Hashable
from itertools import combinations, pairwise
from typing import Any

import networkx as nx
import numpy as np
from scipy.spatial import Delaunay

from graphfit.errors import InputError
from graphfit.geometry.maps.map import Map
from graphfit.geometry.maps.stretches import door_order, stretches

KINDS = ("lemma 3", "lemma 4", "theorem 3", "sparse")
# How often each optional feature occurs. The values only give variety; any would meet the
# conditions. A vertex may end one door and start the next, a quadrangle between two clusters may
# get a diagonal, a tree may get more edges, and a triangulation may lose some.
_SHARED_END, _DIAGONAL, _EXTRA_EDGE, _DROPPED_EDGE = 0.6, 0.5, 0.2, 0.3


def random_clustered_graph(
    regions: Map, size: int | tuple[int, int] = 20, *, kind: str = "sparse", seed: int = 0
) -> "nx.Graph[Any]":
    """A planar graph with a cluster in every region, embeddable in the map's order of doors.

    Each cluster is a disc whose outer cycle has a stretch of vertices for each door, in the map's
    order. Two neighbours' stretches are joined in opposite directions, so no edges cross.

    Parameters
    ----------
    regions
        The map. Each node names its region in the attribute ``region``.
    size
        The vertices in a cluster, or their least and greatest number. A cluster is larger where
        its doors need more, and for ``"theorem 3"`` where a chord had to be subdivided.
    kind
        ``"lemma 3"``, ``"lemma 4"`` or ``"theorem 3"`` for biconnected clusters that meet those
        conditions; ``"sparse"`` for trees and sparse graphs, with an edge or two to a border.
    seed
        Fixes the random choices.

    Examples
    --------
    >>> from graphfit import random_clustered_graph, wheel_map
    >>> len(random_clustered_graph(wheel_map(), 12, kind="lemma 3"))
    60
    """
    low, high = (size, size) if isinstance(size, int) else size
    if kind not in KINDS or not 1 <= low <= high:
        raise InputError(f"size must be at least 1, and kind one of {', '.join(KINDS)}")
    rng = random.Random(seed)
    borders = nx.Graph([(regions.number(a), regions.number(b)) for a, b in regions.major_borders()])
    borders.add_nodes_from(range(len(regions)))
    if kind == "lemma 4":
        borders = _one_cycle_at_most(borders, rng)
    sizes = [rng.randint(low, high) for _ in regions]
    widths = {}
    for a, b in borders.edges:
        # The doors of a cluster of n vertices share about 2 sqrt(n), so that most stay inside.
        most = min(2 * math.isqrt(sizes[end]) // borders.degree[end] for end in (a, b))
        turns = len(stretches(regions, a, b)[0].corners) - 2 if kind == "theorem 3" else 0
        least = max(2, turns) if kind == "theorem 3" else 1
        widths[a, b] = widths[b, a] = rng.randint(
            least, 2 if kind == "sparse" else max(least, most)
        )

    graph: nx.Graph[Any] = nx.Graph()
    ends: dict[tuple[int, int], list[Hashable]] = {}
    for region, name in enumerate(regions):
        rim = 0
        for other in door_order(regions, region, borders[region]):
            rim += rng.randint(1, 2) if kind == "theorem 3" else 0
            ends[region, other] = [f"{name}.{rim + i}" for i in range(widths[region, other])]
            # Lemma 4 lets the last vertex of one door be the first of the next.
            rim += widths[region, other] - (
                kind in ("lemma 4", "sparse") and rng.random() < _SHARED_END
            )
        rim = max(rim + (kind != "lemma 3"), min(sizes[region], 8 if kind == "theorem 3" else 3))
        edges = _cluster(max(rim, 4 if kind == "theorem 3" else 1), sizes[region], kind, rng)
        numbers = sorted({0, *(end for edge in edges for end in edge)})
        rng.shuffle(numbers)
        graph.add_nodes_from((f"{name}.{number}" for number in numbers), region=name)
        graph.add_edges_from((f"{name}.{u}", f"{name}.{v}") for u, v in edges)
    bundles: list[tuple[Hashable, Hashable]] = []
    for a, b in borders.edges:
        near, far = ends[a, b], ends[b, a][::-1]
        bundles += zip(near, far, strict=True)
        for (u, v), (x, y) in zip(pairwise(near), pairwise(far), strict=True):
            if kind in ("lemma 3", "lemma 4") and rng.random() < _DIAGONAL:
                bundles.append(rng.choice([(u, y), (v, x)]))
    rng.shuffle(bundles)
    graph.add_edges_from(bundles)
    return graph


def _one_cycle_at_most(borders: "nx.Graph[int]", rng: random.Random) -> "nx.Graph[int]":
    nx.set_edge_attributes(borders, {edge: rng.random() for edge in borders.edges}, "weight")
    forest: nx.Graph[int] = nx.minimum_spanning_tree(borders)
    spare = [edge for edge in borders.edges if not forest.has_edge(*edge)]
    forest.add_edges_from(rng.sample(spare, min(1, len(spare))))
    return forest


def _cluster(rim: int, size: int, kind: str, rng: random.Random) -> list[tuple[int, int]]:
    """Edges of a thinned triangulation whose first ``rim`` vertices are its outer cycle."""
    if rim < 3:
        return list(pairwise(range(rim)))
    angles = [math.tau * (number + rng.random() / 3) / rim for number in range(rim)]
    points = [(math.cos(angle), math.sin(angle)) for angle in angles]
    for _ in range(max(size - rim, kind == "theorem 3")):
        # Inner points keep away from the rim's sides, which are to be the outer cycle.
        radius, angle = (
            0.9 * math.cos(2.1 * math.pi / max(rim, 5)) * math.sqrt(rng.random()),
            rng.uniform(0, math.tau),
        )
        points.append((radius * math.cos(angle), radius * math.sin(angle)))
    triangles = Delaunay(np.array(points)).simplices.tolist()
    faces_of: dict[tuple[int, int], list[int]] = {}
    for face, (a, b, c) in enumerate(map(sorted, triangles)):
        for edge in ((a, b), (a, c), (b, c)):
            faces_of.setdefault(edge, []).append(face)
    if kind == "theorem 3":
        # A vertex on each chord, joined to both its triangles, leaves the outer cycle without any.
        chords = [(u, v) for u, v in faces_of if v < rim and 1 < v - u < rim - 1]
        if chords:
            return _without_chords(triangles, chords, len(points))
    edges = sorted(faces_of)
    rng.shuffle(edges)
    if kind == "sparse":
        lengths = [(u, v, math.dist(points[u], points[v])) for u, v in edges]
        whole: nx.Graph[int] = nx.Graph()
        whole.add_weighted_edges_from(lengths)
        extra = rng.choice((0, _EXTRA_EDGE))
        tree = nx.minimum_spanning_tree(whole)
        return [edge for edge in edges if tree.has_edge(*edge) or rng.random() < extra]
    # Merging two triangles, each at most once, keeps every face a cycle.
    merged: set[int] = set()
    kept = []
    for edge in edges:
        if (
            len(faces_of[edge]) == 2
            and merged.isdisjoint(faces_of[edge])
            and rng.random() < _DROPPED_EDGE
        ):
            merged.update(faces_of[edge])
        else:
            kept.append(edge)
    return kept


def _without_chords(
    triangles: list[list[int]], chords: list[tuple[int, int]], fresh: int
) -> list[tuple[int, int]]:
    for middle, (u, v) in enumerate(chords, start=fresh):
        split = [corners for corners in triangles if u in corners and v in corners]
        triangles = [corners for corners in triangles if corners not in split]
        triangles += [
            [middle if c == end else c for c in corners] for corners in split for end in (u, v)
        ]
    return sorted({pair for corners in triangles for pair in combinations(sorted(corners), 2)})
