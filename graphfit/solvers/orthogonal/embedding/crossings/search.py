"""The search for few crossings in a core: a quick drawing first, then annealing, with restarts."""

import random
from collections import deque

from graphfit.geometry.plane_graphs.planarity import embed
from graphfit.models.run import Deadline, OutOfTimeError, Run
from graphfit.models.wording import counted
from graphfit.solvers.orthogonal.embedding.crossings.annealer import Annealer
from graphfit.solvers.orthogonal.embedding.crossings.core import Core
from graphfit.solvers.orthogonal.embedding.crossings.crossing_orders import CrossingOrders
from graphfit.solvers.orthogonal.embedding.crossings.subgraph import planar_subgraph
from graphfit.solvers.orthogonal.schedule import require_time_to_finish

# Work is counted in darts visited, so that a run does not depend on the machine's speed. One
# cooling gets this much per edge and crossing, and a dense graph no more than the cap. Both trade
# time against crossings; an effort above 1 buys restarts, and lifts the cap.
_WORK_PER_EDGE_AND_CROSSING = 2_500
_MOST_WORK = 120_000_000
# One round of the first, greedy descent, per edge and crossing.
_DESCENT_WORK = 300
# What a crossing costs the later stages, in the same unit.
_WORK_TO_DRAW_A_CROSSING = 10_000
# For the tests of planarity of the first start. Restarts begin from a spanning tree.
_MOST_TESTED_EDGES = 1_000_000
# Reading a drawing out of the table after each stage pays only if it is small.
_MOST_CROSSINGS_FOR_VARIANTS = 1_000
# The cooling schedule, in thousandths: the chance that a move may add a crossing. Most stages are
# warm, where the search can leave a local optimum, and the last is a pure descent.
_HEATS = (330, 330, 300, 300, 270, 270, 240, 200, 150, 0)


def few_crossings(
    core: Core, effort: float, wanted: int, rng: random.Random, run: Run, limit: Deadline
) -> list[CrossingOrders]:
    """Up to ``wanted`` drawings with equally few crossings, improved until the run's deadline.

    Raises ``OutOfTimeError`` as soon as it is plain that no drawing can be finished by ``limit``.
    """
    floor = max(1, len(core.edges) - 3 * core.size + 6)  # By Euler's formula.
    annealer = _quick_drawing(core, effort, rng, _MOST_TESTED_EDGES, run, limit)
    least, found, spent = annealer.least, deque[CrossingOrders](maxlen=wanted), 0.0
    if not effort or run.deadline.expired or (least == floor and wanted < len(_HEATS)):
        require_time_to_finish(least, limit)
        return [annealer.drawing()]
    while True:
        # Beyond this much work, a fresh start does as well as going on.
        ample = _WORK_PER_EDGE_AND_CROSSING * len(core.edges) * least
        budget = effort * min(_MOST_WORK, ample)
        work = min(ample, budget - spent)
        annealer.expect(0, budget - spent, run)
        is_small = wanted > 1 and least <= _MOST_CROSSINGS_FOR_VARIANTS
        for heat in _HEATS:
            annealer.anneal(heat, work / len(_HEATS), run.deadline)
            if annealer.least < least:
                least = annealer.least
                found.clear()
            if annealer.least == least and (is_small or heat == _HEATS[-1]):
                found.appendleft(annealer.drawing())
            run.report(counted(least, "crossing"))
        spent += max(annealer.work, work)
        if least == floor or spent > 0.9 * budget or run.deadline.expired:
            break
        try:
            annealer = _quick_drawing(core, effort, rng, 0, run, limit)
        except OutOfTimeError:
            break
    require_time_to_finish(least, limit)
    return list(found)


def _quick_drawing(
    core: Core, effort: float, rng: random.Random, tests: int, run: Run, limit: Deadline
) -> Annealer:
    """Edges are added to a planar subgraph, and vertices moved for as long as that gains much."""
    # The tests go on past the run's deadline, since a poor start costs more time than they do.
    kept, rest = planar_subgraph(core.size, core.edges, rng, tests, limit.share(0.25))
    plane = embed(core.size, [core.edges[edge] for edge in kept], limit.check)
    assert plane is not None
    annealer = Annealer(core, kept + rest, plane, rng.getrandbits(31))
    # Each insertion may search the whole dual graph, and is guessed to add half a crossing.
    size = len(core.edges) * len(rest)
    annealer.expect(8 * size, effort * _WORK_PER_EDGE_AND_CROSSING * size / 2, run)
    while not annealer.is_complete:
        # Moving vertices seldom saves more than half of the crossings.
        require_time_to_finish(annealer.least // 2, limit)
        annealer.draw_some_edges()
    until = annealer.work + _MOST_WORK / 10
    while annealer.least > 1 and not limit.expired:
        cost, work = annealer.least, annealer.work
        step = _DESCENT_WORK * (len(core.edges) + cost)
        annealer.expect(work + step, 0, run)
        annealer.anneal(0, step, limit)
        # Even when time is up, a crossing may be quicker to save than to draw.
        pays = (cost - annealer.least) * _WORK_TO_DRAW_A_CROSSING > step
        if annealer.least == cost or ((annealer.work > until or run.deadline.expired) and not pays):
            break
    return annealer
