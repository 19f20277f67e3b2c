"""Replaying a proof that no choice of the regions' parts gives every edge a door.

An edge that keeps the rules, straight or bent, stays in one part of each of its regions, and those
two share a border. So a fitting satisfies all clauses here.
"""

from collections.abc import Hashable, Iterator
from itertools import combinations

from graphfit.checks.fitting.borders import Borders
from graphfit.checks.fitting.overlaps import possible_parts
from graphfit.checks.fitting.proofs.obstructions import known_edge
from graphfit.checks.rup import Refutation
from graphfit.models.encoding import Json
from graphfit.models.formal import Clause
from graphfit.models.problems.fitting import FitProblem


def part_proof_failures(problem: FitProblem, certificate: Json) -> Iterator[str]:
    """Why the certificate does not refute the problem."""
    if failure := part_refutation(problem, certificate).failure():
        yield f"every vertex has a part of its region left: {failure}"


def part_refutation(problem: FitProblem, certificate: Json) -> Refutation:
    """The clauses for the certificate's edges, or for all if it names none, and the proof."""
    edges = [known_edge(problem, entry) for entry in certificate.get("edges", ())]
    arcs = [arc for u, v in edges or problem.graph.edges for arc in ((u, v), (v, u))]
    borders = Borders(problem)
    joined = {arc: borders.joined_parts(*arc) for arc in arcs}
    first: dict[Hashable, int] = {}
    parts: dict[Hashable, set[int]] = {}
    count = 0
    for (node, _), pairs in joined.items():
        if node not in first:
            first[node], parts[node] = count + 1, possible_parts(problem, node)
            count += len(problem.area_of(node).rings)
        parts[node] &= {part for part, _ in pairs}
    somewhere = [[first[node] + part for part in sorted(own)] for node, own in parts.items()]
    families: dict[str, list[Clause]] = {
        "some_part": [*somewhere],
        "one_part": [[-a, -b] for own in somewhere for a, b in combinations(own, 2)],
        "door": [
            [-first[u] - a, *(first[v] + b for b in sorted(parts[v]) if (a, b) in pairs)]
            for (u, v), pairs in joined.items()
            for a in sorted(parts[u])
        ],
    }
    claim = "no choice of the regions' parts gives every edge a door"
    return Refutation(count, families, certificate.get("proof", []), claim)
