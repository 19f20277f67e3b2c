"""A drawing with bends for a clustered graph that has an embedding in the order of its doors."""

from dataclasses import replace

from graphfit.geometry.maps.map import Map
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.run import Deadline, Run
from graphfit.solvers.fitting.bends.bending import fit_with_bends
from graphfit.solvers.fitting.bends.ordered import in_door_order
from graphfit.solvers.fitting.clusters.construct.cluster_graph import (
    blown_up,
    cluster_graph_problem,
)
from graphfit.solvers.fitting.clusters.core.clustered_graph import Clusters
from graphfit.solvers.fitting.clusters.core.sketch import Sketch
from graphfit.solvers.fitting.clusters.diagnosis.examination import Examination
from graphfit.solvers.fitting.options import Options
from graphfit.solvers.fitting.rooms import Rooms


def bent_sketch(
    clusters: Clusters, examination: Examination, options: Options, run: Run
) -> Sketch | None:
    """The blow-up of a drawing of the cluster graph. If bends are allowed, time cannot stop it."""
    contracted = replace(cluster_graph_problem(clusters), bends=True)
    fewest = fit_with_bends(contracted, options, run.share(0.4)).drawing
    if fewest is None:
        return None
    run = run.unlimited() if clusters.problem.bends else run
    sketch = blown_up(clusters, fewest, examination.arrange, run)
    if sketch or not clusters.problem.bends or not examination.arrangement:
        return sketch
    # The fewest bends may pass the doors in an order that the clusters cannot follow.
    if any(len(contracted.area_of(node).polygons) > 1 for node in contracted.graph.nodes):
        return None
    positions = {node.id: node.centre for node in fewest.nodes}
    ordered = in_door_order(Rooms(contracted, run.deadline), positions)
    return blown_up(clusters, ordered, examination.arrange, run)


def on_single_parts(problem: FitProblem, deadline: Deadline) -> FitProblem:
    """The problem with a part chosen for each vertex, and each such part a region of its own."""
    rooms = Rooms(problem, deadline)
    homes = [
        (problem.region_of[node], part) for node, part in zip(rooms.nodes, rooms.parts, strict=True)
    ]
    parts = Map({home: rooms.polygon(v) for v, home in enumerate(homes)}, join_corners=False)
    region_of = dict(zip(rooms.nodes, map(parts.number, homes), strict=True))
    return replace(problem, map=parts, region_of=region_of, balance=False)
