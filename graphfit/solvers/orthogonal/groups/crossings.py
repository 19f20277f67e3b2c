"""A sheet with few crossings: annealing from several starts."""

import random

from graphfit.models.run import Deadline, OutOfTimeError, Run
from graphfit.solvers.orthogonal.embedding.planarisation import Planarisation
from graphfit.solvers.orthogonal.groups.islands import Grouped
from graphfit.solvers.orthogonal.groups.moves import change
from graphfit.solvers.orthogonal.groups.routing import Router
from graphfit.solvers.orthogonal.groups.sheet import FramedPlanarisation
from graphfit.solvers.orthogonal.groups.start import Start
from graphfit.solvers.orthogonal.minimise.fewest_crossings import planarise
from graphfit.solvers.orthogonal.schedule import require_time_to_finish

_WORK_PER_EDGE = 7_000
_MOST_WORK = 5_000_000
_WORK_PER_TESTED_EDGE = 4
_LEAST_EDGES_FOR_GUIDE = 150
_IDLE_MOVES, _IDLE_MOVES_PER_CROSSING = 60, 30
_CHANCE_OF_A_STEP_BACK = 0.1


def fewest_crossings(
    graph: Grouped, effort: float, run: Run, limit: Deadline
) -> FramedPlanarisation:
    """Improve until the run's deadline; raise ``OutOfTimeError`` if there is none by ``limit``."""
    router = Router(random.Random(run.seed))
    budget = effort * min(_MOST_WORK, _WORK_PER_EDGE * len(graph.edges))
    best = _started(graph, router, None, run.deadline, limit)
    budget += router.work
    sheet = best
    try:
        if best.crossings and effort and len(graph.edges) >= _LEAST_EDGES_FOR_GUIDE:
            # On a large graph, the compiled search without frames gets much further.
            guide = planarise(len(graph.home), graph.edges, effort, run.share(0.4), run.deadline)
            guided = _started(graph, router, guide, run.deadline, run.deadline)
            sheet = best = min(best, guided, key=lambda start: start.crossings)
        while True:
            sheet = _annealed(sheet, router, budget, run.deadline)
            if sheet.crossings < best.crossings:
                best = sheet
                run.report(f"{best.crossings} crossings")
            if not best.crossings or router.work >= budget or run.deadline.expired:
                return best
            sheet = _started(graph, router, None, run.deadline, run.deadline)
    except OutOfTimeError:
        return best


def _started(
    graph: Grouped, router: Router, guide: Planarisation | None, soon: Deadline, limit: Deadline
) -> FramedPlanarisation:
    # Its tests go on when time is short, since a poor start costs more time than they do.
    start = Start(graph, router.rng, limit.share(0.25), guide)
    router.work += _WORK_PER_TESTED_EDGE * start.work

    def tick() -> None:
        # Frames and own sizes make each crossing twice the work to finish.
        require_time_to_finish(2 * start.sheet.crossings, limit)

    router.draw_all(start.sheet, start.missing, soon.share(0.5), tick)
    return start.sheet


def _annealed(
    sheet: FramedPlanarisation, router: Router, budget: float, deadline: Deadline
) -> FramedPlanarisation:
    """The best sheet met, until many changes in a row have found no better one."""
    rng, best, idle = router.rng, sheet, 0
    try:
        while best.crossings and router.work < budget:
            patience = min(_IDLE_MOVES_PER_CROSSING * best.crossings, len(best.crossed))
            if idle > _IDLE_MOVES + patience:
                break
            trial = sheet.copy()
            router.work += len(sheet.tail) // 20
            edge = rng.choices(range(len(sheet.crossed)), sheet.crossed)[0]
            change(trial, edge, router, deadline)
            more = trial.crossings - sheet.crossings
            if more <= 0 or rng.random() < _CHANCE_OF_A_STEP_BACK**more:
                sheet = trial
            best, idle = (sheet, 0) if sheet.crossings < best.crossings else (best, idle + 1)
    except OutOfTimeError:
        pass
    return best
