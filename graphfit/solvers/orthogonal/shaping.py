"""The first two stages for all components: topology and shape."""

from collections.abc import Sequence
from typing import NamedTuple

from graphfit.geometry.plane_graphs.planarity import embed
from graphfit.models.graph import degrees
from graphfit.models.problems.orthogonal import Method, OrthogonalProblem
from graphfit.models.run import Deadline, Run
from graphfit.solvers.orthogonal.all_embeddings.proving import Prover
from graphfit.solvers.orthogonal.diagonal_fallback import routing_limit
from graphfit.solvers.orthogonal.embedding.local_search import initial_embedding
from graphfit.solvers.orthogonal.embedding.parallel_pairs import (
    crossing_partners,
    with_crossing_copies,
)
from graphfit.solvers.orthogonal.embedding.planarisation import Component, Planarisation
from graphfit.solvers.orthogonal.groups.crossings import fewest_crossings
from graphfit.solvers.orthogonal.groups.framed_planarisation import FramedPlanarisation
from graphfit.solvers.orthogonal.groups.islands import Island
from graphfit.solvers.orthogonal.groups.shaping import framed_shape
from graphfit.solvers.orthogonal.infeasibility import parallel_edges_must_cross
from graphfit.solvers.orthogonal.minimise.any_embedding import (
    bends_of,
    briefly_searched,
    searched_to_the_end,
)
from graphfit.solvers.orthogonal.minimise.fewest_bends import (
    ShapeResult,
    fewest_bends_embedding,
    fewest_bends_shape,
)
from graphfit.solvers.orthogonal.minimise.fewest_crossings import planarise
from graphfit.solvers.orthogonal.minimise.loops_and_repeats import best_placement
from graphfit.solvers.orthogonal.schedule import Schedule
from graphfit.solvers.orthogonal.shape.flow_network import Rules
from graphfit.solvers.orthogonal.sized.needs import tucks_loops

# Each stage may use this share of the time that is left when it starts. These only matter under
# a short limit, where they keep one search from starving the stages after it.
_CROSSINGS_SHARE, _SHAPES_SHARE, _ALL_EMBEDDINGS_SHARE = 0.4, 0.75, 0.9
# The same within the time of one component.
_EMBEDDING_SHARE = 0.4
# No edge needs so many bends, so a higher cap is never proven too low.
_MOST_BENDS = 100


class Wishes(NamedTuple):
    """How hard to look."""

    method: Method
    effort: float
    all_embeddings: bool = False


class Shapes(NamedTuple):
    """A shape for each component, unless the last has no solution.

    If no edge may cross, each also has the ``provers`` of its bound over all embeddings.
    """

    model: str
    shapes: list[ShapeResult]
    provers: list[Prover]

    @property
    def are_found(self) -> bool:
        """Has every component a shape?"""
        return all(shaped.solution is not None for shaped in self.shapes)


def shapes_of(
    problem: OrthogonalProblem,
    components: Sequence[Component | Island],
    wishes: Wishes,
    schedule: Schedule,
) -> Shapes:
    """The first model in which every component has a shape, or else the last that was tried."""
    models: list[str] = [problem.model]
    if problem.model == "auto":
        is_small = max(degrees(problem.graph).values(), default=0) <= 4
        fits_tamassia = is_small and wishes.method != "linear" and not tucks_loops(problem)
        models = ["tamassia", "kandinsky"] if fits_tamassia else ["kandinsky"]
    sizes = [len(component.edge_numbers) for component in components]
    build = _planarised_with_crossing_copies if parallel_edges_must_cross(problem) else _planarised
    limit = routing_limit(problem, schedule)
    turns = schedule.turns(sizes, wishes.effort, _CROSSINGS_SHARE)
    planarisations = [
        fewest_crossings(component.graph, *turn, limit)
        if isinstance(component, Island)
        else build(component, *turn, limit)
        for component, turn in zip(components, turns, strict=True)
    ]
    schedule.reserve(crossings := sum(planarised.crossings for planarised in planarisations))
    for model in models:
        rules = Rules(model == "kandinsky", problem.max_bends)
        cap = _MOST_BENDS if rules.max_bends is None else min(rules.max_bends, _MOST_BENDS)
        provers = [
            Prover(component.edges, rules, cap * len(problem.graph.edges) + 1)
            for component in components
            if isinstance(component, Component) and not (crossings or problem.framed)
        ]
        found, searches = Shapes(model, [], provers), wishes.all_embeddings and bool(provers)
        turns = schedule.turns(sizes, wishes.effort, _SHAPES_SHARE)
        for k, (effort, run) in enumerate(turns):
            own, prover = Wishes(wishes.method, effort), provers[k] if provers else None
            shaped = _shape(problem, planarisations[k], rules, prover, own, run, schedule.limit)
            found.shapes.append(shaped)
            if shaped.solution is None and not searches:
                break
        if searches:
            _search_all_embeddings(found, sizes, wishes.method, schedule)
        if found.are_found:
            break
    return found


def _search_all_embeddings(
    found: Shapes, sizes: Sequence[int], method: Method, schedule: Schedule
) -> None:
    """Only the components with a gap share the time, and those without a shape go first."""
    shapes, provers = found.shapes, found.provers
    unsettled = [k for k, shaped in enumerate(shapes) if provers[k].bound < bends_of(shaped)]
    unsettled.sort(key=lambda k: (shapes[k].solution is not None, sizes[k]))
    turns = schedule.turns([sizes[k] for k in unsettled], 1, _ALL_EMBEDDINGS_SHARE)
    for k, (_, run) in zip(unsettled, turns, strict=True):
        run.report("searching all embeddings")
        shapes[k] = searched_to_the_end(shapes[k], provers[k], method, run)
        if provers[k].bound < min(bends_of(shapes[k]), provers[k].impossible):
            schedule.cut_short()
        if shapes[k].solution is None:
            return


def _shape(
    problem: OrthogonalProblem,
    planarised: Planarisation | FramedPlanarisation,
    rules: Rules,
    prover: Prover | None,
    wishes: Wishes,
    run: Run,
    limit: Deadline,
) -> ShapeResult:
    method, effort, _ = wishes
    if isinstance(planarised, FramedPlanarisation):
        return framed_shape(planarised, rules, method, effort, run, limit)
    if not problem.embedding and method != "linear":
        run.report("choosing the embedding")
        floor, share = prover.bound if prover else 0, run.share(_EMBEDDING_SHARE)
        planarised = fewest_bends_embedding(planarised, rules, effort, share, floor)
    shaped = fewest_bends_shape(planarised, rules, method, effort, run, limit)
    if problem.embedding:
        return best_placement(shaped, method, effort, run)
    return briefly_searched(shaped, prover, method, effort, run) if prover else shaped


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
