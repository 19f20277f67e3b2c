"""OR-Tools' CP-SAT, made deterministic and made to respect a deadline and Ctrl-C."""

import math
from typing import Any, NamedTuple

from graphfit.models.result import Status
from graphfit.models.run import Run
from graphfit.solvers.engines.worker import Worker

_STATUSES: dict[str, Status] = {
    "OPTIMAL": "optimal",
    "FEASIBLE": "feasible",
    "INFEASIBLE": "infeasible",
    "UNKNOWN": "unknown",
}


class Answer(NamedTuple):
    """A status, the proven bound of an integer objective, values by index, and the work spent."""

    status: Status
    bound: int
    values: list[int]
    work: float = 0


def library() -> Any:
    """The module ``cp_model``. It imports pandas, so it is loaded only when it is needed."""
    from ortools.sat.python import cp_model

    return cp_model


def new_model() -> Any:
    """An empty model."""
    return library().CpModel()


def solve(model: Any, run: Run, *, work: float = math.inf, **parameters: Any) -> Answer:
    """Minimise on one thread until the deadline, or until ``work`` is spent.

    Work is CP-SAT's deterministic time: roughly seconds, but the same on every machine.
    """
    if run.deadline.expired:
        return Answer("unknown", 0, [])
    solver = library().CpSolver()
    settings = {
        "num_workers": 1,
        "random_seed": run.seed,
        "max_time_in_seconds": run.deadline.remaining,
        "max_deterministic_time": work,
        "catch_sigint_signal": False,
    }
    for name, value in (settings | parameters).items():
        setattr(solver.parameters, name, value)
    status = Worker(solver.stop_search).finish(lambda: solver.solve(model)).name
    if status not in _STATUSES:
        raise RuntimeError(f"CP-SAT refused its model: {model.validate()}")
    response = solver.response_proto
    return Answer(
        _STATUSES[status],
        response.inner_objective_lower_bound,
        list(response.solution),
        response.deterministic_time,
    )
