"""Solving a growing set of clauses with either engine."""

from collections.abc import Sequence
from contextlib import ExitStack
from typing import Literal, TypeAlias

from graphfit.models.formal import Cnf, LinearProgram, binary
from graphfit.models.run import Run
from graphfit.solvers.engines.ilp import solve_program
from graphfit.solvers.engines.sat import SatEngine

Engine: TypeAlias = Literal["sat", "ilp"]


class ClauseSolver(ExitStack):
    """Follows the clauses that are added to a formula's families. Use it in a ``with`` block."""

    def __init__(self, cnf: Cnf, engine: Engine, run: Run) -> None:
        super().__init__()
        self._cnf, self._run = cnf, run
        self._sat = self.enter_context(SatEngine()) if engine == "sat" else None
        self._seen: dict[str, int] = {}

    def solve(self, preferred: Sequence[int]) -> set[int] | None:
        """The true variables of a model that tries to make ``preferred`` true, or None."""
        if self._sat is None:
            program = LinearProgram.of(self._cnf)
            program.objective = {binary(variable): -1 for variable in preferred}
            return true_variables(solve_program(program, self._run.deadline, seed=self._run.seed))
        for name, clauses in self._cnf.families.items():
            for clause in clauses[self._seen.get(name, 0) :]:
                self._run.deadline.check()
                self._sat.add(clause)
            self._seen[name] = len(clauses)
        # Wishes are assumed, and given up one at a time where they are in a refutation's way.
        wishes = list(preferred)
        while not self._sat.solve(self._run.deadline, wishes):
            core = self._sat.core()
            if not core:
                return None
            wishes.remove(core[0])
        return {literal for literal in self._sat.model() if literal > 0}


def true_variables(values: dict[str, float] | None) -> set[int] | None:
    """The Boolean variables that a solution of ``LinearProgram.of`` makes true."""
    return (
        None if values is None else {int(name[1:]) for name, value in values.items() if value > 0.5}
    )
