"""The whole pipeline for a 2-visibility drawing, and its verdict."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from graphfit.checks.boxes.visibility_counting import Counting
from graphfit.checks.report import verified
from graphfit.geometry.plane_graphs.planarity import embed
from graphfit.geometry.plane_graphs.plane import Pair, PlaneGraph
from graphfit.models.drawing import Drawing
from graphfit.models.formal import LinearProgram, ProgramModel
from graphfit.models.problems.visibility import VisibilityProblem, visibility_metrics
from graphfit.models.result import Result, Status
from graphfit.models.run import Deadline, OutOfTimeError, Run
from graphfit.models.wording import counted
from graphfit.solvers.orthogonal.embedding.local_search import initial_embedding
from graphfit.solvers.orthogonal.embedding.planarisation import (
    Component,
    Planarisation,
    distinct,
    split,
)
from graphfit.solvers.orthogonal.schedule import Schedule
from graphfit.solvers.visibility.angles import angle_program, flow_plan
from graphfit.solvers.visibility.canonical import canonical_plan
from graphfit.solvers.visibility.cell_model import cell_program
from graphfit.solvers.visibility.coordinates import embedding_of
from graphfit.solvers.visibility.labels import labelled
from graphfit.solvers.visibility.narrowing import narrowed
from graphfit.solvers.visibility.plans import Kept, Plan, as_drawing, packed, with_repeats_apart
from graphfit.solvers.visibility.refutations import non_planar, with_loop
from graphfit.solvers.visibility.search import Outcome, smaller_plan
from graphfit.solvers.visibility.stretching import staircase_plan, uniform_plan

_CUT_SHORT = "the time limit cut the search short; more time may help"


def solve(problem: VisibilityProblem, run: Run) -> Result:
    """A checked drawing, a checked proof that there is none, or ``unknown``."""
    graph = replace(problem.graph, edges=tuple((u, v) for u, v in problem.graph.edges if u != v))
    schedule = Schedule(run, len(graph.edges))
    loops = [(u, v) for u, v in problem.graph.edges if u == v]
    if loops and not problem.max_width:
        return with_loop(problem, loops[0], graph, schedule)
    components = list(split(graph, problem.embedding))
    kinds, kind_of = distinct(components)
    stand_ins: set[str] = set()

    def together(plans: list[Plan]) -> Plan:
        plans = [*plans, Plan.empty(1, 0)]
        return packed(graph, [(c, plans[k]) for c, k in zip(components, kind_of, strict=True)])

    try:
        planes = []
        for part in kinds:
            plane = part.kept or embed(len(part.nodes), part.edges, schedule.limit.check)
            if plane is None:
                return non_planar(problem, [graph.edges[e] for e in part.edge_numbers], schedule)
            planes.append(part.kept or initial_embedding(Planarisation.of(plane)).plane)
        run.report(f"drawing by the method {problem.method}")
        turns = schedule.turns([len(part.edges) for part in kinds], 1.0, 1.0)
        drawn = [
            _component_plan(problem, plane, *turn, schedule.limit, stand_ins)
            for plane, turn in zip(planes, turns, strict=True)
        ]
        schedule.require_time_to_check()
        plan = together([plan for plan, _ in drawn])
    except OutOfTimeError:
        return verified(Result(problem, "unknown", message="time ran out before any drawing"))

    plan = with_repeats_apart(plan, equal_rows=problem.method in ("local", "uniform"))
    bound, searches = problem.counting_bound, problem.method in ("auto", "flow", "uniform")
    notes = (list(stand_ins) or schedule.notes()) if searches else []
    model = None
    if problem.method == "flow" and not stand_ins:
        model = ProgramModel(partial(angle_program, [drawn[k][1] for k in kind_of if k >= 0]))
    elif problem.method in ("auto", "exact"):
        exact, counting = problem.method == "exact", Counting.of(problem)
        kept = [_first_copies(part.kept, part.edge_numbers) for part in components if part.kept]
        parts: list[Outcome] = []
        if len(components) > 1 and not stand_ins and problem.value(*plan.size) > counting.bound:
            parts = _smaller_parts(problem, kinds, [plan for plan, _ in drawn], schedule)
            repacked = together([part.plan for part in parts])
            plan = min(repacked, plan, key=lambda plan: problem.value(*plan.size))
        effort = 0.5 if parts else 1.0
        plan, bound, late = smaller_plan(plan, kept, counting, effort, schedule.run, exact=exact)
        if exact:
            model = ProgramModel(partial(cell_program, plan, kept))
            if bound < problem.value(*plan.size):
                notes = [f"{'time ran out' if late else 'the graph is too large'} for a proof"]
        else:
            model = ProgramModel(partial(_angle_program_of, plan, components))
            # The default states no more than the check can recompute.
            bound = counting.bound
            notes = notes or [_CUT_SHORT] * (late or any(part.is_cut_short for part in parts))
    if problem.max_width:
        drawing = narrowed(problem.graph, plan, problem.max_width)
    else:
        drawing = as_drawing(graph, plan.turned() if problem.direction == "vertical" else plan)
    drawing = labelled(drawing, problem.diagram)
    return replace(_drawn(problem, drawing, bound, notes), model=model)


def _component_plan(
    problem: VisibilityProblem,
    plane: PlaneGraph,
    effort: float,
    run: Run,
    limit: Deadline,
    notes: set[str],
) -> tuple[Plan, PlaneGraph]:
    limit.check()
    if problem.method in ("auto", "flow", "exact"):
        try:
            return flow_plan(plane, problem, effort, run)
        except OutOfTimeError:
            limit.check()
            notes.add("time was too short for the flow, so the canonical method stood in")

    # The other methods draw each bundle of parallel edges as one.
    bundle_of: dict[Pair, int] = {}
    firsts, bundles = list[int](), list[int]()
    for edge, (u, v) in enumerate(plane.edges):
        bundles.append(bundle_of.setdefault((u, v) if u < v else (v, u), len(firsts)))
        if bundles[-1] == len(firsts):
            firsts.append(edge)
    simple = plane if len(firsts) == len(bundles) else plane.restricted_to(firsts)
    if problem.method == "uniform":
        search = problem.embedding is None
        plan = uniform_plan(
            simple, problem.direction, search=search, effort=effort, run=run, limit=limit
        )
    elif problem.method in ("one", "local") or plane.size == 2:
        plan = staircase_plan(simple, saving=problem.method != "one", limit=limit)
    else:
        plan = canonical_plan(simple, limit)
    ends = np.reshape(plane.tail, (-1, 2))
    reverse = ends[:, 0] != plan.ends[bundles, 0]
    return Plan(plan.boxes, ends, plan.heading[bundles] ^ 2 * reverse, plan.line[bundles]), plane


def _smaller_parts(
    problem: VisibilityProblem, parts: Sequence[Component], plans: list[Plan], schedule: Schedule
) -> list[Outcome]:
    """Each kind of component on its own. Together they get half the work of one graph."""
    outcomes, total = [], sum(len(part.nodes) for part in parts)
    for part, plan in zip(parts, plans, strict=True):
        kept = []
        if part.kept:
            plane, numbers = _first_copies(part.kept, part.edge_numbers)
            own = {number: edge for edge, number in enumerate(part.edge_numbers)}
            kept = [(plane, [own[number] for number in numbers])]
        counting = Counting(problem, len(part.nodes), part.edges)
        effort = len(part.nodes) / total / 2
        outcomes.append(smaller_plan(plan, kept, counting, effort, schedule.run, exact=False))
    return outcomes


def _angle_program_of(plan: Plan, components: Sequence[Component]) -> LinearProgram:
    """The flow networks for the embeddings that the search ended with."""
    planes = []
    for part in components:
        if part.edges:
            heading, line = plan.heading[part.edge_numbers], plan.line[part.edge_numbers]
            own = Plan(plan.boxes[part.nodes], np.array(part.edges), heading, line)
            planes.append(embedding_of(own))
    return angle_program(planes)


def _first_copies(plane: PlaneGraph, numbers: list[int]) -> Kept:
    """An embedding binds only the first of several parallel edges."""
    first: dict[frozenset[int], int] = {}
    for edge in sorted(range(len(numbers)), key=numbers.__getitem__):
        first.setdefault(frozenset(plane.tail[2 * edge : 2 * edge + 2]), edge)
    return plane.restricted_to(list(first.values())), [numbers[edge] for edge in first.values()]


def _drawn(problem: VisibilityProblem, drawing: Drawing, bound: int, notes: list[str]) -> Result:
    metrics = visibility_metrics(drawing)
    value = problem.value(metrics["width"], metrics["height"])
    message = f"{metrics['width']} by {metrics['height']}"
    if metrics["bends"]:
        message += f" with {counted(metrics['bends'], 'bend')}"
    scope = " with the given embedding and outer face" if problem.embedding else ""
    if value == bound:
        message += f"; no 2-visibility drawing{scope} has a smaller {problem.objective}"
    elif problem.method == "exact":
        message += f"; the least {problem.objective}{scope} is between {bound} and {value}"
    status: Status = "optimal" if value == bound else "feasible"
    return verified(
        Result(
            problem,
            status,
            drawing,
            value,
            bound,
            metrics=metrics,
            solver=problem.method,
            message=message,
            notes=notes,
        )
    )
