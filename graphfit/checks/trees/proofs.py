"""Checking that a tree has no drawing on a grid, or none with its nodes farther apart."""

import math
from collections.abc import Iterator
from itertools import combinations

import networkx as nx
import numpy as np

from graphfit.checks.checker import BoundAudit
from graphfit.checks.rup import Refutation
from graphfit.checks.trees.clauses import SpacedPoints, StraightDrawings
from graphfit.errors import InputError
from graphfit.geometry.grids import Integers
from graphfit.models.encoding import Json
from graphfit.models.problems.trees import TreeProblem
from graphfit.models.result import Result
from graphfit.models.run import Deadline

TOO_FEW_POINTS = "too-few-points"
NO_STRAIGHT_DRAWING = "no-straight-line-drawing"
NO_WIDER_STRAIGHT_DRAWING = "no-wider-straight-line-drawing"
NO_WIDER_POINTS = "no-wider-choice-of-points"

_CLAUSAL_KINDS = (NO_STRAIGHT_DRAWING, NO_WIDER_STRAIGHT_DRAWING, NO_WIDER_POINTS)
# No proof is made for more, and a file that claims one would take all memory to check.
_MOST_NODES, _MOST_POINTS = 50, 256


def infeasibility_failures(result: Result, deadline: Deadline | None = None) -> Iterator[str]:
    """Why the certificate does not rule out every drawing of the kind that was asked for."""
    problem, certificate = result.problem, result.certificate
    assert isinstance(problem, TreeProblem) and certificate is not None
    if certificate["kind"] == TOO_FEW_POINTS:
        yield from _count_failures(problem, certificate)
    elif certificate["kind"] != NO_STRAIGHT_DRAWING:
        yield f"a certificate of the kind {certificate['kind']!r:.60} does not show infeasibility"
    elif problem.allows_bends:
        yield "the certificate is about straight lines, but the problem allows bends"
    elif failure := _refutation(problem, certificate).failure(deadline):
        yield failure


def audit_bound(result: Result) -> BoundAudit:
    """Replay the proof, if there is one, that no drawing has nodes farther apart than the bound."""
    problem, certificate = result.problem, result.certificate
    assert isinstance(problem, TreeProblem) and result.bound is not None
    if certificate is None:
        return BoundAudit()
    if certificate["kind"] not in (NO_WIDER_POINTS, NO_WIDER_STRAIGHT_DRAWING):
        return BoundAudit([f"a certificate of the kind {certificate['kind']!r:.60} is no bound"])
    if certificate["kind"] == NO_WIDER_STRAIGHT_DRAWING and problem.allows_bends:
        return BoundAudit(["the certificate is about straight lines, but the problem allows bends"])
    squared = _squared_distance(certificate)
    proven = math.sqrt(squared) * problem.step
    if not math.isclose(result.bound, proven, rel_tol=1e-12):
        return BoundAudit([f"the certificate is for the bound {proven!r}, not {result.bound!r}"])
    if failure := _refutation(problem, certificate).failure():
        return BoundAudit([failure])
    if result.status == "optimal" and (drawn := _squared_distance_in(result)) != squared:
        return BoundAudit([f"the smallest squared distance is {drawn} steps, not {squared}"])
    return BoundAudit(verified_by="a clausal proof that no larger distance is possible")


def refutation(result: Result) -> Refutation | None:
    """The clauses that the result's certificate refutes and its proof, if it is of that sort."""
    problem, certificate = result.problem, result.certificate
    assert isinstance(problem, TreeProblem)
    if certificate is None or certificate["kind"] not in _CLAUSAL_KINDS:
        return None
    if result.status != "infeasible" and result.bound is None:
        return None
    return _refutation(problem, certificate)


def _refutation(problem: TreeProblem, certificate: Json) -> Refutation:
    kind, points, nodes = certificate["kind"], _points(problem), len(problem.graph.nodes)
    if not 0 < len(points) <= _MOST_POINTS or nodes > _MOST_NODES:
        raise InputError(
            f"a clausal proof is for 1 to {_MOST_POINTS} grid points and up to {_MOST_NODES} "
            f"nodes, not {len(points):,} and {nodes:,}"
        )
    squared = 0 if kind == NO_STRAIGHT_DRAWING else _squared_distance(certificate)
    spacing = f" has all nodes more than sqrt({squared}) steps apart" if squared else " exists"
    if kind == NO_WIDER_POINTS:
        order = certificate["order"]
        if any(type(p) is not int for p in order) or sorted(order) != list(range(len(points))):
            raise InputError(f"its order does not list each of the {len(points)} grid points once")
        choices = SpacedPoints(nodes, points[order])
        families, claim = choices.families(squared), f"no drawing{spacing}"
        return Refutation(choices.variables, families, certificate["proof"], claim)
    drawings = StraightDrawings(problem, points)
    families = drawings.families(certificate["uncrossed"], squared)
    claim = f"no straight-line drawing{spacing}"
    return Refutation(drawings.variables, families, certificate["proof"], claim)


def _points(problem: TreeProblem) -> Integers:
    points = problem.grid.points_inside()
    if points is None:
        raise InputError("the grid is too large for any certificate")
    return points


def _squared_distance(certificate: Json) -> int:
    squared = certificate["squared_distance"]
    if type(squared) is not int or not 0 < squared <= 2**53:
        raise InputError(f"{squared!r:.60} is not a squared distance in steps")
    return squared


def _squared_distance_in(result: Result) -> int:
    assert isinstance(result.problem, TreeProblem) and result.pos is not None
    points = result.problem.grid.nearest(np.array(list(result.pos.values())))
    return min(int(((p - q) ** 2).sum()) for p, q in combinations(points, 2))


def _count_failures(problem: TreeProblem, certificate: Json) -> Iterator[str]:
    """Each node needs its own point, and each tree needs all of its points in one part."""
    points = _points(problem)
    if len(points) >= len(problem.graph.nodes):
        largest = max(map(len, nx.connected_components(nx.Graph(problem.graph.edges))), default=1)
        if np.bincount(problem.grid.parts_of(points)).max() >= largest:
            yield f"the {len(points):,} grid points inside the polygon are enough for the nodes"
            return
    if type(certificate["points"]) is not int or certificate["points"] != len(points):
        yield f"the polygon holds {len(points):,} grid points, not {certificate['points']!r:.60}"
