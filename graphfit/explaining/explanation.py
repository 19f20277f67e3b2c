"""All that the picture of a result without a drawing needs to have worked out."""

from functools import cache

from graphfit.explaining.proofs import steps_of
from graphfit.explaining.stand_ins import stand_in
from graphfit.explaining.steps import Explanation, narrows_rooms
from graphfit.models.drawing import Drawing
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.result import Result
from graphfit.models.run import Deadline


def explanation_of(
    result: Result, deadline: Deadline, *, interactive: bool, attempt: Drawing | None = None
) -> Explanation:
    """The steps of the proof, and for a fitting a graph to show, if the picture will show one.

    That is ``attempt``, or else the solver's best attempt, or else a stand-in. Only the stand-in
    heeds ``deadline``: steps count their effort, so that they are the same on any machine.
    """
    problem = result.problem
    if not isinstance(problem, FitProblem):
        return Explanation(steps_of(result, lambda: None))
    drawn_anyway = cache(lambda: stand_in(problem, result.network, deadline))
    steps = steps_of(result, drawn_anyway)
    if attempt is None and "attempt" in result.details:
        points = dict(zip(problem.graph.nodes, map(tuple, result.details["attempt"]), strict=True))
        attempt = Drawing.straight(points, problem.graph.edges)
    # A stand-in would hide a reduction's gadgets, and a still picture of rooms has no graph.
    is_shown = (
        not narrows_rooms(steps) if steps and not interactive else "roles" not in result.details
    )
    return Explanation(steps, attempt, drawn_anyway() if is_shown and not attempt else None)
