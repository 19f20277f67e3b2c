"""Clausal proofs of what the exact search found, which works without keeping any."""

from collections.abc import Iterable
from itertools import chain

import numpy as np

from graphfit.checks.trees import proofs as tree_proofs
from graphfit.checks.trees.clauses import SpacedPoints
from graphfit.errors import CheckError
from graphfit.geometry.grids import Integers
from graphfit.models.encoding import Json
from graphfit.models.formal import Clause
from graphfit.models.formal.tree_placement import Placement
from graphfit.models.problems.trees import TreeProblem
from graphfit.models.run import Deadline, OutOfTimeError
from graphfit.solvers.engines.sat import SatEngine
from graphfit.solvers.trees.exact.search import Finding

# A bound goes without a proof whose replay would take more than some seconds. Its cost is the
# number of clauses and of the engine's propagations, which do not depend on the machine.
_MOST_MILLIONS = 2
_SECONDS_PER_MILLION = 6


def of_infeasibility(model: Placement, uncrossed: list[int], deadline: Deadline) -> Json:
    """Refute the formula again, now with a proof. Raises ``OutOfTimeError`` at the deadline."""
    with SatEngine(with_proof=True) as engine:
        engine.add_all(chain(model.clauses(), *map(model.no_crossing, uncrossed)), deadline)
        _require_refuted(engine.solve(deadline))
        return {
            "kind": tree_proofs.NO_STRAIGHT_DRAWING,
            "uncrossed": model.segments[uncrossed].tolist(),
            "proof": engine.proof(),
        }


def of_bound(
    problem: TreeProblem, points: Integers, finding: Finding, deadline: Deadline
) -> Json | None:
    """A proof that no drawing beats the finding's bound, or None if that is too dear.

    Raises ``OutOfTimeError`` if there is no time to make it and to replay it.
    """
    bound = finding.bound_for(problem)
    certificate: Json
    if bound == finding.any_bound:
        order = _by_cliques(points, bound)
        certificate = {"kind": tree_proofs.NO_WIDER_POINTS, "squared_distance": bound}
        certificate["order"] = order
        families = SpacedPoints(len(problem.graph.nodes), points[order]).families(bound)
        proof = _cheap_proof(chain(*families.values()), deadline)
    else:
        model = Placement(problem, points)
        if len(model.edges) * len(model.segments) * 2 > _MOST_MILLIONS * 10**6:
            return None
        certificate = {"kind": tree_proofs.NO_WIDER_STRAIGHT_DRAWING, "squared_distance": bound}
        certificate["uncrossed"] = model.segments[finding.uncrossed].tolist()
        no_crossings = map(model.no_crossing, finding.uncrossed)
        proof = _cheap_proof(
            chain(model.clauses(), *no_crossings, model.apart(bound + 1)), deadline
        )
    return None if proof is None else certificate | {"proof": proof}


def _cheap_proof(clauses: Iterable[Clause], deadline: Deadline) -> list[list[int]] | None:
    with SatEngine(with_proof=True) as engine:
        count = engine.add_all(clauses, deadline)
        answer = engine.attempt(deadline, slices=_MOST_MILLIONS)
        if answer is None:
            return None
        _require_refuted(answer)
        if (count + engine.propagations()) / 10**6 * _SECONDS_PER_MILLION > deadline.remaining:
            raise OutOfTimeError
        return engine.proof()


def _require_refuted(satisfiable: bool) -> None:
    if satisfiable:
        raise CheckError("the search ruled out what its proof could not, a bug in graphfit")


def _by_cliques(points: Integers, squared_distance: int) -> list[int]:
    """The points in runs that hold one node at most, which makes counting them short work."""
    close = ((points[:, None] - points) ** 2).sum(axis=2) <= squared_distance
    left = np.ones(len(points), dtype=np.bool_)
    order = []
    while left.any():
        joinable = left.copy()
        while joinable.any():
            point = int(joinable.argmax())
            order.append(point)
            left[point] = False
            joinable &= close[point] & left
    return order
