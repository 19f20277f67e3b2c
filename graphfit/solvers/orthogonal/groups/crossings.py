"""A planarisation with frames and few crossings: simulated annealing from several starts."""

import random

from graphfit.models.run import Deadline, OutOfTimeError, Run
from graphfit.solvers.orthogonal.embedding.planarisation import Planarisation
from graphfit.solvers.orthogonal.groups.edge_insertion import EdgeInserter
from graphfit.solvers.orthogonal.groups.framed_planarisation import FramedPlanarisation
from graphfit.solvers.orthogonal.groups.islands import Grouped
from graphfit.solvers.orthogonal.groups.moves import random_move
from graphfit.solvers.orthogonal.groups.planar_subgraph import ClusterPlanarSubgraph
from graphfit.solvers.orthogonal.minimise.fewest_crossings import planarise
from graphfit.solvers.orthogonal.schedule import require_time_to_finish

# Work is counted in faces visited. The budget trades time against crossings, and its cap is low
# because this search is not compiled.
_WORK_PER_EDGE = 7_000
_MOST_WORK = 5_000_000
# What a test of planarity is charged for each edge, so that restarts count too.
_WORK_PER_TESTED_EDGE = 4
# From this size on, a drawing without frames is tried as a start.
_LEAST_EDGES_FOR_GUIDE = 150
# Moves without a gain before a restart. More crossings leave more to try.
_IDLE_MOVES, _IDLE_MOVES_PER_CROSSING = 60, 30
# The temperature is constant: a move that adds k crossings is taken with this chance to the k.
_CHANCE_OF_A_STEP_BACK = 0.1


def fewest_crossings(
    graph: Grouped, effort: float, run: Run, limit: Deadline
) -> FramedPlanarisation:
    """Improve until the run's deadline; raise ``OutOfTimeError`` if there is none by ``limit``."""
    inserter = EdgeInserter(random.Random(run.seed))
    budget = effort * min(_MOST_WORK, _WORK_PER_EDGE * len(graph.edges))
    best = _initial_planarisation(graph, inserter, None, run.deadline, limit)
    budget += inserter.work
    planarised = best
    try:
        if best.crossings and effort and len(graph.edges) >= _LEAST_EDGES_FOR_GUIDE:
            # On a large graph, the compiled search without frames gets much further.
            guide = planarise(len(graph.home), graph.edges, effort, run.share(0.4), run.deadline)
            guided = _initial_planarisation(graph, inserter, guide, run.deadline, run.deadline)
            planarised = best = min(best, guided, key=lambda start: start.crossings)
        while True:
            planarised = _annealed(planarised, inserter, budget, run.deadline)
            if planarised.crossings < best.crossings:
                best = planarised
                run.report(f"{best.crossings} crossings")
            if not best.crossings or inserter.work >= budget or run.deadline.expired:
                return best
            planarised = _initial_planarisation(graph, inserter, None, run.deadline, run.deadline)
    except OutOfTimeError:
        return best


def _initial_planarisation(
    graph: Grouped,
    inserter: EdgeInserter,
    guide: Planarisation | None,
    soon: Deadline,
    limit: Deadline,
) -> FramedPlanarisation:
    # Its tests go on when time is short, since a poor start costs more time than they do.
    start = ClusterPlanarSubgraph(graph, inserter.rng, limit.share(0.25), guide)
    inserter.work += _WORK_PER_TESTED_EDGE * start.work

    def tick() -> None:
        # Frames and own sizes make each crossing twice the work to finish.
        require_time_to_finish(2 * start.planarised.crossings, limit)

    inserter.insert_all(start.planarised, start.missing, soon.share(0.5), tick)
    return start.planarised


def _annealed(
    planarised: FramedPlanarisation, inserter: EdgeInserter, budget: float, deadline: Deadline
) -> FramedPlanarisation:
    """The best planarisation met, until many moves in a row have found no better one.

    A move starts at an edge that is chosen in proportion to its crossings.
    """
    rng, best, idle = inserter.rng, planarised, 0
    try:
        while best.crossings and inserter.work < budget:
            patience = min(_IDLE_MOVES_PER_CROSSING * best.crossings, len(best.crossed))
            if idle > _IDLE_MOVES + patience:
                break
            trial = planarised.copy()
            inserter.work += len(planarised.tail) // 20
            edge = rng.choices(range(len(planarised.crossed)), planarised.crossed)[0]
            random_move(trial, edge, inserter, deadline)
            more = trial.crossings - planarised.crossings
            if more <= 0 or rng.random() < _CHANCE_OF_A_STEP_BACK**more:
                planarised = trial
            best, idle = (
                (planarised, 0) if planarised.crossings < best.crossings else (best, idle + 1)
            )
    except OutOfTimeError:
        pass
    return best
