"""The steps that certificates of every kind have in common."""

from collections.abc import Iterable, Sequence

from graphfit.models.encoding import key_to_json
from graphfit.models.formal import Clause
from graphfit.models.graph import Link
from graphfit.models.run import Deadline
from graphfit.solvers.engines.sat import SatEngine


def unsatisfiable_core(
    groups: Sequence[Iterable[Clause]],
    variables: int,
    deadline: Deadline,
    background: Iterable[Clause] = (),
) -> list[int]:
    """The numbers, in order, of some groups of clauses that are unsatisfiable with ``background``.

    All the groups together must be so, and use no variable above ``variables``. Each gets a *guard*
    beyond that: a selector variable without which its clauses are void. SAT assumes all guards, and
    names those that it needed. The core need not be minimal.
    """
    guards = range(variables + 1, variables + 1 + len(groups))
    with SatEngine(background) as engine:
        for guard, clauses in zip(guards, groups, strict=True):
            for clause in clauses:
                engine.add([*clause, -guard])
        engine.solve(deadline, guards)
        return sorted(guard - guards.start for guard in engine.core())


def rup_proof(clauses: Iterable[Clause], deadline: Deadline) -> list[list[int]]:
    """A refutation of unsatisfiable clauses, which the check replays by unit propagation."""
    with SatEngine(clauses, with_proof=True) as engine:
        engine.solve(deadline)
        return engine.proof()


def edges_to_json(edges: Iterable[Link]) -> list[list[object]]:
    """Edges as certificates and details write them."""
    return [[key_to_json(u), key_to_json(v)] for u, v in edges]
