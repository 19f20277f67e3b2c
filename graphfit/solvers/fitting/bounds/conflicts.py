"""Sets of edges that cannot all be straight, and the bound on bends that follows from them."""

from collections.abc import Hashable, Sequence
from itertools import repeat
from typing import NamedTuple, cast

from graphfit.models.encoding import Json, key_to_json
from graphfit.models.problems.fitting import FitProblem
from graphfit.models.result import Result
from graphfit.models.run import Deadline
from graphfit.solvers.fitting.bounds.hitting_set import hitting_proof


class Conflict(NamedTuple):
    """Edges, and a certificate of any kind that they alone have no straight-line fitting."""

    edges: Sequence[tuple[Hashable, Hashable]]
    proof: Json
    bends: Sequence[int] = ()
    """If given, the edges have no fitting even with this many bends each."""

    @property
    def entries(self) -> dict[tuple[frozenset[Hashable], int], list[object]]:
        """Each edge with its bends, and as a certificate writes that."""
        return {
            (frozenset(edge), bends): [*map(key_to_json, edge), *([bends] if bends else [])]
            for edge, bends in zip(self.edges, self.bends or repeat(0), strict=False)
        }

    @classmethod
    def of(cls, refuted: Result) -> "Conflict":
        """The edges within the conflict of an infeasible result, with its certificate."""
        problem = cast(FitProblem, refuted.problem)
        regions, region = set(problem.regions_at_fault(refuted)), problem.region_of
        edges = [(u, v) for u, v in problem.graph.edges if {region[u], region[v]} <= regions]
        members = cast(Json, refuted.certificate).items()
        return cls(edges, {name: value for name, value in members if name != "witnesses"})

    def stands_alone(self, problem: FitProblem) -> bool:
        """Is the proof about these edges only? One of orientations may need a node on none."""
        ends = {end for edge in self.edges for end in edge}
        needed = map(problem.graph.node_for, self.proof.get("nodes", ()))
        return bool(ends) and ends.issuperset(needed)


def bend_bound(conflicts: Sequence[Conflict], deadline: Deadline) -> tuple[int, Json | None]:
    """How many edges must bend, and the certificate. It leaves out conflicts that add nothing."""
    if not conflicts:
        return 0, None
    entries = {key: entry for conflict in conflicts for key, entry in conflict.entries.items()}
    number, edges = {key: index for index, key in enumerate(entries)}, list(entries.values())
    proof = hitting_proof([{number[key] for key in c.entries} for c in conflicts], deadline)
    place = {old: new for new, old in enumerate(proof.used)}
    return proof.bound, {
        "kind": "bends",
        "conflicts": [
            {"edges": list(conflict.entries.values()), "proof": conflict.proof}
            for conflict in map(conflicts.__getitem__, place)
        ],
        "trees": [
            [
                {"weights": [[place[old], weight] for old, weight in step.items()]}
                if isinstance(step, dict)
                else {"edge": edges[step]}
                for step in tree
            ]
            for tree in proof.trees
        ],
    }
