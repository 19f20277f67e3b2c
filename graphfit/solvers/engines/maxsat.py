"""PySAT's RC2, made to respect a deadline and Ctrl-C."""

from collections.abc import Iterable, Mapping

from pysat.examples.rc2 import RC2
from pysat.formula import WCNF

from graphfit.models.formal import Clause
from graphfit.models.run import Deadline
from graphfit.solvers.engines.worker import Worker


def cheapest_model(
    clauses: Iterable[Clause], costs: Mapping[int, int], deadline: Deadline
) -> set[int]:
    """The true variables of a model of least cost. The clauses must have a model.

    Raises ``OutOfTimeError`` at the deadline.
    """
    deadline.check()
    formula = WCNF()
    formula.extend(clauses)
    for variable, cost in costs.items():
        formula.append([-variable], weight=cost)
    solver = RC2(formula)
    worker = Worker(solver.interrupt)
    try:
        model = worker.run(lambda: solver.compute(expect_interrupt=True), deadline)
    finally:
        worker.close(solver.delete)
    return {literal for literal in model if literal > 0}
