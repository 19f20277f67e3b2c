"""The figures by which a drawing of a tree is judged."""

import math
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist, pdist

from graphfit.geometry.contacts import Floats, Indices
from graphfit.geometry.grids import Grid, Integers, Mask, turns
from graphfit.models.drawing import Drawing
from graphfit.models.encoding import Json

# All distances of this many points take 67 MB. Beyond that, far pairs are summed by clusters, which
# are large enough for NumPy to pay and small enough for most pairs of them to be far apart.
_MOST_SUMMED_IN_FULL = 4096
_CLUSTER_SIZE = 64


class Strokes(NamedTuple):
    """A drawing as arrays.

    Attributes
    ----------
    points
        The nodes and then the bends.
    segments
        Pairs of positions in ``points``, edge by edge from source to target.
    owners
        The edge of each segment.
    """

    points: Floats
    node_count: int
    segments: Indices
    owners: Indices

    @classmethod
    def of(cls, drawing: Drawing) -> "Strokes":
        """The arrays of a drawing whose edges end at their nodes."""
        number = {node.id: position for position, node in enumerate(drawing.nodes)}
        points = [node.centre for node in drawing.nodes]
        stops = []
        for edge in drawing.edges:
            stops.append(number[edge.source])
            for bend in edge.points[1:-1]:
                stops += [len(points)] * 2
                points.append(bend)
            stops.append(number[edge.target])
        counts = np.array([len(edge.points) - 1 for edge in drawing.edges], dtype=np.intp)
        return cls(
            np.array(points, dtype=np.float64),
            len(drawing.nodes),
            np.array(stops, dtype=np.intp).reshape(-1, 2),
            np.repeat(np.arange(len(counts)), counts),
        )


def measure(strokes: Strokes, grid: Grid, crossings: int) -> Json:
    """The metrics of a drawing on distinct grid points. One that is not defined for it is None."""
    points = grid.nearest(strokes.points)
    places = (points - points.min(axis=0)).astype(np.float64)
    nodes, (starts, ends) = places[: strokes.node_count], strokes.segments.T
    lengths = np.bincount(strokes.owners, np.hypot(*(places[ends] - places[starts]).T)) * grid.step
    into_bends = np.flatnonzero(ends >= strokes.node_count)
    turning = _turning(points[starts[into_bends]], *points[strokes.segments[into_bends + 1].T])
    closest = KDTree(nodes).query(nodes, k=2)[0][:, 1].min()
    return {
        "step": grid.step,
        "crossings": crossings,
        "bends": int(turning.sum()),
        "bent_edges": len(np.unique(strokes.owners[into_bends[turning]])),
        "inverse_square_sum": inverse_square_sum(nodes) / grid.step / grid.step,
        "smallest_distance": float(closest) * grid.step if len(nodes) > 1 else None,
        "total_edge_length": float(lengths.sum()),
        "mean_edge_length": float(lengths.mean()) if len(lengths) else None,
        "edge_length_spread": float((lengths / lengths.mean()).std()) if len(lengths) else None,
        "smallest_angle": _smallest_angle(strokes, places),
    }


def inverse_square_sum(points: Floats) -> float:
    """The sum of 1/d² over all pairs of points; beyond 4,096 points, to within 0.1%.

    >>> inverse_square_sum(np.array([[0, 0], [1, 0], [0, 1]]))
    2.5
    """
    if len(points) <= _MOST_SUMMED_IN_FULL:
        return float((1 / pdist(points, "sqeuclidean")).sum())
    clusters = _clusters(points)
    centres = np.array([cluster.mean(axis=0) for cluster in clusters])
    sizes = np.array([len(cluster) for cluster in clusters])
    offsets = [(cluster - cluster.mean(axis=0)) @ (1, 1j) for cluster in clusters]
    radii = np.array([np.abs(offset).max() for offset in offsets])
    variances = np.array([(np.abs(offset) ** 2).mean() for offset in offsets])
    stretches = np.array([(offset**2).mean() for offset in offsets])
    total = 0.0
    for first, cluster in enumerate(clusters):
        gaps = (centres[:first] - centres[first]) @ (1, 1j)
        is_far = np.abs(gaps) > 3 * (radii[:first] + radii[first])
        near = [clusters[second] for second in np.flatnonzero(~is_far)]
        total += (1 / pdist(cluster, "sqeuclidean")).sum()
        total += (1 / cdist(cluster, np.concatenate(near), "sqeuclidean")).sum() if near else 0
        # Far clusters need only their Taylor series, to the second order.
        far = np.flatnonzero(is_far)
        squared = np.abs(gaps[far]) ** 2
        series = 1 + (variances[far] + variances[first]) / squared
        series += 2 * ((stretches[far] + stretches[first]) / gaps[far] ** 2).real
        total += sizes[first] * (sizes[far] * series / squared).sum()
    return float(total)


def _clusters(points: Floats) -> list[Floats]:
    clusters, pending = [], [points]
    while pending:
        cluster = pending.pop()
        if len(cluster) <= _CLUSTER_SIZE:
            clusters.append(cluster)
        else:
            ordered = cluster[np.argsort(cluster[:, np.ptp(cluster, axis=0).argmax()])]
            pending += np.array_split(ordered, 2)
    return clusters


def _turning(before: Integers, at: Integers, after: Integers) -> Mask:
    return np.asarray((turns(before, at, after) != 0) | (((at - before) * (after - at)).sum(1) < 0))


def _smallest_angle(strokes: Strokes, places: Floats) -> float | None:
    """In degrees, between two edges at a node."""
    hubs, others = np.concatenate([strokes.segments, strokes.segments[:, ::-1]]).T
    shared = (hubs < strokes.node_count) & (np.bincount(hubs)[hubs] > 1)
    if not shared.any():
        return None
    hubs, rays = hubs[shared], (places[others] - places[hubs])[shared]
    angles = np.arctan2(rays[:, 1], rays[:, 0])
    order = np.lexsort((angles, hubs))
    hubs, angles = hubs[order], angles[order]
    firsts = np.flatnonzero(np.diff(hubs, prepend=-1))
    following = np.roll(angles, -1)
    following[np.roll(firsts, -1) - 1] = angles[firsts] + math.tau
    return math.degrees((following - angles).min())
