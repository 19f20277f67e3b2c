"""From a fitting of the cluster graph, with one vertex per region, to one of the whole graph.

The cluster graph's drawing fixes the order in which each cluster's edges leave. If the clusters can
be embedded in that order, the edges of one door run side by side along its one edge.
"""

import math
from collections.abc import Callable, Hashable
from dataclasses import replace

import numpy as np

from graphfit.geometry.contacts import Floats
from graphfit.models.drawing import Drawing
from graphfit.models.graph import GraphData
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.run import Run
from graphfit.solvers.fitting.clusters.construct.blow_up import Supernode, expanded
from graphfit.solvers.fitting.clusters.core.clustered_graph import Arrangement, Clusters
from graphfit.solvers.fitting.clusters.core.sketch import Sketch
from graphfit.solvers.fitting.clusters.diagnosis.door_orders import Rings


def cluster_graph_problem(clusters: Clusters) -> FitProblem:
    """Fitting the cluster graph. Its nodes are region numbers, placed as their leaders must be."""
    problem = clusters.problem
    leaders = {r: clusters.nodes[_leader_first(clusters, r)[0]] for r in clusters.members}
    return FitProblem(
        clusters.map,
        GraphData(tuple(leaders), tuple(clusters.bundles)),
        {region: region for region in leaders},
        {r: problem.pins[node] for r, node in leaders.items() if node in problem.pins},
        {r: problem.within[node] for r, node in leaders.items() if node in problem.within},
    )


def blown_up(
    clusters: Clusters,
    contracted: Drawing,
    arrange: Callable[[Rings], Arrangement | None],
    run: Run,
) -> Sketch | None:
    """Each point of the cluster graph becomes a cluster, and each bend a row of bends."""
    small = Sketch.of(Clusters(cluster_graph_problem(clusters)), contracted)
    arrangement = arrange(_rings(small))
    if arrangement is None:
        return None
    centre = dict(zip(clusters.members, small.points, strict=False))
    points = [centre[region] for region in clusters.region]
    region, paths = list(clusters.region), [list(edge) for edge in clusters.edges]
    supernodes = []
    for door, path in zip(clusters.bundles, small.paths, strict=True):
        edges, rows = arrangement.orders[door], []
        for before, bend, after in zip(path, path[1:], path[2:], strict=False):
            rows.append(range(len(points), len(points) + len(edges)))
            points += [small.points[bend]] * len(edges)
            region += [small.region[bend]] * len(edges)
            supernodes.append(
                Supernode(
                    list(rows[-1]), shape=_row(small.points[[before, bend, after]], len(edges))
                )
            )
        for place, edge in enumerate(edges):
            forward = clusters.edge_regions[edge] == door
            paths[edge][1:1] = [row[place] for row in rows][:: 1 if forward else -1]
    for home in clusters.members:
        ends = (paths[edge] for edge in arrangement.around(home))
        exits = [(p[0], p[1]) if region[p[0]] == home else (p[-1], p[-2]) for p in ends]
        members, (x, y) = _leader_first(clusters, home), centre[home].tolist()
        areas = {v: clusters.problem.within.get(clusters.nodes[v]) for v in members}
        holding = {area for area in set(areas.values()) if area and area.holds((x, y))}
        rooms = {vertex: area for vertex, area in areas.items() if area and area in holding}
        supernodes.append(Supernode(members, clusters.inner[home], exits, rooms=rooms))
    sketch = replace(small, points=np.array(points), region=np.array(region), paths=paths)
    return expanded(sketch, supernodes, run)


def _leader_first(clusters: Clusters, region: int) -> list[int]:
    """A cluster's vertices, led by one that is pinned, or else confined."""
    problem, nodes = clusters.problem, clusters.nodes

    def freedom(vertex: int) -> tuple[bool, bool]:
        node: Hashable = nodes[vertex]
        return node not in problem.pins, node not in problem.within

    return sorted(clusters.members[region], key=freedom)


def _rings(contracted: Sketch) -> Rings:
    """Each region's neighbours in the order in which the cluster graph's edges leave for them."""
    bearings: dict[int, list[tuple[float, int]]] = {r: [] for r in contracted.region.tolist()}
    for path in contracted.paths:
        for start, second, end in ((path[0], path[1], path[-1]), (path[-1], path[-2], path[0])):
            x, y = contracted.points[second] - contracted.points[start]
            bearings[int(contracted.region[start])].append(
                (math.atan2(y, x), int(contracted.region[end]))
            )
    return {region: [other for _, other in sorted(found)] for region, found in bearings.items()}


def _row(corner: Floats, count: int) -> Floats:
    """Offsets from right to left across a bend, along its bisector."""
    steps = np.diff(corner, axis=0)
    # A bend may round to its neighbour. Then the other leg alone gives the direction.
    x, y = (steps / np.maximum(np.hypot(*steps.T), 1e-300)[:, None]).sum(axis=0)
    return np.linspace((y, -x), (-y, x), count, dtype=np.float64)
