"""The embedding and the shape of one component, with as few bends as the method can find."""

import math
from collections import Counter
from typing import NamedTuple

import numpy as np

from graphfit.models.problems.orthogonal import Method
from graphfit.models.run import Deadline, OutOfTimeError, Run
from graphfit.solvers.orthogonal.embeddings import best_embedding, search_steps
from graphfit.solvers.orthogonal.integer_model import Outcome, fewest_bends
from graphfit.solvers.orthogonal.network import OVERFLOW_COST, BendNetwork, Rules, Solution
from graphfit.solvers.orthogonal.one_bend import linear_shape
from graphfit.solvers.orthogonal.rounding import rounded
from graphfit.solvers.orthogonal.skeleton import Skeleton

_ROUNDED_DARTS = 24_000
_MOST_ROUNDS = 12
_MOST_DARTS_FOR_INTEGER_MODEL = 1_500
_INTEGER_WORK = 0.15


class Shaped(NamedTuple):
    """A shape if one was found, the fewest bends that its embedding allows, and who found it."""

    network: BendNetwork
    solution: Solution | None
    bound: int
    solver: str


def fewest_bends_embedding(start: Skeleton, rules: Rules, effort: float, run: Run) -> Skeleton:
    """Search the embeddings, judging each by its flow."""

    def cost(skeleton: Skeleton) -> float:
        network = BendNetwork(skeleton, rules)
        solution = network.solve(run.deadline, caps=network.loosest_caps())
        assert solution is not None, "soft caps always leave a flow"
        excess = int(network.excess(solution)[skeleton.starts].sum())
        return solution.bends + len(solution.torn) / 2 + OVERFLOW_COST * excess

    steps = search_steps(start, effort)
    return best_embedding(start, cost, floor=forced_bends(start), steps=steps, run=run)


def fewest_bends_shape(
    skeleton: Skeleton, rules: Rules, method: Method, effort: float, run: Run, limit: Deadline
) -> Shaped:
    """Raises ``OutOfTimeError`` only if there is no shape at all by ``limit``."""
    network, darts = BendNetwork(skeleton, rules), len(skeleton.plane.tail)
    bound, best, relaxed, solver = forced_bends(skeleton), None, None, "flow"
    rounds = max(1, min(_MOST_ROUNDS, _ROUNDED_DARTS // darts))
    rng = np.random.default_rng(run.seed)
    try:
        if method != "linear":
            run.report("minimising bends by flow")
            relaxed = network.solve(run.deadline, caps=network.loosest_caps(), soft=False)
            if relaxed is None:
                return Shaped(network, None, bound, solver)
            bound = relaxed.bends
            best = rounded(network, relaxed, bound, rounds, rng, run.deadline)
    except OutOfTimeError:
        pass
    if best is None and rules.kandinsky:
        limit.check()
        start = Solution.of(linear_shape(skeleton))
        best = rounded(network, start, bound, rounds if relaxed else 0, rng, run.deadline)
        solver = solver if relaxed else "linear"

    small = method == "auto" and darts <= _MOST_DARTS_FOR_INTEGER_MODEL and effort > 0
    if (small or method == "exact") and (best is None or best.bends > bound):
        run.report(f"closing the gap above {bound} bends")
        # A drawing at all is worth more work than a bend or two.
        work = _INTEGER_WORK * effort * (20 if best is None else 1) if small else math.inf
        outcome = fewest_bends(network, Outcome(best, bound), run, work)
        if outcome.solution is not best or outcome.bound > bound:
            (best, bound), solver = outcome, "cp-sat"
    return Shaped(network, best, bound, solver)


def forced_bends(skeleton: Skeleton) -> int:
    """In any embedding, each edge end beyond the fourth at a vertex has a bend of its own."""
    return sum(max(0, degree - 4) for degree in Counter(skeleton.plane.tail).values())
