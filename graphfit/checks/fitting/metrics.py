"""Recomputing the metrics and details of a fitting's result, whatever its status."""

import math
from collections.abc import Iterator
from typing import cast

from graphfit.checks.fitting.attempts import attempt_faults
from graphfit.checks.fitting.borders import Borders
from graphfit.checks.fitting.proofs.obstructions import is_planar, known_edge
from graphfit.checks.fitting.resizing import moved_area, resizing_failures
from graphfit.errors import InputError
from graphfit.models.diagnosis import Diagnosis
from graphfit.models.drawing import Drawing
from graphfit.models.encoding import Json, point_from_json
from graphfit.models.fitting_metrics import measure_clearance, measure_separation
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.result import Result
from graphfit.models.wording import edge_name

_CLEARANCES = {"clearance", "vertex_clearance", "edge_clearance"}
_SEPARATIONS = {"vertex_distance", "vertex_edge_distance"}
_BALANCE_DETAILS = ("cuts", "unbalanced_cuts", "unbalanced_positions", "all_embeddings")
_PROOF_SIZES = {"splits": "splits", "lemmas": "lemmas", "proof_steps": "proof"}
_ROLES = ("positive", "negative", "hub", "bridge", "connector", "clause", "filler")
# Distances are measured in doubles, whose last digits may differ between machines and libraries.
_RELATIVE_TOLERANCE = 1e-9
# A distance is a difference of coordinates, and no more exact than they are.
_ROUNDINGS = 16


def statement_failures(result: Result) -> Iterator[str]:
    """What is false among the metrics and details. A drawing or certificate has passed already."""
    problem, details = cast(FitProblem, result.problem), result.details
    if problem.original is not None and (faults := list(resizing_failures(result))):
        yield from faults
        return
    if not (problem.balance and result.drawing and "cuts" in details):
        for name in filter(details.__contains__, _BALANCE_DETAILS):
            yield f"the details hold {name!r}, but nothing was balanced"
    if "unfitted_edges" in details:
        yield "the details list unfitted edges, but the problem allows none"
    for names, failures in (
        (("resisting_edges", "attempt"), _attempt_failures),
        (("diagnosis",), _diagnosis_failures),
        (("roles", "texts"), _legend_failures),
        (("assignment", "further_assignment"), _assignment_failures),
    ):
        if not details.keys().isdisjoint(names):
            try:
                yield from failures(result, problem)
            except (InputError, LookupError, TypeError, ValueError, AttributeError) as error:
                yield f"the detail {names[0]!r} is malformed ({type(error).__name__}: {error})"
                return
    yield from _metric_failures(result, problem)


def solver_claims(result: Result) -> Iterator[str]:
    """What the result states besides its bound that has no cheap proof."""
    details = result.details
    if result.metrics.get("conflict_minimal") and "witnesses" not in (result.certificate or {}):
        yield "that the conflict is minimal"
    if details.get("resisting_edges") and "attempt" not in details:
        yield "which edges resist"
    if details.get("all_embeddings") and result.bound != 0:
        yield "that no other embedding has better cuts"
    if "diagnosis" in details:
        yield "the diagnosis of c-planarity, door order and theorems"
    if "roles" in details:
        yield "which gadget each region belongs to"


def _metric_failures(result: Result, problem: FitProblem) -> Iterator[str]:
    figures, distances = _figures(result, problem), _distances(result, problem)
    rounding = _ROUNDINGS * math.ulp(max(map(abs, problem.map.bounds()))) if distances else 0
    for name, stated in result.metrics.items():
        if name in distances:
            true = distances[name]
            agrees = type(stated) in (int, float) and math.isclose(
                stated, true, rel_tol=_RELATIVE_TOLERANCE, abs_tol=rounding
            )
        elif name in figures:
            true = figures[name]
            agrees = stated == true and isinstance(stated, bool) == isinstance(true, bool)
        else:
            yield f"the metric {name!r:.60} is not one that this result can have"
            continue
        if not agrees:
            yield f"the metric {name!r} is {true!r}, not {stated!r:.60}"


def _distances(result: Result, problem: FitProblem) -> Json:
    drawing = result.drawing
    distances: Json = {}
    if drawing and not _CLEARANCES.isdisjoint(result.metrics):
        distances |= measure_clearance(problem, drawing)
    if drawing and problem.is_clustered and not _SEPARATIONS.isdisjoint(result.metrics):
        distances |= measure_separation(drawing)
    return distances


def _figures(result: Result, problem: FitProblem) -> Json:
    """The metrics that must be exactly right."""
    figures: Json = {} if problem.original is None else {"moved_area": moved_area(problem)}
    if "resisting_edges" in result.details:
        figures["resisting_edges"] = len(result.details["resisting_edges"])
    if result.status == "infeasible":
        certificate = cast(Json, result.certificate)
        figures["conflict_regions"] = len(result.conflict)
        figures["conflict_minimal"] = bool(result.metrics.get("conflict_minimal"))
        figures |= {n: len(certificate[m]) for n, m in _PROOF_SIZES.items() if m in certificate}
    if result.drawing and problem.bends:
        bends = [len(edge.points) - 2 for edge in result.drawing.edges]
        figures |= {"bends": sum(bends), "bent_edges": sum(map(bool, bends))}
    if result.drawing and problem.balance and "cuts" in result.details:
        from graphfit.checks.fitting.bounds.balance import largest_imbalance

        for name, member in (("imbalance", "cuts"), ("unbalanced", "unbalanced_cuts")):
            figures[name] = largest_imbalance(result.details.get(member, []))
    return figures


def positions_in(problem: FitProblem, points: list[object]) -> Drawing:
    """The straight drawing for a list of points in the order of the nodes."""
    at = dict(zip(problem.graph.nodes, map(point_from_json, points), strict=True))
    return Drawing.straight(at, problem.graph.edges)


def _attempt_failures(result: Result, problem: FitProblem) -> Iterator[str]:
    edges = [known_edge(problem, entry) for entry in result.details["resisting_edges"]]
    listed = set(map(frozenset, edges))
    if len(listed) < len(edges):
        yield "an edge is listed twice as resisting"
    if edges and result.status in ("optimal", "feasible"):
        yield f"the status is {result.status}, but some edges are said to resist"
    if "attempt" not in result.details:
        return
    at = {node.id: node.centre for node in positions_in(problem, result.details["attempt"]).nodes}
    faults = list(attempt_faults(problem, at))
    for fault in faults:
        if listed.isdisjoint(map(frozenset, fault)):
            yield f"the attempt breaks edge {edge_name(*fault[0])}, which is not listed"
    faulty = {frozenset(edge) for fault in faults for edge in fault}
    for edge in edges:
        if frozenset(edge) not in faulty:
            yield f"edge {edge_name(*edge)} is listed as resisting, but the attempt fits it"


def _diagnosis_failures(result: Result, problem: FitProblem) -> Iterator[str]:
    stated, region = Diagnosis(**result.details["diagnosis"]), problem.region_of
    edges = problem.graph.edges
    borders = Borders(problem)
    compatible = result.drawing is not None or all(
        region[u] == region[v] or borders.door(u, v) for u, v in edges
    )
    planar = result.drawing is not None or is_planar(edges)
    kind = (result.certificate or {}).get("kind") if result.status == "infeasible" else None
    possible: dict[str, tuple[bool | None, ...]] = {
        "planar": (planar,),
        "compatible": (compatible,),
        "c_planar": (True, False, None) if planar and kind != "enclosed" else (False,),
        "door_order": (True, None),
    }
    if not (planar and compatible) or kind in ("enclosed", "door-order"):
        possible["door_order"] = (False,)
    for name, values in possible.items():
        if not any(getattr(stated, name) is value for value in values):
            yield f"the diagnosis {name!r} cannot be {getattr(stated, name)!r:.60}"
    for name, fault in stated.theorems.items():
        if not isinstance(fault, str | None):
            yield f"the diagnosis of {name!r:.60} cannot be {fault!r:.60}"


def _legend_failures(result: Result, problem: FitProblem) -> Iterator[str]:
    roles, texts = result.details["roles"], result.details["texts"]
    if len(roles) != len(problem.map) or any(role not in _ROLES for role in roles):
        yield f"the roles must give each region one of {', '.join(_ROLES)}"
        return
    role_of = dict(zip(problem.map.names, roles, strict=True))
    labelled = {name for name, role in role_of.items() if role in ("hub", "clause")}
    if texts.keys() != labelled or not all(isinstance(text, str) for text in texts.values()):
        yield "the texts must label the hubs and clauses, and nothing else"


def _assignment_failures(result: Result, problem: FitProblem) -> Iterator[str]:
    """A variable is true if the vertex of each of its wheels' top arms is right of the hub."""
    if result.drawing is None:
        yield "there is an assignment, but no fitting that it could be read from"
        return
    stated = {**result.details.get("further_assignment", {}), **result.details["assignment"]}
    said, x_of = set(), {node.id: node.x for node in result.drawing.nodes}
    for hub, text in result.details["texts"].items():
        if result.details["roles"][problem.map.number(hub)] == "hub":
            left, _, right, _ = problem.map[hub].bounds
            is_right = x_of[hub.removesuffix("hub") + "top"] > (left + right) / 2
            said.add((text.removeprefix("¬"), is_right))
    for variable in sorted({variable for variable, _ in said ^ set(stated.items())}):
        yield f"the assignment of {variable:.60} is not what its wheels say"
