"""The whole pipeline for an orthogonal drawing, and its verdict."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from graphfit.checks.report import verified
from graphfit.geometry.plane_graphs.planarity import embed
from graphfit.models.formal import ProgramModel
from graphfit.models.graph import degrees
from graphfit.models.problems.orthogonal import Method, OrthogonalProblem
from graphfit.models.result import Result
from graphfit.models.run import Deadline, OutOfTimeError, Run
from graphfit.solvers.orthogonal import outcomes
from graphfit.solvers.orthogonal.diagonal_fallback import routing_limit
from graphfit.solvers.orthogonal.embedding.local_search import initial_embedding
from graphfit.solvers.orthogonal.embedding.parallel_pairs import (
    crossing_partners,
    with_crossing_copies,
)
from graphfit.solvers.orthogonal.embedding.planarisation import (
    Component,
    Planarisation,
    distinct,
    split,
)
from graphfit.solvers.orthogonal.grid.coarse_grid import GridDrawing
from graphfit.solvers.orthogonal.grid.equal_boxes import assemble_equal
from graphfit.solvers.orthogonal.grid.parts import Part
from graphfit.solvers.orthogonal.groups.crossings import fewest_crossings
from graphfit.solvers.orthogonal.groups.framed_planarisation import FramedPlanarisation
from graphfit.solvers.orthogonal.groups.grouping import Grouping
from graphfit.solvers.orthogonal.groups.islands import Island
from graphfit.solvers.orthogonal.groups.shaping import framed_shape
from graphfit.solvers.orthogonal.infeasibility import (
    local_obstacle,
    parallel_edges_must_cross,
)
from graphfit.solvers.orthogonal.minimise.fewest_bends import (
    ShapeResult,
    bend_program,
    fewest_bends_embedding,
    fewest_bends_shape,
)
from graphfit.solvers.orthogonal.minimise.fewest_crossings import planarise
from graphfit.solvers.orthogonal.minimise.loops_and_repeats import best_placement
from graphfit.solvers.orthogonal.minimise.shape_variants import compact_variants
from graphfit.solvers.orthogonal.schedule import Schedule
from graphfit.solvers.orthogonal.shape.flow_network import Rules
from graphfit.solvers.orthogonal.sized.assembling import assemble_sized
from graphfit.solvers.orthogonal.sized.needs import box_needs, tucks_loops
from graphfit.solvers.orthogonal.sized.shape_search import ShapeSearch

# Each stage may use this share of the time that is left when it starts. These only matter under
# a short limit, where they keep one search from starving the stages after it.
_CROSSINGS_SHARE, _SHAPES_SHARE, _FRAME_BOUNDS_SHARE = 0.4, 0.75, 0.3
# The same within the time of one component.
_EMBEDDING_SHARE, _SIZED_SEARCH_SHARE = 0.4, 0.6
# From the weakest to the strongest. A result names the strongest that any component needed.
_SOLVERS = ("linear", "flow", "cp-sat")
_LONE_NODE = GridDrawing([(0, 0)], [], [])


def solve(problem: OrthogonalProblem, method: Method, effort: float, run: Run) -> Result:
    """A checked drawing, a checked proof that there is none, or ``unknown``.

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
        model, shapes = _shapes(problem, pieces, method, effort, schedule)
        if shapes is None:
            return outcomes.without_drawing(problem, schedule)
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
    return verified(
        replace(
            outcomes.result_with_metrics(problem, drawing, model, bound, crossings),
            certificate=outcomes.potentials_certificate(problem, with_edges, every, mirrored),
            solver=max((part.solver for part in every), key=_SOLVERS.index, default="flow"),
            notes=schedule.notes(),
            model=ProgramModel(partial(bend_program, [part.network for part in every])),
        )
    )


def _shapes(
    problem: OrthogonalProblem,
    components: Sequence[Component | Island],
    method: Method,
    effort: float,
    schedule: Schedule,
) -> tuple[str, list[ShapeResult] | None]:
    """The first model in which every component has a shape, and those shapes."""
    models: list[str] = [problem.model]
    if problem.model == "auto":
        fits_tamassia = method != "linear" and max(degrees(problem.graph).values(), default=0) <= 4
        fits_tamassia &= not tucks_loops(problem)
        models = ["tamassia", "kandinsky"] if fits_tamassia else ["kandinsky"]
    sizes = [len(component.edge_numbers) for component in components]
    build = _planarised_with_crossing_copies if parallel_edges_must_cross(problem) else _planarised
    limit = routing_limit(problem, schedule)
    turns = schedule.turns(sizes, effort, _CROSSINGS_SHARE)
    planarisations = [
        fewest_crossings(component.graph, *turn, limit)
        if isinstance(component, Island)
        else build(component, *turn, limit)
        for component, turn in zip(components, turns, strict=True)
    ]
    schedule.reserve(sum(planarised.crossings for planarised in planarisations))
    for model in models:
        rules, shapes = Rules(model == "kandinsky", problem.max_bends), []
        turns = schedule.turns(sizes, effort, _SHAPES_SHARE)
        for planarised, (share, run) in zip(planarisations, turns, strict=True):
            if isinstance(planarised, FramedPlanarisation):
                shapes.append(framed_shape(planarised, rules, method, share, run, schedule.limit))
            else:
                shapes.append(
                    _shape(problem, planarised, rules, method, share, run, schedule.limit)
                )
            if shapes[-1].solution is None:
                break
        else:
            return model, shapes
    return models[-1], None


def _shape(
    problem: OrthogonalProblem,
    planarised: Planarisation,
    rules: Rules,
    method: Method,
    effort: float,
    run: Run,
    limit: Deadline,
) -> ShapeResult:
    if not problem.embedding and method != "linear":
        run.report("choosing the embedding")
        planarised = fewest_bends_embedding(planarised, rules, effort, run.share(_EMBEDDING_SHARE))
    shaped = fewest_bends_shape(planarised, rules, method, effort, run, limit)
    return best_placement(shaped, method, effort, run) if problem.embedding else shaped


def _planarised(component: Component, effort: float, run: Run, limit: Deadline) -> Planarisation:
    if component.kept:
        return Planarisation.of(component.kept)
    if plane := embed(len(component.nodes), component.edges, limit.check):
        return initial_embedding(Planarisation.of(plane))
    run.report("minimising crossings")
    return planarise(len(component.nodes), component.edges, effort, run, limit)


def _planarised_with_crossing_copies(
    component: Component, effort: float, run: Run, limit: Deadline
) -> Planarisation:
    partner_of = crossing_partners(component.edges)
    others = tuple(ends for edge, ends in enumerate(component.edges) if edge not in partner_of)
    planarised = _planarised(component._replace(edges=others), effort, run, limit)
    return with_crossing_copies(planarised, component.edges, partner_of)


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
