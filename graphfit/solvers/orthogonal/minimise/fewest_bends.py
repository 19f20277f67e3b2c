"""The embedding and the shape of one component, with as few bends as the method can find."""

import math
from array import array
from collections.abc import Sequence
from hashlib import blake2b
from typing import NamedTuple

import numpy as np

from graphfit.models.formal import LinearProgram
from graphfit.models.problems.orthogonal import Method
from graphfit.models.run import Deadline, OutOfTimeError, Run
from graphfit.solvers.engines.export import side_by_side
from graphfit.solvers.orthogonal.embedding.local_search import best_embedding, search_steps
from graphfit.solvers.orthogonal.embedding.planarisation import Planarisation
from graphfit.solvers.orthogonal.minimise.late_bends import (
    LateBendModel,
    allows_late_bends,
    with_late_bends,
)
from graphfit.solvers.orthogonal.shape.dual_potentials import Proof
from graphfit.solvers.orthogonal.shape.flow_network import (
    OVERFLOW_COST,
    BendNetwork,
    Rules,
    Solution,
)
from graphfit.solvers.orthogonal.shape.integer_model import BendModel, Outcome, solve_integer_model
from graphfit.solvers.orthogonal.shape.kandinsky_rounding import round_to_valid_shape
from graphfit.solvers.orthogonal.shape.one_bend import linear_shape

# A start with crossings is already the best of several.
_EFFORT_WITH_CROSSINGS = 0.6
# The darts in all flows of one rounding, and the most flows. More rounds save a few bends.
_ROUNDED_DARTS = 24_000
_MOST_ROUNDS = 12
# A larger model is slow to build, and too large for the small budget of the method auto.
_MOST_DARTS_FOR_INTEGER_MODEL = 1_500
# The linear program only raises the bound, and on a larger graph takes longer than the drawing.
_MOST_DARTS_FOR_LINEAR_PROGRAM = {"linear": 0, "flow": 4_000, "auto": 4_000, "exact": 24_000}
# CP-SAT's deterministic time for the method auto, roughly in seconds, and its factor while no shape
# meets the cap.
_INTEGER_WORK, _WORK_WITHOUT_A_SHAPE = 0.15, 20
# Where the model with late bends closes a gap at all, the gap is narrow and it does so early.
_LATE_SHARE, _WIDEST_LATE_GAP = 0.5, 4


class ShapeResult(NamedTuple):
    """A shape if one was found, the fewest bends that its embedding allows, and who found it.

    ``proof`` is for that bound, or for a lower one.
    """

    network: BendNetwork
    solution: Solution | None
    bound: int
    solver: str
    proof: Proof


def bends_by_flow(network: BendNetwork, deadline: Deadline) -> float:
    """The bends of one flow, with a price on what makes it invalid. Raises ``OutOfTimeError``.

    A dart that leans both ways may or may not cost a bend to mend, so it counts as half of one.
    """
    solution = network.solve(deadline, caps=network.loosest_caps())
    assert solution is not None, "soft caps always leave a flow"
    excess = int(network.excess(solution)[network.planarised.starts].sum())
    return solution.bends + len(solution.leaning_both_ways) / 2 + OVERFLOW_COST * excess


def fewest_bends_embedding(
    start: Planarisation, rules: Rules, effort: float, run: Run, floor: int = 0
) -> Planarisation:
    """Search the embeddings, judging each by its flow, or until one has only ``floor`` bends."""
    known: dict[bytes, float] = {}  # A third of the steps lead to an embedding met before.

    def cost(planarised: Planarisation) -> float:
        run.deadline.check()
        plane = planarised.plane
        darts = array("i", [*plane.after, *plane.tail, *planarised.starts, plane.outer_face])
        if (key := blake2b(darts, digest_size=16).digest()) not in known:
            known[key] = bends_by_flow(BendNetwork(planarised, rules), run.deadline)
        return known[key]

    steps = search_steps(start, effort * (_EFFORT_WITH_CROSSINGS if start.crossings else 1))
    return best_embedding(start, cost, floor=max(floor, start.forced_bends), steps=steps, run=run)


def fewest_bends_shape(
    planarised: Planarisation,
    rules: Rules,
    method: Method,
    effort: float,
    run: Run,
    limit: Deadline,
) -> ShapeResult:
    """A shape and a bound for this embedding. Each step runs only while a gap is left.

    1. The relaxed flow gives the bound, and rounding it gives a shape.
    2. Failing that, or for the method ``linear``, the one-bend construction gives a shape.
    3. The integer model works on both.
    4. With crossings, that bound overlooks late bends, so it is replaced by one that covers them.

    Raises ``OutOfTimeError`` only if there is no shape at all by ``limit``.
    """
    network = BendNetwork(planarised, rules)
    proof, best, relaxed, solver = Proof.by_counting(network), None, None, "flow"
    bound = proof.bound
    rounds = rounding_rounds(network)
    rng = np.random.default_rng(run.seed)
    try:
        if method != "linear":
            run.report("minimising bends by flow")
            relaxed = network.relaxation(run.deadline)
            if relaxed is None:
                return _with_late_bends(
                    ShapeResult(network, None, bound, solver, proof), method, effort, run
                )
            bound = relaxed.solution.bends
            best = round_to_valid_shape(network, relaxed.solution, bound, rounds, rng, run.deadline)
            proof = proof.with_flow(relaxed, limit)
    except OutOfTimeError:
        pass
    if best is None and rules.kandinsky:
        limit.check()
        start = Solution.of(linear_shape(planarised))
        best = round_to_valid_shape(
            network, start, bound, rounds if relaxed else 0, rng, run.deadline
        )
        solver = solver if relaxed else "linear"

    bound = max(bound, proof.bound)
    if (best is None or best.bends > bound) and (
        work := integer_work(network, best, method, effort)
    ):
        run.report(f"closing the gap above {bound} bends")
        share = run.share(0.5) if allows_late_bends(network) else run
        outcome = solve_integer_model(network, Outcome(best, bound), share, work)
        if outcome.solution is not best or outcome.bound > bound:
            (best, bound), solver = outcome, "cp-sat"
    return _with_late_bends(ShapeResult(network, best, bound, solver, proof), method, effort, run)


def _with_late_bends(shaped: ShapeResult, method: Method, effort: float, run: Run) -> ShapeResult:
    """So far the bound is for shapes without late bends. Of that, only the proven part stands."""
    network, best, _, solver, proof = shaped
    if not allows_late_bends(network):
        return shaped
    is_open = best is not None and best.bends > proof.bound and not run.deadline.expired
    if is_open and len(network.tail) <= _MOST_DARTS_FOR_LINEAR_PROGRAM[method]:
        proof = proof.with_linear_program(run.deadline)
    bound = proof.bound
    work = integer_work(network, best, method, effort)
    if best is None:
        work *= 2
    elif math.isfinite(work):
        work *= _LATE_SHARE * (best.bends - bound <= _WIDEST_LATE_GAP * max(1, effort))
    if (best is None or best.bends > bound) and work:
        run.report("looking for bends beyond crossings")
        outcome = with_late_bends(network, Outcome(best, bound), run, work)
        if outcome.solution is not best or outcome.bound > bound:
            (best, bound), solver = outcome, "cp-sat"
    return ShapeResult(network, best, bound, solver, proof)


def rounding_rounds(network: BendNetwork) -> int:
    """How many flows to spend on making a shape valid."""
    return max(1, min(_MOST_ROUNDS, _ROUNDED_DARTS // len(network.tail)))


def integer_work(
    network: BendNetwork, best: Solution | None, method: Method, effort: float
) -> float:
    """What an integer model may spend. A drawing at all is worth more than a bend or two."""
    if method == "auto" and len(network.tail) <= _MOST_DARTS_FOR_INTEGER_MODEL:
        return _INTEGER_WORK * effort * (_WORK_WITHOUT_A_SHAPE if best is None else 1)
    return math.inf if method == "exact" else 0


def bend_program(networks: Sequence[BendNetwork]) -> LinearProgram:
    """The integer model of all components at once. No drawing has fewer bends than its optimum."""
    models = (
        (LateBendModel if allows_late_bends(network) else BendModel)(
            network, Outcome(None, 0), Run()
        )
        for network in networks
    )
    return side_by_side([model.families.linear_program() for model in models])
