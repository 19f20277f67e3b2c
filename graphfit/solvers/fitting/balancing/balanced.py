"""Drawing with the balanced cuts, and describing them.

The best cuts in the diagnosis's embedding are found first, so that there is a plan whenever the
search over embeddings stops. A plan is drawn by Theorem 3's construction, with each cut's ends at
their corners and its path laid straight. If the best plan cannot be drawn, the next is tried, and
the result claims only what holds for the one drawn. The caller has a drawing already, and half of
the time is kept for spreading that or this one.
"""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import combinations, islice

from graphfit.geometry.maps.measured_border import MeasuredBorder
from graphfit.models.formal import ProgramModel
from graphfit.models.formal.minmax import min_max_program
from graphfit.models.result import Result
from graphfit.models.run import OutOfTimeError, Run
from graphfit.solvers.fitting import outcomes
from graphfit.solvers.fitting.balancing.chains import Choice
from graphfit.solvers.fitting.balancing.cut_drawing import CutDrawing, finite
from graphfit.solvers.fitting.balancing.embeddings import embeddings
from graphfit.solvers.fitting.balancing.plans import Plan, Planner
from graphfit.solvers.fitting.balancing.tables import Cutter
from graphfit.solvers.fitting.clusters.construct.corner_assignment import (
    Outline,
    Placement,
    Slot,
    compatible,
)
from graphfit.solvers.fitting.clusters.construct.perimeter import Perimeter
from graphfit.solvers.fitting.clusters.core.clustered_graph import Clusters
from graphfit.solvers.fitting.clusters.diagnosis.examination import Examination
from graphfit.solvers.fitting.pacing import OUT_OF_TIME, before_finishing

# The check finds the best cuts in one embedding again, which takes up to this many times as long.
_AUDIT_COST = 2.0
# Embeddings can be exponentially many. Beyond these, a T or a Z keeps its chord.
_MOST_TRIES_FOR_CHORDS = 200
_DOES_NOT_APPLY = "Theorem 3's construction does not apply"


def fit_balanced(clusters: Clusters, examination: Examination, run: Run) -> Result | str:
    """The drawing around the best cuts, or why there is none."""
    try:
        return _balanced(clusters, examination, run)
    except OutOfTimeError:
        return OUT_OF_TIME


def _balanced(clusters: Clusters, examination: Examination, run: Run) -> Result | str:
    problem, arrangement, planning = clusters.problem, examination.arrangement, run.share(0.5)
    if problem.pins or problem.within:
        return "the ends of a cut lie by the corners, which pins, areas and margins rule out"
    if arrangement is None:
        return _DOES_NOT_APPLY
    perimeter = Perimeter(clusters, arrangement, planning)
    if not perimeter.applies:
        return _DOES_NOT_APPLY
    shapes = [r for r in clusters.members if MeasuredBorder(clusters.map.areas[r]).diagonal]
    if not shapes:
        return "no cluster lies in an L-shape"
    for region in (region for region in shapes if region not in perimeter.outlines):
        return (
            f"the cluster in {clusters.map.names[region]!r} must be biconnected, with four "
            "vertices or more and at most one outgoing edge at each"
        )
    run.report("choosing the cuts")
    planner = Planner(clusters, examination, perimeter)
    started = run.deadline.elapsed
    first = planner.as_embedded(planning.deadline)
    auditing = _AUDIT_COST * (run.deadline.elapsed - started)
    best = planner.search(planning.deadline.share(0.4))
    if best is None or (first and first.choice.largest <= best.choice.largest):
        best = first
    if best is None:
        planning.deadline.check()
        return "the L-shapes have no cuts that agree with each other, in any embedding tried"
    for plan, limit in _attempts(best, first, planner, perimeter, planning):
        if drawn := _drawn_to_plan(clusters, plan, planner.cutters, planning):
            finishing = before_finishing(problem, run).sparing(auditing)
            drawn = drawn.spread_out(clusters, finishing)
            least = drawn.imbalance == finite(best.choice.largest) and planner.complete
            result = _result(clusters, drawn, limit, everywhere=least or drawn.imbalance == 0)
            # The drawing for comparison gets the time that is left, less that for its own check.
            finishing = before_finishing(problem, finishing)
            with suppress(OutOfTimeError):
                again = Perimeter(clusters, arrangement, finishing)
                if plain := _unbalanced(again, planner.cutters):
                    plain = plain.spread_out(clusters, finishing)
                    return _beside(result, clusters, plain)
            return result
    return "the clusters could not be drawn around the cuts"


def _attempts(
    best: Plan, first: Plan | None, planner: Planner, perimeter: Perimeter, run: Run
) -> Iterator[tuple[Plan, Choice]]:
    """Plans to draw in turn, each with the best choice in its embedding."""
    yield best, best.choice
    if first and first is not best:
        yield first, first.choice
    # The best cuts may leave no vertex for a corner of a T or a Z.
    others = [
        placement
        for (r, _), placement in perimeter.even_placements().items()
        if r not in planner.cutters
    ]
    if first and others and (yielding := planner.as_embedded(run.deadline, others)):
        yield yielding, first.choice


def _result(clusters: Clusters, drawn: CutDrawing, limit: Choice, *, everywhere: bool) -> Result:
    result = outcomes.fitted(clusters.problem, drawn.sketch.drawing(clusters), "theorem 4")
    objective = drawn.imbalance
    bound = finite(limit.largest) if limit.proven and objective is not None else None
    optimal = objective is not None and objective == bound
    claim = "infinite" if objective is None else f"{objective:.3g}"
    if optimal:
        claim += ", the least for " + ("any embedding" if everywhere else "the embedding drawn")
    elif bound is not None:
        claim += f", and no cuts in the embedding drawn have less than {bound:.3g}"
    return replace(
        result,
        status="optimal" if optimal else "feasible",
        objective=objective,
        bound=bound,
        metrics={"imbalance": objective, "unbalanced": None} | result.metrics,
        message=f"{result.message}; the largest imbalance is {claim}",
        details={"cuts": drawn.describe(clusters), "all_embeddings": optimal and everywhere},
        model=ProgramModel(partial(min_max_program, limit.models)),
    )


def _beside(result: Result, clusters: Clusters, plain: CutDrawing) -> Result:
    details = {
        "unbalanced_cuts": plain.describe(clusters),
        "unbalanced_positions": plain.sketch.points.tolist(),
    }
    metrics = result.metrics | {"unbalanced": plain.imbalance}
    return replace(result, metrics=metrics, details=result.details | details)


def _drawn_to_plan(
    clusters: Clusters, plan: Plan, cutters: Mapping[int, Cutter], run: Run
) -> CutDrawing | None:
    options = dict(sorted(plan.choice.options.items()))
    faces = {region: option.faces for region, option in options.items()}
    perimeter = Perimeter(clusters, plan.arrangement, run, faces)
    if not perimeter.applies:
        return None
    for region, outline in perimeter.outlines.items():
        if region not in options and outline.has_chord:
            perimeter.outlines[region] = _chordless(clusters, plan, perimeter, outline, run)
    placements = {
        (region, placement.corner): placement
        for region, option in options.items()
        for placement in option.ends
    }
    return _drawn(perimeter, cutters, _with_others(perimeter, placements), balanced=True)


def _chordless(
    clusters: Clusters, plan: Plan, perimeter: Perimeter, outline: Outline, run: Run
) -> Outline:
    """Another embedding for a T or a Z, since a chord may bar the paths from its corners."""
    exits = [outline.local[vertex] for vertex in outline.beyond]
    for faces in islice(embeddings(outline.faces, exits, run.deadline), _MOST_TRIES_FOR_CHORDS):
        other = Outline(clusters, plan.arrangement, outline.region, perimeter.routes, faces)
        if not other.has_chord:
            return other
    return outline


def _with_others(perimeter: Perimeter, ends: Mapping[Slot, Placement]) -> dict[Slot, Placement]:
    """The cuts' ends, and vertices that agree with them for the corners of T and Z shapes."""
    placements, outlines = dict(ends), perimeter.outlines
    wishes = [
        (s, p) for s, p in perimeter.even_placements().items() if not outlines[s[0]].border.diagonal
    ]
    wishes.sort(key=lambda wish: wish[0][1] not in outlines[wish[0][0]].border.reflex)
    for (region, corner), wish in wishes:
        offer = outlines[region].choices(corner) if outlines[region].door_at(corner) else [wish]
        taken = {
            (placement.door, placement.rank)
            for slot, placement in placements.items()
            if slot[0] == region
        }
        free = [
            placement
            for placement in offer
            if not placement.door
            or (
                (placement.door, placement.rank) not in taken
                and all(compatible(placement, p) for p in placements.values())
            )
        ]
        if free:
            placements[region, corner] = min(
                free, key=lambda placement: abs(placement.rank - wish.rank)
            )
    return placements


def _unbalanced(perimeter: Perimeter, cutters: Mapping[int, Cutter]) -> CutDrawing | None:
    """The drawing with evenly spread ends and the first cuts found, for comparison."""
    placements = perimeter.even_placements()
    for region, cutter in cutters.items():
        ends = [
            placements[region, corner]
            for corner in cutter.corners
            if (region, corner) in placements
        ]
        if len(ends) < 2 or not perimeter.outlines[region].can_join(*ends):
            return None
    if not all(compatible(*pair) for pair in combinations(placements.values(), 2)):
        return None
    return _drawn(perimeter, cutters, placements, balanced=False)


def _drawn(
    perimeter: Perimeter,
    cutters: Mapping[int, Cutter],
    placements: Mapping[Slot, Placement],
    *,
    balanced: bool,
) -> CutDrawing | None:
    cuts = {}
    for region, cutter in cutters.items():
        ends = (placements[region, corner] for corner in cutter.corners)
        cut = cutter.cut(perimeter.outlines[region].faces, *ends, balanced=balanced)
        if cut is None:
            return None
        cuts[region] = cut
    sketch = perimeter.sketch(placements, {region: cut.path for region, cut in cuts.items()})
    return CutDrawing(sketch, cuts) if sketch else None
