"""Leaving time for what must follow the last improvement."""

from graphfit.models.problems.fitting import FitProblem
from graphfit.models.run import Run

OUT_OF_TIME = "time ran out"

# Estimates of the cost of measuring and checking. Too low overruns the limit; too high wastes it.
_SECONDS_PER_EDGE = 2.5e-4
_SECONDS_PER_SIDE = 3e-6


def before_finishing(problem: FitProblem, run: Run) -> Run:
    """The same run, ending early enough to measure and check a drawing within the limit."""
    sides = sum(len(area.sides) for area in problem.map.areas)
    return run.sparing(_SECONDS_PER_EDGE * len(problem.graph.edges) + _SECONDS_PER_SIDE * sides)
