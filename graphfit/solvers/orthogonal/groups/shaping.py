"""The embedding and the shape of an island with frames, with few bends."""

import random

import numpy as np

from graphfit.models.problems.orthogonal import Method
from graphfit.models.run import Deadline, OutOfTimeError, Run
from graphfit.solvers.orthogonal.embedding.local_search import accepts, search_steps
from graphfit.solvers.orthogonal.groups.edge_insertion import EdgeInserter
from graphfit.solvers.orthogonal.groups.framed_planarisation import FramedPlanarisation
from graphfit.solvers.orthogonal.groups.integer_model import solve_framed_model
from graphfit.solvers.orthogonal.groups.moves import random_move
from graphfit.solvers.orthogonal.groups.network import CORNERS, FramedNetwork, FramedPlane
from graphfit.solvers.orthogonal.minimise.fewest_bends import (
    ShapeResult,
    bends_by_flow,
    integer_work,
    rounding_rounds,
)
from graphfit.solvers.orthogonal.shape.dual_potentials import Proof
from graphfit.solvers.orthogonal.shape.flow_network import Rules, Solution
from graphfit.solvers.orthogonal.shape.kandinsky_rounding import round_to_valid_shape
from graphfit.solvers.orthogonal.shape.representation import RIGHT

# Many moves add a crossing or repeat an embedding, and those cost no flow.
_TRIES_PER_FLOW = 3
# Few faces are good outer ones, so this move is rare, and prefers the longest.
_CHANCE_OF_ANOTHER_OUTER_FACE = 0.06


def framed_shape(
    planarised: FramedPlanarisation,
    rules: Rules,
    method: Method,
    effort: float,
    run: Run,
    limit: Deadline,
) -> ShapeResult:
    """A shape unless the cap was not met, with no bound. May raise ``OutOfTimeError``."""
    run.report("choosing the embedding")
    framed = _best_plane(planarised, rules, effort * (method != "linear"), run.share(0.4))
    network = FramedNetwork(framed, rules)
    run.report("minimising bends by flow")
    solution, least = _by_flows(network, run, limit)
    solver, is_open = "flow", solution is None or solution.bends > least
    if is_open and (work := integer_work(network, solution, method, effort)):
        run.report("closing the gap to the flow")
        if (better := solve_framed_model(network, solution, run, work)) is not solution:
            solution, solver = better, "cp-sat"
    return ShapeResult(network, solution, 0, solver, Proof.by_counting(network))


def _best_plane(
    planarised: FramedPlanarisation, rules: Rules, effort: float, run: Run
) -> FramedPlane:
    """Anneal over the planarisations with no more crossings, judging each by its flow."""
    inserter, known = EdgeInserter(random.Random(run.seed)), dict[tuple[int, ...], float]()
    rng, best = inserter.rng, _plane(planarised, inserter)
    steps, floor = search_steps(best, effort), best.forced_bends + CORNERS * best.frames
    edges = [edge for edge, (u, v) in enumerate(planarised.graph.edges) if u != v]

    def cost(framed: FramedPlane) -> float:
        key = framed.plane.outer, *framed.plane.after
        if key not in known:
            known[key] = bends_by_flow(FramedNetwork(framed, rules), run.deadline)
        return known[key]

    if steps < 2:
        return best
    try:
        lowest = level = cost(best)
        tries = _TRIES_PER_FLOW * steps
        for attempt in range(tries):
            progress = max(attempt / tries, len(known) / steps)
            if progress >= 1 or lowest <= floor:
                break
            trial = planarised.copy()
            if rng.random() < _CHANCE_OF_ANOTHER_OUTER_FACE:
                trial.outer_rank = int(rng.expovariate(0.5))
            else:
                random_move(trial, rng.choice(edges), inserter, run.deadline)
            if trial.crossings > planarised.crossings:
                continue
            framed = _plane(trial, inserter)
            value = cost(framed)
            # A crossing less is worth more bends, but not a broken cap.
            is_clearer = trial.crossings < planarised.crossings and rules.max_bends is None
            if is_clearer or value < lowest:
                best, lowest = framed, value
            if is_clearer or accepts(value - level, progress, rng):
                planarised, level = trial, value
    except OutOfTimeError:
        pass
    return best


def _plane(planarised: FramedPlanarisation, inserter: EdgeInserter) -> FramedPlane:
    """The first frame lies in no other, so the outer face is one of those around it."""
    faces = inserter.region(planarised, planarised.first[planarised.frame(0) + 1])
    ranked = sorted(
        faces, key=lambda face: (-len(planarised.faces[face]), min(planarised.faces[face]))
    )
    return FramedPlane.snapshot(planarised, ranked[planarised.outer_rank % len(ranked)])


def _by_flows(network: FramedNetwork, run: Run, limit: Deadline) -> tuple[Solution | None, int]:
    """The best valid shape found, and the bends of the cheapest flow, valid or not."""
    darts, caps = len(network.tail), network.loosest_caps()
    # If all darts lean one way, none leans both ways, so one flow gives a drawing.
    first = network.solve(limit, np.full(darts, RIGHT), caps)
    assert first is not None, "soft caps always leave a flow"
    best = first if network.is_valid(first) else None
    try:
        relaxed = network.solve(run.deadline, caps=caps) if network.may_lean.any() else first
    except OutOfTimeError:
        return best, first.bends
    assert relaxed is not None
    rounds = rounding_rounds(network)
    rng = np.random.default_rng(run.seed)
    found = round_to_valid_shape(network, relaxed, relaxed.bends, rounds, rng, run.deadline)
    return min(filter(None, (found, best)), key=lambda s: s.bends, default=None), relaxed.bends
