"""The two starts of the paper's annealing, and the cost that it lowers.

The cost has the five terms of Davidson and Harel, "Drawing Graphs Nicely Using Simulated
Annealing": node distances, border distances, edge lengths, crossings and, for the fine tuning at
the end, distances between nodes and edges.
"""

import numpy as np
import shapely

from graphfit.geometry.areas import Area, Shape
from graphfit.geometry.contacts import Floats
from graphfit.geometry.straight_skeleton.skeleton import straight_skeleton
from graphfit.models.problems.forests import RootedTree
from graphfit.models.run import Deadline, Run
from graphfit.solvers.trees.heuristic.annealer.costs import BEND, NODE, CostWeights
from graphfit.solvers.trees.heuristic.annealer.moves import PULL
from graphfit.solvers.trees.heuristic.annealer.workpiece import Workpiece
from graphfit.solvers.trees.heuristic.polygon_part import PolygonPart
from graphfit.solvers.trees.heuristic.routing import Router
from graphfit.solvers.trees.heuristic.simplifying import simplified
from graphfit.solvers.trees.heuristic.skeleton_mapping import map_tree

# The paper gives no weights. Both its methods share these, so that they differ in the start alone.
# A crossing costs as much as an edge of about three units.
CROSSABLE = CostWeights(
    repulsion=3.0,
    horizon=2.5,
    border=0.5,
    margin=0.5,
    edge_repulsion=0.0,
    clearance=0.01,
    steep=True,
    tension=0.0,
    spring=0.5,
    crossing=5.0,
    bend=5.0,
)
FINE_TUNING = CROSSABLE._replace(edge_repulsion=0.1, clearance=0.4)

# A polygon with more is simplified first, since the skeleton and every move would be slow.
_MOST_CORNERS = 1500
# A random start is shuffled in blocks of at most this many nodes, which keeps its edges short.
_BLOCK = 128


def random_start(part: PolygonPart, parents: list[int], run: Run) -> Workpiece:
    """Nodes at random points, and edges bent round the border."""
    shape, random = _outline(part, len(parents)), np.random.default_rng(run.seed)
    triangles = shapely.get_parts(shapely.constrained_delaunay_triangles(shape))
    areas = shapely.area(triangles)
    chosen = random.choice(len(triangles), len(parents), p=areas / areas.sum())
    corners = shapely.get_coordinates(triangles).reshape(-1, 4, 2)[chosen, :3]
    points = np.einsum("pi,pik->pk", random.dirichlet([1, 1, 1], len(parents)), corners)
    pending, blocks = [points], []
    while pending:
        block = pending.pop()
        if len(block) <= _BLOCK:
            blocks.append(random.permutation(block))
        else:
            ordered = block[np.argsort(block[:, np.ptp(block, axis=0).argmax()], kind="stable")]
            pending += np.array_split(ordered, 2)
    workpiece = _workpiece(shape, parents, np.concatenate(blocks)[_depth_first_ranks(parents)])
    _bend_round_border(workpiece, part, run.deadline)
    return workpiece


def skeleton_start(part: PolygonPart, parents: list[int], run: Run) -> Workpiece:
    """Nodes where the mapping puts them or their closest mapped node, and tied to those points."""
    shape = _outline(part, len(parents))
    run.report("mapping the tree onto the straight skeleton")
    mapped = map_tree(parents, straight_skeleton(Area(shape), run.deadline.check), run.deadline)
    workpiece = _workpiece(shape, parents, np.zeros((len(parents), 2)))
    # The dummy vertex of a mapped edge is a bend.
    edges = [middle for middle in mapped if len(middle) == 2]
    below = workpiece.vertex_of[[max(edge) for edge in edges]]
    dummies = dict(zip(edges, workpiece.split(below, np.zeros(len(edges)), BEND), strict=True))
    located = [int(dummies[m] if len(m) == 2 else workpiece.vertex_of[m[0]]) for m in mapped]
    workpiece.xy[located] = list(mapped.values())
    workpiece.aim(np.array(located), workpiece.xy[located])
    # The paper's virtual edge to the mapped point costs what any edge does.
    workpiece.traits[located, PULL] = CROSSABLE.spring

    neighbours: list[list[int]] = [[] for _ in workpiece.xy]
    for vertex in np.flatnonzero(workpiece.movable).tolist():
        neighbours[vertex].append(int(workpiece.up[vertex]))
        neighbours[workpiece.up[vertex]].append(vertex)
    seen = set(located)
    for vertex in located:
        for other in neighbours[vertex]:
            if other not in seen:
                seen.add(other)
                located.append(other)
                workpiece.xy[other] = workpiece.xy[vertex]
    _bend_round_border(workpiece, part, run.deadline)
    return workpiece


def _outline(part: PolygonPart, nodes: int) -> Shape:
    if shapely.get_num_coordinates(part.shape) <= _MOST_CORNERS:
        return part.shape
    return simplified(part.shape, part.unit(min(max(nodes, 200), 2000)))


def _workpiece(shape: Shape, parents: list[int], places: Floats) -> Workpiece:
    workpiece = Workpiece(shape, len(parents))
    workpiece.vertex_of = workpiece.add(places, len(workpiece.xy) + np.array(parents), NODE)
    return workpiece


def _depth_first_ranks(parents: list[int]) -> list[int]:
    sizes = RootedTree(parents, parents).sizes()
    ranks, free = [0] * len(parents), [1] * len(parents)
    for node, parent in list(enumerate(parents))[1:]:
        ranks[node], free[node] = free[parent], free[parent] + 1
        free[parent] += sizes[node]
    return ranks


def _bend_round_border(workpiece: Workpiece, part: PolygonPart, deadline: Deadline) -> None:
    drawn = np.flatnonzero(
        workpiece.movable & (workpiece.xy != workpiece.xy[workpiece.up]).any(axis=1)
    )
    segments = np.stack([workpiece.xy[drawn], workpiece.xy[workpiece.up[drawn]]], axis=1)
    router = Router(workpiece.shape, part.unit(len(workpiece.vertex_of)) / 20)
    leaving = ~shapely.contains_properly(workpiece.shape, shapely.linestrings(segments))
    for vertex, (low, top) in zip(drawn[leaving], segments[leaving], strict=True):
        deadline.check()
        workpiece.bend(vertex, router.bends(low, top))
