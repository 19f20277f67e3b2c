"""Verdicts that follow from parts or pins alone, for problems that other methods leave open."""

from collections.abc import Hashable

from graphfit.checks.fitting.attempts import attempt_faults
from graphfit.models.drawing import Drawing
from graphfit.models.encoding import Json
from graphfit.models.graph import Link
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.result import Result
from graphfit.models.run import Deadline
from graphfit.models.wording import edge_name, listed
from graphfit.solvers.engines.sat import SatEngine
from graphfit.solvers.fitting import outcomes
from graphfit.solvers.fitting.certifying import edges_to_json, rup_proof
from graphfit.solvers.fitting.part_model import PartModel


def part_obstruction(problem: FitProblem, deadline: Deadline) -> Result | None:
    """The result if no choice of the regions' parts gives every edge a door.

    Most such models are refuted at once, so SAT gets one slice of work even after the deadline.
    """
    never = deadline.after(None)

    def is_refuted(edges: list[Link]) -> bool:
        with SatEngine(PartModel(problem, edges).clauses()) as engine:
            answer = engine.attempt(never, slices=1)
            while answer is None and not deadline.expired:
                answer = engine.attempt(never, slices=1)
            return answer is False

    edges = [e for e in problem.graph.edges if any(len(problem.area_of(n).parts) > 1 for n in e)]
    if not is_refuted(edges):
        return None
    # Leaving out ever shorter runs finds the few edges at fault with few trials.
    run = len(edges)
    while run := run // 2:
        for start in reversed(range(0, len(edges), run)):
            fewer = edges[:start] + edges[start + run :]
            edges = fewer if not deadline.expired and is_refuted(fewer) else edges
    proof = rup_proof(PartModel(problem, edges).clauses(), never)
    certificate = {"kind": "parts", "edges": edges_to_json(edges), "proof": proof}
    message = (
        "no choice of the regions' parts in which the vertices may lie gives a door to "
        f"{'all of ' * (len(edges) > 1)}{listed([edge_name(*edge) for edge in edges])}"
    )
    nodes = (end for edge in edges for end in edge)
    return outcomes.disproved(problem, nodes, certificate, message, "diagnosis")


def pinned_verdict(problem: FitProblem) -> Result | None:
    """The result if the pins, with the straight edges between them, settle it on their own."""
    owners: dict[object, Hashable] = {}
    for node, pin in problem.pins.items():
        if (other := owners.setdefault(pin, node)) != node:
            message = f"nodes {other!r} and {node!r} are pinned at the same point"
            certificate: Json = {"kind": "pins", "edges": []}
            return outcomes.disproved(problem, (other, node), certificate, message, "diagnosis")
    pinned = problem.restricted_to(problem.pins)
    if len(problem.pins) == len(problem.region_of) and not any(
        attempt_faults(pinned, problem.pins)
    ):
        at = {node: problem.pins[node] for node in problem.graph.nodes}
        return outcomes.fitted(problem, Drawing.straight(at, problem.graph.edges), "pins")
    pinned = pinned.with_edges(e for e in pinned.graph.edges if problem.must_be_straight(*e))
    if (edges := next(attempt_faults(pinned, problem.pins), None)) is None:
        return None
    names = " and ".join(edge_name(*edge) for edge in edges)
    fault = "meet" if len(edges) > 1 else "meets a vertex, or a border that it may not pass"
    message = f"straight between their pins, {names} {fault}"
    if not any(problem.region_of[u] == problem.region_of[v] for u, v in edges):
        message += outcomes.BENDS_HINT
    nodes = (end for edge in edges for end in edge)
    certificate = {"kind": "pins", "edges": edges_to_json(edges)}
    return outcomes.disproved(problem, nodes, certificate, message, "diagnosis")
