"""The first step of Lemma 4: one vertex per convex region, and at most one cycle per component.

From any point of a convex region, some of a convex neighbour is in sight through their door. So a
tree can be placed from its root outward. A cycle is placed first, and only its last vertex must see
two others.
"""

from collections.abc import Iterable
from fractions import Fraction

import networkx as nx

from graphfit.geometry.cells import Spot, point_of, spot_of
from graphfit.geometry.predicates import exact
from graphfit.models.drawing import Drawing
from graphfit.models.formal.door_model import DoorModel
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.result import Result
from graphfit.models.run import OutOfTimeError, Run
from graphfit.solvers.fitting import outcomes
from graphfit.solvers.fitting.door_model.centring import centred
from graphfit.solvers.fitting.pacing import OUT_OF_TIME

# How often the first vertex halves its way to the door. Few leave it more room, so they come first.
_HALVINGS = (2, 6, 14, 30, 100)


def fit_sparse(problem: FitProblem, run: Run) -> Result:
    """The construction's drawing, or ``unknown`` where it does not apply."""
    try:
        drawing = sparse_fitting(problem, run)
    except OutOfTimeError:
        return outcomes.undecided(problem, OUT_OF_TIME, "construct")
    if drawing:
        return outcomes.fitted(problem, drawing, "lemma 4")
    reason = (
        "Lemma 4 needs convex regions, free vertices and at most one cycle per component "
        "(the solver 'auto' needs none of these)"
    )
    return outcomes.undecided(problem, reason, "construct")


def sparse_fitting(problem: FitProblem, run: Run) -> Drawing | None:
    """Each vertex is placed in sight of the one before it, which always leaves it room."""
    model = DoorModel(problem, run.deadline)
    if not model.is_exact or problem.pins or problem.within:
        return None
    graph: nx.Graph[int] = nx.empty_graph(len(model.nodes))
    graph.add_edges_from((pencil.u, pencil.v) for pencil in model.pencils)
    spots: dict[int, Spot] = {}
    for part in nx.connected_components(graph):
        cycles = nx.cycle_basis(graph.subgraph(part), min(part))
        start = _around_cycle(model, cycles[0], run) if len(cycles) == 1 else {}
        if len(cycles) > 1 or start is None:
            return None
        spots |= start
        layers = nx.bfs_layers(graph, list(start) or [min(part)])
        _place_in_turn(model, (v for layer in layers for v in layer if v not in start), spots)
    spots = centred(model, spots, run.deadline) if spots else spots
    positions = {node: point_of(spots[vertex]) for vertex, node in enumerate(model.nodes)}
    return Drawing.straight(positions, problem.graph.edges)


def _around_cycle(model: DoorModel, cycle: list[int], run: Run) -> dict[int, Spot] | None:
    """The first vertex hugs its door to the last, so that it sees the last wherever that lands.

    That fails while the cycle's doors so far are all on one line, so every start is tried.
    """
    for halvings in _HALVINGS:
        for start in range(len(cycle)):
            run.deadline.check()
            first, *others = cycle[start:] + cycle[:start]
            pieces = model.problem.door(model.nodes[first], model.nodes[others[-1]])
            (ax, ay), (bx, by) = exact(pieces[0].start), exact(pieces[0].end)
            spots: dict[int, Spot] = {}
            _place_in_turn(model, [first], spots)
            x, y = exact(point_of(spots[first]))
            mid_x, mid_y, share = (ax + bx) / 2, (ay + by) / 2, Fraction(1, 2**halvings)
            spots[first] = spot_of((mid_x + share * (x - mid_x), mid_y + share * (y - mid_y)))
            if _place_in_turn(model, others, spots):
                return spots
    return None


def _place_in_turn(model: DoorModel, vertices: Iterable[int], spots: dict[int, Spot]) -> bool:
    for vertex in vertices:
        cell = model.free_cell(vertex, spots)
        if cell is None:
            return False
        spots[vertex] = cell.centre()
    return True
