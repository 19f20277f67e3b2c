"""Drawing with the balanced cuts, and describing them.

The best cuts in the diagnosis's embedding are found first, so that there is a plan whenever the
search over embeddings stops. A plan is drawn by Theorem 3's construction, with each cut's ends at
their corners and its path laid straight. If the best plan cannot be drawn, the next is tried, and
the result claims only what holds for the one drawn.
"""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import combinations, islice

import shapely

from graphfit.geometry.areas import Area
from graphfit.geometry.maps.measured_border import MeasuredBorder
from graphfit.geometry.predicates import orientation
from graphfit.models.encoding import Json, key_to_json
from graphfit.models.formal import ProgramModel
from graphfit.models.formal.minmax import Weight, min_max_program
from graphfit.models.result import Result
from graphfit.models.run import OutOfTimeError, Run
from graphfit.solvers.fitting import outcomes
from graphfit.solvers.fitting.balancing.chains import Choice
from graphfit.solvers.fitting.balancing.embeddings import embeddings
from graphfit.solvers.fitting.balancing.plans import Plan, Planner
from graphfit.solvers.fitting.balancing.tables import Cut, Cutter
from graphfit.solvers.fitting.clusters.construct.corner_assignment import (
    Outline,
    Placement,
    Slot,
    compatible,
)
from graphfit.solvers.fitting.clusters.construct.perimeter import Perimeter
from graphfit.solvers.fitting.clusters.core.clustered_graph import Clusters
from graphfit.solvers.fitting.clusters.core.sketch import Sketch
from graphfit.solvers.fitting.clusters.diagnosis.examination import Examination
from graphfit.solvers.fitting.clusters.improve.spreading import Restraints, spread

# Clusters already line their regions here and the cuts are frozen, so a few steps are enough.
_SPREADING_STEPS = 6
# Embeddings can be exponentially many. Beyond these, a T or a Z keeps its chord.
_MOST_TRIES_FOR_CHORDS = 200
_DOES_NOT_APPLY = "Theorem 3's construction does not apply"


@dataclass(frozen=True)
class CutDrawing:
    """A drawing, and the cut that lies straight across each L-shape in it."""

    sketch: Sketch
    cuts: dict[int, Cut]

    @property
    def imbalance(self) -> float | None:
        """The largest imbalance, or None if it is infinite."""
        return _finite(max(cut.imbalance for cut in self.cuts.values()))

    def describe(self, clusters: Clusters) -> list[Json]:
        """The cuts as a result's details hold them. In a path, None stands for a face."""
        described = []
        for region, cut in self.cuts.items():
            keys = [key_to_json(clusters.nodes[vertex]) for vertex in clusters.members[region]]
            described.append(
                {
                    "region": key_to_json(clusters.map.names[region]),
                    "path": [keys[step] if step < len(keys) else None for step in cut.path],
                    "left": cut.left,
                    "right": cut.right,
                    "left_area": float(cut.areas[0]),
                    "right_area": float(cut.areas[1]),
                    "imbalance": _finite(cut.imbalance),
                }
            )
        return described


def fit_balanced(clusters: Clusters, examination: Examination, run: Run) -> Result | str:
    """The drawing around the best cuts, or why there is none."""
    problem, arrangement = clusters.problem, examination.arrangement
    if arrangement is None or problem.pins or problem.within:
        return _DOES_NOT_APPLY
    perimeter = Perimeter(clusters, arrangement, run)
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
    first = planner.as_embedded(run.deadline)
    best = planner.search(run.deadline.share(0.4))
    if best is None or (first and first.choice.largest <= best.choice.largest):
        best = first
    if best is None:
        return "the L-shapes have no cuts that agree with each other, in any embedding tried"
    for plan, limit in _attempts(best, first, planner, perimeter, run):
        if drawn := _drawn_to_plan(clusters, plan, planner.cutters, run):
            least = drawn.imbalance == _finite(best.choice.largest) and planner.complete
            result = _result(clusters, drawn, limit, everywhere=least or drawn.imbalance == 0)
            with suppress(OutOfTimeError):
                plain = _unbalanced(clusters, perimeter, planner.cutters, run.share(0.8))
                return _beside(result, clusters, plain) if plain else result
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
    bound = _finite(limit.largest) if limit.proven and objective is not None else None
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
    return _drawn(
        clusters, perimeter, cutters, _with_others(perimeter, placements), run, balanced=True
    )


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


def _unbalanced(
    clusters: Clusters, perimeter: Perimeter, cutters: Mapping[int, Cutter], run: Run
) -> CutDrawing | None:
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
    return _drawn(clusters, perimeter, cutters, placements, run, balanced=False)


def _drawn(
    clusters: Clusters,
    perimeter: Perimeter,
    cutters: Mapping[int, Cutter],
    placements: Mapping[Slot, Placement],
    run: Run,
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
    if sketch is None:
        return None
    # Spreading leaves each cut where it is, and every other vertex on its side of it.
    frozen: list[int] = []
    rooms, sides = {}, {}
    for region, cut in cuts.items():
        members, border = clusters.members[region], perimeter.outlines[region].border
        on_cut = {members[step] for step in cut.path if step < len(members)}
        start, end = (tuple(sketch.points[placement.vertex].tolist()) for placement in cut.ends)
        corners = cutters[region].corners
        halves = {
            1: Area(shapely.Polygon([start, end, *border.left_of(*corners)])),
            -1: Area(shapely.Polygon([end, start, *border.left_of(*corners[::-1])])),
        }
        frozen += on_cut
        for vertex in sorted(set(members) - on_cut):
            x, y = sketch.points[vertex].tolist()
            sides[vertex] = start, end, orientation(start, end, (x, y))
            rooms[vertex] = halves[sides[vertex][2]]
    spread_out = spread(sketch, Restraints(frozen, rooms), run.share(0.4), steps=_SPREADING_STEPS)
    # Between a cut's end and its corner, a half reaches a little beyond the cut's line.
    at = spread_out.points.tolist()
    kept = all(orientation(a, b, at[vertex]) == side for vertex, (a, b, side) in sides.items())
    return CutDrawing(spread_out if kept else sketch, cuts)


def _finite(value: Weight) -> float | None:
    return None if value == math.inf else float(value)
