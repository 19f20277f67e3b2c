"""Choosing a method for a fitting problem."""

from collections.abc import Hashable, Mapping
from dataclasses import replace

from graphfit.errors import InputError
from graphfit.geometry.predicates import Point
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.result import Result
from graphfit.models.run import Run
from graphfit.solvers.fitting import outcomes
from graphfit.solvers.fitting.one_per_region.solve import fit_single
from graphfit.solvers.fitting.options import Options

_PARTIAL_HINT = (
    "; to draw the edges that do not fit as well, use --partial (partial=True in Python)"
)


def solve_network(
    problem: FitProblem, options: Options, run: Run, near: Mapping[Hashable, Point]
) -> Result:
    """The answer to a user's problem. A partial fitting starts from the positions ``near``."""
    if problem.partial:
        from graphfit.solvers.fitting.partial.solving import fit_partly

        return fit_partly(problem, near, lambda part, stage: solve(part, options, stage), run)
    result = solve(problem, options, run)
    if result.drawing is None and not problem.balance:
        return replace(result, message=result.message + _PARTIAL_HINT)
    return result


def solve(problem: FitProblem, options: Options, run: Run) -> Result:
    """The answer to a problem in which every edge must be fitted, not yet checked."""
    if options.bend_method != "fewest":
        for node in problem.graph.nodes:
            if not problem.area_of(node).is_convex:
                raise InputError(
                    f"the {options.bend_method}-bend construction needs convex regions, and "
                    f"{problem.region_name(node)!r} is not; the method 'fewest' takes any"
                )
    if obstruction := outcomes.border_obstruction(problem):
        return obstruction
    result = _by_method(problem, options, run)
    # These proofs are rarely needed, so they are looked for only when the methods have failed.
    if result.status == "unknown":
        from graphfit.solvers.fitting.obstructions import part_obstruction, pinned_verdict

        return part_obstruction(problem, run.deadline) or pinned_verdict(problem) or result
    return result


def _by_method(problem: FitProblem, options: Options, run: Run) -> Result:
    # These modules import SciPy, which one vertex per region may never need.
    if problem.is_clustered:
        from graphfit.solvers.fitting.solve_clustered import fit_clusters

        return fit_clusters(problem, options, run)
    if problem.bends:
        from graphfit.solvers.fitting.bends.bending import fit_with_bends

        result = fit_with_bends(problem, options, run)
        if options.bend_method != "fewest" and not problem.is_convex:
            unused = (
                f"the {options.bend_method}-bend construction needs convex areas; 'fewest' was used"
            )
            result = replace(result, notes=[*result.notes, unused])
    elif options.solver == "construct":
        from graphfit.solvers.fitting.one_per_region.one_cycle import fit_sparse

        result = fit_sparse(problem, run)
    else:
        result = fit_single(problem, options.engine, run, shrink=options.shrink)
    if problem.balance:
        return replace(result, notes=["nothing was balanced: no region has more than one vertex"])
    return result
