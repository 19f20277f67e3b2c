"""The whole pipeline for an orthogonal drawing, and its verdict."""

from dataclasses import replace
from functools import partial

from graphfit.checks.report import verified
from graphfit.models.formal import ProgramModel
from graphfit.models.problems.orthogonal import Method, OrthogonalProblem
from graphfit.models.result import Result
from graphfit.models.run import Deadline, OutOfTimeError, Run
from graphfit.solvers.orthogonal import outcomes
from graphfit.solvers.orthogonal.all_embeddings.overall import OverallBound
from graphfit.solvers.orthogonal.embedding.planarisation import (
    Component,
    distinct,
    split,
)
from graphfit.solvers.orthogonal.grid.coarse_grid import GridDrawing
from graphfit.solvers.orthogonal.grid.equal_boxes import assemble_equal
from graphfit.solvers.orthogonal.grid.parts import Part
from graphfit.solvers.orthogonal.groups.grouping import Grouping
from graphfit.solvers.orthogonal.groups.islands import Island
from graphfit.solvers.orthogonal.infeasibility import (
    local_obstacle,
)
from graphfit.solvers.orthogonal.minimise.fewest_bends import (
    ShapeResult,
    bend_program,
    fewest_bends_shape,
)
from graphfit.solvers.orthogonal.minimise.shape_variants import compact_variants
from graphfit.solvers.orthogonal.ranked.layout import ranked_drawing
from graphfit.solvers.orthogonal.schedule import Schedule
from graphfit.solvers.orthogonal.shaping import Wishes, shapes_of
from graphfit.solvers.orthogonal.sized.assembling import assemble_sized
from graphfit.solvers.orthogonal.sized.needs import box_needs
from graphfit.solvers.orthogonal.sized.shape_search import ShapeSearch

# The bounds of framed parts, and a search for a shape that suits the sizes, may use these shares of
# the time that is left when they start.
_FRAME_BOUNDS_SHARE, _SIZED_SEARCH_SHARE = 0.3, 0.6
# From the weakest to the strongest. A result names the strongest that any component needed.
_SOLVERS = ("linear", "flow", "cp-sat")
_ONLY_PLANAR = (
    "embeddings are searched only where no edge may cross, so not for a graph that is not planar "
    "or has frames; the bound only counts the edges at each node"
)
_LONE_NODE = GridDrawing([(0, 0)], [], [])


def solve(
    problem: OrthogonalProblem,
    method: Method,
    effort: float,
    run: Run,
    *,
    all_embeddings: bool = False,
) -> Result:
    """A checked drawing, a checked proof that there is none, or ``unknown``."""
    if problem.ranks:
        schedule = Schedule(run, len(problem.graph.edges), patient=True)
        drawing = ranked_drawing(problem, effort, schedule)
        return verified(replace(outcomes.ranked_result(problem, drawing), notes=schedule.notes()))
    result = _with_fewest_bends(problem.routed(), method, effort, run, all_embeddings)
    return verified(outcomes.with_invisible(problem, result)) if problem.skips_invisible else result


def _with_fewest_bends(
    problem: OrthogonalProblem, method: Method, effort: float, run: Run, all_embeddings: bool
) -> Result:
    """The checked result without ranks.

    Components with the same numbered edges are of one kind, which is solved once. The units of
    work are the kinds, followed by the islands of ``groups``. Each gets a shape and then grid
    drawings, and all are packed together.
    """
    if obstacle := local_obstacle(problem):
        return outcomes.refuted(problem, obstacle)
    schedule = Schedule(run, len(problem.graph.edges), patient=True)
    grouping = Grouping(problem)
    components = list(filter(grouping.is_free, split(problem.graph, problem.embedding)))
    kinds, kind_of = distinct(components)
    pieces: list[Component | Island] = [*kinds, *grouping.islands]
    try:
        first = shapes_of(problem, pieces, Wishes(method, effort, all_embeddings), schedule)
        model, shapes, provers = first
        overall = OverallBound(problem, components, kind_of, provers)
        if not first.are_found:
            return outcomes.without_drawing(problem, schedule, overall)
        proving = schedule.run.deadline.share(_FRAME_BOUNDS_SHARE)
        proven = list(grouping.unframed_bounds(shapes[len(kinds) :], proving))
        run.report("compacting")
        turns = schedule.turns([len(piece.edge_numbers) for piece in pieces], effort, 1.0)
        grids, boxes = list[list[GridDrawing]](), box_needs(problem) if problem.is_sized else []
        for index, (share, own) in enumerate(turns):
            if problem.is_sized:
                search = ShapeSearch(problem, pieces[index], boxes, own.share(_SIZED_SEARCH_SHARE))
                shapes[index], found = _search_sized_shape(
                    search, shapes[index], method, share, own, schedule.limit
                )
            else:
                found = compact_variants(shapes[index], method, share, own, schedule.limit)
            grids.append(found)
        grids.append([_LONE_NODE])
        schedule.require_time_to_check()
        parts = [
            Part(component.nodes, component.edge_numbers, grids[kind])
            for component, kind in zip(components, kind_of, strict=True)
        ]
        parts = grouping.parts(parts, grids[len(kinds) : -1])
        drawing, mirrored = (
            assemble_sized(problem, parts, effort * (method != "linear"), schedule.run.deadline)
            if problem.is_sized
            else assemble_equal(problem, parts)
        )
    except OutOfTimeError:
        late = Result(problem, "unknown", message="time ran out before any drawing")
        diagonal = outcomes.diagonal_fallback(problem, "time ran out; more time may help")
        return diagonal or verified(late)

    every = [shapes[kind] for kind in kind_of if kind >= 0] + [shaped for _, shaped in proven]
    if problem.sizes == "own":
        every = [outcomes.for_any_sizes(shaped) for shaped in every]
    bound = sum(part.bound for part in every)
    crossings = sum(part.network.planarised.crossings for part in every)
    with_edges = [component for component in components if component.edges]
    with_edges += [component for component, _ in proven]
    certificate = outcomes.potentials_certificate(problem, with_edges, every, mirrored)
    if is_overall := all_embeddings or overall.bends >= bound:
        certificate = overall.added_to(certificate if overall.bends == bound else None)
        bound = overall.bends
    return verified(
        replace(
            outcomes.result_with_metrics(problem, drawing, model, bound, crossings, is_overall),
            certificate=certificate,
            solver=max((part.solver for part in every), key=_SOLVERS.index, default="flow"),
            notes=schedule.notes() + [_ONLY_PLANAR] * (all_embeddings and overall.may_cross),
            model=ProgramModel(partial(bend_program, [part.network for part in every])),
        )
    )


def _search_sized_shape(
    search: ShapeSearch,
    shaped: ShapeResult,
    method: Method,
    effort: float,
    run: Run,
    limit: Deadline,
) -> tuple[ShapeResult, list[GridDrawing]]:
    """Drawings that suit the real sizes. Another embedding needs a bound of its own."""
    assert shaped.solution is not None
    best = search.best(shaped.network, shaped.solution, effort * (method != "linear"))
    if best is None:
        return shaped, compact_variants(shaped, method, effort, run, limit)
    planarised = best.network.planarised
    if planarised is not shaped.network.planarised:
        other = fewest_bends_shape(planarised, best.network.rules, method, effort, run, limit)
        if other.solution is not None and other.solution.bends < best.solution.bends:
            return other, compact_variants(other, method, effort, run, limit)
        shaped = other._replace(solution=best.solution)
    return shaped, [best.grid]
