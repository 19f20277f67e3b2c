"""Steps for trees and drawings of boxes: what was asked, and the count or subgraph against it."""

from typing import cast

from graphfit.checks.trees.proofs import TOO_FEW_POINTS
from graphfit.explaining.steps import Kind, Step
from graphfit.explaining.words import joined, kuratowski_clause, node_name
from graphfit.models.encoding import Json
from graphfit.models.graph import degrees
from graphfit.models.problems.orthogonal import OrthogonalProblem
from graphfit.models.problems.trees import TreeProblem
from graphfit.models.result import Result
from graphfit.models.wording import counted


def other_steps(result: Result) -> list[Step]:
    """The demand, and why it cannot be met."""
    problem, certificate = result.problem, cast(Json, result.certificate)
    nodes, box = tuple(result.conflict), None
    kind: Kind = "contradiction"
    if isinstance(problem, TreeProblem):
        nodes, box = problem.graph.nodes, problem.area.shape.bounds
        demand = f"Each node needs its own point of the grid of step {problem.step:g}, strictly "
        demand += "inside the polygon, and no two edges may cross."
        if certificate["kind"] == TOO_FEW_POINTS:
            gist = _too_few_points(problem, certificate["points"])
        else:
            kind = "summary"
            gist = f"no way to put the {len(nodes):,} nodes on those points keeps straight edges "
            gist += "inside and apart; the proof goes through them by cases, which are left out"
    elif isinstance(problem, OrthogonalProblem):
        demand = "Edges must be made of level and upright segments, with at most "
        demand += f"{counted(problem.max_bends or 0, 'bend')} each."
        gist = _too_few_bends(problem, result, certificate)
    else:
        demand = "Each edge must be one straight segment between two boxes, and no two may cross."
        edges = list(map(problem.graph.edge_for, certificate["edges"]))
        if certificate["kind"] == "loop":
            gist = f"the loop at {node_name(problem.graph, edges[0][0])} cannot be straight"
        else:
            gist = kuratowski_clause(problem.graph, edges)
    verdict = f"{demand} But {gist}. So there is no such drawing."
    return [
        Step("given", demand, nodes=nodes, box=box),
        Step(kind, verdict, nodes=nodes, box=box, gist=gist),
    ]


def _too_few_points(problem: TreeProblem, points: int) -> str:
    nodes = len(problem.graph.nodes)
    if points < nodes:
        return f"the polygon holds {counted(points, 'such point')} for {counted(nodes, 'node')}"
    largest = len(problem.trees[0].nodes)
    return f"a tree has {largest:,} nodes, and no one part of the polygon holds so many points"


def _too_few_bends(problem: OrthogonalProblem, result: Result, certificate: Json) -> str:
    names = joined(node_name(problem.graph, node) for node in result.conflict)
    match certificate["kind"]:
        case "loop":
            return f"the loop at {names} needs 3 bends to come back"
        case "parallel":
            count = sum({*edge} == {*result.conflict} for edge in problem.graph.edges)
            return f"one of the {count:,} edges between {names} needs more to avoid the others"
        case "degree":
            count = degrees(problem.graph)[result.conflict[0]]
            return f"{names} has {count:,} edges, and only 4 sides by which one can leave straight"
        case "triangle":
            return f"{names} form a triangle, and a closed path of such segments needs 4 corners"
        case "embeddings":
            return f"in every embedding, the edges among {names} leave some face too few corners"
        case "faces":
            faces = counted(len(certificate["faces"]), "face")
            return f"in this embedding, that leaves too few corners to close {faces}, at {names}"
    return f"the edges at {names} need more"
