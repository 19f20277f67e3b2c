"""The fewest bends for one vertex per convex region.

Between convex regions one bend by the door always serves, wherever the vertices are. So the
fewest bends are the fewest edges without which the door model has a solution.

Edges are left out until the model has a solution. Each refutation on the way gives a *core*, a set
of edges of which one must bend. A smallest set that hits all cores is a lower bound, and the next
set to leave out. The search ends when a solution misses no more doors than that.
"""

from collections import Counter
from collections.abc import Hashable, Mapping
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from graphfit.geometry.areas import convex_hull
from graphfit.geometry.cells import Cell, Spot, left_of, point_of, spot_of
from graphfit.geometry.maps.doors import straight_door
from graphfit.geometry.predicates import Point, exact
from graphfit.models.drawing import Drawing, Edge
from graphfit.models.formal.door_model import DoorModel
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.result import Result
from graphfit.models.run import OutOfTimeError, Run
from graphfit.solvers.engines.sat import SatEngine
from graphfit.solvers.fitting import outcomes
from graphfit.solvers.fitting.bounds.hitting_set import hitting_proof
from graphfit.solvers.fitting.door_model.backends import SatChooser
from graphfit.solvers.fitting.door_model.centring import centred
from graphfit.solvers.fitting.door_model.refinement import Refinement
from graphfit.solvers.fitting.door_model.refutation import edge_conflicts

# A fixed effort. Hitting sets get harder as cores pile up, and a set of edges whose near-fittings
# only touch would refine for ever. Stopping early leaves a gap to the bound.
_MOST_HITTING_SETS = 40
_ROUNDS_PER_ATTEMPT = 3000
# How far from the door toward the vertex a bend may lie. Any share up to 1 is valid; a smaller one
# hugs the border, and a larger one crowds the vertex.
_NEAR_THE_DOOR = Fraction(1, 4)


def bent_throughout(model: DoorModel, method: str) -> Result:
    """The paper's construction, with ``"one"`` or ``"two"`` bends on every edge."""
    counts = dict.fromkeys(range(len(model.problem.graph.edges)), {"one": 1, "two": 2}[method])
    drawing = _bent(model, Refinement(model).spots, counts)
    return outcomes.fitted(model.problem, drawing, f"{method}-bend construction")


def fewest_on_convex(model: DoorModel, run: Run) -> Result:
    """Collect sets of edges that cannot all be straight, and bend a smallest set that hits each."""
    problem, searching = model.problem, run.share(0.7)
    refinement, edges = Refinement(model), set(range(len(model.problem.graph.edges)))
    cores: list[list[int]] = []
    spots, bent, bound = dict(refinement.spots), {pencil.edge for pencil in refinement.missed}, 0
    with SatEngine() as engine, suppress(OutOfTimeError):
        chooser = SatChooser(model, engine, guarding="edges")
        trying: set[int] = set()
        for _ in range(_MOST_HITTING_SETS):
            while True:
                run.report(f"choosing edges to bend: from {bound} to {len(bent)} are needed")
                chooser.restrict(edges - trying)
                refinement.restrict(range(len(model.nodes)), without_edges=trying)
                if refinement.decide(chooser, searching, _ROUNDS_PER_ATTEMPT) is not False:
                    break
                cores.append(sorted(chooser.core()))
                blame = Counter(edge for core in cores for edge in core)
                trying.add(max(cores[-1], key=blame.__getitem__))
            at = refinement.spots
            missing = {p.edge for p in model.pencils if not p.passes(at[p.u], at[p.v])}
            if len(missing) < len(bent):
                spots, bent = dict(at), missing
            if len(bent) > bound:
                trying, bound = _smallest_hitting_set(cores, searching)
            if len(bent) <= bound:
                break
    run.report("proving the bound")
    needed = hitting_proof(cores, run.deadline.share(0.2)).used
    conflicts = edge_conflicts(model, (cores[n] for n in needed), run.deadline.share(0.4))
    straight = tuple(e for number, e in enumerate(problem.graph.edges) if number not in bent)
    if spots:
        rest = DoorModel(replace(problem, graph=replace(problem.graph, edges=straight)))
        spots = centred(rest, spots, run.deadline.share(0.5))
    bent = {p.edge for p in model.pencils if not p.passes(spots[p.u], spots[p.v])}
    drawing = _bent(model, spots, dict.fromkeys(bent, 1))
    result = outcomes.fitted(problem, drawing, "maxsat", conflicts, run.deadline.share(0.5))
    return replace(result, model=model)


def _smallest_hitting_set(cores: list[list[int]], run: Run) -> tuple[set[int], int]:
    """Edges that hit every core, and a proven lower bound on how many that takes.

    A convex map can have hundreds of overlapping cores. CP-SAT stops after fixed work and still has
    a set and a bound; RC2, which ``bounding`` uses, has neither until it ends.
    """
    from graphfit.solvers.engines import cpsat

    model, edges = cpsat.new_model(), sorted({edge for core in cores for edge in core})
    bends = {edge: model.new_bool_var("") for edge in edges}
    for core in cores:
        model.add_bool_or([bends[edge] for edge in core])
    model.minimize(sum(bends.values()))
    answer = cpsat.solve(model, run, work=2, linearization_level=2)
    if not answer.values:
        raise OutOfTimeError
    return {edge for edge in edges if answer.values[bends[edge].index]}, answer.bound


def _bent(model: DoorModel, spots: Mapping[int, Spot], counts: Mapping[int, int]) -> Drawing:
    """A bend in the triangle between a vertex and its door makes the edge cross nothing."""
    positions = {node: point_of(spots[vertex]) for vertex, node in enumerate(model.nodes)}
    drawing = Drawing.straight(positions, model.problem.graph.edges)
    edges = list(drawing.edges)
    for number, count in counts.items():
        u, v = edges[number].source, edges[number].target
        bends = [_bend_by_door(model.problem, u, v, positions[u], positions[v])]
        if count == 2:
            bends.append(_bend_by_door(model.problem, v, u, positions[v], bends[0]))
        edges[number] = Edge(u, v, (positions[u], *bends, positions[v]))
    return replace(drawing, edges=tuple(edges))


def _bend_by_door(problem: FitProblem, u: Hashable, v: Hashable, at: Point, target: Point) -> Point:
    door = straight_door(problem.door(u, v))
    assert door is not None
    (ax, ay), (bx, by), (x, y) = exact(door[0]), exact(door[1]), exact(at)
    mid_x, mid_y = (ax + bx) / 2, (ay + by) / 2
    apex = mid_x + _NEAR_THE_DOOR * (x - mid_x), mid_y + _NEAR_THE_DOOR * (y - mid_y)
    cell = Cell.of(convex_hull([*door, apex])).cut(left_of(spot_of(door[0]), spot_of(target)))
    cell = cell and cell.cut(left_of(spot_of(target), spot_of(door[1])))
    assert cell is not None
    return point_of(cell.centre())
