"""The fewest bends of a planar component when its embedding is free, from above and from below."""

import math
from contextlib import suppress
from dataclasses import replace
from itertools import count

from graphfit.models.problems.orthogonal import Method
from graphfit.models.run import OutOfTimeError, Run
from graphfit.solvers.orthogonal.all_embeddings.proving import Prover
from graphfit.solvers.orthogonal.minimise.fewest_bends import (
    ShapeResult,
    fewest_bends_embedding,
    fewest_bends_shape,
)

# In darts of flows. Unasked, the search may cost about what the annealing does, and only on a graph
# that it has a chance with. A drawing at all, or its refutation, is worth far more.
_WORK, _MOST_DARTS, _WORK_WITHOUT_A_SHAPE = 4_000, 400, 50
# Writing and checking the proof take longer than finding it.
_SEARCHING_SHARE = 0.4
# Finding the ears of a larger component cannot be stopped in time, and no search would gain there.
_MOST_DARTS_IF_ASKED = 3_000


def bends_of(shaped: ShapeResult) -> float:
    """Infinite without a shape."""
    return math.inf if shaped.solution is None else shaped.solution.bends


def briefly_searched(
    shaped: ShapeResult, prover: Prover, method: Method, effort: float, run: Run
) -> ShapeResult:
    """What a small, fixed effort gives."""
    if len(shaped.network.tail) > _MOST_DARTS or method == "linear":
        return shaped
    work = _WORK * effort * (_WORK_WITHOUT_A_SHAPE if shaped.solution is None else 1)
    with suppress(OutOfTimeError):
        prover.advance(bends_of(shaped), work, run.deadline.share(_SEARCHING_SHARE))
        return _at_the_bound(shaped, prover, run)
    return shaped


def searched_to_the_end(
    shaped: ShapeResult, prover: Prover, method: Method, run: Run
) -> ShapeResult:
    """The search and the annealing take turns that double, until they meet or time is up.

    The search finds the best embedding too, but only at its very end.
    """
    searching, rules = run.share(_SEARCHING_SHARE).deadline, shaped.network.rules
    may_search = len(shaped.network.tail) <= _MOST_DARTS_IF_ASKED or searching.remaining == math.inf
    proving = 0.0
    for turn in count():
        before = prover.bound
        with suppress(OutOfTimeError):
            prover.advance(bends_of(shaped), may_search * 8 * _WORK * 2**turn, searching)
        # The proof holds only what was searched until the bound last rose.
        proving = searching.elapsed if prover.bound > before else proving
        rest = run.sparing(proving / _SEARCHING_SHARE - proving)
        try:
            if prover.embedding or prover.bound >= min(bends_of(shaped), prover.impossible):
                return _at_the_bound(shaped, prover, run)
            rest.deadline.check()
            anew = replace(rest, seed=(run.seed + 1 + turn) % 2**31)
            start = shaped.network.planarised
            other = fewest_bends_embedding(start, rules, 2**turn / 2, anew, prover.bound)
            found = fewest_bends_shape(other, rules, method, 1, anew, run.deadline)
            shaped = min(shaped, found, key=bends_of)
        except OutOfTimeError:
            break
    return shaped


def _at_the_bound(shaped: ShapeResult, prover: Prover, run: Run) -> ShapeResult:
    """The shape for the search's own embedding. Rounding a flow nearly always finds it."""
    for method in ("flow", "exact"):
        if prover.embedding and bends_of(shaped) > prover.bound:
            rules = shaped.network.rules
            found = fewest_bends_shape(prover.embedding, rules, method, 1, run, run.deadline)
            shaped = min(shaped, found, key=bends_of)
    return shaped
