"""Choosing the grid and the method, and saying what to do when the grid is too coarse."""

from collections import Counter
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

from graphfit.checks.report import verified
from graphfit.checks.trees.proofs import TOO_FEW_POINTS, infeasibility_failures
from graphfit.errors import InputError
from graphfit.geometry.areas import Area
from graphfit.geometry.grids import Integers
from graphfit.models.formal import ClauseModel
from graphfit.models.formal.tree_placement import MOST_NODES, MOST_POINTS, Placement
from graphfit.models.graph import GraphData
from graphfit.models.problems.forests import RootedTree
from graphfit.models.problems.trees import Method, TreeProblem, require_method
from graphfit.models.result import Result
from graphfit.models.run import OutOfTimeError, Run
from graphfit.solvers.trees.exact import proofs, search
from graphfit.solvers.trees.exact.canonical_numbering import canonical_trees
from graphfit.solvers.trees.grid_step import coarse_steps, default_step, finer_steps
from graphfit.solvers.trees.heuristic.polygon_part import NoPlaceError
from graphfit.solvers.trees.outcomes import drawn, drawn_exactly

if TYPE_CHECKING:
    from graphfit.solvers.trees.heuristic.pipeline import TreePipeline

# The method auto starts with the exact one up to this size, and gives it this effort.
_QUICK_NODES, _QUICK_POINTS, _QUICK_EFFORT = 12, 64, 20
# It ends with it, given this effort, where annealing finds the grid too coarse.
_LAST_EFFORT = 60
# The most further workpieces for a coarse grid, and the most nodes in all of them.
_FRESH_WORKPIECES, _FRESH_NODES = 3, 2000
# Seconds per node to keep back from the limit: for measuring and checking a drawing, and for
# completing one without annealing.
_TO_CHECK, _TO_COMPLETE = 55e-6, 50e-6
# The same per pair of edges at one node, all of which are close to each other.
_TO_CHECK_PAIR, _TO_COMPLETE_PAIR = 0.05e-6, 0.5e-6
# A limit of 0 still gives a small tree a drawing.
_GRACE = 0.6


def solve(
    graph: GraphData, area: Area, step: float | None, method: Method, geographic: bool, run: Run
) -> Result:
    """Draw a forest in an area, on the grid of this step or of one that suits."""
    require_method(method)
    nodes = len(graph.nodes)
    if method == "exact" and nodes > MOST_NODES:
        raise InputError(
            f"the exact method takes at most {MOST_NODES} nodes, not {nodes:,}; use the method auto"
        )
    if step is not None:
        steps = [step]
    else:
        steps = coarse_steps(area, nodes) if method == "exact" else [default_step(area, graph)]
    for candidate in steps:
        problem = TreeProblem(graph, area, candidate, method, geographic)
        if method == "exact":
            result = _solve_exactly(problem, run)
        else:
            result = _solve_by_annealing(problem, run, fixed=step is not None)
        if result.status != "infeasible":
            break
    return replace(verified(result), runtime=run.deadline.elapsed)


def _solve_exactly(problem: TreeProblem, run: Run) -> Result:
    points = _few_points(problem)
    if points is None:
        raise InputError(
            f"the exact method takes at most {MOST_POINTS} grid points, and a step of "
            f"{problem.step!r} gives too many; use a larger step or the method auto"
        )
    if shortage := _shortage(problem, points):
        return shortage
    model = Placement(problem, points)
    return replace(_verdict(problem, model, run), model=ClauseModel(model.cnf))


def _verdict(problem: TreeProblem, model: Placement, run: Run) -> Result:
    points = model.points
    finding = search.search(problem, points, run)
    if finding.places:
        return drawn_exactly(problem, points, finding, run)
    if not finding.refuted:
        return _unknown(problem, "the time ran out before a drawing or a proof was found")
    message = (
        f"no straight-line drawing without crossings exists on the {len(points)} points of the "
        f"grid of step {problem.step!r} that are strictly inside the polygon; a finer grid, or "
        "the bends of the method auto, may allow one"
    )
    run.report("writing and checking the proof")
    try:
        proof = proofs.of_infeasibility(model, finding.uncrossed, run.deadline)
        result = Result(problem, "infeasible", certificate=proof, solver="exact", message=message)
        # The last check has no deadline, so a rehearsal makes sure that it will fit.
        list(infeasibility_failures(result, run.deadline.shifted(_GRACE).share(0.5)))
    except OutOfTimeError:
        return _unknown(problem, "the time ran out before a proof of infeasibility was checked")
    return result


def _solve_by_annealing(problem: TreeProblem, run: Run, *, fixed: bool) -> Result:
    """The methods that may bend edges. Unless the step is ``fixed``, it is refined as needed.

    On a given grid, the order is: a quick exact search if the instance is tiny, annealing, a longer
    exact search if it is small, and annealing from other seeds. If all fail, finer grids are tried
    only to name a step that works.
    """
    nodes, points = len(problem.graph.nodes), _few_points(problem) if fixed else None
    refusal = _shortage(problem, points)
    if refusal or problem.method != "auto" or nodes > MOST_NODES:
        points = None
    # Whether the exact method gets its turn must not hang on the order of nodes.
    few = points is not None and len(points) <= MOST_POINTS
    trees = canonical_trees(problem) if few else problem.trees
    if points is not None and nodes <= _QUICK_NODES and len(points) <= _QUICK_POINTS:
        if result := _try_exact(problem, points, run, _QUICK_EFFORT):
            return result
        points = None
    try:
        pipeline = _start_pipeline(problem, trees, run)
        if not refusal and (result := _draw_on_grid(pipeline, problem, persist=fixed)):
            return result
        if points is not None and (result := _try_exact(problem, points, run, _LAST_EFFORT)):
            return result
        if fixed and not refusal:
            if result := _restart(problem, trees, run):
                return result
            refusal = _unknown(
                problem,
                f"the grid of step {problem.step!r} is too coarse for the method "
                f"{problem.method}, though it may have a drawing",
            )
        for step in finer_steps(problem.grid, 2 if fixed else 8):
            if result := _draw_on_grid(pipeline, problem.with_step(step), persist=fixed):
                return _with_working_step(refusal, result) if refusal else result
        reason = "no grid that doubles can carry is fine enough"
    except OutOfTimeError:
        reason = "the time ran out before a drawing was complete"
    except NoPlaceError:
        reason = "the edges are too crowded for doubles to keep them apart"
    if refusal:
        return replace(refusal, message=f"{refusal.message}; on finer grids, {reason}")
    return _unknown(problem, reason)


def _restart(problem: TreeProblem, trees: list[RootedTree], run: Run) -> Result | None:
    """One tight spot can keep a workpiece off a coarse grid, so a small tree gets a few more."""
    tries = min(_FRESH_WORKPIECES, _FRESH_NODES // len(problem.graph.nodes))
    deadline = run.deadline.share(0.5)
    with suppress(OutOfTimeError, NoPlaceError):
        for number in range(1, tries + 1):
            deadline.check()
            again = Run(deadline, (run.seed + number) % 2**31, run.progress)
            if result := _draw_on_grid(
                _start_pipeline(problem, trees, again), problem, persist=True
            ):
                return result
    return None


def _with_working_step(refusal: Result, finer: Result) -> Result:
    """A certificate takes the drawing on the finer grid along, so that the advice is checked."""
    assert finer.drawing is not None
    step, certificate = finer.metrics["step"], refusal.certificate
    if certificate is None:
        verified(finer)
    else:
        witness = finer.drawing.to_json() | {"crossings": finer.metrics["crossings"]}
        certificate = certificate | {"working_drawing": witness}
    message = f"{refusal.message}; a step of {step!r} works"
    return replace(
        refusal, message=message, details={"working_step": step}, certificate=certificate
    )


def _start_pipeline(problem: TreeProblem, trees: list[RootedTree], run: Run) -> "TreePipeline":
    run.report("loading the annealer")
    # Numba takes a while to import, and the exact method has no need of it.
    from graphfit.solvers.trees.heuristic.pipeline import TreePipeline, load_annealer

    load_annealer(run)
    nodes = len(problem.graph.nodes)
    pairs = sum(count**2 for tree in problem.trees for count in Counter(tree.parents).values())
    seconds = max(run.deadline.remaining - nodes * _TO_CHECK - pairs * _TO_CHECK_PAIR, 0)
    completing = nodes * _TO_COMPLETE + pairs * _TO_COMPLETE_PAIR
    annealing = max(seconds - completing, min(seconds / 3, 2), _GRACE / 4)
    if problem.allows_crossings:  # Counting many crossings takes long, and is done twice.
        annealing *= 0.9 if nodes < 2000 else 0.7
    drawing_run = run.until(run.deadline.after(seconds + _GRACE))
    return TreePipeline(problem, trees, drawing_run, run.deadline.after(annealing))


def _draw_on_grid(
    pipeline: "TreePipeline", problem: TreeProblem, *, persist: bool
) -> Result | None:
    if _shortage(problem, _few_points(problem)):
        return None
    if not (drawing := pipeline.on(problem.grid, persist=persist)):
        return None
    counting = pipeline.deadline.share(0.6).shifted(len(drawing.points) * _TO_CHECK / 4)
    result = drawn(problem, problem.method, *drawing, counting)
    if pipeline.hurried:
        result.notes.append("the time limit cut the annealing short; more time would improve it")
    return result


def _try_exact(problem: TreeProblem, points: Integers, run: Run, effort: int) -> Result | None:
    if len(points) > MOST_POINTS:
        return None
    finding = search.search(problem, points, run.share(0.5), effort)
    return drawn_exactly(problem, points, finding, run) if finding.places else None


def _few_points(problem: TreeProblem) -> Integers | None:
    """The grid points inside, unless there are surely or probably far more than nodes."""
    expected = problem.area.polygons[0].area / problem.step / problem.step
    if expected > 2 * len(problem.graph.nodes) + 4 * MOST_POINTS:
        return None
    return problem.grid.points_inside()


def _shortage(problem: TreeProblem, points: Integers | None) -> Result | None:
    if points is None or not (reason := problem.shortage(points)):
        return None
    return Result(
        problem,
        "infeasible",
        certificate={"kind": TOO_FEW_POINTS, "points": len(points)},
        solver="count",
        message=f"the grid of step {problem.step!r} is too coarse for any drawing: {reason}",
    )


def _unknown(problem: TreeProblem, message: str) -> Result:
    return Result(problem, "unknown", solver=problem.method, message=message)
